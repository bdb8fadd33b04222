"""Loads old mail as history, from mbox files, Maildirs and .eml files. Nothing is sent."""

import mmap
import re
import time
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from itertools import pairwise
from pathlib import Path

from sqlalchemy import select

from intake.cases.office import Office
from intake.mail import inbox
from intake.mail.dates import received_at, written_at
from intake.mail.processor import process_all
from intake.store.models import Inbound

# Stricter than the standard library's, which cuts a mail in two at an unescaped "From the drawing, ...".
_MBOX_SEPARATOR = re.compile(rb"^From \S* .{0,40}\d:\d\d.{0,30}\d{4}.{0,40}\n", re.MULTILINE)
_ESCAPED_FROM = re.compile(rb"^>(>*From )", re.MULTILINE)
_FIRST_HEADER = re.compile(rb"(?:\xef\xbb\xbf)?[!-9;-~]+:")
_MAIL_HEADER = re.compile(rb"^(?:from|date|message-id|received):", re.IGNORECASE | re.MULTILINE)
_HOUSEKEEPING = re.compile(r"^\.|^dovecot|^courier|^(?:subscriptions|maildirfolder|maildirsize)$|\.msf$")


class UnreadableError(Exception):
    pass


@dataclass(frozen=True)
class OldMail:
    """Where a mail lies. Its bytes are read only when they are needed."""

    name: str
    path: Path
    start: int
    end: int
    at: datetime

    def read(self) -> bytes:
        try:
            with self.path.open("rb") as file:
                file.seek(self.start)
                raw = file.read(self.end - self.start)
        except OSError as error:
            raise UnreadableError(f"{self.name}: {error.strerror}") from error
        return _ESCAPED_FROM.sub(rb"\1", raw) if self.start else raw


def scan(paths: Iterable[Path], max_bytes: int) -> tuple[list[OldMail], list[str]]:
    """The mails in these files and folders, oldest first so that an answer finds its case; and what was no mail."""
    mails, problems = [], []
    for path in (file for each in paths for file in _files_in(each)):
        try:
            for mail in _mails_in(path):
                try:
                    mails.append(_dated(mail, max_bytes))
                except UnreadableError as error:
                    problems.append(str(error))
        except OSError as error:
            problems.append(f"{path}: {error.strerror}")
    return sorted(mails, key=lambda mail: mail.at), problems


def load(office: Office, mail: OldMail) -> bool:
    """File one mail, and return whether it was new to us.

    It is seen through before the next is added, or an answer could overtake a mail with documents.
    """
    row = inbox.entry(mail.read(), via="import", at=mail.at)

    def progress() -> tuple[str, str]:
        with office.database.session() as session:
            found = session.execute(select(Inbound.state, Inbound.detail).filter_by(digest=row["digest"])).first()
        return (found.state, found.detail) if found else ("", "")

    is_new = not progress()[0]
    if is_new:
        inbox.keep(office, [row])
        process_all(office)
    while (outcome := progress())[0] == "new":  # a running service took it, or an import was cut short
        time.sleep(0.01)
        process_all(office)
    if outcome[0] == "parked":
        raise UnreadableError(f"{mail.name}: parked ({outcome[1]})")
    return is_new


def _files_in(path: Path) -> Iterator[Path]:
    if not path.is_dir():
        yield path
        return
    for file in sorted(path.rglob("*")):
        being_delivered = file.parent.name == "tmp" and file.parent.with_name("cur").is_dir()
        if not (file.is_dir() or being_delivered or _HOUSEKEEPING.search(file.name)):
            yield file


def _mails_in(path: Path) -> list[OldMail]:
    status = path.stat()
    whole = OldMail(str(path), path, 0, status.st_size, datetime.fromtimestamp(status.st_mtime, UTC))
    if not status.st_size:
        return [whole]
    with path.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as data:
        separators = [each.span() for each in _MBOX_SEPARATOR.finditer(data)] if _MBOX_SEPARATOR.match(data) else []
    spans = [(this[1], following[0]) for this, following in pairwise([*separators, (status.st_size, 0)])]
    numbered = enumerate(spans, 1)
    return [replace(whole, name=f"{path}, mail {n}", start=start, end=end) for n, (start, end) in numbered] or [whole]


def _dated(mail: OldMail, max_bytes: int) -> OldMail:
    if mail.end - mail.start > max_bytes:
        raise UnreadableError(f"{mail.name}: larger than ASKWCB_MAX_MAIL_BYTES ({max_bytes:,})")
    headers = inbox.BLANK_LINE.split(mail.read(), maxsplit=1)[0]
    if not (_FIRST_HEADER.match(headers) and _MAIL_HEADER.search(headers)):
        raise UnreadableError(f"{mail.name}: not an mbox or a mail in .eml form")
    return replace(mail, at=written_at(headers) or received_at(headers) or mail.at)
