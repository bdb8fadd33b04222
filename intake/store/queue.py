"""The console's lists: of cases, of deliveries and of received mail."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any, Generic, TypeVar

from sqlalchemy import ColumnElement, Index, Select, func, select
from sqlalchemy.orm import Session, selectinload

from intake.store import search
from intake.store.base import listed
from intake.store.models import ASKING, QUEUED, UNDELIVERED, Case, Delivery, Inbound, Outbound, Status

PAGE_SIZE = 50
MOST_MATCHES = 1000  # a search looks no further back than this many headings and this many messages

Index("ix_cases_mine", Case.assignee_id, Case.status, Case.queued_at)
Index("ix_cases_listed", Case.status, Case.created_at, Case.kind)

Row = TypeVar("Row")
Conditions = Sequence[ColumnElement[bool]]

_WAITING = (*ASKING, Status.WAITING)
_IN_QUEUE = Case.queued_at > datetime(1970, 1, 1, tzinfo=UTC)  # SQLite would use no index for IS NOT NULL
DELIVERIES = {
    "held": Outbound.state == Delivery.HELD,
    "failed": Outbound.state.in_(UNDELIVERED) | ((Outbound.state == Delivery.QUEUED) & (Outbound.attempts > 0)),
}


@dataclass(frozen=True)
class View:
    where: Conditions
    order: Sequence[Any]


@dataclass(frozen=True)
class Page(Generic[Row]):
    rows: Sequence[Row]
    number: int
    total: int
    capped: bool = False  # older cases match too

    @property
    def first(self) -> int:
        return (self.number - 1) * PAGE_SIZE + 1

    @property
    def has_next(self) -> bool:
        return self.number * PAGE_SIZE < self.total


def views(user_id: int) -> dict[str, View]:
    """What waits for staff is listed longest wait first."""
    longest = Case.queued_at, Case.id
    return {
        "review": View([_IN_QUEUE, (Case.status == Status.NEEDS_REVIEW) | (Case.follow_up != "")], longest),
        "approval": View([Case.status == Status.NEEDS_APPROVAL], longest),
        "waiting": View([Case.status.in_(_WAITING)], (Case.status_at, Case.id)),
        "mine": View(
            [Case.assignee_id == user_id, Case.status.in_((*QUEUED, *_WAITING)) | _IN_QUEUE],
            (Case.queued_at.asc().nulls_last(), Case.status_at, Case.id),
        ),
        "all": View([], (Case.created_at.desc(), Case.id.desc())),
    }


def counts(session: Session, user_id: int) -> dict[str, int]:
    """How much each view holds, leaving out those that only ever grow. Naming no column lets an index suffice."""
    counted = {
        name: select(func.count()).select_from(Case).where(*view.where)
        for name, view in views(user_id).items()
        if view.where
    }
    counted |= {name: select(func.count()).select_from(Outbound).where(where) for name, where in DELIVERIES.items()}
    counted["parked"] = select(func.count()).select_from(Inbound).where(Inbound.state == "parked")
    row = session.execute(select(*(query.scalar_subquery() for query in counted.values()))).one()
    return dict(zip(counted, row, strict=True))


def cases(session: Session, view: View, conditions: Conditions, words: str, number: int) -> Page[Case]:
    where, capped = [*view.where, *conditions], False
    if words:
        found = [session.scalars(query.limit(MOST_MATCHES)).all() for query in search.matches(session, words, where)]
        capped = any(len(ids) == MOST_MATCHES for ids in found)
        where = [Case.id.in_(listed(sorted({each for ids in found for each in ids})))]
    chosen = select(Case).where(*where).order_by(*view.order).options(selectinload(Case.assignee))
    return _page(session, chosen, number, capped=capped)


def every_case(session: Session, view: View, conditions: Conditions, words: str) -> Iterator[Sequence[Case]]:
    """The same cases with no limit, in batches, oldest first."""
    where = [*view.where, *conditions]
    queries = search.matches(session, words, where) if words else [select(Case.id).where(*where)]
    ids = sorted({each for query in queries for each in session.scalars(query)})
    for start in range(0, len(ids), 1000):
        batch = select(Case).where(Case.id.in_(listed(ids[start : start + 1000]))).order_by(Case.id)
        yield session.scalars(batch.options(selectinload(Case.assignee))).all()


def next_case(session: Session, view: View, after: Case) -> Case | None:
    """The case that follows this one in a queue, or else the first."""
    others = select(Case).where(*view.where, Case.id != after.id).order_by(*view.order).limit(1)
    later = session.scalar(others.where(Case.queued_at > after.queued_at)) if after.queued_at else None
    return later or session.scalar(others)


def same_customer(session: Session, case: Case, number: int = 1) -> Page[Case]:
    others = select(Case).where(Case.sender == case.sender, Case.id != case.id).order_by(Case.id.desc())
    return _page(session, others, number) if case.sender else Page([], 1, 0)


def deliveries(session: Session, name: str, number: int) -> Page[Outbound]:
    chosen = select(Outbound).where(DELIVERIES[name]).order_by(Outbound.id)
    return _page(session, chosen.options(selectinload(Outbound.case), selectinload(Outbound.message)), number)


def received(session: Session, state: str, number: int) -> Page[Inbound]:
    return _page(session, select(Inbound).where(Inbound.state == state).order_by(Inbound.id.desc()), number)


def _page(session: Session, chosen: Select[Row], number: int, *, capped: bool = False) -> Page[Row]:
    """A number past the end gives the last page, since a list shrinks as it is worked."""
    total = session.scalar(chosen.with_only_columns(func.count(), maintain_column_froms=True).order_by(None)) or 0
    number = max(1, min(number, -(-total // PAGE_SIZE)))
    rows = session.scalars(chosen.limit(PAGE_SIZE).offset((number - 1) * PAGE_SIZE)).all() if total else []
    return Page(rows, number, total, capped)
