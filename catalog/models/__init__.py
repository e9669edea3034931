"""The stored models: history, editing, undo, search, replacements, import and export."""
