"""Tokens to quantities: numbers in digits or words, fractions, ranges, rates and ratios, each with its unit."""

import re

from intake.worksheet.codes import code_end
from intake.worksheet.numerals import (
    HEDGES,
    NUMBER_WORDS,
    REPEATS,
    STOP_NOUNS,
    Quantity,
    and_a_part,
    is_digits,
    number_at,
)
from intake.worksheet.rates import interval_at, joined_up, period_at
from intake.worksheet.tokens import Tokens, word_set
from intake.worksheet.units import HOUR, NAMED, PER, UNITS, Unit, unit_at
from intake.worksheet.vocabulary import meanings

_BEFORE_STOPS = word_set(
    "full complete hard normal emergency e - brake braking controlled such of these those start starts / "
)
_AFTER_PREPOSITION = word_set(
    "a an the total summer winter stock all our this that case each my order here there under july august"
)
_RANGE_MARKS = word_set("- to or ~ thru maybe à ÷ bis")
_AS_A_RATIO = re.compile(  # what follows the figure in "12 turns for each turn of the wheel"
    r" ?(?:times|turns|revs|revolutions|x) (?:(?:per|for (?:each|every|one)) "
    r"(?:\w+ )?(?:turn|rev|revolution|rotation)\b"
    r"|(?:the )?(?:wheel|axle) speed|(?:faster than|as fast as) the (?:wheel|axle))"
    r"|(?<=\.[0-9]{2}) (?:gears|axle|rear)\b",
    re.IGNORECASE,
)
_TIRE_CODE = re.compile(
    r"([1-5][0-9](?:\.5)?) ?[xX] ?[0-9]{1,2}(?:\.[0-9]{1,2})?[-R]([0-9]{1,2})(?![0-9/])"
)  # 18x8.5-8
_SUBUNITS = {"ft": "in", "lb": "oz", "min": "s"}
_SIZES = {"in diameter", "in radius", "across", "wide", "to the", "per inch", "an inch"}  # "a foot across"
_PEOPLE = word_set("persons people riders adults passengers men kids children crew operators guests")
_TURNS = word_set("rev revolution revolutions turn rotation")
_ROTATES = word_set("rotates revolves spins turns round turn spin rotate")
_BARE_PERIODS = word_set("hour hr minute min")  # "20 stops hr"
_GIVE_OR_TAKE = ("+ / -", "give or take", "plus or minus")
_CHANGES = word_set(
    "slowed reduced changed change raised lowered increased decreased sped upgraded bumped went dropped cut changing "
    "increasing reducing raising lowering going changes goes grows drops rises increases increase raise reduce lower "
    "bump drop"
)
_BEFORE_A_UNIT = word_set("in within under than about of around is are be roughly for to at , : hold holding")


def find_quantities(tokens: Tokens) -> list[Quantity]:
    """
    >>> from intake.worksheet.tokens import tokenize
    >>> [(q.low, q.high, q.unit.name) for q in find_quantities(tokenize("1 1/2 sec, 80-100 psi, twice an hour"))]
    [(1.5, 1.5, 's'), (80.0, 100.0, 'psi'), (2.0, 2.0, 'per hours')]
    """
    found: list[Quantity] = []
    words, at = tokens.words, 0
    if is_digits(words[0]) and not words[1] and (lone := number_at(tokens, 0)):  # most of a filled form
        return [lone]
    while word := words[at]:
        digits = is_digits(word)
        if digits and (end := code_end(tokens, at)):
            at = end
            continue
        quantity = _quantity(tokens, at) if digits or word in NUMBER_WORDS else None
        if quantity:
            found.append(quantity)
        at = quantity.end if quantity else at + 1
    return joined_up(tokens, found)


def _quantity(tokens: Tokens, at: int) -> Quantity | None:
    words = tokens.words
    if words[at - 1] == "with" and words[at + 1] in _PEOPLE:
        return None
    if words[at] in ("every", "each", "hourly"):
        return None if words[at + 1] == "second" and words[at + 2] in ("of", "counts") else interval_at(tokens, at)
    if (tire := _TIRE_CODE.match(tokens.text, tokens.spans[at][0])) and float(tire[1]) > int(tire[2]):
        end = next((n for n in range(at, len(tokens.spans)) if tokens.spans[n][0] >= tire.end()), len(tokens.spans))
        return Quantity(at, end, float(tire[1]), float(tire[1]), NAMED["in"])
    first = _measure(tokens, at)
    if first is None:
        return None
    end = first.end
    if first.unit and first.unit.name in _SUBUNITS and first.low == int(first.low):  # 1 ft 6 in
        rest, subunit = _measure(tokens, end + (words[end] in ("-", "."))), NAMED[_SUBUNITS[first.unit.name]]
        implied = rest and not (rest.unit or words[rest.end]) and first.unit.name == "ft" and words[end] != "."
        if rest and (rest.unit == subunit or implied) and (part := rest.low * subunit.factor / first.unit.factor) < 1:
            first.low = first.high = first.low + part
            first.end = rest.end
            return first
    end += words[end] == "-" and words[end + 1] in ("to", "or") and words[end + 2] != "-"  # 8- to 10-inch
    if first.unit is None and words[end] in (":", "to", "/", "in", "-"):
        ratio = _ratio(tokens, first)
        if ratio:
            return ratio
    arrow = 2 if words[end : end + 2] == ["-", ">"] else words[end] == "→"
    if arrow and (new := _measure(tokens, end + arrow)) and first.unit in (None, new.unit):  # from the old to the new
        new.start = at
        return new
    tolerance = 1 if words[end] == "±" else 3 if " ".join(words[end : end + 3]) in _GIVE_OR_TAKE else 0
    if words[end : end + 2] == ["out", "of"] and not first.unit and is_digits(words[end + 2]):
        return Quantity(at, end + 3, 0, 0, NAMED["other"])
    end += words[end] in ("up", "down") and words[end + 1] == "to" and words[at - 1] == "from"
    end += words[end : end + 2] == [",", "maybe"] and not first.unit
    slash = words[end] == "/" and not first.unit and tokens.glued(end) and first.low >= 10 and words[end + 2] != "/"
    joins = (
        words[end] in _RANGE_MARKS
        or (words[end] == "a" and not first.unit and is_digits(words[end + 1]))
        or slash
        or (words[end] == "and" and words[at - 1] == "between")
    )
    dots = words[end] == "." == words[end + 1] and not first.unit
    step = tolerance or (2 + (words[end + 2] == ".") if dots else 1)
    second = _measure(tokens, end + step + (words[end + step] == "+")) if joins or tolerance or dots else None
    if second and tolerance:
        spread = second.low * (first.low / 100 if second.unit == NAMED["%"] else 1)
        unit = first.unit or (None if second.unit == NAMED["%"] else second.unit)
        return Quantity(at, second.end, first.low - spread, first.low + spread, unit)
    if second and second.in_words and first.in_words and first.unit and not second.unit and words[end] == "or":
        first.high, first.end = max(first.high, second.high), second.end  # "a second or two"
        return first
    if second and (
        first.unit in (None, second.unit)
        or (first.unit == NAMED["lb"] and second.unit and second.unit.name == "lb/in" and words[end] == "to")
    ):
        apart = words[end] == "-" and not tokens.glued(end) and first.low > second.low  # "600 - 3 seconds"
        if (
            not apart
            and not (slash and not second.unit and (at or words[second.end]))
            and not (first.in_words and not second.unit)
        ):
            second.start, second.other = first.start, None
            if words[at - 1] == "from" and words[end] == "to" and _CHANGES.intersection(words[max(0, at - 16) : at]):
                return second
            second.low, second.high = sorted((first.low, second.low))
            return second
    return None if first.unit is None and words[at] in ("a", "an", "once", "half", "quarter") else first


def _ratio(tokens: Tokens, first: Quantity) -> Quantity | None:
    words, mark = tokens.words, tokens.words[first.end]
    at = first.end + (3 if mark == "-" and words[first.end + 1] == "to" else 1)
    second = _measure(tokens, at) if mark != "-" or at > first.end + 1 else None
    if second is None or not second.low or (second.unit and second.unit.dimension != "other" and mark != ":"):
        return None
    if mark == ":" and first.in_words:
        return None
    if (second.low == 1 and mark != "in") or (first.low == 1 and mark in (":", "in")):
        value = first.low / second.low
        return Quantity(first.start, at + 1, value, value, NAMED["ratio"])
    return Quantity(first.start, second.end, 0, 0, NAMED["other"]) if mark == ":" and tokens.glued(at) else None


def _measure(tokens: Tokens, at: int) -> Quantity | None:
    """A number and the unit after it."""
    quantity = number_at(tokens, at)
    if quantity is None:
        return None
    words = tokens.words
    if quantity.in_words and words[quantity.end : quantity.end + 3] == ["(", f"{quantity.low:g}", ")"]:  # "three (3)"
        quantity.end += 3
    end = quantity.end
    if words[at] in ("a", "an") and end == at + 1:  # "within a second", but not "a second machine"
        unit = UNITS.get(words[end])
        if words[end] in ("second", "foot", "yard", "inch", "ton", "tonne", "metre", "meter", "pound"):
            noun_follows = words[end] == "second" and words[end + 1].isalpha() and words[end + 1] not in ("or", "and")
            if and_a_part(words, end + 1)[0] or _SIZES & {words[end + 1], " ".join(words[end + 1 : end + 3])}:
                return _with_unit(tokens, quantity, end)
            if words[at - 1] not in ("in", "within", "under", "than") and noun_follows:
                return None
            return _with_unit(tokens, quantity, end) if unit and (not at or words[at - 1] in _BEFORE_A_UNIT) else None
        if words[end] != "stop" and not (words[end + 1] in ("a", "an") and words[end + 2] in _BARE_PERIODS):
            return None
    if _AS_A_RATIO.match(tokens.text, tokens.spans[end - 1][1]):
        quantity.unit = NAMED["ratio"]
        return quantity
    end += 2 * (words[end : end + 2] == ["or", "so"] and words[end + 2] in STOP_NOUNS)
    noun = end + (words[end] == "+" or (words[end] == "(" and words[end + 1] == "stops" and words[end + 2] in PER))
    while noun < end + 3 and not (words[noun] == "/" and noun == end):
        paired = words[noun] == "and" and words[noun - 1] in ("start", "starts")
        if not (words[noun] in _BEFORE_STOPS or paired or (words[noun] == "stop" and words[noun + 1] in STOP_NOUNS)):
            break
        noun += 1
    noun += words[noun] == "stop" and words[noun + 1] == "cycles"
    quantity.counts_stops = words[noun] in STOP_NOUNS
    after = noun + 1 if quantity.counts_stops else end
    after += words[after] == "." and words[after + 1] in ("per", "/")
    if words[after : after + 2] in (["or", "so"], ["of", "them"], ["of", "those"]):
        after += 2
    after += words[after] in HEDGES and words[after + 1] in PER
    if words[after : after + 3] == ["1", "/", "min"]:
        quantity.unit, quantity.end = NAMED["rpm"], after + 3
    elif words[after] in ("[", "(") and words[after + 1 : after + 4] in (["1", "/", "h"], ["1", "/", "hr"]):
        quantity.unit, quantity.end = Unit("rate", 1, "per hour"), after + 5
    elif period := period_at(tokens, after):
        quantity.unit, quantity.end = period
        quantity.counts_stops |= words[at] in REPEATS
        if _counts_turns(words, at):
            quantity.unit = Unit("rpm", period[0].factor / 60, f"rev {period[0].name}")
    elif (
        quantity.counts_stops
        and quantity.high < 1000
        and words[bare := after + (words[after] == "the")] in _BARE_PERIODS
    ):
        quantity.unit = Unit("rate", HOUR / UNITS[words[bare]].factor, f"per {UNITS[words[bare]].name}")
        quantity.end = bare + 1
    elif words[end] in _TURNS and words[end + 1] in ("every", "in") and (period := period_at(tokens, end + 1)):
        quantity.unit, quantity.end = Unit("rpm", period[0].factor / 60, f"rev {period[0].name}"), period[1]
    elif (goods := _goods(words, end)) and (period := period_at(tokens, goods + 1)):
        quantity.counts_stops = words[goods] in ("stop", "stops")  # "six station stops an hour"
        quantity.counts = "" if quantity.counts_stops else words[goods]
        quantity.unit, quantity.end = period
    elif quantity.counts_stops and words[noun] not in ("x", "time", "stop", "index", "cycle"):
        quantity.unit, quantity.end = NAMED["stops"], after
    elif quantity.low >= 1000 and words[end : end + 2] == ["of", "them"]:
        quantity.unit = NAMED["stops"]
    elif words[at] in ("a", "an") and end == at + 1:
        return None
    elif words[at] not in ("once", "twice", "single"):
        end += words[end] == "+" or (words[end] == "-" and tokens.glued(end) and tokens.glued(end + 1))
        end += 1 if words[end] == "ish" else 2 if words[end : end + 2] == ["or", "so"] else 0
        return _with_unit(tokens, quantity, end)
    return quantity


def _counts_turns(words: list[str], at: int) -> bool:
    """ "It spins 52 times a minute", or "goes around"."""
    around = words[at - 1] == "around" and words[at - 2] in ("goes", "go", "going", "spins", "turns", "whirls")
    return around or words[at - 1] in _ROTATES


def _goods(words: list[str], at: int) -> int:
    """The index of what a rate counts, if not stops: "batches" or "blade changes" before "an hour". Otherwise 0."""
    for noun in (at, at + 1):
        if (
            (words[noun] in UNITS and words[noun] not in ("bars", "units"))
            or words[noun] in PER
            or not words[noun].isalpha()
        ):
            break
        if (
            (words[noun].endswith("s") or (words[at - 1] in ("one", "1", "a") and words[noun + 1] != "every"))
            and len(words[noun]) > 3
            and words[noun + 1] in (*PER, "in")
        ):
            return 0 if words[noun] in STOP_NOUNS and noun == at else noun
    return 0


def _with_unit(tokens: Tokens, quantity: Quantity, at: int) -> Quantity:
    words = tokens.words
    if words[at] == "#" and (tokens.glued(at) or (words[at + 1] == "-" and words[at + 2] in ("ft", "in"))):
        words[at] = "lb"
    at += words[at] in ("linear", "lineal", "running", "operating", "more", "extra", "fewer") and words[at + 1] in UNITS
    glossed = next((n for n in (at + 1, at + 3) if words[n] == "(" and words[n - 1].isalpha()), 0)
    if glossed and words[glossed - 1] not in UNITS and (glossed == at + 1 or words[at + 1] == "/"):  # "52 quilos (kg)"
        gloss = unit_at(words, glossed + 1)
        at = glossed if gloss and words[gloss[1]] == ")" and not meanings(words, at, glossed) else at
    bracketed = words[at] in ("(", "[")
    found = unit_at(words, at + bracketed)
    if found is None or (bracketed and words[found[1]] not in (")", "]")):
        return quantity
    unit, end = found
    following = words[end]
    if end == at + 1:
        if following in ("=", ":") and not tokens.glued(at) and (following == "=" or words[at] == "rpm"):
            has_value = is_digits(words[end + 1])
            if has_value and words[at] not in (
                "in",
                "ft",
                "mm",
                "lb",
                "kg",
            ):  # "250 RPM: 600": the next label, not this number's unit
                return quantity
        if words[at] == "off" and following in ("the", "a", "our"):
            return quantity
        if words[at] == "in" and not tokens.glued(at) and _is_preposition(tokens, end):
            return quantity
        if words[at] in ("n", "s") and re.match(
            r"[NS]\.? [A-Z0-9]\w+ (?:St|Ave|Rd|Street|Road|Blvd|Dr)", tokens.text[tokens.spans[at][0] :]
        ):
            unit = NAMED["other"]
        if tokens.written(at, end) == "T" and tokens.glued(at):  # a motor's frame, or a gear's teeth
            unit = NAMED["other"]
        if quantity.in_words and (len(words[at]) == 1 or words[at] == "in" or unit.dimension == "other"):
            return quantity
    quantity.unit, quantity.end = unit, end + bracketed
    part, after = and_a_part(words, end)
    if part and (
        words[after] == "in" or not (words[after] in UNITS or words[after] in ("of", "-"))
    ):  # not "3 s and a half inch gap"
        quantity.low = quantity.high = quantity.low + part
        quantity.end = after
    return quantity


def _is_preposition(tokens: Tokens, after: int) -> bool:
    words = tokens.words
    number = number_at(tokens, after + (words[after] in HEDGES))
    unit = number and UNITS.get(words[number.end])
    gradient = (
        words[after - 2] == "1" and number is not None and number.low >= 2 and not unit and words[number.end] != "/"
    )
    return (
        gradient
        or words[after] in _AFTER_PREPOSITION
        or bool(
            unit and unit.dimension == "time" and (words[after - 3] == "from" or (after == 2 and unit.factor >= 60))
        )
    )
