"""Digits that name something and measure nothing: phone and part numbers, and dates."""

import re

from intake.worksheet.tokens import Tokens, word_set
from intake.worksheet.units import UNITS
from intake.worksheet.vocabulary import meanings

_MONTH = (
    r"(?:jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|(?-i:May)|june?|july?|aug(?:ust)?|sep(?:t|tember)?"
    r"|oct(?:ober)?|nov(?:ember)?|dec(?:ember)?)\b"
)
_DAYS = r"[0-3]?[0-9](?:st|nd|rd|th)?(?:(?: ?- ?| to | and )[0-3]?[0-9](?:st|nd|rd|th)?)?"
_CODE = re.compile(
    r"[0-9]{3}[-. )]{1,2}[0-9]{3}[-.][0-9]{4}\b|[0-9]{1,6}(?:-[0-9]{1,6}){2,6}\b(?!/)"  # 555-555-0142, 2026-03-01
    r"|[0-9]{1,2}(?:\.[0-9]{1,2}){2,4}\b|501\(c\)(?:\([0-9]\))?|[0-9]{1,6}-0[0-9]{2,6}\b|0[0-9]{3,12}\b"
    r"|[0-3]?[0-9]([/.])[0-3]?[0-9]\1(?:19|20)[0-9]{2}\b"
    rf"|{_DAYS}(?: of)?[ -]{_MONTH}|(?-i:[0-9][A-Z][0-9])\b",  # and half of a Canadian postal code
    re.IGNORECASE,
)
_CLAUSE = re.compile("[A-Z]{3,5}-0[0-9]")  # "REQ-06 The brake shall"
_PLACES = word_set("line unit cell plant mill press machine stand shift")
_STANDARD = re.compile(r"\b[A-Z]{2,4}-[A-Z]{1,4}-$")  # MIL-PRF-5606
_DATE = re.compile(
    r"(?:(?<=since )|(?<= in )|(?<=^In ))(?:19[0-9]{2}|20[0-4][0-9])(?! ?[-#/]| to )\b|(?<= ')[0-9]{2}\b"
    r"|(?<=from )19[0-9]{2}(?=[,.]|$)|(?:(?<=on )|(?<=by )|(?<=dated )|(?<=until ))1?[0-9]/[1-3]?[0-9](?=[:,.)]|$)"
)
_AFTER_MONTH = re.compile(rf"{_MONTH}\.?[ -](?:{_DAYS}|20[0-9]{{2}})\b", re.IGNORECASE)
_NAMING = word_set(
    "wo ticket invoice model part pn serial sn rev revision series type item rfq po ref reference drawing dwg ext "
    "class zone div iso "
    "nema sku job order section bay building suite box station booth gate note"
)


def _names_a_place(words: list[str], at: int) -> bool:
    """ "On line 4"."""
    if not words[at].isdigit() or int(words[at]) > 20 or words[at + 1] in UNITS:
        return False
    return words[at - 1] in _PLACES and words[at - 2] in ("on", "at", "for", "in", "of") and words[at + 1] != "-"


def _serial_end(tokens: Tokens, at: int) -> int:
    """The end of "7F27FH88": capitals and digits run together, with letters among them that mean nothing."""
    words, start, end = tokens.words, at, at + 1
    while start > at - 8 and tokens.glued(start) and words[start - 1].isalnum():
        start -= 1
    while end < at + 8 and tokens.glued(end) and words[end].isalnum():
        end += 1
    if end - start < 3 or not tokens.written(start, end).isupper():
        return 0
    letters = [n for n in range(start, end) if words[n].isalpha() and words[n] != "x"]
    scattered = end - start > 3 and sum(len(words[n]) == 1 for n in letters) > 1
    return end if scattered or any(words[n] not in UNITS and not meanings(words, n, n + 1) for n in letters) else 0


def code_end(tokens: Tokens, at: int) -> int:
    """The index after the code that starts at `at`, or 0 if the digits there may be a quantity."""
    words, spans = tokens.words, tokens.spans
    if end := _serial_end(tokens, at):
        return end
    if words[at - 1] in ("$", "€", "£") or (words[at - 1] == "-" and _STANDARD.search(tokens.text, 0, spans[at][0])):
        return at + 1
    if (
        words[at - 1] in ("number", "question", "ad", "after", "until")
        and len(words[at]) == 1
        and words[at + 1] not in UNITS
    ):
        return at + 1
    if _names_a_place(words, at) or (words[at - 1] == "-" and _CLAUSE.fullmatch(tokens.text, 0, spans[at][1])):
        return at + 1
    if words[at - 1] == "(" and words[at + 1] == ")" and words[at - 2].endswith("s") and words[at + 2] == ":":
        return at + 1  # "Flanges (2):"
    if words[at - 1] == "-" and tokens.glued(at - 1) and tokens.glued(at) and words[at - 3] in _NAMING:
        return at + 1  # "reference K-7718"
    code = _CODE.match(tokens.text, spans[at][0])
    if not code and words[at + 1] not in UNITS:
        code = _DATE.match(tokens.text, spans[at][0])
    if not code:
        before = at - 1 - (words[at - 1] in (".", "#") or (words[at - 1] == "-" and tokens.glued(at)))
        if before < 0 or words[at + 1] in UNITS or words[at + 1] in ("#", "-", "/", "x", "per", "times", "stops"):
            return 0
        lettered = words[at - 1] == "-" and tokens.glued(at) and tokens.glued(at - 1) and len(words[at - 2]) == 1
        if (
            (lettered and at > 2 and words[at - 2].isalpha())
            or words[before] in _NAMING
            or words[before : before + 2] == ["no", "."]
        ):
            return at + 1 if words[at].isdigit() and words[at + 1] not in ("a", "an", "to", "cycles") else 0
        code = _AFTER_MONTH.match(tokens.text, spans[before][0])
    return next((n for n in range(at, len(spans)) if spans[n][0] >= code.end()), len(spans)) if code else 0
