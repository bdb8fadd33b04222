"""The web worksheet's layout, drawn from the field table, and the reading of what was typed into it."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from intake import worksheet
from intake.cases.assessment import Assessment, assess
from intake.chat.moves import NOT_AN_ADDRESS
from intake.chat.sheets import SECTIONS, editable, heed, kept
from intake.documents.mime import is_address
from intake.sizing import Catalog
from intake.worksheet import fields
from intake.worksheet.fields import FIELDS, Field
from intake.worksheet.model import Contact, Source, Worksheet

DUTIES = {
    "stopping": ("Stopping", "A rotating load"),
    "tensioning": ("Tensioning", "A web or wire"),
    "combined": ("Both", "Tension, then stop"),
    "vehicular": ("Vehicle", "Needs our approval"),
    "wheel": ("Wheel", "A urethane tread"),
}
_TITLES = {fields.VEHICLE: "The vehicle"}
CONTACT = {"email": "Email", "name": "Name", "company": "Company", "phone": "Phone"}
# What each duty usually needs. The sizing has the last word, since one figure can stand in for another.
_USUAL = {
    "stopping": ("weight_lb", "gyration_radius_ft", "rpm", "stop_time_s", "stops_per_hour"),
    "tensioning": ("web_width_in", "tension_lb_per_in", "roll_radius_in", "web_speed_fpm"),
    "vehicular": ("vehicle_weight_lb", "tire_radius_in", "vehicle_speed_mph", "stop_distance_ft"),
    "wheel": ("wheel_od_in", "wheel_id_in", "wheel_width_in", "wheel_load_lb"),
}
NEEDED = {"actuation", "pressure_psi", *(key for keys in _USUAL.values() for key in keys)}
HINTS = {  # where the field table's help is about answering in words
    "gyration_radius_ft": "Don't know it? Leave it out, and give the inertia or the rotating parts below.",
    "tension_lb_per_in": "Don't know it? Leave it out, and give the material.",
    "tension_lb": "In place of the tension per width.",
    "inertia_lb_ft2": "In place of the weight and radius of gyration.",
}
MAX_DESCRIPTION, MAX_VALUE = 2000, 300


def shown_for(*entries: Field) -> set[str]:
    """The choices of duty that show any of these fields."""
    duties: set[str] = {duty for entry in entries for duty in entry.duties}
    return duties | {"combined"} if duties & {"stopping", "tensioning"} else duties


def layout() -> list[tuple[str, list[Field], list[Field]]]:
    """Each section's title, its fields, and those folded away because the printed worksheet lacks them."""
    sections = []
    for section in SECTIONS:
        entries = [entry for entry in FIELDS.values() if entry.section == section]
        main = [entry for entry in entries if entry.on_blank] or entries
        main.sort(key=lambda entry: entry.key not in NEEDED if section == fields.BRAKE else False)
        sections.append((_TITLES.get(section, section), main, [entry for entry in entries if entry not in main]))
    return sections


@dataclass
class Form:
    """What stands in the boxes, and what is wrong with it, both by the box's name."""

    typed: dict[str, str]
    errors: dict[str, str] = field(default_factory=dict)

    @property
    def duty(self) -> str:
        return self.typed["duty"] if self.typed.get("duty") in DUTIES else "stopping"

    @property
    def metric(self) -> bool:
        return self.typed.get("units") == "metric"

    @property
    def address(self) -> str:
        return self.typed.get("email", "").lower()

    @classmethod
    def of(cls, sheet: Worksheet, catalog: Catalog, address: str) -> "Form":
        """Filled in with a worksheet that was sent before."""
        typed = {key: editable(key, value, metric=sheet.metric) for key, value in sheet.values.items()}
        typed |= {name: getattr(sheet.contact, name) for name in CONTACT} | {"email": address}
        typed |= {"description": sheet.description, "holds_load": "yes" * sheet.holds_load}
        return cls(typed | {"duty": assess(sheet, catalog).sizing.kind or "", "units": "metric" * sheet.metric})

    def read(self, catalog: Catalog, earlier: Worksheet | None = None) -> Assessment:
        """Size what was typed for the chosen duty, and note each error."""
        for name, text in self.typed.items():
            if len(text) > (most := MAX_DESCRIPTION if name == "description" else MAX_VALUE):
                self.errors[name] = f"Please keep this to {most:,} characters."
        if self.address and not is_address(self.address):
            self.errors["email"] = NOT_AN_ADDRESS
        sheet = Worksheet(
            description=" ".join(self.typed.get("description", "").split()),
            contact=Contact(**{name: " ".join(self.typed.get(name, "").split()) for name in CONTACT}),
            holds_load=bool(self.typed.get("holds_load")),
            metric=self.metric,
        )
        if self.duty == "vehicular":
            sheet.vehicle, sheet.vehicle_evidence = "yes", "Chosen on the web worksheet"
        heed(sheet, sheet.description[:MAX_DESCRIPTION], *[earlier] if earlier else ())
        self._read_values(sheet, earlier.values if earlier else {})
        assessment = assess(sheet, catalog)
        self._ask(assessment)
        return assessment

    def concerns(self, entries: list[Field]) -> bool:
        """Whether any of these boxes is filled in or at fault."""
        return any(self.typed.get(entry.key) or entry.key in self.errors for entry in entries)

    def as_text(self) -> str:
        """The worksheet as staff read it in the case's conversation."""
        lines = {"Duty": DUTIES[self.duty][0], "Units": "Metric" if self.metric else "US"}
        lines |= {"Description": self.typed.get("description", ""), "Holds a load": self.typed.get("holds_load", "")}
        lines |= {FIELDS[key].name: text for key, text in self._figures().items()}
        lines |= {label: self.typed.get(name, "") for name, label in CONTACT.items()}
        return "\n".join(f"{label}: {' '.join(text.split())}" for label, text in lines.items() if text)

    def _figures(self) -> dict[str, str]:
        keys = [key for key, entry in FIELDS.items() if self.duty in shown_for(entry)]
        return {key: self.typed[key] for key in keys if self.typed.get(key) and key not in self.errors}

    def _read_values(self, sheet: Worksheet, earlier: Mapping[str, worksheet.Value]) -> None:
        for key, text in self._figures().items():
            heed(sheet, text)
            try:
                value = worksheet.read_value(key, text, metric=self.metric)
            except ValueError as error:
                self.errors[key] = str(error)
            else:
                source = Source(text=f"{FIELDS[key].name}: {text}", written=text)
                sheet.values[key] = kept(key, earlier.get(key), value.model_copy(update={"source": source}))

    def _ask(self, assessment: Assessment) -> None:
        sheet, kind = assessment.sheet, assessment.sizing.kind
        if kind == "vehicular" != self.duty and assessment.questions:
            self.typed["duty"] = "vehicular"
            self.errors["duty"] = f'This reads as a vehicle ("{sheet.vehicle_evidence}"), so we need its figures.'
        for question in assessment.questions:
            key = question.key if question.key and self.duty in shown_for(FIELDS[question.key]) else None
            if key or question.reason != "absent":
                self.errors.setdefault(key or "duty", _needed(key) if question.reason == "absent" else question.text)
        for duty in ("stopping", "tensioning") if self.duty == "combined" else (self.duty,):
            if not sheet.values or kind not in (duty, "combined", "vehicular"):
                for key in (*_USUAL[duty], *["actuation"] * (duty != "wheel")):
                    if not self.typed.get(key):
                        self.errors.setdefault(key, _needed(key))
        if assessment.questions and not self.errors:
            self.errors["duty"] = "Some of these figures belong to another duty. Choose it, or take them out."


def _needed(key: str | None) -> str:
    return "Please choose one." if key and FIELDS[key].type == "choice" else "We need this figure."
