"""`askwcb size` and `askwcb worksheet`, which store and send nothing."""

import re
import sys
from contextlib import closing
from pathlib import Path

import click

from intake.cases import enclosures
from intake.cases.assessment import Assessment
from intake.cases.incoming import Incoming, Thread
from intake.cases.office import Office
from intake.cli import context
from intake.cli.report import echo_assessment
from intake.documents import mime
from intake.documents.model import File, Unreadable
from intake.mail.reading import Opened, open_mail, understand_mail, with_files
from intake.store.base import now
from intake.worksheet import blank_worksheet

_MAIL_HEADER = re.compile(rb"^(?:From|Received|Message-ID|MIME-Version|Return-Path|Content-Type):", re.I | re.M)
_STARTS_AS_MAIL = re.compile(rb"(?:\xef\xbb\xbf)?(?:From |[!-9;-~]+:)")
_OUTPUT = click.Path(dir_okay=False, allow_dash=True, path_type=Path)


@click.command()
@click.argument("files", nargs=-1, required=True)
@context.json_option
@click.option("--pdf", type=_OUTPUT, help="Write the calculation sheet here. Several are numbered.")
def size(files: tuple[str, ...], as_json: bool, pdf: Path | None) -> None:
    """Read and size mails or documents, as the service would.

    FILES are .eml mails, or worksheets as text, PDF, Word, spreadsheet or image; - is standard input. Nothing is
    stored or sent. The exit status is 1 if a file could not be opened or is past a limit.
    """
    failed, sized = False, []
    with closing(Office(context.settings())) as office:
        for name in files:
            error, opened, cases = None, Opened(None, None), []
            try:
                opened = _open(office, name)
                found = understand_mail(office, opened, Thread())
                cases = found.new if found else []
            except (OSError, mime.MailLimitError) as problem:
                failed, error = True, getattr(problem, "strerror", None) or str(problem)
            sized += [case for case in cases if case.is_request]
            if str(pdf) != "-":
                (_echo_json if as_json else _echo_text)(name, error, opened, cases)
            elif error:  # standard output is for the sheet alone
                _echo_text(name, error, opened, cases)
        if pdf:
            _write_sheets(office, sized, pdf)
    sys.exit(int(failed))


@click.command()
@click.option(
    "--pdf",
    type=_OUTPUT,
    is_flag=False,
    flag_value="worksheet.pdf",
    help="Write a fillable form instead, to this file (default: worksheet.pdf).",
)
def worksheet(pdf: Path | None) -> None:
    """Print a blank worksheet."""
    if pdf:
        with closing(Office(context.settings())) as office:
            _write(pdf, enclosures.blank_form(office).data)
    else:
        click.echo(blank_worksheet())


def _open(office: Office, name: str) -> Opened:
    limit = office.settings.max_mail_bytes
    with click.open_file(name, "rb") as file:
        data: bytes = file.read(limit + 1)
    if len(data) > limit:
        raise mime.MailLimitError(f"it is larger than {limit:,} bytes")
    head = re.split(rb"\r?\n\r?\n", data[:100_000], maxsplit=1)[0]
    if name.lower().endswith(".eml") or (_STARTS_AS_MAIL.match(data) and _MAIL_HEADER.search(head)):
        return open_mail(office, mime.parse(data))
    return Opened(None, with_files(office, Incoming(""), [File(Path(name).name, data)]))


def _unreadable(opened: Opened) -> list[Unreadable]:
    return opened.incoming.unreadable if opened.incoming else []


def _echo_json(name: str, error: str | None, opened: Opened, cases: list[Assessment]) -> None:
    context.echo_json(
        {
            "file": name,
            "error": error,
            "automatic": opened.rule is not None,
            "unreadable": [{"name": each.name, "cause": each.cause} for each in _unreadable(opened)],
            "cases": [case.summary() for case in cases],
        }
    )


def _echo_text(name: str, error: str | None, opened: Opened, cases: list[Assessment]) -> None:
    if error:
        click.echo(f"Error: {name}: {error}", err=True)
        return
    context.echo(f"== {name}")
    if opened.rule:
        context.echo(f"Automatic mail, never answered: {opened.rule.why}.")
    for each in _unreadable(opened):
        context.echo(f"Could not read {each.name}: {each.cause}")
    for case in cases:
        echo_assessment(case)
        context.echo()


def _write_sheets(office: Office, cases: list[Assessment], path: Path) -> None:
    if not cases:
        raise click.ClickException("no application was found, so there is no calculation sheet to write")
    if len(cases) > 1 and str(path) == "-":
        raise click.ClickException(f"there are {len(cases)} sheets, and standard output takes one; give --pdf a file")
    for number, case in enumerate(cases, 1):
        target = path if len(cases) == 1 else path.with_stem(f"{path.stem}-{number}")
        _write(target, enclosures.sheet_pdf(office, case, "Not filed", 1, now()))


def _write(path: Path, data: bytes) -> None:
    try:
        with click.open_file(str(path), "wb") as file:
            file.write(data)
    except OSError as error:
        raise click.ClickException(f"can't write {path}: {error.strerror}") from error
    if str(path) != "-":
        click.echo(f"Wrote {path}", err=True)
