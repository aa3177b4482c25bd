"""What an experiment returns."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from housedash.core.errors import InputError, quote
from housedash.core.fields import Value

Floats = NDArray[np.float64]
Table = Mapping[str, NDArray[Any]]


@dataclass(frozen=True, kw_only=True, eq=False)
class Result:
    """The outcome of one experiment on one scenario.

    It holds its own copy of every column, so changing it changes nothing else.

    Attributes:
        verdict: What the numbers say, in plain words.
        summary: Single values. None means that the value does not exist in this scenario.
        tables: Columns of equal length, by table. NaN marks an entry that does not exist.
        units: The unit of every summary value and column, by name.
        warnings: What to know before quoting the numbers.
        scenario: Every value behind the result, in the form of a scenario file.
        version: The version of housedash that computed it.
    """

    verdict: str
    summary: Mapping[str, Value | None]
    tables: Mapping[str, Table]
    units: Mapping[str, str]
    warnings: tuple[str, ...] = ()
    scenario: Mapping[str, Any] = field(default_factory=dict)
    version: str = ""

    def __post_init__(self) -> None:
        """Make the summary plain Python, copy the tables, and keep only the units in use."""
        summary = {name: _plain(value) for name, value in self.summary.items()}
        tables = {name: _checked_copy(name, table) for name, table in self.tables.items()}
        names = [*summary, *(column for table in tables.values() for column in table)]
        try:
            units = {name: self.units[name] for name in names}
        except KeyError as error:
            raise InputError(f"The result has no unit for {error}. Add it to `units`.") from None
        for name, value in {"summary": summary, "tables": tables, "units": units}.items():
            object.__setattr__(self, name, value)

    def to_dict(self) -> dict[str, Any]:
        """The result as strict JSON data, with None in place of NaN."""
        return {
            "scenario": self.scenario,
            "version": self.version,
            "summary": self.summary,
            "tables": {
                name: {column: as_list(values) for column, values in table.items()}
                for name, table in self.tables.items()
            },
            "units": self.units,
            "verdict": self.verdict,
            "warnings": list(self.warnings),
        }


def columns_of(rows: Sequence[Mapping[str, Any]]) -> Table:
    """Rows as a result's table."""
    return {name: np.array([row[name] for row in rows]) for name in (rows[0] if rows else ())}


def as_list(column: NDArray[Any]) -> list[Value | None]:
    """A column as plain Python values, with None in place of NaN."""
    return [_plain(value) for value in column.tolist()]


def _checked_copy(name: str, table: Table) -> Table:
    if not isinstance(table, Mapping):
        raise InputError(f"The table {quote(name)} must be a dict of columns, by name.")
    first = next(iter(table), "")
    for column, values in table.items():
        if not isinstance(column, str):
            fault = "must be named by text"
        elif not isinstance(values, np.ndarray):
            fault = f"is a {type(values).__name__}. Write np.array(...) around it"
        elif values.ndim != 1:
            fault = f"has shape {values.shape}. A column must have one dimension"
        elif values.dtype.kind not in "biufU":
            fault = (
                f"holds values of type {values.dtype}. A column holds numbers, flags or text, with "
                "NaN for a missing number"
            )
        elif len(values) != len(table[first]):
            fault = f"has {len(values)} rows, but {quote(first)} has {len(table[first])}"
        else:
            continue
        raise InputError(f"The column {quote(column)} of the table {quote(name)} {fault}.")
    return {column: np.array(values) for column, values in table.items()}


def _plain(value: Any) -> Value | None:
    plain: Value | None = value.item() if isinstance(value, np.generic | np.ndarray) else value
    return None if isinstance(plain, float) and not math.isfinite(plain) else plain
