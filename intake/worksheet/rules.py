"""Which input a figure is, by its dimension, its aspect, the thing it is measured on, its cues and the duty.

For each thing near the figure, nearest first, the first rule that fits decides. Every condition is a list of
alternatives; "-" stands for none. A rule whose thing is "-" therefore applies only after every thing has been tried.
A cue is looked for in the figure's clause, or with "~" in its whole sentence; "=" names the noun that follows the
figure; "!" denies. Only a thing in the figure's own clause or its sentence's subject can dismiss it.
 Duties are Stopping, Tensioning, Vehicular and Wheel.
"""

from typing import NamedTuple

from intake.worksheet.figures import Figure

IGNORE = "ignore"  # positively not an input
UNPLACED = "unplaced"


class Rule(NamedTuple):
    target: str  # a field's key; or "part ...", "material", "payload" or "reduction", which are worked up later
    aspect: str = ""
    thing: str = ""
    cues: str = ""  # conditions separated by spaces, each a list of alternatives
    duty: str = ""
    weak: bool = False  # stands only if nothing else gives this input
    doubt: str = ""  # and even then is only asked about, for this reason


_PROCESS_HEAT = "We can't tell whether the brake stands in that heat."
ALL_OF_IT = "We need only the part that turns."
ROUND = "diameter|radius"
ANY_ROUND = "diameter|radius|-"

# fmt: off
RULES: dict[str, tuple[Rule, ...]] = {
    "length": (
        Rule("gyration_radius_ft", "gyration"),
        Rule(IGNORE, "distance|-", cues="coast stop !demand|wish", duty="V"),
        Rule(IGNORE, "-", cues="spaced|missed"),
        Rule(IGNORE, "-", cues="amount =web large !total"),  # "20 feet of paper on the floor"
        Rule(IGNORE, ANY_ROUND, cues="large room !disc !roll !member !stop"),
        Rule("roll_radius_in", "extent", "roll", cues="tall", duty="T"),
        Rule("stop_distance_ft", "distance", duty="V"),
        Rule("stop_distance_ft", "inside", cues="stop !room", duty="V"),
        Rule("stop_distance_ft", "-", cues="stop|within !=tire|=wheel|=disc|=rotor|=vehicle !room !grade", duty="V"),
        Rule("stop_distance_ft", "-", cues="stop large", duty="V"),
        Rule("tire_radius_in", ROUND, "tire", cues="!~disc !~rotor !steering", duty="V"),
        Rule("max_disc_diameter_in", "inside", cues="disc room"),
        Rule("max_disc_diameter_in", "extent|center|width", cues="=disc room|most"),
        Rule("max_disc_diameter_in", "wall", cues="disc room"),
        Rule("max_disc_diameter_in", "diameter|-", cues="disc room most !~mass !thin !centerline", duty="S"),
        Rule("wheel_id_in", "inside|inside radius", duty="W"),
        Rule("wheel_id_in", ANY_ROUND, "hub|core", duty="W"),
        Rule("wheel_width_in", "width", duty="W"),
        Rule("tread", "thickness|wall", "wheel|tire|-", duty="W"),
        Rule("wheel_od_in", ANY_ROUND, "wheel|tire|member|-", cues="!room", duty="W"),
        Rule("part wall", "wall"),
        Rule("part center", "center|radius|-", "spokes", cues="center"),
        Rule("part center", "center|radius", "spokes"),
        Rule("part length", "extent|-", "spokes"),
        Rule("part width", "width|diameter", "spokes"),
        Rule(IGNORE, thing="spokes"),
        Rule("tire_radius_in", "center|extent|radius|distance|-", cues="ground ~center|~shaft|~centerline", duty="V"),
        Rule("roll_radius_in", cues="centerline roll !room", duty="T"),
        Rule("max_disc_diameter_in", "diameter", cues="most ~disc !tire !wheel !roll !member !~tire !~roll !~solid"),
        Rule("max_disc_diameter_in", cues="centerline close", doubt="We can't tell what disc that leaves room for."),
        Rule(IGNORE, cues="centerline !roll !member"),
        Rule(IGNORE, cues="far|steering"),
        Rule(IGNORE, "-", cues="axial room amount"),
        Rule("max_disc_diameter_in", "-", cues="most ~rotor close !tire !wheel !stop !thin", duty="V"),
        Rule("roll_radius_in", "width|diameter", "roll", cues="~roll !web !wide", duty="T"),
        Rule("web_width_in", "diameter", "web", cues="across !roll !laden", duty="T"),
        Rule(IGNORE, ANY_ROUND, "disc", cues="reply standard !room|most|fix|design|demand|labelled|~suppose|~mass"),
        Rule(IGNORE, "-", "disc", cues="~order !room|most|labelled"),
        Rule("disc_thickness_in", "-", "disc", cues="thin !~solid !~mass"),
        Rule("disc_thickness_in", "-", cues="thin flat ~disc !~solid !~mass"),
        Rule("part id", "-", "member|hub|disc|roll", cues="inside"),
        Rule("web_width_in", "width", "oven", duty="T", weak=True),  # "the product"
        Rule(IGNORE, thing="fitting|lever|idler|gearbox|oven", cues="!room"),
        Rule(IGNORE, thing="cable", cues="!room !roll !member"),
        Rule(IGNORE, thing="core", duty="T"),
        Rule(IGNORE, "-|diameter", cues="barrel !most !room !~solid !~mass", duty="T"),
        Rule("part id", "inside", "shaft|core", cues="~hollow", duty="S"),
        Rule("part od", ROUND, "core", cues="~hollow ~mass", duty="S"),
        Rule(IGNORE, "-|inside", "shaft|core", cues="!solid !room"),
        Rule("part od", ROUND, "shaft", cues="!room", duty="S"),
        Rule(IGNORE, thing="shaft", cues="!room"),
        Rule("tire_radius_in", ANY_ROUND, "tire|wheel", cues="!room", duty="V"),
        Rule("tire_radius_in", "extent", "tire|wheel", cues="!away", duty="V"),
        Rule("part od", ANY_ROUND, "disc|rotor", cues="~solid ~mass !room !most", duty="S"),
        Rule("max_disc_diameter_in", ANY_ROUND, "disc|rotor|brake", cues="room"),
        Rule("part od", ANY_ROUND, "disc|rotor", cues="~solid|~weight|~mass !most !brake", duty="S"),
        Rule("max_disc_diameter_in", ANY_ROUND, "disc"),
        Rule("max_disc_diameter_in", ANY_ROUND, "rotor", cues="most|brake"),
        Rule("max_disc_diameter_in", ANY_ROUND, "rotor", duty="V|T"),
        Rule("max_disc_diameter_in", ANY_ROUND, "brake", cues="most"),
        Rule("disc_thickness_in", "thickness", "disc", cues="thin ~most !~solid"),
        Rule("part length", "thickness", "disc|rotor", cues="~solid|~weight|~mass !brake", duty="S"),
        Rule("disc_thickness_in", "thickness", "disc|rotor|brake"),
        Rule("material", "thickness", duty="T"),
        Rule("web_width_in", "width", "machine", duty="T", weak=True),
        Rule("web_width_in", "width", cues="!room", duty="T"),
        Rule("roll_radius_in", ROUND, "rewind", duty="T", weak=True),
        Rule("roll_radius_in", ROUND, "roll|web|member", duty="T"),
        Rule("max_disc_diameter_in", ANY_ROUND, cues="room !=roll|=member|=web|=vehicle"),
        Rule("max_disc_diameter_in", ANY_ROUND, cues="~room most !roll !member !web"),
        Rule("web_width_in", "-", "web", cues="!thin|foreign", duty="T"),
        Rule("material", "-", "web", duty="T"),
        Rule("roll_radius_in", "-", "roll", duty="T", weak=True),
        Rule("roll_radius_in", ROUND, "-", duty="T"),
        Rule("tire_radius_in", "radius", "-", duty="V"),
        Rule("part length", "extent|thickness|width", "member|roll|rotor|hub|wheel", duty="S"),
        Rule("part id", "inside|inside radius", duty="S"),
        Rule("part od", ANY_ROUND, "member|roll|rotor|hub|wheel", duty="S"),
        Rule("part od", ROUND, "-", duty="S"),
        Rule("disc_thickness_in", "thickness", "-", cues="!~solid", weak=True),
        Rule(IGNORE, "extent|width|thickness|inside|center", "-"),
        Rule(IGNORE, "-", cues="=machine|=vehicle|=motor"),
        Rule(IGNORE, "-", cues="~life brake !room !most !stop"),
        Rule("stop_distance_ft", "-", "-", cues="~stop|deadline", duty="V", weak=True),
        Rule("web_width_in", "-", "-", cues="noun lasting", duty="T", weak=True),  # "we run 66 in denim"
        Rule(IGNORE, "-", "-", cues="noun|large !most !room"),
    ),
    "mass": (
        Rule("pressure_psi", "-", cues="air|pressure|header !=hub !lever !weight !member !rotor !roll !vehicle"),
        Rule(IGNORE, "-|tension|force", cues="modulus", duty="V"),
        Rule(IGNORE, "-", cues="modulus|throughput"),
        Rule("lever_force_lb", "-", cues="~mechanical available !member"),
        Rule("lever_force_lb", "-|force|tension", cues="levered"),
        Rule("material", "-|weight", cues="basis", duty="T"),
        Rule("tension_lb", "tension", cues="!force", duty="T"),
        Rule("tension_lb", "force|tension|-", "cable", cues="!~lever !~mechanical !roll", duty="T"),
        Rule("lever_force_lb", "force|tension|-", "lever", cues="!=member|=roll|=vehicle"),
        Rule("lever_force_lb", "force|tension|-", "cable", cues="force|tension|=cable|~mechanical !member !roll"),
        Rule("lever_force_lb", "weight", "lever", cues="!member !roll !vehicle"),  # a weight hung on it
        Rule(IGNORE, cues="freight weight|most|not|over !member !roll !vehicle", duty="S|T"),
        Rule("lever_force_lb", "force|tension", cues="~lever", duty="S|V"),
        Rule("tension_lb", "tension", duty="T"),
        Rule("material", "-", cues="=web !total", duty="T"),
        Rule("lever_force_lb", "force|tension", cues="force", duty="S"),
        Rule("lever_force_lb", "force", duty="V"),
        Rule("wheel_load_lb", cues="each", duty="W"),
        Rule("wheel_load_lb", cues="shared !total !vehicle", duty="W", doubt="That may be shared among the wheels."),
        Rule("wheel_load_lb", cues="!total", duty="W", weak=True),
        Rule("vehicle_weight_lb", cues="laden|total !=cargo !member !lever", duty="V"),
        Rule("vehicle_weight_lb", cues="laden cargo !=cargo !lever", duty="V"),
        Rule("vehicle_weight_lb", "weight", cues="laden labelled", duty="V"),
        Rule(IGNORE, cues="=cargo included", duty="V"),
        Rule("payload", cues="=cargo", duty="V"),
        Rule("payload", "-|weight", cues="cargo !vehicle !laden", duty="V"),
        Rule("payload", cues="added !vehicle", duty="V"),
        Rule("payload", cues="tows coast", duty="V"),  # "unbraked"
        Rule(UNPLACED, "-|tension", cues="tows", duty="V"),
        Rule("payload", thing="cargo", cues="each", duty="V"),
        Rule("vehicle_weight_lb", cues="member ~total ~cargo", duty="V"),
        Rule("weight_lb", thing="member|rotor", cues="member|rotor !laden", duty="V"),
        Rule("vehicle_weight_lb", duty="V"),
        Rule("tension_lb", "force|-", cues="force|total|each !=roll|=member", duty="T"),
        Rule(IGNORE, "-", cues="=machine|=idler"),
        Rule(IGNORE, "-", "machine", cues="tons"),
        Rule("material", "-", "web", cues="!roll", duty="T"),
        Rule(IGNORE, thing="brake", cues="brake most|unsure !member !roll !stop"),
        Rule("weight_lb", thing="machine", cues="machine !member !roll !~gyration", doubt=ALL_OF_IT),
        Rule("payload", cues="added !total !laden !alone", duty="S"),
        Rule("weight_lb", "weight"),
        Rule("weight_lb", "-", cues="plural", weak=True),
        Rule("weight_lb", thing="member|roll|rotor|disc|hub|spokes|wheel|shaft|cargo|core"),
        Rule("weight_lb", thing="-|machine", duty="S"),
    ),
    "force": (
        Rule("lever_force_lb", thing="lever"),
        Rule("lever_force_lb", "-|force", cues="~mechanical !member !web"),
        Rule("lever_force_lb", cues="~mechanical force", duty="S|V"),
        Rule("wheel_load_lb", cues="!total", duty="W"),
        Rule("weight_lb", "weight", duty="S"),
        Rule("vehicle_weight_lb", "weight", duty="V"),
        Rule("tension_lb", duty="T"),
        Rule("lever_force_lb", "force"),
    ),
    "tension": (Rule(IGNORE, cues="modulus !tension"), Rule("tension_lb_per_in")),
    "inertia": (Rule("inertia_lb_ft2"),),
    "rpm": (
        Rule(IGNORE, thing="motor", duty="V"),
        Rule(IGNORE, cues="fitting rated"),
        Rule(IGNORE, cues="final"),
        Rule("rpm", cues="rated !motor", weak=True),
        Rule("rpm"),
    ),
    "speed": (
        Rule(IGNORE, cues="wind"),
        Rule("web_speed_fpm", duty="T"),
        Rule("vehicle_speed_mph", duty="V|W"),
        Rule(IGNORE),
    ),
    "time": (
        Rule("pad_life_hours", "life", cues="long"),
        Rule(IGNORE, cues="start !stop !cycle !life"),
        Rule(IGNORE, cues="speeding|ages"),
        Rule(IGNORE, cues="lasting !deadline !stop !cycle !life"),
        Rule("stop_time_s", cues="cycle stop deadline !coast"),
        Rule("stop_time_s", cues="cycle stop !between", aspect="-", weak=True),
        Rule("stops_per_hour", cues="cycle !stop", weak=True),
        Rule("stops_per_hour", cues="cycle", weak=False, aspect="-|rate"),
        Rule("stop_time_s", cues="coast most|stop labelled|opens brief", weak=True),
        Rule(IGNORE, cues="coast !demand|wish"),
        Rule(IGNORE, cues="duration lasting|climb"),
        Rule(IGNORE, cues="duration !~stop !within !labelled !~life"),
        Rule(IGNORE, cues="duration stop stays"),
        Rule("stop_time_s", cues="stop today !wish", weak=True),
        Rule("stop_time_s", cues="stop"),
        Rule("pad_life_hours", cues="~life long"),
        Rule(IGNORE, cues="long"),
        Rule("stop_time_s", cues="time|~stop|within|aimed"),
        Rule("stop_time_s", weak=True),
    ),
    "rate": (
        Rule(IGNORE, cues="order !stop !rate"),
        Rule("stops_per_hour", cues="stop|rate|counted !goods"),
        Rule("stops_per_hour", cues="goods paced !~order", weak=True),
        Rule(IGNORE, cues="seldom|goods"),
        Rule(IGNORE, cues="~order daily"),
        Rule("stops_per_hour", weak=True),
    ),
    "stops": (Rule("pad_life_stops", cues="~life"), Rule("pad_life_stops", cues="many !history"), Rule(IGNORE)),
    "pressure": (
        Rule("back_pressure_psi", cues="back"),
        Rule(IGNORE, thing="tire", cues="~tire !~hydraulics|brake|air|design|source|local", duty="V"),
        Rule(IGNORE, cues="tire|idler !hydraulics|brake|design|local|~suppose"),
        Rule(IGNORE, cues="oven !air|hydraulics|brake|oil|labelled"),
        Rule(IGNORE, cues="modulus"),
        Rule("pressure_psi", cues="source|rated !local", weak=True),
        Rule("pressure_psi"),
    ),
    "temperature": (
        Rule("ambient_f", cues="beside"),
        Rule(IGNORE, cues="oven !~ambient !~brake !~enclosed"),
        Rule(IGNORE, "-", cues="letter scalding !~ambient"),
        Rule("ambient_f", cues="=oven", doubt=_PROCESS_HEAT),
        Rule("ambient_f", cues="ambient !oven"),
        Rule("ambient_f", cues="ambient ~air|~brake|~temperature"),
        Rule(IGNORE, thing="oil|disc|rotor", cues="!~ambient"),
        Rule("ambient_f", cues="oven", doubt=_PROCESS_HEAT),
        Rule(IGNORE, "-", cues="stray|foreign !hot"),
        Rule("ambient_f", "-", cues="stray|foreign|scalding !~ambient", doubt=_PROCESS_HEAT),
        Rule("ambient_f", weak=True),
    ),
    "degrees": (
        Rule(IGNORE, cues="missed"),
        Rule("grade_percent", "grade"),
        Rule("ambient_f", "temperature"),
        Rule("ambient_f", cues="ambient|~temperature|~ambient"),
        Rule("grade_percent", cues="~grade", duty="V"),
        Rule("ambient_f", cues="beside"),
        Rule("ambient_f", cues="~oven ~brake", doubt=_PROCESS_HEAT),
        Rule("ambient_f", cues="warm !~angle !lever !oven", weak=True),
        Rule(IGNORE),
    ),
    "percent": (
        Rule("grade_percent", cues="grade", duty="V"),
        Rule(UNPLACED, cues="excess"),
        Rule(IGNORE, cues="safety|share|foreign"),
        Rule("grade_percent", cues="~grade|climb", duty="V"),
        Rule(UNPLACED, duty="V"),
        Rule(IGNORE),
    ),
    "ratio": (
        Rule("grade_percent", "grade", duty="V"),
        Rule("grade_percent", cues="gradient", duty="V"),
        Rule(IGNORE, cues="lever|safety"),
        Rule("gear_ratio", duty="V"),
        Rule("reduction"),
    ),
    "power": (Rule("motor_hp", cues="!pump", duty="S"), Rule(IGNORE)),
    "plain": (Rule("brake_count", "count", cues="labelled", duty="V"), Rule(IGNORE)),
    "stock": (Rule("material", duty="T"), Rule(IGNORE)),
    "deceleration": (Rule(UNPLACED),),
}
# fmt: on


def _options(condition: str) -> frozenset[str]:
    return frozenset("" if option == "-" else option for option in condition.split("|") if option)


_COMPILED = {
    dimension: [
        (
            rule,
            _options(rule.aspect),
            _options(rule.thing),
            _options(rule.duty),
            [(cue[0] != "!", _options(cue.lstrip("!"))) for cue in rule.cues.split()],
        )
        for rule in rules
    ]
    for dimension, rules in RULES.items()
}


def rule_for(figure: Figure, dimension: str, duties: frozenset[str], facts: set[str]) -> Rule:
    """The rule that places a figure. `facts` are further cues that its size or its neighbours give."""
    if dimension not in _COMPILED:
        return Rule(IGNORE)
    cues = {*figure.cues, *facts, *(f"~{cue}" for cue in (*figure.wide, *figure.cues)), f"={figure.noun}"}
    possible = [
        (rule, things)
        for rule, aspects, things, wanted_duties, conditions in _COMPILED[dimension]
        if (not aspects or figure.aspect in aspects)
        and (not wanted_duties or wanted_duties & duties)
        and all(wanted != options.isdisjoint(cues) for wanted, options in conditions)
    ]
    close = len(figure.near) + figure.own_far
    for at, thing in enumerate((*figure.near, *figure.far, "")):
        for rule, things in possible:
            if not things or (thing in things and (rule.target != IGNORE or at < close or not thing)):
                return rule
    return Rule(UNPLACED)
