"""Takes new mail from the company's mailbox.

A mail is committed to the inbox, then marked or moved, and only then does our position pass it. A crash between two
steps fetches it again, and the inbox drops the repeat. The position's row is also the lock, so one node fetches at a
time.

A server may renumber a folder (a new UIDVALIDITY), and then the position says nothing. What is there at that moment
is new only if we don't know its fingerprint and its headers say that it came lately.
"""

import logging
import re
import time
from collections import Counter
from datetime import datetime, timedelta
from typing import Any

from pydantic import BaseModel
from sqlalchemy import select

from intake.cases.office import Office
from intake.mail import inbox
from intake.mail.imap import Folder, MailboxError
from intake.store.base import now
from intake.store.models import State

log = logging.getLogger(__name__)

KEY = "imap"  # the State row with our position
FETCH = "fetch"  # and the one that `intake.health` reads
BATCH = 50
REMEMBERED = 5000
ATTEMPTS = 7  # at a mail that the server won't hand over: some minutes, with the backoff
STALE = timedelta(days=14)  # mail this much older than our last fetch was put there by a person or a migration
CLOCK_SLACK = timedelta(days=1)
LONGEST_WAIT_SECONDS = 300
_CONTENT_HEADERS = re.compile(rb"^content-.*\n(?:[ \t].*\n)*", re.IGNORECASE | re.MULTILINE)


class Position(BaseModel):
    mailbox: str
    numbering: str
    started_at: datetime
    uid: int  # the last that we passed
    renumbered_to: int = 0  # the last UID that was there when the numbering changed
    fingerprints: list[str]  # of the newest mails that we passed


class Fetcher:
    def __init__(self, office: Office) -> None:
        self.office, self.folder = office, Folder(office)
        self._failed: Counter[int] = Counter()  # by UID, how often a batch with it failed
        self._failures, self._not_before = 0, 0.0
        with office.database.transaction() as session:
            rows = [{"key": key, "value": {}} for key in (KEY, FETCH)]
            session.execute(office.database.insert(State).on_conflict_do_nothing(), rows)

    def poll(self) -> bool:
        """Fetch, unless we are backing off: a wrong password tried every few seconds gets an account locked."""
        if time.monotonic() < self._not_before:
            return False
        was_connected = self.folder.is_connected
        try:
            more = self.fetch()
        except MailboxError as error:
            if was_connected and not self.folder.is_connected and not self._failures:
                self._failures = 1
                return True  # servers drop idle connections, so try a new one at once
            self.folder.close()
            self._failures += 1
            wait = self.office.settings.imap_poll_seconds * 2 ** min(self._failures - 1, 20)
            self._not_before = time.monotonic() + min(wait, LONGEST_WAIT_SECONDS)
            log.error("fetch failed", extra={"error": str(error)})
            with self.office.database.transaction() as session:
                status = session.get_one(State, FETCH, with_for_update=True)
                status.value = status.value | {"error": str(error)}
            return False
        self._failures = 0
        return more

    def fetch(self) -> bool:
        """Take the next batch, and say whether more is waiting."""
        database = self.office.database
        with database.turn(KEY) as mine, database.session() as session:
            claim = select(State).where(State.key == KEY).with_for_update(skip_locked=True)
            if not (row := session.scalar(claim) if mine else None):
                return False
            status, began = session.get_one(State, FETCH), now()
            position = self._locate(row.value)
            last_fetch = datetime.fromisoformat(status.value["at"]) if "at" in status.value else began
            oldest = max(position.started_at - CLOCK_SLACK, last_fetch - STALE)
            uids = self.folder.uids_after(position.uid, (oldest - CLOCK_SLACK).date())
            batch = uids[: 1 if uids and self._failed[uids[0]] else BATCH]  # singly, to find the one at fault
            if batch:
                self._attempt(position, batch, oldest)
            with database.writing(session):
                row.value = position.model_dump(mode="json")
                if batch == uids:
                    status.value = {"at": began.isoformat()}
                    self._failed.clear()
        return batch != uids

    def _locate(self, saved: dict[str, Any]) -> Position:
        folder = self.folder
        numbering, count = folder.select()
        mailbox = f"{folder.user}/{folder.name}".lower()
        if saved.get("mailbox") != mailbox:
            old = folder.uids_from(max(1, count - REMEMBERED + 1)) if count else []
            known = self._fingerprints(old)
            log.info("mailbox first seen", extra={"left_alone": count})
            return Position(
                mailbox=mailbox, numbering=numbering, started_at=now(), uid=max(old, default=0), fingerprints=known
            )
        position = Position.model_validate(saved)
        if position.numbering != numbering:
            log.warning("mailbox renumbered")
            position.numbering, position.uid = numbering, 0
            position.renumbered_to = max(folder.uids_from(count), default=0) if count else 0
        return position

    def _fingerprints(self, uids: list[int]) -> list[str]:
        """One damaged old mail must not keep us from ever starting."""
        found = []
        for start in range(0, len(uids), BATCH):
            try:
                found += [each.fingerprint for each in self.folder.listings(uids[start : start + BATCH])]
            except MailboxError:
                self.folder.select()
        return found

    def _attempt(self, position: Position, uids: list[int], oldest: datetime) -> None:
        try:
            self._take_new(position, uids, oldest)
        except MailboxError as error:
            self._failed.update(uids)
            if self._failed[uids[0]] < ATTEMPTS:
                raise
            self.folder.select()  # which fails if the server is at fault, and not the mail
            stand_in = f"Subject: Mail {uids[0]} of {self.folder.name}\r\nComments: {position.numbering}"
            self._park(stand_in.encode(), f"{error}.")
            self.folder.file_away([], uids)
        position.uid, position.fingerprints = uids[-1], position.fingerprints[-REMEMBERED:]

    def _take_new(self, position: Position, uids: list[int], oldest: datetime) -> None:
        known, limit = set(position.fingerprints), self.office.settings.max_mail_bytes
        taken, left = [], []
        for mail in self.folder.listings(uids):
            renumbered = mail.uid <= position.renumbered_to
            met_before = renumbered and (mail.fingerprint in known or (mail.received_at or oldest) < oldest)
            if met_before or mail.stored_at < oldest:
                continue
            if mail.size > limit:
                headers = _CONTENT_HEADERS.sub(b"", self.folder.read(mail.uid, headers_only=True))
                self._park(headers, f"It has {mail.size:,} bytes, and the limit is {limit:,}.")
                left.append(mail.uid)
            else:
                inbox.keep(self.office, [inbox.entry(self.folder.read(mail.uid), via="imap")])
                taken.append(mail.uid)
            position.fingerprints.append(mail.fingerprint)
        self.folder.file_away(taken, left)
        log.info("mail fetched", extra={"taken": len(taken), "parked": len(left), "old": len(uids) - len(taken + left)})

    def _park(self, headers: bytes, why: str) -> None:
        """Put a note before staff in place of a mail that we can't take."""
        row = inbox.entry(headers.rstrip() + f"\r\n\r\n[{inbox.UNFETCHED}]".encode(), via="imap")
        inbox.keep(self.office, [row | {"state": "parked", "detail": f"{why} {inbox.UNFETCHED}"}])
