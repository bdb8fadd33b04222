"""Shares the sizes, weights and speeds out among the rotating parts."""

import math
import re
from dataclasses import dataclass, field

from intake.worksheet.claims import Claim, Rank
from intake.worksheet.statements import Statement
from intake.worksheet.tokens import tokenize

MOST_PARTS = 30
PART_NAME = re.compile(
    r"\b(flywheel|rim|hub|spoke|drum|shaft|gear|pinion|pulley|sheave|sprocket|coupling|motor|armature|rotor|roller"
    r"|roll|table|chuck|workpiece|blade|fan|impeller|disc|disk|plate|cylinder|tube|pipe|ring|shell|wheel|load|gearbox"
    r"|reducer|head|cap|mandrel|spindle|arbor|flange|barrel|agitator)s?\b",
    re.IGNORECASE | re.ASCII,  # a part's name is mailed out, so it is only ever one of these words
)
_SHAPES = ("disc", "disk", "plate", "cylinder", "tube", "pipe", "ring")
_ITEM = re.compile(r"[A-Za-z]{3,12} #?[0-9A-F]\b")  # "Part 2" is another part, however like the first
_HEADS_A_LIST = re.compile(r"@\)?:$|^[a-z -]{0,20}shaft\W{1,3}@\)?$")
_GEARING = re.compile(
    r"geared (?:down|(?P<faster>up)) (?:by )?(?P<ratio>[1-9][0-9]{0,2}(?:\.[0-9]{1,3})?) ?(?::|to) ?1\b"
    r"|at (?:half|(?P<twice>twice)) (?:the |that )?(?:brake(?:'s)? )?(?:shaft(?:'s)? )?speed"
)
_OF_THE_MOTOR = re.compile(r"\bmotor(?:'s)? (?:(?:rotor|that|is belted|runs|has|with)\b[^;@]{0,50})?@")
_SAYS_IT_AGAIN = re.compile(r"\b(?:so|gives?|makes?|works? out|(?:it|that|which)(?:'s| is| comes))\b[^@]{0,40}@")
_EACH = re.compile(r" (?:each|ea|apiece)\b")
_FAST = re.compile(r"brake shaft|motor(?:'s)? (?:rotor|own|inertia)|at (?:the |its )?input")


@dataclass
class Group:
    """The claims about one part."""

    name: str
    slots: dict[str, Claim] = field(default_factory=dict)
    statements: list[Statement] = field(default_factory=list)
    own_words: str = ""  # its text, without what a sentence says of other parts

    @property
    def text(self) -> str:
        return " ".join(dict.fromkeys(f"{s.heading} {s.whole}" for s in self.statements[:12])).lower()

    def get(self, slot: str) -> float | None:
        return self.slots[slot].value if slot in self.slots else None

    @property
    def has_inertia(self) -> bool:
        return bool({"weight_lb", "inertia_lb_ft2"} & self.slots.keys())

    @property
    def has_shape(self) -> bool:
        return {"weight_lb", "part od"} <= self.slots.keys()


def name_of(claim: Claim, *, close: bool = False) -> str:
    """What the customer calls the part that a claim is about: if `close`, only in the figure's own clause."""
    figure = claim.figure
    statement = figure.statement
    if _OF_THE_MOTOR.search(figure.in_context()):
        return "motor"
    following = " ".join(figure.after[:4]).partition("same")[0] if figure.noun else ""
    opening = " ".join(tokenize(statement.text).words[: figure.quantity.start][::-1])
    label = statement.label.text if statement.label.asks or statement.label.text.count(" ") < 4 else ""
    texts = following, " ".join(figure.before[::-1]), label, opening, statement.label.text, statement.heading
    for text in texts[:2] if close else texts:
        if names := [match[1].lower() for match in PART_NAME.finditer(text)]:
            return next((name for name in names[:2] if name not in _SHAPES), names[0])
    return ""


def groups_of(claims: list[Claim]) -> list[Group]:
    stated = {claim.target for claim in claims if claim.rank >= Rank.STATED}
    claims = [
        claim
        for claim in claims[: MOST_PARTS * 10]
        if not (claim.target == "reduction" or claim.figure.restates)
        and (claim.rank >= Rank.STATED or claim.target not in stated)
    ]
    groups: list[Group] = []
    for claim in (claim for claim in claims if claim.target != "rpm"):
        name, statement = name_of(claim), claim.figure.statement
        group = _group_for(claim, name, groups)
        if group is None or claim.target in group.slots:
            listed = group and statement is not group.statements[-1] and _ITEM.match(statement.whole)
            repeats = group and math.isclose(group.slots[claim.target].value, claim.value) and name in ("", group.name)
            if repeats and not (listed or statement.item):
                continue
            groups.append(group := Group(name))
        group.name = group.name or name
        group.slots[claim.target] = claim
        group.statements.append(statement)
    speeds = [claim for claim in claims if claim.target == "rpm"]
    for group in groups:
        group.own_words = _own_words(group, groups)
        if speed := _speed_of(group, groups, speeds):
            group.slots["rpm"] = speed
    return groups


def _group_for(claim: Claim, name: str, groups: list[Group]) -> Group | None:
    """The part that a claim adds to, unless that has such a figure already; None if it begins another."""
    if not groups:
        return None
    group, statement = groups[-1], claim.figure.statement
    last = group.statements[-1]
    if _is_a_row(statement) and _is_a_row(last):
        return group if statement.line.number == last.line.number else None
    if statement is last and not name_of(claim, close=True):
        return group
    if again := [
        each for each in groups if name and each.name == name != group.name and claim.target not in each.slots
    ]:
        return again[-1]
    if _is_another_route(claim, group):
        return None
    if not name or name == group.name:
        return group
    loose = not group.name or ((name in _SHAPES or group.name in _SHAPES) and "motor" not in (name, group.name))
    apart = group.name and statement.opens_line and statement is not last and len(group.slots) > 1
    return group if loose and not apart else None


def _is_a_row(statement: Statement) -> bool:
    """Whether it is a cell of a table with a part in each row."""
    return statement.row and bool(statement.heading)


def _is_another_route(claim: Claim, group: Group) -> bool:
    """Whether a WK² follows a shape, or a shape a WK², with no sign that it is the same part's."""
    figure = claim.figure
    if figure.statement is group.statements[-1] or figure.label.key or _SAYS_IT_AGAIN.search(figure.in_context()):
        return False
    if claim.target == "inertia_lb_ft2":
        return group.has_shape and not (figure.aspect and figure.statement.text.lower().startswith(("its ", "the wk")))
    return claim.target == "part od" and "inertia_lb_ft2" in group.slots and bool(figure.wide & {"solid", "hollow"})


def _own_words(group: Group, groups: list[Group]) -> str:
    texts = []
    for statement in {id(each): each for each in group.statements[:12]}.values():
        ends = sorted((_end(each, statement), each is group) for each in groups if _end(each, statement))
        at = next(at for at, (_, own) in enumerate(ends) if own)
        text = statement.text[ends[at - 1][0] if at else 0 : ends[at][0] if at + 1 < len(ends) else None]
        label = f"{statement.label.text}: " * bool(statement.label.text)
        texts.append(f"{statement.heading * statement.row} {label}{text}")
    return " ".join(texts).lower()


def _end(group: Group, statement: Statement) -> int:
    """Where a part's last figure in a statement ends, with any "each" after it; or 0 if it has none there."""
    figures = [claim.figure for claim in group.slots.values() if claim.figure.statement is statement]
    end = max((figure.at + len(figure.written) for figure in figures), default=0)
    each = _EACH.match(statement.text, end) if end else None
    return each.end() if each else end


def _speed_of(group: Group, groups: list[Group], speeds: list[Claim]) -> Claim | None:
    """The speed in the part's own sentence or row, or else over its list, or else with its name."""
    first = min(group.slots.values(), key=lambda claim: (claim.figure.statement.line.number, claim.figure.at)).figure
    own = [
        speed
        for speed in speeds
        for each in group.statements
        if each is speed.figure.statement
        or (_is_a_row(each) and each.line.number == speed.figure.statement.line.number)
    ]
    rivals = [each for each in groups if each is not group and each.statements[0] is first.statement]
    if own and not rivals:
        return next((speed for speed in own if speed.figure.at > first.at), own[-1])
    if own:  # several parts in one sentence: a speed is the last part's, or all of theirs if it comes first
        starts = sorted(min(claim.figure.at for claim in each.slots.values()) for each in (group, *rivals))
        end = next((start for start in starts if start > first.at), math.inf)
        return next(
            (speed for speed in own if first.at < speed.figure.at < end),
            own[0] if own[0].figure.at < starts[0] else None,
        )
    taken = {id(statement) for each in groups for statement in each.statements}
    speeds = [speed for speed in speeds if id(speed.figure.statement) not in taken]
    earlier = [speed for speed in speeds if speed.figure.statement.line.number <= first.statement.line.number]
    heads = [speed for speed in earlier if _HEADS_A_LIST.search(speed.figure.in_context())]
    if heads and heads[-1].figure.statement.paragraph == first.statement.paragraph:
        return heads[-1]
    named = [speed for speed in speeds if group.name not in ("", "shaft") and name_of(speed) == group.name]
    it = first.statement.text.startswith(("It is", "It's")) and not first.statement.opens_line
    return named[0] if named else earlier[-1] if it and earlier and len(groups) > 1 else None


def speeds_of_parts(groups: list[Group], brake: Claim | None, load_rpm: float | None) -> list[float | None]:
    """Each part's rpm, or None if it is the brake's. A speed given for one part says nothing of those before it."""
    first = next((at for at, group in enumerate(groups) if load_rpm and group.get("rpm") == load_rpm), 0)
    shared = first and re.search(r"\b(?:both|all|they|together|same shaft)\b", groups[first].text)
    brakes_shaft = brake and re.search(r"[a-z]{3,9}shaft", brake.figure.statement.text.lower())  # "jackshaft"
    speeds = []
    for at, group in enumerate(groups):
        fast = group.name in ("motor", "armature", "coupling", "pinion") or bool(_FAST.search(group.text))
        fast |= bool(brakes_shaft and group.text.lstrip().startswith(f"the {brakes_shaft[0]} and"))
        own = group.get("rpm") or (None if fast or (at < first and not shared) else load_rpm)
        if not own and brake and len(groups) > 1 and (ratio := gearing_of(group, groups)):
            own = brake.value / ratio
        speeds.append(None if not own or (brake and math.isclose(own, brake.value, rel_tol=0.01)) else own)
    return speeds


def gearing_of(group: Group, groups: list[Group]) -> float:
    """How many times slower than the brake a part is said to turn, in sentences of its own; or 0."""
    match = None if "motor" in group.text else _GEARING.search(group.text)
    if not match or any(match[0] in other.text for other in groups if other is not group):
        return 0
    ratio = float(match["ratio"] or 2)
    return 1 / ratio if match["faster"] or match["twice"] else ratio
