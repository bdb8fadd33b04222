"""Chooses the one thing to ask next. No I/O."""

from dataclasses import dataclass
from typing import Literal

from pydantic import BaseModel

from intake import worksheet
from intake.cases.assessment import Assessment
from intake.sizing import missing
from intake.worksheet.fields import ACTUATION_NAMES, FIELDS, Duty, Field
from intake.worksheet.model import Question, Worksheet

# A button only says its words for the visitor, so typing them does the same.
DO_NOT_KNOW = "I don't know"
LEAVE_OUT = "Leave it out"
CONFIRM = "These figures are right"
PERSON = "Talk to a person"
BY_MAIL = "Finish by email"
DUTIES: dict[Duty, str] = {
    "stopping": "Stop a rotating load",
    "tensioning": "Tension a web or wire",
    "vehicular": "Brake a vehicle",
    "wheel": "Check a urethane wheel",
}

INERTIA_KEYS = ("gyration_radius_ft", "inertia_lb_ft2", "parts")
INSTEAD = {
    "gyration_radius_ft": "parts",
    "inertia_lb_ft2": "parts",
    "tension_lb_per_in": "material",
    "tension_lb": "material",
    "stop_distance_ft": "stop_time_s",
}
_FIRST: dict[Duty, str] = {
    "stopping": "weight_lb",
    "tensioning": "web_width_in",
    "vehicular": "vehicle_weight_lb",
    "wheel": "wheel_od_in",
}
_BUTTONS = {
    "actuation": tuple(ACTUATION_NAMES.values()),
    "stops_per_hour": ("Emergency only",),
    "vehicle_speed_mph": ("Parking only",),
}
_HINTS = {
    "parts": 'For example "solid disc, 24 in diameter, 300 lb" or "tube, 20 in OD, 16 in ID, 90 lb".',
    "stops_per_hour": 'For example "30 an hour" or "2 a minute".',
}
_SPELT = {"in": "inches", "ft": "feet", "lb": "pounds", "m": "meters", "s": "seconds", "fpm": "feet per minute"}


class Shape(BaseModel):
    """What we have so far of a part that is described over several turns. A size is as written, with its unit."""

    solid: bool | None = None
    outside: str = ""
    inside: str = ""

    @property
    def is_complete(self) -> bool:
        return bool(self.outside and (self.solid or self.inside))


class Draft(BaseModel):
    """Where a chat stands. It is stored as JSON, so fields may only be added."""

    sheet: Worksheet = Worksheet()
    duty: Duty | None = None  # until the figures show it
    described: bool = False  # we have heard, or asked, what the machine is
    unknown: list[str] = []  # a key for each time that the visitor did not know it
    asks_other: bool = False  # a question that waits to go to customer service with the case
    by_mail: bool = False  # they want to finish by mail, once we have their address
    shape: Shape | None = None


@dataclass(frozen=True)
class Prompt:
    topic: Literal["duty", "machine", "field", "shape", "stray", "confirm", "stuck"]
    text: str
    hint: str = ""
    choices: tuple[str, ...] = ()
    key: str | None = None  # the field that a bare answer is for


GREETING = Prompt(
    "duty",
    "Hello. I size caliper disc brakes. Tell me about the job in your own words, paste a worksheet or attach one, "
    "and I'll ask for whatever is missing.",
    "US and metric units are both fine. Or begin with what the brake must do:",
    tuple(DUTIES.values()),
)


def next_prompt(draft: Draft, assessment: Assessment) -> Prompt | None:
    """None when there is an answer to give."""
    sheet, needed = draft.sheet, missing(worksheet.application(draft.sheet))
    questions = sorted(  # a doubt at once, while they remember what they wrote; then the duty before the brake
        assessment.questions,
        key=lambda each: needed.index(each.key) if each.reason == "absent" and each.key in needed else -1,
    )
    if assessment.sizing.kind is None or not sheet.values:
        duty = "vehicular" if sheet.vehicle == "yes" else draft.duty
        if not (duty or sheet.doubts):
            return Prompt("duty", "What must the brake do?", choices=tuple(DUTIES.values()))
        if duty and not sheet.doubts:
            questions = [Question(key=_FIRST[duty], reason="absent", text="")]
    if draft.shape and draft.shape.is_complete and "weight_lb" in needed:  # the weight is all that it lacks
        questions = [each for each in questions if each.key not in INERTIA_KEYS]
    if questions and not (draft.described or sheet.description or sheet.doubts):
        hint = "A few words will do. Say so if it is a vehicle, or if it holds a raised load or people."
        return Prompt("machine", "What machine is it for?", hint)
    for question in questions:
        if prompt := _ask(question, draft, optional=question.key not in needed):
            return prompt
    if questions:
        keys = [question.key for question in questions if question.key]
        return Prompt(
            "stuck",
            f"To size it, I still need: {', '.join(FIELDS[key].name for key in keys)}.",
            "Type it here when you have it; this chat will keep. Or a person can help you work it out.",
            (PERSON, BY_MAIL),
            keys[0] if len(keys) == 1 else None,
        )
    if assessment.unconfirmed:
        text = "I read these figures from an image, where a decimal point is easily lost. Please check each one."
        return Prompt(
            "confirm", text, 'If one is wrong, tell me the right figure, as in "speed is 900 rpm".', (CONFIRM,)
        )
    return None


def unit_of(field: Field, *, metric: bool) -> str:
    """The unit that a bare number is taken in."""
    return field.metric_unit if metric else field.unit.replace("lbf", "lb")


def _ask(question: Question, draft: Draft, *, optional: bool) -> Prompt | None:
    """None if the visitor has said that they can't answer it."""
    key = question.key
    if key is None:
        return Prompt("stray", question.text, choices=(LEAVE_OUT,))
    if key in INERTIA_KEYS and question.reason == "absent" and draft.shape and not draft.shape.is_complete:
        return _shape_prompt(draft.shape, metric=draft.sheet.metric)
    other = INSTEAD.get(key)
    if key in draft.unknown and other and other not in draft.unknown:
        return _field_prompt(FIELDS[other], "", draft)
    if draft.unknown.count(key) + draft.unknown.count(other or "") > 1:
        return None
    return _field_prompt(FIELDS[key], question.text, draft, optional=optional and question.reason != "absent")


def _shape_prompt(shape: Shape, *, metric: bool) -> Prompt:
    if shape.solid is None:
        hint = "If it has a heavy rim or spokes, list its parts instead. " + FIELDS["parts"].help
        return Prompt("shape", "Is it solid or hollow?", hint, ("Solid", "Hollow", DO_NOT_KNOW), "parts")
    hint = "In mm, or add another unit, such as inches." if metric else "In inches, or add another unit, such as mm."
    return Prompt(
        "shape", f"What is its {'inside' if shape.outside else 'outside'} diameter?", hint, (DO_NOT_KNOW,), "parts"
    )


def _field_prompt(field: Field, text: str, draft: Draft, *, optional: bool = False) -> Prompt:
    metric = draft.sheet.metric
    hint = _HINTS.get(field.key, field.help if field.type == "text" else "")
    if field.unit and not hint:
        usual, other = unit_of(field, metric=metric), unit_of(field, metric=not metric)
        hint = f"In {_SPELT.get(usual, usual)}"
        hint += "." if usual == other else f", or add another unit, such as {_SPELT.get(other, other)}."
    choices = (*_BUTTONS.get(field.key, field.choices), LEAVE_OUT if optional else DO_NOT_KNOW)
    return Prompt("field", text or field.question, hint, choices, field.key)
