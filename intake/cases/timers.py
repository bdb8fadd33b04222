"""What time alone brings about: a reminder, the closing of a silent case, and word of an overdue one."""

from collections.abc import Sequence
from datetime import timedelta

from sqlalchemy import ColumnElement, select

from intake.cases import letters
from intake.cases.desk import Desk
from intake.cases.letters import Say
from intake.store.models import ASKING, Case, Role, Status

BATCH = 50


def run_timers(desk: Desk) -> int:
    """Do what is due, a batch of each kind at most, and return how many cases that touched."""
    settings = desk.office.settings
    # Not `queued_at IS NULL`, which means the same here: SQLite would take that index and read every settled case.
    silent = Case.status.in_(ASKING) & ~Case.manual & (Case.follow_up == "")

    remind_before = desk.now - timedelta(days=settings.remind_after_days)
    reminded = _claim(desk, silent & Case.reminded_at.is_(None) & (Case.updated_at < remind_before))
    for case in reminded:
        case.reminded_at = desk.now
        if case.sender and case.verified:
            letters.write(desk, [Say(case, "reminder", {"days": _count(settings.close_after_days, "day")})])

    close_before = desk.now - timedelta(days=settings.close_after_days)
    closed = _claim(desk, silent & (Case.reminded_at < close_before) & (Case.updated_at < close_before))
    for case in closed:
        desk.move(case, Status.CLOSED, "The customer did not answer.")

    target = settings.response_target_hours
    overdue = _claim(desk, ~Case.overdue_told & (Case.queued_at < desk.now - timedelta(hours=target)))
    says = []
    for case in overdue:
        case.overdue_told = True
        extra = {"url": settings.case_url(case.reference), "reason": case.follow_up or case.reason}
        says.append(Say(case, "overdue", {"hours": _count(target, "hour"), **extra}))
    if says:
        letters.tell_staff(desk, says, Role.AGENT)
    return len(reminded) + len(closed) + len(overdue)


def _claim(desk: Desk, due: ColumnElement[bool]) -> Sequence[Case]:
    return desk.session.scalars(select(Case).where(due).limit(BATCH).with_for_update(skip_locked=True)).all()


def _count(number: float, unit: str) -> str:
    return f"{number:g} {unit}{'' if number == 1 else 's'}"
