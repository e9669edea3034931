"""What makers write in their datasheets."""
