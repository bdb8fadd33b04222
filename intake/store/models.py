"""The tables for mail and cases. A change here needs a new migration."""

from datetime import datetime
from enum import StrEnum
from typing import Any

from sqlalchemy import JSON, Column, ForeignKey, Index, Table, UniqueConstraint
from sqlalchemy.orm import Mapped, mapped_column, relationship

from intake.store.base import Base, now


class Status(StrEnum):
    NEEDS_INFO = "needs_info"
    NEEDS_CONFIRMATION = "needs_confirmation"
    WAITING = "waiting"  # staff wrote, and wait for the customer
    NEEDS_REVIEW = "needs_review"
    NEEDS_APPROVAL = "needs_approval"
    RECOMMENDED = "recommended"
    APPROVED = "approved"
    DECLINED = "declined"
    CLOSED = "closed"
    SPAM = "spam"


ASKING = (Status.NEEDS_INFO, Status.NEEDS_CONFIRMATION)
QUEUED = (Status.NEEDS_REVIEW, Status.NEEDS_APPROVAL)
RESOLVED = (Status.RECOMMENDED, Status.APPROVED, Status.DECLINED, Status.CLOSED, Status.SPAM)


class Delivery(StrEnum):
    HELD = "held"  # until staff release it
    QUEUED = "queued"
    SENT = "sent"
    FAILED = "failed"
    BOUNCED = "bounced"
    SUPPRESSED = "suppressed"  # we don't send to that address
    CANCELLED = "cancelled"


UNDELIVERED = (Delivery.FAILED, Delivery.BOUNCED, Delivery.SUPPRESSED)


class Role(StrEnum):
    AGENT = "agent"
    MANAGER = "manager"
    ADMIN = "admin"


class User(Base):
    """A member of staff. Users are deactivated, never deleted, so that the history keeps its names."""

    __tablename__ = "users"

    id: Mapped[int] = mapped_column(primary_key=True)
    email: Mapped[str] = mapped_column(unique=True)
    name: Mapped[str]
    role: Mapped[str]
    password_hash: Mapped[str] = mapped_column(default="")
    active: Mapped[bool] = mapped_column(default=True)
    created_at: Mapped[datetime] = mapped_column(default=now)


class Inbound(Base):
    """A mail exactly as it arrived."""

    __tablename__ = "inbox"
    __table_args__ = (Index(None, "state", "heavy", "id"),)

    id: Mapped[int] = mapped_column(primary_key=True)
    digest: Mapped[str] = mapped_column(unique=True)
    received_at: Mapped[datetime]
    via: Mapped[str]  # smtp, imap or import
    envelope_from: Mapped[str | None]  # "" is the null sender; None, no envelope
    envelope_to: Mapped[str]
    sender: Mapped[str] = mapped_column(index=True)
    subject: Mapped[str]
    heavy: Mapped[bool]  # has files or is long, so it takes the slow lane
    state: Mapped[str] = mapped_column(default="new")  # new, done, automatic or parked
    detail: Mapped[str] = mapped_column(default="")  # why it is automatic or parked
    raw: Mapped[bytes] = mapped_column(deferred=True)


def _owner(target: str, **options: Any) -> Mapped[Any]:
    return mapped_column(ForeignKey(f"{target}.id", ondelete="CASCADE"), **options)


case_messages = Table(
    "case_messages",
    Base.metadata,
    Column("case_id", ForeignKey("cases.id", ondelete="CASCADE"), primary_key=True),
    Column("message_id", ForeignKey("messages.id", ondelete="CASCADE"), primary_key=True, index=True),
)


class Case(Base):
    """One application and where it stands. Only `intake.cases` changes it."""

    __tablename__ = "cases"
    __table_args__ = (Index(None, "status", "status_at"),)

    id: Mapped[int] = mapped_column(primary_key=True)
    reference: Mapped[str] = mapped_column(unique=True)
    token: Mapped[str] = mapped_column(unique=True)  # the secret in its reply address
    version: Mapped[int] = mapped_column(default=0)  # rises with every change
    channel: Mapped[str]  # mail, chat, form, api or import
    sender: Mapped[str] = mapped_column(index=True)  # where answers go; "" if we have no address
    verified: Mapped[bool]  # mail came from that address, or staff set it
    name: Mapped[str]
    company: Mapped[str]
    subject: Mapped[str]

    status: Mapped[str]
    reason: Mapped[str] = mapped_column(default="")  # why it has that status, for staff
    follow_up: Mapped[str] = mapped_column(default="")  # why staff must look, whatever the status
    manual: Mapped[bool] = mapped_column(default=False)  # a person has it, so the bot is quiet
    assignee_id: Mapped[int | None] = mapped_column(ForeignKey("users.id"), index=True)
    vehicular: Mapped[bool] = mapped_column(default=False)
    stalls: Mapped[int] = mapped_column(default=0)  # replies in a row that answered nothing

    kind: Mapped[str | None]
    series: Mapped[str | None]  # of the package last sent to the customer
    needed_person: Mapped[bool] = mapped_column(default=False)  # it was queued at some time
    created_at: Mapped[datetime] = mapped_column(index=True)
    updated_at: Mapped[datetime]
    status_at: Mapped[datetime]
    queued_at: Mapped[datetime | None] = mapped_column(index=True)  # set while it waits for staff
    overdue_told: Mapped[bool] = mapped_column(default=False)
    reminded_at: Mapped[datetime | None]
    first_reply_at: Mapped[datetime | None]
    resolved_at: Mapped[datetime | None]

    assignee: Mapped[User | None] = relationship()
    participants: Mapped[list["Participant"]] = relationship(cascade="all, delete-orphan", passive_deletes=True)
    tags: Mapped[list["Tag"]] = relationship(cascade="all, delete-orphan", passive_deletes=True)
    revisions: Mapped[list["Revision"]] = relationship(order_by="Revision.number", passive_deletes="all")
    approvals: Mapped[list["Approval"]] = relationship(order_by="Approval.id", passive_deletes="all")
    events: Mapped[list["Event"]] = relationship(order_by="Event.id", viewonly=True)
    messages: Mapped[list["Message"]] = relationship(
        secondary=case_messages, back_populates="cases", order_by="Message.id", passive_deletes=True
    )

    @property
    def revision(self) -> "Revision":
        return self.revisions[-1]

    @property
    def approval(self) -> "Approval | None":
        """The written approval in force."""
        return next((each for each in self.approvals if each.approved and not each.voided_at), None)


class Participant(Base):
    """An address that may continue a case."""

    __tablename__ = "participants"

    case_id: Mapped[int] = _owner("cases", primary_key=True)
    address: Mapped[str] = mapped_column(primary_key=True, index=True)


class Tag(Base):
    """Something that was true of a case at some time, for the history: a `review` reason or a `missing` field."""

    __tablename__ = "tags"

    case_id: Mapped[int] = _owner("cases", primary_key=True)
    kind: Mapped[str] = mapped_column(primary_key=True)
    value: Mapped[str] = mapped_column(primary_key=True)


class StoredCatalog(Base):
    __tablename__ = "catalogs"

    digest: Mapped[str] = mapped_column(primary_key=True)
    content: Mapped[str]  # JSON


class Revision(Base):
    """One sizing of a case. Never changed."""

    __tablename__ = "revisions"
    __table_args__ = (UniqueConstraint("case_id", "number"),)

    id: Mapped[int] = mapped_column(primary_key=True)
    case_id: Mapped[int] = _owner("cases")
    number: Mapped[int]
    created_at: Mapped[datetime]
    author: Mapped[str]
    catalog_digest: Mapped[str] = mapped_column(ForeignKey("catalogs.digest"))
    record: Mapped[str]  # an Assessment, as JSON


class Approval(Base):
    """A manager's decision on one revision."""

    __tablename__ = "approvals"

    id: Mapped[int] = mapped_column(primary_key=True)
    case_id: Mapped[int] = _owner("cases", index=True)
    revision_number: Mapped[int]
    approved: Mapped[bool]
    user_id: Mapped[int] = mapped_column(ForeignKey("users.id"))
    approver: Mapped[str]  # the name as it was signed
    comment: Mapped[str]
    created_at: Mapped[datetime] = mapped_column(index=True)
    voided_at: Mapped[datetime | None]


class Event(Base):
    """A line of a case's audit trail."""

    __tablename__ = "events"

    id: Mapped[int] = mapped_column(primary_key=True)
    case_id: Mapped[int] = _owner("cases", index=True)
    at: Mapped[datetime]
    actor: Mapped[str]
    action: Mapped[str]
    detail: Mapped[str]
    changes: Mapped[dict[str, list[str]]] = mapped_column(JSON)  # what: [before, after]


class Message(Base):
    """One turn of a conversation. A mail with several worksheets, and its reply, belong to several cases."""

    __tablename__ = "messages"

    id: Mapped[int] = mapped_column(primary_key=True)
    direction: Mapped[str]  # in, out; or, never shown to the customer, note, notice, bounce
    kind: Mapped[str] = mapped_column(default="")  # the templates of one that we wrote, space-separated
    automatic: Mapped[bool] = mapped_column(default=False)
    author: Mapped[str]
    created_at: Mapped[datetime]
    subject: Mapped[str] = mapped_column(default="")
    header_id: Mapped[str | None] = mapped_column(index=True)  # Message-ID
    references: Mapped[str] = mapped_column(default="")
    inbound_id: Mapped[int | None] = mapped_column(ForeignKey("inbox.id", ondelete="SET NULL"), index=True)
    enclosures: Mapped[list[dict[str, Any]]] = mapped_column(JSON, default=list)  # PDFs to render and attach
    text: Mapped[str]
    html: Mapped[str] = mapped_column(default="")  # only ever ours

    cases: Mapped[list[Case]] = relationship(secondary=case_messages, back_populates="messages", order_by=Case.id)
    attachments: Mapped[list["Attachment"]] = relationship(order_by="Attachment.id", passive_deletes="all")
    crops: Mapped[list["Crop"]] = relationship(passive_deletes="all")
    deliveries: Mapped[list["Outbound"]] = relationship(back_populates="message", passive_deletes="all")


class Attachment(Base):
    __tablename__ = "attachments"

    id: Mapped[int] = mapped_column(primary_key=True)
    message_id: Mapped[int] = _owner("messages", index=True)
    name: Mapped[str]
    size: Mapped[int]
    data: Mapped[bytes] = mapped_column(deferred=True)


class Crop(Base):
    """The strip of a scanned page that a value was read from. Its key is the value's `Source`."""

    __tablename__ = "crops"

    message_id: Mapped[int] = _owner("messages", primary_key=True)
    origin: Mapped[str] = mapped_column(primary_key=True)
    line: Mapped[int] = mapped_column(primary_key=True)
    png: Mapped[bytes]


class Outbound(Base):
    """One delivery: a message by mail, or a payload to a webhook."""

    __tablename__ = "outbox"
    __table_args__ = (Index(None, "state", "channel", "due_at"), Index(None, "mailbox", "created_at"))

    id: Mapped[int] = mapped_column(primary_key=True)
    channel: Mapped[str]  # mail or webhook
    case_id: Mapped[int] = _owner("cases", index=True)
    message_id: Mapped[int | None] = _owner("messages", index=True)
    payload: Mapped[str] = mapped_column(default="")
    recipient: Mapped[str]  # an address or a URL; "" for a held answer to a chat
    mailbox: Mapped[str | None]  # whose allowance of automatic replies it uses
    reply_to: Mapped[str] = mapped_column(default="")
    state: Mapped[str]
    detail: Mapped[str] = mapped_column(default="")  # why it is in that state
    attempts: Mapped[int] = mapped_column(default=0)
    created_at: Mapped[datetime]
    queued_at: Mapped[datetime]  # when it was written, released or retried
    due_at: Mapped[datetime]
    sent_at: Mapped[datetime | None]

    case: Mapped[Case] = relationship()
    message: Mapped[Message | None] = relationship(back_populates="deliveries")

    @property
    def cases(self) -> list[Case]:
        """All that it is about."""
        return self.message.cases if self.message else [self.case]


class Suppression(Base):
    """An address that bounced for good."""

    __tablename__ = "suppressions"

    address: Mapped[str] = mapped_column(primary_key=True)
    reason: Mapped[str]
    created_at: Mapped[datetime]


class State(Base):
    """A small named fact that all nodes share, such as the mailbox's position."""

    __tablename__ = "state"

    key: Mapped[str] = mapped_column(primary_key=True)
    value: Mapped[dict[str, Any]] = mapped_column(JSON)
