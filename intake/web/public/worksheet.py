"""/worksheet: the form, and the page that holds its answer. Neither needs a script."""

import secrets
from typing import Any

from fastapi import APIRouter, Request, Response
from starlette.datastructures import FormData

from intake.cases.desk import CaseError
from intake.chat.dialogue import Dialogue, tidy
from intake.chat.prompts import unit_of
from intake.chat.sheets import ORDER
from intake.store.base import digest
from intake.web.public import form as forms
from intake.web.public.form import Form
from intake.web.public.visits import Posted, PublicRoute, dialogue_of, pdf, refused, see_other, text_of
from intake.web.rendering import render
from intake.worksheet.fields import ACTUATION_NAMES, FIELDS
from intake.worksheet.model import Worksheet

router = APIRouter(prefix="/worksheet", route_class=PublicRoute, include_in_schema=False)

_NAMES = ("duty", "units", "description", "holds_load", *FIELDS, *forms.CONTACT)
_NONCE_LENGTH = 32


@router.get("")
def blank(request: Request, duty: str = "", units: str = "") -> Response:
    return render(request, "public/worksheet.html", _context(request, Form({"duty": duty, "units": units})))


@router.post("")
def send(request: Request, posted: Posted) -> Response:
    """The token comes from the page's nonce and the figures, so a form that is sent twice opens one case."""
    form, nonce = _form(posted), text_of(posted, "nonce")
    token = digest(f"{nonce}{form.typed}")[:40] if len(nonce) == _NONCE_LENGTH else None
    dialogue = dialogue_of(request, token, "form", new=True)
    if dialogue.screen().reference:
        return see_other(f"/worksheet/{dialogue.token}")
    return _hand_in(request, dialogue, form)


@router.get("/{token}")
def answer(request: Request, token: str) -> Response:
    return render(request, "public/result.html", _result(dialogue_of(request, token, "form")))


@router.post("/{token}")
def give_address(request: Request, token: str, posted: Posted) -> Response:
    dialogue = dialogue_of(request, token, "form")
    try:
        dialogue.give_address(text_of(posted, "address"))
    except CaseError as error:
        return refused(request, "public/result.html", _result(dialogue), error)
    return see_other(f"/worksheet/{token}")


@router.get("/{token}/change")
def filled_in(request: Request, token: str) -> Response:
    dialogue = dialogue_of(request, token, "form")
    screen = dialogue.screen()
    form = Form.of(screen.sheet, dialogue.office.catalog, screen.address)
    return render(request, "public/worksheet.html", _context(request, form))


@router.post("/{token}/change")
def change(request: Request, token: str, posted: Posted) -> Response:
    dialogue = dialogue_of(request, token, "form")
    return _hand_in(request, dialogue, _form(posted), dialogue.screen().sheet)


@router.get("/{token}/{name}.pdf")
def download(request: Request, token: str, name: str) -> Response:
    return pdf(dialogue_of(request, token, "form"), name)


def _form(posted: FormData) -> Form:
    return Form({name: tidy(text_of(posted, name)[: 2 * forms.MAX_DESCRIPTION]) for name in _NAMES})


def _hand_in(request: Request, dialogue: Dialogue, form: Form, earlier: Worksheet | None = None) -> Response:
    office = dialogue.office
    assessment = form.read(office.catalog, earlier)
    needs_person = assessment.vehicular or office.settings.hold_replies
    if (needs_person or (assessment.outcome == "needs_review" and not form.errors)) and not form.address:
        form.errors["email"] = "A person will look at this application, so we need an address to answer you."
    if form.errors:
        return render(request, "public/worksheet.html", _context(request, form), 422)
    try:
        dialogue.hand_in(assessment.sheet, form.as_text(), form.address)
    except CaseError as error:
        return refused(request, "public/worksheet.html", _context(request, form), error)
    return see_other(f"/worksheet/{dialogue.token}")


def _context(request: Request, form: Form) -> dict[str, Any]:
    names = {key: FIELDS[key].name.replace("per inch of", "per unit of") for key in ORDER}  # the box names the unit
    return {
        "form": form,
        "forms": forms,
        "labels": {"duty": "Duty", "description": "Description", **names, **forms.CONTACT},
        "choice_names": ACTUATION_NAMES,
        "unit_of": unit_of,
        "nonce": secrets.token_hex(_NONCE_LENGTH // 2),
        "changing": "token" in request.path_params,
        "problem": "",
    }


def _result(dialogue: Dialogue) -> dict[str, Any]:
    return {"screen": dialogue.screen(), "here": f"/worksheet/{dialogue.token}", "problem": ""}
