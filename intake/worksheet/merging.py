"""A later or higher-ranking worksheet laid over an earlier one."""

import math
import re

from intake.worksheet.contact import completed
from intake.worksheet.materials import FAMILY
from intake.worksheet.model import Value, Worksheet

_INERTIA = ("weight_lb", "gyration_radius_ft", "inertia_lb_ft2", "parts")
# Stating the key on the left retires the other ways of giving the same thing.
REPLACES = {
    "parts": _INERTIA,
    "inertia_lb_ft2": _INERTIA,
    "gyration_radius_ft": ("inertia_lb_ft2", "parts"),
    "stop_time_s": ("stop_distance_ft",),
    "stop_distance_ft": ("stop_time_s",),
    "tension_lb": ("tension_lb_per_in",),
    "tension_lb_per_in": ("tension_lb",),
}
_VEHICLE = ("no", "maybe", "yes")


def merged(base: Worksheet, over: Worksheet) -> Worksheet:
    """A copy of `base` with what `over` states or doubts. A vehicle or a held load is never taken back."""
    stated = {*over.values, *(doubt.key for doubt in over.doubts)}
    retired = {old for key in over.values for old in REPLACES.get(key, ())} - stated
    values = {key: value for key, value in base.values.items() if key not in retired and key not in stated}
    values |= {key: _kept(key, base.values.get(key), value) for key, value in over.values.items()}
    if "material" in over.values and not {"tension_lb", "tension_lb_per_in"} & base.values.keys():
        retired |= {"tension_lb", "tension_lb_per_in"}
    _carry_weight(base, over, values)
    switched = (
        "actuation" in base.values
        and base.values["actuation"].value != values.get("actuation", base.values["actuation"]).value
    )
    if switched and "lever_force_lb" not in stated:
        values.pop("lever_force_lb", None)
    kind = values["actuation"].value if switched else ""
    if kind == "mechanical" or (kind in ("pneumatic", "hydraulic") and "pressure_psi" not in stated):
        values.pop("pressure_psi", None)  # the air pressure says nothing about the hydraulic pressure
    doubts = [doubt for doubt in base.doubts if not doubt.key or doubt.key not in stated | retired]
    top = max(base, over, key=lambda sheet: _VEHICLE.index(sheet.vehicle))
    return Worksheet(
        values=values,
        doubts=doubts + [doubt for doubt in over.doubts if doubt not in doubts],
        contact=completed(base.contact, over.contact),
        description=base.description or over.description,
        vehicle=top.vehicle,
        vehicle_evidence=top.vehicle_evidence,
        holds_load=base.holds_load or over.holds_load,
        cautions=list(dict.fromkeys(base.cautions + over.cautions)),
        outside_diameter_in=over.outside_diameter_in or base.outside_diameter_in,
        metric=base.metric if base.values else over.metric,
    )


def _kept(key: str, old: Value | None, new: Value) -> Value:
    if old and key == "material" and not FAMILY.search(str(new.value)) and str(new.value)[:1].isdigit():
        family = FAMILY.search(str(old.value))  # "2 mil", in answer to a question about "polyethylene"
        return new.model_copy(update={"value": f"{new.value} {family[0]}"}) if family else new
    return old if old and same(old, new) and not old.source.scanned else new


def _carry_weight(base: Worksheet, over: Worksheet, values: dict[str, Value]) -> None:
    """A lone part's weight is the weight of the rotating member, whichever of the two is restated."""
    parts = base.values["parts"].value if "parts" in base.values else ()
    if not isinstance(parts, tuple) or len(parts) != 1 or not parts[0].weight_lb or "parts" in over.values:
        return
    if "gyration_radius_ft" in over.values:
        values.setdefault(
            "weight_lb", base.values["parts"].model_copy(update={"value": parts[0].weight_lb * parts[0].count})
        )
    elif "weight_lb" in over.values and "parts" in values:
        weight = values.pop("weight_lb")
        values["parts"] = weight.model_copy(
            update={"value": (parts[0].model_copy(update={"weight_lb": weight.value}),)}
        )


def same(one: Value, other: Value) -> bool:
    if isinstance(one.value, float) and isinstance(other.value, float):
        return math.isclose(one.value, other.value, rel_tol=1e-3)
    return one.value == other.value


def as_written(value: Value) -> float | None:
    """The number that the customer wrote, in whatever unit."""
    digits = re.match(r"[0-9]{0,12}\.?[0-9]{1,12}", value.source.written.replace(",", ""))
    return None if not isinstance(value.value, float) else float(digits[0]) if digits else value.value


def differences(one: Worksheet, other: Worksheet) -> int:
    """How many inputs the two both state, differently."""
    return sum(key in other.values and not same(value, other.values[key]) for key, value in one.values.items())
