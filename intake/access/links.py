"""One-time links: to create the first admin, and to let a user choose a password."""

from datetime import timedelta

from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from intake.access import users
from intake.access.passwords import AccessError, new_token
from intake.settings import Settings
from intake.store.access import Invitation
from intake.store.base import digest, now
from intake.store.models import Role, User

DAYS = 3


class DeadLinkError(AccessError):
    def __init__(self) -> None:
        super().__init__(
            "This link has been used or has expired. An admin can make a new one. "
            "If there are no users yet, restart the service, which prints another."
        )


def issue(session: Session, settings: Settings, user: User | None) -> str:
    """A link for this user, in place of any earlier one; with no user, a link that creates the first admin."""
    if user:
        if not user.active:
            raise AccessError(f"{user.name} is deactivated.")
        session.execute(delete(Invitation).where(Invitation.user_id == user.id))
    token = new_token()
    session.add(Invitation(digest=digest(token), user=user, expires_at=now() + timedelta(days=DAYS)))
    return f"{settings.base_url}/setup/{token}"


def holder(session: Session, token: str) -> User | None:
    """Whose link this is; None for the first admin's."""
    live = select(Invitation).where(Invitation.digest == digest(token), Invitation.expires_at > now())
    invitation = session.scalar(live)
    if invitation is None or (invitation.user is None and users.any_exist(session)):
        raise DeadLinkError
    return invitation.user


def redeem(session: Session, token: str, *, password: str, email: str = "", name: str = "") -> User:
    user = holder(session, token)
    spent = delete(Invitation).where(Invitation.user_id == (user and user.id)).returning(Invitation.digest)
    if digest(token) not in session.scalars(spent).all():  # someone else was quicker
        raise DeadLinkError
    if user is None:
        return users.add(session, email=email, name=name, role=Role.ADMIN, password=password)
    users.set_password(session, user, password)
    return user


def drop_expired(session: Session) -> None:
    session.execute(delete(Invitation).where(Invitation.expires_at <= now()))
