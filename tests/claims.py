"""Checking a model's verdicts, by words from each claim's statement."""

from housedash.core.claim import Verdict
from tests.properties.soundness import check_words


def assert_verdicts(checked, *, holds, partly=(), fails=(), not_checked=()):
    """Each phrase names one claim that has that verdict, and `holds` counts all the others."""
    assert [row.claim.statement for row in checked if row.has_drifted] == []
    check_words(*(row.finding.evidence for row in checked))
    expected = {row.claim.statement: Verdict.HOLDS for row in checked}
    named = {Verdict.PARTLY: partly, Verdict.FAILS: fails, Verdict.NOT_CHECKED: not_checked}
    for verdict, phrases in named.items():
        for phrase in phrases:
            expected[row_about(phrase, checked).claim.statement] = verdict
    assert {row.claim.statement: row.finding.verdict for row in checked} == expected
    assert list(expected.values()).count(Verdict.HOLDS) == holds


def row_about(phrase, checked):
    (row,) = (row for row in checked if phrase in row.claim.statement)
    return row
