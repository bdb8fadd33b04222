"""Works through the outbox, with retry and backoff. After a crash a mail may repeat, with the same Message-ID."""

import logging
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from datetime import timedelta
from typing import Literal

from sqlalchemy import select, update
from sqlalchemy.orm import Session, selectinload

from intake.cases import enclosures
from intake.cases.office import Office
from intake.mail import webhook
from intake.mail.compose import compose
from intake.mail.relay import DeliveryError, transport
from intake.store.base import now
from intake.store.database import cause, is_outage
from intake.store.models import Delivery, Outbound, Suppression

log = logging.getLogger(__name__)

BATCH = 20
LONGEST_WAIT = timedelta(minutes=30)


class Sender:
    def __init__(self, office: Office, channel: Literal["mail", "webhook"] = "mail") -> None:
        self.office, self.channel = office, channel
        # What has left but is not yet recorded. While the database is down or full, this keeps it from leaving again.
        self._left: set[int] = set()

    def send_due(self) -> int:
        """Try the deliveries that are due, and return how many."""
        database = self.office.database
        with database.turn(self.channel) as mine, database.session() as session:
            due = self._claim(session) if mine else []
            if due:
                failures = self._attempt(due)
                with database.writing(session):
                    self._record(session, due, failures)
                self._left.difference_update(each.id for each in due)
        return len(due)

    def _claim(self, session: Session) -> Sequence[Outbound]:
        due = select(Outbound).where(Outbound.state == Delivery.QUEUED, Outbound.channel == self.channel)
        due = due.where(Outbound.due_at <= now()).order_by(Outbound.due_at, Outbound.id).limit(BATCH)
        claimed = session.scalars(due.options(selectinload(Outbound.message)).with_for_update(skip_locked=True)).all()
        enclosures.preload(session, [each.message for each in claimed if each.message])
        return claimed

    def _attempt(self, due: Sequence[Outbound]) -> dict[int, DeliveryError]:
        failures: dict[int, DeliveryError] = {}
        down: dict[str, DeliveryError] = {}  # by relay or URL: don't wait on it again for each delivery
        with self._courier() as deliver:
            for delivery in due:
                if delivery.id in self._left or self.office.stopping:
                    continue
                target = "relay" if delivery.message else delivery.recipient
                if error := down.get(target) or _try(deliver, delivery):
                    failures[delivery.id] = error
                    down.update({target: error} if error.unreachable else {})
                else:
                    self._left.add(delivery.id)
        return failures

    @contextmanager
    def _courier(self) -> Iterator[Callable[[Outbound], None]]:
        office = self.office
        if self.channel == "webhook":
            secret = office.settings.webhook_secret
            yield lambda each: webhook.post(each.recipient, each.payload, secret.get_secret_value() if secret else "")
            return
        with transport(office) as send:
            yield lambda each: send(each.recipient, compose(office, each, each.message)) if each.message else None

    def _record(self, session: Session, due: Sequence[Outbound], failures: dict[int, DeliveryError]) -> None:
        """A row that is no longer queued was cancelled or bounced meanwhile, and stays so."""
        settings, moment = self.office.settings, now()
        queued = update(Outbound).where(Outbound.state == Delivery.QUEUED).values(attempts=Outbound.attempts + 1)
        queued = queued.execution_options(synchronize_session=False)
        if sent := [each.id for each in due if each.id in self._left]:
            session.execute(queued.where(Outbound.id.in_(sent)).values(state=Delivery.SENT, sent_at=moment, detail=""))
        for delivery in due:
            if not (error := failures.get(delivery.id)):
                continue
            expired = moment - delivery.queued_at > timedelta(hours=settings.give_up_hours)
            state = Delivery.FAILED if error.permanent or expired else Delivery.QUEUED
            wait = min(timedelta(seconds=settings.retry_seconds * 2 ** min(delivery.attempts, 20)), LONGEST_WAIT)
            session.execute(
                queued.where(Outbound.id == delivery.id).values(state=state, detail=str(error), due_at=moment + wait)
            )
            if error.no_such_address:
                session.merge(Suppression(address=delivery.recipient, reason=str(error), created_at=moment))
            log.warning("delivery failed", extra={"outbound": delivery.id, "state": state, "error": str(error)})


def _try(deliver: Callable[[Outbound], None], delivery: Outbound) -> DeliveryError | None:
    try:
        deliver(delivery)
    except DeliveryError as error:
        return error
    except Exception as error:  # one mail that can't be built must not block the others
        if is_outage(error):
            raise
        return DeliveryError(f"The mail could not be built: {type(error).__name__}: {cause(error)}", permanent=True)
    return None
