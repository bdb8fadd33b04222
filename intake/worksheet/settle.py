"""Several claims to one input become its value, or a question."""

import math
import re
from collections.abc import Sequence
from itertools import pairwise

from intake.worksheet.claims import LOWER_IS_HARDER, Claim, Rank, ask, quoted
from intake.worksheet.fields import FIELDS
from intake.worksheet.figures import PHRASE_ENDS, Figure
from intake.worksheet.model import Question

_SPREAD = {"most", "least", "usual", "laden", "empty", "wish"}
_VARYING = ("ambient_f", "grade_percent")  # several of these are conditions met at different times
_BY_JOB = ("web_width_in", "tension_lb_per_in", "tension_lb", "roll_radius_in", "web_speed_fpm", "vehicle_speed_mph")
_HEARSAY = re.compile(
    r"\b(?:but|though|although|while|whereas|yet|says?|said|shows?|reads?|told|tells?|lists?|calls?|per the|according"
    r"|measured?|thinks?|sure|drawing|manual|nameplate|spec|side by side|each)\b|[(?]",
    re.IGNORECASE,
)
_THEN = re.compile(
    r"\b(?:ran|ve run|needed(?= @)|took|gave|(?<=\bi )made|was|were|had|did|tried|turned(?! out)|spun"
    r"|(?<!\bi )(?<!\bwe )weighed"
    r"|would (?:do"
    r"|run|go|turn))\b"
    r"(?:(?!\b(?:now|today|but|is|are)\b)[^;])*@"
)
_DATED = re.compile(
    r"back then|those days|when new|years ago|(?:in|of) (?:19|20|')[0-9]{2}\b|prototype|scrap|at first|until last"
    r"|(?:my|our) last|previous|\b19[0-9]{2} [a-z]|replaces|that one|for years"
)
_NOW = re.compile(r"\b(?:now|nowadays|today|new|these days|since)\b")
_ASKED_FOR = re.compile(r"\b(?:want|like|need|must|should|could|required?|accept|ha(?:s|ve) to|happy|target)s?\b")
_OF_ANYTHING = ("weight_lb", "web_width_in", "tension_lb")
_MEANT = {"fix", "design", "total", "laden", "most", "spinning"}
_ROUNDING = 0.03


def settle(claims: Sequence[Claim]) -> Claim:
    """The claim that stands. It carries a doubt if the claims disagree."""
    if len(claims) == 1:
        return claims[0]
    for claim in claims:
        twin = next((other for other in claims[:50] if other.figure is claim.figure.restates), None)
        if twin and not twin.doubt and not claim.doubt and not _agree(twin, claim, 0.12):
            return conflict([twin, claim])
    if (
        claims[0].rank == Rank.CORRECTED
        and "design" not in claims[0].figure.cues
        and not claims[0].figure.wide & {"correction", "not"}
    ):
        claims[0].rank = Rank.STATED  # "actually", with nothing before it to correct
    best = max(claim.rank for claim in claims)
    rivals = [claim for claim in claims if claim.rank == best]
    if best == Rank.CORRECTED and "design" not in rivals[-1].figure.cues:
        return rivals[-1]
    if claims[0].target in _VARYING:  # "20 in winter, 100 in summer"
        rivals += [c for c in claims if Rank.WEAK <= c.rank < best and c.figure.statement is rivals[0].figure.statement]
    rivals = in_earnest(rivals)
    if weak := next((claim for claim in claims[:50] if claim.rank < best and _rules_out(claim, rivals[0])), None):
        together = weak.target == "pressure_psi" and weak.figure.statement is rivals[0].figure.statement
        return weak if together else conflict([weak, rivals[0]])
    sound = [claim for claim in rivals if not claim.doubt]
    doubted = [claim for claim in rivals if claim.doubt and not (sound and _is_a_poor_guess(claim))]
    if doubted:
        return doubted[0]
    first = sound[0]
    if all(_agree(first, claim, _ROUNDING if claim.figure.unit != first.figure.unit else 1e-3) for claim in sound):
        return first
    hardest = (min if first.target in LOWER_IS_HARDER else max)(sound, key=lambda claim: claim.value)
    limits = [claim for claim in sound if claim.figure.cues & {"most", "room"} and "usual" not in claim.figure.cues]
    if first.target == "max_disc_diameter_in" and len(limits) == 1:
        return limits[0]
    alternatives = all("or" in claim.figure.before or claim is first for claim in sound)
    close = first.target not in LOWER_IS_HARDER or all(claim.value <= 3 * hardest.value for claim in sound)
    if first.target in _VARYING or (close and (alternatives or _is_spread(sound) or _are_jobs(sound))):
        figures = " and ".join(dict.fromkeys(claim.figure.written for claim in sound[:4]))
        hardest.note = "; ".join(filter(None, (f"the more demanding of {figures}", hardest.note)))
        return hardest
    return conflict(sound)


def in_earnest(rivals: Sequence[Claim]) -> list[Claim]:
    """The claims to one input, without those that are about something else or about the past."""
    rivals = [
        claim for claim in rivals if not (_is_stray(claim, rivals[:50]) or _is_todays(claim, rivals[:50]))
    ] or rivals
    return [claim for claim in rivals if not _is_superseded(claim, rivals[:50])] or [*rivals]


def _is_a_poor_guess(claim: Claim) -> bool:
    """Whether a doubted figure has no unit, or is impossible and not named as this input."""
    figure = claim.figure
    unnamed = not (figure.aspect or figure.label.asks)
    return not figure.unit or (unnamed and claim.doubt is not None and claim.doubt.reason == "impossible")


def _is_superseded(claim: Claim, rivals: Sequence[Claim]) -> bool:
    """Whether a figure is told in the past tense, and either it is dated or a rival is said to hold now."""
    text = claim.figure.in_context()
    if not _THEN.search(text):
        return False
    others = [f"{r.figure.statement.heading.lower()} {r.figure.in_context()}" for r in rivals if r is not claim]
    present = [
        r
        for r in rivals
        if r.figure.statement is not claim.figure.statement and not _THEN.search(r.figure.in_context())
    ]
    named = any(r.figure.aspect or r.figure.cues & {"wish", "demand", "lasting"} for r in present)
    named &= not claim.target.startswith(("weight", "inertia", "part"))  # which may be another part's
    return named or bool(_DATED.search(text)) or any(_NOW.search(other) and not _THEN.search(other) for other in others)


def _rules_out(weak: Claim, claim: Claim) -> bool:
    """Whether a lesser claim shows another to be impossible: a weight under the empty one, or more than the supply."""
    if weak.doubt or claim.doubt or weak.figure.past or weak.rank < Rank.WEAK or claim.rank > Rank.PREFERRED:
        return False
    if "weight" in weak.target:
        lesser = bool(weak.figure.cues & {"empty", "portion"}) or (
            weak.rank == Rank.STATED and "laden" in claim.figure.cues
        )
        return lesser and weak.value > claim.value * 1.03
    supply = weak.target == "pressure_psi" and "source" in weak.figure.cues and claim.rank == Rank.STATED
    return supply and claim.value / 2 < weak.value < claim.value


def _is_stray(claim: Claim, rivals: Sequence[Claim]) -> bool:
    """Whether a figure is of some other thing, or has no unit and is too unlike its rivals to be a version of them."""
    figure = claim.figure
    rating = figure.statement.label.key == "description" and figure.written.lower().endswith(("ton", "tons"))
    if figure.unit and (rating or _describes_something(figure) or _is_unlike(claim, rivals)):
        named = [rival.figure for rival in rivals if rival.figure.aspect or rival.figure.label.asks]
        return any(other.statement is not figure.statement for other in named)
    if claim.target == "stops_per_hour" and claim.value < 0.01 and not (claim.doubt or figure.label.asks):
        return any(rival.value > 0.1 for rival in rivals)  # "it breaks down once a month"
    if figure.unit or figure.label.key:
        return False
    measured = [rival.figure.quantity.high for rival in rivals if rival.figure.unit and not rival.doubt]
    return bool(measured) and not any(size / 3 <= claim.figure.quantity.high <= size * 3 for size in measured)


def _is_unlike(claim: Claim, rivals: Sequence[Claim]) -> bool:
    """Whether a weight or a width stands alone in its sentence, with nothing to name it, and far from every other."""
    figure = claim.figure
    if claim.target not in _OF_ANYTHING or figure.label.text or figure.cues & _MEANT:
        return False
    if (
        (figure.aspect and not claim.doubt)
        or {*figure.near} - {"machine", "brake", "web"}
        or re.search("[0-9]", figure.in_context())
    ):
        return False
    others = [rival.value for rival in rivals if rival is not claim and not rival.doubt]
    return bool(claim.doubt) or not any(value / 3 < claim.value < value * 3 for value in others)


def _is_todays(claim: Claim, rivals: Sequence[Claim]) -> bool:
    """Whether a stop is only told of, and a shorter one is asked for."""
    figure = claim.figure
    if claim.target in ("stop_time_s", "stop_distance_ft") and {"now", "today"} & {
        *figure.before[-4:],
        *figure.after[:1],
    }:
        return any(0 < rival.value < claim.value for rival in rivals) and not figure.cues & {"wish", "demand", "fix"}
    if claim.target != "stop_time_s" or figure.label.key or _ASKED_FOR.search(figure.in_context()):
        return False
    return any(0 < rival.value * 4 < claim.value and _ASKED_FOR.search(rival.figure.in_context()) for rival in rivals)


def _describes_something(figure: Figure) -> bool:
    """Whether a figure only describes a thing that we have no word for: "a 5 ton crusher", "60 kg of coffee"."""
    if figure.aspect or figure.label.asks or figure.noun or not figure.after or not figure.after[0].isalpha():
        return False
    article = figure.before[-1:] in (("a",), ("an",), ("our",))
    return (article and figure.after[0] not in PHRASE_ENDS) or (figure.after[0] == "of" and not figure.cues - {"cargo"})


def _agree(one: Claim, other: Claim, tolerance: float) -> bool:
    return math.isclose(one.value, other.value, rel_tol=tolerance)


def _is_spread(claims: Sequence[Claim]) -> bool:
    """Whether the claims are the usual and the extreme of one thing, and not two versions of the same extreme."""
    tops = [claim.value for claim in claims if "most" in claim.figure.cues]
    if tops and claims[0].target in _BY_JOB and max(tops) < max(claim.value for claim in claims):
        return False
    kinds = {frozenset(_SPREAD & claim.figure.cues) for claim in claims}
    if "weight" in claims[0].target and not any(kind - {"most", "wish"} for kind in kinds):
        return False  # two weights are more often two things
    together = len({id(claim.figure.statement) for claim in claims}) == 1
    return len(kinds) > 1 and (together or any(kind & {"usual", "least"} for kind in kinds))


def _are_jobs(claims: Sequence[Claim]) -> bool:
    """Whether one sentence lists what the machine runs at on different jobs: "1 pli on film and 2 pli on paper"."""
    statement = claims[0].figure.statement
    together = all(claim.figure.statement is statement for claim in claims) and not statement.label.key
    together &= all(other.figure.quantity.start - one.figure.quantity.end < 8 for one, other in pairwise(claims))
    return together and claims[0].target in _BY_JOB and not _HEARSAY.search(statement.text)


def conflict(claims: Sequence[Claim]) -> Claim:
    first = claims[0]
    seen = list(dict.fromkeys(f'"{quoted(claim.figure)}"' for claim in claims[:4]))
    if len(seen) == 1:
        seen = list(dict.fromkeys(f'"{claim.figure.written}"' for claim in claims[:4]))
    doubt = ask(first, "contradictory", "")
    closing = FIELDS[doubt.key].question if doubt.key else "Which is right?"
    text = f"We read both {' and '.join(seen)}. {closing}"
    unit = FIELDS[doubt.key].unit if doubt.key else ""
    rivals = tuple(f"{claim.value:.12g} {unit}" for claim in claims[:4])
    return Claim(
        first.target, first.figure, doubt=Question(key=doubt.key, reason="contradictory", text=text, rivals=rivals)
    )


def unplaced(figure: Figure) -> Question:
    text = (
        f'We could not tell what {figure.written} refers to in "{quoted(figure)}". '
        'What is it? If it has no bearing on the brake, say "ignore it".'
    )
    return Question(key=None, reason="unplaced", text=text, written=figure.written)
