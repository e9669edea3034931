"""Raised, lowered and struck-out type as plain text, so that 10⁶ is never read as 106."""

from collections.abc import Iterable
from typing import NamedTuple

from catalog.files.cells import STRUCK_OUT, Unreadable

_RAISED_FIGURES = str.maketrans("0123456789+-−–‐()", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁻⁻⁽⁾")
_RAISED_FIGURES |= str.maketrans("０１２３４５６７８９＋－（）", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾")
_RAISED_LETTERS = str.maketrans("abcdefghijklmnoprstuvwxyz", "ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻ")
_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def raised_figures(text: str) -> str:
    """
    >>> "10" + raised_figures("-4")
    '10⁻⁴'
    """
    return text.translate(_RAISED_FIGURES)


def raised(text: str) -> str:
    return raised_figures(text).translate(_RAISED_LETTERS)


def lowered(text: str) -> str:
    """Letters stay as they are, as Unicode lacks most of their subscripts."""
    return text.translate(_LOWERED)


class Font(NamedTuple):
    """`rise` is positive for a superscript, and negative for a subscript."""

    rise: int = 0
    is_struck: bool = False

    def show(self, text: str) -> str:
        return raised(text) if self.rise > 0 else lowered(text) if self.rise else text


def rich_cell(runs: Iterable[tuple[str, Font]]) -> str | Unreadable:
    """A cell from its stretches of text, each in its own font."""
    runs = list(runs)
    text = "".join(font.show(text) for text, font in runs)
    if any(font.is_struck and text.strip() for text, font in runs):
        return Unreadable(text.strip(), STRUCK_OUT)
    return "" if text.isspace() else text
