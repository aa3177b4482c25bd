"""Numbers as they are written: either decimal mark, grouped digits, flags, and marks for none."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Literal, cast

import numpy as np
from numpy.typing import NDArray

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
_TO_SHAPE = str.maketrans("23456789", "11111111")
_ORNAMENTS = " \u00a0\u202f'\u2019%$\u20ac\u00a3"
_TO_BARE = {
    ".": str.maketrans("", "", _ORNAMENTS + ","),
    ",": str.maketrans(",", ".", _ORNAMENTS + "."),
}
_BARE = re.compile(r"-?[0-9]*\.?[0-9]*")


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


def shapes_of(cells: Sequence[Cell]) -> Sequence[Cell]:
    """Write "2,507.25" as "1,101.11". A million cells have few shapes, which are quick to check."""
    return _translated(cells, _TO_SHAPE)


def read_numbers(cells: Sequence[Cell], shapes: Sequence[Cell], mark: Mark) -> NDArray[np.float64]:
    """`read_number` for a whole column, with NaN for None. Only odd cells are read one by one."""
    if shapes is cells:
        return np.array([read_number(cell, mark) for cell in cells], dtype=float)
    odd = {
        shape
        for shape in set(shapes)
        if read_number(shape, mark) is None
        or not _BARE.fullmatch(str(shape).translate(_TO_BARE[mark]))
    }
    bare: Sequence[Cell | None] = _translated(cells, _TO_BARE[mark])
    if odd:
        bare = [
            read_number(cell, mark) if shape in odd else digits
            for cell, shape, digits in zip(cells, shapes, bare, strict=True)
        ]
    return np.array(bare, dtype=float)


def _translated(cells: Sequence[Cell], table: Mapping[int, int | None]) -> Sequence[Cell]:
    """All cells at once. They come back as they are if any is a float or has a line break."""
    try:
        parts = "\n".join(cast(Sequence[str], cells)).translate(table).split("\n")
    except TypeError:
        return cells
    return parts if len(parts) == len(cells) else cells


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
