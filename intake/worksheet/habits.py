"""The writer's habits, which settle a doubtful figure: units, decimal marks, leaders and working hours."""

import re
from collections import Counter

from intake.worksheet.claims import Setting
from intake.worksheet.fields import FIELDS
from intake.worksheet.figures import Figure
from intake.worksheet.labels import unit_of
from intake.worksheet.measuring import leader_dots, touches_leader
from intake.worksheet.model import Worksheet
from intake.worksheet.quantities import find_quantities
from intake.worksheet.statements import Statement
from intake.worksheet.tokens import tokenize
from intake.worksheet.units import Unit

_DECIMAL_COMMA = re.compile(r"(?<![0-9,.])(?:0,[0-9]|[0-9]{1,4},[0-9]{1,2}(?![0-9,]))")
_SHIFT = re.compile(r"\b([0-9]{1,2})[ -](?:hours?|hrs?|h)\.? shift")
_SHIFTS = re.compile(r"\b(two|three|2|3)[ -](?:[0-9]{1,2}[ -]\w{1,5} )?shift")
_DAY = re.compile(
    r"\b([0-9]{1,2})[ -]?(?:hours?|hrs?|h) ?(?:a |per |/ ?)?day|\b(24)(?:/7|[ -]hours?)"
    r"|\b(?:work|run)\w{0,4} ([0-9]{1,2}) (?:hours|hrs)"
)
_NEW = re.compile(r"\bnew\b(?! (?:brake|caliper|dis[ck]|pad|to\b|york|jersey|zealand|hampshire|mexico))", re.IGNORECASE)
_IN_METRIC = re.compile(
    r"(?:metric|\bsi) (?:unit|value|number|figure)|(?:in|are|is|all|use) metric\b(?! (?:thread|bolt))"
    r"|(?:not|n't) convert|\b(?:is|are) in (?:kg|kilo|mm|cm|met(?:re|er)|bar)"
)
_IN_TWO_SYSTEMS = ("mass", "length", "pressure", "speed", "tension", "force")
_NEVER_FRACTIONS = ("weight_lb", "rpm", "pressure_psi", "max_disc_diameter_in", "roll_radius_in", "web_speed_fpm")


def _units_as_written(sheet: Worksheet) -> dict[str, Unit]:
    """The unit of each value that was written in the unit that we read it back in."""
    units = {}
    for key, value in sheet.values.items():
        if not isinstance(value.value, float) or key == "stops_per_hour":
            continue
        written = next((quantity.unit for quantity in find_quantities(tokenize(value.source.written))), None)
        own = unit_of(key)
        if own and (written == own or not (written or value.metric)):
            units[key] = own
        elif written and written.name == FIELDS[key].metric_unit and sheet.metric:
            units[key] = written
    return units


def _working_hours(prose: str) -> tuple[float, float]:
    """The hours in a shift and in a day's work."""
    prose = prose.lower()
    shift, shifts, day = _SHIFT.search(prose), _SHIFTS.search(prose), _DAY.search(prose)
    shift_hours = int(shift[1]) or 8 if shift else 8
    shift_count = (2 if shifts[1] in ("two", "2") else 3) if shifts else 3 if "around the clock" in prose else 1
    return shift_hours, min(24, (int(day[1] or day[2] or day[3]) or 8) if day else shift_hours * shift_count)


def _is_glued(statement: Statement) -> bool | None:
    """Whether a value touches the last dot of its leader. ".62" may be 0.62, but nobody's rpm is 0.62."""
    if touches_leader(statement.gap, statement.text):
        return True if statement.label.key in _NEVER_FRACTIONS else None
    return statement.gap.endswith(".") if "." in statement.gap and not statement.gap.strip(". ") else None


def setting_of(
    statements: list[Statement], figures: list[Figure], prose: str, duties: frozenset[str], known: Worksheet | None
) -> Setting:
    units = [figure.unit for figure in figures if figure.unit]
    systems = {unit.metric for unit in units if unit.dimension in _IN_TWO_SYSTEMS}
    if known and known.values:
        systems |= {False, *(value.metric for value in known.values.values())}
    leaders = {_is_glued(figure.statement) for figure in figures if figure.label.asks} - {None}
    dots = Counter(leader_dots(s.gap) for s in statements if s.label.asks and not touches_leader(s.gap, s.text))
    long_periods = any(unit.dimension == "rate" and unit.factor < 1 for unit in units)
    lower = prose.lower()
    return Setting(
        duties,
        metric=True in systems,
        us=False in systems,
        decimal_commas=any(_DECIMAL_COMMA.search(figure.written) for figure in figures),
        glued=leaders.pop() if len(leaders) == 1 else None,
        leader_dots=max(dots, key=dots.__getitem__, default=0),
        hours=_working_hours(prose) if long_periods else (8, 8),
        earlier_units=_units_as_written(known) if known else {},
        claims_metric=bool(_IN_METRIC.search(lower)),
        replaces=bool(_NEW.search(prose)),
    )
