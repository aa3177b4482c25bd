"""A path of interest rates that the user pastes from a spreadsheet."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise
from numbers import Real

from housedash.core.errors import InputError, quote
from housedash.core.fields import Field, Value
from housedash.core.quarters import quarter_number, quarter_text
from housedash.core.words import MINUS

MOST_QUARTERS = 81  # Today and twenty years.
LOWEST, HIGHEST = -10.0, 100.0  # Per cent a year.
_LONGEST_TEXT = 5000
_NUMBER = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)%?")
_QUARTER = re.compile(
    r"\b(?:([12]\d{3})[ :-]?Q([1-4])|Q([1-4])[ /-]?([12]\d{3}))\b[,:]?", re.IGNORECASE
)


@dataclass(frozen=True, kw_only=True)
class RatePath(Field):
    """Levels of a rate in per cent a year, one a quarter. It is kept as text: "3 3.5 4".

    A row or a column is read, with or without a heading, quarters beside the rates, per cent signs
    and decimal commas. In Python it may also be a list of numbers.
    """

    @property
    def allowed(self) -> str:
        return f"2 to {MOST_QUARTERS} rates in per cent a year, one a quarter, or empty"

    def read(self, raw: object) -> str | None:
        try:
            return self.parse(self.label, raw)
        except InputError:
            return None

    def parse(self, name: str, raw: object) -> str:
        try:
            return " ".join(f"{level + 0.0:.6g}" for level in _levels(_as_text(raw)))
        except InputError as error:
            raise InputError(f"The path of rates cannot be read. {error}") from None

    def show(self, value: Value) -> str:
        levels = str(value).split()
        return f"{len(levels)} rates from {levels[0]}% to {levels[-1]}%" if levels else "none"


def _as_text(raw: object) -> str:
    if isinstance(raw, str | Real):
        return str(raw)
    if not isinstance(raw, Iterable):
        raise InputError(f"It must be text or a list of numbers, not {quote(raw)}.")
    return "\n".join(map(str, raw))


def _levels(text: str) -> list[float]:
    if len(text) > _LONGEST_TEXT:
        raise InputError(f"It is too long: the limit is {MOST_QUARTERS} quarters.")
    text = re.sub(r"[^\S\t\r\n]+%", "%", text.replace(MINUS, "-"))
    text = re.sub(r'["\[\]\ufeff]', "", text).strip()
    if not text:
        return []
    quarters = [
        quarter_number(int(m[1] or m[4]), int(m[2] or m[3])) for m in _QUARTER.finditer(text)
    ]
    for before, after in pairwise(quarters):
        if after != before + 1:
            raise InputError(
                f"{quarter_text(after)} follows {quarter_text(before)}. Give every quarter, in "
                "order."
            )
    levels = [_level(cell, rank) for rank, cell in enumerate(_cells(text), 1)]
    if quarters and len(quarters) != len(levels):
        raise InputError(f"It has {len(quarters)} quarters but {len(levels)} rates.")
    if len(levels) < 2:
        raise InputError("It needs today's rate and at least one more, one for each quarter.")
    if len(levels) > MOST_QUARTERS:
        raise InputError(f"It has {len(levels)} rates, and the limit is {MOST_QUARTERS}.")
    return levels


def _cells(text: str) -> list[str]:
    """The cells that should hold rates: all but the quarters and a heading."""
    rows = [_row(line) for line in text.splitlines()]
    if len(rows) > 1 and _is_heading(rows[0]):
        del rows[0]
    if len(rows) == 1:
        row = rows[0]
        cells = row[1:] if len(row) > 1 and _is_heading(row[:1]) else row
        return [piece for cell in cells for piece in _split_at_commas(cell)]
    for line, row in enumerate(rows, 1):
        if len(row) > 1:
            raise InputError(
                f"Row {line} has {len(row)} cells, such as {quote(row[0])}. Paste one row or one "
                "column of rates; only quarters such as 2027Q1 may stand beside them."
            )
    return [row[0] if row else "" for row in rows]


def _row(line: str) -> list[str]:
    """A line's cells. Spaces part numbers, but not the words of a heading."""
    line = _QUARTER.sub(" ", line).strip(" \t;,\N{NO-BREAK SPACE}")
    if not line:
        return []
    if re.search(r"[\t;]", line):
        return [cell.strip() for cell in re.split(r"[\t;]", line)]
    return [line] if _is_heading([line]) else re.split(r",?\s+", line)


def _is_heading(cells: list[str]) -> bool:
    """Words, or nothing but quarters. A mark for a missing value is no heading."""
    missing = re.compile(r"#.*|n/?a|nan|none|null|inf", re.IGNORECASE)
    return all(
        re.search(r"[^\W\d]{2}", cell)
        and not missing.fullmatch(cell)
        and sum(bool(_NUMBER.fullmatch(word.rstrip(","))) for word in cell.split()) < 2
        and not _NUMBER.fullmatch(cell.split()[0])
        for cell in cells
    )


def _split_at_commas(cell: str) -> list[str]:
    """One comma among digits is a decimal comma; any other commas separate rates."""
    return [cell] if _NUMBER.fullmatch(cell) else cell.split(",")


def _level(cell: str, rank: int) -> float:
    if not cell:
        raise InputError(f"Entry {rank} is empty. Give a rate for every quarter.")
    if not _NUMBER.fullmatch(cell):
        raise InputError(f"Entry {rank}, {quote(cell)}, is not a number.")
    level = float(cell.removesuffix("%").replace(",", "."))
    if not LOWEST <= level <= HIGHEST:
        raise InputError(
            f"Entry {rank}, {quote(cell)}, is not a rate in per cent a year from {LOWEST:g} to "
            f"{HIGHEST:g}. Leave out years, and write 350 basis points as 3.5."
        )
    return level
