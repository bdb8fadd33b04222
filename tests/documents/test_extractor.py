import os
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from email.message import EmailMessage
from pathlib import Path

import pytest

from intake.documents import Document, Extractor, File, Limits, Unreadable
from tests.documents.offices import docx, zipped
from tests.documents.pdfs import STOPPING, pdf, prose, worksheet
from tests.documents.reading import applications
from tests.documents.scans import scan
from tests.support.programs import eventually

NOTE = File("note.txt", b"RPM: 600")
READ_NOTE = Document("note.txt", "RPM: 600")


@pytest.fixture(scope="module")
def extractor():
    with Extractor() as shared:
        yield shared


def extract(*files, **limits):
    with Extractor(Limits(**limits)) as extractor:
        return extractor.extract(files)


def mail(subject, attachment):
    message = EmailMessage()
    message["From"], message["Subject"] = "customer@example.com", subject
    message.set_content("See attached.")
    message.add_attachment(attachment.data, "application", "octet-stream", filename=attachment.name)
    return File("request.eml", bytes(message))


def workers(parent=None):
    """The ids of a process's living workers."""
    listing = subprocess.run(["ps", "-eww", "-o", "pid=,ppid=,args="], capture_output=True, text=True, check=True)
    rows = [line.split(None, 2) for line in listing.stdout.splitlines() if "intake.documents.worker" in line]
    return {int(pid) for pid, ppid, _ in rows if parent in (None, int(ppid))}


def test_files_are_judged_by_content_and_given_distinct_names(extractor):
    results = extractor.extract([File("a.xls", pdf(worksheet(STOPPING))), File("a.xls", b"<p>RPM"), File("b", b"")])
    assert applications(results[:1]) == [STOPPING]
    assert results[1:] == [Document("a.xls (2)", "RPM"), Unreadable("b", "it is empty")]


def test_mails_and_archives_inside_one_another_are_opened(extractor):
    archive = File("files.zip", zipped({"folder/note.txt": NOTE.data, "__MACOSX/._note.txt": "x"}))
    assert extractor.extract([mail("Outer", mail("Inner", archive))]) == [
        Document("request.eml", "Outer\n\nSee attached."),
        Document("request.eml (2)", "Inner\n\nSee attached."),
        Document("note.txt in files.zip", "RPM: 600"),
    ]


def test_threads_each_get_their_own_answer(extractor):
    with ThreadPoolExecutor(8) as threads:
        answers = list(threads.map(lambda n: extractor.extract([File("a", b"RPM %d" % n)]), range(40)))
    assert answers == [[Document("a", f"RPM {n}")] for n in range(40)]


def test_a_typed_file_does_not_wait_for_a_scan():
    before = workers(os.getpid())
    with Extractor() as extractor, ThreadPoolExecutor(1) as thread:
        extractor.extract([NOTE])
        quick = workers(os.getpid()) - before
        scanning = thread.submit(extractor.extract, [File("fax.tif", scan(STOPPING, "fax-fine"))])
        [ocr] = eventually(lambda: workers(os.getpid()) - before - quick)
        os.kill(ocr, signal.SIGSTOP)
        try:
            assert extractor.extract([NOTE]) == [READ_NOTE]
            assert not scanning.done()
        finally:
            os.kill(ocr, signal.SIGCONT)
        [document] = scanning.result()
    assert applications([document]) == [STOPPING]
    assert document.crops[0].startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("limits", "cause"),
    [
        ({"seconds": 2}, "it took more than 2 seconds to read"),
        ({"total_seconds": 2}, "the message's files took more than 2 seconds to read"),
    ],
)
def test_a_worker_that_runs_out_of_time_is_killed_and_replaced(limits, cause):
    before = workers(os.getpid())
    with Extractor(Limits(**limits)) as extractor:
        assert eventually(lambda: extractor.extract([NOTE]) == [READ_NOTE])
        [stuck] = workers(os.getpid()) - before
        os.kill(stuck, signal.SIGSTOP)
        assert extractor.extract([File("slow.txt", b"x" * 1_000_000)]) == [Unreadable("slow.txt", cause)]
        assert stuck not in workers()
        assert eventually(lambda: extractor.extract([NOTE]) == [READ_NOTE])


def test_a_scan_has_a_time_limit_of_its_own():
    [result] = extract(File("fax.tif", scan(STOPPING, "fax-standard")), scan_seconds=0.05)
    assert result.cause == "it took more than 0.05 seconds to read"


def test_a_file_that_takes_too_much_memory_is_refused_and_the_next_is_read():
    hungry, note = extract(File("big.docx", docx("<w:p/>" * 3_000_000)), NOTE, memory_mb=120)
    assert "more than 120 MB of memory" in hungry.cause
    assert note == READ_NOTE


@pytest.mark.parametrize(
    ("data", "limits", "cause"),
    [
        (pdf(*[prose("Brake")] * 3), {"pages": 2}, "it has more than 2 pages"),
        (zipped({"word/document.xml": bytes(2 << 20)}), {"unpacked_mb": 1}, "it unpacks to more than 1 MB"),
        (b"x" * (2 << 20), {"file_mb": 1}, "it is larger than 1 MB"),
        (b"x" * 101, {"characters": 100}, "it holds more than 100 characters of text"),
        (zipped(dict.fromkeys("abc", "RPM")), {"files": 2}, "it holds more than 2 files"),
        (zipped({"a": zipped({"b": "RPM"})}), {"depth": 1}, "it is inside more than 1 mails or archives"),
    ],
    ids=["pages", "unpacked", "size", "characters", "members", "depth"],
)
def test_a_file_past_a_limit_is_refused_with_the_limit(data, limits, cause):
    assert [result.cause for result in extract(File("a", data), **limits)] == [cause]


def test_archives_share_the_limit_on_unpacked_size():
    archive = zipped({"drawing.dwg": b"AC1032" + bytes(700_000)})
    results = extract(File("a", archive), File("b", archive), unpacked_mb=1)
    assert results == [Unreadable("b", "the files unpack to more than 1 MB")]


def test_files_past_the_most_for_a_message_are_named():
    assert extract(NOTE, File("b", b"x"), File("c", b"x"), files=1) == [
        READ_NOTE,
        Unreadable("b", "we read only 1 files of a message, so it and 1 more were left"),
    ]


def test_a_worker_is_started_when_needed_reused_and_retired_when_idle():
    before = workers(os.getpid())
    with Extractor(Limits(idle_seconds=2)) as extractor:
        assert workers(os.getpid()) == before
        extractor.extract([NOTE, NOTE])
        [worker] = workers(os.getpid()) - before
        assert eventually(lambda: worker not in workers())
        assert extractor.extract([NOTE]) == [READ_NOTE]
    assert workers(os.getpid()) == before
    assert "stopped" in extractor.extract([NOTE])[0].cause


def test_the_parent_stays_light_and_its_workers_die_with_it():
    script = (
        "import sys; from intake.documents import *; extractor = Extractor();"
        "extractor.extract([File('a', b'%PDF-1.4')]);"
        "print(sorted({'pypdfium2', 'PIL', 'reportlab', 'numpy'} & set(sys.modules)), flush=True); input()"
    )
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", script], cwd=Path(__file__).parents[2], **pipes) as parent:
        assert parent.stdout.readline() == b"[]\n"
        [worker] = workers(parent.pid)
        parent.kill()
    assert eventually(lambda: worker not in workers())
