"""Takes in a customer's message: files it, opens or revises cases, and decides what to say."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from intake import worksheet
from intake.cases import letters, lifecycle
from intake.cases.assessment import Assessment, assessment_of
from intake.cases.desk import Desk
from intake.cases.incoming import Incoming, Thread
from intake.cases.letters import Say
from intake.cases.understanding import STRANGER, UNREADABLE, WANTS_PERSON, Understanding, understand
from intake.sizing.record import Note
from intake.store.models import ASKING, QUEUED, Case, Message, Status

MAX_STALLS = 2

QUESTION = Note(code="asks_other", text="The customer asked something that needs a person.")
STALLED = Note(code="no_progress", text="Two replies in a row answered nothing.")
WROTE = Note(code="customer_wrote", text="The customer wrote again.")
_TEMPLATES = {
    "needs_info": "questions",
    "needs_confirmation": "confirmation",
    "needs_approval": "vehicular",
    "needs_review": "review",
    "recommended": "recommendation",
}


@dataclass
class Receipt:
    cases: list[Case]
    reply: Message | None


def receive(
    desk: Desk,
    incoming: Incoming,
    thread: Thread | None = None,
    found: Understanding | None = None,
    message: Message | None = None,
) -> Receipt:
    """Handle one message. The thread's cases must be locked.

    A channel that has read it already passes `found`, and one that has filed it, `message`.
    """
    thread = thread or Thread()
    found = found or understand(incoming, thread, desk.office.catalog)
    turn = _Turn(desk, incoming, found, message or file_message(desk, incoming))
    own = list(thread.cases) if thread.admitted else []
    if own and (found.updated or not found.new):
        turn.carry_on(own)
    for assessment in found.new:
        case = turn.open(assessment)
        if not thread.admitted:
            desk.record(case, "refers_to", ", ".join(each.reference for each in thread.cases))
    return Receipt(turn.message.cases, turn.answer(own))


@dataclass
class _Turn:
    desk: Desk
    incoming: Incoming
    found: Understanding
    message: Message
    says: list[Say] = field(default_factory=list)
    passed_on: bool = False

    def open(self, assessment: Assessment) -> Case:
        incoming, desk = self.incoming, self.desk
        self._mark_sources(assessment, None)
        case = lifecycle.open_case(
            desk,
            assessment,
            channel=incoming.channel,
            sender=incoming.reply_to or incoming.sender,
            name="" if incoming.reply_to or incoming.silence else incoming.name,
            subject=incoming.subject,
            verified=incoming.verified,
        )
        case.created_at = self.message.created_at
        self._join(case)
        if incoming.channel == "import":
            desk.move(case, Status.CLOSED, "Imported history.")
        elif incoming.silence and incoming.silence.code == "spam":
            desk.move(case, Status.SPAM, incoming.silence.text)
        elif incoming.silence:
            case.manual = True
            lifecycle.queue_for_staff(desk, case, assessment, incoming.silence.text)
        elif "wants_person" in self.found.intents:
            self._hand_over(case, assessment, WANTS_PERSON)
        else:
            self._respond(case, assessment)
        return case

    def carry_on(self, cases: Sequence[Case]) -> None:
        """Continue the thread's cases: those that the message changes, or else those that wait for it."""
        updated = self.found.updated
        addressed = [case for case in cases if case.reference in updated]
        addressed = addressed or [case for case in cases if case.status in ASKING] or list(cases)
        for case in cases:
            self._join(case)
            self.desk.record(case, "customer_wrote", self.incoming.sender)
            case.verified = case.verified or (self.incoming.verified and self.incoming.sender == case.sender)
            if self.incoming.channel == "import" or case.status == Status.SPAM:
                continue
            if case.reference in updated:
                self._revise(case, updated[case.reference])
            elif case in addressed:
                self._unchanged(case, assessment_of(case.revision))
            elif case.status in ASKING:  # keeps it in the thread, and its questions in view
                self._say_outcome(case, assessment_of(case.revision))

    def answer(self, own: Sequence[Case]) -> Message | None:
        if not self.says:
            return None
        incoming = self.incoming
        to = None if incoming.mail_reply else ""
        if own and incoming.channel == "mail":
            known = any(each.address == incoming.reply_to for each in own[0].participants)
            to = incoming.reply_to if known else incoming.sender
        return letters.write(self.desk, self.says, to=to, unreadable=incoming.unreadable, passed_on=self.passed_on)

    def _revise(self, case: Case, assessment: Assessment) -> None:
        before = assessment_of(case.revision)
        self._mark_sources(assessment, before)
        lifecycle.revise(self.desk, case, assessment)
        stuck = bool(before.questions) and assessment.sheet.values.keys() <= before.sheet.values.keys()
        stuck = stuck and len(assessment.questions) >= len(before.questions)
        case.stalls = case.stalls + 1 if stuck else 0
        if case.manual:
            self._leave_to_staff(case, assessment, WROTE)
        elif "wants_person" in self.found.intents:
            self._hand_over(case, assessment, WANTS_PERSON)
        elif case.stalls >= MAX_STALLS:
            self._hand_over(case, assessment, STALLED)
        else:
            self._respond(case, assessment)

    def _unchanged(self, case: Case, assessment: Assessment) -> None:
        intents, has_files = self.found.intents, bool(self.incoming.unreadable)
        if "thanks" in intents and intents <= {"thanks", "confirms"} and not has_files:
            return
        if case.manual:
            self._leave_to_staff(case, assessment, WROTE)
        elif "wants_person" in intents:
            self._hand_over(case, assessment, WANTS_PERSON)
        elif "wants_form" in intents or has_files:
            self._leave_to_staff(case, assessment, UNREADABLE if has_files else WROTE)
            self._acknowledge(case, assessment)
        elif "asks_other" in intents and case.status != Status.NEEDS_REVIEW:
            self._hand_over(case, assessment, QUESTION)
        elif case.status in QUEUED:
            self._leave_to_staff(case, assessment, WROTE)
        elif assessment.outcome in ASKING:
            case.stalls += 1
            if case.stalls >= MAX_STALLS:
                self._hand_over(case, assessment, STALLED)
            else:
                lifecycle.follow_outcome(self.desk, case, assessment)
                self._say_outcome(case, assessment, again="does_not_know" not in intents)
        elif intents & {"confirms", "courteous"}:
            self.desk.flag(case, WROTE.code, WROTE.text)
        else:
            self._hand_over(case, assessment, WROTE)

    def _respond(self, case: Case, assessment: Assessment) -> None:
        lifecycle.follow_outcome(self.desk, case, assessment)
        if not assessment.is_request:
            self._acknowledge(case, assessment)
            return
        self._say_outcome(case, assessment)
        if "asks_other" in self.found.intents:
            self.passed_on = True
            self.desk.flag(case, QUESTION.code, QUESTION.text)
        elif self.incoming.unreadable and case.status in ASKING:
            self.desk.flag(case, UNREADABLE.code, UNREADABLE.text)

    def _say_outcome(self, case: Case, assessment: Assessment, *, again: bool = False) -> None:
        self.says.append(say_outcome(case, assessment, again=again))

    def _acknowledge(self, case: Case, assessment: Assessment) -> None:
        wanted = self.found.intents & {"wants_brake", "wants_form"} or self.incoming.unreadable
        blank = worksheet.blank_worksheet() if wanted and STRANGER not in assessment.reasons else ""
        self.says.append(Say(case, "acknowledgement", {"blank": blank}, assessment))

    def _hand_over(self, case: Case, assessment: Assessment, why: Note) -> None:
        case.manual = True
        self._leave_to_staff(case, assessment, why)
        self.says.append(Say(case, "handover", {"stalled": why is STALLED}, assessment))

    def _leave_to_staff(self, case: Case, assessment: Assessment, why: Note) -> None:
        if case.status != Status.NEEDS_REVIEW or assessment.outcome == "needs_approval":
            lifecycle.queue_for_staff(self.desk, case, assessment, why.text)
        self.desk.flag(case, why.code, why.text)

    def _join(self, case: Case) -> None:
        self.message.cases.append(case)
        if self.incoming.verified:
            lifecycle.admit(case, [self.incoming.sender, *self.incoming.copied])

    def _mark_sources(self, assessment: Assessment, before: Assessment | None) -> None:
        for key, value in assessment.sheet.values.items():
            old = before and before.sheet.values.get(key)
            if value.source.message_id is None and (old is None or value != old):
                value.source = value.source.model_copy(update={"message_id": self.message.id})


def say_outcome(case: Case, assessment: Assessment, *, again: bool = False, comment: str = "") -> Say:
    return Say(case, _TEMPLATES[assessment.outcome], {"again": again, "comment": comment}, assessment)


def file_message(desk: Desk, incoming: Incoming) -> Message:
    """Store a customer's message. The caller links it to its cases."""
    message = incoming.as_message(desk.now)
    desk.session.add(message)
    desk.session.flush()
    return message
