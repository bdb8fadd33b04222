"""Measures how a customer's second mail is taken: `python -m benchmarks.replies FOLDER`.

Each conversation in FOLDER/*.toml is mailed to a throwaway office, and the reply quotes our real answer as Gmail, Apple
Mail or Outlook would. The case is then judged as `benchmarks/reading.py` judges a first mail. It is also wrong if a
request for a person reaches nobody or another machine's figures change the first case, and asked if thanks are answered
or a person gets what needed none.
"""

import argparse
import tempfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any

from sqlalchemy import select

from benchmarks.reading import Fault, faults_of, report, verdict_of
from intake.cases.assessment import assessment_of
from intake.cases.office import Office
from intake.settings import Settings
from intake.store.models import Case
from tests.support import mails
from tests.support.desk import deliver
from tests.worksheet.mails import STYLES

TUNING = Path(__file__).parent / "mails" / "tuning-replies"


@contextmanager
def throwaway_office() -> Iterator[Office]:
    with tempfile.TemporaryDirectory() as folder:
        settings = Settings(data_dir=Path(folder), database_url=None, relay_url=None, attach_sheet=False)
        with Office(settings) as office:
            yield office


def judge(office: Office, mail: dict[str, Any]) -> tuple[str, list[str]]:
    number = zlib.crc32((mail["name"] + mail["reply"]).encode())
    sender, style = f"customer{number}@example.com", STYLES[number % len(STYLES)]
    [ours] = deliver(office, mails.mail(mail["body"], sender=sender, subject=mail["subject"]))
    quoted = ours.get_body(("plain",)).get_content().replace("\r", "")
    sent = deliver(office, mails.answer(ours, style(mail["reply"], quoted), sender=sender))
    with office.database.session() as session:
        cases = session.scalars(select(Case).where(Case.sender == sender).order_by(Case.id)).all()
        return verdict_of([*_faults(cases, mail["expect"], answered=bool(sent)), *_misread(cases[-1], mail)])


def _faults(cases: list[Case], expect: str, *, answered: bool) -> Iterator[Fault]:
    with_staff = cases[-1].manual or cases[-1].follow_up
    if len(cases) != 1 + (expect == "new") or (expect == "new" and len(cases[0].revisions) > 1):
        yield "wrong" if assessment_of(cases[-1].revision).package else "asked", f"{len(cases)} cases"
    if expect == "person" and not with_staff:
        yield "wrong", "no person was told"
    if expect in ("sized", "new") and (cases[-1].manual or not answered):
        yield "asked" if with_staff or cases[-1].queued_at else "wrong", "left to a person, or unanswered"
    if expect == "silent" and answered:
        yield "asked", "thanks were answered"


def _misread(case: Case, mail: dict[str, Any]) -> Iterator[Fault]:
    """What staff have been handed, with nothing sized from it, is no silent misreading."""
    for verdict, why in faults_of(assessment_of(case.revision).sheet, mail["case"][-1]):
        yield "asked" if case.manual else verdict, why


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", nargs="?", type=Path, default=TUNING)
    with throwaway_office() as office:
        report(parser.parse_args().folder, partial(judge, office))
