"""Keep text in a CSV file from becoming a formula, and read it back exactly.

An apostrophe stands before whatever would start a formula. A spreadsheet in another locale
splits a line at semicolons or tabs whatever the quotes say, so that holds within a cell too.
"""

import re

_FORMULA_SIGNS = r"[=+\-@＝＋－＠]"
_NEEDS_GUARD = re.compile(rf"'*(?:\s|{_FORMULA_SIGNS})")
_AFTER_SPLIT = re.compile(rf"""[;\t\r\n]['"\s]*+({_FORMULA_SIGNS})?""")
_SPLIT = re.compile(r"([;\t\r\n])")
_GUARDED_SPLIT = re.compile(r"([;\t\r\n])'")
_TEXT_FORMULA = re.compile(r'="([^"]*)"')
# Marks a cell with guards inside it. No other cell that we write, or that 0.1.0 wrote, starts with
# a space of any kind, so an apostrophe that was typed after a semicolon is never taken for one.
_HAS_INNER_GUARDS = "\xa0"

GUARD_STARTS = "'=" + _HAS_INNER_GUARDS


def guarded(text: str) -> str:
    r"""
    >>> guarded("=1+1"), guarded("a;=1+1"), guarded("a; b")
    ("'=1+1", "\xa0a;'=1+1", 'a; b')
    """
    text = "'" + text if _NEEDS_GUARD.match(text) else text
    inner = _AFTER_SPLIT.sub(lambda it: _SPLIT.sub(r"\1'", it[0]) if it[1] else it[0], text)
    return text if inner == text else _HAS_INNER_GUARDS + inner


def unguarded(cell: str) -> str:
    """Undo `guarded`, and `="007"` as other programs write it."""
    if cell.startswith(_HAS_INNER_GUARDS):
        bare = _AFTER_SPLIT.sub(
            lambda it: _GUARDED_SPLIT.sub(r"\1", it[0]) if it[1] else it[0], cell
        )
        cell = cell if bare == cell else bare[1:]
    if cell.startswith("'") and _NEEDS_GUARD.match(cell):
        return cell[1:]
    formula = _TEXT_FORMULA.fullmatch(cell)
    return formula[1] if formula else cell
