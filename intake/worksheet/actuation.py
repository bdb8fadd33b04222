"""How the brake is applied: a marked choice in the printed list, or the customer's own words."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from intake.worksheet.fields import ACTUATION_NAMES, FIELDS
from intake.worksheet.model import Question, Value
from intake.worksheet.statements import Statement
from intake.worksheet.tokens import tokenize, word_set

_KINDS = {
    word: kind
    for kind, words in {
        "pneumatic": "pneumatic pneumatics pneumatically pneu pneum air airline compressor nitrogen cda "
        "pneumatique pneumatisch neumatic neumatico neumático",
        "hydraulic": "hydraulic hydraulics hydraulically hyd hydr hydro hpu hydraulique hydraulisch hidraulico",
        "mechanical": "mechanical mechanically mech manual manually lever cable handbrake handwheel pedal "
        "mécanique mechanisch",
        "spring": "spring springs failsafe sahr",
    }.items()
    for word in words.split()
}
_PHRASES = {("fail", "safe"): "spring", ("master", "cylinder"): "hydraulic", ("oil", "pressure"): "hydraulic"}
_PHRASES |= {
    ("oil", "at"): "hydraulic",
    ("brake", "fluid"): "hydraulic",
    ("dot", "3"): "hydraulic",
    ("dot", "4"): "hydraulic",
    ("ring", "main"): "pneumatic",
    ("power", "unit"): "hydraulic",
    ("power", "pack"): "hydraulic",
    ("use", "oil"): "hydraulic",
    ("so", "oil"): "hydraulic",
}
_PHRASES |= {("hand", "operated"): "mechanical", ("power", "off"): "spring"}
_HINT = re.compile(
    r"air|pn|pen|ph?[eu]{2}m|hy|hid|hpu|mec|manual|lever|cable|hand|spring|fail|sahr|master|oil|power|compressor"
    r"|neum|méc|ring main|fluid|dot|nitrogen|pedal|cda|pressure (?:loss|fail|is|goes|drops)|los[es]"
)
_OPTION = re.compile(
    r"(?<![a-z])(?:(mech(?:anical)?)|(pneu(?:matic)?|air(?= ?[\[(][ x_]{1,3}[\])])|(?<=[\]☐☒☑] )air(?! [a-z]{3}))"
    r"|(hyd(?:raulic)?)|(spring(?:[ -]{1,2}applied)?))(?![a-z])",
    re.IGNORECASE,
)
_TICK = re.compile(
    r"(?<![a-z])x{1,3}(?![a-z])|[☒☑✓✔✗✘■●◉√✅⊠▣]|[\[(] ?[*+•v/o] ?[\])]|\b(?:yes|s[ií]|oui|ja)\b", re.IGNORECASE
)
_BOX = re.compile(r"[\[(][ _]{0,3}[\])]|[☐□○◯]|_{1,40}|\bno\b", re.IGNORECASE)
_CODE = re.compile(r"\b([a-dA-D1-4]) ?[).=] ?$")  # "(b) Pneumatic"
_ANSWERED = re.compile(r"\b([a-dA-D1-4])\W{0,2}$")
_DIVIDERS = re.compile(r"[•·|,;/\t\n]")


_DENIALS = word_set(
    "no not without don't dont never neither nor can't cannot avoid instead than lack isn't haven't unlike "
    "scratch forget ditch won't wont"
)
_OLD = word_set(
    "old previous former existing current original was were had replacing replace replaces thought considered taking "
    "removing"
)
_WANTS = word_set(
    "want wants prefer preferred prefers like need needs use using go make should must be actuation actuated switch "
    "settled purely"
)
_BRAKES = word_set(
    "brake brakes caliper calipers actuation actuated operated applied set powered version type please preferred"
)
_SEASON = word_set("by in this next last until the early late")
_OTHER_NOUNS = word_set(
    "press presses engineer engineering designer motor motors tire tires tyre tyres temperature temp cooled cooling "
    "shaft shafts chuck chucks clutch conditioned conditioning gap flow freight lift services contractors "
    "tray reel drum spool winder payoff wire dancer ambient knife handler blower drawing maintenance dept department "
    "hose filter dryer bearing bearings steel"
)
_NOT_APPLYING = re.compile(r"(?:return|released?|retract|of|20[0-9]{2})$")  # after "spring"
_KEPT = re.compile(r"\b(?:stay|stick|keep|still)", re.IGNORECASE)
_SWITCH = re.compile(r"\b(?:instead|switch|rather|give me|go with|change)", re.IGNORECASE)
_NO_AIR = re.compile(r"\b(?:is|have) no (?:compressed |shop |plant )?air\b(?![^.]*\b(?:yet|but|so)\b)", re.IGNORECASE)
_NOT_FOR_US = re.compile(
    r"(?:(?!but |so )[\w']+ ){1,12}?(?:(?:isn't|not|aren't) (?:available|an option|allowed)|belongs to|off limits)"
)
_RUNS_ON = re.compile(
    r"(?:brake|caliper)s? (?:\w+ ){0,2}(?:run|runs|work|works|operate|operates|fed) (?:on|off|from)\b"
)
_FAILS_SAFE = re.compile(
    r"\b(?:clamp|come on|apply|engage|set|close|grab)s?(?: \w+){0,2} (?:on|upon|with|when|if) (?:a |the |we )?"
    r"(?:(?:loss of|lose) (?:air|power|pressure)|(?:air|power|pressure) (?:loss|fail|is lost|is cut|goes|drops))",
    re.IGNORECASE,
)


class _Mention(NamedTuple):
    kind: str
    strength: float  # 3: labelled or marked; 2: said of the brake; 1.5: beside a pressure; 1: only mentioned
    statement: Statement


def actuation_of(statements: Sequence[Statement], had: object = None) -> Value | Question | None:
    """`had` is the kind that a reply may be replacing."""
    mentions: list[_Mention] = []
    listed: list[Statement] = []
    for statement in [*statements, None]:
        hinted = statement and (statement.label.key == "actuation" or _HINT.search(statement.whole.lower()))
        if hinted and statement and _is_list_line(statement):
            listed.append(statement)
            continue
        if listed:
            mentions += _from_list(listed)
            listed = []
        if hinted and statement:
            mentions += _mentions(statement)
    others = [mention for mention in mentions if mention.kind != had]
    if (
        had
        and others
        and not any(m.kind == had and (m.strength == 3 or _KEPT.search(m.statement.text)) for m in mentions)
    ):
        wanted = any(m.strength > 1 or _SWITCH.search(m.statement.text) for m in others)
        mentions = others if wanted else mentions
    chosen = _chosen(mentions) if mentions else None
    lacking = next((s for s in statements if _NO_AIR.search(s.text)), None) if mentions else None
    if lacking and isinstance(chosen, Value) and chosen.value == "pneumatic":
        text = f'We read both pneumatic and "{lacking.text[:200]}". {FIELDS["actuation"].question}'
        return Question(key="actuation", reason="contradictory", text=text)
    return chosen


def _from_list(listed: list[Statement]) -> list[_Mention]:
    text = "\n".join(map(_list_text, listed))
    if len({match.lastindex for match in _OPTION.finditer(text)}) > 2 or (len(listed) > 1 and _BOX.search(text)):
        return [_Mention(kind, 3, listed[0]) for kind in _marked(text)]
    return [mention for line in listed for mention in _mentions(line)]


def _list_text(statement: Statement) -> str:
    return statement.gap.lstrip(": ") + statement.text if statement.label.key == "actuation" else statement.line.text


def _is_list_line(statement: Statement) -> bool:
    """Whether a statement is the printed list, or one line of it."""
    text = statement.whole
    options = {match.lastindex for match in _OPTION.finditer(text)}
    if len(options) == 1:
        return len(_OPTION.sub("", text).strip()) < 22 and not any(map(str.isdigit, text))
    return len(options) > 3 or (
        len(options) > 1
        and len(re.findall("[a-z]{4,}", _OPTION.sub("", text.lower()))) < 2
        and bool(len(options) > 2 or _BOX.search(text) or _TICK.search(text))
    )


def _marked(text: str) -> list[str]:
    """The options that are ticked, starred, pointed at, in capitals, or named again after the list."""
    if "~~" in text:  # struck out
        text = re.sub(r"~~[^~]{1,30}~~", "", text)
        text = _OPTION.sub(r"[\g<0>]", text)
    matches = list(_OPTION.finditer(text))
    kinds = [list(ACTUATION_NAMES)[(match.lastindex or 1) - 1] for match in matches]
    if repeated := [kind for kind, count in Counter(kinds).items() if count > 1]:
        return repeated
    edges = [0, *(edge for match in matches for edge in match.span()), len(text)]
    gaps = [text[start:end] for start, end in zip(edges[::2], edges[1::2], strict=True)]
    codes = [code[1].lower() for gap in gaps[:-1] if (code := _CODE.search(gap))]
    if len(codes) == len(kinds) and (answer := _ANSWERED.search(gaps[-1])) and answer[1].lower() in codes:
        return [kinds[codes.index(answer[1].lower())]]
    gaps[0] = gaps[0].rpartition(":")[2]
    leading, trailing = (bool(_BOX.search(gap) or _TICK.search(gap)) for gap in (gaps[0], gaps[-1]))
    marked = []
    for at, kind in enumerate(kinds):
        before, after = _DIVIDERS.split(gaps[at]), _DIVIDERS.split(gaps[at + 1])
        mine_before = not at or len(before) > 1 or _belongs_to_next(gaps[at], leading, trailing) is not False
        mine_after = (
            at == len(kinds) - 1 or len(after) > 1 or _belongs_to_next(gaps[at + 1], leading, trailing) is not True
        )
        left, right = before[-1] if mine_before else "", after[0] if mine_after else ""
        around = gaps[at].rstrip(" ")[-1:] + gaps[at + 1].lstrip(" ")[:1]
        touching = gaps[at][-1:] + gaps[at + 1][:1]
        if (
            _TICK.search(f"{left} {right}")
            or re.search(r"<[-=<]|←|\bthis\b|circled|selected|checked", right)
            or re.search(r"(?:[-=>]>|→) *$", left)
            or around in ("()", "[]", "><", "<>", "{}")
            or touching in ("**", "__")
        ):
            marked.append(kind)
    capitals = [kind for kind, match in zip(kinds, matches, strict=True) if match[0].isupper()]
    afterword = [_KINDS[word] for word in tokenize(gaps[-1]).words if word in _KINDS]
    left = [kind for kind, gap in zip(kinds, gaps[1:], strict=True) if not re.match(r" ?\((?:no|n/a)\)", gap, re.I)]
    return marked or (left if len(left) == 1 < len(kinds) else capitals if len(capitals) == 1 else afterword)


def _belongs_to_next(gap: str, leading: bool, trailing: bool) -> bool | None:
    """Whether a mark between two options is the later one's. None if it could be either's."""
    if leading != trailing:
        return leading
    before, after = len(gap) - len(gap.lstrip()), len(gap) - len(gap.rstrip())
    return None if before == after else before > after


def _mentions(statement: Statement) -> list[_Mention]:
    labelled = statement.label.key == "actuation"
    words = [word for word in tokenize(statement.text if labelled else statement.whole).words if word != "-"]
    if statement.label.text and not labelled and re.match(r"\W*(?:no|none|n/?a)\b|\W*$", statement.text, re.IGNORECASE):
        return []
    if (
        statement.text.endswith("?")
        and not labelled
        and "or" in words
        and len({_KINDS.get(word) for word in words}) > 2
    ):
        return []  # a question that the next words answer
    labelled |= sum(map(str.isalpha, words)) == 1 and not statement.opens_line
    mentions = [_Mention("spring", 2, statement)] if _FAILS_SAFE.search(statement.text) else []
    clause = 0
    for at, word in enumerate(words):
        if word in (",", ";", ".", "but", "so", "(", ")", ":"):
            clause = at + 1
        kind = _KINDS.get(word) or _PHRASES.get((word, words[at + 1] if word else ""))
        if not kind:
            continue
        before, after = words[max(clause, at - 5) : at], words[at + 1 : at + 5]
        wish = max((n for n, earlier in enumerate(before) if earlier in ("with", "want", "need", "to")), default=0)
        if (
            _DENIALS.intersection(before[-4:])
            or (_OLD.intersection(before[wish:]) and "if" not in before)
            or _is_refused(after)
            or _NOT_FOR_US.match(" ".join(words[at : at + 16]))
        ):
            continue
        shortened = after[0] == "press" and statement.label.asks  # "Hyd. press.: 900"
        if not (labelled or shortened) and (after[0] in _OTHER_NOUNS or {*before[-1:]} & {"ambient", "hot", "open"}):
            continue
        if kind == "spring" and (_NOT_APPLYING.match(after[0]) or {*before[-1:]} & _SEASON) and "applied" not in before:
            continue
        of_brake = bool(_BRAKES.intersection(after[:3])) or bool(_WANTS.intersection(before[-3:]))
        of_brake |= before[-2:] == ["applied", "by"]
        of_brake |= after[0] == "unit" and word == "power"
        of_brake |= bool(_RUNS_ON.search(" ".join(words[max(clause, at - 10) : at])))
        if word in ("spring", "springs", "cable", "manual", "manually", "power") and not (
            labelled
            or of_brake
            or len(words) < 16
            or {"loaded", "engaged", "pull", "lever", "handle"} & {*after, *before}
        ):
            continue
        if {"release", "released", "releases"} & {*after[:3], *before} and kind != "spring":
            mentions.append(_Mention("spring", 1, statement))
        elif (word == "air" and after[:2] == ["over", "hydraulic"]) or after[:2] == ["over", "oil"]:
            mentions.append(_Mention("hydraulic", 3 if labelled else 2, statement))
        else:
            supplied = kind != "mechanical" and {"psi", "bar", "kpa", "psig", "mpa"} & {*words[max(0, at - 6) : at + 8]}
            strength = 3 if labelled else 2 if of_brake or kind == "spring" else 1.5 if supplied else 1
            mentions.append(_Mention(kind, strength, statement))
    return mentions


def _is_refused(after: list[str]) -> bool:
    return after[0] in ("isn't", "not", "unavailable", "won't") or after[:2] in (
        ["is", "not"],
        ["are", "not"],
        ["is", "out"],
    )


def _chosen(mentions: list[_Mention]) -> Value | Question:
    oil = max((mention.strength for mention in mentions if mention.kind == "hydraulic"), default=0)
    if oil >= 1.5:  # with a pressure to it, so a pedal or lever may only be what works its master cylinder
        mentions = [
            m._replace(strength=min(m.strength, oil)) if m.kind == "mechanical" and m.strength < 3 else m
            for m in mentions
        ]
    best = max(mention.strength for mention in mentions)
    rivals = {mention.kind: mention for mention in reversed(mentions) if mention.strength == best}
    if (
        len(rivals) == 2
        and "spring" in rivals
        and "mechanical" not in rivals
        and not re.search(r"\bor\b", rivals["spring"].statement.text)
    ):
        rivals = {"spring": rivals["spring"]}  # the other is what releases it
    if rivals.keys() == {"hydraulic", "mechanical"} and not any(
        re.search("mech|cable", m.statement.whole, re.I) for m in rivals.values()
    ):
        del rivals["mechanical"]  # a lever on a master cylinder
    kind, mention = next(iter(rivals.items()))
    if len(rivals) > 1:
        text = f"We read both {' and '.join(sorted(rivals))} actuation. {FIELDS['actuation'].question}"
        return Question(key="actuation", reason="ambiguous", text=text)
    return Value(value=kind, source=mention.statement.source(ACTUATION_NAMES[kind]))
