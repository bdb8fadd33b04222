import datetime
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pypdfium2
import pytest

from intake.replies.pdf import Sheet, approval_letter, calculation_sheet
from intake.sizing import Application, Package, Part, size
from tests.sizing.duties import WEB, WHEEL, random_applications, stopping, tensioning, vehicle, wheel

DAY = datetime.date(2026, 3, 4)


def sheet_for(application, *, metric=False, package=None, **changes):
    fields = {
        "reference": "WCB-TEST",
        "revision": 3,
        "date": DAY,
        "company": "Example Brakes",
        "company_details": "100 Example Road\nAnytown",
        "customer": "Test Customer",
        "description": "Indexing table",
        "inputs": [(key, str(value), "") for key, value in application.model_dump(exclude_defaults=True).items()],
        "sizing": size(application, metric=metric, package=package),
        "caution": "Prototype and test it.",
    }
    return Sheet(**fields | changes)


def pages_of(data):
    """Each page's text, having checked that all of it is inside the margins."""
    pages = []
    with pypdfium2.PdfDocument(data) as document:
        for page in document:
            text = page.get_textpage()
            for index in range(text.count_rects()):
                left, bottom, right, top = text.get_rect(index)
                assert 36 < left <= right < 612 - 36
                assert 20 < bottom <= top < 792 - 30
            pages.append(" ".join(text.get_text_range().split()))
    return pages


def text_of(data):
    return " ".join(pages_of(data))


@pytest.mark.parametrize("application", [stopping(), tensioning(), vehicle(), wheel()], ids=lambda a: size(a).kind)
def test_the_sheet_prints_the_whole_record(application):
    sheet = sheet_for(application)
    sizing, fit = sheet.sizing, sheet.sizing.fit
    expected = ["WCB-TEST", "Revision 3", "March 4, 2026", sheet.customer, sheet.caution, sizing.verdict]
    expected += [note.text for note in (*sizing.notes, *sizing.defaults, *sizing.assumed)]
    expected += [f"{label} {value}" for label, value, _ in sheet.inputs]
    for step in (*sizing.steps, *(fit.steps if fit else ())):
        expected += [step.formula, step.numbers, step.result]
    if fit:
        expected += [each.title for each in (fit, *fit.charts, *sizing.alternatives)]
        expected += [f"{check.needed} {check.available} {check.margin} Pass" for check in fit.checks]
    text = text_of(calculation_sheet(sheet))
    assert [each for each in expected if each not in text] == []


def test_even_a_crowded_sheet_keeps_to_two_pages_with_the_banner_on_both():
    crowded = vehicle(**WHEEL, **WEB, back_pressure_psi=20, pad_life_stops=1e7, holds_load=True, stop_time_s=3)
    for application in (crowded, *random_applications(seed=9, count=10)):
        inputs = [(key, "1", "as you wrote it") for key in application.model_dump(exclude_defaults=True)]
        sheet = sheet_for(application, metric=True, inputs=inputs, description="word " * 9999, banner="Not approved")
        pages = pages_of(calculation_sheet(sheet))
        assert len(pages) <= 2
        assert all("Not approved" in page and "RECOMMENDATION" not in page for page in pages)


def test_working_too_long_for_two_pages_runs_on_and_loses_nothing():
    parts = [Part(name=f"roller {n}", weight_lb=1, od_in=4) for n in range(90)]
    text = text_of(calculation_sheet(sheet_for(stopping(weight_lb=None, gyration_radius_ft=None, parts=parts))))
    assert all(f"Inertia of roller {n} " in text for n in range(90))


def test_customers_text_stays_text_in_any_alphabet():
    sheet = sheet_for(stopping(), customer="Łukasz Ждан ≥ √π", description="<b>(a\\b)</b> Tj\x00\n制 " + "W" * 500)
    text = text_of(calculation_sheet(sheet))
    assert "Łukasz Ждан ≥ √π" in text
    assert "<b>(a\\b)</b> Tj \ufffd W" in text


def test_more_characters_than_one_font_subset_holds_are_all_printed():
    letters = "".join(map(chr, (*range(0x410, 0x450), *range(0x1EA0, 0x1EFA), *range(0xD8, 0x149))))
    assert letters in text_of(calculation_sheet(sheet_for(stopping(), description=letters))).replace(" ", "")


def test_the_table_of_objects_is_right_so_that_no_viewer_need_repair_the_file():
    data = calculation_sheet(sheet_for(stopping(), customer="Łukasz"))
    table = data[int(data.split()[-2]) :]
    starts = [int(start) for start in re.findall(rb"(\d{10}) 00000 n \n", table)]
    assert table.startswith(b"xref\n0 %d\n" % (data.count(b"\nendobj\n") + 1))
    assert [data[start:].split(b"\n")[0] for start in starts] == re.findall(rb"(?m)^\d+ 0 obj$", data)


def test_with_no_package_the_sheet_says_why_and_what_would_fit():
    text = text_of(calculation_sheet(sheet_for(tensioning(web_speed_fpm=2000))))
    assert all(each in text for each in ("No package has been selected", "5,556 Btu/hr of heat", "at a web speed of"))
    assert "No package has been selected" in text_of(calculation_sheet(sheet_for(Application())))


def test_a_package_that_breaks_a_rule_is_never_called_a_recommendation():
    sheet = sheet_for(stopping(), package=Package(series="38", calipers=1, disc_diameter_in=12))
    text = text_of(calculation_sheet(sheet))
    assert "RECOMMENDATION" in text_of(calculation_sheet(sheet_for(stopping())))
    assert "RECOMMENDATION" not in text
    assert "short Fail" in text
    assert "as an exception" in text_of(approval_letter(sheet, approver="A", approved_on=DAY, conditions=""))


def test_the_letter_names_the_package_the_revision_the_conditions_and_the_approver():
    sheet = sheet_for(vehicle())
    [page] = pages_of(approval_letter(sheet, approver="Test Approver", approved_on=DAY, conditions="Govern to 12 mph."))
    expected = sheet.sizing.fit.title, "revision 3 of case WCB-TEST", "Govern to 12 mph.", "Approved by Test Approver"
    assert all(each in page for each in expected)


def test_long_conditions_are_never_cut():
    conditions = "\n".join(f"Condition number {n}." for n in range(120))
    text = text_of(approval_letter(sheet_for(vehicle()), approver="A", approved_on=DAY, conditions=conditions))
    assert all(line in text for line in conditions.splitlines())


def test_the_same_sheet_gives_the_same_bytes_whatever_is_drawn_beside_it():
    sheets = [sheet_for(stopping(), customer=chr(0x410 + n)) for n in range(20)]
    with ThreadPoolExecutor(4) as pool:
        together = list(pool.map(calculation_sheet, sheets))
    assert together == [calculation_sheet(sheet) for sheet in sheets]


def test_reportlab_is_not_imported_until_something_is_drawn():
    check = "import sys, intake.replies.pdf; sys.exit('reportlab' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", check]).returncode == 0
