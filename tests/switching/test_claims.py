"""The verdicts on the paper's claims, and its Tables 2 to 5 beside ours."""

import json
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import housedash
from housedash.data.store import Store
from housedash.models.switching import MODEL, published
from housedash.models.switching.estimation import replication
from housedash.runner.execute import all_countries, check_claims
from tests.claims import assert_verdicts, row_about

VERDICTS = {
    "holds": 10,
    "partly": (
        "Least squares",
        "With a risk premium, the data",
        "GARCH",
        "close to the border",
        "several years",
        "dates the bubbles",
    ),
    "fails": ("in such a corridor", "200 quarters", "temporary", "six to ten", "early warning"),
}


def test_without_data_the_stored_estimates_decide_and_each_row_says_so(tmp_path):
    checked = check_claims(MODEL, Store(tmp_path))
    assert_verdicts(checked, **VERDICTS)
    assert all("Stored estimates" in row.caveats for row in checked)
    table_3 = row_about("Least squares", checked)
    assert table_3.finding.evidence == (
        "27 of 32 estimates and 8 of 8 stability verdicts agree. On the dynamic fundamental: 21 of "
        "32 estimates and 6 of 8 stability verdicts agree."
    )
    assert "static" in table_3.caveats["Changed specification"]
    assert row_about("six to ten", checked).finding.evidence.startswith("3 of 8 countries")


@pytest.mark.long
def test_with_data_the_claims_are_computed_afresh(stocked):
    checked = check_claims(MODEL, Store.default())
    assert_verdicts(checked, **VERDICTS)
    assert not any("Stored estimates" in row.caveats for row in checked if row.claim.on_data)


def test_the_shipped_replication_is_what_the_data_give(stocked):
    ((path, text),) = replication.files_to_ship(all_countries(Store.default())).items()
    # The intensity of choice is barely identified, so its last digits depend on the processor.
    fresh = json.loads(text, parse_float=lambda text: approx(float(text), rel=1e-3, abs=1e-5))
    assert fresh == json.loads(path.read_bytes())
    assert path.stat().st_size < 40_000


def test_a_replication_needs_every_country_for_all_the_papers_years(stocked):
    countries = {each.code: each for each in all_countries(Store.default())}
    us = countries.pop("US")
    late = replace(us, columns={name: column[4:] for name, column in us.columns.items()})
    assert replication.replicate([*countries.values()]) is None
    assert replication.replicate([*countries.values(), late]) is None
    without_rates = replace(us, columns={k: v for k, v in us.columns.items() if "rate" not in k})
    found = replication.replicate([*countries.values(), without_rates])
    assert (list(found.static), found.dynamic) == (list(published.COUNTRIES), {})


@pytest.mark.parametrize(("table", "close", "agree"), [("3", 27, 8), ("4", 23, 6), ("5", 22, 7)])
def test_the_estimates_stand_side_by_side(table, close, agree):
    result = housedash.run("switching", "replication", paper_table=table)
    assert (result.summary["within_one_error"], result.summary["stability_agrees"]) == (
        close,
        agree,
    )
    rows = result.tables["side_by_side"]
    assert np.isfinite(rows["estimate"] + rows["published"]).all()
    assert list(dict.fromkeys(rows["country"])) == list(published.COUNTRIES)


def test_table_2_stands_side_by_side():
    rows = housedash.run("switching", "replication", paper_table="2").tables["side_by_side"]
    yields = rows["estimate"][rows["quantity"] == "mean_yield_pct_per_quarter"]
    # From an independent implementation.
    assert yields == approx([1.023, 1.029, 0.685, 1.615, 0.747, 1.330, 1.878, 1.670], abs=0.001)
    # The Dutch series have hardly been revised since the paper, so they test the other formulas.
    dutch = rows["country"] == "NL"
    assert rows["estimate"][dutch] == approx(rows["published"][dutch], rel=0.02)
