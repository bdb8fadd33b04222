"""Puts painted pages and their fonts into a PDF file. The same pages give the same bytes.

reportlab's canvas would format the same fonts anew for each file, which takes longer than all the rest of a sheet.
"""

import codecs
import hashlib
import string
import zlib
from collections.abc import Sequence
from functools import lru_cache
from itertools import accumulate, groupby

from reportlab.pdfbase.ttfonts import makeToUnicodeCMap

from intake.replies.pdf.style import BOLD, REGULAR, cut, face, printable, width

LETTER = 612, 792

# An embedded font holds at most 256 characters. Nearly every file needs only these, so they are cut only once.
_USUAL = "\0²³×·°−π√Δ′µ•…–—’“”≥≤".ljust(32, "\0") + "".join(map(chr, range(32, 127)))
_USUAL_CODES = {ord(char): code for code, char in enumerate(_USUAL)}
_PER_SUBSET = 255  # code 0 is the missing character
_SYMBOLIC = 4  # a font's flag: its codes follow no standard encoding


class PdfFile:
    def __init__(self) -> None:
        self._pages: list[str] = []
        self._rare: dict[str, dict[str, int]] = {REGULAR: {}, BOLD: {}}  # each font's other characters, numbered

    def show(self, text: str, font: str, size: float) -> str:
        """The operators that set `printable` text, in a font that `select` has chosen and that they leave chosen."""
        try:
            codes = text.encode() if text.isascii() else codecs.charmap_encode(text, "strict", _USUAL_CODES)[0]
        except UnicodeEncodeError:
            runs = groupby((self._place(char, font) for char in text), key=lambda place: place[0])
            shown = [
                f"{select(font, size, subset)} <{bytes(code for _, code in run).hex()}> Tj" for subset, run in runs
            ]
            return _spaced([*shown, select(font, size)])
        return f"<{codes.hex()}> Tj"

    def add_page(self, operators: str) -> None:
        self._pages.append(operators)

    def finish(self, *, title: str, author: str) -> bytes:
        objects = [  # an object's number is its place here, from 1
            b"<< /Type /Catalog /Pages 2 0 R /Lang (en-US) >>",
            b"",  # the list of pages, once their numbers are known
            f"<< /Title {_string(title)} /Author {_string(author)} >>".encode(),
        ]
        fonts, pages = [], []
        for font, subset, characters in self._subsets():
            fonts.append(f"/{font}.{subset} {len(objects) + 1} 0 R")
            objects += _font(font, characters, len(objects) + 1)
        for operators in self._pages:
            pages.append(f"{len(objects) + 1} 0 R")
            page = f"<< /Type /Page /Parent 2 0 R /Contents {len(objects) + 2} 0 R /MediaBox [0 0 {_spaced(LETTER)}]"
            page += f" /Resources << /Font << {_spaced(fonts)} >> >> >>"
            objects += page.encode(), _stream(operators.encode(), effort=1)
        objects[1] = f"<< /Type /Pages /Count {len(pages)} /Kids [{_spaced(pages)}] >>".encode()
        return _file(objects)

    def _place(self, char: str, font: str) -> tuple[int, int]:
        """Which subset of the font holds a character, and under which code."""
        if ord(char) in _USUAL_CODES:
            return 0, _USUAL_CODES[ord(char)]
        rare = self._rare[font]
        subset, code = divmod(rare.setdefault(char, len(rare)), _PER_SUBSET)
        return subset + 1, code + 1

    def _subsets(self) -> list[tuple[str, int, str]]:
        subsets = [(font, 0, _USUAL) for font in self._rare]
        for font, rare in self._rare.items():
            for subset, start in enumerate(range(0, len(rare), _PER_SUBSET), start=1):
                subsets.append((font, subset, "\0" + "".join(rare)[start : start + _PER_SUBSET]))
        return subsets


def select(font: str, size: float, subset: int = 0) -> str:
    """The operator that chooses a font."""
    return f"/{font}.{subset} {size} Tf"


@lru_cache(maxsize=16)
def _font(font: str, characters: str, number: int) -> tuple[bytes, ...]:
    """The objects that embed these characters of a font. The first is the font itself, and has this number."""
    metrics, program = face(font), cut(font, characters)
    tag = "".join(string.ascii_uppercase[byte % 26] for byte in hashlib.sha256(program).digest()[:6])
    name, widths = f"{tag}+{font}", [f"{width(char, font, 1000):g}" for char in characters]
    return (
        f"<< /Type /Font /Subtype /TrueType /BaseFont /{name} /FirstChar 0 /LastChar {len(widths) - 1}"
        f" /Widths [{_spaced(widths)}] /FontDescriptor {number + 1} 0 R /ToUnicode {number + 2} 0 R >>".encode(),
        f"<< /Type /FontDescriptor /FontName /{name} /Flags {_SYMBOLIC} /FontBBox [{_spaced(metrics.bbox)}]"
        f" /Ascent {metrics.ascent} /Descent {metrics.descent} /CapHeight {metrics.capHeight} /StemV {metrics.stemV}"
        f" /ItalicAngle {metrics.italicAngle} /FontFile2 {number + 3} 0 R >>".encode(),
        _stream(makeToUnicodeCMap(name, list(map(ord, characters))).encode()),
        _stream(program, f"/Length1 {len(program)}"),
    )


def _stream(data: bytes, entries: str = "", *, effort: int = 9) -> bytes:
    packed = zlib.compress(data, effort)
    return b"<< /Filter /FlateDecode /Length %d %b>>\nstream\n%b\nendstream" % (len(packed), entries.encode(), packed)


def _file(objects: Sequence[bytes]) -> bytes:
    """The objects, and the table of where each starts."""
    parts = [b"%PDF-1.4\n%\xe2\xe3\xcf\xd3\n", *(b"%d 0 obj\n%b\nendobj\n" % each for each in enumerate(objects, 1))]
    *starts, end = accumulate(map(len, parts))
    table = "".join(f"{start:010} 00000 n \n" for start in starts)
    trailer = f"trailer\n<< /Size {len(parts)} /Root 1 0 R /Info 3 0 R >>\nstartxref\n{end}\n%%EOF\n"
    return b"".join([*parts, f"xref\n0 {len(parts)}\n0000000000 65535 f \n{table}{trailer}".encode()])


def _string(text: str) -> str:
    return f"<feff{printable(text).encode('utf-16-be').hex()}>"


def _spaced(items: Sequence[object]) -> str:
    return " ".join(map(str, items))
