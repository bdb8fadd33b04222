"""Takes our own words out of a message that quotes them, and leaves what the customer typed among them.

Quoting changes line breaks, marks and spacing, but not the order of words. So a quoted word is ours if it lies in a
run of words that one of our mails also has.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from intake.worksheet.fields import FIELDS
from intake.worksheet.model import Line
from intake.worksheet.pairs import split_label
from intake.worksheet.tokens import plain

REFERENCE = re.compile(r"\bWCB-[0-9A-Z]{4,12}\b")
_FOOTER = re.compile(r"Reference:?\W{0,4}WCB-")
_WORD = re.compile(r"[^\W\d_]{1,40}|[0-9]{1,18}(?:[.,][0-9]{1,18}){0,4}")
_RUN = 4
_BLANK = re.compile(r"_{3,}")
_LABELS = {field.label.lower(): field for field in FIELDS.values()}


def _words(text: str) -> list[str]:
    return _WORD.findall(text.lower())


def _runs(words: list[str]) -> list[tuple[str, ...]]:
    return list(zip(*(words[n:] for n in range(_RUN)), strict=False))


def without_our_mail(lines: list[Line]) -> list[Line]:
    """For a message whose thread we don't have: of a quoted mail with our footer, keep only the filled-in blanks."""
    ours = {line.depth for line in lines if line.depth and _FOOTER.search(line.text)}
    if not ours:
        return lines
    return [line for line in lines if line.depth not in ours or _is_blank(line.text)]


def _is_blank(text: str) -> bool:
    """Whether a line is surely one that we printed to be filled in, and not a value that we read back."""
    field = _LABELS.get(text.partition(":")[0].strip().lower())
    return bool(field and (field.label != field.name or "_" in text or " / " in text))


def _is_question_line(text: str) -> bool:
    field = _LABELS.get(text.partition(":")[0].strip().lower())
    return bool(field and (field.label != field.name or not text.startswith("  ")))


class Sent:
    """Our earlier messages on a thread."""

    def __init__(self, texts: Sequence[str]) -> None:
        self.runs: set[tuple[str, ...]] = set()
        self.lines: set[tuple[str, ...]] = set()
        self.blank_after: dict[tuple[str, ...], str] = {}  # a question's last words, and the label printed below it
        for text in map(plain, texts):
            words = _words(text)
            self.runs.update(_runs(words))
            previous: tuple[str, ...] = ()
            for line in text.split("\n"):
                self.lines.add(tuple(_words(line)))
                if _is_question_line(line) and (_BLANK.search(line) or " / " in line):
                    self.blank_after[previous] = line.partition(":")[0].strip()
                previous = (*previous, *_words(line))[-_RUN:]

    def recognises(self, lines: Sequence[Line]) -> bool:
        """Whether quoted lines are one of our mails."""
        words = [word for line in lines[:400] for word in _words(line.text[:2000])]
        runs = _runs(words)
        return sum(run in self.runs for run in runs) > len(runs) / 3 or any(_FOOTER.search(line.text) for line in lines)

    def repeats(self, text: str) -> bool:
        """Whether a line outside any quotation is nevertheless one of ours, pasted."""
        words = _words(text)
        return len(words) > 8 and not _is_question_line(text) and all(run in self.runs for run in _runs(words))

    def typed_into(self, lines: Sequence[Line]) -> Iterator[Line]:
        """One of our quoted mails, reduced to the customer's additions and the labels that they stand by."""
        found = [list(_WORD.finditer(line.text.lower())) for line in lines]
        words = [match[0] for matches in found for match in matches]
        ours = [False] * len(words)
        for at in range(len(words) - _RUN + 1):
            if tuple(words[at : at + _RUN]) in self.runs:
                ours[at : at + _RUN] = [True] * _RUN
        end = 0
        for line, matches in zip(lines, found, strict=True):
            start, end = end, end + len(matches)
            whole = tuple(words[start:end])
            added = [match for match, known in zip(matches, ours[start:end], strict=True) if not known]
            if len(whole) > 1 and whole in self.lines:
                added = []
            label = self.blank_after.get(tuple(words[max(0, end - _RUN) : end]), "")
            if not label and added:
                before = start + matches.index(added[0])
                label = self.blank_after.get(tuple(words[max(0, before - _RUN) : before]), "")
            yield replace(line, text=self._reduced(line.text, added, label), signature=False)

    def _reduced(self, text: str, added: list[re.Match[str]], asked: str) -> str:
        if reference := REFERENCE.search(text):
            return "" if _FOOTER.search(text) else reference[0]
        label, _, value = split_label(text.strip(" *-•"))
        if _is_question_line(text.lstrip()) and (text.lstrip().startswith(f"{label.text}: ") or not value):
            listed = label.key == "actuation" and " / " in value and not re.search(r"[\[(*]|\b[xX]\b|[A-Z]{5}", value)
            is_read_back = not added and value and label.text == FIELDS[label.key].name and self._is_ours(text)
            return f"{label.text}:" if is_read_back or (listed and not added and self._is_ours(text)) else text
        field = FIELDS.get(label.key)
        if not added:
            return f"{asked}:" if asked else f"{field.label}:" if field and label.text == field.name else ""
        if label.key and (not asked or not field) and added[0].start() <= text.find(value) + 1:
            return text  # our read-back, with its value typed over
        typed = text[added[0].start() - (text[added[0].start() - 1 : added[0].start()] == ".") :]
        lead = asked or (field.label if field else "")
        return f"{lead}: {typed}" if lead else typed if len(added) * 2 < len(_words(text)) else text

    def _is_ours(self, text: str) -> bool:
        return tuple(_words(text)) in self.lines
