"""Real statistics, against the paper's tables and an independent implementation."""

import json

import numpy as np
import pytest
from pytest import approx

import housedash
from housedash.core.quarters import quarter_text
from housedash.data.store import Store
from housedash.empirical import fan
from housedash.models.switching import MODEL, published
from housedash.models.switching.experiments import monitor
from housedash.runner.execute import all_countries
from housedash.web.tables import rows_of

pytestmark = pytest.mark.usefixtures("stocked")

# The independent implementation on the paper's sample, in this vintage: phi 1, Delta phi and BIC.
REFERENCE = {
    "US": (0.8816, 0.2156, -1138.1),
    "JP": (0.9412, 0.1502, -1024.4),
    "GB": (0.8354, 0.3337, -850.8),
    "NL": (0.9586, 0.1249, -814.8),
    "CH": (0.8637, 0.2679, -905.3),
    "ES": (0.9546, 0.1290, -884.2),
    "SE": (0.9755, 0.1113, -713.1),
    "BE": (0.9868, 0.0808, -891.8),
}


def on_papers_sample(country, **values):
    start, end = map(quarter_text, published.sample(country))
    return housedash.run(
        "switching", "estimate", country=country, sample_start=start, sample_end=end, **values
    )


@pytest.mark.parametrize("country", REFERENCE)
def test_table_3_by_country(country):
    summary = on_papers_sample(country).summary
    assert (summary["reversion_belief"], summary["belief_gap"]) == approx(
        REFERENCE[country][:2], abs=0.005
    )
    assert summary["bic"] == approx(REFERENCE[country][2], abs=0.2)
    assert 100 * summary["mean_yield"] == approx(
        published.printed(2, country, "mean_yield_pct_per_quarter"), abs=0.02
    )
    assert summary["locally_stable"] == published.printed(3, country, "locally_stable")
    assert summary["bic_ar2"] < summary["bic"] < summary["bic_ar1"]


@pytest.mark.parametrize(
    ("table", "within_one", "within_two"), [(3, 27, 30), (4, 23, 27), (5, 22, 27)]
)
def test_estimates_within_the_papers_standard_errors(table, within_one, within_two):
    gaps = np.abs(
        [on_papers_sample(c, table=table).tables["estimates"]["published_gap"] for c in REFERENCE]
    )
    assert ((gaps <= 1).sum(), (gaps <= 2).sum()) == (within_one, within_two)


def test_an_estimate_on_a_bound_is_flagged():
    assert on_papers_sample("ES").tables["estimates"]["on_bound"].tolist() == [
        False,
        False,
        False,
        True,
    ]
    assert "belief inertia is on a bound" in on_papers_sample("ES").warnings[0]


def test_intensity_of_choice_is_barely_identified():
    us, nl = (on_papers_sample(country).summary for country in ("US", "NL"))
    # The profile's grid has eight points a decade.
    assert np.log10([us["intensity_low"], us["intensity_high"]]) == approx(
        np.log10([1e4, 1.6e5]), abs=1 / 8
    )
    assert nl["intensity_high"] / nl["intensity_low"] > 1e4


def test_the_dynamic_fundamental_moves_against_the_real_rate():
    static, dynamic = (
        on_papers_sample("US", fundamental=kind).tables["series"] for kind in ("static", "dynamic")
    )
    ratio = dict(
        zip(dynamic["quarter"], dynamic["fundamental"] / static["fundamental"][1:], strict=True)
    )
    assert ratio["1981Q4"] < 1 < ratio["2011Q2"]


def test_monitor_on_the_latest_data():
    result = housedash.run("switching", "monitor")
    rows = {row["country"]: row for row in rows_of(result.tables["countries"])}
    assert len(rows) == 24
    latest = {"US": 0.33, "JP": 0.02, "GB": 0.56, "NL": 0.51, "CH": 0.27, "ES": 0.55, "BE": 0.49}
    assert {code: rows[code]["deviation"] for code in latest} == approx(latest, abs=0.005)
    assert {code for code in REFERENCE if rows[code]["bubble_regime"]} == {"ES", "US"}
    assert rows["JP"]["sentiment"] > 1  # But at +2% it is no bubble.
    sweden = housedash.run("switching", "estimate", country="SE", sample_start="1980Q1")
    assert sweden.summary["deviation"] == approx(0.64, abs=0.005)  # From the paper's first quarter.
    assert rows["US"]["stability"] == "unstable"
    for code in ("FR", "IE", "IT", "KR", "PT"):
        assert rows[code]["stability"] == "depends on the yield"
    assert "rents" in result.tables["left_out"]["reason"][0]


def test_the_monitor_and_estimate_take_prices_at_risk_from_the_fan():
    rows = rows_of(housedash.run("switching", "monitor").tables["countries"])
    at_risk = {row["country"]: row["prices_at_risk"] for row in rows}
    for code, latest in fan.shipped_latest().items():
        expected = fan.prices_at_risk(latest, fan.shipped_coefficients())
        assert at_risk[code] == approx(expected, abs=1e-5)
    estimate = housedash.run("switching", "estimate", country="NL").summary
    assert estimate["prices_at_risk"] == at_risk["NL"] == approx(-0.249, abs=0.001)


def test_irelands_tipping_point_is_the_same_on_every_page():
    rows = rows_of(housedash.run("switching", "monitor").tables["countries"])
    row = next(row for row in rows if row["country"] == "IE")
    estimate = housedash.run("switching", "estimate", country="Ireland").summary
    values = {name: estimate[name] for name in MODEL.parameters.declared() if name in estimate}
    model = housedash.run("switching", "stability", **values).summary
    answers = [each["distance_to_tipping_rate"] for each in (row, estimate, model)]
    assert answers == approx([0.004] * 3, abs=0.0005)
    assert len(set(answers)) == 1
    simulated = housedash.run("switching", "simulation", **values)
    assert simulated.tables["paths"]["median"][0] == approx(estimate["deviation"], abs=1e-5)


@pytest.mark.long
def test_the_shipped_monitor_is_what_the_data_give():
    ((path, text),) = monitor.files_to_ship(all_countries(Store.default())).items()
    # The intensity of choice is barely identified, so its last digits depend on the processor.
    fresh = json.loads(text, parse_float=lambda text: approx(float(text), rel=1e-3, abs=2e-6))
    assert fresh == json.loads(path.read_bytes())
    assert path.stat().st_size < 40_000


def test_backtest():
    result = housedash.run("switching", "backtest")
    summary, scores = result.summary, result.tables["scores"]
    assert (summary["countries"], summary["events"]) == (20, 22)
    assert scores["auroc"] == approx([0.67, 0.71, 0.68, 0.75, 0.64], abs=0.01)
    assert (summary["flag_before_peaks"], summary["flag_otherwise"]) == approx(
        (0.56, 0.32), abs=0.01
    )
    assert (summary["exuberant_before_peaks"], summary["exuberant_otherwise"]) == approx(
        (0.52, 0.29), abs=0.01
    )
    assert summary["advantage_low"] < -0.1 < 0.1 < summary["advantage_high"]
    assert scores["auroc_price_fall"][0] < 0.5 < scores["auroc_price_fall"][2]
    assert "about as well as overvaluation" in result.verdict


def test_command_line(cli, tmp_path):
    code, out, err = cli("run", "switching", "monitor", "--set", "measure=price_growth")
    assert (code, json.loads(out)["summary"]["countries"]) == (0, 24)
    assert "] 1 of " in err
    assert (
        cli("run", "switching", "estimate", "--preset", "NL", "--out", tmp_path / "a.xlsx")[0] == 0
    )
    code, _, err = cli("run", "switching", "estimate", "--set", "country=PL")
    assert (code, "Poland" in err) == (2, True)
