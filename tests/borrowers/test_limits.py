"""The arithmetic: a worked example, pandas as a second route, and invariants."""

import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import housedash
from housedash.studies.borrowers import made_up
from tests.borrowers import by_pandas
from tests.borrowers.samples import FOUR, groups, run

LOANS = made_up.generate(4000, seed=3)
WEIGHTED = {**LOANS, "weight": np.random.default_rng(0).integers(1, 9, 4000) / 2}
LIMITS = {"loan_to_value": 0.85, "loan_to_income": 4.2, "debt_service_to_income": 0.33}


@pytest.mark.parametrize(
    ("allowance", "lost", "through"),
    [(0, (0.045, 0.585), (0, 0)), (0.15, (0.03385, 0.51176), (0.24773, 0.12519))],
)
def test_four_loans_worked_by_hand(cli, tmp_path, monkeypatch, allowance, lost, through):
    monkeypatch.setenv("HOUSEDASH_HOME", str(tmp_path))
    (tmp_path / "loans.csv").write_text(FOUR)
    assert cli("data", "import", tmp_path / "loans.csv", "--table", "loans")[0] == 0
    limits = ("loan_to_value=0.9", "loan_to_income=4.5", f"allowance={allowance}")
    printed = cli("run", "borrowers", "limits", *(f"--set={each}" for each in limits))[1]
    summary = json.loads(printed)["summary"]
    assert (summary["share_over_limit"], summary["volume_over_limit"]) == (0.5, 0.585)
    for name, expected in (("lending_lost", lost), ("share_let_through", through)):
        found = [summary[f"{name}_{case}"] for case in ("borrow_less", "drop_out")]
        assert found == pytest.approx(expected, abs=5e-6)


@pytest.mark.parametrize("columns", [LOANS, WEIGHTED], ids=["plain", "weighted"])
@pytest.mark.parametrize(
    "more",
    [
        {},
        {"stress_rate": 0.02, "allowance": 0.1, "price_fall": 0.12},
        {"loan_to_value_first_time": 0.95, "loan_to_value_buy_to_let": 0.7, "allowance": 0.2},
        {"loan_to_income_mover": 3.5, "debt_service_to_income_first_time": 0.25},
    ],
)
def test_pandas_gives_the_same(columns, more):
    result = run(columns, **LIMITS, **more)
    summary, shares = by_pandas.assess(by_pandas.prepared(columns), **LIMITS, **more)
    assert {name: result.summary[name] for name in summary} == pytest.approx(summary)
    shares["by_borrower"] = shares["by_borrower"][["first_time", "mover", "buy_to_let"]]
    shares["binding"] = shares["binding"][list(LIMITS)]
    for name, expected in shares.items():
        np.testing.assert_allclose(result.tables[name]["share_over_limit"], expected)


@given(st.sampled_from(list(LIMITS)), st.floats(0.3, 1.5), st.floats(0.3, 1), st.floats(0, 1))
def test_a_tighter_limit_never_affects_fewer_loans(name, scale, tighter, allowance):
    loose, tight = (
        run(WEIGHTED, **LIMITS | {name: LIMITS[name] * factor}, allowance=allowance).summary
        for factor in (scale, scale * tighter)
    )
    for figure in ("share_over_limit", "volume_over_limit", "lending_lost_drop_out"):
        assert tight[figure] >= loose[figure] - 1e-12


@given(st.floats(0.05, 1.2), st.floats(0, 1), st.floats(0, 1))
def test_an_allowance_never_raises_lending_lost(cap, first, second):
    small, large = (
        run(WEIGHTED, loan_to_value=cap, allowance=a).summary for a in sorted((first, second))
    )
    for case in ("lending_lost_borrow_less", "lending_lost_drop_out"):
        assert 0 <= large[case] <= small[case] + 1e-12
    assert small["lending_lost_borrow_less"] <= small["lending_lost_drop_out"] + 1e-12


def test_a_row_of_weight_two_equals_two_rows():
    times = np.random.default_rng(1).integers(0, 3, 4000)
    weighted = run({**LOANS, "weight": times.astype(float)}, **LIMITS, allowance=0.1)
    repeated = run({k: np.repeat(v, times) for k, v in LOANS.items()}, **LIMITS, allowance=0.1)
    assert weighted.summary == pytest.approx(repeated.summary)
    for name, table in weighted.to_dict()["tables"].items():
        for column, values in table.items():
            assert values == pytest.approx(repeated.to_dict()["tables"][name][column])


def test_a_loan_at_the_limit_is_within_it():
    table = groups((10, 0.9, "mover"), (10, 0.900001, "mover"), (20, 0.1 * 7 + 0.2, "mover"))
    assert run(table, loan_to_value=0.9).summary["share_over_limit"] == 0.25


def test_debt_service_at_no_interest_and_with_a_rate_missing():
    table = groups(*[(10, 0.5, "mover")] * 3)
    table |= {"interest_rate": [0, 0, np.nan], "term_years": [10, 20, 10.0]}
    result = run(
        table, debt_service_to_income=0.25
    )  # It carries 75 over 10 years, and 150 over 20.
    assert result.summary["lending_lost_borrow_less"] == pytest.approx(25 / 300)
    assert "10 loans have no rate or term" in result.warnings[0]


def test_a_kind_of_borrower_can_be_exempt():
    result = run(LOANS, loan_to_value=0.8, loan_to_value_first_time="off")
    assert result.summary["first_time_over_limit"] == 0 < result.summary["share_over_limit"]


def test_a_missing_column_switches_off_only_the_levers_that_need_it():
    bare = {name: LOANS[name] for name in ("loan", "property_value", "income", "term_years")}
    bare["borrower"] = np.full(4000, "")  # An empty column is as good as missing.
    result = run(bare, **LIMITS, loan_to_value_mover=0.5)
    expected = run(LOANS, loan_to_value=0.85, loan_to_income=4.2)
    assert result.summary["share_over_limit"] == expected.summary["share_over_limit"]
    assert "debt" not in result.verdict
    assert result.warnings == (
        "Debt-service limit is switched off, because the table has no column interest_rate.",
        "LTV cap, movers is switched off, because the table has no column borrower.",
    )


def test_against_a_baseline_the_headline_gives_the_change():
    table = groups((50, 0.5, "mover"), (30, 0.85, "first_time"), (20, 1, "first_time"))
    assert run(table, {"loan_to_value": 0.9}, loan_to_value=0.8).verdict == (
        "Against the baseline, the share of loans affected goes from 20.0% to 50.0%, and of "
        "first-time buyers goes from 40.0% to 100%. Lending falls by 3.8% if they borrow less, "
        "and falls by 37.5% if they drop out."
    )
    looser = run(table, {"loan_to_value": 0.9}).verdict
    assert looser.endswith("rises by 25.0% if they drop out.")


def test_made_up_loans_are_labelled_even_when_the_template_is_imported(cli, tmp_path, monkeypatch):
    monkeypatch.setenv("HOUSEDASH_HOME", str(tmp_path))
    without = housedash.run("borrowers", "limits", **LIMITS)
    (tmp_path / "real.csv").write_text(cli("data", "template", "loans")[1])
    assert cli("data", "import", tmp_path / "real.csv")[0] == 0
    assert housedash.run("borrowers", "limits", **LIMITS).to_dict() == without.to_dict()
    assert without.verdict.startswith("Made-up loans: ")
    assert {label for table in without.tables.values() for label in table["data"]} == {
        "made-up loans"
    }
