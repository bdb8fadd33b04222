"""Gathers the sizes and weights of each rotating part, and makes a `Part` of those that are enough."""

import math
import re
from dataclasses import dataclass, field

from intake.sizing import Part
from intake.worksheet.claims import Claim, Rank
from intake.worksheet.model import Value
from intake.worksheet.numerals import COUNT, COUNTS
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
_COUNT = f"({COUNT})"
_HOW_MANY = re.compile(
    rf"(?<![\w.,/-]){_COUNT}(?: ?x| of| off)?[ -](?:(?:identical|solid|steel|cast|iron|end|round|flat|straight"
    rf"|equal|matching) (?:[a-z]{{4,12}} )??){{0,3}}"
    r"(?:spoke|arms|(?:dis[ck]|plate|roll|roller|flywheel|drum|blade|pulley|gear|wheel|head|cap|ring|hub|journal)s)"
    rf"|spokes\W{{1,4}}(?:qty\W{{1,2}})?{_COUNT}\b(?! ?(?:in|lb|kg|mm|\"|\.[0-9]))|\(x ?{_COUNT}\)|\({_COUNT} ?(?:x"
    rf"|off|pcs)\)|(?<=s )\(([2-9])\)",
    re.IGNORECASE,
)
_ITEM = re.compile(r"[A-Za-z]{3,12} #?[0-9A-F]\b")  # "Part 2" is another part, however like the first
_HEADS_A_LIST = re.compile(r"@\)?:$|^[a-z -]{0,20}shaft\W{1,3}@\)?$")
_GEARING = re.compile(
    r"geared (?:down|(?P<faster>up)) (?:by )?(?P<ratio>[1-9][0-9]{0,2}(?:\.[0-9]{1,3})?) ?(?::|to) ?1\b"
    r"|at (?:half|(?P<twice>twice)) (?:the |that )?(?:brake(?:'s)? )?(?:shaft(?:'s)? )?speed"
)
_OF_THE_MOTOR = re.compile(
    r"\bmotor(?:'s)? (?:(?!driv|belt|coupl)(?:rotor|that|is belted|runs|has|with)\b[^;@]{0,50})?@"
)
_ALL_SOLID = re.compile(r"\b(?:both|all)\b[^.;0-9]{0,24}\bsolid", re.IGNORECASE)
_FAST = re.compile(r"brake shaft|motor(?:'s)? (?:rotor|own|inertia)")
_DENSITIES = {"stainless": 0.289, "steel": 0.283, "iron": 0.26, "alumin": 0.098, "brass": 0.307, "bronze": 0.32}


@dataclass
class Group:
    """The claims about one part."""

    name: str
    slots: dict[str, Claim] = field(default_factory=dict)
    statements: list[Statement] = field(default_factory=list)

    @property
    def text(self) -> str:
        return " ".join(dict.fromkeys(f"{s.heading} {s.whole}" for s in self.statements[:12])).lower()

    def get(self, slot: str) -> float | None:
        return self.slots[slot].value if slot in self.slots else None

    @property
    def has_inertia(self) -> bool:
        return bool({"weight_lb", "inertia_lb_ft2"} & self.slots.keys())


def name_of(claim: Claim) -> str:
    """What the customer calls the part that a claim is about."""
    figure = claim.figure
    statement = figure.statement
    if _OF_THE_MOTOR.search(figure.in_context()):
        return "motor"
    following = " ".join(figure.after[:4]).partition("same")[0] if figure.noun else ""
    opening = " ".join(tokenize(statement.text).words[: figure.quantity.start][::-1])
    label = statement.label.text if statement.label.asks or statement.label.text.count(" ") < 4 else ""
    for text in (following, " ".join(figure.before[::-1]), label, opening, statement.label.text, statement.heading):
        names = [match[1].lower() for match in PART_NAME.finditer(text)]
        if names:
            return next((name for name in names[:2] if name not in _SHAPES), names[0])
    return ""


def groups_of(claims: list[Claim]) -> list[Group]:
    groups: list[Group] = []
    speeds: dict[str, Claim] = {}  # given before the part that they name
    heads: Claim | None = None  # a speed in the heading of a list of parts
    stated = {claim.target for claim in claims if claim.rank >= Rank.STATED}
    for claim in claims[: MOST_PARTS * 10]:
        figure = claim.figure
        outranked = claim.rank < Rank.STATED and claim.target in stated
        if claim.target == "reduction" or figure.restates or outranked:
            continue
        name = name_of(claim)
        group = groups[-1] if groups else None
        if group and name and name != group.name:
            again = [g for g in groups if g.name == name and claim.target not in g.slots]
            loose = not group.name or ((name in _SHAPES or group.name in _SHAPES) and "motor" not in (name, group.name))
            same_line = figure.statement is group.statements[-1] and not group.has_inertia
            apart = (
                figure.statement.opens_line and figure.statement is not group.statements[-1] and len(group.slots) > 1
            )
            group = (
                again[-1]
                if again
                else group
                if (loose and not (apart and group.name)) or (same_line and loose)
                else None
            )
        if claim.target == "rpm":
            heading = _HEADS_A_LIST.search(figure.in_context())
            if group and not heading and (group.statements[-1] is figure.statement or name == group.name):
                group.slots.setdefault("rpm", claim)
            elif name not in ("", "shaft"):
                speeds[name] = claim
            heads = claim if heading else heads
            continue
        if group is None or claim.target in group.slots:
            listed = group and figure.statement is not group.statements[-1] and _ITEM.match(figure.statement.whole)
            repeats = group and math.isclose(group.slots[claim.target].value, claim.value) and name in ("", group.name)
            if repeats and not (listed or figure.statement.item):
                continue
            group = Group(name)
            groups.append(group)
        if heads and heads.figure.statement.paragraph == figure.statement.paragraph:
            group.slots.setdefault("rpm", heads)
        group.name = group.name or name
        group.slots[claim.target] = claim
        group.statements.append(figure.statement)
    for group in groups if len(groups) > 1 else ():
        beside = [c for c in claims[:100] if c.target == "rpm" and c.figure.statement is group.statements[-1]]
        alone = sum(each.statements[-1] is group.statements[-1] for each in groups) == 1
        if (
            own := beside[0]
            if len(beside) == 1 and alone and beside[0].figure.at < _start(group)
            else speeds.get(group.name)
        ):
            group.slots.setdefault("rpm", own)
    return groups


def _start(group: Group) -> int:
    return min(claim.figure.at for claim in group.slots.values())


def speeds_of_parts(groups: list[Group], brake: Claim | None, load_rpm: float | None) -> list[float | None]:
    """Each part's rpm, or None if it is the brake's. A speed given for one part says nothing of those before it."""
    first = next((at for at, group in enumerate(groups) if load_rpm and group.get("rpm") == load_rpm), 0)
    shared = first and re.search(r"\b(?:both|all|they|together|same shaft)\b", groups[first].text)
    speeds = []
    for at, group in enumerate(groups):
        fast = group.name in ("motor", "armature", "coupling", "pinion") or bool(_FAST.search(group.text))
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


def part_of(group: Group, prose: str, rpm: float | None, *, alone: bool = True) -> Part | None:
    """The part, if enough is known of it. A diameter and a weight alone are not enough: its mass may be in its rim."""
    if any(claim.doubt for claim in group.slots.values()):
        return None
    text, weight, od = group.text, group.get("weight_lb"), group.get("part od")
    count = _count(group, group.text)
    each = weight and "each" in group.slots["weight_lb"].figure.cues
    if count == 1 and (group.name == "spoke" or each or group.text.lstrip().startswith("each ")):
        count = _count(group, prose.lower())
    if each and count == 1:
        return None
    if weight and count > 1 and group.slots["weight_lb"].figure.cues & {"total"}:
        weight /= count
    common = Part(name=group.name, count=count, rpm=rpm)
    gyration = group.get("gyration_radius_ft")
    if inertia := group.get("inertia_lb_ft2") or (weight and gyration and weight * gyration**2):
        return common.model_copy(update={"shape": "given", "inertia_lb_ft2": inertia})
    if group.name == "spoke":
        sizes = {f"{slot}_in": group.get(f"part {slot}") for slot in ("length", "width", "center")}
        known = weight and count > 1 and all(sizes.values())
        return (
            common.model_copy(update={"shape": "spokes", "name": "spokes", "weight_lb": weight, **sizes})
            if known
            else None
        )
    if not od:
        return None
    wall, bore = group.get("part wall"), group.get("part id")
    bore = max(0, od - 2 * wall) if bore is None and wall else bore
    around = f"{text} {prose.lower()}" if alone or _ALL_SOLID.search(prose) else text
    hollow = re.search(r"hollow|\btube|\bpipe|\bring\b|\brim\b|spoke|shell", text if "solid" in text else around)
    flat = re.search(r"dis[ck]\b|dis[ck]s\b|plate|blade|cylinder|shaft|billet|round bar", text)
    if bore is None and ((hollow and not re.search(r"solid", text)) or not (flat or "solid" in around)):
        return None
    length = group.get("part length")
    density = next((density for metal, density in _DENSITIES.items() if metal in around), None)
    if not weight and length and density and (bore or 0) < od and group.name != "shaft":
        weight = float(f"{density * math.pi * (od**2 - (bore or 0) ** 2) / 4 * length:.4g}")
    return common.model_copy(update={"weight_lb": weight, "od_in": od, "id_in": bore or 0}) if weight else None


def _count(group: Group, text: str) -> int:
    for match in _HOW_MANY.finditer(text):
        word = next(filter(None, match.groups()))
        about_it = group.name in match[0] or match[0].startswith("(") or "each" in group.text
        if about_it and (group.name == "spoke") == bool(re.search("spoke|arms", match[0])):
            return max(1, COUNTS.get(word) or int(word))
    return 1


def parts_value(groups: list[Group], parts: tuple[Part, ...]) -> Value:
    claims = [claim for group in groups for claim in group.slots.values()]
    source = claims[0].figure.statement.source(", ".join(claim.figure.written for claim in claims))
    source.text = "; ".join(dict.fromkeys(claim.figure.statement.whole for claim in claims))[:600]
    weighed = all(group.has_inertia for group in groups)
    note = "" if weighed else "weight worked out from the size and the metal's density"
    return Value(value=parts, source=source, note=note, metric=any(claim.metric for claim in claims))
