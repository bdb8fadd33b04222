"""Makes a move of what a visitor typed or attached. No I/O."""

import re
from collections.abc import Sequence

from intake import worksheet
from intake.cases.assessment import confirmed
from intake.chat import prompts, shapes
from intake.chat.limits import RefusedError
from intake.chat.moves import Move, Position
from intake.chat.prompts import Draft, Prompt
from intake.chat.sheets import heed
from intake.documents.mime import is_address
from intake.documents.model import Document, Unreadable
from intake.worksheet.fields import FIELDS, Duty
from intake.worksheet.model import Intent, Reading, Text

# Words that suggest where to begin. They only choose the first question; the figures decide the duty.
_MACHINES: dict[Duty, str] = {
    "wheel": r"urethane|adiprene|caster",
    "tensioning": r"(?:un|re)wind|winder|slitter|laminator|pay-?off|spool|\breel|paper|film|foil",
    "stopping": r"fly ?wheel|spindle|conveyor|centrifuge|\bfan|blower|drum|rotor|press\b|shear|saw\b|lathe|mixer",
}
_VERBS: dict[Duty, str] = {"wheel": r"^wheel$", "tensioning": r"tension|\bweb\b|\bdrag", "stopping": r"\bstop"}
_PUZZLED = {"mean", "means", "that", "this", "find", "measure", "help", "unit", "units", "explain", "matter"}
_ADDRESS = re.compile(r"[^\s<>(),;:\"]{1,64}@[^\s<>(),;:\"]{1,255}")
_SHORT = 200  # characters: a remark, not a pasted worksheet


def say(position: Position, text: str, documents: Sequence[Document | Unreadable] = ()) -> Move:
    move = Move(position, text, for_staff=position.with_staff)
    for file in documents:
        if isinstance(file, Unreadable):
            move.replies.append(f"I could not read {file.name}: {file.cause.rstrip('.')}. Please type what it says.")
    readable = [each for each in documents if isinstance(each, Document)]
    if readable or not (_press_button(move, text) or _take_size(move, text) or _take_bare_number(move, text)):
        _listen(move, text, readable)
    move.replies += shapes.settle(move.draft)
    return move


def _press_button(move: Move, text: str) -> bool:
    """Act on the text if it is one of our own phrases, and say whether it was."""
    draft, prompt = move.draft, move.position.prompt
    topic = prompt and prompt.topic

    def is_(phrase: str) -> bool:
        return text.casefold().rstrip(".!") == phrase.casefold()

    if is_(prompts.PERSON):
        move.wants_person = True
    elif is_(prompts.BY_MAIL):
        draft.by_mail = move.wants_mail = True
        move.replies += [] if move.address else ["Type your email address, and I'll send you what is still open."]
    elif is_(prompts.CONFIRM) and topic == "confirm":
        draft.sheet = confirmed(draft.sheet, draft.sheet)
    elif is_(prompts.LEAVE_OUT) and prompt and prompts.LEAVE_OUT in prompt.choices:
        doubt = next((each for each in draft.sheet.doubts if each.key == prompt.key), None)
        draft.sheet.doubts = [each for each in draft.sheet.doubts if each is not doubt]
        draft.sheet.values.pop(prompt.key or "", None)
    elif is_(prompts.DO_NOT_KNOW) and prompt:
        _help(move, prompt)
    elif topic == "duty" and (duty := next((duty for duty, label in prompts.DUTIES.items() if is_(label)), None)):
        draft.duty = duty
        heed(draft.sheet, text)
    else:
        return False
    return True


def _take_size(move: Move, text: str) -> bool:
    return move.position.prompt is not None and shapes.take_size(move.draft, move.position.prompt, text)


def _take_bare_number(move: Move, text: str) -> bool:
    """A number alone is in the unit that our question named."""
    prompt = move.position.prompt
    key = prompt and prompt.topic == "field" and prompt.key
    if not (key and FIELDS[key].type == "number" and re.fullmatch(r"-?[0-9.,/ ]{1,30}", text)):
        return False
    try:
        move.set(key, text)
    except ValueError as error:
        move.replies.append(str(error).removesuffix(FIELDS[key].question).strip())
    return True


def _listen(move: Move, text: str, documents: Sequence[Document]) -> None:
    draft, prompt, before = move.draft, move.position.prompt, move.position.draft.sheet
    typed = _ADDRESS.findall(text) if len(text) <= _SHORT else []
    if gave_address := len(typed) == 1 and is_address(typed[0].rstrip(".!?")):
        move.take_address(typed[0].rstrip(".!?"))
        text = text.replace(typed[0], "")

    reading = _read(move.position, [Text(text), *(Text(each.text, each.name, each.scanned) for each in documents)])
    _take_sheets(move, reading)
    heed(draft.sheet, before)
    # Among figures the reader knows best: a pasted worksheet has a vehicle's labels, and "5 mph" may be a wheel's.
    if not move.changes_figures or ("\n" not in text and worksheet.classify(text).vehicle != "maybe"):
        heed(draft.sheet, text)
    understood = gave_address or bool(prompt and _take_answer(move, prompt, text, reading.intents))

    if "wants_person" in reading.intents:
        move.wants_person = True
    elif prompt and not move.changes_figures and ("does_not_know" in reading.intents or _asks_about(prompt, text)):
        _help(move, prompt)
    elif move.position.with_staff:
        return
    elif "asks_other" in reading.intents:
        draft.asks_other = True
        passed = "I have passed it on." if move.position.reference else "I'll pass it on with your application."
        move.replies.append(f"Your question is one for customer service. {passed}")
    elif (draft.sheet.vehicle, draft.sheet.holds_load) != (before.vehicle, before.holds_load) and before.values:
        move.replies.append("Thank you: that matters, and it means that a person will check this application.")
    elif not (move.changes_figures or understood or move.replies):
        move.replies.append(_nothing_found(prompt, reading.intents, has_files=bool(documents) or not text))


def _read(position: Position, texts: list[Text]) -> Reading:
    """An opening message is read as a mail would be. Unlike a mail, it counts even with a single figure."""
    sheet, key = position.draft.sheet, position.prompt and position.prompt.key
    try:
        first = None if sheet.values or sheet.doubts or key else worksheet.read(texts)
        if first and first.worksheets:
            return first
        reply = worksheet.read_reply(texts, [sheet.model_copy(deep=True)], asked=[key] if key else [])
    except worksheet.TooManyWorksheets as error:
        raise RefusedError(str(error)) from error
    return reply.model_copy(update={"intents": first.intents}) if first else reply


def _take_sheets(move: Move, reading: Reading) -> None:
    """A chat holds one application. Figures of another are never mixed into it."""
    before, others = move.position.draft.sheet, list(reading.worksheets)
    if 0 in reading.updated:
        move.draft.sheet = reading.updated[0]
    elif others and not move.position.reference:
        move.draft.sheet, move.draft.unknown = others.pop(0), []
        move.draft.sheet.description = move.draft.sheet.description or before.description
        if before.values:
            move.replies.append("That is a whole worksheet, so it replaces the figures that I had.")
    if others:
        found = "another application" if len(others) == 1 else f"{len(others)} more applications"
        move.replies.append(f"I also found {found}, which I have not sized. Please start a new chat for each.")


def _take_answer(move: Move, prompt: Prompt, text: str, intents: set[Intent]) -> bool:
    """Take what only our question gives a meaning to, and say whether there was any."""
    draft = move.draft
    if prompt.topic in ("duty", "machine"):
        return _take_description(draft, prompt, text, intents)
    if prompt.topic == "confirm" and "confirms" in intents and not move.changes_figures:
        draft.sheet = confirmed(draft.sheet, move.position.draft.sheet)
    if prompt.key == "material" and not (move.changes_figures or intents) and re.fullmatch(r"[\w ,.-]{3,60}", text):
        move.set("material", text)  # one that the chart lacks, as the next question will say
    if prompt.key in draft.sheet.values and move.changes_figures:  # if it proves no substitute, ask for the figure
        draft.unknown = [key for key in draft.unknown if prompts.INSTEAD.get(key) != prompt.key]
    return ("does_not_know" not in intents and shapes.take_form(draft, prompt, text)) or move.changes_figures


def _take_description(draft: Draft, prompt: Prompt, text: str, intents: set[Intent]) -> bool:
    """Learn what the machine is, and which duty to begin with."""
    sheet, words = draft.sheet, text[:2000].lower()
    machine, verb = (
        next((duty for duty, pattern in patterns.items() if re.search(pattern, words)), None)
        for patterns in (_MACHINES, _VERBS)
    )
    hazard = sheet.vehicle != "no" or sheet.holds_load
    answers = prompt.topic == "machine" and not intents & {"asks_other", "wants_person"}
    if named := bool(machine or hazard or answers):
        draft.described = True
        if len(text) <= _SHORT and "\n" not in text and "does_not_know" not in intents:
            sheet.description = sheet.description or text
    draft.duty = draft.duty or ("stopping" if sheet.holds_load else machine or verb)
    return named or verb is not None


def _help(move: Move, prompt: Prompt) -> None:
    if prompt.topic == "machine":
        move.draft.described = True
    elif prompt.topic == "shape":
        move.draft.shape = None
        move.draft.unknown.append("parts")
        move.replies.append("Let's leave that for now.")
    elif prompt.key is None:
        move.replies.append(f'Tell me what you can about the machine, or choose "{prompts.PERSON}".')
    else:
        first_time = prompt.key not in move.draft.unknown
        move.draft.unknown.append(prompt.key)
        stands_in = any(prompts.INSTEAD.get(key) == prompt.key for key in move.draft.unknown)
        if stands_in or not first_time:
            move.replies.append("Let's leave that for now.")
        elif prompt.key in prompts.INSTEAD:
            move.replies.append("No problem: I can work it out another way.")
        else:
            move.replies.append(FIELDS[prompt.key].help or "A careful estimate will do, and you can change it later.")


def _asks_about(prompt: Prompt, text: str) -> bool:
    """Whether the text asks what our question means."""
    if not prompt.key or not re.match(r"(?:help|huh|what|how|where|which|why)\b|\?", text, re.IGNORECASE):
        return False
    ours = set(re.findall(r"[a-z]{4,}", FIELDS[prompt.key].name.lower())) | _PUZZLED
    return len(text) < 6 or bool(ours.intersection(re.findall(r"[a-z]{4,}", text.lower())))


def _nothing_found(prompt: Prompt | None, intents: set[Intent], *, has_files: bool) -> str:
    if has_files:
        return "I found no new figures in that file. Please type the ones that matter."
    if intents & {"thanks", "courteous"}:
        return "You're welcome." if prompt is None else "Let's carry on."
    if prompt is None:
        return f'I found no new figure in that. To try another, type it with its name, or choose "{prompts.PERSON}".'
    if prompt.topic == "duty":
        return "I can help with that." if "wants_brake" in intents else "Let's begin with the kind of job."
    return "Sorry, I could not find the answer in that."
