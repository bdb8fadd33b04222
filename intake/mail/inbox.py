"""Keeps each mail's bytes, before anything tries to understand them."""

import hashlib
import re
from collections.abc import Sequence
from datetime import datetime
from typing import Any

from sqlalchemy import update

from intake.cases.office import Office
from intake.documents import mime
from intake.store.base import now
from intake.store.models import Inbound

LIGHT_BYTES = 500_000
UNFETCHED = "The mail was not fetched. It is in the mailbox, flagged."  # in brackets, the body of its stand-in
# What makes a mail the mail it is. Trace headers differ between two deliveries of the same one.
_IDENTITY = ("Message-ID", "Date", "From", "Reply-To", "To", "Cc", "Subject", "In-Reply-To", "Content-Type")
BLANK_LINE = re.compile(rb"\r?\n\r?\n")


def entry(
    raw: bytes, *, via: str, envelope_from: str | None = None, envelope_to: str = "", at: datetime | None = None
) -> dict[str, Any]:
    """The inbox row for a mail. One past a limit is kept all the same, and parked when its turn comes."""
    gap = BLANK_LINE.search(raw)
    head, body = (raw[: gap.end()], raw[gap.end() :]) if gap else (raw, b"")
    try:
        headers = mime.structure(head, headers_only=True)
        mail = mime.Mail(headers, "", [])
        identity = repr([[mail.header(name) for name in _IDENTITY], headers.get_payload()]).encode()
        sender, subject = mail.sender, mail.subject[:300]
    except mime.MailLimitError:
        identity, sender, subject = head, "", ""
    return {
        "digest": hashlib.sha256(identity + body.replace(b"\r\n", b"\n").rstrip(b"\n")).hexdigest(),
        "received_at": at or now(),
        "via": via,
        "envelope_from": envelope_from,
        "envelope_to": envelope_to,
        "sender": sender,
        "subject": subject,
        "heavy": len(raw) > LIGHT_BYTES,
        "state": "new",
        "detail": "",
        "raw": raw,
    }


def keep(office: Office, entries: Sequence[dict[str, Any]]) -> None:
    """Commit these mails durably. One that we have already is passed over."""
    with office.database.transaction() as session:
        session.connection().execute(office.database.insert(Inbound).on_conflict_do_nothing(), entries)
    for heavy in {each["heavy"] for each in entries}:
        (office.bells.documents if heavy else office.bells.inbox).set()


def replay(office: Office, ids: Sequence[int] | None = None) -> list[int]:
    """Put parked mail back in line, by default all of it, and return the ids of what was parked."""
    parked = update(Inbound).where(Inbound.state == "parked").values(state="new", detail="").returning(Inbound.id)
    with office.database.transaction() as session:
        replayed = list(session.scalars(parked if ids is None else parked.where(Inbound.id.in_(ids))))
    office.bells.inbox.set()
    office.bells.documents.set()
    return replayed
