"""A blueprint for each group of pages."""
