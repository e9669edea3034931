"""From what a designer types to the duty of each unit."""
