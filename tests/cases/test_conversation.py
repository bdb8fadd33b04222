from datetime import timedelta

import pytest
from sqlalchemy import update

from intake.cases import staff
from intake.cases.assessment import assessment_of
from intake.cases.timers import run_timers
from intake.store.base import now
from intake.store.models import Message, Outbound, Revision
from tests.support.desk import deliver, hire, last_case, leaving, rows, working
from tests.support.mails import CART, CUSTOMER, FLYWHEEL, HOIST, OURS, UNWIND, answer, mail, text_of, without

NO_RPM = without(FLYWHEEL, "RPM")


def latest(office):
    return assessment_of(rows(office, Revision)[-1])


def test_only_what_is_missing_is_asked_and_a_bare_number_answers_it(office):
    [question] = deliver(office, mail(NO_RPM))
    assert text_of(question).count("________") == 1
    assert "Shaft speed, rpm: ________" in text_of(question)
    assert last_case(office).status == "needs_info"

    [reply] = deliver(office, answer(question, "600"))
    assert "We recommend 3 × Series 47" in text_of(reply)
    assert [case.status for case in rows(office)] == ["recommended"]
    first, _, second, _ = rows(office, Message)
    sources = {key: value.source.message_id for key, value in latest(office).sheet.values.items()}
    assert (sources["weight_lb"], sources["rpm"]) == (first.id, second.id)


def test_a_what_if_makes_a_revision_and_says_what_changed(office):
    [first] = deliver(office, mail())
    [second] = deliver(office, answer(first, "What if we had 100 psi?"))
    assert "Pressure available was 80 psi and is now 100 psi" in text_of(second)
    assert [assessment_of(each).sheet.values["pressure_psi"].value for each in rows(office, Revision)] == [80, 100]


def test_thanks_gets_no_reply(office):
    [reply] = deliver(office, mail())
    assert deliver(office, answer(reply, "Thanks, that's great!")) == []
    assert (last_case(office).status, last_case(office).queued_at) == ("recommended", None)


@pytest.mark.parametrize("kept", ["References", "to", "subject"])
def test_any_one_link_continues_the_case(office, kept):
    [question] = deliver(office, mail(NO_RPM))
    lost = {"References": None, "In_Reply_To": None, "to": OURS, "subject": "My answer"}
    del lost[kept]
    deliver(office, answer(question, "600", **lost))
    assert [case.status for case in rows(office)] == ["recommended"]


def test_a_stranger_who_quotes_a_case_learns_nothing_and_changes_nothing(office):
    [reply] = deliver(office, mail())
    before = last_case(office)
    [told] = deliver(office, answer(reply, "RPM: 900", sender="stranger@example.net", Reply_To=CUSTOMER))
    original, theirs = rows(office)
    assert (original.version, theirs.status) == (before.version, "needs_review")
    assert not any(secret in told.as_string() for secret in ("250 lb", "Series", original.token, original.reference))


def test_a_colleague_in_copy_may_answer_and_is_answered(office):
    [question] = deliver(office, mail(NO_RPM, Cc="colleague@example.com"))
    [reply] = deliver(office, answer(question, "600 rpm", sender="colleague@example.com"))
    assert (reply["To"], [case.status for case in rows(office)]) == ("colleague@example.com", ["recommended"])


def test_a_new_worksheet_on_an_old_thread_inherits_nothing(office):
    [reply] = deliver(office, mail())
    [second] = deliver(office, answer(reply, "Here is another machine.\n\n" + without(UNWIND, "Amount of pressure")))
    old, new = rows(office)
    assert (old.status, new.status, latest(office).unresolved) == ("recommended", "needs_info", ["pressure_psi"])
    assert old.reference not in second["Subject"]
    deliver(office, answer(second, "90"))
    assert (latest(office).sizing.kind, last_case(office).status) == ("tensioning", "recommended")


def test_several_worksheets_make_a_case_each_and_one_reply(office):
    [reply] = deliver(office, mail(f"Machine 1\n{FLYWHEEL}\nMachine 2\n{without(UNWIND, 'Web velocity')}"))
    assert [case.status for case in rows(office)] == ["recommended", "needs_info"]
    assert all(case.reference in text_of(reply) for case in rows(office))

    [second] = deliver(office, answer(reply, "250 fpm"))
    assert [case.status for case in rows(office)] == ["recommended", "recommended"]
    assert "Series 200" in text_of(second)


def test_two_rounds_without_progress_go_to_a_person_and_the_bot_goes_quiet(office):
    [question] = deliver(office, mail(NO_RPM))
    [again] = deliver(office, answer(question, "It is the blue one."))
    [handover] = deliver(office, answer(again, "The one by the door."))
    assert "Shaft speed" in text_of(again)
    assert "customer service" in text_of(handover)

    assert deliver(office, answer(handover, "RPM: 600")) == []
    assert (last_case(office).status, latest(office).outcome) == ("needs_review", "recommended")


@pytest.mark.parametrize("text", ["Can I talk to a person?", "What is the price and lead time?"])
def test_asking_for_a_person_or_a_price_goes_to_customer_service(office, text):
    [reply] = deliver(office, mail())
    [handover] = deliver(office, answer(reply, text))
    assert "We have passed this to customer service" in text_of(handover)
    assert last_case(office).status == "needs_review"


def test_a_price_question_beside_a_worksheet_gets_the_answer_and_a_follow_up(office):
    [reply] = deliver(office, mail(FLYWHEEL + "\nWhat is the price and lead time?"))
    assert "We recommend" in text_of(reply)
    assert "Customer service will answer that" in text_of(reply)
    assert (last_case(office).status, bool(last_case(office).queued_at)) == ("recommended", True)


def test_the_bot_is_quiet_once_staff_have_written(office):
    deliver(office, mail(NO_RPM))
    with working(office, hire(office, "agent")) as (desk, case):
        staff.reply(desk, case, "How fast does it turn?")
    [written] = leaving(office)
    assert (written["Auto-Submitted"], last_case(office).status) == (None, "waiting")
    assert deliver(office, answer(written, "600 rpm")) == []
    assert last_case(office).status == "needs_review"


def test_a_hoist_goes_to_review_with_the_reason_and_no_package(office):
    [reply] = deliver(office, mail(HOIST))
    assert "raised load" in text_of(reply)
    assert "Series" not in text_of(reply)
    assert last_case(office).status == "needs_review"


def test_when_nothing_fits_the_customer_can_try_the_change_we_name(office):
    [reply] = deliver(office, mail(FLYWHEEL.replace("psi: 80", "psi: 6") + "Maximum allowable disc diameter, in: 10\n"))
    assert "WHAT WOULD MAKE IT FIT" in text_of(reply)
    [second] = deliver(office, answer(reply, "We can get 100 psi."))
    assert "We recommend" in text_of(second)


def test_other_mail_is_acknowledged_and_only_a_would_be_customer_gets_the_blank(office):
    [invoice] = deliver(office, mail("Please send a copy of invoice 20417.", subject="Invoice"))
    [blank] = deliver(office, mail("We need a brake for a mixer. What do you need to know?"))
    assert "Web width" not in text_of(invoice)
    assert "Web width" in text_of(blank)
    assert [part.get_filename() for part in blank.iter_attachments()] == ["sizing-worksheet.pdf"]

    [reply] = deliver(office, answer(blank, FLYWHEEL))
    assert "We recommend" in text_of(reply)
    assert [case.status for case in rows(office)] == ["needs_review", "recommended"]


def test_a_vehicle_named_before_any_figures_is_still_a_vehicle_when_they_come(office):
    [blank] = deliver(office, mail("We need a brake for our forklift's drive wheel. What do you need to know?"))
    replies = deliver(office, answer(blank, without(FLYWHEEL, "Describe")))
    assert all(case.vehicular for case in rows(office))
    assert not any("We recommend" in text_of(reply) for reply in replies)


def test_a_metric_customer_is_answered_in_metric_with_us_units_beside(office):
    body = "Web width: 800 mm\nTension: 175 N/m\nRoll diameter: 900 mm\nLine speed: 90 m/min\nAir supply: 6 bar"
    [reply] = deliver(office, mail(body))
    assert "Web width: 800 mm (31.5 in)" in text_of(reply)
    assert "N·m" in text_of(reply)


def after(office, **delay):
    with office.desk(at=now() + timedelta(**delay)) as desk:
        run_timers(desk)
    with office.database.transaction() as session:
        session.execute(update(Outbound).values(due_at=now()))
    return leaving(office)


def test_a_silent_customer_is_reminded_once_then_closed_and_can_come_back(office):
    deliver(office, mail(NO_RPM))
    assert after(office, days=2) == []
    [reminder] = after(office, days=4)
    assert "Shaft speed" in text_of(reminder)
    assert (after(office, days=8), last_case(office).status) == ([], "needs_info")
    assert (after(office, days=12), last_case(office).status) == ([], "closed")

    deliver(office, answer(reminder, "600"))
    assert [case.status for case in rows(office)] == ["recommended"]


def test_customer_service_is_told_once_of_overdue_cases(make_office):
    office = make_office(service_addresses="service@example.org", response_target_hours=4)
    deliver(office, mail(HOIST), mail(CART), mail())
    assert after(office, hours=3) == []
    [notice] = after(office, hours=5)
    assert notice["To"] == "service@example.org"
    assert [case.reference in text_of(notice) for case in rows(office)] == [True, True, False]
    assert after(office, hours=9) == []


@pytest.mark.parametrize(
    ("text", "replies"), [("Please cancel that, wrong data.", 1), ("Thanks, the board decides next month.", 0)]
)
def test_any_other_remark_on_a_settled_case_reaches_staff(office, text, replies):
    [reply] = deliver(office, mail())
    assert len(deliver(office, answer(reply, text))) == replies
    assert last_case(office).queued_at
