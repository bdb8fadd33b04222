"""Rates, and other quantities written in two pieces."""

from intake.worksheet.numerals import HEDGES, Quantity, and_a_part, number_at
from intake.worksheet.tokens import Tokens, word_set
from intake.worksheet.units import HOUR, NAMED, PER, UNITS, Unit

_PERIODS = {"hourly": "hours", "daily": "day", "weekly": "week", "monthly": "month", "yearly": "year"}
_SLOPES = word_set("ramp slope hill grade incline rise rises")
_BY = (["x"], ["by"], ["x", "ø"])
_PERIOD_NOUNS = word_set("hour minute shift hr")
_IN_ONE_HOUR = ["in", "one", "hour"]


def joined_up(tokens: Tokens, found: list[Quantity]) -> list[Quantity]:
    """Joins a count of stops to a period that stands a few words from it: "every hour it stops 12 times"."""
    pairs: list[Quantity] = []
    for quantity in found:
        last = pairs[-1] if pairs else None
        if last and not last.unit and tokens.words[last.end : quantity.start] in _BY and not last.in_words:
            last.unit = quantity.unit if quantity.unit and quantity.unit.dimension == "length" else None  # 12 x 1/4 in
        if (
            last
            and quantity.start - last.end <= 4 + (tokens.words[last.end] == "shift")
            and not {",", ";", "and"} & {*tokens.words[last.end : quantity.start]}
        ):
            if not (last.start or last.unit) and tokens.words[last.end : quantity.start] == ["in"]:  # "1 in 5 minutes"
                last.unit = NAMED["stops"] if quantity.unit and quantity.unit.name in ("min", "hours") else None
            count, period = (last, quantity) if last.unit == NAMED["stops"] else (quantity, last)
            unit, lead = period.unit, tokens.words[period.start]
            if unit and count.unit == NAMED["stops"] and count.high < 5000 and period.low > 0:
                if (
                    unit.dimension == "time"
                    and unit.factor >= 60
                    and (
                        not period.start
                        or {*tokens.words[max(0, period.start - 2) : period.start]} & {"in", "over", "during"}
                    )
                ):
                    unit = Unit("rate", HOUR / unit.factor / period.low, f"in {period.low:g} {unit.name}")
                if unit.dimension == "rate" and (lead in ("every", "each") or unit is not period.unit):
                    pairs[-1] = Quantity(last.start, quantity.end, count.low, count.high, unit, counts_stops=True)
                    continue
        if last and (slope := _slope(tokens, last, quantity)):
            pairs[-1] = slope
            continue
        pairs.append(quantity)
    return pairs


def _slope(tokens: Tokens, rise: Quantity, run: Quantity) -> Quantity | None:
    """ "The ramp drops 3 feet in 50 feet" as a percentage."""
    between = " ".join(tokens.words[rise.end : run.start]).removeprefix("of rise ")
    if between not in ("in", "over", "over a", "in a", "in every", "for every", "per") or _SLOPES.isdisjoint(
        tokens.words
    ):
        return None
    if not (rise.unit and run.unit and rise.unit.dimension == run.unit.dimension == "length" and run.low):
        return None
    percent = 100 * rise.unit.to_base(rise.high) / run.unit.to_base(run.low)
    return Quantity(rise.start, run.end, percent, percent, NAMED["%"])


def interval_at(tokens: Tokens, at: int) -> Quantity | None:
    """ "every 5 minutes" as a rate."""
    period = period_at(tokens, at)
    return period and Quantity(at, period[1], 1, 1, period[0])


def period_at(tokens: Tokens, at: int) -> tuple[Unit, int] | None:
    """The unit of a rate: "an hour", "per 8 hour shift", "every 2-3 minutes", "daily"."""
    words = tokens.words
    if words[at] in _PERIODS:
        unit = NAMED[_PERIODS[words[at]]]
        return Unit("rate", HOUR / unit.factor, f"per {unit.name}"), at + 1
    lead = words[at]
    loose = lead in ("in", "over", "on", "for", "by", "during")
    if loose and words[at + 1] in ("a", "an", "any", "each", "every", "the") and lead != "for":
        at += 1
    elif lead not in PER and not (loose and words[at + 1] in _PERIOD_NOUNS) and words[at : at + 3] != _IN_ONE_HOUR:
        return None
    at += 1
    at += words[at] in HEDGES or words[at] in ("working", "operating", "busy", "typical", "busiest", "normal")
    count = 1.0
    if words[at] == "other":
        count, at = 2, at + 1
    elif (number := number_at(tokens, at)) and (lead != "/" or tokens.glued(at)):
        count, at = number.low, number.end
        if words[at] in ("-", "to", "or") and (longer := number_at(tokens, at + 1)):
            count, at = min(count, longer.low), longer.end
        at += words[at] in ("-", "of")
    period = UNITS.get(words[at])
    if period is None or period.dimension != "time" or count <= 0:
        return None
    part, end = and_a_part(words, at + 1)
    count += part
    name = f"per {period.name}" if count == 1 else f"per {count:g} {period.name}"
    return Unit("rate", HOUR / period.factor / count, name), end + (words[end] in ("shift", "day"))
