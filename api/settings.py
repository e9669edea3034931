"""The service's settings, from the environment."""

import os
import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Self

from selector.errors import Fault, InputError

_PREFIX = "CLUTCHWRIGHT_"
_SWITCH = {"": False, "0": False, "false": False, "no": False, "1": True, "true": True, "yes": True}


@dataclass(frozen=True)
class Settings:
    private: bool = False
    # How many proxies stand in front. Only theirs of the X-Forwarded headers are believed.
    proxies: int = 0
    url_prefix: str = ""
    threads: int = 8

    @classmethod
    def from_environment(cls, environment: Mapping[str, str] = os.environ) -> Self:
        def read(name: str, default: object, pattern: str, wanted: str) -> str:
            value = environment.get(_PREFIX + name, "").strip() or str(default)
            if not re.fullmatch(pattern, value, re.ASCII | re.IGNORECASE):
                raise InputError(Fault(_PREFIX + name, f"Must be {wanted}, not {value!r}."))
            return value

        prefix = read("URL_PREFIX", "", r"(/[\w.~-]+)*/?", "a path such as /clutches")
        return cls(
            private=_SWITCH[read("PRIVATE", "", "|".join(_SWITCH), "1 or 0").lower()],
            proxies=int(read("PROXIES", cls.proxies, r"\d", "a count from 0 to 9")),
            url_prefix=prefix.rstrip("/"),
            threads=int(read("THREADS", cls.threads, r"[1-9]\d?", "a count from 1 to 99")),
        )
