"""Webhooks, as a receiver on this machine gets them."""

import json
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path

import pytest

from intake.cases import approval
from intake.mail.sender import Sender
from intake.store.models import Outbound
from tests.chat.visitor import ADDRESS, visit
from tests.support.desk import hire, rows, working
from tests.support.mails import CART, FLYWHEEL, without
from tests.support.programs import eventually

SECRET = "a secret that both sides know"


class Receiver(BaseHTTPRequestHandler):
    def do_POST(self):
        self.server.calls.append((self.headers, self.rfile.read(int(self.headers["Content-Length"]))))
        self.send_response(self.server.statuses.pop(0) if self.server.statuses else 204)
        self.send_header("Location", "/elsewhere")
        self.end_headers()

    def log_message(self, *_):
        pass


@pytest.fixture
def receiver():
    with HTTPServer(("127.0.0.1", 0), Receiver) as server:
        server.calls, server.statuses, server.url = [], [], f"http://127.0.0.1:{server.server_port}/hook"
        threading.Thread(target=server.serve_forever, args=(0.02,)).start()
        yield server
        server.shutdown()


@pytest.fixture
def office(make_office, receiver):
    return make_office(webhook_urls=[receiver.url], webhook_secret=SECRET, retry_seconds=0.01)


def is_genuine(headers, body, secret=SECRET):
    """Run the check that the manual gives receivers."""
    manual, names = (Path(__file__).parents[3] / "docs/api.md").read_text(encoding="utf-8"), {}
    exec(manual.partition("```python")[2].partition("```")[0], names)
    return names["is_genuine"](headers, body, secret)


def states(office):
    Sender(office, "webhook").send_due()
    return [each.state for each in rows(office, Outbound) if each.channel == "webhook"]


def test_each_change_is_posted_signed_and_a_vehicle_has_no_package_until_approved(office, receiver):
    visit(office, without(CART, "Stops"), ADDRESS, "30")
    with working(office, hire(office, "manager")) as (desk, case):
        approval.approve(desk, case)
    assert states(office) == ["sent", "sent"]
    opened, changed = (json.loads(body) for _, body in receiver.calls)
    assert (opened["type"], opened["case"]["package"]) == ("case.opened", None)
    assert (changed["type"], changed["case"]["status"]) == ("case.changed", "approved")
    assert changed["case"]["package"]
    headers, body = receiver.calls[0]
    assert is_genuine(headers, body)
    assert not is_genuine(headers, body + b" ")
    assert not is_genuine(headers, body, "another secret")


def test_a_refusal_or_a_redirect_is_retried_with_the_same_id_and_body(office, receiver):
    receiver.statuses = [500, 307]
    visit(office, FLYWHEEL)
    eventually(lambda: states(office) == ["sent"])
    assert len(receiver.calls) == 3
    assert len({(headers["webhook-id"], body) for headers, body in receiver.calls}) == 1
    assert all(is_genuine(*call) for call in receiver.calls)


def test_a_receiver_that_keeps_failing_is_given_up_on(make_office, receiver):
    office = make_office(webhook_urls=[receiver.url], webhook_secret=SECRET, give_up_hours=1e-9)
    receiver.statuses = [503]
    visit(office, FLYWHEEL)
    assert states(office) == ["failed"]
