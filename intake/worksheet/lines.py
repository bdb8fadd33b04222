"""A message to lines, each marked with how deeply it is quoted and whether it is in a signature."""

import re
from collections import Counter
from dataclasses import dataclass
from itertools import groupby, pairwise, takewhile

from intake.worksheet.model import Text
from intake.worksheet.skimming import numbered_lines
from intake.worksheet.tokens import plain, tokenize
from intake.worksheet.units import UNITS
from intake.worksheet.vehicles import classify
from intake.worksheet.vocabulary import meanings


@dataclass(slots=True)
class Line:
    text: str
    number: int
    source: Text
    depth: int = 0  # 0 for new text; each quoted or forwarded mail is deeper
    page: int = 0
    signature: bool = False


_QUOTE_MARKS = re.compile(r" {0,3}(?:> {0,2}){1,40}")
_HEADER = re.compile(
    r"[ *]*(from|sent|date|to|cc|bcc|subject|reply-to|importance|attachments|von|gesendet|an|betreff|de|envoyé|à|objet"
    r"|enviado|para|asunto) ?:\**\s",
    re.IGNORECASE,
)
_DIVIDER = re.compile(r"[-_= ]{0,40}(?:original message|(?:begin )?forwarded message|forwarded by)\b", re.IGNORECASE)
_ATTRIBUTION = re.compile(r"(?:On|Am|Le|El|Op) .{6,300}\b(?:wrote|schrieb|écrit|escribió|schreef)\b.{0,80}:\s*$")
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
    r"|describe the app|application|(?:it|the|this|we|i|our|they)\b(?!.{0,200}(?:mail|message|confiden|recipient"
    r"|information)).{16,200}\.$)",
    re.IGNORECASE,
)
_NAME = re.compile(r"[- ~]{0,3}((?:[A-ZÀ-Ž][\w'.-]{0,24} ?|(?:van|von|de|der|da) ){1,4})(?:$|[,|-])")
_ABOUT_THE_JOB = re.compile(
    r"[0-9] ?(?:psi|rpm|lb|kg|bar\b|fpm|sec|pli|mph|mm\b|in\b|\"|°|deg|[FC]\b|%|ft\b|stop|/h)|\?|:\s*$|__"
    r"|^\W*(?:pneumatic|hydraulic|mechanical|spring|air\b|actuation|emergency)",
    re.IGNORECASE,
)
_CLAUSE_NUMBER = re.compile(
    r"(?P<quote>[> ]{0,12})(?P<section>(?:[1-9][0-9]?\.){0,3})(?P<clause>[0-9]{1,2})(?:(?<=\.[0-9])[.)])?"
    r"(?: -)? {1,8}(?P<word>[A-Za-z]{2,20}|[A#](?= ))"
)
_DASHED_NUMBER = re.compile(r"#?([1-9]) ?[-:=] +(?=\S)")
_FORM_LINE = re.compile(r"[:_?]|\. ?\.")
_TWO_SPACES = re.compile(r"(?<=[a-z]{3}[.!?;])  (?=[A-Z])")
_INITIALS = re.compile(r"\[[A-Z][A-Za-z]{1,11}\]:? |^(?:[A-Z]{2,3}(?::|>{1,3})|[(<][A-Z]{2,3}[)>]) ")
_CHAT_TAG = re.compile(r"^\[[0-9/., -]{0,12}[0-9]{1,2}:[0-9:]{2,5}(?: ?[AP]M)?\] [\w .'-]{2,30}: ")
_PHONE = re.compile(r"[0-9]{3}[-. ][0-9]{4}\b")
_A_FIGURE = re.compile(r"[0-9] ?(?i:psi|rpm|lb|kg|bar\b|fpm|pli|mph)")
_CARD = re.compile(r"[0-9]{3}[-. ][0-9]{4}\b|\b(?:Engineer|Manager|Supervisor|Director|Buyer|Owner|President|Sales)\b")
_SIGNATURE_LINES = 14


def lines_of(source: Text) -> list[Line]:
    """The lines without quote marks and without the headers of quoted mail, whose subjects are kept."""
    raw = [(number, plain(text)) for number, text in numbered_lines(source.text)] or [(0, "")]
    raw = _without_initials(_without_outline(_with_plain_bullets(_single_spaced(raw))))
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
    _mark_signatures(lines)
    _mark_business_cards(lines)
    for _, layer in groupby(lines, lambda line: line.depth):
        _mark_closing_name([line for line in layer if line.text])
    return lines


def _single_spaced(raw: list[tuple[int, str]]) -> list[tuple[int, str]]:
    """Without a typist's second space after a sentence, or the blank line that a gateway puts in the middle of one."""
    return [
        (number, _TWO_SPACES.sub(" ", text) if "  " in text else text)
        for at, (number, text) in enumerate(raw)
        if text or not (0 < at < len(raw) - 1 and _is_mid_sentence(raw[at - 1][1], raw[at + 1][1]))
    ]


def _is_mid_sentence(above: str, below: str) -> bool:
    carries_on = below[:1].islower() or below[:1] == "°"
    return carries_on and 40 < len(above) < 82 and above[-1].isalnum() and not _FORM_LINE.search(above + below[:30])


def _with_plain_bullets(raw: list[tuple[int, str]]) -> list[tuple[int, str]]:
    """Lists in their usual form. A dash that opens several lines is no minus sign, and "1 - 40" in a list no range."""
    listed = [(at, match) for at, (_, text) in enumerate(raw) if (match := _DASHED_NUMBER.match(text))]
    if len(listed) > 1 and all(int(match[1]) == n for n, (_, match) in enumerate(listed, 1)):
        for at, match in listed:
            raw[at] = raw[at][0], f"{match[1]}. {raw[at][1][match.end() :]}"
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
            open_ended = (above[-1].islower() or above[-1] == ",") and not _FORM_LINE.search(above)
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


def _mark_signatures(lines: list[Line]) -> None:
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
