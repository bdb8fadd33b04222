"""/api/v1/. No route changes a case that exists, so no token can approve one."""

import json
from typing import Annotated, Any

from fastapi import APIRouter, Depends, Header, HTTPException, Query, Response
from sqlalchemy import select
from sqlalchemy.orm import Session

from intake.cases import conversation
from intake.cases.assessment import assess
from intake.cases.desk import Actor
from intake.cases.export import case_json, case_row
from intake.cases.incoming import Incoming
from intake.cases.understanding import Understanding
from intake.chat.answers import is_released
from intake.chat.sheets import heed
from intake.store.base import digest
from intake.store.models import Case, Status
from intake.store.tokens import ROLES, ApiToken, Submission
from intake.web.api import schemas
from intake.web.api.access import TheOffice, may
from intake.web.api.reading import sheet_of


def _problems(by_status: dict[int, str]) -> dict[int | str, dict[str, Any]]:
    return {status: {"model": schemas.Problem, "description": said} for status, said in by_status.items()}


router = APIRouter(
    prefix="/api/v1",
    responses=_problems(
        {
            401: "No token, or one that is unknown or revoked",
            403: "The token's role does not allow it",
            422: "The request is not valid",
            429: "Too many requests",
        }
    ),
)
_NO_CASE = _problems({404: "No such case, or not one that this token may read"})


@router.post("/size", summary="Size an application", dependencies=[Depends(may("size"))])
def size(body: schemas.Application, office: TheOffice) -> schemas.Sizing:
    """Stores and sends nothing. A vehicle gets its torque and heat, but no package."""
    assessment = assess(sheet_of(body)[0], office.catalog)
    return schemas.Sizing(**assessment.summary() | ({"package": None} if assessment.vehicular else {}))


@router.post(
    "/cases",
    summary="Open a case",
    status_code=201,
    responses={
        200: {"model": schemas.Case, "description": "The key was used before, with this body"},
        **_problems({409: "The key was used before, with another body"}),
    },
)
def open_case(
    body: schemas.NewCase,
    office: TheOffice,
    response: Response,
    token: Annotated[ApiToken, Depends(may("open"))],
    idempotency_key: Annotated[str | None, Header(min_length=1, max_length=200)] = None,
) -> schemas.Case:
    """Send an `Idempotency-Key`, and a repeat returns the first case instead of opening another."""
    sheet, intents = sheet_of(body)
    heed(sheet, body.subject)
    sheet.contact = sheet.contact.model_copy(update=body.contact.model_dump(exclude_defaults=True))
    found = Understanding(new=[assess(sheet, office.catalog)], intents=intents)
    stated = body.model_dump(exclude_defaults=True)
    fingerprint = digest(json.dumps(stated))
    with office.desk(Actor(f"API ({token.name})")) as desk:
        desk.session.get(ApiToken, token.id, with_for_update=True)  # a repeat waits here for the first to commit
        same_key = select(Submission).where(Submission.token_id == token.id, Submission.key == idempotency_key)
        if earlier := idempotency_key and desk.session.scalar(same_key):
            if earlier.digest != fingerprint:
                raise HTTPException(409, "That Idempotency-Key was used with another body. Use a new key.")
            case, response.status_code = earlier.case, 200
        else:
            case = conversation.receive(desk, _incoming(body, stated), found=found).cases[0]
            desk.session.add(Submission(case=case, token_id=token.id, key=idempotency_key, digest=fingerprint))
            desk.session.flush()
        response.headers["Location"] = f"/api/v1/cases/{case.reference}"
        return schemas.Case(**case_json(case))


@router.get("/cases", summary="List cases", dependencies=[Depends(may("read"))])
def list_cases(
    office: TheOffice,
    status: Status | None = None,
    sender: Annotated[str | None, Query(max_length=320, description="The customer's email address.")] = None,
    updated_since: Annotated[schemas.Moment | None, Query(description="In UTC, unless it has an offset.")] = None,
    limit: Annotated[int, Query(ge=1, le=200)] = 50,
    cursor: Annotated[str | None, Query(pattern=r"^[0-9]{1,9}$", description="The last page's `next`.")] = None,
) -> schemas.CasePage:
    """Newest first."""
    query = select(Case).order_by(Case.id.desc()).limit(limit + 1)
    if status:
        query = query.where(Case.status == status)
    if sender:
        query = query.where(Case.sender == sender.lower())
    if updated_since:
        query = query.where(Case.updated_at >= updated_since)
    if cursor:
        query = query.where(Case.id < int(cursor))
    with office.database.session() as session:
        cases = session.scalars(query).all()
    rows = [schemas.CaseRow(**case_row(case)) for case in cases[:limit]]
    return schemas.CasePage(cases=rows, next=str(cases[limit - 1].id) if len(cases) > limit else None)


@router.get("/cases/{reference}", summary="Read a case", responses=_NO_CASE)
def read_case(
    reference: str, office: TheOffice, token: Annotated[ApiToken, Depends(may("read", "open"))]
) -> schemas.Case:
    """A `submit` token reads only the cases that it opened."""
    with office.database.session() as session:
        return schemas.Case(**case_json(_find(session, reference, token)))


@router.get("/cases/{reference}/messages", summary="Read a case's conversation", responses=_NO_CASE)
def read_messages(
    reference: str, office: TheOffice, token: Annotated[ApiToken, Depends(may("read"))]
) -> schemas.Messages:
    """What the customer wrote and what we let out, oldest first. Staff's notes and held replies are left out."""
    with office.database.session() as session:
        messages = [
            schemas.Message(
                at=each.created_at,
                direction="in" if each.direction == "in" else "out",
                author=each.author,
                subject=each.subject,
                text=each.text,
                attachments=[attachment.name for attachment in each.attachments],
            )
            for each in _find(session, reference, token).messages
            if each.direction == "in" or is_released(each)
        ]
    return schemas.Messages(messages=messages)


def _find(session: Session, reference: str, token: ApiToken) -> Case:
    query = select(Case).where(Case.reference == reference.upper())
    if "read" not in ROLES[token.role]:
        query = query.join(Submission).where(Submission.token_id == token.id)
    if case := session.scalar(query):
        return case
    raise HTTPException(404, "There is no such case.")


def _incoming(body: schemas.NewCase, stated: dict[str, Any]) -> Incoming:
    figures = {"description": body.description, **stated.get("inputs", {}), **stated.get("contact", {})}
    lines = [f"{key}: {value}" for key, value in figures.items() if value != ""]
    return Incoming(
        "\n".join([body.text, *lines] if body.text else lines),
        channel="api",
        subject=body.subject or body.description[:80],
        sender=body.contact.email,
        name=body.contact.name,
        verified=False,
        mail_reply=body.send_answer,
    )
