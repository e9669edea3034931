"""Prices, requisitions, buyers and the change feed over REST."""
