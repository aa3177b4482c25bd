"""Sequences of equilibria, and the claims. References are from an independent implementation."""

import numpy as np
import pytest

import housedash
from housedash.core.errors import InputError, NoConvergenceError
from housedash.core.model import CountryData, Inputs
from housedash.models.life_cycle import MODEL
from housedash.models.life_cycle.experiments import common, history, sequence
from housedash.models.life_cycle.series import series_for

DEFAULTS = MODEL.parameters.of({})
FIT = ("price_correlation", "price_to_rent_correlation", "boom", "bust")


def country(*yearly, measure="real_price"):
    columns = {"quarter": 8000 + np.arange(4 * len(yearly)), measure: np.repeat(yearly, 4) * 1.0}
    return (CountryData("XX", "Testland", "made up", "undated", columns),)


def on(data, **settings):
    settings = history.Settings.of(
        {"country": "XX", "first_year": 2001, "last_year": 2003} | settings
    )
    return history.compute(Inputs(DEFAULTS, DEFAULTS, settings, data))


def assert_near(found, expected):
    for name, value, tolerance in zip(FIT, expected, (0.05, 0.05, 0.015, 0.015), strict=True):
        assert found[name] == pytest.approx(value, abs=tolerance, nan_ok=True), name


@pytest.mark.usefixtures("stocked")
def test_the_netherlands_and_the_four_counterfactuals():
    fit = housedash.run("life_cycle", "history", counterfactuals=True).tables["fit"]
    expected = {
        "data": (1, 1, 0.095, -0.237),
        "model": (0.18, 0.19, 0.041, -0.135),
        "all_attentive": (0.17, 0.06, 0.068, -0.288),
        "none_attentive": (np.nan, np.nan, 0, 0),
        "constant_mean": (-0.42, 0.48, 0.012, -0.016),
        "common_belief": (0.23, 0.12, 0.027, -0.148),
    }
    assert fit["case"].tolist() == list(expected)
    for row, values in enumerate(expected.values()):
        assert_near({name: fit[name][row] for name in FIT}, values)


@pytest.mark.usefixtures("stocked")
def test_the_netherlands_with_households_that_evolve():
    result = housedash.run("life_cycle", "history", concept="partial")
    assert_near(result.summary, (0.96, 0.97, 0.073, -0.211))
    assert "mechanical" in result.warnings[0]


def test_without_data_the_boom_is_stylised_and_says_so():
    result = housedash.run("life_cycle", "history")
    assert result.verdict.startswith("A stylised boom and bust")
    assert "not data" in result.warnings[0]
    path = result.tables["path"]
    more = path["attentive_purchases"] - path["inattentive_purchases"]
    assert more.min() < -0.01 < 0.01 < more.max()
    assert np.sign(more).tolist() == np.sign(path["expected_growth"]).tolist()


def test_growth_is_clipped_and_missing_years_are_named():
    result = on(country(100, 120, 120, 120), country="testland", last_year=2005)
    assert result.tables["path"]["expected_growth"].tolist() == [0.06, 0, 0]
    assert "only 3 of these 5 years" in result.warnings[0]
    assert "binds in 2001" in result.warnings[1]


def test_growth_that_confirms_itself_exists_only_for_weak_extrapolation(monkeypatch):
    data, curves = country(98, 100, 100, 100), []

    def once(*arguments):
        curves.append(curves[0] if curves else common.price_curve(*arguments))
        return curves[0]

    monkeypatch.setattr(sequence, "price_curve", once)
    path = on(data, concept="modified", extrapolation=0.1).tables["path"]
    growth = path["price"] / np.r_[0.98, path["price"][:-1]] - 1
    assert path["expected_growth"] == pytest.approx(0.1 * growth, abs=5e-5)
    strong = on(data, concept="modified", extrapolation=0.5)
    assert np.isnan(strong.tables["path"]["price"]).tolist() == [True, False, False]
    assert "left empty" in strong.warnings[0]
    with pytest.raises(NoConvergenceError, match="Lower the strength"):
        on(country(1, 1, 1, 100), concept="modified", extrapolation=1)


@pytest.mark.parametrize(
    ("data", "name", "words"),
    [
        (country(1, 1, 1, 1), "YY", "Unknown country 'YY'"),
        (country(1, 1, 1, 1, measure="nominal_price"), "XX", "no real house prices"),
        (country(1, 1, 1), "XX", "from 2000 to 2002"),
    ],
)
def test_series_that_cannot_be_used(data, name, words):
    with pytest.raises(InputError, match=words):
        series_for(data, name, 2001, 2003)


def test_prices_that_only_fall_are_not_said_to_rise():
    assert "real prices fall 4.0%." in on(country(100, 100, 98, 96), country="XX").verdict
