"""The verdicts on the paper's claims, and the series behind its Figures 2 and 8."""

import numpy as np
import pytest
from pytest import approx

import housedash
from housedash.data.store import Store
from housedash.models.animal_spirits import MODEL, statistics
from housedash.runner.execute import check_claims
from tests.claims import assert_verdicts


@pytest.mark.long
def test_the_verdicts(tmp_path):
    checked = check_claims(MODEL, Store(tmp_path))
    assert_verdicts(
        checked,
        holds=7,
        partly=("Bank credit", "charge firms", "Firms' spread falls when spirits"),
        fails=(
            "bubble strongly amplifies",
            "Waves of optimism",
            "housing demand",
            "Inflation is higher",
            "very fat tails",
            "Jarque-Bera",
            "tails fatter",
            "at a half",
            "than firms' spread",
            "Bank capital changes",
        ),
    )
    assert all("Changed specification" in row.caveats for row in checked)


def test_housing_demand_and_the_expected_price_follow_their_equations():
    history = housedash.run("animal_spirits", "simulation", paths=200).tables["history"]
    y, h, spirits = history["output"], history["housing_demand"], history["spirits"]
    assert h.std() > 0.01
    assert h[1:] == approx(0.988 * h[:-1] + 0.012 * y[1:], abs=1e-12)
    assert history["housing_demand_bubble_on"] == approx(h)
    assert np.abs(history["housing_demand_bubble_off"] - h).max() > 0.001
    bubble = history["house_price"] - 0.27 * y + h
    expected_output = np.where(y[:-1] > 0, spirits[1:], 1 - spirits[1:]) * y[:-1]
    assert history["expected_price"][1:] == approx(
        0.27 * expected_output - h[:-1] + history["bubble_probability"][1:] * bubble[:-1], abs=1e-9
    )


@pytest.mark.parametrize("spread", ["firm_spread", "household_spread"])
def test_a_spreads_correlation_with_expected_prices_is_that_of_the_history_shown(spread):
    history = housedash.run("animal_spirits", "simulation", paths=200).tables["history"]
    rolling = housedash.run("animal_spirits", "correlations").tables["expected_prices"]
    direct = np.corrcoef(history[spread][7:47], history["expected_price"][7:47])[0, 1]
    assert (rolling["quarter"][7], rolling[f"{spread}_expected_price"][7]) == approx((47, direct))


def test_a_layer_without_housing_has_no_expected_prices():
    assert housedash.run("animal_spirits", "correlations", "banks").tables["expected_prices"] == {}


def test_spells_counted_by_hand():
    is_high = np.array([[1, 1, 0, 0, 0, 1], [0] * 6], bool)
    assert statistics.mean_spell(is_high).tolist() == [2, 6]
