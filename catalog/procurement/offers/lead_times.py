"""Working days and calendar days. Five of the one make seven of the other."""

from catalog.procurement.offers.offers import whole_days

DAYS_IN_A_WORKING_DAY = 7 / 5


def calendar_days(working: float) -> int:
    return whole_days(working * DAYS_IN_A_WORKING_DAY)


def working_days(calendar: int) -> int:
    """The fewest that `calendar_days` turns into no less.

    >>> [working_days(days) for days in range(9)]
    [0, 1, 1, 2, 3, 3, 4, 5, 6]
    """
    return (calendar - 1) * 5 // 7 + 1
