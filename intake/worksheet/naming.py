"""Which inputs a clause speaks of."""

import re

from intake.worksheet.figures import meanings_in

CLAUSE_END = re.compile(r"[,;:] | and | but | - ")
_NAMED = {
    "weight": ("weight_lb", "vehicle_weight_lb", "wheel_load_lb"),
    "gyration": ("gyration_radius_ft",),
    "inertia": ("inertia_lb_ft2",),
    "speed": ("rpm", "web_speed_fpm", "vehicle_speed_mph"),
    "time": ("stop_time_s",),
    "rate": ("stops_per_hour",),
    "pressure": ("pressure_psi",),
    "tension": ("tension_lb_per_in", "tension_lb"),
    "width": ("web_width_in",),
    "distance": ("stop_distance_ft",),
    "temperature": ("ambient_f",),
    "grade": ("grade_percent",),
    "roll": ("roll_radius_in",),
    "tire": ("tire_radius_in",),
    "disc": ("max_disc_diameter_in",),
}
_IMPLIED = {  # by words that the vocabulary has no use for
    "weight": r"heavier|lighter|be (?:in )?(?:kilos|kg)",
    "speed": r"\brpm\b|faster|\bslow(?:er|ing)?\b",
    "rate": r"often|as many",
    "width": r"wider|narrower",
    "time": r"as long|longer|sooner|quick|stop\w* (?:\w+ ){0,3}@? ?(?:as fast|faster|slower)",
    "distance": r"farther|further",
    "pressure": r"\bair\b",
}


def clause_with(part: str, sentence: str) -> str:
    """The first clause of a sentence that holds `part`, or ""."""
    return next((clause for clause in CLAUSE_END.split(sentence) if part in clause), "")


def inputs_named(clause: str, among: list[str]) -> list[str]:
    """The inputs that a clause names. A thing such as the roll stands for its size only if nothing else is named."""
    named = {*meanings_in(clause), *(name for name, pattern in _IMPLIED.items() if re.search(pattern, clause))}
    if "time" in named and not re.search("speed|rpm", clause):
        named.discard("speed")
    if named & {"time", "distance"} and not re.search("often|many|rate", clause):
        named.discard("rate")
    keys = [(name, key) for name, keys in _NAMED.items() if name in named for key in keys if key in among]
    return [key for name, key in keys if name not in ("roll", "tire", "disc")] or [key for _, key in keys]
