"""The names in use, and those among them that look like duplicates."""

from collections import defaultdict

from sqlalchemy import Connection, func, select
from typing_extensions import TypedDict

from catalog.models import store
from catalog.names import look_alike_key, maker_key
from catalog.tables.models import makers, models, series


class Maker(TypedDict):
    """`models` counts retired ones too. An import takes each former name for this maker."""

    name: str
    models: int
    series: list[str]
    former_names: list[str]


class NamedModel(TypedDict):
    id: int
    maker: str
    model: str


class Duplicates(TypedDict):
    """Makers, or models of one maker, whose names differ only in spelling."""

    makers: list[str]
    models: list[NamedModel]


def list_makers(connection: Connection) -> list[Maker]:
    names = makers.c.name, series.c.name
    counted = select(*names, func.count()).select_from(store.NAMED_MODELS).group_by(*names)
    found: dict[str, Maker] = {}
    for maker, name, count in connection.execute(counted.order_by(*names)):
        entry = found.setdefault(maker, Maker(name=maker, models=0, series=[], former_names=[]))
        entry["models"] += count
        entry["series"] += [name] if name else []
    for former in store.notes(connection, store.FORMER_NAME).values():
        if former["of"] == "maker" and former["maker"] in found:
            found[former["maker"]]["former_names"].append(former["name"])
    return list(found.values())


def find_duplicates(connection: Connection) -> list[Duplicates]:
    """Makers come first. These are only suggestions: a suffix may well tell two products apart."""
    spellings: dict[str, list[str]] = defaultdict(list)
    for maker in store.maker_names(connection):
        spellings[maker_key(maker)].append(maker)
    alike: dict[tuple[str, str], list[NamedModel]] = defaultdict(list)
    named = select(models.c.id, makers.c.name, models.c.name).join(makers).order_by(models.c.id)
    for id_, maker, model in connection.execute(named):
        alike[maker, look_alike_key(model)].append({"id": id_, "maker": maker, "model": model})
    return [
        *(Duplicates(makers=names, models=[]) for names in spellings.values() if len(names) > 1),
        *(Duplicates(makers=[], models=group) for group in alike.values() if len(group) > 1),
    ]
