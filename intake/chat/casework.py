"""Hands a chat to its case: the transcript, the files, the address and the worksheet."""

from collections.abc import Sequence

from sqlalchemy import select

from intake.cases import conversation, letters, visitors
from intake.cases.assessment import Assessment, assessment_of
from intake.cases.desk import Desk
from intake.cases.incoming import Incoming, Thread
from intake.cases.letters import Say
from intake.cases.understanding import Understanding
from intake.documents.model import Document, File
from intake.store.chats import Chat, ChatCrop, ChatLine
from intake.store.models import Case, Status
from intake.worksheet.model import Intent

_SPEAKERS = {"visitor": "Visitor", "bot": "AskWCB", "noted": "AskWCB noted"}
_SUBJECTS = {"chat": "Chat", "form": "Web worksheet"}


def open_case(desk: Desk, chat: Chat, assessment: Assessment, intents: set[Intent], *, mail: bool) -> None:
    found = Understanding(new=[assessment], intents=intents)
    chat.case = conversation.receive(desk, _incoming(desk, chat, assessment, mail=mail), found=found).cases[0]


def carry_on(
    desk: Desk, chat: Chat, case: Case, revised: Assessment | None, intents: set[Intent], *, mail: bool
) -> bool:
    """Put the latest turn before the case's rules, and say whether they answered."""
    found = Understanding(updated={case.reference: revised} if revised else {}, intents=intents)
    incoming = _incoming(desk, chat, revised, mail=mail)
    return conversation.receive(desk, incoming, Thread([case]), found).reply is not None


def keep_on_file(desk: Desk, chat: Chat, case: Case, *, question: bool) -> None:
    visitors.keep_on_file(desk, case, _incoming(desk, chat, None, mail=False), question=question)


def repeatable(case: Case) -> Say | None:
    """What the bot may tell the customer again. Once staff have answered or decided, only they write."""
    assessment = assessment_of(case.revision)
    if not case.manual:
        return conversation.say_outcome(case, assessment) if case.status == assessment.outcome else None
    waits = case.status in (Status.NEEDS_REVIEW, Status.NEEDS_APPROVAL)
    return Say(case, "handover", {"stalled": False}, assessment) if waits else None


def mail_again(desk: Desk, case: Case) -> None:
    if say := repeatable(case):
        letters.write(desk, [say])


def _incoming(desk: Desk, chat: Chat, assessment: Assessment | None, *, mail: bool) -> Incoming:
    """All that the case has not yet seen, as one message."""
    lines = [line for line in chat.lines if not line.filed]
    files = [File(file.name, file.data) for file in chat.files]
    for line in lines:
        line.filed = True
    chat.files = []
    sheet = assessment and assessment.sheet
    return Incoming(
        _transcript(lines),
        channel=chat.channel,
        subject="" if chat.case else (sheet and sheet.description[:80]) or _SUBJECTS[chat.channel],
        sender=chat.email,
        name=sheet.contact.name if sheet else "",
        verified=False,
        mail_reply=mail,
        files=files,
        documents=_scans(desk, chat, {value.source.origin for value in sheet.values.values()}) if sheet else (),
    )


def _scans(desk: Desk, chat: Chat, origins: set[str]) -> list[Document]:
    scans: dict[str, Document] = {}
    for crop in desk.session.scalars(select(ChatCrop).where(ChatCrop.chat_id == chat.id, ChatCrop.origin.in_(origins))):
        scans.setdefault(crop.origin, Document(crop.origin, "", scanned=True)).crops[crop.line] = crop.png
    return list(scans.values())


def _transcript(lines: Sequence[ChatLine]) -> str:
    """Later lines of a turn are indented, so that a visitor can't pass their words off as ours."""
    if len(lines) == 1:
        return lines[0].text
    turns = []
    for line in lines:
        text = " ".join(filter(None, (line.text, *(f"[{name}]" for name in line.sizes))))
        turns.append(f"{_SPEAKERS[line.speaker]}: " + "\n    ".join(text.splitlines()))
    return "\n".join(turns)
