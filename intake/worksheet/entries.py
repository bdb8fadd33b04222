"""A blank that holds more than its one figure."""

import re

from intake.worksheet.claims import Claim, ask
from intake.worksheet.fields import FIELDS
from intake.worksheet.figures import LINKS, Figure

_WORD = re.compile("[a-z']+")
_NAMES = ("dot", "vg", "aw", "column", "dwg", "motor")
_WAIVED = re.compile(r"(?:no (?:limit|preference|restriction)|tbd|unknown|(?:don't|do not) know)\b", re.IGNORECASE)


def checked(claims: list[Claim], figures: list[Figure]) -> list[Claim]:
    """One statement's claims. That which answers its label is doubted if the words around it leave it unclear."""
    own = next((claim for claim in claims if claim.figure.label.asks and claim.target in FIELDS), None)
    if not own or own.doubt or not own.figure.statement.label.asks:
        return claims
    placed = {id(claim.figure) for claim in claims}
    if any(_is_a_rival(figure, own.figure) for figure in figures[:20] if id(figure) not in placed):
        own.doubt = ask(own, "ambiguous", "That has more than one figure.")
    elif _is_buried(own.figure):
        own.doubt = ask(own, "ambiguous", "We can't tell whether that is the figure to use.")
    return claims


def _is_a_rival(figure: Figure, answer: Figure) -> bool:
    """ "480 per the manual; 840 per our file"."""
    quantity = figure.quantity
    if quantity.unit and quantity.unit.dimension == "time" and not answer.quantity.unit:  # "1 evry 10 min"
        return answer.label.key == "stops_per_hour" and figure.quantity.start < answer.quantity.end + 2
    if quantity.unit or quantity.in_words or figure.denied or figure.past or 1900 < quantity.high < 2050:
        return False
    named = {*figure.before[-2:]} & {*_NAMES} or "motor" in figure.cues or figure.before[-1:] == ("with",)
    counts = quantity.high < 13 and figure.after[:1] and figure.after[0].endswith("s") and len(figure.after[0]) > 3
    alike = 1 / 12 < quantity.high / (answer.quantity.high or 1) < 12 and quantity.high != answer.quantity.high
    return alike and not (named or counts or answer.quantity.unit)


def _is_buried(figure: Figure) -> bool:
    """Whether a bare number is in the middle of a story: "gauge face goes to 1500 but the needle is broken off"."""
    before, _, after = figure.statement.text.lower().partition(figure.written.lower())
    lead = [word for word in _WORD.findall(before) if word not in LINKS]
    story = len(lead) > 1 and len(_WORD.findall(after)) > 4 and not figure.quantity.unit
    return story or bool(_WAIVED.match(before) and "(" in before)
