"""Read in a process of its own, where a file that never ends or fills the memory harms no one."""

import faulthandler
import math
import os
import pickle
import signal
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
# Limits are on the processor's time where the system counts it, so a busy server refuses no more.
_BUSY_FACTOR = 4
_is_isolated = False


def isolated(budget: Budget, work: Callable[..., Result], *arguments: Any) -> Result:
    """What `work` returns or refuses. Past the budget's time or memory, the file is refused."""
    if _is_isolated:
        return work(*arguments)
    try:
        ended = subprocess.run(
            [sys.executable, "-P", "-c", _START],
            input=pickle.dumps(sys.path) + pickle.dumps((budget, work, arguments)),
            capture_output=True,
            timeout=budget.seconds * (1 if sys.platform == "win32" else _BUSY_FACTOR),
            # Each thread of numpy's would reserve memory.
            env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
        )
    except subprocess.TimeoutExpired:
        raise _too_slow(budget) from None
    if ended.returncode:
        raise _stopped(-ended.returncode, ended.stderr.decode(errors="replace"), budget)
    refusal, result = pickle.loads(ended.stdout)
    if refusal:
        raise refusal(*result)
    return cast(Result, result)


def _too_slow(budget: Budget) -> InputError:
    message = (
        f"The file takes more than {budget.seconds:g} seconds to read. "
        "Split it, or choose fewer pages of a PDF."
    )
    return TooLargeError(Fault("file", message))


def _stopped(cause: int, log: str, budget: Budget) -> InputError:
    if cause == getattr(signal, "SIGXCPU", None):
        return _too_slow(budget)
    steps = [line.removeprefix(_STEP) for line in log.splitlines() if line.startswith(_STEP)]
    what, mend = (
        (steps[-1], "Leave it out.") if steps else ("The file", "Split it, or save it anew.")
    )
    if "Timeout (" in log or cause == getattr(signal, "SIGPROF", None):
        return TooLargeError(Fault("file", f"{what} takes too long to read. {mend}"))
    need = f"needs more than {budget.memory // MEGABYTE} MB of memory to read"
    return TooLargeError(Fault("file", f"{what} {need}, or is damaged. {mend}"))


def begin_step(name: str, seconds: float) -> None:
    """Within isolated work, give one step a time of its own, and name it if the process ends."""
    if _is_isolated:
        print(_STEP + name, file=sys.stderr, flush=True)
        if sys.platform == "win32":
            faulthandler.dump_traceback_later(seconds, exit=True)
        else:
            signal.setitimer(signal.ITIMER_PROF, seconds)


def answer() -> None:
    """The other process's side."""
    global _is_isolated
    _is_isolated = True
    budget, work, arguments = pickle.load(sys.stdin.buffer)
    if sys.platform != "win32":
        import resource

        for kind, most in (
            (resource.RLIMIT_CORE, 0),
            (resource.RLIMIT_DATA, budget.memory),
            (resource.RLIMIT_CPU, math.ceil(budget.seconds)),
        ):
            # A lower limit may be in force already.
            with suppress(ValueError, OSError):
                resource.setrlimit(kind, (most, resource.getrlimit(kind)[1]))
    outcome: tuple[type[InputError] | None, Any]
    try:
        outcome = None, work(*arguments)
    except InputError as error:
        outcome = type(error), error.faults
    pickle.dump(outcome, sys.stdout.buffer)
