"""What a message wants, apart from its figures."""

import re

from intake.worksheet.model import Intent
from intake.worksheet.tokens import word_set

_SOMEONE = r"(?:person|human|someone|somebody|engineer|rep|representative|sales[a-z]{0,6}|agent|customer service)"
_PATTERNS: dict[Intent, str] = {
    "wants_person": rf"\b(?:talk|speak|chat|discuss|connect|transfer|put me)\b[^.?!\n]{{0,30}}\b{_SOMEONE}\b"
    r"|\b(?:come out|site visit)\b|\b(?:rather|sooner|prefer|easier)\b[^.?!\n]{0,40}\bphone\b"
    r"|\b(?:call|phone|ring) me\b(?! (?:if|with any|at any))|\bgive me a (?:call|ring)\b(?! (?:if|with any))"
    rf"|\b(?:real|live|actual) (?:person|human)\b|\b{_SOMEONE} (?:to |please |should |could )?(?:call|contact|phone)\b"
    rf"|\b(?:want|need|get me) an? (?:person|human)\b|^\W{{0,3}}(?:a )?{_SOMEONE}(?:,? please)?\W{{0,3}}$",
    "wants_form": r"\b(?:send|email|need|want|get|have|where|resend)\b[^.?!\n]{0,30}\b(?:blank|worksheet|form"
    r"|questionnaire)\b"
    r"(?! (?:is|below|attached|filled|back))|\bblank (?:worksheet|form)\b|^\W{0,3}(?:the )?(?:worksheet"
    r"|form)(?:,? please)?\W{0,3}$"
    r"|\bwhat (?:info|information|data|details) (?:do|would|will) you need\b",
    "wants_brake": r"\b(?:need|needs|want|looking|look|size|sizing|recommend|select|choose|spec|quote|require|which"
    r"|what|help|"
    r"interested|suggest|find|after)\b[^.?!\n]{0,60}\b(?:brakes?|calipers?)\b(?! (?:pads?|linings?|seals?|parts|fluid))"
    r"|\b(?:brakes?|calipers?) (?:sizing|selection|for|needed|recommendation|inquiry|enquiry)\b"
    r"|\b(?:need|want|have|trying) to (?:stop|slow|tension|hold) (?:a|an|our|the|my)\b",
    "asks_other": r"\b(?:price|prices|pricing|priced|quote|quotation|rfq|how much (?:is|are|does|do|would|will|for)"
    r"|costs?|lead[ -]?times?"
    r"|in stock|delivery (?:time|date)|availability|invoice|purchase order|place an order|(?:like|want"
    r"|ready) to (?:order|buy)|(?:'ll|will) (?:order|take [0-9])|p\.?o\.? ?#? ?[0-9]{3,9}|"
    r"(?:cad|step|3d|dxf|dwg) (?:files?|models?|drawings?)|data ?sheet|warranty|distributor|discount|rma"
    r"|tracking number"
    r"|(?:when|how soon|how fast) (?:can|could|will) (?:you|it|they) (?:ship|deliver))\b"
    r"|\b(?:send|need|have|get)\b[^.?!\n]{0,30}\b(?:drawings?|manual\b(?! lever)|catalog(?:ue)?|certificate)\b",
    "does_not_know": r"\b(?:(?:do not|don't|dont|doesn't|wouldn't) (?:really )?know|no (?:idea|clue)|not sure|unsure"
    r"|dunno|idk|unknown"
    r"|(?:don't|do not) have (?:that|it|this)|can't (?:tell|find|say|measure)|how (?:do|would|can) (?:i|we) (?:find"
    r"|get|work|measure|calculate|figure)"
    r"|what (?:is|does|do you mean by|'s) (?:a |the |that )?(?:radius of gyration|wk|pli|back pressure|actuation"
    r"|mean))",
    "confirms": r"^\W{0,3}(?:yes|yep|yeah|yup|correct|confirmed?|right|affirmative|ok(?:ay)?,? (?:go|proceed))\b"
    r"|\b(?:i|we) confirm\b|\bconfirmed\b|\bgo ahead\b|\ball (?:right|correct|good|ok|okay|fine)\b"
    r"|\b(?:that|those|these|they|it|all|values|figures|numbers|everything|rest|else)(?:'s|'re| is| are)? (?:all "
    r"|looks? )?"
    r"(?:correct|right|accurate|fine|ok|okay|good)\b|\blooks? (?:all )?(?:right|correct|good|fine|ok)\b|\bread (?:it"
    r"|them) (?:right|correctly)",
    "what_if": r"\b(?:what|how) (?:if|about)\b|\bif (?:we|i|it)\b[^.\n]{0,80}\?|\bsuppose\b|\binstead\?",
    "thanks": r"\b(?:thanks?|thank you|thx|ty|cheers|appreciated?|got it|perfect|great|excellent|received|noted"
    r"|will do|ok|okay|lifesavers?|answers my question|(?:that was|very) (?:fast|quick|helpful)|all set|sounds good"
    r"|works for (?:us|me)|makes sense|understood|awesome|brilliant|merci|gracias|danke"
    r"|what (?:i|we) needed|obliged|no need to (?:write|reply|answer))\b|👍",
}
_COMPILED = {intent: re.compile(pattern, re.MULTILINE) for intent, pattern in _PATTERNS.items()}
_OBJECTS = re.compile(
    r"(?:\bnot|n't|\bnone\b[^.\n]{0,20}) (?:\w+ ){0,2}(?:correct|right|good|ok|okay|accurate|confirm\w*|fine)\b"
    r"|\bincorrect\b|\bwrong\b"
    r"|^\W{0,3}(?:no|nope)\b(?! (?:changes?|corrections?|need|further|more|problem|questions))|\b(?:is|are) (?:that"
    r"|this|these|those) (?:correct|right)\b"
    r"|\b(?:will|to|'ll) confirm\b|\bbe confirmed\b|\b(?:whether|check (?:if|that))\b",
    re.MULTILINE,
)
_EXCEPTION = re.compile(r"\b(?:except|apart from|other than|otherwise|the rest|everything else)\b")
_BUT = re.compile(r"\b(?:but|however|please|problem|won't|doesn't|can't|too|cancel|urgent|hold|stop)\b")
_PLEASANT = word_set(
    """thanks thank thx ty you your very much so many lot again all for the that that's this it it's is was were are we
    i i'll we'll will be do got get what needed need exactly just great perfect excellent good looks look sounds
    ok okay fine quick fast prompt reply response answer help helpful helps info information sizing
    recommendation turnaround work cheers appreciate appreciated really received noted have nice day weekend hi
    hello team guys folks and to on with pass along over review back in touch if let know take from here our
    engineer awesome super wonderful best regards kind sent my iphone yes correct everything anything else us me
    of up go ahead should merry christmas happy holidays new year"""
)
_DISCLAIMER = re.compile(
    r"(?:confidentiality notice|this (?:e-?mail|message|communication)[^.\n]{0,80}(?:confidential|intended"
    r"|privileged)).*",
    re.DOTALL,
)
_MOST_READ = 20_000


def intents_of(text: str, *, has_figures: bool, is_reply: bool) -> set[Intent]:
    """`text` is the customer's own new words; `has_figures` says that they gave or changed an input."""
    text = _DISCLAIMER.sub("", text[:_MOST_READ].lower())
    found = {intent for intent, pattern in _COMPILED.items() if pattern.search(text)}
    objects = _OBJECTS.search(text)
    if not is_reply or (objects and not (_EXCEPTION.search(text) and has_figures)):
        found.discard("confirms")
    if is_reply and "asks_other" in found:
        found.discard("wants_brake")
    if not (has_figures and is_reply):
        found.discard("what_if")
    if has_figures:
        found.discard("wants_form")
    elif is_reply and "?" in text and not found - {"thanks", "confirms"}:
        found.add("asks_other")
    more_to_say = "?" in text or sum(word not in _PLEASANT for word in re.findall("[a-z']{2,}", text)) > 2
    if has_figures or objects or found - {"thanks", "confirms"} or _BUT.search(text):
        found.discard("thanks")
    elif more_to_say and "thanks" in found:
        found ^= {"thanks", "courteous"}  # it needs no answer, but a person should read the rest
    return found
