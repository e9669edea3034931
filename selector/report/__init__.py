"""The answer, in figures and words."""
