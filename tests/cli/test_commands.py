import json
import socket

import pytest
from click.testing import CliRunner

from intake.cli import COMMANDS, main
from intake.mail import inbox
from intake.mail.processor import process_all
from tests.documents.test_mime import nested
from tests.support.commands import askwcb
from tests.support.desk import deliver, last_case
from tests.support.mails import CART, CUSTOMER, FLYWHEEL, HOIST, mail, wire
from tests.support.service import Service


def json_lines(result):
    return [json.loads(line) for line in result.stdout.splitlines()]


@pytest.fixture
def saved(tmp_path):
    def save(name, data):
        (tmp_path / name).write_bytes(data)
        return tmp_path / name

    return save


def test_size_prints_a_line_for_each_file_and_stores_nothing(saved, tmp_path):
    files = [
        saved("mail", wire(mail())),
        saved("cart.txt", CART.encode("utf-16")),
        saved("away.eml", wire(mail("Away.", Auto_Submitted="auto-replied"))),
        saved("deep.eml", nested(30)),
        tmp_path / "absent.eml",
    ]
    result = askwcb("size", "--json", *files)
    flywheel, cart, away, deep, absent = json_lines(result)

    assert flywheel["cases"][0]["package"] == {"series": "47", "calipers": 3, "disc_diameter_in": 12, "discs": 1}
    assert flywheel["cases"][0]["results"]["torque_in_lb"] == pytest.approx(1095.8, abs=0.1)
    assert (cart["cases"][0]["outcome"], cart["cases"][0]["flags"][0]) == ("needs_approval", "vehicular")
    assert (away["automatic"], away["cases"], away["error"]) == (True, [], None)
    assert ("nested" in deep["error"], absent["error"]) == (True, "No such file or directory")
    assert (result.exit_code, (tmp_path / "data").exists()) == (1, False)


def test_size_reads_standard_input_and_writes_the_sheet(tmp_path):
    result = askwcb("size", "-", "--pdf", tmp_path / "sheet.pdf", typed=FLYWHEEL)
    assert "3 × Series 47" in result.stdout
    assert (tmp_path / "sheet.pdf").read_bytes().startswith(b"%PDF")


def test_a_sheet_on_standard_output_stands_alone():
    assert askwcb("size", "-", "--pdf", "-", typed=FLYWHEEL).stdout_bytes.startswith(b"%PDF")
    refused = askwcb("size", "-", "--pdf", "-", typed=f"{FLYWHEEL}\n\n{CART}")
    assert (refused.exit_code, refused.stdout, "2 sheets" in refused.stderr) == (1, "", True)


def test_the_blank_worksheet_is_no_application_in_either_form(saved, tmp_path):
    askwcb("worksheet", "--pdf", tmp_path / "blank.pdf")
    text = saved("blank.txt", askwcb("worksheet").stdout_bytes)
    for answer in json_lines(askwcb("size", "--json", text, tmp_path / "blank.pdf")):
        assert [(case["inputs"], case["flags"]) for case in answer["cases"]] == [({}, ["no_sizing_request"])]


def test_cases_and_show(office):
    deliver(office, mail(), mail(HOIST + "\x1b[2J", subject="Hoist"))
    reference = last_case(office).reference
    listed = json_lines(askwcb("cases", "--json"))
    assert [(each["status"], each["sender"]) for each in listed] == [
        ("recommended", CUSTOMER),
        ("needs_review", CUSTOMER),
    ]
    assert askwcb("cases", "--status", "needs_review").stdout.splitlines()[1].startswith(reference)

    shown = CliRunner().invoke(main, ["show", reference.lower()], color=True).stdout
    assert (f"to {CUSTOMER}: sent" in shown, "\x1b" in shown) == (True, False)
    assert json_lines(askwcb("show", reference, "--json"))[0]["inputs"]["rpm"] == 600
    assert "there is no case WCB-NONE" in askwcb("show", "WCB-NONE").stderr


def test_replay_lists_parked_mail_and_processes_it_once_the_fault_is_mended(make_office, tmp_path):
    broken = tmp_path / "templates/mail/recommendation/body.j2"
    broken.parent.mkdir(parents=True)
    broken.write_text("{{ no_such_name }}")
    office = make_office(templates_dir=tmp_path / "templates")
    inbox.keep(office, [inbox.entry(wire(mail()), via="smtp")])
    process_all(office)

    [parked] = json_lines(askwcb("replay", "--json"))
    assert "no_such_name" in parked["error"]
    assert askwcb("replay", parked["id"]).exit_code == 0
    assert last_case(office).status == "recommended"
    assert "no parked mail has the id" in askwcb("replay", parked["id"]).stderr


def test_an_operator_overrides_one_template_and_the_company_details(make_office, tmp_path):
    (tmp_path / "mail").mkdir()
    (tmp_path / "mail/caution.txt").write_text("Test it first.")
    [reply] = deliver(make_office(templates_dir=tmp_path, company_details="Phone 555-0100"), mail())
    for body in (reply.get_body((kind,)).get_content() for kind in ("plain", "html")):
        assert all(words in body for words in ("Test it first.", "Phone 555-0100", "We recommend"))


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("SMTP_PORT", "many"),
        ("ADDRESS", "nobody"),
        ("RELAY_URL", "ftp://me:hunter2@127.0.0.1"),
        ("CATALOG", "absent.toml"),
    ],
)
def test_a_bad_setting_is_one_line_that_names_it(name, value):
    result = askwcb("serve", **{name: value})
    assert (result.exit_code, result.stderr.count("\n"), f"ASKWCB_{name}" in result.stderr) == (1, 1, True)
    assert "hunter2" not in result.stderr


def test_a_busy_port_is_one_line_that_names_the_setting(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        result = Service(None, data_dir=tmp_path, http_port=taken.getsockname()[1]).run("serve", timeout=60)
    assert (result.returncode, result.stderr.count("\n"), "ASKWCB_HTTP_PORT" in result.stderr) == (1, 1, True)


def test_help_describes_every_command():
    lines = askwcb("--help").stdout.partition("Commands:")[2].strip().splitlines()
    assert [line.split()[0] for line in lines if len(line.split()) > 2] == list(COMMANDS)
