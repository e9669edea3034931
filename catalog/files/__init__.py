"""Tables in files: read as people write them, and written so that they read back."""
