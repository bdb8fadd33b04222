import gzip
import io
import sqlite3
import threading
from contextlib import closing

import pytest
from sqlalchemy import text

from intake.cases import approval
from intake.cases.office import Office
from intake.mail import inbox
from intake.mail.processor import process_all
from intake.operations import backup
from intake.operations.tables import revisions
from intake.settings import Settings
from intake.store.base import now
from intake.store.chats import Chat, ChatFile
from intake.store.database import Database
from intake.store.models import Inbound, State, User
from intake.store.tokens import create_token
from tests.support.commands import askwcb
from tests.support.desk import deliver, hire, rows, working
from tests.support.mails import CART, FLYWHEEL, answer, mail, wire, without
from tests.support.records import everything, found_by


@pytest.fixture
def question(office):
    """Fills the office with some of everything, and is a question that still waits for its answer."""
    deliver(office, mail(CART, subject="Wózek", files=[("photo.bin", bytes(range(256)))]))
    with working(office, hire(office, "manager")) as (desk, case):
        approval.approve(desk, case)
    with office.database.transaction() as session:
        create_token(session, "CRM", "read")
        session.add(State(key="test", value={"nested": [1.5, None, "ß"]}))
        session.add(Chat(digest="d", channel="chat", updated_at=now(), files=[ChatFile(name="a", data=b"\0\xff")]))
    deliver(office, *(mail(f"Away {number}", Auto_Submitted="auto-replied") for number in range(25)))
    return deliver(office, mail(without(FLYWHEEL, "RPM"), subject="Guillotine"))[-1]


@pytest.fixture
def elsewhere(tmp_path):
    """The settings of a second, empty installation on SQLite."""
    return {"data_dir": tmp_path / "elsewhere", "database_url": None}


def test_a_backup_restores_everything_into_either_database(office, question, elsewhere, tmp_path, request):
    """Run on SQLite, this is also the move to PostgreSQL, and on PostgreSQL the move back."""
    file = tmp_path / "backup.gz"
    assert askwcb("backup", file).stderr == "Backed up 2 cases, 27 mails, 1 user.\n"
    assert file.stat().st_mode & 0o077 == 0

    postgresql = {"data_dir": tmp_path / "moved", "database_url": request.getfixturevalue("postgres").new_database()}
    for settings in (elsewhere, postgresql):
        assert askwcb("restore", file, **settings).stdout == "Restored 2 cases, 27 mails, 1 user.\n"
        with Office(Settings(**settings, attach_sheet=False)) as restored:
            assert everything(restored.database) == everything(office.database)
            assert found_by(restored, "guillotine") == {2}

            hire(restored, "agent")  # new rows must get new ids
            assert len(deliver(restored, answer(question, "RPM: 600"), mail())) == 2
            assert [case.status for case in rows(restored)] == ["approved", "recommended", "recommended"]


def test_a_backup_can_be_piped(office, elsewhere):
    deliver(office, mail())

    assert "1 case," in askwcb("restore", "-", typed=askwcb("backup", "-").stdout_bytes, **elsewhere).stdout


def test_a_backup_taken_while_mail_flows_is_of_one_moment(office, elsewhere):
    stop, file = threading.Event(), io.BytesIO()

    def flow():
        while not stop.is_set():
            inbox.keep(office, [inbox.entry(wire(mail()), via="smtp")])
            process_all(office)

    deliver(office, mail())
    thread = threading.Thread(target=flow)
    thread.start()
    try:
        backup.back_up(office.settings, file)
    finally:
        stop.set()
        thread.join()

    askwcb("restore", "-", typed=file.getvalue(), **elsewhere)
    with Office(Settings(**elsewhere)) as restored:
        tables = everything(restored.database)
    done = sum(row.state == "done" for row in tables["inbox"])
    assert done == len(tables["cases"]) == len(tables["revisions"]) == len(tables["outbox"]) >= 1


def test_a_backup_from_an_older_release_is_migrated(database_url, tmp_path, elsewhere):
    settings = Settings()
    settings.data_dir.mkdir()
    with closing(Database(settings.database)) as old:
        old.migrate(revisions()[0])
        with old.transaction() as session:
            session.add(User(email="admin@example.org", name="Admin", role="admin"))
        askwcb("backup", tmp_path / "old.gz")
        with old.session() as session:
            assert session.scalar(text("SELECT version_num FROM alembic_version")) == revisions()[0]

    assert askwcb("restore", tmp_path / "old.gz", "--overwrite").exit_code == 0
    with closing(Database(settings.database)) as restored:
        assert [user.name for user in everything(restored)["users"]] == ["Admin"]


def test_data_is_overwritten_only_when_asked(office, tmp_path):
    deliver(office, mail(subject="kept"))
    askwcb("backup", tmp_path / "backup.gz")
    deliver(office, mail(subject="later"))

    assert "exists" in askwcb("backup", tmp_path / "backup.gz").stderr
    assert "is not empty (2 cases" in askwcb("restore", tmp_path / "backup.gz").stderr
    assert len(rows(office)) == 2
    askwcb("restore", tmp_path / "backup.gz", "--overwrite")
    assert [row.subject for row in rows(office, Inbound)] == ["kept"]
    assert found_by(office, "later") == set()


def edited(statement):
    def edit(data, folder):
        (folder / "edit").write_bytes(gzip.decompress(data))
        with closing(sqlite3.connect(folder / "edit", isolation_level=None)) as connection:
            connection.execute(statement)
        return gzip.compress((folder / "edit").read_bytes())

    return edit


@pytest.mark.parametrize(
    ("spoil", "complaint"),
    [
        (lambda data, _: data[:-20], "damaged or cut short"),
        (lambda data, _: data[:2000] + bytes([data[2000] ^ 1]) + data[2001:], "damaged or cut short"),
        (lambda *_: b"", "not an AskWCB backup"),
        (lambda *_: b"plain text", "not an AskWCB backup"),
        (lambda *_: gzip.compress(b"plain text" * 100), "not an AskWCB backup"),
        (edited("UPDATE alembic_version SET version_num = '9999'"), "from a newer AskWCB"),
        (edited("UPDATE outbox SET case_id = 99"), "the database failed"),
    ],
)
def test_a_bad_backup_changes_nothing(office, tmp_path, spoil, complaint):
    deliver(office, mail())
    data = spoil(askwcb("backup", "-").stdout_bytes, tmp_path)
    deliver(office, mail())
    before = everything(office.database)
    result = askwcb("restore", "-", "--overwrite", typed=data)

    assert (result.exit_code, complaint in result.stderr) == (1, True)
    assert everything(office.database) == before
    assert not list(office.settings.data_dir.glob("scratch-*"))


def test_the_wrong_data_folder_is_not_backed_up_as_empty(database_url, tmp_path):
    assert "nothing to back up" in askwcb("backup", tmp_path / "backup.gz").stderr
    assert list(tmp_path.iterdir()) == []


def test_a_missing_folder_is_named_in_full(office, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert f"{tmp_path / 'no'}: No such file" in askwcb("backup", "no/backup.gz").stderr


def test_a_restore_is_refused_while_the_service_runs(service, tmp_path):
    service.run("backup", str(tmp_path / "backup.gz"))
    refused = service.run("restore", str(tmp_path / "backup.gz"), "--overwrite")
    assert (refused.returncode, "stop it first" in refused.stderr) == (1, True)
