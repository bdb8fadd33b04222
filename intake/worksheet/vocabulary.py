"""What words mean to the reader.

A word or phrase names an aspect (what is measured), a thing (what it is measured on) or a cue (how to take the figure).
"""

from collections.abc import Sequence

# Aspect: the dimensions that it can have, the usual one first.
ASPECTS: dict[str, tuple[str, ...]] = {
    "weight": ("mass", "force"),
    "tension": ("tension", "mass", "force"),
    "force": ("force", "mass"),
    "gyration": ("length",),
    "radius": ("length",),
    "diameter": ("length",),
    "inside": ("length",),
    "inside radius": ("length",),
    "width": ("length",),
    "thickness": ("length", "stock"),
    "wall": ("length",),
    "extent": ("length",),
    "distance": ("length",),
    "center": ("length",),
    "inertia": ("inertia",),
    "speed": ("rpm", "speed"),
    "time": ("time",),
    "rate": ("rate",),
    "pressure": ("pressure",),
    "temperature": ("temperature", "degrees"),
    "life": ("stops", "time"),
    "grade": ("percent", "degrees", "ratio"),
    "ratio": ("ratio",),
    "power": ("power",),
    "count": ("plain",),
}
THINGS = frozenset(
    {"disc", "rotor", "member", "roll", "web", "core", "shaft", "spokes", "hub", "wheel", "tire", "vehicle", "motor"}
    | {"brake", "lever", "fitting", "oven", "oil", "machine", "cargo", "gearbox", "idler", "rewind", "cable"}
)
# Engineers' symbols, which count only straight before a figure.
SYMBOLS = {
    "w": ("weight", "width"),
    "m": ("weight",),
    "n": ("speed",),
    "v": ("speed",),
    "t": ("time", "tension"),
    "p": ("pressure",),
    "r": ("radius",),
    "d": ("diameter",),
    "l": ("width",),
    "f": ("tension",),
    "j": ("inertia",),
    "i": ("inertia", "ratio"),
    "s": ("distance",),
}

# Meaning: its words, with "_" for a space or hyphen. The longest phrase wins, and a word may have several meanings.
_WORDS = {
    "weight": "weight weights weigh weighs weighing weighed wt wgt wght mass heavy heaviest gvw gvwr gvm gross tare "
    "axle_load axle_weight grosses",
    "tension": "tension tensions tensioned tens pull pulls pulling drag back_tension backtension holdback "
    "across_the_web across_the_width across_the_sheet across_the_full strain",
    "force": "force effort push pull pulls manage exert",
    "gyration": "gyration radius_of_gyration gyration_radius gyradius k rog rg gyr gyr_radius rad_of_gyration rad_gyr "
    "rad_of_gyr radius_gyration radius_of_gyr r_of_g r_gyr gyr_rad k_factor k_value k_radius rad_gyration radius_k "
    "radius_of_inertia inertia_radius",
    "radius": "radius rad radii slr rmax outside_radius outer_radius rolling_radius hub_height axle_height r_max",
    "diameter": "diameter diameters dia diam flange flanges dmax od ø dias across outside outer outside_diameter "
    "outer_diameter o_/_d outside_dia outer_dia through_the_middle outside_to_outside d_max",
    "inside": "id bore bored inside_diameter inner_diameter internal_diameter inside_dia inner_dia inside inner hole "
    "i_/_d bore_diameter bore_dia center_hole centre_hole",
    "inside radius": "inside_radius inner_radius",
    "width": "width widths wide widest face deckle slit_width across_the_web across_the_width across_the_sheet "
    "across_the_full product_width",
    "thickness": "thickness thick thk thicknesses thickest",
    "wall": "wall wall_thickness thick_wall walls",
    "extent": "long length high height tall deep depth stroke travel away apart wheelbase altitude elevation span lg",
    "distance": "distance dist stopping_distance braking_distance stop_distance",
    "center": "center centre centered centred centers centres centroid midpoint middle from_the_axis from_axis cg "
    "center_of_the_shaft centre_of_the_shaft",
    "inertia": "inertia wk2 gd2 moment_of_inertia moi wk_squared wr_squared mass_moment_of_inertia mass_moment",
    "speed": "speed speeds velocity vel spd vmax nmax fast spins spinning turning revolutions revs rotations tach "
    "tachometer v_max n_max",
    "time": "time stop_time stopping_time braking_time decel deceleration how_quickly how_soon",
    "rate": "frequency freq how_often rate duty stops cycles applications brakings cycle_rate",
    "pressure": "pressure pressures press_available air_press supply pres press_avail back_press line_press hyd_press "
    "oil_press supply_press",
    "temperature": "temperature temperatures temp temps ambient amb summer in_the_summer july august tamb t_amb hot "
    "warm",
    "life": "life lifetime lifespan last lasts lasting pad_life between_pad_changes between_changes out_of_the_pads "
    "out_of_a_set per_set pads linings pucks pad lining",
    "grade": "grade grades slope slopes incline inclines gradient gradients ramp ramps hill hills gradeability "
    "downhill steepest decline downgrade inclination pitch steep raked rake",
    "ratio": "ratio reduction gearing reducer gearbox geared gear_ratio final_drive",
    "power": "power motor",
    "count": "number_of_brakes no_of_brakes #_of_brakes brake_count brakes braked_wheels number_of_discs brakes_per "
    "#_brakes no_._of_brakes brake_quantity brake_qty quantity_of_brakes qty_of_brakes",
    # Things
    "disc": "disc discs disk disks brake_disc brake_disk brake_rotor brake_rotors brake_discs",
    "rotor": "rotor rotors",
    "member": "flywheel flywheels fly_wheel drum drums member rotating cylinder tube pipe table turntable platter fan "
    "impeller blade blades saw pulley pulleys sheave gear sprocket chuck plate basket bowl ring rim barrel spindle "
    "armature coupling part_that_spins spinning_part shell workpiece faceplate cutterhead head grinding_wheel "
    "propeller agitator dial carousel bull_gear pinion roller rollers arbor tumbler capstan assembly billet deck "
    "turret wheelhead platen reel_assembly auger screw mixer centrifuge cage",
    "roll": "roll rolls reel reels spool spools coil coils bobbin bobbins parent jumbo beam beams flange flanges "
    "unwind",
    "web": "web webs film paper foil sheet strip material fabric board paperboard stock liner linerboard kraft tissue "
    "nonwoven goods cloth tape label labels laminate poly polyethylene polypropylene polyester pet bopp opp pe ldpe "
    "hdpe mylar vinyl cellophane acetate nylon newsprint substrate wire line textile pvc polystyrene felt carpet foam "
    "netting mesh scrim canvas webbing membrane product_width",
    "core": "core cores mandrel mandrels butt empty_roll empty_reel empty_spool",
    "shaft": "shaft shafts axle axles journal journals stub driveshaft jackshaft",
    "spokes": "spoke spokes arms",
    "hub": "hub hubs",
    "wheel": "wheel wheels caster casters tread braked_wheels",
    "tire": "tire tires tyre tyres rolling_radius slr drive_sprocket hub_height axle_height rolling_on rides_on",
    "vehicle": "vehicle cart truck trailer tractor car agv tug tugger kart buggy gvw gvwr gvm",
    "motor": "motor motors engine gearmotor nameplate servo servomotor",
    "brake": "brake brakes caliper calipers brake_shaft disc_shaft drum_brake drum_brakes disc_brake disk_brake",
    "lever": "lever levers handle pedal linkage handlever hand caliper_arm brake_arm lever_arm",
    "cable": "cable cables rope",
    "fitting": "keyway key bolt bolts hose hoses port ports npt fitting fittings tubing gap bracket stud studs thread "
    "bearing bearings master_cylinder piston pilot bolt_circle air_line airline aisle door strips ribbons lanes rims "
    "rail_gauge track_gauge pin",
    "idler": "idler idlers dancer nip air_shaft air_shafts airshaft air_chuck air_chucks inflated inflation "
    "roller_face",
    "oven": "oven furnace kiln dryer process product water steam duct exhaust gas coolant wash washed washdown melt "
    "cure cured curing surface",
    "oil": "oil fluid",
    "machine": "press presses punch baler shear crane hoist machine frame skid",
    "cargo": "payload cargo carries carrying carry hauls hauling haul capacity load loads operator driver rider "
    "passengers plus batch contents riders people persons adults crew charge",
    "gearbox": "gearbox reducer gear_box transmission transaxle differential diff belt chain",
    # Cues
    "room": "room space clearance fit fits envelope allowable allowed allow accommodate clear clears limited limit "
    "limits guard housing restricted only_takes only_take will_take can_take accepts accept hit hits interfere "
    "interferes foul fouls rub go_bigger go_larger go_up_to go_over can_swing",
    "most": "max maximum largest biggest up_to top peak most worst highest fastest widest heaviest full exceed bigger "
    "larger no_more_than hottest steepest busiest as_high_as as_much_as flat_out tops < ≤ capped upto reaches under "
    "nothing_over not_over less_than or_less or_smaller or_under below go_to future eventually go_bigger go_larger "
    "go_up_to go_over anything_over can't_be_over cannot_be_over not_exceed not_to_exceed maximal hits peaks dmax "
    "d_max",
    "least": "min minimum smallest least lowest narrowest as_low_as drops dips sags dip sag guaranteed down_to "
    "count_on rely_on never_below shortest at_worst bad_day bad_one",
    "usual": "normal normally usual usually typical typically average avg nominal nominally sometimes mostly "
    "occasionally ideally preferably depending summer winter varies generally thread threading jog today acceptable "
    "ideal preferred narrow idles idling prototype reverse averages good_day",
    "total": "total overall combined altogether all_in all_up all_told across_the whole entire together in_all "
    "across_the_web across_the_width across_the_sheet across_the_full amount_to amounts_to come_to comes_to "
    "full_width whole_width entire_width all_the_width",
    "laden": "loaded laden gross gvw gvwr gvm fully with_load with_payload with_driver with_rider including incl "
    "with_a_full with_the_load with_cargo with_operator with_the_driver with_the_operator with_a_driver with_product "
    "with_parts with_a_batch with_a_load filled when_full in_charge w_operator w_driver w_load grosses",
    "empty": "empty unloaded unladen curb kerb tare bare dry empty_reel empty_spool empty_roll",
    "wish": "want wants like prefer aiming",
    "angle": "index indexes indexing turn turns rotate rotates rotation swing swings wrap angle arc apart phase elbow "
    "tilt wraps wrapped",
    "rewind": "rewind rewinder rewound take_up takeup finished",
    "centerline": "centerline centreline from_the_shaft from_the_center shaft_center from_the_centre from_center "
    "from_centre from_its_center center_of_the_shaft centre_of_the_shaft",
    "ground": "ground floor pavement street road",
    "tows": "tows towing towed tow pulls pulling",
    "back": "backpressure back_pressure residual return_line return_side return_pressure on_return on_the_return "
    "in_the_return tank_line bp stays_in remains_in when_released trapped back_press return returns remains "
    "case_drain when_off drain bleeds bleed exhaust_side turned_off",
    "source": "compressor relief rated rating header receiver mains capable pump",
    "local": "at_the_machine at_the_brake at_the_caliper regulated regulate regulator at_the_drop at_the_stand "
    "at_the_unwind at_the_press for_the_brake to_the_brake reduced reduce available_to_the_brake reg tap",
    "air": "air pneumatic pneumatics air_line airline air_press cda",
    "mechanical": "mechanical mechanically manual actuated operated",
    "hydraulics": "hydraulic hydraulics hyd hpu power_unit power_pack hydraulic_unit",
    "stop": "stop stops stopped stopping halt halted standstill rest braking braked estop decel deceleration zero "
    "stop_time stopping_time braking_time stopping_distance dead stand_still quit quits arrest arrests arrested "
    "pull_up pulls_up pulled_up settle shut_down bring_it_down to_a_stand pulling_up shut_it_down kill_it kill_that",
    "within": "within inside_of in_under",
    "coast": "coast coasts coasting coastdown freewheel freewheels run_down rundown spin_down on_its_own by_itself "
    "unbraked takes taking without_a_brake with_no_brake wind_down waits",
    "start": "accelerate accelerates acceleration accel start_up startup spin_up up_to_speed ramp_up dwell dwells "
    "response delay reaction idle pause waits wait loading unlocks timer reacts",
    "cycle": "cycle cycle_time between_stops interval apart",
    "ambient": "ambient amb room shop plant outdoors outdoor outside environment surrounding around_the_brake "
    "building near next_to beside air area tamb t_amb hall",
    "each": "each apiece per_wheel ea per_strand per_wire per_end per_caster per_roller on_each a_wheel",
    "solid": "solid",
    "flat": "plate cylinder blade disc disk discs disks billet faceplate platter bar slab grinding_wheel",
    "hollow": "hollow tube pipe ring rim shell annular tubular",
    "basis": "basis ream basis_weight bond offset grammage",
    "order": "quote order qty quantity buy purchase price cost pricing spares spare units annual build building sell "
    "eau",
    "fix": "correction corrected correct actually sorry typo oops meant mean should_be should_read should_have really "
    "make_that make_it scratch_that revised updated update changed instead",
    "suppose": "what_if what_about how_about suppose try use prefer rather instead rerun",
    "correction": "correction corrected typo oops scratch_that i_meant misread mistyped misspoke",
    "unsure": "don't didn't can't not_sure unsure unclear",
    "design": "design_for design_to size_for size_it_for size_on size_to please_use so_use call_it go_with assume "
    "figure_on work_to work_with plan_on design_on just_use allow_for settled_on size_yours_for size_them_for",
    "not": "not instead_of rather_than isn't wasn't ignore disregard",
    "elsewhere": "belongs another_machine another_rig other_machine other_machines other_equipment rest_of elsewhere "
    "next_door isn't_available not_available unavailable off_limits can't_use cannot_use next_to_it sister other_line "
    "other_plant our_other",
    "barrel": "barrel hub arbor",
    "freight": "shipping shipped crate crated ups freight shipments shipment parcels parcel packages palletized",
    "rated": "rated good_for good_to",
    "today": "today currently presently at_present right_now at_the_moment",
    "history": "since has_done so_far to_date",
    "lasting": "running sits every stays stay rests runs run",
    "climb": "hold holds holding climb climbs descend descends park parks parked",
    "enclosed": "inside_the inside_a inside_an inside_our inside_its",
    "demand": "must need required requirement cut_to should has_to target should_be",
    "axial": "axial axially behind sideways",
    "across": "across",
    "available": "available input applied",
    "away": "apart away wheelbase travel",
    "gd2": "gd2",
    "modulus": "modulus tensile yield strength tears rips breaks_at snaps drawbar lifts unload unloading can_lift "
    "only_lift",
    "wind": "wind winds",
    "safety": "safety_factor service_factor margin humidity efficiency discount",
    "outward": "to_the_outside to_the_outer to_the_od to_the_edge to_the_surface",
    "excess": "overspeed overload heavier faster",
    "unrelated": "nothing_to_do part_of_this irrelevant unrelated nowhere_near separate_conveyor no_bearing our_other "
    "other_line other_machine",
    "portion": "of_that of_which of_it of_this",
    "spinning": "rotates turns spins rotating spinning turning revolves",
    "steering": "turning_radius turn_radius turning_circle",
    "speeding": "to_full_speed to_top_speed run_up_time acceleration_time accel_time",
    "filler": "last_year last_week last_month last_time at_last on_hand each_time every_time time_to_time lead_time "
    "long_as as_long_as high_speed low_speed heavy_duty in_line hand_side power_supply electrical_supply "
    "supply_voltage spring_return return_spring in_return in_order in_that_order in_the_order return_to hot_rolled "
    "hot_melt warm_regards the_last ground_clearance web_path order_picker crane_scale we_handle can_handle to_handle "
    "it_handle will_handle down_to_nothing down_to_zero",
}
_MEANINGS: dict[tuple[str, ...], tuple[str, ...]] = {}
for _meaning, _words in _WORDS.items():
    for _word in _words.split():
        for _phrase in {tuple(_word.split("_")), tuple(_word.replace("_", " - ").split())}:
            _MEANINGS[_phrase] = (*_MEANINGS.get(_phrase, ()), _meaning)
_LONGEST: dict[str, int] = {}
for _phrase in _MEANINGS:
    _LONGEST[_phrase[0]] = max(len(_phrase), _LONGEST.get(_phrase[0], 0))


def meanings(words: Sequence[str], start: int, end: int) -> dict[int, tuple[str, ...]]:
    """The meanings of the phrases in `words[start:end]`, by where each begins.

    >>> meanings(["the", "radius", "of", "gyration"], 0, 4)
    {1: ('gyration',)}
    """
    found = {}
    while start < end:
        length = min(_LONGEST.get(words[start], 0), end - start)
        while length and (meaning := _MEANINGS.get(tuple(words[start : start + length]))) is None:
            length -= 1
        if length and meaning:
            found[start] = meaning
        start += length or 1
    return found
