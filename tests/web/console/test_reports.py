import re
from datetime import UTC, datetime, timedelta

import pytest

from intake.cases import approval, staff
from tests.support.desk import hire
from tests.support.mails import CART, FLYWHEEL, HOIST, without
from tests.web.console.samples import opened_at

MARCH = {"since": "2025-03-01", "until": "2025-03-31"}


def march(day, hour=18):
    return datetime(2025, 3, day, hour, tzinfo=UTC)


@pytest.fixture
def past(office):
    """Six cases in March, Chicago time, beside spam and one from February that stays open."""
    opened_at(office, march(1, hour=5), HOIST)
    for moment in (march(1, hour=6), march(10)):
        opened_at(office, moment)
    opened_at(office, march(11), without(FLYWHEEL, "RPM"))
    opened_at(office, march(11), channel="import")
    hoist, cart, spam = (opened_at(office, march(12), body) for body in (HOIST, CART, FLYWHEEL))
    manager = hire(office, "manager", "Mara")
    with office.desk(manager, at=march(12) + timedelta(hours=5)) as desk:
        staff.close(desk, desk.case(hoist.reference))
        staff.close(desk, desk.case(spam.reference), spam=True)
    with office.desk(manager, at=march(15)) as desk:
        approval.approve(desk, desk.case(cart.reference))


def cases_behind(person, link):
    return len(person.open(link).links(".list .open"))


def test_the_history_counts_a_range_of_local_days(agent, past):
    page = agent.open("/history", **MARCH)
    assert page.texts(".tile b") == ["6", "60 %", "< 1 s", "< 1 s", "2"]
    rankings = {
        each.css_first("h2").text(): [link.text(separator=" ", strip=True).split() for link in each.css("a:has(b)")]
        for each in page.html.css(".ranking")
    }
    assert [row[-1] for row in rankings["Time to resolution"]] == ["2", "0", "1", "1", "0"]
    assert rankings["Fields most often missing"] == [["Shaft", "speed", "1"]]
    assert rankings["Vehicles decided in these days"][0] == ["Approved", "1"]
    assert agent.open("/history", since="2025-03-12", until="2025-03-12").texts(".tile b")[3] == "5 h"


@pytest.mark.parametrize(
    "days",
    [
        {"since": "2025-03-09", "until": "2025-03-16"},
        {"since": "2024-12-30", "until": "2025-03-13"},
        {"since": "2024-08-31", "until": "2025-04-02"},
        {"since": "2021-01-01", "until": "2025-03-11"},
    ],
)
def test_every_number_opens_exactly_the_cases_behind_it(agent, past, days):
    page = agent.open("/history", **days)
    claims = [(link, link.css_first("b").text()) for link in page.html.css(".ranking a:has(b)")]
    claims += [(link, re.search(r": (\d+) case", link.attributes["title"])[1]) for link in page.html.css(".stacks a")]
    for tile in page.html.css(".tile"):
        note, figure = (tile.css_first(tag).text() for tag in ("small", "b"))
        claims.append((tile, re.search(r"\d+", note if " of " in note else figure)[0]))
    assert sum(int(number) for _, number in claims) > 20
    for link, number in claims:
        assert cases_behind(agent, link.attributes["href"]) == int(number), link.attributes["href"]


def test_a_decision_on_what_proves_to_be_spam_is_not_counted(office, agent):
    cart = opened_at(office, march(12), CART)
    with office.desk(hire(office, "manager"), at=march(15)) as desk:
        approval.decline(desk, desk.case(cart.reference), "Not ours.")
        staff.close(desk, desk.case(cart.reference), spam=True)
    assert "No manager decided on a vehicle." in agent.open("/history", **MARCH).text()


def test_an_empty_or_odd_range_still_makes_a_page(agent):
    assert agent.open("/history").texts(".tile b") == ["0", "–", "–", "–", "0"]
    assert "Mar 1, 2025 to Mar 31, 2025" in agent.open("/history", since=MARCH["until"], until=MARCH["since"]).text()
    assert agent.open("/history", until="1970-01-01").status == 200
    assert agent.open("/history", since="1970-01-01", until="2900-01-01").status == 400


def test_the_catalog_shows_every_figure_and_marks_the_assumed_ones(office, agent):
    page, figures = agent.open("/catalog"), office.catalog.figures()
    assert len(page.texts("mark")) == sum(each.standing == "assumed" for each in figures)
    assert all(each.text in page.text() for each in figures)
