"""Real cases through a real browser and the real service, to the mail that leaves."""

import re

from playwright.sync_api import expect

from tests.support.mails import CART, CUSTOMER, mail, text_of
from tests.support.programs import eventually
from tests.web.console.people import PASSWORD, employ
from tests.web.console.samples import TOO_HOT


def mail_to(relay, address, words):
    return eventually(lambda: [each for each in relay.mails if address in each["To"] and words in text_of(each)])[0]


def test_an_agent_takes_a_case_through_triage_by_keyboard(office, service, relay, open_page):
    service.send(mail(TOO_HOT))
    relay.wait_for(1)
    page = open_page(service.url)
    page.get_by_label("Email").fill(employ(office, "agent"))
    page.get_by_label("Password").fill(PASSWORD)
    with page.expect_navigation():
        page.keyboard.press("Enter")

    page.keyboard.press("j")
    with page.expect_navigation():
        page.keyboard.press("Enter")
    expect(page.locator(".why")).to_contain_text("No standard package fits")
    page.keyboard.type("nThey meant 60, they say.")
    with page.expect_navigation():
        page.keyboard.press("Control+Enter")
    expect(page.locator(".message.note")).to_contain_text("They meant 60")
    expect(page.locator("#note")).to_be_empty()

    page.keyboard.type("rAn unfinished reply")
    page.keyboard.press("Escape")
    with page.expect_navigation():
        page.keyboard.press("e")
    page.get_by_label("Stop rate").fill("often")
    expect(page.get_by_label("Stop rate")).to_have_attribute("aria-invalid", "true")
    page.get_by_label("Stop rate").fill("60")
    expect(page.locator("#preview")).to_contain_text("3 × Series 47")
    with page.expect_navigation():
        page.keyboard.press("Control+Enter")
    expect(page.locator("#reply")).to_have_value("An unfinished reply")

    page.get_by_label("A comment for the customer").fill("Sized for 60 stops an hour.")
    page.get_by_role("button", name="Send recommendation").click()
    sent = mail_to(relay, CUSTOMER, "We recommend 3 × Series 47")
    assert "Sized for 60 stops an hour." in text_of(sent)
    assert "They meant" not in text_of(sent)
    page.get_by_role("link", name="Needs review").click()
    expect(page.get_by_role("heading", name="Nothing needs review")).to_be_visible()


def test_a_new_office_gets_a_manager_who_approves_a_vehicle_on_a_phone(service, relay, open_page):
    admin = open_page(eventually(lambda: re.search(r"http\S+/setup/\S+", service.log.read_text()))[0])
    for label, text in {"Name": "Ada", "Email": "ada@example.org", "Password": PASSWORD}.items():
        admin.get_by_label(label).fill(text)
    admin.get_by_role("button", name="Create admin").click()
    expect(admin.get_by_role("radio", name=re.compile("^Manager"))).to_be_checked()
    admin.get_by_label("Name", exact=True).fill("Mara Manager")
    admin.get_by_label("Email").fill("mara@example.org")
    admin.get_by_role("button", name="Add user").click()

    phone = open_page(admin.locator("#link").input_value(), viewport={"width": 390, "height": 800})
    phone.get_by_label("Password").fill(PASSWORD)
    phone.get_by_role("button", name="Save and sign in").click()
    service.send(mail(CART, subject="W" * 200))
    notice = mail_to(relay, "mara@example.org", "written approval")
    assert "Series" not in text_of(mail_to(relay, CUSTOMER, "not approved"))

    phone.get_by_role("button", name="Menu").click()
    phone.get_by_role("link", name="Needs approval").click()
    phone.locator(".list .open").click()
    case_url = re.search(r"http\S+/cases/[\w-]+", text_of(notice))[0]
    expect(phone).to_have_url(case_url)
    phone.get_by_label("Comment or conditions").fill("Off-road use only.")
    phone.get_by_role("button", name="Approve and send").click()

    letter = mail_to(relay, CUSTOMER, "Approved by Mara Manager")
    assert all(words in text_of(letter) for words in ("Series", "1,800 lb", "Off-road use only."))
    assert any(each.get_filename().endswith("approval.pdf") for each in letter.iter_attachments())

    others = [service.url + path for path in ("/cases", "/history", "/catalog", "/account")]
    for url in [case_url + tab for tab in ("", "/values", "/working", "/packages", "/audit")] + others:
        phone.goto(url)
        assert phone.evaluate("document.documentElement.scrollWidth") == 390, url
