"""Suppliers, their offers and exchange rates, and the price that counts for a model."""
