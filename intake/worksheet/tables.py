"""Tables to "label: value" lines. Where a table holds several machines, each gets its own group number."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from itertools import groupby, zip_longest
from typing import NamedTuple

from intake.worksheet.labels import read_label
from intake.worksheet.model import Line
from intake.worksheet.pairs import split_label
from intake.worksheet.tokens import tokenize
from intake.worksheet.units import PER, UNITS


class Row(NamedTuple):
    line: Line
    group: int = 0
    heading: str = ""


_Cells = tuple[Line, list[str]]
_RULE = re.compile(r"[-+|=: \t]*$")
_VALUE = re.compile(r"(?:approx\.? ?|about |up to |max\.? |[~≈Ø<-] ?)?\.?[0-9]", re.IGNORECASE)
_VARIANT = re.compile(
    r"\b(?:old|new|scrapped|replacement|existing|current|proposed|previous|was|now|min|max|minimum|maximum|normal"
    r"|typical|nominal|empty"
    r"|loaded|metric|imperial|us|si|english|notes?|comments?|remarks?|example)\b",
    re.IGNORECASE,
)
_OLD = re.compile(
    r"\b(?:old|scrapped|existing|current|previous|present|was|before|today|original|example|sample)\b", re.IGNORECASE
)
_SYSTEM = re.compile(r"\b(?:metric|imperial|us|si|english)\b", re.IGNORECASE)
_FORM_MARKS = re.compile(r"__|\. \.|[\[(] {0,3}[xX]? {0,3}[\])]")
_KINDS = re.compile(r"(?:mech|pneu|hyd)[a-z]*|air|spring(?: applied)?", re.IGNORECASE)
_SUMMARY = re.compile(r"(?:grand |sub)?totals?\b|sum\b|average\b|example\b", re.IGNORECASE)
_DELIMITED = re.compile(r'("[^"]{2,70}"|[^,;:=]{1,60}[^,;:=0-9 ])([,;])(?![ ]|.*(?:[:=_]|\. ?\.|\2 )).{0,60}')
_QUANTITY = re.compile(r"qty\.?|quantity|count|pcs|no\.? off", re.IGNORECASE)
_PART_COLUMNS = ("part", "component", "item", "member", "section")
_RECIPROCALS = {"1/h": "/h", "1/hr": "/h", "1/min": "/min"}  # in a column of units
_PART_ASPECTS = {"weight", "diameter", "inside", "radius", "gyration", "inertia", "speed", "extent", "width"}
_MOST_COLUMNS = 80


def rows_of(lines: list[Line]) -> Iterator[Row]:
    """Every line, with table rows rewritten."""
    groups = 0
    ruled = (line for line in lines if not ("--" in line.text and "|" in line.text and _RULE.match(line.text)))
    for is_table, run in groupby(((line, _cells_of(line.text)) for line in ruled), lambda row: len(row[1]) > 1):
        if not is_table:
            yield from (Row(line) for line, _ in run)
            continue
        most = 0
        for row in _table(list(run)):
            most = max(most, row.group)
            yield row._replace(group=row.group + groups) if row.group else row
        groups += most


def _cells_of(text: str) -> list[str]:
    return [*_cached_cells(text)] if len(text) < 200 else _cells(text) if len(text) <= 4000 else []


def _cells(text: str) -> list[str]:
    if "\t" in text:
        cells = text.split("\t")
    elif "|" in text:
        cells = text.strip().strip("|").split("|")
    elif "  " in text.strip() and not _FORM_MARKS.search(text):
        cells = re.split(" {2,}", text.strip())
    elif mark := _delimiter(text):
        cells = next(csv.reader([text], delimiter=mark))
    else:
        return []
    cells = [cell.strip(" *") for cell in cells[:_MOST_COLUMNS]]
    if "1/" in text and any(cell.replace(",", "").replace(".", "").isdigit() for cell in cells[1:]):
        return [_RECIPROCALS.get(cell.strip("[]()"), cell) for cell in cells]
    return cells


_cached_cells = lru_cache(maxsize=4096)(_cells)


def _delimiter(text: str) -> str:
    """The comma or semicolon of a row of delimited values: many with no space after them, or one after a label."""
    mark = ";" if ";" in text else ","
    if mark not in text:
        return ""
    row = _DELIMITED.fullmatch(text)
    labelled = row and row[2] == mark and read_label(row[1].strip('"')).asks
    return mark if labelled or text.count(mark) > 2 * text.count(mark + " ") + 2 else ""


def _labels_first(rows: list[_Cells]) -> list[_Cells]:
    """The rows of a table whose values stand to the left of their labels, turned round."""
    places = [_label_after_value(cells) for _, cells in rows]
    figures = sum(bool(at and _VALUE.match("".join(cells))) for at, (_, cells) in zip(places, rows, strict=True))
    if figures <= sum(bool(_value_columns(cells)) for _, cells in rows):
        return rows
    if [cells[0] for _, cells in rows if cells[0].isdigit()][:3] == ["1", "2", "3"]:  # numbered rows, left blank
        return rows
    turned = [[cells[at], *cells[:at], *cells[at + 1 :]] for at, (_, cells) in zip(places, rows, strict=True)]
    return [(replace(line, text="\t".join(cells)), cells) for (line, _), cells in zip(rows, turned, strict=True)]


def _label_after_value(cells: list[str]) -> int:
    """The column of a row's label, if no figure stands to the right of it; otherwise 0."""
    labels = [at for at, cell in enumerate(cells[:4]) if at and not _VALUE.match(cell) and read_label(cell[:80]).asks]
    at = next((at for at in labels if not _is_unit(cells[at])), labels[-1] if labels else 0)
    return 0 if any(_VALUE.match(cell) for cell in cells[at + 1 :]) else at


def _tidied(rows: list[_Cells]) -> list[_Cells]:
    """The rows with each wrapped label joined up, and without a column of symbols before the labels."""
    tidy: list[_Cells] = []
    for line, cells in rows:
        if tidy and cells[0][:1].islower() and not any(cells[1:]) and "|" in line.text:
            tidy[-1][1][0] += f" {cells[0]}"
        elif len(cells) > 2 and len(cells[0]) == 1 and cells[0].isalpha() and read_label(cells[1][:70]).asks:
            tidy.append((line, ["", *cells[1:]]))
        else:
            tidy.append((line, cells))
    return tidy


def _table(rows: list[_Cells]) -> Iterator[Row]:
    rows = _tidied(rows)
    if len(rows) == 2 and _is_header(rows[1][1]) and len(rows[0][1]) == len(rows[1][1]) and not _is_header(rows[0][1]):
        rows = rows[::-1]  # captions under their figures
    if len(rows) == 2 and all(map(_KINDS.fullmatch, rows[0][1])):  # a mark under one of the actuations
        marked = [kind for kind, mark in zip(rows[0][1], rows[1][1], strict=False) if mark.lower() in ("x", "✓", "yes")]
        yield from (Row(replace(rows[1][0], text=f"Actuation: {kind}")) for kind in marked)
        if marked:
            return
    rows = _labels_first(rows) if any(_VALUE.match("".join(cells)) for _, cells in rows) else rows
    headers = [at for at, (_, cells) in enumerate(rows[:-1]) if _is_header(cells)]
    for start, end in zip([0, *headers], [*headers, len(rows)], strict=True):
        if start < end:
            across = end in headers or end == len(rows)
            is_header = across and headers and start >= headers[0] and end - start > 1
            yield from _across(rows[start:end]) if is_header else _down(rows[start:end])


def _is_header(cells: list[str]) -> bool:
    if len(cells) < 2 or any(_VALUE.match(cell) or len(cell) > 70 for cell in cells):
        return False
    asking = sum(read_label(cell).asks and not (_is_unit(cell) or _KINDS.fullmatch(cell)) for cell in cells)
    asking += min(asking, sum(cell.lower() in ("rpm", "pli", "fpm", "psi", "mph") for cell in cells))
    distinct = len({cell.lower() for cell in cells}) > len(cells) * 0.7
    listing = asking == len(cells) - 1 and cells[0].lower() in _PART_COLUMNS
    listing &= any({"inertia", "weight"} & {*phrase} for cell in cells for phrase in read_label(cell).meanings)
    return (asking >= 3 or listing) and distinct and not any(cell.endswith(":") for cell in cells[::2] if not cells[1])


def _is_unit(cell: str) -> bool:
    if not cell or len(cell) > 24 or (_VALUE.match(cell) and cell != "1/min"):
        return False
    words = [word for word in tokenize(cell).words if word]
    if words[:1] == ["width"]:
        return False
    spare: tuple[str, ...] = (
        "(",
        ")",
        "[",
        "]",
        ".",
        "-",
        "·",
        "*",
        "^",
        "2",
        "²",
        "sq",
        "stops",
        "cycles",
        "of",
        "width",
        ":",
        "1",
    )
    spare += ("⁻", "¹", "us", "short", "metric")
    return all(word in UNITS or word in PER or word in spare for word in words) and cell not in (
        "-",
        "--",
        "n/a",
        "N/A",
    )


def _across(rows: list[_Cells]) -> Iterator[Row]:
    """Labels along the top, and one machine (or one rotating part) in each row."""
    labels, body = rows[0][1], rows[1:]
    if all(_is_unit(cell) or cell in ("", "-") for cell in body[0][1]):
        units = [""] * (len(body[0][1]) < len(labels) and not read_label(labels[0]).asks) + body[0][1]
        labels = [f"{label} ({unit})" if unit else label for label, unit in zip_longest(labels, units, fillvalue="")]
        body = body[1:]
    if body and len(body[0][1]) == len(labels) + 1 and not _VALUE.match(body[0][1][0]):  # no title over the names
        labels = ["Part", *labels]
    filled = [sum(bool(_VALUE.match(cell)) for cell in cells) >= min(2, len(labels) - 1) for _, cells in body]
    aspects = [{meaning for phrase in read_label(label).meanings for meaning in phrase} for label in labels]
    of_parts = not any(found & {"time", "rate", "pressure", "tension", "distance", "stop"} for found in aspects)
    of_parts &= not any(unit.dimension in ("tension", "speed") for label in labels for unit in read_label(label).units)
    several = sum(filled) > 1 and not (of_parts and any(found & _PART_ASPECTS for found in aspects))
    group = 0
    for (line, cells), has_figures in zip(body, filled, strict=True):
        if several and _SUMMARY.match(cells[0]):
            continue
        if not has_figures:
            yield from _down([(line, cells)])
            continue
        group += several
        name = "" if _VALUE.match(cells[0]) else cells[0]
        words = [cell for cell in cells if cell and not _VALUE.match(cell)]
        words += [f"qty {cell}" for label, cell in zip(labels, cells, strict=False) if _QUANTITY.fullmatch(label)]
        heading = " ".join(words) if of_parts and words else name
        yield Row(replace(line, text=""))
        for column, (label, cell) in enumerate(zip(labels, cells, strict=False)):
            label = "Application" if not column and name and not of_parts and not read_label(label).asks else label
            if cell:
                yield Row(replace(line, text=f"{label.rstrip(':')}: {cell}"), group, heading)


def _down(rows: list[_Cells]) -> Iterator[Row]:
    """Labels down the side, with a value column for each machine and perhaps a column of units."""
    tally = Counter(at for _, cells in rows for at in _value_columns(cells))
    columns = sorted(at for at, count in tally.items() if count >= max(3, max(tally.values()) / 2))
    side_by_side = sum(len({*columns} & {*_value_columns(cells)}) > 1 for _, cells in rows)
    if side_by_side < 2 or any(
        read_label(cells[columns[1] - 1]).asks for _, cells in rows if _is_pairs(cells, columns)
    ):
        for line, cells in rows:
            yield from (Row(replace(line, text=text)) for text in _pairs(line.text, cells))
        return
    first = rows[0][1]
    if first[0] and len(first) + 1 == len(rows[-1][1]) and not _value_columns(first):  # no title over the labels
        first.insert(0, "")
    names = [] if _value_columns(first) else first[-len(columns) :] if len(first) <= columns[-1] else first
    names = [names[at] for at in columns] if len(names) > columns[-1] else names
    names = names if len(names) == len(columns) else [""] * len(columns)
    variants = any(_VARIANT.search(name) for name in names)
    wanted = _wanted_columns(names)
    for line, cells in rows:
        label = next((cell for cell in cells[: columns[0]] if cell and not cell.isdigit()), "")
        unit = next(
            (cell for at, cell in enumerate(cells) if at not in columns and cell != label and _is_unit(cell)), ""
        )
        values = [cells[at] if at < len(cells) else "" for at in columns]
        if len(cells) == columns[0] + 1 and values[0] and cells is not first:  # one cell across all the machines
            yield Row(replace(line, text=f"{label.rstrip(':')}: {values[0]} {unit}"))
            continue
        if cells is first and names[0]:
            label, values = "Application", [] if variants else names
        for group, (name, value) in enumerate(zip(names, values, strict=False), 1):
            if group > 1 and value.lower() in ("same", '"', "ditto"):
                value = values[0]
            beside = "".join(cells[columns[group - 1] + 1 : columns[group - 1] + 2])
            own = (beside if _is_unit(beside) else unit) if value[-1:].isdigit() else ""
            text = f"{label.rstrip(':')}: {name if variants and len(wanted) > 1 else ''} {value} {own}"
            if value and (group - 1 in wanted or not any(values[at] for at in wanted)):
                yield Row(replace(line, text=text), 0 if variants else group)


def _wanted_columns(names: list[str]) -> list[int]:
    """Of the same figures in two systems, the first; of an old machine's and a new one's, the new."""
    if all(map(_SYSTEM.search, names)):
        return [0]
    return [at for at, name in enumerate(names) if not _OLD.search(name)] or [*range(len(names))]


def _is_pairs(cells: list[str], columns: list[int]) -> bool:
    return len(cells) > columns[1] > columns[0] + 1 and not _is_unit(cells[columns[1] - 1])


def _value_columns(cells: list[str]) -> list[int]:
    first = next((at for at, cell in enumerate(cells) if cell and not cell.rstrip(".").isdigit()), len(cells))
    if first == len(cells) or _VALUE.match(cells[first]) or len(cells[first]) > 70:
        return []
    return [at for at in range(first + 1, len(cells)) if _VALUE.match(cells[at]) and cells[at] != "1/min"]


def _pairs(text: str, cells: list[str]) -> list[str]:
    """A row as one line for each label in it."""
    spaced = "  " in text and len(cells) == 2
    if "\t" not in text and "|" not in text and (spaced or not read_label(cells[0][:70]).asks):
        return [text]
    cells = [cell for cell in cells if cell]
    if len(cells) > 2 and cells[1] in ("-", "--", "/") and _VALUE.match(cells[2]):  # a count's empty unit
        del cells[1]
    if len(cells) > 2 and cells[0].rstrip(".").isdigit():
        cells = cells[1:]
    symbol = len(cells) > 2 and len(cells[1]) <= 2 and cells[1].isalpha() and _VALUE.match(cells[2])
    if (
        symbol
        and (not _is_unit(cells[1]) or (len(cells) > 3 and _is_unit(cells[3])))
        and read_label(cells[0][:70]).asks
    ):
        del cells[1]  # "Speed | N | 600 | rpm"
    pairs: list[list[str]] = []
    for at, cell in enumerate(cells):
        label, _, value = split_label(cell)
        answered = pairs and (len(pairs[-1]) > 1 or any(map(str.isdigit, pairs[-1][0])))
        starts = label.key or (label.asks and (value or (answered and _VALUE.match("".join(cells[at + 1 : at + 2])))))
        is_unit = _is_unit(cell) and not _VALUE.match("".join(cells[at + 1 : at + 2]))
        if not pairs or (starts and not is_unit and (answered or label.from_paper)):
            pairs.append([cell])
        else:
            pairs[-1].append(cell)
    return [_joined(*pair) for pair in pairs]


def _joined(first: str, *rest: str) -> str:
    if split_label(first)[2] and any(map(str.isdigit, first)) and not read_label(first[:70]).key:
        return " ; ".join((first, *rest))
    if len(rest) > 1 and _is_unit(rest[0]) and not _is_unit(rest[1]):
        first, rest = f"{first} ({rest[0]})", rest[1:]
    if len(rest) > 1 and _is_unit(rest[1]):
        rest = (f"{rest[0]} {rest[1]}" if _VALUE.match(rest[0]) else rest[0], *rest[2:])
    if len(rest) == 1 and _is_unit(rest[0]):
        return f"{first} ({rest[0]}):"
    return f"{first}\t" + " ; ".join(rest) if rest else first
