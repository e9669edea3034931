"""Requisitions, and the documents that carry them."""
