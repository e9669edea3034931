"""Machines as designers describe them, and the load cases that follow."""
