"""What happens to a mail after it is written: bounces, retries and the release of held replies."""

from collections.abc import Sequence

from sqlalchemy import delete, select

from intake.cases import outbox, staff
from intake.cases.desk import CaseError, Desk, NotFoundError
from intake.store.models import UNDELIVERED, Delivery, Message, Outbound, Suppression


def record_bounce(
    desk: Desk, header_ids: Sequence[str], *, report: str, text: str, failed: bool, permanent: bool, inbound_id: int
) -> None:
    """Attach a bounce to the mail that it names. Our Message-IDs can't be guessed, so it can't be forged blind."""
    named = select(Message).where(Message.header_id.in_(header_ids), Message.direction == "out")
    message = desk.session.scalar(named.order_by(Message.id.desc()).limit(1))
    if message is None:
        return
    cases = [desk.case(case.reference) for case in message.cases]
    desk.session.add(
        Message(
            direction="bounce", author="Mail system", created_at=desk.now, text=text, inbound_id=inbound_id, cases=cases
        )
    )
    for case in cases:
        desk.record(case, "bounced" if failed else "delivery_delayed", report)
    for delivery in message.deliveries if failed else ():
        if delivery.state != Delivery.CANCELLED:
            delivery.state, delivery.detail = Delivery.BOUNCED, report
        if permanent:
            desk.session.merge(Suppression(address=delivery.recipient, reason=report, created_at=desk.now))
    desk.session.flush()  # so that the rest of this batch of mail sees the bounce list


def retry(desk: Desk, delivery_id: int) -> Outbound:
    """Try again, to the case's present address, and take that address off the bounce list."""
    delivery = _locked(desk, delivery_id, *UNDELIVERED, Delivery.QUEUED)
    if delivery.message and delivery.message.direction == "out":
        if delivery.case.sender != delivery.recipient and delivery.state != Delivery.QUEUED:
            delivery.recipient = delivery.case.sender
        desk.session.execute(delete(Suppression).where(Suppression.address == delivery.recipient))
    return _queue(desk, delivery, "delivery_retried")


def release(desk: Desk, delivery_id: int, text: str | None = None) -> Outbound:
    """Send a held reply, as it is or with this text in its place."""
    delivery = _locked(desk, delivery_id, Delivery.HELD)
    message = delivery.message
    if message and text is not None and (text := staff.required(text, "The reply is empty.")) != message.text.strip():
        for case in message.cases:
            staff.check_wording(desk, case, text)
            desk.record(case, "reply_edited", changes={"Text": [message.text, text]})
        message.text, message.html, message.author = text + "\n", "", desk.actor.name
    _unflag(desk, delivery)
    return _queue(desk, delivery, "reply_released")


def discard(desk: Desk, delivery_id: int) -> Outbound:
    """Give up on a held or undelivered mail."""
    delivery = _locked(desk, delivery_id, Delivery.HELD, *UNDELIVERED)
    delivery.state, delivery.detail = Delivery.CANCELLED, f"Discarded by {desk.actor.name}."
    desk.record(delivery.case, "delivery_discarded")
    return delivery


def _locked(desk: Desk, delivery_id: int, *states: Delivery) -> Outbound:
    delivery = desk.session.get(Outbound, delivery_id)
    if delivery is None:
        raise NotFoundError("There is no such delivery.")
    for case in delivery.cases:
        desk.session.refresh(case, with_for_update=True)
    desk.session.refresh(delivery, with_for_update=True)
    if delivery.state not in states:
        raise CaseError(f"That delivery is {delivery.state} now. {delivery.detail}".strip())
    return delivery


def _unflag(desk: Desk, delivery: Outbound) -> None:
    for case in delivery.cases:
        case.follow_up = " ".join(case.follow_up.replace(delivery.detail, "").split())


def _queue(desk: Desk, delivery: Outbound, action: str) -> Outbound:
    if delivery.message:
        if delivery.recipient and (refusal := outbox.refusal(desk, delivery.recipient)):
            raise CaseError(refusal)
        outbox.note_reply(desk, delivery.message)
    delivery.state = Delivery.QUEUED if delivery.recipient else Delivery.SENT
    delivery.detail, delivery.attempts, delivery.queued_at, delivery.due_at = "", 0, desk.now, desk.now
    for case in delivery.cases:
        desk.record(case, action)
    return delivery
