"""The pages that customers use: the chat and the worksheet."""

from fastapi import FastAPI

from intake.cases.office import Office
from intake.web.public import chat, worksheet


def install(app: FastAPI, office: Office) -> None:
    """Add the public pages, unless they are turned off."""
    if office.settings.public_pages:
        app.include_router(chat.router)
        app.include_router(worksheet.router)
