from collections import Counter
from pathlib import Path

from benchmarks import reading, replies

MAILS = Path(__file__).parents[2] / "benchmarks/mails"


def judged(folder, judge):
    return [(*judge(mail), mail["name"]) for mail in reading.mails_in(MAILS / folder)]


def test_no_tuning_mail_is_misread_and_few_draw_a_needless_question():
    verdicts = judged("tuning", reading.judge)
    assert [each for each in verdicts if each[0] == "wrong"] == []
    assert Counter(verdict for verdict, *_ in verdicts)["right"] >= 0.985 * len(verdicts) > 1200


def test_mails_written_to_mislead_are_read_rightly_or_asked_about():
    verdicts = judged("tuning-traps", reading.judge)
    assert [each for each in verdicts if each[0] == "wrong"] == []
    assert len(verdicts) > 100


def test_replies_revise_their_cases(office):
    verdicts = judged("tuning-replies", lambda mail: replies.judge(office, mail))
    assert [each for each in verdicts if each[0] != "right"] == []
    assert len(verdicts) > 50
