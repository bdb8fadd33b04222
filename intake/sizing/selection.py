"""Holds packages against a duty, in plain numbers, and ranks those that fit."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from intake.sizing import formulas
from intake.sizing.application import Actuation
from intake.sizing.catalog import Caliper, Catalog, Disc
from intake.sizing.duty import Duty

Rule = tuple[str, float, float]  # name, needed, available

_DIAMETER_SLACK_IN = 0.005  # 6.31 in means the 6 5/16 in disc
_ROUNDING = 1e-9  # a duty exactly at a limit passes, in whichever units it was written


def passes(rule: Rule) -> bool:
    name, needed, available = rule
    return needed <= available + (_DIAMETER_SLACK_IN if name == "largest_disc" else _ROUNDING * available)


@dataclass(slots=True)
class Rotor:
    """One or more equal discs sharing a duty, and the rules that need no caliper."""

    disc: Disc
    count: int
    weight_lb: float  # of each
    drag_rise_f: float
    stop_rise_f: float
    peak_f: float
    rules: list[Rule]

    @property
    def fits(self) -> bool:
        return all(map(passes, self.rules))


@dataclass(slots=True)
class Candidate:
    """A package held against a duty."""

    duty: Duty
    catalog: Catalog
    rotor: Rotor
    caliper: Caliper
    actuation: Actuation
    calipers: int  # over all discs
    effort: float  # the net psi or the lever lb that the capacity is taken at; 0 for a spring
    force_lb: float  # of each caliper
    radius_in: float

    @property
    def capacity_in_lb(self) -> float:
        return self.calipers * self.force_lb * self.radius_in

    @property
    def cost(self) -> float:
        return round(self.calipers * self.caliper.cost.value + self.rotor.count * self.rotor.disc.cost.value, 6)

    def rank(self) -> tuple[float, int, float, int]:
        return self.cost, self.calipers, self.rotor.disc.diameter_in, self.rotor.count

    @property
    def effort_name(self) -> tuple[str, str]:
        """What `effort` is called, and its unit."""
        return ("Lever force", "lbf") if self.actuation == "mechanical" else ("Pressure", "psi")

    def effort_for(self, torque_in_lb: float) -> float:
        """The gauge pressure or the lever force that yields a torque. Not for a spring."""
        back_psi = 0 if self.actuation == "mechanical" else self.duty.application.back_pressure_psi or 0
        return self.effort * torque_in_lb / self.capacity_in_lb + back_psi

    @property
    def hp_hr_per_in3(self) -> float:
        return formulas.interpolate(self.catalog.wear.curve, self.rotor.peak_f)

    def life(self) -> tuple[float | None, float | None]:
        """Pad life in stops and in hours; None for a measure that the duty doesn't wear the pads by."""
        duty, lining = self.duty, (self.calipers * self.caliper.wearable_in3.value, self.hp_hr_per_in3)
        per_stop, rate = duty.stop_energy_ft_lb or 0, duty.stops_per_hour
        per_hour = (duty.drag_btu_per_hour or 0) * formulas.FT_LB_PER_BTU + per_stop * rate
        if not per_hour:
            return formulas.pad_life(*lining, per_stop) if per_stop else None, None
        hours = formulas.pad_life(*lining, per_hour)
        return hours * rate or None, hours

    def life_rules(self) -> list[Rule]:
        a, (stops, hours) = self.duty.application, self.life()
        pairs = ("pad_life_stops", a.pad_life_stops, stops), ("pad_life_hours", a.pad_life_hours, hours)
        return [(name, desired, life) for name, desired, life in pairs if desired and life]

    def caliper_rules(self) -> Iterator[Rule]:
        duty, caliper, rules = self.duty, self.caliper, self.catalog.rules
        factor, capacity = rules.service_factor.value, self.capacity_in_lb
        if not duty.parked_only:
            yield "torque", factor * (duty.torque_in_lb or 0), capacity
        if duty.parking_torque_in_lb:
            yield "parking_torque", factor * duty.parking_torque_in_lb, capacity * rules.holding_share.value
        yield "smallest_disc", caliper.min_disc_in.value, self.rotor.disc.diameter_in
        if self.actuation == "spring" and duty.application.pressure_psi:
            yield "release_pressure", caliper.rating("spring")[1], duty.application.pressure_psi
        if caliper.pad_area_sq_in and duty.lining_area_sq_in:
            yield "lining_area", duty.lining_area_sq_in, self.calipers * caliper.pad_area_sq_in.value
        if self.catalog.wear.standing == "published":
            yield from self.life_rules()

    def rules(self) -> list[Rule]:
        return [*self.caliper_rules(), *self.rotor.rules]


def rotor_of(duty: Duty, catalog: Catalog, disc: Disc, count: int) -> Rotor:
    a, area = duty.application, disc.area_sq_ft.value
    weight = disc.weight_lb.value * (a.disc_thickness_in / disc.thickness_in.value if a.disc_thickness_in else 1)
    drag_rise = formulas.drag_rise_f((duty.drag_btu_per_hour or 0) / count, area)
    stop_rise = formulas.stop_rise_f(duty.peak_btu_per_stop / count, duty.stops_per_hour, area, weight)
    peak = duty.ambient_f + drag_rise + stop_rise
    rules: list[Rule] = []
    if duty.btu_per_hour:
        rules.append(("heat", duty.btu_per_hour, count * disc.btu_per_hour.value))
    rules.append(("peak_temperature", peak, catalog.rules.max_temperature_f.value))
    if a.max_disc_diameter_in:
        rules.append(("largest_disc", disc.diameter_in, a.max_disc_diameter_in))
    if duty.rpm:
        speed = formulas.rim_speed_fpm(disc.diameter_in, duty.rpm)
        rules.append(("rim_speed", speed, catalog.rules.max_rim_speed_fpm.value))
    return Rotor(disc, count, weight, drag_rise, stop_rise, peak, rules)


def candidate_of(duty: Duty, catalog: Catalog, rotor: Rotor, caliper: Caliper, calipers: int) -> Candidate:
    a = duty.application
    actuation = a.actuation or caliper.actuation[0]
    rating, limit = caliper.rating(actuation)
    if actuation == "spring":  # back pressure works against the spring, as the release pressure does
        effort, force = 0.0, rating * max(0, 1 - (a.back_pressure_psi or 0) / limit)
    else:
        net_psi = (a.pressure_psi or 0) - (a.back_pressure_psi or 0)
        effort = min(a.lever_force_lb or limit if actuation == "mechanical" else net_psi, limit)
        force = rating * effort
    radius = max(0, rotor.disc.diameter_in / 2 - caliper.inset_in.value)
    return Candidate(duty, catalog, rotor, caliper, actuation, calipers, effort, force, radius)


def disc_counts(duty: Duty) -> tuple[int, ...]:
    stated = duty.application.brake_count
    return (stated,) if stated and duty.kind == "vehicular" else (1, 2)


def rotors(duty: Duty, catalog: Catalog) -> list[Rotor]:
    return [rotor_of(duty, catalog, disc, count) for disc in catalog.discs for count in disc_counts(duty)]


def series_for(duty: Duty, catalog: Catalog) -> list[Caliper]:
    """The calipers of the stated actuation. Springs are for holding and emergency stops only."""
    actuation = duty.application.actuation
    if actuation == "spring" and duty.btu_per_hour:
        return []
    return [caliper for caliper in catalog.calipers if actuation in caliper.actuation]


def every_candidate(duty: Duty, catalog: Catalog) -> list[Candidate]:
    """All packages, whether they fit or not, best first."""
    series = series_for(duty, catalog)
    found = [
        candidate_of(duty, catalog, rotor, caliper, each * rotor.count)
        for rotor in rotors(duty, catalog)
        for caliper in series
        for each in range(1, int(rotor.disc.max_calipers.value) + 1)
    ]
    return sorted(found, key=Candidate.rank)


def fitting(duty: Duty, catalog: Catalog) -> Iterator[Candidate]:
    """For each series on each set of discs, the package with the fewest calipers that fits. In no order."""
    series = series_for(duty, catalog)
    least_in_lb = catalog.rules.service_factor.value * (duty.torque_in_lb or 0) * (1 - 2 * _ROUNDING)
    for rotor in rotors(duty, catalog):
        for caliper in series if rotor.fits else ():
            candidate = candidate_of(duty, catalog, rotor, caliper, rotor.count)
            if not (each_in_lb := candidate.capacity_in_lb):
                continue
            # Counts that can't make the torque are skipped for speed; the rules still decide.
            for each in range(math.ceil(least_in_lb / each_in_lb) or 1, int(rotor.disc.max_calipers.value) + 1):
                candidate.calipers = each * rotor.count
                if all(map(passes, candidate.caliper_rules())):
                    yield candidate
                    break
