"""Rate limits, counted in the database so that all nodes share them. Each call is a transaction of its own.

Only a key's digest is stored, since keys hold addresses and can be of any length.
"""

from datetime import timedelta

from sqlalchemy import case, delete

from intake.store.access import Throttle
from intake.store.base import digest, now
from intake.store.database import Database


def allow(database: Database, key: str, limit: int, per: timedelta) -> bool:
    """Count one use, and say whether it is within `limit`. The window opens with the first use and lasts `per`."""
    moment = now()
    insert = database.insert(Throttle).values(digest=digest(key), count=1, expires_at=moment + per)
    lapsed = Throttle.expires_at <= moment
    counted = insert.on_conflict_do_update(
        index_elements=[Throttle.digest],
        set_={
            "count": case((lapsed, 1), else_=Throttle.count + 1),
            "expires_at": case((lapsed, insert.excluded.expires_at), else_=Throttle.expires_at),
        },
    )
    with database.transaction() as session:
        return session.execute(counted.returning(Throttle.count)).scalar_one() <= limit


def forgive(database: Database, key: str) -> None:
    """Take back one use, for a limit that counts only failures."""
    with database.transaction() as session:
        session.query(Throttle).filter_by(digest=digest(key)).update({"count": Throttle.count - 1})


def drop_expired(database: Database) -> None:
    with database.transaction() as session:
        session.execute(delete(Throttle).where(Throttle.expires_at <= now()))
