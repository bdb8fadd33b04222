"""Fetching, against a real Dovecot."""

import email.utils
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from datetime import timedelta

import pytest
from sqlalchemy import delete

from intake import health
from intake.mail import fetcher as fetching
from intake.mail import inbox
from intake.mail.fetcher import Fetcher
from intake.mail.imap import MailboxError
from intake.mail.processor import process_all
from intake.store.base import now
from intake.store.models import Inbound
from tests.support.desk import deliver, leaving, rows
from tests.support.dovecot import Dovecot
from tests.support.mails import CUSTOMER, mail, wire
from tests.support.programs import eventually
from tests.support.tls import Certificate


@pytest.fixture
def dovecot():
    with Dovecot() as server:
        yield server.start()


@pytest.fixture
def connect(dovecot, make_office):
    """Starts a node's fetcher, and by default has it look once."""
    with ExitStack() as stack:

        def start(*, look=True, **settings):
            fetcher = Fetcher(make_office(**dovecot.settings | settings))
            stack.callback(fetcher.folder.close)
            return drain(fetcher) if look else fetcher

        yield start


def drain(fetcher):
    while fetcher.poll():
        pass
    return fetcher


def subjects(fetcher):
    return [row.subject for row in rows(drain(fetcher).office, Inbound)]


def relayed(days_ago):
    return f"from a.example.com by mx.example.org; {email.utils.format_datetime(now() - timedelta(days=days_ago))}"


def test_the_service_answers_new_mail_and_leaves_old_mail_alone(dovecot, start_service, relay):
    dovecot.deliver(mail(sender="old@example.com"))
    service = start_service(**dovecot.settings, imap_poll_seconds=0.1)
    eventually(lambda: "mailbox first seen" in service.log.read_text())
    dovecot.deliver(mail())

    assert relay.wait_for(1)["To"] == CUSTOMER
    assert [case["sender"] for case in service.cases()] == [CUSTOMER]
    assert eventually(lambda: dovecot.flags() == ["", "Seen"])


def test_mail_is_kept_byte_for_byte_even_if_a_person_read_it_first(dovecot, connect):
    fetcher, message = connect(), wire(mail("Größe: 12\n"))
    with dovecot.client() as client:
        client.append("INBOX", message, flags=[rb"\Seen"])

    with drain(fetcher).office.database.session() as session:
        assert [row.raw for row in session.query(Inbound)] == [message]


def test_mail_that_came_while_the_service_was_down_is_fetched_in_batches(dovecot, connect, monkeypatch):
    monkeypatch.setattr(fetching, "BATCH", 2)
    connect()
    dovecot.deliver(*(mail(subject=str(number)) for number in range(5)))

    assert subjects(connect()) == ["0", "1", "2", "3", "4"]


def test_mail_is_moved_to_a_folder_made_for_it(dovecot, connect):
    fetcher = connect(imap_move_to="Geprüft", imap_mark_read=False)
    dovecot.deliver(mail())
    drain(fetcher)

    assert (dovecot.flags(), dovecot.flags("Geprüft")) == ([], [""])


def test_a_move_that_the_server_refuses_holds_up_nothing(dovecot, connect):
    fetcher = connect(imap_move_to="no/such//name")
    for subject in ("first", "second"):
        dovecot.deliver(mail(subject=subject))
        drain(fetcher)

    assert subjects(fetcher) == ["first", "second"]
    assert dovecot.flags() == ["Seen", "Seen"]


def test_mail_is_not_touched_until_it_is_committed(dovecot, connect, monkeypatch):
    def full_disk(*_):
        raise OSError("No space left on device")

    fetcher = connect(imap_move_to="Done")
    dovecot.deliver(mail(subject="precious"))
    with monkeypatch.context() as patch:
        patch.setattr(inbox, "keep", full_disk)
        with pytest.raises(OSError, match="No space"):
            fetcher.poll()

    assert dovecot.flags() == [""]
    assert subjects(fetcher) == ["precious"]


def test_a_crash_between_the_commit_and_the_mark_repeats_nothing(dovecot, connect, monkeypatch):
    fetcher = connect()
    dovecot.deliver(mail(subject="once"))
    monkeypatch.setattr(fetcher.folder, "file_away", lambda *_: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        fetcher.poll()

    assert subjects(connect()) == ["once"]
    assert dovecot.flags() == ["Seen"]


def test_a_dropped_connection_is_made_again_at_once(dovecot, connect):
    fetcher = connect()
    dovecot.stop()
    dovecot.start().deliver(mail(subject="after"))

    assert subjects(fetcher) == ["after"]
    assert health.pulse(fetcher.office).fetch_error == ""


def test_an_outage_is_reported_until_it_ends(dovecot, connect):
    fetcher = connect(imap_poll_seconds=0.001)
    dovecot.stop()
    assert "can't be reached" in health.pulse(drain(fetcher).office).fetch_error

    dovecot.start().deliver(mail(subject="after"))
    assert eventually(lambda: subjects(fetcher)) == ["after"]
    assert health.pulse(fetcher.office).fetch_error == ""


@pytest.mark.parametrize("reset_dates", [False, True])
def test_after_renumbering_only_the_new_mail_is_taken(dovecot, connect, reset_dates):
    dovecot.deliver(mail(subject="ancient"), at=now() - timedelta(days=400))
    dovecot.deliver(mail(subject="just before we came"))
    fetcher = connect()
    dovecot.deliver(mail(subject="handled, then erased"))
    with drain(fetcher).office.database.transaction() as session:
        session.execute(delete(Inbound))
    before, _ = fetcher.folder.select()

    dovecot.deliver(mail(subject="missed, from a wrong clock", Date="Mon, 1 Jan 2001 00:00:00 +0000"))
    dovecot.renumber(reset_dates=reset_dates)
    drain(fetcher)
    dovecot.deliver(mail(subject="later"))

    assert fetcher.folder.select()[0] != before
    assert subjects(fetcher) == ["missed, from a wrong clock", "later"]


def test_old_mail_beyond_what_we_remember_is_known_by_its_received_header(dovecot, connect, monkeypatch):
    monkeypatch.setattr(fetching, "REMEMBERED", 1)
    dovecot.deliver(mail(subject="forgotten", Received=relayed(90)), mail(subject="remembered"))
    fetcher = connect()
    dovecot.deliver(mail(subject="new", Received=relayed(0)))
    dovecot.renumber(reset_dates=True)

    assert subjects(fetcher) == ["new"]


def test_old_mail_that_is_copied_into_the_folder_later_is_left_alone(dovecot, connect):
    fetcher = connect()
    dovecot.deliver(mail(subject="from the archive"), at=now() - timedelta(hours=30))
    dovecot.deliver(mail(subject="new"))

    assert subjects(fetcher) == ["new"]


def test_another_folder_is_a_first_connection(dovecot, connect):
    connect()
    dovecot.deliver(mail(subject="old"), folder="Sizing requests")
    fetcher = connect(imap_url=f"{dovecot.url}/Sizing%20requests")
    dovecot.deliver(mail(subject="new"), folder="Sizing requests")

    assert subjects(fetcher) == ["new"]


def test_oversized_mail_is_parked_once_and_flagged_where_it_lies(dovecot, connect):
    fetcher = connect(max_mail_bytes=5000, imap_move_to="Done")
    dovecot.deliver(mail(subject="huge", files=[("drawing.step", bytes(9000))]), mail(subject="small"))

    assert subjects(drain(fetcher)) == ["huge", "small"]
    parked = rows(fetcher.office, Inbound)[0]
    assert (parked.state, parked.sender) == ("parked", CUSTOMER)
    assert "the limit is 5,000" in parked.detail
    assert dovecot.flags() == ["Flagged"]
    assert len(deliver(fetcher.office, mail(sender="else@example.com"))) == 2  # the small one's reply, and this one's


def test_the_replayed_note_of_an_oversized_mail_goes_to_staff_and_is_not_answered(dovecot, connect):
    fetcher = connect(max_mail_bytes=5000)
    dovecot.deliver(mail(files=[("drawing.step", bytes(9000))]))
    inbox.replay(drain(fetcher).office)
    process_all(fetcher.office)

    assert leaving(fetcher.office) == []
    [case] = rows(fetcher.office)
    assert (case.status, case.sender, "in the mailbox, flagged" in case.reason) == ("needs_review", CUSTOMER, True)


def test_an_oversized_mail_is_fetched_once_the_limit_is_raised_and_it_is_put_back(dovecot, connect):
    fetcher = connect(max_mail_bytes=5000)
    dovecot.deliver(mail(files=[("drawing.step", bytes(9000))]))
    drain(fetcher)
    with dovecot.client() as client:
        client.copy(client.search(), "INBOX")

    assert [row.state for row in rows(connect().office, Inbound)] == ["parked", "new"]


def test_a_mail_that_the_server_cannot_read_does_not_block_the_others(dovecot, connect):
    fetcher = connect(imap_poll_seconds=0.001)
    dovecot.deliver(mail(subject="before"), mail(subject="damaged"), mail(subject="after"))
    dovecot.damage(b"Subject: damaged")

    eventually(lambda: "after" in subjects(fetcher))
    assert subjects(fetcher) == ["before", "Mail 2 of INBOX", "after"]
    assert [row.state for row in rows(fetcher.office, Inbound)] == ["new", "parked", "new"]
    assert dovecot.flags() == ["Seen", "Flagged", "Seen"]


def test_a_damaged_old_mail_does_not_block_the_first_connection(dovecot, connect):
    dovecot.deliver(mail(subject="damaged"))
    dovecot.damage(b"Subject: damaged")
    fetcher = connect()
    dovecot.deliver(mail(subject="new"))

    assert subjects(fetcher) == ["new"]


def test_two_nodes_take_each_mail_once(dovecot, connect, monkeypatch):
    nodes, kept, keep = [connect(), connect()], [], inbox.keep
    monkeypatch.setattr(inbox, "keep", lambda office, entries: (kept.extend(entries), keep(office, entries)))
    dovecot.deliver(*(mail(subject=str(number)) for number in range(20)))
    with ThreadPoolExecutor() as pool:
        list(pool.map(drain, nodes))

    assert [row["subject"] for row in kept] == [str(number) for number in range(20)]


def test_starttls_and_a_login_in_the_url_work(dovecot, connect):
    fetcher = connect(imap_url=f"imap+starttls://other@example.org:p%C3%A4ssword@127.0.0.1:{dovecot.plain_port}")

    assert health.pulse(fetcher.office).last_fetch


@pytest.mark.parametrize("scheme", ["imaps", "imap+starttls"])
def test_a_server_that_cannot_be_verified_gets_no_password(dovecot, connect, tmp_path, scheme):
    url = f"{scheme}://127.0.0.1:{dovecot.port if scheme == 'imaps' else dovecot.plain_port}"
    fetcher = connect(look=False, imap_url=url, mail_ca_file=Certificate(tmp_path).cert)

    with pytest.raises(MailboxError, match="certificate verify failed"):
        fetcher.fetch()
    assert "Login:" not in (dovecot.folder / "log").read_text()


def test_a_wrong_password_is_reported_and_not_tried_again_at_once(connect, caplog):
    fetcher = drain(connect(mail_password="not-the-password"))

    assert len([record for record in caplog.records if record.message == "fetch failed"]) == 1
    [warning] = health.warnings(fetcher.office)
    assert "never been fetched. askwcb@example.org can't log in" in warning
    assert "not-the-password" not in warning
