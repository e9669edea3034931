"""What would settle an unknown check as a pass."""
