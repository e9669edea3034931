"""The ratings, and the catalog as a table of arrays."""
