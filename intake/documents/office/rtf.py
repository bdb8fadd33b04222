"""Rich Text Format, with its tables, tracked deletions and marked choices."""

import re
from dataclasses import dataclass, field, replace
from itertools import groupby

from intake.documents.emphasis import Style, resolved, tagged
from intake.documents.superscripts import raised, with_fractions
from intake.documents.tables import row_lines
from intake.documents.text import decode

_TOKEN = re.compile(r"\\([a-zA-Z]+)(-?\d{1,10})? ?|((?:\\'[0-9a-fA-F]{2})+)|\\(.)|([{}])|([^\\{}\n]+)", re.S)
_NOT_TEXT = re.compile("fonttbl|colortbl|stylesheet|info|pict|object|fldinst|header[lrf]?|footer[lrf]?|nonesttables")
_CHARACTERS = {
    "par": "\n", "line": "\n", "page": "\n", "sect": "\n", "\n": "\n", "nestrow": "\n", "tab": "\t", "nestcell": "\t",
    "bullet": "•", "endash": "–", "emdash": "—", "lquote": "‘", "rquote": "’", "ldblquote": "“", "rdblquote": "”",
    "~": " ", "_": "-", "\\": "\\", "{": "{", "}": "}",
}  # fmt: skip
_STYLES = {"b": Style.BOLD, "ul": Style.UNDERLINED, "highlight": Style.HIGHLIGHTED}
_UNSEEN = ("strike", "striked", "deleted", "v")


@dataclass(frozen=True)
class _Group:
    skipped: bool = False
    unseen: frozenset[str] = frozenset()
    style: Style = Style.PLAIN
    raised: bool = False
    fallback_length: int = 1  # of the stand-in that follows a Unicode character


@dataclass
class _Page:
    lines: list[str] = field(default_factory=list)
    cells: list[list[str]] = field(default_factory=list)
    runs: list[tuple[Style, str]] = field(default_factory=list)

    def write(self, text: str, group: _Group) -> None:
        if not (group.skipped or group.unseen) or (text == "\n" and not group.skipped):
            self.runs.append((group.style, raised(text) if group.raised else text))

    def take(self) -> list[str]:
        merged = (
            tagged("".join(text for _, text in runs), style) for style, runs in groupby(self.runs, lambda r: r[0])
        )
        text = "".join(merged).encode("utf-16", "surrogatepass").decode("utf-16", "replace")
        self.runs = []
        return text.removesuffix("\n").split("\n") if text else []


def rtf_to_text(rtf: str) -> str:
    r"""
    >>> rtf_to_text(r"{\rtf1 Ambient\tab {\strike 70}90 \'b0F\par}")
    'Ambient\t90 °F'
    """
    code_page = re.search(r"\\ansicpg(\d+)", rtf)
    page, groups = _Page(), [_Group()]
    to_skip, in_table = 0, False
    for word, number, escaped, symbol, brace, plain in _TOKEN.findall(rtf):
        group = groups[-1]
        if brace:
            groups = [*groups[-200:], group] if brace == "{" else groups[:-1] or groups
        elif plain:
            page.write(plain[to_skip:], group)
        elif escaped:
            data = bytes.fromhex(escaped.replace("\\'", ""))[to_skip:]
            page.write(decode(data, f"cp{code_page[1] if code_page else 1252}"), group)
        elif word == "u" and number:
            page.write(chr(int(number) % 0x10000), group)
        elif (word or symbol) in _CHARACTERS:
            page.write(_CHARACTERS[word or symbol], group)
        elif word == "cell":
            page.cells.append(page.take())
        elif word == "row":
            page.lines += row_lines(page.cells)
            page.cells, in_table = [], False
        elif word in ("trowd", "intbl") and not (in_table or page.cells):
            page.lines += page.take()
            in_table = True
        else:
            groups[-1] = _changed(group, word or symbol, number)
        to_skip = group.fallback_length if word == "u" else 0
    return with_fractions(resolved("\n".join([*page.lines, *row_lines(page.cells), *page.take()]))).strip("\n")


def _changed(group: _Group, word: str, number: str) -> _Group:
    on = number != "0" and word != "ulnone"
    if word in ("*", "sp") or _NOT_TEXT.fullmatch(word):
        return replace(group, skipped=True)
    if word == "shpinst":  # a text box, whose settings are skipped in their turn
        return replace(group, skipped=False)
    if word in _UNSEEN:
        return replace(group, unseen=group.unseen | {word} if on else group.unseen - {word})
    if style := _STYLES.get(word.removesuffix("none")):
        return replace(group, style=group.style | style if on else group.style & ~style)
    if word in ("super", "sub", "nosupersub"):
        return replace(group, raised=word == "super")
    if word == "uc":
        return replace(group, fallback_length=int(number or 1))
    return _Group(group.skipped, fallback_length=group.fallback_length) if word == "plain" else group
