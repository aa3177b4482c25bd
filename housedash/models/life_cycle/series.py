"""The yearly prices that `history` follows: a stored country's, or a stylised boom and bust."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from housedash.core.errors import InputError, unknown
from housedash.core.model import CountryData
from housedash.core.result import Floats

PAPERS_COUNTRY = "NL"
STYLISED = "a stylised boom and bust"
_STYLISED_GROWTH = (1, 2, 3, 4, 3, 1, -2, -4, -6, -4, -2, 0, 1, 2)  # Per cent.
_FEWEST_YEARS = 3


@dataclass(frozen=True)
class Series:
    """Annual means, each scaled to a mean of 1.

    Attributes:
        growth: The real price's rise on the year before.
        price_to_rent: NaN where there is none.
    """

    name: str
    source: str
    year: NDArray[np.int64]
    price: Floats
    growth: Floats
    price_to_rent: Floats
    warnings: tuple[str, ...] = ()


def series_for(data: Sequence[CountryData], country: str, first: int, last: int) -> Series:
    """A country's years from `first` to `last`, as far as it has them."""
    for each in data:
        if country.casefold() in (each.code.casefold(), each.name.casefold()):
            return _observed(each, first, last)
    if not data:
        return _stylised("Made-up prices, not data: get a country's on the Monitor page.")
    if country == PAPERS_COUNTRY:
        return _stylised("Made-up prices, not data: the Netherlands is not stored. Pick a country.")
    raise unknown("country", country, (each.code for each in data))


def _stylised(warning: str) -> Series:
    growth = np.array(_STYLISED_GROWTH) / 100
    price, year = np.cumprod(1 + growth), np.arange(1, len(growth) + 1)
    no_ratio = np.full(len(year), np.nan)
    return Series(STYLISED, "made up", year, price / price.mean(), growth, no_ratio, (warning,))


def _observed(data: CountryData, first: int, last: int) -> Series:
    columns, absent = data.columns, np.full(len(data.columns["quarter"]), np.nan)
    deflated = columns.get("nominal_price", absent) / columns.get("cpi", absent)
    year = np.arange(first - 1, last + 1)

    def annual(values: Floats) -> Floats:
        by_quarter = dict(zip(columns["quarter"].tolist(), values, strict=True))
        quarters = [[by_quarter.get(4 * y + q, np.nan) for q in range(4)] for y in year]
        return np.asarray(np.mean(quarters, axis=1))

    real = columns.get("real_price", deflated)
    if np.isnan(real).all():
        raise InputError(
            f"{data.name} has no real house prices: import them, or nominal prices and the CPI."
        )
    price, ratio = annual(real), annual(columns.get("price_to_rent", absent))[1:]
    growth = price[1:] / price[:-1] - 1
    known = np.isfinite(growth)
    if known.sum() < _FEWEST_YEARS:
        years = columns["quarter"][np.isfinite(real)] // 4
        raise InputError(
            f"{data.name} has real prices from {years[0]} to {years[-1]}. Choose at least "
            f"{_FEWEST_YEARS} whole years after the first."
        )
    price, ratio = price[1:][known], ratio[known]
    lacking = f"{data.name} has price growth for only {known.sum()} of these {len(known)} years."
    return Series(
        data.name,
        f"{data.source}, {data.vintage}",
        year[1:][known],
        price / price.mean(),
        growth[known],
        scaled(ratio),
        () if known.all() else (lacking,),
    )


def scaled(values: Floats) -> Floats:
    """Values over the mean of those that exist."""
    known = values[np.isfinite(values)]
    return values / known.mean() if len(known) else values
