"""`python -m api` is the `clutchwright` command."""

from api.cli import main

main(prog_name="clutchwright")
