"""A placed figure's value in its input's unit, from whichever of its readings is believable."""

import math
import re

from intake.worksheet.claims import LOWER_IS_HARDER, Claim, Rank, Setting, ask
from intake.worksheet.fields import FIELDS
from intake.worksheet.figures import Figure, meanings_in
from intake.worksheet.labels import unit_of
from intake.worksheet.model import Question
from intake.worksheet.numerals import STOP_NOUNS
from intake.worksheet.rules import IGNORE
from intake.worksheet.tokens import word_set
from intake.worksheet.units import HOUR, NAMED, UNITS, Unit

_RADII = ("roll_radius_in", "tire_radius_in")
_DIAMETERS = ("max_disc_diameter_in", "wheel_od_in", "wheel_id_in", "part od", "part id")
# What is commonly seen, which is narrower than what is possible. It chooses between two readings of one figure.
_USUAL = {
    "weight_lb": (2, 100_000), "gyration_radius_ft": (0.04, 12), "rpm": (2, 12_000), "stop_time_s": (0.1, 60),
    "max_disc_diameter_in": (5, 40), "disc_thickness_in": (0.09, 1.1), "pressure_psi": (25, 3500),
    "web_width_in": (2, 200), "roll_radius_in": (3, 60), "tire_radius_in": (2.5, 40), "web_speed_fpm": (5, 5000),
    "tension_lb_per_in": (0.05, 20), "stops_per_hour": (0, 1800), "ambient_f": (-40, 250), "part od": (1, 150),
    "part id": (0, 150),
    "vehicle_weight_lb": (100, 200_000), "pad_life_stops": (100, 1e9), "pad_life_hours": (50, 50_000),
    "back_pressure_psi": (0, 300), "stop_distance_ft": (1, 500), "vehicle_speed_mph": (0, 100),
}  # fmt: skip
_LIKELY = {  # the units that a number with none might be in
    "mass": ("lb", "kg"), "force": ("lbf", "N"), "length": ("in", "ft", "mm", "cm", "m"), "time": ("s",),
    "rpm": ("rpm",), "speed": ("fpm", "m/min"), "pressure": ("psi", "bar"), "temperature": ("°F", "°C"),
    "inertia": ("lb·ft²", "lb·in²", "kg·m²"), "percent": ("%",), "ratio": ("ratio",), "plain": ("",),
    "tension": ("lb/in", "N/m"), "stops": ("stops",),
}  # fmt: skip
_REMARKS = word_set(
    "est typ nom req reqd abs ish net tops only no ok set reg pls thx so tbc tbd cw ccw abt appx calc cad fine okay "
    "good "
    "here too each ea x time flat std act max min now also"
)
_WANTED = {"wish", "demand", "within", "most", "design", "fix", "suppose"}
_KNOWN = {*UNITS, *STOP_NOUNS}
_UNIT_ASIDE = re.compile(r"@[^0-9]{0,90}(?:\(|'s |is |in )(cfm|scfm|gpm|hz|rpm|fpm|kg|kilos|mm|bar|ounces)\b")
_RATES = (Unit("rate", 60, "per minute"), Unit("rate", 1, "per hour"))
_PERIODS = ("per shift", "per day")


def measure(claim: Claim, setting: Setting) -> None:
    """Work out the value, from whichever of the figure's readings is believable."""
    figure, quantity = claim.figure, claim.figure.quantity
    if claim.target.startswith("pad_life") and not _settle_life(claim, setting):
        return
    numbers = _readings(quantity.low if claim.target in LOWER_IS_HARDER else quantity.high, figure, setting)
    units = _units(claim, setting)
    readings = [(number, unit, _convert(claim, number, unit)) for number in numbers for unit in units]
    wanted = FIELDS.get(claim.target)
    possible = (wanted.low, wanted.high) if wanted else (0 if claim.target == "part id" else 1e-9, 1e9)
    for low, high in (possible, _USUAL.get(claim.target, possible)):
        fitting = [reading for reading in readings if low * 0.9999999 <= reading[2] <= high * 1.0000001]
        if not fitting and (low, high) == possible:
            claim.doubt = _impossible(claim)
            return
        periodless = claim.target == "stops_per_hour" and not figure.unit  # it may as well be for a shift or a day
        readings = fitting if len(readings) > 1 and fitting and not periodless else readings
    if len({round(value, 9) for _, _, value in readings}) > 1:
        ways = " or ".join(f"{number:g} {unit.name}".strip() for number, unit, _ in readings[:3])
        claim.doubt = ask(claim, "ambiguous", f"Is that {ways}?")
        return
    if (
        not quantity.unit
        and readings[0][1].name == "ft"
        and claim.target == "gyration_radius_ft"
        and readings[0][0] > 5
    ):
        claim.doubt = ask(claim, "ambiguous", f"That is very large. Is it {figure.written} ft or {figure.written} in?")
        return
    if claim.target == "pressure_psi" and not figure.unit and readings[0][1].metric and not setting.earlier_units:
        claim.doubt = ask(claim, "ambiguous", f"Is that {figure.written} {readings[0][1].name}?")
        return
    if (
        claim.target == "tension_lb_per_in"
        and not quantity.unit
        and readings[0][2] > (12 if figure.unit else 4)
        and not figure.after
    ):
        claim.doubt = ask(claim, "ambiguous", "Is that the total, or for each inch of width?")
        return
    if claim.target == "pressure_psi" and figure.unit == NAMED["kg"]:  # "80 lb of air" is psi, but a kilo is unclear
        claim.doubt = ask(claim, "ambiguous", "Kilograms alone don't measure a pressure. Please give it in bar or psi.")
        return
    if claim.target == "stop_time_s" and _is_only_told(figure, readings[0][2]):
        claim.rank = min(claim.rank, Rank.DOUBTFUL)
        claim.doubt = ask(claim, "ambiguous", "That may be how long it takes now.")
        return
    if _has_strange_unit(figure, longest=12 if setting.metric else 4):
        claim.doubt = ask(claim, "unreadable", "We could not make out its unit.")
        return
    bare = not quantity.unit and not re.search(r"\( ?[0-9]", figure.statement.text)  # and not given in both systems
    printed = figure.label.from_paper and bare and wanted and wanted.unit != wanted.metric_unit
    if (
        printed
        and setting.claims_metric
        and figure.unit
        and not figure.unit.metric
        and claim.target != "back_pressure_psi"
    ):
        claim.doubt = ask(claim, "ambiguous", "Your note suggests that it is not in the printed unit.")
        return
    _, unit, claim.value = readings[0]
    claim.metric = unit.metric
    claim.note = "; ".join(filter(None, _notes(claim, unit)))
    if wanted and wanted.whole and claim.value != int(claim.value):
        claim.doubt = _impossible(claim)


def _is_only_told(figure: Figure, seconds: float) -> bool:
    """ "It stops in 45 seconds", with no word of wanting that."""
    told = seconds > 120 or (seconds >= 30 and bool({"stops", "lasts", "is"} & {*figure.before[-3:]}))
    return told and not (
        figure.label.asks or figure.cues & _WANTED or (seconds <= 120 and figure.wide & {"wish", "demand"})
    )


def _has_strange_unit(figure: Figure, *, longest: int) -> bool:
    """Whether a number that took its label's unit is followed by what may be another."""
    if not figure.quantity.unit and figure.after[:1] == ("per",) and _KNOWN.isdisjoint(figure.after[1:4]):
        return figure.label.key == "stops_per_hour" or "tension" in figure.cues  # elsewhere it is "per the drawing"
    aside = None if figure.quantity.unit else _UNIT_ASIDE.search(figure.in_context())
    if aside and UNITS[aside[1]] != figure.unit:
        return True
    if (
        figure.quantity.unit
        or (figure.per and not (figure.after[1:2] == ("/",) and figure.after[0] not in _KNOWN))
        or figure.after[:1] in ((), (",",))
        or (figure.cues & {"diameter", "radius"} and figure.after[0] not in UNITS)
    ):
        return False
    named = [UNITS[word] for word in figure.after[:3] if word in UNITS and len(word) > 1 and word not in ("in", "min")]
    if any(unit != figure.unit and unit.dimension != "other" for unit in named):
        return True
    if figure.unit and f"({figure.unit.name})" in figure.statement.text:  # "320 d/dk (rpm)"
        return False
    word = figure.after[0]
    last = len(figure.after) == 1 and len(word) <= longest and figure.statement.text.lower().rstrip(" .").endswith(word)
    alone = word.isalpha() and (last or figure.after[1:2] == ("/",))
    return alone and word not in _REMARKS and word not in UNITS and not meanings_in(word)


def _settle_life(claim: Claim, setting: Setting) -> bool:
    figure = claim.figure
    if figure.unit and figure.unit.dimension == "time" and figure.unit.name != "hours":
        claim.target = IGNORE  # months on the calendar say nothing about running hours
    elif not figure.unit and figure.label.text.endswith("stops"):
        figure.unit = NAMED["stops"]
    elif not figure.unit and figure.quantity.high < 50 and not figure.label.key:
        claim.target = IGNORE
    elif not figure.unit and figure.quantity.high <= 50_000:
        if setting.duties & {"S", "V"}:
            claim.doubt = ask(claim, "ambiguous", "Is that stops or hours?")
            return False
        claim.target, figure.unit = "pad_life_hours", NAMED["hours"]
    return claim.target != IGNORE


def _readings(number: float, figure: Figure, setting: Setting) -> list[float]:
    quantity, statement = figure.quantity, figure.statement
    if (
        quantity.start == 0
        and statement.label.text
        and touches_leader(statement.gap, statement.text)
        and quantity.low == quantity.high
    ):
        if statement.gap.endswith(". ."):  # a second dot, after the leader's last
            return [number]
        whole = _undotted(figure)
        spaced = statement.gap.endswith(".  ") or leader_dots(statement.gap) == setting.leader_dots
        return [whole] if setting.glued else [number] if spaced and setting.glued is False else [number, whole]
    if quantity.other is None:
        return [number]
    thousands, decimal = max(number, quantity.other), min(number, quantity.other)
    if number == thousands:  # "1,250"
        return (
            [thousands, decimal]
            if setting.decimal_commas or (figure.unit and figure.unit.name in ("m", "t"))
            else [number]
        )
    doubtful = setting.decimal_commas or setting.metric or (figure.unit and figure.unit.name == "rpm")
    rounded = figure.unit == NAMED["kg"] and thousands < 10_000 and thousands % 10 == 0  # "1.150 kg"
    rounded |= bool(figure.unit and figure.unit.dimension == "rpm" and thousands % 10 == 0)
    if setting.decimal_commas or rounded:
        return [thousands]
    return [decimal, thousands] if doubtful else [number]


def touches_leader(gap: str, text: str) -> bool:
    """Whether the dot that begins a value may be the last of its leader."""
    return text[:1] == "." and text[1:2].isdigit() and not gap.strip(". ") and not gap.endswith((" ..", "... "))


def leader_dots(gap: str) -> int:
    return gap.lstrip(".").count(".")


def _undotted(figure: Figure) -> float:
    digits = figure.written[1:]
    return float(digits[: len(digits) - len(digits.lstrip("0123456789"))])


def _units(claim: Claim, setting: Setting) -> list[Unit]:
    unit, key = claim.figure.unit, claim.target
    if unit and unit.name == "tons" and setting.metric and not setting.us:
        return [NAMED["t"]]
    if unit and unit.name in _PERIODS:
        return [unit._replace(factor=1 / setting.hours[_PERIODS.index(unit.name)])]
    if unit and not (unit.dimension == "degrees" and key == "ambient_f"):
        return [unit]
    if key in setting.earlier_units:
        return [setting.earlier_units[key]]
    own = (
        unit_of(key) if key in FIELDS else NAMED["ratio" if key == "reduction" else "lb" if key == "payload" else "in"]
    )
    assert own
    if claim.figure.label.from_paper and not setting.metric and key != "stops_per_hour":
        return [own]
    if key == "pressure_psi" and claim.figure.cues & {"air", "source"} and "hydraulics" not in claim.figure.cues:
        return [
            NAMED["psi" if claim.figure.quantity.high > 16 else "bar"],
            *([NAMED["kPa"]] if claim.figure.quantity.high > 250 else []),
        ]
    if key == "stops_per_hour":
        return list(_RATES)
    names = ("mph", "km/h") if key == "vehicle_speed_mph" else _LIKELY.get(own.dimension, (own.name,))
    units = [NAMED[name] for name in names]
    if own.dimension == "temperature":
        return units if setting.metric and setting.us else [units[setting.metric]]
    vague = own.dimension == "speed" and (setting.metric or not claim.figure.cues & {"web", "vehicle", "most"})
    if (
        setting.metric == setting.us
        or vague
        or own.dimension in ("mass", "inertia")
        or (own.dimension in ("pressure", "force", "tension") and setting.metric)
    ):
        return units
    return [unit for unit in units if unit.metric == setting.metric] or units


def _convert(claim: Claim, number: float, unit: Unit) -> float:
    key, figure = claim.target, claim.figure
    value = unit.to_base(number)
    if key == "grade_percent" and unit.dimension != "percent":
        return 100 * (math.tan(math.radians(min(abs(number), 89))) if unit.dimension == "degrees" else number)
    if key == "grade_percent":
        return abs(value)
    if key == "stops_per_hour" and unit.dimension == "time":
        return HOUR / value if value else math.inf
    if key == "inertia_lb_ft2" and "gd2" in figure.cues:
        return value / 4
    if key == "ambient_f":
        return unit.to_base(-abs(number)) if re.search(r"@ (?:\S+ )?below (?:zero|0)", figure.in_context()) else value
    if _is_halved(claim):
        value /= 2
    elif key in _DIAMETERS and figure.aspect in ("radius", "inside radius"):
        value *= 2
    own = unit_of(key) if key in FIELDS else None
    return value / own.factor if own else value


def _is_halved(claim: Claim) -> bool:
    figure = claim.figure
    from_the_axis = figure.cues & {"ground", "centerline"} and figure.aspect != "diameter" and not figure.noun
    radial = figure.aspect == "radius" or from_the_axis or (figure.label.key and not figure.aspect)
    return claim.target in _RADII and (not radial or figure.after[:1] == ("across",))


def _notes(claim: Claim, unit: Unit) -> list[str]:
    figure, key = claim.figure, claim.target
    end = "lower" if key in LOWER_IS_HARDER else "upper"
    return [
        f"the {end} end of {figure.written}" if figure.quantity.low != figure.quantity.high else "",
        f"half of the {figure.written} diameter" if _is_halved(claim) else "",
        f"twice the {figure.written} radius" if key in _DIAMETERS and figure.aspect == "radius" else "",
        f"{figure.written}, over {1 / unit.factor:.0f} working hours"
        if unit.name in (*_PERIODS, "per week", "per month", "per year")
        else "",
        f"one stop for each of {figure.written}" if figure.quantity.counts else "",
        f"no unit was given, so we took {unit.name}" if not figure.unit and unit.name not in ("", "ratio") else "",
    ]


def _impossible(claim: Claim) -> Question:
    return ask(claim, "impossible", "That is outside what we would expect, so please check the figure and its unit.")
