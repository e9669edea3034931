"""Everyday upkeep: renaming, merging duplicates and deleting. Each is one revision."""
