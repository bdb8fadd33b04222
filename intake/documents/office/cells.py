"""A spreadsheet cell's value as the text that its author meant."""

import re
from datetime import date, time, timedelta
from decimal import Decimal


def cell_text(value: object, number_format: str = "") -> str:
    """
    >>> cell_text(0.1 + 0.2), cell_text(0.1, "0%"), cell_text(113.4, '0 "kg"'), cell_text(date(2026, 1, 4), "d-mmm")
    ('0.3', '10%', '113.4 kg', '1/4')
    """
    if isinstance(value, bool):
        return "[x]" if value else "[ ]"
    if isinstance(value, int | float):
        return _number(value, number_format.split(";")[0])
    if isinstance(value, date):
        return _date(value, number_format.lower())
    if isinstance(value, time):  # the ratio 20:1, taken for a time of day
        value = timedelta(hours=value.hour, minutes=value.minute, seconds=value.second)
    if isinstance(value, timedelta):
        hours, seconds = divmod(round(value.total_seconds()), 3600)
        return f"{hours}:1" if hours and seconds == 60 else f"{hours}:{seconds // 60:02}:{seconds % 60:02}"
    return "" if value is None else str(value)


def _number(value: float, number_format: str) -> str:
    """In full, not as rounded for display, with any unit that the format adds."""
    code = re.sub(r"\[[^\]]*\]|[_*].", "", number_format)
    literal = r'"([^"]*)"|\\(.)|(°[CF]?)'
    is_percent = "%" in re.sub(literal, "", code)
    digits = format(Decimal(f"{value * 100 if is_percent else value:.12g}"), "f")
    unit = "".join(map("".join, re.findall(literal, code))).strip(" ()-$")
    return f"{digits}%" if is_percent else f"{digits} {unit}".rstrip()


def _date(day: date, number_format: str) -> str:
    """Excel turns a typed 1/4 into 4 January or 1 April, shown with no year, and 5/32 into May 1932."""
    if "y" not in number_format:
        over, under = sorted((day.month, day.day))
        if under in (2, 4, 8, 16) and over % 2:
            return f"{over}/{under}"
    elif "d" not in number_format and day.year % 100 in (32, 64) and day.month % 2:
        return f"{day.month}/{day.year % 100}"
    return f"{day.year:04}-{day.month:02}-{day.day:02}"
