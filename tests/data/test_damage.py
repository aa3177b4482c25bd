"""A stored file that is JSON, but not as it was written, is called damaged as it opens."""

import json
from functools import reduce
from operator import getitem

import numpy as np
import pytest

from housedash.core.errors import InputError
from housedash.data import dataset, stored_table
from housedash.data.reading import read
from tests.data.samples import CLEAN, text

SERIES = read(text(CLEAN), "file.csv").dataset()
TABLE = stored_table.StoredTable("households", SERIES.origin, {"age": np.array([30.0, 40.0])})
RENT = "countries.NL.series.rent"
NO_COLUMNS = (1, [[1, 2], [3, 4]], [1, float("inf")], [1, 10**400])


@pytest.mark.parametrize(
    ("module", "path", "value"),
    [
        (dataset, "origin.name", 1),
        (dataset, "turn", float("inf")),
        (dataset, "countries", {}),
        (dataset, "countries.NL.name", ["Netherlands"]),
        (dataset, "countries.NL.series", {}),
        (dataset, "countries.NL.series", {"rant": {"first": "1995Q1", "values": [1]}}),
        *((dataset, f"{RENT}.values", odd) for odd in (*NO_COLUMNS, [], [1, 0], [1, 5e-324])),
        (stored_table, "origin.imported", {}),
        *((stored_table, "columns.age.values", odd) for odd in NO_COLUMNS),
    ],
    ids=lambda value: getattr(value, "__name__", str(value)[:30]),
)
def test_an_entry_of_the_wrong_kind(module, path, value):
    content = module.to_bytes(SERIES if module is dataset else TABLE)
    assert module.from_bytes(content).origin == SERIES.origin
    whole, (*parents, key) = json.loads(content), path.split(".")
    reduce(getitem, parents, whole)[key] = value
    with pytest.raises(InputError, match="damaged"):
        module.from_bytes(json.dumps(whole).encode())


@pytest.mark.parametrize("module", [dataset, stored_table])
def test_nesting_without_end(module):
    with pytest.raises(InputError, match="damaged"):
        module.from_bytes(b"[" * 100_000)
