"""Finds the model or supplier that a request names, by id or by name."""

from typing import NamedTuple

from sqlalchemy import Connection, select

from catalog.errors import NotFoundError
from catalog.procurement.offers.suppliers import Supplier, get_supplier, name_key, suppliers_by_name
from catalog.tables.models import makers, models
from selector.errors import Fault, InputError, did_you_mean, quoted


class NamedModel(NamedTuple):
    id: int
    maker: str
    model: str


MODEL_NAMES = select(models.c.id, makers.c.name, models.c.name).select_from(models.join(makers))


def model_named(
    connection: Connection, model_id: int | None, maker: str | None, model: str | None
) -> NamedModel:
    """The maker may be left out where only one has such a model."""
    if model_id is None and model is None:
        raise InputError(Fault("model_id", "Give model_id, or maker and model."))
    given = {models.c.id: model_id, makers.c.name: maker, models.c.name: model}
    query = MODEL_NAMES.where(*(column == value for column, value in given.items() if value))
    found = connection.execute(query.limit(2)).all()
    if not found:
        named = " ".join(str(part) for part in (model_id, maker, model) if part)
        raise InputError(Fault("model_id" if model_id else "model", f"There is no model {named}."))
    if len(found) > 1:
        raise InputError(Fault("maker", f"Several makers have a {quoted(model)}. Name one."))
    return NamedModel(*found[0])


def supplier_named(connection: Connection, supplier_id: int | None, name: str | None) -> Supplier:
    if name is None:
        if supplier_id is None:
            raise InputError(Fault("supplier_id", "Give supplier_id, or the supplier's name."))
        try:
            return get_supplier(connection, supplier_id)
        except NotFoundError as error:
            raise InputError(Fault("supplier_id", str(error))) from None
    known = suppliers_by_name(connection)
    if (supplier := known.get(name_key(name))) is None:
        hint = did_you_mean(name, known)
        raise InputError(Fault("supplier", f"There is no supplier {quoted(name)}.{hint}"))
    if supplier_id not in (None, supplier["id"]):
        raise InputError(Fault("supplier", f"This is not supplier {supplier_id}. Give only one."))
    return supplier
