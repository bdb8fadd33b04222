"""A passage is the statements about one application, with their figures."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

from intake.worksheet.claims import Claim, Rank, Setting, ask
from intake.worksheet.clauses import figures_of
from intake.worksheet.duties import duties_of
from intake.worksheet.entries import checked
from intake.worksheet.fields import FIELDS
from intake.worksheet.figures import Figure
from intake.worksheet.gaps import filled
from intake.worksheet.habits import setting_of
from intake.worksheet.merging import same
from intake.worksheet.model import CONTACT_KEYS, Worksheet
from intake.worksheet.placing import claim_of, mismatch
from intake.worksheet.rules import UNPLACED
from intake.worksheet.statements import Statement
from intake.worksheet.vehicles import Classification, classify

Item = tuple[Statement, list[Figure]]
_STOPS = re.compile("stop|brak|index|halt", re.IGNORECASE)
_ONE_OF_THEM = re.compile(r"\b(?:each|every|per|between|an?)(?= ([a-z]{3,20})|[.,]|$)")  # "a jam must stop it"


def items_of(statements: Iterable[Statement]) -> list[Item]:
    items: list[Item] = []
    earlier: list[Figure] = []
    for statement in statements:
        readable = statement.text and statement.label.key not in CONTACT_KEYS
        figures = figures_of(statement, earlier) if readable else []
        earlier = figures or earlier
        items.append((statement, figures))
    return items


@dataclass
class Passage:
    items: Sequence[Item]
    about: str = ""  # words from elsewhere that describe it, such as the subject
    known: Worksheet | None = None  # what it adds to

    @cached_property
    def statements(self) -> list[Statement]:
        """Those that say something about the application."""
        return [statement for statement, _ in self.items if statement.says_something and not statement.line.signature]

    @cached_property
    def figures(self) -> list[Figure]:
        return [figure for _, figures in self.items for figure in figures]

    @cached_property
    def prose(self) -> str:
        """Its words, without the labels of fields."""
        return "\n".join(s.text if s.label.key in FIELDS else s.whole for s in self.statements)

    @cached_property
    def kind(self) -> Classification:
        return classify(f"{self.about}\n{self.prose}")

    @cached_property
    def setting(self) -> Setting:
        figures = [figure for figure in self.figures if not figure.statement.line.signature]
        duties = duties_of(figures, f"{self.about}\n{self.prose}", self.kind.vehicle, self.known)
        return setting_of([statement for statement, _ in self.items], figures, self.prose, duties, self.known)

    @cached_property
    def claims(self) -> list[Claim]:
        claims: list[Claim] = []
        facts = {"reply"} if self.known and self.known.values else set()
        if any(figure.quantity.counts for figure in self.figures):
            stops = [statement.text.lower() for statement in self.statements if _STOPS.search(statement.text)]
            facts |= {f"each {noun[:3]}" for text in stops for noun in _ONE_OF_THEM.findall(text)}
        for _, figures in self.items:
            if not figures:
                continue
            in_a_row = figures[0].statement.row and not figures[0].statement.group and "S" in self.setting.duties
            has_mass = any(f.unit and f.unit.dimension == "mass" for f in figures)
            weighed = (
                {"~mass"}
                if has_mass or (in_a_row and figures[0].statement.label.text[:2].lower() in ("od", "id"))
                else set()
            )
            found = [claim for figure in figures if (claim := claim_of(figure, self.setting, facts | weighed))]
            wrong = mismatch(figures[0], self.setting)
            if wrong and not any(_is_answer(claim, wrong.target) for claim in found) and not figures[0].past:
                found = [wrong, *(claim for claim in found if claim.figure is not figures[0])]
            claims += [] if _is_garbled(figures) else checked(found, figures)
        if not self.known:
            claims = filled(claims, self.figures, self.setting)
        else:  # "you have 250 lb, but it is 350 lb"
            repeated = [
                c for c in claims if c.target in self.known.values and same(c.as_value(), self.known.values[c.target])
            ]
            for claim in repeated:
                claim.rank = min(claim.rank, Rank.DOUBTFUL)
        denied = {(f.quantity.high, f.unit) for f in self.figures if f.denied}  # "160 rpm, not 120"
        for claim in claims if denied else ():
            if denied & {(claim.figure.quantity.high, unit) for unit in (claim.figure.unit, None)}:
                claim.rank = min(claim.rank, Rank.WEAK)
                if not any(f.denied and f.statement is claim.figure.statement for f in self.figures[:200]):
                    claim.doubt = claim.doubt or ask(claim, "contradictory", "Elsewhere you say that it is not.")
        return claims


def _is_garbled(figures: list[Figure]) -> bool:
    """Whether a field's entry is several numbers run together, or arithmetic: "2 50", "2 x 125"."""
    if len(figures) < 2 or figures[0].quantity.unit or not figures[0].statement.label.key or not figures[0].tied:
        return False
    first, second = figures[0], figures[1]
    between = first.statement.text.partition(first.written)[2].partition(second.written)[0].strip()
    sum_or_product = between in ("+", "x", "X", "*") and first.label.key != "max_disc_diameter_in"
    return sum_or_product or (between in ("", ".", ",", ";", "_") and not second.quantity.unit and not second.after)


# Inputs that properly answer a label which asks for another.
_STAND_INS = {
    "gyration_radius_ft": ("part", "inertia_lb_ft2", "tire_radius_in"),
    "weight_lb": ("inertia_lb_ft2", "material", "vehicle_weight_lb", "wheel_load_lb"),
    "tension_lb_per_in": ("tension_lb", "material"),
    "tension_lb": ("tension_lb_per_in", "material"),
    "stop_time_s": ("stop_distance_ft",),
    "stop_distance_ft": ("stop_time_s",),
    "pad_life_stops": ("pad_life_hours",),
    "pad_life_hours": ("pad_life_stops",),
    "pressure_psi": ("lever_force_lb",),
    "web_speed_fpm": ("vehicle_speed_mph",),
    "rpm": ("vehicle_speed_mph",),
}


def _is_answer(claim: Claim, key: str) -> bool:
    if not claim.figure.statement.label.key:  # a loose label, such as "Speed", settles for any input that it can name
        return claim.target != UNPLACED and (
            claim.target == key
            or bool(claim.figure.aspect)
            or (claim.rank >= Rank.STATED and "stop" in claim.figure.cues)
            or key == "brake_count"
            or (key == "stops_per_hour" and claim.target in ("rpm", "web_speed_fpm"))
        )
    return claim.target.startswith((key, *_STAND_INS.get(key, ())))
