"""A figure to a claim: the input that it gives, in that input's unit, or what is wrong with it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import IntEnum

from intake.worksheet.fields import FIELDS
from intake.worksheet.figures import Figure
from intake.worksheet.model import Question, Value
from intake.worksheet.tokens import word_set
from intake.worksheet.units import Unit


class Rank(IntEnum):
    """Of two claims to one input, the higher stands."""

    ASIDE = 0
    DOUBTFUL = 1
    WEAK = 2
    STATED = 3
    PREFERRED = 4
    CORRECTED = 5


@dataclass(frozen=True, slots=True)
class Setting:
    """What the rest of an application says about how to take one of its figures."""

    duties: frozenset[str]
    metric: bool = False
    us: bool = False
    decimal_commas: bool = False
    glued: bool | None = None  # whether values touch the last dot of their leader; None if the lines don't agree
    leader_dots: int = 0  # how many most leaders have
    hours: tuple[float, float] = (8, 8)  # worked in a shift and in a day
    earlier_units: Mapping[str, Unit] = field(default_factory=dict)  # how the inputs being corrected were written
    claims_metric: bool = False  # "I filled it in with metric units"
    replaces: bool = False  # it speaks of a new machine


@dataclass(slots=True)
class Claim:
    target: str
    figure: Figure
    value: float = 0
    rank: Rank = Rank.STATED
    note: str = ""
    metric: bool = False
    doubt: Question | None = None

    def as_value(self) -> Value:
        source = self.figure.statement.source(self.figure.written)
        return Value(value=float(f"{self.value:.12g}"), source=source, note=self.note, metric=self.metric)


# The inputs for which less is harder on the brake, or leaves less choice.
LOWER_IS_HARDER = word_set(
    "stop_time_s pressure_psi max_disc_diameter_in disc_thickness_in lever_force_lb stop_distance_ft gear_ratio "
    "brake_count wheel_width_in wheel_od_in"
)


def ask(claim: Claim, reason: str, problem: str) -> Question:
    """A question about a claim, quoting it."""
    key = claim.target if claim.target in FIELDS else "parts" if claim.target.startswith("part") else None
    seen = f'We read "{quoted(claim.figure)}".'
    closing = f" {FIELDS[key].question}" if key and not problem.endswith("?") else ""
    text = f"{seen} {problem}{closing}"
    return Question.model_validate({"key": key, "reason": reason, "text": text, "written": claim.figure.written})


def read_both(key: str, one: str, other: str) -> Question:
    """A question about an input that two texts give differently."""
    text = f'We read both "{one}" and "{other}". {FIELDS[key].question}'
    return Question(key=key, reason="contradictory", text=text)


def quoted(figure: Figure) -> str:
    """The figure with enough of its words to find it by."""
    whole = figure.statement.whole
    if len(whole) > 90:
        whole = " ".join((*figure.before[-5:], figure.written, *figure.after[:4]))
    return " ".join(whole.split()).rstrip(".")
