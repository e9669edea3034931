"""Finds tables in grids, and reads their columns."""
