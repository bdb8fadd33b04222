"""Opens a case, gives it a new revision, and moves it to where that revision leaves it."""

import secrets
from collections.abc import Iterable

from intake.cases import letters, outbox
from intake.cases.assessment import Assessment, assessment_of, differences
from intake.cases.desk import Desk
from intake.cases.letters import Say
from intake.store.models import Case, Participant, Revision, Role, Status
from intake.worksheet.fields import FIELDS

REFERENCE = r"WCB-[0-9A-Z]{8}"
_UNMISTAKABLE = "23456789BCDFGHJKMNPQRSTVWXZ"  # no vowels to spell words, nothing that looks like another


def open_case(
    desk: Desk, assessment: Assessment, *, channel: str, sender: str, name: str, subject: str, verified: bool
) -> Case:
    contact = assessment.sheet.contact
    case = Case(
        reference=_new_reference(),
        token=secrets.token_hex(12),
        version=0,
        channel=channel,
        sender=sender,
        verified=verified,
        name=(name or contact.name)[:100],
        company=contact.company[:100],
        subject=letters.base_subject(subject),
        status="new",
        follow_up="",
        stalls=0,
        created_at=desk.now,
        updated_at=desk.now,
        status_at=desk.now,
        participants=[],
        tags=[],
        revisions=[],
        approvals=[],
        messages=[],
    )
    desk.session.add(case)
    desk.record(case, "opened", f"by {channel}")
    admit(case, [sender])
    _store(desk, case, assessment)
    return case


def admit(case: Case, addresses: Iterable[str]) -> None:
    """Let these addresses continue the case."""
    known = {participant.address for participant in case.participants}
    for address in dict.fromkeys(addresses):
        if address and address not in known:
            case.participants.append(Participant(address=address))


def revise(desk: Desk, case: Case, assessment: Assessment, detail: str = "") -> None:
    """Store a new revision. An approval belongs to the old one, so it is void, and the customer is told."""
    before, approval = assessment_of(case.revision), case.approval
    changes = differences(before.sheet, assessment.sheet)
    if before.package != assessment.package:
        changes["Package"] = [each.sizing.fit.title if each.sizing.fit else "" for each in (before, assessment)]
    if case.vehicular != assessment.vehicular:
        changes["Vehicular"] = ["yes", "no"] if case.vehicular else ["no", "yes"]
    outbox.withdraw(desk, case, "A newer revision replaced it.", queued_too=bool(approval) or "Vehicular" in changes)
    _store(desk, case, assessment)
    case.company = case.company or assessment.sheet.contact.company[:100]
    desk.record(case, "revised", f"Revision {case.revision.number}. {detail}".strip(), changes)
    if approval:
        approval.voided_at, case.series = desk.now, None
        desk.record(case, "approval_voided", f"It covered revision {approval.revision_number}.")
        extra = {"date": letters.long_date(desk, approval.created_at), "approved_revision": approval.revision_number}
        letters.write(desk, [Say(case, "voided", extra, assessment)], always=True)


def follow_outcome(desk: Desk, case: Case, assessment: Assessment) -> None:
    """Move the case to the status of its outcome."""
    if assessment.outcome == "needs_approval":
        queue_for_approval(desk, case, assessment)
        return
    reasons = {
        "needs_info": "Asked for: " + ", ".join(FIELDS[key].name for key in assessment.unresolved or ()),
        "needs_confirmation": "Asked to confirm figures read from an image.",
        "needs_review": " ".join(note.text for note in assessment.reasons),
    }
    desk.move(case, Status(assessment.outcome), reasons.get(assessment.outcome, "").removesuffix(" for: "))


def queue_for_staff(desk: Desk, case: Case, assessment: Assessment, reason: str) -> None:
    """Leave the next step to a person: a manager if it is ready for a decision, or else customer service."""
    decided = any(each.revision_number == case.revision.number for each in case.approvals)
    if assessment.outcome == "needs_approval" and not decided:
        queue_for_approval(desk, case, assessment)
    else:
        desk.move(case, Status.NEEDS_REVIEW, reason)


def queue_for_approval(desk: Desk, case: Case, assessment: Assessment) -> None:
    if case.status != Status.NEEDS_APPROVAL:
        extra = {"url": desk.office.settings.case_url(case.reference)}
        letters.tell_staff(desk, [Say(case, "approval_waits", extra, assessment)], Role.MANAGER)
    reason = " ".join(["Vehicular: needs written approval.", *(note.text for note in assessment.reasons)])
    desk.move(case, Status.NEEDS_APPROVAL, reason)


def _new_reference() -> str:
    """Drawn as one number, since each draw is a system call."""
    base = len(_UNMISTAKABLE)
    number = secrets.randbelow(base**8)
    return "WCB-" + "".join(_UNMISTAKABLE[number // base**place % base] for place in range(8))


def _store(desk: Desk, case: Case, assessment: Assessment) -> None:
    revision = Revision(
        number=len(case.revisions) + 1,
        created_at=desk.now,
        author=desk.actor.name,
        catalog_digest=desk.office.catalog_digest,
        record=assessment.model_dump_json(exclude_defaults=True),
    )
    case.revisions.append(revision)
    case.kind, case.vehicular = assessment.sizing.kind, assessment.vehicular
    for note in assessment.reasons:
        desk.tag(case, "review", note.code)
    for key in assessment.unresolved:
        desk.tag(case, "missing", key)
