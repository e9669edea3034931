"""Renames a maker or a series, and merges two spellings of one maker."""

from sqlalchemy import Connection, select

from catalog.errors import ConflictError
from catalog.files.findings import MOST_LISTED
from catalog.models import store
from catalog.models.cache import CachedCatalog
from catalog.models.history import Cause, Change
from catalog.models.upkeep import merging
from catalog.models.upkeep.merging import KeptValue, UpkeepReport
from catalog.names import caseless, search_key
from catalog.records import ModelRecord
from catalog.tables.models import makers, models
from selector.collector import collector_paused
from selector.errors import Fault, InputError, did_you_mean, quoted
from selector.quantities.fields import Name, Request


class MakerRenaming(Request):
    maker: Name
    to: Name


class SeriesRenaming(Request):
    maker: Name
    series: Name
    to: Name


class MakerMerging(Request):
    maker: Name
    into: Name


@collector_paused()
def rename_maker(database: CachedCatalog, asked: MakerRenaming, actor: str) -> UpkeepReport:
    with database.writing() as connection:
        known = store.maker_names(connection)
        maker = _one_of(known, asked.maker, "maker", "maker")
        if asked.to == maker:
            raise InputError(Fault("to", "It has this name already."))
        for other in known:
            if other != maker and caseless(other) == caseless(asked.to):
                raise ConflictError(f"The maker {quoted(other)} exists. Merge the two instead.")
        cause = Cause(actor, "rename", f"Maker {maker} to {asked.to}")
        return _move_models(database, connection, maker, asked.to, cause)


@collector_paused()
def merge_makers(database: CachedCatalog, asked: MakerMerging, actor: str) -> UpkeepReport:
    """Models that both have under one name are merged too."""
    with database.writing() as connection:
        known = store.maker_names(connection)
        maker = _one_of(known, asked.maker, "maker", "maker")
        into = _one_of(known, asked.into, "into", "maker")
        if into == maker:
            raise InputError(Fault("into", "Name another maker than this one."))
        cause = Cause(actor, "merge", f"Maker {maker} into {into}")
        return _move_models(database, connection, maker, into, cause)


@collector_paused()
def rename_series(database: CachedCatalog, asked: SeriesRenaming, actor: str) -> UpkeepReport:
    """Under the name of another series of the maker, the two become one."""
    with database.writing() as connection:
        maker = _one_of(store.maker_names(connection), asked.maker, "maker", "maker")
        records = _models_of(connection, maker)
        known = sorted({record["series"] for record in records.values() if "series" in record})
        series = _one_of(known, asked.series, "series", f"series of {maker} named")
        if asked.to == series:
            raise InputError(Fault("to", "It has this name already."))
        changed = (
            Change(id_, record, record | {"series": asked.to})
            for id_, record in records.items()
            if record.get("series") == series
        )
        former = {"of": "series", "name": series, "maker": maker, "series": asked.to}
        cause = Cause(actor, "rename", f"Series {series} of {maker} to {asked.to}")
        return merging.save_upkeep(database, connection, changed, cause, [former], {})


def _one_of(known: list[str], name: str, field: str, what: str) -> str:
    """The name as it is stored. Case counts only where it tells two apart."""
    alike = [each for each in known if caseless(each) == caseless(name)]
    if name in alike or len(alike) == 1:
        return name if name in alike else alike[0]
    near = [each for each in known if search_key(each) == search_key(name)]
    hint = f" Did you mean {quoted(near[0])}?" if near else did_you_mean(name, known)
    raise InputError(Fault(field, f"There is no {what} {quoted(name)}.{hint}"))


def _models_of(connection: Connection, maker: str) -> dict[int, ModelRecord]:
    query = select(models.c.id).join(makers).where(makers.c.name == maker).order_by(models.c.id)
    return store.load(connection, connection.scalars(query).all())


def _move_models(
    database: CachedCatalog, connection: Connection, maker: str, to: str, cause: Cause
) -> UpkeepReport:
    merging.refuse_unlabelled_fiction(maker, to)
    theirs = {record["model"]: (id_, record) for id_, record in _models_of(connection, to).items()}
    changed: list[Change] = []
    kept: list[KeptValue] = []
    merged_into: dict[int, int] = {}
    for id_, record in _models_of(connection, maker).items():
        if record["model"] not in theirs:
            changed.append(Change(id_, record, record | {"maker": to}))
            continue
        into, staying = theirs[record["model"]]
        merged = merging.with_gaps_filled(staying, record)
        changed += [Change(into, staying, merged), Change(id_, record, None)]
        kept += merging.disagreements(into, merged, record)
        merged_into[id_] = into
    former = {"of": "maker", "name": maker, "maker": to}
    report = merging.save_upkeep(database, connection, changed, cause, [former], merged_into)
    return report | {"kept": kept[:MOST_LISTED]}
