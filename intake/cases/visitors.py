"""What a chat or a web worksheet does to its case, besides the turns that `conversation.receive` answers."""

from intake.cases import conversation, lifecycle
from intake.cases.desk import Desk
from intake.cases.incoming import Incoming
from intake.store.models import Case


def keep_on_file(desk: Desk, case: Case, incoming: Incoming, *, question: bool) -> None:
    """Add to the transcript a turn that changes nothing. A question goes to staff, and the bot stays at hand."""
    message = conversation.file_message(desk, incoming)
    message.cases.append(case)
    desk.record(case, "customer_wrote", incoming.sender)
    if question:
        desk.flag(case, conversation.QUESTION.code, conversation.QUESTION.text)


def readdress(desk: Desk, case: Case, address: str) -> None:
    """Send answers here from now on. The address that it replaces, perhaps a slip, loses its way into the case."""
    desk.record(case, "customer_changed", "Typed by the visitor.", {"Sender": [case.sender, address]})
    case.participants = [each for each in case.participants if each.address != case.sender]
    case.sender = address
    lifecycle.admit(case, [address])
