"""`make bench`: speed and memory against the project's targets, as ratios within one run."""

import argparse
import os
import platform
import tempfile
from pathlib import Path

from tests.benchmarks import engine, imports, memory, service, startup
from tests.benchmarks.measuring import Catalogs

PARTS = {
    "engine": engine.run,
    "imports": imports.run,
    "service": service.run,
    "memory": memory.run,
    "startup": startup.run,
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"Any of {', '.join(PARTS)}.")
    chosen = parser.parse_args().parts or PARTS
    print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores")
    with tempfile.TemporaryDirectory() as folder:
        catalogs = Catalogs(Path(folder))
        for name in chosen:
            PARTS[name](catalogs)
