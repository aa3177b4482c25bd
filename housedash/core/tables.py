"""A user's own plain table, with one header row: what a model asks for, and what it gets."""

import hashlib
import json
import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

from housedash.core.result import Table

Kind = Literal["number", "whole", "text", "country", "quarter"]
SMALLEST_CELL = 10  # Nothing is said about fewer rows of a confidential table than this.


@dataclass(frozen=True)
class Column:
    """One column of a table.

    Attributes:
        name: Its heading, in lower case with underscores.
        meaning: What it holds, in a few words.
        unit: If it starts with "fraction", a cell such as "5%" is read as 0.05.
        kind: Numbers arrive as floats, with NaN where a cell is empty. Text and countries, as
            their codes, arrive as strings. Quarters are numbered as in `core.quarters`, and are
            never empty.
        low: The lowest number allowed.
        high: The highest.
        required: Whether the file must have the column.
        gaps: Whether its cells may be empty.
        positive: Whether numbers must be above zero.
        headings: Other headings that it goes by. Of several in one file, the first here is used.
        instead_of: The column that it can replace. If a file has both, this one is left out.
        usual: For a ratio that may come in per cent, the range in which fractions usually lie.
        if_monthly: What its numbers are multiplied by if the heading speaks of months.
        signs: A pattern for units that may stand beside a number, such as "EUR".
        categories: For text, each value that is allowed, with its other spellings.
    """

    name: str
    meaning: str
    unit: str = ""
    kind: Kind = "number"
    low: float = -math.inf
    high: float = math.inf
    required: bool = True
    gaps: bool = False
    positive: bool = False
    headings: tuple[str, ...] = ()
    instead_of: str = ""
    usual: tuple[float, float] | None = None
    if_monthly: float = 1
    signs: str = ""
    categories: Mapping[str, tuple[str, ...]] = field(default_factory=dict, hash=False)

    @property
    def is_numeric(self) -> bool:
        return self.kind in ("number", "whole")

    @property
    def allowed(self) -> str:
        """The allowed values, in words."""
        if self.categories:
            return f"one of {', '.join(self.categories)}"
        if not self.is_numeric:
            return "a quarter, such as 1995Q1" if self.kind == "quarter" else "text"
        words = "a whole number" if self.kind == "whole" else "a number"
        if self.positive:
            words += " above 0" + f" and at most {self.high:,.15g}" * math.isfinite(self.high)
        elif math.isfinite(self.low) and math.isfinite(self.high):
            words += f" from {self.low:,.15g} to {self.high:,.15g}"
        elif math.isfinite(self.low):
            words += f" of at least {self.low:,.15g}"
        elif math.isfinite(self.high):
            words += f" of at most {self.high:,.15g}"
        return words + (f" ({self.unit})" if self.unit else "")


@dataclass(frozen=True, kw_only=True)
class TableKind:
    """The declaration of a table. The store holds one table of each kind.

    Attributes:
        name: What the user calls it in commands. No two models may share one.
        label: The name on screen.
        key: The columns that tell the rows apart, if any must.
        further: What any further columns of numbers mean. If empty, they are left out.
        check: A rule across rows or columns, which raises `InputError` to refuse a file.
        may_end_in_total: Whether last rows that begin with a word like "Total" are left out.
        is_large: Whether its files have the higher limits on size.
        is_confidential: If so, messages give none of its figures, and on a shared host the
            host's own table does not show to visitors.
        template: Gives a CSV file that shows the layout.
    """

    name: str
    label: str
    columns: tuple[Column, ...]
    key: tuple[str, ...] = ()
    further: str = ""
    check: Callable[[Table], object] = lambda _: None
    may_end_in_total: bool = False
    is_large: bool = False
    is_confidential: bool = False
    template: Callable[[], str] | None = None

    @property
    def required(self) -> list[str]:
        """The names of the columns that every file has."""
        return [column.name for column in self.columns if column.required]

    def with_alternatives(self, name: str) -> list[str]:
        """A column's name, and then those of the columns that can replace it."""
        return [name, *(column.name for column in self.columns if column.instead_of == name)]


@dataclass(frozen=True, eq=False)
class TableData:
    """A table as a model gets it. `columns` lacks the optional ones that the file lacks."""

    name: str
    source: str
    vintage: str
    columns: Table

    @cached_property
    def digest(self) -> str:
        """A hash of all that it holds. It is kept, since every move of a lever needs it."""
        layout = {name: (column.dtype.str, len(column)) for name, column in self.columns.items()}
        digest = hashlib.sha256(json.dumps([self.name, self.source, self.vintage, layout]).encode())
        for column in self.columns.values():
            digest.update(column.tobytes())
        return digest.hexdigest()
