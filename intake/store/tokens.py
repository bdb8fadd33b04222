"""The tables for API tokens and the cases that they opened. A change here needs a new migration."""

import secrets
from datetime import datetime

from sqlalchemy import ForeignKey, UniqueConstraint, select
from sqlalchemy.orm import Mapped, Session, mapped_column, relationship

from intake.store.base import Base, digest, now
from intake.store.models import Case

# What each role may do. No role can approve a vehicle or change a case.
ROLES = {
    "size": ("size",),
    "submit": ("size", "open"),
    "read": ("size", "read"),
    "full": ("size", "open", "read"),
}


class ApiToken(Base):
    """Only the digest of its secret is kept. Tokens are revoked, never deleted."""

    __tablename__ = "api_tokens"

    id: Mapped[int] = mapped_column(primary_key=True)
    name: Mapped[str]
    role: Mapped[str]
    digest: Mapped[str] = mapped_column(unique=True)
    created_at: Mapped[datetime] = mapped_column(default=now)
    used_at: Mapped[datetime | None]
    revoked_at: Mapped[datetime | None]


class Submission(Base):
    """The request that opened a case."""

    __tablename__ = "api_submissions"
    __table_args__ = (UniqueConstraint("token_id", "key"),)

    case_id: Mapped[int] = mapped_column(ForeignKey("cases.id", ondelete="CASCADE"), primary_key=True)
    token_id: Mapped[int] = mapped_column(ForeignKey("api_tokens.id"))
    key: Mapped[str | None]  # its Idempotency-Key
    digest: Mapped[str]  # of its body

    case: Mapped[Case] = relationship()


def create_token(session: Session, name: str, role: str) -> str:
    """Add a token and return its secret, which can't be had again."""
    secret = f"askwcb_{secrets.token_urlsafe(32)}"
    session.add(ApiToken(name=name, role=role, digest=digest(secret)))
    return secret


def find_token(session: Session, secret: str) -> ApiToken | None:
    return session.scalar(select(ApiToken).where(ApiToken.digest == digest(secret), ApiToken.revoked_at.is_(None)))
