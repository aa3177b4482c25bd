"""The panel file: its declaration, and its columns as grids of countries by quarters."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Self

import numpy as np

from housedash.core.errors import InputError
from housedash.core.result import Floats, Table
from housedash.core.tables import Column, TableKind

MAX_COUNTRIES = 100
MAX_QUARTERS = 400
MAX_VARIABLES = 40


def _level(name: str, meaning: str, *, required: bool = True) -> Column:
    return Column(name, meaning, "an index or level", low=1e-6, required=required, gaps=True)


def _surprise(name: str, meaning: str, *, required: bool = True) -> Column:
    return Column(name, meaning, "basis points", low=-1e4, high=1e4, required=required, gaps=True)


_COLUMNS = (
    Column("country", "A country's code or name, or a region's name", kind="country"),
    Column("quarter", "The quarter", kind="quarter"),
    _level("real_price", "Real house price"),
    _level("price_to_rent", "Price-to-rent ratio", required=False),
    _level("second_real_price", "Real house price from another source", required=False),
    _level("real_gdp", "Real GDP"),
    _level("hicp", "Consumer prices"),
    Column("eonia", "The overnight rate", "% a year", low=-100, high=1000, gaps=True),
    _surprise("shock", "The quarter's policy surprises; positive is a tightening"),
    _surprise("shock_unrestricted", "The same without the sign restriction", required=False),
)


@dataclass(frozen=True)
class Panel:
    """A panel on consecutive quarters, with NaN where it has no value.

    Attributes:
        first: The number of its first quarter.
        series: The declared columns, each of shape (countries, quarters).
        variables: The further columns that have one value for each country.
        unusable: Why each other further column cannot be an interaction variable.
    """

    countries: list[str]
    first: int
    series: Mapping[str, Floats]
    variables: Mapping[str, Floats]
    unusable: Mapping[str, str]

    @classmethod
    def of(cls, columns: Table) -> Self:
        """Arrange a table's rows, or raise `InputError` if no regression can use them."""
        countries, row = np.unique(columns["country"], return_inverse=True)
        first = int(columns["quarter"].min())
        shape = len(countries), int(columns["quarter"].max()) - first + 1
        further = [name for name in columns if name not in {each.name for each in _COLUMNS}]
        for count, least, most, what in (
            (shape[0], 2, MAX_COUNTRIES, "countries"),
            (shape[1], 2, MAX_QUARTERS, "quarters"),
            (len(further), 1, MAX_VARIABLES, "further columns to interact, such as permit_days"),
        ):
            if not least <= count <= most:
                raise InputError(f"A panel needs {least} to {most} {what}, and it has {count}.")

        def grid(name: str) -> Floats:
            values = np.full(shape, np.nan)
            values[row, columns["quarter"] - first] = columns[name]
            return values

        series = {each.name: grid(each.name) for each in _COLUMNS[2:] if each.name in columns}
        variables, unusable = {}, {}
        for name in further:
            low, high = (end.reduce(grid(name), axis=1) for end in (np.fmin, np.fmax))
            if np.isnan(low).any():
                unusable[name] = f"{name} has no value for {countries[np.isnan(low)][0]}."
            elif (low < high).any():
                unusable[name] = f"{name} changes over time in {countries[low < high][0]}."
            elif low.min() == low.max():
                unusable[name] = f"{name} is the same in every country."
            else:
                variables[name] = low
        if not variables:
            causes = " ".join(list(unusable.values())[:3])
            raise InputError(f"No further column has one value for each country. {causes}")
        return cls(countries.tolist(), first, series, variables, unusable)


PANEL = TableKind(
    name="country_panel",
    label="Country panel",
    columns=_COLUMNS,
    key=("country", "quarter"),
    further="variables with one value a country, such as permit_days",
    check=Panel.of,
)
