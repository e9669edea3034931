"""Which of a product's prices hold where the operator buys."""

from dataclasses import dataclass
from functools import cached_property

from catalog.procurement.xml_files import Element, child, child_text, children


def _codes(parent: Element | None, name: str) -> set[str]:
    return {code for it in children(parent, name) if (code := (it.text or "").strip().upper())}


@dataclass
class Territories:
    """`own` is the operator's, such as DE or DE-NW, if it was given."""

    header: Element | None
    own: str | None

    @cached_property
    def _areas(self) -> dict[str, set[str]]:
        return {
            (child_text(area, "AREA_ID") or "").upper(): _codes(
                child(area, "TERRITORIES"), "TERRITORY"
            )
            for area in children(child(self.header, "AREAS"), "AREA")
        }

    @cached_property
    def _of_catalog(self) -> set[str]:
        return self._named_by(child(self.header, "CATALOG"))

    def _named_by(self, element: Element | None) -> set[str]:
        areas = _codes(child(element, "AREA_REFS"), "AREA_IDREF")
        return _codes(element, "TERRITORY").union(*(self._areas.get(it, {it}) for it in areas))

    def holding(self, prices: list[Element]) -> set[Element]:
        """Raises ValueError where the answer depends on a territory that was not given."""
        named = {price: self._named_by(price) for price in prices}
        if self.own:
            held = self._holding_in(self.own, named)
        else:
            choices = {
                code for codes in named.values() for code in codes or self._of_catalog or [""]
            }
            scales = [self._holding_in(code, named) for code in sorted(choices)]
            if len({frozenset(map(_terms, scale)) for scale in scales}) > 1:
                listed = ", ".join(
                    code or "elsewhere" for code in sorted(choices, reverse=True)[:9]
                )
                raise ValueError(
                    f"This product's prices differ by territory ({listed}). "
                    "Give your own country's code as the territory option."
                )
            held = scales[0] if scales else []
        return set(held)

    def _holding_in(self, code: str, named: dict[Element, set[str]]) -> list[Element]:
        """A price that names the territory takes the place of a general one for that quantity."""
        places = {code, code.partition("-")[0]}
        special = [price for price, codes in named.items() if codes & places]
        if self._of_catalog and not self._of_catalog & places:
            return special
        covered = set(map(_tier, special))
        return special + [it for it, codes in named.items() if not (codes or _tier(it) in covered)]


def _tier(price: Element) -> tuple[object, ...]:
    bound = child_text(price, "LOWER_BOUND") or "1"
    return (
        price.getparent(),
        price.get("price_type"),
        bound.rstrip("0") if "." in bound else f"{bound}.",
    )


def _terms(price: Element) -> tuple[object, ...]:
    names = ("PRICE_AMOUNT", "PRICE_CURRENCY", "PRICE_FACTOR")
    return *_tier(price), *(child_text(price, name) for name in names)
