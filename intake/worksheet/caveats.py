"""Sentences that take back or change an input without giving it anew. We don't work out what they mean: we ask."""

import re
from collections.abc import Iterator

from intake.worksheet.claims import quoted, read_both
from intake.worksheet.fields import FIELDS
from intake.worksheet.figures import PHRASE_ENDS, Figure
from intake.worksheet.merging import as_written
from intake.worksheet.model import Question, Worksheet
from intake.worksheet.naming import clause_with, inputs_named
from intake.worksheet.passages import Passage
from intake.worksheet.settle import unplaced
from intake.worksheet.statements import Statement
from intake.worksheet.tokens import word_set

_MORE = (
    r"(?:faster|slower|heavier|lighter|weaker|higher|lower|bigger|larger|fatter|wider|hotter|quicker|more often|over"
    r"|past"
    r"|above|below|less)"
)
_CAVEATS = re.compile(
    "|".join(
        (
            r"(?<!not )(?<!n.t )(?<!nothing )\b(?:(?<!the )(?<!at it )(?<!go )(?<!goes )wrong|incorrect|misread"
            r"|mistake|typo|(?:is|looks) off(?! (?!by)[a-z])|out of date"
            r"|outdated|no longer (?:right|true"
            r"|valid|appl\w+))\b|n[o']t (?:right|correct|real|ours|final)\b",
            r"made-up|made up|placeholder|dummy|(?:n't|not) (?:use (?:his|her|their|my)|go by|trust|rely on|believe)"
            r"|(?:just|only) the nameplate"
            r"|lower than that|higher than that|extra zero|missing a zero|n't sure what"
            r"|not sure what (?:\w+ ){1,4}mean",
            r"\b(?<!with )(?:much|(?<!the )way|far|well|considerably|significantly|a lot|a (?:good |fair )?bit"
            rf"|a good deal) {_MORE}\b",
            r"\b(?:except|apart from|other than) (?:for )?the\b(?! \w+ stand)",
            r"\b(?:could|may|might) (?:well |just as well )?be (?:in )?(?:kilos|kg|metric|metres|meters|bar)\b",
        )
    )
)
_RELATIVE = re.compile(
    r"\b(?:(?:doub|trip)l(?:ed|ing|e (?:the|that|it))|(?:will|to) double|twice (?:as|that)|halv(?:e|ed|ing)"
    r"|in half(?! an? )|half again|times (?:that|the (?!wheel|axle))|a (?:third|quarter) of that|one third of that"
    r"|half (?:as|that|of that))\b"
    rf"|\b(?:up|down|\w+creas\w+|rais\w+|reduc\w+) by (?:about )?[0-9]|[0-9] ?% (?:{_MORE}|more|of (?:that|this))"
)
_RESERVATION = re.compile(
    r"n't\b|\b(?:not|no|never|nobody|still|yet|but|only|just(?! enough)|really|actually|whether|wonder|waiting"
    r"|believe|unknown|old"
    r"|swap\w*|entered|copied|misleading|all the|whole|is what|what the|nowhere|alone|across|will)\b"
)
_HARMLESS = re.compile(
    r"\b(?:not? (?:need|per|to exceed|more|less|over|faster|longer|bigger|limit|problem|rush)|(?:just|only) (?:about"
    r"|under"
    r"|over|fine)|will (?:do|be fine|work)|total|not on|whole machine with|(?:the )?whole (?:web|width|sheet)"
    r"|all the width|never (?:been|goes"
    r"|gets|drops))\b"
)
_THE_INPUT = re.compile(
    r"\b(?:the|that|this|those|our|his|her|their|for) (?:(?!own )\w+ )?"
    r"(weight|speed|rpm|pressure|tension|radius of gyration|inertia|stop(?:ping)? time|width|number of stops)\b"
    r"(?! (?:of|brakes?|control|and stop)\b)"
)
_THE_NUMBER = re.compile(
    r"\b(?:[Tt]he|[Tt]hat) ([0-9][0-9,]{0,9}(?:\.[0-9]{1,4})?) (?:(?:above|below|(?:for|on|in) \w+(?: \w+)?"
    r"|I \w+) )?(?:is|was)\b"
)
_OF_MEASURE = re.compile(
    r"\b(?:inch|feet|ounce|kg|kilo|mm|met|bar\b|hour|shift|total|whole|pump|across|diam|radius)", re.I
)
_POINTS_BACK = re.compile(r"\b(?:that|this|it (?:goes|will go) (?:up|down))\b")
_GIVES_A_VALUE = word_set(
    "is it see sees got get gets turns turning runs running does reads shows says only really holds goes accept than"
)
_AFTER_A_VALUE = PHRASE_ENDS | word_set("all altogether out now instead there here today max tops so")
_COMES_TO = (
    ("make", "it"),
    ("make", "that"),
    ("give", "it"),
    ("should", "be"),
    ("down", "to"),
    ("came", "to"),
    ("comes", "to"),
    ("go", "with"),
)
_MOST = 200


def caveats_in(passage: Passage, sheet: Worksheet) -> Iterator[Question]:
    """Questions about the inputs of `sheet` that the passage casts doubt on."""
    statements = [s for s, _ in passage.items[:_MOST] if not s.line.signature or s.line.text.startswith("*")]
    statements = [s for s in statements if s.says_something]
    had = [key for key in sheet.values if FIELDS[key].type == "number"]
    given: dict[str, list[str]] = {}  # the inputs that each statement gave
    for key in had:
        given.setdefault(sheet.values[key].source.text, []).append(key)
    for at, statement in enumerate(statements):
        if not any(map(str.isalpha, statement.text)):
            continue
        own = given.get(statement.whole[:300], [])
        above = given.get(statements[at - 1].whole[:300], []) if at else []
        keys = _taken_back(statement, had, own, above)
        if not (keys or passage.known):
            keys = (
                _remarked_on(statement, own)
                or _discussed(statement, had, own)
                or _explained(statement, sheet, own)
                or _footnoted(statement, sheet, above)
            )
        said = " ".join(statement.whole.split())[:200].rstrip(".")
        for key in keys:
            yield Question(key=key, reason="ambiguous", text=f'You wrote "{said}". {FIELDS[key].question}')


def _taken_back(statement: Statement, had: list[str], own: list[str], above: list[str]) -> list[str]:
    """ "The weight is wrong", "it will run much faster"."""
    text = statement.text.lower()
    found = _CAVEATS.search(text) or _RELATIVE.search(text)
    if not found:
        return []
    clause = clause_with(found[0], text)
    pointed = (own or above) if _POINTS_BACK.search(clause) and len(own or above) == 1 else []
    keys = inputs_named(clause, had) or (own and pointed) or inputs_named(text, had) or pointed
    restated = re.search("[0-9]", text[found.end() :])
    return [key for key in keys if not (restated and key in own)]


def _remarked_on(statement: Statement, own: list[str]) -> list[str]:
    """A blank that holds its one figure and a reservation: "35 (from the tag, we never measured it)"."""
    if (
        len(own) != 1
        or not statement.label.asks
        or statement.label.key == "material"
        or not statement.text[:1].isdigit()
    ):
        return []
    remark = _HARMLESS.sub("", statement.text.lower())
    length, alone = len(re.findall("[a-z]{2,}", remark)), len(re.findall("[0-9][0-9.,/]*", remark)) == 1
    return own if alone and length > (4 if _RESERVATION.search(remark) else 8) else []


def _discussed(statement: Statement, had: list[str], own: list[str]) -> list[str]:
    """A sentence with no figure about an input that has one: "the tension is what we ran the tissue at"."""
    text = statement.text.lower()
    if own or statement.label.asks or re.search("[0-9]", text) or not _RESERVATION.search(_HARMLESS.sub("", text)):
        return []
    return [key for name in _THE_INPUT.findall(text) for key in inputs_named(name, had)]


def _explained(statement: Statement, sheet: Worksheet, own: list[str]) -> list[str]:
    """ "The 21 is the pull on the whole sheet"."""
    found = _THE_NUMBER.search(statement.text)
    number = found and float(found[1].replace(",", ""))
    return [key for key, value in sheet.values.items() if found and key not in own and as_written(value) == number]


def _footnoted(statement: Statement, sheet: Worksheet, above: list[str]) -> list[str]:
    """A note that points at a value with a caret, or with the stars that follow the value."""
    line = statement.line.text.strip()
    stars = re.match(r"(\*{1,3}) ?[A-Za-z][^*]*$", line)
    if not statement.opens_line or not (stars or line.startswith("^")) or not _OF_MEASURE.search(line):
        return []
    starred = re.compile(rf": [^*]*?[0-9a-z] ?\*{{{len(stars[1]) if stars else 0}}}$")
    return [key for key, value in sheet.values.items() if starred.search(value.source.text)] if stars else above


def unexplained(passage: Passage, sheet: Worksheet) -> Iterator[Question]:
    """A question about each bare number that is given as a value, is like one of the inputs, and has no place."""
    claimed = {id(claim.figure) for claim in passage.claims}
    loose = [figure for figure in passage.figures[:_MOST] if id(figure) not in claimed and is_a_bare_value(figure)]
    numbers = {key: number for key, value in sheet.values.items() if (number := as_written(value))} if loose else {}
    for figure in loose[:2]:
        number = figure.quantity.high
        alike = [key for key, each in numbers.items() if each / 2.5 < number < each * 2.5 or each == number * 10]
        alike += ["stop_time_s"] * (
            bool({"accept", "down"} & {*figure.before}) and "stop_time_s" in numbers.keys() - {*alike}
        )
        if number in numbers.values() or not (alike or "fix" in figure.cues):
            continue
        named = inputs_named(figure.in_context(), alike) or alike
        if len(named) != 1:
            yield unplaced(figure)
            continue
        [key] = named
        yield read_both(key, sheet.values[key].source.text, quoted(figure))


def is_a_bare_value(figure: Figure) -> bool:
    if figure.unit or figure.past or figure.denied or figure.quantity.high <= (12 if figure.quantity.in_words else 4):
        return False
    aside = {"i", "am"} <= {*figure.before[-3:]} or "order" in figure.wide or "motor" in figure.cues
    ends = not figure.after or not figure.after[0].isalpha() or figure.after[0] in _AFTER_A_VALUE
    return (
        ends
        and not aside
        and (bool(_GIVES_A_VALUE.intersection(figure.before[-1:])) or figure.before[-2:] in _COMES_TO)
    )
