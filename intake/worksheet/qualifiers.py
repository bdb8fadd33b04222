"""Words beside a figure that keep it from being the plain input that it looks like."""

import re
from typing import NamedTuple

from intake.worksheet.figures import Figure
from intake.worksheet.rules import ALL_OF_IT


class Qualifier(NamedTuple):
    targets: tuple[str, ...]  # beginnings of the keys that it bears on
    pattern: str  # of the figure's sentence, with "@" in the figure's place
    problem: str


_MEASURE = (
    r"(?:inch(?:es)?|[cm]m|f[eo][eo]t|ft|(?:centi|milli)?met(?:er|re)s|radius|diameter|lbs?|pounds|kg|kilos|psi|bar|kpa"
    r"|degrees|percent|short|metric|hour|minute|mph|km/h|celsius|fahrenheit|total)"
)
_QUALIFIERS = (
    Qualifier(
        ("vehicle_weight",),
        r"@ (?:per|on each|for each|each|a) (?:wheel|axle|side|corner|tire|tyre)|(?:per|each) (?:wheel|axle)\W{0,3}@",
        "That is only a share of the weight.",
    ),
    Qualifier(
        ("vehicle_weight", "weight"),
        r"@,? (?:plus|\+|without|not counting|excluding|before) (?:an? |the |its )?"
        r"(?:driver|operator|rider|passenger|crew|cargo|payload|load|product|parts|whatever)[^0-9@]*$",
        "That leaves out its load.",
    ),
    Qualifier(
        ("weight", "vehicle_weight"),
        r"@ \(?(?:shipping|crated)|(?<!with )\b(?:load rating|rated load|shipping weight)\W{0,6}@",
        "We need the weight that the brake must stop.",
    ),
    Qualifier(("weight",), r"@[^0-9@]{0,16}\b(?:whole|entire|complete) (?:machine|unit)", ALL_OF_IT),
    Qualifier(
        ("stop_time",),
        r"@[^.;0-9]{0,40}(?:not acceptable|unacceptable|too (?:slow|long)|wrote us up|not (?:good|fast|quick) enough)",
        "We take it that this is too long.",
    ),
    Qualifier(
        ("vehicle_speed", "web_speed", "rpm"),
        r"\baverag\w+(?: speed)?(?: is| of|:)? (?:about )?@|@ (?:on )?av(?:erage|g)",
        "That is an average, and we need the top speed.",
    ),
    Qualifier(
        ("pressure",),
        r"@[^.;0-9]{0,24}(?:printed|stamped|marked|written) on|(?:spray|nozzle|hose)[^.;,0-9]{0,20}(?:at|rated"
        r"|for) @",
        "That may not be the pressure at the brake.",
    ),
    Qualifier(
        ("pressure",),
        r"@[^.;0-9]{0,30}\b(?:we|it|you) loses? (?!pressure|air|power)|@ (?:of )?vacuum",
        "That may not be what reaches the brake.",
    ),
    Qualifier(
        ("weight",), r"\b(?:independent|separate|different)\b.{0,40}@ between them", "We need one of them alone."
    ),
    Qualifier(("roll_radius",), r"@ (?:at|on) (?:the )?(?:empty )?core\b[^0-9]*$", "We need the full roll."),
    Qualifier(
        ("weight", "stops_per"),
        r"@[^.;,0-9]{0,8}(?:for the pair|across the fleet)|@[^.;0-9]{0,24}all \w+ machines",
        "We need the figure for one brake.",
    ),
    Qualifier(
        ("",),
        r"@[^0-9]{0,70}(?:(?:n't|never|not) (?:\w+ )?(?:get|sees?|reach) (?:that|it)\b|nowhere (?:near that|close)"
        r"|that(?:'s| has| was)(?: been)? scrapped)[^0-9]*$",
        "We take it that this is not the figure.",
    ),
    Qualifier(("tension",), r"\b(?:nip|rewind|lamination|lay-?on)\b[^.;,0-9]{0,16}@", "That may not be the unwind's."),
    Qualifier(("roll_radius", "tire_radius"), r"radius ?(?:/|or) ?dia\w*\W{0,4}@", "That may be either."),
    Qualifier(("tire_radius",), r"@\W{1,3}(?:that's |this is )?(?:the )?rims?\b", "That is the rim, not the tire."),
    Qualifier(("max_disc",), r"@ from (?:the )?(?:shaft )?cent", "That seems to be a radius."),
    Qualifier(
        ("stop_distance",), r"^(?:(?!stop|brak|halt|rest|within).)*\ba distance of @", "That may be how far it travels."
    ),
    Qualifier(
        ("stops_per", "tension", "web_width"),
        r"@[^.;,0-9]{0,12}for (?:the |all )?(?:two|three|four|both|pair)\b(?! (?:machines|of them|dire))"
        r"|\beach web\b[^.;,]{0,20}@",
        "We need the figure for one brake.",
    ),
    Qualifier(("tension",), r"@ ?(?:of width )?(?:per|/|for each) ?(?:mil|ply|layer|micron)", "That is not all of it."),
    Qualifier(
        ("roll_radius", "tire_radius", "part od"),
        r"@ (?:around\b(?! [a-z0-9])|(?:in )?circ|(?:of )?build|of (?:wall|material on))"
        r"|(?:circumference|build-?up|girth)[^0-9@]{0,24}@",
        "That seems to be neither a radius nor a diameter.",
    ),
    Qualifier(
        ("gyration",),
        r"(?:\b(?:k|gyration) ?(?:squared|\^?2|²)|diameter of gyration)[^0-9@]{0,12}@|@(?:\^?2|²| squared)",
        "That seems not to be the radius itself.",
    ),
    Qualifier(
        ("max_disc",),
        r"(?<!than )(?<!over )(?<!above )(?<!past )(?<!than a )(?<!over a )@[^.,;0-9]{0,30}?(?:too (?:big|large)"
        r"|(?:n'?t|not|never) (?:going to )?(?:fit|clear|go\b|work)|(?:would|will|'d) (?:hit|foul|rub|interfere))"
        r"|(?:can'?t|cannot|won'?t|no room (?:for|to)) (?:fit |take |use |swing )?(?:an?|the|your|that) @",
        "We take it that this is too large.",
    ),
    Qualifier(("stops_per",), r"\baverag\w+ @, but\b", "That is an average, and we need the busiest hour."),
    Qualifier(("",), r"(?:n't|not) (?:have|need) to be (?:an? )?@", "We take it that this is not the figure."),
    Qualifier(
        ("",),
        r"@ (?:bigger|larger|smaller|heavier|lighter|faster|slower|wider|narrower|higher|lower) (?:than|in|and)\b",
        "That is a difference, and we need the figure itself.",
    ),
    Qualifier(("",), r"(?:half of|several|few|% of(?: the| its| a)?) @", "We would rather have the figure itself."),
    Qualifier(
        ("",),
        r"@[^0-9]{0,60}(?:n't (?:know|say|tell)|not sure|unsure|unclear)[^0-9]{0,20}\b(?:if|whether|which)\b"
        rf"[^0-9]{{0,40}}\b(?:or|which)\b|@[^0-9]{{0,70}}\b{_MEASURE} or (?:in |the |an? |per )?{_MEASURE}\b"
        r"|@[^0-9]{0,40}(?:n't|not) (?:make out|read|see|know) the (?:scale|units?)|@\W{1,3}or (?:it )?(?:may|might"
        r"|could) be",
        "You were not sure what it means, and we would rather not guess.",
    ),
)
_COMPILED = [(each, re.compile(each.pattern)) for each in _QUALIFIERS]


def problem_with(figure: Figure, target: str) -> str:
    """Why the figure can't be taken as it stands, or ""."""
    if figure.statement.label.key and figure.written == figure.statement.text:
        return ""
    text = figure.in_context()
    return next(
        (each.problem for each, found in _COMPILED if target.startswith(each.targets) and found.search(text)), ""
    )
