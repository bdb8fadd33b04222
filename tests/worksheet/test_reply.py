import random

import pytest

from intake.worksheet import Text, Worksheet, blank_worksheet, inputs, questions, read, read_reply
from tests.worksheet.mails import (
    FLYWHEEL,
    FLYWHEEL_PROSE,
    STYLES,
    UNWIND,
    UNWIND_PROSE,
    asked,
    assert_reads,
    our_mail,
    paper,
    sheet_of,
)

REFERENCES = ["WCB-7K3M9Q", "WCB-2B8X4T"]
in_each_style = pytest.mark.parametrize("style", STYLES)


def reply(text, *sheets, sent=None):
    keys = [key for sheet in sheets for key in asked(sheet) if key]
    return read_reply([Text(text)], sheets, asked=keys, sent=sent or [our_mail(*sheets)], references=REFERENCES)


@in_each_style
def test_our_quoted_mail_alone_changes_nothing(style):
    sheet = sheet_of(paper(gyration=None, actuation=None, rpm="600 psi"))
    reading = reply(style("Thanks!", our_mail(sheet)), sheet)
    assert (reading.updated, reading.worksheets, reading.intents) == ({}, [], {"thanks"})


@in_each_style
@pytest.mark.parametrize(
    ("blank", "answer"),
    [
        ("rpm", "600"),
        ("rpm", "Hi,\n\nIt's 600.\n\nThanks,\nPat\n555-0142 x 300"),
        ("rpm", "about 600 rpm"),
        ("rpm", "I checked with the shop this morning and they tell me that it is 600."),
        ("time", "about 3 seconds"),
        ("time", "three"),
        ("actuation", "air"),
        ("gyration", '9"'),
        ("gyration", ".75"),
        ("gyration", ".75\n\nPat Example\nToolroom 214"),
        ("weight", "250 lbs"),
        ("rate", "once a minute"),
        ("rate", "60"),
        ("pressure", "80-90"),
    ],
)
def test_a_short_answer_settles_a_lone_question(style, blank, answer):
    sheet = sheet_of(paper(**{blank: None}))
    assert_reads(reply(style(answer, our_mail(sheet)), sheet).updated[0], FLYWHEEL)


@pytest.mark.parametrize(
    "answer", ["600, 3, 80", "600\n3\n80", "80 psi, 3 s, 600", "1. 600\n2. 3\n3. 80", "600 and 3 sec, 80 psi"]
)
def test_several_answers_are_matched_by_order_or_unit(answer):
    sheet = sheet_of(paper(rpm=None, time=None, pressure=None))
    assert_reads(reply(answer, sheet).updated[0], FLYWHEEL)


@pytest.mark.parametrize(
    ("key", "answer", "value"),
    [
        ("tire_radius_in", "20 inch tires", 10),
        ("roll_radius_in", "40 dia", 20),
        ("grade_percent", "10", 10),
        ("grade_percent", "level", 0),
        ("vehicle_speed_mph", "parking only", 0),
        ("pressure_psi", "80 lbs", 80),
        ("pressure_psi", "90ish", 90),
        ("material", "kraft paper", "kraft paper"),
        ("urethane_grade", "L167", "L 167"),
    ],
)
def test_a_chat_answer_needs_nothing_but_its_question(key, answer, value):
    assert inputs(read_reply([Text(answer)], [Worksheet()], asked=[key]).updated[0]) == {key: value}


@pytest.mark.parametrize(
    "text",
    [
        "I'm out until Dec 15",
        "Call me on 555-0142",
        "I need 2 of these",
        "Still waiting on number 1.",
        "Is the M200 enough?",
    ],
)
def test_other_numbers_do_not_answer_a_question(text):
    assert reply(text, sheet_of(paper(rpm=None))).updated == {}


def test_one_bare_number_does_not_answer_two_questions():
    assert reply("600", sheet_of(paper(rpm=None, pressure=None))).updated == {}


@in_each_style
@pytest.mark.parametrize("filled", [": {}", ": __{}____", ": ________ {}", ": ________\n{}"])
def test_answers_typed_into_our_blanks_are_read(style, filled):
    sheet = sheet_of(paper(rpm=None, pressure=None, actuation=None))
    text = style("See below.", our_mail(sheet))
    text = text.replace(": ________", filled.format(600), 1).replace("psi: ________", "psi" + filled.format(80))
    text = text.replace("Spring applied", "Spring applied\npneumatic").replace(
        "Spring\n> applied", "Spring\n> applied\nair"
    )
    assert_reads(reply(text, sheet).updated[0], FLYWHEEL)


@in_each_style
@pytest.mark.parametrize("typed", [" 600", "\n600", "\n\nIt runs at 600 rpm"])
def test_an_answer_typed_after_our_question_is_read(style, typed):
    sheet = sheet_of(paper(rpm=None))
    text = style("", our_mail(sheet)).replace("shaft turn?", "shaft turn?" + typed)
    assert_reads(reply(text, sheet).updated[0], FLYWHEEL)


@in_each_style
@pytest.mark.parametrize(
    "edit", ["Pneumatic", "Mechanical / [x] Pneumatic / Hydraulic", "Mechanical / *Pneumatic* / Hydraulic"]
)
def test_the_actuation_can_be_chosen_inside_the_quote(style, edit):
    sheet = sheet_of(paper(actuation=None))
    edited = our_mail(sheet).replace("Mechanical / Pneumatic / Hydraulic / Spring applied", edit)
    assert_reads(reply(style("", edited), sheet).updated[0], FLYWHEEL)


@in_each_style
@pytest.mark.parametrize("edit", ["500 rpm", "600 rpm <- should be 500", "600 rpm\nno, 500"])
def test_a_correction_typed_on_our_read_back_is_read(style, edit):
    sheet = sheet_of(paper())
    text = style("One fix below.", our_mail(sheet)).replace("600 rpm", edit)
    assert_reads(reply(text, sheet).updated[0], FLYWHEEL | {"rpm": 500})


@in_each_style
def test_older_quoted_figures_do_not_undo_a_correction(style):
    first, now = sheet_of(paper()), sheet_of(paper(rpm="500"))
    thread = style(our_mail(now), style("Make it 500 rpm.", style(our_mail(first), paper())))
    reading = reply(style("What if we had 100 psi?", thread), now, sent=[our_mail(first), our_mail(now)])
    assert_reads(reading.updated[0], FLYWHEEL | {"rpm": 500, "pressure_psi": 100})
    assert reading.intents == {"what_if"}


@in_each_style
def test_a_reply_to_their_own_first_mail_does_not_undo_a_correction(style):
    assert reply(style("Any news?", paper()), sheet_of(paper(rpm="500"))).updated == {}


@pytest.mark.parametrize(
    ("text", "change"),
    [
        ("Sorry, the RPM is 500, not 600.", {"rpm": 500}),
        ("It's 500, not 600.", {"rpm": 500}),
        ("Oops, the weight should have been 350.", {"weight_lb": 350}),
        ("Change the speed from 600 to 500 rpm.", {"rpm": 500}),
        ("Can you rerun it with 5 seconds instead of 3?", {"stop_time_s": 5}),
        ("How about a 2 second stop?", {"stop_time_s": 2}),
        ("You have 250 lb but it is really 350 lb.", {"weight_lb": 350}),
        ("The pressure was 80 psi but is now 70.", {"pressure_psi": 70}),
        ("The 12 in disc is too big, we only have room for 10 in.", {"max_disc_diameter_in": 10}),
        ("What if we went hydraulic at 500 psi?", {"actuation": "hydraulic", "pressure_psi": 500}),
        ("All right except the pressure, which is 90.", {"pressure_psi": 90}),
        ("That was one stop per hour, not per minute.", {"stops_per_hour": 1}),
        ("The weight is in kg, not lb.", {"weight_lb": 551.2}),
    ],
)
def test_a_correction_changes_only_what_it_names(text, change):
    assert_reads(reply(text, sheet_of(paper())).updated[0], FLYWHEEL | change)


@pytest.mark.parametrize(
    "text",
    [
        "What is the price of the 12 in disc and 3 calipers?",
        "Please quote 2 of the 47 series with the 12 inch disc.",
        "Does the 12 in disc come with a 1.5 in bore?",
        "We'll order 4 next week, PO 4471.",
    ],
)
def test_talk_about_the_recommendation_changes_nothing(text):
    reading = reply(text, sheet_of(paper()))
    assert (reading.updated, reading.intents) == ({}, {"asks_other"})


def test_a_change_of_actuation_does_not_keep_the_old_pressure():
    assert asked(reply("What if it was hydraulic?", sheet_of(paper())).updated[0]) == ["pressure_psi"]


@pytest.mark.parametrize(
    "text",
    [
        "It's a solid disc, 24 in diameter.",
        'solid, 24" OD, 250 lb',
        "I don't know, but it is a solid 24 inch steel disc",
    ],
)
@pytest.mark.parametrize("gyration", [None, "0.75"])
def test_a_shape_replaces_the_radius_of_gyration_and_keeps_the_weight(text, gyration):
    got = inputs(reply(text, sheet_of(paper(gyration=gyration))).updated[0])
    assert [(part["od_in"], part["weight_lb"]) for part in got["parts"]] == [(24, 250)]
    assert not {"weight_lb", "gyration_radius_ft", "max_disc_diameter_in"} & got.keys()


def test_a_shape_can_come_after_its_diameter():
    sheet = sheet_of("Brake for a 250 lb flywheel, 24 in diameter, 600 rpm, stop in 3 s once a minute, 80 psi air.")
    assert inputs(reply("It's a solid disc.", sheet).updated[0])["parts"][0]["od_in"] == 24


def test_a_stop_time_replaces_a_distance_and_the_vehicle_stays_one():
    sheet = sheet_of(
        "Brake for a cart: 1800 lb, 9 in tire radius, 12 mph, stop in 20 ft, 30 stops/hr, 900 psi hydraulic"
    )
    updated = reply("Use a 2 second stop. And it's not a vehicle.", sheet).updated[0]
    assert (inputs(updated)["stop_time_s"], updated.vehicle) == (2, "yes")
    assert "stop_distance_ft" not in updated.values


def test_a_reply_can_reveal_a_vehicle():
    assert reply("By the way, this goes on a forklift.", sheet_of(paper())).updated[0].vehicle == "yes"


@pytest.mark.parametrize(
    ("first", "answer"),
    [
        (paper() + "\nRPM: 900", "600 is right"),
        (paper() + "\nRPM: 900", "It's 600, not 900"),
        (paper() + "\nRPM: 900", "Ignore the 900."),
        (paper(weight=None) + "\nWeight: 250", "pounds"),
        (paper(weight=None) + "\nWeight: 113.4", "That's in kg"),
        (paper(ambient="95 psi"), "ignore that"),
        (paper(ambient="95 psi"), "Ambient temperature, °F: n/a"),
        (paper(life="2000"), "none"),
        (paper() + "\nAlso 14 ft/s2.", "Ignore it"),
        (paper() + '\nThe other thing is 14".', "That's just the frame height."),
    ],
)
def test_a_doubt_can_be_settled_or_dismissed(first, answer):
    sheet = sheet_of(first)
    assert sheet.doubts
    assert_reads(reply(answer, sheet).updated[0], FLYWHEEL)


def test_an_unplaced_figure_can_be_named():
    sheet = sheet_of(paper() + '\nThe other thing is 14".')
    assert_reads(reply("That is the max disc diameter", sheet).updated[0], FLYWHEEL | {"max_disc_diameter_in": 14})


@pytest.mark.parametrize(
    ("first", "answer"), [("", "2 mil polyethylene"), ("It is polyethylene.", "2 mil"), ("It is felt.", "1 pli")]
)
def test_a_material_answers_a_question_about_tension(first, answer):
    sheet = sheet_of(UNWIND_PROSE.replace(" at 1 pli", "") + "\n" + first)
    assert questions(reply(answer, sheet).updated[0]) == []


@in_each_style
@pytest.mark.parametrize(
    "text",
    [
        UNWIND_PROSE,
        paper(weight="900", gyration="1.2", rpm="100", time="5"),
        "Another machine: 900 lb drum at 100 rpm.",
    ],
)
def test_a_new_application_inherits_nothing(style, text):
    sheet = sheet_of(paper(disc="12"))
    reading = reply(style(text, our_mail(sheet)), sheet)
    assert reading.updated == {}
    assert [inputs(new) for new in reading.worksheets] == [inputs(sheet_of(text, subject="Brake for a machine"))]


@pytest.mark.parametrize("origin", ["", "worksheet.pdf"])
def test_the_same_worksheet_with_its_blanks_filled_is_an_update(origin):
    reading = read_reply([Text(paper(), origin)], [sheet_of(paper(rpm=None, time=None))])
    assert reading.worksheets == []
    assert_reads(reading.updated[0], FLYWHEEL)


@in_each_style
def test_our_blank_worksheet_can_be_filled_in_where_it_is_quoted(style):
    ours = f"Please fill this in.\n\n{blank_worksheet()}\nReference: WCB-7K3M9Q"
    filled = ours.replace("application: ________", "application: winch on a truck").replace(
        "Company: ________", "Company: Acme"
    )
    filled = filled.replace("member, lb: ________", "member, lb: 250").replace("rpm: ________", "rpm: 600")
    sheet = reply(style("", filled), Worksheet(), sent=[ours]).updated[0]
    assert inputs(sheet) == {"weight_lb": 250, "rpm": 600}
    assert (sheet.vehicle, sheet.holds_load, sheet.contact.company) == ("yes", True, "Acme")
    assert reply(style("Thanks", ours), Worksheet(), sent=[ours]).updated == {}


@in_each_style
def test_our_mail_is_not_read_even_without_its_thread(style):
    assert read([Text(style("See this.", our_mail(sheet_of(paper(gyration=None)))))]).worksheets == []


@in_each_style
def test_answers_go_to_the_case_whose_heading_they_are_under(style):
    one, two = sheet_of(paper(pressure=None)), sheet_of(UNWIND_PROSE.replace("80 psi ", ""))
    filled = our_mail(one, two).replace(": ________", ": 80", 1).replace(": ________", ": 60", 1)
    updated = reply(style("", filled), one, two).updated
    assert_reads(updated[0], FLYWHEEL)
    assert_reads(updated[1], UNWIND | {"pressure_psi": 60})


@pytest.mark.parametrize(
    ("text", "pressures"),
    [
        ("For WCB-2B8X4T make it 100 psi.", {1: 100}),
        ("The unwind has 100 psi.", {1: 100}),
        ("Machine 1: 100 psi. Machine 2: 70 psi.", {0: 100, 1: 70}),
        ("Both have 100 psi.", {0: 100, 1: 100}),
        ("What if we had 100 psi?", {0: None, 1: None}),
    ],
)
def test_a_change_goes_to_the_case_it_names_or_is_asked_about(text, pressures):
    updated = reply(text, sheet_of(FLYWHEEL_PROSE), sheet_of(UNWIND_PROSE)).updated
    assert {at: inputs(sheet).get("pressure_psi") for at, sheet in updated.items()} == pressures


def test_an_answer_goes_to_the_only_case_that_lacks_it():
    updated = reply("600", sheet_of(paper(rpm=None)), sheet_of(UNWIND_PROSE)).updated
    assert list(updated) == [0]
    assert_reads(updated[0], FLYWHEEL)


def test_only_restated_values_stop_being_scanned():
    [sheet] = read([Text(paper(), "fax.png", scanned=True)]).worksheets
    updated = reply("The rpm is 600 and the weight is 260 lb", sheet).updated[0]
    assert {key for key, value in updated.values.items() if not value.source.scanned} == {"rpm", "weight_lb"}


@pytest.mark.parametrize(
    ("text", "intents"),
    [
        ("Thanks!", {"thanks"}),
        ("👍", {"thanks"}),
        ("Great, thank you very much.\n\nPat Example\nExample Works", {"thanks"}),
        ("Thanks, that's what I needed.", {"thanks"}),
        ("Thanks. What's the lead time?", {"asks_other"}),
        ("Thanks, but that won't work for us.", set()),
        ("Thanks. The last one you sold us caught fire.", {"courteous"}),
        ("Does it come in stainless?", {"asks_other"}),
        ("Yes, correct", {"confirms"}),
        ("correct", {"confirms"}),
        ("Those all look right to me", {"confirms"}),
        ("That is not correct", set()),
        ("No, those aren't right", set()),
        ("I'll check whether they are correct", set()),
        ("talk to a person", {"wants_person"}),
        ("Can someone call me?", {"wants_person"}),
        ("Please send me a blank worksheet", {"wants_form"}),
        ("I don't know", {"does_not_know"}),
        ("What is a radius of gyration?", {"does_not_know"}),
    ],
)
def test_intents(text, intents):
    reading = reply(text, sheet_of(paper()))
    assert (reading.intents, reading.updated) == (intents, {})


@pytest.mark.parametrize(
    ("text", "key"),
    [
        ("Take 90 psi off the pressure.", "pressure_psi"),
        ("The weight is wrong.", "weight_lb"),
        ("The speed is not right and the weight is 300 lb.", "rpm"),
    ],
)
def test_an_impossible_change_or_a_bare_objection_is_asked_about(text, key):
    assert asked(reply(text, sheet_of(paper())).updated[0]) == [key]


@pytest.mark.parametrize(
    ("text", "changed"),
    [
        ("We could add 20 psi.", {"pressure_psi": 100}),
        ("What if we had 20 psi less?", {"pressure_psi": 60}),
        ("Speed goes up by 100 rpm.", {"rpm": 700}),
        ("The new flywheel is 50 lb heavier.", {"weight_lb": 300}),
        ("What if it ran 10% faster?", {"rpm": 660}),
        ("Could it stop one second faster?", {"stop_time_s": 2}),
        ("What if we double the speed?", {"rpm": 1200}),
        ("Let it take twice as long to stop.", {"stop_time_s": 6}),
        ("What if it stopped twice as fast?", {"stop_time_s": 1.5}),
        ("We will stop half as often, with 5 psi more.", {"stops_per_hour": 30, "pressure_psi": 85}),
        ("The weight goes from 250 to 200 lb.", {"weight_lb": 200}),
    ],
)
def test_a_change_by_an_amount_or_a_factor_is_worked_out(text, changed):
    assert_reads(reply(text, sheet_of(paper())).updated[0], FLYWHEEL | changed)


def test_a_worked_out_change_shows_its_sum():
    assert reply("Add 40 lb.", sheet_of(paper())).updated[0].values["weight_lb"].note == "the earlier 250 lb plus 40 lb"


def test_a_bare_number_beside_a_change_is_asked_about():
    after = reply("Make it 5 seconds. We only ever see 72 out there.", sheet_of(paper())).updated[0]
    assert (inputs(after)["stop_time_s"], "72" in after.doubts[0].text) == (5, True)


@pytest.mark.parametrize(
    "text",
    [
        "The pressure is wrong, it is 70 psi.",
        "Is 70 psi enough?",
        "Pressure goes down to 70 psi.",
        "Does it work at 70 psi?",
    ],
)
def test_a_new_figure_is_taken_however_it_is_put(text):
    assert inputs(reply(text, sheet_of(paper())).updated[0])["pressure_psi"] == 70


@pytest.mark.parametrize(
    "text", ["Why do you need 50.7 psi?", "Is the 227 F peak a problem?", "Should I double-check the speed?"]
)
def test_a_question_about_our_figures_changes_nothing_and_goes_to_a_person(text):
    reading = reply(text, sheet_of(paper()))
    assert (reading.updated, reading.intents) == ({}, {"asks_other"})


def test_the_pronoun_one_is_no_figure():
    assert reply("the first one", sheet_of(paper(rpm=None))).updated == {}


@pytest.mark.parametrize("text", ["We are adding a 50 lb pulley to the shaft.", "We also bolt a 40 lb hub to it."])
def test_the_weight_of_something_else_is_asked_about_and_replaces_nothing(text):
    sheet = sheet_of(paper())
    after = reply(text, sheet).updated[0]
    assert (inputs(after), [doubt.reason for doubt in after.doubts]) == (inputs(sheet), ["unplaced"])
    assert reply("Ignore it.", after).updated[0].doubts == []
    settled = reply("The total is 290 lb.", after).updated[0]
    assert (inputs(settled)["weight_lb"], settled.doubts) == (290, [])


@pytest.mark.parametrize(
    "text", ["The crate must weigh under 70 lb for UPS.", "Ship to 500 Main St. Our forklift can unload up to 3000 lb."]
)
def test_shipping_details_are_no_inputs(text):
    assert reply(text, sheet_of(paper())).updated == {}


@pytest.mark.parametrize(
    "text",
    [
        "Our big lathe needs one too. The chuck is 600 lb and turns at 300 rpm.",
        "We also need a brake for our winder: 600 lb at 300 rpm.",
        "my other machine is a 600 lb drum at 300 rpm",
    ],
)
def test_another_machine_in_passing_inherits_nothing(text):
    reading = reply(text, sheet_of(paper()))
    assert (reading.updated, [inputs(each) for each in reading.worksheets]) == ({}, [{"weight_lb": 600, "rpm": 300}])


def test_going_back_to_a_pressure_is_no_back_pressure():
    found = inputs(reply("OK, go back to 60 psi.", sheet_of(paper())).updated[0])
    assert (found["pressure_psi"], "back_pressure_psi" in found) == (60, False)


def test_no_reference_is_read_as_a_figure():
    sheet, draw = sheet_of(paper(rpm=None)), random.Random(1)
    for _ in range(200):
        reference = "WCB-" + "".join(draw.choices("23456789CFGHKMNST", k=8))
        [updated] = reply(f"600\n\nThis is about {reference}", sheet).updated.values()
        assert (inputs(updated), asked(updated)) == (inputs(sheet_of(paper())), []), reference


@pytest.mark.parametrize("serial", ["7F27FH88", "QX-DZW98G4N", "K3C558TD"])
def test_a_serial_number_changes_nothing(serial):
    assert reply(f"Our order is {serial}.", sheet_of(paper())).updated == {}
