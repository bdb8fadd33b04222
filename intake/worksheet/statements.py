"""Lines to statements: a label with its value, or one sentence, with wrapped lines joined up again."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

from intake.worksheet.exports import as_filled_in
from intake.worksheet.fields import FIELDS
from intake.worksheet.labels import NO_LABEL, Label, read_label
from intake.worksheet.model import CONTACT_KEYS, Line, Source
from intake.worksheet.numerals import NUMBER_WORDS
from intake.worksheet.pairs import PRINTED_STARTS, pieces, split_label
from intake.worksheet.tables import Row, rows_of
from intake.worksheet.tokens import word_set
from intake.worksheet.units import UNITS
from intake.worksheet.vocabulary import ASPECTS
from intake.worksheet.wrapping import unwrapped


@dataclass(slots=True)
class Statement:
    label: Label
    text: str
    line: Line
    gap: str = ""  # what stood between the label and the text
    heading: str = ""
    paragraph: int = 0
    group: int = 0  # a table's machine
    item: str = ""  # a list item's number or letter
    opens_line: bool = True
    row: bool = False  # a cell of a table with its labels along the top
    wrapped: list[str] = field(default_factory=list)

    @property
    def whole(self) -> str:
        return f"{self.label.text}: {self.text}" if self.label.text else self.text

    @property
    def says_something(self) -> bool:
        """Whether it is neither a contact's detail nor an empty blank."""
        return self.label.key not in CONTACT_KEYS and bool(self.text or not self.label.asks)

    def source(self, written: str) -> Source:
        text = self.line.source
        return Source(
            text=self.whole[:300], written=written, origin=text.origin, line=self.line.number, scanned=text.scanned
        )


_BULLET = re.compile(
    r"\s*+(?:[-*•·▪◦►‣+o] +(?![_\[(][ x_]?[\])_])|\(?([0-9]{1,2}|[a-hA-H]|i{1,3}|i?[vx]|[vx]i{1,3})(?:\.?\)"
    r"|\.)\s+(?! |\.(?![0-9]))"
    r"|-(?=[A-Za-z])|[QA][0-9]?: +"
    r"|Q[0-9]{1,2}[.:)] +)?"
)
_BOILERPLATE = re.compile(
    r"(?:sizing worksheet )?for industrial applications only[,.]?|(?:only,? )?consult (?:the )?factory(?: on)?"
    r"(?: vehicular)?(?: applications)?\.?|^(?:factory )?(?:on )?vehicular applications\.$"
    r"|please submit this form.{0,90}"
    r"|attention: customer service group\.?|^vehicles only\b.{0,120}|^tensioning or dragging(?: application)?:?"
    r"|^application data:?|^(?:stopping|the brake)$|^fill in what applies.{0,90}",
    re.IGNORECASE,
)
_RECIPROCAL = re.compile(r"(?<=[a-z] [(\[])1/(?=(?:min|hr?)[)\]][:= \t]{1,9}[0-9])")  # "Speed [1/min]: 600"
_PER_MINUTE = re.compile(r"(?<=[(\[])min\^?[-⁻][1¹](?=[)\]])")
_PLAIN_NUMBER = re.compile(r"[0-9]{1,9}(?:\.[0-9]{1,9})?")
_CARETS = re.compile(r" {1,120}\^{3,20}")
_LINK = re.compile(r"(?:https?://|www\.|mailto:|\[cid:)\S{1,2000}")
_ANSWER = re.compile(
    r"[\s._:=>→*-]{0,200}+(?:(?:a|ans|answer|about|approx|around|roughly|maybe|max|up to|it's|it is|that's|should be"
    r"|no,|actually,?|under|less than|within|at least|usually|say|probably|\w{1,12} says)(?![a-z])[.:]? ?)*+"
    rf"(?:[~≈Ø]? ?\.?[0-9]|(?:{'|'.join(NUMBER_WORDS - {'a', 'an', 'each'})}|none|zero|n/?a|e-?stop"
    r"|emergency|unknown|tbd)\b)",
    re.IGNORECASE,
)
_NOT_AN_ANSWER = re.compile(
    r"\(?[0-9]{3}\)?[-. ]{1,2}[0-9]{3,4}[-. ]?[0-9]{0,4}$|[0-9]+ (?:[A-Z][a-z.]{1,20} ){1,3}[A-Z][a-z]"
)
_SENTENCE_END = re.compile(r"(?<![. ])[.!?]{1,3}[\"')]? +(?=[^\s.])")
_ABBREVIATIONS = word_set(
    "lb lbs oz kg kgs ft in ins yd yds mm cm m s sec secs min mins h hr hrs rev revs deg gal hp pt ga ea pcs nos "
    "approx max dia diam no wt vs ca temp rad e.g i.e o.d i.d sq incl est avg press hyd p.s.i r.p.m r.o.g gyr abt "
    "appx req avail pr rot amb thk pneu dist vel tens veh w"
)
_OPENING = re.compile(r"(?:the|it|its|it's|we|i(?!\.)|they|there|this|that|our|need|needs)\b", re.IGNORECASE)
_INTRODUCTION = re.compile(r"(?!wh|how|any)(?:[a-z']+,? ){5}", re.IGNORECASE)  # a sentence that ends in a colon
_TITLE = re.compile(r"[A-Z][A-Za-z-]{2,20}(?: [A-Za-z-]{2,20}){0,2}")
_NEXT_ITEM = re.compile(
    r"(?:Item|Line|Unit|Machine|Part) [0-9]{1,2} ?[-:]|[A-Z][a-z]{2,14} shaft \(|[0-9]{1,2} (?!inches|lbs|pounds"
    r"|sec)[a-z]{4,12}s, [0-9]"
)
_LAST_WORD = re.compile(r"[A-Za-z.]{1,8}$")
_LONGEST_SENTENCE = 700
_WRAP_WIDTH = 45
_OPEN_ENDINGS = tuple(f" {word}" for word in "as a an the of to in at is are and with from about per for by".split())  # noqa: SIM905


def statements_of(lines: list[Line]) -> list[Statement]:
    statements: list[Statement] = []
    for entry in _entries(unwrapped(rows_of(as_filled_in(lines)))):
        _as_prose(entry)
        if not (entry.text or entry.label.key) and _INTRODUCTION.match(entry.label.text):
            entry.text, entry.label = entry.label.text, NO_LABEL
        text = " ".join([entry.text, *entry.wrapped]) if entry.wrapped else entry.text
        statements.append(entry)
        if len(text) < 8 and not entry.wrapped:
            continue
        sentences = _sentences(text)
        entry.text = next(sentences)
        heading = entry.label.text or entry.heading
        statements += [
            Statement(NO_LABEL, sentence, entry.line, "", heading, entry.paragraph, entry.group, opens_line=False)
            for sentence in sentences
        ]
    return statements


class _Piece(NamedTuple):
    bullet: str | None  # its number or letter, if it has a bullet
    label: Label
    gap: str
    value: str


def _cleaned(text: str) -> str:
    text = _RECIPROCAL.sub("/", _PER_MINUTE.sub("rpm", text.replace("**", "*")))
    return _BOILERPLATE.sub("", _LINK.sub("", text).strip())


def _parse(text: str) -> tuple[_Piece, ...]:
    stem = text.rstrip("0123456789.")
    if stem.endswith((": ", ". ")) and _PLAIN_NUMBER.fullmatch(text, len(stem)) and text[len(stem) :] != "1":
        seen = _parse_short(f"{stem}1") if len(stem) < 190 else ()  # a label is parsed once, whatever its number
        if len(seen) == 1 and seen[0].label.key and seen[0].value == "1":
            return (seen[0]._replace(value=text[len(stem) :]),)
    parsed = []
    for piece in pieces(_cleaned(text)):
        bullet = _BULLET.match(piece)
        assert bullet
        label, gap, value = split_label(piece[bullet.end() :])
        if label.text or any(map(str.isalnum, value)):
            parsed.append(_Piece((bullet[1] or "") if bullet[0].strip() else None, label, gap, value))
    return tuple(parsed)


_parse_short = lru_cache(maxsize=4096)(_parse)


def _entries(rows: Iterator[Row]) -> list[Statement]:
    entries: list[Statement] = []
    paragraph, blanks, heading, above, resumed = 0, 0, "", "", False
    for line, group, row_heading in rows:
        last = entries[-1] if entries else None
        if not line.text:
            paragraph, blanks = paragraph + (not blanks), blanks + 1
            heading = heading if last and heading in (last.text, last.label.text) else ""
            continue
        parsed = (_parse_short if len(line.text) < 200 else _parse)(line.text)
        if last and not blanks and last.label.key == "actuation" and _CARETS.fullmatch(line.text):
            last.text += " " + above[line.text.index("^") : len(line.text)]
        elif last and parsed and _answers(last, parsed[0], line, blanks):
            leader = line.text[: len(line.text) - len(line.text.lstrip(". _"))]
            last.text, last.gap = (
                (parsed[0].value.lstrip(". _"), leader) if ". " in leader else (parsed[0].value.strip(" _→"), ":")
            )
            last.line, parsed = line, parsed[1:]
        elif last and blanks < 2 and len(line.text) <= 12 and _is_its_unit(last, line.text.strip()):
            last.label = read_label(f"{last.label.text} ({line.text.strip()})")
            parsed = ()
        elif last and parsed and not blanks and _wraps(_as_prose(last), above, parsed, line):
            last.wrapped.append(_cleaned(line.text))
            parsed = ()
        for bullet, label, gap, value in parsed:
            states_input = label.asks and label.key not in CONTACT_KEYS and bool(value)
            resumed = line.signature and (resumed or states_input)
            line.signature &= not resumed
            entries.append(Statement(label, value, line, gap, row_heading or heading, paragraph, group, bullet or ""))
            entries[-1].row = bool(row_heading)
            titles = not value or not (label.text or value[-1] in ".,?!" or any(map(str.isdigit, value)))
            if (titles or value.endswith("?")) and not label.asks and len(line.text) < 70:
                heading = label.text or value
        blanks, above = 0, line.text
    return entries


def _answers(last: Statement, piece: _Piece, line: Line, blanks: int) -> bool:
    """Whether a line is the value of the label above it."""
    bullet, label, _, value = piece
    if (
        last.text
        or (bullet == "" and not (last.gap or last.label.key) and value.count(" ") > 1)  # a list under its heading
        or line.signature
        or not last.label.asks
        or blanks > 2
        or (label.text and label.text.lower() not in ("a", "answer"))
    ):
        return False
    field = FIELDS.get(last.label.key)
    if last.label.key and (field is None or field.type != "number"):
        return (
            blanks < 2
            and (len(value) < (100 if last.label.key == "actuation" else 60) or field is None)
            and "_" not in last.gap
        )
    typed_in = line.depth < last.line.depth and last.label.key and len(value) < 100  # between quoted lines
    return (
        bool(_ANSWER.match(value) or typed_in) and not _NOT_AN_ANSWER.match(value) and (not blanks or len(value) < 40)
    )


def _is_its_unit(last: Statement, text: str) -> bool:
    """Whether a line is only the unit of the label or number above it, as in a table with a cell on each line."""
    if last.label.units or not text.replace("/", "").removeprefix("per ").isalpha():
        return False
    wanted = {dimension for phrase in last.label.meanings for word in phrase for dimension in ASPECTS.get(word, ())}
    unit = read_label(f"({text})")
    fits = any(each.dimension in wanted for each in unit.units) or bool(unit.per and "rate" in wanted)
    return fits and last.label.asks and (not last.text or last.text[-1].isdigit())


def _as_prose(entry: Statement) -> Statement:
    """Undo a label that only looked like one: it has no colon or leader, and no value followed."""
    if not (entry.text or entry.gap or entry.label.key):
        entry.text, entry.label = entry.label.text, NO_LABEL
    return entry


def _wraps(last: Statement, above: str, parsed: tuple[_Piece, ...], line: Line) -> bool:
    """Whether a line carries on the sentence above it."""
    ending, (bullet, label, gap, _) = last.wrapped[-1] if last.wrapped else last.text, parsed[0]
    if not ending or ending[-1] in ":!?" or bullet is not None or line.signature or line.depth != last.line.depth:
        return False
    if _NEXT_ITEM.match(line.text) or line.text.startswith((*PRINTED_STARTS, "RPM is ")) or " ... " in line.text:
        return False
    if "\t" in line.text or label.from_paper or len(parsed) > 1 or (label.asks and gap not in ("", " ", ". ")):
        return False
    if last.label.key in CONTACT_KEYS or label.key in CONTACT_KEYS:
        return False
    first = line.text.lstrip().partition(" ")[0]
    if first.lower() == "per" or (
        f" {ending.lower()}".endswith(_OPEN_ENDINGS)
        and not (ending.lower().endswith(" in") and ending[-4:-3].isdigit())
    ):
        return not label.key
    if gap.startswith(":") and label.text.count(" ") < 3 and (label.text[0].isupper() or last.label.text):
        return False
    if ending[-1].isdigit() and first.rstrip(".,;)").lower() in UNITS and not (label.text and last.label.asks):
        return True
    if ending[-1] == "." and _TITLE.fullmatch(line.text):
        return False
    full = len(above) + len(first) >= _WRAP_WIDTH
    if last.label.asks:
        return full and first[0].islower() and not label.asks
    return full and (not first[0].isupper() or len(above) >= 60 or ending.isupper() or ending[-1] == ",")


def _sentences(text: str) -> Iterator[str]:
    start = 0
    for end in _SENTENCE_END.finditer(text):
        word = _LAST_WORD.search(text, max(0, end.start() - 8), end.start())
        shortened = end[0][0] == "." and word and word[0].lower() in _ABBREVIATIONS
        following = text[end.end() : end.end() + 2]
        aside = end[0].rstrip().endswith(")") and following.islower()  # "(sp?) is"
        if (
            not (shortened or aside)
            or (following.istitle() and following not in ("Ø ", "O.", "I."))
            or _OPENING.match(text, end.end())
        ):
            yield from _bounded(text[start : end.end()].rstrip())
            start = end.end()
    yield from _bounded(text[start:])


def _bounded(sentence: str) -> Iterator[str]:
    """A sentence in pieces short enough that looking around in one costs a bounded time."""
    start = 0
    while len(sentence) - start > _LONGEST_SENTENCE:
        limit = start + _LONGEST_SENTENCE
        end = (sentence.rfind(", ", start + 300, limit) + 1) or (sentence.rfind(" ", start + 300, limit) + 1) or limit
        yield sentence[start:end]
        start = end
    yield sentence[start:]
