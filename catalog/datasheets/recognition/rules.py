"""Which ideas make which column. Times have their own rules, in `times`."""

from collections.abc import Iterator
from dataclasses import dataclass

from catalog.datasheets.recognition.parts import Parts
from catalog.datasheets.recognition.setting import Setting
from catalog.datasheets.text_columns import TEXT_COLUMNS
from catalog.datasheets.words import Ideas, symbols
from selector.products.ratings import RATINGS
from selector.quantities import units
from selector.quantities.units import Quantity

# Of two columns for the same thing, the one with the higher rank is read.
MAPPED, OWN_NAME, ALIAS, WEAK, STAND_IN = 40, 30, 20, 10, 0

NOUNS: dict[str, Quantity] = {
    "torque": units.TORQUE,
    "speed": units.SPEED,
    "inertia": units.INERTIA,
    "energy": units.ENERGY,
    "power": units.HEAT,
    "time": units.TIME,
    "rate": units.RATE,
    "voltage": units.VOLTAGE,
    "mass": units.MASS,
    "diameter": units.LENGTH,
    "bore": units.LENGTH,
}
HARMLESS = frozenset({"rated", "brake", "holding_brake", "clutch", "side", "at_rest", "at_speed"})
_SLIPPING = ("powder", "hysteresis")


@dataclass(frozen=True)
class Rule:
    """A header needs one idea of each of `needs`, and may have no others than `allows`.

    With `families`, the rule holds only for those.
    """

    name: str
    needs: tuple[Ideas, ...]
    allows: Ideas
    rank: int
    families: tuple[str, ...]

    def holds(self, ideas: Ideas, setting: Setting) -> bool:
        is_met = ideas <= self.allows and all(ideas & need for need in self.needs)
        return is_met and (not self.families or setting.is_all(*self.families))


def _rule(
    name: str, needs: str, allows: str = "", rank: int = ALIAS, families: tuple[str, ...] = ()
) -> Rule:
    needed = tuple(frozenset(need.split("|")) for need in needs.split())
    return Rule(name, needed, HARMLESS.union(allows.split(), *needed), rank, families)


_TORQUE = "moment friction min max air_gap full"
_TURNING = "moment mass rotating hub disc braking added friction mean"
_WORK = "friction braking engage switch operating slip max capacity"
_ONE_STOP = f"{_WORK} event heat close input"
_COOLING = f"{_WORK} heat dissipation power energy rate continuous mean horizontal"
_SPEED = "rotating operating horizontal continuous"
_COIL = "coil input dc operating"
_CYCLING = "switch operating event braking engage number hourly minutely"
_NAMED = "number brake clutch motor series"

# The first that holds is taken.
RULES = (
    _rule("static_torque", "torque static", f"{_TORQUE} braking capacity"),
    _rule("static_torque", "torque holding_brake", _TORQUE, WEAK),
    _rule(
        "dynamic_torque", "torque dynamic", f"{_TORQUE} braking engage switch slip mean emergency"
    ),
    _rule("dynamic_torque", "torque slip", f"{_TORQUE} continuous", families=_SLIPPING),
    _rule(
        "dynamic_torque",
        "torque braking|engage|switch|slip|at_speed",
        f"{_TORQUE} mean emergency",
        WEAK,
    ),
    _rule("static_torque", "torque at_rest", _TORQUE, WEAK),
    _rule("drag_torque", "torque drag", "moment max min off"),
    _rule("drag_torque", "torque min", "moment range", WEAK, _SLIPPING),
    _rule(
        "dynamic_torque", "torque", "moment min max range capacity continuous full", WEAK, _SLIPPING
    ),
    _rule("static_torque", "torque", "moment max capacity", WEAK, ("tooth",)),
    _rule("torque_derating", "derating", "torque moment"),
    _rule("max_speed_vertical", "speed max vertical", "rotating operating hub"),
    _rule("max_speed", "speed max", f"{_SPEED} hub"),
    _rule("max_speed", "speed max", f"{_SPEED} braking emergency input", WEAK),
    _rule("inertia_armature", "inertia armature", _TURNING),
    _rule("inertia_rotor", "inertia rotor", _TURNING),
    _rule("inertia", "inertia", f"{_TURNING} total"),
    _rule("heat_vertical", "heat vertical", "dissipation capacity"),
    _rule("heat_dissipation", "heat", f"{_COOLING} hourly minutely rotating outer inner"),
    _rule("heat_dissipation", "power friction|slip|switch|energy", f"{_COOLING} hourly minutely"),
    _rule("heat_dissipation", "power dynamic continuous", _COOLING, families=_SLIPPING),
    _rule("heat_dissipation", "power braking max", _COOLING),
    _rule("heat_dissipation", "energy rate|hourly|minutely", f"{_COOLING} total"),
    _rule("heat_dissipation", "dissipation", _COOLING, families=_SLIPPING),
    _rule("heat_dissipation", "dissipation max|continuous", _COOLING, WEAK),
    _rule("work_to_readjust", "energy readjust", f"{_WORK} total air_gap per single life"),
    _rule("total_work", "energy total|life", f"{_WORK} disc"),
    _rule("max_energy", "energy per|single", f"{_ONE_STOP} emergency dissipation"),
    _rule("max_energy", "energy max", f"{_WORK} event heat"),
    _rule("max_energy", "energy emergency|capacity", f"{_WORK} event heat", WEAK),
    _rule("max_energy", "heat per|single", f"{_WORK} event emergency"),
    _rule("transition_rate", "rate transition", "switch operating"),
    _rule("max_rate", "rate max", f"{_CYCLING} coil"),
    _rule("max_slip_time", "time slip max", "continuous"),
    _rule("coil_voltage", "voltage", f"{_COIL} braking"),
    _rule("coil_voltage", "voltage ac", _COIL, WEAK),
    _rule("coil_power", "power|capacity coil|input", f"{_COIL} max mean braking continuous"),
    _rule("coil_power", "power coil dissipation", _COIL, WEAK),
    _rule("mass", "mass", "total max added full single"),
    _rule("outer_diameter", "diameter outer", "max total"),
    _rule("bore_min", "bore min", "diameter hub range rotor"),
    _rule("bore_max", "bore max", "diameter hub range rotor"),
    _rule("bore_min", "diameter min hub|inner", "range"),
    _rule("bore_max", "diameter max hub|inner", "range"),
    _rule("inner_diameter", "diameter inner"),
    _rule("friction_min", "friction_coefficient min"),
    _rule("friction_max", "friction_coefficient max"),
    *(_rule(name, name) for name, it in RATINGS.items() if it.family),
    _rule("friction_coefficient", "friction_coefficient"),
)
# In watts and with no other word, a power is the coil's, unless the unit is made to slip.
BARE_POWER = _rule("coil_power", "power|capacity", "dc", WEAK)

TEXT_RULES = (
    *(
        Rule(name, (frozenset({name}),), frozenset({name, "number"}), ALIAS, ())
        for name in TEXT_COLUMNS
        if name != "model"
    ),
    _rule("model", "model", f"{_NAMED} type size designation part_number"),
    # These name the model only where nothing else does, and in this order.
    _rule("model", "type", f"{_NAMED} size designation", STAND_IN),
    _rule("model", "designation", _NAMED, STAND_IN - 1),
    _rule("model", "part_number", _NAMED, STAND_IN - 2),
    _rule("model", "size", _NAMED, STAND_IN - 3),
    _rule("model", "brake|clutch number", "", STAND_IN - 4),
    _rule("model", "motor", "family number series", STAND_IN - 5),
)


def with_nouns(parts: Parts) -> Iterator[Ideas]:
    """The ideas of a header, with the quantity that its unit or symbol shows if no word does."""
    ideas = parts.ideas
    if not ideas.isdisjoint([*NOUNS, "heat", "capacity", "derating", *RATINGS]):
        shown = _shown_by_units(parts)
        yield ideas | {"time"} if shown == ["time"] and "torque" in ideas else ideas
        if ideas & {"energy", "capacity"} and shown == ["power"]:
            yield ideas | {"power"}
    elif ideas & {"delay", "rise"} and not parts.units:
        yield ideas | {"time"}
    elif "event" in ideas and ideas & {"hourly", "minutely"} and not parts.units:
        yield ideas | {"rate"}
    elif "moment" in ideas and not parts.units:
        yield ideas | {"torque"}
    else:
        nouns = _shown_by_units(parts)
        by_symbol = [noun for noun, listed in symbols().items() if parts.symbols & listed.keys()]
        both = [noun for noun in nouns if noun in by_symbol]
        yield from (ideas | {noun} for noun in both or nouns or by_symbol * (not parts.units))


def with_symbols(ideas: Ideas, parts: Parts) -> Ideas:
    listed = [symbols().get(noun, {}) for noun in ideas & NOUNS.keys()]
    return ideas.union(*(table.get(symbol, ()) for table in listed for symbol in parts.symbols))


def _shown_by_units(parts: Parts) -> list[str]:
    # A single letter beside a longer unit is a symbol.
    written = [unit for unit in parts.units if len(unit) > 1] or [
        unit for unit in parts.units if unit in "JWVsg瓦克秒伏"
    ][-1:]
    nouns = [noun for noun, it in NOUNS.items() if any(map(it.knows, written))]
    if "torque" in nouns:
        return ["torque"]
    # A length is a dimension, unless a word says that it is a diameter.
    return [noun for noun in nouns if NOUNS[noun] is not units.LENGTH]
