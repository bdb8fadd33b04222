"""`askwcb catalog`: export the catalog, check an edited one, and list what is assumed."""

from pathlib import Path

import click

from intake.cli import context
from intake.sizing import Catalog, CatalogFigure, load_catalog
from intake.sizing.catalog import BUNDLED


@click.group()
def catalog() -> None:
    """Export, check and review the brake catalog.

    The catalog in force is the file that ASKWCB_CATALOG names, or else the bundled one.
    """


@catalog.command()
@click.option("--bundled", is_flag=True, help="Print the bundled catalog, whichever is in force.")
@context.json_option
def export(bundled: bool, as_json: bool) -> None:
    """Print the catalog in force, to edit: askwcb catalog export > catalog.toml"""
    path = None if bundled else context.settings().catalog
    loaded = load_catalog(path)
    if as_json:
        context.echo_json(loaded.model_dump(mode="json", exclude_none=True))
    else:
        click.echo((path or BUNDLED).read_bytes(), nl=False)


@catalog.command()
@click.argument("file", type=click.Path(path_type=Path))
@context.json_option
def validate(file: Path, as_json: bool) -> None:
    """Check a catalog file before you put it in force."""
    loaded = load_catalog(file)
    counts = {"discs": len(loaded.discs), "calipers": len(loaded.calipers), "assumed": len(_assumed(loaded))}
    if as_json:
        context.echo_json({"file": str(file), **counts})
    else:
        context.echo(
            f"{file} is valid. Discs: {counts['discs']}. Calipers: {counts['calipers']}. "
            f"Assumed figures: {counts['assumed']}."
        )


@catalog.command()
@click.argument("file", type=click.Path(path_type=Path), required=False)
@context.json_option
def assumed(file: Path | None, as_json: bool) -> None:
    """List the figures that are stand-ins and not the maker's, in FILE or in the catalog in force."""
    figures = _assumed(load_catalog(file or context.settings().catalog))
    if as_json:
        for figure in figures:
            context.echo_json(figure.model_dump())
    elif figures:
        rows = [(figure.group, figure.name, figure.text, figure.key) for figure in figures]
        context.echo_table(("Part", "Figure", "Value", "Key"), rows)
    else:
        context.echo("No figure is assumed.")


def _assumed(loaded: Catalog) -> list[CatalogFigure]:
    return [figure for figure in loaded.figures() if figure.standing == "assumed"]
