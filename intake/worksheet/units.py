"""Units as customers spell them. Each dimension has one base: lb, in, s, rpm, psi, fpm, per hour, lb/in, lb·ft², hp."""

import math
from collections.abc import Sequence
from typing import NamedTuple


class Unit(NamedTuple):
    dimension: str
    factor: float  # base units in one of these
    name: str
    metric: bool = False

    def to_base(self, number: float) -> float:
        return number * self.factor + (32 if self.name == "°C" else 0)


KG = 1 / 0.45359237
NEWTON = 1 / 4.4482216152605
MM = 1 / 25.4
BAR = 1 / 0.06894757293168
HOUR = 3600
GRAVITY_IN_S2 = 386.0886

_SPELLINGS = {
    Unit("mass", 1, "lb"): "lb lbs pound pounds pounder lbm ib ibs",
    Unit("mass", 1 / 16, "oz"): "oz ounce ounces",
    Unit("mass", 2000, "tons"): "ton tons",
    Unit("mass", 32.174, "slug"): "slug slugs",
    Unit("mass", KG, "kg", True): "kg kgs kilogramos kilo kilos kilogram kilograms kilogramme kilogrammes",
    Unit("mass", KG / 1000, "g", True): "g gram grams gf",
    Unit("mass", KG * 1000, "t", True): "t te tonne tonnes",
    Unit("force", 1, "lbf"): "lbf",
    Unit("force", KG, "kgf", True): "kgf kp",
    Unit("force", NEWTON, "N", True): "n newton newtons",
    Unit("force", NEWTON * 10, "daN", True): "dan",
    Unit("force", NEWTON * 1000, "kN", True): "kn kilonewton kilonewtons",
    Unit("length", 1, "in"): "in ins inh pulgadas pouces zoll inch inches \" ''",
    Unit("length", 12, "ft"): "ft pied pieds foot feet '",
    Unit("length", 36, "yd"): "yd yds yard yards",
    Unit("length", 63_360, "miles"): "mi mile miles",
    Unit("length", 0.001, "mil"): "mil mils thou",
    Unit("length", MM / 1000, "µm", True): "µm um µ mic micron microns micrometre micrometres micrometer micrometers",
    Unit("length", MM, "mm", True): "mm millimeter millimeters millimetre millimetres",
    Unit("length", MM * 10, "cm", True): "cm cms centimeter centimeters centimetre centimetres",
    Unit("length", MM * 1000, "m", True): "m mt mts metros mtr mtrs meter meters metre metres",
    Unit("length", MM * 1e6, "km", True): "km kms kilometer kilometers kilometre kilometres",
    Unit("time", 0.001, "ms"): "ms msec millisecond milliseconds",
    Unit("time", 1, "s"): "s sec secs second seconds sn sek seg segundos sekunden secondes",
    Unit("time", 60, "min"): "min mins minute minutes mn",
    Unit("time", HOUR, "hours"): "h hr hrs hour hours hora horas heure stunde std",
    # Working time: counting only the hours worked gives the higher stop rate.
    Unit("time", 8 * HOUR, "shift"): "shift shifts",
    Unit("time", 8 * HOUR, "day"): "day days",
    Unit("time", 40 * HOUR, "week"): "week weeks wk wks",
    Unit("time", 2000 / 12 * HOUR, "month"): "month months mo mos",
    Unit("time", 2000 * HOUR, "year"): "year years yr yrs annum",
    Unit("turns", 1, "rev"): "rev revs revolution revolutions rotations turns r u obr tr giri",
    Unit("turns", 1 / math.tau, "rad"): "rad rads radian radians",
    Unit("rpm", 1, "rpm"): "rpm rpms rmp upm",
    Unit("rpm", 60, "rev/s"): "rps",
    Unit("pressure", 1, "psi"): "psi psig",
    Unit("pressure", 1000, "ksi"): "ksi",
    Unit("pressure", 14.696, "atm"): "atm",
    Unit("pressure", BAR, "bar", True): "bar bars barg bares",
    Unit("pressure", BAR / 100, "kPa", True): "kpa",
    Unit("pressure", BAR * 10, "MPa", True): "mpa",
    Unit("speed", 1, "fpm"): "fpm sfpm sfm",
    Unit("speed", 60, "ft/s"): "fps",
    Unit("speed", 3, "yd/min"): "ypm",
    Unit("speed", 1 / 12, "in/min"): "ipm",
    Unit("speed", 5, "in/s"): "ips",
    Unit("speed", 88, "mph"): "mph",
    Unit("speed", MM * 1000 / 12, "m/min", True): "mpm",
    Unit("speed", MM * 1e6 / 720, "km/h", True): "kph kmh kmph",
    Unit("rate", 60, "per minute"): "cpm spm",
    Unit("rate", 1, "per hour"): "cph sph",
    Unit("tension", 1, "lb/in"): "pli ppi",
    Unit("inertia", KG / 0.3048**2, "kg·m²", True): "kgm",
    Unit("inertia", KG / 30.48**2, "kg·cm²", True): "kgcm",
    Unit("inertia", 1, "lb·ft²"): "lbft",
    Unit("inertia", 1 / 144, "lb·in²"): "lbin",
    Unit("torque", 1, "torque"): "nm knm ftlb ftlbs inlb inlbs",
    Unit("power", 1, "hp"): "hp horsepower horse bhp",
    Unit("power", 1 / 0.74569987158227, "kW", True): "kw kilowatt kilowatts",
    Unit("temperature", 1, "°F"): "f degf fahrenheit ℉",
    Unit("temperature", 1.8, "°C", True): "c degc oc celsius centigrade ℃",
    Unit("degrees", 1, "degrees"): "° deg degs degree degrees",
    Unit("percent", 1, "%"): "% percent pct",
    Unit("stock", 1, "stock"): "gsm pt pts point points ga gauge gage awg strand strands ends wires",
    Unit("plain", 1, "pcs"): "pcs pc pieces off",
    Unit("other", 1, "other"): "v vac vdc volt volts amp amps hz gpm cfm scfm lpm gal gallon gallons psia btu w watts "
    "am pm units ea db cc ph phase usd eur dollars st nd rd th liter liters litre litres shore",
}
UNITS = {spelling: unit for unit, spellings in _SPELLINGS.items() for spelling in spellings.split()}
NAMED = {unit.name: unit for unit in _SPELLINGS} | {
    "N/m": Unit("tension", NEWTON / (MM * 1000), "N/m", True),
    "stops": Unit("stops", 1, "stops"),
    "": Unit("plain", 1, ""),
    "ratio": Unit("ratio", 1, "ratio"),
}
PER = frozenset({"/", "per", "a", "an", "each", "every", "pr", "por", "par", "pro"})
_ALONG = frozenset({"linear", "lineal", "running", "lin"})
_SQUARE = frozenset({"sq", "square", "squared"})
_TIMES = frozenset({"-", "*", "·", ".", "x"})


def are_alike(dimension: str, other: str) -> bool:
    """Whether one dimension can stand for another. People give forces in pounds and kilos."""
    return dimension == other or {dimension, other} == {"mass", "force"}


def unit_at(words: Sequence[str], at: int) -> tuple[Unit, int] | None:
    """The unit, simple or compound, that starts at `words[at]`, and the index after it. `words` ends in padding.

    >>> unit_at(["ft", "/", "min", "", "", "", "", ""], 0)
    (Unit(dimension='speed', factor=1.0, name='ft/min', metric=False), 3)
    """
    if words[at] == "metric" and words[at + 1] in ("ton", "tons", "tonnes"):
        return NAMED["t"], at + 2
    if words[at] in ("us", "short") and words[at + 1] in ("ton", "tons"):
        return NAMED["tons"]._replace(name="US tons"), at + 2
    if list(words[at : at + 3]) == ["km", "/", "u"]:
        return NAMED["km/h"], at + 3
    if words[at] == "per" and words[at + 1] == "cent":
        return NAMED["%"], at + 2
    unit = UNITS.get(words[at])
    if unit is None:
        return None
    after = at + 1
    onward = after + (words[after] == ".")
    if unit.dimension == "degrees" and (scale := UNITS.get(words[onward])) and scale.dimension == "temperature":
        return scale, onward + 1
    if unit.dimension == "inertia":
        squared = _after_square(words, after)
        return (unit, squared) if squared else (NAMED["torque"], after)
    if unit.name == "min" and words[after] in ("-", "^", "⁻"):
        for tail in (["-", "1"], ["^", "-", "1"], ["⁻", "¹"]):
            if list(words[after : after + len(tail)]) == tail:
                return NAMED["rpm"], after + len(tail)
    if words[onward] == "in" and words[onward + 1] in ("the", "a", "one") and words[onward + 2] in ("minute", "hour"):
        return _quotient(unit, words, onward + 2) if unit.dimension in ("length", "turns") else (unit, after)
    if words[onward : onward + 3] in (["to", "the", "inch"], ["to", "the", "foot"]):
        return _quotient(unit, words, onward + 2) or (unit, after)
    if words[after] == "of" and words[after + 2] in PER and words[after + 3] in ("minute", "min"):  # "feet of film"
        return (unit.dimension == "length" and _quotient(unit, words, after + 3)) or (unit, after)
    compound = _quotient(unit, words, onward + 1) if words[onward] in PER else _product(unit, words, onward)
    if compound:
        return compound
    if unit.name == "lb" and words[after] == "force":
        return NAMED["lbf"], after
    return None if unit.dimension == "turns" else (unit, after)


def _after_square(words: Sequence[str], at: int) -> int:
    """The index after a mark of squaring at `at`, or 0."""
    at += words[at] == "." and words[at + 1] in ("²", "^", "sq", "squared", "2")
    if words[at] == "²" or words[at] in _SQUARE or (words[at] == "2" and words[at + 1] not in UNITS):
        return at + 1
    return at + 2 if words[at] == "^" and words[at + 1] in ("2", "²") else 0


def _factor(words: Sequence[str], at: int) -> tuple[Unit | None, bool, int]:
    """The second unit of a compound, whether it is squared, and the index after it."""
    squared = words[at] in _SQUARE
    at += squared + (squared and words[at + 1] == ".")
    after = _after_square(words, at + 1)
    return UNITS.get(words[at]), squared or bool(after), after or at + 1


def _quotient(top: Unit, words: Sequence[str], at: int) -> tuple[Unit, int] | None:
    bottom, squared, after = _factor(words, at + (words[at] in _ALONG))
    if bottom is None:
        return None
    name, ratio = f"{top.name}/{bottom.name}", top.factor / bottom.factor
    if bottom.dimension == "time" and top.dimension == "length":
        if squared:
            return Unit("deceleration", ratio, f"{name}²", top.metric), after
        return Unit("speed", ratio * 5, {"miles/hours": "mph", "km/hours": "km/h"}.get(name, name), top.metric), after
    if bottom.dimension == "time" and top.dimension == "turns":
        return Unit("rpm", ratio * 60, name), after
    if bottom.dimension == "length" and top.dimension in ("mass", "force"):
        if squared and top.name == "g":
            return NAMED["stock"], after
        if squared and top.name == "lb" and bottom.name == "ft":  # lb/ft² is how many people type lb·ft²
            return NAMED["lb·ft²" if words[at - 1] == "/" else "other"], after
        if squared:
            return Unit("pressure", ratio / bottom.factor, f"{name}²", top.metric), after
        return Unit("tension", ratio, name, top.metric), after
    return (NAMED["other"], after) if bottom.dimension == "time" and bottom.factor >= 60 else None


def _product(first: Unit, words: Sequence[str], at: int) -> tuple[Unit, int] | None:
    joined = words[at] in _TIMES
    second, squared, after = _factor(words, at + joined)
    if second is None:
        return None
    mass, length = (second, first) if first.dimension == "length" else (first, second)
    if mass.dimension not in ("mass", "force") or length.dimension != "length":
        return None
    if second.name == "in" and not joined and words[at + 1] not in ("²", "^", *_SQUARE):  # "250 lb in 2 ..."
        return None
    name = f"{mass.name}·{length.name}"
    if squared:
        return Unit("inertia", mass.factor * (length.factor / 12) ** 2, f"{name}²", mass.metric), after
    third, squared, end = _factor(words, after + (words[after] in _TIMES))
    if third and third.name == "s" and squared:
        return Unit("inertia", mass.factor * length.factor * GRAVITY_IN_S2 / 144, f"{name}·s²", mass.metric), end
    return (NAMED["torque"], after) if name in ("lb·ft", "lb·in", "lbf·ft", "lbf·in", "N·m", "kN·m", "oz·in") else None
