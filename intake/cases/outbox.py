"""The one way out. A mail is queued in the transaction that changes its case, past the caps and the bounce list."""

import re
from datetime import timedelta

from sqlalchemy import bindparam, select

from intake.cases.desk import Desk
from intake.store.models import UNDELIVERED, Case, Delivery, Message, Outbound, Suppression, case_messages

ACKNOWLEDGEMENTS_PER_DAY = 3
ROBOT = re.compile(
    r"(?:.*[._+-])?(?:mailer[._-]?daemon|postmaster|no[._-]?reply|do[._-]?not[._-]?reply)(?:[._+-].*|\d*)@.*"
)

_BOUNCED = select(Suppression.reason).where(Suppression.address == bindparam("address"))
_AUTOMATIC_KINDS = (
    select(Message.kind)
    .join(Outbound)
    .where(Outbound.mailbox == bindparam("mailbox"), Outbound.created_at > bindparam("since"))
    .where(Outbound.state != Delivery.HELD)
)


def post(desk: Desk, message: Message, recipient: str, *, always: bool = False) -> Outbound:
    """Queue a message for one address. `always` exempts an automatic one from the caps and from holding."""
    case, settings = message.cases[0], desk.office.settings
    limited = message.automatic and not always
    state, detail = Delivery.QUEUED, ""
    if limited and (detail := _hold(desk, message, recipient)):
        state = Delivery.HELD
        for each in message.cases:
            desk.flag(each, "reply_held", detail)
    elif recipient and (detail := refusal(desk, recipient)):
        state = Delivery.SUPPRESSED
    elif not recipient:
        state = Delivery.SENT  # a chat shows it
    local, _, domain = settings.address.partition("@")
    delivery = Outbound(
        channel="mail",
        case=case,
        message=message,
        recipient=recipient,
        mailbox=mailbox(recipient) if limited and recipient else None,
        reply_to=f"{local}+{case.token}@{domain}" if settings.plus_addressing and message.direction == "out" else "",
        state=state,
        detail=detail,
        created_at=desk.now,
        queued_at=desk.now,
        due_at=desk.now,
    )
    desk.session.add(delivery)
    if state in (Delivery.QUEUED, Delivery.SENT):
        note_reply(desk, message)
    return delivery


def note_reply(desk: Desk, message: Message) -> None:
    for case in message.cases if message.direction == "out" else ():
        case.first_reply_at = case.first_reply_at or desk.now


def refusal(desk: Desk, recipient: str) -> str:
    """Why nothing may be sent to this address, or ""."""
    settings = desk.office.settings
    if settings.is_ours(recipient) or settings.is_fax_gateway(recipient) or ROBOT.fullmatch(recipient):
        return f"{recipient} is a machine's address. Give the case the customer's own."
    if (reason := desk.session.connection().scalar(_BOUNCED, {"address": recipient})) is not None:
        return f"Mail to {recipient} bounced before: {reason}"
    return ""


def mailbox(address: str) -> str:
    """One name for all the spellings that reach the same person, so that none escapes the cap."""
    local, _, domain = address.lower().rpartition("@")
    return f"{local.partition('+')[0].replace('.', '')}@{domain}"


def withdraw(desk: Desk, case: Case, why: str, *, queued_too: bool) -> None:
    """Cancel unsent mail that a change has made untrue. Staff's own words and void notices still stand."""
    states = [Delivery.HELD, *UNDELIVERED, *[Delivery.QUEUED] * queued_too]
    outdated = (
        select(Outbound)
        .join(Message)
        .join(case_messages)
        .where(case_messages.c.case_id == case.id, Outbound.state.in_(states), Message.direction == "out")
        .where(Message.kind.not_in(["staff_reply", "voided"]))
    )
    for delivery in desk.session.scalars(outdated.with_for_update(of=Outbound)).all():
        delivery.state, delivery.detail = Delivery.CANCELLED, why
        for other in delivery.cases:
            if other is not case:
                desk.flag(other, "reply_cancelled", f"Its unsent reply was cancelled with that of {case.reference}.")


def _hold(desk: Desk, message: Message, recipient: str) -> str:
    """Why an automatic message must wait for staff, or ""."""
    settings, since = desk.office.settings, desk.now - timedelta(days=1)
    if settings.hold_replies:
        return "Automatic replies are held for release."
    if not recipient:
        return ""
    for case in message.cases:
        recent = [each for each in case.messages if each.automatic and each.created_at > since and each is not message]
        if sum(any(delivery.mailbox for delivery in each.deliveries) for each in recent) >= settings.replies_per_case:
            return f"Held: this case has had {settings.replies_per_case} automatic replies in a day."
    # Only earlier mail to this mailbox need be flushed to be counted, so a batch of mail can share one flush.
    box, posted = mailbox(recipient), desk.session.info.setdefault("mailboxes", set())
    if box in posted:
        desk.session.flush()
    posted.add(box)
    sent = desk.session.connection().scalars(_AUTOMATIC_KINDS, {"mailbox": box, "since": since}).all()
    if len(sent) >= settings.replies_per_address:
        return f"Held: {recipient} has had {settings.replies_per_address} automatic replies in a day."
    if message.kind == "acknowledgement" and sent.count(message.kind) >= ACKNOWLEDGEMENTS_PER_DAY:
        return f"Held: {recipient} has had {ACKNOWLEDGEMENTS_PER_DAY} acknowledgements in a day."
    return ""
