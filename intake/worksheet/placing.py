"""Places a figure: which input it gives, and how much its claim counts."""

import re
from dataclasses import replace

from intake.worksheet.claims import Claim, Rank, Setting, ask
from intake.worksheet.fields import BRAKE, FIELDS
from intake.worksheet.figures import Figure
from intake.worksheet.labels import unit_of
from intake.worksheet.measuring import measure
from intake.worksheet.qualifiers import problem_with
from intake.worksheet.rules import IGNORE, UNPLACED, Rule, rule_for
from intake.worksheet.tokens import word_set
from intake.worksheet.units import HOUR, NAMED, Unit, are_alike
from intake.worksheet.vocabulary import ASPECTS

_OF_THE_BRAKE = frozenset(key for key in FIELDS if FIELDS[key].section == BRAKE) | {"stop_time_s", "part od"}
_NO_NOUNS = word_set(
    "is was now or to of in on at for from with as max if would will should here there too only one ones thing"
)
_ENDED_BY_A_STOP = word_set(
    "batches loads tests runs spins trips jams breaks pulls rides cues shot shots takes cuts wrecks batch load run test"
)
_SEVERAL_WHEELS = re.compile(r"\b(?:[2-8]|two|three|four|six|eight) (?:\w+ ){0,2}(?:wheels|casters|rollers)", re.I)
_BESIDE = re.compile(
    r"\b(?:by|near|beside|next to|close to|beneath|under|above|behind) "
    r"(?:the|an?|our) (?:\w+ )?(?:oven|furnace|kiln|dryer)"
)
_IN_AN_HOUR = re.compile(r"\bin (?:an?|any|the) (?:\w+ )?hour\b[^0-9;]{0,30}@")
_USE_THAT = re.compile(r"@[^0-9]{0,30}\b(?:use|go with|calculate with|size (?:it )?(?:for|on)) that\b")
_MISSES_BY = re.compile(r"\b(?:over[rs][a-z]+|wander|drift|miss|slip|creep)[a-z ]{0,30} by (?:[a-z]+ )?@")
_INCLUDED = re.compile(r"\b(?:with|including|incl|includes)\b", re.IGNORECASE)


def claim_of(figure: Figure, setting: Setting, facts: set[str]) -> Claim | None:
    """None when the figure is positively no input."""
    if figure.denied or not (figure.unit or figure.tied):
        return None
    figure.unit = _whole_unit(figure)
    outward = figure.aspect == "diameter" or (not figure.aspect and "outward" in figure.cues)  # "outer wrap"
    if outward and "centerline" in figure.cues and not {"diameter", "dia", "od"} & {*figure.before, *figure.after}:
        figure.aspect = "radius"
    rule = _rule(figure, setting, facts)
    target = rule.target
    gone = figure.past == "machine" or (figure.past == "maybe" and setting.replaces)
    if target == IGNORE or gone or (figure.past == "brake" and target in _OF_THE_BRAKE):
        return None
    if target == UNPLACED and (figure.past not in ("", "said") or not figure.quantity.high):
        return None
    if (
        figure.cues & {"least", "empty"}
        and "most" not in figure.cues
        and target in ("roll_radius_in", "max_disc_diameter_in")
    ):
        return None
    claim = Claim(target, figure, rank=_rank(figure, rule))
    if target not in (UNPLACED, "material"):
        measure(claim, setting)
    if problem := rule.doubt or (target not in (UNPLACED, "material") and problem_with(figure, target)):
        claim.doubt = ask(claim, "ambiguous", problem)
        claim.rank = min(claim.rank, Rank.DOUBTFUL)
    guessed = rule.weak and not figure.label.asks and claim.doubt and claim.doubt.reason == "impossible"
    unrelated = "unrelated" in figure.wide and (claim.doubt or target == UNPLACED)
    return None if claim.target == IGNORE or guessed or unrelated else claim


def _whole_unit(figure: Figure) -> Unit | None:
    """The unit, with any "per inch" or "per minute" that stands apart from it."""
    unit, per = figure.unit, figure.per
    if (
        per
        and per.dimension == "time"
        and (unit is None or unit.dimension == "stops")
        and figure.aspect in ("", "rate")
    ):
        figure.cues.add("counted")
        return Unit("rate", HOUR / per.factor, f"per {per.name}")
    if (
        figure.quantity.counts_stops
        and figure.quantity.high < 1000
        and (not unit or unit.dimension == "stops")
        and _IN_AN_HOUR.search(figure.in_context())
    ):
        return Unit("rate", 1, "per hour")
    minutely = per.name == "min" if per and not unit else unit and unit.name == "per min"
    if (
        minutely
        and "speed" in figure.cues
        and not (figure.cues & {"web", "stop"} or figure.quantity.counts_stops or figure.quantity.counts)
    ):
        figure.aspect = "speed"
        return NAMED["rpm"]
    if per and per.dimension == "length" and "total" not in figure.cues:
        top = unit or (NAMED["lb"] if figure.aspect == "tension" and not per.metric else None)
        if top and top.dimension in ("mass", "force") and (top.metric == per.metric or not figure.quantity.unit):
            return Unit("tension", top.factor / per.factor, f"{top.name}/{per.name}", top.metric)
    return unit


def _rule(figure: Figure, setting: Setting, facts: set[str]) -> Rule:
    unit, key = figure.unit, figure.label.key
    wanted = unit_of(key) if key in FIELDS else None
    dimension = unit.dimension if unit else wanted.dimension if wanted else _usual_dimension(figure, setting)
    size = unit.to_base(figure.quantity.high) if unit else figure.quantity.high
    about_vehicle = "V" in setting.duties and FIELDS.get(key) and FIELDS[key].duties == ("stopping",)
    if about_vehicle and (
        {"vehicle", "tire", "wheel"} & {*figure.near[:1]} or (key == "weight_lb" and "S" not in setting.duties)
    ):
        figure.near = [thing for thing in figure.near if thing != "member"]
        figure.aspect = "radius" if figure.aspect == "gyration" else figure.aspect
    elif wanted and _answers(key, wanted.dimension, dimension, figure):
        return Rule(key)
    if key == "material" and dimension == "mass" and figure.noun == "web":
        return Rule("material")
    if dimension == "length" and size < 0.09 and "T" in setting.duties and figure.aspect in ("", "thickness"):
        return Rule("material")
    return rule_for(figure, dimension, setting.duties, facts | _facts(figure, dimension, size, facts))


def _facts(figure: Figure, dimension: str, size: float, given: set[str]) -> set[str]:
    """The cues that come from a figure's size and grammar, not from the vocabulary."""
    quantity, unit = figure.quantity, figure.unit.name if figure.unit else ""
    word = figure.after[0] if figure.after and not figure.noun else ""
    noun = word if word.isalpha() and word not in _NO_NOUNS else ""
    length = dimension == "length" and bool(unit)
    holds = {
        "long": dimension == "time" and (size > 180 or (unit == "min" and size >= 60)),
        "ages": dimension == "time" and unit in ("day", "week", "month", "year"),
        "many": size >= 1000,
        "tons": unit in ("tons", "t"),
        "thin": dimension == "length" and size <= 1,
        "large": dimension == "length" and size > 48,
        "far": length and size > 20_000,
        "warm": dimension == "degrees" and 60 < size < 135 and (size != 90 or "it" in figure.before),
        "beside": dimension in ("temperature", "degrees") and 60 < size < 200 and _BESIDE.search(figure.in_context()),
        "hot": dimension == "temperature" and size > 100,
        "scalding": dimension == "temperature" and size > 160,
        "stray": figure.statement.line.source.origin and not figure.wide,  # alone in an attachment
        "foreign": _has_foreign_label(figure),
        "letter": dimension == "temperature" and not re.search("[°℃℉a-z]", figure.written),  # "Suite 200 C"
        "amount": figure.after[:1] == ("of",),
        "duration": "for" in figure.before[-2:],
        "stays": figure.before[-2:] in (("stopped", "for"), ("stops", "for")),
        "deadline": {"in", "within"} & {*figure.before[-3:]},
        "share": dimension == "percent" and (word == "of" or (bool(noun) and size > 30)),
        "gradient": dimension == "ratio" and " in " in figure.written,
        "daily": unit == "per day",
        "shared": dimension in ("mass", "force") and _SEVERAL_WHEELS.search(figure.statement.text),
        "seldom": dimension == "rate" and figure.unit and figure.unit.factor < 0.1,
        "counted": quantity.counts_stops,
        "goods": quantity.counts,
        "paced": quantity.counts in _ENDED_BY_A_STOP or given & {f"each {quantity.counts[:3]}", "each one", "each "},
        "labelled": figure.label.names or figure.before[-1:] in (("=",), (":",)),
        "alone": dimension == "mass"
        and figure.before[-1:] in (("carries",), ("holds",))
        and "gyration" in figure.wide
        and "weight" not in figure.wide,
        "levered": figure.after[:1] in (("on",), ("at",)) and {"lever", "handle", "caliper"} & {*figure.after[:4]},
        "noun": noun,
        "back": "back" in (*figure.before[-1:], *figure.after[:1], figure.label.text[:4].lower()),
        "standard": length and round(size) in (6, 8, 10, 12, 16) and figure.unit and not figure.unit.metric,
        "close": length and size <= 24,
        "between": "between" in figure.after,
        "header": {"header", "compressor"} & {*figure.before},
        "wide": not {"across"} & {*figure.after[:1]} or {"width", "sheet"} & {*figure.after},
        "tall": figure.after[:1] in (("tall",), ("high",)),
        "throughput": figure.after[:1] == ("of",) and {"day", "hour", "shift", "week", "year"} & {*figure.after[2:6]},
        "missed": "by" in figure.before[-2:] and _MISSES_BY.search(figure.in_context()),
        "aimed": {"goal", "target", "aim"} & {*figure.before[-3:]},
        "spaced": figure.before[-1:] == ("every",),
        "brief": dimension == "time" and size < 20,
        "opens": not quantity.start,
        "over": figure.before[-1:] == ("over",),
        "final": not size and "final" in figure.label.text.lower(),
        "plural": noun.endswith("s"),
        "included": figure.noun == "cargo"
        and _INCLUDED.search(figure.statement.text.partition(figure.written)[0][-40:]),
    }
    return {fact for fact, true in holds.items() if true}


def _has_foreign_label(figure: Figure) -> bool:
    """Whether a figure answers a label of which we know no word: "Coolant: 11 °C"."""
    labelled = figure.before[-1] == ":" if figure.before else bool(figure.label.text) and not figure.label.asks
    return labelled and not figure.cues and figure.label.text.count(" ") < 3


def _answers(key: str, wanted: str, dimension: str, figure: Figure) -> bool:
    """Whether a figure after a field's own label is that field."""
    if key == "gyration_radius_ft" and figure.aspect in ("diameter", "inside"):
        return False
    if (
        key in ("max_disc_diameter_in", "roll_radius_in")
        and {"shaft", "core"} & {*figure.near}
        and not {"centerline", "center"} & figure.cues
        and figure.quantity.high < 7
    ):
        return False
    if key == "tension_lb_per_in" and dimension != "tension":
        return False
    if key == "pressure_psi" and figure.unit == NAMED["lb"]:
        return figure.quantity.unit is not None and "lever" not in figure.wide
    if dimension == "degrees":
        return key in ("ambient_f", "grade_percent")
    return are_alike(dimension, wanted)


def _usual_dimension(figure: Figure, setting: Setting) -> str:
    if figure.aspect == "speed":
        return "speed" if setting.duties & {"T", "V"} and not {"shaft", "motor", "member"} & figure.cues else "rpm"
    if figure.aspect == "tension" and "total" in figure.cues:
        return "force"
    if figure.aspect in ASPECTS and figure.aspect != "power":
        return ASPECTS[figure.aspect][0]
    supply = figure.cues & {"air", "hydraulics", "source", "local"} and not figure.cues & {"rated", "member", "roll"}
    if figure.before[-1:] in (("turns",), ("turning",), ("spins",)) and figure.quantity.high >= 20:
        return "rpm"
    if (supply and not figure.quantity.unit) or ("back" in figure.cues and figure.label.text):
        return "pressure"
    if "temperature" in figure.cues:
        return "temperature"
    named = (figure.label.asks and figure.cues & {"disc", "roll"}) or {"disc", "most"} <= figure.cues
    return "length" if named or figure.before[-1:] == ("web",) or figure.label.text.lower() == "web" else ""


def _rank(figure: Figure, rule: Rule) -> Rank:
    if figure.statement.line.signature:
        return Rank.ASIDE
    empty = "empty" in figure.cues and "laden" not in figure.cues and "weight" in rule.target
    included = "weight" in rule.target and bool({"including", "incl", "includes"} & {*figure.before[-3:]})
    if (
        figure.past
        or figure.restates
        or "elsewhere" in figure.cues
        or "unrelated" in figure.wide
        or empty
        or included
        or (rule.target == "stops_per_hour" and figure.before[-2:] in (("less", "than"), ("fewer", "than")))
        or (rule.weak and rule.target == "weight_lb")
        or (rule.target == "stops_per_hour" and not _is_of_stops(figure))
    ):
        return Rank.WEAK
    if "portion" in figure.cues and rule.target == "weight_lb":  # "only 145 lb of that rotates"
        return Rank.CORRECTED if "spinning" in figure.cues else Rank.WEAK
    if figure.cues & {"fix", "design"} or "correction" in figure.wide or _USE_THAT.search(figure.in_context()):
        return Rank.CORRECTED
    if "local" in figure.cues and rule.target == "pressure_psi":
        return Rank.PREFERRED
    if rule.target == "lever_force_lb" and "caliper" in figure.after[:4]:  # and not at the handle
        return Rank.PREFERRED
    if figure.cues & {"total", "laden"} and rule.target in ("weight_lb", "vehicle_weight_lb", "inertia_lb_ft2"):
        return Rank.PREFERRED
    if rule.target == "tire_radius_in" and (figure.aspect == "radius" or "ground" in figure.cues):
        return Rank.PREFERRED
    return Rank.WEAK if rule.weak else Rank.STATED


def _is_of_stops(figure: Figure) -> bool:
    """Whether a rate says what it counts, unlike "we grease it once a week"."""
    seldom = figure.unit is not None and figure.unit.factor < 1
    return (
        not seldom
        or figure.label.asks
        or bool((figure.cues if figure.unit and figure.unit.factor < 0.1 else figure.wide) & {"stop", "rate", "brake"})
        or "stop" in figure.written
    )


def mismatch(figure: Figure, setting: Setting) -> Claim | None:
    """A claim in doubt, if a figure's unit can't measure what its label asks for."""
    wordy = not figure.label.key and figure.label.text.count(" ") > 2 and not figure.label.units
    wordy |= figure.label.text.lower().endswith(" duty")  # a heading
    if wordy or not figure.quantity.unit or not figure.label.asks or figure.cues & {"least", "empty"}:
        return None
    aspect = next((m for phrase in figure.label.meanings[::-1] for m in phrase if m in ASPECTS), "")
    bare = replace(figure, unit=next(iter(figure.label.units), None), aspect=aspect)
    bare.unit = _whole_unit(bare)
    target = figure.label.key or _rule(bare, setting, set()).target
    if (
        target not in FIELDS
        or FIELDS[target].type != "number"
        or (target.startswith("pad_life") and figure.quantity.unit.dimension == "time")
    ):
        return None
    claim = Claim(target, figure)
    claim.doubt = ask(claim, "unreadable", "That unit does not measure it.")
    return claim
