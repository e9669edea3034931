"""How large a file may be."""

from selector.errors import Fault, TooLargeError

MEGABYTE = 2**20
MOST_BYTES = 50 * MEGABYTE
MOST_UNPACKED_BYTES = 400 * MEGABYTE
MOST_ROWS = 250_000
MOST_COLUMNS = 1_000
MOST_CELLS = 15_000_000
MOST_SHEETS = 200
MOST_TABLES = 1_000
DEEPEST_JSON = 10

# Titles, headers and footnotes do not count as rows, but are not told from them at first.
MOST_LINES = MOST_ROWS + 1_000


def too_large(excess: str, mend: str = "Split it into smaller files.") -> TooLargeError:
    return TooLargeError(Fault("file", f"The file has more than {excess}. {mend}"))


def too_many_rows() -> TooLargeError:
    return too_large(f"{MOST_ROWS} rows")


def check_extent(rows: int, columns: int, cells_so_far: int = 0) -> None:
    """Refuse a table before memory is taken for its cells, the empty ones included."""
    strays = "Delete stray cells far from the table, or split the file."
    if rows > MOST_LINES:
        raise too_large(f"{MOST_ROWS} rows", strays)
    if columns > MOST_COLUMNS:
        raise too_large(f"{MOST_COLUMNS} columns", strays)
    if cells_so_far + rows * columns > MOST_CELLS:
        raise too_large(f"{MOST_CELLS} cells, counting the empty ones", strays)
