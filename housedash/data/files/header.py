"""Finding the header of a plain table, and the rows beneath it."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from housedash.core.errors import InputError, repeated
from housedash.core.tables import TableKind
from housedash.data.files.numbers import is_number
from housedash.data.files.sheet import Cell, Sheet, text_of
from housedash.data.spelling import plain, squeezed

_ROWS_SEARCHED = 50
_MAX_COLUMNS = 500
_REMARK = re.compile(r"\s*[(\[].*")  # As the unit in "Income (EUR)".
_UNIT = re.compile(r"( in)? (eur|euros?|usd|gbp|chf|sek|nok|dkk|pct|per ?cent)$")
_TOTAL = re.compile(r"(grand )?(totals?|sum|average|mean):?", re.IGNORECASE)


@dataclass(frozen=True)
class Header:
    """A row of a sheet, taken as the header of a kind of table.

    Attributes:
        names: Each column's declared name, or else its heading in that style; "" if it has none.
    """

    kind: TableKind
    sheet: Sheet
    row: int
    names: list[str]

    @property
    def missing(self) -> list[str]:
        """The required columns that it lacks."""
        choices = map(self.kind.with_alternatives, self.kind.required)
        return [" or ".join(names) for names in choices if not set(names) & set(self.names)]

    def positions(self) -> dict[str, int]:
        """The position of each column that has a heading."""
        if len(self.sheet.rows[self.row]) > _MAX_COLUMNS:
            raise InputError(f"It has more than the limit of {_MAX_COLUMNS} columns.")
        positions: dict[str, int] = {}
        for position, name in enumerate(self.names):
            first = positions.setdefault(name, position)
            rows = self.sheet.rows[self.row + 1 :] if name and first != position else []
            if any(row[first] != row[position] for row in rows):
                raise repeated(name)
        return {name: position for name, position in positions.items() if name}

    def body(self, notes: list[str]) -> list[int]:
        """The rows of data: neither empty, nor the header again, nor units, nor footnotes."""
        rows, header = self.sheet.rows, self.sheet.rows[self.row]
        body = [
            index
            for index in range(self.row + 1, len(rows))
            if rows[index].count("") < len(header) and rows[index] != header
        ]
        if body and self._is_units(rows[body[0]]):
            notes.append(f"Line {body.pop(0) + 1} is taken for units, and left out.")
        footnotes = []
        while body and self._is_footnote(rows[body[-1]]):
            footnotes.append(body.pop())
        while (
            body
            and self.kind.may_end_in_total
            and any(_TOTAL.fullmatch(str(c)) for c in rows[body[-1]][:1])
        ):
            notes.append(f"Line {body.pop() + 1} is taken for a total, and left out.")
        if not body:
            raise InputError("It has a header, but no rows of numbers beneath it.")
        if footnotes:
            notes.append(f"The text from line {footnotes[-1] + 1} on is left out.")
        end = max(position for position, name in enumerate(self.names) if name) + 1
        for index in body if self.sheet.separator == "," and end < len(header) else ():
            if any(map(is_number, rows[index][end:])):
                raise InputError(
                    f"Line {index + 1} has more cells than the header, as if a comma had split a "
                    "number. Save the file with semicolons, or with decimal points."
                )
        return body

    def _is_units(self, row: Sequence[Cell]) -> bool:
        numeric = {column.name for column in self.kind.columns if column.is_numeric}
        cells = [cell for name, cell in zip(self.names, row, strict=False) if name in numeric]
        return not any(map(is_number, row)) and any(cell != "" for cell in cells)

    def _is_footnote(self, row: Sequence[Cell]) -> bool:
        filled = [cell for cell in row if cell != ""]
        return len(filled) < max(len(self.kind.required), 2) and not any(map(is_number, filled))


def nearest_header(sheets: Iterable[Sheet], kinds: Sequence[TableKind]) -> Header | None:
    """Of the rows near the top that name a required column, the one that lacks the fewest."""
    headers = [
        Header(kind, sheet, row, _names(cells, kind))
        for sheet in sheets
        for row, cells in enumerate(sheet.rows[:_ROWS_SEARCHED])
        for kind in kinds
    ]
    return min(
        (each for each in headers if len(each.missing) < len(each.kind.required)),
        key=lambda each: (len(each.missing), -len(each.kind.required)),
        default=None,
    )


def _names(cells: Sequence[Cell], kind: TableKind) -> list[str]:
    texts = list(map(text_of, cells[:_MAX_COLUMNS]))
    names = [plain(text).replace(" ", "_")[:60] for text in texts]
    headings = [plain(_REMARK.sub("", text)) for text in texts]
    exact = [heading.replace(" ", "") for heading in headings]
    without_units = [squeezed(_UNIT.sub("", heading)) for heading in headings]
    for column in kind.columns:
        found = without_units if column.headings else exact
        spellings = map(squeezed, (*column.headings, column.name))
        best = next((each for each in spellings if each in found), None)
        for position, heading in enumerate(found):
            if heading == best:
                names[position] = column.name
            elif best and names[position] == column.name:  # "Loan", an id, beside "Loan amount".
                names[position] += f"_(column_{position + 1})"
    return names
