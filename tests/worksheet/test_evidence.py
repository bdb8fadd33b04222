"""What is too little to go on, and what a mail program or a spreadsheet does to a good worksheet."""

import textwrap

import pytest

from intake.sizing import size
from intake.worksheet import Text, application, inputs, read
from tests.worksheet.mails import FLYWHEEL, FLYWHEEL_PROSE, UNWIND, asked, assert_reads, paper, sheet_of

ROWS = [
    ("Weight of rotating member, lb.", "250"),
    ("Radius of gyration of rotating member, ft.", "0.75"),
    ("RPM", "600"),
    ("Stopping time required, seconds.", "3"),
    ("# of stops / minute", "1"),
    ("Disc thickness, in.", ""),
    ("Actuation", "Pneumatic"),
    ("Amount of pressure available, psi.", "80"),
]
CELLS = [
    ("Rotating mass", "W", "250", "lb"),
    ("Radius of gyration", "K", "9", "in"),
    ("Speed", "N", "600", "1/min"),
    ("Stop time", "t", "3", "s"),
    ("Stops", "z", "60", "1/h"),
    ("Air pressure", "p", "80", "psi"),
]
DUTY = "\nRPM: 600\nStop in 3 s, 60 stops an hour, 80 psi air."


@pytest.mark.parametrize(
    "text",
    [
        "\n".join(f"{value}\t{label}" for label, value in ROWS),
        "\n".join(f'"{label}","{value}"' for label, value in ROWS),
        "\n".join(f"> {label}\n[DK] {value}" for label, value in ROWS if value),
        "\n".join(f"3.{n} {label} {value}" for n, (label, value) in enumerate(ROWS, 1)),
        "\n".join(textwrap.wrap(" ".join(f"{label} {value}" for label, value in ROWS if value), 72)),
        "\n".join("\t".join(row) for row in CELLS),
        "\n".join(f"{label}\t{unit}\t{value}" for label, _, value, unit in CELLS),
        "\n".join(f"{label}\t[{unit}]\t{value}" for label, _, value, unit in CELLS),
        "\n".join(f"{label},{value},{unit}" for label, _, value, unit in CELLS),
        "Wt. of rot. member (lb) - 250\nRad. of gyr. (ft) - .75" + DUTY,
        "Weight\t250 lb\tRPM\t600\nK\t9 in\tStop time\t3 s\nStops/hr\t60\tAir\t80 psi",
        f"{FLYWHEEL_PROSE}\n\nCURRENT BRAKE\ndisc: 10 in\npressure: 40 psi",
        f"{FLYWHEEL_PROSE}\n\nBob\nAcme Truck Equipment\nP 309-555-0115  F 309-555-0116",
        f"{FLYWHEEL_PROSE}\n\nBob Smith | Plant Engineer\nHome of the 3,600 rpm pump!\nTrucks use Gate 2.",
        f"{FLYWHEEL_PROSE} We are closed from 8 to 24 August.",
        f"Last month you sized a brake for our 100 lb rotor at 1800 rpm. Now a bigger one: {FLYWHEEL_PROSE}",
    ],
)
def test_the_flywheel_is_read_and_nothing_else(text):
    assert_reads(sheet_of(text), FLYWHEEL)


@pytest.mark.parametrize(("value", "feet"), [("0.3\nm", 0.9843), ("1\n1/2", 1.5), ("1 ft\n6 in", 1.5)])
def test_a_value_that_the_mail_program_broke_is_read_whole(value, feet):
    text = f"Weight: 250 lb\nRadius of gyration of rotating member, ft.  {'. ' * 12}{value}{DUTY}"
    assert_reads(sheet_of(text), FLYWHEEL | {"gyration_radius_ft": feet})


def test_the_wrapped_end_of_the_printed_list_is_not_a_choice():
    text = "> Actuation: Mechanical • Pneumatic • Hydraulic •\nSpring Applied\npneumatic\n\n"
    assert_reads(sheet_of(text + FLYWHEEL_PROSE), FLYWHEEL)


def test_a_temperature_alone_in_a_spreadsheet_is_not_the_ambient():
    sheet = "\n".join(f"{label}\t{value}" for label, value in ROWS) + "\n\n\t\t11 ℃"
    [found] = read([Text(sheet, "sizing.xlsx")]).worksheets
    assert_reads(found, FLYWHEEL)


def test_a_speed_with_no_unit_is_asked_about():
    assert asked(sheet_of("Width: 2200 mm\nTotal tension: 150 N\nRoll diameter: 500 mm\nSpeed: 60\nAir: 6 bar")) == [
        "web_speed_fpm"
    ]


def test_a_note_that_denies_the_printed_unit_draws_a_question():
    assert "weight_lb" in asked(sheet_of("Sorry, I used metric units.\n" + paper()))


@pytest.mark.parametrize("speed", ["at 300 rpm", "geared down 2:1", "at half speed"])
def test_a_geared_part_slows_only_itself(speed):
    parts = f"Part 1: solid disc, 24 in diameter, 300 lb\nPart 2: solid disc, 24 in diameter, 300 lb, {speed}"
    assert size(application(sheet_of(parts + DUTY))).results["inertia_lb_ft2"] == pytest.approx(187.5)


@pytest.mark.parametrize(("words", "name"), [("Visit example.com flywheel", "flywheel"), ("Buy pills", "disc")])
def test_a_part_is_named_only_from_our_own_words(words, name):
    [part] = inputs(sheet_of(f"{words}: solid disc, 24 in diameter, 300 lb{DUTY}"))["parts"]
    assert part["name"] in (name, "disc")


def test_a_web_on_a_vehicle_is_read_as_a_web_and_still_flagged():
    sheet = sheet_of("Unwind mounted on a truck: 36 in web at 1 pli, 30 in diameter rolls, 250 fpm, 80 psi air.")
    assert sheet.vehicle == "maybe"
    assert UNWIND.keys() == inputs(sheet).keys()
