"""Reads a reply or a chat turn against the worksheets that its thread already has."""

import re
from collections.abc import Sequence
from dataclasses import replace

from intake.sizing import Part
from intake.worksheet.answers import dismissed, with_answers
from intake.worksheet.assemble import worksheet_of
from intake.worksheet.contact import completed, contact_of
from intake.worksheet.echoes import REFERENCE, Sent
from intake.worksheet.fields import FIELDS
from intake.worksheet.intents import intents_of
from intake.worksheet.labels import NO_LABEL
from intake.worksheet.lines import lines_of
from intake.worksheet.merging import differences, merged
from intake.worksheet.model import Line, Question, Reading, Text, Worksheet
from intake.worksheet.passages import Item, Passage, items_of
from intake.worksheet.reader import (
    attached_worksheets,
    distinct,
    for_one_of_several,
    is_request,
    stands_alone,
    which_is_meant,
)
from intake.worksheet.remarks import is_aside, without_other_weights
from intake.worksheet.revising import revision_of
from intake.worksheet.sheets import questions
from intake.worksheet.splitting import inherited, worksheets_of
from intake.worksheet.statements import Statement, statements_of

_ANOTHER = re.compile(
    r"\b(?:another|second|different|separate|unrelated|new|one more|next|additional) (?:\w+ )?"
    r"(?:machine|application|job|project|request|line|unwind|press|vehicle|worksheet|one|question|[ie]nquiry|topic)\b"
    r"|\b(?:we|i) also (?:have"
    r"|need) an?\b|\bneeds? (?:one|a brake) (?:too|as well)\b"
    r"|\b(?:my|our|for the) other (?!figures|values|numbers)[a-z]",
    re.IGNORECASE,
)
_SHAPE = re.compile(r"\b(?:solid|hollow|tube)\b", re.IGNORECASE)


def read_reply(
    texts: Sequence[Text],
    earlier: Sequence[Worksheet],
    *,
    asked: Sequence[str] = (),
    sent: Sequence[str] = (),
    references: Sequence[str] = (),
    subject: str = "",
) -> Reading:
    """What a later message changes or adds.

    `earlier` are the thread's worksheets and `references` their case references; `asked` are the keys that we last
    asked for, and `sent` the bodies of all our messages on the thread.

    >>> read_reply([Text("600")], [Worksheet()], asked=["rpm"]).updated[0].values["rpm"].value
    600.0
    """
    own, older = _own_lines([line for text in texts if not text.origin for line in lines_of(text)], Sent(sent))
    items = items_of([each for each in statements_of(own) if each.line.depth or not is_aside(each)])
    sheets = dict(enumerate(earlier))
    fresh: list[Worksheet] = []
    for sheet in attached_worksheets(texts):
        _place(sheet, sheets, fresh)
    items = _without_new_applications(items, sheets, fresh, subject)
    if (
        fresh
        and not any(differences(sheet, fresh[-1]) == 0 for sheet in sheets.values())
        and len(fresh) == 1
        and any(t.origin for t in texts)
    ):
        fresh[0], items = merged(fresh[0], worksheet_of(Passage(items, subject, fresh[0]))), []
    for at, section, meant in _sections(items, earlier, references):
        sheets[at] = _updated(sheets[at], section, asked, meant=meant, several=len(earlier) > 1)
    if len(sheets) == 1 and older:
        sheets[0] = _with_gaps_filled(sheets[0], older, asked)

    statements = statements_of([line for line in own if not line.depth])
    updated = {at: sheet for at, sheet in sheets.items() if sheet != earlier[at]}
    said = [s for s in statements if not s.line.signature or len(statements) < 3 or "thank" in s.text[:20].lower()]
    words = "\n".join(s.whole if s.text else s.label.text + s.gap for s in said)
    words += "\n👍" * any("👍" in line.text for line in own if not line.depth)
    changed = any(
        sheet.values != earlier[at].values or sheet.doubts != earlier[at].doubts for at, sheet in updated.items()
    )
    intents = intents_of(words, has_figures=changed or bool(fresh), is_reply=True)
    for sheet in fresh:
        sheet.contact = completed(sheet.contact, contact_of(statements))
    return Reading(worksheets=distinct(fresh), updated=updated, intents=intents)


def _own_lines(lines: list[Line], sent: Sent) -> tuple[list[Line], list[Line]]:
    """The customer's new words, wherever they were typed; and the latest quoted mail, if it is not ours."""
    layers: dict[int, list[Line]] = {}
    for line in lines:
        layers.setdefault(line.depth, []).append(line)
    unmarked = layers.get(0, [])
    footer = any("Reference: WCB-" in line.text for line in unmarked)
    if footer and len(layers) == 1:  # our mail follows with no sign of where it starts
        start = next((at for at, line in enumerate(lines) if sent.repeats(line.text)), len(lines))
        return lines[:start] + [replace(line, depth=1) for line in sent.typed_into(lines[start:])], []
    depth = min((depth for depth, layer in layers.items() if depth and any(line.text for line in layer)), default=0)
    quoted = layers[depth] if depth else []
    ours = bool(quoted) and sent.recognises(quoted)
    kept = list(sent.typed_into(quoted)) if ours and sent.runs else [_label_only(line) for line in quoted]
    reduced = {id(line): new for line, new in zip(quoted, kept, strict=True)}
    own = [
        reduced.get(id(line), line)
        for line in lines
        if id(line) in reduced or not (line.depth or sent.repeats(line.text))
    ]
    return own, [] if ours and sent.runs else quoted


def _label_only(line: Line) -> Line:
    """A quoted line as no more than the label that an answer typed below it would need."""
    labels = [statement.label for statement in statements_of([line]) if statement.label.key in FIELDS]
    return replace(line, text=f"{labels[0].text}:" if labels else "")


def _place(sheet: Worksheet, sheets: dict[int, Worksheet], fresh: list[Worksheet]) -> None:
    """A whole worksheet is either one of the thread's, sent again, or a new application."""
    known = [old for old in sheets.values() if old.values]
    if not sheets or (known and len(known) == len(sheets) and stands_alone(sheet, known)):
        fresh.append(sheet)
        return
    at = max(
        sheets, key=lambda at: len(sheet.values.keys() & sheets[at].values.keys()) - 2 * differences(sheet, sheets[at])
    )
    sheets[at] = merged(sheets[at], sheet)


def _without_new_applications(
    items: list[Item], sheets: dict[int, Worksheet], fresh: list[Worksheet], subject: str
) -> list[Item]:
    """Move whole worksheets and other machines out of the reply, and give back what is left."""
    start = next((at for at, (s, _) in enumerate(items) if _ANOTHER.search(s.whole) and not s.line.depth), None)
    if (
        start is not None
        and any(sheet.values for sheet in sheets.values())
        and not re.search(
            r"\bthe (?:second|other)\b" if len(sheets) > 1 else r"\bthe second\b", items[start][0].whole, re.I
        )
    ):
        others = [sheet for sheet in worksheets_of(Passage(items[start:])) if is_request(sheet)]
        if not others and sum(len(figures) for _, figures in items[start:]) > 1:  # too little to tell its duty by
            others = [each for each in worksheets_of(Passage(items[start:], known=_same_duty(sheets))) if each.values]
        if others and (
            len(others[0].values) > 1 or not re.search("what if|what about|instead", items[start][0].whole, re.I)
        ):
            fresh += [_with_the_same(other, items[start:], sheets) for other in others]
            return items[:start]
    if any(REFERENCE.fullmatch(statement.text) for statement, _ in items) and len(sheets) > 1:
        return items
    found = [sheet for sheet in worksheets_of(Passage(items)) if is_request(sheet)]
    known = [sheet for sheet in sheets.values() if sheet.values]
    if len(found) > 1 or (found and (not sheets or (len(known) == len(sheets) and stands_alone(found[0], known)))):
        for sheet in found:
            _place(_with_the_same(sheet, items, sheets), sheets, fresh)
        return []
    return items


def _with_the_same(sheet: Worksheet, items: list[Item], sheets: dict[int, Worksheet]) -> Worksheet:
    """A new application with what it is said to share with the thread's last: "same air as before"."""
    shared = inherited(Passage(items), sheets[max(sheets)]) if sheets else Worksheet()
    return merged(Worksheet(values=shared.values), sheet).model_copy(update={"metric": sheet.metric})


def _same_duty(sheets: dict[int, Worksheet]) -> Worksheet:
    """An empty worksheet that awaits what the thread's have."""
    keys = {key for sheet in sheets.values() for key in sheet.values}
    return Worksheet(doubts=[Question(key=key, reason="absent", text="") for key in sorted(keys)])


def _sections(
    items: list[Item], earlier: Sequence[Worksheet], references: Sequence[str]
) -> list[tuple[int, list[Item], bool | None]]:
    """For each worksheet, the items that may be about it, and whether they surely are (None if unclear)."""
    if len(earlier) == 1:
        return [(0, items, True)]
    index = {reference.upper(): at for at, reference in enumerate(references[: len(earlier)])}
    named: dict[frozenset[int], list[Item]] = {}
    meant: set[int] = set()
    depth = 0
    for statement, _ in items:
        cited = {index[ref] for ref in REFERENCE.findall(statement.whole.upper()) if ref in index}
        in_words = (
            which_is_meant(statement.whole, earlier) if not statement.label.key and not statement.line.depth else set()
        )
        meant = (
            cited or in_words or (set() if statement.line.depth and not depth and not statement.label.key else meant)
        )
        depth = max(depth, statement.line.depth)
        text = re.sub(
            r"(?i)WCB-[0-9A-Z]{4,12}:?|\b(?:machine|application|case|unit) #?[0-9]{1,2}\b:?", "", statement.text
        ).strip()
        label = NO_LABEL if cited and not statement.label.asks else statement.label
        named.setdefault(frozenset(meant), []).extend(items_of([replace(statement, text=text, label=label)]))
    return [
        (at, found, True if chosen else None) for chosen, found in named.items() for at in chosen or range(len(earlier))
    ]


def _updated(
    old: Worksheet, items: list[Item], asked: Sequence[str], *, meant: bool | None, several: bool
) -> Worksheet:
    if several:
        lacking = {question.key for question in questions(old)}
        asked = [key for key in asked if key in lacking]
    awaited = [Question(key=key, reason="absent", text="") for key in asked]  # they show the duty, as values do
    known = old.model_copy(update={"doubts": [*old.doubts, *awaited]})
    passage, new = revision_of(with_answers(items, known, asked), known)
    new = without_other_weights(_with_shape(new, passage, old), old)
    if old.values:
        new.description = ""
        new.outside_diameter_in = new.outside_diameter_in if "gyration_radius_ft" in asked else None
    elif len(new.description) <= (25 if asked else 12):  # an answer or a greeting
        new.description = ""
    if several:
        new = for_one_of_several(new, old, meant=meant)
    gone = dismissed(passage.statements, old, answered=bool(new.values))
    new.doubts = [doubt for doubt in new.doubts if doubt.key or not any(doubt.written == d.written for d in gone)]
    sheet = merged(old.model_copy(update={"doubts": [doubt for doubt in old.doubts if doubt not in gone]}), new)
    if not old.values:
        sheet.contact = completed(sheet.contact, contact_of([statement for statement, _ in items]))
    return old if sheet.model_copy(update={"contact": old.contact}) == old else sheet


def _with_shape(new: Worksheet, passage: Passage, old: Worksheet) -> Worksheet:
    """A shape given piecemeal ("it's solid", "make it 30 in OD") is completed from what we already had."""
    targets = {claim.target for claim in passage.claims}
    shaped = bool(_SHAPE.search(passage.prose)) or bool(targets & {"part id", "part wall"})
    if {"parts", "gyration_radius_ft", "inertia_lb_ft2"} & new.values.keys() or not (shaped or "part od" in targets):
        return new
    parts = old.values["parts"].value if "parts" in old.values else ()
    lone = parts[0] if isinstance(parts, tuple) and len(parts) == 1 else Part()
    weight = old.values["weight_lb"].value if "weight_lb" in old.values else lone.weight_lb
    diameter = lone.od_in or old.outside_diameter_in
    known = [
        f"weight {weight} lb" if weight and "weight_lb" not in targets else "",
        f"{diameter} in OD" if diameter and "part od" not in targets else "",
        "" if shaped or not lone.od_in else f"{lone.id_in} in ID" if lone.id_in else "solid",
    ]
    extra = Statement(NO_LABEL, ", ".join(filter(None, known)), passage.statements[-1].line, opens_line=False)
    again = worksheet_of(Passage([*passage.items, *items_of([extra])], known=old))
    return again if "parts" in again.values else new


def _with_gaps_filled(sheet: Worksheet, older: list[Line], asked: Sequence[str]) -> Worksheet:
    """A quoted mail that is not ours may be a colleague's answer. It fills what is still absent and changes nothing."""
    lacking = {question.key for question in questions(sheet) if question.reason == "absent"} & {*asked}
    found = worksheet_of(Passage(items_of(statements_of(older)), known=sheet))
    values = {key: value for key, value in found.values.items() if key in lacking}
    return merged(sheet, Worksheet(values=values)) if values else sheet
