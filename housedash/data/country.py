"""One country's series, put together from the stored datasets."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from housedash.data import checks, misread
from housedash.data.aggregates import is_aggregate
from housedash.data.dataset import MEASURES, PAIRS, RATIO, Dataset, Origin, Series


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
    warning: str | None = None  # Why it may not be the measure that it is stored as.


def assemble(country: str, datasets: Sequence[Dataset]) -> CountrySeries:
    """Take each measure whole from the first of the datasets that has it."""
    holders = [dataset for dataset in datasets if country in dataset.series]
    held: dict[str, _Held] = {}
    for age, dataset in enumerate(holders):
        suspects = misread.suspects(dataset, country)
        has_sound_rents = any(rent in held and not held[rent].warning for _, rent in PAIRS)
        for measure, series in dataset.series[country].items():
            if measure not in suspects:
                held.setdefault(measure, _Held(age, dataset.origin, series))
            elif not has_sound_rents:
                doubt = misread.warning(dataset)
                held.setdefault(measure, _Held(age, dataset.origin, series, doubt))
    name = holders[0].names[country]
    warnings = [each.warning for each in held.values() if each.warning]
    warnings += _settle_ratio(name, held)
    held = {measure: held[measure] for measure in MEASURES if measure in held}
    first = min(each.series.first for each in held.values())
    last = max(each.series.last for each in held.values())
    columns: dict[str, NDArray[Any]] = {"quarter": np.arange(first, last + 1, dtype=np.int64)}
    columns |= {measure: each.series.over(first, last) for measure, each in held.items()}
    sources = {measure: each.origin for measure, each in held.items()}
    missing = _missing(name, held)
    return CountrySeries(country, name, columns, sources, missing, tuple(dict.fromkeys(warnings)))


def _settle_ratio(name: str, held: dict[str, _Held]) -> list[str]:
    """Make the ratio agree with the price and the rent beside it, in favour of the newest.

    Returns a warning if the ratio seems to be a price over a price.
    """
    pairs = [
        (price, rent)
        for price, rent in PAIRS
        if price in held and rent in held and not _is_unfit(held, price, rent)
    ]
    if not pairs:
        return []
    pair = min(pairs, key=lambda pair: min(held[measure].age for measure in pair))
    price, rent = (held[measure] for measure in pair)
    given = held.get(RATIO)
    if given and given.age <= min(price.age, rent.age):
        for measure in pair:
            if held[measure].age > given.age:
                del held[measure]
        return []
    held.pop(RATIO, None)
    quotient = price.series.divided_by(rent.series)
    if len(quotient.values):
        ratio = Series(quotient.first, 100 * quotient.values)
        held[RATIO] = _Held(price.age, _both(price.origin, rent.origin), ratio)
    if not checks.is_the_same_series(price.series, rent.series):
        return []
    return [
        f"The rents of {name} in the dataset {rent.origin.name!r} follow its house prices so "
        "closely that they may be house prices too. The price-to-rent ratio would then mean "
        "nothing. Check that file, and import it again."
    ]


def _is_unfit(held: Mapping[str, _Held], price: str, rent: str) -> bool:
    """Whether a rent that may have been misread has to stay out of the ratio."""
    return bool(held[rent].warning) and (
        RATIO in held or checks.is_the_same_series(held[price].series, held[rent].series)
    )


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
        if price in held and rent in held and _is_unfit(held, price, rent):
            return f"{name} has no ratio, since its rents repeat its prices. {held[rent].warning}"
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
