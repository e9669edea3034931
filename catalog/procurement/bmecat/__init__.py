"""BMEcat catalogs, in and out."""
