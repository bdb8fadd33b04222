"""Renders the mail templates.

A reply's `body.j2` is rendered twice, once with the macros of `format.txt` and once with those of `format.html`, so
its text and HTML versions can't say different things.
"""

from collections.abc import Callable, Mapping, MutableMapping, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined, TemplateSyntaxError
from jinja2.runtime import Context, Macro

from intake.resources import TEMPLATES

WIDTH = 76


class TemplateError(ValueError):
    """A template does not compile. The message names the file and the line."""


@dataclass(frozen=True)
class Passage:
    """What one template says about one case."""

    template: str
    context: Mapping[str, Any]


@dataclass(frozen=True)
class Rendered:
    subject: str
    text: str
    html: str


class Renderer:
    def __init__(self, overrides: Path | None = None) -> None:
        loader = FileSystemLoader([folder / "mail" for folder in (overrides, TEMPLATES) if folder])
        self._names = set(loader.list_templates())
        try:
            self._text, self._html = _environment(loader, "txt"), _environment(loader, "html")
            for name in sorted(self._names):
                if name.endswith((".j2", ".txt", ".html")):
                    self._text.get_template(name)
        except TemplateSyntaxError as error:
            raise TemplateError(f"{error.filename}, line {error.lineno}: {error.message}") from error

    def render(self, passages: Sequence[Passage], **shared: Any) -> Rendered:
        """One mail that holds these passages. The first one's folder may supply the subject."""
        text, html = (self._body(environment, passages, shared) for environment in (self._text, self._html))
        own = f"{passages[0].template}/subject.txt"
        template = self._text.get_template(own if own in self._names else "subject.txt")
        subject = template.render(shared, **passages[0].context)
        return Rendered(" ".join(subject.split()), text.strip() + "\n", html)

    def plain(self, name: str) -> str:
        """A template that is only a sentence or two, as one line."""
        return " ".join(self._text.get_template(name).render().split())

    @staticmethod
    def _body(environment: Environment, passages: Sequence[Passage], shared: Mapping[str, Any]) -> str:
        return environment.get_template("layout.j2").render(shared, passages=passages)


@cache
def renderer(overrides: Path | None = None) -> Renderer:
    """One for each folder, since compiling the templates takes a while."""
    return Renderer(overrides)


class _Context(Context):
    def call(self, callee: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Any:
        """Spare a macro the search for what else to pass it. A reply makes over a hundred such calls."""
        if type(callee) is Macro and not kwargs:
            return callee(self.eval_ctx, *args)
        return super().call(callee, *args, **kwargs)


class _Environment(Environment):
    context_class = _Context

    def make_globals(self, d: MutableMapping[str, Any] | None) -> MutableMapping[str, Any]:
        """A plain dict, since each rendering copies it and Jinja's ChainMap is slow to copy."""
        return {**self.globals, **(d or {})}


def _environment(loader: FileSystemLoader, form: str) -> Environment:
    environment = _Environment(
        loader=loader,
        autoescape=form == "html",
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    environment.filters["wrap"] = _wrap
    environment.globals["f"] = environment.get_template(f"format.{form}").module
    environment.globals["say"] = environment.get_template("blocks.j2").module
    return environment


def _wrap(text: str, first: str = "", rest: str = "") -> str:
    """Fill to the width, never breaking a word. `textwrap` would take a tenth of a mail's whole time."""
    lines, line, indent = [], first + " ".join(text.split()), len(first)
    while len(line) > WIDTH and (gap := max(line.rfind(" ", indent, WIDTH + 1), 0) or line.find(" ", WIDTH)) > 0:
        lines.append(line[:gap])
        line, indent = rest + line[gap + 1 :], len(rest)
    return "\n".join([*lines, line])
