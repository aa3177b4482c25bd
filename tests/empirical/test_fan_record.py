from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from housedash.empirical import fan
from housedash.empirical.fan_record import HORIZONS, past_forecasts
from tests.empirical.countries import START, made_up

# An independent implementation, at 4, 12 and 20 quarters: the relative error, the band's coverage,
# the share below the 5% line, and 100 times the quantile loss.
REFERENCE = {
    (): ([0.96, 0.93, 0.90], [0.94, 0.95, 0.92], [0.035, 0.017, 0.018], [0.79, 1.83, 2.51]),
    ("last", "year"): (
        [0.78, 0.83, 0.89], [0.94, 0.95, 0.92], [0.037, 0.021, 0.018], [0.66, 1.63, 2.48],
    ),
    ("last", "year", "gap"): (
        [0.79, 0.88, 0.94], [0.93, 0.93, 0.90], [0.035, 0.019, 0.013], [0.63, 1.57, 2.33],
    ),
}  # fmt: skip


def histories(countries):
    return [history for _, history in fan.pool_of(countries)]


@pytest.mark.parametrize("names", REFERENCE)
def test_the_scores_match_an_independent_implementation(oecd, names):
    scores = [past_forecasts(histories(oecd.values()), names, h).scores() for h in HORIZONS]
    error, coverage, below, loss = REFERENCE[names]
    assert [each["forecasts"] for each in scores] == [2674, 2482, 2290]
    assert [each["relative_error"] for each in scores] == approx(error, abs=0.01)
    assert [each["coverage"] for each in scores] == approx(coverage, abs=0.01)
    assert [each["below_line"] for each in scores] == approx(below, abs=0.001)
    assert [100 * each["quantile_loss"] for each in scores] == approx(loss, abs=0.01)


@pytest.mark.parametrize("horizon", HORIZONS)
def test_changing_later_data_leaves_earlier_forecasts_unchanged(horizon):
    countries, today = [made_up(seed, 160) for seed in range(10)], 110
    crash = np.where(np.arange(160) > today, 0.5, 1)
    crashed = [
        replace(
            each,
            columns=each.columns
            | {name: each.columns[name] * crash for name in ("real_price", "price_to_rent")},
        )
        for each in countries
    ]
    before, after = (
        past_forecasts(histories(pool), ("last", "year", "gap"), horizon)
        for pool in (countries, crashed)
    )
    is_same = (before.quantiles == after.quantiles).all(axis=1)
    assert is_same.any()
    assert (is_same == (before.origin <= START + today)).all()
