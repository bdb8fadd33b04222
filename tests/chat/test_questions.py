"""The bot takes what it can from each message, and asks for the rest."""

import pytest

from intake.chat.limits import RefusedError
from intake.documents.model import File
from intake.store.models import Attachment, Crop
from intake.worksheet import blank_worksheet
from tests.chat.visitor import ADDRESS, FLYWHEEL_PACKAGE, figures, latest, talk, visit
from tests.documents.pdfs import STOPPING, pdf, worksheet
from tests.documents.scans import scan
from tests.support.desk import last_case, rows
from tests.support.mails import CART, FLYWHEEL, UNWIND, without

NO_SPEED = without(FLYWHEEL, "RPM")


def test_buttons_and_bare_numbers_lead_to_a_recommendation(office):
    chat = visit(office, "Stop a rotating load")
    assert latest(chat) == "What machine is it for?"
    talk(chat, "a shear", "250", "0.75", "600", "3")
    assert chat.screen().choices == ("Emergency only", "I don't know")
    screen = talk(chat, "60", "Pneumatic", "80")
    assert screen.answer.headline == FLYWHEEL_PACKAGE
    assert screen.sheet.description == "a shear"


def test_every_figure_in_a_sentence_is_taken_and_read_back(office):
    chat = visit(office, "We need to stop a 250 lb flywheel from 600 rpm in 3 seconds")
    assert figures(chat) == {"weight_lb": 250, "rpm": 600, "stop_time_s": 3}
    assert "Shaft speed: 600 rpm" in latest(chat)
    assert "radius of gyration" in latest(chat)


def test_a_bare_number_is_in_the_unit_that_the_question_named(office):
    chat = visit(office, "Stop a rotating load", "mixer", "100 kg")
    assert chat.screen().entries[-1].hint.startswith("In meters")
    talk(chat, "0.3048")
    assert figures(chat)["gyration_radius_ft"] == pytest.approx(1)


def test_an_impossible_number_is_refused_and_asked_for_again(office):
    chat = visit(office, NO_SPEED, "999999")
    assert "must be between" in latest(chat)
    assert "How fast does the brake shaft turn?" in latest(chat)
    assert "rpm" not in figures(chat)


@pytest.mark.parametrize("words", ["I don't know", "no idea", "what is radius of gyration?"])
def test_a_shape_stands_in_for_the_radius_of_gyration(office, words):
    chat = visit(office, without(FLYWHEEL, "Radius"), words)
    assert "shape" in latest(chat)
    screen = talk(chat, "solid disc, 24 in diameter")
    assert ("Inertia", "125 lb·ft²", "") in screen.answer.summary
    assert not last_case(office).follow_up


@pytest.mark.parametrize(
    ("turns", "inertia"),
    [
        (["solid disc", "24 inches"], "125"),
        (["it's a solid cast iron flywheel", "24"], "125"),
        (["I don't know", "2 ft", "Solid"], "125"),
        (["a disc", "Solid", "I think about 609.6 mm across"], "125"),
        (["not solid", "20", "16"], "142.4"),
        (["hollow, 20 in OD", "the bore is 16 in"], "142.4"),
        (["a tube", "16", "20", "20", "16"], "142.4"),
        (["solid disc", "the radius of gyration is 9 in"], "140.6"),
        (["solid disc", "I don't know", "0.75"], "140.6"),
        (["9 in"], "140.6"),
    ],
)
def test_a_shape_can_come_in_pieces_and_its_diameter_is_no_radius_of_gyration(office, turns, inertia):
    screen = visit(office, without(FLYWHEEL, "Radius"), *turns).screen()
    assert ("Inertia", f"{inertia} lb·ft²", "") in screen.answer.summary


def test_a_shape_waits_for_its_weight_and_outlasts_the_opening_of_a_case(office):
    chat = visit(office, without(FLYWHEEL, "Radius", "Weight"), "a solid disc", "Finish by email", ADDRESS)
    assert "weigh" in latest(chat)
    chat.edit("weight_lb", "250")
    assert latest(chat).endswith("What is its outside diameter?")
    assert ("Inertia", "125 lb·ft²", "") in talk(chat, "24").answer.summary


@pytest.mark.parametrize("words", ["solid with a heavy rim", "it isn't solid", "a disc"])
def test_a_part_is_not_taken_for_solid_on_doubtful_words(office, words):
    assert visit(office, without(FLYWHEEL, "Radius"), words, "24 in").screen().choices[:2] == ("Solid", "Hollow")


def test_a_small_change_in_the_panel_is_a_change(office):
    chat = visit(office, FLYWHEEL)
    chat.edit("rpm", "600.5")
    assert figures(chat)["rpm"] == 600.5


def test_a_material_stands_in_for_the_tension(office):
    screen = visit(office, without(UNWIND, "Amount of tension"), "I don't know", "2 mil polyethylene").screen()
    assert "caliper" in screen.answer.headline


def test_a_material_that_the_chart_lacks_leads_back_to_the_tension(office):
    chat = visit(office, without(UNWIND, "Amount of tension"), "I don't know", "rubber sheet")
    assert 'does not cover "rubber sheet"' in latest(chat)
    assert talk(chat, "1").answer


def test_a_figure_that_stays_unknown_is_left_until_last(office):
    chat = visit(office, without(NO_SPEED, "Stopping time"), "I don't know")
    assert "nameplate" in latest(chat)
    talk(chat, "I don't know")
    assert "seconds" in latest(chat)
    assert talk(chat, "3").choices == ("Talk to a person", "Finish by email")
    assert talk(chat, "600").answer.headline == FLYWHEEL_PACKAGE


def test_a_figure_that_we_cannot_place_is_asked_about_and_can_be_left_out(office):
    chat = visit(office, NO_SPEED, "it is about 14 inches")
    assert chat.screen().choices == ("Leave it out",)
    assert talk(chat, "Leave it out", "600").answer.headline == FLYWHEEL_PACKAGE


@pytest.mark.parametrize("when", range(4))
@pytest.mark.parametrize(
    ("remark", "status"), [("By the way, it goes on a forklift", None), ("it is on a hoist", "needs_review")]
)
def test_a_vehicle_or_a_hoist_sticks_in_whichever_turn_it_is_mentioned(office, when, remark, status):
    turns = [without(NO_SPEED, "Describe"), "a winder", "RPM: 600"]
    turns.insert(when, remark)
    screen = visit(office, *turns, "stopping time is 3 s", "It is not a vehicle, nor a hoist").screen()
    assert "Series" not in repr(screen)
    assert bool(screen.warning) == (status is None)
    assert status is None or last_case(office).status == status


def test_a_vehicle_sticks_when_it_comes_with_a_figure(office):
    assert visit(office, NO_SPEED, "600 rpm, on a golf cart").screen().warning
    assert visit(office, NO_SPEED, "600 rpm\nThis goes on our golf cart.\nThanks").screen().warning


def test_a_vehicle_stays_one_when_its_figures_are_removed(office):
    chat = visit(office, NO_SPEED)
    chat.edit("vehicle_weight_lb", "1800")
    chat.edit("vehicle_weight_lb", "")
    assert talk(chat, "RPM: 600").warning


def test_the_labels_of_our_own_worksheet_do_not_make_it_a_vehicle(office):
    chat = visit(office, f"{FLYWHEEL}\n{blank_worksheet()}")
    assert chat.screen().answer.headline == FLYWHEEL_PACKAGE


def test_the_panel_changes_adds_and_removes_figures(office):
    chat = visit(office, FLYWHEEL)
    chat.edit("max_disc_diameter_in", "254 mm")
    assert "10 in disc" in chat.screen().answer.headline
    chat.edit("rpm", "")
    screen = chat.screen()
    assert screen.answer is None
    assert [each.field.key for each in screen.figures if not each.shown] == ["rpm"]
    with pytest.raises(RefusedError, match="does not measure"):
        chat.edit("rpm", "600 psi")
    with pytest.raises(RefusedError, match="from the list"):
        chat.edit("price", "1")


def test_a_second_application_is_never_mixed_into_the_first(office):
    chat = visit(office, FLYWHEEL, UNWIND)
    assert "another application" in latest(chat)
    assert "web_width_in" not in figures(chat)
    chat = visit(office, f"{FLYWHEEL}\n\n{CART}")
    assert "another application" in " ".join(entry.text for entry in chat.screen().entries)


def test_an_attached_worksheet_is_read_and_goes_to_the_case(office):
    chat = visit(office)
    chat.say("", [File("../../broken.pdf", b"%PDF-1.7 and no more")])
    assert "I could not read broken.pdf" in latest(chat)
    chat.say("", [File("broken.pdf", pdf(worksheet(STOPPING)))])
    assert chat.screen().answer.headline == FLYWHEEL_PACKAGE
    assert [each.name for each in rows(office, Attachment)] == ["broken.pdf", "broken (2).pdf"]


def test_figures_from_an_image_get_no_answer_until_the_visitor_confirms_them(office):
    pytest.importorskip("rapidocr")
    chat = visit(office)
    chat.say("", [File("photo.png", scan(STOPPING))])
    screen = talk(chat, "the speed is 900 rpm")
    assert (screen.answer, screen.reference, screen.choices) == (None, "", ("These figures are right",))
    assert {each.field.key for each in screen.to_confirm} == STOPPING.keys() - {"rpm"}
    assert talk(chat, "no, that is not right").answer is None
    assert "caliper" in talk(chat, "These figures are right").answer.headline
    assert rows(office, Crop)
