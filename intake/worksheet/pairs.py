"""Where on a line a label ends and its value begins."""

import re
from functools import lru_cache

from intake.worksheet.fields import FIELDS
from intake.worksheet.labels import NO_LABEL, OPTIONS, PAPER, Label, letters, read_label
from intake.worksheet.model import CONTACT_KEYS
from intake.worksheet.numerals import NUMBER_WORDS

_WHOLE = [f"{stem} {unit}" for stem, (_, unit) in PAPER.items()] + [field.label for field in FIELDS.values()]
_BEGINNINGS = {letters(" ".join(text.split()[:n])) for text in _WHOLE for n in range(1, len(text.split()) + 1)}
_LONG_STEMS = "|".join(re.escape(stem).replace(r"\ ", r"\s{1,3}") for stem in PAPER)
_NEXT_LABEL = re.compile(
    rf"(?<=[\s_.])(?=(?:{_LONG_STEMS}|RPM(?= {{0,3}}[._:]{{1,2}} ?[._\d])|Tensioning or dragging|Application data)\b)"
)
PRINTED = re.compile(rf"(?<![a-z])(?:{_LONG_STEMS})\b|(?<![a-z])RPM(?= {{0,3}}[.:_]| \.?[0-9])", re.IGNORECASE)
PRINTED_STARTS = (*PAPER, *(field.label for field in FIELDS.values()))
_UNMISTAKABLE = re.compile(
    r"rotating member, |required, seconds|# of stops / |available, psi"
    r"|(?:width|radius), in|velocity, feet|[0-9] rpm [0-9]+$"
)
_ANY_NEXT_LABEL = re.compile(
    rf"(?<=[\s_.])(?<!inch of )(?=(?:{_LONG_STEMS}|Tensioning or dragging|Application data)\b"
    rf"|RPM(?= {{0,3}}[.:_]| \.?[0-9]| Stopping)"
    r"|(?:Your Name|Company|Title|Address|City|State|Zip Code):|(?:Phone|Fax)\b)",
    re.IGNORECASE,
)
_RUN_IN_LIST = re.compile(r"\(?1([.)]) .{1,200}? \(?2\1 \S")
_NEXT_ITEM = re.compile(r"[,;]? (?=\(?[2-9][.)] \S)")
_AFTER_A_BLANK = re.compile(r"(?<=[0-9]__) {2,}(?=[A-Z][^_]{3,50}__)")
_CAPITAL = re.compile("[A-Z#]")
_PAPER_LABEL = re.compile(
    rf"\*?(?:{_LONG_STEMS}|RPM(?!,| (?:is|of|at|on|was|will|should|[a-z]{{3}})))\b"
    r"(?:[,.] {0,2}(?:lbs?|ft|in|psi|seconds|feet per minute)\b)?(?=[.*]* )",
    re.IGNORECASE,
)
_NEXT_PAIR = re.compile(r"(?:\t|  |_ ?|\| ?|; )(?=[A-Z][A-Za-z .,#/()]{1,40}:|Fax\b)")
_SEPARATOR = re.compile(r"[:=\t?→]|__|\.\.|\. {1,3}\.|  |--|(?<![0-9])- |->|··|(?<=[a-z.)])\* ")
# What can't follow a decimal point, so that the dot before it is a leader's: "0.75", "12 1/2", "80-100", "1 every".
_NO_DECIMALS = (
    r"[0-9]{1,9}(?:[.,/][0-9]|[ -][0-9]{1,2}/[0-9])"
    r"|(?:(?<=\.\.)|(?<=\. \.))[0-9]{1,9}(?:(?:-| to )[1-9][0-9]|(?i: every|k\b))"
)
_GAP = re.compile(rf"(?:[\s:=?→_·*]|\.(?![0-9])|\.(?={_NO_DECIMALS})|-(?![0-9.])|(?<=-)-|(?<=[-=])>)*+")
_DICTATED = re.compile(r"([A-Za-z ]{3,40})\. ([A-Za-z]{3,9})")  # "Stopping time. Two seconds."
_UNIT_LAST = re.compile(r", [a-z]{2,7}$|\([a-z]{2,7}\)$")
_UNIT_AFTER = re.compile(r"\? (\([A-Za-z/ ]{1,16}\))[*: ]{0,3}")
_BOXED_FIRST = re.compile(r"^\[ {0,3}([^\[\]]{1,16}?) {0,3}\] +")
_BOXED = re.compile(r"[\[{<]([^\[\]{}<>]{0,200})[\]}>]")
_FIGURE = re.compile(r"(?<![A-Za-z^0-9])(?!(?<=with )[0-9] [a-z]{5})[0-9]|(?:(?<=[a-z]{3})|(?<=RPM))[0-9](?![a-z])")
_VALUE_FIRST = re.compile(
    r"_*(\.?[0-9][^\t:=_]{0,16}?|[A-Za-z ]{3,14})(?: - |\t|:|=|_+| (?=[A-Z#]))[ _]*([A-Za-z#][^0-9]{2,110})$"
)
_WORDY = re.compile(
    r"(?:actuation|type of fluid|describe the application|phone|fax|tel)\b\.?(?= [^a-z]| (?:air|pneu|hyd|mech|spring))"
    r"|actuation(?= (?:(?:is|(?:will|shall|should|to) be|by) )?(?:compressed|air|pn|ph|neu|hy|hi|mec|man"
    r"|spr)[a-z]*\b(?![^0-9]*:))",
    re.IGNORECASE,
)


def continues(text: str, following: str) -> bool:
    """Whether a printed label was wrapped between these two lines."""
    begun = _beginning(text) if following and len(text) <= 70 else ""
    if not begun:
        return False
    added = letters(following[:40].replace(".", " ").replace(":", " ").lstrip().partition(" ")[0])
    return bool(added) and begun + added in _BEGINNINGS


@lru_cache(maxsize=4096)
def _beginning(text: str) -> str:
    return begun if (begun := letters(text)) in _BEGINNINGS and not _FIGURE.search(text) else ""


def pieces(text: str) -> list[str]:
    """A line cut before each further label or numbered item on it."""
    if _RUN_IN_LIST.match(text):
        return _NEXT_ITEM.split(text)
    parts = _NEXT_LABEL.split(text) if len(_CAPITAL.findall(text)) > 1 or text[:1].isdigit() else [text]
    if len(parts) > 3 or len(_UNMISTAKABLE.findall(text.lower())) > 1:  # the form, run together
        parts = _ANY_NEXT_LABEL.split(text)
    elif len(parts) == 2 and not _PAPER_LABEL.match(text) and (not _SEPARATOR.search(parts[0]) or _reversed(text)):
        parts = [text]
    parts = [piece for part in parts for piece in _AFTER_A_BLANK.split(part)] if "__  " in text else parts
    if ":" not in text and "Fax" not in text:
        return parts
    cut: list[str] = []
    for part in parts:
        first, *rest = _NEXT_PAIR.split(part)
        if rest and ":" not in first and not _FIGURE.search(first):
            first, rest = f"{first} {rest[0]}", rest[1:]
        cut += [first, *rest]
    return cut


def split_label(text: str) -> tuple[Label, str, str]:
    """The label, what stands between it and the value, and the value.

    >>> label, gap, value = split_label("Web width, in. . . . 36")
    >>> label.key, value
    ('web_width_in', '36')
    """
    head = text[:130]
    separator, figure = _SEPARATOR.search(head), _FIGURE.search(head)
    end = separator.start() if separator and (not figure or separator.start() < figure.start()) else -1
    if (wordy := _WORDY.match(head)) and not 0 <= end <= wordy.end():
        end = wordy.end()
    elif end < 0:
        end = len(head[: figure.start()].rstrip(" .-~")) if figure else len(text)
        label = read_label(head[:end]) if 0 < end < 70 else NO_LABEL
        alone = not figure and label.asks
        dictated = _DICTATED.match(head)
        if (
            dictated
            and read_label(dictated[1]).asks
            and dictated[2].lower() in NUMBER_WORDS - {"a", "an", "each", "every"}
        ):
            return read_label(dictated[1]), *_value(text, dictated.end(1))
        paper = _PAPER_LABEL.match(head)
        worded = paper and not figure and re.match(r"[. ]{1,3}[A-Za-z-]{1,20} [A-Za-z]{3}", head[paper.end() :])
        counted = paper and head[paper.end() :].lower().lstrip(". ").partition(" ")[0] in NUMBER_WORDS
        paper = None if label.key and (not worded or label.units) and not counted else paper
        label = NO_LABEL if label.key == "actuation" and OPTIONS.fullmatch(label.text) else label
        if paper and ("," in paper[0] or paper[0][-1].isupper() or "#" in paper[0] or not figure):
            end = paper.end()
        elif not (label.key in FIELDS or alone or (label.asks and label.units and _UNIT_LAST.search(label.text))):
            return _reversed(text) or (NO_LABEL, "", text)
    if head[end : end + 1] == "?" and (unit := _UNIT_AFTER.fullmatch(text, end)):
        return read_label(f"{head[:end]} {unit[1]}"), "?", ""
    label = read_label(head[:end])
    if not label.text or (head[end : end + 1] not in ":=\t_.*" and not label.asks) or _ends_a_sentence(label):
        return (label, *_value(text, end)) if label.key else _reversed(text) or (NO_LABEL, "", text)
    return label, *_value(text, end)


def _ends_a_sentence(label: Label) -> bool:
    """Whether a full stop inside a label is more than the mark of an abbreviation."""
    return ". " in label.text[:-12] and not (label.asks and not re.search(r"[A-Za-z]{6}\. ", label.text[:-12]))


def _reversed(text: str) -> tuple[Label, str, str] | None:
    """A value typed in front of its label."""
    text = _BOXED_FIRST.sub(r"\1: ", text)
    match = _VALUE_FIRST.match(text) if len(text) < 130 else None
    label = read_label(match[2].rstrip("._ ")) if match else NO_LABEL
    if not match or not label.key or label.key in CONTACT_KEYS:
        return None
    a_name = match[1][0].isalpha() and text[match.end(1) : match.start(2)] == " "  # "Acme Truck Equipment"
    return None if a_name and label.key != "actuation" and not label.from_paper else (label, ":", match[1])


def _value(text: str, start: int) -> tuple[str, str]:
    gap = _GAP.match(text, start)
    assert gap
    value = text[gap.end() :].rstrip()
    if boxed := _BOXED.fullmatch(value):
        value = boxed[1].strip()
    if gap[0].endswith("*") and not value:  # marks a required field
        return gap[0], ""
    return gap[0], "*" + value if gap[0].endswith("*") else value if "_ " in value.rstrip("_ ") else value.rstrip("_ ")
