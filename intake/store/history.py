"""The figures for a range of days. Spam is left out of all of them."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta, tzinfo
from typing import Any, Literal

from sqlalchemy import JSON, ColumnElement, SQLColumnExpression, bindparam, func, select
from sqlalchemy.orm import Session

from intake.store.base import Moment
from intake.store.models import Approval, Case, Status, Tag
from intake.store.selection import AUTOMATIC, BAND_SECONDS, COUNTED, DECISIONS, LIVE, WAITS, Band, Selection, midnight

Step = Literal["day", "week", "month", "year"]
_LONGEST_DAYS: dict[Step, int] = {"day": 45, "week": 210, "month": 1300}  # of a range that is drawn in such steps
MOST_YEARS = 60


@dataclass
class Period:
    since: date
    until: date
    opened: int = 0
    automatic: int = 0
    by_person: int = 0
    backlog: int = 0  # unresolved at its end, whenever opened


@dataclass(frozen=True)
class Wait:
    bands: dict[Band, int]
    median_seconds: int | None


@dataclass(frozen=True)
class History:
    step: Step
    periods: list[Period]
    waits: dict[str, Wait]
    tags: dict[str, list[tuple[str, int]]]  # by kind, commonest first
    series: list[tuple[str, int]]
    decisions: dict[str, int]  # cases
    latest_decisions: list[tuple[Approval, Case]]


def history(session: Session, since: date, until: date, zone: tzinfo) -> History:
    step: Step = next((step for step, days in _LONGEST_DAYS.items() if (until - since).days < days), "year")
    periods = _periods(since, until, step)
    gathered = _count_periods(session, periods, zone)

    within = Selection(since=since, until=until, spam="no").conditions(zone)
    is_within = select(Case.id).where(Case.id == Tag.case_id, *within).limit(1).exists()
    tagged = select(Tag.kind, Tag.value, func.count()).where(is_within).group_by(Tag.kind, Tag.value)
    tags = sorted(session.execute(tagged), key=lambda row: (-row[2], row[1]))

    made = Approval.created_at >= midnight(since, zone), Approval.created_at < midnight(until, zone, after=True)
    decided = select(Approval, Case).join(Case).where(*made, COUNTED)
    not_spam = Approval.case_id.not_in(select(Case.id).where(Case.status == Status.SPAM))  # spares reading every case
    tallies = (func.count(Approval.case_id.distinct()).filter(which) for which in DECISIONS.values())
    return History(
        step=step,
        periods=periods,
        waits={name: _wait(sorted(gathered[name])) for name in WAITS},
        tags={wanted: [(value, n) for kind, value, n in tags if kind == wanted] for wanted in ("review", "missing")},
        series=Counter(gathered["series"]).most_common(),
        decisions=dict(zip(DECISIONS, session.execute(select(*tallies).where(*made, not_spam)).one(), strict=True)),
        latest_decisions=list(session.execute(decided.order_by(Approval.created_at.desc()).limit(4))),
    )


def first_day(session: Session, zone: tzinfo) -> date | None:
    first = session.scalar(select(func.min(Case.created_at)))
    return first.astimezone(zone).date() if first else None


def _periods(since: date, until: date, step: Step) -> list[Period]:
    periods = []
    while since <= until:
        following = {
            "day": since + timedelta(days=1),
            "week": since + timedelta(days=7 - since.weekday()),
            "month": (since.replace(day=1) + timedelta(days=32)).replace(day=1),
            "year": date(since.year + 1, 1, 1),
        }[step]
        periods.append(Period(since, min(until, following - timedelta(days=1))))
        since = following
    return periods


def _count_periods(session: Session, periods: Sequence[Period], zone: tzinfo) -> dict[str, list[Any]]:
    """Fill in the periods, and gather each case's waits and series.

    Each case is read once. Its values come back in JSON arrays, which is many times quicker than a row for each.
    """
    json_array = func.json_group_array if session.get_bind().dialect.name == "sqlite" else func.json_agg

    def array(values: SQLColumnExpression[Any], which: ColumnElement[bool]) -> ColumnElement[Any]:
        return json_array(values, type_=JSON).filter(which)

    start, end = bindparam("start", type_=Moment), bindparam("end", type_=Moment)
    outlasts = Case.resolved_at.is_(None) | (Case.resolved_at >= end)
    resolutions = array(Case.resolved_at, outlasts)
    earlier = select(resolutions).where(COUNTED, Case.created_at < end, outlasts)
    arrays = {name: array(seconds, LIVE & seconds.end.is_not(None)) for name, seconds in WAITS.items()}
    arrays["series"] = array(Case.series, Case.series.is_not(None))
    counts = func.count(), func.count().filter(LIVE, AUTOMATIC), func.count().filter(LIVE, ~AUTOMATIC)
    opened = select(*counts, resolutions, *arrays.values()).where(
        COUNTED, Case.created_at >= start, Case.created_at < end
    )

    gathered: dict[str, list[Any]] = {name: [] for name in arrays}
    still_open = _moments(session.scalar(earlier, {"end": midnight(periods[0].since, zone)}))
    for period in periods:
        edges = {"start": midnight(period.since, zone), "end": midnight(period.until, zone, after=True)}
        period.opened, period.automatic, period.by_person, lasting, *found = session.execute(opened, edges).one()
        for values, more in zip(gathered.values(), found, strict=True):
            values += more or []
        still_open = [moment for moment in still_open if moment is None or moment >= edges["end"]] + _moments(lasting)
        period.backlog = len(still_open)
    return gathered


def _moments(texts: list[str | None] | None) -> list[datetime | None]:
    return [datetime.fromisoformat(text).replace(tzinfo=UTC) if text else None for text in texts or []]


def _wait(seconds: list[int]) -> Wait:
    bands = {band: bisect_left(seconds, high) - bisect_left(seconds, low) for band, (low, high) in BAND_SECONDS.items()}
    return Wait(bands, seconds[(len(seconds) - 1) // 2] if seconds else None)
