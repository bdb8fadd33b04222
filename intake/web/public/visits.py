"""What the public pages share. They set no cookie: a secret in the address leads a visitor to their own chat."""

import ipaddress
from collections.abc import AsyncIterator, Callable, Coroutine, Mapping
from typing import Annotated, Any
from urllib.parse import urlsplit

from fastapi import Depends, Request, Response
from fastapi.responses import RedirectResponse
from fastapi.routing import APIRoute
from starlette.datastructures import FormData

from intake.cases.desk import CaseError, ForbiddenError
from intake.chat import answers, limits
from intake.chat.dialogue import Dialogue
from intake.web.errors import status_of
from intake.web.guard import POLICY
from intake.web.rendering import render


class PublicRoute(APIRoute):
    """Shows a refusal as a public page, and lets the listed origins frame whatever it serves."""

    def get_route_handler(self) -> Callable[[Request], Coroutine[Any, Any, Response]]:
        handle = super().get_route_handler()

        async def handle_publicly(request: Request) -> Response:
            try:
                if request.method == "POST" and request.headers.get("sec-fetch-site") == "cross-site":
                    raise ForbiddenError("This form was sent from another site. Please fill it in here.")
                response = await handle(request)
            except CaseError as error:
                response = refused(request, "public/problem.html", {}, error)
            urls = map(urlsplit, request.app.state.office.settings.embed_origins)
            if origins := " ".join(f"{url.scheme}://{url.netloc}" for url in urls):
                policy = POLICY.replace("frame-ancestors 'none'", f"frame-ancestors {origins}")
                response.headers["Content-Security-Policy"] = policy
            if request.path_params:
                response.headers["X-Robots-Tag"] = "noindex"
            return response

        return handle_publicly


async def _posted(request: Request) -> AsyncIterator[FormData]:
    async with request.form(max_files=100, max_fields=100) as form:
        yield form


Posted = Annotated[FormData, Depends(_posted)]


def text_of(form: FormData, name: str) -> str:
    value = form.get(name, "")
    return value if isinstance(value, str) else ""


def dialogue_of(request: Request, token: str | None, channel: str, *, new: bool = False) -> Dialogue:
    return Dialogue(request.app.state.office, token, client=_network(request), channel=channel, new=new)


def refused(request: Request, template: str, context: Mapping[str, Any], error: CaseError) -> Response:
    return render(request, template, {**context, "problem": str(error)}, status_of(error))


def see_other(path: str) -> Response:
    return RedirectResponse(path, 303)


def pdf(dialogue: Dialogue, name: str) -> Response:
    dialogue.allowance.take(limits.SHEETS)
    with dialogue.office.database.session() as session:
        file = answers.download(dialogue.office, dialogue.find(session).case, name)
    headers = {"Content-Disposition": f'attachment; filename="{file.name}"'}
    return Response(file.data, media_type="application/pdf", headers=headers)


def _network(request: Request) -> str:
    """Who a rate counts against. One IPv6 subscriber has a whole /64."""
    host = request.client.host if request.client else ""
    try:
        address = ipaddress.IPv6Address(host)
    except ValueError:
        return host
    return str(address.ipv4_mapped or ipaddress.ip_network((int(address), 64), strict=False))
