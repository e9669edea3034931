"""From a file's grids to an import, by whichever way the file came in."""

import re
from dataclasses import dataclass

from catalog.datasheets.mapping import COLUMN_NAMES
from catalog.datasheets.reader import Reading, read_sheets
from catalog.files.cells import Grid
from catalog.files.formats.grids import read_grids
from catalog.files.options import IGNORE, ImportOptions
from catalog.models import importer
from catalog.models.history import Cause
from catalog.models.loading.remembered import Memory, header_key, remember
from catalog.records import FileRows
from catalog.storage.transactions import Storage
from selector.collector import collector_paused
from selector.errors import Fault, InputError, quoted

# A file of more makers than this is somebody's own list, not written in any maker's words.
_MOST_MAKERS = 5
_NAMED_BY_PLACE = re.compile(r"(?:^|\()(?:column [A-Z]+|row \d+)\)?$")
_COLUMN_NAME = re.compile(r"\s*(\w*)")


class ImportReport(importer.ImportReport):
    """The counts are of models. `revision` is what to undo; None where nothing was written.

    `remembered` is the mapping that this import keeps for its maker, and `recalled` the one that
    it took from earlier imports.
    """

    remembered: dict[str, str]
    recalled: dict[str, str]


@dataclass(frozen=True)
class FileImport:
    """A file as it was understood. `confirmed` is the part of its mapping that is worth keeping."""

    name: str
    reading: Reading
    confirmed: dict[str, str]

    @property
    def notices(self) -> list[Fault]:
        makers = " and ".join(sorted(self.reading.makers)[:_MOST_MAKERS])
        return [
            Fault(
                "mapping",
                f"{quoted(header)} was {'left out' if spec == IGNORE else f'read as {spec}'}, "
                f"as remembered for {makers}. Map it anew to change that.",
            )
            for header, spec in self.reading.remembered_used.items()
        ]

    def run(self, database: Storage, actor: str, dry_run: bool = False) -> ImportReport:
        """All or nothing, the mapping included."""
        try:
            read = self.reading.rows
        except InputError as error:
            # The remembered meaning may be the cause.
            raise type(error)(*error.faults, *self.notices) from None
        rows = FileRows(read.rows, [*self.notices, *read.warnings])
        cause = Cause(actor, "import", self.name or "Pasted table")
        with database.reading() if dry_run else database.writing() as connection:
            report = importer.import_within(connection, rows, cause, dry_run)
            if self.confirmed and not dry_run:
                remember(connection, self.reading.makers, self.confirmed, actor)
        return {**report, "remembered": self.confirmed, "recalled": self.reading.remembered_used}


@collector_paused()
def read_import(
    database: Storage, data: bytes | str, name: str, options: ImportOptions, remembers: bool = True
) -> FileImport:
    grids = read_grids(data, name, options.encoding, options.pages)
    return understand_grids(database, grids, name, options, remembers)


def understand_grids(
    database: Storage, grids: list[Grid], name: str, options: ImportOptions, remembers: bool = True
) -> FileImport:
    """Unless it `remembers`, no earlier mapping is used and none is kept."""
    if not remembers:
        return FileImport(name, read_sheets(grids, name, options), {})
    with database.reading() as connection:
        memory = Memory(connection)
    given = {maker.strip() for key, maker in options.defaults.items() if key == "maker"}
    mapped = set(map(header_key, options.mapping))

    def recall(makers: set[str]) -> dict[str, str]:
        """The caller's mapping wins, also where it names only a part of the header."""
        kept = memory.mapping(makers).items()
        return {it: spec for it, spec in kept if not any(key in header_key(it) for key in mapped)}

    recalled = recall(given)
    reading = read_sheets(grids, name, options, recalled)
    # Only the file can say whose it is.
    if (own := recall(reading.makers or given)) != recalled:
        reading = read_sheets(grids, name, options, own)
    # A mapping may name a part of a header, but `Torque` says nothing of a later `Torque dynamic`.
    if used := reading.remembered_used:
        whole = {header_key(it.header) for table in reading.preview.tables for it in table.columns}
        exact = {header: spec for header, spec in used.items() if header_key(header) in whole}
        reading = reading if exact == used else read_sheets(grids, name, options, exact)
    is_kept = options.mapping and 0 < len(reading.makers) <= _MOST_MAKERS
    return FileImport(name, reading, _confirmed(reading, options) if is_kept else {})


def _confirmed(reading: Reading, options: ImportOptions) -> dict[str, str]:
    """The mapping by whole headers, without those that may mean something else next time."""
    chosen = {header_key(header): spec.strip() for header, spec in options.mapping.items()}
    confirmed = {}
    for column in (it for table in reading.preview.tables for it in table.columns):
        key, read_as = header_key(column.header), _name_in(column.recognised or "")
        by_part = (
            spec for part, spec in chosen.items() if part in key and _name_in(spec) == read_as
        )
        spec = chosen.get(key) or next(by_part, None)
        is_ours = column.header.partition(" [")[0] in COLUMN_NAMES
        if spec and not is_ours and not _NAMED_BY_PLACE.search(column.header):
            confirmed[column.header] = spec
    return confirmed


def _name_in(spec: str) -> str:
    return _COLUMN_NAME.findall(spec.lower())[0] or spec
