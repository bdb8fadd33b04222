"""Things said in words that no figure carries, and that would make the figures' answer wrong."""

import re

from intake.worksheet.model import Caution

_SUPPLY = r"(?:power|air|pressure|supply|mains|hydraulics?)"
_MEMBER = r"(?:flywheel|drum|rotor|roll|roller|pulley|sheave|fan|blade|reel|spool|wheel)s"
_PATTERNS: dict[Caution, str] = {
    "fail_safe": rf"fail[- ]?safe|loss of {_SUPPLY}|{_SUPPLY}[- ](?:loss|failure|outage|cut)\b"
    rf"|(?:if|when|should) (?:the |we lose |it loses )?{_SUPPLY} "
    r"(?:is |gets )?(?:lost|cut|fails?|goes (?:out|off)|drops? out)"
    rf"|(?:if|when) (?:we|it) loses? {_SUPPLY}",
    "still_driven": r"(?:motor|drive|engine) (?:keeps|is still|stays|remains|continues|will keep) (?:to )?"
    r"(?:driv\w+|running|engaged|pulling|powered)|against the (?:running )?(?:motor|drive)\b|stall the motor",
    "several_members": rf"\b(?:two|three|four|[2-9]|a pair) (?:of (?:these|those|them)(?: {_MEMBER})?"
    rf"|identical {_MEMBER})"
    r" (?:are )?(?:mounted )?(?:on|share) (?:the|a|one)(?: same| common)? (?:shaft|axle)"
    r"|\b(?:two|three|four|[2-9]) (?:rolls|webs) (?:\w+ ){0,4}on (?:one|the same|a common) (?:shaft|arbor)",
}
_COMPILED = {caution: re.compile(pattern, re.IGNORECASE) for caution, pattern in _PATTERNS.items()}
_WAIVED = re.compile(r"\b(?:no|not|non|without|never|old|existing)\b|n't|\bn/a\b", re.IGNORECASE)
_CLAUSE = re.compile(r"[^.,;!?\n]{1,400}")


def cautions_in(text: str) -> list[Caution]:
    """
    >>> cautions_in("The brake must apply on power failure."), cautions_in("It need not be fail-safe.")
    (['fail_safe'], [])
    """
    clauses = [clause for clause in _CLAUSE.findall(text) if not _WAIVED.search(clause)]
    return [caution for caution, pattern in _COMPILED.items() if any(map(pattern.search, clauses))]
