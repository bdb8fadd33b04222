"""A figure is a quantity with the words that say what it is."""

from dataclasses import dataclass, field
from functools import lru_cache

from intake.worksheet.labels import NO_LABEL, Label
from intake.worksheet.numerals import HEDGES, Quantity
from intake.worksheet.statements import Statement
from intake.worksheet.tokens import tokenize, word_set
from intake.worksheet.units import Unit
from intake.worksheet.vocabulary import meanings


@dataclass(slots=True, eq=False)
class Figure:
    statement: Statement
    quantity: Quantity
    written: str
    label: Label = NO_LABEL  # only for the figure that answers it
    unit: Unit | None = None  # its own, or its label's
    per: Unit | None = None
    aspect: str = ""
    near: list[str] = field(default_factory=list)  # things in its clause, nearest first
    far: list[str] = field(default_factory=list)  # things in its sentence, its heading and the sentence before
    own_far: int = 0  # how many of those are its sentence's subject
    cues: set[str] = field(default_factory=set)  # every meaning in its clause
    wide: frozenset[str] = frozenset()  # every meaning in its sentence and heading
    before: tuple[str, ...] = ()  # the words of its clause
    after: tuple[str, ...] = ()
    noun: str = ""  # what it stands straight before: "flywheel" in "a 250 lb steel flywheel"
    past: str = ""  # "machine", "brake", "maybe" or "said", when it is about something being replaced
    denied: bool = False
    tied: bool = False  # a bare number that its words name as a value
    restates: "Figure | None" = None  # the figure that this one repeats in other units
    at: int = 0  # where it begins in its statement's text

    def in_context(self) -> str:
        """Its statement in lower case, with "@" in its place."""
        statement = self.statement
        before = f"{statement.label.text}: " * bool(statement.label.text) + statement.text[: self.at]
        after = statement.text[self.at + len(self.written) :]
        return f"{before.replace('@', 'at')}@{after.replace('@', 'at')}".lower()


PHRASE_ENDS = word_set(
    "at in from with on to for by x @ within that is are has have it we i running turning spinning rotating runs "
    "weighing weighs needs must when as into through driven driving mounted including incl"
)
LINKS = HEDGES | word_set(
    "is are be was of at to = : - will would should it it's the a an up max maximum min minimum more than less "
    "old new think guess guessing call est estimate estimated probably i we got run runs use assume like close near "
    "abt appx anywhere somewhere between "
    "typ typically normally usually normal typical over least most no has "
    "only holds puts gives have been comes works out actually now required needed available . ( ) , > < * not"
)


@lru_cache(maxsize=1024)
def meanings_in(text: str) -> tuple[str, ...]:
    words = tokenize(text).words
    return tuple(meaning for phrase in meanings(words, 0, len(words)).values() for meaning in phrase)
