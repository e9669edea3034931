"""The ways in: REST, web pages, the command line and procurement protocols."""
