"""Buyers' systems, their visits and their carts."""
