"""What the chat, the web worksheet and the API all do with a worksheet."""

from intake import worksheet
from intake.worksheet import fields
from intake.worksheet.cautions import cautions_in
from intake.worksheet.model import Value, Worksheet

SECTIONS = (fields.VEHICLE, fields.STOPPING, fields.TENSIONING, fields.WHEEL, fields.BRAKE)  # the duty, then the brake
ORDER = sorted(fields.FIELDS, key=lambda key: SECTIONS.index(fields.FIELDS[key].section))
_CERTAINTY = ("no", "maybe", "yes")


def heed(sheet: Worksheet, *others: Worksheet | str) -> None:
    """Keep any vehicle, raised load or caution that these sheets or words tell of. Nothing here takes one away."""
    for other in others:
        vehicle, evidence, holds_load = (
            worksheet.classify(other)
            if isinstance(other, str)
            else (other.vehicle, other.vehicle_evidence, other.holds_load)
        )
        sheet.holds_load |= holds_load
        cautions = cautions_in(other) if isinstance(other, str) else other.cautions
        sheet.cautions = list(dict.fromkeys(sheet.cautions + cautions))
        if _CERTAINTY.index(vehicle) > _CERTAINTY.index(sheet.vehicle):
            sheet.vehicle, sheet.vehicle_evidence = vehicle, evidence


def put(sheet: Worksheet, key: str, value: Value | None) -> None:
    """Set or remove one value, which settles any doubt about it."""
    old = sheet.values.pop(key, None)
    if value:
        sheet.values[key] = kept(key, old, value)
    sheet.doubts = [doubt for doubt in sheet.doubts if doubt.key != key]


def kept(key: str, old: Value | None, new: Value) -> Value:
    """A box that comes back as it was keeps its value's source. Typing a figure from an image confirms it."""
    same = old and worksheet.edit_text(key, old) == worksheet.edit_text(key, new)
    return old if old and same and not old.source.scanned else new


def editable(key: str, value: Value, *, metric: bool) -> str:
    """Text for a box that reads back as this value: the customer's own, where that does."""
    exact, written = worksheet.edit_text(key, value), value.source.written
    try:
        return (
            written if worksheet.edit_text(key, worksheet.read_value(key, written, metric=metric)) == exact else exact
        )
    except ValueError:
        return exact
