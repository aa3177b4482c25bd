"""Groups of countries are told from countries, and from each other."""

import pytest

from housedash.data.aggregates import is_aggregate
from housedash.data.reading import read
from tests.data.oecd_layouts import export


@pytest.mark.parametrize(
    "code", ["XM", "EA17", "OECD", "OECD - Total", "EU27_2020", "World", "Advanced economies"]
)
def test_a_group_is_an_aggregate(code):
    assert is_aggregate(code)


@pytest.mark.parametrize("code", ["IE", "US", "EE", "Amsterdam", "Eugene", "Bay Area"])
def test_a_country_or_a_town_is_not(code):
    assert not is_aggregate(code)


def test_the_commands_mark_aggregates(store, cli):
    areas = [("IRL", "Ireland"), ("EA17", "Euro area (17 countries)"), ("OECD", "OECD - Total")]
    store.add(read(export("OECD.Stat", areas), "oecd.csv").dataset())
    listed = cli("data", "list")[1]
    assert "1 country and 2 aggregates" in listed
    assert "  IE\n  Aggregates: EA17, OECD\n" in listed
    for name in ("OECD - Total", "ea17", "Euro area"):
        assert "is an aggregate" in cli("data", "show", name)[2]
    assert "aggregate" not in cli("data", "show", "IE")[2]
