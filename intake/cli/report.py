"""A sizing as text for a terminal."""

from collections.abc import Sequence

from intake.cases.assessment import Assessment
from intake.cases.view import Row, view
from intake.cli.context import echo


def echo_assessment(assessment: Assessment) -> None:
    """For staff, so a vehicle's proposed package is shown."""
    shown = view(assessment, approved=True)
    echo(f"{assessment.outcome.replace('_', ' ').capitalize()} ({assessment.sizing.kind or 'no duty'})")
    if answer := shown.package or shown.verdict:
        echo(f"  {answer}")
    if assessment.vehicular:
        echo("  Vehicular: it needs a manager's written approval.")
    _section("Questions", [text for text, _ in shown.questions])
    _section("For review", shown.reasons + shown.remedies)
    _section("Inputs", row_lines(shown.inputs))
    _section("Results", row_lines(shown.summary + shown.figures))
    _section("Working", row_lines(shown.duty_working + shown.package_working))
    _section("Checks", row_lines(shown.checks))
    _section("Alternatives", shown.alternatives)
    _section("Notes", shown.notes)
    _section("Assumed", shown.defaults + shown.assumed)


def row_lines(rows: Sequence[Row]) -> list[str]:
    return [f"{label}: {value}" + (f" ({note})" if note else "") for label, value, note in rows]


def _section(heading: str, lines: Sequence[str]) -> None:
    if lines:
        echo("\n  ".join([heading, *lines]))
