"""The discs, calipers and rules to select by, with the standing of every figure."""

import json
import tomllib
from collections.abc import Iterator
from functools import cache
from itertools import pairwise
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import Field, ValidationError, model_validator

from intake.sizing.application import Actuation, Positive, Record
from intake.sizing.units import Printer

BUNDLED = Path(__file__).with_name("catalog.toml")
Standing = Literal["published", "assumed"]

# A figure's key: (its name for people, its unit).
_LABELS = {
    "service_factor": ("Service factor", ""),
    "holding_share": ("Holding torque as a share of dynamic torque", ""),
    "max_temperature_f": ("Highest disc temperature", "°F"),
    "max_rim_speed_fpm": ("Highest rim speed", "fpm"),
    "noted_rim_speed_fpm": ("Rim speed that earns a note", "fpm"),
    "skid_g": ("Tire grip", "g"),
    "thickness_in": ("Thickness", "in"),
    "area_sq_ft": ("Exposed area", "sq ft"),
    "weight_lb": ("Weight", "lb"),
    "btu_per_hour": ("Heat rating", "Btu/hr"),
    "max_calipers": ("Most calipers per disc", ""),
    "force_per_psi": ("Force", "lb per psi"),
    "max_psi": ("Highest pressure", "psi"),
    "force_per_lever_lb": ("Force", "× lever force"),
    "max_lever_lb": ("Highest lever force", "lbf"),
    "force_lb": ("Spring force", "lbf"),
    "release_psi": ("Release pressure", "psi"),
    "wearable_in3": ("Wearable lining", "in³"),
    "retractable_wearable_in3": ("Wearable lining with retractable pistons", "in³"),
    "pad_area_sq_in": ("Pad area", "sq in"),
    "inset_in": ("Pad inset from the rim", "in"),
    "min_disc_in": ("Smallest disc", "in"),
    "cost": ("Relative cost", ""),
}
_RATINGS = {
    "pneumatic": ("force_per_psi", "max_psi"),
    "hydraulic": ("force_per_psi", "max_psi"),
    "mechanical": ("force_per_lever_lb", "max_lever_lb"),
    "spring": ("force_lb", "release_psi"),
}


class CatalogError(ValueError):
    """A catalog file can't be used. The message is one line: the file, the field and the cause."""


class Rated(Record):
    """A number and its standing. A file writes it `{ published = 1.44 }` or `{ assumed = 1.0 }`."""

    value: Positive
    standing: Standing

    @model_validator(mode="before")
    @classmethod
    def _from_short_form(cls, data: Any) -> Any:
        if isinstance(data, dict) and "value" in data:
            return data
        if isinstance(data, dict) and list(data) in (["published"], ["assumed"]):
            [(standing, value)] = data.items()
            return {"value": value, "standing": standing}
        raise ValueError("write a figure as { published = 1.5 } or { assumed = 1.5 }")


class CatalogFigure(Record):
    """One figure of a catalog, ready to print. `key` is its name in the file."""

    group: str
    name: str
    text: str
    standing: Standing
    key: str


class Row(Record):
    """A table of the catalog file."""

    def printed(self, say: Printer, only: Standing | None = None) -> Iterator[tuple[str, str, str, Standing]]:
        """Each figure's key, name, text and standing."""
        for key, figure in vars(self).items():
            if type(figure) is Rated and only in (None, figure.standing):
                name, unit = _LABELS[key]
                text = say.inches(figure.value) if key == "min_disc_in" else say.given(figure.value, unit)
                yield key, name, text, figure.standing


class Rules(Row):
    service_factor: Rated
    holding_share: Rated
    max_temperature_f: Rated
    max_rim_speed_fpm: Rated
    noted_rim_speed_fpm: Rated
    skid_g: Rated

    @model_validator(mode="after")
    def _errs_on_the_safe_side(self) -> Self:
        if self.service_factor.value < 1:
            raise ValueError("service_factor must be at least 1")
        if self.holding_share.value > 1:
            raise ValueError("holding_share must be at most 1")
        return self


class Wear(Record):
    """Hp·hr per cubic inch of lining, against disc temperature in °F."""

    standing: Standing
    curve: Annotated[tuple[tuple[float, Positive], ...], Field(min_length=1)]

    @model_validator(mode="after")
    def _rises(self) -> Self:
        if any(cooler[0] >= hotter[0] for cooler, hotter in pairwise(self.curve)):
            raise ValueError("the curve's temperatures must rise from each point to the next")
        return self


class Disc(Row):
    diameter_in: Positive
    thickness_in: Rated
    area_sq_ft: Rated
    weight_lb: Rated
    btu_per_hour: Rated
    max_calipers: Rated
    cost: Rated

    @model_validator(mode="after")
    def _takes_whole_calipers(self) -> Self:
        if self.max_calipers.value not in range(1, 13):
            raise ValueError("max_calipers must be a whole number from 1 to 12")
        return self


class Caliper(Row):
    series: Annotated[str, Field(min_length=1, max_length=40)]
    actuation: Annotated[tuple[Actuation, ...], Field(min_length=1)]
    force_per_psi: Rated | None = None
    max_psi: Rated | None = None
    force_per_lever_lb: Rated | None = None
    max_lever_lb: Rated | None = None
    force_lb: Rated | None = None
    release_psi: Rated | None = None
    wearable_in3: Rated
    retractable_wearable_in3: Rated | None = None
    pad_area_sq_in: Rated | None = None
    inset_in: Rated
    min_disc_in: Rated
    cost: Rated
    lever_travel: str = ""

    @model_validator(mode="after")
    def _is_rated_for_its_actuation(self) -> Self:
        needed = {key: actuation for actuation in self.actuation for key in _RATINGS[actuation]}
        for key in dict.fromkeys(key for keys in _RATINGS.values() for key in keys):
            if key in needed and getattr(self, key) is None:
                raise ValueError(f"a {needed[key]} caliper needs {key}")
            if key not in needed and getattr(self, key) is not None:
                raise ValueError(f"{key} does not apply to a {' or '.join(self.actuation)} caliper")
        if self.inset_in.value >= self.min_disc_in.value / 2:
            raise ValueError("inset_in must be less than the radius of the smallest disc")
        return self

    def rating(self, actuation: Actuation) -> tuple[float, float]:
        """(Force per psi or per lb on the lever, the most of either); for a spring, (force, release pressure)."""
        force, limit = _RATINGS[actuation]
        return getattr(self, force).value, getattr(self, limit).value


class Catalog(Record):
    """All that the selection knows about the product. It survives a round trip through JSON."""

    name: str
    rules: Rules
    wear: Wear
    discs: Annotated[tuple[Disc, ...], Field(min_length=1)]
    calipers: Annotated[tuple[Caliper, ...], Field(min_length=1)]

    @model_validator(mode="after")
    def _has_no_row_twice(self) -> Self:
        names = [f"discs: the {disc.diameter_in:g} in disc" for disc in self.discs]
        names += [f"calipers: series {caliper.series}" for caliper in self.calipers]
        if twice := next((name for name in names if names.count(name) > 1), None):
            raise ValueError(f"{twice} is listed twice")
        return self

    def figures(self) -> list[CatalogFigure]:
        """Every figure, in the file's order."""
        say = Printer()
        curve = ", ".join(f"{work:g} hp·hr per in³ at {degrees:g} °F" for degrees, work in self.wear.curve)
        groups = [
            ("Rules", self.rules.printed(say)),
            ("Wear", [("curve", "Wear curve", curve, self.wear.standing)]),
            *((f"{say.inches(disc.diameter_in)} disc", disc.printed(say)) for disc in self.discs),
            *((f"Series {caliper.series}", caliper.printed(say)) for caliper in self.calipers),
        ]
        return [
            CatalogFigure(group=group, name=name, text=text, standing=standing, key=key)
            for group, figures in groups
            for key, name, text, standing in figures
        ]


def load_catalog(path: Path | None = None) -> Catalog:
    """Read a TOML catalog (or JSON, if the name ends in .json), or the bundled one. Raises `CatalogError`."""
    return _bundled() if path is None else _read(Path(path))


@cache
def _bundled() -> Catalog:
    return _read(BUNDLED)


def _read(path: Path) -> Catalog:
    form = "JSON" if path.suffix.lower() == ".json" else "TOML"
    try:
        text = path.read_text(encoding="utf-8-sig")
        data = json.loads(text) if form == "JSON" else tomllib.loads(text)
    except OSError as error:
        raise CatalogError(f"{path}: {error.strerror}") from error
    except ValueError as error:
        raise CatalogError(f"{path}: not valid {form}: {error}") from error
    try:
        return Catalog.model_validate(data)
    except ValidationError as error:
        # A misspelt key is both unknown and absent, and the unknown spelling is the one to show.
        problem = min(error.errors(), key=lambda problem: problem["type"] != "extra_forbidden")
        cause = {"extra_forbidden": "unknown key", "missing": "is required"}.get(problem["type"], problem["msg"])
        parts = str(path), _place(data, problem["loc"]), cause.removeprefix("Value error, ")
        raise CatalogError(" ".join(": ".join(filter(None, parts)).split())) from error


def _place(data: Any, location: tuple[int | str, ...]) -> str:
    """Where a fault is, with a row under its own name: `calipers[47].inset_in`."""
    place = ""
    for step in location:
        if isinstance(step, int):
            data = data[step] if isinstance(data, list) and step < len(data) else None
            name = data.get("series") or data.get("diameter_in") if isinstance(data, dict) else None
            place += f"[{name or f'row {step + 1}'}]"
        else:
            data = data.get(step) if isinstance(data, dict) else None
            place += f".{step}"
    return place.removeprefix(".").removesuffix(".value")
