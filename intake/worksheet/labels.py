"""Labels: where one ends and its value begins, and what it asks for."""

import re
from dataclasses import dataclass
from functools import lru_cache

from rapidfuzz import fuzz, process

from intake.worksheet.fields import FIELDS
from intake.worksheet.model import CONTACT_KEYS
from intake.worksheet.numerals import NUMBER_WORDS
from intake.worksheet.tokens import tokenize, word_set
from intake.worksheet.units import NAMED, UNITS, Unit, unit_at
from intake.worksheet.vocabulary import ASPECTS, SYMBOLS, meanings


@dataclass(frozen=True, slots=True)
class Label:
    text: str = ""
    key: str = ""  # a field, a contact detail, "description" or "subject", when the label names one outright
    meanings: tuple[tuple[str, ...], ...] = ()
    units: tuple[Unit, ...] = ()
    per: Unit | None = None  # "per inch", "/ minute"
    asks: bool = False  # short and about one input, so that whatever follows is meant as that input
    from_paper: bool = False
    names: bool = False  # has an input's name in it, so that a bare number after it is that input


NO_LABEL = Label()

# The paper worksheet's wording: its key, and the unit printed after it.
_PAPER = {
    "Weight of rotating member": ("weight_lb", "lb"),
    "Radius of gyration of rotating member": ("gyration_radius_ft", "ft"),
    "Stopping time required": ("stop_time_s", "seconds"),
    "# of stops / minute": ("stops_per_hour", ""),
    "Maximum allowable disc diameter": ("max_disc_diameter_in", "in"),
    "Disc thickness": ("disc_thickness_in", "in"),
    "Amount of pressure available": ("pressure_psi", "psi"),
    "Back pressure, if any": ("back_pressure_psi", "psi"),
    "Type of fluid": ("fluid", ""),
    "Ambient temperature": ("ambient_f", ""),
    "Desired friction pad life": ("pad_life_stops", ""),
    "Web width": ("web_width_in", "in"),
    "Amount of tension per inch of web width": ("tension_lb_per_in", "lb"),
    "Maximum roll radius": ("roll_radius_in", "in"),
    "Web velocity": ("web_speed_fpm", "feet per minute"),
    "Actuation": ("actuation", ""),
    "Describe the application": ("description", ""),
}
_NAMES = {
    "description": "application|app|description|application description|machine|equipment|machine type|use|project",
    "subject": "subject|re",
    "actuation": "actuation type|actuation method|type of actuation|actuator|actuated by|actuated|brake type|act"
    "|type of brake|operation|operated by|applied by|brake actuation|preferred actuation|power source|activation",
    "fluid": "fluid type|hydraulic fluid|oil|oil type|medium|media|brake fluid|hydraulic oil",
    "material": "web material|substrate|stock|product|film|paper|matl|material type|web type|material being run"
    "|wire|wire type|wire material",
    "parts": "rotating member|rotating parts|rotating part|shape",
    "urethane_grade": "adiprene|adiprene grade|urethane|compound|tread material",
    "rpm": "rpm|rmp",
    "name": "name|your name|contact|contact name|full name",
    "company": "company|company name|firm|organization|organisation|business",
    "title": "title|job title|position",
    "address": "address|street|street address",
    "city": "city|town",
    "state": "state|province",
    "zip_code": "zip|zip code|postal code|postcode",
    "phone": "phone|tel|telephone|ph|phone number|cell|mobile|direct|office",
    "fax": "fax|fax number",
    "email": "email|e-mail|email address",
}
_NOT_LETTERS = re.compile(r"[^a-z]+")


def letters(text: str) -> str:
    return _NOT_LETTERS.sub("", text.lower())


_PRINTED = {letters(stem): (stem, key) for stem, (key, _) in _PAPER.items()}
_KEYS = (
    {letters(name): key for key, names in _NAMES.items() for name in names.split("|")}
    | {letters(text): field.key for field in FIELDS.values() for text in (field.name, field.label, field.key)}
    | {letters(field.label.rpartition(",")[0]): field.key for field in reversed(FIELDS.values()) if "," in field.label}
    | {stem: key for stem, (_, key) in _PRINTED.items()}
)
del _KEYS["grade"]  # of a road or of urethane
_WHOLE = [f"{stem} {unit}" for stem, (_, unit) in _PAPER.items()] + [field.label for field in FIELDS.values()]
_BEGINNINGS = {letters(" ".join(text.split()[:n])) for text in _WHOLE for n in range(1, len(text.split()) + 1)}
_LONG_STEMS = "|".join(re.escape(stem).replace(r"\ ", r"\s{1,3}") for stem in _PAPER)
_NEXT_LABEL = re.compile(
    rf"(?<=[\s_.])(?=(?:{_LONG_STEMS}|RPM(?= {{0,3}}[._:]{{1,2}} ?[._\d])|Tensioning or dragging|Application data)\b)"
)
PRINTED = re.compile(rf"(?<![a-z])(?:{_LONG_STEMS})\b|(?<![a-z])RPM(?= {{0,3}}[.:_]| \.?[0-9])", re.IGNORECASE)
PRINTED_STARTS = (*_PAPER, *(field.label for field in FIELDS.values()))
_UNMISTAKABLE = re.compile(
    r"rotating member, |required, seconds|# of stops / |available, psi"
    r"|(?:width|radius), in|velocity, feet|[0-9] rpm [0-9]+$"
)
_ANY_NEXT_LABEL = re.compile(
    rf"(?<=[\s_.])(?<!inch of )(?=(?:{_LONG_STEMS}|Tensioning or dragging|Application data)\b"
    rf"|RPM(?= {{0,3}}[.:_]| \.?[0-9]| Stopping)"
    r"|(?:Your Name|Company|Title|Address|City|State|Zip Code):|(?:Phone|Fax)\b)",
    re.IGNORECASE,
)
_RUN_IN_LIST = re.compile(r"\(?1([.)]) .{1,200}? \(?2\1 \S")
_NEXT_ITEM = re.compile(r"[,;]? (?=\(?[2-9][.)] \S)")
_CAPITAL = re.compile("[A-Z#]")
_PAPER_LABEL = re.compile(
    rf"\*?(?:{_LONG_STEMS}|RPM(?!,| (?:is|of|at|on|was|will|should|[a-z]{{3}})))\b"
    r"(?:[,.] {0,2}(?:lbs?|ft|in|psi|seconds|feet per minute)\b)?(?=[.*]* )",
    re.IGNORECASE,
)
_NEXT_PAIR = re.compile(r"(?:\t|  |_ ?|\| ?|; )(?=[A-Z][A-Za-z .,#/()]{1,40}:|Fax\b)")
_SEPARATOR = re.compile(r"[:=\t?→]|__|\.\.|\. {1,3}\.|  |--|(?<![0-9])- |->|··|(?<=[a-z.)])\* ")
# What can't follow a decimal point, so that the dot before it is a leader's: "0.75", "12 1/2", "80-100", "1 every".
_NO_DECIMALS = (
    r"[0-9]{1,9}(?:[.,/][0-9]|[ -][0-9]{1,2}/[0-9])"
    r"|(?:(?<=\.\.)|(?<=\. \.))[0-9]{1,9}(?:(?:-| to )[1-9][0-9]|(?i: every|k\b))"
)
_GAP = re.compile(rf"(?:[\s:=?→_·*]|\.(?![0-9])|\.(?={_NO_DECIMALS})|-(?![0-9.])|(?<=-)-|(?<=[-=])>)*+")
_UNIT_LAST = re.compile(r", [a-z]{2,7}$")
_BOXED = re.compile(r"[\[{<]([^\[\]{}<>]{0,200})[\]}>]")
_FIGURE = re.compile(r"(?<![A-Za-z^0-9])[0-9]|(?<=[a-z]{3})[0-9](?![a-z])")
_VALUE_FIRST = re.compile(
    r"_*(\.?[0-9][^\t:=_]{0,16}?|[A-Za-z ]{3,14})(?: - |\t|:|=|_+| (?=[A-Z#]))[ _]*([A-Za-z#][^0-9]{2,110})$"
)
_OPTION = r"(?:air|pneu|hyd|mech|spring)[a-z.]{0,7}(?: applied)?"
_OPTIONS = re.compile(rf"{_OPTION}(?:(?:,? or |, | ?/ ?){_OPTION}){{1,3}}", re.IGNORECASE)
_WORDY = re.compile(
    r"(?:actuation|type of fluid|describe the application|phone|fax|tel)\b\.?(?= [^a-z]| (?:air|pneu|hyd|mech|spring))"
    r"|actuation(?= (?:(?:is|(?:will|shall|should|to) be|by) )?(?:air|pn|ph|hy|mec|man|spr)[a-z]*\b(?![^0-9]*:))",
    re.IGNORECASE,
)
_STOP_IN = ("stop", "stops", "stopped", "stopping", "it", "halt", "rest", "standstill", "zero")
_SMALL_WORDS = word_set(
    "of the in per at to if any required req available avail desired amount number no # , . ( ) / - [ ] * a is for "
    "moment needed approx operating running line type"
)


def continues(text: str, following: str) -> bool:
    """Whether a printed label was wrapped between these two lines."""
    begun = _beginning(text) if following and len(text) <= 70 else ""
    if not begun:
        return False
    added = letters(following[:40].replace(".", " ").replace(":", " ").lstrip().partition(" ")[0])
    return bool(added) and begun + added in _BEGINNINGS


@lru_cache(maxsize=4096)
def _beginning(text: str) -> str:
    return begun if (begun := letters(text)) in _BEGINNINGS and not _FIGURE.search(text) else ""


def pieces(text: str) -> list[str]:
    """A line cut before each further label or numbered item on it."""
    if _RUN_IN_LIST.match(text):
        return _NEXT_ITEM.split(text)
    parts = _NEXT_LABEL.split(text) if len(_CAPITAL.findall(text)) > 1 or text[:1].isdigit() else [text]
    if len(parts) > 3 or len(_UNMISTAKABLE.findall(text.lower())) > 1:  # the form, run together
        parts = _ANY_NEXT_LABEL.split(text)
    elif len(parts) == 2 and not _PAPER_LABEL.match(text) and (not _SEPARATOR.search(parts[0]) or _reversed(text)):
        parts = [text]
    if ":" not in text and "Fax" not in text:
        return parts
    cut: list[str] = []
    for part in parts:
        first, *rest = _NEXT_PAIR.split(part)
        if rest and ":" not in first and not _FIGURE.search(first):
            first, rest = f"{first} {rest[0]}", rest[1:]
        cut += [first, *rest]
    return cut


def split_label(text: str) -> tuple[Label, str, str]:
    """The label, what stands between it and the value, and the value.

    >>> label, gap, value = split_label("Web width, in. . . . 36")
    >>> label.key, value
    ('web_width_in', '36')
    """
    head = text[:130]
    separator, figure = _SEPARATOR.search(head), _FIGURE.search(head)
    end = separator.start() if separator and (not figure or separator.start() < figure.start()) else -1
    if (wordy := _WORDY.match(head)) and not 0 <= end <= wordy.end():
        end = wordy.end()
    elif end < 0:
        end = len(head[: figure.start()].rstrip(" .-~")) if figure else len(text)
        label = read_label(head[:end]) if 0 < end < 70 else NO_LABEL
        alone = not figure and label.asks
        paper = _PAPER_LABEL.match(head)
        worded = paper and not figure and re.match(r"[. ]{1,3}[A-Za-z-]{1,20} [A-Za-z]{3}", head[paper.end() :])
        counted = paper and head[paper.end() :].lower().lstrip(". ").partition(" ")[0] in NUMBER_WORDS
        paper = None if label.key and (not worded or label.units) and not counted else paper
        label = NO_LABEL if label.key == "actuation" and _OPTIONS.fullmatch(label.text) else label
        if paper and ("," in paper[0] or paper[0][-1].isupper() or "#" in paper[0] or not figure):
            end = paper.end()
        elif not (label.key in FIELDS or alone or (label.asks and label.units and _UNIT_LAST.search(label.text))):
            return _reversed(text) or (NO_LABEL, "", text)
    label = read_label(head[:end])
    if not label.text or (head[end : end + 1] not in ":=\t_.*" and not label.asks) or _ends_a_sentence(label):
        return (label, *_value(text, end)) if label.key else _reversed(text) or (NO_LABEL, "", text)
    return label, *_value(text, end)


def _ends_a_sentence(label: Label) -> bool:
    """Whether a full stop inside a label is more than the mark of an abbreviation."""
    return ". " in label.text[:-12] and not (label.asks and not re.search(r"[A-Za-z]{6}\. ", label.text[:-12]))


def _reversed(text: str) -> tuple[Label, str, str] | None:
    """A value typed in front of its label."""
    match = _VALUE_FIRST.match(text) if len(text) < 130 else None
    label = read_label(match[2].rstrip("._ ")) if match else NO_LABEL
    if not match or not label.key or label.key in CONTACT_KEYS:
        return None
    a_name = match[1][0].isalpha() and text[match.end(1) : match.start(2)] == " "  # "Acme Truck Equipment"
    return None if a_name and label.key != "actuation" and not label.from_paper else (label, ":", match[1])


def _value(text: str, start: int) -> tuple[str, str]:
    gap = _GAP.match(text, start)
    assert gap
    value = text[gap.end() :].rstrip()
    if boxed := _BOXED.fullmatch(value):
        value = boxed[1].strip()
    if gap[0].endswith("*") and not value:  # marks a required field
        return gap[0], ""
    return gap[0], "*" + value if gap[0].endswith("*") else value if "_ " in value.rstrip("_ ") else value.rstrip("_ ")


@lru_cache(maxsize=4096)
def read_label(text: str) -> Label:
    text = text.strip(" *_.\t")
    key, wording = _key(text)
    words = tokenize(wording.replace("(#)", "(lb)")).words
    count = words.index("")
    found = meanings(words, 0, count)
    if count and words[0] in SYMBOLS and words[1] in ("", ",", "("):
        found = {0: SYMBOLS[words[0]], **found}
    units, per = units_among(words, 0, count)
    if per:  # in "tension per inch of web width", the width is not what is asked
        found = {at: meaning for at, meaning in found.items() if "width" not in meaning}
    if key in FIELDS and letters(text) == letters(key) and (implied := unit_of(key)):
        units, per = (implied,), None
    strange = sum(word not in _SMALL_WORDS and word not in UNITS for word in words[:count]) - 2 * len(found)
    about_input = any(meaning in ASPECTS for phrase in found.values() for meaning in phrase) or bool(units or per)
    about_input |= count == 1 and words[0] in ("air", "hydraulics", "disc", "disk")
    asks = bool(key) or (about_input and count <= 12 and strange <= 0 and words[0] not in ("we", "i", "it", "the"))
    asks |= (
        about_input and count <= 14 and words[0] in ("what", "how", "any", "which") and not {"i", "we", "my"} & {*words}
    )
    said = {meaning for phrase in found.values() for meaning in phrase}
    limits = words[0] in ("any", "what") or bool(said & {"room", "most"})
    asks |= "disc" in said and limits and count <= 8 and not {"i", "we", "it", "is"} & {*words[:2]}
    ends_on_input = bool(units or per) or any(at >= count - 3 and phrase[0] in ASPECTS for at, phrase in found.items())
    from_paper = any(letters(wording).startswith(stem) for stem in _PRINTED if len(stem) > 14)
    return Label(
        text,
        key,
        tuple(found.values()),
        units,
        per,
        asks,
        from_paper,
        asks or (about_input and count <= 12 and ends_on_input),
    )


def unit_of(key: str) -> Unit | None:
    """The unit that a field's values are kept in."""
    name = FIELDS[key].unit
    special = {"per hour": Unit("rate", 1, name), "": NAMED["ratio" if key == "gear_ratio" else ""]}
    return (special.get(name) or NAMED[name]) if FIELDS[key].type == "number" else None


def _key(text: str) -> tuple[str, str]:
    """The key that a label names outright, and its wording with any misspelling mended."""
    if text.lower() == FIELDS["grade_percent"].label.lower():
        return "grade_percent", text
    if _OPTIONS.fullmatch(text):
        return "actuation", text
    if key := _KEYS.get(letters(text)):
        return key, _mended(text)
    tokens = tokenize(text)
    count = len(tokens.spans)
    for at in range(1, count):  # a known name, then a unit
        found = unit_at(tokens.words, at)
        if found and not any(word.isalpha() for word in tokens.words[found[1] :]):
            stem = "".join(tokens.words[:at])
            if key := _KEYS.get(letters(stem)) or _KEYS.get(letters(stem.rstrip("(").removesuffix("in"))):
                return key, text
    mended = _mended(text)
    return _KEYS.get(letters(mended.partition("|")[0]), "") if mended != text else "", mended


def _mended(text: str) -> str:
    """A printed label that OCR or typing has damaged, as "its wording|the rest"; other text unchanged."""
    written = letters(text.replace("0", "o").replace("1", "l"))
    if not 8 <= len(written) <= 60:
        return text
    words = set(re.findall("[a-z]{4,}", text.lower()))
    if all(word in _SMALL_WORDS or word in UNITS or meanings([word], 0, 1) or word == "friction" for word in words):
        return text
    scores = {stem: fuzz.ratio(stem, written[: len(stem)]) for stem in _PRINTED}
    stem = max(scores, key=scores.__getitem__)
    rest = written[len(stem) :]
    if scores[stem] < 86 or len(rest) > 16:
        return text
    wording = _PRINTED[stem][0]
    printed = _PAPER[wording][1]
    last = re.findall("[a-z/]+", text.lower())[-1:]
    if last and last[0] in UNITS and last[0] != "minute":
        return f"{wording}|{last[0]}"
    slip = process.extractOne(written[-len(letters(printed)) :], [letters(printed)], scorer=fuzz.ratio, score_cutoff=50)
    return f"{wording}|{printed if slip and len(rest) <= len(printed) + 1 else rest}"


def units_among(words: list[str], start: int, end: int) -> tuple[tuple[Unit, ...], Unit | None]:
    """The units that stand without a number in a label or clause, last first, and the one after "per"."""
    units: list[Unit] = []
    per, at = None, start
    while at < end:
        word = words[at]
        per = NAMED["hours"] if word == "hourly" else per
        found = unit_at(words, at) if word in UNITS and (word, words[at + 1]) != ("in", "pounds") else None
        before = words[at - 1] if at > start else ""
        if found is None or found[1] > end or found[0].dimension in ("other", "stock"):
            at += 1
            continue
        unit, after = found
        if before in ("per", "por", "par", "pro", "/", "every", "each", "linear", "lineal") or (
            (before in ("a", "an") and word != "second")
            or (before in ("by", "one", "the") and word in ("hour", "minute", "inch"))
        ):
            per = unit if unit.dimension in ("time", "length") else per
        elif word == "in" and after == at + 1:
            units += (
                [unit]
                if not words[after].isalpha()
                and (before in (",", "(", "[", "|", ".") or (not words[after] and before not in _STOP_IN))
                else []
            )
        elif word in ("min", "second", "day", "shift", "'", '"') and after == at + 1:
            units += [unit] if before in (",", "(", "[") and not words[after].isalpha() else []
        elif len(word) > 1 or after > at + 1 or word == "%" or (before and not words[after].isalpha()):
            units.append(unit)
        at = after
    return tuple(reversed(units)), per
