"""What a release stored opens, whole, today. `released/` has a backup made by each schema that was released."""

import json
from pathlib import Path

import pytest
from sqlalchemy import select

from intake.cases import enclosures
from intake.cases.assessment import assessment_of
from intake.cases.export import case_history
from intake.operations.backup import restore
from intake.settings import Settings
from intake.sizing import Catalog
from intake.store.models import Case, StoredCatalog
from tests.support.desk import rows

BACKUPS = sorted(Path(__file__).with_name("released").glob("*.gz"))


def holds(now, then):
    """Whether `now` has all that `then` had. Keys may have been added."""
    if isinstance(then, dict):
        return all(key in now and holds(now[key], value) for key, value in then.items())
    if isinstance(then, list):
        return len(now) == len(then) and all(map(holds, now, then))
    return now == then


@pytest.mark.parametrize("backup", BACKUPS, ids=lambda path: path.stem)
def test_a_released_backup_opens_whole(make_office, backup):
    with backup.open("rb") as file:
        restore(Settings(), file)
    office = make_office()
    with office.database.session() as session:
        cases = session.scalars(select(Case).order_by(Case.id)).all()
        assert holds([case_history(case) for case in cases], json.loads(backup.with_suffix(".json").read_text()))
        for case in cases:
            for revision in case.revisions:
                assert holds(assessment_of(revision).model_dump(mode="json"), json.loads(revision.record))
                assert enclosures.calculation_sheet(office, case, revision.number).data.startswith(b"%PDF")
    assert all(Catalog.model_validate_json(each.content).calipers for each in rows(office, StoredCatalog))
