"""Turns a parsed mail into the channel-free message that `cases` takes, or sets it aside as automatic."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from intake.cases.incoming import Incoming, Thread
from intake.cases.letters import OUR_MESSAGE_ID
from intake.cases.lifecycle import REFERENCE
from intake.cases.office import Office
from intake.cases.understanding import Understanding, understand
from intake.documents.logos import is_logo
from intake.documents.mime import Mail, is_address
from intake.documents.model import File
from intake.mail import inbox, trust
from intake.mail.automatic import Rule, automatic
from intake.settings import Settings
from intake.sizing.record import Note

WORKSHEET_VALUES = 3  # fewer than this in automatic mail is a stray figure, not a web form's worksheet

SPAM = Note(code="spam", text="The mail server marked it as spam.")
FORGED = Note(code="dmarc_failed", text="It failed DMARC, so the sender may be forged. It was not answered.")
FAX = Note(code="fax", text="It came from the fax gateway. Check the figures and give it the customer's address.")
MAILER = Note(code="automatic_sender", text="A machine sent this worksheet, so it was not answered.")
NO_ADDRESS = Note(code="no_address", text="It has no sender's address to answer.")
UNFETCHED = Note(code="not_fetched", text=f"{inbox.UNFETCHED} It was not answered.")
IMPORTED = Note(code="imported", text="Imported history.")


@dataclass(frozen=True)
class Opened:
    """A mail, read as far as it can be without the database."""

    rule: Rule | None  # why it is automatic
    incoming: Incoming | None  # None: it can't concern a case, except as a bounce


def open_mail(
    office: Office, mail: Mail, *, envelope_from: str | None = None, envelope_to: str = "", imported: bool = False
) -> Opened:
    settings = office.settings
    is_fax = settings.is_fax_gateway(mail.sender)
    rule = None if is_fax else automatic(mail, envelope_from, settings)
    if rule and (rule.kind in ("bounce", "report") or _echoes_us(mail)):
        return Opened(rule, None)

    sender = mail.sender or (envelope_from.lower() if envelope_from and is_address(envelope_from) else "")
    reply_to = next((address for _, address in mail.addresses("Reply-To") if not settings.is_ours(address)), sender)
    recipients = [address for _, address in mail.addresses("To", "Cc")[:50]]
    silences = [
        (imported, IMPORTED),
        (trust.is_spam(mail), SPAM),
        (trust.fails_dmarc(mail, settings), FORGED),
        (mail.text.strip() == f"[{inbox.UNFETCHED}]", UNFETCHED),
        (is_fax, FAX),
        (rule is not None, MAILER),
        (not reply_to, NO_ADDRESS),
    ]
    incoming = Incoming(
        text=mail.text,
        channel="import" if imported else "mail",
        subject=mail.subject,
        sender=sender,
        reply_to="" if reply_to == sender else reply_to,
        name=next((name for name, _ in mail.addresses("From") if "@" not in name), ""),
        copied=[address for address in recipients if not settings.is_ours(address)],
        header_id=next(iter(mail.message_ids("Message-ID")), None),
        references=list(dict.fromkeys(mail.message_ids("References") + mail.message_ids("In-Reply-To"))),
        token=_token([envelope_to.lower(), *recipients], settings),
        silence=next((note for applies, note in silences if applies), None),
    )
    return Opened(rule, with_files(office, incoming, mail.files))


def with_files(office: Office, incoming: Incoming, files: Sequence[File]) -> Incoming:
    worth_reading = [file for file in files if incoming.silence != SPAM and not is_logo(file)]
    return replace(incoming, files=files, documents=office.extractor.extract(worth_reading))


def understand_mail(office: Office, opened: Opened, thread: Thread) -> Understanding | None:
    """What the mail says, or None if it is only to be stored. Automatic mail counts only if it holds a worksheet."""
    if opened.incoming is None:
        return None
    found = understand(opened.incoming, thread, office.catalog)
    if opened.rule:
        found.new = [each for each in found.new if len(each.sheet.values) >= WORKSHEET_VALUES and not thread.cases]
        return found if found.new else None
    return found


def _echoes_us(mail: Mail) -> bool:
    headers = " ".join(mail.header(name) for name in ("Message-ID", "In-Reply-To", "References", "Subject"))
    return re.search(f"{OUR_MESSAGE_ID}|{REFERENCE}", headers + mail.text) is not None


def _token(recipients: Sequence[str], settings: Settings) -> str:
    tags = (address.partition("@")[0].partition("+")[2] for address in recipients if settings.is_ours(address))
    return next(filter(None, tags), "")
