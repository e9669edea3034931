"""What keeps a running server answering: its connections, lanes and limits."""
