"""The pages that a caller chooses: `9`, or `9,13-17`."""

import re

from catalog.files import limits
from selector.errors import Fault, InputError, TooLargeError, quoted

_RANGE = re.compile(r"(\d{1,6})(?:(-)(\d{1,6})?)?", re.ASCII)


def chosen_pages(text: str | None, count: int) -> list[int]:
    """Pages are counted from 1, in the order of the file.

    >>> chosen_pages("7, 2-3, 9-", 10)
    [2, 3, 7, 9, 10]
    """
    pages: set[int] = set()
    for part in re.split(r"[,;\s]+", re.sub(r"\s*[-–]\s*", "-", (text or "1-").strip(" ,;"))):
        found = _RANGE.fullmatch(part)
        if not found:
            raise _bad(f"{quoted(part)} is not a page or a range. Write it like 9,13-17.")
        first = int(found[1])
        last = int(found[3] or (max(count, first) if found[2] else first))
        if last < first:
            raise _bad(f"The range {part} runs backwards.")
        if first < 1 or last > count:
            raise _bad(f"There is no page {last if first else 0}: the PDF has pages 1 to {count}.")
        pages.update(range(first, min(last, first + limits.MOST_PAGES) + 1))
        if len(pages) > limits.MOST_PAGES:
            message = (
                f"At most {limits.MOST_PAGES} pages are read at a time, and the PDF has {count}. "
                "Choose the pages with the tables, like 9,13-17."
            )
            raise TooLargeError(Fault("pages", message))
    return sorted(pages)


def _bad(message: str) -> InputError:
    return InputError(Fault("pages", message))
