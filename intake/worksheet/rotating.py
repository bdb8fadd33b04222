"""What turns: one weight and radius of gyration, a stated inertia, or parts; and the speed of the brake's shaft."""

import math
import re
from dataclasses import dataclass, field, replace

from intake.sizing.inertia import own_lb_ft2
from intake.worksheet.claims import Claim, Rank, ask
from intake.worksheet.grouping import MOST_PARTS, Group, gearing_of, groups_of, name_of, speeds_of_parts
from intake.worksheet.model import Question, Value
from intake.worksheet.parts import part_of, parts_value
from intake.worksheet.relations import how_many
from intake.worksheet.settle import conflict, in_earnest, settle
from intake.worksheet.shafts import speeds_of

TARGETS: tuple[str, ...] = ("weight_lb", "gyration_radius_ft", "inertia_lb_ft2", "rpm", "reduction")
TARGETS += tuple(f"part {slot}" for slot in ("od", "id", "wall", "length", "width", "center"))
_MOTOR_ALONE = re.compile(
    r"@ (?:for|on) the motor(?: rotor| alone| only)|@ \(motor (?:rotor|alone|only|cat)|^(?:the )?motor(?:'s"
    r"| rotor)? (?:inertia|wk)"
)
_SAME_AS = re.compile(r": (?:the )?same as\b", re.IGNORECASE)
_ONE_OF_THEM = re.compile(r"\bthe (?:fast|slow|other|upper|lower|top|bottom)\w* (?!shaft|side)[a-z]", re.IGNORECASE)
_GEARED = re.compile(r"geared|(?:half|twice|double|third|quarter|times) (?:\w+ ){0,3}speed|[0-9] ?(?::|to) ?1\b")


@dataclass
class Rotation:
    claims: list[Claim] = field(default_factory=list)  # one for each input
    parts: Value | None = None
    doubt: Question | None = None


def rotation_of(claims: list[Claim], prose: str) -> Rotation:
    """`claims` are those with `TARGETS`, in reading order; `prose` is the application's text."""
    weights = [claim for claim in claims if claim.target == "weight_lb"]
    weights = in_earnest(weights) if len(weights) > 1 else weights
    claims = [claim for claim in claims if claim.target != "weight_lb" or any(claim is each for each in weights)]
    by_target: dict[str, list[Claim]] = {}
    for claim in claims:
        by_target.setdefault(claim.target, []).append(claim)
    rpm, load_rpm = speeds_of(by_target, prose)
    result = Rotation([rpm] if rpm else [])
    simple = [settle(by_target[key]) for key in TARGETS[:3] if key in by_target]
    whole = {claim.target for claim in simple if not claim.doubt and _is_whole(claim, by_target[claim.target])}
    geared = load_rpm is not None
    if not geared and ("inertia_lb_ft2" in whole or whole >= {"weight_lb", "gyration_radius_ft"}):
        several = sum(claim.target in ("weight_lb", "inertia_lb_ft2") for claim in claims) > 1
        groups = [group for group in groups_of(claims) if group.has_inertia] if several else []
        shaped = any(group.has_shape for group in groups) and "inertia_lb_ft2" in whole
        complete = shaped or all(part_of(group, prose, None) for group in groups)
        if len(groups) < 2 or not complete or (_is_total(simple) and not _is_subtotal(groups, prose)):
            result.claims += _checked(simple, by_target)
            return result
    groups = groups_of(claims)
    if len(groups) == 2 and not groups[0].has_inertia and groups[1].slots.keys() <= {"weight_lb", "rpm"}:
        weighed = groups.pop()  # one part, with its weight on a line of its own
        groups[0].slots |= weighed.slots
    groups = [group for group in groups if group.has_inertia or part_of(group, prose, None)]
    if len(groups) > 1 and not _is_subtotal(groups, prose):
        groups = [group for group in groups if not _is_total(list(group.slots.values()))] or groups
    if len(groups) == 1 and len(by_target.get("weight_lb", ())) > 1:
        groups[0].slots["weight_lb"] = simple[0]
    speeds = speeds_of_parts(groups, rpm, load_rpm)
    parts = [part_of(group, prose, own, alone=len(groups) == 1) for group, own in zip(groups, speeds, strict=True)]
    if not geared and len(groups) > 1 and (driven := _lacking_its_speed(groups)):
        claim = replace(next(iter(driven.slots.values())), target="part")
        result.doubt = ask(claim, "ambiguous", "It seems to turn at another speed than the brake. Please give its rpm.")
        return result
    if (len(groups) > 1 and _SAME_AS.search(prose)) or (
        geared and len(parts) == 1 and parts[0] and parts[0].count > 1 and _ONE_OF_THEM.search(prose)
    ):
        claim = replace(next(iter(groups[0].slots.values())), target="part")
        result.doubt = ask(
            claim, "ambiguous", "Please give each rotating part's own figures, and its rpm if that differs."
        )
        return result
    doubted = [claim for group in groups for claim in group.slots.values() if claim.doubt]
    if (
        parts
        and all(parts)
        and not doubted
        and len(parts) <= MOST_PARTS
        and (geared or len(parts) > 1 or "gyration_radius_ft" not in by_target)
    ):
        result.parts = parts_value(groups, tuple(filter(None, parts)))
    elif len(groups) > 1 and any(parts) and len({group.name for group in groups} - {""}) > 1:
        lacking = next((group for group, part in zip(groups, parts, strict=True) if not part), groups[0])
        problem = "We need each rotating part's weight, outside diameter and, unless it is solid, inside diameter."
        result.doubt = ask(replace(next(iter(lacking.slots.values())), target="part"), "unreadable", problem)
    else:
        result.claims += simple
        if geared and rpm:
            result.claims[0] = conflict([rpm, *by_target["rpm"], *by_target.get("reduction", ())])
    return result


def _lacking_its_speed(groups: list[Group]) -> Group | None:
    """A part that is said to be geared, but not to what speed."""
    geared = [group for group in groups if _GEARED.search(group.text) and not re.search("motor|rpm", group.text)]
    return next((group for group in geared if "rpm" not in group.slots and not gearing_of(group, groups)), None)


def _is_total(claims: list[Claim]) -> bool:
    return any(claim.rank > Rank.STATED and "total" in claim.figure.cues for claim in claims)


def _is_subtotal(groups: list[Group], prose: str) -> bool:
    """Whether a WK² called a total is one more part: it names no sum, or is less than the other parts."""
    totals = [group for group in groups if _is_total(list(group.slots.values())) and "inertia_lb_ft2" in group.slots]
    if len(totals) != 1:
        return False
    [total] = totals
    others = [part_of(group, prose, None) for group in groups if group is not total]
    rest = sum(own_lb_ft2(part) or 0 for part in others if part)
    claim = total.slots["inertia_lb_ft2"]
    return claim.value < 0.9 * rest or (
        claim.figure.after[:1] == ("total",)
        and not claim.figure.aspect
        and not math.isclose(claim.value, rest, rel_tol=0.1)
    )


def _is_whole(settled: Claim, claims: list[Claim]) -> bool:
    return (
        len(claims) == 1
        or settled.rank > Rank.STATED
        or len({name_of(claim) for claim in claims[:50] if claim.rank == settled.rank} - {""}) < 2
        or all(math.isclose(claim.value, settled.value, rel_tol=0.03) for claim in claims)
    )


def _checked(simple: list[Claim], by_target: dict[str, list[Claim]]) -> list[Claim]:
    """No radius of gyration lies outside the part."""
    widest = max(
        (
            claim.value
            for claim in by_target.get("part od", ())
            if "member" in claim.figure.cues and claim.figure.aspect and not claim.figure.past
        ),
        default=0,
    )
    for claim in simple:
        count = 1 if claim.target == "gyration_radius_ft" or claim.doubt else how_many(claim.figure)
        if count > 1:
            claim.value, claim.note = claim.value * count, f"{count} × {claim.figure.written}"
        elif claim.target != "gyration_radius_ft" and "each" in claim.figure.cues and not claim.doubt:
            claim.doubt = ask(claim, "ambiguous", "That is for each of several, and we need the total.")
        if claim.target == "inertia_lb_ft2" and not claim.doubt and _MOTOR_ALONE.search(claim.figure.in_context()):
            claim.doubt = ask(claim, "ambiguous", "That is the motor's alone.")
        if claim.target == "gyration_radius_ft" and widest and claim.value * 24 > widest * 1.05:
            claim.doubt = ask(claim, "impossible", "A radius of gyration can't be more than the part's outside radius.")
    return simple
