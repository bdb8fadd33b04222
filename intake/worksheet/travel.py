"""Signs that a machine travels, for when nothing names it as a vehicle. Each is enough to have a person decide."""

import re

_IT = r"(?:it|her|them|these|the (?:\w+ )?(?:machine|unit|rig|thing))"
_WAYS = r"(?:along|across|around|round|between|from|down|through|over|up and down|back and forth|in|on|to)"
_SIGNS = re.compile(
    "|".join(
        (
            # Someone drives, steers or rides it.
            rf"\b(?:driv(?:e|es|ing)|drove|rid(?:e|es|ing)|pedal|sail|tows?) {_IT} {_WAYS}\b(?! (?:an?|the) (?:\w+ )?"
            r"(?:belt|chain|gear|motor|reducer|clutch|vfd))",
            r"\b(?:i|we|you|man|guy|operator|crew|fitters|staff|customers|kids|he|she|they) (?:\w+ )?(?:drives?|rides?"
            rf"|sails?) (?:{_IT}[,.]|(?:along|across|around|round|between|to work)\b|from the (?!motor))",
            r"\b(?:the|a|our|its|one) drivers?\b(?! (?:board|card|shaft|pulley|sheave|gear|motor|roll|side|is an?))"
            r"(?! (?:\w+ )?(?:picks?|collects?|delivers?)\b)",
            r"\bsteer(?:s|ed|ing)\b(?! (?:me|us|you|roll|clear))|\b(?:man|woman|operator|driver) at the wheel",
            r"\bcommut(?:e|ing)\b",
            r"\b(?:i|we) (?:drive|ride) (?:down|up|out|into|over)\b|\bhitch(?:es)? it\b|\btows? it (?:home|behind)\b",
            r"\bsit(?:s|ting)? (?:in it|on top and)\b|\b(?:man|operator|person|someone|he|she) sit(?:s|ting) [io]n\b",
            # It goes somewhere.
            r"\b(?:travel(?:s|l?ing)|trundles|trams|roams|we shunt|shunting|drives itself|finds its (?:own )?way)\b"
            r"(?! (?:at|[0-9]|through|over))",
            r"\b(?:drives|runs|rolls|moves|goes) (?:itself )?(?:along|down|across|round|around) (?:an?|the|our) "
            r"(?:\w+ )?"
            r"(?:rows?|tracks?|rails?|roads?|street|aisles?|fields?|yard|hill|corridors?|rink|tunnel|lanes?|path)\b",
            r"\bis driven (?:from one|between|around|round|along|across)\b|\bdoor to door\b|\bwhen travell?ing\b",
            r"\bon (?:its own|two|three|four|six|[2346]) (?:wheels|tracks)\b|\b(?:rubber|pneumatic)[- ]t[iy]red\b",
            r"\b(?:sidewalks?|traffic|runway|touchdown|taxiing|track day|quarter mile|finish line|roadworthy"
            r"|street[- ]legal|on the route|(?:county|forest|dirt|gravel|haul|private|country) roads?)\b",
            r"\b(?:on|down) (?:an?|the|our) (?:steep )?hills?\b|\bkeeps? it (?:parked|from rolling)\b|\bat landing\b",
            # It has a vehicle's parts.
            r"\b(?:front|rear|wheel|service|trailer)(?: disc)? (?:brakes|calipers|discs)\b",
            r"\b(?:front|rear|service) brake\b",
            r"\b(?:back|nose|tail|main|load|steer) ?wheel (?:brake|of)\b|\b(?:wheelsets?|hub motors?|drive axles?)\b",
            r"\bdiscs? (?:at|on) the (?:rear|front)[,.]|\b(?:on-?board|footbrake)\b",
            # Its name is a compound: "minecar", "haywagon".
            r"\b(?!nascar|\w*struck|descart)[a-z]{3,12}(?:car|cart|kart|truck|wagon|bike|dozer)s?\b",
            r"\b(?:side|wheel|skid|front|back)loaders?\b|\brunabouts?\b",
        )
    )
)


def sign_of_travel(text: str) -> str:
    """The words that suggest it, in a lower-case text, or "".

    >>> sign_of_travel("our guy drives it round the rink"), sign_of_travel("a motor drives it through a belt")
    ('drives it round', '')
    """
    found = _SIGNS.search(text)
    return found[0] if found else ""
