"""Lets programs import by the paths of earlier releases, as `moved_modules` lists them."""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec, PathFinder
from types import ModuleType
from typing import Any

from selector.moved_modules import MOVED


class _Finder(MetaPathFinder):
    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if name not in MOVED:
            return None
        spec = PathFinder.find_spec(name, path)
        # A folder that holds only stale byte code is found too, but has no loader.
        if spec is None or spec.loader is None:
            return ModuleSpec(name, _Loader(None))
        spec.loader = _Loader(spec.loader)
        return spec


class _Loader(Loader):
    """`own` loads what still stands at the old path, if anything does."""

    def __init__(self, own: Loader | None) -> None:
        self._own = own

    def __getattr__(self, name: str) -> Any:
        return getattr(self._own, name)

    def exec_module(self, module: ModuleType) -> None:
        homes = MOVED[module.__name__]
        if self._own:
            self._own.exec_module(module)
        elif len(homes) == 1:
            sys.modules[module.__name__] = import_module(homes[0])
            return
        else:
            names = (name for home in homes for name in vars(import_module(home)))
            vars(module)["__all__"] = sorted({name for name in names if not name.startswith("_")})
        vars(module)["__getattr__"] = lambda name: _moved_name(module, name)


def _moved_name(module: ModuleType, name: str) -> Any:
    # Python asks a package for a name before it looks for a submodule of that name.
    path = vars(module).get("__path__")
    is_submodule = path and PathFinder.find_spec(f"{module.__name__}.{name}", path)
    if not (name.startswith("__") or is_submodule):
        for home in map(import_module, MOVED[module.__name__]):
            if name in vars(home):
                return vars(home)[name]
    raise AttributeError(f"module {module.__name__!r} has no attribute {name!r}")


def install() -> None:
    sys.meta_path.insert(0, _Finder())
