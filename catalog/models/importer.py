"""Merges a file's rows into the catalog: all or nothing, and a repeat changes nothing."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import cache
from itertools import islice
from typing import Any, Literal

from sqlalchemy import Connection, select
from typing_extensions import TypedDict

from catalog.files.findings import MOST_LISTED, capped
from catalog.models import history, plausibility, store
from catalog.models.former_names import FormerNames
from catalog.models.history import Cause, Change, Difference
from catalog.names import caseless, look_alike_key, maker_key
from catalog.records import MODEL_TEXTS, FileRow, FileRows, ModelRecord, RoleRecord
from catalog.storage.bulk import in_lots
from catalog.storage.transactions import Storage
from catalog.tables.models import makers, models
from selector.collector import collector_paused
from selector.errors import Fault, InputError, quoted
from selector.products.ratings import FAMILY_NAMES, MOST_CURVE_POINTS, RATINGS, USUAL_ACTUATION

_SAFER: dict[str | None, Callable[..., float]] = {"higher": min, "lower": max}
_NOT_OF_THE_ROLE = frozenset((*MODEL_TEXTS, "role"))
_BARE_SIZE = re.compile(r"\d[\d.,/]*[A-Za-z]?")
_FEW_CLASHES = 5
_MOST_TABLES_NAMED = 8


class ModelChange(TypedDict):
    id: int | None
    maker: str
    model: str
    change: Literal["created", "updated"]
    differences: list[Difference]


class ImportReport(TypedDict):
    """The counts are of models. `revision` is what to undo; None where nothing was written."""

    created: int
    updated: int
    unchanged: int
    warnings: list[dict[str, Any]]
    changes: list[ModelChange]
    dry_run: bool
    revision: int | None


@collector_paused()
def import_rows(
    database: Storage, rows: FileRows, actor: str, summary: str, dry_run: bool = False
) -> ImportReport:
    with database.reading() if dry_run else database.writing() as connection:
        return import_within(connection, rows, Cause(actor, "import", summary), dry_run)


@collector_paused()
def import_within(
    connection: Connection, rows: FileRows, cause: Cause, dry_run: bool = False
) -> ImportReport:
    names = FormerNames.load(connection)
    renamed, notices = _under_todays_names(connection, rows.rows, names)
    ids = names.model_ids(connection, map(_name_of, renamed))
    stored = store.load(connection, ids.values())
    if names.merged_models():
        renamed = list(_without_duplicates(renamed, ids, stored, notices))
    merge = _Merge(ids, stored, history.next_id(connection, history.MODEL))
    merge.add_all(renamed)
    changed = [
        Change(id_, old, new)
        for id_, new in merge.records.items()
        if new != (old := merge.stored.get(id_))
    ]
    store.refuse_large_sets(connection, changed)
    doubts = _doubts_across_models(connection, merge, names.makers)
    warnings = [*rows.warnings, *notices, *merge.warnings, *doubts]
    revision = store.save(connection, changed, cause) if changed and not dry_run else None
    created = sum(change.old is None for change in changed)
    return {
        "created": created,
        "updated": len(changed) - created,
        "unchanged": len(merge.records) - len(changed),
        "warnings": [warning.as_dict() for warning in capped(warnings)],
        "changes": list(islice(described(changed, dry_run), MOST_LISTED)),
        "dry_run": dry_run,
        "revision": revision,
    }


def records_of(rows: FileRows) -> list[ModelRecord]:
    """The models that the rows would make in an empty catalog."""
    merge = _Merge({}, {}, 1)
    merge.add_all(rows.rows)
    return list(merge.records.values())


def _under_todays_names(
    connection: Connection, rows: list[FileRow], names: FormerNames
) -> tuple[list[FileRow], list[Fault]]:
    """A maker in another case is the same maker, and a former name means today's."""
    spellings: dict[str, str] = {}
    notices: dict[tuple[str, str, str], Fault] = {}

    @cache
    def today(maker: str, series_name: str | None) -> dict[str, str]:
        now = names.maker(maker)
        if now not in names.makers:
            now = spellings.setdefault(caseless(now), now)
        changed = {"maker": now} if now != maker else {}
        renamed = series_name and names.series_today(connection, now, series_name)
        if renamed and renamed != series_name:
            changed["series"] = renamed
        return changed

    def renamed(row: FileRow, changed: dict[str, str]) -> FileRow:
        for name, now in changed.items():
            if (key := (name, row.values[name], now)) not in notices:
                message = f"The {name} {quoted(row.values[name])} is stored as {quoted(now)}."
                notices[key] = _at(row, name, message)
        return replace(row, values=row.values | changed)

    todays = [
        renamed(row, changed)
        if (changed := today(row.values["maker"], row.values.get("series")))
        else row
        for row in rows
    ]
    if not (found := list(notices.values())):
        return todays, found
    return _agreeing(todays, [row.values["maker"] for row in rows], found), found


def _agreeing(rows: list[FileRow], makers: list[str], notices: list[Fault]) -> list[FileRow]:
    """One model under two spellings of its maker takes the safer of two figures that differ."""
    rows = list(rows)
    firsts: dict[tuple[str, ...], int] = {}
    for place, row in enumerate(rows):
        start = firsts.setdefault((*_name_of(row), str(row.values.get("role"))), place)
        first, safer = rows[start], {}
        for name in RATINGS.keys() & row.values.keys() if makers[start] != makers[place] else ():
            both, better = (first.values.get(name), row.values[name]), RATINGS[name].better
            if both[0] != both[1] and better in _SAFER and all(type(x) is float for x in both):
                safer[name] = _SAFER[better](both)
                message = f"Row {first.row} gives this model {both[0]:g}. The safer figure is kept."
                notices.append(_at(row, name, message))
        if safer:
            rows[start] = replace(first, values=first.values | safer)
            rows[place] = replace(row, values=row.values | safer)
    return rows


def _name_of(row: FileRow) -> tuple[str, str]:
    return row.values["maker"], row.values["model"]


def _without_duplicates(
    rows: list[FileRow],
    ids: dict[tuple[str, str], int],
    stored: dict[int, ModelRecord],
    notices: list[Fault],
) -> Iterator[FileRow]:
    """A merged model's row is for the model that stayed, unless that has a row of its own."""
    listed = set(map(_name_of, rows))
    for row in rows:
        record = stored.get(ids.get(_name_of(row), 0))
        if record is None or (now := (record["maker"], record["model"])) == _name_of(row):
            yield row
            continue
        outcome = (
            "which has its own row, so this one is skipped" if now in listed else "which gets it"
        )
        notices.append(
            _at(row, "model", f"This row's model was merged into {quoted(now[1])}, {outcome}.")
        )
        if now not in listed:
            yield row


def _at(row: FileRow, column: str, message: str) -> Fault:
    value = row.values.get(column)
    text = None if value is None else str(value)
    return Fault(column, message, row.row, row.column or column, text, row.sheet)


@dataclass
class _Merge:
    """The records as they will be, from the stored ones and the rows so far."""

    ids: dict[tuple[str, str], int]
    stored: dict[int, ModelRecord]
    next_id: int
    records: dict[int, ModelRecord] = field(default_factory=dict)
    origins: dict[tuple[int, str], list[FileRow]] = field(default_factory=dict)
    faults: list[Fault] = field(default_factory=list)
    warnings: list[Fault] = field(default_factory=list)
    across_tables: dict[Fault, tuple[FileRow, FileRow]] = field(default_factory=dict)

    def add_all(self, rows: list[FileRow]) -> None:
        for row in rows:
            name, role = _name_of(row), row.values.get("role")
            if role and name not in self.ids:
                self._add_new(row, name, role)
            else:
                self.add(row)
        if _are_of_sizes(clashes := list(self.across_tables.values())):
            others = (it for it in self.faults if it not in self.across_tables)
            self.faults = [_one_table_at_a_time(clashes), *others]
        if self.faults:
            raise InputError(*capped(self.faults))

    def _add_new(self, row: FileRow, name: tuple[str, str], role: str) -> None:
        """As `add`, for most rows of a large file: there is nothing to compare them with."""
        id_, record = self._record(*name)
        self.origins[id_, role] = [row]
        for text in ("series", "status"):
            if given := row.values.get(text):
                record[text] = given
        record["ratings"][role] = values = _merged(None, row)
        self._check(row, role, values, None)

    def add(self, row: FileRow) -> None:
        id_, record = self._record(row.values["maker"], row.values["model"])
        stored = self.stored[id_]["ratings"] if id_ in self.stored else {}
        role = row.values.get("role") or (next(iter(stored)) if len(stored) == 1 else None)
        if role is None:
            message = "Say whether this is a clutch or a brake, in a role column or as a default."
            self.faults.append(_at(row, "role", message))
        elif not self._repeats(row, earlier := self.origins.setdefault((id_, role), [])):
            twins = self.origins.get((id_, "brake" if role == "clutch" else "clutch"))
            earlier.append(row)
            if row.defaulted and record["ratings"]:
                row = _without_needless_defaults(row, record | record["ratings"].get(role, {}))
            self._set_model_texts(record, row, twins[0] if twins else None)
            record["ratings"][role] = values = _merged(record["ratings"].get(role), row)
            self._check(row, role, values, stored.get(role))

    def _record(self, maker: str, model: str) -> tuple[int, ModelRecord]:
        id_ = self.ids.get((maker, model))
        if id_ is None:
            id_ = self.ids[maker, model] = self.next_id
            self.next_id += 1
            self.records[id_] = {"maker": maker, "model": model, "status": "active", "ratings": {}}
        elif id_ not in self.records:
            self.records[id_] = self.stored[id_] | {"ratings": dict(self.stored[id_]["ratings"])}
        return id_, self.records[id_]

    def _repeats(self, row: FileRow, earlier: list[FileRow]) -> bool:
        """A model's ratings may be spread over several tables, as long as those agree."""
        for first in earlier:
            where = f"row {first.row}" + (f" of sheet {first.sheet}" if first.sheet else "")
            if row.values == first.values:
                self.warnings.append(_at(row, "model", f"This repeats {where}, and is skipped."))
                return True
            shared = (row.values.keys() & first.values.keys()) - row.defaulted - first.defaulted
            if other := sorted(name for name in shared if row.values[name] != first.values[name]):
                message = f"This model is also in {where}, with another {other[0]}. Keep one."
                self.faults.append(_at(row, "model", message))
                if row.sheet != first.sheet:
                    self.across_tables[self.faults[-1]] = first, row
                return True
        return False

    def _set_model_texts(self, record: ModelRecord, row: FileRow, twin: FileRow | None) -> None:
        """An empty status keeps the stored one, so that no import revives a retired model."""
        for name in ("series", "status"):
            value, twins = row.values.get(name), twin and twin.values.get(name)
            if twin and value and twins and value != twins:
                message = f"Row {twin.row} gives this model the {name} {quoted(twins)}."
                self.faults.append(_at(row, name, message))
            elif value:
                record[name] = value
            elif name == "series" and name in row.values and not twins:
                record.pop(name, None)

    def _check(
        self, row: FileRow, role: str, values: RoleRecord, stored: RoleRecord | None
    ) -> None:
        if "family" not in values:
            message = f"Give the family, in a column or as a default: {', '.join(FAMILY_NAMES)}."
            self.faults.append(_at(row, "family", message))
            return
        if (
            row.by_coil
            and values.get("actuation", USUAL_ACTUATION[values["family"]]) == "power_off"
        ):
            message = (
                "This model is power_off, and the file names its times after the coil. Give the "
                "family, in a column or as a default, so that they are read crosswise."
            )
            self.faults.append(_at(row, "family", message))
        for name in row.curve_speeds if stored else ():
            if isinstance(values.get(name), list) and len(values[name]) > MOST_CURVE_POINTS:
                message = f"With its stored points the curve has more than {MOST_CURVE_POINTS}."
                self.faults.append(_at(row, name, message))
        for remark in plausibility.contradictions(role, values):
            self.faults.append(_at(row, *remark))
        for remark in plausibility.doubts(values, stored):
            self.warnings.append(_at(row, *remark))


def _are_of_sizes(clashes: list[tuple[FileRow, FileRow]]) -> bool:
    """Bare sizes, or as many names in a PDF as one pattern for all its tables would make."""
    rows = [row for _, row in clashes]
    if len(rows) > _FEW_CLASHES and str(rows[0].sheet).startswith("page "):
        return True
    return bool(rows) and all(_BARE_SIZE.fullmatch(row.values["model"]) for row in rows)


def _one_table_at_a_time(clashes: list[tuple[FileRow, FileRow]]) -> Fault:
    """Each series of a catalog has the same sizes, and only its title tells them apart."""
    sheets = list(dict.fromkeys(str(row.sheet) for rows in clashes for row in rows))
    more = " and more" if sheets[_MOST_TABLES_NAMED:] else ""
    listed = "; ".join(sheets[:_MOST_TABLES_NAMED]) + more
    option = "pages" if sheets[0].startswith("page ") else "sheet"
    return Fault(
        option,
        f"The same sizes, such as {quoted(clashes[0][0].values['model'])}, stand in several tables "
        f"with other figures: {listed}. Pick one table at a time with the {option} option, and "
        "give a model pattern such as FX{size}-B that makes full names from its sizes.",
    )


def _without_needless_defaults(row: FileRow, known: dict[str, Any]) -> FileRow:
    """A default fills a gap, and never replaces what is stored."""
    needless = (row.defaulted & known.keys()) - {"maker"}
    return replace(row, values={name: v for name, v in row.values.items() if name not in needless})


def _merged(stored: RoleRecord | None, row: FileRow) -> RoleRecord:
    """The row's values over the stored ones. What the file has no column for is kept."""
    given = {
        name: v for name, v in row.values.items() if v is not None and name not in _NOT_OF_THE_ROLE
    }
    if stored is None:
        return given
    merged = {name: v for name, v in stored.items() if name not in row.values or name == "family"}
    merged |= given
    for name, speeds in row.curve_speeds.items():
        old, new = stored.get(name), given.get(name, [])
        if isinstance(new, list) and isinstance(old, list):
            covered = speeds | {speed for speed, _ in new}
            if points := sorted(new + [point for point in old if point[0] not in covered]):
                merged[name] = points
    return merged


def _doubts_across_models(
    connection: Connection, merge: _Merge, stored_makers: list[str]
) -> Iterator[Fault]:
    alike = {maker_key(name): name for name in stored_makers}
    first_rows = {rows[0].values["maker"]: rows[0] for rows in reversed(merge.origins.values())}
    for maker, row in reversed(first_rows.items()):
        known = alike.setdefault(maker_key(maker), maker)
        if known != maker and maker not in stored_makers:
            message = f"This adds a new maker beside {quoted(known)}. Is it the same?"
            yield _at(row, "maker", message)
    yield from _look_alikes(connection, merge)
    neighbours = store.others_in_series(connection, merge.records)
    for id_, role, remark in plausibility.strays(merge.records | neighbours):
        for origin in merge.origins.get((id_, role), ()):
            if remark.field in origin.values:
                yield _at(origin, *remark)


def _look_alikes(connection: Connection, merge: _Merge) -> Iterator[Fault]:
    """New models whose names differ from a stored one only in case, separators, width or zeros."""
    new = [rows[0] for (id_, _), rows in merge.origins.items() if id_ not in merge.stored]
    named = select(makers.c.name, models.c.name).select_from(models.join(makers))
    stored = {
        (maker, look_alike_key(model)): model
        for lot in in_lots({row.values["maker"] for row in new})
        for maker, model in connection.execute(named.where(makers.c.name.in_(lot)))
    }
    for row in new if stored else ():
        if known := stored.get((row.values["maker"], look_alike_key(row.values["model"]))):
            message = f"This adds a new model beside {quoted(known)}. Is it the same?"
            yield _at(row, "model", message + _zeros_hint(row.values["model"], known))


def _zeros_hint(new: str, known: str) -> str:
    for own, other in zip(re.findall(r"\d+", new), re.findall(r"\d+", known), strict=False):
        if own != other and own.zfill(len(other)) == other:
            return f" In a model pattern, {{size:{len(other)}}} writes {own} as {other}."
    return ""


def described(changed: list[Change], dry_run: bool) -> Iterator[ModelChange]:
    """Updates come first, since they are what overwrites something."""
    for id_, old, new in sorted(changed, key=lambda change: change.old is None):
        assert new is not None
        yield {
            "id": None if dry_run and old is None else id_,
            "maker": new["maker"],
            "model": new["model"],
            "change": "updated" if old else "created",
            "differences": list(history.differences(old, new)),
        }
