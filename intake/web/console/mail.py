"""Mail that is not where it should be: held, undelivered, parked or set aside as automatic."""

from collections.abc import Callable

from fastapi import APIRouter, HTTPException, Response

from intake.cases import deliveries
from intake.cases.desk import CaseError, Desk
from intake.documents import mime
from intake.mail import inbox
from intake.store import queue
from intake.store.models import Inbound, Outbound
from intake.web.console.cases import case_page
from intake.web.console.lists import PageNumber
from intake.web.console.visit import Id, Staff, Visit
from intake.web.errors import status_of

router = APIRouter()

MOST_SHOWN = 50_000  # characters of a received mail


@router.get("/mail/{view}")
def mail_list(visit: Staff, view: str, page: PageNumber = 1) -> Response:
    if view in queue.DELIVERIES:
        return _deliveries_page(visit, view, page)
    if view in ("parked", "automatic"):
        return visit.page("received", {"view": view, "page": queue.received(visit.session, view, page)})
    raise HTTPException(404)


@router.get("/inbox/{mail_id}")
def received_mail(visit: Staff, mail_id: Id) -> Response:
    """A parked mail may be one that the parser can't read, and is then shown as it came."""
    mail = visit.row(Inbound, mail_id)
    if mail.state == "parked":
        text = mail.raw[: MOST_SHOWN + 1].decode("utf-8", "replace")
    else:
        try:
            text = mime.parse(mail.raw).text
        except mime.MailLimitError as error:
            text = str(error)
    return visit.page("mail", {"mail": mail, "text": text[:MOST_SHOWN], "cut": len(text) > MOST_SHOWN})


@router.post("/inbox/replay")
def replay_all(visit: Staff) -> Response:
    return _replayed(visit, inbox.replay(visit.office))


@router.post("/inbox/{mail_id}/replay")
def replay(visit: Staff, mail_id: Id) -> Response:
    return _replayed(visit, inbox.replay(visit.office, [mail_id]))


@router.post("/deliveries/{delivery_id}/retry")
def retry(visit: Staff, delivery_id: Id) -> Response:
    return _handle(visit, delivery_id, "Queued again.", lambda desk: deliveries.retry(desk, delivery_id))


@router.post("/deliveries/{delivery_id}/release")
def release(visit: Staff, delivery_id: Id) -> Response:
    text = visit.form.get("text")
    return _handle(visit, delivery_id, "Reply released.", lambda desk: deliveries.release(desk, delivery_id, text))


@router.post("/deliveries/{delivery_id}/discard")
def discard(visit: Staff, delivery_id: Id) -> Response:
    return _handle(visit, delivery_id, "Discarded.", lambda desk: deliveries.discard(desk, delivery_id))


def _handle(visit: Visit, delivery_id: int, said: str, action: Callable[[Desk], Outbound]) -> Response:
    """The form says where to go back to: a list, or else a case."""
    view = visit.form["view"] if visit.form["view"] in queue.DELIVERIES else ""
    try:
        with visit.desk() as desk:
            reference = action(desk).case.reference
    except CaseError as error:
        if view:
            return _deliveries_page(visit, view, 1, error)
        return case_page(visit, visit.row(Outbound, delivery_id).case, error, form=f"delivery-{delivery_id}")
    return visit.done(f"/mail/{view}" if view else f"/cases/{reference}", said)


def _deliveries_page(visit: Visit, view: str, number: int, error: CaseError | None = None) -> Response:
    context = {"view": view, "page": queue.deliveries(visit.session, view, number)}
    return visit.page("deliveries", context, error=str(error or ""), status=status_of(error))


def _replayed(visit: Visit, ids: list[int]) -> Response:
    said = f"{len(ids):,} put back in line. Mail that fails again returns here." if ids else "Nothing was parked."
    return visit.done("/mail/parked", said)
