"""Building the country panel of the local projections from its sources."""

import csv
import io
import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from housedash.core.errors import InputError
from housedash.core.quarters import quarter_text
from housedash.core.result import Floats, Table
from housedash.core.tables import Column, TableKind
from housedash.data.files.header import Header, nearest_header
from housedash.data.files.sheet import Sheet
from housedash.data.stored_table import StoredTable

COUNTRIES = ("AT", "DE", "ES", "FI", "FR", "IE", "IT", "NL", "PT")

_COUNTRY = Column("country", "Country", kind="country")
_QUARTER = Column("quarter", "Quarter", kind="quarter")
_MACRO_SERIES = {"real_gdp": "Real GDP", "hicp": "Consumer prices", "eonia": "Overnight rate"}

PRICES = TableKind(
    name="prices",
    label="house prices",
    columns=(
        _COUNTRY,
        _QUARTER,
        Column("real_price", "Real house price", gaps=True),
        Column("price_to_rent", "Price-to-rent ratio", required=False, gaps=True),
    ),
    key=("country", "quarter"),
)
MACRO = TableKind(
    name="macro",
    label="macro series",
    columns=(_COUNTRY, _QUARTER, *(Column(*each, gaps=True) for each in _MACRO_SERIES.items())),
    key=("country", "quarter"),
)
SURPRISES = TableKind(
    name="surprises",
    label="policy surprises",
    columns=(
        Column("date", "Day of the meeting", kind="quarter"),
        Column("ois_1y", "Change in the one-year swap rate", "basis points"),
        Column("stoxx50", "Change in share prices", "%"),
    ),
)
PERMITS = TableKind(
    name="permits",
    label="permit days",
    columns=(
        _COUNTRY,
        Column("year", "Year", kind="whole", low=1900, high=2100),
        Column("days", "Time to get a building permit", "days", low=0, gaps=True),
    ),
    key=("country", "year"),
)
SOURCES = (PRICES, MACRO, SURPRISES, PERMITS)


def source_header(sheets: Sequence[Sheet]) -> Header:
    """The header that shows which source a file is."""
    header = nearest_header(sheets, SOURCES)
    if header is None or header.missing:
        wanted = "; or ".join(map(_described, SOURCES))
        raise InputError(f"Its header is not that of {wanted}.")
    return header


def build(tables: Sequence[StoredTable], countries: Sequence[str], quarters: range) -> str:
    """The panel as CSV. A second table of house prices gives `second_real_price`."""
    if not quarters:
        raise InputError("--end is before --start.")
    prices, *second = _of_kind(tables, PRICES, most=2)
    (macro,), (surprises,), (permits,) = (_of_kind(tables, kind) for kind in SOURCES[1:])
    series = {"real_price": (prices, "real_price")}
    if second:
        series["second_real_price"] = second[0], "real_price"
    for each in reversed([prices, *second]):
        if "price_to_rent" in each.columns:
            series["price_to_rent"] = each, "price_to_rent"
    series |= {name: (macro, name) for name in _MACRO_SERIES}

    columns = {name: _grid(*source, countries, quarters) for name, source in series.items()}
    for name in ("real_price", *_MACRO_SERIES):
        for country, values in zip(countries, columns[name], strict=True):
            if np.isnan(values).all():
                raise InputError(
                    f"{series[name][0].origin.source} has no {name} for {country} from "
                    f"{quarter_text(quarters[0])} to {quarter_text(quarters[-1])}. "
                    "Choose others with --country, --start and --end."
                )
    columns |= _shocks(surprises.columns, quarters) | _permit_days(permits.columns, countries)
    return _to_csv(columns, countries, quarters)


def _described(kind: TableKind) -> str:
    return f"{kind.label} ({', '.join(kind.required)})"


def _of_kind(tables: Sequence[StoredTable], kind: TableKind, most: int = 1) -> list[StoredTable]:
    found = [table for table in tables if table.kind == kind.name]
    if not found:
        raise InputError(f"No file holds {_described(kind)}.")
    if len(found) > most:
        raise InputError(f"{len(found)} files hold {kind.label}; give at most {most}.")
    return found


def _grid(table: StoredTable, name: str, countries: Sequence[str], quarters: range) -> Floats:
    values = _keyed(table.columns, "quarter", name)
    return np.array([[values.get((c, q), np.nan) for q in quarters] for c in countries])


def _keyed(columns: Table, time: str, name: str) -> dict[tuple[str, Any], float]:
    rows = zip(*(columns[each].tolist() for each in ("country", time, name)), strict=True)
    return {(country, when): value for country, when, value in rows}


def _shocks(meetings: Table, quarters: range) -> dict[str, Floats]:
    """Sums by quarter. A surprise counts as policy if shares moved the other way."""
    when, rate = meetings["date"], meetings["ois_1y"]
    wanted = np.array(quarters)
    is_covered = (when.min() <= wanted) & (wanted <= when.max())
    surprises = {"shock": rate * (rate * meetings["stoxx50"] < 0), "shock_unrestricted": rate}
    return {
        name: np.where(is_covered, (wanted[:, None] == when) @ values, np.nan)
        for name, values in surprises.items()
    }


def _permit_days(permits: Table, countries: Sequence[str]) -> dict[str, Floats]:
    """The latest of the years that every country has, then each of them, then their mean."""
    days = _keyed(permits, "year", "days")
    years = {
        f"permit_days_{year:.0f}": values
        for year in np.unique(permits["year"]).tolist()
        if np.isfinite(values := np.array([[days.get((c, year), np.nan)] for c in countries])).all()
    }
    if not years:
        absent = [country for country in countries if country not in permits["country"]]
        raise InputError(f"No year has permit days for all of {', '.join(absent or countries)}.")
    every = list(years.values())
    return {"permit_days": every[-1], **years, "permit_days_mean": np.mean(every, axis=0)}


def _to_csv(columns: Mapping[str, Floats], countries: Sequence[str], quarters: range) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(["country", "quarter", *columns])
    grids = np.dstack(np.broadcast_arrays(*columns.values()))
    for country, rows in zip(countries, grids.tolist(), strict=True):
        for quarter, row in zip(quarters, rows, strict=True):
            cells = ("" if math.isnan(value) else f"{value:.12g}" for value in row)
            writer.writerow([country, quarter_text(quarter), *cells])
    return text.getvalue()
