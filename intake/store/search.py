"""Finds cases by their words, in the `search_*` tables that triggers keep."""

import math
import re
from collections.abc import Sequence

from sqlalchemy import ColumnElement, Integer, Select, column, func, literal_column, select, table
from sqlalchemy.orm import Session

from intake.store.base import listed
from intake.store.models import Case, case_messages

MOST_WORDS = 12
SHORTEST_PREFIX = 3  # a shorter word must match whole, or it would match nearly everything
_FEW = 2000
_CASES, _MESSAGES = (
    table(name, column("rowid", Integer), column("words")) for name in ("search_cases", "search_messages")
)


def matches(session: Session, query: str, conditions: Sequence[ColumnElement[bool]] = ()) -> list[Select[int]]:
    """Queries for the ids of cases with all these words in their heading, or in one message. Newest first."""
    words = re.findall(r"[^\W_]{1,100}", query)[:MOST_WORDS]
    if not words:
        return []
    shortest = math.inf if "@" in query else SHORTEST_PREFIX  # an address is meant whole
    terms = [(word, len(word) >= shortest) for word in words]
    in_heading = select(_CASES.c.rowid)
    in_message = select(case_messages.c.case_id).join(_MESSAGES, case_messages.c.message_id == _MESSAGES.c.rowid)
    if conditions:
        in_heading, in_message = _narrowed(session, in_heading, in_message, conditions)
    return [
        found.where(_has(session, index.c.words, terms)).order_by(index.c.rowid.desc())
        for found, index in ((in_heading, _CASES), (in_message, _MESSAGES))
    ]


def _narrowed(
    session: Session, in_heading: Select[int], in_message: Select[int], conditions: Sequence[ColumnElement[bool]]
) -> tuple[Select[int], Select[int]]:
    """Hold each match against a list of the cases if they are few, or else look its case up.

    The `+ 0` and the subquery both keep SQLite from starting at the cases and searching the index anew for each.
    """
    ids = session.scalars(select(Case.id).where(*conditions).limit(_FEW)).all()
    if len(ids) < _FEW:
        theirs = select(case_messages.c.message_id).where(case_messages.c.case_id.in_(listed(ids))).correlate(None)
        return in_heading.where((_CASES.c.rowid + 0).in_(listed(ids))), in_message.where(
            (_MESSAGES.c.rowid + 0).in_(theirs)
        )
    wanted = select(Case.id).where(*conditions).limit(1)
    return (
        in_heading.where(wanted.where(Case.id == _CASES.c.rowid).exists()),
        in_message.where(wanted.where(Case.id == case_messages.c.case_id).exists()),
    )


def _has(session: Session, index: ColumnElement[str], terms: list[tuple[str, bool]]) -> ColumnElement[bool]:
    """A term is a word and whether it may be a word's start. It has only letters and digits, so it is no operator."""
    if session.get_bind().dialect.name == "sqlite":
        query = " ".join(f'"{word}"' + "*" * is_prefix for word, is_prefix in terms)
        return literal_column(index.table.name).bool_op("MATCH")(query)
    query = " & ".join(word + ":*" * is_prefix for word, is_prefix in terms)
    return index.bool_op("@@")(func.to_tsquery(literal_column("'simple'"), query))
