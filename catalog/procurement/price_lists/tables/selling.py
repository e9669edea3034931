"""How a row sells its part: what a price is for, and whether its quantities count packs."""

from collections.abc import Callable
from dataclasses import dataclass

from catalog.files.options import IGNORE
from catalog.procurement.price_lists.tables.headers import PriceHeader, written
from catalog.procurement.price_lists.tables.quantities import Counted, SaleUnit


@dataclass
class Sale:
    """From a row's unit of sale, price unit and pack size. Raises ValueError with a question.

    `size` is the pieces in a pack, where that is known, and `priced` those of the last price.
    """

    unit: SaleUnit | None
    per: SaleUnit | None
    pack: SaleUnit | None
    size: int | None = None
    is_priced_by_pack: bool = False
    priced: int | None = None

    def __post_init__(self) -> None:
        is_piece = self.unit in (SaleUnit(1, "piece"), SaleUnit(1, "number"))
        for said in (self.pack, None if is_piece else self.unit):
            self._learn(said and said.pieces)
        self.is_sold_by_pack = bool(self.unit and self.unit.kind == "pack")
        self._is_sold_by_piece = is_piece

    def _learn(self, size: int | None) -> None:
        if size and self.size not in (None, size):
            raise ValueError(
                f"This row has packs of {self.size} and of {size}. "
                f"Map the column that does not count to '{IGNORE}'."
            )
        self.size = size or self.size

    def pieces_priced(self, header: PriceHeader, in_cell: SaleUnit | None) -> int:
        in_header = None
        if header.per or header.basis == "pack":
            in_header = SaleUnit(header.per, "pack" if header.basis == "pack" else "piece")
        per = self.per
        if per and per.kind == "number" and (self.is_sold_by_pack or header.basis == "pack"):
            if per.pieces not in (1, self.size):
                raise ValueError("The price unit may count pieces or packs. Write it as '100 pcs'.")
            per = None if in_header and per.pieces == 1 else SaleUnit(None, "pack")
        claims = {self._pieces_in(it) for it in (in_header, per, in_cell) if it}
        if len(claims) > 1:
            raise ValueError(
                f"This price is said to be for {min(claims)} and for {max(claims)} pieces. "
                f"Correct the header, or map the price unit to '{IGNORE}'."
            )
        if header.hinted_per and claims != {header.hinted_per}:
            raise ValueError(
                f"The {'%' if header.hinted_per == 100 else '‰'} in this header may mean a price "
                f"for {header.hinted_per} pieces. If it does, map the column to "
                f"'{written(header._replace(per=header.hinted_per))}'. If not, map it to "
                f"'{written(header._replace(per=1))}', or to '{IGNORE}' if it holds percentages."
            )
        self.priced = claims.pop() if claims else self._implied(header)
        return self.priced

    def _implied(self, header: PriceHeader) -> int:
        if header.basis == "price_unit":
            raise ValueError("This price is for a price unit, and its row gives none.")
        is_each = header.basis == "each"
        if self.is_sold_by_pack and (not is_each or self.size == 1):
            return self._pieces_in(SaleUnit(None, "pack"))
        has_pack = self.size != 1 and bool(self.size or self.pack)
        if self.is_sold_by_pack or (has_pack and not (is_each or self._is_sold_by_piece)):
            for_a_pack = written(header._replace(basis="pack"))
            raise ValueError(
                "The list has packs, so this price may be for a piece or for a pack. Map it to "
                f"'{written(header._replace(per=1))}' or '{for_a_pack}'."
            )
        return 1

    def _pieces_in(self, unit: SaleUnit) -> int:
        if unit.kind != "pack":
            return unit.pieces or 1
        self._learn(unit.pieces)
        self.is_priced_by_pack = True
        return self._known_size()

    def _known_size(self) -> int:
        if self.size is None:
            raise ValueError(
                "The list does not say how many pieces a pack holds. Add a 'Pack size' column, "
                "or map the price as in 'Price per 5'."
            )
        return self.size

    def pieces_counted(
        self, number: int, counted: Counted | None, mends: Callable[[], list[str]]
    ) -> int:
        """How many pieces each one of a quantity stands for."""
        if counted == "pack":
            return self._known_size()
        has_packs = self.is_sold_by_pack or self.is_priced_by_pack
        if counted or not has_packs or (self.size or 1) == 1:
            return 1
        size = self._known_size()
        # A number that no whole packs make up can only count the packs themselves.
        if number == 1 or (self.is_sold_by_pack and self.is_priced_by_pack and number % size):
            return size
        mend = " or ".join(map(repr, mends()))
        raise ValueError(
            f"The list has packs, so this may count pieces or packs. Map it to {mend}."
        )
