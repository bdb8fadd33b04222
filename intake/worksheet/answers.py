"""Short answers, which mean something only beside the questions that we asked."""

import re
from collections.abc import Sequence
from dataclasses import replace

from intake.worksheet.caveats import is_a_bare_value
from intake.worksheet.choices import NOTHING
from intake.worksheet.fields import FIELDS
from intake.worksheet.figures import LINKS, Figure, meanings_in
from intake.worksheet.intents import intents_of
from intake.worksheet.labels import NO_LABEL, read_label, unit_of, units_among
from intake.worksheet.merging import REPLACES, as_written
from intake.worksheet.model import Question, Value, Worksheet
from intake.worksheet.naming import clause_with, inputs_named
from intake.worksheet.numerals import ORDINALS
from intake.worksheet.passages import Item, Passage, items_of
from intake.worksheet.statements import Statement
from intake.worksheet.tokens import tokenize, word_set
from intake.worksheet.vocabulary import ASPECTS

_DISMISSAL = re.compile(
    r"\b(?:ignore|disregard|forget|never ?mind|skip|drop|irrelevant|not (?:relevant|important|needed|applicable)|n/a|"
    r"(?:doesn't|does not) (?:matter|apply)|no bearing|leave (?:it|that) out|don't care|no (?:limit|preference))\b",
    re.IGNORECASE,
)
_CHOICE = re.compile(
    r"\b(total|per inch|each inch|diameter|radius|width|stops|cycles|hours|per (?:hour|minute))\b", re.I
)
_PUTS_RIGHT = re.compile(r"\b(?:not|actually|should (?:be|have been)|meant|(?:is|was) in)\b", re.IGNORECASE)
_NO_ANSWER = re.compile(
    r"[0-9]{3}-[0-9]{4}|[0-9]:[0-9]{2}|[$€£]|\b(?:p\.?o|order|invoice|qty|quantity|ext|call|phone|ring|quote|series"
    r"|model|until"
    r"|jan|feb|march|april|june|july|aug|sept?|oct|nov|dec|january|february|august|september|october|november"
    r"|december)\b",
    re.IGNORECASE,
)
_IN_WORDS = re.compile(r"^(?:none|nil|level|flat)\b|park|emergenc|e-?stop", re.IGNORECASE)
_AFTER_AN_ANSWER = (LINKS - {"of", "more", "new", "old"}) | word_set(
    "or please pls thanks thx tops ish give if but and when flat for on per according with depending"
)
_NUMBERED = re.compile(rf"(?:(?:#|question |q)([1-9])\b|\b({'|'.join(ORDINALS)}) (?:question|one))[^0-9]{{0,12}}@")
_MOST_ANSWERS = 60
_SHORT = 12  # words


def with_answers(items: Sequence[Item], sheet: Worksheet, asked: Sequence[str]) -> list[Item]:
    """The items afresh, with each bare answer labelled by the question that it answers."""
    items = items_of(
        [*(_recast(item, sheet) or _as_answer(*item, asked) for item in items), *_completions(items, sheet)]
    )
    figures = [figure for statement, found in items if not statement.line.signature for figure in found]
    loose = [figure for figure in figures[:_MOST_ANSWERS] if _is_loose(figure)]
    explained = Passage([(s, [f for f in found if f not in loose]) for s, found in items], known=sheet).claims
    answered = {key for claim in explained for key in (claim.target, *REPLACES.get(claim.target, ()))}
    waiting = [
        key for key in dict.fromkeys(asked) if key in FIELDS and FIELDS[key].type == "number" and key not in answered
    ]
    for figure in [figure for figure in loose if figure.unit]:
        fitting = [key for key in waiting if _measures(figure, key)]
        rivals = [other for other in loose if fitting and other.unit and _measures(other, fitting[0])]
        own = [key for n, key in enumerate(asked, 1) if key in fitting and str(n) == _question_number(figure)]
        if own or (fitting and len(fitting) == len(rivals)):
            fitting = own or fitting
            _label(figure, fitting[0], sheet)
            waiting.remove(fitting[0])
            loose.remove(figure)
    bare = [figure for figure in loose if not figure.unit]
    numbered = {item: figure for figure in bare if (item := _question_number(figure))}
    if len(numbered) == len(bare) and all(
        0 < int(item) <= len(asked) and asked[int(item) - 1] in waiting for item in numbered
    ):
        pairs = [(figure, asked[int(item) - 1]) for item, figure in numbered.items()]
    else:
        pairs = list(zip(bare, waiting, strict=True)) if len(bare) == len(waiting) else []
    for figure, key in pairs:
        _label(figure, key, sheet)
    _correct_by_value(figures, sheet)
    _correct_by_likeness(figures, sheet)
    for doubt in sheet.doubts:  # "ignore the 900" leaves the other of two
        left = [
            written for written in doubt.rivals if not any(f.denied and written.startswith(f.written) for f in figures)
        ]
        if doubt.key and len(left) == 1 < len(doubt.rivals) and all(figure.denied for figure in figures):
            items += items_of([replace(figures[0].statement, label=read_label(FIELDS[doubt.key].name), text=left[0])])
    return items


def _as_answer(statement: Statement, figures: list[Figure], asked: Sequence[str]) -> Statement:
    """A few words that answer a lone question ("level", "kraft paper"), under that question's label."""
    field = FIELDS.get(asked[0]) if len({*asked}) == 1 else None
    if not field or statement.label.text or statement.line.signature or len(statement.text.split()) > 6:
        return statement
    if field.type == "number":
        fits = not figures and bool(_IN_WORDS.search(statement.text))
    else:
        aside = intents_of(statement.text, has_figures=False, is_reply=True) or statement.text.endswith(",")
        fits = field.key in ("material", "fluid", "urethane_grade") and not aside
    return replace(statement, label=read_label(field.label), gap=":") if fits else statement


def _recast(item: Item, sheet: Worksheet) -> Statement | None:
    """A number that we had, with what it really is: "the 120 is kilograms", "30 is the diameter"."""
    statement, figures = item
    if len(figures) != 1 or figures[0].quantity.unit or figures[0].after[:1] not in (("is",), ("was",)):
        return None
    [figure] = figures
    keys = [key for key, value in sheet.values.items() if _recalls(figure, key, value)]
    doubt = Question(key=keys[0], reason="ambiguous", text="", written=figure.written) if len(keys) == 1 else None
    text = doubt and _completed(doubt, " ".join(figure.after))
    return replace(statement, label=read_label(FIELDS[keys[0]].label), text=text, gap=":") if text else None


def _question_number(figure: Figure) -> str:
    """Which of our questions a bare number says that it answers."""
    found = _NUMBERED.search(figure.in_context())
    said = found and (found[1] or str(ORDINALS.index(found[2]) + 1))
    return figure.statement.item if figure.statement.item.isdigit() else said or ""


def _is_loose(figure: Figure) -> bool:
    """Whether nothing but our question says what a figure is."""
    if figure.label.asks or figure.denied or figure.restates or figure.past or figure.statement.label.key:
        return False
    if figure.unit:
        return (
            not figure.near
            and figure.unit.name not in ("miles", "km")
            and not figure.cues & {"room", "back", "life", "solid"}
            and figure.aspect in ("", "radius", "diameter")
            and not figure.wide & {"solid", "hollow", "flat"}
        )
    if figure.written.lower() == "one" and len(figure.statement.text.split()) > 2:  # as in "the first one"
        return False
    counts = figure.after[:1] and figure.after[0].isalpha() and figure.after[0] not in _AFTER_AN_ANSWER
    if figure.tied and figure.aspect:
        return figure.aspect in ("radius", "diameter") and len(figure.statement.text.split()) <= 3
    return not counts and len(figure.statement.text.split()) <= 2 * _SHORT and not _is_serial(figure)


def _is_serial(figure: Figure) -> bool:
    """Whether a number is part of a model, a phone number, an order or a date."""
    if _NO_ANSWER.search(figure.statement.text):
        return True
    return bool(
        re.search(
            r"[A-Za-z#-]" + re.escape(figure.written) + "|" + re.escape(figure.written) + r"-?(?!ish)[A-Za-z]",
            figure.statement.text,
        )
    )


def _measures(figure: Figure, key: str) -> bool:
    wanted = unit_of(key)
    if not wanted or not figure.unit or (key == "gyration_radius_ft" and figure.aspect == "diameter"):
        return False
    dimensions = {figure.unit.dimension, wanted.dimension}
    if key == "pressure_psi" and figure.unit.name == "lb":
        return not figure.aspect and "lever" not in figure.wide
    if key == "tension_lb_per_in":
        return figure.unit.dimension in ASPECTS["tension"]
    return len(dimensions) == 1 or dimensions in ({"mass", "force"}, {"degrees", "temperature"}, {"degrees", "percent"})


def _label(figure: Figure, key: str, sheet: Worksheet) -> None:
    figure.label, figure.tied = read_label(FIELDS[key].label), True
    if key == "tension_lb_per_in" and figure.unit:
        figure.aspect = "tension"
    if not figure.unit and not (sheet.metric and FIELDS[key].unit != FIELDS[key].metric_unit):
        figure.unit = unit_of(key)
    elif not figure.unit:
        figure.label = replace(figure.label, units=(), per=None, from_paper=False)


def _correct_by_value(figures: Sequence[Figure], sheet: Worksheet) -> None:
    """In "500, not 600", the old figure says which input is meant."""
    for at, wrong in enumerate(figures[:200]):
        keys = [key for key, value in sheet.values.items() if _recalls(wrong, key, value)]
        others = [f for f in figures[:200] if f.statement is wrong.statement and f is not wrong and not f.denied]
        others = others or [f for f in figures[at + 1 : at + 2] if "fix" in f.cues and not wrong.denied]
        if len(keys) != 1 or len(others) != 1 or others[0].label.key or others[0].aspect:
            continue
        corrects = wrong.denied or (others[0].cues & {"fix", "design"} and not others[0].noun)
        if corrects and (not others[0].unit or _measures(others[0], keys[0])):
            _label(others[0], keys[0], sheet)
            wrong.denied = True


def _correct_by_likeness(figures: Sequence[Figure], sheet: Worksheet) -> None:
    """A bare number is the new value of a like input that was just recalled, or that its clause changes "to" it."""
    for last, figure in zip([None, *figures], figures[:200], strict=False):
        if figure.label.asks or figure.tied or not (is_a_bare_value(figure) or figure.before[-1:] == ("to",)):
            continue
        alike = [
            key
            for key, value in sheet.values.items()
            if 1 / 3.5 < (as_written(value) or 0) / (figure.quantity.high or 1) < 3.5
        ]
        recalled = [key for key in alike if last and _recalls(last, key, sheet.values[key])]
        keys = recalled or inputs_named(clause_with("@", figure.in_context()), alike) * (figure.before[-1] == "to")
        if len(keys) == 1 and not figure.unit and not (figure.after and figure.after[0].endswith("s")):
            _label(figure, keys[0], sheet)
            if last and recalled:
                last.denied = True


def _recalls(figure: Figure, key: str, value: Value) -> bool:
    """Whether a figure is the value that we have, as we hold it or as it was written."""
    return figure.quantity.high in (value.value, as_written(value)) and (not figure.unit or _measures(figure, key))


def _completions(items: Sequence[Item], sheet: Worksheet) -> list[Statement]:
    """Answers that only say what a doubted figure is ("kilograms", "the roll diameter"), with the figure put back."""
    doubts = [
        doubt for doubt in sheet.doubts if doubt.written and doubt.reason in ("ambiguous", "unplaced", "unreadable")
    ]
    completions = []
    for statement, figures in items[:50]:
        doubt = next(
            (d for d in doubts if d.key and d.key == statement.label.key), doubts[0] if len(doubts) == 1 else None
        )
        if (
            not doubt
            or figures
            or not statement.text
            or statement.line.signature
            or len(statement.text.split()) > _SHORT
        ):
            continue
        if text := _completed(doubt, statement.text):
            label = read_label(FIELDS[doubt.key].name) if doubt.key and "total" not in text else NO_LABEL
            completions.append(replace(statement, label=label, text=text, gap=":"))
    return completions[:1] or [
        found for statement, figures in items[:50] if not figures for found in _restated(statement, sheet)
    ]


def _restated(statement: Statement, sheet: Worksheet) -> list[Statement]:
    """A value that we had, with the unit or meaning that the customer now puts right: "the weight is in kg, not lb"."""
    if not _PUTS_RIGHT.search(statement.text) or statement.line.signature or statement.label.key:
        return []
    named = {*meanings_in(statement.whole)} & {*ASPECTS, "roll", "tire"}
    found = []
    for key, value in sheet.values.items():
        number = re.match(r"[0-9.,/ ]*[0-9]", value.source.written)
        text = number and _completed(Question(key=key, reason="ambiguous", text="", written=number[0]), statement.text)
        if text and named & {*meanings_in(FIELDS[key].name)} - {"radius" if key == "gyration_radius_ft" else ""}:
            found.append(replace(statement, label=read_label(FIELDS[key].label), text=text, gap=":"))
    return found if len(found) == 1 else []


def _completed(doubt: Question, answer: str) -> str:
    if _DISMISSAL.search(answer):
        return ""
    if not doubt.key:
        return f"{answer.rstrip('.')} {doubt.written}"
    answer = re.sub(r"\bnot [a-z ]{1,20}", "", answer, flags=re.IGNORECASE)
    tokens = tokenize(answer)
    number = re.match(r"[-0-9.,/ ]*", doubt.written)
    if choice := _CHOICE.search(answer):
        return f"{'tension ' if doubt.key.startswith('tension') else ''}{doubt.written} {choice[0].lower()}"
    units, _ = units_among(tokens.words, 0, len(tokens.spans))
    return f"{number[0].strip()} {units[0].name}" if units and number else ""


def dismissed(statements: Sequence[Statement], sheet: Worksheet, answered: bool) -> list[Question]:
    """The doubts that a reply waves away. `answered` says that it also gave inputs."""
    words = " ".join(statement.whole for statement in statements[:200])
    waved = any(_DISMISSAL.search(s.text) or (s.text and NOTHING.match(s.text)) for s in statements if not s.label.key)
    emptied = {s.label.key for s in statements if s.text and (NOTHING.match(s.text) or _DISMISSAL.search(s.text))}
    explains = re.search(r"\b(?:that|it|this)(?:'s| is| was)\b|^(?:just |only )?the \w", words, re.IGNORECASE)
    return [
        doubt
        for doubt in sheet.doubts
        if doubt.key in emptied
        or (waved and (not doubt.key or len(sheet.doubts) == 1 or not any(not d.key for d in sheet.doubts)))
        or (not doubt.key and (doubt.written in words or explains or (answered and len(sheet.doubts) == 1)))
    ]
