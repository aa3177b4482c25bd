"""What an experiment returns."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from housedash.core.fields import Value

Floats = NDArray[np.float64]
Table = Mapping[str, NDArray[Any]]


@dataclass(frozen=True, kw_only=True, eq=False)
class Result:
    """The outcome of one experiment on one scenario.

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
        """Make the summary plain Python, and keep exactly the units that the result needs."""
        summary = {name: _plain(value) for name, value in self.summary.items()}
        names = [*summary, *(column for table in self.tables.values() for column in table)]
        object.__setattr__(self, "summary", summary)
        object.__setattr__(self, "units", {name: self.units[name] for name in names})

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


def _plain(value: Any) -> Value | None:
    plain: Value | None = value.item() if isinstance(value, np.generic | np.ndarray) else value
    return None if isinstance(plain, float) and not math.isfinite(plain) else plain
