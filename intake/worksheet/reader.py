"""Reads a first message: its attachments, any mail quoted in it, and its own text, each laid over the one before."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby

from intake.worksheet.assemble import worksheet_of
from intake.worksheet.claims import read_both
from intake.worksheet.contact import completed, contact_of
from intake.worksheet.crosschecks import put
from intake.worksheet.echoes import without_our_mail
from intake.worksheet.fields import BRAKE, FIELDS
from intake.worksheet.intents import intents_of
from intake.worksheet.labels import NO_LABEL
from intake.worksheet.lines import lines_of
from intake.worksheet.merging import differences, merged, same
from intake.worksheet.model import MOST_WORKSHEETS, Line, Question, Reading, Text, TooManyWorksheets, Worksheet
from intake.worksheet.numerals import ORDINALS
from intake.worksheet.passages import Item, Passage, items_of
from intake.worksheet.revising import revision_of
from intake.worksheet.sheets import questions
from intake.worksheet.splitting import ANNOUNCED, worksheets_of
from intake.worksheet.statements import Statement, statements_of
from intake.worksheet.tokens import plain, word_set

_OF_A_DUTY = frozenset(key for key, field in FIELDS.items() if field.section != BRAKE) - {"material"}
_HEADLINED = {"pressure_psi", "web_width_in", "rpm", "web_speed_fpm", "vehicle_speed_mph"}
_OF_ANY_STOP = {"stop_time_s", "stops_per_hour"}
# What a drawing, a quotation or a table of ratings does not state.
_OF_A_REQUEST = {"stop_time_s", "stops_per_hour", "web_speed_fpm", "stop_distance_ft", "wheel_load_lb", "grade_percent"}
_ON_TOPIC = re.compile(
    r"brak|caliper|stop|tension|unwind|sizing|worksheet|flywheel|urethane|adiprene|gyration|inertia", re.I
)
_PAGE_HINT = re.compile(r"stop|tension|web|fpm|m/min|wheel|grade|rotating|gyration|actuation|pressure", re.IGNORECASE)
_REQUEST_HINT = re.compile(r"stop|tension|web|pli\b|gyrat|rotating|inertia|urethane|adiprene|wk|fpm|brak")
_DISPUTED = re.compile(
    r"(?:n't know|not sure|no idea) (?:who|which)\b|\b(?:disagree|n't (?:agree|match)|conflict)", re.I
)
_ONLY = re.compile(
    r"\b(?:only|just) (?:need|size|quote)\b[^.;]{1,60}|\b(?:size|quote)\b[^.;]{0,40}\b(?:only|just)\b[^.;]{0,40}", re.I
)
_WITHDRAWN = re.compile(r"\b(?:ignore|disregard|forget|skip)\b", re.IGNORECASE)
_CORRECTS = re.compile(
    r"n't\b|\b(?:not|now|new|chang|correct|actual|real|instead|ignore|disregard|wrong|typo|mistake|mis[a-z]{3}|updat"
    r"|revis"
    r"|should|meant|only|except|use|go with|make|since|but|rather|up|down|switch|\w+creas|rais|lower|\w+er than|measur"
    r"|check|figure on|size (?:it )?for|sorry|no,|what if|was|twice|half|double|faster|slower)",
    re.IGNORECASE,
)
_DEEPEST = 12  # mails quoted deeper than this are read as one


def read(texts: Sequence[Text], *, subject: str = "") -> Reading:
    """The applications in a first message; none if it is no sizing request.

    >>> [sheet] = read([Text("Stop a 250 lb flywheel, K = 9 in, from 600 rpm in 3 s.")]).worksheets
    >>> sheet.values["gyration_radius_ft"].value
    0.75
    """
    subject = plain(subject[:500])
    lines = without_our_mail([line for text in texts if not text.origin for line in lines_of(text)])
    items = items_of(statements_of(lines))
    layers = layers_of(items)
    own = Passage(layers.get(0, []))
    sheets = attached_worksheets(texts)
    attached = bool(sheets)
    keep = attached or bool(ANNOUNCED.search(f"{subject}\n{own.prose[:2000]}"))
    for depth in sorted(layers, reverse=True):
        under = sheets
        sheets = _laid_over(under, layers[depth], f"{subject}\n{own.prose[:2000] if depth else ''}", keep=keep)
        corrects = _CORRECTS.search(Passage(layers[depth]).prose) if under else None
        if len(under) == len(sheets) == 1 and not attached and (_DISPUTED.search(own.prose) or not corrects):
            sheets = [_disputed(sheets[0], under[0])]
    if len(sheets) > 1 and _WITHDRAWN.search(own.prose) and (only := _ONLY.search(own.prose)):
        sheets = [sheets[at] for at in sorted(which_is_meant(only[0], sheets))] or sheets
    sheets = _with_subject(sheets, subject, quoted=len(layers) > 1)
    words = f"{subject}\n{own.prose}"
    intents = intents_of(words, has_figures=any(sheet.values for sheet in sheets), is_reply=False)
    on_topic = attached or bool(_ON_TOPIC.search(subject)) or any(_ON_TOPIC.search(s.whole) for s, _ in items)
    asking = attached or "wants_brake" in intents or any(s.label.key in FIELDS and found for s, found in items)
    least = 1 if asking and on_topic else 2 if on_topic else 3
    sheets = [
        sheet
        for sheet in sheets
        if is_request(sheet, least=least) or ("wants_brake" in intents and sheet.vehicle == "yes" and len(sheets) == 1)
    ]
    if sheets:
        intents -= {"thanks", "wants_brake", "wants_form"}
    signed = contact_of([statement for depth in sorted(layers) for statement, _ in layers[depth]])
    for sheet in sheets:
        sheet.contact = completed(sheet.contact, signed)
    return Reading(worksheets=distinct(sheets), intents=intents)


def layers_of(items: Sequence[Item]) -> dict[int, list[Item]]:
    layers: dict[int, list[Item]] = {}
    for item in items:
        layers.setdefault(min(item[0].line.depth, _DEEPEST), []).append(item)
    return layers


def distinct(sheets: list[Worksheet]) -> list[Worksheet]:
    """The worksheets without repeats, within the limit."""
    unique: dict[object, Worksheet] = {}
    for sheet in sheets:
        values = tuple((key, value.value) for key, value in sorted(sheet.values.items()))
        unique.setdefault((values, sheet.description, len(sheet.doubts)), sheet)
    if len(unique) > MOST_WORKSHEETS:
        raise TooManyWorksheets
    return list(unique.values())


def is_request(sheet: Worksheet, *, least: int = 1) -> bool:
    """Whether a worksheet has at least so many of a duty's own inputs."""
    keys = {*sheet.values, *(doubt.key for doubt in sheet.doubts)}
    own, others = len(keys & _OF_A_DUTY), len(keys - _OF_A_DUTY - {None})
    return own + (own > 0 and others > 1) >= least or (least == 1 and others >= 4)


def stands_alone(sheet: Worksheet, others: Sequence[Worksheet]) -> bool:
    """Whether a worksheet is another application, and not more about one of the others."""
    own = sheet.values.keys() & _OF_A_DUTY
    if len(own) < 3 or not others:
        return False
    complete = not any(question.reason == "absent" for question in questions(sheet))
    return all(
        differences(sheet, other) >= max(2, len(own) / 2 + (0 if complete else 1))
        or (complete and len(other.values.keys() & _OF_A_DUTY) >= 3 and not own & other.values.keys() - _OF_ANY_STOP)
        for other in others
    )


def attached_worksheets(texts: Sequence[Text]) -> list[Worksheet]:
    sheets: list[Worksheet] = []
    for text in texts:
        if text.origin and _REQUEST_HINT.search(text.text.lower()) and (items := list(_worksheet_pages(text))):
            contact = contact_of([statement for statement, _ in items])
            found = [sheet for sheet in worksheets_of(Passage(items)) if is_request(sheet)]
            sheets += [sheet.model_copy(update={"contact": contact}) for sheet in found]
            if len(sheets) > 2 * MOST_WORKSHEETS:
                raise TooManyWorksheets
    return sheets


def _worksheet_pages(text: Text) -> Iterator[Item]:
    """The pages of the printed form, if there are any; otherwise those that state a duty."""
    pages: list[list[Item]] = []
    paragraphs = groups = 0
    for _, run in groupby(lines_of(text), lambda line: line.page):
        lines = list(run)
        statements = statements_of(lines) if any(_PAGE_HINT.search(line.text) for line in lines) else []
        for statement in statements:
            statement.paragraph += paragraphs
            statement.group += groups if statement.group else 0
        paragraphs = statements[-1].paragraph + 1 if statements else paragraphs
        groups = max([groups, *(statement.group for statement in statements)])
        pages.append(items_of(statements))
    printed = [len({s.label.key for s, _ in page if s.label.from_paper}) for page in pages]
    has_form = max(printed) >= 4
    for at, page in enumerate(pages):
        if has_form:
            grouped = any(statement.group for statement, _ in page) and _states_a_duty(page)
            runs_on = at and printed[at - 1] >= 4 and any(s.label.key in _OF_A_DUTY and s.text for s, _ in page)
            yield from page if printed[at] >= 2 or grouped or (runs_on and len(page) < 40) else ()
        elif _states_a_duty(page):
            yield from page


def _states_a_duty(page: list[Item]) -> bool:
    targets = {claim.target for claim in Passage(page).claims}
    return len(targets & _OF_A_DUTY) >= 3 and bool(
        targets & (_OF_A_REQUEST | {"gyration_radius_ft", "tension_lb_per_in"})
    )


def _laid_over(under: list[Worksheet], items: list[Item], about: str, *, keep: bool) -> list[Worksheet]:
    """`keep` says that the worksheets underneath stay even if this layer is about another machine."""
    alone = worksheets_of(Passage(items, about))
    if not any(is_request(sheet) for sheet in under):
        return (
            [
                merged(under[0], sheet).model_copy(update={"description": sheet.description or under[0].description})
                for sheet in alone
            ]
            if under
            else alone
        )
    if all(stands_alone(sheet, under) for sheet in alone):
        attached = any(value.source.origin for sheet in under for value in sheet.values.values())
        return alone if not keep else under + alone if attached else alone + under
    if len(alone) == len(under) > 1:
        return [merged(old, new) for old, new in zip(under, alone, strict=True)]
    if len(alone) > 1:
        return [merged(under[0], sheet) for sheet in alone] if len(under) == 1 else under + alone
    meant = which_is_meant(Passage(items).prose, under)
    sheets = []
    for at, old in enumerate(under):
        _, new = revision_of(items, old, about)
        if len(under) > 1:
            new = for_one_of_several(new, old, meant=at in meant if meant else None)
        sheets.append(merged(old, new))
    return sheets


def _disputed(sheet: Worksheet, earlier: Worksheet) -> Worksheet:
    """A later mail that differs from an earlier one without saying so is asked about."""
    changed = [key for key, old in earlier.values.items() if key in sheet.values and not same(old, sheet.values[key])]
    doubts = [read_both(key, earlier.values[key].source.text, sheet.values[key].source.text) for key in changed]
    return merged(sheet, Worksheet(doubts=doubts))


def which_is_meant(words: str, sheets: Sequence[Worksheet]) -> set[int]:
    """The worksheets that a text names: by number, as "both", or by a word that only one description has."""
    words = words[:5000].lower()
    if re.search(r"\b(?:both|all (?:of them|two|three|four|the machines)|for all|each of them|everywhere)\b", words):
        return set(range(len(sheets)))
    numbers = re.findall(
        r"(?:\b(?:machine|application|case|worksheet|line|unit|brake|no\.?) #?|#)([0-9]{1,2})\b", words
    )
    titled = {at for at, sheet in enumerate(sheets) if {*numbers} & {*re.findall("[0-9]+", sheet.description[:20])}}
    meant = titled or {int(number) - 1 for number in numbers}
    meant |= {at for at, ordinal in enumerate(ORDINALS) if re.search(rf"\b(?:the|on|for) {ordinal}\b", words)}
    if meant := meant & set(range(len(sheets))):
        return meant
    said = set(re.findall("[a-z]{3,}", words)) - _COMMON
    names = [set(re.findall("[a-z]{3,}", sheet.description.lower())) for sheet in sheets]
    return {at for at, name in enumerate(names) if (name & said).difference(*names[:at], *names[at + 1 :])}


_COMMON = word_set(
    "the and for with that this have has are was not our you need brake brakes psi rpm air stop stops from about "
    "seconds per hour minute machine should will would can but its pressure speed weight what only also"
)


def for_one_of_several(new: Worksheet, old: Worksheet, *, meant: bool | None) -> Worksheet:
    """What one of several worksheets takes from a message. If it is unclear which was meant, a change is asked."""
    if meant is not None:
        return new if meant else Worksheet()
    duties = {FIELDS[key].duties for key in old.values} | {FIELDS["actuation"].duties}
    lacking = {question.key for question in questions(old)}
    taken = new.model_copy(update={"values": {}, "doubts": [doubt for doubt in new.doubts if not doubt.key]})
    for key, value in new.values.items():
        if key in old.values and differences(Worksheet(values={key: value}), old):
            text = f'We read "{value.source.text}", but not which application it is for. {FIELDS[key].question}'
            taken.doubts.append(Question(key=key, reason="ambiguous", text=text))
        elif key in lacking or FIELDS[key].duties in duties:
            taken.values[key] = value
    return taken


def _with_subject(sheets: list[Worksheet], subject: str, *, quoted: bool) -> list[Worksheet]:
    """A subject's figures fill what a lone worksheet lacks, and its speed or width must agree."""
    if len(sheets) > 1 or not any(map(str.isdigit, subject)) or (quoted and subject[:3].lower() == "re:"):
        return sheets
    sheet = sheets[0] if sheets else Worksheet()
    line = Line(subject, 0, Text(subject, "the subject"))
    found = worksheet_of(Passage(items_of([Statement(NO_LABEL, subject, line)]), known=sheet))
    lacking = {question.key for question in questions(sheet) if question.reason == "absent"} or (
        set() if sheet.values else set(FIELDS)
    )
    sheet.values |= {key: value for key, value in found.values.items() if key in lacking}
    for key in _HEADLINED & found.values.keys() & sheet.values.keys() if subject[:3].lower() != "re:" else ():
        if not same(one := found.values[key], other := sheet.values[key]) and not other.note:
            put(sheet, key, read_both(key, one.source.text, other.source.text))
    return [sheet]
