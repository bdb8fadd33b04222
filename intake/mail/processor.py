"""Works through the inbox.

A mail is read and sized with no write lock held. Its case, its reply and its being done then commit together, so a
crash leaves it either wholly handled or still in line. Mail with documents takes a lane of its own.
"""

import logging
import traceback
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from datetime import datetime

from sqlalchemy import select, update
from sqlalchemy.orm import Session

from intake.cases import conversation, deliveries
from intake.cases.incoming import Thread, find_thread
from intake.cases.office import Office
from intake.cases.understanding import Understanding
from intake.documents import mime
from intake.documents.logos import is_logo
from intake.mail.automatic import read_bounce
from intake.mail.reading import Opened, open_mail, understand_mail
from intake.store.database import cause, is_outage
from intake.store.models import Inbound, Message

log = logging.getLogger(__name__)

BATCH = 50


@dataclass
class _Job:
    id: int
    raw: bytes
    via: str
    envelope_from: str | None
    envelope_to: str
    received_at: datetime


@dataclass
class _Prepared:
    job: _Job
    mail: mime.Mail
    opened: Opened
    seen: Sequence[tuple[int, int]] = ()  # the thread's cases and their versions, when it was read
    found: Understanding | None = None
    message: Message | None = None


def process(office: Office, *, heavy: bool = False) -> int:
    """Handle the next mails of one lane, and return how many."""
    with office.database.turn("documents" if heavy else "inbox") as mine:
        return _process(office, heavy=heavy) if mine else 0


def process_all(office: Office) -> None:
    while process(office) + process(office, heavy=True):
        pass


def _process(office: Office, *, heavy: bool, only: int | None = None) -> int:
    with office.database.session() as session:
        jobs = _claim(session, heavy=heavy, only=only)
        if not jobs:
            return 0
        try:
            _handle(office, session, jobs, heavy=heavy)
        except Exception as error:
            session.rollback()
            if is_outage(error):
                raise
            if len(jobs) == 1:
                _park(office, session, jobs[0], error)
            else:
                for job in jobs:
                    _process(office, heavy=heavy, only=job.id)
    return len(jobs)


def _claim(session: Session, *, heavy: bool, only: int | None) -> list[_Job]:
    columns = (Inbound.id, Inbound.raw, Inbound.via, Inbound.envelope_from, Inbound.envelope_to, Inbound.received_at)
    waiting = select(*columns).where(Inbound.state == "new", Inbound.heavy == heavy).order_by(Inbound.id)
    waiting = waiting.where(Inbound.id == only) if only else waiting.limit(1 if heavy else BATCH)
    return [_Job(*row) for row in session.execute(waiting.with_for_update(skip_locked=True))]


def _handle(office: Office, session: Session, jobs: Sequence[_Job], *, heavy: bool) -> None:
    mails = [(job, mime.parse(job.raw)) for job in jobs]
    slow = [job.id for job, mail in mails if not heavy and not all(map(is_logo, mail.files))]
    prepared = _prepare(office, session, [(job, mail) for job, mail in mails if job.id not in slow])
    if office.stopping:  # a document's worker may have been stopped too, which would look like a damaged file
        return
    with office.database.writing(session):
        if slow:
            session.execute(update(Inbound).where(Inbound.id.in_(slow)).values(heavy=True))
        unhandled = update(Inbound).where(Inbound.id.in_(each.job.id for each in prepared), Inbound.state == "new")
        ours = set(session.scalars(unhandled.values(state="done").returning(Inbound.id)))
        prepared = [each for each in prepared if each.job.id in ours]
        session.add_all(each.message for each in prepared if each.message)
        session.flush()
        outcomes = [(each.job.id, _apply(office, session, each)) for each in prepared]
    for inbound_id, outcome in outcomes:
        log.info("mail handled", extra={"inbound": inbound_id, "outcome": outcome})
    if slow:
        office.bells.documents.set()
    office.ring()


def _prepare(office: Office, session: Session, mails: Sequence[tuple[_Job, mime.Mail]]) -> list[_Prepared]:
    """Take all the mails through one step before the next, which keeps that step's code in the processor's cache."""
    prepared = [_Prepared(job, mail, _open(office, job, mail)) for job, mail in mails]
    for each in prepared:
        thread = find_thread(session, each.opened.incoming) if each.opened.incoming else Thread()
        each.seen, each.found = _versions(thread), understand_mail(office, each.opened, thread)
    for each in prepared:
        if each.opened.incoming and each.found:
            each.message = each.opened.incoming.as_message(each.job.received_at)
            each.message.inbound_id = each.job.id
    return prepared


def _open(office: Office, job: _Job, mail: mime.Mail) -> Opened:
    imported = job.via == "import"
    return open_mail(office, mail, envelope_from=job.envelope_from, envelope_to=job.envelope_to, imported=imported)


def _apply(office: Office, session: Session, prepared: _Prepared) -> str:
    job, rule, incoming = prepared.job, prepared.opened.rule, prepared.opened.incoming
    imported = job.via == "import"
    if rule:
        detail = f"{rule.kind}: {rule.why}"
        session.execute(update(Inbound).where(Inbound.id == job.id).values(state="automatic", detail=detail))
    with office.desk_in(session, at=job.received_at if imported else None) as desk:
        if rule and rule.kind == "bounce" and not imported:
            bounce = asdict(read_bounce(prepared.mail, job.raw))
            deliveries.record_bounce(desk, **bounce, text=prepared.mail.text[:5000], inbound_id=job.id)
        if not (incoming and prepared.found):
            return "automatic"
        thread = Thread() if rule else find_thread(session, incoming)
        if thread.cases:
            session.flush()
            session.expire_all()
            for case in thread.cases:
                session.refresh(case, with_for_update=True)
        still_true = _versions(thread) == prepared.seen
        receipt = conversation.receive(desk, incoming, thread, prepared.found if still_true else None, prepared.message)
        return " ".join(f"{case.reference}={case.status}" for case in receipt.cases)


def _versions(thread: Thread) -> list[tuple[int, int]]:
    return [(case.id, case.version) for case in thread.cases]


def _park(office: Office, session: Session, job: _Job, error: Exception) -> None:
    """The error goes in the database, since it may quote the mail. The log gets only where it happened."""
    place = traceback.extract_tb(error.__traceback__)[-1]
    log.error(
        "mail parked",
        extra={"inbound": job.id, "error": type(error).__name__, "at": f"{place.filename}:{place.lineno}"},
    )
    detail = f"{type(error).__name__}: {cause(error)}"[:2000]
    with office.database.writing(session):
        waiting = update(Inbound).where(Inbound.id == job.id, Inbound.state == "new")
        session.execute(waiting.values(state="parked", detail=detail))
