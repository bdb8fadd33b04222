"""A PDF's text: typed pages by position, and pages that are only pictures by OCR."""

import math
from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from intake.documents.labels import is_worksheet, topic_count, wanted_pages
from intake.documents.model import PASSWORD, Document, File, Found, Limits, Unreadable, UnreadableError
from intake.documents.page.choice import marked, printed_lists, with_choice
from intake.documents.page.layout import lay_out
from intake.documents.page.pieces import Box, Piece
from intake.documents.pdf.annotations import Annotation, take_annotations
from intake.documents.pdf.content import PageText, artwork, upright
from intake.documents.superscripts import with_fractions
from intake.documents.tables import PAGE_BREAK

if TYPE_CHECKING:
    from PIL.Image import Image

_LINE_PT = 12
_RENDERED_PX = 2400  # the longer side


@dataclass(frozen=True)
class _Page:
    text: str
    notes: str  # what the customer typed on it
    is_scan: bool  # nothing but OCR can read it
    has_picture: bool


def read_pdf(file: File, limits: Limits, *, ocr: bool) -> list[Found]:
    with closing(_open(file.data)) as pdf:
        if len(pdf) > limits.pages:
            raise UnreadableError(f"it has more than {limits.pages} pages")
        pages = [_read_page(pdf, index) for index in range(len(pdf))]
        packed = [pdf.get_attachment(index) for index in range(min(pdf.count_attachments(), limits.files))]
        found: list[Found] = [File(item.get_name(), bytes(item.get_data())) for item in packed]
        if pdf.get_formtype() == raw.FORMTYPE_XFA_FULL and not any(is_worksheet(page.text) for page in pages):
            raise UnreadableError("it is an XFA form, which only Adobe's own software opens (print it to a new PDF)")
    texts = ["" if page.is_scan else page.text for page in pages]
    wanted = wanted_pages(texts)
    has_worksheet = any(map(is_worksheet, texts))
    kept = [
        text if index in wanted else page.notes if has_worksheet and not page.is_scan else ""
        for index, (text, page) in enumerate(zip(texts, pages, strict=True))
    ]
    found.insert(0, Document(file.name, PAGE_BREAK.join(filter(None, kept))))
    pictures_matter = not has_worksheet and topic_count("\n".join(kept)) < 3
    scans = [index for index, page in enumerate(pages) if page.is_scan or (page.has_picture and pictures_matter)]
    if scans:
        from intake.documents.scan.reader import read_scan

        try:
            found += read_scan(file.name, _rendered(file.data, scans, limits), len(scans), limits, ocr=ocr)
        except UnreadableError as error:
            found.append(Unreadable(file.name, str(error)))
    return found


def _open(data: bytes) -> pdfium.PdfDocument:
    try:
        pdf = pdfium.PdfDocument(data[max(data.find(b"%PDF-"), 0) :])
    except pdfium.PdfiumError as error:
        if error.err_code in (raw.FPDF_ERR_PASSWORD, raw.FPDF_ERR_SECURITY):
            raise UnreadableError(PASSWORD) from error
        raise
    pdf.init_forms()
    return pdf


def _read_page(pdf: pdfium.PdfDocument, index: int) -> _Page:
    with closing(pdf[index]) as page:
        annotations = take_annotations(pdf, page)
        raw.FPDFPage_Flatten(page, raw.FLAT_NORMALDISPLAY)  # shows only once the page is loaded again
    with closing(pdf[index]) as page:
        text, art = PageText(page), artwork(page)
    placed = [(note, upright(note.bounds, text.quarter_turns)) for note in annotations]
    pieces = text.pieces(struck_out=[box for note, box in placed if note.kind == "strike"])
    printed = "\n".join(piece.text for piece in pieces)
    for note, box in placed:
        if note.kind in ("field", "box", "typed", "note"):
            pieces = _with_text(pieces, note, box)
    ink = [box for note, box in placed if note.kind == "ink"]
    marks = [box for note, box in placed if note.kind in ("ink", "mark")]
    marks += text.emphasised_options()
    marks += [upright(bounds, text.quarter_turns) for bounds in art.shapes]
    for options in printed_lists(pieces):
        ink = [box for box in ink if abs(box.y - options[0].box.y) > 1.5 * _LINE_PT]
        pieces = with_choice(pieces, options, marked(options, pieces, marks))
    laid_out = with_fractions("\n".join(line.text for line in lay_out(pieces)))
    unlabelled, is_sparse = topic_count(printed) < 3, len(printed) < 500
    is_scan = (
        art.hides_text
        or (unlabelled and art.picture_share > 0.6 and is_sparse)
        or (len(printed) < 20 and len(art.shapes) > 200)  # text that was turned into outlines
        or (not unlabelled and any(_is_beside_a_label(box, pieces) for box in ink))  # filled in with a stylus
    )
    notes = "\n".join(note.text for note in annotations if note.kind in ("typed", "note"))
    garbled = sum(char.isascii() and char.isalnum() for char in printed) < len(printed) / 4
    return _Page(laid_out, notes, is_scan, has_picture=(art.picture_share > 0.1 and is_sparse) or garbled)


def _is_beside_a_label(ink: Box, pieces: list[Piece]) -> bool:
    return any(p.is_label and p.box.right < ink.x and abs(p.box.y - ink.y) < _LINE_PT for p in pieces)


def _with_text(pieces: list[Piece], note: Annotation, box: Box) -> list[Piece]:
    """Add an annotation's text, unless its appearance has put it on the page already."""
    if note.kind == "typed":
        contents, area = "".join(note.text.split()), box.grown(2, 2)
        shown = {p for p in pieces if area.holds(p.box.x, p.box.y) and "".join(p.text.split()) in contents}
        if shown:
            return [replace(piece, entered=not piece.is_label) if piece in shown else piece for piece in pieces]
    lines = note.text.split("\n")
    is_centred = len(lines) == 1 and box.height < (3 if note.kind in ("field", "box") else 1.5) * _LINE_PT
    top = box.y - _LINE_PT / 2 if is_centred else box.top + 2
    added = []
    for number, line in enumerate(map(str.strip, lines)):
        right = box.right if note.kind == "box" else min(box.left + len(line) * _LINE_PT / 2, box.right)
        if line:
            place = Box(box.left, top + number * _LINE_PT, right, top + (number + 1) * _LINE_PT)
            piece = Piece.spread(line, place)
            added.append(replace(piece, entered=note.kind in ("field", "box") or not piece.is_label))
    return pieces + added


def _rendered(data: bytes, indexes: list[int], limits: Limits) -> Iterator["Image"]:
    with closing(_open(data)) as pdf:
        for index in indexes:
            with closing(pdf[index]) as page:
                for picture in page.get_objects([raw.FPDF_PAGEOBJ_IMAGE]):
                    if math.prod(picture.get_px_size()) > limits.pixels:
                        raise UnreadableError(f"it holds a picture of more than {limits.pixels:,} pixels")
                yield page.render(_RENDERED_PX / max(page.get_size()), grayscale=True).to_pil().copy()
