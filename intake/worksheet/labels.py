"""What a label asks for, and in which unit."""

import re
from dataclasses import dataclass
from functools import lru_cache

from rapidfuzz import fuzz, process

from intake.worksheet.fields import FIELDS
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
PAPER = {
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


_PRINTED = {letters(stem): (stem, key) for stem, (key, _) in PAPER.items()}
_KEYS = (
    {letters(name): key for key, names in _NAMES.items() for name in names.split("|")}
    | {letters(text): field.key for field in FIELDS.values() for text in (field.name, field.label, field.key)}
    | {letters(field.label.rpartition(",")[0]): field.key for field in reversed(FIELDS.values()) if "," in field.label}
    | {stem: key for stem, (_, key) in _PRINTED.items()}
)
del _KEYS["grade"]  # of a road or of urethane
_OPTION = r"(?:air|pneu|hyd|mech|spring)[a-z.]{0,7}(?: applied)?"
OPTIONS = re.compile(rf"{_OPTION}(?:(?:,? or |, | ?/ ?){_OPTION}){{1,3}}", re.IGNORECASE)
_STOP_IN = ("stop", "stops", "stopped", "stopping", "it", "halt", "rest", "standstill", "zero")
_SMALL_WORDS = word_set(
    "of the in per at to if any required req available avail desired amount number no # , . ( ) / - [ ] * a is for "
    "and its moment needed approx operating running line type"
)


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
        about_input
        and count <= 14
        and words[0] in ("what", "how", "any", "which")
        and not {"i", "we", "my", "suggest", "recommend"} & {*words}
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
    if OPTIONS.fullmatch(text):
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
    printed = PAPER[wording][1]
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
            (
                before in ("a", "an")
                and word != "second"
                and (unit.dimension == "time" or not words[after].isalpha() or words[after] == "of")
            )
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
