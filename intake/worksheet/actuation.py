"""How the brake is applied: a marked choice in the printed list, or the customer's own words."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from intake.worksheet.fields import ACTUATION_NAMES, FIELDS
from intake.worksheet.labels import OPTIONS
from intake.worksheet.model import Question, Value
from intake.worksheet.statements import Statement
from intake.worksheet.ticks import BOX, KINDS, OPTION, is_list_line, marked_in
from intake.worksheet.tokens import tokenize, word_set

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


_DENIALS = word_set(
    "no not without don't dont never neither nor can't cannot avoid instead than lack isn't haven't unlike "
    "scratch forget ditch dropping won't wont nothing doesn't"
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
    "around spec extractor extractors turbine hose filter dryer bearing bearings steel"
)
_NOT_APPLYING = re.compile(r"(?:return|released?|retract|of|20[0-9]{2})$")  # after "spring"
_APPLIES = word_set("applied applies apply engaged engages closes actuated operated")
_KEPT = re.compile(r"\b(?:stay|stick|keep|still)", re.IGNORECASE)
_SWITCH = re.compile(r"\b(?:instead|switch|rather|give me|go with|change|redo|how about|what about)", re.IGNORECASE)
_NO_AIR = re.compile(
    r"(?:\bis|\bhave|'s) no (?:compressed |shop |plant )?air\b(?![^.]*\b(?:yet|but|so)\b)", re.IGNORECASE
)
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


_SUPPLIES = word_set("pedal pump supply line circuit system unit")
_CONTROLS = re.compile(r"valve|master|pedal|hyd", re.IGNORECASE)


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
        if hinted and statement and is_list_line(statement):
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
    if len({match.lastindex for match in OPTION.finditer(text)}) > 2 or (len(listed) > 1 and BOX.search(text)):
        return [_Mention(kind, 3, listed[0]) for kind in marked_in(text)]
    return [mention for line in listed for mention in _mentions(line)]


def _list_text(statement: Statement) -> str:
    return statement.gap.lstrip(": ") + statement.text if statement.label.key == "actuation" else statement.line.text


def _mentions(statement: Statement) -> list[_Mention]:
    labelled = statement.label.key == "actuation" or bool(OPTIONS.search(statement.label.text))
    words = [word for word in tokenize(statement.text if labelled else statement.whole).words if word != "-"]
    if statement.label.text and not labelled and re.match(r"\W*(?:no|none|n/?a)\b|\W*$", statement.text, re.IGNORECASE):
        return []
    if statement.text.endswith("?") and not labelled and "or" in words and len({KINDS.get(word) for word in words}) > 2:
        return []  # a question that the next words answer
    labelled |= sum(map(str.isalpha, words)) == 1 and not statement.opens_line
    mentions = [_Mention("spring", 2, statement)] if _FAILS_SAFE.search(statement.text) else []
    clause = 0
    for at, word in enumerate(words):
        if word in (",", ";", ".", "but", "so", "(", ")", ":"):
            clause = at + 1
        kind = KINDS.get(word) or _PHRASES.get((word, words[at + 1] if word else ""))
        if not kind:
            continue
        before, after = words[max(clause, at - 5) : at], words[at + 1 : at + 5]
        before = [each for each in before if each != "former" or before[-1] == each]  # a machine that forms
        wish = max((n for n, earlier in enumerate(before) if earlier in ("with", "want", "need", "to")), default=0)
        if (
            _DENIALS.intersection(before[-4:])
            or (_OLD.intersection(before[wish:]) and "if" not in before and not _still_serves(before, after))
            or {"was", "going"} <= {*before}
            or _is_refused(after)
            or (after[0] in ("✗", "✘") and {"✓", "✔"} & {*words})
            or _NOT_FOR_US.match(" ".join(words[at : at + 16]))
        ):
            continue
        shortened = after[0] == "press" and statement.label.asks  # "Hyd. press.: 900"
        if not (labelled or shortened) and (
            after[0] in _OTHER_NOUNS or {*before[-1:]} & {"ambient", "hot", "open", "ground"}
        ):
            continue
        if (
            kind == "spring"
            and (_NOT_APPLYING.match(after[0]) or {*before[-1:]} & _SEASON)
            and _APPLIES.isdisjoint((*before, after[0]))
        ):
            continue
        likened = "like" in before[-3:-1] and not {"would", "i", "we", "i'd", "we'd"} & {*before}
        of_brake = bool(_BRAKES.intersection(after[:3])) or bool(_WANTS.intersection(before[-3:]) and not likened)
        of_brake |= before[-1:] == ["by"] and not _APPLIES.isdisjoint(before)
        of_brake |= after[0] == "unit" and word == "power"
        of_brake |= bool(_RUNS_ON.search(" ".join(words[max(clause, at - 10) : at])))
        if word in ("spring", "springs", "cable", "manual", "manually", "power") and not (
            labelled
            or of_brake
            or (len(words) < 16 and not likened)
            or ({"loaded", "engaged", "pull", "lever"} & {*after} and (kind != "spring" or "has" not in before))
            or (word == "cable" and "handle" in before)
        ):
            continue
        if {"release", "released", "releases"} & {*after[:3], *before} and kind != "spring":
            mentions.append(_Mention("spring", 1, statement))
        elif "prefer" in before and "over" in before[-1:]:
            continue
        elif word == "air" and after[:2] in (["over", "hydraulic"], ["over", "oil"]) and "prefer" not in before:
            mentions.append(_Mention("hydraulic", 3 if labelled else 2, statement))
        else:
            supplied = kind != "mechanical" and {"psi", "bar", "kpa", "psig", "mpa"} & {*words[max(0, at - 6) : at + 8]}
            strength = 3 if labelled else 2 if of_brake or kind == "spring" else 1.5 if supplied else 1
            mentions.append(_Mention(kind, strength, statement))
    return mentions


def _still_serves(before: list[str], after: list[str]) -> bool:
    """ "The existing hydraulic pump", which unlike the existing brake is kept."""
    return before[-1:] in (["existing"], ["current"]) and after[0] in _SUPPLIES


def _is_refused(after: list[str]) -> bool:
    return after[0] in ("isn't", "not", "unavailable", "won't") or after[:2] in (
        ["is", "not"],
        ["are", "not"],
        ["is", "out"],
    )


def _is_a_control(mechanical: _Mention, mentions: list[_Mention]) -> bool:
    if re.search("mech", mechanical.statement.whole, re.IGNORECASE):
        return False
    return mechanical.strength < 2 or any(_CONTROLS.search(each.statement.whole) for each in mentions)


def _chosen(mentions: list[_Mention]) -> Value | Question:
    fluid = max((mention.strength for mention in mentions if mention.kind in ("hydraulic", "pneumatic")), default=0)
    if fluid >= 1.5:  # with a pressure to it, so a pedal or lever may only be what works its valve or master cylinder
        mentions = [
            m._replace(strength=1) if m.kind == "mechanical" and m.strength < 3 and _is_a_control(m, mentions) else m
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
