import csv
from collections import defaultdict

import numpy as np
import pytest
from arch.unitroot import ADF
from pytest import approx

from housedash.core.errors import InputError
from housedash.empirical import exuberance
from tests.empirical.countries import START, country, read, wandering


@pytest.fixture(scope="module")
def exuber(real_data):
    """The R package's statistic and critical value, by series and country."""
    found = defaultdict(list)
    with (real_data / "bsadf_reference.csv").open(encoding="utf-8") as file:
        for row in csv.DictReader(file):
            found[row["series"], row["country"]].append((float(row["bsadf"]), float(row["cv95"])))
    return {key: np.array(rows).T for key, rows in found.items()}


def test_the_statistic_matches_exuber_on_all_52_series(real_data, exuber):
    countries = read(real_data / "dallas_fed_house_prices.csv")
    assert len(exuber) == 52
    for (series, code), (expected, _) in exuber.items():
        columns = countries[code].columns
        ours = exuberance.bsadf(columns["rhpi"] / (1 if series == "rhpi" else columns["rpdi"]))
        assert np.isnan(ours[:28]).all()
        assert ours[28:] == approx(expected, abs=1e-6, rel=0)


def test_the_critical_values_are_near_exubers(exuber):
    ours, theirs = exuberance.critical_values(200)[28:], exuber["rhpi", "US"][1]
    # Both come from 2,000 random walks, so their difference has a standard error of about 0.06.
    assert np.abs(ours - theirs).mean() < 0.06
    assert ours[-1] == approx(1.4, abs=0.06)


def test_the_statistic_is_the_largest_dickey_fuller_statistic_of_arch():
    price, window = wandering(0, 60), exuberance.shortest_window(60)
    each = [ADF(price[start:], lags=1).stat for start in range(60 - window - 1)]
    assert exuberance.bsadf(price)[-1] == approx(max(each), abs=1e-9)


def test_the_unit_of_the_price_does_not_matter():
    price = wandering(1)
    assert exuberance.bsadf(1e6 * price) == approx(exuberance.bsadf(price), nan_ok=True)


def test_an_episode_needs_the_logarithm_of_the_length_and_has_a_direction():
    statistic = np.zeros(200)  # ln(200) is 5.3.
    statistic[50:55] = statistic[80:86] = statistic[190:] = 2
    price = 200 - np.abs(np.arange(200.0) - 100)
    test = exuberance.Exuberance(START + np.arange(200), price, statistic, np.ones(200))
    assert {name: column.tolist() for name, column in test.episode_table().items()} == {
        "start": ["1990Q1", "2017Q3"],
        "end": ["1991Q2", "2019Q4"],
        "quarters": [6, 10],
        "direction": ["boom", "slump"],
        "price_change": approx([185 / 179 - 1, 101 / 111 - 1]),
        "is_ongoing": [False, True],
    }


def test_it_dates_the_booms_of_the_united_states_and_japans_slump(oecd):
    us, japan = (exuberance.exuberance_of(oecd[code]).episode_table() for code in ("US", "JP"))
    assert us["start"].tolist() == ["1997Q4", "2020Q2"]
    assert us["end"].tolist() == ["2007Q2", "2022Q2"]
    for quarter, direction in (("1990Q1", "boom"), ("2004Q1", "slump")):
        covers = (japan["start"] <= quarter) & (japan["end"] >= quarter)
        assert japan["direction"][covers].tolist() == [direction]


@pytest.mark.parametrize(
    ("price", "cause"),
    [
        (wandering(0, 39), "needs 40 quarters .* has 39"),
        (np.full(80, 100.0), "constant"),
        (100 + np.arange(80.0), "exact rule"),
        (100 * 1.01 ** np.arange(80), "exact rule"),
    ],
)
def test_a_series_that_cannot_be_tested_gets_a_message(price, cause):
    with pytest.raises(InputError, match=cause):
        exuberance.exuberance_of(country(real_price=price))
