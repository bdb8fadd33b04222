"""Handing mail to a real SMTP server: encryption and logging in."""

import base64
from contextlib import ExitStack, closing

import pytest
from aiosmtpd.smtp import AuthResult

from intake.mail.relay import DeliveryError, transport
from tests.support.mails import CUSTOMER, OURS, mail, wire
from tests.support.provider import Provider
from tests.support.service import Relay
from tests.support.tls import Certificate

# aiosmtpd does not know that a connection began with TLS.
pytestmark = pytest.mark.filterwarnings("ignore:Requiring AUTH while not requiring TLS")


class Submission(Relay):
    """A relay that wants a login."""

    def __init__(self, **options):
        self.tokens, self.logins = set(), []
        super().__init__(auth_required=True, authenticator=self.check, **options)

    def check(self, _server, _session, _envelope, _mechanism, login):
        self.logins.append((login.login.decode(), login.password.decode()))
        return AuthResult(success=self.logins[-1] in [(OURS, "s3cret/#"), (OURS, "pässwort")], handled=False)

    async def auth_XOAUTH2(self, _server, arguments):
        said = base64.b64decode(arguments[1]).decode()
        valid = any(said == f"user={OURS}\x01auth=Bearer {token}\x01\x01" for token in self.tokens)
        return AuthResult(success=valid, handled=False)


@pytest.fixture
def certificate(tmp_path):
    return Certificate(tmp_path)


@pytest.fixture
def submission(certificate):
    with ExitStack() as stack:

        def start(scheme="smtp+starttls", **options):
            implicit = {"ssl_context": certificate.server(), "auth_require_tls": False}
            options |= implicit if scheme == "smtps" else {"tls_context": certificate.server()}
            server = Submission(**options).start()
            stack.callback(server.stop)
            server.url = f"{scheme}://{OURS}@127.0.0.1:{server.port}"
            return server

        yield start


def send(office):
    with transport(office) as deliver:
        deliver(CUSTOMER, wire(mail()))


@pytest.mark.parametrize("scheme", ["smtp+starttls", "smtps"])
def test_it_logs_in_with_the_accounts_password(make_office, submission, certificate, scheme):
    server = submission(scheme)
    send(make_office(relay_url=server.url, mail_password="s3cret/#", mail_ca_file=certificate.cert))

    assert len(server.mails) == 1


@pytest.mark.parametrize("lacking", ["PLAIN", "LOGIN"])
def test_a_password_need_not_be_ascii(make_office, submission, certificate, lacking):
    server = submission(auth_exclude_mechanism=[lacking])
    send(make_office(relay_url=server.url, mail_password="pässwort", mail_ca_file=certificate.cert))

    assert len(server.mails) == 1


def test_lines_that_start_with_a_dot_arrive_as_written(make_office, relay):
    with transport(make_office(relay_url=relay.url)) as deliver:
        deliver(CUSTOMER, b"Subject: dots\r\n\r\n.\r\n.75 ft\r\n..\r\n.")

    assert relay.mails[0].get_content().splitlines() == [".", ".75 ft", "..", "."]


@pytest.mark.parametrize("stage", ["rcpt_reply", "data_reply"])
def test_the_connection_serves_the_next_mail_after_a_refusal(make_office, relay, stage):
    with transport(make_office(relay_url=relay.url)) as deliver:
        setattr(relay, stage, "550 5.7.1 No")
        with pytest.raises(DeliveryError, match="550"):
            deliver(CUSTOMER, wire(mail()))
        setattr(relay, stage, None)
        deliver(CUSTOMER, wire(mail()))

    assert len(relay.mails) == 1


def test_an_address_that_is_not_ascii_goes_only_to_a_relay_that_can_take_it(make_office, relay):
    office = make_office(relay_url=relay.url)
    with transport(office) as deliver:
        deliver("jörg@example.com", wire(mail()))
    relay.stop()
    relay.options["enable_SMTPUTF8"] = False
    relay.start()
    with transport(office) as deliver, pytest.raises(DeliveryError, match="SMTPUTF8") as failure:
        deliver("jörg@example.com", wire(mail()))

    assert (len(relay.mails), failure.value.permanent) == (1, True)


def test_a_password_in_the_url_comes_first(make_office, submission, certificate):
    server = submission()
    url = server.url.replace("@127", ":s3cret%2F%23@127")
    send(make_office(relay_url=url, mail_password="the mailbox's", mail_ca_file=certificate.cert))

    assert server.logins == [(OURS, "s3cret/#")]


def test_a_wrong_password_leaves_the_mail_to_be_tried_again(make_office, submission, certificate):
    office = make_office(relay_url=submission().url, mail_password="wrong-one", mail_ca_file=certificate.cert)
    with pytest.raises(DeliveryError, match="535") as failure:
        send(office)

    assert not failure.value.permanent
    assert "wrong-one" not in str(failure.value)


def test_a_relay_that_cannot_be_verified_gets_no_password(make_office, submission):
    server = submission()
    with pytest.raises(DeliveryError, match="certificate verify failed"):
        send(make_office(relay_url=server.url, mail_password="s3cret/#"))

    assert server.logins == []


def test_starttls_is_demanded(make_office, relay):
    with pytest.raises(DeliveryError, match="STARTTLS") as failure:
        send(make_office(relay_url=relay.url.replace("smtp:", "smtp+starttls:")))

    assert not failure.value.permanent
    assert relay.mails == []


def test_it_logs_in_by_token_and_replaces_one_that_is_refused(make_office, submission, certificate):
    server = submission()
    with closing(Provider(certificate)) as provider:
        office, server.tokens = make_office(relay_url=server.url, **provider.settings), provider.access_tokens
        with pytest.raises(DeliveryError, match="askwcb sign-in"):
            send(office)
        provider.sign_in(office)
        provider.access_tokens.clear()
        with pytest.raises(DeliveryError, match="535"):
            send(office)
        send(office)

    assert len(server.mails) == 1
