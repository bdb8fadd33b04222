"""What is drawn on a PDF page: its text with positions, its shapes and its pictures."""

import ctypes
import math
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from intake.documents.emphasis import OPTION
from intake.documents.page.pieces import Box, Piece, around, without_leaders
from intake.documents.superscripts import raised

_LIGATURES = {"ﬁ": "fi", "ﬂ": "fl", "ﬀ": "ff", "\x02": "-", "\ufffe": "-", "\xa0": " ", "\t": " "}
_SYMBOLS = {"\uf0fe": "☒", "\uf0fd": "☒", "\uf078": "☒", "\uf0fc": "✓", "\uf0a8": "☐", "\uf06f": "☐", "\uf0b7": "•"}
_CHARACTERS = _LIGATURES | _SYMBOLS


def upright(bounds: Sequence[float], quarter_turns: int) -> Box:
    """From PDF's left, bottom, right and top to a box on the page as its text is read."""
    left, right = sorted(bounds[0::2])
    bottom, top = sorted(bounds[1::2])
    box = Box(left, -top, right, -bottom)
    for _ in range(quarter_turns):
        box = Box(box.top, -box.right, box.bottom, -box.left)
    return box


@dataclass
class _Run:
    """The characters that one drawing operation set."""

    font: int | None
    quarter_turns: float
    text: list[str] = field(default_factory=list)
    bounds: list[tuple[float, ...]] = field(default_factory=list)


class PageText:
    def __init__(self, page: pdfium.PdfPage) -> None:
        self._runs = list(_runs(page))
        directions: Counter[int] = Counter()
        for run in self._runs:
            directions[round(run.quarter_turns) % 4] += len(run.text)
        self.quarter_turns = max(directions, key=lambda turns: directions[turns], default=0)

    def emphasised_options(self) -> Iterator[Box]:
        """Each actuation option that is set in a font of its own, such as bold."""
        for _, group in groupby(self._runs, lambda run: run.font):
            runs = list(group)
            if re.fullmatch(OPTION, "".join(char for run in runs for char in run.text).strip(), re.I):
                yield around(upright(bounds, self.quarter_turns) for run in runs for bounds in run.bounds)

    def pieces(self, struck_out: Sequence[Box]) -> list[Piece]:
        """The phrases that run the page's way. A watermark or a note up the margin is left out."""
        phrases: list[tuple[list[str], list[Box]]] = []
        previous: _Run | None = None
        for run in self._runs:
            if abs((run.quarter_turns - self.quarter_turns + 2) % 4 - 2) > 0.15:
                continue
            fresh, spaced = True, bool(previous and previous.text[-1] == " ")
            for char, bounds in zip(run.text, run.bounds, strict=True):
                box = upright(bounds, self.quarter_turns)
                if char == " " or any(area.holds(box.x, box.y) for area in struck_out):
                    spaced = True
                    continue
                text, boxes = phrases[-1] if phrases else ([], [])
                gap = _gap(boxes[-1], box) if boxes else math.inf
                if boxes and abs(gap) < 0.2 and box.height < 0.85 * boxes[-1].height and box.y < boxes[-1].y:
                    char, spaced = raised(char), False
                    box = box._replace(top=boxes[-1].top, bottom=boxes[-1].bottom)
                elif not -0.3 < gap < 0.9 or (fresh and previous and _is_apart(previous, run, boxes[-1], box)):
                    text, boxes = [], []
                    phrases.append((text, boxes))
                if text and (spaced or gap > 0.2):
                    text.append(" ")
                    boxes.append(box._replace(left=boxes[-1].right, right=box.left))
                text.extend(char)
                boxes.extend([box] * len(char))
                fresh = spaced = False
            previous = run
        return [part for text, boxes in phrases for part in without_leaders(Piece("".join(text), tuple(boxes)))]


def _gap(last: Box, box: Box) -> float:
    """The space before a character, in line heights; infinite on another line."""
    size = max(last.height, box.height, 0.1)
    if abs(last.y - box.y) > 0.45 * size:
        return math.inf
    return 0 if box == last else (box.left - last.right) / size  # the letters of a ligature share a box


def _is_apart(previous: _Run, run: _Run, last: Box, box: Box) -> bool:
    """Whether a run is something laid after a leader or a label, and not more of the same text."""
    ending = "".join(previous.text[-6:]).replace(" ", "")
    if ending.endswith(("..", "…", "_")):
        return True
    restyled = run.font != previous.font or abs(last.bottom - box.bottom) > 0.05 * box.height
    return ending.endswith(".") and (restyled or _gap(last, box) > 0.05) and not ending[-2:-1].isdigit()


def _runs(page: pdfium.PdfPage) -> Iterator[_Run]:
    """Invisible text is skipped: it is some scanner's OCR, and no more to be trusted than ours."""
    text_page = page.get_textpage()
    handle, rect = text_page.raw, raw.FS_RECTF()
    run, current = None, None
    for index in range(text_page.count_chars()):
        code = raw.FPDFText_GetUnicode(handle, index)
        char = _CHARACTERS.get(chr(code), chr(code)) if code < 0x110000 else "\ufffd"
        if char < " ":
            continue
        if char != " ":
            drawn = raw.FPDFText_GetTextObject(handle, index)
            if (address := ctypes.cast(drawn, ctypes.c_void_p).value) != current:
                if run:
                    yield run
                run, current = None, address
                if raw.FPDFTextObj_GetTextRenderMode(drawn) != raw.FPDF_TEXTRENDERMODE_INVISIBLE:
                    font = ctypes.cast(raw.FPDFTextObj_GetFont(drawn), ctypes.c_void_p).value
                    matrix = raw.FS_MATRIX()
                    raw.FPDFText_GetMatrix(handle, index, matrix)
                    run = _Run(font, -math.atan2(matrix.b, matrix.a) / (math.pi / 2))
            raw.FPDFText_GetLooseCharBox(handle, index, rect)
        if run:
            run.text.append(char)
            run.bounds.append((rect.left, rect.bottom, rect.right, rect.top))
    if run:
        yield run
    text_page.close()


@dataclass(frozen=True)
class Artwork:
    shapes: list[tuple[float, ...]]  # the bounds of lines, curves and small pictures
    picture_share: float  # of the page's area
    hides_text: bool  # a picture of the page is drawn over all its text


def artwork(page: pdfium.PdfPage) -> Artwork:
    shapes, share, hides_text = [], 0.0, False
    for drawn in page.get_objects(max_depth=6):
        if drawn.type == raw.FPDF_PAGEOBJ_TEXT:
            hides_text = False
        elif drawn.type in (raw.FPDF_PAGEOBJ_PATH, raw.FPDF_PAGEOBJ_IMAGE):
            bounds, container = drawn.get_bounds(), drawn.container
            while container:
                bounds, container = container.get_matrix().on_rect(*bounds), container.container
            shapes.append(bounds)
            if drawn.type == raw.FPDF_PAGEOBJ_IMAGE:
                covered = (bounds[2] - bounds[0]) * (bounds[3] - bounds[1]) / math.prod(page.get_size())
                share += covered
                hides_text = hides_text or (covered > 0.8 and not raw.FPDFPageObj_HasTransparency(drawn))
    return Artwork(shapes, share, hides_text)
