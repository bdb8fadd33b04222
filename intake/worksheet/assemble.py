"""A passage's claims and words, put together as a worksheet."""

import re
from dataclasses import replace

from intake.sizing import missing
from intake.worksheet import choices, rotating
from intake.worksheet.actuation import actuation_of
from intake.worksheet.cautions import cautions_in
from intake.worksheet.caveats import caveats_in, unexplained
from intake.worksheet.claims import Claim, Rank
from intake.worksheet.crosschecks import add_sums, add_zeros, check_air, count_stops, narrow, put
from intake.worksheet.fields import FIELDS
from intake.worksheet.figures import LINKS, Figure
from intake.worksheet.merging import same
from intake.worksheet.model import Question, Worksheet
from intake.worksheet.passages import Passage
from intake.worksheet.rules import UNPLACED
from intake.worksheet.settle import settle, unplaced
from intake.worksheet.sheets import application
from intake.worksheet.statements import Statement
from intake.worksheet.vehicles import is_plant

_MOST_UNPLACED = 5
_LARGEST_DISC_IN = 24
_VEHICLE_KEYS = ("vehicle_weight_lb", "tire_radius_in", "stop_distance_ft")
_NUMBERS = {key for key, field in FIELDS.items() if field.type == "number"}
_IN_TWO_SYSTEMS = {key for key, field in FIELDS.items() if field.unit != field.metric_unit} | {"parts"}
_TOLD = re.compile(r"\b(?:until now|came with|we've \w+|drifts|overshoots|overruns|used to)\b[^.;]*@")
_GREETING = re.compile(
    r"\W*(?:hi|hello|hey|dear|good (?:morning|afternoon|day)|greetings|sizing worksheet)\b.{0,30}$", re.I
)


def worksheet_of(passage: Passage) -> Worksheet:
    sheet = Worksheet(description=_description(passage.statements), holds_load=passage.kind.holds_load)
    sheet.cautions = cautions_in(passage.prose)
    claims = [claim for claim in passage.claims if claim.rank > Rank.ASIDE or claim.figure.label.asks]
    by_target: dict[str, list[Claim]] = {}
    for claim in claims:
        by_target.setdefault(claim.target, []).append(claim)

    _add_words(sheet, passage, by_target)
    narrow(by_target, sheet, passage)
    rotation = rotating.rotation_of(_turning(claims, passage), passage.prose)
    put(sheet, "parts", rotation.parts or rotation.doubt)
    settled = [settle(found) for key, found in by_target.items() if key in _NUMBERS and key not in rotating.TARGETS]
    for claim in (*rotation.claims, *settled):
        put(sheet, claim.target, claim.doubt or claim.as_value())
    if "part od" in by_target and not rotation.parts and not (outside := settle(by_target["part od"])).doubt:
        sheet.outside_diameter_in = outside.value
    add_zeros(sheet, passage, by_target)
    add_sums(sheet, by_target)
    count_stops(sheet, passage.prose)
    check_air(sheet, by_target, passage.known)
    _add_unreadable(sheet, passage)
    _add_unplaced(sheet, passage, by_target)
    _add_vehicle(sheet, passage, by_target)
    _drop_unused_zeros(sheet, claims)
    _add_caveats(sheet, passage)

    sheet.values = {key: sheet.values[key] for key in FIELDS if key in sheet.values}
    systems = [value.metric for key, value in sheet.values.items() if key in _IN_TWO_SYSTEMS]
    sheet.metric = sum(systems) * 2 > len(systems)
    return sheet


def _add_words(sheet: Worksheet, passage: Passage, by_target: dict[str, list[Claim]]) -> None:
    statements, duties = passage.statements, passage.setting.duties
    had = passage.known and passage.known.values.get("actuation")
    put(sheet, "actuation", actuation_of(statements, had and had.value))
    put(sheet, "fluid", choices.fluid_of(statements))
    turns = by_target.keys() & rotating.TARGETS or (passage.known and "rpm" in passage.known.values)
    if "T" in duties or (not turns and any(statement.label.key == "material" for statement in statements)):
        put(sheet, "material", choices.material_of(statements, by_target.get("material", ())))
    if "W" in duties:
        put(sheet, "urethane_grade", choices.grade_of(statements))
    if "V" in duties and "brake_count" not in by_target:
        put(sheet, "brake_count", choices.brake_count_of(statements))


def _turning(claims: list[Claim], passage: Passage) -> list[Claim]:
    """The claims about what must be stopped. With no stop, a roll's weight or speed counts only on its own line."""
    turning = [claim for claim in claims if claim.target in rotating.TARGETS]
    if "S" not in passage.setting.duties:
        return [claim for claim in turning if claim.figure.label.key]
    roll = next((claim for claim in claims if claim.target == "roll_radius_in" and not claim.doubt), None)
    sized = any(claim.target in ("part od", "gyration_radius_ft") for claim in turning)
    if roll and not sized and ("solid" in passage.prose.lower() or any(claim.target == "part id" for claim in turning)):
        at = next((at for at, claim in enumerate(turning) if claim.target == "part id"), len(turning))
        turning.insert(at, replace(roll, target="part od", value=roll.value * 2))
    return turning


def _add_unplaced(sheet: Worksheet, passage: Passage, by_target: dict[str, list[Claim]]) -> None:
    stray = list(by_target.get(UNPLACED, ()))
    if "parts" in sheet.values or not {"vehicle_weight_lb", "weight_lb"} & by_target.keys():
        stray += by_target.get("payload", ())
    if "gyration_radius_ft" in sheet.values and "max_disc_diameter_in" not in by_target:
        diameters = [claim for claim in by_target.get("part od", ()) if not claim.figure.near]  # perhaps the disc's
        stray += [claim for claim in diameters if not claim.figure.far or "most" in claim.figure.cues]
    if passage.known:  # a figure of ours or theirs, quoted
        had = {value.value for value in passage.known.values.values() if isinstance(value.value, float)}
        stray = [claim for claim in stray if claim.figure.quantity.high not in had or claim.target == "payload"]
    stray = [claim for claim in stray if claim.figure.statement.label.key != "fluid"]
    if stray and not passage.known and not missing(application(sheet)):
        stray = [claim for claim in stray if not _is_scenery(claim.figure)]
    distinct = {claim.figure.written: claim for claim in stray if not claim.figure.restates}
    sheet.doubts += [unplaced(claim.figure) for claim in list(distinct.values())[:_MOST_UNPLACED]]


def _is_scenery(figure: Figure) -> bool:
    """Whether it is of how things have been, or is another thing's length, too large for a disc: "logs up to 30 in"."""
    if _TOLD.search(figure.in_context()) and not figure.wide & {"fix", "correction", "room"}:
        return True
    if not figure.unit or figure.unit.dimension != "length" or figure.wide & {"fix", "correction"}:
        return False
    named = figure.before[-1:] == ("x",) or any(word not in LINKS for word in figure.before)
    return named and figure.unit.to_base(figure.quantity.low) > _LARGEST_DISC_IN


def _add_caveats(sheet: Worksheet, passage: Passage) -> None:
    """What a reply states is settled, so its caveats bear only on the inputs that it leaves as they were."""
    standing = sheet
    if passage.known and passage.known.values:
        restated = {key for key, value in sheet.values.items() if not same(value, passage.known.values.get(key, value))}
        standing = Worksheet(values={key: value for key, value in passage.known.values.items() if key not in restated})
    for question in [*caveats_in(passage, standing), *unexplained(passage, standing)]:
        if not question.key:
            sheet.doubts.append(question)
        elif all(doubt.key != question.key for doubt in sheet.doubts):
            put(sheet, question.key, question)


def _add_vehicle(sheet: Worksheet, passage: Passage, by_target: dict[str, list[Claim]]) -> None:
    vehicle, evidence, _ = passage.kind
    stated = next((by_target[key][0] for key in _VEHICLE_KEYS if key in by_target), None)
    if stated and vehicle != "yes":
        vehicle, evidence = "yes", stated.figure.statement.whole[:120]
    duties = passage.setting.duties
    if vehicle == "yes" and not stated and (duties == {"T"} or ("V" not in duties and is_plant(passage.prose.lower()))):
        vehicle = "maybe"  # a fixed machine's figures: a person decides, and nobody is asked for a tire's radius
    if not (duties == {"W"} and evidence in ("mph", "tire", "tires", "drive wheel")):
        sheet.vehicle, sheet.vehicle_evidence = vehicle, evidence


def _drop_unused_zeros(sheet: Worksheet, claims: list[Claim]) -> None:
    """A zero on a line that the duty doesn't need means "does not apply"."""
    zeros = {c.target for c in claims if c.doubt and c.figure.quantity.high == 0 and c.figure.label.key}
    if zeros:
        unneeded = zeros.difference(missing(application(sheet)))
        sheet.doubts = [doubt for doubt in sheet.doubts if doubt.key not in unneeded]


def _add_unreadable(sheet: Worksheet, passage: Passage) -> None:
    """Ask about a field that was filled in with something other than a number."""
    doubted = {doubt.key for doubt in sheet.doubts}
    claimed = {id(claim.figure.statement) for claim in passage.claims}
    for statement, figures in passage.items:
        key = statement.label.key
        if key not in _NUMBERS or key in sheet.values or key in doubted:
            continue
        garbled = (
            any(map(str.isdigit, statement.text))
            and id(statement) not in claimed
            and not any(f.quantity.unit for f in figures[:1])
        )
        if garbled and not (key.startswith("pad_life") and len(figures) == 1):
            text = f'We could not read "{statement.whole[:120]}". {FIELDS[key].question}'
            sheet.doubts.append(Question(key=key, reason="unreadable", text=text))
            doubted.add(key)


def _description(statements: list[Statement]) -> str:
    start = next((at for at, s in enumerate(statements) if s.label.key == "description" and s.text), None)
    chosen: list[Statement] = []
    for statement in statements[start or 0 :]:
        if statement.label.text and not (statement.label.key == "description" and not chosen):
            if chosen:
                break
        elif not _GREETING.match(statement.text):
            if chosen and (len(chosen) > 3 or statement.paragraph != chosen[0].paragraph):
                break
            chosen.append(statement)
    return " ".join(statement.text for statement in chosen)[:500]
