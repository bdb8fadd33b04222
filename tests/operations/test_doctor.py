import json

import pytest
from sqlalchemy import text

from intake.store.models import State
from tests.support.commands import askwcb
from tests.support.desk import hire, rows
from tests.support.dovecot import Dovecot
from tests.support.mails import mail
from tests.support.programs import free_port
from tests.support.tls import Certificate


def findings(status, **settings):
    """What the doctor says with this status, as one text."""
    result = askwcb("doctor", "--json", **settings)
    found = [json.loads(line) for line in result.stdout.splitlines()]
    assert result.exit_code == any(each["status"] == "fail" for each in found)
    assert all(each["fix"] for each in found if each["status"] != "ok")
    return "\n".join(f"{each['check']}: {each['detail']} {each['fix']}" for each in found if each["status"] == status)


@pytest.fixture(scope="module")
def dovecot():
    with Dovecot() as server:
        yield server.start()


def test_a_sound_installation_passes_and_is_left_as_it_was(office, relay, dovecot):
    for role in ("admin", "manager"):
        hire(office, role)
    dovecot.deliver(mail())
    settings = {"address": "askwcb@example.org", "public_url": "https://ask.example.org", "trusted_auth_host": "mx"}
    result = askwcb("doctor", relay_url=relay.url, **dovecot.settings, **settings)

    checks = [line.split()[1] for line in result.stdout.splitlines() if line.startswith("ok")]
    assert (result.exit_code, checks[-3:]) == (0, ["Database", "Relay", "Mailbox"])
    assert (relay.mails, dovecot.flags(), rows(office, State)) == ([], [""], [])


def test_a_new_installation_is_told_what_is_left_to_do_and_nothing_is_made(database_url, tmp_path):
    said = findings("warn", relay_ulr="smtp://127.0.0.1")

    for advice in ["Did you mean ASKWCB_RELAY_URL?", "Set ASKWCB_ADDRESS", "not set up yet", "reach nobody"]:
        assert advice in said
    assert not (tmp_path / "data").exists()


@pytest.mark.parametrize(
    ("settings", "advice"),
    [
        ({"smtp_port": "many"}, "Settings: ASKWCB_SMTP_PORT"),
        ({"data_dir": __file__}, "can't be written"),
        ({"catalog": __file__}, "Settings: "),
        ({"dkim_key": __file__}, "DKIM: ASKWCB_DKIM_KEY"),
        ({"smtp_tls_cert": __file__, "smtp_tls_key": __file__}, "not a PEM pair"),
        ({"database_url": "postgresql://u:hunter2@127.0.0.1:{port}/x"}, "Start the server"),
        ({"relay_url": "smtp://u:hunter2@127.0.0.1:{port}"}, "host and port in ASKWCB_RELAY_URL"),
        ({"imap_url": "imaps://u:hunter2@127.0.0.1:{port}"}, "host and port in ASKWCB_IMAP_URL"),
        ({"imap_url": "imaps://u:hunter2@127.0.0.1:{port}", "mail_ca_file": __file__}, "ASKWCB_MAIL_CA_FILE"),
    ],
)
def test_each_fault_comes_with_its_fix_and_without_the_password(settings, advice):
    said = findings("fail", **{name: value.replace("{port}", str(free_port())) for name, value in settings.items()})

    assert advice in said
    assert "hunter2" not in said


def test_mailbox_faults_are_told_apart(dovecot, tmp_path):
    for change, advice in [
        ({"mail_password": "wrong"}, "and its password"),
        ({"mail_ca_file": Certificate(tmp_path).cert}, "set ASKWCB_MAIL_CA_FILE"),
        ({"imap_url": f"{dovecot.url}/Nowhere"}, "Name an existing folder"),
        ({"imap_url": f"imaps://127.0.0.1:{dovecot.plain_port}"}, "must suit the port"),
    ]:
        assert advice in findings("fail", **dovecot.settings | change)


def test_a_relay_without_starttls_is_explained(relay):
    assert "must suit the port" in findings("fail", relay_url=relay.url.replace("smtp:", "smtp+starttls:"))


def test_an_account_that_is_not_signed_in_is_told_how(office, dovecot):
    urls = dict.fromkeys(["oauth_authorize_url", "oauth_token_url"], f"https://127.0.0.1:{free_port()}")

    assert "Run `askwcb sign-in`" in findings("fail", **dovecot.settings, **urls, oauth_client_id="client-1")


def test_a_database_that_is_down_is_not_taken_for_an_account_that_is_signed_out(dovecot):
    urls = dict.fromkeys(["oauth_authorize_url", "oauth_token_url"], f"https://127.0.0.1:{free_port()}")
    down = f"postgresql://127.0.0.1:{free_port()}/askwcb"
    said = findings("fail", **dovecot.settings, **urls, oauth_client_id="client-1", database_url=down)

    assert ("Start the server" in said, "sign-in" in said) == (True, False)


@pytest.mark.parametrize(("revision", "status", "said"), [("0001", "warn", "an older"), ("9999", "fail", "a newer")])
def test_a_database_from_another_release_is_noticed(office, revision, status, said):
    with office.database.transaction() as session:
        session.execute(text("UPDATE alembic_version SET version_num = :revision"), {"revision": revision})

    assert f"from {said} AskWCB" in findings(status)
