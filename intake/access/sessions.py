"""Checks passwords, at a limited rate, and keeps track of who is signed in."""

from collections.abc import Sequence
from datetime import timedelta

from sqlalchemy import ColumnElement, delete, select, update
from sqlalchemy.orm import Session

from intake.access import users
from intake.access.passwords import AccessError, matches, new_token
from intake.store import throttle
from intake.store.access import SignIn
from intake.store.base import digest, now
from intake.store.database import Database
from intake.store.models import User

IDLE = timedelta(hours=12)
LONGEST = timedelta(days=30)
WINDOW_MINUTES = 15
_SEEN_EVERY = timedelta(minutes=5)  # spares most pages a write


class ThrottledError(AccessError):
    pass


def authenticate(database: Database, email: str, password: str, address: str) -> User:
    """Each try counts before it is checked, so parallel guesses gain nothing, and a good one is then forgiven.

    The narrowest limit comes first, so that one address alone can't lock a user out everywhere.
    """
    email = email.strip().lower()
    limits = {f"sign-in {address} {email}": 5, f"sign-in from {address}": 50, f"sign-in as {email}": 20}
    if not all(throttle.allow(database, key, n, timedelta(minutes=WINDOW_MINUTES)) for key, n in limits.items()):
        raise ThrottledError(f"Too many wrong passwords. Try again in {WINDOW_MINUTES} minutes.")
    with database.session() as session:
        user = users.find(session, email)
    if not (matches(user.password_hash if user else "", password) and user and user.active):
        raise AccessError("The email address or the password is wrong.")
    for key in limits:
        throttle.forgive(database, key)
    return user


def start(session: Session, user: User, *, address: str, browser: str) -> str:
    """Sign a browser in, and return the value for its cookie."""
    token, moment = new_token(), now()
    where = {"address": address[:100], "browser": browser[:300]}
    session.add(SignIn(digest=digest(token), user_id=user.id, created_at=moment, seen_at=moment, **where))
    return token


def resume(database: Database, token: str) -> SignIn | None:
    with database.session() as session:
        found = session.scalar(select(SignIn).where(SignIn.digest == digest(token), _live()))
    if found is None or not found.user.active:
        return None
    if now() - found.seen_at > _SEEN_EVERY:
        with database.transaction() as session:
            session.execute(update(SignIn).where(SignIn.id == found.id).values(seen_at=now()))
    return found


def of(session: Session, user: User) -> Sequence[SignIn]:
    return session.scalars(select(SignIn).where(SignIn.user_id == user.id, _live()).order_by(SignIn.id.desc())).all()


def end(session: Session, user: User, only: int | None = None) -> None:
    """Sign a user out of one browser, or of all."""
    theirs = delete(SignIn).where(SignIn.user_id == user.id)
    session.execute(theirs if only is None else theirs.where(SignIn.id == only))


def drop_expired(session: Session) -> None:
    session.execute(delete(SignIn).where(~_live()))


def _live() -> ColumnElement[bool]:
    return (SignIn.seen_at > now() - IDLE) & (SignIn.created_at > now() - LONGEST)
