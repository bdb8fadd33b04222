"""Prints US quantities for people, in US units or in metric with the US value beside it."""

import math
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache

# US unit: (metric unit, metric per US). A unit that is not here reads the same in both systems.
_METRIC = {
    "lb": ("kg", 0.45359237),
    "lbf": ("N", 4.4482216152605),
    "ft": ("m", 0.3048),
    "in": ("mm", 25.4),
    "mil": ("µm", 25.4),
    "psi": ("bar", 0.06894757293168),
    "°F": ("°C", 5 / 9),
    "°F rise": ("°C", 5 / 9),
    "lb/in": ("N/m", 175.12683524648),
    "fpm": ("m/min", 0.3048),
    "ft/s": ("m/s", 0.3048),
    "ft/s²": ("m/s²", 0.3048),
    "mph": ("km/h", 1.609344),
    "lb·ft²": ("kg·m²", 0.0421401100938),
    "hp": ("kW", 0.74569987158227),
    "in·lb": ("N·m", 0.11298482902762),
    "ft·lb": ("J", 1.3558179483314),
    "Btu": ("kJ", 1.05505585262),
    "Btu/hr": ("W", 0.29307107017222),
    "sq ft": ("m²", 0.09290304),
    "sq in": ("cm²", 6.4516),
    "in³": ("cm³", 16.387064),
    "hp·hr per in³": ("MJ per cm³", 0.16381943),
    "ream lb": ("g/m²", 1.62746),
}
_SIGNIFICANT = [f",.{digits}g" for digits in range(7)]
_PRINTED = {"lbf": "lb", "°F rise": "°F", "ream lb": "lb per ream"}


@lru_cache(maxsize=256)  # the catalog's figures are printed in every sizing
def show(value: float, unit: str, *, metric: bool = False) -> str:
    """A quantity as text. A value that someone could have typed keeps all its digits.

    >>> show(1750, "rpm"), show(0.156, "in"), show(1095.779221, "in·lb")
    ('1,750 rpm', '0.156 in', '1,096 in·lb')
    >>> show(80, "psi", metric=True), show(104, "°F", metric=True)
    ('5.52 bar (80 psi)', '40 °C (104 °F)')
    """
    us_unit = _PRINTED.get(unit, unit)
    if not metric or unit not in _METRIC:
        return f"{_typed(value, 4)} {us_unit}".rstrip()
    converted = convert(value, unit)
    us = number(value) if _is_short(converted) else _typed(value, 4)  # a short metric value is what was written
    return f"{_typed(converted, 3)} {_METRIC[unit][0]} ({us} {us_unit})"


@dataclass(frozen=True)
class Printer:
    """Prints quantities for one customer.

    >>> say = Printer(metric=True)
    >>> say(140.625, "lb·ft²"), say.given(0.75, "ft"), say.inches(6.3125)
    ('5.926 kg·m² (140.6 lb·ft²)', '0.2286 m (0.75 ft)', '160.3 mm (6 5/16 in)')
    """

    metric: bool = False

    def __call__(self, value: float, unit: str, digits: int = 4) -> str:
        """A calculated quantity, rounded to significant digits."""
        us = f"{number(value, digits)} {_PRINTED.get(unit, unit)}".rstrip()
        if not self.metric or unit not in _METRIC:
            return us
        return f"{number(convert(value, unit), digits)} {_METRIC[unit][0]} ({us})"

    def given(self, value: float, unit: str) -> str:
        """A stated quantity, with all its digits."""
        return show(value, unit, metric=self.metric)

    def inches(self, value: float) -> str:
        """A stock size, which the trade gives in fractions of an inch."""
        whole, rest = divmod(value, 1)
        if not rest or rest * 32 % 1:
            return self.given(value, "in")
        us = "{:.0f} {}/{} in".format(whole, *rest.as_integer_ratio()).removeprefix("0 ")
        return f"{number(convert(value, 'in'))} mm ({us})" if self.metric else us


def convert(value: float, unit: str) -> float:
    """The metric value of a US quantity."""
    return (value - 32 if unit == "°F" else value) * _METRIC.get(unit, (unit, 1))[1]


def from_metric(value: float, unit: str) -> float:
    """The US value of a metric quantity; `unit` is the US unit."""
    return value / _METRIC.get(unit, (unit, 1))[1] + (32 if unit == "°F" else 0)


def metric_unit(unit: str) -> str:
    """The name of the unit that `convert` converts to."""
    return _METRIC.get(unit, (unit, 1))[0]


def number(value: float, digits: int = 4) -> str:
    """Significant digits with thousands separators. Digits before the point are never dropped.

    >>> number(16463.4), number(0.000042456), number(2.50)
    ('16,463', '0.00004246', '2.5')
    """
    text = format(value or 0, _SIGNIFICANT[digits])
    if "e" not in text or not 1e-9 < abs(value) < 1e15:
        return text
    return f"{value:,.0f}" if abs(value) > 1 else f"{Decimal(text):f}"


def _typed(value: float, digits: int) -> str:
    """The short decimal that `value` is, give or take a unit conversion; failing that, `digits` significant digits."""
    value = round(value, 12)
    if math.isclose(value, float(f"{value:.6g}"), rel_tol=1e-11):
        return number(value, 6)
    return number(value, 4 if _is_short(value) else digits)


def _is_short(value: float) -> bool:
    return math.isclose(value, float(f"{value:.4g}"), rel_tol=1e-5)
