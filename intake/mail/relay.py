"""Hands a mail to the relay or, with none set, to the local Maildir."""

import base64
import mailbox
import re
import smtplib
import socket
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from urllib.parse import unquote, urlsplit

from intake.cases.office import Office
from intake.mail import account, dkim, oauth
from intake.mail.compose import wire_address

_PORTS = {"smtp": 25, "smtp+starttls": 587, "smtps": 465}

Send = Callable[[str, bytes], None]


class DeliveryError(Exception):
    def __init__(
        self, detail: str, *, permanent: bool = False, no_such_address: bool = False, unreachable: bool = False
    ) -> None:
        super().__init__(" ".join(detail.split())[:500])
        self.permanent = permanent
        self.no_such_address = no_such_address
        self.unreachable = unreachable  # so the next one would fail too


@contextmanager
def transport(office: Office) -> Iterator[Send]:
    """A function that delivers one mail to one address, or raises `DeliveryError`. Its mails share a connection."""
    sign = dkim.signer(office.settings)
    if not office.settings.relay_url:
        yield lambda _recipient, data: _to_maildir(office, sign(data))
        return
    with closing(Relay(office, office.settings.relay_url)) as relay:
        yield lambda recipient, data: relay.send(recipient, sign(data))


class Relay:
    """One connection, made when it is first needed. Every failure is a `DeliveryError`."""

    def __init__(self, office: Office, url: str) -> None:
        self.office, self.url = office, urlsplit(url)
        self._client = smtplib.SMTP(local_hostname=office.settings.domain)  # a stand-in, not connected

    def send(self, recipient: str, data: bytes) -> None:
        """`data` has CRLF line ends. The steps are taken here, since `sendmail` takes three times as long over them."""
        address = wire_address(recipient)
        self.connect()
        if not (address.isascii() or self._client.has_extn("smtputf8")):
            raise DeliveryError("The relay does not support SMTPUTF8, which this address needs.", permanent=True)
        self.offer_sender("" if address.isascii() else " SMTPUTF8")
        self._step(f"RCPT TO:<{address}>\r\n".encode(), 250, 251)
        self._step(b"DATA\r\n", 354)
        self._step(data.removesuffix(b"\r\n").replace(b"\n.", b"\n..") + b"\r\n.\r\n", 250)

    def connect(self) -> None:
        if self._client.sock:
            return
        url, settings = self.url, self.office.settings
        server = url.hostname or "", url.port or _PORTS[url.scheme], settings.domain
        with self._talking("The relay can't be used"):
            if url.scheme == "smtps":
                self._client = smtplib.SMTP_SSL(*server, timeout=30, context=account.tls_context(settings.mail_ca_file))
            else:
                self._client = smtplib.SMTP(*server, timeout=30)
            if url.scheme == "smtp+starttls":  # demanded, not opportunistic
                self._client.starttls(context=account.tls_context(settings.mail_ca_file))
            if self._client.sock:
                self._client.sock.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            self._client.ehlo_or_helo_if_needed()
            if url.username:
                self._log_in(unquote(url.username))

    def offer_sender(self, options: str = "") -> None:
        """A refused sender is our fault and can be put right, so it is never final."""
        with self._talking("The relay failed"):
            code, said = self._client.docmd(f"MAIL FROM:<{self.office.settings.address}>{options}")
            if code != 250:
                raise smtplib.SMTPResponseException(code, said)

    def close(self) -> None:
        if self._client.sock:
            with suppress(OSError), closing(self._client):
                self._client.sock.settimeout(2)
                self._client.quit()

    def _step(self, sent: bytes, *expected: int) -> None:
        with self._talking("The relay failed"):
            self._client.send(sent)
            code, said = self._client.getreply()
        if code in expected:
            return
        try:
            self._client.rset()
        except OSError:
            self._client.close()
        unknown = sent.startswith(b"RCPT") and code >= 500 and re.match(rb"5\.1\.(?:1|2|3|6|10)\b", said) is not None
        raise DeliveryError(_reply(code, said), permanent=code >= 500, no_such_address=unknown)

    def _log_in(self, user: str) -> None:
        password = account.password(self.office.settings, self.url)
        if password is None:
            with oauth.access_token(self.office, refusal=smtplib.SMTPAuthenticationError) as token:
                self._authenticate("XOAUTH2", f"user={user}\1auth=Bearer {token}\1\1", "")
        elif (user + password).isascii():  # all that `login` can encode
            self._client.login(user, password)
        elif "PLAIN" in self._client.esmtp_features.get("auth", "").upper().split():
            self._authenticate("PLAIN", f"\0{user}\0{password}", "")
        else:
            self._authenticate("LOGIN", user, password)

    def _authenticate(self, mechanism: str, opening: str, answer: str) -> None:
        code, said = self._client.docmd(f"AUTH {mechanism} {base64.b64encode(opening.encode()).decode()}")
        if code == 334:
            code, said = self._client.docmd(base64.b64encode(answer.encode()).decode())
        if code != 235:
            raise smtplib.SMTPAuthenticationError(code, said)

    @contextmanager
    def _talking(self, failure: str) -> Iterator[None]:
        try:
            yield
        except (OSError, oauth.OAuthError) as error:  # smtplib's are OSErrors
            self._client.close()
            refused = isinstance(error, smtplib.SMTPResponseException)
            raise DeliveryError(f"{failure}: {_reply(*error.args) if refused else error}", unreachable=True) from error


def _reply(code: int, said: bytes | str) -> str:
    return f"{code} {said if isinstance(said, str) else said.decode(errors='replace')}"


def _to_maildir(office: Office, data: bytes) -> None:
    try:
        mailbox.Maildir(office.settings.maildir).add(data.replace(b"\r\n", b"\n"))
    except OSError as error:
        raise DeliveryError(f"The Maildir can't be written: {error.strerror}", unreachable=True) from error
