"""A plain table, understood: its columns checked against their declaration."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import chain
from pathlib import PurePath
from typing import Any

from numpy.typing import NDArray

from housedash.core.errors import InputError, quote, unknown
from housedash.core.quarters import quarter_text
from housedash.core.result import Table
from housedash.core.tables import Column, TableKind
from housedash.data.dataset import Origin
from housedash.data.files.columns import Cells
from housedash.data.files.header import Header, nearest_header
from housedash.data.files.numbers import is_number, proven_mark
from housedash.data.files.sheet import LARGE, USUAL, Cell, Limits, Sheet, text_of
from housedash.data.options import Options
from housedash.data.spelling import plain, tidy
from housedash.data.stored_table import StoredTable

_NAMES_SHOWN = 8


@dataclass(frozen=True)
class TableReading:
    """A table that is fit to store, and what was guessed or left out on the way."""

    table: StoredTable
    notes: list[str]


def header_of(sheets: Sequence[Sheet], kind: TableKind) -> Header:
    """The header of a file that must be of this kind, or an error that says what it lacks."""
    header = nearest_header(sheets, [kind])
    if header and not header.missing:
        return header
    lack = f"Line {header.row + 1} lacks {', '.join(header.missing)}. " if header else ""
    needed = ", ".join(" or ".join(kind.with_alternatives(name)) for name in kind.required)
    raise InputError(f"{lack}It needs a header row with {needed}.")


def limits_of(kind: TableKind | None) -> Limits:
    """The limits on the size of a file of this kind, or of series."""
    return LARGE if kind and kind.is_large else USUAL


def read_table(header: Header, file_name: str, options: Options) -> TableReading:
    """Read the rows under a header. The first fault raises, with its line, column and value."""
    kind, notes = header.kind, list(header.sheet.notes)
    ratios = [column.name for column in kind.columns if column.usual]
    for name in sorted(options.scales.keys() - set(ratios)):
        raise unknown("ratio", name, ratios or ["none in this table"])
    body = header.body(notes)
    columns = _arrays(_cells(header, body, notes), header.sheet.separator, options, notes)
    _check_key(kind.key, columns, body)
    kind.check(columns)
    dates = [c.name for c in kind.columns if c.kind == "quarter" and c.name in kind.key]
    ends = [columns[name].max() for name in dates if name in columns]
    origin = Origin(
        tidy(options.name or PurePath(file_name).stem) or kind.name,
        tidy(options.source or file_name),
        tidy(options.vintage or (f"data to {quarter_text(ends[0])}" if ends else "undated")),
        date.today().isoformat(),
    )
    return TableReading(StoredTable(kind.name, origin, columns), notes)


def _cells(header: Header, body: Sequence[int], notes: list[str]) -> list[Cells]:
    """The declared columns, and the further ones that hold numbers if the table takes any."""
    sheet, kind, positions = header.sheet, header.kind, header.positions()
    declared = {each.name: each for each in kind.columns if each.instead_of not in positions}
    rows = [sheet.rows[index] for index in body]

    def cells_at(position: int, column: Column) -> Cells:
        heading = plain(text_of(sheet.rows[header.row][position]))
        if column.headings and column.name.replace("_", " ") not in heading:
            renamed.append(f"{quote(heading)} as {column.name}")
        cells = _without(column.signs, [row[position] for row in rows])
        return Cells(
            column, cells, lambda i: sheet.where(body[i], position), heading, kind.is_confidential
        )

    kept, left_out = [], []
    renamed: list[str] = []
    for name, position in positions.items():
        if name in declared:
            kept.append(cells_at(position, declared[name]))
        elif kind.further and any(is_number(row[position]) for row in rows):
            kept.append(cells_at(position, Column(name, kind.further, gaps=True)))
        else:
            left_out.append(name)
    if renamed:
        notes.append(f"It reads {', '.join(renamed)}.")
    if left_out:
        more = ", and more" if len(left_out) > _NAMES_SHOWN else ""
        notes.append(f"These columns are not used: {', '.join(left_out[:_NAMES_SHOWN])}{more}.")
    return kept


def _without(signs: str, cells: list[Cell]) -> list[Cell]:
    """The cells less a unit before or after each number, if the first ones have such a unit."""
    unit = re.compile(rf"^(?:{signs})\s?(?=[-\d])|(?<=\d)\s?(?:{signs})$", re.IGNORECASE)
    if not signs or not any(unit.search(text_of(cell)) for cell in cells[:5000]):
        return cells
    bare = {cell: unit.sub("", cell) if isinstance(cell, str) else cell for cell in set(cells)}
    return [bare[cell] for cell in cells]


def _arrays(
    every: list[Cells], separator: str, options: Options, notes: list[str]
) -> dict[str, NDArray[Any]]:
    numeric = [each.cells[:5000] for each in every if each.column.is_numeric]
    neighbours = proven_mark(chain.from_iterable(zip(*numeric, strict=True)))
    arrays: dict[str, NDArray[Any]] = {}
    while every:  # Each column's working copies are freed before the next is read.
        each = every.pop(0)
        name = each.column.name
        if each.column.is_numeric:
            mark = options.decimal or each.own_mark() or neighbours
            if mark is None:
                each.refuse_ambiguous(separator)
            arrays[name] = each.numbers(mark or ".", options.scales.get(name, ""), notes)
        elif each.column.kind == "quarter":
            arrays[name] = each.quarters(options.date_order)
        else:
            arrays[name] = each.texts()
    return arrays


def _check_key(key: Sequence[str], columns: Table, body: Sequence[int]) -> None:
    names = [name for name in key if name in columns]
    seen: dict[tuple[Any, ...], int] = {}
    for index, values in enumerate(zip(*(columns[name].tolist() for name in names), strict=True)):
        if (first := seen.setdefault(values, index)) != index:
            raise InputError(
                f"Lines {body[first] + 1} and {body[index] + 1} are both for "
                f"{_in_words(dict(zip(names, values, strict=True)))}. Keep one."
            )


def _in_words(row: Mapping[str, Any]) -> str:
    """Only quarters are held as integers."""
    return ", ".join(
        f"{name} {quarter_text(value) if isinstance(value, int) else text_of(value)}"
        for name, value in row.items()
    )
