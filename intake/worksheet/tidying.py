"""Takes out of a text what only its typist or mail program put in: spacing, item numbers and initials."""

import re
from collections import Counter
from itertools import pairwise

from intake.worksheet.units import UNITS
from intake.worksheet.vocabulary import meanings

_CLAUSE_NUMBER = re.compile(
    r"(?P<quote>[> ]{0,12})(?P<section>(?:[1-9][0-9]?\.){0,3})(?P<clause>[0-9]{1,2})(?:(?<=\.[0-9])[.)])?"
    r"(?: -)? {1,8}(?P<word>[A-Za-z]{2,20}|[A#](?= ))"
)
_DASHED_NUMBER = re.compile(r"[#QA]?([1-9]) ?[-:=] +(?=\S)")
FORM_LINE = re.compile(r"[:_?]|\. ?\.")
_PLACEHOLDER = re.compile(
    r"[\[<](?:attach\w*:? |image: |cid:)?[^\]>]{0,120}\.(?:pdf|png|jpe?g|dwg|xlsx?)\b[^\]>]{0,40}[\]>] ?", re.I
)
_TWO_SPACES = re.compile(r"(?<=[a-z]{3}[.!?;])  (?=[A-Z])")
_POSITION = re.compile(r"^(?:Pos|Item|No|Line)\.? ?[0-9]{1,2}\.?(?: {2,9}|\t)")
_INITIALS = re.compile(r"\[[A-Z][A-Za-z]{1,11}\]:? |^(?:[A-Z]{2,3}(?::|>{1,3})|[(<][A-Z]{2,3}[)>]) ")
_CHAT_TAG = re.compile(r"^\[[0-9/., -]{0,12}[0-9]{1,2}:[0-9:]{2,5}(?: ?[AP]M)?\] [\w .'-]{2,30}: ")


def tidied(raw: list[tuple[int, str]]) -> list[tuple[int, str]]:
    """`raw` are the lines with their numbers."""
    return _without_initials(_without_outline(_with_plain_bullets(_single_spaced(raw))))


def _single_spaced(raw: list[tuple[int, str]]) -> list[tuple[int, str]]:
    """Without a typist's second space after a sentence, or a blank line or a file's name in the middle of one."""
    return [
        (number, _TWO_SPACES.sub(" ", text) if "  " in text else text)
        for at, (number, text) in enumerate(raw)
        if not _PLACEHOLDER.fullmatch(text)
        if text or not (0 < at < len(raw) - 1 and _is_mid_sentence(raw[at - 1][1], raw[at + 1][1]))
    ]


def _is_mid_sentence(above: str, below: str) -> bool:
    carries_on = below[:1].islower() or below[:1] == "°"
    return carries_on and 40 < len(above) < 82 and above[-1].isalnum() and not FORM_LINE.search(above + below[:30])


def _with_plain_bullets(raw: list[tuple[int, str]]) -> list[tuple[int, str]]:
    """Lists in their usual form. A dash that opens several lines is no minus sign, and "1 - 40" in a list no range."""
    listed = [(at, match) for at, (_, text) in enumerate(raw) if (match := _DASHED_NUMBER.match(text))]
    if len(listed) > 1 and all(int(match[1]) == n for n, (_, match) in enumerate(listed, 1)):
        for at, match in listed:
            raw[at] = raw[at][0], f"{match[1]}. {raw[at][1][match.end() :]}"
    if sum(bool(_POSITION.match(text)) for _, text in raw) > 2:
        raw = [(number, _POSITION.sub("", text)) for number, text in raw]
    dashed = {at for at, (_, text) in enumerate(raw) if text[:1] == "-" and text[1:2].isalnum()}
    return (
        [(n, f"- {text[1:]}" if at in dashed else text) for at, (n, text) in enumerate(raw)] if len(dashed) > 2 else raw
    )


def _without_outline(raw: list[tuple[int, str]]) -> list[tuple[int, str]]:
    """The lines with a bullet for each clause number ("3.1", "3.2"). Only their sequence tells them from values."""
    found = [(at, match) for at, (_, text) in enumerate(raw) if (match := _CLAUSE_NUMBER.match(text))]
    found = [(at, match) for at, match in found if match["section"] or match["word"][0].isupper()]
    steps = [
        one["section"] == other["section"] and int(one["clause"]) + 1 == int(other["clause"])
        for (_, one), (_, other) in pairwise(found)
    ]
    if sum(steps) < 2:
        return raw
    dotted = any(match["section"] for step, (_, match) in zip(steps, found, strict=False) if step)
    for (at, match), before, after in zip(found, [False, *steps], [*steps, False], strict=True):
        if (before or after or (dotted and match["section"])) and match["word"] not in UNITS:
            raw[at] = raw[at][0], f"{match['quote']}- {raw[at][1][match.start('word') :]}"
    return raw


def _without_initials(raw: list[tuple[int, str]]) -> list[tuple[int, str]]:
    """The lines without the tag, such as "[DK]" or a chat's time and name, that marks each of the writer's answers."""
    raw = [(number, _CHAT_TAG.sub("", text) if text[:1] == "[" else text) for number, text in raw]
    found = [(at, match) for at, (_, text) in enumerate(raw) if (match := _initials(text))]
    tally = Counter(match[0] for _, match in found)
    for at, match in found:
        name = match[0].strip("[]<>(): ").lower()
        if tally[match[0]] >= 3 and name not in UNITS and not meanings([name], 0, 1) and name not in ("no", "yes"):
            raw[at] = raw[at][0], raw[at][1].replace(match[0], "", 1)
    return raw


def _initials(text: str) -> re.Match[str] | None:
    return _INITIALS.search(text) if "[" in text else _INITIALS.match(text)
