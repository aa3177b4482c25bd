"""One country's series, put together from the stored datasets."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from housedash.data.aggregates import is_aggregate
from housedash.data.dataset import MEASURES, Dataset, Origin, Series

RATIO = "price_to_rent"
# A ratio needs its two sides in the same money.
PAIRS = (("nominal_price", "rent"), ("real_price", "real_rent"))


@dataclass(frozen=True, eq=False)
class CountrySeries:
    """All that the store knows of a country.

    Attributes:
        country: Its ISO 3166 alpha-2 code, or the user's own name for a region.
        name: Its name for display.
        columns: Consecutive quarter numbers under "quarter", then each measure that it has,
            with NaN where there is no value. Only the rates and `cpi` can have gaps inside.
        sources: Where each measure came from.
        missing: What it lacks for a price-to-rent ratio, or None if it has one.
        warnings: What is wrong with its stored series, and how to repair them.
    """

    country: str
    name: str
    columns: Mapping[str, NDArray[Any]]
    sources: Mapping[str, Origin]
    missing: str | None
    warnings: tuple[str, ...] = ()

    @property
    def is_aggregate(self) -> bool:
        """Whether it is a group of countries, such as the OECD or the euro area."""
        return is_aggregate(self.country)


class _Held(NamedTuple):
    age: int  # The dataset's place in the order of precedence.
    origin: Origin
    series: Series


def assemble(country: str, datasets: Sequence[Dataset]) -> CountrySeries:
    """Take each measure whole from the first of the datasets that has it."""
    holders = [dataset for dataset in datasets if country in dataset.series]
    held: dict[str, _Held] = {}
    for age, dataset in enumerate(holders):
        for measure, series in dataset.series[country].items():
            held.setdefault(measure, _Held(age, dataset.origin, series))
    _settle_ratio(held)
    held = {measure: held[measure] for measure in MEASURES if measure in held}
    first = min(each.series.first for each in held.values())
    last = max(each.series.last for each in held.values())
    columns: dict[str, NDArray[Any]] = {"quarter": np.arange(first, last + 1, dtype=np.int64)}
    columns |= {measure: each.series.over(first, last) for measure, each in held.items()}
    name = holders[0].names[country]
    sources = {measure: each.origin for measure, each in held.items()}
    return CountrySeries(country, name, columns, sources, _missing(name, held))


def _settle_ratio(held: dict[str, _Held]) -> None:
    """Make the ratio agree with the price and the rent beside it, in favour of the newest."""
    pairs = [pair for pair in PAIRS if all(measure in held for measure in pair)]
    if not pairs:
        return
    pair = min(pairs, key=lambda pair: min(held[measure].age for measure in pair))
    price, rent = (held[measure] for measure in pair)
    given = held.get(RATIO)
    if given and given.age <= min(price.age, rent.age):
        for measure in pair:
            if held[measure].age > given.age:
                del held[measure]
        return
    held.pop(RATIO, None)
    quotient = price.series.divided_by(rent.series)
    if len(quotient.values):
        ratio = Series(quotient.first, 100 * quotient.values)
        held[RATIO] = _Held(price.age, _both(price.origin, rent.origin), ratio)


def _both(price: Origin, rent: Origin) -> Origin:
    def joined(one: str, other: str) -> str:
        return one if one == other else f"{one} and {other}"

    return Origin(
        joined(price.name, rent.name),
        joined(price.source, rent.source),
        joined(price.vintage, rent.vintage),
        max(price.imported, rent.imported),
    )


def _missing(name: str, held: Mapping[str, _Held]) -> str | None:
    if RATIO in held:
        return None
    for price, rent in PAIRS:
        if price in held and rent in held:
            return (
                f"{name} has prices for {held[price].series.span} and rents for "
                f"{held[rent].series.span}: import some that overlap."
            )
    if "real_price" in held and "rent" in held:
        return (
            f"{name} has real prices and nominal rents, whose ratio would drift with inflation: "
            "import nominal prices."
        )
    if "nominal_price" in held and "real_rent" in held:
        return (
            f"{name} has nominal prices and real rents, whose ratio would drift with inflation: "
            "import nominal rents."
        )
    if "nominal_price" in held:
        return f"{name} has prices but no rents: import a rent index."
    if "real_price" in held:
        return f"{name} has real prices but no rents: import nominal prices and a rent index."
    if "rent" in held or "real_rent" in held:
        return f"{name} has rents but no house prices: import a house price index."
    return f"{name} has no house prices and no rents: import both."
