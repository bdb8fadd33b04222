"""Finds signatures, whose figures are no inputs."""

import re
from itertools import groupby, takewhile

from intake.worksheet.model import Line
from intake.worksheet.tokens import tokenize
from intake.worksheet.units import UNITS
from intake.worksheet.vehicles import classify
from intake.worksheet.vocabulary import meanings

_SIGN_OFF = re.compile(
    r"(?:(?:many |with |much )?thanks?(?: you)?(?: (?:again|so much|very much|a lot|in advance|much))?|thx|cheers"
    r"|(?:thanks (?:and|&) )?(?:with )?(?:best|kind|warm|warmest|kindest)? ?(?:regards|rgds|wishes)|best|br"
    r"|respectfully"
    r"|(?:yours )?(?:sincerely|truly|faithfully)|mit freundlichen gr\w+|saludos|cordialement|appreciate it)"
    r"(?:[,.! ]{0,3}|[,.!] {1,2}-? ?(?-i:[A-Z][\w.]{1,20}(?: [A-Z][\w.]{0,20})?))$|--$|sent from my\b",
    re.IGNORECASE,
)
_RESUMES = re.compile(
    r"\W*(?:p\.? ?p?\.?s\b|ps\b|n\.?b\b|note\b|edit\b|oh\b|forgot|also\b|btw|one more|correction|sizing worksheet"
    r"|describe the app|application|(?:(?:it|the|this|we|i|our|they)\b|(?<=^\* )\w)"  # a sentence, or a footnote
    r"(?!.{0,200}(?:mail|message|confiden|recipient|information)).{16,200}\.$)",
    re.IGNORECASE,
)
_NAME = re.compile(r"[- ~]{0,3}((?:[A-ZÀ-Ž][\w'.-]{0,24} ?|(?:van|von|de|der|da) ){1,4})(?:$|[,|-])")
_ABOUT_THE_JOB = re.compile(
    r"[0-9]\s?(?:psi|rpm|lb|kg|bar\b|fpm|sec|pli|mph|mm\b|in\b|\"|°|deg|[FC]\b|%|ft\b|stop|/h|m/)|\?|:\s*$|__"
    r"|^\W*(?:pneumatic|hydraulic|mechanical|spring|air\b|actuation|emergency)",
    re.IGNORECASE,
)
_PHONE = re.compile(r"[0-9]{3}[-. ][0-9]{4}\b")
_A_FIGURE = re.compile(r"[0-9] ?(?i:psi|rpm|lb|kg|bar\b|fpm|pli|mph)")
_CARD = re.compile(r"[0-9]{3}[-. ][0-9]{4}\b|\b(?:Engineer|Manager|Supervisor|Director|Buyer|Owner|President|Sales)\b")
_SIGNATURE_LINES = 14


def mark_signatures(lines: list[Line]) -> None:
    _mark_sign_offs(lines)
    _mark_business_cards(lines)
    for _, layer in groupby(lines, lambda line: line.depth):
        _mark_closing_name([line for line in layer if line.text.strip("_- ")])


def _mark_sign_offs(lines: list[Line]) -> None:
    left, depth, seen_text = 0, 0, False
    for line in lines:
        if not line.text:
            continue
        if line.depth != depth:
            left, depth, seen_text = 0, line.depth, False
        if left and _RESUMES.match(line.text):
            left = 0
        elif seen_text and len(line.text) < 60 and _SIGN_OFF.match(line.text.strip()):
            left = _SIGNATURE_LINES
        line.signature = left > 0
        left, seen_text = max(0, left - 1), True


def _mark_business_cards(lines: list[Line]) -> None:
    """A late paragraph that opens with a name and has a title or a phone number, whatever slogans follow."""
    seen_figures = False
    for filled, run in groupby(lines, lambda line: bool(line.text)):
        block = list(run) if filled else []
        start = next((at for at in range(1, len(block) - 1) if _opens_a_card(block, at)), 0)
        seen_figures = seen_figures or any(_A_FIGURE.search(line.text) for line in block[:start])
        block = block[start:]
        first = block[0].text.strip() if block else ""
        if seen_figures and len(first) < 60 and _is_name(first) and not _ABOUT_THE_JOB.search(first):
            card = any(_CARD.search(line.text) for line in block[:6] if len(line.text) < 70)
            for line in takewhile(lambda line: not _RESUMES.match(line.text), block[:_SIGNATURE_LINES] if card else ()):
                line.signature = True
        seen_figures = seen_figures or any(_A_FIGURE.search(line.text) for line in block)


def _opens_a_card(block: list[Line], at: int) -> bool:
    """Whether a name and a phone number follow a sentence with no blank line between."""
    return (
        block[at - 1].text[-1] == "." and bool(_PHONE.search(block[at + 1].text)) and _is_name(block[at].text.strip())
    )


def _is_name(text: str) -> bool:
    name = _NAME.match(text)
    if not name:
        return False
    words = tokenize(name[1]).words
    a_unit = words[0] in UNITS and len(words[0]) > 2
    return not meanings(words, 0, len(words)) and not a_unit and classify(name[1]) == classify("")


def _mark_closing_name(lines: list[Line]) -> None:
    """A signature with no "Regards" above it: a name, then only short lines that say nothing about the job."""
    start = len(lines)
    for at in range(len(lines) - 1, max(0, len(lines) - 9), -1):
        text = lines[at].text
        if (
            len(text) > 70
            or _RESUMES.match(text)
            or _ABOUT_THE_JOB.search(text)
            or (":" in text and not re.search("@|[0-9]{3}[-. ][0-9]{4}|www", text))
        ):
            break
        if _is_name(text) and not lines[at - 1].text.endswith((":", "?")):
            start = at
    for line in lines[start:]:
        line.signature = True
