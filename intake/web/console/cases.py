"""The pages of one case."""

from collections.abc import Mapping
from itertools import takewhile
from typing import Any

from fastapi import APIRouter, HTTPException, Response
from sqlalchemy import select
from sqlalchemy.orm import selectinload

from intake import worksheet
from intake.access import users
from intake.cases.assessment import assessment_of
from intake.cases.desk import CaseError
from intake.sizing import survey
from intake.store import queue
from intake.store.models import Case, Crop, Message, Revision, Status, case_messages
from intake.web.console.visit import Staff, Visit
from intake.web.errors import status_of

router = APIRouter()


@router.get("/cases/{reference}")
def conversation(visit: Staff, reference: str) -> Response:
    return case_page(visit, visit.case(reference))


@router.get("/cases/{reference}/working")
def working(visit: Staff, reference: str, revision: int | None = None) -> Response:
    case = visit.case(reference)
    shown = revision_of(case, revision)
    return tab(visit, case, "working", {"revision": shown, "shown": assessment_of(shown)})


@router.get("/cases/{reference}/packages")
def packages(visit: Staff, reference: str) -> Response:
    return packages_page(visit, visit.case(reference))


@router.get("/cases/{reference}/audit")
def audit(visit: Staff, reference: str) -> Response:
    return tab(visit, visit.case(reference), "audit", {})


def case_page(visit: Visit, case: Case, error: CaseError | None = None, *, form: str = "", draft: str = "") -> Response:
    """`form` names the form that was posted, and `draft` is the mail that it would send."""
    messages = select(Message).join(case_messages).where(case_messages.c.case_id == case.id).order_by(Message.id)
    parts = selectinload(Message.attachments), selectinload(Message.deliveries), selectinload(Message.cases)
    context = {
        "messages": visit.session.scalars(messages.options(*parts)).all(),
        "others": queue.same_customer(visit.session, case),
        "form": form,
        "draft": draft,
    }
    return tab(visit, case, "conversation", context, error)


def packages_page(visit: Visit, case: Case, error: CaseError | None = None) -> Response:
    assessment, catalog = assessment_of(case.revision), visit.office.catalog
    sheet = assessment.sheet
    fits = [] if assessment.questions else survey(worksheet.application(sheet), catalog, metric=sheet.metric)
    cheaper = list(takewhile(lambda fit: not fit.fits, fits))
    context = {
        "fitting": [fit for fit in fits if fit.fits],
        "cheaper": sorted(cheaper, key=lambda fit: max(check.used for check in fit.checks)),
        "dearer": [fit for fit in fits[len(cheaper) :] if not fit.fits],
        "catalog": catalog,
    }
    return tab(visit, case, "packages", context, error)


def tab(visit: Visit, case: Case, name: str, context: Mapping[str, Any], error: CaseError | None = None) -> Response:
    """One of a case's pages, with what they all show around it."""
    session = visit.session
    for_manager = case.status in (Status.NEEDS_APPROVAL, Status.APPROVED, Status.DECLINED) and not case.follow_up
    view = "approval" if for_manager else "review"
    crops = select(Crop.message_id, Crop.origin, Crop.line).join(Message).join(case_messages)
    shared = {
        "case": case,
        "tab": name,
        "assessment": assessment_of(case.revision),
        "people": [each for each in users.everyone(session) if each.active],
        "view": view,
        "following": queue.next_case(session, queue.views(visit.user.id)[view], case),
        "crops": {tuple(row) for row in session.execute(crops.where(case_messages.c.case_id == case.id))},
        "fields": worksheet.FIELDS,
        "show_value": worksheet.show_value,
    }
    return visit.page(f"case/{name}", {**shared, **context}, error=str(error or ""), status=status_of(error))


def revision_of(case: Case, number: int | None) -> Revision:
    """By default, the latest."""
    if number is not None and not 1 <= number <= len(case.revisions):
        raise HTTPException(404, f"{case.reference} has no such revision.")
    return case.revisions[number - 1] if number else case.revision
