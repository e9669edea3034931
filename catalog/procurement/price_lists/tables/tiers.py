"""Sorts a table's price columns into tiers, each with its quantities and the price that counts."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import pairwise

from catalog.files.findings import Findings
from catalog.files.options import IGNORE
from catalog.files.tables.columns import Column
from catalog.procurement.price_lists.tables.columns import MAY_CHANGE_PRICES, Known
from catalog.procurement.price_lists.tables.headers import BOUNDS, PriceHeader, written
from selector.errors import quoted

# From what the buyer pays down. The other kinds are never what an order costs.
_RANKS = {"own": 4, "net": 3, "plain": 2, "list": 1}


@dataclass(frozen=True)
class Tier:
    """The first of `prices` counts. `bounds` are the columns of its quantities, if it has any."""

    prices: Known
    bounds: Known

    @property
    def column(self) -> Column:
        return self.prices[0][0]

    @property
    def header(self) -> PriceHeader:
        return self.prices[0][1]


def with_pairs_settled(columns: Known, findings: Findings) -> Known:
    """`Qty 2` holds quantities beside `Price 2`, and `Qty 10` beside `Qty 50` holds prices."""
    prices = [header for _, header in columns if header.name == "price" and not header.may_be]
    paired = {header.number for header in prices}
    open_ones = [header for _, header in columns if header.may_be and header.number not in paired]
    numbers = [it.number or 0 for it in open_ones if not (it.from_quantity or it.to_quantity)]
    are_ordinals = max(numbers, default=0) <= len(numbers) + 1
    has_repeats = len(prices) > len(set(prices))
    settled = []
    for column, header in columns:
        is_open = header.may_be and not (header.from_quantity or header.to_quantity)
        if header.may_be and (header.number in paired or (is_open and has_repeats)):
            index = header.number if header.number in paired else None
            header = PriceHeader(header.may_be, number=index, counted=header.counted)
        elif is_open and (are_ordinals or header.may_be != "min_quantity"):
            message = (
                f"This may hold prices or quantities. Map it to 'Price from {header.number}' with "
                f"the right number, or name the column of its prices 'Price {header.number}'."
            )
            findings.faults.add(column.fault(message))
        elif header.may_be:
            start = header.number if is_open else header.from_quantity
            header = header._replace(from_quantity=start, number=None, may_be=None)
        settled.append((column, header))
    return settled


def tiers_of(columns: Known, mapping: dict[str, str], findings: Findings) -> list[Tier]:
    def rank(entry: tuple[Column, PriceHeader]) -> tuple[bool, int, bool, bool]:
        column, header = entry
        is_for_a_piece = header.basis == "each" or (header.per == 1 and not header.basis)
        is_mapped = column.label in mapping and header.kind in _RANKS
        return is_mapped, _RANKS.get(header.kind, 0), header.basis != "pack", is_for_a_piece

    tiers = [
        Tier(sorted(prices, key=rank, reverse=True), bounds)
        for prices, bounds in _grouped(columns, findings)
    ]
    outranked = {h.kind for it in tiers for _, h in it.prices[1:] if h.kind != it.header.kind}
    kept = []
    for tier in tiers:
        kind = tier.header.kind
        if kind not in _RANKS or (kind == "list" and kind in outranked):
            _pass_over(tier.prices, "this is not what an order costs you", findings)
            continue
        rivals = [it for it in tier.prices if rank(it) == rank(tier.prices[0])]
        if len(rivals) > 1 or (kind in outranked and tier.column.label not in mapping):
            message = f"Several columns give the price. Map all but one to '{IGNORE}'."
            findings.faults.add(*(column.fault(message) for column, _ in rivals))
        _pass_over(tier.prices[1:], f"{quoted(tier.column.label)} is taken as your price", findings)
        kept.append(tier)
    _check_bases(kept, mapping, findings)
    return kept


def _pass_over(prices: Known, reason: str, findings: Findings) -> None:
    for column, header in prices:
        if header.kind == "special":
            message = f"{MAY_CHANGE_PRICES} Map it to 'Your price' if it is that, or to '{IGNORE}'."
            findings.faults.add(column.fault(message))
        else:
            findings.warnings.add(column.fault(f"This column was not stored: {reason}."))


def _check_bases(tiers: list[Tier], mapping: dict[str, str], findings: Findings) -> None:
    """What one price's header says it is for may be meant for its neighbours too."""
    headers = [header for tier in tiers for _, header in tier.prices]
    shared = next((it for it in headers if (it.per or 1) > 1), None)
    shared = shared or next((it.header for it in tiers if it.header.basis == "pack"), None)
    scale = max((header.scale for header in headers), default=1)
    is_alone = sum(tier.header.is_bare_count for tier in tiers) == 1
    for tier in (it for it in tiers if it.column.label not in mapping):
        header = tier.header
        if shared and not (header.per or header.basis):
            other = header._replace(per=shared.per, basis=shared.basis)
        elif header.scale != scale and not header.currencies:
            other = header._replace(scale=scale)
        elif is_alone and header.is_bare_count and header.from_quantity != 1:
            other = header._replace(per=header.from_quantity, from_quantity=None)
        else:
            continue
        own = written(header._replace(per=header.per or 1))
        message = (
            f"It is not clear what this price is for. Map it to '{written(other)}' or '{own}'."
        )
        findings.faults.add(tier.column.fault(message))


def _grouped(columns: Known, findings: Findings) -> list[tuple[Known, Known]]:
    """The prices that are for the same quantities, with the columns that hold those."""
    prices = [it for it in columns if it[1].name == "price"]
    bounds = [it for it in columns if it[1].name in BOUNDS]
    ends = sorted(header.to_quantity for _, header in prices if header.to_quantity)
    by_start: dict[int, Known] = defaultdict(list)
    by_index: dict[int | None, Known] = defaultdict(list)
    for column, header in prices:
        if header.from_quantity is not None or header.to_quantity:
            below = [end for end in ends if end < (header.to_quantity or 0)]
            start = header.from_quantity or max(below, default=0) + 1
            by_start[start].append((column, header._replace(from_quantity=start)))
        else:
            by_index[header.number].append((column, header))
    groups = []
    for index, own in by_index.items():
        its_bounds = [it for it in bounds if it[1].number == index]
        if index == 1 and not its_bounds and None not in by_index:
            its_bounds = [it for it in bounds if it[1].number is None]
        if index not in (None, 1) and not its_bounds:
            message = f"No column gives this price's quantity. Map it as in 'Price from {index}'."
            findings.faults.add(*(column.fault(message) for column, _ in own))
            continue
        for group, held in _by_position(own, its_bounds, findings):
            if held:
                groups.append((group, held))
            else:
                by_start[1] += group
    return [(group, []) for _, group in sorted(by_start.items())] + groups


def _by_position(prices: Known, bounds: Known, findings: Findings) -> list[tuple[Known, Known]]:
    """In `Qty, Price, Qty, Price` a quantity belongs to the price beside it."""
    starts, ends = ([it for it in bounds if it[1].name == name] for name in BOUNDS)
    leading = starts or ends
    tiered = [it for it in prices if it[1].is_tier]
    if len(leading) == 1 and len(ends) < 2 and 0 < len(tiered) < len(prices):
        return [([it for it in prices if not it[1].is_tier], []), (tiered, bounds)]
    places = [column.position for column, _ in leading]
    is_repeated = len(prices) == 2 and prices[0][1] == prices[1][1]
    is_between = is_repeated and any(
        prices[0][0].position < at < prices[1][0].position for at in places
    )
    if len(leading) < 2 and len(ends) < 2 and not is_between:
        return [(prices, bounds)]
    # Where the table ends with a quantity, each one follows its price.
    if places[-1] > prices[-1][0].position:
        spans = list(pairwise([0, *places]))
    else:
        spans = list(pairwise([*places, prices[-1][0].position + 1]))
    groups = [[it for it in prices if low < it[0].position < high] for low, high in spans]
    if not all(groups) or (starts and len(ends) not in (0, len(starts), len(starts) - 1)):
        message = "It is not clear which price goes with this. Number them: 'Qty 1', 'Price 1'."
        findings.faults.add(*(column.fault(message) for column, _ in bounds))
        return [(prices[:1], [])]
    base = [it for it in prices if it[0].position < spans[0][0]]
    held = [[first, *(ends[at : at + 1] if starts else ())] for at, first in enumerate(leading)]
    return [*([(base, [])] if base else []), *zip(groups, held, strict=True)]
