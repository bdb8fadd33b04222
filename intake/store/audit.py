"""Holds a transaction's lines of audit trail until its commit, and writes them in one statement.

Nothing reads a line sooner, and each mail adds three, which cost much less as plain rows than as models.
"""

from typing import Any

from sqlalchemy import insert
from sqlalchemy.orm import Session

from intake.store.models import Case, Event

_KEY = "audit"


def add(session: Session, case: Case, **columns: Any) -> None:
    session.info.setdefault(_KEY, []).append((case, columns))


def write(session: Session) -> None:
    if lines := session.info.pop(_KEY, None):
        session.flush()  # which gives a new case its id
        session.connection().execute(insert(Event), [{"case_id": case.id, **columns} for case, columns in lines])


def drop(session: Session) -> None:
    session.info.pop(_KEY, None)
