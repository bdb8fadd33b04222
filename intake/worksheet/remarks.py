"""What a reply says about figures without stating one: a question about ours, shipping, or some other weight."""

import re

from intake.worksheet.model import Question, Value, Worksheet
from intake.worksheet.naming import clause_with
from intake.worksheet.statements import Statement
from intake.worksheet.tokens import word_set

_ENQUIRY = re.compile(
    r"\W{0,3}(?:(?:and|but|so|also),? )?(?:why|where|how (?:come|did|do|is)|what (?:is|does|do|'s)|what's|is|isn't|are"
    r"|does|do|did|should)\b",
    re.IGNORECASE,
)
_PROPOSAL = re.compile(
    r"\b(?:if|instead|enough|sufficient|ok|okay|work|possible|only|fit|needed (?:at|for|with)|change|version|option)\b",
    re.IGNORECASE,
)
_SHIPPING = re.compile(
    r"\b(?:ship(?:ping|ment| (?:it |them )?to)|crate|can unload|pallet limit|fedex|dhl)\b|\bUPS\b", re.I
)
_THE_JOB = re.compile(r"\b(?:brakes?|goes|mounted|rpm|psi|bar|stops?|it is|it's)\b", re.IGNORECASE)
_WEIGHTS = ("weight_lb", "vehicle_weight_lb")
# All that a plain correction of a weight needs. Any other word may name another thing that weighs something.
_OF_A_CORRECTION = word_set(
    """a an the it its it's that that's this our my we i you is are was were be been has have had will would should
    could can to of at as in with for if what how about around approx approximately roughly closer nearer more like only
    just now really actually sorry oops correction correct corrected right true actual new real please use try make
    change changed changes update updated size resize re run again instead not no yes ok okay and but so then turns
    out meant said wrote typo mistake wrong go goes went up down back comes came say let's lets assume suppose put
    weigh weighs weighed weighing weight wt mass total all together altogether combined overall gross loaded fully
    full max maximum rotating member load vehicle lb lbs pound pounds kg kgs kilo kilos kilograms ton tons tonnes
    rotor flywheel drum roll disc disk wheel assembly"""
)
_WORD = re.compile(r"[a-z']{2,30}")


def is_aside(statement: Statement) -> bool:
    """Whether it is about shipping, or asks about our answer ("Why 50 psi?") and proposes nothing ("Is 50 enough?")."""
    text = statement.whole
    if _SHIPPING.search(text) and not _THE_JOB.search(text):
        return True
    return text.rstrip().endswith("?") and bool(_ENQUIRY.match(text)) and not _PROPOSAL.search(text)


def without_other_weights(new: Worksheet, old: Worksheet) -> Worksheet:
    """`new`, asking about a weight that may be some other thing's."""
    for key in _WEIGHTS:
        if key in new.values and _is_another_weight(key, new.values[key], old):
            source = new.values.pop(key).source
            text = (
                f'We could not tell whether {source.written} in "{source.text}" changes the weight. If it does, give '
                'the whole new weight. If not, say "ignore it".'
            )
            new.doubts.append(Question(key=None, reason="unplaced", text=text, written=source.written))
    return new


def _is_another_weight(key: str, value: Value, old: Worksheet) -> bool:
    """Whether the clause names something that the application did not: a hub, a pulley, the chuck of another lathe."""
    had = old.values.get(key) or old.values.get("parts" if key == "weight_lb" else key)
    if had is None or had.value == value.value:
        return False
    clause = clause_with(value.source.written, value.source.text)
    recalled = isinstance(had.value, float) and re.search(rf"\b{had.value:g}\b", value.source.text.replace(",", ""))
    grown = isinstance(had.value, float) and isinstance(value.value, float) and value.value > had.value
    if (
        recalled
        or (grown and re.search(r"\bit(?: weigh|'s| is)", clause))
        or re.search(r"\bthe weight\b(?! of)|\bit scales\b", clause, re.IGNORECASE)
        or re.search(r"\b(?:use|go with) that\b", value.source.text)
    ):
        return False
    known = _OF_A_CORRECTION | {*_WORD.findall(f"{old.description} {had.source.text}".lower())}
    words = _WORD.findall(re.split(r" (?:at|from) [0-9]", clause)[0].lower())
    return not known.issuperset(words)
