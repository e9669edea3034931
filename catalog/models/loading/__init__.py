"""Importing a file with the column meanings that are remembered for its maker."""
