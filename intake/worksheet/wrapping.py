"""Undoes the line breaks that a mail program put into the printed worksheet."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache

from intake.worksheet.pairs import PRINTED, PRINTED_STARTS, continues, split_label
from intake.worksheet.tables import Row
from intake.worksheet.units import UNITS
from intake.worksheet.vocabulary import meanings

_NARROWEST = 48  # no program wraps a shorter line
_LONGEST = 4000
_FIRST_WORD = re.compile(r"[A-Za-zµ°]{1,12}")
_REST_OF_A_VALUE = re.compile(r"[a-z=(°\"]|[0-9]{1,2}/[0-9]{1,2}\b|[0-9]{1,2} ?(?:in\b|inch|\")")
_REST_OF_THE_LIST = re.compile(r"\W{0,6}(?:x\W{1,3})?(?:applied|spring|hydraulic)\b|\W{1,4}x?\W{0,3}$", re.IGNORECASE)
_CUT_LIST = re.compile(r"mechanical.{1,24}pneumatic(?!.{0,60}applied).{0,40}$", re.IGNORECASE)
_HYPHENATED = re.compile("[A-Za-z]{2}-$")
_SENTENCE_TAIL = re.compile(r"(?:[2-9]|[1-9][0-9])[.)] ")


def unwrapped(rows: Iterator[Row]) -> Iterator[Row]:
    held: Row | None = None
    above = ""
    listing = False  # a numbered list has begun, so that "5. It" is an item and not the end of a sentence
    for row in rows:
        text = row.line.text
        listing = listing or text.lstrip().startswith(("1. ", "1) "))
        is_broken = _is_broken_short if held and len(held.line.text) + len(text) < 300 else _is_broken
        if (
            held
            and _HYPHENATED.search(held.line.text[-4:])
            and text[:1].islower()
            and _is_one_word(held.line.text, text)
        ):
            held = held._replace(line=replace(held.line, text=held.line.text[:-1] + text))
        elif (
            held
            and text
            and above
            and is_broken(held.line.text, above, text, row.line.depth - held.line.depth, listing)
        ):
            held = held._replace(line=replace(held.line, text=f"{held.line.text} {text.lstrip()}"))
        else:
            if held:
                yield held
            held = row
        above = text
    if held:
        yield held


def _is_one_word(above: str, below: str) -> bool:
    """Whether a hyphen at the end of a line divides a word that we know: "sec-" and "onds"."""
    word = above[:-1].rpartition(" ")[2].lower() + re.split("[^a-z]", below[:20])[0]
    return word in UNITS or bool(meanings([word], 0, 1))


def _is_broken(whole: str, above: str, text: str, deeper: int, listing: bool) -> bool:
    """Whether `text` carries on `whole`, whose last piece is `above`. It is quoted so many levels `deeper`."""
    text = text.lstrip()
    if continues(whole, text):
        return True
    if len(whole) > _LONGEST or deeper > 0 or "\t" in above + text:
        return False
    if _REST_OF_THE_LIST.match(text) and _CUT_LIST.search(whole):
        return True
    if len(above) < _NARROWEST or text.startswith(PRINTED_STARTS):
        return False
    if above.endswith(" .") and text.startswith("."):
        return True
    if deeper < 0:  # a careless program leaves the quote mark off the tail
        return above[-1].isdigit() and text.lower() in UNITS
    if not listing and above[-1].islower() and _SENTENCE_TAIL.match(text):
        return True
    return not above.endswith("__") and _is_broken_form(whole, text)


_is_broken_short = lru_cache(maxsize=4096)(_is_broken)


def _is_broken_form(whole: str, text: str) -> bool:
    found = list(PRINTED.finditer(f"{whole} {text}"))
    labels = [match.start() for match in found]
    if not labels or len(whole) + 1 in labels:
        return False
    label, gap, value = split_label(text.rstrip("_"))
    if len(labels) > 2 or any(0 < at < len(whole) for at in labels[1:]):  # the form, run together
        return not (label.asks and gap.strip() and text[0].isupper())
    if labels[0] > 4 or label.key or (label.asks and (value or text.endswith(":"))):
        return any(match.start() < len(whole) < match.end() for match in found)
    own, _, filled = split_label(whole[labels[0] :])
    word = _FIRST_WORD.match(text)
    goes_on = _REST_OF_A_VALUE.match(text) or (word and word[0].lower() in UNITS)
    return bool(filled and goes_on) and own.key not in ("description", "actuation")
