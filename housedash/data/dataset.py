"""What the store keeps: quarterly series, in datasets that say where they came from."""

import json
import math
from collections.abc import Mapping
from dataclasses import asdict, dataclass

import numpy as np
from numpy.typing import NDArray

from housedash.core.errors import InputError
from housedash.core.quarters import quarter_text, read_quarter
from housedash.data.aggregates import is_aggregate

FORMAT = 1
READER = 2  # The edition of the rules that name a file's series. See `misread` for the first.

MEASURES = {
    "nominal_price": "Nominal house price",
    "real_price": "Real house price",
    "rent": "Nominal rent",
    "real_rent": "Real rent",
    "price_to_rent": "Price-to-rent ratio",
    "cpi": "Consumer prices",
    "short_rate": "Short-term interest rate",
    "policy_rate": "Policy rate",
}
RATES = ("short_rate", "policy_rate")  # Per cent a year. The other measures are levels.
HOUSING = ("nominal_price", "real_price", "rent", "real_rent", "price_to_rent")
RATIO = "price_to_rent"
# A ratio needs its two sides in the same money.
PAIRS = (("nominal_price", "rent"), ("real_price", "real_rent"))
SMALLEST_LEVEL, LARGEST_LEVEL = 1e-18, 1e18
# What reading a stored file raises if it is not as it was written.
DAMAGE = (ValueError, KeyError, TypeError, AttributeError, OverflowError, RecursionError)


@dataclass(frozen=True, eq=False)
class Series:
    """Values for consecutive quarters from `first`, with NaN where there is none."""

    first: int
    values: NDArray[np.float64]

    @property
    def last(self) -> int:
        return self.first + len(self.values) - 1

    @property
    def span(self) -> str:
        return f"{quarter_text(self.first)} to {quarter_text(self.last)}"

    def over(self, first: int, last: int) -> NDArray[np.float64]:
        """The values from one quarter to another, with NaN outside the series."""
        values = np.full(last - first + 1, np.nan)
        start, stop = max(first, self.first), min(last, self.last) + 1
        if start < stop:
            shared = self.values[start - self.first : stop - self.first]
            values[start - first : stop - first] = shared
        return values

    def divided_by(self, other: "Series") -> "Series":
        """The quotient over the quarters that both cover, which may be none."""
        first = max(self.first, other.first)
        last = max(min(self.last, other.last), first - 1)
        return Series(first, self.over(first, last) / other.over(first, last))


@dataclass(frozen=True)
class Origin:
    """A dataset's name, its producer, its edition, and the day of its import (ISO 8601)."""

    name: str
    source: str
    vintage: str
    imported: str


@dataclass(frozen=True, eq=False)
class Dataset:
    """The series of one file or download.

    Attributes:
        origin: Where they came from.
        series: By country and measure.
        names: Each country's name for display.
        turn: Higher for a later arrival in the same store.
        reader: The edition of the rules by which its file was read.
    """

    origin: Origin
    series: Mapping[str, Mapping[str, Series]]
    names: Mapping[str, str]
    turn: int = 0
    reader: int = READER

    def covers(self, other: "Dataset") -> bool:
        """Whether it has each of the other's series, up to the same quarter or a later one."""
        return all(
            (mine := self.series.get(country, {}).get(measure)) and mine.last >= series.last
            for country, held in other.series.items()
            for measure, series in held.items()
        )

    def measures(self) -> list[str]:
        """The measures that it has for any country."""
        return [name for name in MEASURES if any(name in held for held in self.series.values())]

    def aggregates(self) -> list[str]:
        """The codes of its groups of countries, such as the OECD."""
        return sorted(filter(is_aggregate, self.series))

    def summary(self) -> str:
        """Its places and quarters in a few words."""
        every = [series for held in self.series.values() for series in held.values()]
        first, last = min(s.first for s in every), max(s.last for s in every)
        return f"{self._places()}, {quarter_text(first)} to {quarter_text(last)}"

    def _places(self) -> str:
        groups = self.aggregates()
        if len(self.names) <= 2:
            names = self.names.items()
            return " and ".join(name + " (aggregate)" * (code in groups) for code, name in names)
        regions = sum(code == name and code not in groups for code, name in self.names.items())
        counts = (
            (len(self.names) - regions - len(groups), "country", "countries"),
            (regions, "region", "regions"),
            (len(groups), "aggregate", "aggregates"),
        )
        *most, last = (f"{n} {one if n == 1 else many}" for n, one, many in counts if n)
        return f"{', '.join(most)} and {last}" if most else last


def to_bytes(dataset: Dataset) -> bytes:
    """The dataset as strict JSON, in the current format."""
    countries = {
        country: {
            "name": dataset.names[country],
            "series": {
                measure: {
                    "first": quarter_text(series.first),
                    "values": [None if math.isnan(x) else x for x in series.values.tolist()],
                }
                for measure, series in held.items()
            },
        }
        for country, held in dataset.series.items()
    }
    origin = asdict(dataset.origin)
    whole = {"format": FORMAT, "origin": origin, "turn": dataset.turn, "countries": countries}
    whole["reader"] = dataset.reader
    return json.dumps(whole, allow_nan=False, separators=(",", ":")).encode()


def from_bytes(content: bytes) -> Dataset:
    """Open a stored dataset of this format or an earlier one."""
    try:
        whole = json.loads(content)
        if whole["format"] <= FORMAT:
            countries = whole["countries"].items()
            series = {
                country: {measure: _series(measure, **s) for measure, s in held["series"].items()}
                for country, held in countries
            }
            if not (series and all(series.values())):
                raise ValueError("no series")
            names = {country: _text(held["name"]) for country, held in countries}
            turn, reader = int(whole["turn"]), int(whole.get("reader", 1))
            return Dataset(stored_origin(whole["origin"]), series, names, turn, reader)
    except DAMAGE:
        raise InputError("It is damaged.") from None
    raise InputError(f"It has format {whole['format']}, which needs a later housedash.")


def stored_origin(held: Mapping[str, object]) -> Origin:
    """The origin in a stored file. Raises one of `DAMAGE` unless it is four texts."""
    return Origin(**{name: _text(value) for name, value in held.items()})


def _text(value: object) -> str:
    if not isinstance(value, str):
        raise TypeError("not text")
    return value


def _series(measure: str, first: str, values: list[float | None]) -> Series:
    """Only what an import could have written, since all later arithmetic counts on that."""
    quarter, numbers = read_quarter(first), np.array(values, dtype=np.float64)
    if quarter is None or measure not in MEASURES or numbers.ndim != 1 or not numbers.size:
        raise ValueError("not a series")
    out_of_range = (numbers < SMALLEST_LEVEL) | (numbers > LARGEST_LEVEL)
    if (np.isinf(numbers) if measure in RATES else out_of_range).any():
        raise ValueError("out of range")
    return Series(quarter, numbers)
