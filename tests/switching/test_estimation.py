"""The estimator on series of our own making, and by second routes."""

from dataclasses import replace

import numpy as np
import pytest
from arch import arch_model
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy import optimize, stats
from statsmodels.stats.diagnostic import acorr_ljungbox

from housedash import InputError
from housedash.core.model import CountryData
from housedash.core.quarters import quarter_number
from housedash.models.switching import MODEL
from housedash.models.switching.dynamics import State, simulate
from housedash.models.switching.estimation import diagnostics, fundamental, garch
from housedash.models.switching.estimation.least_squares import LOWER, UPPER, Fit, Problem, fit
from housedash.models.switching.experiments import backtest
from housedash.runner.scenario import Scenario
from tests.properties.soundness import check_words
from tests.switching.helpers import market

TRUTH = np.array([0.866, 0.2652, np.log(510), 0.0])  # The United Kingdom's Table 3.
SHOCKS = 0.015 * np.random.default_rng(1).standard_normal((600, 1))
PATH = simulate(market("GB"), State.flat(0.02), SHOCKS, beliefs_of=1)
PROBLEM = Problem(np.r_[[0.02] * 3, PATH.deviation[:, 0]], 1.0068)


def country(ratio, code="XX", **more):
    quarter = quarter_number(1980, 1) + np.arange(len(ratio))
    return CountryData(
        code, "Testland", "made up", "none", {"quarter": quarter, "price_to_rent": ratio, **more}
    )


def run(experiment, *data, **values):
    scenario = Scenario.of(MODEL, None, {f"{experiment}.{k}": v for k, v in values.items()})
    return MODEL.experiments[experiment].compute(replace(scenario.inputs(experiment), data=data))


RATIO = 100 * (1 + PROBLEM.deviation[:160])


def test_the_filter_recovers_the_shocks_and_beliefs_of_a_simulation():
    at_truth = Fit.at(PROBLEM, TRUTH)
    assert at_truth.errors == approx(SHOCKS[:, 0], abs=1e-12)
    assert at_truth.sentiment == approx(PATH.sentiment[:, 0], abs=1e-12)


def test_estimates_lie_near_the_truth():
    found = fit(PROBLEM)
    assert (np.abs(found.point - TRUTH)[:2] < 2 * found.standard_errors[:2]).all()


@pytest.mark.parametrize("premium", [0, 0.005])
def test_search_and_standard_errors_agree_with_scipy(premium):
    problem = replace(PROBLEM, risk_premium=premium, weights=np.linspace(1, 3, PROBLEM.size))
    ours = fit(problem)
    theirs = optimize.least_squares(
        lambda point: Fit.at(problem, point).errors,
        [0.9, 0.15, 7, 0.3],
        "3-point",
        (LOWER, UPPER),
        x_scale="jac",
    )
    assert ours.errors @ ours.errors <= 2 * theirs.cost * (1 + 1e-9)
    assert ours.point == approx(theirs.x, abs=0.01)
    variance = 2 * theirs.cost / (problem.size - 4) * np.linalg.inv(theirs.jac.T @ theirs.jac)
    assert ours.standard_errors == approx(
        np.sqrt(np.diag(variance)) * [1, 1, np.exp(theirs.x[2]), 1], rel=0.02
    )


def test_garch_agrees_with_arch():
    rng, errors, variance = np.random.default_rng(2), [0.0], 1.0
    for _ in range(800):
        variance = 0.1 + 0.2 * errors[-1] ** 2 + 0.7 * variance
        errors.append(np.sqrt(variance) * rng.standard_normal())
    errors = np.array(errors)
    theirs = arch_model(errors, mean="Zero").fit(disp="off", backcast=np.mean(errors**2))
    assert garch.variances(errors) == approx(theirs.conditional_volatility**2, rel=0.005)


def test_residual_checks_agree_with_statsmodels_and_scipy():
    errors = SHOCKS[:, 0]
    box = [acorr_ljungbox(series, [4])["lb_pvalue"].item() for series in (errors, errors**2)]
    assert diagnostics.residual_checks(errors)["p_value"] == approx(
        [*box, stats.jarque_bera(errors).pvalue]
    )


def test_dynamic_sensitivities_match_the_reference_and_finite_differences():
    k, g, r, rho_r, rho_g = 0.01326, 0.00285, 0.004, 0.8, 0.3
    ours = fundamental.sensitivities(k, g, r, rho_r, rho_g)
    assert ours == approx((-3.7438, 0.4211), abs=1e-4)

    def log_price(dr, dg):  # Equation (5), along the expected paths.
        ahead = np.arange(1, 6000)
        terms = np.cumprod((1 + g + dg * rho_g**ahead) / (1 + k + dr * rho_r**ahead))
        return np.log((1 + terms.sum()) * (1 + r + dr) / (1 + k + dr))

    assert ours == approx(
        [(log_price(*e) - log_price(*-e)) / 2e-6 for e in 1e-6 * np.eye(2)], rel=1e-6
    )


def test_auroc_is_mann_whitney_also_with_resampled_groups():
    rng = np.random.default_rng(0)
    score, event, group = (
        rng.integers(0, 9, 300) + 0.0,
        rng.random(300) < 0.3,
        rng.integers(0, 3, 300),
    )
    twice = np.r_[np.flatnonzero(group == 0), np.flatnonzero(group < 2)]
    expected = [
        stats.mannwhitneyu(s[e], s[~e]).statistic / (e.sum() * (~e).sum())
        for s, e in ((score, event), (score[twice], event[twice]))
    ]
    assert backtest.auroc(score, event, group, np.array([[1, 1, 1], [2, 1, 0]])) == approx(expected)


def test_real_time_indicators_do_not_see_the_future():
    full, cut = (
        backtest.real_time_indicators(fundamental.static_sample(country(r)))
        for r in (RATIO, RATIO[:102])
    )
    for name, known in cut.items():
        assert np.isfinite(known[59:]).all()
        assert full[name][59:102] == approx(known[59:], abs=1e-6)


@pytest.mark.parametrize(
    ("data", "values", "words"),
    [
        (country(RATIO[:39]), {}, "needs 40 quarters in a row, and this sample has 39"),
        (country(RATIO), {"sample_start": "2030Q1"}, "from 1980Q1 to 2019Q4"),
        (
            country(RATIO),
            {"sample_start": "2000Q1", "sample_end": "1990Q1"},
            "cannot start in 2000Q1",
        ),
        (country(RATIO), {"sample_start": "spring"}, "a quarter such as 1980Q1"),
        (country(np.full(80, 100.0)), {}, "never moves"),
        (country(RATIO), {"fundamental": "dynamic"}, "needs a short or policy rate and the CPI"),
    ],
)
def test_unusable_samples_are_named(data, values, words):
    with pytest.raises(InputError, match=words):
        run("estimate", data, **values)


def test_the_sample_and_the_yield_are_reported():
    result = run("estimate", country(RATIO), sample_start="1970Q1", sample_end="2009Q4")
    assert result.summary["observations"] == 120
    assert "cover only 1980Q1 to 2009Q4" in " ".join(result.warnings)
    assert "assumed to be 5%" in " ".join(result.warnings)
    given_yield = run("estimate", country(RATIO), rental_yield=0.04)
    assert given_yield.summary["mean_yield"] == approx(1.04**0.25 - 1, rel=0.001)
    assert "assumed" not in " ".join(given_yield.warnings)


@settings(max_examples=25)
@given(
    st.integers(0, 10**6),
    st.integers(40, 200),
    st.sampled_from([1e-4, 0.02, 0.5]),
    st.sampled_from([-0.03, 0, 0.03]),
)
def test_any_positive_series_gives_a_result(seed, quarters, noise, trend):
    ratio = np.exp(np.cumsum(trend + noise * np.random.default_rng(seed).standard_normal(quarters)))
    for experiment in ("estimate", "monitor", "backtest"):
        check_words(run(experiment, country(ratio, real_price=ratio)).verdict)
