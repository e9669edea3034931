"""Finds the model that a line of a price list means."""

from collections import defaultdict
from collections.abc import Mapping
from functools import cache
from typing import Any

from sqlalchemy import Connection, select

from catalog.models.former_names import FormerNames
from catalog.names import folded_name
from catalog.procurement.offers.references import MODEL_NAMES, NamedModel
from catalog.tables.models import models
from selector.errors import quoted


class Matcher:
    """`known_parts` gives the models of stored offers, by supplier id and part number."""

    def __init__(
        self, connection: Connection, known_parts: Mapping[tuple[int, str], set[int]]
    ) -> None:
        former = FormerNames.load(connection)
        self._maker_today = cache(former.maker)
        self._by_id = {row[0]: NamedModel(*row) for row in connection.execute(MODEL_NAMES)}
        self._by_key: dict[str, list[NamedModel]] = defaultdict(list)
        # A merged model's name still leads to the one that stayed.
        merged = [NamedModel(*it) for it in former.merged_models() if it[0] in self._by_id]
        in_use = {it[1:] for it in self._by_id.values()} if merged else set()
        for model in (*self._by_id.values(), *(it for it in merged if it[1:] not in in_use)):
            self._by_key[folded_name(model.model)].append(model)
        retired = select(models.c.id).where(models.c.status != "active")
        self._retired, self._known_parts = set(connection.scalars(retired)), known_parts

    def match(self, values: Mapping[str, Any], supplier_id: int | None) -> NamedModel:
        """Raises LookupError with the reason. A near name is never taken for the model."""
        maker, model, part = (values.get(name) for name in ("maker", "model", "part_number"))
        ids = self._known_parts.get((supplier_id or 0, part or ""), set())
        if not model and len(known := self._preferred(ids)) == 1:
            return known[0]
        if not (name := model or part):
            raise LookupError("This line names no model, and was skipped.")
        named = found = self._by_key.get(folded_name(name), [])
        if maker:
            makers = maker, self._maker_today(maker)
            found = [it for it in named if it.maker in makers] or [
                it for it in named if folded_name(it.maker) in map(folded_name, makers)
            ]
        found = self._preferred({it.id for it in [it for it in found if it.model == name] or found})
        if len(found) == 1:
            return found[0]
        owners = " and ".join(f"{it.maker} {it.model}" for it in (found or named)[:3])
        if found:
            raise LookupError(f"{quoted(name)} could be {owners}, so the line was skipped.")
        hint = f" The catalog has {owners}." if named else ""
        written = quoted(f"{maker} {name}" if maker else name)
        raise LookupError(f"No model matches {written}, so the line was skipped.{hint}")

    def _preferred(self, ids: set[int]) -> list[NamedModel]:
        """A retired model counts only where no active one fits."""
        return [self._by_id[id_] for id_ in sorted(ids - self._retired or ids)]
