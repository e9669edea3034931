"""Renaming, merging and deleting, and the update of the built-in ratings."""

from collections.abc import Callable
from typing import Any

from flask import Blueprint, request
from werkzeug.datastructures import MultiDict
from werkzeug.wrappers import Response

from api.access import actor, allow
from api.context import database
from api.web.forms.form import Form
from api.web.pages import page, see_other
from api.web.paging import asked_page
from catalog.builtin import update_is_waiting
from catalog.builtin.update import update_builtin
from catalog.errors import ConflictError, NotFoundError, StaleError
from catalog.models import history, search, store
from catalog.models.undo import undo
from catalog.models.upkeep import deleting, merging, names, renaming
from catalog.models.upkeep.merging import UpkeepReport
from selector.errors import Fault, InputError
from selector.quantities.fields import Name, Request, read

routes = Blueprint("upkeep", __name__)

_DUPLICATES_SHOWN = 50
_STEPS: dict[str, tuple[type[Request], Callable[..., UpkeepReport], str]] = {
    "rename_maker": (renaming.MakerRenaming, renaming.rename_maker, "The maker is renamed"),
    "rename_series": (renaming.SeriesRenaming, renaming.rename_series, "The series is renamed"),
    "merge_makers": (renaming.MakerMerging, renaming.merge_makers, "The makers are merged"),
}


class _Staying(Request):
    maker: Name
    model: Name


def _filled(step: str, model: type[Request]) -> Any:
    """Several forms share a page, so each puts its name before those of its fields."""
    given = {name: request.form.get(f"{step}.{name}", "").strip() for name in model.model_fields}
    return read(model, {name: text for name, text in given.items() if text})


def _attempt(
    step: str, title: str, work: Callable[[], UpkeepReport], form_page: Callable[..., Response]
) -> Response:
    form = Form(MultiDict(request.form))
    try:
        return page("upkeep_done", title=title, report=work())
    except InputError as error:
        form.faults = [Fault(f"{step}.{fault.field}", fault.message) for fault in error.faults]
        return form_page(form, 422)
    except StaleError:
        return form_page(form, 409, "This model has just been changed. Look at it, and try again.")
    except ConflictError as error:
        return form_page(form, 409, str(error))


def _overview(form: Form, status: int = 200, refusal: str = "") -> Response:
    paging, is_waiting = asked_page(), update_is_waiting(database())
    with database().reading() as connection:
        makers, duplicates = names.list_makers(connection), names.find_duplicates(connection)
        revisions, total = history.list_revisions(connection, paging)
    return page(
        "upkeep",
        status,
        form=form,
        refusal=refusal,
        is_waiting=is_waiting,
        makers={maker["name"]: maker["name"] for maker in makers},
        series=sorted({name for maker in makers for name in maker["series"]})[:1000],
        duplicates=duplicates[:_DUPLICATES_SHOWN],
        duplicate_count=len(duplicates),
        revisions=revisions,
        total=total,
        paging=paging,
    )


@routes.get("/upkeep")
@allow("editor")
def overview() -> Response:
    return _overview(Form(MultiDict(request.args)))


@routes.post(f"/upkeep/<any({', '.join(_STEPS)}):step>")
@allow("editor")
def change_names(step: str) -> Response:
    model, work, title = _STEPS[step]
    return _attempt(step, title, lambda: work(database(), _filled(step, model), actor()), _overview)


@routes.post("/upkeep/<id:revision>/undo")
@allow("editor")
def take_back(revision: int) -> Response:
    try:
        undo(database(), revision, actor())
    except ConflictError as error:
        return _overview(Form(), 409, str(error))
    return see_other(".overview", _anchor="revisions")


@routes.get("/upkeep/update")
@allow("admin")
def preview_update() -> Response:
    return page("upkeep_update", report=update_builtin(database(), actor(), dry_run=True))


@routes.post("/upkeep/update")
@allow("admin")
def update() -> Response:
    return page("upkeep_update", report=update_builtin(database(), actor()))


def _model_page(form: Form, status: int = 200, refusal: str = "") -> Response:
    with database().reading() as connection:
        model = search.get_model(connection, (request.view_args or {})["model_id"])
        makers = {name: name for name in store.maker_names(connection)}
    form.values.setdefault("merge.maker", model["maker"])
    return page("model_upkeep", status, form=form, refusal=refusal, model=model, makers=makers)


@routes.get("/models/<id:model_id>/upkeep")
@allow("editor")
def of_model(model_id: int) -> Response:
    return _model_page(Form(MultiDict(request.args)))


@routes.post("/models/<id:model_id>/merge")
@allow("editor")
def merge(model_id: int) -> Response:
    def work() -> UpkeepReport:
        staying, seen = _filled("merge", _Staying), [request.form.get("revision", "")]
        try:
            with database().reading() as connection:
                into = store.id_of(connection, staying.maker, staying.model)
            return merging.merge_models(database(), model_id, into, seen, actor())
        except NotFoundError as error:
            raise InputError(Fault("model", str(error))) from None
        except InputError as error:
            raise InputError(*(Fault("model", fault.message) for fault in error.faults)) from None

    return _attempt("merge", "The models are merged", work, _model_page)


@routes.post("/models/<id:model_id>/delete")
@allow("editor")
def delete(model_id: int) -> Response:
    def work() -> UpkeepReport:
        seen = [request.form.get("revision", "")]
        return deleting.delete_model(database(), model_id, seen, actor())

    return _attempt("delete", "The model is deleted", work, _model_page)
