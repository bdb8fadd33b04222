"""A message to lines, each marked with how deeply it is quoted."""

import re

from intake.worksheet.model import Line, Text
from intake.worksheet.signatures import mark_signatures
from intake.worksheet.skimming import numbered_lines
from intake.worksheet.tidying import FORM_LINE, tidied
from intake.worksheet.tokens import plain

_QUOTE_MARKS = re.compile(r" {0,3}(?:> {0,2}){1,40}")
_HEADER = re.compile(
    r"[ *]*(from|sent|date|to|cc|bcc|subject|reply-to|importance|attachments|von|gesendet|an|betreff|de|envoyé|à|objet"
    r"|enviado|para|asunto) ?:\**\s",
    re.IGNORECASE,
)
_DIVIDER = re.compile(r"[-_= ]{0,40}(?:original message|(?:begin )?forwarded message|forwarded by)\b", re.IGNORECASE)
_ATTRIBUTION = re.compile(r"(?:On|Am|Le|El|Op) .{6,300}\b(?:wrote|schrieb|écrit|escribió|schreef)\b.{0,80}:\s*$")


def lines_of(source: Text) -> list[Line]:
    """The lines without quote marks and without the headers of quoted mail, whose subjects are kept."""
    raw = tidied([(number, plain(text)) for number, text in numbered_lines(source.text)] or [(0, "")])
    if source.origin:
        return _pages(raw, source)
    lines: list[Line] = []
    numbers = [number for number, _ in raw]
    marks, texts = zip(*(_unquoted(text) for _, text in raw), strict=True)
    marks = _with_tails_marked(marks, texts)
    mails = [0] * 41  # unmarked quoted mails that have begun, at each depth of marks
    at = 0
    while at < len(texts):
        text, marked = texts[at], marks[at]
        length = _introduction(texts, at) if text else 0
        if not length:
            depth = marked + sum(mails[: marked + 1]) if marked else mails[0]
            lines.append(Line(text, numbers[at], source, depth))
            at += 1
            continue
        following = next((n for n in range(at + length, min(at + length + 4, len(texts))) if texts[n]), at)
        mails[marked] += marks[following] <= marked and bool(lines)
        depth = marks[following] + sum(mails[: marks[following] + 1])
        lines.append(Line("", numbers[at], source, depth))
        for number, text in zip(numbers[at : at + length], texts[at : at + length], strict=True):
            if (header := _HEADER.match(text)) and header[1].lower() == "subject":
                lines += [Line(text.strip(" *"), number, source, depth), Line("", number, source, depth)]
        at += length
    mark_signatures(lines)
    return lines


def _pages(raw: list[tuple[int, str]], source: Text) -> list[Line]:
    lines, page = [], 0
    for number, text in raw:
        page += "\f" in text
        lines.append(Line(text.replace("\f", "").rstrip(), number, source, page=page))
    return lines


def _unquoted(text: str) -> tuple[int, str]:
    marks = _QUOTE_MARKS.match(text)
    return (marks[0].count(">"), text[marks.end() :].rstrip()) if marks else (0, text.rstrip())


def _with_tails_marked(marks: tuple[int, ...], texts: tuple[str, ...]) -> tuple[int, ...]:
    """A program that wraps a quoted sentence may leave the quote mark off its last words."""
    mended = list(marks)
    for at in range(1, len(marks) - 1) if any(marks) else ():
        above, tail, below = texts[at - 1 : at + 2]
        if not marks[at] and marks[at - 1] == marks[at + 1] > 0 and len(above) > 60 and 0 < len(tail) < 20 and below:
            open_ended = (above[-1].islower() or above[-1] == ",") and not FORM_LINE.search(above)
            mended[at] = marks[at - 1] if open_ended and (tail[0].islower() or below[0].islower()) else 0
    return tuple(mended)


def _introduction(texts: tuple[str, ...], at: int) -> int:
    """How many lines from `at` introduce a quoted mail: a divider and headers, or "On ... wrote:"."""
    text = texts[at]
    if text[2:3] == " " and len(text) < 400:
        for length in (1, 2, 3):
            if _ATTRIBUTION.match(" ".join(texts[at : at + length])):
                return length
    divided, first = bool(_DIVIDER.match(text)), _HEADER.match(text)
    if not divided and not (first and first[1].lower() in ("from", "von", "de")):
        return 0
    end = at + divided
    while divided and end < min(at + 3, len(texts)) and not texts[end]:
        end += 1
    headers, last = 0, end
    while end < min(at + 24, len(texts)):
        if _HEADER.match(texts[end]):
            headers, last = headers + 1, end + 1
        elif not headers or (texts[end] and "@" not in texts[end]) or end > last:
            break
        end += 1
    return last - at if divided or headers >= 2 else 0
