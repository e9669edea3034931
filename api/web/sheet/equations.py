"""Equations with their numbers put in. Each is worked out, so none stands by another's result."""

import ast
import math
import operator
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from api.web import display
from api.web.candidates import Known
from selector.report.answer import Side

_NAME = re.compile(r"\{(\w+)\}")
_SQUARED = re.compile(r"\{(\w+)\}([²³])")
_AS_PYTHON = str.maketrans(
    {"×": "*", "−": "-", "½": "0.5", "π": repr(math.pi), "√": "sqrt", "²": "**2", "³": "**3"}
)
_OPERATIONS: dict[object, Callable[..., Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
    ast.USub: operator.neg,
    "sqrt": math.sqrt,
    "exp": math.exp,
    "max": max,
    "min": min,
}
_TO_SI = {"per_min": 1 / 60, "percent": 0.01}
# One digit more than the results show, and more where a difference loses some.
_DIGITS = range(4, 10)
_AGREEMENT = 1e-3


class Step(NamedTuple):
    """What follows an underscore in `formula` is set as a subscript."""

    label: str
    formula: str
    numbers: str
    result: str


class Operand(NamedTuple):
    """`key` ends in the value's unit. `in_us` is how it is written to work in US units."""

    key: str
    value: float | None
    side: Side | None = None
    in_us: str = "{}"

    def text(self, digits: int) -> str:
        if self.value is None:
            return "?"
        shown = display.chosen()
        text = shown.amount(self.key, self.value, self.side, digits)
        text = f"({text})" if self.side or self.value < 0 else text
        return self.in_us.format(text) if shown.is_us else text

    def rounded(self, digits: int) -> float:
        """In SI, as a reader would type it into a calculator."""
        size = display.chosen().unit(self.key).size
        return float(f"{(self.value or 0.0) / size:.{digits}g}") * size * _TO_SI.get(self.key, 1.0)


def turning(inertia: Known) -> Operand:
    """WR² is of a weight, and takes g to give a torque."""
    return Operand("kgm2", *inertia, in_us="({} / 32.17 ft/s²)")


def outcome(key: str, known: Known) -> str:
    return "not known" if known.value is None else display.chosen().amount(key, *known)


def one_of(function: str, terms: list[str]) -> str:
    return terms[0] if len(terms) == 1 else f"{function}({', '.join(terms)})"


def agree(first: float | None, second: float | None) -> bool:
    return not (first is None or second is None) and math.isclose(first, second, rel_tol=_AGREEMENT)


def _evaluated(node: Any) -> float:
    if isinstance(node, ast.Constant):
        return float(node.value)  # type: ignore[arg-type]
    if isinstance(node, ast.Call):
        name, arguments = ast.unparse(node.func), node.args
        return float(_OPERATIONS[name](*map(_evaluated, arguments)))
    sides = [node.operand] if isinstance(node, ast.UnaryOp) else [node.left, node.right]
    return float(_OPERATIONS[type(node.op)](*map(_evaluated, sides)))


@dataclass(frozen=True)
class Equation:
    """`text` names its operands in braces, as in `E = ½ × {J} × {ω}²`."""

    text: str
    operands: Mapping[str, Operand]

    @property
    def formula(self) -> str:
        return self.text.replace("{", "").replace("}", "").replace(" × ", " · ")

    @property
    def _right(self) -> str:
        return self.text.partition(" = ")[2]

    @property
    def _used(self) -> dict[str, Operand]:
        return {name: self.operands[name] for name in _NAME.findall(self._right)}

    def _worked(self, digits: int = 15) -> float | None:
        if any(operand.value is None for operand in self._used.values()):
            return None
        numbers = {name: f"({operand.rounded(digits)!r})" for name, operand in self._used.items()}
        tree = ast.parse(self._right.translate(_AS_PYTHON).format_map(numbers), mode="eval")
        try:
            value = _evaluated(tree.body)
        except (ArithmeticError, ValueError):
            return None
        return value if math.isfinite(value) else None

    @property
    def value(self) -> float | None:
        """None where an operand is missing or only a bound."""
        return None if any(operand.side for operand in self._used.values()) else self._worked()

    def _numbers(self) -> str:
        exact = self._worked()
        digits = next((n for n in _DIGITS if agree(self._worked(n), exact)), _DIGITS[0])
        texts = {name: operand.text(digits) for name, operand in self._used.items()}

        def raised(match: re.Match[str]) -> str:
            is_bracketed = texts[match[1]].startswith("(")
            return match[0] if is_bracketed else f"({{{match[1]}}}){match[2]}"

        return _SQUARED.sub(raised, self._right).format_map(texts)

    def gives(self, known: Known) -> bool:
        """A question mark among the numbers goes with a result that is a bound, or not known."""
        if any(operand.value is None for operand in self._used.values()):
            return known.value is None or known.side is not None
        return agree(self._worked(), known.value)

    def step(self, label: str, key: str, known: Known | None = None, otherwise: str = "") -> Step:
        """With its own result, or with the answer's.

        Where the numbers do not give the answer's, they are left out, and `otherwise` says in
        words how it was found.
        """
        known = known or Known(self._worked())
        if self.gives(known):
            return Step(label, self.formula, self._numbers(), outcome(key, known))
        return Step(label, otherwise or self.formula, "", outcome(key, known))
