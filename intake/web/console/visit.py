"""What every console route starts from: who is asking, what they posted, and how to answer them."""

import hmac
from collections.abc import Iterator, Mapping
from contextlib import AbstractContextManager
from dataclasses import dataclass
from typing import Annotated, Any, TypeVar
from urllib.parse import quote, unquote, urlencode, urlsplit

from fastapi import Depends, HTTPException, Path, Request, Response
from fastapi.responses import RedirectResponse
from sqlalchemy import select
from sqlalchemy.orm import Session

from intake import health
from intake.access import sessions, users
from intake.cases.desk import Actor, Desk
from intake.cases.office import Office
from intake.store import queue
from intake.store.access import SignIn
from intake.store.base import Base, digest
from intake.store.models import Case, Role, User
from intake.web.rendering import render

SESSION_COOKIE = "askwcb_session"
_SAID_COOKIE = "askwcb_said"

Row = TypeVar("Row", bound=Base)
Id = Annotated[int, Path(ge=0, lt=2**31)]


class Posted(dict[str, str]):
    """A form's fields. One that was left out reads as empty."""

    def __missing__(self, key: str) -> str:
        return ""

    def number(self, key: str) -> int:
        """A whole number, or -1, which is no row's id and no case's version."""
        return int(self[key]) if self[key].isdecimal() and len(self[key]) < 10 else -1


async def _posted(request: Request) -> Posted:
    if request.method != "POST":
        return Posted()
    async with request.form() as form:
        return Posted({key: value for key, value in form.items() if isinstance(value, str)})


Form = Annotated[Posted, Depends(_posted)]


def csrf_token(cookie: str) -> str:
    """Only a page that was served to the holder of this cookie can know it."""
    return digest(f"csrf {cookie}")


def is_genuine(form: Posted, cookie: str) -> bool:
    return bool(cookie) and hmac.compare_digest(digest(form["csrf"]), digest(csrf_token(cookie)))


def set_cookie(request: Request, response: Response, name: str, value: str, *, seconds: int | None = None) -> None:
    secure = request.app.state.office.settings.base_url.startswith("https:")
    response.set_cookie(name, value, max_age=seconds, httponly=True, samesite="lax", secure=secure)


@dataclass
class Visit:
    """One request by a signed-in member of staff. `session` is for reading; changes go through `desk`."""

    request: Request
    office: Office
    session: Session
    sign_in: SignIn
    form: Posted

    @property
    def user(self) -> User:
        return self.sign_in.user

    def desk(self) -> AbstractContextManager[Desk]:
        return self.office.desk(Actor.signed_in(self.user))

    def case(self, reference: str) -> Case:
        if case := self.session.scalar(select(Case).where(Case.reference == reference.upper())):
            return case
        raise HTTPException(404, f"There is no case {reference[:40]}.")

    def row(self, model: type[Row], key: object) -> Row:
        if row := self.session.get(model, key):
            return row
        raise HTTPException(404)

    def link(self, path: str = "", **changes: object) -> str:
        """This page's address, or another path with its query, with some parameters changed."""
        query = {**self.request.query_params, "page": None, **changes}
        kept = urlencode({key: value for key, value in query.items() if value not in (None, "")})
        return (path or self.request.url.path) + (f"?{kept}" if kept else "")

    def page(self, name: str, context: Mapping[str, Any], *, error: str = "", status: int = 200) -> Response:
        """Render a page. After an error its forms show again what was `typed`."""
        counts, has_manager = queue.counts(self.session, self.user.id), users.has_manager(self.session)
        self.session.commit()  # gives the connection back before the warnings take one
        shared = {
            "visit": self,
            "user": self.user,
            "csrf": csrf_token(self.request.cookies[SESSION_COOKIE]),
            "typed": self.form,
            "error": error,
            "said": unquote(self.request.cookies.get(_SAID_COOKIE, "")),
            "counts": counts,
            "warnings": health.warnings(self.office),
            "no_manager": "" if has_manager else users.NO_MANAGER,
        }
        response = render(self.request, f"console/{name}.html", {**shared, **context}, status)
        if shared["said"]:
            response.delete_cookie(_SAID_COOKIE)
        return response

    def done(self, path: str, said: str) -> Response:
        """Go to a page, which says once what was done."""
        response = RedirectResponse(path, 303)
        set_cookie(self.request, response, _SAID_COOKIE, quote(said), seconds=60)
        return response


def _visit(request: Request, form: Form) -> Iterator[Visit]:
    office: Office = request.app.state.office
    cookie = request.cookies.get(SESSION_COOKIE, "")
    sign_in = sessions.resume(office.database, cookie) if cookie else None
    if sign_in is None:
        raise HTTPException(303, headers={"Location": _sign_in_page(request)})
    if request.method == "POST" and not is_genuine(form, cookie):
        raise HTTPException(403, "That form is out of date, so nothing was saved. Go back, reload, and try again.")
    with office.database.session() as session:
        yield Visit(request, office, session, sign_in, form)


def _sign_in_page(request: Request) -> str:
    """It leads back to the page that was asked for, or that the form was on."""
    wanted = str(request.url) if request.method == "GET" else request.headers.get("referer", "")
    try:
        back = urlsplit(wanted)._replace(scheme="", netloc="").geturl()
    except ValueError:
        back = ""
    return "/login" if back in ("", "/") else f"/login?{urlencode({'next': back})}"


Staff = Annotated[Visit, Depends(_visit)]


def _admin(visit: Staff) -> Visit:
    if visit.user.role != Role.ADMIN:
        raise HTTPException(403, "Only an admin can manage users.")
    return visit


Admin = Annotated[Visit, Depends(_admin)]
