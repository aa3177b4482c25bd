"""Series that the first release stored under the wrong name.

It took IRL, Ireland's code, for the French index of rents, and so stored Irish house prices as
rents. The files cannot be mended, since they do not say what the series was. They still open, with
a warning, until the user imports them again.
"""

import numpy as np

from housedash.data.aggregates import is_aggregate
from housedash.data.dataset import PAIRS, READER, Dataset, Series
from housedash.data.files.table import Label
from housedash.data.vocabulary import subject_of

IRELAND = "IE"
DOWNLOAD = "oecd"  # The name under which `housedash data update` stores its dataset.

_PRICE_OF = {rent: price for price, rent in PAIRS}


def suspects(dataset: Dataset, country: str = IRELAND) -> list[str]:
    """The measures of a country that may be its house prices, stored as rents."""
    if dataset.reader >= READER or country != IRELAND:
        return []
    irish = dataset.series.get(IRELAND, {})
    if irish.keys() & _PRICE_OF.values():
        return []
    others = [held for code, held in dataset.series.items() if code != IRELAND]
    if others:
        had_prices = any(held.keys() & _PRICE_OF.values() for held in others)
    else:
        had_prices = subject_of([Label("", dataset.origin.name)]) != "rent"
    return [rent for rent in _PRICE_OF if rent in irish and had_prices]


def warning(dataset: Dataset) -> str | None:
    """What is wrong with a dataset's Irish rents, if anything, and how to repair it."""
    if not suspects(dataset):
        return None
    name = dataset.origin.name
    if name.partition("-")[0] == DOWNLOAD and dataset.origin.vintage.startswith("download"):
        repair = "download from the OECD again (`housedash data update`)"
    else:
        repair = "import its file again (`housedash data import FILE`)"
    return (
        f"Ireland's rents in the dataset {name!r} may be its house prices, because an earlier "
        f"housedash misread the code IRL. To repair it, {repair}, and delete {name!r} if this "
        "warning stays."
    )


def replaces(new: Dataset, old: Dataset) -> bool:
    """Whether nothing is lost if a new dataset takes an old one's place.

    What the first release stored may now come under another measure or another code.
    """
    if old.reader >= READER:
        return new.covers(old)
    doubtful = suspects(old)

    def is_covered(country: str, measure: str, series: Series) -> bool:
        places = filter(is_aggregate, new.series) if is_aggregate(country) else [country]
        is_suspect = country == IRELAND and measure in doubtful
        measures = [*_PRICE_OF, *_PRICE_OF.values()] if is_suspect else [measure]
        heirs = (new.series.get(place, {}).get(name) for place in places for name in measures)
        return any(heir and heir.last >= series.last for heir in heirs) or any(
            _are_equal(each, series) for held in new.series.values() for each in held.values()
        )

    return all(
        is_covered(country, measure, series)
        for country, held in old.series.items()
        for measure, series in held.items()
    )


def _are_equal(one: Series, other: Series) -> bool:
    return one.first == other.first and np.array_equal(one.values, other.values, equal_nan=True)
