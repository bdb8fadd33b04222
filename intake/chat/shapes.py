"""A rotating part's shape, given a piece at a time: "solid disc", then "20 inches". No I/O."""

import re

from intake import worksheet
from intake.chat.prompts import INERTIA_KEYS, Draft, Prompt, Shape
from intake.worksheet.merging import merged
from intake.worksheet.model import Worksheet

_SOLID, _HOLLOW, _EITHER = "solid", "not solid|hollow|tube|pipe|ring", "dis[ck]|plate|cylinder"
_OUTSIDE, _INSIDE = "outside|outer|od|diameter|dia|across", "inside|inner|id|bore|hole"
_FILLER = "it|its|s|is|has|a|an|the|i|think|about|around|roughly|approx|approximately|of|with|in|steel|flywheel|drum"
_LENGTH = re.compile(
    r"(\.?\d(?:[\d.,/ ]{0,12}\d)?) ?((?:inch(?:es)?|in|mm|cm|m|(?:milli|centi)?met(?:er|re)s?|ft|feet|foot)\b|[\"”″'])?"
)
_LONGEST = 100  # characters


def take_size(draft: Draft, prompt: Prompt, text: str) -> bool:
    """Take a message that holds one diameter and nothing else but the shape, and say whether it was one."""
    text = text.lower()
    if not _is_about_the_part(draft, prompt, text) or not (length := _LENGTH.search(text)):
        return False
    rest = f"{text[: length.start()]} {text[length.end() :]}"
    if not re.fullmatch(rf"(?:(?:{_SOLID}|{_HOLLOW}|{_EITHER}|{_OUTSIDE}|{_INSIDE}|{_FILLER})\b|[ ,.:'’])*", rest):
        return False
    named = _has(f"{_OUTSIDE}|{_INSIDE}|{_SOLID}|{_HOLLOW}|{_EITHER}", rest)
    if not (prompt.topic == "shape" or (length[2] and (named or prompt.key == "parts"))):
        return False  # it answers the question as it was put
    take_form(draft, prompt, rest)
    shape, size = _begun(draft), f"{length[1]} {length[2] or ('mm' if draft.sheet.metric else 'in')}"
    if _has(_INSIDE, rest) or (shape.solid is False and shape.outside and not _has("outside|outer|od|across", rest)):
        shape.solid, shape.inside = False, size
    else:
        shape.outside = size
    return True


def take_form(draft: Draft, prompt: Prompt, text: str) -> bool:
    """Note whether the part is solid or hollow, and say whether the text spoke of its shape."""
    text = text.lower()
    plain = text.replace("not solid", "hollow")
    solid, hollow = _has(_SOLID, plain), _has(_HOLLOW, plain)
    either = _has(_EITHER, plain) and not re.search(r"\d", plain)  # with a figure, it may be the brake's disc
    if not (_is_about_the_part(draft, prompt, text) and (solid or hollow or either)):
        return False
    shape = _begun(draft)
    if solid != hollow and not re.search(r"\b(?:not?|rim|spoke[sd]?|hub)\b|n['’]t", plain):
        shape.solid = solid
    return True


def settle(draft: Draft) -> list[str]:
    """Make a part of a shape that is complete, once its weight is known too. Returns what to tell the visitor."""
    shape, sheet = draft.shape, draft.sheet
    if sheet.values.keys() & INERTIA_KEYS:
        draft.shape = None
    elif shape and shape.is_complete and (weight := sheet.values.get("weight_lb")):
        draft.shape = None
        sizes = f"solid disc, {shape.outside} OD" if shape.solid else f"tube, {shape.outside} OD, {shape.inside} ID"
        try:
            value = worksheet.read_value("parts", f"{sizes}, weight {worksheet.edit_text('weight_lb', weight)}")
            [part] = value.value if isinstance(value.value, tuple) else ()
            if part.id_in >= (part.od_in or 0):
                raise ValueError(sizes)
        except ValueError:
            draft.shape, sheet.outside_diameter_in = Shape(solid=shape.solid), None
            return [f"Those sizes make no part ({sizes}). Let's take them again."]
        value.source.scanned = weight.source.scanned
        draft.sheet = merged(sheet, Worksheet(values={"parts": value}))
    return []


def _is_about_the_part(draft: Draft, prompt: Prompt, text: str) -> bool:
    sheet = draft.sheet
    asked = prompt.key in INERTIA_KEYS or (prompt.key == "weight_lb" and _has(f"{_SOLID}|{_HOLLOW}", text))
    is_open = not sheet.values.keys() & INERTIA_KEYS and all(doubt.key != prompt.key for doubt in sheet.doubts)
    return asked and is_open and len(text) <= _LONGEST and "?" not in text


def _begun(draft: Draft) -> Shape:
    shape = draft.shape = draft.shape or Shape()
    if draft.sheet.outside_diameter_in and not shape.outside:
        shape.outside = f"{draft.sheet.outside_diameter_in:g} in"
    return shape


def _has(words: str, text: str) -> bool:
    return re.search(rf"\b(?:{words})\b", text) is not None
