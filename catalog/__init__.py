"""What is stored: tables, queries, import, export and history."""
