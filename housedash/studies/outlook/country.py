"""Where the chosen country stands today: from the user's data, or else from our own estimates."""

from collections.abc import Sequence
from dataclasses import dataclass

from housedash.core.errors import InputError, quote
from housedash.core.model import CountryData
from housedash.core.quarters import quarter_text
from housedash.data import places
from housedash.data.store import HOW_TO_GET_DATA
from housedash.empirical.fan import Latest, latest_of, shipped_latest
from housedash.models.switching.estimation.extended import Estimates, estimate, shipped_estimates

PRICES = frozenset({"real_price", "nominal_price"})
_LONGEST_LAG = 4  # Quarters by which rents may end before prices.


@dataclass(frozen=True)
class Today:
    """A country in its last quarter of data.

    Attributes:
        data: The user's series, or None if all rests on the estimates that ship.
        estimates: Those of the switching model, or the reason why there are none.
    """

    latest: Latest
    data: CountryData | None
    estimates: Estimates | str


def today(name: str, stored: Sequence[CountryData]) -> Today:
    """Raises `InputError` if there is neither a usable price series nor a shipped estimate."""
    latest, data = latest_in(name, stored), with_prices(name, stored)
    return Today(latest, data, _estimates(data, latest) if data else shipped_estimates()[name])


def latest_in(name: str, stored: Sequence[CountryData]) -> Latest:
    """The part of `today` that the fan needs, which is quick because it estimates no model."""
    if data := with_prices(name, stored):
        return latest_of(data)
    if name not in shipped_latest():
        raise InputError(
            f"There are no house prices for {quote(name)}. Estimates ship for "
            f"{', '.join(sorted(shipped_latest()))}. {HOW_TO_GET_DATA}"
        )
    return shipped_latest()[name]


def with_prices(name: str, stored: Sequence[CountryData]) -> CountryData | None:
    """The stored country of that code or name, if it has any house prices."""
    priced = [data for data in stored if data.columns.keys() & PRICES]
    for data in priced:
        if name.casefold() in (data.code.casefold(), data.name.casefold()):
            return data
    return next((data for data in priced if data.code == places.named(name).code), None)


def _estimates(data: CountryData, latest: Latest) -> Estimates | str:
    try:
        found = estimate(data)
    except InputError as error:
        return str(error)
    if abs(latest.quarter - found.quarter) > _LONGEST_LAG:
        return (
            f"The price-to-rent ratio of {data.name} ends in {quarter_text(found.quarter)}, and "
            f"its real prices in {quarter_text(latest.quarter)}. Import series that end together."
        )
    return found
