"""Groups of countries are told from countries, and from each other."""

import pytest

from housedash.data.aggregates import is_aggregate


@pytest.mark.parametrize(
    "code", ["XM", "EA17", "OECD", "OECD - Total", "EU27_2020", "World", "Advanced economies"]
)
def test_a_group_is_an_aggregate(code):
    assert is_aggregate(code)


@pytest.mark.parametrize("code", ["IE", "US", "EE", "Amsterdam", "Eugene", "Bay Area"])
def test_a_country_or_a_town_is_not(code):
    assert not is_aggregate(code)
