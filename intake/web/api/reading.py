"""From a request's body to a worksheet."""

from fastapi.exceptions import RequestValidationError

from intake import worksheet
from intake.chat.sheets import heed, put
from intake.web.api.schemas import Application
from intake.worksheet.model import Intent, Text, Worksheet


def sheet_of(body: Application) -> tuple[Worksheet, set[Intent]]:
    """A figure in `text` that can't be read becomes a question, as in mail. One in `inputs` is the caller's error."""
    sheet, intents = _from_text(body.text, partial=bool(body.inputs.model_fields_set))
    errors: dict[tuple[str, ...], str] = {}
    for key, raw in ((key, raw) for key, raw in body.inputs if raw is not None):
        try:
            if isinstance(raw, str):
                put(sheet, key, worksheet.read_value(key, raw))
            else:
                put(sheet, key, worksheet.stated(key, tuple(raw) if isinstance(raw, list) else raw))
        except ValueError as error:
            errors["inputs", key] = str(error)
        heed(sheet, str(raw))
    if errors:
        raise invalid(errors)
    if not (sheet.values or sheet.doubts or body.text.strip()):
        raise invalid({("inputs",): "give at least one input, or `text`"})
    sheet.description = " ".join(body.description.split()) or sheet.description
    sheet.metric |= body.metric
    heed(sheet, body.description)
    return sheet, intents


def invalid(errors: dict[tuple[str, ...], str]) -> RequestValidationError:
    return RequestValidationError(
        [{"type": "value_error", "loc": ("body", *where), "msg": said} for where, said in errors.items()]
    )


def _from_text(text: str, *, partial: bool) -> tuple[Worksheet, set[Intent]]:
    """`partial` says that `inputs` has the rest, so that a lone figure counts."""
    try:
        reading = worksheet.read([Text(text)])
    except worksheet.TooManyWorksheets as error:
        raise invalid({("text",): str(error)}) from error
    if len(reading.worksheets) > 1:
        raise invalid({("text",): f"it holds {len(reading.worksheets)} applications; send one a request"})
    if reading.worksheets:
        return reading.worksheets[0], reading.intents
    sheet = worksheet.read_reply([Text(text)], [Worksheet()]).updated.get(0, Worksheet()) if partial else Worksheet()
    heed(sheet, text)
    return sheet, reading.intents
