"""`askwcb backup`, `restore` and `erase`."""

import os
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

import click

from intake.cli import context
from intake.operations import backup as backups
from intake.operations import erasure


@click.command()
@click.argument("file", type=click.Path(dir_okay=False, allow_dash=True, path_type=Path))
@click.option("--overwrite", is_flag=True, help="Replace FILE if it exists.")
def backup(file: Path, overwrite: bool) -> None:
    """Write all data to one file.

    The service can keep running. With - for FILE, the backup goes to standard output.
    """
    settings = context.settings()
    with _files(), _output(file, overwrite=overwrite) as output:
        contents = backups.back_up(settings, output)
    click.echo(f"Backed up {contents}.", err=True)


@click.command()
@click.argument("file", type=click.File("rb"))
@click.option("--overwrite", is_flag=True, help="Replace whatever the database holds.")
def restore(file: IO[bytes], overwrite: bool) -> None:
    """Load a backup into SQLite or PostgreSQL.

    Stop the service first. The backup may be from either database, and from an older release.
    """
    settings = context.settings()
    with _files():
        contents = backups.restore(settings, file, overwrite=overwrite)
    click.echo(f"Restored {contents}.")


@click.command()
@click.argument("subject", metavar="ADDRESS|REFERENCE")
@click.option("--dry-run", is_flag=True, help="Only show what would go.")
@click.option("--yes", is_flag=True, help="Don't ask first.")
def erase(subject: str, dry_run: bool, yes: bool) -> None:
    """Erase one customer's data, or one case, for good."""
    office = context.office()
    found = erasure.find(office, subject)
    if not found:
        context.echo(f"Nothing is stored about {subject}.")
        return
    counts = {
        "Cases, with their messages, files and history": len(found.cases),
        "Their messages on other people's cases": len(found.messages),
        "Mails on no case, such as bounces": len(found.mails),
        "Chats": len(found.chats),
        "Replies in the local Maildir": len(found.files),
        "Records that name the address, in all": sum(map(len, found.mentions.values())),
    }
    context.echo_table(["To erase", "Count"], [[what, f"{count:,}"] for what, count in counts.items() if count])
    if found.cases:
        context.echo(" ".join(found.cases.values()))
    if dry_run:
        return
    if not yes:
        click.confirm("This can't be undone. Erase it?", abort=True)
    erasure.erase(office, found)
    context.echo("Erased. Backups and the company's own mailbox still have their copies.")


@contextmanager
def _files() -> Iterator[None]:
    try:
        yield
    except OSError as error:
        place = f"{Path(error.filename).absolute().parent}: " if error.filename else ""
        raise click.ClickException(f"{place}{error.strerror or error}") from error


@contextmanager
def _output(file: Path, *, overwrite: bool) -> Iterator[IO[bytes]]:
    """The file appears whole, private and on disk, or not at all."""
    if str(file) == "-":
        if sys.stdout.isatty():
            raise click.ClickException("a backup is not text; redirect it to a file")
        yield sys.stdout.buffer
        return
    if file.exists() and not (overwrite and file.is_file()):
        raise click.ClickException(f"{file} exists; choose another name, or pass --overwrite to replace a plain file")
    with tempfile.TemporaryDirectory(prefix=".askwcb-", dir=file.parent) as folder:
        draft = Path(folder) / "backup"
        draft.touch(mode=0o600)
        with draft.open("wb") as output:
            yield output
            output.flush()
            os.fsync(output.fileno())
        draft.replace(file)
