"""Lays text and tables down pages. Positions are in points from the top left of the area inside the margins."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache, lru_cache
from typing import NamedTuple

from intake.replies.pdf.file import PdfFile, select
from intake.replies.pdf.style import ACCENT, BOLD, INK, MUTED, REGULAR, RULE, Color, printable, width

Point = tuple[float, float]


class Pen(NamedTuple):
    font: str = REGULAR
    size: float = 8.5
    color: Color = INK

    @property
    def leading(self) -> float:
        return self.size * 1.28


BODY, STRONG, QUIET = Pen(), Pen(BOLD), Pen(color=MUTED)
SMALL, HEADING = Pen(size=7.5, color=MUTED), Pen(BOLD, 10, ACCENT)
_PADDING = 2.2
_GUTTER = 8


class Column(NamedTuple):
    share: float  # of the table's width
    pen: Pen = BODY
    title: str = ""
    most_lines: int | None = None


def wrap(text: str, pen: Pen, room: float, most_lines: int | None = None) -> Sequence[str]:
    """Lines no wider than `room`. Text beyond `most_lines` gives way to an ellipsis."""
    return _wrap(text[: most_lines * 400] if most_lines else text, pen, room, most_lines)


@lru_cache(maxsize=512)  # labels, formulas and standing notes are the same on every sheet
def _wrap(text: str, pen: Pen, room: float, most_lines: int | None) -> Sequence[str]:
    text = printable(text)
    if width(text, pen.font, pen.size) <= room:
        return [text]
    lines, used, space = [""], 0.0, width(" ", pen.font, pen.size)
    for word in text.split():
        needed = width(word, pen.font, pen.size)
        for piece in word if needed > room else (word,):  # an overlong word breaks anywhere
            advance = needed if piece is word else width(piece, pen.font, pen.size)
            if used + advance > room:
                lines.append("")
                used = 0
            lines[-1] += piece
            used += advance
        lines[-1] += " "
        used += space
    lines = [line.rstrip() for line in lines]
    if most_lines and len(lines) > most_lines:
        lines[most_lines - 1 :] = [lines[most_lines - 1][:-2] + "…"]
    return lines


@dataclass
class Page:
    """Marks kept until the number of pages is known, then painted in few PDF operations."""

    boxes: list[tuple[float, float, float, float, Color]] = field(default_factory=list)
    strokes: dict[tuple[Color, float, bool], list[Sequence[Point]]] = field(default_factory=dict)
    texts: list[tuple[float, float, str, Pen]] = field(default_factory=list)

    def box(self, x: float, y: float, across: float, down: float, color: Color) -> None:
        self.boxes.append((x, y, across, down, color))

    def line(self, points: Sequence[Point], color: Color = RULE, weight: float = 0.4, *, dashed: bool = False) -> None:
        self.strokes.setdefault((color, weight, dashed), []).append(points)

    def text(self, x: float, y: float, text: str, pen: Pen, *, align: float = 0) -> None:
        """One `printable` line whose top is at y. `align` is 0 for left, 0.5 for centered and 1 for right."""
        if text:
            self.texts.append((x - align * width(text, pen.font, pen.size) if align else x, y + pen.size, text, pen))

    def lines(self, x: float, y: float, lines: Sequence[str], pen: Pen) -> float:
        """Returns the y below them."""
        leading = pen.leading
        for line in lines:
            if line:
                self.texts.append((x, y + pen.size, line, pen))
            y += leading
        return y

    def paint(self, file: PdfFile, origin: Point, zoom: float) -> None:
        """Add the page to a file. `origin` is the top left of the area, from the bottom left of the paper."""
        marks = [f"{zoom} 0 0 {zoom} {origin[0]} {origin[1]} cm"]
        marks += [f"{color} rg {x:.1f} {-y:.1f} {w:.1f} {-h:.1f} re f" for x, y, w, h, color in self.boxes]
        for (color, weight, dashed), lines in self.strokes.items():
            marks.append(f"{color} RG {weight} w [{'3 2' if dashed else ''}] 0 d")
            marks += [f"{x:.1f} {-y:.1f} {'l' if n else 'm'}" for points in lines for n, (x, y) in enumerate(points)]
            marks.append("S")
        marks.append("BT")
        in_hand = None
        for x, y, text, pen in self.texts:
            if pen != in_hand:
                in_hand = pen
                marks.append(_taking_up(pen))
            marks.append(f"1 0 0 1 {x:.1f} {-y:.1f} Tm {file.show(text, pen.font, pen.size)}")
        file.add_page("\n".join([*marks, "ET"]))


@cache
def _taking_up(pen: Pen) -> str:
    return f"{pen.color} rg {select(pen.font, pen.size)}"


class Flow:
    """A cursor that moves down the page, and on to a new one when the next thing would not fit."""

    def __init__(self, across: float, down: float, top: float) -> None:
        self.width, self.height, self.top = across, down, top
        self.pages, self.y = [Page()], 0.0

    @property
    def page(self) -> Page:
        return self.pages[-1]

    def make_room(self, down: float) -> None:
        if self.y + down > self.height:
            self.pages.append(Page())
            self.y = self.top

    def heading(self, text: str, *, keep: float = 28) -> None:
        """`keep` is the height of what must follow on the same page."""
        self.y += 10
        self.make_room(HEADING.leading + 3 + keep)
        self.y = self.page.lines(0, self.y, [text], HEADING) + 1
        self.page.line([(0, self.y), (self.width, self.y)], ACCENT, 0.7)
        self.y += 2

    def paragraph(self, text: str, pen: Pen = BODY, *, bullet: bool = False) -> None:
        indent = 10 if bullet else 0
        self.y += _PADDING
        for index, line in enumerate(wrap(text, pen, self.width - indent)):
            self.make_room(pen.leading)
            if bullet and not index:
                self.page.text(1, self.y, "•", pen)
            self.y = self.page.lines(indent, self.y, [line], pen)

    def bullets(self, heading: str, texts: Sequence[str]) -> None:
        if texts:
            self.heading(heading)
        for text in texts:
            self.paragraph(text, bullet=True)

    def table(self, columns: Sequence[Column], rows: Sequence[Sequence[str]], *, ruled: bool = True) -> None:
        """Rows that wrap. Column titles are repeated on a new page."""
        self.titles(columns)
        for cells in rows:
            self.row(columns, cells, ruled=ruled)

    def titles(self, columns: Sequence[Column]) -> None:
        if any(column.title for column in columns):
            self.row([Column(column.share, SMALL) for column in columns], [column.title for column in columns])

    def row(self, columns: Sequence[Column], cells: Sequence[str], *, ruled: bool = True) -> float:
        """Returns the y of the row's first line."""
        wrapped, down = [], 0.0
        for (share, pen, _, most_lines), cell in zip(columns, cells, strict=True):
            wrapped.append(lines := wrap(cell, pen, share * self.width - _GUTTER, most_lines))
            down = max(down, len(lines) * pen.leading)
        if self.y + down + 2 * _PADDING > self.height:
            self.make_room(self.height)
            self.titles(columns)
        page, x, top = self.page, 0.0, self.y + _PADDING
        for column, lines in zip(columns, wrapped, strict=True):
            page.lines(x, top - 0.5, lines, column.pen)
            x += column.share * self.width
        self.y = top + down + (_PADDING if ruled else 0)
        if ruled:
            page.line([(0, self.y), (self.width, self.y)])
        return top
