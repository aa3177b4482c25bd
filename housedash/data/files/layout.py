"""Finding the tables in a sheet, long or wide, with their dates running down or across.

A sheet with its dates across is turned on its side, so that one reading serves all.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from housedash.data.files.block import MAX_HEADER_ROWS, Block, is_numeric, title_of
from housedash.data.files.dates import Order
from housedash.data.files.sheet import Sheet
from housedash.data.files.table import Table
from housedash.data.files.time_axis import Axis, Column, date_columns


def find_tables(sheet: Sheet, order: Order | None = None) -> list[Table]:
    """The tables in a sheet: none if it has no dates, several if each has its own beside it."""
    columns: Sequence[Column] = list(zip(*sheet.rows, strict=True))
    down, across = date_columns(columns), date_columns(sheet.rows)
    if not down and not across:
        return []
    if _best_score(across) > _best_score(down):
        return [_turned(sheet, max(across, key=lambda axis: axis.score), order)]
    tables = []
    for axis, span in _side_by_side(columns, down):
        block = Block(columns, axis, span, order, sheet.where)
        if sheet.separator == ",":
            block.refuse_split_numbers()
        tables.append(block.table([], []))
    return tables


def _best_score(axes: list[Axis]) -> float:
    return max((axis.score for axis in axes), default=0)


def _turned(sheet: Sheet, axis: Axis, order: Order | None) -> Table:
    top = min(axis.column, axis.column if axis.part_column is None else axis.part_column)
    rows = range(top, len(sheet.rows))
    block = Block(sheet.rows, axis, rows, order, lambda column, row: sheet.where(row, column))
    titles = [title for row in sheet.rows[:top] if (title := title_of(row))]
    below = sheet.rows[max(block.value_columns, default=top) + 1 :][:MAX_HEADER_ROWS]
    return block.table(titles, [note.text for row in below if (note := title_of(row))])


def _side_by_side(columns: Sequence[Column], axes: list[Axis]) -> Iterator[tuple[Axis, range]]:
    """Split at each column of dates that has numbers on both sides."""
    best = max(axes, key=lambda axis: axis.score)
    rivals = [axis for axis in axes if axis.score >= min(best.score, 8)]
    timed = {axis.column for axis in axes} | {axis.part_column for axis in axes}
    numeric = [i for i, column in enumerate(columns) if i not in timed and is_numeric(column)]
    edges = [
        right.column
        for left, right in pairwise(rivals)
        if any(left.column < i < right.column for i in numeric) and numeric[-1] > right.column
    ]
    for start, stop in pairwise([0, *edges, len(columns)]):
        inside = [axis for axis in rivals if start <= axis.column < stop]
        yield max(inside, key=lambda axis: axis.score), range(start, stop)
