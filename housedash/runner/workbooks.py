"""Excel workbooks in which text stays text."""

import io
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from housedash.core.result import Table, as_list

Rows = Sequence[Sequence[object]]


def rows_in(table: Table) -> Iterable[Sequence[object]]:
    """A table's rows as plain values, with None in place of NaN."""
    return zip(*map(as_list, table.values()), strict=True)


def workbook(sheets: Mapping[str, Rows]) -> bytes:
    """One sheet for each list of rows, of which the first is its heading."""
    import xlsxwriter  # noqa: PLC0415 - slow to import, and seldom needed

    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        bold = book.add_format({"bold": True, "text_wrap": True, "valign": "top"})
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            sheet.add_write_handler(str, _write_text)
            sheet.freeze_panes(1, 0)
            sheet.set_column(0, len(rows[0]), 24)
            for index, row in enumerate(rows):
                sheet.write_row(index, 0, row, None if index else bold)
    return file.getvalue()


def _write_text(sheet: Any, row: int, column: int, text: str, style: Any = None) -> Any:
    """Left to itself, the library makes formulas and links of text, and takes <r>...</r> as XML."""
    if not text:
        return sheet.write_blank(row, column, None, style)
    if text.startswith("<r>") and text.endswith("</r>"):
        return sheet.write_rich_string(row, column, text[0], text[1], text[2:])
    return sheet.write_string(row, column, text, style)
