"""The PDFs of a case, rendered from what its revisions stored."""

from collections.abc import Mapping, Sequence
from datetime import date, datetime
from typing import TYPE_CHECKING, Any

from sqlalchemy import select
from sqlalchemy.orm import Session, selectinload

from intake.cases.assessment import Assessment, assessment_of
from intake.cases.office import Office
from intake.cases.view import input_rows
from intake.documents.model import File
from intake.store.models import Approval, Case, Message

if TYPE_CHECKING:
    from intake.replies.pdf import Sheet

NOT_APPROVED = "Vehicular application: not approved"


def calculation_sheet(office: Office, case: Case, number: int | None = None, *, quote: bool = True) -> File:
    """The sheet of a revision, by default the latest. An unapproved vehicle's names a package: it is for staff."""
    revision = case.revisions[number - 1] if number else case.revision
    approved = case.approval is not None and case.approval.revision_number == revision.number
    data = sheet_pdf(
        office,
        assessment_of(revision),
        case.reference,
        revision.number,
        revision.created_at,
        approved=approved,
        quote=quote,
    )
    return File(f"{case.reference}-r{revision.number}-calculation.pdf", data)


def sheet_pdf(
    office: Office,
    assessment: Assessment,
    reference: str,
    number: int,
    at: datetime,
    *,
    approved: bool = False,
    quote: bool = True,
) -> bytes:
    from intake.replies import pdf

    banner = NOT_APPROVED if assessment.vehicular and not approved else ""
    if assessment.questions or assessment.unconfirmed:
        banner = "Not a recommendation: figures are missing or unconfirmed"
    return pdf.calculation_sheet(_sheet(office, assessment, reference, number, at, banner, quote=quote))


def approval_letter(office: Office, case: Case, approval: Approval, *, quote: bool = True) -> File:
    from intake.replies import pdf

    revision = case.revisions[approval.revision_number - 1]
    banner = "Void: the application has changed" if approval.voided_at else ""
    sheet = _sheet(
        office, assessment_of(revision), case.reference, revision.number, revision.created_at, banner, quote=quote
    )
    data = pdf.approval_letter(
        sheet,
        approver=approval.approver,
        approved_on=local_date(office, approval.created_at),
        conditions=approval.comment,
    )
    return File(f"{case.reference}-r{revision.number}-approval.pdf", data)


def blank_form(office: Office) -> File:
    from intake.documents.form import fillable_worksheet

    return File("sizing-worksheet.pdf", fillable_worksheet(office.settings.company_name, office.settings.address))


def preload(session: Session, messages: Sequence[Message]) -> None:
    """Load all that these messages' enclosures are drawn from, in a few queries for the lot."""
    if ids := [message.id for message in messages if message.enclosures]:
        cases = selectinload(Message.cases).options(selectinload(Case.revisions), selectinload(Case.approvals))
        session.scalars(select(Message).where(Message.id.in_(ids)).options(cases)).all()


def enclosure(office: Office, message: Message, entry: Mapping[str, Any]) -> File:
    """Render one entry of `message.enclosures`."""
    if entry["kind"] == "blank":
        return blank_form(office)
    case = next(case for case in message.cases if case.reference == entry["reference"])
    if entry["kind"] == "sheet":
        return calculation_sheet(office, case, entry["revision"], quote=entry["quote"])
    approval = next(each for each in case.approvals if each.approved and each.revision_number == entry["revision"])
    return approval_letter(office, case, approval, quote=entry["quote"])


def local_date(office: Office, moment: datetime) -> date:
    return moment.astimezone(office.settings.timezone).date()


def _sheet(
    office: Office, assessment: Assessment, reference: str, number: int, at: datetime, banner: str, *, quote: bool
) -> "Sheet":
    from intake.replies.pdf import Sheet

    contact = assessment.sheet.contact
    return Sheet(
        reference=reference,
        revision=number,
        date=local_date(office, at),
        company=office.settings.company_name,
        company_details=office.settings.company_details,
        customer=", ".join(filter(None, (contact.name, contact.company))) if quote else "",
        description=assessment.sheet.description if quote else "",
        inputs=input_rows(assessment.sheet, quote=quote),
        sizing=assessment.sizing,
        caution=office.renderer.plain("caution.txt"),
        banner=banner,
    )
