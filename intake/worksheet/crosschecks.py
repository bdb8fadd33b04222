"""What follows from two inputs together: sums, zeros in words, and figures that another rules out."""

import re
from dataclasses import replace

from intake.worksheet import choices
from intake.worksheet.claims import Claim, Rank, ask, read_both
from intake.worksheet.model import Question, Value, Worksheet
from intake.worksheet.numerals import COUNT, COUNTS
from intake.worksheet.passages import Passage
from intake.worksheet.relations import how_many
from intake.worksheet.settle import settle

_MOST_AIR_PSI = 300
_MOST_EMERGENCIES = 20  # an hour
_STOPS_EACH = re.compile(
    rf"\b({COUNT})(?:(?<=twice)| times| stops| indexes)(?= (?:per|an?|(?:in |for )?(?:each|every)) (?!hour|hr|min"
    r"|shift|day|sec))"
    rf"|\b(?:each|every) [a-z]{{3,12}} (?:has|takes|needs|makes) ({COUNT}) stops",
    re.IGNORECASE,
)
_AT_THE_WHEELS = re.compile(
    r"\b(?:brake|caliper|dis[ck])s? (?:(?:is|are|go|goes|will|would|be|mounts?|mounted|directly|right) ){1,4}(?:on|at) "
    r"(?:the|each) (?:\w+ )?(?:wheel|hub)s?\b(?! motor)",
    re.IGNORECASE,
)


def put(sheet: Worksheet, key: str, found: Value | Question | None) -> None:
    if found is None:
        return
    sheet.doubts = [doubt for doubt in sheet.doubts if doubt.key != key]
    if isinstance(found, Question):
        sheet.values.pop(key, None)
        sheet.doubts.append(found)
    else:
        sheet.values[key] = found


def narrow(by_target: dict[str, list[Claim]], sheet: Worksheet, passage: Passage) -> None:
    """Drop or move the claims that the rest of the application rules out."""
    duties = passage.setting.duties
    actuation = sheet.values["actuation"].value if "actuation" in sheet.values else ""
    air, oil = {"air"}, {"hydraulics", "oil"}
    other = {"pneumatic": (oil, air), "hydraulic": (air, oil)}
    if "pressure_psi" in by_target and actuation in other:
        wrong, right = other[str(actuation)]
        by_target["pressure_psi"] = [
            claim for claim in by_target["pressure_psi"] if not wrong & claim.figure.cues or right & claim.figure.cues
        ]
    if actuation == "mechanical" and "pressure_psi" in by_target:
        by_target["pressure_psi"] = [claim for claim in by_target["pressure_psi"] if claim.figure.label.asks]
    if "S" not in duties and "V" not in duties:  # roll changes, say, are not stops
        for key in ("stops_per_hour", "stop_time_s"):
            by_target[key] = [claim for claim in by_target.get(key, ()) if claim.figure.label.key]
    weights = by_target.get("weight_lb", [])
    if len(weights) == 2 and _is_contents(weights[1], weights[0]):
        _move(weights[1], "payload", by_target)
    for load in [claim for claim in by_target.get("payload", ()) if "V" not in duties]:
        sizes = [c for c in by_target.get("part od", ()) if c.figure.statement is load.figure.statement]
        if len(sizes) > 1 or ("member" in load.figure.cues and any(c.figure.at > load.figure.at for c in sizes)):
            _move(load, "weight_lb", by_target)  # a part with a shape of its own
    for claim in [*by_target.get("disc_thickness_in", ())] if "part od" in by_target else ():
        if claim.rank == Rank.WEAK and not claim.figure.near and "gyration_radius_ft" not in by_target:
            _move(claim, "part length", by_target)
    if "gear_ratio" in by_target and _AT_THE_WHEELS.search(passage.prose):  # the reduction is the drive's
        by_target["gear_ratio"] = [
            c for c in by_target["gear_ratio"] if c.figure.label.asks or c.value == 1 or "brake" in c.figure.cues
        ]
    rolls = by_target.get("roll_radius_in", [])
    unsaid = [claim for claim in rolls if not claim.figure.aspect and not claim.figure.label.key]
    if unsaid and "web_width_in" not in by_target and "tension_lb" not in by_target:  # "48 in rolls": wide, or across?
        if len(unsaid) < len(rolls):
            by_target["web_width_in"] = [replace(unsaid[0], target="web_width_in", value=unsaid[0].value * 2, note="")]
        elif not any("wire" in claim.figure.statement.text for claim in by_target.get("material", ())):
            unsaid[0].doubt = ask(unsaid[0], "ambiguous", "We can't tell whether that is a diameter or a width.")
    for claim in by_target.get("tension_lb", ()):
        sure = claim.figure.cues & {"total", "each"} or claim.figure.label.key == "tension_lb"
        widths = by_target.get("web_width_in")
        if not sure and widths and not claim.doubt and "tension_lb_per_in" not in by_target:
            per_inch = claim.figure.label.key == "tension_lb_per_in"
            if per_inch or (claim.value <= 5 and widths[0].value > 4 * claim.value and not claim.metric):
                asked = replace(claim, target="tension_lb_per_in")
                claim.doubt = ask(asked, "ambiguous", "Is that the total, or for each inch of width?")
    for key in [key for key, claims in by_target.items() if not claims]:
        del by_target[key]


def _move(claim: Claim, target: str, by_target: dict[str, list[Claim]]) -> None:
    by_target[claim.target] = [other for other in by_target[claim.target] if other is not claim]
    claim.target = target
    by_target.setdefault(target, []).append(claim)


def _is_contents(load: Claim, holder: Claim) -> bool:
    """Whether a weight is of what the other holds: "empty drum 180 lb, batch 220 lb"."""
    together = "empty" in holder.figure.cues or holder.figure.statement is load.figure.statement
    return together and "cargo" in load.figure.cues - holder.figure.cues and load.rank == Rank.STATED and not load.doubt


def add_zeros(sheet: Worksheet, passage: Passage, by_target: dict[str, list[Claim]]) -> None:
    for key, zero in choices.zeros_of(passage.statements, vehicular="V" in passage.setting.duties).items():
        rare = key == "stops_per_hour" and all(
            claim.value < 0.05 and not claim.doubt and not claim.figure.label.key for claim in by_target.get(key, ())
        )
        unneeded = key == "vehicle_speed_mph" and not {"stop_distance_ft", "stop_time_s"} & by_target.keys()
        replaced = all(claim.rank < Rank.WEAK for claim in by_target.get(key, ()))
        if replaced or rare or unneeded:
            put(sheet, key, zero)
        elif key == "stops_per_hour" and (rate := sheet.values.get(key)) and float(str(rate.value)) > _MOST_EMERGENCIES:
            put(sheet, key, read_both(key, zero.source.text, rate.source.text))


def add_sums(sheet: Worksheet, by_target: dict[str, list[Claim]]) -> None:
    """Inputs that follow from two figures."""
    key = "vehicle_weight_lb" if "vehicle_weight_lb" in by_target else "weight_lb"
    own, base = by_target.get(key, []), sheet.values.get(key)
    laden = any(claim.rank > Rank.STATED for claim in own)
    loads = [
        c
        for c in by_target.get("payload", ())
        if not c.figure.restates and (not laden or {"tows", "coast"} <= c.figure.cues)
    ]
    if base and loads:
        total = float(f"{sum(claim.value * how_many(claim.figure) for claim in loads) + settle(own).value:.12g}")
        note = " plus ".join(
            [
                base.source.written,
                *(f"{how_many(c.figure)} × " * (how_many(c.figure) > 1) + c.figure.written for c in loads[:5]),
            ]
        )
        sheet.values[key] = base.model_copy(update={"value": total, "note": note})
    elif base and key != "weight_lb" and "each" in settle(own).figure.cues:
        put(sheet, key, ask(settle(own), "ambiguous", "That is for each of several, and we need the total."))
    elif (
        base
        and (key != "weight_lb" or re.search("empty|bare", base.source.text.lower()))
        and all("empty" in claim.figure.cues and not claim.figure.cues & {"laden", "total"} for claim in own)
    ):
        put(sheet, key, ask(own[0], "ambiguous", "That is its empty weight."))
    outside = sheet.values.get("wheel_od_in")
    if outside and "tread" in by_target and "wheel_id_in" not in by_target:
        tread = settle(by_target["tread"])
        inside = settle(by_target["wheel_od_in"]).value - 2 * tread.value
        if inside > 0 and not tread.doubt:
            note = f"the outside diameter less twice the {tread.figure.written} tread"
            sheet.values["wheel_id_in"] = replace(tread, value=inside, note=note).as_value()
    material = sheet.values.get("material")
    strands = re.search(r"([0-9]{1,3}) (?:strands|ends|wires)", str(material.value) if material else "")
    each = by_target.get("tension_lb", [])
    if "tension_lb" in sheet.values and all("each" in claim.figure.cues for claim in each):
        if strands and int(strands[1]):
            note = f"{each[0].figure.written} on each of {strands[1]} strands"
            sheet.values["tension_lb"] = replace(each[0], value=each[0].value * int(strands[1]), note=note).as_value()
        else:
            put(sheet, "tension_lb", ask(each[0], "ambiguous", "That is for each strand."))


def count_stops(sheet: Worksheet, prose: str) -> None:
    """ "Two stops per cycle" multiplies a rate of cycles."""
    rate = sheet.values.get("stops_per_hour")
    goods = rate and re.match(r"\S+ (?!stop|time)([a-z]{3,20}?)e?s\b", rate.source.written)
    told = (
        found for found in _STOPS_EACH.finditer(prose) if goods and goods[1] in prose[found.start() : found.end() + 24]
    )
    if rate and (found := next(told, None)):
        word = (found[1] or found[2]).lower()
        count = COUNTS.get(word) or int(word)
        note = f"{rate.source.written}, with {count} stops for each"
        sheet.values["stops_per_hour"] = rate.model_copy(update={"value": float(str(rate.value)) * count, "note": note})


def check_air(sheet: Worksheet, by_target: dict[str, list[Claim]], known: Worksheet | None) -> None:
    """Query a pressure that suits oil better than air, but only once."""
    actuation = sheet.values.get("actuation") or (known and known.values.get("actuation"))
    if "pressure_psi" in sheet.values and actuation and actuation.value == "pneumatic":
        pressure = settle(by_target["pressure_psi"])
        insisted = known and any(doubt.written and doubt.written in pressure.figure.written for doubt in known.doubts)
        if pressure.value > _MOST_AIR_PSI and not insisted:
            put(sheet, "pressure_psi", ask(pressure, "impossible", "That is very high for compressed air."))
            if (fluid := sheet.values.get("fluid")) and "air" not in str(fluid.value).lower():
                put(sheet, "actuation", read_both("actuation", actuation.source.text, fluid.source.text))
