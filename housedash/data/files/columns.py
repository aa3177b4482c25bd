"""The cells of one column of a plain table, as an array of the declared kind."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from housedash.core.errors import InputError, quote
from housedash.core.quarters import quarter_number
from housedash.core.tables import Column
from housedash.data import places
from housedash.data.files.dates import Order, Period, from_serial, read_periods
from housedash.data.files.numbers import Mark, ambiguous, is_blank, read_number
from housedash.data.files.sheet import Cell, text_of
from housedash.data.spelling import tidy


@dataclass(frozen=True)
class Cells:
    """A column's cells, and the address in the file of the one at each position."""

    column: Column
    cells: Sequence[Cell]
    where: Callable[[int], str]

    def numbers(self, mark: Mark) -> NDArray[np.float64]:
        """Floats, with NaN for an empty cell."""
        column = self.column
        values = np.array([read_number(cell, mark) for cell in self.cells], dtype=float)
        if column.unit.startswith("fraction"):
            values[[isinstance(cell, str) and "%" in cell for cell in self.cells]] /= 100
        is_wrong = (values < column.low) | (values > column.high)
        if column.kind == "whole":
            is_wrong |= values % 1 > 0
        if is_wrong.any():
            raise self._fault(int(is_wrong.argmax()))
        for position in np.flatnonzero(np.isnan(values)).tolist():
            if not (column.gaps and is_blank(self.cells[position])):
                raise self._fault(position)
        return values

    def refuse_ambiguous(self, separator: str) -> None:
        """With nothing to prove the decimal mark, "1,234" could be either of two numbers."""
        marks = "," if separator == "," else ",."
        marked = [
            c for c in dict.fromkeys(self.cells) if isinstance(c, str) and set(marks) & set(c)
        ]
        for doubtful in ambiguous(marked)[:1]:
            cell = marked[doubtful]
            raise InputError(
                f"{quote(cell)} at {self.where(self.cells.index(cell))} may have a decimal mark or "
                "a thousands mark. Save the table as xlsx, or import it with --decimal point or "
                "--decimal comma."
            )

    def quarters(self, order: Order | None) -> NDArray[np.int64]:
        """The quarter that each cell names, or in which its day or month falls."""
        distinct = list(dict.fromkeys(self.cells))
        texts = [text_of(cell) for cell in distinct]
        periods = read_periods(texts, order)
        if not all(periods):
            serials = read_periods([from_serial(text) for text in texts], order)
            periods = serials if all(serials) else periods
        quarters = dict(zip(distinct, map(_quarter, periods), strict=True))
        for cell, quarter in quarters.items():
            if quarter is None:
                raise self._fault(self.cells.index(cell))
        return self._mapped(quarters, np.int64)

    def texts(self) -> NDArray[np.str_]:
        """Tidy text, or for a country its code."""
        if not self.column.gaps and "" in self.cells:
            raise self._fault(self.cells.index(""))
        texts = {cell: tidy(text_of(cell)) for cell in set(self.cells)}
        if self.column.kind == "country":
            texts = {cell: text and places.named(text).code for cell, text in texts.items()}
        return self._mapped(texts, str)

    def _mapped(self, values: Mapping[Cell, object], kind: type) -> NDArray[Any]:
        return np.array([values[cell] for cell in self.cells], dtype=kind)

    def _fault(self, position: int) -> InputError:
        cell = self.cells[position]
        found = f"is {quote(cell)}" if cell != "" else "is empty"
        return InputError(
            f"At {self.where(position)}, {self.column.name} {found}: "
            f"it must be {self.column.allowed}."
        )


def _quarter(period: Period | None) -> int | None:
    if period is None or period.kind in ("year", "half"):
        return None
    is_quarter = period.kind == "quarter"
    return quarter_number(period.year, period.number if is_quarter else (period.number + 2) // 3)
