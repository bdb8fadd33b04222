"""What a worksheet amounts to: the application to size, the questions to ask, and its inputs as JSON."""

from typing import Any

from pydantic import ValidationError

from intake.sizing import Application, contradictions, missing
from intake.sizing.units import show
from intake.worksheet.fields import FIELDS
from intake.worksheet.materials import stock_of
from intake.worksheet.model import Question, Worksheet

_ORDER = {key: at for at, key in enumerate(FIELDS)}
_OFFER_HELP = ("gyration_radius_ft", "inertia_lb_ft2", "tension_lb_per_in", "tension_lb")
# A doubt about the key on the left already asks for what those on the right would give.
_COVERS = {
    "parts": ("weight_lb", "gyration_radius_ft", "inertia_lb_ft2"),
    "inertia_lb_ft2": ("weight_lb", "gyration_radius_ft"),
    "tension_lb": ("tension_lb_per_in",),
    "stop_time_s": ("stop_distance_ft",),
}


def application(sheet: Worksheet) -> Application:
    """The values that are not in doubt. One that the sizing core would refuse is left out."""
    values: dict[str, Any] = {key: value.value for key, value in sheet.values.items() if key in FIELDS}
    if isinstance(values.get("material"), str):
        values["stock"] = stock_of(values["material"])
    values |= {"vehicular": sheet.vehicle == "yes", "holds_load": sheet.holds_load}
    try:
        return Application(**values)
    except ValidationError as refusal:
        refused = {error["loc"][0] for error in refusal.errors()}
        return Application(**{key: value for key, value in values.items() if key not in refused})


def questions(sheet: Worksheet) -> list[Question]:
    """Everything to ask before sizing, in the worksheet's order, with unplaced figures last."""
    app = application(sheet)
    asked = {doubt.key: doubt for doubt in reversed(sheet.doubts) if doubt.key}
    for key, sentence in _contradictions(app, metric=sheet.metric):
        asked.setdefault(key, Question(key=key, reason="contradictory", text=f"{sentence} {FIELDS[key].question}"))
    covered = {key for doubted in asked for key in _COVERS.get(doubted, ())}
    for key in missing(app):
        if key not in covered:
            asked.setdefault(key, Question(key=key, reason="absent", text=_request(key, app, sheet)))
    ordered = sorted(asked.values(), key=lambda question: _ORDER.get(question.key or "", 0))
    return ordered + [doubt for doubt in sheet.doubts if not doubt.key]


def _contradictions(app: Application, *, metric: bool) -> list[tuple[str, str]]:
    """The core's, and the sign of an hourly rate written on the per-minute line."""
    found = contradictions(app, metric=metric)
    if app.stop_time_s and app.stops_per_hour and app.stop_time_s * app.stops_per_hour > 3600:
        rate, time = show(app.stops_per_hour, ""), show(app.stop_time_s, "s")
        found.append(
            ("stops_per_hour", f"We read {rate} stops an hour, but at {time} each they would not fit in the hour.")
        )
    return found


def _request(key: str, app: Application, sheet: Worksheet) -> str:
    field = FIELDS[key]
    if key.startswith("tension") and app.material:
        if app.stock and not (app.stock.thickness_mil or app.stock.ream_lb or app.stock.awg):
            return f'{field.question} The thickness or weight of the "{app.material}" will do instead.'
        return f'Our tension chart does not cover "{app.material}". {field.question}'
    if key == "gyration_radius_ft" and sheet.outside_diameter_in:
        diameter = show(sheet.outside_diameter_in, "in", metric=sheet.metric)
        return (
            f"{field.question} Or tell us its shape: at {diameter} across, is it solid, or what is its inside diameter?"
        )
    if key == "pressure_psi" and app.actuation is None:
        return "If it is pneumatic or hydraulic, what pressure is available at the brake?"
    return f"{field.question} {field.help}" if key in _OFFER_HELP else field.question


def inputs(sheet: Worksheet) -> dict[str, Any]:
    """What the customer stated, by key and in the key's unit, with nothing that is unresolved."""
    app = application(sheet)
    contradicted = {key for key, _ in _contradictions(app, metric=False)}
    contradicted |= {"tension_lb_per_in"} if "tension_lb" in contradicted else set()
    stated = {key: getattr(app, key) for key in FIELDS if key in sheet.values and key not in contradicted}
    if "parts" in stated:
        stated["parts"] = [{"shape": part.shape, **part.model_dump(exclude_defaults=True)} for part in app.parts]
    return {key: value for key, value in stated.items() if value is not None}
