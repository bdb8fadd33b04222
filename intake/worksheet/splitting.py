"""Finds where one application ends and the next begins."""

import math
import re
from collections.abc import Sequence
from itertools import pairwise

from intake.worksheet.assemble import worksheet_of
from intake.worksheet.fields import BRAKE, FIELDS
from intake.worksheet.figures import Figure
from intake.worksheet.merging import merged
from intake.worksheet.model import MOST_WORKSHEETS, TooManyWorksheets, Worksheet
from intake.worksheet.passages import Item, Passage
from intake.worksheet.statements import Statement
from intake.worksheet.vehicles import classify

_NOUN = (
    r"(?:machine|application|app|brake|unit|line|stand|station|job|project|case|item|worksheet|sheet|position|request"
    r"|unwind|winder|cell|press|vehicle|option|scenario|system|drive|one|no\.?)"
)
_MARKER = re.compile(
    rf"\W{{0,8}}(?:{_NOUN} ?(?:#|no\.? ?)? ?(?:[0-9]{{1,2}}|(?-i:[A-H])|one|two|three|four)\b(?![.,/][0-9]| ?(?:in|lb"
    rf"|hp|mm|kg|\"|%))"
    r"|(?!part|dis[ck]|gear|pulley|step|note)[a-z]{4,14} #?(?:[1-9]|(?-i:[A-H])) ?:"
    r"|# ?[0-9]\b|(?:(?:and|for|on|then|now) )?(?:the |our |my |a )?(?:first|second|third|fourth|1st|2nd|3rd"
    r"|other)(?:ly)?\b"
    rf"|.{{0,40}}?\b(?:another|a second|a different|a separate|one more|the other|the second) (?:\w+ )?{_NOUN}\b"
    r"|separately|(?:we|i) also (?:have|need|run|want)|next (?:is|up|one))",
    re.IGNORECASE,
)
ANNOUNCED = re.compile(
    r"\b(?:two|three|four|five|[2-5]|couple of|several) (?:\w+ ){0,2}(?:machines|applications|apps|brakes sized|jobs"
    r"|stands|lines|"
    r"needs|items|(?<=separate )brakes|(?<=different )brakes|cells|worksheets|requests|projects|unwinds|sizings)\b",
    re.IGNORECASE,
)
_ONE_BRAKE = re.compile(
    r"\b(?:one|1|single|same) (?:\w+ )?(?:brake|caliper)\b[^.]{0,50}\b(?:both|two)\b"
    r"|\b(?:two|both) (?:things|jobs|duties|tasks)\b[^.]{0,30}\b(?:this|the|one) brake\b",
    re.IGNORECASE,
)
_EACH_ITS_OWN = re.compile(
    r"\b(?:brake|caliper|package)\b[^.]{0,30}\b(?:for|on) each[.?]|\b(?:two|three|four) \w+s (?:needing|that need)\b",
    re.IGNORECASE,
)
_TWO_DUTIES = re.compile(r"\btwo (?:\w+ )?(?:jobs|needs)\b", re.IGNORECASE)
_TWO_BRAKES = re.compile(r"\b(?:two|three|2|3) brakes\b|\bcommon to both\b", re.IGNORECASE)
_SHARED = re.compile(
    r"\b(?:both|all (?:two|three|four|of them|machines|units)|for all|each of them|either one"
    r"|common)\b(?! (?:\w+ )?(?:wheels|sides|ends|directions))",
    re.I,
)
_TITLE = re.compile(r"[A-Z][A-Za-z -]{4,40}")
_SITE = re.compile(r"\b(?:shop|plant|factory|mill|our|house) air|\bwhole (?:plant|shop)|\bwe have\b", re.IGNORECASE)
_LIKE_THE_LAST = re.compile(r"\b(?:same|identical|twin|ditto)\b", re.IGNORECASE)
_ALL_BUT = re.compile(
    r"\b(?:same|identical|twin)\b.{0,50}\b(?:but|except|apart|only|other than)\b|\belse\b.{0,20}\bsame\b", re.I
)
_TOPICS = {
    r"air|pressure|psi|supply|hydraulic|actuation": ("actuation", "pressure_psi"),
    r"rpm|speed": ("rpm", "web_speed_fpm"),
    r"time": ("stop_time_s",),
    r"rate|duty|frequency|stops": ("stops_per_hour",),
    r"disc|room|space": ("max_disc_diameter_in",),
    r"tension": ("tension_lb_per_in",),
}
_REACH = 60


def worksheets_of(whole: Passage) -> list[Worksheet]:
    """One worksheet for each application in a passage; a lone one may be empty."""
    sections, shared = _by_group(whole.items) or _by_cuts(whole)
    if len(sections) < 2:
        return [worksheet_of(whole)]
    if len(sections) > 2 * MOST_WORKSHEETS:
        raise TooManyWorksheets
    common = Passage(shared, whole.about)
    base = worksheet_of(common)
    if any(classify(Passage(section).prose).vehicle != "no" for section in sections):
        base.vehicle, base.vehicle_evidence = "no", ""  # the introduction named the vehicle that is one of them
    base.holds_load &= not any(Passage(section).kind.holds_load for section in sections)
    sheets: list[Worksheet] = []
    for section in sections:
        passage = Passage(section, f"{base.vehicle_evidence} {'unwind' * (whole.setting.duties == {'T'})}")
        sheet = worksheet_of(passage)
        title = section[0][0]
        if not (title.text or title.label.asks):
            sheet.description = f"{title.label.text}: {sheet.description}"[:500].rstrip(": ")
        under = merged(base, inherited(passage, sheets[-1])) if sheets else base
        sheets.append(
            merged(under, sheet).model_copy(update={"description": sheet.description, "metric": sheet.metric})
        )
    return sheets


def inherited(passage: Passage, last: Worksheet) -> Worksheet:
    """What "same air" or "the same but faster" takes from the application before."""
    keys: set[str] = set()
    for statement in passage.statements:
        if not _LIKE_THE_LAST.search(statement.text):
            continue
        if _ALL_BUT.search(statement.text):
            return last
        keys.add(statement.label.key)
        keys.update(key for topic, named in _TOPICS.items() if re.search(topic, statement.whole, re.I) for key in named)
    return Worksheet(values={key: value for key, value in last.values.items() if key in keys})


def _by_group(items: Sequence[Item]) -> tuple[list[list[Item]], list[Item]] | None:
    groups: dict[int, list[Item]] = {}
    for item in items:
        groups.setdefault(item[0].group, []).append(item)
    shared = groups.pop(0, [])
    return (list(groups.values()), shared) if len(groups) > 1 else None


def _by_cuts(whole: Passage) -> tuple[list[list[Item]], list[Item]]:
    items = whole.items
    said: dict[int, dict[str, float]] = {}
    for claim in whole.claims:
        if (claim.target in FIELDS or claim.target == "part od") and not _is_history(claim.figure):
            said.setdefault(id(claim.figure.statement), {}).setdefault(claim.target, claim.value)
    targets = [target for fact in said.values() for target in fact]
    if len(targets) == len({*targets}) and len(whole.setting.duties) == 1 and "same" not in whole.prose.lower():
        return [], []
    facts = [said.get(id(statement), {}) for statement, _ in items]
    starts = _marked_starts(whole, facts) or _repeated_starts(items, facts)
    if len(starts) < 2:
        return [], []
    sections = [list(items[start:end]) for start, end in pairwise([*starts, len(items)])]
    shared = list(items[: starts[0]])
    last_paragraph = next(
        s.paragraph for (s, _), fact in zip(items[::-1], facts[::-1], strict=True) if fact or s is items[0][0]
    )
    closing = [(item, fact) for item, fact in zip(items, facts, strict=True) if item[0].paragraph == last_paragraph]
    if all(
        not item[0].label.key and all(key in FIELDS and FIELDS[key].section == BRAKE for key in fact)
        for item, fact in closing
    ):
        shared += [item for item, _ in closing if not _MARKER.match(item[0].whole)]
    supplies = [item for item, fact in zip(items, facts, strict=True) if fact.keys() == {"pressure_psi"}]
    if len(supplies) == sum("pressure_psi" in fact for fact in facts) == 1 and _SITE.search(supplies[0][0].text):
        shared += [] if any(item is supplies[0] for item in shared) else supplies
    taken = {id(item) for item in shared}
    shared += [
        item for section in sections for item in section if id(item) not in taken and _SHARED.search(item[0].whole)
    ]
    return sections, shared


def _is_history(figure: Figure) -> bool:
    return figure.past == "said" and "had" in figure.statement.text.split()


def _marked_starts(whole: Passage, facts: list[dict[str, float]]) -> list[int]:
    """Headings such as "Machine 2", numbered paragraphs, or any paragraph if several machines were announced."""
    items = whole.items
    marked = [at for at, (s, _) in enumerate(items) if _MARKER.match(s.whole[:90]) and not s.line.signature]
    numbered = [at for at, (s, _) in enumerate(items) if s.item]
    paragraphs = [at for at in range(1, len(items)) if items[at][0].paragraph != items[at - 1][0].paragraph]
    titles = [
        at for at, (s, found) in enumerate(items) if s.text == s.line.text and _TITLE.fullmatch(s.text) and not found
    ]
    announced = bool(ANNOUNCED.search(f"{whole.about}\n{whole.prose}")) and not _ONE_BRAKE.search(whole.prose)
    each_its_own = bool(_EACH_ITS_OWN.search(whole.prose)) and "V" not in whole.setting.duties
    if each_its_own:  # what they share makes none of them
        facts = [{} if _SHARED.search(s.whole) else fact for (s, _), fact in zip(items, facts, strict=True)]
    announced |= each_its_own
    announced |= whole.setting.duties == {"S", "T"} and bool(_TWO_BRAKES.search(f"{whole.about}\n{whole.prose}"))
    supplied = len({s.paragraph for (s, _), fact in zip(items, facts, strict=True) if "pressure_psi" in fact}) > 1
    for candidates, explicit in (
        (marked, not _ONE_BRAKE.search(whole.prose)),
        (numbered, announced),
        (paragraphs if announced or supplied else [], True),
        (titles if announced else [], True),
        ([*range(1, len(items))] if announced and not _TWO_DUTIES.search(whole.prose) else [], True),
    ):
        if not candidates:
            continue
        starts: list[int] = []
        stated: list[dict[str, float]] = []
        for start, end in pairwise([0, *candidates, len(items)]):
            section = {key: value for fact in facts[start:end] for key, value in fact.items()}
            own = [key for key in section if key not in FIELDS or FIELDS[key].section != BRAKE]
            alike = stated and section and any(_ALL_BUT.search(s.text) for s, _ in items[start:end])
            another = not stated or _differ(stated[-1], section, explicit)
            if alike or (len(own) >= 3 and another) or (each_its_own and {"rpm", "inertia_lb_ft2"} <= section.keys()):
                starts.append(start)
                stated.append(section)
            elif stated:
                stated[-1] = section | stated[-1]
        if len(starts) > 1:
            return starts
    return []


def _differ(one: dict[str, float], other: dict[str, float], explicit: bool) -> bool:
    """Whether two sets of figures are two machines, and not two parts or two duties of one."""
    both = (one.keys() & other.keys()) - {"weight_lb", "part od", "rpm", "inertia_lb_ft2", "gyration_radius_ft"}
    changed = [key for key in one.keys() & other.keys() if not math.isclose(one[key], other[key], rel_tol=0.02)]
    if (both and len(changed) >= 2 - explicit) or (explicit and len(both) >= 3):  # parts don't each restate the duty
        return True
    duties = [
        {FIELDS[key].duties for key in keys if key in FIELDS and len(FIELDS[key].duties) == 1} for keys in (one, other)
    ]
    return (explicit or "pressure_psi" in both) and bool(duties[0] and duties[1]) and duties[0].isdisjoint(duties[1])


def _repeated_starts(items: Sequence[Item], facts: list[dict[str, float]]) -> list[int]:
    """With no headings: the places where the same inputs begin to be given again."""
    named = [
        ({statement.label.key: math.nan} if statement.label.from_paper else {}) | fact
        for (statement, _), fact in zip(items, facts, strict=True)
    ]
    starts, seen, latest = [0], dict[str, float](), 0
    for at, fact in enumerate(named):
        if fact.keys() & seen.keys() and len(seen) >= 3:
            ahead = {key: value for later in reversed(named[at : at + _REACH]) for key, value in later.items()}
            again = ahead.keys() & seen.keys()
            changed = [key for key in again if not math.isclose(ahead[key], seen[key], rel_tol=0.02)]
            if (
                len(again) >= 3
                and len(changed) >= 2
                and again - {"weight_lb", "part od", "rpm", "inertia_lb_ft2", "gyration_radius_ft"}
            ):
                starts.append(_opening([statement for statement, _ in items[latest : at + 1]], latest))
                seen = {}
                if len(starts) > 2 * MOST_WORKSHEETS:
                    raise TooManyWorksheets
        seen = seen | fact if fact else seen
        latest = at if fact else latest
    return starts


def _opening(between: list[Statement], first: int) -> int:
    """Where the next application's heading or description begins, after the last input of the one before."""
    return next(
        (
            first + at
            for at, statement in enumerate(between[1:], 1)
            if statement.paragraph != between[0].paragraph or statement.label.key == "description"
        ),
        first + 1,
    )
