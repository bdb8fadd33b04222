"""Sentences of real-looking mail, shuffled and damaged, meet rules in combinations that nobody wrote a case for."""

import random
import re
from contextlib import suppress
from pathlib import Path

import pytest

from benchmarks.reading import mails_in
from intake.worksheet import Text, TooManyWorksheets, questions, read, read_reply

MAILS = [mail for mail in mails_in(Path(__file__).parents[2] / "benchmarks/mails/tuning") if not mail.get("html")]
SENTENCES = [each for mail in MAILS for each in re.split(r"(?<=[.\n])\s+", mail["body"]) if re.search("[0-9]", each)]
DAMAGE = ["", "0", "\n", "\t", "@", "-", "0.0", "1e993", "and", "half", "%", "|", "("]


def spliced(dice, most):
    words = re.split("( )", dice.choice(" \n").join(dice.sample(SENTENCES, dice.randint(1, most))))
    for _ in range(dice.randint(0, 4)):
        words[dice.randrange(len(words))] = dice.choice(DAMAGE)
    return [Text("".join(words))]


@pytest.mark.parametrize("seed", range(4))
def test_no_input_is_both_taken_and_doubted_and_nothing_raises(seed):
    dice, read_in_all = random.Random(seed), 0
    for _ in range(100):
        with suppress(TooManyWorksheets):
            sheets = read(spliced(dice, 9)).worksheets
            asked = [question.key for sheet in sheets for question in questions(sheet) if question.key]
            reply = read_reply(spliced(dice, 2), sheets, asked=asked)
            for sheet in (*sheets, *reply.updated.values(), *reply.worksheets):
                assert sheet.values.keys().isdisjoint(doubt.key for doubt in sheet.doubts)
            read_in_all += bool(sheets)
    assert read_in_all > 50
