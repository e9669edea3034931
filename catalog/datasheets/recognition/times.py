"""Which switching time a header gives.

Makers name a time after what the unit does (it engages) or after its coil (the armature pulls
in). A `power_off` unit engages when its armature drops out, so there the second kind is crosswise.
"""

from catalog.datasheets.recognition.parts import Parts
from catalog.datasheets.recognition.rules import HARMLESS
from catalog.datasheets.recognition.setting import Setting
from catalog.datasheets.words import Ideas, symbols

_ENGAGING = frozenset({"engage", "close", "set", "rise"})
_COIL_ON = frozenset({"attract", "on"})
_COIL_OFF = frozenset({"drop", "off"})
_DELAYS = frozenset({"delay", "response"})
_DIRECTED = _ENGAGING | _COIL_ON | _COIL_OFF | {"disengage", "release"}
_ALLOWED = (HARMLESS | _DIRECTED | _DELAYS).union(
    ("time", "torque", "moment", "armature", "coil", "switch", "operating", "braking", "air_gap"),
    ("total", "after", "ac", "dc", "max", "mean", "full", "event", "continuous"),
)
# After DIN VDE 0580. Other makers use t1 and t2 the other way round, and have no t11 or t12.
_STANDARD_SYMBOLS = {"t1": "engage", "t2": "disengage"}
_DECISIVE_SYMBOLS = frozenset({"t11", "t12"})

LIKELY_TIMES = ("pull_in_time", "rise_time", "release_time", "rise_after_delay")


def switching_time(ideas: Ideas, parts: Parts, setting: Setting, power_off: bool) -> str | None:
    """The column for a unit that is, or is not, `power_off`. None where it is in doubt."""
    if not ideas <= _ALLOWED or {"ac", "dc"} <= ideas or "t21" in parts.symbols:
        return None
    if "full" in ideas and not ideas & (_COIL_ON | _COIL_OFF | {"disengage", "release"}):
        # The time to full torque is the whole of the rise, whatever else it is called.
        ideas = ideas - _DELAYS | {"rise"} | ({"total"} if "rise" not in ideas else set())
    ideas = _with_symbols(ideas, parts, setting)
    engages = _directions(ideas, setting, power_off)
    if len(engages) != 1:
        return None
    if not engages.pop():
        return "release_time"
    name = _stage(ideas, parts, setting, power_off)
    return name and name + "_ac" * ("ac" in ideas)


def _with_symbols(ideas: Ideas, parts: Parts, setting: Setting) -> Ideas:
    is_directed = bool(ideas & _DIRECTED)
    for symbol in parts.symbols:
        if symbol in _DECISIVE_SYMBOLS or not is_directed:
            ideas = ideas.union(symbols()["time"].get(symbol, ()))
        if symbol in _STANDARD_SYMBOLS and not is_directed and setting.has_symbol("t11", "t12"):
            ideas |= {_STANDARD_SYMBOLS[symbol]}
    return ideas


def _directions(ideas: Ideas, setting: Setting, power_off: bool) -> set[bool]:
    """For each word of the header, whether it says that the unit engages."""
    if "after" in ideas and "rise" in ideas:
        return {True}
    found = set()
    if ideas & _ENGAGING:
        found.add(True)
    if "disengage" in ideas:
        found.add(False)
    if ideas & _COIL_ON:
        found.add(not power_off)
    if ideas & _COIL_OFF:
        found.add(power_off)
    if "release" in ideas and not ideas & (_COIL_ON | _COIL_OFF):
        is_of_armature = "armature" in ideas or (not found and _has_only_an_attraction(setting))
        found.add(power_off and is_of_armature)
    # A delay that names no direction is the one before the torque starts.
    if not found and ("delay" in ideas or {"braking", "response"} <= ideas):
        found.add(True)
    return found


def _has_only_an_attraction(setting: Setting) -> bool:
    """Then `release` is the other half of the armature's travel, not the brake's release."""
    has_attraction = any(setting.has(it, without="release disengage after") for it in _COIL_ON)
    return has_attraction and not any(map(setting.has, _COIL_OFF))


def _stage(ideas: Ideas, parts: Parts, setting: Setting, power_off: bool) -> str | None:
    """An engagement has a delay and then a rise. The rise time is their sum."""
    has_delay = setting.has_symbol("t11") or setting.has("delay", without="disengage release after")
    if "rise" in ideas:
        has_sum = setting.has("engage", "time", without="rise delay response")
        has_sum |= setting.has("full", without="rise disengage release")
        is_second_part = "after" in ideas or (has_delay and has_sum and "engage" not in ideas)
        if is_second_part and ("total" not in ideas or "t12" in parts.symbols):
            return "rise_after_delay"
        return None if "delay" in ideas else "rise_time"
    if "full" in ideas:
        return "rise_time"
    if "delay" in ideas or ideas & {"attract", "drop", "release"}:
        return "pull_in_time"
    if has_delay and ("t1" in parts.symbols or "response" not in ideas):
        return "rise_time"
    if "close" in ideas and "t1" in parts.symbols and setting.has_symbol("t2"):
        # The standard's pair of symbols, in the standard's order: t1 runs to full torque.
        return "rise_time"
    if ideas & {"response", "close", "set"}:
        return "pull_in_time"
    # The time to switch a coil off may end when the torque starts, or when it is full.
    return "rise_time" if "engage" in ideas or not power_off else None
