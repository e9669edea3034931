"""The service's settings, from the environment."""

import os
import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Self

from selector.errors import Fault, InputError

_PREFIX = "CLUTCHWRIGHT_"
_SWITCH = {"": False, "0": False, "false": False, "no": False, "1": True, "true": True, "yes": True}
_HOST = r"(\*|\w[\w.-]*|\[[0-9a-f:.]+\])"


@dataclass(frozen=True)
class Settings:
    private: bool = False
    # How many proxies stand in front. Only theirs of the X-Forwarded headers are believed.
    proxies: int = 0
    url_prefix: str = ""
    threads: int = 8
    # How many run at once, for callers with a token, and again for those without.
    heavy_requests: int = 2
    idle_seconds: int = 30
    # Beside loopback's names. With none, any is accepted, until a server finds itself on loopback.
    allowed_hosts: tuple[str, ...] = ()

    @classmethod
    def from_environment(cls, environment: Mapping[str, str] = os.environ) -> Self:
        def read(name: str, default: object, pattern: str, wanted: str) -> str:
            value = environment.get(_PREFIX + name, "").strip() or str(default)
            if not re.fullmatch(pattern, value, re.ASCII | re.IGNORECASE):
                raise InputError(Fault(_PREFIX + name, f"Must be {wanted}, not {value!r}."))
            return value

        prefix = read("URL_PREFIX", "", r"(/[\w.~-]+)*/?", "a path such as /clutches")
        names = "host names without scheme or port, such as clutches.example.com,10.0.0.5"
        hosts = read("ALLOWED_HOSTS", "", rf"({_HOST}([\s,]+{_HOST})*,?)?", names)
        count = (r"[1-9]\d?", "a count from 1 to 99")
        seconds = (r"[1-9]\d{0,3}", "a number of seconds from 1 to 9999")
        return cls(
            private=_SWITCH[read("PRIVATE", "", "|".join(_SWITCH), "1 or 0").lower()],
            proxies=int(read("PROXIES", cls.proxies, r"\d", "a count from 0 to 9")),
            url_prefix=prefix.rstrip("/"),
            threads=int(read("THREADS", cls.threads, *count)),
            heavy_requests=int(read("HEAVY_REQUESTS", cls.heavy_requests, *count)),
            idle_seconds=int(read("IDLE_SECONDS", cls.idle_seconds, *seconds)),
            allowed_hosts=tuple(it.strip("[].") for it in hosts.lower().replace(",", " ").split()),
        )
