"""`askwcb chat`: the public chat's conversation, in a terminal."""

import shutil
import sys
import textwrap
from pathlib import Path

import click

from intake.cases.desk import CaseError
from intake.chat import answers, limits
from intake.chat.answers import Answer, Section
from intake.chat.dialogue import Dialogue
from intake.chat.prompts import PERSON
from intake.chat.screen import Entry, Figure, Screen
from intake.cli import context
from intake.cli.context import echo
from intake.cli.report import row_lines
from intake.documents.model import File

HELP = """\
/file PATH      send a worksheet, a scan or a photo
/paste          send several lines as one message; end them with a line that holds only a dot
/figures        list what we have so far
/working        show the answer's working, checks and assumptions
/email ADDRESS  get the answer by email too
/person         pass the chat to customer service
/save           save the answer's PDFs in this folder
/quit           leave; so does Ctrl+D
An empty line looks for a reply from customer service."""


@click.command(epilog="\b\n" + HELP)
@click.option("--resume", metavar="TOKEN", help="Go back to an earlier chat.")
def chat(resume: str | None) -> None:
    """Size a brake by answering questions. Each line is a message, typed or piped.

    It is the conversation of the /chat page, and opens a real case.
    """
    dialogue = Dialogue(context.office(), resume, client=None)
    screen = dialogue.screen()
    _show(screen, None)
    while (line := _read_line()) is not None and line != "/quit":
        try:
            _act(dialogue, screen, line)
        except (CaseError, OSError) as error:
            echo(f"{error.filename}: {error.strerror}." if isinstance(error, OSError) else str(error))
        earlier, screen = screen, dialogue.screen()
        _show(screen, earlier)
    if any(entry.speaker == "visitor" for entry in screen.entries):
        case = f"Your reference is {screen.reference}. " if screen.reference else ""
        echo(f"\n{case}To come back: askwcb chat --resume={dialogue.token}")


def _read_line(prompt: str = "> ") -> str | None:
    """None at the end of the input. Piped lines are echoed, so that the output reads as a conversation."""
    click.echo(prompt, nl=False)
    line = sys.stdin.readline()
    if not line or not sys.stdin.isatty():
        echo(line.rstrip())
    return line.strip() if line else None


def _act(dialogue: Dialogue, screen: Screen, line: str) -> None:
    command, _, rest = line.partition(" ")
    if command == "/file" and rest:
        path = Path(rest.strip().strip("'\"")).expanduser()
        with path.open("rb") as file:
            dialogue.say("", [File(path.name, file.read((limits.MAX_FILE_MB << 20) + 1))])
    elif command == "/paste":
        dialogue.say("\n".join(iter(lambda: "." if (more := _read_line("")) is None else more, ".")))
    elif command == "/email":
        dialogue.give_address(rest)
    elif command == "/person":
        dialogue.say(PERSON)
    elif command == "/figures":
        _show_figures(screen.figures)
    elif command == "/working" and screen.answer:
        _show_sections([section for section in screen.answer.sections if section.folded])
    elif command == "/save":
        _save(dialogue, screen)
    elif command.startswith("/"):
        echo(HELP)
    elif line:
        dialogue.say(_lettered(screen).get(line.lower(), line))


def _save(dialogue: Dialogue, screen: Screen) -> None:
    names = list(screen.answer.downloads) if screen.answer else []
    with dialogue.office.database.session() as session:
        for name in names or ["calculation"]:
            file = answers.download(dialogue.office, dialogue.find(session).case, name)
            Path(file.name).write_bytes(file.data)
            echo(f"Saved {file.name}.")


def _lettered(screen: Screen) -> dict[str, str]:
    """Letters, since a number could be the answer itself."""
    return dict(zip("abcdefghijkl", screen.choices, strict=False))


def _show(screen: Screen, earlier: Screen | None) -> None:
    """Print what is new. An entry that an older one has turned into is not news."""
    known = len(earlier.entries) if earlier else 0
    if earlier and screen.entries != earlier.entries and len(screen.entries) == known:
        known -= 1
    fresh = [entry for entry in screen.entries[known:] if entry.speaker != "visitor" or not earlier]
    for entry in fresh:
        _show_entry(entry)
    if fresh and screen.to_confirm:
        _show_figures(screen.to_confirm)
    if fresh and screen.choices:
        _wrap("  ".join(f"[{letter}]\xa0{text.replace(' ', chr(160))}" for letter, text in _lettered(screen).items()))
    if screen.status and screen.status != (earlier and earlier.status):
        _wrap(screen.status + ("" if screen.address else " To get it by email, type /email ADDRESS."))
    if screen.mailed and not (earlier and earlier.mailed):
        _wrap(f"A copy is queued for {screen.address}.")
    if not earlier:
        echo("(/help lists the commands.)")


def _show_figures(figures: list[Figure]) -> None:
    echo("\n".join(f"  {each.field.name}: {each.shown or 'still needed'}" for each in figures) or "None yet.")


def _show_entry(entry: Entry) -> None:
    if entry.answer:
        _show_answer(entry.answer)
        return
    name = {"visitor": "> ", "staff": f"{entry.name}: ", "noted": "Noted. "}.get(entry.speaker, "")
    for line in filter(None, (name + entry.text + "\n" + entry.hint).splitlines()):
        _wrap(line)


def _show_answer(answer: Answer) -> None:
    echo()
    for text in filter(None, (f"{answer.label}: {answer.headline}", *answer.paragraphs, answer.comment)):
        _wrap(text)
    _show_sections([Section("The duty", answer.summary), *(each for each in answer.sections if not each.folded)])
    echo()
    _wrap(answer.caution)
    _wrap(
        f"Type /working for the working{', /save for the PDF' if answer.downloads else ''}, or another figure to try."
    )


def _show_sections(sections: list[Section]) -> None:
    for section in sections:
        if lines := [*row_lines(section.rows), *section.items]:
            echo(f"\n{section.title}")
        for line in lines:
            _wrap(line, "  ")


def _wrap(text: str, indent: str = "") -> None:
    width = min(shutil.get_terminal_size().columns, 100)
    echo(textwrap.fill(text, width, initial_indent=indent, subsequent_indent=indent * 2).replace("\xa0", " "))
