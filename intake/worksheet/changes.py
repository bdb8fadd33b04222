"""A reply that changes a figure without giving the new one: "20 % faster", "add 40 lb", "halve the tension"."""

import re
from collections.abc import Sequence

from intake.sizing.units import show
from intake.worksheet.fields import FIELDS
from intake.worksheet.figures import Figure
from intake.worksheet.labels import unit_of
from intake.worksheet.model import Question, Value, Worksheet
from intake.worksheet.naming import CLAUSE_END, clause_with, inputs_named
from intake.worksheet.passages import Item
from intake.worksheet.statements import Statement
from intake.worksheet.units import are_alike

_UP = (
    r"more|(?<=@ )over|(?<=@ )above"
    r"|extra|higher|heavier|faster|longer|bigger|larger|wider|hotter|farther|further|up|add(?:s|ed|ing)?|another"
    r"|additional|plus|gain\w*|increas\w+|rais\w+|ris\w+|gr[eo]w\w*|boost\w*|bump\w*|lengthen\w*|widen\w*|extend\w*"
)
_DOWN = (
    r"less|fewer|(?<=@ )under|(?<=@ )below"
    r"|lower\w*|lighter|slower|shorter|sooner|quicker|smaller|narrower|colder|down|off|minus|los(?:e|es|ing|t)"
    r"|decreas\w+|reduc\w+|drop\w*|cut\w*|shorten\w*|shav\w+|subtract\w*|remov\w+|knock\w*|trim\w*|slow\w*"
)
_HEDGE = r"(?:(?:about|around|roughly|maybe|an?|another|an extra) )?"
_BY_AN_AMOUNT = re.compile(
    r"@ (?P<after>(?!over|under|after|per\b)[a-z]+er|more|less|extra)\b(?! or less)"
    r"|\b(?:tak\w+|knock\w*|shav\w+|cut\w*) (?:\w+ )?@ (?P<off>off)"
    rf"|\b(?P<by>{_UP}|{_DOWN})\b[^.,;0-9]{{0,40}}\bby {_HEDGE}@"
    r"|\b(?P<before>add(?:s|ed|ing)?|another|extra|additional|plus|minus|gain\w*|los(?:e|es|ing|t)|shave|subtract"
    rf"|remov\w+|knock|(?:(?<=go )|(?<=goes )|(?<=went )|(?<=going )|(?<= it )|(?<=speed ))(?:up|down)) {_HEDGE}@"
    r"|(?P<sign>\+) ?@"
)
_BY_A_FACTOR = re.compile(
    r"\b(?:(?P<two>doubl\w+|twice (?:as|the|that|what))|(?P<three>tripl\w+|three times (?:as|the))"
    r"|halv\w+|(?:in|by) half|half (?:as|the|that|of what))\b(?![- ]check)"
)
_DIRECTION = re.compile(rf"\b(?:(?P<up>{_UP})|{_DOWN})\b|(?P<plus>\+)")


def changes_in(items: Sequence[Item], old: Worksheet) -> tuple[list[Item], dict[str, Value | Question]]:
    """The items without the amounts of any changes, and what those make of the old values."""
    changes: dict[str, Value | Question] = {}
    rest, above = [], ""
    for statement, figures in items:
        plain = []
        for figure in figures:
            change = None if statement.line.signature else _by_an_amount(figure, old)
            changes |= change or {}
            plain += [] if change else [figure]
        multiplied = {} if statement.line.signature else _by_a_factor(statement, above, old)
        above = statement.whole[:500].lower()
        changes |= multiplied
        rest.append((statement, [figure for figure in plain if not (multiplied and figure.quantity.in_words)]))
    return rest, changes


def _by_an_amount(figure: Figure, old: Worksheet) -> dict[str, Value | Question] | None:
    unit, amount = figure.unit, figure.quantity.high
    if not unit or figure.noun not in ("", "web") or figure.denied:
        return None
    sentence = figure.in_context()
    clause = clause_with("@", sentence)
    percent = unit.dimension == "percent" and "grade" not in figure.wide
    found = _BY_AN_AMOUNT.search(clause)
    inside = " ".join(re.findall("more|extra|fewer", figure.written))  # "2 more seconds"
    word = found[found.lastgroup or 0] if found else clause if percent and "to @" not in clause else inside
    direction = _DIRECTION.search(word)
    fitting = [key for key in old.values if percent or _measures(unit.dimension, key)]
    changed = clause.partition(" with the same ")[0]
    keys = fitting if len(fitting) == 1 else inputs_named(changed, fitting) or inputs_named(sentence, fitting)
    if not direction or not keys:
        return None
    if len(keys) > 1:
        return {key: _unclear(figure.statement, key) for key in keys}
    [key], own = keys, unit_of(keys[0])
    assert own
    up = bool(direction.lastgroup) != (key == "stop_time_s" and direction[0] in ("faster", "slower"))
    had = float(str(old.values[key].value))
    step = had * amount / 100 if percent else amount * unit.factor / own.factor
    if key in ("roll_radius_in", "tire_radius_in") and not percent and "radius" not in figure.wide:
        if "diameter" not in figure.wide:
            return {key: _unclear(figure.statement, key)}
        step /= 2
    how = f"{'plus' if up else 'less'} {figure.written}"
    return {key: _changed(figure.statement, key, old, had + step if up else had - step, how)}


def _by_a_factor(statement: Statement, above: str, old: Worksheet) -> dict[str, Value | Question]:
    changes = {}
    for clause in CLAUSE_END.split(statement.whole[:500].lower()):
        found = _BY_A_FACTOR.search(clause)
        if not found or re.search(r"\bnot\b|n't|\bfrom\b", clause):
            continue
        keys = inputs_named(clause, [*old.values]) or inputs_named(above * ("it" in clause.split()), [*old.values])
        if len(keys) == 1:
            factor = 2 if found["two"] else 3 if found["three"] else 0.5
            if keys == ["stop_time_s"] and re.search("as (?:fast|quick)", clause):
                factor = 1 / factor
            value = float(str(old.values[keys[0]].value)) * factor
            changes[keys[0]] = _changed(statement, keys[0], old, value, f"times {factor:.3g}")
    return changes


def _measures(dimension: str, key: str) -> bool:
    own = unit_of(key)
    return bool(own and are_alike(own.dimension, dimension))


def _changed(statement: Statement, key: str, old: Worksheet, value: float, how: str) -> Value | Question:
    field, had = FIELDS[key], old.values[key]
    if not field.low <= value <= field.high or had.source.scanned:
        return _unclear(statement, key)
    note = f"the earlier {show(float(str(had.value)), field.unit, metric=old.metric)} {how}"
    return Value(value=float(f"{value:.12g}"), source=statement.source(how), note=note, metric=had.metric)


def _unclear(statement: Statement, key: str) -> Question:
    text = f'We took "{statement.whole[:200]}" for a change, but can\'t tell what it comes to. {FIELDS[key].question}'
    return Question(key=key, reason="ambiguous", text=text)
