"""What goes into and comes out of a document reader."""

from dataclasses import dataclass, field

PASSWORD = "it is protected by a password"  # a cause that several readers give


@dataclass(frozen=True)
class File:
    name: str
    data: bytes


@dataclass(frozen=True)
class Document:
    """A file's text. A tab separates the cells of a table row."""

    name: str
    text: str
    scanned: bool = False
    crops: dict[int, bytes] = field(default_factory=dict)  # for a scan: a PNG of each line, by its index in the text


@dataclass(frozen=True)
class Unreadable:
    """A file that we could not read. `cause` completes the sentence "We could not read NAME: …"."""

    name: str
    cause: str


@dataclass(frozen=True)
class Limits:
    """What reading one file may take."""

    seconds: float = 60
    memory_mb: int = 2048
    pages: int = 200
    scanned_pages: int = 8
    pixels: int = 50_000_000
    unpacked_mb: int = 100
    scan_seconds: float = 150  # in place of `seconds`, for OCR
    file_mb: int = 50
    characters: int = 200_000  # of text in one file
    depth: int = 4  # of mails and archives inside one another
    files: int = 50  # in one call, counting those inside others
    total_seconds: float = 240  # for one call
    idle_seconds: float = 300  # before an unused worker process exits


class UnreadableError(Exception):
    """Raised by a reader. The message is the `cause`."""


class OcrNeededError(Exception):
    """Raised by a reader that meets a scan in a process that is kept for quick work."""


Found = Document | Unreadable | File  # a File was packed in another, and is still to be read
