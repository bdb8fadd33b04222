"""The inputs that are words: actuation, fluid, urethane grade, material, and counts or zeros given in words."""

import re
from collections.abc import Sequence

from intake.worksheet.claims import Claim
from intake.worksheet.fields import FIELDS, GRADES
from intake.worksheet.materials import FAMILY
from intake.worksheet.model import Question, Value
from intake.worksheet.statements import Statement

NOTHING = re.compile(
    r"[\W_]*+(?:n ?/? ?a|none|nil|no|not applicable|does not apply|doesn't apply|blank|any|open|standard|std|x+|"
    r"no (?:limit|preference|restriction|requirement)s?)?[\W_]*+$",
    re.IGNORECASE,
)
_FLUID = re.compile(
    r"\b(?:dot[ -]?[345](?:\.1)?(?: brake fluid)?|skydrol|water[ /-]glycol|phosphate ester|brake fluid|atf|dexron"
    r"|(?:iso|aw)[ -]?(?:vg ?)?(?:22|32|46|68)(?: (?:hydraulic |mineral )?oil)?|(?:mineral|petroleum"
    r"|hydraulic)(?:[ -]based)? oil)\b",
    re.IGNORECASE,
)
GRADE = re.compile(r"\b(?:l|adiprene)[ -]?([0-9]{2,3})\b", re.IGNORECASE)
_EMERGENCY = re.compile(
    r"\b(?:emergenc(?:y|ies)|e-?stops?|e stop)\b(?:[ /-](?:stops?|stopping|use|brake|braking|duty|situations?"
    r"|e-stop)){0,2}"
    r"\W{1,3}only\b|\b(?:zero|none|never) (?:in|during) (?:normal|regular|routine)"
    r"|\b(?:only|just|strictly|purely|solely|nothing but)\b[^.;,]{0,36}?\b(?:emergenc(?:y|ies)|e-?stops?)\b"
    r"|\b(?:emergenc(?:y|ies)|e-?stop)\b[^.;0-9]{0,40}?\b(?:never|not (?:used |applied )?(?:in|for|during) (?:normal"
    r"|routine"
    r"|regular)|nothing else|(?:n't|not) cycle)"
    r"|\bonly\b[^.;,]{0,30}?\b(?:if|when|on|in|during)\b[^.;,]{0,30}?(?:power (?:fail|loss|is lost|goes|cut|outage)"
    r"|loss of power|(?:red|panic) button)"
    r"|\bemergency\b.{0,120}\bnot be used otherwise|\b(?:normal|routine|regular) (?:stops are"
    r"|stopping is) (?:\w+ ){1,4}(?:vfd|drive|motor|inverter|servo)\b",
    re.IGNORECASE,
)
_EMERGENCY_WORD = re.compile(r"emergenc|\be[ -]?stop", re.IGNORECASE)
_PARKING = re.compile(
    r"\b(?:park(?:ing)?|hold(?:ing)?|static)(?: brake| duty| use)?\W{1,3}only\b|\bonly (?:as |for )?(?:a )?park(?:ing"
    r"|ed)?\b"
    r"|\b(?:just|strictly|purely) (?:a |for )?parking\b",
    re.IGNORECASE,
)
_NO_BACK_PRESSURE = re.compile(r"\b(?:no|zero|without) back[ -]?pressure\b", re.IGNORECASE)
_LEVEL = re.compile(
    r"\b(?:level|flat) (?:ground|floors?|concrete|track)\b"
    r"|\b(?:floors?|ground|track) (?:is|are) (?:dead |all )?(?:level|flat)\b",
    re.IGNORECASE,
)
_COUNTS = {"one": 1, "single": 1, "two": 2, "both": 2, "pair of": 2, "three": 3, "four": 4, "six": 6, "eight": 8}
_N = rf"(?<![\w.,/:-])([1-8]|{'|'.join(_COUNTS)})(?: ?x)?"
_KIND = (
    r"(?: (?:hydraulic|pneumatic|air|mechanical|spring|applied|spring-applied|cable|operated|caliper|disc|disk|wheel"
    r"|rear|front|drive|driven|service|parking|main|road|load|driveline|inboard|axle|of|the|its)){0,4}"
)
_BRAKE_COUNTS = (
    re.compile(
        rf"{_N}{_KIND} (?:brakes?|brks?|braked (?:wheels|axles))\b(?! (?:application|stop|per (?:\w+ )?(?:wheel|side)"
        rf"|(?:on|at|for) each))",
        re.IGNORECASE,
    ),
    re.compile(
        rf"\b(?:brakes?|braking|braked|calipers?|dis[ck]s?)\b[^.;,]{{0,30}}?\b(?:on|at) (?:each of "
        rf"|all )?(?:the )?{_N}{_KIND} (?:wheels?|corners|axles|hubs)\b",
        re.IGNORECASE,
    ),
    re.compile(
        rf"{_N}{_KIND} wheels (?:will )?(?:are |be |get |have )?(?:the |a |their own )?(?:braked|brakes?|dis[ck]s?)",
        re.IGNORECASE,
    ),
    re.compile(rf"{_N}{_KIND} (?:dis[ck]s?|rotors?|calipers?)\b(?! (?:per|(?:on|at|for) each))", re.IGNORECASE),
    re.compile(
        r"\b(?:brake|one|caliper|dis[ck]) (?:on |at |for )?(each|per) (?:rear|front|drive) wheel", re.IGNORECASE
    ),
    re.compile(rf"{_N} (?:are |of them )?braked\b", re.IGNORECASE),
    re.compile(
        rf"{_N}{_KIND} wheels\b[^.;0-9]{{0,20}}?(?:brake|caliper|dis[ck]) "
        r"(?:(?:on|at) each|per wheel)(?: one)?(?: ?[,.;]|$)",
        re.IGNORECASE,
    ),
    re.compile(
        rf"\beach of the {_N} (?:wheels )?(?:gets|has|will have) (?:a|its own) (?:brake|dis[ck])", re.IGNORECASE
    ),
    re.compile(rf"\bone (?:on|at) each of (?:\w+ )?{_N}{_KIND} (?:wheels|axles)", re.IGNORECASE),
    re.compile(rf"\b(?:brake|caliper)s\b[^.;]{{0,50}}, {_N} of them", re.IGNORECASE),
    re.compile(r"\bbrake\b[^.;]{0,70}, just (?:the )?(one)\b", re.IGNORECASE),
    re.compile(rf"\bbrakes on {_N}(?= ?(?:$|[,.;]|of them))", re.IGNORECASE),
    re.compile(rf"\bbrakes(?: only)? \((?:x ?)?{_N}\)", re.IGNORECASE),
    re.compile(rf"(?:\bto|\bwe|will|would|'d|'ll) brake (?:the |all )?{_N}{_KIND} wheels", re.IGNORECASE),
)
_ONE_A_SIDE = re.compile(
    r"\b(?:one|1|a) (?:brake|caliper|dis[ck]) (?:on |at |for )?(?:each|per|either) side\b(?![^.]{0,30}\b(?:4|four"
    r"|axles)\b)",
    re.I,
)
_ORDERING = re.compile(r"\b(?:quote|order|buy|price|pricing|old|spare)\b[^.;,]{0,20}$", re.IGNORECASE)


def _value(value: float | str, statement: Statement, written: str, note: str = "") -> Value:
    return Value(value=value, source=statement.source(written[:200]), note=note)


def _search(pattern: re.Pattern[str], statements: Sequence[Statement]) -> tuple[Statement, re.Match[str]] | None:
    return next(((s, match) for s in statements if (match := pattern.search(s.text))), None)


def _labelled(key: str, statements: Sequence[Statement]) -> Statement | None:
    return next((s for s in statements if s.label.key == key and not NOTHING.match(s.text)), None)


def fluid_of(statements: Sequence[Statement]) -> Value | None:
    if statement := _labelled("fluid", statements):
        return _value(statement.text[:200], statement, statement.text)
    found = _search(_FLUID, statements)
    return found and _value(found[1][0], found[0], found[1][0])


def grade_of(statements: Sequence[Statement]) -> Value | Question | None:
    statement = _labelled("urethane_grade", statements)
    found = _search(GRADE, [statement, *statements] if statement else statements)
    bare = re.fullmatch("[0-9]{2,3}", statement.text) if statement else None
    grade = f"L {found[1][1]}" if found else f"L {bare[0]}" if bare else None
    statement = found[0] if found else statement
    if statement and grade in GRADES:
        return _value(grade or "", statement, found[1][0] if found else statement.text)
    if statement and grade:
        field = FIELDS["urethane_grade"]
        return Question(key=field.key, reason="unreadable", text=f"We have no figures for {grade}. {field.help}")
    return None


def material_of(statements: Sequence[Statement], sizes: Sequence[Claim]) -> Value | None:
    """The words from the first to the last mention of a material or its size, in the statements that have them."""
    labelled = _labelled("material", statements)
    sized = {id(claim.figure.statement) for claim in sizes}
    bare = {id(s): f"{re.split('[, ]', s.text)[0]} {unit}" for s in statements if (unit := _unit_in_label(s))}
    chosen = [labelled] if labelled else []
    chosen += [s for s in statements if (id(s) in sized or id(s) in bare) and s is not labelled][:3]
    if not labelled and not any(FAMILY.search(s.whole) for s in chosen):
        chosen += [s for s in statements if FAMILY.search(s.text)][:1]
    phrases = []
    for statement in chosen:
        text = statement.text
        if id(statement) in bare:
            phrases.append(f"{bare[id(statement)]} {statement.label.text.lower() * _is_named(statement)}".strip())
            continue
        spans = [match.span() for match in FAMILY.finditer(text)]
        written = [claim.figure.written for claim in sizes if claim.figure.statement is statement]
        spans += [(text.find(words), text.find(words) + len(words)) for words in written]
        spans += [match.span() for match in _ABOUT_MATERIAL.finditer(text)]
        spans = _cluster(text, sorted(spans), written)
        if statement is labelled or not spans:
            phrases.append(
                text
                if statement is labelled and text[:1].isalnum() and not _is_named(statement)
                else f"{text} {statement.label.text}".strip()
            )
        else:
            end = max(end for _, end in spans)
            unnamed = None if FAMILY.search(text) else _NEXT_WORDS.match(text, end)
            phrase = text[spans[0][0] : unnamed.end() if unnamed else end]
            phrases.append(f"{phrase} {statement.label.text.lower()}" if _is_named(statement) else phrase)
    words = ", ".join(phrases)[:200].strip(" .")
    return _value(words, chosen[0], words) if words else None


def _unit_in_label(statement: Statement) -> str:
    """The unit of a material's size, when the label has it and the value is a bare number: "Gauge: 200"."""
    label = statement.label.text.lower()
    if not label or not re.match(r"[0-9.]{1,9}(?:$|, | \()", statement.text) or "disc" in label:
        return ""
    return next((unit for unit, pattern in _STOCK_UNITS.items() if re.search(pattern, label)), "")


def _cluster(text: str, spans: list[tuple[int, int]], sizes: list[str]) -> list[tuple[int, int]]:
    """The spans up to the first other figure after the material and its sizes have all been named."""
    for at in range(1, len(spans)):
        so_far = text[spans[0][0] : spans[at - 1][1]]
        apart = (
            any(map(str.isdigit, text[spans[at - 1][1] : spans[at][0]]))
            or " onto " in text[spans[at - 1][1] : spans[at][0]]
        )
        if apart and FAMILY.search(so_far) and all(size in so_far for size in sizes):
            return spans[:at]
    return spans


_STOCK_UNITS = {
    "mil": r"\bmils?\b",
    "micron": r"micron|µm|\bum\b",
    "gsm": r"gsm|g/m",
    "lb": r"ream|basis.*\blbs?\b",
    "pt": r"\bpts?\b|\bpoints\b",
    "AWG": r"awg|wire ga",
    "gauge": r"^(?:film )?ga(?:u?ge)?$",
    "strands": r"(?:^|of )(?:strands|ends|wires)$",
}
_NEXT_WORDS = re.compile(r"(?: (?!(?:at|and|on|in|from|with|thick)\b)[A-Za-z-]{2,20}){1,2}")
_ABOUT_MATERIAL = re.compile(
    r"\b(?:coat(?:ed|ing)|laminate|foil|film|non-?woven|woven|fabric|foam|yarn|single strand|wire)\b|#[0-9]{1,2}\b",
    re.IGNORECASE,
)


def _is_named(statement: Statement) -> bool:
    return bool(FAMILY.search(statement.label.text) or re.search("coat|^wire$", statement.label.text, re.IGNORECASE))


def zeros_of(statements: Sequence[Statement], *, vehicular: bool) -> dict[str, Value]:
    """ "Emergency only", "parking only", "no back pressure" and "level ground"."""
    zeros = {}
    for statement in statements:
        key, text = statement.label.key, statement.text
        if text.replace(".", "").isdigit():
            continue
        meanings = {meaning for phrase in statement.label.meanings for meaning in phrase}
        about_rate = statement.label.asks and "rate" in meanings and not any(map(str.isdigit, text))
        found = (about_rate and _EMERGENCY_WORD.search(text)) or _EMERGENCY.search(text or statement.label.text)
        if found and not re.search(r"\bnot\W{1,2}$", text[max(0, found.start() - 6) : found.start()]):
            zeros["stops_per_hour"] = _value(0, statement, text, "emergency only: one stop from cold")
        none = statement.label.asks and re.match(
            r"\W*(?:none|nil|no|zero|negligible|level|flat)\b", text, re.IGNORECASE
        )
        if (none and "back" in meanings) or _NO_BACK_PRESSURE.search(text):
            zeros["back_pressure_psi"] = _value(0, statement, text)
        if vehicular and ((none and "grade" in meanings) or _LEVEL.search(text)):
            zeros["grade_percent"] = _value(0, statement, text)
        if vehicular and (_PARKING.search(text) or (key == "vehicle_speed_mph" and "park" in text.lower())):
            zeros["vehicle_speed_mph"] = _value(0, statement, text, "a parking brake only")
    return zeros


def brake_count_of(statements: Sequence[Statement]) -> Value | None:
    if found := _search(_ONE_A_SIDE, statements):
        return _value(2, found[0], found[1][0])
    for pattern in _BRAKE_COUNTS:
        for statement in statements:
            text = statement.whole
            for match in pattern.finditer(text):
                if not _ORDERING.search(text[max(0, match.start() - 30) : match.start()]):
                    word = match[1].lower()
                    return _value(2 if word in ("each", "per") else _COUNTS.get(word) or int(word), statement, match[0])
    return None
