"""Reads suppliers' price lists, and merges them into the offers."""
