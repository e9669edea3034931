"""Read in a process of its own, where a file that never ends or fills the memory harms no one."""

import faulthandler
import os
import pickle
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar, cast

from catalog.files.limits import MEGABYTE, Budget
from selector.errors import Fault, InputError, TooLargeError

Result = TypeVar("Result")

_START = (
    "import pickle, sys; sys.path[:] = pickle.load(sys.stdin.buffer); "
    f"from {__name__} import answer; answer()"
)
_STEP = "step: "
_is_isolated = False


def isolated(budget: Budget, work: Callable[..., Result], *arguments: Any) -> Result:
    """What `work` returns or refuses. Past the budget's time or memory, the file is refused."""
    if _is_isolated:
        return work(*arguments)
    try:
        ended = subprocess.run(
            [sys.executable, "-P", "-c", _START],
            input=pickle.dumps(sys.path) + pickle.dumps((budget.memory, work, arguments)),
            capture_output=True,
            timeout=budget.seconds,
            # Each thread of numpy's would reserve memory.
            env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
        )
    except subprocess.TimeoutExpired:
        message = (
            f"The file takes more than {budget.seconds:g} seconds to read. "
            "Split it, or choose fewer pages of a PDF."
        )
        raise TooLargeError(Fault("file", message)) from None
    if ended.returncode:
        raise _stopped(ended.stderr.decode(errors="replace"), budget)
    refusal, result = pickle.loads(ended.stdout)
    if refusal:
        raise refusal(*result)
    return cast(Result, result)


def _stopped(log: str, budget: Budget) -> InputError:
    steps = [line.removeprefix(_STEP) for line in log.splitlines() if line.startswith(_STEP)]
    what, mend = (
        (steps[-1], "Leave it out.") if steps else ("The file", "Split it, or save it anew.")
    )
    if "Timeout (" in log:
        return TooLargeError(Fault("file", f"{what} takes too long to read. {mend}"))
    need = f"needs more than {budget.memory // MEGABYTE} MB of memory to read"
    return TooLargeError(Fault("file", f"{what} {need}, or is damaged. {mend}"))


def begin_step(name: str, seconds: float) -> None:
    """Within isolated work, give one step a time of its own, and name it if the process ends."""
    if _is_isolated:
        print(_STEP + name, file=sys.stderr, flush=True)
        faulthandler.dump_traceback_later(seconds, exit=True)


def answer() -> None:
    """The other process's side."""
    global _is_isolated
    _is_isolated = True
    memory, work, arguments = pickle.load(sys.stdin.buffer)
    if sys.platform != "win32":
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        # A lower limit may be in force already.
        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_DATA, (memory, memory))
    outcome: tuple[type[InputError] | None, Any]
    try:
        outcome = None, work(*arguments)
    except InputError as error:
        outcome = type(error), error.faults
    faulthandler.cancel_dump_traceback_later()
    pickle.dump(outcome, sys.stdout.buffer)
