"""Reads a price list that is a table: its headers, cells, tiers, packs and remarks."""
