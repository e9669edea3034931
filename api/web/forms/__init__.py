"""Forms that follow from the request models, and keep what was typed."""
