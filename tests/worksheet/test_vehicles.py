import pytest

from intake.worksheet import Text, classify, read
from tests.worksheet.mails import paper, sheet_of


@pytest.mark.parametrize(
    ("text", "vehicle"),
    [
        *(
            (text, "yes")
            for text in ("fork-lift", "two AGVs", "Go-Kart", "skid steer", "e-bike", "mine locomotive", "golf carts")
        ),
        *(
            (text, "yes")
            for text in ("no air on the truck", "a test vehicle", "towed by a tractor", "self-propelled sprayer")
        ),
        *(
            (text, "maybe")
            for text in ("gantry trolley", "parking brake", "a cart, but not really a vehicle", "runs on rails")
        ),
        *(
            (text, "no")
            for text in ("not a vehicle", "non-vehicular", "Vehicle: no", "car wash brush", "truck tire tester")
        ),
        *((text, "no") for text in ("We test motorcycle clutches on a rig", "the carriage of our band saw")),
        *(
            (text, "yes")
            for text in ("We make forklift axles, and test them on a rig", "We make golf carts in our lab")
        ),
        *((text, "maybe") for text in ("a trolley in our steel mill", "it runs on tractor hydraulics")),
        *((text, "maybe") for text in ("our guy drives it round the rink", "a haywagon", "new rear calipers")),
        *((text, "maybe") for text in ("it runs along a track", "Polaris rear brake; I have a lathe")),
        *((text, "maybe") for text in ("the robot roams the wards", "when I drive down the lane", "its road axle")),
        *((text, "no") for text in ("we run about 600 rpm", "I steered you wrong", "a DC shunt motor")),
        ("a diesel runabout", "maybe"),
        *((text, "no") for text in ("a motor drives it through a belt", "the web travels at 250 fpm")),
        *((text, "yes") for text in ("horse-drawn buggies", "a jogging stroller")),
        *((text, "no") for text in ("rolls are loaded by forklift", "I am with Badger Cart Company", "nobody cares")),
    ],
)
def test_a_vehicle_is_recognised_from_its_words(text, vehicle):
    assert classify(text).vehicle == vehicle


@pytest.mark.parametrize(
    ("text", "holds"),
    [
        *(
            (text, True)
            for text in ("mine hoist", "raised by a winch", "kiddie ride", "it must hold the load", "stage rigging")
        ),
        *((text, False) for text in ("not a hoist or lift", "we change rolls with a crane", "rides on a shaft")),
    ],
)
def test_a_held_load_is_recognised_from_its_words(text, holds):
    assert classify(text).holds_load == holds


def test_a_vehicle_is_found_in_the_subject_the_description_the_fields_or_a_covering_note():
    assert sheet_of(paper(), subject="Forklift brake").vehicle_evidence == "forklift"
    assert sheet_of(paper(description="Golf Cart")).vehicle == "yes"
    assert sheet_of("Brake for our robot: 900 lb, 6 in wheel radius, 4 mph").vehicle == "yes"
    assert sheet_of(paper() + "\nThanks,\nPat\n\nIt goes on the axle of our new trailer.").vehicle == "yes"
    assert read([Text("This is for a tow tractor."), Text(paper(), "a.pdf")]).worksheets[0].vehicle == "yes"
    assert sheet_of("We need a brake for a golf cart.").vehicle == "yes"


def test_a_footnote_under_the_signature_may_name_the_vehicle():
    assert sheet_of(paper() + "\n\nRegards,\nPat\n\n* One rear wheel of the lorry that it is for.").vehicle != "no"
