"""Figures, rules and ranking, over arrays of all candidates at once."""
