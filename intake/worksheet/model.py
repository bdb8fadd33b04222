"""What the reader takes in and gives back.

A `Worksheet` is stored as JSON with each revision of a case, so a field may be added (with a default) but never
removed or renamed.
"""

from dataclasses import dataclass
from typing import Literal

from pydantic import BaseModel, Field

from intake.sizing.application import Part


@dataclass(frozen=True)
class Text:
    """One piece of what a customer sent. A tab separates the cells of a table row."""

    text: str
    origin: str = ""  # an attachment's name; empty for the body
    scanned: bool = False  # read from an image


@dataclass(slots=True)
class Line:
    """A line of a `Text`, without its quote marks."""

    text: str
    number: int
    source: Text
    depth: int = 0  # 0 for new text; each quoted or forwarded mail is deeper
    page: int = 0
    signature: bool = False


class Source(BaseModel):
    """Where a value was read."""

    text: str = ""  # the line or clause
    written: str = ""  # the value as written, with its unit
    origin: str = ""
    line: int | None = None  # index into the origin's `text.split("\n")`
    scanned: bool = False  # read from an image, and nobody has confirmed it yet
    message_id: int | None = None


class Value(BaseModel):
    """One input, in the unit of its key."""

    value: float | str | tuple[Part, ...]
    source: Source = Source()
    note: str = ""  # how we took it, for the customer: "the lower end of 80-100", "half of the 36 in diameter"
    metric: bool = False


class Question(BaseModel):
    """Something to ask. `key` is None for a figure that we could not place."""

    key: str | None
    reason: Literal["absent", "unreadable", "impossible", "contradictory", "ambiguous", "unplaced"]
    text: str  # whole sentences, quoting what we saw
    written: str = ""  # the figure in doubt, so that an answer such as "kilograms" can complete it
    rivals: tuple[str, ...] = ()  # the figures that contradict one another, each with its unit


class Contact(BaseModel):
    name: str = ""
    company: str = ""
    title: str = ""
    address: str = ""
    city: str = ""
    state: str = ""
    zip_code: str = ""
    phone: str = ""
    fax: str = ""
    email: str = ""


CONTACT_KEYS = frozenset(Contact.model_fields)


Caution = Literal["fail_safe", "still_driven", "several_members"]


class Worksheet(BaseModel):
    """One application as the customer gave it. A key is in `values` or in `doubts`, never both."""

    values: dict[str, Value] = Field(default_factory=dict)
    doubts: list[Question] = Field(default_factory=list)
    contact: Contact = Field(default_factory=Contact)
    description: str = ""
    vehicle: Literal["yes", "maybe", "no"] = "no"
    vehicle_evidence: str = ""  # the words that made it "yes" or "maybe"
    holds_load: bool = False
    cautions: list[Caution] = Field(default_factory=list)
    metric: bool = False  # answer in metric
    outside_diameter_in: float | None = None  # of a rotating member whose shape we have yet to learn


Intent = Literal[
    "thanks",
    "courteous",
    "confirms",
    "what_if",
    "wants_person",
    "wants_form",
    "wants_brake",
    "asks_other",
    "does_not_know",
]


class Reading(BaseModel):
    """What one message said."""

    worksheets: list[Worksheet] = []  # new applications
    updated: dict[int, Worksheet] = {}  # in a reply: earlier worksheets that it changes, merged, by their index
    intents: set[Intent] = set()


MOST_WORKSHEETS = 50
_TOO_MANY = f"The message holds more than {MOST_WORKSHEETS} applications. Send them in smaller batches."


class TooManyWorksheets(ValueError):
    """One message holds more than we size at once."""

    def __init__(self, message: str = _TOO_MANY) -> None:
        super().__init__(message)
