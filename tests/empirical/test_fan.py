import json
from dataclasses import replace

import numpy as np
import pytest

from housedash.core.errors import InputError
from housedash.data.store import Store
from housedash.empirical import fan
from housedash.runner.execute import all_countries
from tests.empirical.countries import START, country, made_up, wandering

ALL = ("last", "year", "gap")


@pytest.mark.parametrize(
    ("horizon", "slopes", "quantiles"),
    [
        (4, [0.0111, 1.2429, 0.2170, -0.0185], [-0.0899, -0.0283, 0.0010, 0.0288, 0.0872]),
        (12, [0.0525, 2.1281, 0.3901, -0.0698], [-0.2381, -0.0812, 0.0052, 0.0861, 0.2246]),
        (20, [0.1009, 2.2901, 0.2453, -0.1377], [-0.3719, -0.1270, 0.0144, 0.1318, 0.3259]),
    ],
)
def test_the_coefficients_match_an_independent_implementation(horizon, slopes, quantiles):
    fitted = fan.shipped_coefficients().regressions[ALL]
    assert fitted.slopes[horizon - 1] == pytest.approx(slopes, abs=0.001)
    assert fitted.residual_quantiles[horizon - 1] == pytest.approx(quantiles, abs=0.001)


@pytest.mark.parametrize(
    ("code", "expected"), [("NL", [-0.249, -0.042, 0.194]), ("US", [-0.154, 0.079, 0.344])]
)
def test_the_fan_at_three_years_matches_an_independent_implementation(code, expected):
    latest, coefficients = fan.shipped_latest()[code], fan.shipped_coefficients()
    changes = fan.fan(latest, coefficients)
    assert changes.shape == (5, 20)
    assert changes[::2, 11] == pytest.approx(expected, abs=0.001)
    assert fan.prices_at_risk(latest, coefficients) == changes[0, 11]
    assert (np.diff(changes, axis=0) > 0).all()


def test_the_shipped_files_are_what_the_data_give(stocked):
    for path, text in fan.files_to_ship(all_countries(Store.default())).items():
        assert json.loads(text, parse_float=near) == json.loads(path.read_bytes())
        assert path.stat().st_size < 40_000
    assert len(fan.shipped_latest()) == 24


def near(text):
    return pytest.approx(float(text), abs=2e-6)  # The last decimal may round either way.


def test_a_country_without_rents_is_forecast_without_the_gap():
    latest = fan.latest_of(country(real_price=wandering(0)))
    assert latest.gap is None
    assert fan.shipped_coefficients().predictors_for(latest) == ("last", "year")
    assert np.isfinite(fan.fan(latest, fan.shipped_coefficients())).all()


def test_a_seasonal_series_is_forecast_without_its_last_quarter():
    plain = made_up(0)
    price = plain.columns["real_price"] * np.tile([1, 1.02, 1.02, 1], 30)
    latest = fan.latest_of(replace(plain, columns=plain.columns | {"real_price": price}))
    assert fan.latest_of(plain).last is not None
    assert fan.shipped_coefficients().predictors_for(latest) == ("year", "gap")
    assert latest.year == pytest.approx(fan.latest_of(plain).year)


def test_no_seasonally_adjusted_series_is_taken_for_seasonal():
    assert all(latest.last is not None for latest in fan.shipped_latest().values())


@pytest.mark.parametrize(("late", "has_gap"), [(1, True), (4, True), (5, False)])
def test_rents_may_end_up_to_a_year_before_prices(late, has_gap):
    price = wandering(1)
    whole = fan.latest_of(country(real_price=price, price_to_rent=price / 3))
    ratio = np.r_[price[:-late] / 3, np.full(late, np.nan)]
    latest = fan.latest_of(country(real_price=price, price_to_rent=ratio))
    assert latest.quarter == START + 119
    assert latest.gap == (pytest.approx(whole.gap) if has_gap else None)


def test_the_real_price_comes_from_the_nominal_one_and_the_cpi():
    price, cpi = wandering(2), 50 * 1.01 ** np.arange(120)
    nominal = price * cpi / 50
    cpi[-2:] = np.nan
    quarters, values = fan.real_price(country(nominal_price=nominal, cpi=cpi))
    assert quarters[-1] == START + 117
    assert values == pytest.approx(price[:-2])


@pytest.mark.parametrize(
    ("columns", "cause"),
    [
        ({"real_price": wandering(0, 19)}, "needs 20 quarters .* has 19, from 1970Q1 to 1974Q3"),
        ({"nominal_price": wandering(0)}, "nominal house prices only"),
        ({"rent": wandering(0)}, "no real house prices"),
        ({"nominal_price": wandering(0), "cpi": np.full(120, np.nan)}, "share no quarter"),
    ],
)
def test_unusable_data_get_a_message_that_names_the_cause(columns, cause):
    with pytest.raises(InputError, match=cause):
        fan.latest_of(country(**columns))


def test_a_refit_needs_ten_countries_and_counts_no_aggregate():
    countries = [made_up(seed) for seed in range(10)]
    assert len(fan.refit(countries).countries) == 10
    with pytest.raises(InputError, match=r"needs 10 countries .* have 9"):
        fan.refit([*countries[:9], replace(countries[9], is_aggregate=True)])


def test_a_refit_on_prices_alone_still_forecasts_a_country_with_rents():
    found = fan.refit([country(f"C{seed}", real_price=wandering(seed)) for seed in range(10)])
    assert found.predictors_for(fan.latest_of(made_up(0))) == ("last", "year")
