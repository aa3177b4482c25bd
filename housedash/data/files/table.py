"""Labelled series as a file has them, before anything is known of what they measure."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from housedash.data.files.dates import Period
from housedash.data.files.sheet import Cell

MAX_SERIES = 5_000


class Label(NamedTuple):
    """A text that describes a series, and the heading of the row or column that it stands in."""

    heading: str
    text: str


class Observation(NamedTuple):
    """A cell that is not blank, its date, and its place in the table."""

    period: Period
    cell: Cell
    row: int
    column: int


class RawSeries(NamedTuple):
    """A series as the file has it."""

    labels: tuple[Label, ...]
    observations: list[Observation]


@dataclass(frozen=True)
class Table:
    """The series of one table.

    Attributes:
        series: In the file's order.
        titles: The lines above the table.
        footnotes: The lines below it.
        notes: What was left out.
        where: The address in the file of an observation's row and column.
    """

    series: list[RawSeries]
    titles: list[Label]
    footnotes: list[str]
    notes: list[str]
    where: Callable[[int, int], str]
