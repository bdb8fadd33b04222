import json

import pytest

from intake.sizing import load_catalog
from tests.support.commands import askwcb


def run(*arguments):
    return askwcb("catalog", *arguments)


@pytest.mark.parametrize(("name", "options"), [("ours.toml", []), ("ours.json", ["--json"])])
def test_an_export_is_a_valid_catalog(tmp_path, name, options):
    path = tmp_path / name
    path.write_bytes(run("export", *options).stdout_bytes)
    assert load_catalog(path) == load_catalog()
    assert run("validate", path).output == f"{path} is valid. Discs: 5. Calipers: 8. Assumed figures: 38.\n"
    assert json.loads(run("validate", "--json", path).output)["calipers"] == 8


def test_the_commands_read_the_catalog_in_force(tmp_path, monkeypatch):
    assert "Service factor" in run("assumed").output
    path = tmp_path / "ours.toml"
    path.write_text(run("export").output.replace("assumed", "published"), encoding="utf-8")
    monkeypatch.setenv("ASKWCB_CATALOG", str(path))
    assert run("assumed").output == "No figure is assumed.\n"
    assert "assumed" not in run("export").output
    assert "assumed" in run("export", "--bundled").output


def test_assumed_figures_are_listed_as_json_with_their_keys():
    figures = [json.loads(line) for line in run("assumed", "--json").output.splitlines()]
    assert {figure["standing"] for figure in figures} == {"assumed"}
    assert {"service_factor", "curve", "inset_in", "cost"} <= {figure["key"] for figure in figures}


@pytest.mark.parametrize(("content", "cause"), [(None, "No such file"), (b"\xff\xfe", "not valid TOML"), (b"", "name")])
def test_a_file_that_cannot_be_used_is_a_one_line_error(tmp_path, content, cause):
    path = tmp_path / "ours.toml"
    if content is not None:
        path.write_bytes(content)
    result = run("validate", path)
    assert result.exit_code == 1
    [line] = result.output.splitlines()
    assert line.startswith(f"Error: {path}: {cause}")
