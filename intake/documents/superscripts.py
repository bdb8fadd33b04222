"""Raised text, which is a power, a degree sign or the top of a fraction, and must never join the number before it."""

import re

_DIGITS = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_UP, _DOWN = str.maketrans("0123456789-", f"{_DIGITS}⁻"), str.maketrans(_DIGITS, "0123456789")
_NUMERATOR = re.compile(rf"(?:([0-9])|(?<![\w)]))([{_DIGITS}]{{1,3}})(?= ?[/⁄] ?[0-9₀-₉])")


def raised(text: str) -> str:
    """
    >>> raised("2"), raised("o"), raised("1/2"), raised("rd")
    ('²', '°', ' 1/2', 'rd')
    """
    if re.fullmatch(r" *-?[0-9]+ *", text):
        return text.translate(_UP)
    return f" {text}" if text[:1].isdigit() else "°" if text.strip() == "o" else text


def with_fractions(text: str) -> str:
    """
    >>> with_fractions("6¹⁵/16 in, ³/8 in, 12 ft²/2, 10⁶/year")
    '6 15/16 in, 3/8 in, 12 ft²/2, 10⁶/year'
    """
    return _NUMERATOR.sub(lambda found: f"{found[1] or ''} {found[2].translate(_DOWN)}".lstrip(), text)
