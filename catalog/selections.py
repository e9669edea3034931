"""Saved selections, which never change, and their re-check against today's catalog."""

from collections.abc import Iterator
from copy import deepcopy
from datetime import datetime
from typing import Any, Literal

from pydantic_core import from_json, to_json
from sqlalchemy import Connection, Row, insert, select
from typing_extensions import TypedDict

from catalog.errors import NotFoundError
from catalog.models import store
from catalog.records import ModelRecord
from catalog.storage.paging import Paging, page
from catalog.storage.transactions import Storage
from catalog.tables.base import now
from catalog.tables.history import selections
from selector.engine import select as select_from
from selector.errors import Fault, InputError
from selector.products.ratings import Role
from selector.products.table import CatalogTable
from selector.report.answer import Selection, Verdict, halves

_WORSENING = ("pass", "unverified", "fail", "withdrawn")
_NOT_ENGINEERING = ("filter", "rank_by", "limit", "supposed")


class ChosenUnit(TypedDict):
    id: int
    role: Role
    maker: str
    model: str


class SavedSummary(TypedDict):
    """`choice` is the rank of the chosen candidate; None where nothing passed or might."""

    id: int
    name: str
    created_at: datetime
    created_by: str
    catalog_revision: int
    choice: int | None
    verdict: Verdict | None
    units: list[ChosenUnit]


class SavedSelection(SavedSummary):
    request: dict[str, Any]
    answer: Selection


class Lapse(SavedSummary):
    """A saved choice that stands worse today. `withdrawn` is no longer offered at all."""

    verdict_now: Literal["unverified", "fail", "withdrawn"]
    reasons: list[str]


_SUMMARY_COLUMNS = [column for column in selections.c if column.name not in ("request", "answer")]


def save_selection(
    database: Storage,
    request: dict[str, Any],
    answer: Selection,
    actor: str,
    name: str | None = None,
    choice: int | None = None,
) -> SavedSelection:
    """Keep the request as it was typed, with its answer. The choice defaults to the first."""
    candidates = answer["candidates"]
    if choice and choice > len(candidates):
        raise InputError(Fault("choice", f"The answer has {len(candidates)} candidates."))
    choice = choice or (1 if candidates else None)
    candidate = candidates[choice - 1] if choice else None
    units = [
        {"id": unit["id"], "role": role, "maker": unit["maker"], "model": unit["model"]}
        for role, unit in (halves(candidate) if candidate else {}).items()
    ]
    chosen = {"verdict": candidate and candidate["verdict"], "units": units}
    values = {
        "name": name or " + ".join(dict.fromkeys(str(u["model"]) for u in units)) or "No model",
        "created_at": now(),
        "created_by": actor,
        "catalog_revision": answer["catalog_revision"],
        "choice": choice,
        "chosen": to_json(chosen).decode(),
        "request": to_json(request).decode(),
        "answer": to_json(answer).decode(),
    }
    with database.writing() as connection:
        id_ = connection.execute(insert(selections).values(values).returning(selections.c.id))
        return get_selection(connection, id_.scalar_one())


def _summary(row: Row[Any]) -> SavedSummary:
    chosen = from_json(row.chosen)
    return {
        "id": row.id,
        "name": row.name,
        "created_at": row.created_at,
        "created_by": row.created_by,
        "catalog_revision": row.catalog_revision,
        "choice": row.choice,
        "verdict": chosen["verdict"],
        "units": chosen["units"],
    }


def get_selection(connection: Connection, selection_id: int) -> SavedSelection:
    row = connection.execute(select(selections).where(selections.c.id == selection_id)).first()
    if row is None:
        raise NotFoundError(f"There is no saved selection {selection_id}.")
    return {**_summary(row), "request": from_json(row.request), "answer": from_json(row.answer)}


def list_selections(connection: Connection, paging: Paging) -> tuple[list[SavedSummary], int]:
    """Newest first."""
    rows, total = page(
        connection, select(*_SUMMARY_COLUMNS).order_by(selections.c.id.desc()), paging
    )
    return [_summary(row) for row in rows], total


def recheck(connection: Connection, selection_id: int | None = None) -> Iterator[Lapse]:
    """The saved choices, or the one, whose verdict is worse on today's catalog. Newest first."""
    query = select(*_SUMMARY_COLUMNS, selections.c.request).where(selections.c.choice.is_not(None))
    if selection_id is not None:
        query = query.where(selections.c.id == selection_id)
    rows: Any = connection.execute(query.order_by(selections.c.id.desc())).all()
    summaries = [_summary(row) for row in rows]
    records = store.load(connection, {unit["id"] for saved in summaries for unit in saved["units"]})
    tables: dict[tuple[int, ...], CatalogTable] = {}
    for row, saved in zip(rows, summaries, strict=True):
        reasons = [reason for unit in saved["units"] if (reason := _gone(unit, records))]
        verdict: Any = "withdrawn"
        if not reasons:
            ids = tuple(dict.fromkeys(unit["id"] for unit in saved["units"]))
            request, chosen = from_json(row.request), {id_: records[id_] for id_ in ids}
            if request.get("supposed"):
                table = table_of(_with_supposed(chosen, get_selection(connection, saved["id"])))
            else:
                table = tables[ids] = tables.get(ids) or table_of(chosen)
            # Naming the models keeps a brake that is part of a motor among the candidates.
            named = {"filter": {"model": [record["model"] for record in chosen.values()]}}
            application = {k: v for k, v in request.items() if k not in _NOT_ENGINEERING} | named
            verdict, reasons = _standing(saved, application, table)
        if _WORSENING.index(verdict) > _WORSENING.index(saved["verdict"]):
            yield {**saved, "verdict_now": verdict, "reasons": list(dict.fromkeys(reasons))}


def table_of(records: dict[int, ModelRecord]) -> CatalogTable:
    """A selector's table of just these models."""
    return CatalogTable.from_rows(
        {**record, **values, "id": id_, "role": role}
        for id_, record in records.items()
        for role, values in record["ratings"].items()
    )


def _with_supposed(
    records: dict[int, ModelRecord], saved: SavedSelection
) -> dict[int, ModelRecord]:
    """Supposed figures still fill the gaps, but what the catalog has today counts."""
    records = deepcopy(records)
    candidate = saved["answer"]["candidates"][(saved["choice"] or 1) - 1]
    for role, unit in halves(candidate).items():
        values = records[unit["id"]]["ratings"][role]
        for name, supposed in unit.get("supposed", {}).items():
            known = values.setdefault(name, supposed)
            if isinstance(known, list) and isinstance(supposed, list):
                values[name] = sorted(map(list, (dict(supposed) | dict(known)).items()))
    return records


def _gone(unit: ChosenUnit, records: dict[int, ModelRecord]) -> str | None:
    record = records.get(unit["id"])
    if record is None or unit["role"] not in record["ratings"]:
        return f"{unit['model']} is no longer in the catalog as a {unit['role']}."
    return f"{unit['model']} is discontinued." if record["status"] != "active" else None


def _standing(
    saved: SavedSummary, application: dict[str, Any], table: CatalogTable
) -> tuple[str, list[str]]:
    try:
        answer = select_from(application, table)
    except InputError as error:
        return "unverified", [f"The request is no longer accepted: {error}"]
    chosen = {unit["role"]: unit["id"] for unit in saved["units"]}
    for candidate in answer["candidates"] + answer["rejected"]:
        units = halves(candidate)
        if {role: unit["id"] for role, unit in units.items()} == chosen:
            status = "fail" if candidate["verdict"] == "fail" else "unknown"
            return candidate["verdict"], [
                f"{unit['model']}, {check['rule']}: {check['message']}"
                for unit in units.values()
                for check in unit["checks"]
                if check["status"] == status
            ]
    return "withdrawn", ["Its family or set has changed, so it is not offered for this function."]
