"""A package held against the duty, in words: its checks, its figures and its working."""

import re
from collections.abc import Iterator
from fractions import Fraction

from intake.sizing import formulas
from intake.sizing.charts import charts
from intake.sizing.record import Check, Figure, Fit, Package, Step
from intake.sizing.seals import seal_for
from intake.sizing.selection import Candidate, Rule, passes
from intake.sizing.units import Printer, number
from intake.sizing.working import step

# A rule's name: (its label, its unit, how it fails).
RULES = {
    "torque": ("Torque", "in·lb", "too little torque"),
    "parking_torque": ("Parking torque", "in·lb", "too little holding torque"),
    "heat": ("Heat per hour", "Btu/hr", "too much heat per hour"),
    "peak_temperature": ("Peak disc temperature", "°F", "the disc runs too hot"),
    "largest_disc": ("Room for the disc", "in", "the disc is larger than allowed"),
    "smallest_disc": ("Smallest disc for the caliper", "in", "the disc is too small for the caliper"),
    "rim_speed": ("Rim speed", "fpm", "the rim runs too fast"),
    "release_pressure": ("Release pressure", "psi", "too little pressure to release the spring"),
    "lining_area": ("Lining area", "sq in", "too little lining area"),
    "pad_life_stops": ("Pad life", "stops", "the pads wear out too soon"),
    "pad_life_hours": ("Pad life", "hours", "the pads wear out too soon"),
}
_MOST_USED = 999.0  # stands for a need with nothing available
_INCHES = re.compile(r"\b(\d+/[1-9]\d*|\d+(?:\.\d+)?) in\b")


def package_of(candidate: Candidate) -> Package:
    rotor = candidate.rotor
    return Package(
        series=candidate.caliper.series,
        calipers=candidate.calipers,
        disc_diameter_in=rotor.disc.diameter_in,
        discs=rotor.count,
    )


def discs_text(count: int, diameter_in: float, say: Printer) -> str:
    words = {1: "one", 2: "two", 3: "three", 4: "four"}.get(count, f"{count} ×")
    return f"{words} {say.inches(diameter_in)} disc{'s' if count > 1 else ''}"


def title(package: Package, actuation: str | None, say: Printer) -> str:
    kind = "spring-applied " if actuation == "spring" else f"{actuation} " if actuation else ""
    text = f"{package.calipers} × Series {package.series} {kind}caliper{'s' if package.calipers > 1 else ''}"
    each, odd = divmod(package.calipers, package.discs)
    share = f", {each} on each" if package.discs > 1 and not odd else ""
    return f"{text} on {discs_text(package.discs, package.disc_diameter_in, say)}{share}"


def checked(candidate: Candidate, say: Printer, *, faults: tuple[str, ...] = (), in_full: bool = False) -> Fit:
    """The package with its checks. `faults` are reasons against it besides the rules."""
    rules, package = candidate.rules(), package_of(candidate)
    reasons = "; ".join(dict.fromkeys([*faults, *(RULES[rule[0]][2] for rule in rules if not passes(rule))]))
    return Fit(
        package=package,
        title=title(package, candidate.actuation, say),
        fits=not reasons,
        remark=f"{reasons[0].upper()}{reasons[1:]}." if reasons else "",
        checks=tuple(_check(rule, candidate, say) for rule in rules),
        figures=(*_performance(candidate, say), *_upkeep(candidate, say)) if in_full else (),
        steps=(*_torque_steps(candidate, say), *_disc_steps(candidate, say)) if in_full else (),
        charts=tuple(charts(candidate, say)) if in_full else (),
    )


def alternative(candidate: Candidate, remark: str, say: Printer) -> Fit:
    """A package that fits, with only the figures to compare it by."""
    package, figures = package_of(candidate), tuple(_performance(candidate, say))
    return Fit(
        package=package, title=title(package, candidate.actuation, say), fits=True, remark=remark, figures=figures
    )


def rough(value: float, unit: str) -> str:
    """Two significant digits, for a life that is no better known."""
    return f"{number(float(f'{value:.2g}'))} {unit}"


def _check(rule: Rule, candidate: Candidate, say: Printer) -> Check:
    name, needed, available = rule
    label, unit, _ = RULES[name]
    passed = passes(rule)
    floor = candidate.duty.ambient_f if unit == "°F" else 0  # the air's own temperature uses none of the limit
    used = min((needed - floor) / (available - floor), _MOST_USED) if available > floor else _MOST_USED
    if unit == "°F":
        margin = f"{say(abs(available - needed), '°F rise', 2)} {'under' if passed else 'over'}"
    elif unit == "in":
        gap = say(abs(available - needed), "in", 3)
        margin = f"{gap} over" if not passed else f"{gap} spare" if available > needed else "at the limit"
    elif name == "rim_speed":
        margin = f"{number(abs(1 - needed / available) * 100, 2)} % {'under' if passed else 'over'}"
    elif available > 10 * needed:
        margin = "over 10 × the need"
    else:
        margin = f"{number(round(abs(available / needed - 1) * 100, 2), 2)} % {'spare' if passed else 'short'}"
    if name.endswith("torque"):
        label += f" × {candidate.catalog.rules.service_factor.value:g}"
    needed_text, available_text = (
        say.inches(value) if unit == "in" else say(value, unit, 3 if unit == "°F" else 4)
        for value in (needed, available)
    )
    used = min(round(used, 4), 1) if passed else max(round(used, 4), 1.0001)
    return Check(
        rule=name, label=label, needed=needed_text, available=available_text, used=used, margin=margin, passed=passed
    )


def _performance(candidate: Candidate, say: Printer) -> Iterator[Figure]:
    duty, capacity, (name, unit) = candidate.duty, candidate.capacity_in_lb, candidate.effort_name
    share, spring = candidate.catalog.rules.holding_share.value, candidate.actuation == "spring"
    at = "" if spring else f" at {say.given(candidate.effort, unit)}"
    if at:
        at += " on each lever" if unit == "lbf" else " net" if duty.application.back_pressure_psi else ""
    if not duty.parked_only:
        yield Figure(label="Torque capacity", text=say(capacity, "in·lb") + at)
    if duty.parking_torque_in_lb:
        yield Figure(label="Holding capacity", text=say(capacity * share, "in·lb") + at)
    if spring:
        yield Figure(label="Release pressure", text=say.given(candidate.caliper.rating("spring")[1], "psi"))
    elif capacity:
        torques = {
            "for the required torque": duty.torque_in_lb if duty.kind != "combined" and not duty.parked_only else None,
            "to stop": duty.stop_torque_in_lb if duty.kind == "combined" else None,
            "to tension the full roll": duty.drag_torque_in_lb if duty.kind == "combined" else None,
            "to stay parked": (duty.parking_torque_in_lb or 0) / share,
        }
        for purpose, torque in torques.items():
            if torque:
                yield Figure(label=f"{name} {purpose}", text=say(candidate.effort_for(torque), unit, 3))
    if not duty.parked_only:
        yield Figure(label="Peak disc temperature", text=say(candidate.rotor.peak_f, "°F", 3))


def _upkeep(candidate: Candidate, say: Printer) -> Iterator[Figure]:
    a, caliper = candidate.duty.application, candidate.caliper
    yield Figure(
        label="Disc thickness", text=say.inches(a.disc_thickness_in or candidate.rotor.disc.thickness_in.value)
    )
    lives = [rough(life, unit) for life, unit in zip(candidate.life(), ("stops", "hours"), strict=True) if life]
    if lives:
        label = "Pad life (rough estimate)" if candidate.catalog.wear.standing == "assumed" else "Pad life"
        yield Figure(label=label, text=f"about {', or '.join(lives)}")
    if candidate.actuation != "mechanical":
        unstated = "Buna-N" if candidate.actuation == "pneumatic" else "Buna-N, for petroleum oil"
        yield Figure(
            label="Seals", text=(seal_for(a.fluid) or "to be confirmed for your fluid") if a.fluid else unstated
        )
    elif travel := caliper.lever_travel:
        if say.metric:
            travel = _INCHES.sub(lambda match: say.inches(float(Fraction(match[1]))), travel)
        yield Figure(label="Lever travel", text=travel)


def _torque_steps(candidate: Candidate, say: Printer) -> Iterator[Step]:
    duty, count, radius, force = candidate.duty, candidate.calipers, candidate.radius_in, candidate.force_lb
    a, capacity, (name, unit) = duty.application, candidate.capacity_in_lb, candidate.effort_name
    rating, limit = candidate.caliper.rating(candidate.actuation)
    values: tuple[float | None, ...] = candidate.rotor.disc.diameter_in, candidate.caliper.inset_in.value
    yield step("Braking radius", "r = d / 2 − inset", "{} / 2 − {}", values, say(radius, "in"))
    if candidate.actuation == "spring":
        formula, template = "f = spring force × (1 − back / release psi)", "{} × (1 − {} / {})"
        values = rating, a.back_pressure_psi, limit
    elif candidate.actuation == "mechanical":
        formula, template, values = "f = k × lever force", "{} × {}", (rating, candidate.effort)
    else:
        formula, template = "f = k × min(psi − back psi; limit)", "{} × min({} − {}; {})"
        values = rating, a.pressure_psi, a.back_pressure_psi, limit
    yield step("Force per caliper", formula, template, values, say(force, "lbf"))
    yield step("Torque capacity", "calipers × f × r", "{} × {} × {}", (count, force, radius), say(capacity, "in·lb"))
    if duty.parking_torque_in_lb:
        share = candidate.catalog.rules.holding_share.value
        yield step("Holding capacity", "capacity × share", "{} × {}", (capacity, share), say(capacity * share, "in·lb"))
    if candidate.actuation != "spring" and capacity and duty.torque_in_lb and not duty.parked_only:
        formula, template = "T / (calipers × k × r)", "{} / ({} × {} × {})"
        values = duty.torque_in_lb, count, rating, radius
        if unit == "psi" and a.back_pressure_psi:
            formula, template, values = f"{formula} + back psi", template + " + {}", (*values, a.back_pressure_psi)
        yield step(f"{name} needed", formula, template, values, say(candidate.effort_for(duty.torque_in_lb), unit, 3))


def _disc_steps(candidate: Candidate, say: Printer) -> Iterator[Step]:
    duty, rotor = candidate.duty, candidate.rotor
    area, mc = rotor.disc.area_sq_ft.value, rotor.weight_lb * formulas.STEEL_BTU_LB_F
    values: tuple[float | None, ...]
    if rotor.drag_rise_f:
        values, rise = (duty.drag_btu_per_hour, rotor.count, area), say(rotor.drag_rise_f, "°F rise", 3)
        yield step("Rise from tensioning", "Q / discs / (3 × A)", "{} / {} / (3 × {})", values, rise)
    if rotor.stop_rise_f:
        one = duty.peak_btu_per_stop / rotor.count / mc
        formula = f"ΔT = {'(q + descent)' if duty.descent_btu else 'q'} / discs / (m × c)"
        values = duty.peak_btu_per_stop, rotor.count, rotor.weight_lb
        yield step("Rise in one stop", formula, "{} / {} / ({} × 0.12)", values, say(one, "°F rise", 3))
        if duty.stops_per_hour:
            formula, template = "ΔT / (1 − exp(−3A / (mc × stops per hour)))", "{} / (1 − exp(−3 × {} / ({} × {})))"
            values = one, area, mc, duty.stops_per_hour
            yield step("Rise over many stops", formula, template, values, say(rotor.stop_rise_f, "°F rise", 3))
    if rises := tuple(rise for rise in (rotor.drag_rise_f, rotor.stop_rise_f) if rise):
        template, peak = "{}" + " + {}" * len(rises), say(rotor.peak_f, "°F", 3)
        yield step("Peak disc temperature", "ambient + rise", template, (duty.ambient_f, *rises), peak)
    if duty.rpm:
        values, speed = (rotor.disc.diameter_in, duty.rpm), formulas.rim_speed_fpm(rotor.disc.diameter_in, duty.rpm)
        yield step("Rim speed", "π × d × N / 12", "π × {} × {} / 12", values, say(speed, "fpm"))
    stops, hours = candidate.life()
    if life := hours or stops:
        values = candidate.calipers, candidate.caliper.wearable_in3.value, candidate.hp_hr_per_in3
        work = candidate.calipers * candidate.caliper.wearable_in3.value * candidate.hp_hr_per_in3 / life
        each = "hour" if hours else "stop"
        formula = f"calipers × in³ × hp·hr per in³ / hp·hr per {each}"
        yield step("Pad life", formula, "{} × {} × {} / {}", (*values, work), rough(life, f"{each}s"))
