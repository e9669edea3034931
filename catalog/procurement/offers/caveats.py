"""What a sizing leaves open about a model, for those who buy and sell it."""

from collections.abc import Iterable

from typing_extensions import TypedDict

from selector.products.ratings import RATINGS
from selector.report import sentences
from selector.report.answer import Candidate, Selection, halves


class Caveats(TypedDict):
    """`to_confirm` names the ratings that the sizing needed and the catalog lacks.

    `questions` say which values would settle them, `scope` what was and was not checked, and
    `supposition` which figures the designer supposed.
    """

    to_confirm: list[str]
    questions: list[str]
    scope: str | None
    supposition: str | None


def unsized(to_confirm: Iterable[str] = ()) -> Caveats:
    return {"to_confirm": list(to_confirm), "questions": [], "scope": None, "supposition": None}


def unpublished(candidate: Candidate) -> dict[int, list[str]]:
    """For each of the candidate's models, its ratings that leave a check open."""
    units = {str(role): unit for role, unit in halves(candidate).items()}
    found: dict[int, dict[str, None]] = {unit["id"]: {} for unit in units.values()}
    for role, unit in units.items():
        for name in (name for check in unit["checks"] for name in check.get("missing", ())):
            owner, _, rating = name.rpartition(".")
            if rating in RATINGS and (owner or role) in units:
                found[units[owner or role]["id"]][rating] = None
    return {model_id: list(names) for model_id, names in found.items()}


def caveats_of(answer: Selection, candidate: Candidate) -> dict[int, Caveats]:
    """By model id. An answer of release 0.1.0 tells only which ratings it lacked."""
    found = {model_id: unsized(names) for model_id, names in unpublished(candidate).items()}
    if "unchecked" not in answer:
        return found
    units = halves(candidate)
    is_combined = len(units) > len(found)
    for role, unit in units.items():
        own, lead = found[unit["id"]], f"Its {role}: " if is_combined else ""
        own["scope"] = sentences.scope(answer, candidate)
        own["questions"] += [lead + question for question in sentences.questions(unit)]
        if supposed := sentences.supposition(unit):
            own["supposition"] = " ".join(filter(None, (own["supposition"], lead + supposed)))
    return found


def confirmation_request(caveats: Caveats) -> str | None:
    """The short question first, as a buyer's system may cut the rest."""
    names = caveats["to_confirm"]
    labels = "; ".join(RATINGS[name].label if name in RATINGS else name for name in names)
    asked = labels and f"Please confirm these ratings, which are not in the catalog: {labels}."
    return " ".join(filter(None, (*caveats["questions"], asked))) or None


def caveat_sentences(caveats: Caveats) -> list[str]:
    said = caveats["scope"], caveats["supposition"], confirmation_request(caveats)
    return list(filter(None, said))
