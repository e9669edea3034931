"""Finds the model that a line of a price list means."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Any

from catalog.names import folded_name
from catalog.procurement.offers.references import NamedModel
from selector.errors import quoted


class Matcher:
    """`known_parts` gives the models of stored offers, by supplier id and part number."""

    def __init__(
        self, models: Iterable[NamedModel], known_parts: Mapping[tuple[int, str], set[int]]
    ) -> None:
        self._by_id = {model.id: model for model in models}
        self._by_key: dict[str, list[NamedModel]] = defaultdict(list)
        for model in self._by_id.values():
            self._by_key[folded_name(model.model)].append(model)
        self._known_parts = known_parts

    def match(self, values: Mapping[str, Any], supplier_id: int | None) -> NamedModel:
        """Raises LookupError with the reason. A near name is never taken for the model."""
        maker, model, part = (values.get(name) for name in ("maker", "model", "part_number"))
        known = self._known_parts.get((supplier_id or 0, part or ""), set())
        if not model and len(known) == 1:
            return self._by_id[next(iter(known))]
        if not (name := model or part):
            raise LookupError("This line names no model, and was skipped.")
        named = found = self._by_key.get(folded_name(name), [])
        if maker:
            found = [it for it in named if it.maker == maker] or [
                it for it in named if folded_name(it.maker) == folded_name(maker)
            ]
        found = [it for it in found if it.model == name] or found
        if len(found) == 1:
            return found[0]
        owners = " and ".join(f"{it.maker} {it.model}" for it in (found or named)[:3])
        if found:
            raise LookupError(f"{quoted(name)} could be {owners}, so the line was skipped.")
        hint = f" The catalog has {owners}." if named else ""
        written = quoted(f"{maker} {name}" if maker else name)
        raise LookupError(f"No model matches {written}, so the line was skipped.{hint}")
