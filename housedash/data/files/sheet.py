"""A grid of cells, and the limits on what is read into one."""

from dataclasses import dataclass
from typing import NamedTuple

from housedash.core.errors import InputError

MAX_BYTES = 50_000_000  # Of a file, and of a text file once unzipped.
MAX_WORKBOOK_BYTES = 200_000_000  # Of a workbook's XML, which is several times as wordy.
MAX_CELLS = 10_000_000

Cell = str | float  # Text is trimmed and dates are ISO text. Only workbooks hold floats.


class Limits(NamedTuple):
    """The most that a file may hold, and what to do about one that holds more."""

    size: int = MAX_BYTES
    lines: int = 1_048_576  # As in a spreadsheet.
    cells: int = MAX_CELLS
    advice: str = "Export fewer series"


USUAL = Limits()
LARGE = Limits(150_000_000, 2_000_000, 20_000_000, "Export fewer rows or columns")


@dataclass(frozen=True)
class Sheet:
    """Rows of equal length. Row 0 is the file's line 1.

    Attributes:
        rows: The cells, "" where empty.
        name: The sheet's name in a workbook, else "".
        separator: The separator of a text file, else "".
        notes: What had to be guessed to read it.
    """

    rows: list[list[Cell]]
    name: str = ""
    separator: str = ""
    notes: tuple[str, ...] = ()

    def where(self, row: int, column: int) -> str:
        """A cell's address, as the user would look for it."""
        if self.separator:
            return f"line {row + 1}, column {column + 1}"
        return f"cell {column_letters(column)}{row + 1} of sheet {self.name!r}"


def column_letters(column: int) -> str:
    """Write 0 as "A" and 26 as "AA"."""
    return (column_letters(column // 26 - 1) if column >= 26 else "") + chr(65 + column % 26)


def text_of(cell: Cell) -> str:
    """A cell as text, with 1995.0 written "1995"."""
    return cell if isinstance(cell, str) else f"{cell:.15g}"


def too_large(what: str, limit: int = MAX_BYTES, advice: str = USUAL.advice) -> InputError:
    """Build the error for a file past a limit on bytes."""
    return InputError(f"{what} more than the limit of {limit // 1_000_000} MB. {advice}.")


def too_many_cells(limits: Limits = USUAL) -> InputError:
    """Build the error for a file past the limit on cells."""
    return InputError(
        f"It spans more than the limit of {limits.cells:,} cells. {limits.advice}, "
        "or delete stray cells far from the table."
    )
