"""What a program made of a form, put back as "label: value" lines: field names, tick boxes, captions out of order."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache

from intake.worksheet.fields import FIELDS
from intake.worksheet.model import Line
from intake.worksheet.pairs import split_label

_KIND = r"(?:mechanical|pneumatic|hydraulic|spring(?:[ -]?applied)?)"
_PAIR = re.compile(r'\s{0,16}"?([A-Za-z][A-Za-z0-9]{0,30}(?:__?[A-Za-z0-9]{1,30}){0,9})"?\s{0,3}[:=]\s{0,9}(.{0,500})')
_WORD_BREAK = re.compile(r"__c$|_+|(?<=[a-z])(?=[A-Z](?![A-Z]*[a-z]?$)|[A-Z][a-z]+$|[A-Z]{2,}$)")
_TICKED = re.compile(
    rf"\W{{0,4}}(?:actuation\W{{1,3}})?({_KIND})[?:=. \t|]{{1,40}}"
    r"(?:(yes|y|on|true|checked)|no|n|off|false|unchecked)\W?",
    re.IGNORECASE,
)
_VALUE = re.compile(rf"[~Ø]?\.?[0-9][0-9.,/ -]{{0,12}}(?:[^\s0-9]{{1,9}}(?: [a-z/]{{1,7}}){{0,2}})?|{_KIND}|air", re.I)
_ITEM = re.compile(r" {0,4}([0-9]{1,2})[.)] +(.{1,80}?)[?:]?")
_ALTERNATING = re.compile(r"(?<![CLV])(?:VC){3,}(?![CLV])")
_IN_BLOCKS = re.compile(r"(?<![CL])([CL]{3,}+)(V{3,})")


def as_filled_in(lines: list[Line]) -> list[Line]:
    lines = [line if (text := _worded(line.text)) == line.text else replace(line, text=text) for line in lines]
    lines = _with_numbers_matched(lines)
    filled = [line for line in lines if line.text]
    if sum(len(line.text) < 30 and bool(_VALUE.fullmatch(line.text.strip())) for line in filled) < 3:
        return lines
    labels: dict[int, Line] = {}  # by the identity of the value's line
    for label, value in _pairs("".join(_kind_of(line.text.strip()[:200]) for line in filled)):
        labels[id(filled[value])] = filled[label]
    used = {id(label) for label in labels.values()}
    return [
        replace(line, text=f"{labels[id(line)].text.rstrip(':._ ')}: {line.text.strip()}")
        if id(line) in labels
        else line
        for line in lines
        if id(line) not in used
    ]


def _with_numbers_matched(lines: list[Line]) -> list[Line]:
    """Numbered answers, each with the label that a quoted list has under its number."""
    listed = [(line, item) for line in lines if (item := _ITEM.fullmatch(line.text))]
    labels = {item[1]: (line.depth, item[2]) for line, item in listed if line.depth and _kind_of(item[2]) == "C"}
    answers = {
        id(line): f"{labels[item[1]][1]}: {item[2]}"
        for line, item in listed
        if item[1] in labels and line.depth < labels[item[1]][0] and _kind_of(item[2]) == "V"
    }
    return [replace(line, text=answers[id(line)]) if id(line) in answers else line for line in lines]


def _worded(text: str) -> str:
    """
    >>> _worded('  "stopTimeSeconds": 3,'), _worded("Actuation_Pneumatic=Yes")
    ('stop Time Seconds: 3', 'Actuation: Pneumatic')
    """
    pair = _PAIR.fullmatch(text)
    if pair and (_WORD_BREAK.search(pair[1]) or text.lstrip().startswith('"')):
        value = pair[2].rstrip(",").strip('"')
        text = f"{_WORD_BREAK.sub(' ', pair[1]).strip()}: {'' if value == 'null' else value}".rstrip()
    ticked = _TICKED.fullmatch(text)
    return text if not ticked else f"Actuation: {ticked[1]}" if ticked[2] else ""


@lru_cache(maxsize=1024)
def _kind_of(text: str) -> str:
    """ "V" for a value alone on its line, "C" for a bare caption, "L" for another label, otherwise "-"."""
    if _VALUE.fullmatch(text):
        return "V"
    label, gap, value = split_label(text)
    if not label.asks or (label.key and label.key not in FIELDS):
        return "-"
    return "L" if value or gap.strip(" .") or gap.count(".") > 1 else "C"


def _pairs(kinds: str) -> Iterator[tuple[int, int]]:
    """The places of labels and their values, where each value is above its label or all of them follow the last."""
    for run in _ALTERNATING.finditer(kinds):
        yield from ((at + 1, at) for at in range(run.start(), run.end(), 2))
    for run in _IN_BLOCKS.finditer(kinds):
        if len(run[1]) == len(run[2]):
            yield from zip(range(*run.span(1)), range(*run.span(2)), strict=True)
