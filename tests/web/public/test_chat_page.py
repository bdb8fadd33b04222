"""The chat in a real browser."""

import functools
import threading
from contextlib import contextmanager
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest
from playwright.sync_api import expect

from intake.cases import approval, staff
from tests.chat.visitor import ADDRESS, FLYWHEEL_PACKAGE
from tests.documents.pdfs import STOPPING, pdf, worksheet
from tests.documents.scans import scan
from tests.support.desk import hire, last_case, leaving, rows, working
from tests.support.mails import CART, FLYWHEEL, text_of, without

PHONE = {"viewport": {"width": 390, "height": 780}, "is_mobile": True, "has_touch": True}
expect.set_options(timeout=30_000)


def say(page, *turns):
    for turn in turns:
        page.get_by_label("Your message").fill(turn)
        page.get_by_label("Your message").press("Enter")
        expect(page.locator("#busy")).to_be_hidden()


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()
    expect(page.locator("#busy")).to_be_hidden()


def headline(page):
    return page.locator(".answer h2")


def test_a_stopping_case_from_the_first_button_to_the_sheet_and_the_mail(open_page, site, office):
    page = open_page(f"{site.url}/chat")
    press(page, "Stop a rotating load")
    say(page, "flywheel on a shear", "250", "9 in", "900", "3", "1 a minute")
    page.locator("#figure-rpm summary").click()
    page.get_by_role("textbox", name="Shaft speed").fill("600 psi")
    page.keyboard.press("Enter")
    expect(page.locator("#figure-rpm .error")).to_contain_text("does not measure")
    page.get_by_role("textbox", name="Shaft speed").fill("600")
    page.keyboard.press("Enter")
    expect(page.locator("#figure-rpm .value")).to_have_text("600 rpm")
    expect(page.locator("#figure-rpm summary")).to_be_focused()
    press(page, "Pneumatic")
    say(page, "80")
    expect(headline(page)).to_have_text(FLYWHEEL_PACKAGE)
    expect(headline(page)).to_be_in_viewport()

    with page.expect_download() as download:
        page.get_by_role("link", name="Calculation sheet").click()
    assert download.value.path().read_bytes().startswith(b"%PDF")
    page.get_by_label("Email me this answer").fill(ADDRESS)
    page.keyboard.press("Enter")
    expect(page.get_by_label("A copy is on its way")).to_have_value(ADDRESS)
    assert FLYWHEEL_PACKAGE in text_of(leaving(office)[0])
    assert page.context.cookies() == []


def test_a_tensioning_case_on_a_phone_survives_a_reload_and_a_later_visit(open_page, site, office):
    page = open_page(f"{site.url}/chat", **PHONE)
    say(page, "I need a brake for an unwind. The web is 36 in wide.")
    press(page, "I don't know")
    page.reload()
    say(page, "40 lb paper", "30 in diameter")
    page.goto(f"{site.url}/chat")
    expect(page.get_by_role("log")).to_contain_text("How fast does the web run?")
    say(page, "250", "air at 80 psi")
    expect(headline(page)).to_contain_text("pneumatic caliper")
    assert page.evaluate("[...document.querySelectorAll('html, .scroller')].every(e => e.scrollWidth <= 390)")

    expect(page.locator("#panel")).to_be_hidden()
    page.get_by_role("button", name="Your figures").click()
    expect(page.locator("#figure-roll_radius_in .value")).to_have_text("15 in")
    press(page, "Close")
    page.get_by_role("link", name="New chat").click()
    expect(page.locator("#log .entry")).to_have_count(1)
    assert [case.kind for case in rows(office)] == ["tensioning"]


def test_a_vehicle_waits_and_the_managers_approval_arrives_by_itself(open_page, site, office):
    page = open_page(f"{site.url}/chat")
    press(page, "Brake a vehicle")
    say(page, "utility cart", "1800", "9", "12", "20", "30", "hydraulic, 900 psi")
    expect(page.locator(".answer")).to_contain_text("not approved until W.C. Branham approves it in writing")
    assert "Series" not in page.content()
    assert site.get(f"{page.url}/calculation.pdf").status_code == 404

    page.get_by_label("Your message").fill("half a thought")
    with working(office, hire(office, "manager")) as (desk, case):
        approval.approve(desk, case)
    expect(headline(page)).to_contain_text("Series")
    expect(page.get_by_role("link", name="Approval letter")).to_be_visible()
    expect(page.get_by_label("Your message")).to_have_value("half a thought")


def test_talking_to_a_person_keeps_markup_as_text_both_ways(open_page, site, office):
    page = open_page(f"{site.url}/chat")
    say(page, "<img src=x> <b>hello</b>")
    press(page, "Talk to a person")
    with working(office, hire(office, "agent")) as (desk, case):
        staff.reply(desk, case, "Is it <i>this</i> one?")
    expect(page.locator(".entry.staff")).to_contain_text("Is it <i>this</i> one?")
    expect(page.locator("#log").locator("img, b, i")).to_have_count(0)
    assert last_case(office).status == "waiting"


def test_a_dropped_file_is_read(open_page, site):
    page = open_page(f"{site.url}/chat")
    page.evaluate(
        """bytes => {
            const dataTransfer = new DataTransfer();
            dataTransfer.items.add(new File([new Uint8Array(bytes)], "worksheet.pdf"));
            document.body.dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true}));
        }""",
        list(pdf(worksheet(STOPPING))),
    )
    expect(headline(page)).to_have_text(FLYWHEEL_PACKAGE)


def test_a_photo_is_confirmed_beside_strips_of_itself(open_page, site):
    pytest.importorskip("rapidocr")
    page = open_page(f"{site.url}/chat")
    page.locator("#files").set_input_files({"name": "photo.png", "mimeType": "image/png", "buffer": scan(STOPPING)})
    expect(page.locator(".scanned img")).to_have_count(len(STOPPING), timeout=120_000)
    assert site.get(page.locator(".scanned img").first.get_attribute("src")).content.startswith(b"\x89PNG")
    press(page, "These figures are right")
    expect(headline(page)).to_have_text(FLYWHEEL_PACKAGE)


def test_a_message_that_could_not_be_sent_stays_in_the_box(open_page, site):
    page = open_page(f"{site.url}/chat")
    page.context.set_offline(True)
    say(page, CART)
    expect(page.get_by_role("alert")).to_contain_text("could not be reached")
    expect(page.get_by_label("Your message")).to_have_value(CART)


def test_the_chat_works_without_scripts(open_page, site):
    page = open_page(f"{site.url}/chat", java_script_enabled=False)
    page.get_by_label("Your message").fill(without(FLYWHEEL, "Actuation"))
    press(page, "Send")
    press(page, "Pneumatic")
    expect(headline(page)).to_have_text(FLYWHEEL_PACKAGE)


@contextmanager
def other_site(folder):
    """To a browser, localhost is another site than 127.0.0.1."""
    server = ThreadingHTTPServer(("127.0.0.1", 0), functools.partial(SimpleHTTPRequestHandler, directory=folder))
    threading.Thread(target=server.serve_forever).start()
    try:
        yield f"http://localhost:{server.server_port}"
    finally:
        server.shutdown()
        server.server_close()


def test_a_listed_origin_can_embed_the_chat_and_another_cannot(browser, serve, make_office, tmp_path):
    with other_site(tmp_path) as listed, other_site(tmp_path) as unlisted:
        site = serve(make_office(embed_origins=[f"{listed}/"]))
        (tmp_path / "index.html").write_text(f'<iframe src="{site.url}/chat" width="420" height="640"></iframe>')
        page = browser.new_page()
        page.goto(listed)
        frame = page.frame_locator("iframe")
        say(frame, without(FLYWHEEL, "RPM"))
        page.goto("about:blank")
        page.goto(listed)
        expect(frame.get_by_role("log")).to_contain_text("How fast")
        say(frame, "600")
        expect(headline(frame)).to_have_text(FLYWHEEL_PACKAGE)

        with page.expect_console_message(lambda said: "frame-ancestors" in said.text):
            page.goto(unlisted)
        page.close()
