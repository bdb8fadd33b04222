"""How a figure stands to those around it: denied, repeated, continued, or about something past."""

import re
from functools import lru_cache
from itertools import dropwhile, pairwise

from intake.worksheet.figures import LINKS, PHRASE_ENDS, Figure
from intake.worksheet.numerals import COUNT, COUNTS
from intake.worksheet.statements import Statement
from intake.worksheet.tokens import tokenize, word_set
from intake.worksheet.units import are_alike

_AFTERTHOUGHTS = word_set(
    "max min during tops now instead worst sometimes occasionally please loaded empty total preferred would after "
    "once next soon later flat"
)
_LEADS = word_set(
    "in as on get see make that for want wants need needs so reads gives turns does spins hits reaches hit reach "
    "worst take says shows below"
)
_OLD = word_set(
    "old older previous previously former formerly original originally prior earlier retired scrapped competitor "
    "outgoing incumbent obsolete discontinued"
)
_PRESENT = word_set("existing current present currently presently today")
_BRAKES = word_set("brake brakes caliper calipers clutch band pads pad linings shoes unit setup")
_MACHINES = word_set("model machine version design line one size generation")
_BOUGHT = word_set("bought sold supplied purchased sized")
_PAST_TENSE = word_set("was were had ran used took weighed did lasted stopped turned spun")
_NEW = word_set("new now need needs want wants replacement this upgraded require but")
_TITLES = _OLD | _PRESENT | {"last"}
_GONE = word_set("scrapped background retired")
_SEASONS = word_set("year season time")
_IN_USE = word_set("have use using run running got there it installed fitted right")
_ABOUT_TIME = _OLD | _PRESENT | _PAST_TENSE | {"now", "pilot", "replaces"}
_DENIALS = word_set("not instead isn't wasn't ignore disregard")
_DISOWNED = re.compile(  # what follows a figure that is taken back
    r"(?:\w+ ){0,3}(?:is|was) (?:(?:(?:for|from|on) )?(?:the|our|an) (?:old|other|previous)\b|wrong|a typo|a mistake"
    r"|incorrect|out of date)|(?:can't|cannot) be right"
)
_DONT_USE = re.compile(r"(?:don't|do not) (?:size (?:it )?(?:on|for)|use|go by) (?:the|that)$")
_SEVERAL = re.compile(
    rf"(?<![0-9.,/-])\b({COUNT})(?: of| x)? (?:identical |matching )?"
    r"(?:@ (?:[a-z]+ )?(?:[a-z]+s|people|men)\b"
    r"|(?:[a-z]+ )?(?:[a-z]+s|people|men)\b[^0-9@]{0,30}@ (?:each|apiece|ea)\b)"
)
_QUALIFIERS = word_set("fix design most least usual laden empty")


def past_of(statement: Statement, words: list[str], last: Figure | None) -> list[str]:
    """For each word, whether it is about an old "machine", an old "brake", or "maybe" something replaced.

    A figure after a bare "was" is only "said": it stands unless another is given.
    """
    heading = _words_of(statement.heading) if not statement.label.from_paper else ()
    dated = heading[-1:] != ("?",) and (
        _TITLES.intersection(heading[:2]) or _GONE.intersection(heading) or heading[-1:] in (("now",), ("today",))
    )
    continued = not statement.opens_line and not statement.label.text  # its heading is its own line's label
    opening = (*(heading if dated or continued else ()), *_words_of(statement.label.text))
    carried = last.past if last and words[0] in ("it", "that", "they", "those") and not opening else ""
    words = [*opening, *words]
    present = {*words}
    if present & _BOUGHT and present & {"your", "you"}:
        carried = "machine" if "sized" in present else "brake"
    if present.isdisjoint(_ABOUT_TIME) and not carried:
        return [""] * len(words)
    state, states = carried, []
    in_past_tense = bool(present & _PAST_TENSE)
    for at, word in enumerate(words[:-1]):
        of_brake = bool(_BRAKES.intersection(words[at + 1 : at + 4]))
        a_former = word == "former" and at > 0 and words[at - 1] not in ("the", "our")  # a machine that forms
        if word in _OLD and (of_brake or words[at - 1] not in ("an", "years", "year", "-")) and not a_former:
            titled = bool(opening) and (
                not {"brake", "for", "on"} & {*words[:at]} or bool(_GONE.intersection(opening))
            )  # not "Brake for our old lathe:"
            state = "brake" if of_brake or word == "competitor" else "machine" if in_past_tense or titled else "maybe"
        elif word == "last" and in_past_tense and words[at + 1] in _MACHINES | _BRAKES | _SEASONS:
            state = "brake" if of_brake else "machine"
        elif (word in _PRESENT and of_brake) or _is_in_use(words, at):
            state = "brake"
        elif word in _PRESENT and _MACHINES.intersection(words[at + 1 : at + 3]):
            state = "maybe"
        elif word in ("brake", "brakes", "caliper") and words[at + 1] in ("had", "used", "lasted"):
            state = "brake"
        elif word == "pilot" and words[at + 1] in _MACHINES | {"unit"}:
            state = "machine" if in_past_tense else "maybe"
        elif _is_replaced(word, words[at + 1]):
            state = "machine"
        elif word in _MACHINES and words[at + 1] in ("had", "weighed") and not state:
            state = "said"
        elif word == "used" and words[at + 1] == "to" and words[at - 1] not in ("is", "be", "are"):
            state = "machine"
        elif word in _NEW:
            state = ""
        states.append(state or ("said" if {*words[max(0, at - 2) : at]} & {"was", "were"} else ""))
    return states[len(opening) :]


def _is_replaced(word: str, following: str) -> bool:
    """ "What we had before", "the one that it replaces took"."""
    return (word, following) == ("had", "before") or (word == "replaces" and following in {"is", *_PAST_TENSE})


def _is_in_use(words: list[str], at: int) -> bool:
    """ "The one we use now", "what is on it today"."""
    if words[at] in ("currently", "presently"):
        return words[at + 1] not in ("have", "has", "get", "available") or bool(
            _BRAKES.intersection(words[at : at + 7])
        )
    opening = {*words[max(0, at - 6) : at]}
    return words[at] in ("now", "today") and words[at - 1] in _IN_USE and bool(opening & (_BRAKES | {"one", "what"}))


@lru_cache(maxsize=1024)
def _words_of(text: str) -> tuple[str, ...]:
    return tuple(filter(None, tokenize(text).words))


def relate(figure: Figure, between: list[str], last: Figure | None, measured: Figure | None) -> None:
    """Mark a figure that is denied ("not 600"), or only continues one before it ("800 mm (31.5 in)").

    `between` are the words since the `last` figure; `measured` is the last that was more than a bare number.
    """
    lead = [*dropwhile(("the", "a", "at", "of").__contains__, between[:-4:-1]), "", ""]
    figure.denied = lead[0] in _DENIALS or lead[:2] == ["than", "rather"]
    figure.denied |= bool(_DONT_USE.search(" ".join(between[-6:])))
    figure.denied |= bool(figure.after and _DISOWNED.match(" ".join(figure.after)))
    if not last or figure.noun or len(between) > 16:
        return
    if figure.unit and figure.unit.dimension == "rate" and not figure.quantity.counts and "order" not in figure.cues:
        figure.quantity.counts_stops |= last.quantity.counts_stops and not figure.near
    if measured and not figure.unit and not (figure.tied and figure.aspect) and _dangles(figure, measured, between):
        _continue(figure, measured)
    elif (
        len(between) <= 10
        and not figure.aspect
        and ("stop" in last.cues or "stop" not in figure.cues)
        and _is_alike(figure, last)
        and (figure.unit or between[-1:] in (["or"], ["/"]))
    ):
        plain = all(word in LINKS or word in ("/", "or", "[", "that", "so", "e", "ie") for word in between)
        qualified = figure.cues & _QUALIFIERS and not (figure.near or "ambient" in figure.cues or "brake" in between)
        if not (plain or qualified) or (between[-1:] == [","] and not figure.cues & _QUALIFIERS):
            return
        if plain and figure.unit and figure.unit != last.unit and {"(", "/", "=", "or", "["} & {*between}:
            figure.restates, figure.denied = last, last.denied
        last.denied |= "from" in last.before[-2:] and between == ["to"] and "fix" in last.cues
        _continue(figure, last)


def how_many(figure: Figure) -> int:
    """How many things have a weight: "two riders at 200 lb each", "a pair of 135 lb flywheels"."""
    found = _SEVERAL.search(figure.in_context()) if figure.quantity.start else None
    return (COUNTS.get(found[1]) or int(found[1])) if found else 1


def share_backward(figures: list[Figure], words: list[str]) -> None:
    """Give the earlier figures of a list the name that follows its last: '30", 42" and 54" webs'."""
    for figure, following in reversed([*pairwise(figures)]):
        between = words[figure.quantity.end : following.quantity.start]
        unnamed = not (figure.aspect or figure.near or figure.label.asks) and figure.unit
        if unnamed and figure.unit == following.unit and between in ([","], ["and"], ["or"], [",", "and"], [",", "or"]):
            figure.aspect, figure.near, figure.noun = following.aspect, following.near, following.noun
        listed = between in ([","], ["and"], ["or"], [",", "and"]) and following.noun and not figure.label.asks
        if (
            listed
            and not (figure.unit or figure.tied)
            and 0.2 <= figure.quantity.high / (following.quantity.high or 1) <= 1
        ):
            figure.unit, figure.aspect = following.unit, following.aspect  # "18, 24 and 29 inch webs"
            figure.near, figure.noun = following.near, following.noun
        bare = not (figure.unit or figure.aspect or figure.after or figure.quantity.in_words) and following.unit
        parallel = figure.before[-1:] == following.before[-1:] != () and between[:1] in (["and"], ["but"], [","])
        if bare and parallel and 0.5 <= figure.quantity.high / (following.quantity.high or 1) <= 2:
            figure.unit, figure.tied = following.unit, True  # "in at 95 and out at 125 psi"


def _is_alike(figure: Figure, last: Figure) -> bool:
    if not figure.unit or not last.unit:
        return not figure.unit
    return are_alike(figure.unit.dimension, last.unit.dimension)


def _dangles(figure: Figure, last: Figure, between: list[str]) -> bool:
    """Whether a bare number leans on the figure before it: "100 psi, but it drops to 75"."""
    number, lead = figure.quantity.high, between[-1] if between else ","
    counts = figure.after and figure.after[0].isalpha() and figure.after[0] not in PHRASE_ENDS | _AFTERTHOUGHTS
    reach = 60 if last.cues & {"coast", "usual"} else 12
    comparable = last.quantity.high / reach <= number <= last.quantity.high * reach
    linked = (
        lead in _LEADS
        or figure.cues & {"local", "design"}
        or (
            lead == ","
            and (last.label.key or "empty" in last.cues)
            and (last.quantity.high / 3 <= number <= last.quantity.high * 3 or "usual" in last.cues)
        )
        or (lead in LINKS and lead.isalpha())
        or (not counts and bool({*figure.after[:1]} & _AFTERTHOUGHTS))
    )
    year = 1950 < number < 2050 and lead == "in"
    return bool(linked) and comparable and not (counts or year or figure.quantity.in_words or "order" in figure.cues)


def _continue(figure: Figure, last: Figure) -> None:
    """Make a figure another value for whatever the one before it measures."""
    figure.aspect, figure.label, figure.per = last.aspect, last.label, figure.per or last.per
    figure.near, figure.tied = figure.near or last.near, last.tied or bool(last.unit)
    figure.unit = figure.unit or last.unit
    figure.quantity.counts_stops |= last.quantity.counts_stops
    figure.cues |= last.cues - _QUALIFIERS - {"wish", "each", "coast", "start", "source"}
