"""Reference numbers from an independent implementation, invariants and a second route."""

from functools import partial

import numpy as np
import pytest
from pytest import approx
from scipy import stats

import housedash
from housedash.models.animal_spirits import dynamics, statistics
from housedash.models.animal_spirits.coefficients import Coefficients
from housedash.models.animal_spirits.experiments.common import spectral_radius
from housedash.models.animal_spirits.parameters import PRESETS, SpiritsParameters
from tests.animal_spirits.plain import NAMES, plain_paths

run = partial(housedash.run, "animal_spirits")
SHOCKS = np.random.default_rng(0).standard_normal((30, 4, 64)).astype(np.float32)


def parameters(preset="bubbles", **changes):
    return SpiritsParameters.of({**PRESETS[preset].values, **changes})


def from_rest(p, shocks):
    series = dynamics.run(Coefficients.of(p), NAMES, [shocks], np.zeros((len(shocks), 6))).series
    return np.stack(list(series.values()), axis=-1)


def test_exact_path():
    shocks = np.zeros((9, 4, 64), np.float32)
    shocks[0, :, 0] = (1, -1, 2, 3)
    paths = from_rest(parameters(supply_elasticity=1), shocks)
    expected = [
        (1.328452, 1.066423, 1.263860, 0.047587, 0, 3.153162, 0.5),
        (-0.561967, 0.446032, 1.395166, 0.041561, -0.019948, -0.017655, 0.641884),
        (-0.379383, 0.022248, -0.252724, 0.011815, 0.003016, -0.063313, 0.510488),
    ]
    assert paths[0, [0, 3, 8]] == approx(np.array(expected), abs=1e-6)
    assert not paths[1:, :, :6].any()  # No shocks, no movement.


def test_kernel_agrees_with_the_plain_loop():
    levers = {
        "loan_to_value": 0.9,
        "intensity_of_choice": 2.0,
        "supply_elasticity": 1.5,
        "bank_capital_ratio": 0.02,
    }
    levers |= {"taylor_inflation": 2.0, "taylor_output": 0.8, "rate_smoothing": 0.6}
    expected = plain_paths(SHOCKS.transpose(2, 0, 1).astype(float), *levers.values())
    assert from_rest(parameters(**levers), SHOCKS) == approx(expected, abs=1e-8)


def test_symmetry_and_scaling():
    for preset in ("bubbles", "three_equations"):
        assert from_rest(parameters(preset), SHOCKS)[..., 0].std() > 0.5
    assert from_rest(parameters(), -SHOCKS)[..., :6] == approx(
        -from_rest(parameters(), SHOCKS)[..., :6], abs=1e-9
    )
    halved = from_rest(parameters("three_equations", intensity_of_choice=4), SHOCKS / 2)
    assert halved[..., 0] == approx(
        from_rest(parameters("three_equations"), SHOCKS)[..., 0] / 2, abs=1e-9
    )


@pytest.mark.parametrize(
    ("preset", "change", "sds", "link"),
    [
        ("bubbles", {}, (1.788, 0.710, 2.877, 0.100, 0.113), -0.283),
        ("three_equations", {}, (1.351, 0.759), None),
        ("banks", {}, (1.636, 0.719), None),
        ("collateral", {}, (1.752, 0.709, 1.134, 0.099, 0.020), -0.543),
        ("bubbles", {"loan_to_value": 0.3}, (1.750, 0.711, 2.535, 0.099, 0.050), -0.197),
        ("bubbles", {"loan_to_value": 0.9}, (1.855, 0.712, 3.173, 0.101, 0.186), -0.369),
        ("bubbles", {"bank_capital_ratio": 0}, (1.996, 0.697, 3.089, 0.379, 0.122), -0.254),
        ("bubbles", {"bank_capital_ratio": 0.18}, (1.765, 0.712, 2.854, 0.067, 0.112), -0.286),
        ("bubbles", {"intensity_of_choice": 0}, (1.252, 0.659, 1.245, 0.054, 0.029), -0.379),
        ("bubbles", {"intensity_of_choice": 5}, (2.215, 0.836, 3.913, 0.130, 0.159), -0.214),
        ("bubbles", {"supply_elasticity": 3}, (2.167, 0.721, 1.987, 0.109, 0.068), -0.534),
        ("bubbles", {"taylor_inflation": 3}, (2.723, 0.603, 3.283, 0.155, 0.130), -0.365),
        ("bubbles", {"taylor_output": 1}, (1.060, 0.853, 2.688, 0.057, 0.105), -0.165),
    ],
)
def test_levers_one_at_a_time(preset, change, sds, link):
    summary = run("simulation", preset, **change).summary
    ours = [summary[f"{name}_sd"] for name in ("output", "inflation", "house_price")]
    if link is None:
        assert ours.pop() is None
    else:
        links = run("correlations", preset, paths=500, **change)
        ours += list(links.tables["by_setting"]["spread_sd"][2:4])
        assert links.summary["household_spread_correlation"] == approx(link, abs=0.02)
    assert ours == approx(sds, rel=0.03)


@pytest.mark.parametrize(
    ("impulse", "output", "price"),
    [
        ("rate", (-0.407, -0.188, 0.053), (-0.220, -0.005, 0.120)),
        ("loan_to_value", (-0.351, -0.776, -0.585), (-0.260, -0.637, -0.556)),
        ("capital", (-0.062, -0.125, -0.083), (-0.011, 0.035, 0.111)),
    ],
)
def test_mean_responses(impulse, output, price):
    table = run("irf", impulse=impulse).tables["response"]
    for name, expected, tolerance in (("output", output, 0.03), ("house_price", price, 0.05)):
        assert table[name][0] == approx(expected[0], abs=0.001)
        assert table[name][[4, 8]] == approx(expected[1:], abs=tolerance)


def test_responses_without_size_or_without_switching():
    assert not run("irf", size=0).tables["response"]["output_p95"].any()
    linear = run("irf", intensity_of_choice=0, impulse="housing").tables["response"]
    assert abs(linear["house_price_p05"][0]) > 0.5
    assert linear["house_price_p05"] == approx(linear["house_price_p95"], abs=1e-6)


def test_spectral_radii_and_their_edges():
    assert [spectral_radius(parameters(), w) for w in (0.5, 1)] == approx(
        [0.98723, 0.98810], abs=1e-5
    )
    edges = (
        ("taylor_inflation", 0.5, -1e-3),
        ("taylor_output", 0.2245, -2e-4),
        ("rate_smoothing", 0.9265, 2e-4),
        ("supply_elasticity", 8.59, 0.01),
    )
    for name, edge, step in edges:
        inside, outside = (
            spectral_radius(parameters().model_copy(update={name: edge + s})) for s in (-step, step)
        )
        assert inside < 1 < outside, name


@pytest.mark.parametrize("intensity", [0, 1, 10])
@pytest.mark.parametrize("cap", [0.1, 0.95])
def test_without_shocks_every_swing_dies_out(intensity, cap):
    shocks = np.zeros((3000, 4, 64), np.float32)
    shocks[0, 2:] = 20
    path = from_rest(parameters(intensity_of_choice=intensity, loan_to_value=cap), shocks)[0, :, :6]
    assert np.abs(path[0]).max() > 10
    assert np.abs(path[-1]).max() < 1e-6


def test_exploding_paths_are_counted_by_every_experiment():
    assert run("stability", taylor_inflation=0.4).summary["exploded_share"] == approx(
        0.97, abs=0.03
    )
    for experiment in ("simulation", "irf", "distribution", "correlations"):
        result = run(experiment, taylor_output=0, taylor_inflation=0)
        assert "explode" in result.verdict
        assert "100.0% of paths explode" in result.warnings[0]
    assert "explode" in run("bifurcation", taylor_output=0.15).warnings[0]


def test_stability_map_spans_more_than_the_sliders():
    cells = run("stability", points=31).tables["map"]
    assert (
        cells["taylor_inflation"][[0, -1]].tolist(),
        cells["taylor_output"][[0, -1]].tolist(),
    ) == ([0, 3], [0, 2])
    firm_rule = (cells["taylor_inflation"] > 1) & (cells["taylor_output"] > 0.5)
    assert set(cells["stable"][firm_rule]) == {True}
    assert set(cells["stable"][cells["taylor_inflation"] < 0.4]) == {False}


def test_the_fan_opens_with_the_intensity_of_choice():
    fan = run("bifurcation").tables["percentiles"]
    assert fan["p95"][0] == approx(1.645 * 1.245, rel=0.05)  # Normal, at the reference's deviation.
    assert fan["p95"][5] > 2 * fan["p95"][0]


def test_the_history_shown_is_the_same_with_any_number_of_paths():
    few, many = (run("simulation", paths=n).tables["history"] for n in (200, 1000))
    assert few["house_price"].std() > 1
    assert few["house_price"].tolist() == many["house_price_bubble_on"].tolist()
    assert (
        few["house_price_bubble_off"].tolist()
        == run("simulation", "collateral").tables["history"]["house_price"].tolist()
    )


def test_statistics_agree_with_scipy():
    one, other = np.random.default_rng(1).standard_t(6, (2, 30, 200))
    kurtosis, rejects = statistics.kurtosis_and_rejection(one)
    assert kurtosis == approx(stats.kurtosis(one, axis=1, fisher=False))
    assert rejects.tolist() == (stats.jarque_bera(one, axis=1).pvalue < 0.05).tolist()
    assert statistics.rolling_correlation(one, other, 40)[3, 7] == approx(
        np.corrcoef(one[3, 7:47], other[3, 7:47])[0, 1]
    )


def test_rolling_correlation_and_histograms():
    row = {name: column[3] for name, column in run("correlations").tables["by_setting"].items()}
    assert [row[f"rolling_{name}"] for name in ("p05", "median", "p95")] == approx(
        [-0.81, -0.43, 0.21], abs=0.02
    )
    result = run("distribution")
    assert result.tables["spirits"]["share"].sum() == approx(1)
    assert result.summary["kurtosis"] == approx(4.11, abs=0.15)
    assert run("distribution", intensity_of_choice=0).summary["output_spirits_correlation"] is None
