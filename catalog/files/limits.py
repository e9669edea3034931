"""How large a file may be."""

from dataclasses import dataclass

from selector.errors import Fault, TooLargeError

MEGABYTE = 2**20
MOST_BYTES = 50 * MEGABYTE
MOST_UNPACKED_BYTES = 400 * MEGABYTE
MOST_ROWS = 250_000
MOST_COLUMNS = 1_000
MOST_CELLS = 15_000_000
MOST_SHEETS = 200
MOST_TABLES = 1_000
MOST_STYLES = 300_000
DEEPEST_JSON = 10
MOST_PAGES = 200
MOST_PAGE_SECONDS = 10
MOST_PAGE_CHARACTERS = 50_000
MOST_PAGE_SHAPES = 100_000

# Titles, headers and footnotes do not count as rows, but are not told from them at first.
MOST_LINES = MOST_ROWS + 1_000


def too_large(excess: str, mend: str = "Split it into smaller files.") -> TooLargeError:
    return TooLargeError(Fault("file", f"The file has more than {excess}. {mend}"))


def too_many_rows() -> TooLargeError:
    return too_large(f"{MOST_ROWS} rows")


def too_many_styles() -> TooLargeError:
    return too_large(
        f"{MOST_STYLES} styles", "Copy its values to a new workbook, or save it as CSV."
    )


@dataclass(frozen=True)
class Budget:
    """What reading one file may take. `memory` and `seconds` bound a process that reads it.

    PDF, XLS and ODS files always get such a process. If the budget `is_strict`, any file does that
    could take much memory.
    """

    file_bytes: int = MOST_BYTES
    unpacked_bytes: int = MOST_UNPACKED_BYTES
    cells: int = MOST_CELLS
    memory: int = 2048 * MEGABYTE
    seconds: float = 60
    is_strict: bool = False

    def check_extent(self, rows: int, columns: int, cells_so_far: int = 0) -> None:
        """Refuse a table before memory is taken for its cells, the empty ones included."""
        strays = "Delete stray cells far from the table, or split the file."
        if rows > MOST_LINES:
            raise too_large(f"{MOST_ROWS} rows", strays)
        if columns > MOST_COLUMNS:
            raise too_large(f"{MOST_COLUMNS} columns", strays)
        if cells_so_far + rows * columns > self.cells:
            raise too_large(f"{self.cells} cells, counting the empty ones", strays)

    def check_unpacked(self, size: int) -> None:
        if size > self.unpacked_bytes:
            raise too_large(f"{self.unpacked_bytes // MEGABYTE} MB when unpacked")


USUAL = Budget()
# For a file that anyone may send, without a token.
SMALL = Budget(10 * MEGABYTE, 40 * MEGABYTE, 1_000_000, 220 * MEGABYTE, 20, is_strict=True)

check_extent = USUAL.check_extent
