"""Shares a statement's words out among its quantities, which makes them figures."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import pairwise, takewhile

from intake.worksheet.figures import LINKS, PHRASE_ENDS, Figure, meanings_in
from intake.worksheet.labels import Label, units_among
from intake.worksheet.model import Line, Text
from intake.worksheet.numerals import Quantity, is_digits
from intake.worksheet.quantities import find_quantities
from intake.worksheet.relations import past_of, relate, share_backward
from intake.worksheet.statements import Statement
from intake.worksheet.tokens import Tokens, tokenize, word_set
from intake.worksheet.units import UNITS, Unit
from intake.worksheet.vocabulary import ASPECTS, SYMBOLS, THINGS, meanings

_CLAUSE_ENDS = word_set(
    ", ; ( ) | • / - + & and but so while which because then though although whereas or since if plus"
)
_ADDS = word_set("plus + another additional extra holds carries adds add")
_CARRIES = word_set("carries carry carrying hauls haul holds tows capacity rated")
_WITH_ITS_LOAD = re.compile(
    r"\w.*(?:\+|\b(?:plus|with|w/|and|incl\w*)).{0,12}(?:driver|operator|rider|passenger|crew|cargo|payload|load)",
    re.IGNORECASE,
)
_ABOARD = re.compile(r"\bwith\b.{0,30}\b(?:aboard|on board|in it|on it)\b")
_UNIT_TOLD = re.compile(r", (?:in )?(pounds|kilos|inches|feet)(?: that is)?\.?$")
_ASIDE = re.compile(r"\b(?:see|old|was|per|dwg|drawing|page|tbd|unknown|motor|shaft)\b|n't|[A-Z#-][0-9]", re.IGNORECASE)
_LEADS_IN = LINKS | {"from"}
_SUFFIXES = {"through": "diameter", "w": "width", "d": "diameter", "r": "radius", "l": "extent", "h": "extent"}
_WISHES = word_set("use want need prefer please we i")  # these begin a clause of its own, not a remark
_ADJECTIVES = word_set("wide thick long tall high deep across")
_MINOR = word_set("core shaft fitting idler oil lever hub spokes gearbox oven")
Phrases = Sequence[tuple[str, ...]]


def figures_of(statement: Statement, earlier: list[Figure]) -> list[Figure]:
    """The statement's figures. `earlier` are those of the statement before, whose subject may carry on."""
    tokens = tokenize(statement.text)
    quantities = find_quantities(tokens)
    if not quantities:
        return []
    if statement.label.key and len(tokens.spans) == 1 and not quantities[0].in_words and len(statement.heading) < 100:
        blank = _filled_blank(statement.label, statement.heading)  # a field's label says it all
        written, cues = tokens.written(0, 1), {*blank.cues}
        return [replace(blank, statement=statement, quantity=quantities[0], written=written, cues=cues)]
    last = earlier[-1] if earlier and earlier[-1].statement.paragraph == statement.paragraph else None
    return _figures(statement, tokens, quantities, last)


def _figures(statement: Statement, tokens: Tokens, quantities: list[Quantity], last: Figure | None) -> list[Figure]:
    sentence = _Sentence(statement, tokens, quantities)
    figures = [sentence.figure(at) for at in range(len(quantities))]
    share_backward(figures, tokens.words)
    sentence.add_surroundings(figures, last)
    return figures


@lru_cache(maxsize=1024)
def _filled_blank(label: Label, heading: str) -> Figure:
    """The figure that any bare number makes after a field's label."""
    statement, tokens = Statement(label, "1", Line("", 0, Text("")), heading=heading), tokenize("1")
    return _figures(statement, tokens, find_quantities(tokens), None)[0]


class _Sentence:
    """Shares a sentence's words out among its quantities, from left to right."""

    def __init__(self, statement: Statement, tokens: Tokens, quantities: list[Quantity]) -> None:
        self.statement, self.tokens, self.words, self.quantities = statement, tokens, tokens.words, quantities
        self.count = len(tokens.spans)
        self.meanings: dict[int, tuple[str, ...]] = {}
        self.taken: set[int] = set()  # words that describe the figure before them
        self.floor = 0  # where the next figure's clause may begin
        self.last: Figure | None = None
        self.measured: Figure | None = None  # the last figure that was more than a bare number
        start = 0
        for quantity in quantities:
            self.meanings |= meanings(self.words, start, quantity.start)
            symbol = quantity.start - 1 - (self.words[quantity.start - 1] in ("=", ":"))
            if (
                symbol >= start
                and self.words[symbol] in SYMBOLS
                and self.words[symbol - 1] != "/"
                and (symbol < quantity.start - 1 or (quantity.unit and self.words[symbol] != "i"))
            ):
                self.meanings[symbol] = SYMBOLS[self.words[symbol]]
            start = quantity.end
            if self._has_suffix(quantity):
                self.meanings[start] = (_SUFFIXES[self.words[start]],)
        self.meanings |= meanings(self.words, start, self.count)

    def _has_suffix(self, quantity: Quantity) -> bool:
        """Whether a letter after a length says which it is: '24"W x 30"D'."""
        at = quantity.end
        if self.words[at] not in _SUFFIXES or not quantity.unit or quantity.unit.dimension != "length":
            return False
        following = self.words[at + 1]
        if self.words[at] == "through":
            return not following.isalnum()
        return not (is_digits(following) or following in ("=", ":") or (following == "/" and self.tokens.glued(at + 1)))

    def figure(self, index: int) -> Figure:
        quantity = self.quantities[index]
        previous = self.quantities[index - 1].end if index else 0
        start = self._clause_start(quantity.start, previous, first=not index)
        figure = Figure(self.statement, quantity, self.tokens.written(quantity.start, quantity.end), unit=quantity.unit)
        figure.at = self.tokens.spans[quantity.start][0]
        figure.before = tuple(self.words[start : quantity.start])
        unanswered = not self.last or (self.last.label.text and not self.last.unit and not self.last.tied)
        if unanswered and self.statement.label.key not in ("description", "subject"):
            figure.label = self.statement.label
        left = [self.meanings[at] for at in range(quantity.start - 1, start - 1, -1) if self._free(at)]
        own = _aspect(left, figure.unit)
        if own and not figure.unit and "tension" in _flat(left) and "per" in figure.before:
            own = "tension"
        figure.aspect = own or _aspect(figure.label.meanings[::-1], figure.unit or next(iter(figure.label.units), None))

        limit = self.quantities[index + 1].start if index + 1 < len(self.quantities) else self.count
        phrase_end, end = self._right(figure, limit)
        figure.after = tuple(self.words[quantity.end : end])
        self._add_meanings(figure, left, phrase_end, end)
        figure.cues |= self._sum_cues(figure, previous)
        shared = phrase_end if self.words[phrase_end] in PHRASE_ENDS else quantity.end
        self.floor = end if end < limit else shared
        self._add_units(figure, start, end)
        relate(figure, self.words[previous : quantity.start], self.last, self.measured)
        self.last = figure
        self.measured = figure if figure.unit or figure.tied else self.measured
        return figure

    def _sum_cues(self, figure: Figure, previous: int) -> set[str]:
        """Whether a weight is "added" to another ("plus 70 lb") or "laden" already ("cart plus driver: 560 lb")."""
        if figure.unit and figure.unit.dimension != "mass":
            return set()
        if _WITH_ITS_LOAD.search(figure.label.text):
            return {"laden"}
        if (
            {"with", "full"} & {*self.words[max(previous, figure.quantity.start - 12) : figure.quantity.start]}
            and {"it", "its"} & {*figure.before[-3:]}
            and self._follows_cargo(figure, previous)
        ):
            return {"laden"}
        words, start = self.words, figure.quantity.start
        follows_weight = self.last is not None and self.last.unit is not None and self.last.unit.dimension == "mass"
        lead = words[max(previous, start - 9) : start]
        for at, word in enumerate(lead[1:-1], 1) if not follows_weight else ():
            rest = lead[at + 1 :]
            loads = any("cargo" in phrase for phrase in meanings(rest, 0, len(rest)).values())
            joins = word in ("plus", "+") or (word in ("and", "with", "&") and loads and not _ADDS.intersection(rest))
            named = lead[at - 1].isalpha() and not all(word in LINKS for word in rest)
            if joins and named and "of" not in rest[-3:] and not _CARRIES.intersection(rest):
                return {"laden"}
        if figure.after[:1] in (("with",), ("w",)) and not figure.noun and "cargo" in figure.cues:
            return {"laden"}
        if not follows_weight and _ABOARD.search(" ".join(words[max(previous, start - 14) : start])):
            return {"laden"}
        totals = not follows_weight and any(word in ("add", "adds") and after == "up" for word, after in pairwise(lead))
        return {"total"} if totals else {"added"} if _ADDS.intersection(lead[-4:]) else set()

    def _follows_cargo(self, figure: Figure, previous: int) -> bool:
        return any("cargo" in self.meanings.get(at, ()) for at in range(previous, figure.quantity.start))

    def _clause_start(self, at: int, previous: int, *, first: bool) -> int:
        start = next((n + 1 for n in range(at - 1, self.floor - 1, -1) if self._ends_clause(n)), self.floor)
        if start == at and self.words[at - 1] == "-":  # "; radius - 9 in"
            start = next((n + 1 for n in range(at - 2, self.floor - 1, -1) if self._ends_clause(n)), start)
        only_links = all(word in LINKS for word in self.words[start:at])
        if only_links and (first or self._glosses(start) or (start < at and self.words[start - 1] in (")", "which"))):
            return min(start, max(previous, self.floor))  # "the weight (with the shaft) is"
        return start

    def _glosses(self, start: int) -> bool:
        return self.words[start - 1] == ")" and "(" in self.words[max(self.floor, start - 4) : start]

    def _add_meanings(self, figure: Figure, left: Phrases, phrase_end: int, end: int) -> None:
        right = [at for at in range(figure.quantity.end, end) if at in self.meanings]
        right = [at for at in right if THINGS.isdisjoint(self.meanings[at]) or "not" not in self.words[at - 3 : at]]
        attached = [at for at in right if at < phrase_end and (self.words[at] != "unwind" or at - 1 not in right)]
        self._take_aspect(figure, attached, right)
        self.taken.update(attached)
        phrase = _flat([self.meanings[at] for at in attached])[::-1]
        rest = _flat([self.meanings[at] for at in right if at >= phrase_end])
        nearest_first = [*phrase, *_flat(left), *_flat(figure.label.meanings[::-1]), *rest]
        figure.noun = next((meaning for meaning in phrase if meaning in THINGS), "")
        figure.near = [meaning for meaning in nearest_first if meaning in THINGS]
        figure.cues = set(nearest_first)
        if (
            figure.after[:1] == ("per",)
            and figure.unit
            and figure.unit.dimension == "mass"
            and not {*figure.after[1:3]} & UNITS.keys()
        ):
            figure.cues |= {"each"} if "ream" not in figure.after else set()

    def _ends_clause(self, at: int) -> bool:
        word = self.words[at]
        if word in ("-", "/"):
            return not (self.tokens.glued(at) and self.tokens.glued(at + 1))
        return word in _CLAUSE_ENDS

    def _free(self, at: int) -> bool:
        if at not in self.meanings or self.words[at - 1] == "not":
            return False
        return at not in self.taken or not any(meaning in ASPECTS for meaning in self.meanings[at])

    def _right(self, figure: Figure, limit: int) -> tuple[int, int]:
        """Where the figure's own phrase ends, and where its clause does."""
        words, start = self.words, figure.quantity.end
        end = next((at for at in range(start, limit) if self._ends_clause(at)), limit)
        runs_on = end == limit < self.count
        if end < limit and end - start <= 2 and words[end] in "(,-;" and words[end + 1] != "and":
            close = next((at for at in range(end + 1, limit) if self._ends_clause(at)), limit)
            if (
                (close < limit or limit == self.count)
                and close - end <= 6
                and (words[end] == "(" or (close == self.count and not _WISHES.intersection(words[end:close])))
                and not (figure.aspect and words[end] != "(" and self._is_of_the_brake(end, close))
            ):
                return (close if end == start else end), close  # a remark on it: "36 in (diameter)"
        phrase_end = start
        while phrase_end < min(end, start + (3 if figure.quantity.in_words and not figure.unit else 6)):
            word = words[phrase_end]
            in_aspect = word == "in" and any(meaning in ASPECTS for meaning in self.meanings.get(phrase_end + 1, ()))
            if word in PHRASE_ENDS and not in_aspect:
                break
            if runs_on and self._names_another(phrase_end, figure.unit):
                phrase_end = start if words[start] == "." else phrase_end  # that dot ended a sentence
                break
            phrase_end += 1
        if not runs_on:
            return phrase_end, end
        named = figure.aspect or (not figure.unit and figure.before[-1:] and figure.before[-1] in UNITS)
        names_next = phrase_end == end or (named and words[phrase_end:end] == ["is"] and phrase_end - start < 3)
        if names_next and (named or words[end - 1] in ("=", ":")):  # "width 36 in diameter 40 in"
            phrase_end = start + (start < end and (words[start] in _ADJECTIVES or (not named and end - start > 2)))
        place = words[phrase_end] in ("at", "on") and words[phrase_end + 1] == "the" and phrase_end + 3 <= end
        return phrase_end, phrase_end + 3 if place else phrase_end

    def _is_of_the_brake(self, start: int, end: int) -> bool:
        """Whether words say how the brake is applied, and so are no remark on the figure before them."""
        return any({"mechanical", "cable", "lever"} & {*self.meanings.get(at, ())} for at in range(start, end))

    def _names_another(self, at: int, unit: Unit | None) -> bool:
        """Whether a word names what this unit can't measure, and so is the next figure's: "280 lb gyration 4 in"."""
        phrase = self.meanings.get(at, ())
        return bool(unit and _aspect([phrase], None) and not _aspect([phrase], unit) and THINGS.isdisjoint(phrase))

    def _take_aspect(self, figure: Figure, phrase: list[int], clause: list[int]) -> None:
        if not figure.unit and figure.aspect:
            phrase = [
                at
                for at in phrase
                if {*self.meanings[at]} & {"diameter", "radius"} and figure.aspect in ("radius", "diameter")
            ]
        aspect = _aspect([self.meanings[at] for at in phrase if self.words[at - 1] != "not"], figure.unit)
        if aspect and not (figure.aspect == "gyration" and aspect == "radius"):
            figure.aspect = aspect
        elif not figure.aspect and figure.unit:
            figure.aspect = _aspect([self.meanings[at] for at in clause], figure.unit)

    def _add_units(self, figure: Figure, start: int, end: int) -> None:
        quantity, label = figure.quantity, figure.label
        if figure.unit and figure.unit.name == "min" and figure.aspect in ("", "time") and label.asks:
            wanted = _aspect(label.meanings[::-1], None)
            if wanted not in ("", "time", "life", "rate"):  # "Pressure, psi: 80 min"
                figure.unit, figure.aspect = None, wanted
        if figure.unit and figure.unit.dimension not in ("mass", "force", "stops"):
            return
        units, per = units_among(self.words, max(start, quantity.start - 9), quantity.start)
        trailing, trailing_per = units_among(self.words, quantity.end, end)
        figure.per = trailing_per or per or label.per
        if figure.unit:
            return
        figure.tied = self._is_tied(figure, after_unit=bool(units or per))
        fitting = ASPECTS.get(figure.aspect)
        if figure.tied:
            figure.unit = next((u for u in (*units, *label.units) if not fitting or u.dimension in fitting), None)
        bracketed = self.words[end] == "(" and self.words[end + 2] == ")" and UNITS.get(self.words[end + 1])
        if figure.tied and not figure.unit and fitting:  # "28 wide (inches)"
            trailing += (UNITS[told[1]],) if (told := _UNIT_TOLD.search(self.statement.text)) else ()
            figure.unit = next((u for u in (*trailing, bracketed) if u and u.dimension in fitting), None)

    def _is_tied(self, figure: Figure, *, after_unit: bool) -> bool:
        """Whether a bare number is the value of what its words name, and not a count or a part number."""
        words, quantity = self.words, figure.quantity
        links = sum(1 for _ in takewhile(_LEADS_IN.__contains__, figure.before[:-7:-1]))
        unnamed = links == len(figure.before[-6:])
        following = figure.after[0] if figure.after else ""
        counts = following.isalpha() and following not in PHRASE_ENDS and quantity.end not in self.meanings
        if figure.label.names and unnamed:
            return not (quantity.in_words and counts and following not in ("would", "will"))
        if (
            figure.label.key and len(self.quantities) == 1 and not (counts or quantity.in_words)
        ):  # a sentence in a blank
            return len(self.words[quantity.end : self.count]) < 5 and not _ASIDE.search(self.statement.text)
        prefix = words[quantity.start - 1] if self.tokens.glued(quantity.start) else ""
        prefixed = prefix.isalpha() and len(prefix) < 3 and quantity.start - 1 not in self.meanings
        if (
            counts
            or (following == "-" and self.tokens.glued(quantity.end) and words[quantity.end + 1].isalpha())
            or quantity.in_words
            or prefixed
            or (self.tokens.glued(quantity.end) and words[quantity.end].isalnum())
        ):
            return False
        name = quantity.start - links - 1
        named = not unnamed and (after_unit or any(at in self.meanings for at in range(name - 2, name + 1)))
        named |= "temperature" in self.meanings.get(quantity.end, ())  # "120 in the summer"
        return named or quantity.end in self.taken or (following == "in" and quantity.end + 1 in self.taken)

    def add_surroundings(self, figures: list[Figure], last: Figure | None) -> None:
        statement = self.statement
        label = _flat(statement.label.meanings)
        heading = meanings_in(statement.heading) if statement.heading else ()
        wide = frozenset((*_flat(list(self.meanings.values())), *label, *heading))
        things = [(at, meaning) for at, phrase in self.meanings.items() for meaning in phrase if meaning in THINGS]
        outer = [meaning for meaning in (*label[::-1], *heading[::-1]) if meaning in THINGS]
        carried = [thing for thing in (*last.near, *last.far) if thing not in _MINOR][:2] if last else []
        past = past_of(statement, self.words, last)
        for figure in figures:
            start = figure.quantity.start
            subjects = [thing for at, thing in reversed(things) if at < start and at not in self.taken]
            counted = [f.noun for f in figures if f.quantity.start < start and f.noun == "spokes"]
            subjects = counted + subjects  # "six spokes of 5 lb, 10 in long"
            others = [
                thing for at, thing in reversed(things) if at < start and at in self.taken and thing not in _MINOR
            ]
            later = [thing for at, thing in things if at > start and thing not in _MINOR and at not in self.taken]
            figure.far = [*subjects, *others, *outer, *later, *carried]
            if not figure.aspect and figure.unit and figure.unit.dimension == "length":  # too little to go on from afar
                figure.far = [*subjects[:1], *outer, *(f.noun for f in figures if f.before == ("x",) and f.noun)]
            figure.own_far = len(subjects[:1]) or (len(outer[:1]) if not others else 0)
            figure.wide, figure.past = wide, past[start]


def _flat(phrases: Phrases) -> list[str]:
    return [meaning for phrase in phrases for meaning in phrase]


def _aspect(phrases: Phrases, unit: Unit | None) -> str:
    """The nearest aspect that the unit can measure. Gyration outranks radius, and life outranks stops."""
    fitting = [m for phrase in phrases for m in phrase if m in ASPECTS and (not unit or unit.dimension in ASPECTS[m])]
    if "gyration" in fitting and fitting[0] == "radius":
        return "gyration"
    return "life" if "life" in fitting and fitting[0] in ("rate", "time") else fitting[0] if fitting else ""
