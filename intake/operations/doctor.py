"""Checks an installation, and says how to put right what is wrong. It migrates nothing, and sends and takes no mail."""

import difflib
import os
import shutil
from collections.abc import Iterator
from contextlib import closing
from importlib.util import find_spec
from pathlib import Path
from typing import Literal
from urllib.parse import urlsplit

from sqlalchemy import func, select
from sqlalchemy.exc import DBAPIError

from intake import health
from intake.cases.office import Office
from intake.operations import mail_checks
from intake.operations.findings import Finding, fail, ok, warn
from intake.operations.tables import revision_of, revisions
from intake.replies.mail import TemplateError
from intake.settings import Settings, SettingsError, load_settings
from intake.sizing import CatalogError
from intake.store.database import cause
from intake.store.models import Inbound, Role, User

LOW_DISK_BYTES = 1024**3


def examine() -> Iterator[Finding]:
    yield from _spelling()
    try:
        office = Office(load_settings())
    except (SettingsError, CatalogError, TemplateError) as error:
        yield fail("Settings", str(error), "Correct it, and run this again. docs/settings.md lists every setting.")
        return
    with closing(office):
        yield from _settings(office.settings)
        yield _data_folder(office.settings)
        database, state = _database(office)
        yield database
        if state == "current":
            yield from _work(office)
        if state == "current" or not office.settings.oauth_client_id:
            yield from mail_checks.examine(office)
        elif state == "new":
            yield fail("Mailbox", "The mail account is not signed in.", "Run `askwcb sign-in`.")
        else:
            yield warn("Mailbox", "Not checked: its sign-in is kept in the database.", "Put the database right first.")


def _spelling() -> Iterator[Finding]:
    known = [f"ASKWCB_{name.upper()}" for name in Settings.model_fields]
    for name in sorted(each for each in os.environ if each.startswith("ASKWCB_") and each.upper() not in known):
        near = difflib.get_close_matches(name, known, n=1, cutoff=0.8)
        yield warn("Settings", f"{name} is no setting.", f"Did you mean {near[0]}?" if near else "Remove it.")


def _settings(settings: Settings) -> Iterator[Finding]:
    held = ", and every automatic reply is held for staff" if settings.hold_replies else ""
    yield ok("Settings", f"The address is {settings.address}{held}.")
    if settings.domain == "example.org":
        yield warn("Settings", "That address is only an example.", "Set ASKWCB_ADDRESS to the one customers write to.")
    if not settings.public_url:
        yield warn("Web", f"Links in mail point to {settings.base_url}.", "Set ASKWCB_PUBLIC_URL to your proxy's URL.")
    elif (url := urlsplit(settings.public_url)).scheme == "http" and url.hostname not in ("localhost", "127.0.0.1"):
        yield warn("Web", "Staff passwords travel unencrypted.", "Add a TLS proxy, and give ASKWCB_PUBLIC_URL https.")
    if not find_spec("rapidocr"):
        yield warn("Scans", "Scans and photos go to staff unread.", "Install the extra: pip install '.[ocr]'.")


def _data_folder(settings: Settings) -> Finding:
    folder = settings.data_dir.absolute()
    nearest = next(path for path in (folder, *folder.parents) if os.access(path, os.F_OK))
    if not (nearest.is_dir() and os.access(nearest, os.W_OK | os.X_OK)):
        fix = "Run this as the service's user, give that user the folder, or set ASKWCB_DATA_DIR."
        return fail("Data", f"{folder} can't be written.", fix)
    free = shutil.disk_usage(nearest).free
    said = f"{folder} has {free / 1024**3:,.1f} GB free."
    if free < LOW_DISK_BYTES:
        return warn("Data", said, "Free some space. On a full disk no mail is accepted.")
    if nearest == folder and folder.stat().st_mode & 0o007:
        return warn("Data", f"Every user of this machine can look into {folder}.", f"Run chmod 700 {folder}.")
    return ok("Data", said)


def _database(office: Office) -> tuple[Finding, Literal["current", "new", "unusable"]]:
    database, revision = office.database, None
    try:
        if not database.is_sqlite or os.access(Path(database.url.database or ""), os.F_OK):
            with database.engine.connect() as connection:
                revision = revision_of(connection)
    except (DBAPIError, OSError) as error:
        fix = "Start the server, and check the host, name, user and password in ASKWCB_DATABASE_URL."
        fix = "Check the file's owner and mode. If it is damaged, restore a backup." if database.is_sqlite else fix
        return fail("Database", f"{database.url} can't be opened: {cause(error)}", fix), "unusable"
    if revision is None:
        return warn("Database", f"{database.url} is not set up yet.", "`askwcb serve` sets it up."), "new"
    if revision not in (known := revisions()):
        return fail("Database", f"{database.url} is from a newer AskWCB.", "Upgrade this one."), "unusable"
    if revision != known[-1]:
        fix = "Take a backup. `askwcb serve` then migrates it."
        return warn("Database", f"{database.url} is from an older AskWCB.", fix), "unusable"
    return ok("Database", f"{database.url} is up to date."), "current"


def _work(office: Office) -> Iterator[Finding]:
    with office.database.session() as session:
        roles = set(session.scalars(select(User.role).where(User.active)))
        parked = session.scalar(select(func.count(Inbound.id)).where(Inbound.state == "parked"))
    if Role.ADMIN not in roles:
        yield warn("Staff", "There is no admin.", "Open the link that `askwcb serve` prints, or see `askwcb user`.")
    if Role.MANAGER not in roles:
        yield warn("Staff", "There is no manager to approve vehicles.", "Add one in the console, or by `askwcb user`.")
    if parked:
        yield warn("Queue", f"Parked mails: {parked:,}.", "The console says why. `askwcb replay` tries them again.")
    for warning in health.warnings(office):
        yield warn("Queue", warning, "See that `askwcb serve` is running, and read its log.")
