"""Text to words, numbers and marks."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from rapidfuzz import process
from rapidfuzz.distance import OSA

from intake.worksheet.units import UNITS


def word_set(words: str) -> frozenset[str]:
    return frozenset(words.split())


PADDING = 12  # empty words after the last, so that a parser can look ahead without a bounds check

_PLAIN = str.maketrans(
    dict.fromkeys("\u00a0\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a\u202f\u3000\x0b", " ")
    | dict.fromkeys("\u200b\u200c\u200d\u2060\ufeff\u00ad\u200e\u200f\ufe0f\r\x00", "")
    | dict.fromkeys("“”„″", '"')
    | dict.fromkeys("‘’′´`", "'")
    | dict.fromkeys("‐‑‒–−", "-")
    | dict.fromkeys("º˚", "°")
    | dict.fromkeys("⋅∙・･", "·")
    | dict.fromkeys("⌀∅ΦφФ", "Ø")
    | {"—": " - ", "…": "...", "⁄": "/", "×": "x", "μ": "µ", "İ": "I", "、": ". ", "。": ". ", "【": "", "】": ":"}
    | {chr(code): unicodedata.normalize("NFKC", chr(code)).replace("\u2215", "/") for code in range(0x3380, 0x33E0)}
    | {chr(code): chr(code - 0xFEE0) for code in range(0xFF01, 0xFF5F)}
    | {glyph: " " + unicodedata.normalize("NFKC", glyph).replace("⁄", "/") for glyph in "¼½¾⅓⅔⅛⅜⅝⅞"}
)
_MISDECODED = re.compile("[ÂÃ][\u00a0-\u00bf]|â[€˜][^\x00-\x7f]")  # UTF-8 that some mailer took for Windows-1252
_RAISED = re.compile("(?<![A-Za-z])(?P<top>[¹²³⁴-⁹][⁰¹²³⁴-⁹]?)[/⁄][0-9₀-₉]{1,2}|(?<=10)[²³⁴-⁹]")
_TOKEN = re.compile(
    r"""(?:w[kr]|gd|mr)(?:\^?2|²)
    | \bwcb-[0-9a-z]{8}\b  # a case's reference, whose digits measure nothing
    | (?:rad|gyr|rot|wt|avail|amb|temp|dia|diam|max|approx|thk|tens|vel|veh|dist|req|reqd|hyd|pneu|pr)\.(?=\ ?[a-z(])
    | \bw/o\b | \bw/(?=\ ?[a-z]{3})
    | press\.(?=\ ?(?:avail|req|\())
    | (?:[a-z]\.){1,3}[a-z]\b\.?
    | [a-zà-öù-ÿµ]{1,40}(?:'[a-z]{1,2}\b)?
    | (?<![0-9.,])[1-9][0-9]{0,2}(?:[,'][0-9]{3}){1,4}(?:\.[0-9]{1,9})?(?![0-9])
    | [1-9][0-9]{0,2}(?:(?:\.[0-9]{3}){1,4},[0-9]{1,9}|(?:\.[0-9]{3}){2,4})
    | [0-9]{1,18}(?:\.[0-9]{1,24}|,[0-9]{1,9}(?![.,]?[0-9]))?(?:e[+-]?[0-9]{1,3}\b)?
    | (?<![a-z0-9.])\.[0-9]{1,24}
    | '' | [^\s_]""",
    re.VERBOSE,
)
# Long words that decide a reading, and so are worth repairing; and sound words that lie one slip away from them.
_SPELT = """weight radius gyration diameter thickness pressure tension velocity temperature ambient pneumatic hydraulic
    mechanical stopping inertia width minute minutes second seconds maximum minimum rotating actuation vehicle distance
    material speed inches pounds available flywheel emergency allowable friction polyethylene polypropylene polyester
    aluminum urethane caliper gradient celsius fahrenheit""".split()  # noqa: SIM905
_SOUND = word_set(
    """weigh weighs weighed weights wright radios pleasure stepping shopping stomping
    stooping mechanic mechanics mechanically actuator actuating actuated spend steed spied sped speedy
    inched ponds points founds fraction fiction function distant maternal tensions tensioner torsion
    distinct fractions rotation rotated pressured pressures pressed seconded radium speeds widths vehicles
    materials flywheels calipers caliber pneumatics hydraulics diameters actuations"""
)
_SHORTENED = {"press.": "pressure", "rot": "rotating", "rot.": "rotating", "req'd": "required", "reqd": "required"}
_SHORTENED |= {
    "veh": "vehicle",
    "veh.": "vehicle",
    "evry": "every",
    "mbr": "member",
    "allow.": "allowable",
    "wdth": "width",
}
_SHORTENED |= {"w/": "with", "w/o": "without"}


class Tokens(NamedTuple):
    text: str
    words: list[str]  # lower case, then padding
    spans: list[tuple[int, int]]

    def written(self, start: int, end: int) -> str:
        return self.text[self.spans[start][0] : self.spans[end - 1][1]]

    def glued(self, at: int) -> bool:
        """Whether the token touches the one before it."""
        return 0 < at < len(self.spans) and self.spans[at][0] == self.spans[at - 1][1]


def plain(text: str) -> str:
    """The text with typographic spaces, quotes, dashes and fractions in their keyboard forms."""
    if text.isascii():
        return text.replace("\r", "").replace("\0", "")
    text = _RAISED.sub(_lowered, _MISDECODED.sub(_redecoded, text)).replace(" — ", " - ")
    return text.translate(_PLAIN).replace("(•)", "(x)")


def _lowered(match: re.Match[str]) -> str:
    """A fraction or a power of ten in small digits."""
    return (" " if match["top"] else "^") + unicodedata.normalize("NFKC", match[0])


def _redecoded(match: re.Match[str]) -> str:
    try:
        return match[0].encode("cp1252").decode()
    except UnicodeError:
        return match[0]


def tokenize(text: str) -> Tokens:
    """
    >>> tokenize("Wieght 1,200lbs").words[:3]
    ['weight', '1,200', 'lbs']
    """
    matches = list(_TOKEN.finditer(text.lower()))
    words = [word if len(word := match[0]) < 2 or word[0] < "a" else _spelt(word) for match in matches]
    return Tokens(text, words + [""] * PADDING, [match.span() for match in matches])


@lru_cache(maxsize=20_000)
def _spelt(word: str) -> str:
    if word in _SHORTENED:
        return _SHORTENED[word]
    word = word.replace(".", "").removesuffix("'s")
    if word[:2] in ("wk", "wr", "gd", "mr") and word[-1] in "2²":
        return "gd2" if word[0] == "g" else "wk2"
    if len(word) < 4 or word in _SOUND or word in UNITS:
        return word
    slips = 1 if len(word) < 8 or word.endswith("ing") else 2  # "stamping" is no slip for "stopping"
    near = process.extractOne(word, _SPELT, scorer=OSA.distance, score_cutoff=slips)
    return (
        near[0] if near and near[0][0] == word[0] and (len(word) > 4 or near[0] == "width" != word != "with") else word
    )
