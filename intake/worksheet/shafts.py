"""Which of a mail's speeds is the brake's, and whether the load turns at another."""

import math
import re
from dataclasses import replace

from intake.worksheet.claims import Claim, Rank, ask
from intake.worksheet.settle import in_earnest, settle

_BRAKE_AT = re.compile(
    r"(?:\b(?:brake|disc|disk|caliper)\b[^.;,]{0,45}?\b(?:on:?|onto|to|at|location:|position:|mounting:|shaft:)"
    r"|\b(?:size|mount|put) it (?:for|on|at)) (?:the "
    r"|its |that |this )?(?:back of the )?"
    r"([a-z'-]{3,12}(?: [a-z]{3,12}){0,2})",
    re.IGNORECASE,
)
_AHEAD = re.compile(
    r"\b(?:brake|disc|caliper)\b[^.;,]{0,30}\b(?:ahead of|before|upstream of) [^.;,]{0,16}(?:reduc|gear)", re.IGNORECASE
)
_ITS_SPEED = re.compile(
    r"shaft\b[^.;@]{0,40}\b(?:which|that(?: shaft)?|it) (?:turns|runs|spins|does|is)(?: \w+){0,2} @"
)
_RULED_OUT = re.compile(r"(?:\bno room|\bnot|n't|\bcannot|\bold)\b[^.;,]{0,60}$", re.IGNORECASE)
_OR_ELSEWHERE = re.compile(r"[^.;,]{0,45}\bor (?:on|at|the)\b", re.IGNORECASE)
_DRIVEN = re.compile(
    r"\b(?:belt[ -](?:driv|reduc)|belted|belts (?:down|up)|v-belt|chain[ -]driv|gear ?box|reducer|geared)",
    re.IGNORECASE,
)
_OF_THE_MOTOR = re.compile(r"^(?:(?:the|a|our) motor\b[^,;]*|motor\b[^;]*|.*\bmotor at )@")
_FAST_SIDE = re.compile(r"motor|input|high.speed|engine|fast", re.IGNORECASE)
_SLOW_SIDE = re.compile(
    r"output|low.speed|slow|drum|table|flywheel|roll|load|spindle|fan|arbor|main|same", re.IGNORECASE
)


def _brake_places(prose: str) -> list[str]:
    """Where the brake is said to go, leaving out places that are only considered or are ruled out."""
    places = []
    for match in _BRAKE_AT.finditer(prose):
        before, after = prose[max(0, match.start() - 40) : match.start(1)], prose[match.start(1) : match.end() + 30]
        if not _RULED_OUT.search(before) and not _OR_ELSEWHERE.match(after):
            places.append(match[1])
    return places


def _is_the_brakes(speed: Claim) -> bool:
    """Whether a sentence says where the brake goes, and then how fast that shaft turns."""
    text = speed.figure.in_context()
    return bool(_brake_places(text.partition("@")[0]) and _ITS_SPEED.search(text))


def _on_the_named_shaft(claims: list[Claim], prose: str) -> Claim | None:
    """Of several speeds, the one whose sentence opens with the name of the shaft that the brake is on."""
    names = {place.lower().split()[0] for place in _brake_places(prose) if " shaft" in place.lower()} - {
        "motor",
        "same",
    }
    found = [
        claim for claim in claims[:50] if names & _opening(claim) or "brake goes here" in claim.figure.statement.text
    ]
    return found[0] if len({claim.value for claim in found}) == 1 < len({claim.value for claim in claims}) else None


def _opening(claim: Claim) -> set[str]:
    statement = claim.figure.statement
    return {*(statement.heading if statement.row else statement.whole).lower().split()[:2]}


def _is_a_parts_own(speed: Claim, by_target: dict[str, list[Claim]]) -> bool:
    """Whether a speed is given along with the weight or inertia of one of several parts."""
    parts = [claim.figure.statement for key in ("weight_lb", "inertia_lb_ft2") for claim in by_target.get(key, ())]
    return len({*map(id, parts)}) > 1 and any(
        each.line.number == speed.figure.statement.line.number and (each is speed.figure.statement or each.row)
        for each in parts
    )


def speeds_of(by_target: dict[str, list[Claim]], prose: str) -> tuple[Claim | None, float | None]:
    """The brake's speed, and the load's if that is another."""
    claims = by_target.get("rpm", [])
    if not claims:
        return None, None
    if any(claim.rank == Rank.CORRECTED for claim in claims):
        claims = [claim for claim in claims if claim.rank > Rank.WEAK]
    claims = in_earnest(claims)
    reduction = settle(by_target["reduction"]) if "reduction" in by_target else None
    if len(claims) == 1 and not reduction and claims[0].figure.label.key:
        return claims[0], None
    sides: dict[str, list[Claim]] = {}
    named = _on_the_named_shaft(claims, prose)
    for claim in claims:
        things = [
            *claim.figure.near,
            *claim.figure.far[: 2 if claim.figure.far[:1] == ["shaft"] and not claim.figure.near else 1],
        ]
        side = next((thing for thing in things if thing in ("brake", "disc", "motor", "member", "roll")), "member")
        if side == "member" and len(claims) > 1 and _OF_THE_MOTOR.match(claim.figure.in_context()):
            side = "motor"
        side = (
            "brake"
            if (claim.figure.label.key == "rpm" and side != "motor" and not _is_a_parts_own(claim, by_target))
            or _is_the_brakes(claim)
            else side
        )
        side = "brake" if claim is named else side
        sides.setdefault({"brake": "brake", "disc": "disc", "motor": "motor"}.get(side, "load"), []).append(claim)
    if "disc" in sides:  # the brake's, unless the load is itself a disc
        sides.setdefault("brake" if "load" in sides else "load", []).extend(sides["disc"])
    if {"brake", "motor"} & sides.keys() and all(_is_a_parts_own(claim, by_target) for claim in sides.get("load", ())):
        sides["load"] = sides.get("load", [])[:1]  # each part keeps its own
    brake, motor, load = (settle(sides[side]) if sides.get(side) else None for side in ("brake", "motor", "load"))
    places = _brake_places(prose)
    on_motor = any(_FAST_SIDE.search(place) for place in places) or bool(_AHEAD.search(prose))
    on_load = not on_motor and any(_SLOW_SIDE.search(place) for place in places)
    ratio = max(reduction.value, 1 / reduction.value) if reduction and not reduction.doubt else None
    reflected = bool(
        re.search(r"reflected|referred|at the (?:brake|motor|(?:gearbox |reducer )?input)", prose, re.IGNORECASE)
    )
    chosen = brake or ((motor or load) if on_motor else (load or motor))
    assert chosen
    if chosen is motor and not on_motor and (reduction or _DRIVEN.search(prose)):
        if on_load and ratio:
            return replace(chosen, value=chosen.value / ratio, note=f"the motor's speed through {ratio:g}:1"), None
        return replace(chosen, doubt=ask(chosen, "ambiguous", "We can't tell which shaft the brake is on.")), None
    if chosen is load and on_motor and ratio:
        note = f"{chosen.figure.written} through {ratio:g}:1"
        return replace(chosen, value=chosen.value * ratio, note=note), None if reflected else chosen.value
    if chosen is load and motor and not on_load and not chosen.doubt:
        return replace(chosen, note="the load's speed; tell us if the brake is on the motor's shaft"), None
    if reflected or chosen.doubt:
        return chosen, None
    if load and chosen is not load and not math.isclose(load.value, chosen.value, rel_tol=0.03):
        if load.rank < Rank.STATED or chosen.rank > load.rank:
            return chosen, None
        if not (
            on_motor
            or chosen is named
            or _is_the_brakes(chosen)
            or _is_a_parts_own(load, by_target)
            or reduction
            or _DRIVEN.search(prose)
            or ("shaft" in prose.lower() and brake and not brake.figure.label.key and load.figure.near)
        ):
            return settle([chosen, load]), None
        return chosen, load.value
    return chosen, chosen.value / ratio if on_motor and ratio and ratio != 1 and not load else None
