"""What one thing that a visitor does comes to. `listening` makes a move of their words. No I/O."""

from dataclasses import dataclass, field

from intake import worksheet
from intake.chat import shapes
from intake.chat.limits import RefusedError
from intake.chat.prompts import Draft, Prompt
from intake.chat.sheets import ORDER, heed, put
from intake.documents.mime import is_address
from intake.worksheet.fields import FIELDS
from intake.worksheet.model import Source, Worksheet

NOT_AN_ADDRESS = "That is not an email address. It should look like name@example.com."


@dataclass(frozen=True)
class Position:
    """Where a chat stands before a move."""

    draft: Draft
    prompt: Prompt | None
    address: str = ""
    reference: str = ""  # of its case
    with_staff: bool = False  # a person has the case, or soon will


@dataclass
class Move:
    position: Position
    said: str  # the visitor's line in the transcript
    replies: list[str] = field(default_factory=list)
    wants_person: bool = False
    wants_mail: bool = False
    for_staff: bool = False  # a person must read it, though it may change no figure

    def __post_init__(self) -> None:
        self.draft, self.address = self.position.draft.model_copy(deep=True), self.position.address

    @property
    def changes_figures(self) -> bool:
        before, after = self.position.draft.sheet, self.draft.sheet
        return (before.values, before.doubts) != (after.values, after.doubts)

    def set(self, key: str, text: str) -> None:
        """Give one field a value, or with "" remove it. Raises ValueError with words for the visitor."""
        value = worksheet.read_value(key, text, metric=self.draft.sheet.metric) if text else None
        source = Source(text=self.said, written=text)
        put(self.draft.sheet, key, value and value.model_copy(update={"source": source}))

    def take_address(self, address: str) -> None:
        if not is_address(address):
            raise RefusedError(NOT_AN_ADDRESS)
        self.address = address.lower()
        self.wants_mail = bool(self.position.reference) or self.draft.by_mail
        if not self.wants_mail:
            self.replies.append(f"I'll send the answer to {self.address} as well.")

    def read_back(self) -> str:
        """What we took, a figure a line, so that a misreading is seen at once."""
        before, after = self.position.draft.sheet.values, self.draft.sheet
        taken = [
            f"{FIELDS[key].name}: {worksheet.show_value(key, value, metric=after.metric)}"
            + (f" ({value.note})" if value.note else "")
            for key in ORDER
            if (value := after.values.get(key)) and (key not in before or before[key].value != value.value)
        ]
        kept = {*after.values, *(doubt.key for doubt in after.doubts)}
        return "\n".join(taken or [f"{FIELDS[key].name}: left out" for key in before if key not in kept])


def edit(position: Position, key: str, text: str) -> Move:
    """Set one figure from the panel, or remove it."""
    if key not in FIELDS:
        raise RefusedError("Choose a figure from the list.")
    if not text and key not in position.draft.sheet.values:
        raise RefusedError(f"{FIELDS[key].name}: enter a value.")
    move = Move(position, f"{FIELDS[key].name}: {text or 'leave it out'}")
    try:
        move.set(key, text)
    except ValueError as error:
        raise RefusedError(str(error)) from error
    heed(move.draft.sheet, text)
    move.replies += shapes.settle(move.draft)
    return move


def give_address(position: Position, address: str) -> Move:
    move = Move(position, f"My email address is {address}")
    move.take_address(address)
    return move


def hand_in(position: Position, sheet: Worksheet, text: str, address: str) -> Move:
    """A whole worksheet at once."""
    move = Move(position, text, wants_mail=bool(address))
    move.draft, move.address = Draft(sheet=sheet.model_copy(deep=True), described=True), address or position.address
    heed(move.draft.sheet, position.draft.sheet)
    return move
