"""The rule for verdicts, and how `verify` and the Evidence tab report them."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from housedash.core.claim import RULE, Claim, Finding, Verdict, shared, tally
from housedash.data.store import Store
from housedash.models import MODELS
from housedash.web import reference

DOCS = Path(__file__).parents[1] / "docs"
HOLDS, PARTLY, FAILS, NOT_CHECKED = Verdict


@pytest.mark.parametrize(
    ("passed", "cases", "verdict"),
    [(1, 1, HOLDS), (8, 8, HOLDS), (5, 8, PARTLY), (4, 8, FAILS), (1, 2, FAILS), (0, 1, FAILS)],
)
def test_partly_needs_most_of_the_cases(passed, cases, verdict):
    assert Verdict.of([case < passed for case in range(cases)]) is verdict


def test_nothing_holds_for_want_of_cases():
    assert Verdict.of([]) is NOT_CHECKED


@pytest.mark.parametrize(
    ("ours", "matches", "verdict"),
    [
        (-0.3, True, HOLDS),
        (-0.9, False, PARTLY),
        (-0.11, False, PARTLY),
        (-0.09, False, FAILS),
        (0.3, False, FAILS),
        (np.nan, False, FAILS),
        ([-0.3, -0.2], [True, False], PARTLY),
        ([-0.3, 0.2], [True, False], FAILS),
        ([-0.3, -0.3, 0.2], [True, True, False], PARTLY),
    ],
)
def test_the_right_direction_counts_only_if_the_effect_is_not_tiny(ours, matches, verdict):
    assert Verdict.of_size(ours, -0.3, matches=matches) is verdict


def test_the_tally_counts_each_verdict():
    assert tally([FAILS, HOLDS, PARTLY, FAILS, NOT_CHECKED]) == (
        "Of 5 claims, 1 holds, 1 holds partly, 2 do not hold and 1 is not checked."
    )
    assert tally([FAILS]) == "Of 1 claim, 1 does not hold."


def test_the_docs_give_the_rule_that_the_code_gives():
    assert RULE in (DOCS / "verdicts.md").read_text(encoding="utf-8").replace("\n> ", " ")


@pytest.fixture
def model(monkeypatch):
    claim = Claim(
        statement="Prices rise.",
        source="Table 1",
        published="by 5%",
        check=lambda: Finding(FAILS, "They fall."),
        test="A rise of 4% to 6%.",
        targeted="We fitted it.",
        changed="Rents are fixed.",
        stored="From 2023.",
    )
    model = replace(MODELS["switching"], claims=(claim,))
    monkeypatch.setitem(MODELS, "switching", model)
    return model


def test_verify_opens_with_the_tally_and_gives_the_caveats(cli, model):
    lines = [line.strip() for line in cli("verify", model.name)[1].splitlines()]
    assert lines[0].endswith("Of 1 claim, 1 does not hold.")
    assert {
        "Test: A rise of 4% to 6%.",
        "Targeted: We fitted it.",
        "Changed specification: Rents are fixed.",
        "Stored estimates: From 2023.",
    } <= set(lines)


def test_the_evidence_tab_opens_with_the_tally_and_gives_the_caveats(model, monkeypatch):
    monkeypatch.setattr(reference, "current_store", Store.default)
    heading, rule, table = reference.evidence(model)
    assert heading.children == "Of 1 claim, 1 does not hold."
    assert RULE in rule.children
    for words in ("4% to 6%", "We fitted it.", "Rents are fixed.", "From 2023."):
        assert words in str(table)


def test_shared_work_is_repeated_only_for_other_data():
    calls = []
    size = shared(lambda data: calls.append(data) or len(data))
    one, other = [1], [1, 2]
    assert [size(one), size(one), size(other)] == [1, 1, 2]
    assert calls == [one, other]


def test_a_number_that_is_not_a_number_has_drifted(model):
    claim = replace(model.claims[0], tested=(1.0,), tolerance=0.1)
    drifted = [claim.has_drifted(Finding(HOLDS, "", (x,))) for x in (1.05, 1.2, np.nan)]
    assert drifted == [False, True, True]
