"""A package's torque against pressure, and its disc temperature over time."""

import math
from collections.abc import Iterator

from intake.sizing import formulas
from intake.sizing.record import Chart
from intake.sizing.selection import Candidate
from intake.sizing.units import Printer, convert, metric_unit

_SETTLED = 5  # cooling times after which a disc is within 1 % of its final temperature
_MOST_DRAWN_STOPS = 8
_MOST_POINTS = 40


def charts(candidate: Candidate, say: Printer) -> Iterator[Chart]:
    if candidate.actuation != "spring" and candidate.capacity_in_lb:
        yield _torque(candidate, say)
    if not candidate.duty.parked_only:
        yield _temperature(candidate, say)


def _torque(candidate: Candidate, say: Printer) -> Chart:
    duty, rules = candidate.duty, candidate.catalog.rules
    effort, unit = candidate.effort_name
    share = rules.holding_share.value if duty.parked_only else 1
    required, factor = duty.torque_in_lb or 0, rules.service_factor.value
    return Chart(
        title=f"{'Holding torque' if duty.parked_only else 'Torque'} against {effort.lower()}",
        x_label=_axis(effort, unit, say),
        y_label=_axis("Torque", "in·lb", say),
        points=tuple(
            (_plot(candidate.effort_for(torque), unit, say), _plot(torque * share, "in·lb", say))
            for torque in (0, candidate.capacity_in_lb)
        ),
        levels=(
            ("Required", _plot(required, "in·lb", say)),
            (f"Required × {factor:g}", _plot(required * factor, "in·lb", say)),
        ),
    )


def _temperature(candidate: Candidate, say: Printer) -> Chart:
    title, rises = _rises(candidate)
    ambient_f = candidate.duty.ambient_f
    return Chart(
        title=title,
        x_label="Time, minutes",
        y_label=_axis("Temperature", "°F", say),
        points=tuple((_plot(60 * hours, "", say), _plot(ambient_f + rise, "°F", say)) for hours, rise in rises),
        levels=(("Limit", _plot(candidate.catalog.rules.max_temperature_f.value, "°F", say)),),
    )


def _rises(candidate: Candidate) -> tuple[str, list[tuple[float, float]]]:
    """A title, and (hours, °F over the air). Few stops are drawn one by one, and many as the line of their peaks."""
    rotor, rate = candidate.rotor, candidate.duty.stops_per_hour
    cooling = formulas.cooling_time_hours(rotor.disc.area_sq_ft.value, rotor.weight_lb)
    span = _SETTLED * cooling
    times = [span * (index / 20) ** 1.5 for index in range(21)]

    def drag(hours: float) -> float:
        return rotor.drag_rise_f * -math.expm1(-hours / cooling)

    def after_stop(hours: float) -> float:
        return rotor.stop_rise_f * -math.expm1(-(hours + 1 / rate) / cooling)

    if not rotor.stop_rise_f:
        return "Disc temperature from a cold start", [(hours, drag(hours)) for hours in times]
    if rate * span < 1:
        cooled = [(hours, rotor.drag_rise_f + rotor.stop_rise_f * math.exp(-hours / cooling)) for hours in times]
        return "Disc temperature after one stop", [(0, rotor.drag_rise_f), *cooled]
    if rate * span > _MOST_DRAWN_STOPS - 1:
        return "Disc temperature just after each stop", [(hours, drag(hours) + after_stop(hours)) for hours in times]
    stops = math.ceil(rate * span) + 1
    samples = (_MOST_POINTS - 1) // stops
    points = [(0.0, 0.0)]
    for stop in range(stops):
        for sample in range(samples):
            since = sample / (samples - 1) / rate
            hours = stop / rate + since
            points.append((hours, drag(hours) + after_stop(stop / rate) * math.exp(-since / cooling)))
    return "Disc temperature from a cold start", points


def _axis(name: str, unit: str, say: Printer) -> str:
    return f"{name}, {metric_unit(unit) if say.metric else unit.replace('lbf', 'lb')}"


def _plot(value: float, unit: str, say: Printer) -> float:
    return float(f"{convert(value, unit) if say.metric else value:.4g}")
