"""What later words make of a worksheet: a reply, or a note above a forwarded mail."""

from collections.abc import Sequence

from intake.worksheet.assemble import worksheet_of
from intake.worksheet.changes import changes_in
from intake.worksheet.crosschecks import put
from intake.worksheet.merging import same
from intake.worksheet.model import Value, Worksheet
from intake.worksheet.passages import Item, Passage


def revision_of(items: Sequence[Item], old: Worksheet, about: str = "") -> tuple[Passage, Worksheet]:
    """The words as a passage, and the worksheet to lay over `old`."""
    items, changes = changes_in(items, old)
    passage = Passage(items, about, old)
    new = worksheet_of(passage)
    settled = [change.source.text[:100].rstrip(".") for change in changes.values() if isinstance(change, Value)]
    new.doubts = [doubt for doubt in new.doubts if not (doubt.key and any(said in doubt.text for said in settled))]
    for key, change in changes.items():
        if key not in new.values or same(new.values[key], old.values[key]):
            put(new, key, change)
    return passage, new
