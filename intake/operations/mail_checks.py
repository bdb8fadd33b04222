"""The doctor's checks of the ways in and out. Each goes through the code that the service uses."""

import re
from collections.abc import Iterator
from contextlib import closing

from intake.cases.office import Office
from intake.mail import dkim
from intake.mail.imap import Folder, MailboxError
from intake.mail.relay import DeliveryError, Relay
from intake.mail.smtp import Door
from intake.operations.findings import Finding, fail, ok, warn
from intake.settings import SettingsError

# The first pattern that an error matches gives the fix. {url} is the setting with the server's address.
_FIXES = {
    r"askwcb sign-in|ASKWCB_OAUTH_CLIENT_ID": "docs/mailbox.md has the steps for each provider.",
    r"certificate verify": "Use the host name that is on its certificate. For a private one, set ASKWCB_MAIL_CA_FILE.",
    r"token server": "Check ASKWCB_OAUTH_TOKEN_URL, and that the firewall lets HTTPS out.",
    r"starttls|wrong.version|record.layer|ssl": "The scheme in {url} must suit the port: {ports}.",
    r"folder": "Name an existing folder at the end of {url}, or none for the inbox.",
    r"log in|auth|\b53[045]\b": "Check the user in {url}, and {login}. The account must be allowed to use {protocol}.",
    r"": "Check the host and port in {url} ({ports}), and that the firewall lets the connection out.",
}
_RELAY = {"url": "ASKWCB_RELAY_URL", "ports": "smtp+starttls:// on 587, smtps:// on 465", "protocol": "SMTP AUTH"}
_IMAP = {"url": "ASKWCB_IMAP_URL", "ports": "imaps:// on 993, imap+starttls:// on 143", "protocol": "IMAP"}


def examine(office: Office) -> Iterator[Finding]:
    for name, check in [("Relay", _relay), ("DKIM", _dkim), ("Mailbox", _mailbox), ("SMTP", _door)]:
        try:
            yield from check(office)
        except SettingsError as error:
            yield fail(name, str(error), "Correct that setting, and see that the service's user can read the file.")


def _relay(office: Office) -> Iterator[Finding]:
    settings = office.settings
    if not settings.relay_url:
        yield warn("Relay", f"Replies stay in {settings.maildir}, and reach nobody.", "Set ASKWCB_RELAY_URL.")
        return
    with closing(Relay(office, settings.relay_url)) as relay:
        yield _offer_sender(office, relay)
    if relay.url.scheme == "smtp" and relay.url.hostname not in ("localhost", "127.0.0.1", "::1"):
        yield warn("Relay", "Replies travel to it unencrypted.", "Use smtp+starttls:// in ASKWCB_RELAY_URL.")


def _offer_sender(office: Office, relay: Relay) -> Finding:
    host, address = relay.url.hostname, office.settings.address
    try:
        relay.connect()
    except DeliveryError as error:
        return fail("Relay", str(error), _fix(office, error, _RELAY))
    try:
        relay.offer_sender()
    except DeliveryError as error:
        fix = "Let this account or machine send as that address, or put a user in ASKWCB_RELAY_URL."
        return fail("Relay", f"{host} refuses mail from {address}. {error}", fix)
    return ok("Relay", f"{host} takes mail from {address}.")


def _dkim(office: Office) -> Iterator[Finding]:
    settings = office.settings
    if settings.dkim_key:
        dkim.signer(settings)
        yield ok(
            "DKIM", f"The key is good. DNS needs its record at {settings.dkim_selector}._domainkey.{settings.domain}."
        )


def _mailbox(office: Office) -> Iterator[Finding]:
    if not office.settings.imap_url:
        return
    with closing(Folder(office)) as folder:
        try:
            _, count = folder.select(readonly=True)
            can_move = folder.can_move()
        except MailboxError as error:
            yield fail("Mailbox", str(error), _fix(office, error, _IMAP))
            return
    yield ok("Mailbox", f"{folder.user} logs in to {folder.url.hostname}. Mails in {folder.name}: {count:,}.")
    if office.settings.imap_move_to and not can_move:
        yield warn("Mailbox", "The server can't move mail, so it stays where it is.", "Unset ASKWCB_IMAP_MOVE_TO.")


def _door(office: Office) -> Iterator[Finding]:
    settings, tls = office.settings, Door(office).tls
    if not settings.imap_url or tls:
        offer = "with" if tls else "without"
        yield ok("SMTP", f"Mail is to come to {settings.smtp_host}:{settings.smtp_port}, {offer} STARTTLS.")
    if not settings.trusted_auth_host:
        fix = "Set ASKWCB_TRUSTED_AUTH_HOST to the first word of your mail server's Authentication-Results header."
        yield warn("DMARC", "Mail with a forged sender is answered like any other.", fix)


def _fix(office: Office, error: Exception, words: dict[str, str]) -> str:
    login = "run `askwcb sign-in` as that user" if office.settings.oauth_client_id else "its password"
    fix = next(fix for pattern, fix in _FIXES.items() if re.search(pattern, str(error), re.IGNORECASE))
    return fix.format(login=login, **words)
