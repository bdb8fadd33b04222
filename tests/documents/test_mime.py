import base64
import random

import pytest

from intake.documents import mime
from tests.support.mails import FLYWHEEL, mail, wire


def nested(depth):
    opening = "".join(f'Content-Type: multipart/mixed; boundary="b{n}"\n\n--b{n}\n' for n in range(depth))
    return f"From: a@example.com\n{opening}Content-Type: text/plain\n\nRPM: 600\n".encode()


def test_text_split_around_an_attachment_is_joined():
    message = mail("RPM: 600", files=[("drawing.bin", b"\0\1")])
    message.add_attachment("Stopping time: 3 s", disposition="inline")
    parsed = mime.parse(wire(message))
    assert parsed.text.split() == ["RPM:", "600", "Stopping", "time:", "3", "s"]
    assert [(file.name, file.data) for file in parsed.files] == [("drawing.bin", b"\0\1")]


def test_the_html_version_is_read_because_it_keeps_tables():
    message = mail("RPM\n\n600")
    message.add_alternative("<table><tr><td>RPM</td><td>600</td></tr></table>", subtype="html")
    assert mime.parse(wire(message)).text.strip() == "RPM\t600"


def test_an_html_version_without_the_figures_is_passed_over():
    message = mail(FLYWHEEL)
    message.add_alternative("<p>See the text version.</p>", subtype="html")
    assert mime.parse(wire(message)).text == FLYWHEEL


def test_flowed_lines_are_rejoined_within_their_quote_depth():
    raw = b"Content-Type: text/plain; format=flowed\n\nStop from 600 \nrpm.\n> Our own \n> words\n-- \nName"
    assert mime.parse(raw).text == "Stop from 600 rpm.\n> Our own words\n-- \nName"


@pytest.mark.parametrize("label", ["utf-8", "us-ascii", "no-such-charset", "windows-1252"])
def test_a_charset_label_is_only_a_hint(label):
    raw = f"Content-Type: text/plain; charset={label}\n\nAmbient: 35 °C".encode("cp1252")
    assert mime.parse(raw).text == "Ambient: 35 °C"


@pytest.mark.parametrize(
    ("header", "subject"),
    [
        (b"=?utf-8?q?Bremse_f=C3=BCr?=\n =?utf-8?q?_Walze?=", "Bremse für Walze"),
        ("Re: Łódź".encode(), "Re: Łódź"),
        (b"=?utf-8?q?one=0D=0ABcc:_x@example.com?=", "one Bcc: x@example.com"),
        (b"=?utf-8?b?A?=", "=?utf-8?b?A?="),
    ],
)
def test_a_header_becomes_one_line_of_text(header, subject):
    assert mime.parse(b"Subject: " + header + b"\n\n").subject == subject


@pytest.mark.parametrize(
    ("header", "sender"),
    [("Works, Example <A@Example.com>", "a@example.com"), ("a@", ""), ("(" * 5000, ""), ("<>", "")],
    ids=["comma", "no domain", "endless comment", "null"],
)
def test_a_malformed_from_gives_an_address_or_none(header, sender):
    assert mime.parse(f"From: {header}\n\n".encode()).sender == sender


def test_an_attached_mail_is_a_file_even_in_base64():
    raw = b"Content-Type: message/rfc822\nContent-Transfer-Encoding: base64\n\n" + base64.encodebytes(wire(mail()))
    assert mime.parse(mime.parse(raw).files[0].data).text == FLYWHEEL


def test_file_names_are_distinct_and_hold_no_path():
    parsed = mime.parse(wire(mail(files=[("../a.pdf", b"1"), ("a.pdf", b"2")])))
    assert [file.name for file in parsed.files] == ["a.pdf", "2-a.pdf"]


def test_depth_is_limited():
    assert "RPM: 600" in mime.parse(nested(mime.MAX_DEPTH)).text
    with pytest.raises(mime.MailLimitError, match="nested"):
        mime.parse(nested(mime.MAX_DEPTH + 1))


@pytest.mark.parametrize(
    ("raw", "complaint"),
    [
        (b"Subject: " + b"a" * mime.MAX_HEADER_BYTES + b"\n\n", "header is longer"),
        (b"X: y\n" * (mime.MAX_HEADERS + 1) + b"\n", "headers"),
        (b"Content-Type: multipart/mixed; boundary=b\n\n" + b"--b\n\nx\n" * (mime.MAX_PARTS + 1), "MIME parts"),
    ],
    ids=["header length", "headers", "parts"],
)
def test_other_limits_name_themselves(raw, complaint):
    with pytest.raises(mime.MailLimitError, match=complaint):
        mime.parse(raw)


def test_a_damaged_mail_always_gives_storable_text():
    message = mail("35 °C", subject="Łódź", files=[("ü.pdf", b"%PDF")])
    message.add_attachment(mail("inner ü", subject="ü"))
    whole, dice = wire(message), random.Random(1)
    for _ in range(1500):
        raw = bytearray(whole)
        for _ in range(dice.randint(1, 12)):
            start = dice.randrange(len(raw))
            raw[start : start + dice.randint(0, 6)] = dice.choice([b"\0", b"\xff", b"\n", b"*", b'"', b"=?", b";", b""])
        parsed = mime.parse(bytes(raw))
        text = parsed.text + parsed.subject + parsed.sender + "".join(file.name for file in parsed.files)
        assert b"\0" not in text.encode()


def test_quoted_printable_is_decoded_though_a_relay_padded_its_lines():
    raw = b"From: a@example.com\nContent-Transfer-Encoding: quoted-printable  \n\nAir: 35 =C2=B0C, 8=  \n0 psi\n"
    assert mime.parse(raw).text.strip() == "Air: 35 °C, 80 psi"
