"""Makes a `Part` of what is known of one rotating part, if that is enough."""

import math
import re

from intake.sizing import Part
from intake.worksheet.counting import count_of
from intake.worksheet.grouping import Group
from intake.worksheet.model import Value

_ALL_SOLID = re.compile(r"\b(?:both|all)\b[^.;0-9]{0,24}\bsolid|\bsolid (?:sections|parts|pieces)", re.IGNORECASE)
_DENSITIES = {"stainless": 0.289, "steel": 0.283, "iron": 0.26, "alumin": 0.098, "brass": 0.307, "bronze": 0.32}


def part_of(group: Group, prose: str, rpm: float | None, *, alone: bool = True) -> Part | None:
    """The part, if enough is known of it. A diameter and a weight alone are not enough: its mass may be in its rim."""
    if any(claim.doubt for claim in group.slots.values()):
        return None
    text, weight, od = group.text, group.get("weight_lb"), group.get("part od")
    if not (count := count_of(group, prose.lower())):
        return None
    if weight and count > 1 and group.slots["weight_lb"].figure.cues & {"total"}:
        weight /= count
    common = Part(name=group.name, count=count, rpm=rpm)
    gyration = group.get("gyration_radius_ft")
    if inertia := group.get("inertia_lb_ft2") or (weight and gyration and weight * gyration**2):
        return common.model_copy(update={"shape": "given", "inertia_lb_ft2": inertia})
    if group.name == "spoke":
        sizes = {f"{slot}_in": group.get(f"part {slot}") for slot in ("length", "width", "center")}
        known = weight and count > 1 and all(sizes.values())
        return (
            common.model_copy(update={"shape": "spokes", "name": "spokes", "weight_lb": weight, **sizes})
            if known
            else None
        )
    if not od:
        return None
    wall, bore = group.get("part wall"), group.get("part id")
    bore = max(0, od - 2 * wall) if bore is None and wall else bore
    around = (
        f"{text} {prose.lower()}" if alone or _ALL_SOLID.search(prose) else text + " solid" * _has_no_bore(group, prose)
    )
    hollow = re.search(r"hollow|\btube|\bpipe|\bring\b|\brim\b|spoke|shell", text if "solid" in text else around)
    flat = re.search(r"dis[ck]\b|dis[ck]s\b|plate|blade|cylinder|shaft|billet|round bar", text)
    if bore is None and ((hollow and not re.search(r"solid", text)) or not (flat or "solid" in around)):
        return None
    length = group.get("part length")
    density = next((density for metal, density in _DENSITIES.items() if metal in around), None)
    if not weight and length and density and (bore or 0) < od and group.name != "shaft":
        weight = float(f"{density * math.pi * (od**2 - (bore or 0) ** 2) / 4 * length:.4g}")
    return common.model_copy(update={"weight_lb": weight, "od_in": od, "id_in": bore or 0}) if weight else None


def _has_no_bore(group: Group, prose: str) -> bool:
    """Whether it is a row of a table that gives the other parts' inside diameters."""
    return group.statements[0].row and bool(
        re.search(r"^(?:id|inner|inside|bore)\b", prose, re.IGNORECASE | re.MULTILINE)
    )


def parts_value(groups: list[Group], parts: tuple[Part, ...]) -> Value:
    claims = [claim for group in groups for claim in group.slots.values()]
    source = claims[0].figure.statement.source(", ".join(claim.figure.written for claim in claims))
    source.text = "; ".join(dict.fromkeys(claim.figure.statement.whole for claim in claims))[:600]
    weighed = all(group.has_inertia for group in groups)
    note = "" if weighed else "weight worked out from the size and the metal's density"
    return Value(value=parts, source=source, note=note, metric=any(claim.metric for claim in claims))
