"""Which of the printed list's actuations is marked."""

import re
from collections import Counter

from intake.worksheet.fields import ACTUATION_NAMES
from intake.worksheet.statements import Statement
from intake.worksheet.tokens import tokenize

KINDS = {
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
OPTION = re.compile(
    r"(?<![a-z])(?:(mech(?:anical)?)|(pn[eu]{2}(?:matic)?|air(?= ?[\[(][ x_]{1,3}[\])])|(?<=[\])☐☒☑] )air(?! [a-z]{3}))"
    r"|(hyd(?:raulic)?)|(spring(?:[ -]{1,2}applied)?))(?![a-z])",
    re.IGNORECASE,
)
_TICK = re.compile(
    r"(?<![a-z])x{1,3}(?![a-z])|[☒☑✓✔✗✘■●◉√✅⊠▣]|[\[(] ?[*+•v/o] ?[\])]|\b(?:yes|s[ií]|oui|ja)\b", re.IGNORECASE
)
BOX = re.compile(r"[\[(][ _]{0,3}[\])]|[☐□○◯]|_{1,40}|\bno\b", re.IGNORECASE)
_CODE = re.compile(r"\b([a-dA-D1-4]) ?[).=] ?$")  # "(b) Pneumatic"
_ANSWERED = re.compile(r"\b([a-dA-D1-4])\W{0,2}$")
_DIVIDERS = re.compile(r"[•·|,;/\t\n]")


def is_list_line(statement: Statement) -> bool:
    """Whether a statement is the printed list, or one line of it."""
    text = statement.whole
    options = {match.lastindex for match in OPTION.finditer(text)}
    if len(options) == 1:
        return len(OPTION.sub("", text).strip()) < 22 and not any(map(str.isdigit, text))
    return len(options) > 3 or (
        len(options) > 1
        and len(re.findall("[a-z]{4,}", OPTION.sub("", text.lower()))) < 2
        and bool(len(options) > 2 or BOX.search(text) or _TICK.search(text))
    )


def marked_in(text: str) -> list[str]:
    """The options that are ticked, starred, pointed at, in capitals, or named again after the list."""
    if "~~" in text:  # struck out
        text = re.sub(r"~~[^~]{1,30}~~", "", text)
        text = OPTION.sub(r"[\g<0>]", text)
    matches = list(OPTION.finditer(text))
    kinds = [list(ACTUATION_NAMES)[(match.lastindex or 1) - 1] for match in matches]
    if repeated := [kind for kind, count in Counter(kinds).items() if count > 1]:
        return repeated
    edges = [0, *(edge for match in matches for edge in match.span()), len(text)]
    gaps = [text[start:end] for start, end in zip(edges[::2], edges[1::2], strict=True)]
    codes = [code[1].lower() for gap in gaps[:-1] if (code := _CODE.search(gap))]
    if len(codes) == len(kinds) and (answer := _ANSWERED.search(gaps[-1])) and answer[1].lower() in codes:
        return [kinds[codes.index(answer[1].lower())]]
    gaps[0] = gaps[0].rpartition(":")[2]
    leading, trailing = (bool(BOX.search(gap) or _TICK.search(gap)) for gap in (gaps[0], gaps[-1]))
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
    afterword = [KINDS[word] for word in tokenize(gaps[-1]).words if word in KINDS]
    left = [kind for kind, gap in zip(kinds, gaps[1:], strict=True) if not re.match(r" ?\((?:no|n/a)\)", gap, re.I)]
    return marked or (left if len(left) == 1 < len(kinds) else capitals if len(capitals) == 1 else afterword)


def _belongs_to_next(gap: str, leading: bool, trailing: bool) -> bool | None:
    """Whether a mark between two options is the later one's. None if it could be either's."""
    if leading != trailing:
        return leading
    before, after = len(gap) - len(gap.lstrip()), len(gap) - len(gap.rstrip())
    return None if before == after else before > after
