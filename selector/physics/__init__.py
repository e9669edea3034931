"""Formulas on plain numbers and arrays in SI units."""
