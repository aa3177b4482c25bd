"""Numbers as they are written: either decimal mark, grouped digits, flags, and marks for none."""

import math
import re
from collections.abc import Iterable, Sequence
from typing import Literal

from housedash.data.files.sheet import Cell

Mark = Literal[".", ","]

_NONE = re.compile(
    r"[-.:\u2026\u2013\u2014/_*]*|:\s*\w{1,3}|\(?x\)?|\[\w\]|#?n[./]?[adv]\.?|nan|null|none|missing",
    re.IGNORECASE,
)
_NUMBER = re.compile(
    r"'?[$\u20ac\u00a3]?\s?(?P<sign>[-+\u2212\u2013]?)[$\u20ac\u00a3]?"
    r"(?P<digits>(?:\d{1,3}(?:[\s'\u2019]\d{3})+|(?=[.,]?\d))[\d.,]*)(?P<power>[eE][-+]?\d+)?"
    r"\s?[%$\u20ac\u00a3]?\s*(?:\*+|[(\[][a-zA-Z]{1,2}[)\]]|(?<=\s)[bdefpru]{1,3}|[pr])?"
)
_DIGITS = {
    ".": re.compile(r"(\d*|[1-9]\d{0,2}(,\d{3})+)(\.\d*)?"),
    ",": re.compile(r"(\d*|[1-9]\d{0,2}(\.\d{3})+)(,\d*)?"),
}
_SPACING = re.compile(r"[\s'\u2019]")


def is_blank(cell: Cell) -> bool:
    """Whether a cell is empty, or says that there is no value, as ":" and "n/a" do."""
    return cell == "" or (isinstance(cell, str) and _NONE.fullmatch(cell) is not None)


def is_number(cell: Cell) -> bool:
    """Whether a cell is a number with one decimal mark or the other."""
    return read_number(cell, ".") is not None or read_number(cell, ",") is not None


def read_number(cell: Cell, mark: Mark) -> float | None:
    """The number in a cell, less any flag such as "84.2 p"; None if it holds no finite one."""
    if not isinstance(cell, str):
        return cell if math.isfinite(cell) else None
    if len(cell) > 40:
        return None
    # Nearly always, and much quicker.
    if cell.isascii() and cell.removeprefix("-").replace(mark, "", 1).isdigit():
        return float(cell.replace(",", "."))
    found = _NUMBER.fullmatch(cell)
    if not found or not _DIGITS[mark].fullmatch(digits := _SPACING.sub("", found["digits"])):
        return None
    digits = digits.replace("," if mark == "." else ".", "").replace(",", ".")
    value = float(digits + (found["power"] or ""))
    return (value if found["sign"] in "+" else -value) if math.isfinite(value) else None


def proven_mark(cells: Iterable[Cell], enough: int = 25) -> Mark | None:
    """The decimal mark, by a vote of the cells that only one mark can read."""
    votes = {".": 0, ",": 0}
    for cell in cells:
        if isinstance(cell, str) and ("." in cell or "," in cell):
            as_point, as_comma = read_number(cell, "."), read_number(cell, ",")
            if (as_point is None) != (as_comma is None):
                votes["." if as_comma is None else ","] += 1
                if sum(votes.values()) == enough:
                    break
    return None if not any(votes.values()) else "." if votes["."] >= votes[","] else ","


def ambiguous(cells: Sequence[Cell]) -> list[int]:
    """The positions of cells such as "1,234", whose value hangs on the decimal mark."""
    return [i for i, cell in enumerate(cells) if read_number(cell, ".") != read_number(cell, ",")]
