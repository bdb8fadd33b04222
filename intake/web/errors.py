"""Turns errors into pages for people, and leaves them JSON for programs."""

import logging
from http import HTTPStatus

from fastapi import FastAPI, Request, Response
from fastapi.exception_handlers import http_exception_handler
from fastapi.exceptions import RequestValidationError
from sqlalchemy.exc import DBAPIError
from starlette.exceptions import HTTPException

from intake.cases.desk import CaseError, ConflictError, ForbiddenError, NotFoundError
from intake.chat.limits import TooOftenError
from intake.store.database import cause, is_outage
from intake.web.rendering import render

log = logging.getLogger(__name__)

_TITLES = {
    403: "Not allowed",
    404: "Not found",
    429: "Too many requests",
    500: "Something went wrong",
    503: "Unavailable",
}
_USUAL = {
    404: "There is nothing at this address.",
    405: "This address only takes a form. Go back to the page that has it.",
    500: "The fault is ours, and it has been logged. Go back and try again.",
}


def status_of(error: CaseError | None) -> int:
    """The status of a page that shows this refusal, or none."""
    statuses = {NotFoundError: 404, ForbiddenError: 403, ConflictError: 409, TooOftenError: 429}
    return statuses.get(type(error), 422) if error else 200


def install(app: FastAPI) -> None:
    @app.exception_handler(HTTPException)
    async def refused(request: Request, error: HTTPException) -> Response:
        if request.url.path.startswith("/api/"):
            return await http_exception_handler(request, error)
        status = error.status_code
        if status < 400:
            return Response(status_code=status, headers=error.headers)
        phrase = HTTPStatus(status).phrase
        said = _USUAL.get(status, "") if error.detail == phrase else error.detail
        response = render(
            request, "error.html", {"title": _TITLES.get(status, "That did not work"), "said": said}, status
        )
        response.headers.update(error.headers or {})
        return response

    @app.exception_handler(RequestValidationError)
    async def invalid(request: Request, error: RequestValidationError) -> Response:
        first = error.errors()[0]
        if first["loc"][0] == "path":
            return await refused(request, HTTPException(404))
        return await refused(request, HTTPException(400, f'"{first["loc"][-1]}" is wrong. {first["msg"]}.'))

    @app.exception_handler(DBAPIError)
    @app.exception_handler(ConnectionError)
    async def database_failed(request: Request, error: Exception) -> Response:
        if not is_outage(error):
            raise error
        log.error("the database is unavailable", extra={"error": cause(error)})
        said = "The database is unavailable. Try again in a minute."
        return await refused(request, HTTPException(503, said, {"Retry-After": "60"}))

    @app.exception_handler(Exception)
    async def crashed(request: Request, error: Exception) -> Response:
        """The server logs the error after this answer."""
        return await refused(request, HTTPException(500))
