"""Every country, in every layout of the OECD's, keeps each of its measures."""

import numpy as np
import pycountry
import pytest

from housedash.data.reading import read
from tests.data.oecd_layouts import INDICATORS, LAYOUTS, export, values
from tests.data.samples import FIRST, ROWS, kept

SHORT = ROWS[:8]
SPELLINGS = {
    "alpha-3": lambda country: (country.alpha_3, country.name),
    "alpha-2": lambda country: (country.alpha_2, getattr(country, "common_name", country.name)),
}


def wanted(codes, indicators=INDICATORS, rows=SHORT, tilt=0.0):
    return {
        (code, measure): (FIRST, values(indicator, rows, number * tilt))
        for number, code in enumerate(codes)
        for indicator, _, _, measure in indicators
        if measure
    }


@pytest.mark.parametrize("spelling", SPELLINGS.values(), ids=SPELLINGS)
@pytest.mark.parametrize("layout", LAYOUTS)
def test_all_countries_in_one_file(layout, spelling):
    content = export(layout, list(map(spelling, pycountry.countries)), SHORT, tilt=1e-4)
    assert kept(content) == wanted([each.alpha_2 for each in pycountry.countries], tilt=1e-4)


@pytest.mark.long
@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_country_in_a_file_of_its_own(layout):
    def is_right(country, spelling):
        reading = read(export(layout, [spelling(country)], SHORT), "file.csv")
        found = {(c.place.code, c.measure): c.series.values.tolist() for c in reading.kept()}
        return found == {key: numbers for key, (_, numbers) in wanted([country.alpha_2]).items()}

    cases = [(c, spelling) for c in pycountry.countries for spelling in SPELLINGS.values()]
    assert [spelling(c) for c, spelling in cases if not is_right(c, spelling)] == []


@pytest.mark.parametrize("indicator", INDICATORS[:4], ids=lambda each: each[0])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_one_measure_of_ireland(layout, indicator):
    for areas, codes in (
        ([("IRL", "Ireland")], ["IE"]),
        ([("IRL", "Ireland"), ("FRA", "France")], ["IE", "FR"]),
    ):
        assert kept(export(layout, areas, SHORT, [indicator])) == wanted(codes, [indicator])


@pytest.mark.parametrize("layout", LAYOUTS)
def test_both_euro_areas_and_the_oecd_survive(layout):
    areas = [
        ("EA", "Euro area"),
        ("EA17", "Euro area (17 countries)"),
        ("OECD", "OECD - Total"),
        ("IRL", "Ireland"),
    ]
    content = export(layout, areas, tilt=0.002)
    assert kept(content) == wanted(["XM", "EA17", "OECD", "IE"], rows=ROWS, tilt=0.002)


def test_no_series_of_a_real_file_contradicts_its_ratio(real_data):
    content = (real_data / "oecd_house_prices.csv").read_bytes()
    complete = [
        held
        for held in read(content, "oecd.csv").dataset().series.values()
        if {"nominal_price", "rent", "price_to_rent"} <= held.keys()
    ]
    assert len(complete) > 20
    for held in complete:
        quotient = held["nominal_price"].divided_by(held["rent"])
        assert np.ptp(np.log(quotient.divided_by(held["price_to_rent"]).values)) < 1e-3
