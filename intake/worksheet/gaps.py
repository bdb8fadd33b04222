"""An input that no figure gave, and the one figure left over that could give it."""

import re
from collections.abc import Callable
from typing import NamedTuple

from intake.worksheet.claims import Claim, Rank, Setting
from intake.worksheet.figures import Figure
from intake.worksheet.measuring import measure
from intake.worksheet.qualifiers import problem_with
from intake.worksheet.rules import UNPLACED


class Gap(NamedTuple):
    key: str
    duties: str
    dimension: str
    fits: Callable[[Figure], object]
    unless: tuple[str, ...] = ()  # targets that make the input needless
    takes: tuple[str, ...] = ()  # targets that a figure may be taken from


_NO_GRADE = {"safety", "excess", "weight", "speed", "rate"}
_ONE_EACH = re.compile(r"\beach\b|\bso [0-9]{1,4} stops|\b(?:one|single) stop")


def _sizes_a_roll(figure: Figure) -> bool:
    bolt = "bolt" in figure.statement.text and figure.aspect == "diameter"  # of cloth
    return bolt or (figure.aspect in ("diameter", "radius") and {*figure.near} <= {"roll", "web"})


def _counts_stops(figure: Figure) -> bool:
    text = figure.in_context()
    return "stop" in text and (not figure.quantity.counts or bool(_ONE_EACH.search(text)))


_GAPS = (
    Gap("web_width_in", "T", "length", lambda f: not (f.aspect or f.near) and "tension" in f.wide, ("tension_lb",)),
    Gap("roll_radius_in", "T", "length", _sizes_a_roll),
    Gap(
        "tension_lb",
        "T",
        "mass",
        lambda f: not (f.aspect or f.near) and "weight" not in f.wide,
        ("tension_lb_per_in",),
    ),
    Gap(
        "gyration_radius_ft",
        "S",
        "length",
        lambda f: "gyration" in f.wide and not (f.aspect or f.near) and {"is", "be", "as"} & {*f.before[-2:]},
        ("inertia_lb_ft2",),
        ("part od",),
    ),
    Gap("stop_time_s", "S", "time", lambda f: "wish" in f.cues and f.unit and f.unit.name == "s" and not f.near),
    Gap("pressure_psi", "ST", "pressure", lambda f: {"air", "tire"} <= f.cues and "idler" not in f.wide),
    Gap("stops_per_hour", "SV", "rate", _counts_stops),
    Gap(
        "grade_percent",
        "V",
        "percent",
        lambda f: f.quantity.high < 30 and not ("".join(f.after).strip(".") or f.cues & _NO_GRADE),
    ),
    Gap("tire_radius_in", "V", "length", lambda f: f.aspect in ("diameter", "radius") and "member" in f.near),
    Gap(
        "vehicle_weight_lb",
        "V",
        "mass",
        lambda f: (
            (f.aspect == "weight" and ("it" in f.before or f.after[:1] == ("with",)))
            or not (f.aspect or "cargo" in f.cues)
        ),
        ("gyration_radius_ft",),
        ("payload", "weight_lb"),
    ),
)


def filled(claims: list[Claim], figures: list[Figure], setting: Setting) -> list[Claim]:
    """The claims of a first message, with one more for each gap that just one figure fits."""
    for gap in (gap for gap in _GAPS if not setting.duties.isdisjoint(gap.duties)):
        targets = {id(claim.figure): claim.target for claim in claims}
        if {gap.key, *gap.unless} & {*targets.values()}:
            continue
        spare = [
            figure
            for figure in figures
            if figure.unit and figure.unit.dimension == gap.dimension and gap.fits(figure)
            if targets.get(id(figure), UNPLACED) in (UNPLACED, *gap.takes)
            if not (figure.past or figure.denied or figure.statement.line.signature)
        ]
        if len(spare) == 1:
            claim = Claim(gap.key, spare[0], rank=Rank.WEAK)
            measure(claim, setting)
            if not (claim.doubt or problem_with(claim.figure, gap.key)):
                claims = [*(other for other in claims if other.figure is not claim.figure), claim]
    return claims
