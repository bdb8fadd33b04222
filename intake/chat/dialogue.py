"""Plays a visitor's moves: works each out with no lock held, then stores it and tells the case in one transaction."""

import secrets
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import timedelta
from pathlib import PurePosixPath

from sqlalchemy import delete, func, select
from sqlalchemy.orm import Session

from intake.cases import outbox, visitors
from intake.cases.assessment import Assessment, assess, assessment_of, substance
from intake.cases.desk import ConflictError, Desk, NotFoundError
from intake.cases.office import Office
from intake.chat import casework, limits, listening, moves
from intake.chat.limits import Allowance, RefusedError, TooOftenError
from intake.chat.moves import Move, Position
from intake.chat.prompts import GREETING, Draft, next_prompt
from intake.chat.screen import Screen, screen_of
from intake.documents.model import Document, File, Unreadable
from intake.store.base import digest, now
from intake.store.chats import Chat, ChatCrop, ChatFile, ChatLine, find_chat
from intake.store.models import QUEUED, Case, Status
from intake.worksheet.model import Intent, Worksheet

KEEP_WITHOUT_CASE = timedelta(days=7)
KEEP_WITH_CASE = timedelta(days=90)  # the case itself keeps the transcript
NO_MORE_MAIL = "I have not emailed this, since I can send only a few mails a day. Customer service has your address."


@dataclass(frozen=True)
class _Plan:
    move: Move
    assessment: Assessment
    revises: bool  # the worksheet changed
    opens: bool  # a case
    mails: bool


class Dialogue:
    """One chat, known by its secret token. With no token it is a new one, stored with its first move."""

    def __init__(
        self, office: Office, token: str | None = None, *, client: str | None, channel: str = "chat", new: bool = False
    ) -> None:
        self.office, self.channel = office, channel
        self.token, self._may_begin = token or secrets.token_urlsafe(24), new or not token
        self.allowance = Allowance(office.database, client)

    def screen(self) -> Screen:
        with self.office.database.session() as session:
            chat = self.find(session)
            return screen_of(self.office, chat, self._position(chat))

    def say(self, text: str, files: Sequence[File] = ()) -> None:
        text = tidy(text)
        if not text and not files:
            raise RefusedError("Type a message or attach a file first.")
        files = self._admit(files)
        documents = self.office.extractor.extract(files) if files else []
        self._play(lambda position: listening.say(position, text, documents), files, documents)

    def edit(self, key: str, text: str) -> None:
        self._play(lambda position: moves.edit(position, key, tidy(text)))

    def give_address(self, address: str) -> None:
        self._play(lambda position: moves.give_address(position, tidy(address)))

    def hand_in(self, sheet: Worksheet, text: str, address: str) -> None:
        self._play(lambda position: moves.hand_in(position, sheet, text, address))

    def find(self, session: Session) -> Chat:
        """The stored chat, or a blank one if it is yet to begin."""
        if chat := find_chat(session, self.token, self.channel):
            return chat
        if not self._may_begin:
            raise NotFoundError("This link has expired, or was never ours. Please start again.")
        return Chat(channel=self.channel, version=0, draft="{}", email="")

    def _position(self, chat: Chat) -> Position:
        draft, case = Draft.model_validate_json(chat.draft), chat.case
        if case is None:
            prompt = next_prompt(draft, assess(draft.sheet, self.office.catalog)) if chat.version else GREETING
            return Position(draft, prompt, chat.email)
        assessment = assessment_of(case.revision)
        draft.sheet, draft.described = assessment.sheet.model_copy(deep=True), True
        quiet = case.manual or case.status == Status.SPAM
        prompt = None if quiet else next_prompt(draft, assessment)
        address = chat.email if case.sender != chat.email and case.verified else case.sender
        return Position(draft, prompt, address, case.reference, with_staff=quiet or case.status in QUEUED)

    def _admit(self, files: Sequence[File]) -> list[File]:
        """The files under names that are new to this chat, if it has room for them."""
        if not files:
            return []
        with self.office.database.session() as session:
            sizes = {name: size for line in self.find(session).lines for name, size in line.sizes.items()}
            waiting = session.scalar(select(func.sum(func.length(ChatFile.data)))) or 0
        if waiting > limits.MAX_WAITING_MB << 20:
            raise TooOftenError(f"We can't take files just now. Please mail yours to {self.office.settings.address}.")
        admitted = []
        for file in files[: limits.MAX_FILES + 1]:
            path = PurePosixPath(PurePosixPath(" ".join(tidy(file.name[-120:]).split())).name or "file")
            name, number = path.name, 1
            while name in sizes:
                name = f"{path.stem} ({(number := number + 1)}){path.suffix}"
            sizes[name] = len(file.data)
            admitted.append(File(name, file.data))
        if len(sizes) > limits.MAX_FILES or sum(sizes.values()) > limits.MAX_FILE_MB << 20:
            raise RefusedError(f"A chat takes up to {limits.MAX_FILES} files, and {limits.MAX_FILE_MB} MB in all.")
        self.allowance.take(limits.UPLOADS)
        return admitted

    def _play(
        self,
        make: Callable[[Position], Move],
        files: Sequence[File] = (),
        documents: Sequence[Document | Unreadable] = (),
    ) -> None:
        """Start over if another tab, a mail or a member of staff changed something meanwhile."""
        self.allowance.take(limits.TURNS)
        for _ in range(3):
            with self.office.database.session() as session:
                chat = self.find(session)
                position, seen = self._position(chat), (chat.version, chat.case and chat.case.version)
                plan = self._plan(session, chat, make(position))
            with self.office.desk() as desk:
                chat = self._lock(desk)
                case = desk.case(position.reference) if position.reference else None
                if (chat.version, case and case.version) == seen:
                    _store(desk, chat, plan, files, documents)
                    _tell_case(desk, chat, case, plan)
                    return
        raise ConflictError("The application changed while I was reading that. Please send it again.")

    def _plan(self, session: Session, chat: Chat, move: Move) -> _Plan:
        position = move.position
        case, sheet, before = chat.case, move.draft.sheet, position.draft.sheet
        if chat.version >= limits.MAX_TURNS + move.wants_person:
            raise RefusedError(f"A chat holds up to {limits.MAX_TURNS} messages. Please start a new one.")
        if move.address != position.address or (move.wants_mail and case and case.verified):
            self._check_address(session, case, move)
        if not chat.version:
            self.allowance.take(limits.CHATS)

        catalog = self.office.catalog
        assessment = assess(sheet, catalog, vehicular=bool(case and case.vehicular) or None)
        if assess(before, catalog).sizing.kind == "vehicular" != assessment.sizing.kind:
            sheet.vehicle, sheet.vehicle_evidence = "yes", "A vehicle's figures were given, then removed"
            assessment = assess(sheet, catalog)
        revises = substance(sheet) != substance(before)
        wants_mail = move.wants_mail and bool(move.address)
        asking = next_prompt(move.draft, assessment) is not None
        opens = not case and (move.wants_person or wants_mail or not asking)
        resubmits = case and revises and assessment.outcome == "needs_approval" != case.status
        if opens or resubmits:  # either can mail the managers
            self.allowance.take(limits.CASES)
        mails = bool(move.address) and (opens or wants_mail)
        if mails and case and not revises and not casework.repeatable(case):
            mails = False
            move.replies.append(f"Customer service will write to {move.address}.")
        elif mails and not (mails := self.allowance.take_mail(move.address)):
            move.replies.append(NO_MORE_MAIL)
        elif mails and wants_mail and asking and not position.with_staff:
            move.replies.append(f"The open questions will go to {move.address}. Answer there or here, as you like.")
        return _Plan(move, assessment, revises, opens, mails)

    def _check_address(self, session: Session, case: Case | None, move: Move) -> None:
        """Mail to a verified address quotes the customer's words, so a page may neither cause nor redirect it."""
        if case and case.verified:
            if self.channel == "form" and move.address == case.sender:
                move.wants_mail = False
                return
            raise RefusedError("This application carries on by email now. Please reply to our last mail.")
        if outbox.refusal(Desk(self.office, session), move.address):
            raise RefusedError("We can't send mail to that address. Please give another.")

    def _lock(self, desk: Desk) -> Chat:
        if self._may_begin:
            row = {"digest": digest(self.token), "channel": self.channel, "updated_at": desk.now}
            desk.session.execute(self.office.database.insert(Chat).values(row).on_conflict_do_nothing())
        return find_chat(desk.session, self.token, self.channel, lock=True) or self.find(desk.session)


def tidy(text: str) -> str:
    if len(text) > limits.MAX_CHARACTERS:
        raise RefusedError(f"That is longer than {limits.MAX_CHARACTERS:,} characters. Attach it as a file instead.")
    return text.replace("\r\n", "\n").replace("\0", "").encode("utf-8", "replace").decode().strip()


def drop_abandoned(office: Office) -> None:
    moment = now()
    settled = Chat.case.has((Case.updated_at < moment - KEEP_WITH_CASE) & Case.resolved_at.is_not(None))
    with office.database.transaction() as session:
        idle = Chat.updated_at < moment - KEEP_WITHOUT_CASE
        session.execute(delete(Chat).where(idle & (Chat.case_id.is_(None) | settled)))


def _store(
    desk: Desk,
    chat: Chat,
    plan: _Plan,
    files: Sequence[File],
    documents: Sequence[Document | Unreadable],
) -> None:
    move, prompt = plan.move, plan.move.position.prompt
    in_chat = chat.channel == "chat"
    lines = [ChatLine(speaker="bot", text=prompt.text, hint=prompt.hint)] if prompt and in_chat else []
    lines.append(ChatLine(speaker="visitor", text=move.said, sizes={file.name: len(file.data) for file in files}))
    lines += [ChatLine(speaker="noted", text=noted)] if in_chat and (noted := move.read_back()) else []
    lines += [ChatLine(speaker="bot", text=reply, filed=not in_chat) for reply in move.replies]
    for line in lines:
        line.at = desk.now
    chat.lines += lines
    chat.files += [ChatFile(name=file.name, data=file.data) for file in files]

    crops = {each.name: each.crops for each in documents if isinstance(each, Document)}
    for source in (value.source for value in plan.assessment.sheet.values.values()):
        if png := crops.get(source.origin, {}).get(source.line or 0):
            desk.session.merge(ChatCrop(chat_id=chat.id, origin=source.origin, line=source.line, png=png))
        elif not source.origin and source.message_id is None:
            source.line = None  # it counted the lines of one turn, and the case gets a transcript
    draft = move.draft
    if plan.opens or chat.case:
        draft = Draft(duty=draft.duty, unknown=draft.unknown, shape=draft.shape)
    chat.draft, chat.email = draft.model_dump_json(exclude_defaults=True), move.address
    chat.version, chat.updated_at = chat.version + 1, desk.now
    desk.session.flush()


def _tell_case(desk: Desk, chat: Chat, case: Case | None, plan: _Plan) -> None:
    move = plan.move
    wishes: dict[Intent, bool] = {"wants_person": move.wants_person, "asks_other": move.draft.asks_other}
    intents = {intent for intent, wished in wishes.items() if wished}
    if case is None:
        if plan.opens:
            casework.open_case(desk, chat, plan.assessment, intents, mail=plan.mails)
        return
    if move.address != case.sender and not case.verified:
        visitors.readdress(desk, case, move.address)
    answered = False
    if plan.revises or move.wants_person or move.for_staff:
        revised = plan.assessment if plan.revises else None
        answered = casework.carry_on(desk, chat, case, revised, intents, mail=plan.mails)
    else:
        casework.keep_on_file(desk, chat, case, question=move.draft.asks_other)
    if plan.mails and not answered:
        casework.mail_again(desk, case)
