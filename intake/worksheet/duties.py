"""Which duties an application's words and units point to."""

import re

from intake.worksheet.choices import GRADE
from intake.worksheet.fields import FIELDS
from intake.worksheet.figures import Figure
from intake.worksheet.model import Worksheet
from intake.worksheet.vehicles import is_plant

_WEB_WORDS = re.compile(
    r"\b(?:un-?wind|re-?wind|web\b(?! (?:page|site|form))|tension|pay-? ?(?:off|out)|let-? ?off(?! the)|slitt|drag\b"
    r"|dragging|de-?reel"
    r"|[ud][ne]-?coil|unroll"
    r"|laminator|winder|creel|awg\b|strands)"
)
_NO_WEB = re.compile(r"\b(?:no|not|not a|not for|isn't) (?:web|tension|drag)\w*")
_TREAD = re.compile("wheel|caster|tread|roller|tire")
_WHEELS = frozenset({"tire", "wheel"})
_DUTY_OF_KEY = {
    key: field.duties[0][0].upper() for key, field in FIELDS.items() if len(field.duties) == 1 and key != "material"
}


def duties_of(figures: list[Figure], text: str, vehicle: str, known: Worksheet | None) -> frozenset[str]:
    """The initials of the duties: Stopping, Tensioning, Vehicular, Wheel. `vehicle` is what the words suggest."""
    figures = [figure for figure in figures if figure.past != "machine"]
    keys = {figure.label.key for figure in figures}
    if known:
        keys |= {*known.values, *(doubt.key or "" for doubt in known.doubts)}
    duties = {_DUTY_OF_KEY[key] for key in keys if key in _DUTY_OF_KEY}
    dimensions = {figure.unit.dimension for figure in figures if figure.unit}
    words = _NO_WEB.sub("", text.lower())
    has_inertia = "inertia" in dimensions or any(
        figure.aspect in ("gyration", "inertia") and not _WHEELS & {*figure.near[:1]} for figure in figures
    )
    braked = bool(dimensions & {"pressure", "rate", "time"})
    if ("adiprene" in words or "urethane" in words) and _TREAD.search(words):
        duties |= {"W"} if "adiprene" in words or GRADE.search(words) or not braked else set()

    road_speed = any(f.unit and f.unit.name in ("mph", "km/h") and "wind" not in f.cues for f in figures)
    turns = has_inertia or (
        "rpm" in dimensions and "speed" not in dimensions and all(f.aspect != "grade" for f in figures)
    )
    if road_speed and not has_inertia and "rpm" not in dimensions:
        duties.discard("S")  # a vehicle, on the industrial form
    on_a_stand = has_inertia and "rpm" in dimensions and is_plant(words)  # a dynamometer's roller, say
    if (braked or "W" not in duties) and (
        (known and known.vehicle == "yes")
        or (vehicle == "yes" and not turns and not _unwinds(figures, dimensions))
        or (road_speed and not on_a_stand and (vehicle != "no" or not (has_inertia and "rpm" in dimensions)))
        or _travels(figures, dimensions)
    ):
        duties.add("V")
    if "tension" in dimensions or ("V" not in duties and _has_web(figures, dimensions, words, has_inertia)):
        duties.add("T")
    if (
        has_inertia
        or not duties
        or (duties == {"T"} and ({"rpm", "time", "rate"} <= dimensions or any(map(_is_stop_time, figures))))
    ):
        duties.add("S")
    return frozenset(duties)


def _unwinds(figures: list[Figure], dimensions: set[str]) -> bool:
    """Whether the figures are a web's, whatever it is mounted on."""
    rolls = any("roll" in figure.near or figure.label.key == "roll_radius_in" for figure in figures)
    rolls |= any(figure.aspect == "width" for figure in figures) and any("roll" in figure.wide for figure in figures)
    rolls |= any(figure.aspect == "tension" and "force" not in figure.cues for figure in figures)
    return "tension" in dimensions or (rolls and not any(map(_is_stop_time, figures)))


def _travels(figures: list[Figure], dimensions: set[str]) -> bool:
    """Any two of a speed over the ground, wheels, a grade and a stopping distance."""
    if "rpm" in dimensions:
        return False
    distance = "mass" in dimensions and any(
        f.unit and f.unit.dimension == "length" and "stop" in f.cues for f in figures
    )
    signs = (
        distance or any(figure.aspect == "distance" for figure in figures),
        any(figure.aspect == "grade" for figure in figures),
        any(_WHEELS & {*figure.near} for figure in figures),
    )
    return sum(signs) >= (1 if "speed" in dimensions else 2)


def _has_web(figures: list[Figure], dimensions: set[str], words: str, has_inertia: bool) -> bool:
    only_stops = "speed" not in dimensions and (
        has_inertia or {"rpm", "time"} <= dimensions or {"rpm", "rate"} <= dimensions
    )
    pulls = [figure for figure in figures if figure.aspect == "tension" and "lever" not in figure.wide]
    if any(not (only_stops and "force" in figure.cues and "lever" in words) for figure in pulls):
        return True
    if not only_stops and _WEB_WORDS.search(words):
        return True
    sized = any(figure.aspect == "width" for figure in figures) and not dimensions & {"rpm", "inertia"}
    runs = ("speed" in dimensions or sized) and "time" not in dimensions and not has_inertia
    return runs and any({"roll", "web"} & {*figure.near} for figure in figures)


def _is_stop_time(figure: Figure) -> bool:
    in_seconds = bool(figure.unit and figure.unit.name == "s")
    return in_seconds and ("stop" in figure.wide or figure.label.key == "stop_time_s")
