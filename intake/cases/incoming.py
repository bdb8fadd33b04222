"""A customer's message, whatever carried it, and the cases that it continues."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import select
from sqlalchemy.orm import Session

from intake.cases.lifecycle import REFERENCE
from intake.documents.model import Document, File, Unreadable
from intake.sizing.record import Note
from intake.store.models import Attachment, Case, Crop, Message
from intake.worksheet.model import Text

MAX_STORED_TEXT = 200_000  # the raw mail keeps the rest
MAX_REFERENCES = 30


@dataclass(frozen=True)
class Incoming:
    text: str
    channel: str = "mail"
    subject: str = ""
    sender: str = ""  # who wrote it
    reply_to: str = ""  # where they want answers, if elsewhere
    name: str = ""
    copied: Sequence[str] = ()  # who else they wrote to
    verified: bool = True  # False for an address typed into a page
    mail_reply: bool = True  # False: the answer is only for the page that the customer has open
    header_id: str | None = None
    references: Sequence[str] = ()  # oldest first
    token: str = ""  # from the plus-address
    files: Sequence[File] = ()
    documents: Sequence[Document | Unreadable] = ()
    silence: Note | None = None  # why no automatic reply may go out; it then can't change a case either

    @property
    def texts(self) -> list[Text]:
        read = [each for each in self.documents if isinstance(each, Document)]
        return [Text(self.text), *(Text(each.text, each.name, each.scanned) for each in read)]

    @property
    def unreadable(self) -> list[Unreadable]:
        return [each for each in self.documents if isinstance(each, Unreadable)]

    def as_message(self, at: datetime) -> Message:
        read = [each for each in self.documents if isinstance(each, Document)]
        message = Message(
            direction="in",
            author=self.sender or self.name or "Visitor",
            created_at=at,
            subject=self.subject[:1000],
            header_id=self.header_id,
            references=" ".join(self.references[-MAX_REFERENCES:]),
            text=self.text[:MAX_STORED_TEXT],
            cases=[],
        )
        for file in self.files:
            message.attachments.append(Attachment(name=file.name, size=len(file.data), data=file.data))
        for each in read:
            message.crops.extend(Crop(origin=each.name, line=line, png=png) for line, png in each.crops.items())
        return message


@dataclass(frozen=True)
class Thread:
    """The cases that a message points to."""

    cases: Sequence[Case] = ()
    admitted: bool = True  # False: the writer is not on them, so they may neither learn from nor change them


def find_thread(session: Session, incoming: Incoming) -> Thread:
    """Look by References, then by the subject, then by the reply address, whose token names only one of the cases."""
    found = [*_answered(session, incoming), _named(session, incoming), _addressed(session, incoming)]
    candidates = [cases for cases in found if cases]
    for cases in candidates if not incoming.silence or incoming.channel == "import" else ():
        if own := [case for case in cases if any(each.address == incoming.sender for each in case.participants)]:
            return Thread(own)
    return Thread(candidates[0], admitted=False) if candidates else Thread()


def _answered(session: Session, incoming: Incoming) -> list[Sequence[Case]]:
    """The cases of each message that it refers to, nearest first."""
    if not (references := list(incoming.references[-MAX_REFERENCES:])):
        return []
    messages = session.scalars(select(Message).where(Message.header_id.in_(references)))
    oldest_first = sorted(messages, key=lambda each: (references.index(each.header_id or ""), each.id))
    return [message.cases for message in reversed(oldest_first)]


def _named(session: Session, incoming: Incoming) -> Sequence[Case]:
    quoted = re.findall(REFERENCE, incoming.subject.upper())[:50]
    return session.scalars(select(Case).where(Case.reference.in_(quoted)).order_by(Case.id)).all() if quoted else []


def _addressed(session: Session, incoming: Incoming) -> Sequence[Case]:
    return session.scalars(select(Case).where(Case.token == incoming.token)).all() if incoming.token else []
