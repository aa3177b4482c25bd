"""The cells of one column of a plain table, as an array of the declared kind."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from housedash.core.errors import InputError, quote
from housedash.core.quarters import quarter_number
from housedash.core.tables import SMALLEST_CELL, Column
from housedash.data import places
from housedash.data.files.dates import Order, Period, from_serial, read_periods
from housedash.data.files.numbers import (
    Mark,
    ambiguous,
    is_blank,
    proven_mark,
    read_numbers,
    shapes_of,
)
from housedash.data.files.sheet import Cell, text_of
from housedash.data.options import UnclearError
from housedash.data.spelling import squeezed, tidy


@dataclass(frozen=True)
class Cells:
    """A column's cells, and the address in the file of the one at each position.

    Attributes:
        heading: The column's heading in the file, in plain spelling.
        is_confidential: Whether messages must keep its figures to themselves.
    """

    column: Column
    cells: Sequence[Cell]
    where: Callable[[int], str]
    heading: str = ""
    is_confidential: bool = False

    @cached_property
    def shapes(self) -> Sequence[Cell]:
        """How each number is written, whatever its value."""
        return shapes_of(self.cells)

    def own_mark(self) -> Mark | None:
        """The decimal mark, if this column proves it."""
        return proven_mark(self.cells[:5000]) or proven_mark(dict.fromkeys(self.shapes))

    def numbers(
        self, mark: Mark, scale: str = "", notes: list[str] | None = None
    ) -> NDArray[np.float64]:
        """Floats, with NaN for an empty cell. `scale` is what the user says of a ratio."""
        column, notes = self.column, [] if notes is None else notes
        values = read_numbers(self.cells, self.shapes, mark)
        if column.usual or column.unit.startswith("fraction"):
            has_sign = np.array([isinstance(cell, str) and "%" in cell for cell in self.cells])
            if column.usual and self._is_percent(values[~has_sign], column.usual, scale):
                notes.append(f"{column.name} is read as per cent.")
                has_sign[:] = True
            values[has_sign] /= 100
        if column.if_monthly != 1 and "month" in self.heading:
            notes.append(f"{column.name} is converted from months to years.")
            values *= column.if_monthly
        is_wrong = (
            (values < column.low) | (values > column.high) | (column.positive & (values <= 0))
        )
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
            s for s in dict.fromkeys(self.shapes) if isinstance(s, str) and set(marks) & set(s)
        ]
        for doubtful in ambiguous(marked)[:1]:
            position = self.shapes.index(marked[doubtful])
            raise UnclearError(
                f"{self._quoted(position)} at {self.where(position)} may have a decimal mark or a "
                "thousands mark.",
                "Save the table as xlsx, or import it with --decimal point or --decimal comma.",
                "decimal",
                {"point": "Decimal point: 1,234.5", "comma": "Decimal comma: 1.234,5"},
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
        """Tidy text; for a country its code, and for a category its declared name."""
        if not self.column.gaps and "" in self.cells:
            raise self._fault(self.cells.index(""))
        texts = {cell: tidy(text_of(cell)) for cell in set(self.cells)}
        if self.column.kind == "country":
            texts = {cell: text and places.named(text).code for cell, text in texts.items()}
        if self.column.categories:
            texts = self._categories(texts)
        return self._mapped(texts, str)

    def _categories(self, texts: Mapping[Cell, str]) -> dict[Cell, str]:
        known = {
            squeezed(spelling): name
            for name, spellings in self.column.categories.items()
            for spelling in (name, *spellings)
        }
        names = {cell: known.get(squeezed(text), "") for cell, text in texts.items()}
        if unknown := {cell for cell, name in names.items() if not name and not is_blank(cell)}:
            raise self._fault(next(i for i, cell in enumerate(self.cells) if cell in unknown))
        return names

    def _is_percent(
        self, values: NDArray[np.float64], usual: tuple[float, float], scale: str
    ) -> bool:
        """Whether ratios without a per cent sign are in per cent. Asks if they do not show it."""
        values = values[values > 0]
        if scale or not values.size:
            return scale == "percent"
        as_fraction, as_percent = (
            float(np.mean((usual[0] <= read) & (read <= usual[1])))
            for read in (values, values / 100)
        )
        # A stray per cent among fractions is out of range, and is named. The reverse would pass.
        if as_percent >= 0.5 and as_fraction <= 0.02:
            return True
        if as_fraction > 0.5 > as_percent:
            return False
        if as_percent > 0.9 and re.search("%|per ?cent|pct", self.heading):
            return True
        name = self.column.name
        raise UnclearError(
            f"It is not clear whether {name} is in per cent or in fractions. If the column mixes "
            "the two, correct the file first.",
            f"Import it with --percent {name} or --fraction {name}.",
            f"scale:{name}",
            {"percent": "Per cent: 1 means 1%", "fraction": "Fractions: 1 means 100%"},
        )

    def _mapped(self, values: Mapping[Cell, object], kind: type) -> NDArray[Any]:
        return np.array([values[cell] for cell in self.cells], dtype=kind)

    def _quoted(self, position: int) -> str:
        """A cell for a message. Of a confidential one, only as much as shows what is wrong."""
        cell = self.cells[position]
        if not self.is_confidential:
            return quote(cell)
        if self.column.is_numeric:
            text = text_of(cell)
            if re.search(r"[^\W\d]\W+[^\W\d]", text):  # Several words may be a name or an address.
                return "text"
            return quote(text if text in ("0", "#DIV/0!") else re.sub(r"\d", "#", text), 20)
        return quote(cell) if self.cells.count(cell) >= SMALLEST_CELL else "something else"

    def _fault(self, position: int) -> InputError:
        found = f"is {self._quoted(position)}" if self.cells[position] != "" else "is empty"
        found += " (digits hidden)" * (found.count("#") > str(self.cells[position]).count("#"))
        return InputError(
            f"At {self.where(position)}, {self.column.name} {found}: "
            f"it must be {self.column.allowed}."
        )


def _quarter(period: Period | None) -> int | None:
    if period is None or period.kind in ("year", "half"):
        return None
    is_quarter = period.kind == "quarter"
    return quarter_number(period.year, period.number if is_quarter else (period.number + 2) // 3)
