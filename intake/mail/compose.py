"""Builds the bytes of an outgoing mail.

The few parts are joined here, since the email package's generator takes longer than the sizing does, and encodes a
long In-Reply-To or an international address in ways that break them.
"""

import base64
import binascii
import email.utils
import secrets
from collections.abc import Mapping, Sequence
from email.header import Header

from intake.cases.enclosures import enclosure
from intake.cases.office import Office
from intake.documents.model import File
from intake.store.models import Message, Outbound


def compose(office: Office, delivery: Outbound, message: Message) -> bytes:
    settings = office.settings
    body = _text(message.text, "plain")
    if message.html:
        body = _multipart("alternative", [body, _text(message.html, "html")])
    if message.enclosures:
        body = _multipart("mixed", [body, *(_pdf(enclosure(office, message, each)) for each in message.enclosures)])

    references = message.references.split()
    headers = {
        "From": email.utils.formataddr((" ".join(settings.company_name.split()), settings.address)),
        "To": wire_address(delivery.recipient),
        "Reply-To": delivery.reply_to,
        "Subject": _subject(message.subject),
        "Date": email.utils.format_datetime(delivery.queued_at),
        "Message-ID": message.header_id or "",
        "In-Reply-To": "".join(references[-1:]),
        "References": "\n ".join(references),
        "MIME-Version": "1.0",
    }
    if message.automatic:
        headers["Auto-Submitted"] = "auto-replied" if message.direction == "out" else "auto-generated"
        headers["X-Auto-Response-Suppress"] = "OOF, AutoReply"
    return (_lines(headers) + body).replace(b"\n", b"\r\n")


def wire_address(address: str) -> str:
    local, _, domain = address.rpartition("@")
    return f"{local}@{domain.encode('idna').decode()}"


def _subject(subject: str) -> str:
    plain = subject.isascii() and subject.isprintable() and len(subject) < 900 and "=?" not in subject
    return subject if plain else Header(subject, "utf-8", header_name="Subject").encode()


def _lines(headers: Mapping[str, str]) -> bytes:
    return "".join(f"{name}: {value}\n" for name, value in headers.items() if value).encode()


def _text(text: str, subtype: str) -> bytes:
    headers = {"Content-Type": f'text/{subtype}; charset="utf-8"', "Content-Transfer-Encoding": "quoted-printable"}
    return _lines(headers) + b"\n" + binascii.b2a_qp(text.replace("\r", "").encode())


def _pdf(file: File) -> bytes:
    headers = {
        "Content-Type": "application/pdf",
        "Content-Disposition": f'attachment; filename="{file.name}"',
        "Content-Transfer-Encoding": "base64",
    }
    encoded = base64.b64encode(file.data)  # `encodebytes` would take five times as long
    return _lines(headers) + b"\n".join([b"", *(encoded[at : at + 76] for at in range(0, len(encoded), 76)), b""])


def _multipart(subtype: str, parts: Sequence[bytes]) -> bytes:
    boundary = f"=_{secrets.token_hex(12)}"  # "=_" can't occur in quoted-printable or base64
    rule = f"\n--{boundary}".encode()
    header = _lines({"Content-Type": f'multipart/{subtype}; boundary="{boundary}"'})
    return header + b"".join(rule + b"\n" + part for part in parts) + rule + b"--\n"
