"""What the sheet and the letter share: the letterhead, the banner, the footer, the answer and the inputs."""

import datetime
from collections.abc import Callable, Sequence
from itertools import zip_longest

from intake.replies.pdf.file import LETTER, PdfFile
from intake.replies.pdf.flow import QUIET, SMALL, STRONG, Column, Flow, Page, Pen, wrap
from intake.replies.pdf.sheet import Sheet
from intake.replies.pdf.style import ACCENT, BAD, BOLD, TINT, WHITE, printable
from intake.sizing import Figure, Sizing

_SIDE, _TOP, _BOTTOM = 44, 38, 50
_BANNER = Pen(BOLD, 12, WHITE)
_ZOOMS = (1, 0.93, 0.86, 0.8, 0.74)  # a crowded document is set smaller, as far as stays legible
_MONTHS = "January February March April May June July August September October November December".split()  # noqa: SIM905


def document(sheet: Sheet, title: str, most_pages: int, body: Callable[[Flow], None]) -> bytes:
    """Lay out `body` under the letterhead. It runs past `most_pages` only when that is the sole way to lose nothing."""
    for zoom in (*_ZOOMS, 1):
        across, down = (LETTER[0] - 2 * _SIDE) / zoom, (LETTER[1] - _TOP - _BOTTOM) / zoom
        flow = Flow(across, down, top=_banner(Page(), sheet, across, 0))
        _letterhead(flow, sheet, title)
        body(flow)
        if len(flow.pages) <= most_pages:
            break
    file = PdfFile()
    for number, page in enumerate(flow.pages, start=1):
        if number > 1:
            _banner(page, sheet, across, 0)
        page.line([(0, down + 10), (across, down + 10)])
        footer = f"{title} · {sheet.reference} · Revision {sheet.revision} · {sheet.company}"
        page.lines(0, down + 13, wrap(footer, SMALL, across - 70, 1), SMALL)
        page.text(across, down + 13, f"Page {number} of {len(flow.pages)}", SMALL, align=1)
        page.paint(file, (_SIDE, LETTER[1] - _TOP), zoom)
    return file.finish(title=f"{title} {sheet.reference}, revision {sheet.revision}", author=sheet.company)


def long_date(date: datetime.date) -> str:
    """In English, whatever the machine's locale."""
    return f"{_MONTHS[date.month - 1]} {date.day}, {date.year}"


def addressee(flow: Flow, sheet: Sheet) -> None:
    columns = Column(0.13, QUIET), Column(0.87, most_lines=4)
    rows = ("Customer", sheet.customer), ("Application", sheet.description)
    flow.table(columns, [row for row in rows if row[1].strip()], ruled=False)


def panel(flow: Flow, label: str, headline: str, warning: str = "") -> None:
    """The answer, in a tinted box."""
    large, alarm = Pen(BOLD, 13 if len(headline) < 110 else 10.5, ACCENT), Pen(BOLD, color=BAD)
    lines = wrap(headline, large, flow.width - 24)
    warnings = wrap(warning, alarm, flow.width - 24) if warning else []
    down = 15 + SMALL.leading + len(lines) * large.leading + len(warnings) * alarm.leading
    flow.y += 9
    flow.make_room(down)
    flow.page.box(0, flow.y, flow.width, down, TINT)
    flow.page.box(0, flow.y, 3, down, BAD if warning else ACCENT)
    y = flow.page.lines(13, flow.y + 7, [label.upper()], SMALL)
    flow.page.lines(13, flow.page.lines(13, y, lines, large), warnings, alarm)
    flow.y += down + 3


def figures(flow: Flow, left: Sequence[Figure], right: Sequence[Figure] = ()) -> None:
    """Two lists side by side, or one list in two halves. A figure that is a passage of text goes underneath."""
    passages = [figure for figure in right if len(figure.text) > 80]
    right = [figure for figure in right if figure not in passages]
    if not right:
        left, right = left[: (len(left) + 1) // 2], left[(len(left) + 1) // 2 :]
    columns = Column(0.195, QUIET), Column(0.245, STRONG), Column(0.26, QUIET), Column(0.3, STRONG)
    pairs = [[(figure.label, figure.text) for figure in side] for side in (left, right)]
    flow.table(columns, [(*one, *other) for one, other in zip_longest(*pairs, fillvalue=("", ""))])
    flow.table((Column(0.195, QUIET), Column(0.805)), [(figure.label, figure.text) for figure in passages])


def inputs(flow: Flow, sheet: Sheet, heading: str) -> None:
    """Short values go side by side, and each long one has a row underneath."""
    if not sheet.inputs:
        return
    flow.heading(heading)
    pairs = [(label, f"{value} ({note})" if note else value) for label, value, note in sheet.inputs]
    short = [pair for pair in pairs if len(pair[1]) <= 56]
    half = (len(short) + 1) // 2
    rows = [(*one, *other) for one, other in zip_longest(short[:half], short[half:], fillvalue=("", ""))]
    label = Column(0.195, QUIET, most_lines=3)
    flow.table((label, Column(0.245), label._replace(share=0.26), Column(0.3)), rows)
    flow.table((label, Column(0.805, most_lines=12)), [pair for pair in pairs if pair not in short])


def assumptions(flow: Flow, sizing: Sizing) -> None:
    groups = (
        ("Where you gave no figure", sizing.defaults),
        ("Assumed by us, and not the maker's published figures", sizing.assumed),
    )
    if rows := [(label, " ".join(note.text for note in notes)) for label, notes in groups if notes]:
        flow.heading("Assumptions", keep=45)
        flow.table((Column(0.18, QUIET), Column(0.82)), rows, ruled=False)


def caution(flow: Flow, sheet: Sheet) -> None:
    if sheet.caution:
        flow.heading("Before you rely on this")
        flow.paragraph(sheet.caution)


def _letterhead(flow: Flow, sheet: Sheet, title: str) -> None:
    page, name, room = flow.page, Pen(BOLD, 16, ACCENT), flow.width * 0.58
    y = page.lines(0, 0, wrap(sheet.company, name, room, 2), name)
    details = " · ".join(filter(None, map(str.strip, sheet.company_details.splitlines())))
    y = page.lines(0, y, wrap(details, SMALL, room, 3), SMALL)
    page.text(flow.width, 2, title, Pen(BOLD, 13), align=1)
    reference = wrap(sheet.reference, STRONG, flow.width * 0.4, 1)[0]
    page.text(flow.width, 20, reference, STRONG, align=1)
    page.text(flow.width, 31, f"Revision {sheet.revision} · {long_date(sheet.date)}", QUIET, align=1)
    y = max(y, 42) + 5
    page.line([(0, y), (flow.width, y)], ACCENT, 1.5)
    flow.y = _banner(page, sheet, flow.width, y + 6)


def _banner(page: Page, sheet: Sheet, across: float, y: float) -> float:
    """Returns the y below it."""
    if not printable(sheet.banner):
        return y
    lines = wrap(sheet.banner, _BANNER, across - 20, 3)
    down = len(lines) * _BANNER.leading + 9
    page.box(0, y, across, down, BAD)
    for index, line in enumerate(lines):
        page.text(across / 2, y + 4 + index * _BANNER.leading, line, _BANNER, align=0.5)
    return y + down + 5
