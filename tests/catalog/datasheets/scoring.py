"""Score the reader on tables with known ratings: python -m tests.catalog.datasheets.scoring FOLDER

Each NAME.tsv has a NAME.json with the defaults (`options`), the `model_count`, and the ratings of
its first and last model in default units. A rating is right if both models have it. It is passed
over if neither has a value, as in a refused table. Any other value that is stored is wrong,
unless the key lists its rating as `doubtful`: then the author would have asked, and we did not.
"""

import json
import math
import sys
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path

from selector.errors import InputError

# A table may give a rating in two units, each rounded.
TOLERANCE = 0.03


@dataclass
class Score:
    right: list[str] = field(default_factory=list)
    passed_over: list[str] = field(default_factory=list)
    wrong: list[str] = field(default_factory=list)
    unasked: list[str] = field(default_factory=list)
    refusal: str = ""
    has_right_models: bool = False


def score(table, read_ratings, options_class):
    key = json.loads(table.with_suffix(".json").read_text("utf-8"))
    expected = list(key["models"].values())
    names = list(dict.fromkeys(name for ratings in expected for name in ratings))
    try:
        rows = read_ratings(
            table.read_bytes(), table.name, options_class(defaults=key["options"])
        ).rows
    except InputError as error:
        return Score(passed_over=names, refusal=str(error))
    if not rows:
        return Score(passed_over=names, refusal="No rows.")
    ends = [rows[0].values, rows[-1].values][: len(expected)]
    found = [_as_in_the_key(values, names, key["options"]) for values in ends]
    result = Score()
    result.has_right_models = len(rows) == key["model_count"] and list(key["models"]) == [
        values["model"] for values in ends
    ]
    for name in dict.fromkeys([*names, *(name for ratings in found for name in ratings)]):
        pairs = [(it.get(name), right.get(name)) for it, right in zip(found, expected, strict=True)]
        if name not in names and name in key.get("doubtful", ()):
            result.unasked.append(name)
        elif any(value is not None and not _agree(value, right) for value, right in pairs):
            result.wrong.append(f"{name}: {pairs}")
        elif any(value is None and right is not None for value, right in pairs):
            result.passed_over.append(name)
        else:
            result.right.append(name)
    return result


def _as_in_the_key(values, names, options):
    """The keys call all that turns in a brake `inertia`, and a powder unit's torque static."""
    same = {}
    if options["role"] == "brake":
        same |= {"inertia_rotor": "inertia", "inertia_armature": "inertia"}
    if options["family"] in ("powder", "hysteresis"):
        same["dynamic_torque"] = "static_torque"
    ratings = {name: it for name, it in values.items() if isinstance(it, float | list)}
    renamed = {old: new for old, new in same.items() if old not in names and new not in ratings}
    return {renamed.get(name, name): value for name, value in ratings.items()}


def _agree(value, right):
    if isinstance(value, list) and isinstance(right, list):
        return len(value) == len(right) and all(map(_agree, value, right))
    are_numbers = isinstance(value, int | float) and isinstance(right, int | float)
    return are_numbers and math.isclose(value, right, rel_tol=TOLERANCE)


def report(folder, read_ratings, options_class):
    totals = Counter()
    for table in sorted(Path(folder).glob("*.tsv")):
        it = score(table, read_ratings, options_class)
        totals.update(right=len(it.right), passed_over=len(it.passed_over), wrong=len(it.wrong))
        totals.update(unasked=len(it.unasked))
        totals.update(tables=1, refused=bool(it.refusal), right_models=it.has_right_models)
        if it.passed_over or it.wrong or not it.has_right_models:
            print(table.stem, it.refusal[:200] or f"passed over {it.passed_over}, wrong {it.wrong}")
            print("  The models differ.\n" * (not it.has_right_models and not it.refusal), end="")
    print(dict(totals))


if __name__ == "__main__":
    from catalog.datasheets.reader import ImportOptions, read_ratings

    report(sys.argv[1], read_ratings, ImportOptions)
