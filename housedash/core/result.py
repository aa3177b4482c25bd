"""What an experiment returns."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from housedash.core import result_text
from housedash.core.errors import InputError, quote, unknown
from housedash.core.fields import Value

if TYPE_CHECKING:
    import pandas
    import plotly.graph_objects

Floats = NDArray[np.float64]
Table = Mapping[str, NDArray[Any]]

# Draws a result. This layer knows no charts, so `import housedash` supplies the function.
plotter: Callable[["Result", str | None], Any]


class Caveat(str):
    """A routine warning: it describes the method, and is no sign of trouble in this scenario.

    Pages and exports show it like any other warning, but Python does not raise it.
    """


def prefixed(title: str, warning: str) -> str:
    """Put a model's title before one of its warnings. A `Caveat` stays one."""
    return type(warning)(f"{title}: {warning}")


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Result:
    """The outcome of one experiment on one scenario.

    It holds its own copy of every column, so changing it changes nothing else.

    Attributes:
        verdict: A sentence or two that say what the numbers show. It is the page's headline.
        summary: Single numbers, flags or words, by name. None means that the value does not exist
            in this scenario.
        tables: Tables by name. Each is a dict of NumPy arrays of equal length, one for each column.
            NaN marks an entry that does not exist.
        units: The unit of every summary value and every column, by name. A plain page shows a
            value in per cent if its unit starts with "fraction".
        warnings: What to know before quoting the numbers. `housedash.run` raises each as a Python
            warning, unless it is given as a `Caveat`.
        caveats: The warnings that were given as a `Caveat`. housedash fills this in.
        scenario: Every value behind the result, as in a scenario file. housedash fills this in.
        version: The version of housedash that computed it. housedash fills this in.
    """

    verdict: str
    summary: Mapping[str, Value | None] = field(default_factory=dict)
    tables: Mapping[str, Table] = field(default_factory=dict)
    units: Mapping[str, str] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()
    caveats: tuple[str, ...] = ()
    scenario: Mapping[str, Any] = field(default_factory=dict)
    version: str = ""

    def __post_init__(self) -> None:
        """Make the summary plain Python, copy the tables, and keep only the units in use."""
        summary = {name: _checked_value(name, value) for name, value in self.summary.items()}
        tables = {name: _checked_copy(name, table) for name, table in self.tables.items()}
        names = [*summary, *(column for table in tables.values() for column in table)]
        try:
            units = {name: self.units[name] for name in names}
        except KeyError as error:
            raise InputError(
                f"The result has no unit for {error}. Add it to `units`, as in "
                f"units={{{error}: 'fraction'}}."
            ) from None
        if isinstance(self.warnings, str):
            raise InputError('`warnings` must be a tuple of sentences. Write warnings=("...",).')
        vars(self).update(
            summary=summary,
            tables=tables,
            units=units,
            warnings=tuple(map(str, self.warnings)),
            caveats=tuple(str(w) for w in self.marked_warnings if isinstance(w, Caveat)),
        )

    def __repr__(self) -> str:
        """A few lines: the verdict, the start of the summary, and the names of the tables."""
        return result_text.as_text(self._outline())

    def _repr_html_(self) -> str:
        return result_text.as_html(self._outline())

    @property
    def experiment(self) -> str:
        """The name of the experiment. It is empty if the result carries no scenario."""
        return str(next(iter(self.scenario.get("settings", ())), ""))

    @property
    def marked_warnings(self) -> tuple[str, ...]:
        """The warnings, with each routine one as a `Caveat`, to pass on to another result."""
        return tuple(Caveat(w) if w in self.caveats else w for w in self.warnings)

    @property
    def serious_warnings(self) -> tuple[str, ...]:
        """The warnings that change what this result means: all but the caveats."""
        return tuple(warning for warning in self.warnings if warning not in self.caveats)

    def to_frame(self, table: str | None = None) -> "pandas.DataFrame":
        """One table as a pandas DataFrame. Its `attrs["units"]` gives each column's unit.

        Args:
            table: The table's name. By default it is the first table. "summary" gives the summary
                as one row, which is also the default for a result without tables.

        Raises:
            InputError: The result has no table of that name.
        """
        import pandas  # noqa: PLC0415 - slow to import, and only notebooks need it

        row = {name: [np.nan if value is None else value] for name, value in self.summary.items()}
        tables: dict[str, Mapping[str, Any]] = dict(self.tables)
        tables.setdefault("summary", row)
        name = next(iter(tables)) if table is None else table
        if name not in tables:
            raise unknown("table", name, tables)
        frame = pandas.DataFrame(dict(tables[name]))
        frame.attrs["units"] = {column: self.units[column] for column in tables[name]}
        return frame

    def plot(self, panel: str | None = None) -> "plotly.graph_objects.Figure":
        """The chart that the dashboard draws from this result, as a plotly Figure.

        Args:
            panel: The name of one of the page's charts. By default it is the first. The name of a
                table or of a column gives a plain line chart instead.

        Raises:
            InputError: There is no such chart. The message lists those that there are.
        """
        return plotter(self, panel)  # noqa: F821 - see its declaration

    def _outline(self) -> result_text.Outline:
        """What the short views of the result show."""
        origin = (self.scenario.get("model"), self.experiment, self.scenario.get("preset"))
        return result_text.Outline(
            ", ".join(filter(None, origin)),
            self.verdict,
            [(name, value, self.units[name]) for name, value in self.summary.items()],
            [(name, len(next(iter(t.values()), ())), list(t)) for name, t in self.tables.items()],
            self.warnings,
        )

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


def _checked_value(name: str, value: Any) -> Value | None:
    is_several = isinstance(value, np.ndarray) and value.size != 1
    if is_several or not isinstance(plain := _plain(value), Value | None):
        raise InputError(
            f"The summary value {quote(name)} is a {type(value).__name__}. It must be one number, "
            "flag or text, or None. Put a series in `tables`."
        )
    return plain


def _checked_copy(name: str, table: Table) -> Table:
    if not isinstance(table, Mapping):
        raise InputError(
            f"The table {quote(name)} must be a dict of columns, by name. Write "
            "tables={'path': {'year': np.array(...), 'price': np.array(...)}}."
        )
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
