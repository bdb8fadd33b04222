"""How many there are of a rotating part."""

import re

from intake.worksheet.grouping import PART_NAME, Group
from intake.worksheet.numerals import COUNT, COUNTS
from intake.worksheet.units import UNITS

_N = rf"(?<![\w.,/:#-])(?!one\b)({COUNT})"
_PLURAL = re.compile(rf"{_N}(?: ?x| of| off)?[ -](?=((?:[a-z-]{{3,12}} ){{0,3}}?)([a-z]{{2,14}}s)\b)")
_NO_PARTS = frozenset(
    {*UNITS, "stops", "times", "brakes", "calipers", "has", "was", "this", "its", "and", "for", "the"}
)
_QUANTITY = re.compile(
    rf"\b(?:qty|quantity)\W{{1,3}}({COUNT})\b|\(x ?([0-9]{{1,2}})\)|\(([0-9]{{1,2}}) ?(?:x|off|pcs)\)"
    r"|(?<=s )\(([2-9])\)"
    rf"|{_N} (?:@|of them|identical)|s: {_N}(?:,(?![0-9])|$)"
)
_EACH = re.compile(
    r"\b(?:each|every one|apiece|ea)\b(?! (?:one )?(?:stop|hour|min|cycle|time|shift|day|brake|caliper))"
    r"|weight per [a-z]"
)


def count_of(group: Group, prose: str) -> int:
    """0 if its figures are for each of several, and nothing says how many. `prose` is in lower case."""
    text = group.own_words
    if quantity := _QUANTITY.search(text):
        return _number(next(filter(None, quantity.groups())))
    several = _EACH.search(text) or group.name == "spoke"
    own = [count for count, noun in _plurals(text, group) if several or noun == group.name]
    if own or not several:
        return own[0] if own else 1
    name = each[1] if (each := re.search(r"\beach ([a-z]{3,14}):", text)) else group.name
    if listed := name and re.search(rf"\b{name}s\W{{1,3}}{_N}\b(?! ?(?:in|lb|kg|mm|\"|[.,][0-9]))", prose):
        return _number(listed[1])
    elsewhere = _plurals(prose, group)
    named = [count for count, noun in elsewhere if re.search(rf"\b{noun}s?\b", text)]
    counts = named[:1] or [*{count for count, noun in elsewhere if PART_NAME.fullmatch(noun)}]
    return counts[0] if len(counts) == 1 else 0


def _plurals(text: str, group: Group) -> list[tuple[int, str]]:
    """Each count of things, such as "six dry cans", with the noun in the singular. Spokes are counted for no other."""
    return [
        (_number(count), noun[:-1])
        for count, adjectives, noun in _PLURAL.findall(text[:20_000])
        if _NO_PARTS.isdisjoint((*adjectives.split(), noun)) and (group.name == "spoke") == (noun in ("spokes", "arms"))
    ]


def _number(word: str) -> int:
    return max(1, COUNTS.get(word) or int(word))
