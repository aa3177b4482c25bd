"""Countries for the tests: made up, or read from the folder of real statistics."""

import csv
from collections import defaultdict

import numpy as np

from housedash.core.model import CountryData
from housedash.core.quarters import quarter_number, read_quarter

START = quarter_number(1970, 1)


def country(code="AA", is_aggregate=False, **columns):
    length = len(next(iter(columns.values())))
    columns = {"quarter": START + np.arange(length), **columns}
    return CountryData(code, f"Land {code}", "made up", "today", columns, "", is_aggregate)


def wandering(seed, length=120):
    """A price whose growth persists."""
    shocks = np.random.default_rng(seed).normal(0, 0.01, length)
    return 100 * np.exp(np.cumsum(np.convolve(shocks, 0.7 ** np.arange(20))[:length]))


def made_up(seed, length=120):
    price = wandering(seed, length)
    return country(f"C{seed}", real_price=price, price_to_rent=price / wandering(99 + seed, length))


def read(path):
    """Each country of a file with one row a quarter, without going through the importer."""
    rows = defaultdict(list)
    with path.open(encoding="utf-8") as file:
        for row in csv.DictReader(file):
            rows[row.pop("country")].append(row)
    found = {}
    for code, own in rows.items():
        columns = {"quarter": np.array([read_quarter(row.pop("quarter")) for row in own])}
        for name in own[0]:
            if any(row[name] for row in own):
                columns[name] = np.array([float(row[name] or "nan") for row in own])
        found[code] = CountryData(code, code, path.name, "", columns)
    return found
