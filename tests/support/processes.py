"""Runs the real program: in this process, as a command, or as a server on loopback."""

import os
import re
import subprocess
import sys
import tempfile
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import IO

from click.testing import CliRunner

from api.cli import main

ROOT = Path(__file__).parents[2]


def cli(*arguments, stdin=None):
    """An exception would be a traceback for the user, so it fails the test."""
    return CliRunner().invoke(main, list(map(str, arguments)), stdin, catch_exceptions=False)


def start(*arguments, environment=None, first="", **options):
    """`first` is Python to run before the program, to make the machine look like another."""
    program = ["-c", f"{first}\nimport api.__main__"] if first else ["-m", "api"]
    command = [sys.executable, *program, *map(str, arguments)]
    return subprocess.Popen(command, cwd=ROOT, env=os.environ | (environment or {}), **options)


@dataclass
class Server:
    url: str
    process: subprocess.Popen
    log_file: IO[str]

    def log(self):
        self.log_file.seek(0)
        return self.log_file.read()

    def sign_in_link(self):
        """Printed only where no token exists."""
        return self.process.stdout.readline().split()[-1]


@contextmanager
def serving(database_url, first="", **environment):
    environment["CLUTCHWRIGHT_DATABASE_URL"] = database_url
    with tempfile.TemporaryFile("a+") as log:
        streams = {"stdout": subprocess.PIPE, "stderr": log, "text": True}
        with start(
            "serve", "--port", 0, environment=environment, first=first, **streams
        ) as process:
            server = Server("", process, log)
            try:
                announced = re.search(r"http://127\.0\.0\.1:\d+", process.stdout.readline())
                assert announced, server.log()
                server.url = announced[0]
                yield server
            finally:
                process.terminate()
