"""Measures the worksheet reader.

    python benchmarks/reading.py FOLDER    right, asked and wrong rates on the labelled mails in FOLDER/*.toml
    python benchmarks/reading.py --time    reading time against the size of the text

A mail is right if every labelled input is read, nothing else is, and exactly the needed questions are asked. It is
asked if it draws a question that it need not have, or goes to a person. It is wrong if a value is misread or invented,
a stated one is dropped with no question, a needed question is not asked, or a vehicle is missed.
"""

import argparse
import contextlib
import math
import time
import tomllib
from collections import Counter
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from intake.documents.html import html_to_text
from intake.sizing import kind_of, size
from intake.worksheet import (
    FIELDS,
    Text,
    TooManyWorksheets,
    Worksheet,
    application,
    blank_worksheet,
    inputs,
    questions,
    read,
)

NEUTRAL = {"back_pressure_psi": 0, "grade_percent": 0, "gear_ratio": 1}
UNLABELLED = {"fluid", "material", "parts", "motor_hp"} | {key for key in FIELDS if FIELDS[key].duties == ("wheel",)}
# A question about one of these is as good as a question about another.
ALIKE = (
    {"weight_lb", "gyration_radius_ft", "inertia_lb_ft2", "parts"},
    {"tension_lb", "tension_lb_per_in", "material"},
    {"stop_time_s", "stop_distance_ft"},
    {"pad_life_stops", "pad_life_hours"},
)
VERDICTS = ("right", "asked", "wrong")
Fault = tuple[str, str]  # a verdict and its reason


def mails_in(folder: Path) -> list[dict[str, Any]]:
    return [mail for path in sorted(folder.glob("*.toml")) for mail in tomllib.loads(path.read_text("utf-8"))["mail"]]


def judge(mail: dict[str, Any]) -> tuple[str, list[str]]:
    """The verdict on one mail, and its reasons."""
    body = html_to_text(mail["body"]) if mail.get("html") else mail["body"]
    sheets, cases = read([Text(body)], subject=mail.get("subject", "")).worksheets, mail.get("case", [])
    if len(sheets) != len(cases):
        answered = any(not questions(sheet) for sheet in sheets)
        return "wrong" if answered else "asked", [f"{len(sheets)} applications, not {len(cases)}"]
    return verdict_of([fault for sheet, case in zip(sheets, cases, strict=True) for fault in faults_of(sheet, case)])


def verdict_of(faults: list[Fault]) -> tuple[str, list[str]]:
    return max((verdict for verdict, _ in faults), key=VERDICTS.index, default="right"), [why for _, why in faults]


def faults_of(sheet: Worksheet, case: dict[str, Any]) -> Iterator[Fault]:
    got, asked, wanted = inputs(sheet), questions(sheet), case.get("inputs", {})
    needed = {alike for key in case.get("ask", []) for alike in _alike(key)}
    asked_keys = {alike for question in asked for alike in _alike(question.key)}
    dropped = "asked" if asked else "wrong"
    for key, value in wanted.items():
        if key not in got and value != NEUTRAL.get(key):
            yield dropped, f"{key} = {value} was not read"
        elif key in got and not _same(got[key], value):
            yield "wrong", f"{key} is {got[key]}, not {value}"
    for key, value in got.items():
        if key not in wanted and key not in UNLABELLED and value != NEUTRAL.get(key):
            yield "wrong", f"{key} = {value} was not stated"
    for key in case.get("ask", []):
        if key not in asked_keys:
            yield dropped, f"{key} was not asked for"
    for question in asked:
        if question.key not in needed and not (question.key == "pressure_psi" and "actuation" in needed):
            yield "asked", question.text
    app = application(sheet)
    for key, value in case.get("derived", {}).items() if not asked else ():
        if not _same(result := size(app).results.get(key), value, 0.02):
            yield "wrong", f"{key} comes to {result}, not {value}"
    if sheet.cautions and app.actuation != "spring" and not any(part.count > 1 for part in app.parts):
        yield "asked", f"passed to a person: {sheet.cautions}"
    vehicular = kind_of(app) == "vehicular"
    if case.get("vehicular") and not vehicular:
        yield "asked" if sheet.vehicle == "maybe" else "wrong", "the vehicle was not recognised"
    elif not case.get("vehicular") and (vehicular or sheet.vehicle != "no"):
        yield "asked", f'taken for a vehicle because of "{sheet.vehicle_evidence}"'


def _alike(key: str | None) -> set[str]:
    return next((group for group in ALIKE if key in group), {key} if key else set())


def _same(got: Any, wanted: Any, tolerance: float = 0.01) -> bool:
    numbers = isinstance(got, int | float) and isinstance(wanted, int | float)
    return math.isclose(got, wanted, rel_tol=tolerance, abs_tol=1e-4) if numbers else bool(got == wanted)


def report(folder: Path, judge: Callable[[dict[str, Any]], tuple[str, list[str]]] = judge) -> None:
    counts = {"all mails": Counter[str](), "complete requests": Counter[str]()}
    for mail in mails_in(folder):
        verdict, reasons = judge(mail)
        counts["all mails"][verdict] += 1
        if mail.get("case") and not any(case.get("ask") for case in mail["case"]):
            counts["complete requests"][verdict] += 1
        if verdict != "right":
            print(f"{verdict:5} {mail['name']}: {'; '.join(reasons)}")
    for name, count in counts.items():
        rates = ", ".join(f"{count[v]} {v} ({count[v] / max(1, count.total()):.1%})" for v in VERDICTS)
        print(f"{count.total()} {name}: {rates}")


def timings(largest_mb: float) -> None:
    form = blank_worksheet().replace("Shaft speed, rpm: ________", "Shaft speed, rpm: {n}")
    for label, value in (
        ("member, lb", "2{n}"),
        ("member, ft", "0.{n}"),
        ("seconds", "3.{n}"),
        ("hour", "6.{n}"),
        ("available, psi", "80.{n}"),
    ):
        form = form.replace(f"{label}: ________", f"{label}: {value}")
    started = time.process_time()
    for n in range(100, 600):
        read([Text(form.format(n=n))])
    print(f"a filled worksheet: {(time.process_time() - started) * 2:.2f} ms")
    kinds = {
        "prose": "We met on Tuesday and talked about building {n} for a while.\n",
        "figures": "It turns at {n} rpm and weighs 250 lb.\n",
        "one line": "12 in, {n} s and ",
        "dots": ". ",
        "quoted": "> > > RPM: 600\n",
    }
    for name, piece in kinds.items():
        cells = []
        for megabytes in (largest_mb / 100, largest_mb / 10, largest_mb):
            text = form.format(n=100) + "".join(
                piece.format(n=n % 90_000) for n in range(int(megabytes * 1e6 / len(piece)))
            )
            started = time.process_time()
            with contextlib.suppress(TooManyWorksheets):
                read([Text(text)])
            cells.append(f"{megabytes:g} MB {time.process_time() - started:.2f} s")
        print(f"{name:9} {'   '.join(cells)}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", nargs="?", type=Path, default=Path(__file__).parent / "mails" / "tuning")
    parser.add_argument("--time", nargs="?", const=25, type=float, metavar="MB", help="time texts of up to MB (25)")
    arguments = parser.parse_args()
    timings(arguments.time) if arguments.time else report(arguments.folder)
