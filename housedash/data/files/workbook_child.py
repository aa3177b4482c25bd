"""The child process of `workbook`: a workbook on stdin, its cells on stdout.

It runs as a script and imports nothing of housedash, so that it starts at once.
"""

import io
import marshal
import sys
from contextlib import suppress
from datetime import date

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

_MEMORY = 1_500_000_000


def _cell(value: object) -> str | float:
    if isinstance(value, str):
        return value.strip()
    if isinstance(value, date):
        return value.isoformat()[:10]
    is_number = isinstance(value, int | float) and not isinstance(value, bool)
    return float(value) if is_number else str(value)  # type: ignore[arg-type]


def _main(cells_left: int) -> None:
    with suppress(ImportError, ValueError, OSError):  # Not every system can set the limit.
        import resource  # noqa: PLC0415

        resource.setrlimit(resource.RLIMIT_AS, (_MEMORY, _MEMORY))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    book = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
    sheets = []
    for about in book.sheets_metadata:
        if about.visible != SheetVisibleEnum.Visible or about.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet = book.get_sheet_by_name(about.name)
        if sheet.end is None:
            continue
        cells_left -= (sheet.end[0] + 1) * (sheet.end[1] + 1)
        if cells_left < 0:
            raise MemoryError
        rows = sheet.to_python(skip_empty_area=False)
        sheets.append((about.name, [list(map(_cell, row)) for row in rows]))
    sys.stdout.buffer.write(marshal.dumps(sheets))


if __name__ == "__main__":
    _main(int(sys.argv[1]))
