"""Spreadsheets: XLSX, XLS, ODS and Excel's XML. Hidden sheets and struck-out cells are left out."""

import io
import re
from collections.abc import Iterable, Iterator
from contextlib import closing
from datetime import date
from itertools import repeat
from typing import Any
from xml.etree.ElementTree import Element

from intake.documents.model import PASSWORD, Limits, UnreadableError
from intake.documents.office import xml
from intake.documents.office.cells import cell_text
from intake.documents.tables import PAGE_BREAK, row_lines

Sheet = Iterable[Iterable[str]]
_MOST_REPEATS = 100  # OpenDocument repeats an empty cell to the edge of the sheet


def xlsx_text(data: bytes, limits: Limits) -> str:
    import openpyxl

    def text(cell: Any) -> str:
        return "" if cell.value is None or cell.font.strike else cell_text(cell.value, cell.number_format or "")

    def rows(sheet: Any) -> Sheet:
        sheet.reset_dimensions()  # some writers state them wrongly
        return (map(text, row) for row in sheet.iter_rows())

    with closing(openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)) as book:
        return _text((rows(sheet) for sheet in book.worksheets if sheet.sheet_state == "visible"), limits)


def xls_text(data: bytes, limits: Limits) -> str:
    import xlrd

    try:
        book = xlrd.open_workbook(file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO())
    except xlrd.biffh.XLRDError as error:
        if "encrypted" in str(error):
            raise UnreadableError(PASSWORD) from error
        raise

    def text(cell: Any) -> str:
        look = book.xf_list[cell.xf_index]
        value = cell.value
        if cell.ctype == xlrd.XL_CELL_DATE:
            moment = xlrd.xldate_as_datetime(value, book.datemode)
            value = moment.time() if value < 1 else moment
        elif cell.ctype in (xlrd.XL_CELL_BOOLEAN, xlrd.XL_CELL_ERROR):
            value = bool(value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else xlrd.error_text_from_code[value]
        struck_out = book.font_list[look.font_index].struck_out
        return "" if struck_out else cell_text(value, book.format_map[look.format_key].format_str or "")

    return _text(
        ((map(text, row) for row in sheet.get_rows()) for sheet in book.sheets() if not sheet.visibility), limits
    )


def ods_text(content: Element, limits: Limits) -> str:
    unseen = {
        style.get("name")
        for style in content.iter("style")
        for look in style
        if look.get("display") == "false" or look.get("text-line-through-style", "none") != "none"
    }

    def cells(row: Element) -> Iterator[str]:
        for cell in row:
            text = "" if cell.get("style-name", "") in unseen else _ods_cell(cell)
            yield from repeat(text, min(int(cell.get("number-columns-repeated", 1)), _MOST_REPEATS))

    def rows(table: Element) -> Sheet:
        for row in table.iter("table-row"):
            yield from repeat(list(cells(row)), min(int(row.get("number-rows-repeated", 1)), _MOST_REPEATS))

    return _text((rows(table) for table in content.iter("table") if table.get("style-name", "") not in unseen), limits)


def _ods_cell(cell: Element) -> str:
    for space in cell.iter():
        if space.tag in ("s", "tab", "line-break"):
            space.text = " "
    shown = "\n".join("".join(paragraph.itertext()) for paragraph in cell.findall("p"))
    if value := cell.get("value"):
        unit = re.search(r"(?<=\d)\s*([^\d.,]*)$", shown)
        return cell_text(
            float(value), "%" if cell.get("value-type") == "percentage" else f'"{unit[1] if unit else ""}"'
        )
    if day := cell.get("date-value"):
        return cell_text(date.fromisoformat(day[:10]), "dmy" if len(re.findall(r"\w+", shown)) > 2 else "dm")
    return shown


def xml_sheet_text(text: str, limits: Limits) -> str:
    """The XML that many business systems export under the name .xls."""

    def cells(row: Element) -> list[str]:
        found: list[str] = []
        for cell in row.findall("Cell"):
            found += [""] * min(int(cell.get("Index", 0)) - 1 - len(found), _MOST_REPEATS)
            data = cell.find("Data")
            value = "" if data is None else "".join(data.itertext())
            found.append(cell_text(float(value)) if data is not None and data.get("Type") == "Number" else value)
            found += [""] * min(int(cell.get("MergeAcross", 0)), _MOST_REPEATS)
        return found

    return _text((map(cells, table.iter("Row")) for table in xml.parse(text.lstrip()).iter("Table")), limits)


def _text(sheets: Iterable[Sheet], limits: Limits) -> str:
    pages, size = [], 0
    for sheet in sheets:
        rows = []
        for row in sheet:
            cells = [[" ".join(line.split()) for line in cell.splitlines()] for cell in row]
            size += sum(len(line) + 1 for cell in cells for line in cell)
            if size > limits.characters:
                raise UnreadableError(f"it holds more than {limits.characters:,} characters of text")
            if any(map(any, cells)):
                rows.append(cells)
        margin = min((next(index for index, cell in enumerate(row) if any(cell)) for row in rows), default=0)
        pages.append("\n".join(line for row in rows for line in row_lines(row[margin:])))
    return PAGE_BREAK.join(filter(None, pages))
