"""Tells what a file is from its content. Names and MIME types are too often wrong."""

import re
from typing import Literal

from intake.documents.model import File
from intake.documents.text import decode

Kind = Literal["pdf", "image", "zip", "ole", "tnef", "rtf", "html", "xml sheet", "mail", "text", "ignored", "unknown"]

UNKNOWN_KIND = "it is not a kind of file that we can read (PDF, Word, Excel, text and pictures all work)"

_SIGNATURES: tuple[tuple[Kind, bytes], ...] = (
    ("zip", rb"PK\x03\x04|PK\x05\x06"),
    ("ole", rb"\xd0\xcf\x11\xe0"),
    ("tnef", rb"\x78\x9f\x3e\x22"),
    ("image", rb"\xff\xd8\xff|\x89PNG|GIF8[79]a|II\*\0|MM\0\*|BM....\0\0\0\0|RIFF....WEBP"),
    ("image", rb"....ftyp(hei[cxms]|hev[cx]|m[is]f1|avif)"),
    ("pdf", rb"\s*%PDF-"),
    ("ignored", rb"AC10\d\d|AutoCAD Binary DXF"),  # drawings
    ("ignored", rb"\x01\0\0\0.{36} EMF|\xd7\xcd\xc6\x9a|\0\0\x01\0.\0"),  # logos: EMF, WMF and icons
    ("ignored", rb"\x30.{1,5}\x06\x09\x2a\x86\x48\x86\xf7\x0d\x01\x07\x02"),  # an S/MIME signature
    ("ignored", rb"\0\x05\x16\x07|\0\0\0\x01Bud1"),  # what macOS adds beside a file
)
_TEXT_STARTS: tuple[tuple[Kind, str], ...] = (
    ("rtf", r"\{\\rtf"),
    ("ignored", r"BEGIN:V(CALENDAR|CARD)|-----BEGIN (PGP SIGNATURE|PGP PUBLIC KEY|PKCS7|CERTIFICATE)"),
    ("ignored", r"ISO-10303-21|(999\n[^\n]*\n\s*)?0\s+SECTION\s|solid[^\n]*\s+facet|[^\n]{72}S[ 0]{6}1\n|%!PS"),
    ("ignored", r"(<[?!][^>]*>\s*)*<svg\b"),
    ("xml sheet", r"<\?xml.*<(ss:)?Workbook\b"),
    ("html", r"(?=<).*?<(!doctype html|html|body|table|div|p|br|h\d|form|pre)[\s>/]"),
)
_MAIL_HEADER = re.compile(r"^(from|to|subject|date|received|message-id|mime-version|content-type):", re.I | re.M)
# Formats with no signature of their own, or that share one with Office.
_IGNORED_NAME = re.compile(
    r"\.(sld(prt|asm|drw)|i(pt|am|dw|gs|ges)|prt|asm|x_[tb]|stl|3mf|f3d|dwfx?|cat(part|product|drawing)|emz|wmz|p7s)$"
)


def kind_of(file: File) -> Kind:
    head = file.data[:8192]
    if _IGNORED_NAME.search(file.name.lower()) and b"%PDF-" not in head:
        return "ignored"
    for kind, signature in _SIGNATURES:
        if re.match(signature, head, re.S):
            return kind
    text = decode(head).lstrip()
    if _is_mail(text):
        return "mail"
    if b"%PDF-" in head[:1024]:
        return "pdf"
    if len(re.findall(r"[\x01-\x08\x0e-\x19\x1c-\x1f]", text)) > len(text) / 100 or not text:
        return "unknown" if head.strip() else "ignored"
    return next((kind for kind, start in _TEXT_STARTS if re.match(start, text, re.I | re.S)), "text")


def _is_mail(text: str) -> bool:
    """A header block with nothing else in it, unlike a worksheet that starts with "From:" and "Date:"."""
    block = text.split("\n\n")[0]
    lines = block.split("\n")[block.startswith("From ") :]
    well_formed = all(re.match(r"[!-9;-~]+:|[ \t]", line) for line in lines[: -1 if block == text else None])
    names = {name.lower() for name in _MAIL_HEADER.findall(block)}
    return well_formed and (len(names) >= 2 or "received" in names) and ("@" in block or "content-type" in names)
