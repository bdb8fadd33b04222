"""One transaction on cases, done by one actor."""

from dataclasses import dataclass, field
from datetime import datetime
from typing import TYPE_CHECKING

from sqlalchemy import select
from sqlalchemy.orm import Session

from intake.store import audit
from intake.store.base import now
from intake.store.models import QUEUED, RESOLVED, Case, Status, Tag, User

if TYPE_CHECKING:
    from intake.cases.office import Office


class CaseError(Exception):
    """An action was refused, and nothing changed. The message is for the person who tried."""


class NotFoundError(CaseError):
    pass


class ForbiddenError(CaseError):
    pass


class ConflictError(CaseError):
    """Someone else changed the case first."""


@dataclass(frozen=True)
class Actor:
    """Who acts. `user_id` is set only for a member of staff who is signed in."""

    name: str
    user_id: int | None = None

    @classmethod
    def signed_in(cls, user: User) -> "Actor":
        return cls(user.name, user.id)


BOT = Actor("AskWCB")


@dataclass
class Desk:
    office: "Office"
    session: Session
    actor: Actor = BOT
    now: datetime = field(default_factory=now)
    touched: dict[str, tuple[Case, list[str]]] = field(default_factory=dict)  # by reference, with what was done

    def case(self, reference: str, *, version: int | None = None) -> Case:
        """Lock a case. Pass the version that the person saw, so that they can't overwrite a newer one unknowingly."""
        case = self.session.scalar(select(Case).where(Case.reference == reference.upper()).with_for_update())
        if case is None:
            raise NotFoundError(f"There is no case {reference}.")
        if version is not None and version != case.version:
            last = case.events[-1]
            raise ConflictError(
                f"The case changed while you had it open ({last.actor}: {last.action.replace('_', ' ')}). "
                "Nothing was saved. Look at it again, then retry."
            )
        return case

    def record(self, case: Case, action: str, detail: str = "", changes: dict[str, list[str]] | None = None) -> None:
        """Add to the audit trail. Every change to a case is recorded."""
        line = {"at": self.now, "actor": self.actor.name, "action": action, "detail": detail, "changes": changes or {}}
        audit.add(self.session, case, **line)
        self.touched.setdefault(case.reference, (case, []))[1].append(action)

    def move(self, case: Case, status: Status, reason: str = "") -> None:
        if status != case.status:
            self.record(case, "status_changed", reason, {"Status": [case.status, status]})
            case.status, case.status_at, case.reminded_at = status, self.now, None
            case.resolved_at = (case.resolved_at or self.now) if status in RESOLVED else None
        case.reason = reason
        case.needed_person = case.needed_person or status in QUEUED

    def flag(self, case: Case, code: str, reason: str) -> None:
        """Put a case before customer service without changing its status."""
        if reason not in case.follow_up:
            case.follow_up = f"{case.follow_up} {reason}".strip()
        case.needed_person = True
        self.tag(case, "review", code)
        self.record(case, "flagged", reason)

    def tag(self, case: Case, kind: str, value: str) -> None:
        if not any((tag.kind, tag.value) == (kind, value) for tag in case.tags):
            case.tags.append(Tag(kind=kind, value=value))

    def settle(self) -> None:
        """Bring up to date what derives from the changes."""
        for case, _ in self.touched.values():
            case.version += 1
            case.updated_at = self.now
            if case.status in QUEUED or case.follow_up:
                case.queued_at = case.queued_at or self.now
            else:
                case.queued_at, case.overdue_told = None, False
