"""The calculation sheet: one content, set as a page and as a PDF."""
