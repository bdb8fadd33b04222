"""The fonts and colors of every PDF that we make."""

import threading
import unicodedata
from functools import cache
from importlib.resources import files
from typing import Any

from reportlab.pdfbase.ttfonts import TTFontFace

Color = str  # red, green and blue from 0 to 1, as a PDF writes them


def _color(hexadecimal: str) -> Color:
    return " ".join(f"{part / 255:.3f}" for part in bytes.fromhex(hexadecimal))


REGULAR, BOLD = "Roboto-Regular", "Roboto-Bold"  # they cover Latin, Greek and Cyrillic
INK, MUTED, RULE = _color("1b2430"), _color("566270"), _color("d3d9e0")
ACCENT, TINT = _color("17466f"), _color("eef3f8")
GOOD, BAD, WHITE = _color("1e7245"), _color("b3261e"), _color("ffffff")

_FONT_LOCK = threading.Lock()


def printable(text: str) -> str:
    """One line of text, with a replacement mark for each character that the fonts lack."""
    if text.isascii() and text.isprintable():
        return text
    known = _widths(REGULAR)
    text = " ".join(unicodedata.normalize("NFC", text).split())
    if text.isprintable() and known.keys() >= set(text):
        return text
    visible = (char for char in text if unicodedata.category(char) not in ("Cc", "Cf"))
    return "".join(char if char in known else "\ufffd" for char in visible)


def width(text: str, font: str, size: float) -> float:
    """The width in points of `printable` text."""
    return sum(map(_widths(font).__getitem__, text)) * size / 1000


@cache
def face(font: str) -> Any:
    return TTFontFace(str(files("font_roboto") / "files" / f"{font}.ttf"))


def cut(font: str, characters: str) -> bytes:
    """A TrueType file with only these characters, each under its index as its code."""
    with _FONT_LOCK:  # a face reads its file through one shared position
        return bytes(face(font).makeSubset(list(map(ord, characters))))


@cache
def _widths(font: str) -> dict[str, float]:
    """The width of each character, in thousandths of the font's size."""
    return {chr(code): advance for code, advance in face(font).charWidths.items()}
