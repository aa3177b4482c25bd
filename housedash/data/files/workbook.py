"""Workbooks: xlsx, xls and ods, read in a process of their own.

The reader allocates a sheet's whole rectangle, so a tiny file with one far-off cell can ask for
gigabytes and abort the process. A child with a limit on memory and time takes that fall instead.
"""

import marshal
import re
import subprocess
import sys
from pathlib import Path

from housedash.core.errors import InputError
from housedash.data.files.sheet import MAX_CELLS, Sheet, too_many_cells

_SECONDS = 30
_CHILD = Path(__file__).with_name("workbook_child.py")


def read_workbook(content: bytes) -> list[Sheet]:
    """The visible sheets, with the values that formulas last had."""
    try:
        child = subprocess.run(
            [sys.executable, "-P", str(_CHILD), str(MAX_CELLS)],
            input=content,
            capture_output=True,
            timeout=_SECONDS,
            check=False,
        )
    except subprocess.TimeoutExpired:
        raise InputError(f"It takes over {_SECONDS} s to open. Save the table as CSV.") from None
    if re.search(rb"allocation|MemoryError|Cell limit", child.stderr):
        raise too_many_cells()
    if child.returncode:
        raise InputError(
            "It cannot be opened as a workbook: it is damaged, has a password, or is another kind "
            "of document. Save it again as xlsx or CSV."
        )
    return [Sheet(rows, name) for name, rows in marshal.loads(child.stdout)]
