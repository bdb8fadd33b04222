"""One field at a time: typed into a form, given as JSON, or shown to a person."""

import math
import re

from intake.sizing import Part
from intake.sizing.units import show
from intake.worksheet.assemble import worksheet_of
from intake.worksheet.fields import ACTUATION_NAMES, FIELDS, Field
from intake.worksheet.grouping import MOST_PARTS, PART_NAME
from intake.worksheet.labels import NO_LABEL, read_label, unit_of
from intake.worksheet.model import Line, Source, Text, Value, Worksheet
from intake.worksheet.passages import Passage, items_of
from intake.worksheet.statements import Statement
from intake.worksheet.tokens import plain
from intake.worksheet.units import NAMED, unit_at

_LONGEST_TEXT = 200
_LONGEST_PARTS = 4000
# How `edit_text` writes a part.
_PART_WORDS = {
    "count": "{} off",
    "od_in": "{} OD",
    "id_in": "{} ID",
    "length_in": "{} long",
    "width_in": "{} wide",
    "center_in": "centre {} from the axis",
    "weight_lb": "weight {}",
    "inertia_lb_ft2": "inertia {}",
    "rpm": "at {}",
}
_PART_UNITS = {"count": "", "weight_lb": "lb", "inertia_lb_ft2": "lb·ft²", "rpm": "rpm"}
_PART_PATTERNS = {
    slot: re.compile(re.escape(words).replace(r"\{\}", rf"([0-9.]+(?:e[-+][0-9]+)?) ?{_PART_UNITS.get(slot, 'in')}"))
    for slot, words in _PART_WORDS.items()
}
_SHAPES = {"solid": "cylinder", "hollow": "cylinder", "spokes": "spokes", "given": "given"}


def read_value(key: str, text: str, *, metric: bool = False) -> Value:
    """A field as typed in a form. A bare number is in the field's unit, or in its metric unit.

    >>> read_value("roll_radius_in", "3 ft diameter").value
    18.0
    >>> read_value("rpm", "600 psi")
    Traceback (most recent call last):
    ValueError: We read "Shaft speed, rpm: 600 psi". That unit does not measure it. How fast does the brake shaft turn?
    """
    field = _field(key)
    text = " ".join(plain(text.replace("\n", "; " if key == "parts" else " ")).split())
    longest = _LONGEST_PARTS if key == "parts" else _LONGEST_TEXT
    if not text or len(text) > longest:
        raise ValueError(f"{field.name} is too long: the limit is {longest} characters." if text else field.question)
    source = Source(text=text, written=text)
    if field.type == "text":
        return Value(value=text, source=source)
    if key == "parts":
        return stated(key, tuple(part for piece in text.split(";") for part in _parts(piece))).model_copy(
            update={"source": source}
        )
    exact = re.fullmatch(rf"(-?[0-9]{{1,15}}(?:\.[0-9]+)?(?:e[-+]?[0-9]{{1,2}})?)( {re.escape(field.unit)})?", text)
    if exact and field.type == "number" and (exact[2] or not metric):
        return stated(key, float(exact[1])).model_copy(update={"source": source})
    sheet = _read(field, text, metric)
    if key in sheet.values:
        return sheet.values[key].model_copy(update={"source": source})
    doubt = next((doubt for doubt in sheet.doubts if doubt.key == key and doubt.reason != "impossible"), None)
    if doubt:
        raise ValueError(doubt.text)
    if any(doubt.reason == "impossible" for doubt in sheet.doubts):
        raise ValueError(_range(field, metric))
    unit = field.metric_unit if metric else field.unit
    wanted = f"one of {_choices(field)}" if field.choices else f"a number in {unit}".removesuffix(" in ")
    raise ValueError(f'We could not read "{text}". {field.name} should be {wanted.replace("in per", "per")}.')


def _read(field: Field, text: str, metric: bool) -> Worksheet:
    statement = Statement(read_label(field.label), text, Line(text, 0, Text(text)), gap=":")
    items = items_of([statement])
    for figure in items[0][1]:
        if not figure.quantity.unit and figure.tied:
            found = unit_at([*re.split("(/)", field.metric_unit.lower()), *[""] * 8], 0) if metric else None
            named = NAMED.get(field.metric_unit) if metric and field.metric_unit != field.unit else None
            figure.unit, figure.per = named or (found and found[0]) or unit_of(field.key), None
    return worksheet_of(
        Passage(
            items,
            known=Worksheet(
                values={field.key: Value(value=0)}, vehicle="yes" if field.duties == ("vehicular",) else "no"
            ),
        )
    )


def _parts(text: str) -> tuple[Part, ...]:
    if not text.strip():
        return ()
    name, _, rest = text.strip().rpartition(": ")
    shape, *pieces = rest.split(", ")
    slots = {
        slot: float(m[1])
        for piece in pieces
        for slot, pattern in _PART_PATTERNS.items()
        if (m := pattern.fullmatch(piece))
    }
    try:
        if shape in _SHAPES and pieces and len(slots) == len(pieces):
            return (Part.model_validate({"shape": _SHAPES[shape], "name": name, **slots}),)
    except ValueError:
        raise ValueError(f'Every size and weight in "{text.strip()}" must be more than zero.') from None
    passage = Passage(
        items_of([Statement(NO_LABEL, text, Line(text, 0, Text(text)))]),
        known=Worksheet(values={"parts": Value(value=())}),
    )
    values = worksheet_of(passage).values
    rpm = values["rpm"].value if "rpm" in values else None
    parts = values["parts"].value if "parts" in values else None
    if isinstance(parts, tuple):
        return tuple(part.model_copy(update={"rpm": part.rpm or rpm}) for part in parts)
    if "inertia_lb_ft2" in values:
        return (
            Part.model_validate(
                {"shape": "given", "name": name, "inertia_lb_ft2": values["inertia_lb_ft2"].value, "rpm": rpm}
            ),
        )
    raise ValueError(f'We could not read "{text.strip()}" as a part. {FIELDS["parts"].help}')


def stated(key: str, raw: float | str | tuple[Part, ...]) -> Value:
    """A value given in the key's own unit, checked.

    >>> stated("rpm", 0)
    Traceback (most recent call last):
    ValueError: Shaft speed must be between 0.1 rpm and 30,000 rpm.
    """
    field = _field(key)
    if field.type == "parts":
        if not isinstance(raw, tuple) or not 0 < len(raw) <= MOST_PARTS:
            raise ValueError(f"{field.name} must be a list of 1 to {MOST_PARTS} parts.")
        return Value(value=tuple(part.model_copy(update={"name": _known_name(part.name)}) for part in raw))
    if field.type != "number":
        if not isinstance(raw, str):
            raise ValueError(f"{field.name} must be {f'one of {_choices(field)}' if field.choices else 'text'}.")
        return read_value(key, raw)
    if isinstance(raw, bool | str | tuple):
        raise ValueError(f"{field.name} must be a number.")
    if not field.low <= raw <= field.high or (field.whole and raw != math.floor(raw)):
        raise ValueError(_range(field, metric=False))
    return Value(value=float(raw), source=Source(written=show(raw, field.unit)))


def _known_name(name: str) -> str:
    """A part's name appears in mail to addresses that nobody has verified, so it is only ever a word of ours."""
    return match[0].lower() if (match := PART_NAME.search(name)) else ""


def edit_text(key: str, value: Value) -> str:
    """Text that `read_value` reads back as the same value."""
    if isinstance(value.value, tuple):
        return "; ".join(_part_text(part, exact=True) for part in value.value)
    return value.value if isinstance(value.value, str) else f"{value.value:.12g} {_field(key).unit}".strip()


def show_value(key: str, value: Value, *, metric: bool = False) -> str:
    """
    >>> show_value("pressure_psi", Value(value=87.0226), metric=True), show_value("gear_ratio", Value(value=10))
    ('6 bar (87.02 psi)', '10:1')
    """
    raw = value.value
    if isinstance(raw, tuple):
        return "; ".join(_part_text(part, metric=metric) for part in raw)
    if isinstance(raw, str):
        return ACTUATION_NAMES.get(raw, raw) if key == "actuation" else raw
    if key == "stops_per_hour" and raw == 0:
        return "emergency only"
    return show(raw, _field(key).unit, metric=metric) + (":1" if key == "gear_ratio" else "")


def _part_text(part: Part, *, exact: bool = False, metric: bool = False) -> str:
    pieces: list[str] = [("hollow" if part.id_in else "solid") if part.shape == "cylinder" else part.shape]
    for slot, words in _PART_WORDS.items():
        number, unit = getattr(part, slot), _PART_UNITS.get(slot, "in")
        if number and not (slot == "count" and number == 1):
            pieces.append(
                words.format(
                    f"{number!r} {unit}".replace(".0 ", " ").strip() if exact else show(number, unit, metric=metric)
                )
            )
    if not exact and (part.shape == "given" or part.name == part.shape):
        pieces = pieces[1:]
    return (f"{part.name.replace(';', ',')}: " if part.name else "") + ", ".join(pieces)


def _field(key: str) -> Field:
    if key not in FIELDS:
        raise ValueError(f'There is no input called "{key[:60]}".')
    return FIELDS[key]


def _choices(field: Field) -> str:
    return ", ".join(field.choices)


def _range(field: Field, metric: bool) -> str:
    low, high = (show(end, field.unit, metric=metric) for end in (field.low, field.high))
    return f"{field.name} must be {'a whole number ' if field.whole else ''}between {low} and {high}."
