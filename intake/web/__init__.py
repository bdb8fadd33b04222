"""The staff console, the public pages and the API."""

from fastapi import FastAPI
from starlette.types import ASGIApp

from intake.access import links, sessions, users
from intake.cases.office import Office
from intake.chat.dialogue import drop_abandoned
from intake.store import throttle
from intake.web import api, console, errors, monitoring, public, rendering
from intake.web.guard import Guard


class _App(FastAPI):
    def build_middleware_stack(self) -> ASGIApp:
        """The guard goes outside everything, so that it covers the response to a crash too."""
        return Guard(super().build_middleware_stack(), https=self.state.office.settings.base_url.startswith("https:"))


def create_app(office: Office) -> FastAPI:
    app = _App(title="AskWCB", version="1", docs_url=None, redoc_url=None)
    app.state.office = office
    rendering.install(app, office.settings)

    errors.install(app)
    console.install(app)
    for part in (public, api, monitoring):
        part.install(app, office)
    return app


def welcome(office: Office) -> list[str]:
    """Lines for the start-up banner. While there is no user, they hold the link that creates the first."""
    with office.database.transaction() as session:
        if users.any_exist(session):
            return []
        link = links.issue(session, office.settings, None)
    return [f"Create the first admin at this one-time set-up link, within {links.DAYS} days:", f"  {link}"]


def tidy_up(office: Office) -> None:
    """Drop what has expired."""
    throttle.drop_expired(office.database)
    with office.database.transaction() as session:
        sessions.drop_expired(session)
        links.drop_expired(session)
    drop_abandoned(office)
