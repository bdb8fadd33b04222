"""The tables for visitors' chats and web worksheets. A change here needs a new migration."""

from datetime import datetime

from sqlalchemy import JSON, ForeignKey, select
from sqlalchemy.orm import Mapped, Session, mapped_column, relationship

from intake.store.base import Base, digest
from intake.store.models import Case


class Chat(Base):
    """One visitor's way to one application. It has no case until there is something for staff to see."""

    __tablename__ = "chats"

    id: Mapped[int] = mapped_column(primary_key=True)
    digest: Mapped[str] = mapped_column(unique=True)  # of the visitor's secret token
    channel: Mapped[str]  # chat or form
    version: Mapped[int] = mapped_column(default=0)  # rises with every turn
    draft: Mapped[str] = mapped_column(default="{}")  # JSON; once there is a case, its worksheet is the case's
    email: Mapped[str] = mapped_column(default="", index=True)
    case_id: Mapped[int | None] = mapped_column(ForeignKey("cases.id", ondelete="CASCADE"), index=True)
    updated_at: Mapped[datetime] = mapped_column(index=True)

    case: Mapped[Case | None] = relationship()
    lines: Mapped[list["ChatLine"]] = relationship(order_by="ChatLine.id", passive_deletes="all")
    files: Mapped[list["ChatFile"]] = relationship(
        order_by="ChatFile.id", cascade="all, delete-orphan", passive_deletes=True
    )


class ChatLine(Base):
    """Something that the visitor or the bot said. Answers, and what staff write, are the case's messages."""

    __tablename__ = "chat_lines"

    id: Mapped[int] = mapped_column(primary_key=True)
    chat_id: Mapped[int] = mapped_column(ForeignKey("chats.id", ondelete="CASCADE"), index=True)
    at: Mapped[datetime]
    speaker: Mapped[str]  # visitor, bot, or noted: the bot reading figures back
    text: Mapped[str]
    hint: Mapped[str] = mapped_column(default="")
    sizes: Mapped[dict[str, int]] = mapped_column(JSON, default=dict)  # of the files sent with it, by name
    filed: Mapped[bool] = mapped_column(default=False)  # the case has a copy


class ChatFile(Base):
    """An upload that waits for a case to belong to."""

    __tablename__ = "chat_files"

    id: Mapped[int] = mapped_column(primary_key=True)
    chat_id: Mapped[int] = mapped_column(ForeignKey("chats.id", ondelete="CASCADE"), index=True)
    name: Mapped[str]
    data: Mapped[bytes]


class ChatCrop(Base):
    """The strip of an uploaded image that a value was read from."""

    __tablename__ = "chat_crops"

    chat_id: Mapped[int] = mapped_column(ForeignKey("chats.id", ondelete="CASCADE"), primary_key=True)
    origin: Mapped[str] = mapped_column(primary_key=True)
    line: Mapped[int] = mapped_column(primary_key=True)
    png: Mapped[bytes]


def find_chat(session: Session, token: str, channel: str, *, lock: bool = False) -> Chat | None:
    query = select(Chat).where(Chat.digest == digest(token), Chat.channel == channel)
    return session.scalar(query.with_for_update() if lock else query)
