"""What is stored: tables, queries, import, export and history."""

import selector  # noqa: F401  It makes the module paths of earlier releases work.
