from datetime import date, time

import pytest
from compressed_rtf import compress

from intake.documents import Document, File
from tests.documents.offices import docx, ole, open_document, run, tnef, xls, xlsx, zipped
from tests.documents.pdfs import pdf
from tests.documents.reading import cause_of, found, lines_of, text_of


def paragraph(*runs):
    return f"<w:p>{''.join(runs)}</w:p>"


def test_a_word_table_gives_a_row_a_line():
    cells = [paragraph(run("Web width, in.")), paragraph(run("3"), run("6"))]
    table = "<w:tbl><w:tr>" + "".join(f"<w:tc>{cell}</w:tc>" for cell in cells) + "</w:tr></w:tbl>"
    tabbed = paragraph(run("WK"), run("2", '<w:vertAlign w:val="superscript"/>'), "<w:r><w:tab/></w:r>", run("12"))
    assert lines_of(docx(table + tabbed)) == ["Web width, in.\t36", "WK²\t12"]


def test_word_is_read_with_its_tracked_changes_accepted():
    changes = f"<w:del><w:r><w:delText>500</w:delText></w:r></w:del><w:ins>{run('600')}</w:ins>"
    assert text_of(docx(paragraph(run("RPM "), run("400", "<w:strike/>"), changes))) == "RPM 600"


def test_an_option_highlighted_in_word_is_the_choice():
    lit = '<w:highlight w:val="yellow"/>'
    runs = run("Actuation: Mechanical • "), run("Pneu", lit), run("matic", lit), run(" • Hydraulic • Spring Applied")
    assert text_of(docx(paragraph(*runs))) == "Actuation: [x] Pneumatic"


def test_word_form_controls_give_their_values_and_not_their_prompts():
    prompt = f"<w:sdt><w:sdtPr><w:showingPlcHdr/></w:sdtPr><w:sdtContent>{run('Click here')}</w:sdtContent></w:sdt>"
    box = '<w:r><w:fldChar><w:ffData><w:checkBox><w:default w:val="0"/>{}</w:checkBox></w:ffData></w:fldChar></w:r>'
    options = paragraph(box.format(""), run("Air"), box.format("<w:checked/>"), run("Oil"))
    assert lines_of(docx(paragraph(run("RPM"), prompt) + options)) == ["RPM", "[ ] Air [x] Oil"]


def test_a_picture_pasted_into_an_otherwise_empty_document_is_passed_on():
    assert found(docx("", **{"word/media/image1.png": b"picture"}), "a.docx") == [
        File("image1.png in a.docx", b"picture")
    ]


@pytest.mark.parametrize("workbook", [xlsx, xls])
@pytest.mark.parametrize(
    ("cell", "text"),
    [
        (600, "600"),
        (0.1 + 0.2, "0.3"),
        (0.00005, "0.00005"),
        ((0.156, "0.0"), "0.156"),
        ((0.1, "0%"), "10%"),
        ((113.4, '0.0 "kg"'), "113.4 kg"),
        ((21, "0.0°C"), "21 °C"),
        ((date(2026, 1, 4), "d-mmm"), "1/4"),
        ((date(1932, 5, 1), "mmm-yy"), "5/32"),
        ((date(2026, 1, 4), "m/d/yyyy"), "2026-01-04"),
        ((time(20, 1), "h:mm"), "20:1"),
    ],
)
def test_a_cell_reads_as_its_author_meant_it(workbook, cell, text):
    assert text_of(workbook([["Label", cell]])) == f"Label\t{text}"


@pytest.mark.parametrize("workbook", [xlsx, xls])
def test_visible_sheets_are_read_with_blank_cells_in_place(workbook):
    sheets = [["Weight", "RPM", "Time"], [250, None, 3]], [["Old", 1]], [["Width", 36]]
    assert lines_of(workbook(*sheets, hidden=[1])) == ["Weight\tRPM\tTime", "250\t\t3", "\f", "Width\t36"]


def test_an_opendocument_sheet_is_read_to_its_last_filled_cell():
    cells = (
        "<table:table-cell><text:p>Grade</text:p></table:table-cell>"
        '<table:table-cell table:number-columns-repeated="2"/>'
        '<table:table-cell office:value-type="percentage" office:value="0.125"><text:p>13%</text:p></table:table-cell>'
        '<table:table-cell office:value-type="float" office:value="0.75"><text:p>0,8 m</text:p></table:table-cell>'
        '<table:table-cell table:number-columns-repeated="16000"/>'
    )
    rows = f'<table:table-row>{cells}</table:table-row><table:table-row table:number-rows-repeated="1000000"/>'
    body = f"<office:spreadsheet><table:table>{rows}</table:table></office:spreadsheet>"
    assert text_of(open_document(body)) == "Grade\t\t\t12.5%\t0.75 m"


def test_opendocument_text_drops_what_is_struck_out():
    styles = '<style:style style:name="T"><style:text-properties style:text-line-through-style="solid"/></style:style>'
    body = '<office:text><text:p>RPM<text:tab/><text:span text:style-name="T">5</text:span>600</text:p></office:text>'
    assert text_of(open_document(body, styles)) == "RPM\t600"


def test_excels_xml_is_read_whatever_it_is_named():
    cells = '<Cell><Data Type="String">RPM</Data></Cell><Cell Index="3"><Data Type="Number">600.0</Data></Cell>'
    xml = f'<?xml version="1.0"?><Workbook><Worksheet><Table><Row>{cells}</Row></Table></Worksheet></Workbook>'
    assert text_of(xml.encode(), "export.xls") == "RPM\t\t600"


def test_rtf_keeps_its_tables_symbols_and_marks():
    rtf = rb"""{\rtf1\ansi\ansicpg1252{\fonttbl{\f0 Arial;}}{\*\generator 1.0;}Worksheet\par
\trowd\cellx1\cellx2\pard\intbl WK\u178?\cell {\deleted 10}12\cell\row
\trowd\intbl Ambient\cell 70 \'b0F\cell\row
\pard Actuation: Mechanical \bullet  {\ul Pneumatic} \bullet  Hydraulic\par}"""
    assert lines_of(rtf) == ["Worksheet", "WK²\t12", "Ambient\t70 °F", "Actuation: [x] Pneumatic"]


@pytest.mark.parametrize(
    ("before", "up", "after", "text"),
    [
        ("1", "3", "/4 in", "1 3/4 in"),
        ("6", "15", "/16", "6 15/16"),
        ("10", "6", " stops", "10⁶ stops"),
        ("ft", "2", "", "ft²"),
    ],
)
def test_a_superscript_reads_alike_in_every_format_and_never_joins_its_number(before, up, after, text):
    def page(canvas):
        line = canvas.beginText(50, 700)
        for words, size, rise in [(f"Brake {before}", 10, 0), (up, 7, 4), (after, 10, 0)]:
            line.setFont("Helvetica", size)
            line.setRise(rise)
            line.textOut(words)
        canvas.drawText(line)

    style = '<style:style style:name="T"><style:text-properties style:text-position="super 58%"/></style:style>'
    files = [
        pdf(page),
        docx(paragraph(run(f"Brake {before}"), run(up, '<w:vertAlign w:val="superscript"/>'), run(after))),
        open_document(f'<text:p>Brake {before}<text:span text:style-name="T">{up}</text:span>{after}</text:p>', style),
        rf"{{\rtf1 Brake {before}{{\super {up}}}{after}}}".encode(),
        f"<p>Brake {before}<sup>{up}</sup>{after}".encode(),
    ]
    assert [text_of(each) for each in files] == [f"Brake {text}"] * len(files)


def test_an_html_file_is_read_in_the_charset_that_it_declares():
    assert text_of("<meta charset=iso-8859-2><p>Łódź".encode("iso-8859-2")) == "Łódź"


def test_winmail_gives_its_body_and_its_attachments():
    assert found(tnef(compress(rb"{\rtf1 RPM\tab 600}"), "Größe.txt", b"data"), "winmail.dat") == [
        Document("winmail.dat", "RPM\t600"),
        File("Größe.txt", b"data"),
    ]


def test_an_outlook_message_gives_its_body_and_its_attachments():
    attachment = {"__substg1.0_3707001E": b"sheet.csv", "__substg1.0_37010102": b"x" * 4096}
    message = {
        "__properties_version1.0": b"",
        "__substg1.0_0037001F": "Forklift".encode("utf-16-le"),
        "__substg1.0_1000001F": "70 °F".encode("utf-16-le"),
        "__attach_version1.0_#00000000": attachment,
    }
    assert found(ole(message), "a.msg") == [Document("a.msg", "Forklift\n\n70 °F"), File("sheet.csv", b"x" * 4096)]


def locked_zip():
    data = bytearray(zipped({"a.txt": "RPM 600"}))
    data[data.index(b"PK\1\2") + 8] |= 1
    return bytes(data)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (ole({"EncryptedPackage": b""}), "password"),
        (locked_zip(), "password"),
        (ole({"WordDocument": b""}), "old Word format"),
        (docx(paragraph(run("RPM")))[:-40], "damaged"),
        (docx("<w:p>"), "damaged"),
        (zipped({"word/document.xml": '<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>'}), "damaged"),
        (tnef(b"", "a", b"data")[:-20], "damaged"),
        (zipped({"[Content_Types].xml": "<Types/>", "ppt/presentation.xml": "<a/>"}), "not a kind of file"),
        (bytes(range(256)), "not a kind of file"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_an_unreadable_file_gets_its_cause(data, cause):
    assert cause in cause_of(data)


@pytest.mark.parametrize(
    ("name", "data"),
    [
        ("invite", b"BEGIN:VCALENDAR\r\nSUMMARY:600 rpm"),
        ("card", b"BEGIN:VCARD\r\nFN:Test"),
        ("signature", b"\x30\x80\x06\x09\x2a\x86\x48\x86\xf7\x0d\x01\x07\x02\xa0"),
        ("dwg", b"AC1032\0\0\0"),
        ("dxf", b"  0\r\nSECTION\r\n  2\r\nHEADER"),
        ("step", b"ISO-10303-21;\nHEADER;"),
        ("logo", b'<?xml version="1.0"?>\n<svg width="9"/>'),
        ("Hub.SLDPRT", bytes(range(256))),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_drawings_and_mail_furniture_give_nothing(name, data):
    assert found(data, name) == []
