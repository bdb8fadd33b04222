"""What to tell people besides the figures: why a person must look, what to watch, and what was taken for granted."""

from collections.abc import Iterator

from intake.sizing import formulas, tension
from intake.sizing.catalog import Catalog, Row
from intake.sizing.duty import DEFAULT_AMBIENT_F, Duty
from intake.sizing.fit import rough
from intake.sizing.needs import has_web
from intake.sizing.record import Note
from intake.sizing.remedies import LONGEST_STOP_S
from intake.sizing.seals import seal_for
from intake.sizing.selection import Candidate, series_for
from intake.sizing.units import Printer
from intake.sizing.working import describe

_THICKNESS_SLACK_IN = 0.002  # 0.156 in and 4 mm both mean 5/32 in


def review(duty: Duty, catalog: Catalog, say: Printer) -> Iterator[Note]:
    """Reasons that lie in the application itself. None names a package."""
    a = duty.application
    if a.holds_load:
        text = "The brake holds a raised load or people, which our sizing formulas do not cover."
        yield Note(code="holds_load", text=text)
    if a.actuation == "spring" and not series_for(duty, catalog):
        rated = any("spring" in caliper.actuation for caliper in catalog.calipers)
        text = "Spring-applied calipers are " + (
            "rated for holding and emergency stops only, and this duty is more than that."
            if rated
            else "selected by our engineers, not automatically."
        )
        yield Note(code="spring_applied", text=text)
    if duty.stop_time_s and duty.stop_time_s > LONGEST_STOP_S * (1 + 1e-9):
        text = f"The stop takes {say(duty.stop_time_s, 's')}, and our lining heat figures end at {LONGEST_STOP_S} s."
        yield Note(code="long_stop", text=text)
    standard = sorted({disc.thickness_in.value for disc in catalog.discs})
    if a.disc_thickness_in and all(abs(a.disc_thickness_in - size) > _THICKNESS_SLACK_IN for size in standard):
        sizes = " or ".join(map(say.inches, standard))
        text = f"Standard discs are {sizes} thick, and you asked for {say.given(a.disc_thickness_in, 'in')}."
        yield Note(code="nonstandard_thickness", text=text)
    if duty.kind == "vehicular" and has_web(a):
        text = "A tensioning duty is given as well as the vehicle's. The figures here are for the vehicle only."
        yield Note(code="second_duty", text=text)
    if duty.kind != "vehicular" and a.gear_ratio not in (None, 1) and not any(part.rpm for part in a.parts):
        text = "A gear ratio is given, but not which shaft the brake is on. The figures here are for the load's shaft."
        yield Note(code="geared", text=text)


def duty_notes(duty: Duty, catalog: Catalog, say: Printer) -> Iterator[Note]:
    a = duty.application
    if duty.tension_lb and a.stock and tension.chart_total_lb(a):
        each = tension.chart_lb_per_strand(a.stock)
        figure = f"{say(each, 'lbf', 3)} per strand" if each else say(tension.lb_per_in(a) or 0, "lb/in", 3)
        text = (
            f"The tension, {figure}, is an estimate from our chart for {describe(a.stock, say)}. "
            "If you know the tension you run, tell us and we will size to that."
        )
        yield Note(code="tension_from_chart", text=text)
    if duty.motor_torque_in_lb and duty.kind == "stopping" and not duty.inertia_lb_ft2:
        text = (
            f"The motor's full-load torque is {say(duty.motor_torque_in_lb, 'in·lb')}. "
            "That says nothing of the heat of a stop, for which we need the inertia."
        )
        yield Note(code="motor_only", text=text)
    if duty.kind == "tensioning" and (a.weight_lb or a.parts):
        text = (
            "This is sized for tensioning only. If the brake must also stop the roll, tell us how fast and how often."
        )
        yield Note(code="stop_not_sized", text=text)
    if duty.kind != "vehicular" and a.brake_count:
        text = "We chose the number of discs and calipers from the duty. Tell us if the machine fixes it."
        yield Note(code="brake_count_not_used", text=text)
    if duty.deceleration_ft_s2:
        demand = duty.deceleration_ft_s2 / formulas.GRAVITY_FT_S2 + (a.grade_percent or 0) / 100
        if demand > catalog.rules.skid_g.value:
            text = (
                f"This stop asks {say(demand, 'g', 3)} of the tires, so they are likely to skid. Allow a longer stop."
            )
            yield Note(code="skid", text=text)
        if a.stop_time_s and a.stop_distance_ft:
            text = "You gave both a stopping time and a stopping distance, and we sized for the more demanding."
            yield Note(code="time_and_distance", text=text)
    elif duty.parked_only and (a.grade_percent or 0) / 100 > catalog.rules.skid_g.value:
        yield Note(code="skid", text="On this grade the tires are likely to slide even with the wheels held.")
    if duty.kind == "vehicular" and duty.torque_in_lb and (a.gyration_radius_ft or a.inertia_lb_ft2 or a.parts):
        text = "The figures are for the vehicle's weight and speed. Its rotating parts are not added."
        yield Note(code="inertia_not_used", text=text)
    if a.fluid and a.actuation not in (None, "mechanical") and not seal_for(a.fluid):
        text = "We could not match your fluid to a seal compound. Please confirm it with us before you order."
        yield Note(code="unknown_fluid", text=text)


def fit_notes(candidate: Candidate, say: Printer) -> Iterator[Note]:
    duty, caliper, disc = candidate.duty, candidate.caliper, candidate.rotor.disc
    a, (_, limit) = duty.application, caliper.rating(candidate.actuation)
    lever = candidate.actuation == "mechanical"
    if candidate.actuation != "spring" and ((a.lever_force_lb if lever else a.pressure_psi) or 0) > limit:
        most, source = (say.given(limit, "lbf"), "lever force") if lever else (say.given(limit, "psi"), "supply")
        text = f"Series {caliper.series} is rated to {most}. Limit the {source} to that."
        yield Note(code="over_limit", text=text)
    if a.back_pressure_psi and not lever:
        text = "Back pressure can keep the pads dragging on the disc. Ask about retractable pistons"
        if retractable := caliper.retractable_wearable_in3:
            text += f"; they leave {retractable.value / caliper.wearable_in3.value * 100:.0f} % of the pad life"
        if candidate.actuation == "spring":
            text = "Back pressure works against the spring, and we have reduced the torque capacity for it"
        yield Note(code="back_pressure", text=f"{text}.")
    if duty.drag_torque_in_lb:
        effort = candidate.effort_name[0].lower()
        text = f"The setting is for the full roll. To hold the tension, lower the {effort} as the roll gets smaller."
        yield Note(code="roll_diameter", text=text)
    speed = formulas.rim_speed_fpm(disc.diameter_in, duty.rpm or 0)
    if speed > candidate.catalog.rules.noted_rim_speed_fpm.value:
        yield Note(code="rim_speed", text=f"The disc's rim runs at {say(speed, 'fpm')}. Have it balanced and guarded.")
    if a.disc_thickness_in and abs(a.disc_thickness_in - disc.thickness_in.value) > _THICKNESS_SLACK_IN:
        usual, asked = say.inches(disc.thickness_in.value), say.inches(a.disc_thickness_in)
        text = (
            f"This disc is normally {usual} thick. The temperatures are for your {asked}, so state it when you order."
        )
        yield Note(code="disc_thickness", text=text)
    if duty.motor_torque_in_lb:
        yield Note(code="motor_off", text="The sizing takes the motor to be switched off while the brake is applied.")
    yield from _life_notes(candidate, say)


def _life_notes(candidate: Candidate, say: Printer) -> Iterator[Note]:
    a, rules = candidate.duty.application, candidate.life_rules()
    short = [rule for rule in rules if rule[1] > rule[2]]
    if short and candidate.catalog.wear.standing == "assumed":
        name, desired, life = short[0]
        unit = name.removeprefix("pad_life_")
        text = (
            f"Our rough estimate of pad life, {rough(life, unit)}, is short of your {say.given(desired, unit)}. "
            "It rests on an assumed wear rate, so it did not steer the choice. More or larger calipers last longer."
        )
        yield Note(code="pad_life_short", text=text)
    if (a.pad_life_stops or a.pad_life_hours) and not rules and any(candidate.life()):
        wanted, known = ("stops", "hours") if a.pad_life_stops else ("hours", "stops")
        text = f"You gave the pad life in {wanted}, but for this duty we can estimate it only in {known}."
        yield Note(code="pad_life_not_compared", text=text)


def defaults(duty: Duty, say: Printer) -> Iterator[Note]:
    """What stood in for values that the customer left out. A code is the input's key."""
    a, vehicle = duty.application, duty.kind == "vehicular"
    if a.ambient_f is None:
        yield Note(code="ambient_f", text=f"The air around the disc is at {say(DEFAULT_AMBIENT_F, '°F', 2)}.")
    if a.back_pressure_psi is None and a.actuation in ("pneumatic", "hydraulic"):
        yield Note(code="back_pressure_psi", text="There is no back pressure.")
    if a.max_disc_diameter_in is None:
        yield Note(code="max_disc_diameter_in", text="There is room for any standard disc.")
    if a.actuation == "mechanical" and a.lever_force_lb is None:
        yield Note(code="lever_force_lb", text="The lever can be pulled with the caliper's full rated force.")
    if a.actuation == "hydraulic" and not a.fluid:
        yield Note(
            code="fluid", text="The fluid is petroleum oil. Brake fluid, water-glycol and Skydrol need EPR seals."
        )
    if a.stock and not a.stock.strands and duty.tension_lb and tension.is_strand(a) and tension.chart_total_lb(a):
        yield Note(code="strands", text="There is one strand of wire.")
    if vehicle and a.grade_percent is None and not duty.parked_only:
        yield Note(code="grade_percent", text="The ground is level.")
    if vehicle and a.gear_ratio is None:
        yield Note(code="gear_ratio", text="The disc turns with the wheel, with no gear reduction.")


def assumed(duty: Duty, catalog: Catalog, candidate: Candidate | None, say: Printer) -> Iterator[Note]:
    """The catalog's stand-ins behind this answer, one note for each part of the catalog. Costs are never printed."""
    idle = {"noted_rim_speed_fpm", "cost"}
    idle |= set() if duty.parking_torque_in_lb else {"holding_share"}
    idle |= set() if duty.kind == "vehicular" else {"skid_g"}

    def listed(code: str, lead: str, row: Row) -> Iterator[Note]:
        figures = [f"{name.lower()} {text}" for key, name, text, _ in row.printed(say, "assumed") if key not in idle]
        if text := "; ".join(figures):
            yield Note(code=code, text=f"{lead}: {text}.")

    yield from listed("rules", "Selection rules", catalog.rules)
    if candidate is None:
        return
    caliper, disc = candidate.caliper, candidate.rotor.disc
    yield from listed("caliper", f"Series {caliper.series}", caliper)
    yield from listed("disc", f"The {say.inches(disc.diameter_in)} disc", disc)
    if "assumed" in (caliper.cost.standing, disc.cost.standing):
        yield Note(code="cost", text="The ranking of packages by relative cost, which is not a price.")
    if catalog.wear.standing == "assumed" and any(candidate.life()):
        rate = say(candidate.hp_hr_per_in3, "hp·hr per in³", 3)
        yield Note(code="wear", text=f"The wear rate behind the pad life: {rate} of lining.")
