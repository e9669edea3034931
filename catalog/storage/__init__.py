"""Connections, transactions, the schema and backups."""
