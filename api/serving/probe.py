"""The container's health check. It asks this machine's server directly, whatever proxy is set."""

import os
import sys
from contextlib import closing
from http.client import HTTPConnection, HTTPException

_LOOPBACK_OF = {"": "127.0.0.1", "0.0.0.0": "127.0.0.1", "::": "::1"}
_SECONDS = 20


def failure() -> str | None:
    host = os.environ.get("CLUTCHWRIGHT_HOST", "")
    port = int(os.environ.get("CLUTCHWRIGHT_PORT") or 8000)
    try:
        with closing(HTTPConnection(_LOOPBACK_OF.get(host, host), port, _SECONDS)) as connection:
            connection.request("GET", "/readyz", headers={"Host": "localhost"})
            response = connection.getresponse()
            return None if response.status == 200 else response.read().decode(errors="replace")
    except (OSError, HTTPException) as error:
        return f"No answer on port {port}: {error}"


if __name__ == "__main__":
    sys.exit(failure())
