import pytest

from tests.empirical.countries import read


@pytest.fixture(scope="session")
def oecd(real_data):
    return read(real_data / "oecd_house_prices.csv")
