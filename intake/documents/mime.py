"""Takes a raw mail apart into its headers, its text and its files.

It uses the `compat32` policy: `policy.default` raises on headers that real mail has, and is over ten times slower.
"""

import email.header
import email.parser
import email.utils
import mimetypes
import re
from collections.abc import Iterator
from dataclasses import dataclass
from email.errors import HeaderParseError
from email.message import Message
from email.policy import Compat32
from functools import lru_cache
from typing import Any, cast

from intake.documents.html import html_to_text
from intake.documents.model import File
from intake.documents.text import decode

MAX_DEPTH = 20
MAX_PARTS = 500
MAX_HEADER_BYTES = 32_768
MAX_HEADERS = 1000

_ADDRESS = re.compile(r"[\w.!#$%&'*+/=?^`{|}~-]{1,64}@[\w-]{1,63}(?:\.[\w-]{1,63}){0,8}")
_MESSAGE_ID = re.compile(r"<[!-;=?-~]{1,900}>")
_ENCODED_WORD = r"=\?[^?\s]+\?[bBqQ]\?[ ->@-~]*\?="
_ENCODED_WORDS = re.compile(rf"{_ENCODED_WORD}(?:\s*{_ENCODED_WORD})*")
_LINK = re.compile(r"(?:https?://|cid:|mailto:|tel:)\S+")


class MailLimitError(ValueError):
    """The mail is past a stated limit."""


@dataclass(frozen=True)
class Mail:
    headers: Message
    text: str
    files: list[File]

    def header(self, name: str) -> str:
        """The first such header as one line of text, or ""."""
        value = self.headers.get(name)
        return header_text(value) if value else ""

    def addresses(self, *names: str) -> list[tuple[str, str]]:
        """The (display name, address) pairs in these headers. Addresses are well formed and in lower case."""
        return [pair for name in names for value in self.headers.get_all(name, [])[:5] for pair in _addresses(value)]

    def message_ids(self, name: str) -> list[str]:
        return _MESSAGE_ID.findall(_raw_text(self.headers.get(name, "")))

    @property
    def subject(self) -> str:
        return self.header("Subject")

    @property
    def sender(self) -> str:
        return next((address for _, address in self.addresses("From")), "")


def is_address(text: str) -> bool:
    return _ADDRESS.fullmatch(text) is not None


def parse(raw: bytes) -> Mail:
    """Read a whole mail. Raises only `MailLimitError`."""
    message = structure(raw)
    texts, files = [], []
    for piece in _pieces(message):
        if isinstance(piece, File):
            files.append(piece)
        else:
            texts.append(piece)
    return Mail(message, "\n".join(texts), _named_apart(files))


def structure(raw: bytes, *, headers_only: bool = False) -> Message:
    """Parse the MIME tree, stopping at once at a limit."""
    parser = email.parser.BytesParser(_Part, policy=_Policy())
    return parser.parsebytes(raw.removeprefix(b"\xef\xbb\xbf"), headersonly=headers_only)


def header_text(value: str) -> str:
    """Decode a header's encoded words and raw bytes into a single line."""
    text = _raw_text(value)
    if "=?" in text:
        text = _ENCODED_WORDS.sub(_decode_words, text)
    return " ".join(re.sub(r"[\x00-\x1f\x7f]", " ", text).split())


@lru_cache(maxsize=32)
def _addresses(header: str) -> list[tuple[str, str]]:
    text = _raw_text(header)
    try:
        pairs = [pair for pair in email.utils.getaddresses([text]) if is_address(pair[1])]
    except RecursionError:  # comments nested without end
        pairs = []
    pairs = pairs or [("", address) for address in _ADDRESS.findall(text)[-1:]]
    return [(header_text(name), address.lower()) for name, address in pairs]


def _decode_words(match: re.Match[str]) -> str:
    try:
        words = email.header.decode_header(match[0])
    except HeaderParseError:
        return match[0]
    return "".join(word if isinstance(word, str) else decode(word, charset) for word, charset in words)


def _raw_text(value: str) -> str:
    try:
        return value if value.isascii() else decode(value.encode("utf-8", "surrogateescape"))
    except UnicodeError:
        return value.encode("utf-8", "replace").decode()


class _Policy(Compat32):
    def header_source_parse(self, sourcelines: list[str]) -> tuple[str, str]:
        if sum(map(len, sourcelines)) > MAX_HEADER_BYTES:
            raise MailLimitError(f"a header is longer than {MAX_HEADER_BYTES:,} bytes")
        return super().header_source_parse(sourcelines)

    def header_fetch_parse(self, name: str, value: str) -> str:
        return value


class _Part(Message):
    """Counts depth and parts as the parser attaches them."""

    depth = 0
    parts = 0
    root: "_Part | None" = None

    def attach(self, payload: Any) -> None:
        payload.depth, payload.root = self.depth + 1, self if self.root is None else self.root
        payload.root.parts += 1
        if payload.depth > MAX_DEPTH:
            raise MailLimitError(f"its MIME parts are nested more than {MAX_DEPTH} deep")
        if payload.root.parts > MAX_PARTS:
            raise MailLimitError(f"it has more than {MAX_PARTS} MIME parts")
        super().attach(payload)

    def set_raw(self, name: str, value: str) -> None:
        if len(self) >= MAX_HEADERS:
            raise MailLimitError(f"it has more than {MAX_HEADERS:,} headers")
        super().set_raw(name, value)


def _pieces(part: Message) -> Iterator[str | File]:
    """The texts and files of a part, in order."""
    kind = part.get_content_type()
    children = cast("list[Message]", part.get_payload()) if part.is_multipart() else []
    if kind in ("message/rfc822", "message/global") and children:
        yield File(_file_name(part) or "message.eml", _attached_mail(part, children[0]))
    elif kind == "multipart/alternative" and children:
        yield from _best_alternative(children)
    elif kind.startswith("message/") and children:  # a delivery report's fields
        yield "\n".join(f"{name}: {header_text(value)}" for child in children for name, value in child.items())
    elif children:
        for child in children:
            yield from _pieces(child)
    elif data := _decoded(part):
        name = _file_name(part)
        is_text = kind in ("text/plain", "text/html") or kind.startswith("multipart/")  # one whose boundary is missing
        if is_text and not name and part.get_content_disposition() != "attachment":
            yield _text(part, data)
        else:
            yield File(name or "attachment" + (mimetypes.guess_extension(kind) or ""), data)


def _decoded(part: Message) -> bytes | None:
    """A relay may pad lines with spaces (RFC 2045, 6.7), and the standard library then leaves the body encoded."""
    if encoding := str(part.get("Content-Transfer-Encoding", "")).strip().lower():
        part.replace_header("Content-Transfer-Encoding", encoding)
    if encoding == "quoted-printable" and "= " in (encoded := str(part.get_payload())) and encoded.isascii():
        part.set_payload(re.sub(r"= {1,80}(?=\r?\n)", "=", encoded))
    return cast("bytes | None", part.get_payload(decode=True))


def _attached_mail(part: Message, inner: Message) -> bytes:
    encoding = part.get("Content-Transfer-Encoding", "").strip().lower()
    if encoding == "base64" and not inner.keys():  # not allowed on a message, but sent all the same
        inner["Content-Transfer-Encoding"] = encoding
        return cast("bytes", inner.get_payload(decode=True))
    return inner.as_bytes(policy=Compat32(max_line_length=None))


def _best_alternative(children: list[Message]) -> Iterator[str | File]:
    """The richest version, as it keeps tables and marks; but not one that lacks most of the figures."""
    versions = [list(_pieces(child)) for child in children]
    texts = ["\n".join(piece for piece in version if isinstance(piece, str)) for version in versions]
    digits = [len(re.sub(r"\D+", "", _LINK.sub("", text))) for text in texts]
    full = [text for text, count in zip(texts, digits, strict=True) if text.strip() and count >= max(digits) / 2]
    yield from full[-1:]
    yield from (piece for version in versions for piece in version if isinstance(piece, File))


def _text(part: Message, data: bytes) -> str:
    text = decode(data, _parameter(part, "charset") or None)
    if part.get_content_type() == "text/html":
        return html_to_text(text)
    if _parameter(part, "format").lower() == "flowed":
        return _unflow(text, delete_space=_parameter(part, "delsp").lower() == "yes")
    return text


def _unflow(text: str, *, delete_space: bool) -> str:
    """Rejoin the lines that an RFC 3676 sender broke."""
    paragraphs: list[list[str]] = []
    open_depth = None
    for line in text.split("\n"):
        content = line.lstrip(">")
        depth = len(line) - len(content)
        content = content.removeprefix(" ")
        if depth != open_depth:
            paragraphs.append(["> " * depth])
        flows = content.endswith(" ") and content != "-- "
        paragraphs[-1].append(content[:-1] if flows and delete_space else content)
        open_depth = depth if flows else None
    return "\n".join(map("".join, paragraphs))


def _parameter(part: Message, name: str, header: str = "content-type") -> str:
    try:
        return email.utils.collapse_rfc2231_value(part.get_param(name, "", header))
    except (TypeError, ValueError):  # RFC 2231 continuations that don't add up
        return ""


def _file_name(part: Message) -> str:
    name = header_text(_parameter(part, "filename", "content-disposition") or _parameter(part, "name"))
    return re.split(r"[/\\]", name)[-1][-150:]


def _named_apart(files: list[File]) -> list[File]:
    """Give files distinct names, since a value's source names its file."""
    named: dict[str, File] = {}
    for number, file in enumerate(files, 1):
        name = file.name
        while name in named:
            name = f"{number}-{name}"
        named[name] = File(name, file.data)
    return list(named.values())
