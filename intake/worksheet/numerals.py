"""A number as written: digits with either kind of separator, fractions, and words."""

from dataclasses import dataclass
from itertools import takewhile

from intake.worksheet.tokens import Tokens, word_set
from intake.worksheet.units import Unit

_SMALL = "zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen"
_NUMBERS: dict[str, float] = {
    **{word: n for n, word in enumerate(f"{_SMALL} seventeen eighteen nineteen".split())},
    **{word: n * 10 for n, word in enumerate(["twenty", "thirty", "forty", "fifty", "sixty", "seventy"], 2)},
    "eighty": 80,
    "ninety": 90,
}
_DIGITS = {word: n for word, n in _NUMBERS.items() if n < 10} | {"oh": 0}
_SCALES = {"dozen": 12, "hundred": 100, "thousand": 1e3, "million": 1e6}
_FRACTIONS = {"half": 2, "third": 3, "thirds": 3, "quarter": 4, "quarters": 4, "eighth": 8, "eighths": 8}
_FRACTIONS |= {"tenth": 10, "tenths": 10}
# A few of something, in a word or in digits.
COUNTS = {word: int(n) for word, n in _NUMBERS.items() if 0 < n <= 12} | {"single": 1}
COUNTS |= dict.fromkeys(("twice", "both", "pair", "twin"), 2)
COUNT = rf"[1-9][0-9]?|{'|'.join(COUNTS)}"
ORDINALS = ("first", "second", "third", "fourth", "fifth")
HEDGES = word_set(
    "about approx approximately around roughly maybe ~ ≈ ca circa say under just only nearly almost perhaps"
)
REPEATS = {"once": 1, "twice": 2, "thrice": 3, "single": 1, "couple": 2}
NUMBER_WORDS = {*_NUMBERS, *_SCALES, *REPEATS, "half", "quarter", "a", "an", "every", "each", "hourly", "point"}
STOP_NOUNS = word_set(
    "stop stops stoppings times time x cycle cycles estop estops brakings applications actuations engagements index "
    "indexes indexings operations events nos ops cyc cycs stps apps moves starts "
    "arrests application engagement actuation shutdowns halts decels decelerations activations"
)


@dataclass(slots=True)
class Quantity:
    start: int  # token indexes
    end: int
    low: float  # as written; equal to `high` unless it is a range
    high: float
    unit: Unit | None = None
    other: float | None = None  # the second reading of "1,250" or "1.250"
    in_words: bool = False
    counts_stops: bool = False  # a rate that named stops as what it counts
    counts: str = ""  # what else a rate counts: "batches"


def is_digits(word: str) -> bool:
    return "0" <= word[-1:] <= "9" and word[0] <= "9"


def number_at(tokens: Tokens, at: int) -> Quantity | None:
    words = tokens.words
    if not is_digits(words[at]):
        return _number_in_words(words, at) if words[at] in NUMBER_WORDS else None
    value, other = _digits(words[at])
    start, end = at, at + 1
    while len(words[end]) >= 3 and words[end][:3].isdigit() and _is_next_group(tokens, end):  # 1 200 000
        value, end = value * 1000 + _digits(words[end])[0], end + 1
    part = end + (words[end] == "-")
    if words[at].isdigit() and (fraction := _fraction(tokens, at)):
        value, end = fraction, at + 3
    elif words[at].isdigit() and (fraction := _fraction(tokens, part)):
        value, end = value + fraction, part + 3
    elif words[end] == "and" and words[at].isdigit() and (fraction := _fraction(tokens, end + 1)):
        value, end = value + fraction, end + 4
    else:
        fraction, end = and_a_part(words, end)
        value += fraction
    if 0 < value < 1 and words[end] == "of" and words[end + 1] in ("a", "an"):
        end += 2
    if words[at] == "10" and words[end] == "^" and words[end + 1] in tuple("123456789"):
        value, end = 10 ** int(words[end + 1]), end + 2
    elif (
        words[end] == "x" and words[end + 1] == "10" and words[end + 2] == "^" and words[end + 3] in tuple("123456789")
    ):
        value, end = value * 10 ** int(words[end + 3]), end + 4
    elif words[end] in _SCALES or (words[end] == "k" and tokens.glued(end)):
        value, other, end = value * _SCALES.get(words[end], 1e3), None, end + 1
    elif words[end] == "m" and tokens.glued(end) and words[end + 1] in STOP_NOUNS - {"x"}:
        value, end = value * 1e6, end + 1
    if words[at - 1] == "minus" or (words[at - 1] == "-" and tokens.glued(at) and not tokens.glued(at - 1)):
        value, other, start = -value, None, at - 1
    return Quantity(start, end, value, value, other=other)


def and_a_part(words: list[str], at: int) -> tuple[float, int]:
    """The fraction in "and a half" or "-and-three-quarters" at `at`, and the index after it; or 0 and `at`."""
    if "and" not in words[at : at + 2]:
        return 0, at
    places = [n for n in range(at, min(at + 6, len(words))) if words[n] != "-"][:3]
    joint, top, bottom = (words[n] for n in places) if len(places) == 3 else ("", "", "")
    if joint == "and" and bottom in _FRACTIONS and (top in ("a", "an") or top in _DIGITS):
        return _DIGITS.get(top, 1) / _FRACTIONS[bottom], places[2] + 1
    return 0, at


def _is_next_group(tokens: Tokens, at: int) -> bool:
    word, before = tokens.words[at], tokens.words[at - 1]
    one_space = tokens.spans[at][0] - tokens.spans[at - 1][1] == 1
    return one_space and before.isdigit() and not word[3:4].isdigit() and (len(before) < 3 or word[:3] == "000")


def _fraction(tokens: Tokens, at: int) -> float:
    top, mark, bottom = tokens.words[at : at + 3]
    proper = mark == "/" and is_digits(top) and top.isdigit() and is_digits(bottom) and bottom.isdigit()
    if proper and int(top) < int(bottom) <= 64 and (int(top) < 4 or int(bottom) in (8, 16, 32, 64)):
        return 0 if tokens.words[at + 3] == "/" and tokens.glued(at + 4) else int(top) / int(bottom)
    return 0


def _digits(word: str) -> tuple[float, float | None]:
    """A number's value, and its other value if a lone separator may be either a decimal or a thousands mark."""
    word = word.replace("'", "")
    commas, dots = word.count(","), word.count(".")
    if commas and dots:
        thousands = "," if word.index(",") < word.index(".") else "."
        return float(word.replace(thousands, "").replace(",", ".")), None
    if commas + dots > 1:
        return float(word.replace(",", "").replace(".", "")), None
    whole, _, tail = word.replace(",", ".").partition(".")
    decimal = min(float(word.replace(",", ".")), 1e99)  # "1e400" is absurd, but not infinite
    if len(tail) == 3 and tail.isdigit() and 0 < len(whole) < 4 and whole[0] != "0":
        return (float(whole + tail), decimal) if commas else (decimal, float(whole + tail))
    return decimal, None


def _number_in_words(words: list[str], start: int) -> Quantity | None:
    at, total, group = start, 0.0, 0.0
    if words[at] in ("a", "an"):
        group, at = 1, at + 1
    if words[at] in REPEATS:
        group, at = REPEATS[words[at]], at + 1 + (words[at : at + 2] == ["couple", "of"])
    while at < start + 10:
        step = at + (at > start and (words[at] == "-" or (words[at] == "and" and words[at - 1] in _SCALES)))
        word = words[step]
        room = at == start or (group % 100 == 0 and words[at - 1] in _SCALES) or (group % 100 >= 20 and not group % 10)
        if word in _NUMBERS and room and (at == start or words[at - 1] in _SCALES or _NUMBERS[word] < 10):
            group += _NUMBERS[word]
        elif _NUMBERS.get(word, 0) >= 10 and 1 <= group < 40 and words[at - 1] in _NUMBERS:  # "seventeen fifty"
            group = group * 100 + _NUMBERS[word]
        elif word in _SCALES:
            group = (group or 1) * _SCALES[word]
            total, group = (total + group, 0) if _SCALES[word] > 100 else (total, group)
        elif word in _FRACTIONS:
            group, at = (group or 1) / _FRACTIONS[word], step + 1
            at += words[at] in ("of", "-")
            at += words[at] in ("a", "an")
            if words[at] == "dozen" or words[at] == "million":
                continue
            break
        else:
            break
        at = step + 1
    if at == start and (words[at] != "point" or _NUMBERS.get(words[at + 1], 10) >= 10):
        return None
    if (part := and_a_part(words, at))[0]:
        group, at = group + part[0], part[1]
    elif words[at] == "point" and (digits := [*takewhile(_DIGITS.__contains__, words[at + 1 : at + 5])]):
        group += float("0." + "".join(str(_DIGITS[word]) for word in digits))
        at += 1 + len(digits)
    return Quantity(start, at, total + group, total + group, in_words=True)
