"""Superscripts and subscripts as plain text, so that 10⁶ is never read as 106."""

_RAISED = str.maketrans(
    "0123456789+-−–‐()abcdefghijklmnoprstuvwxyz", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁻⁻⁽⁾ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻ"
)
_FULL_WIDTH = str.maketrans("０１２３４５６７８９＋－（）", "0123456789+-()")
_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def raised(text: str) -> str:
    """
    >>> "10" + raised("-4")
    '10⁻⁴'
    """
    return text.translate(_FULL_WIDTH).translate(_RAISED)


def lowered(text: str) -> str:
    """Letters stay as they are, as Unicode lacks most of their subscripts."""
    return text.translate(_LOWERED)
