"""Calendar quarters as whole numbers, so that they can be subtracted and kept in arrays."""

import re


def quarter_number(year: int, quarter: int) -> int:
    """The number of a year's first, second, third or fourth quarter."""
    return 4 * year + quarter - 1


def quarter_text(number: int) -> str:
    """Write a quarter as "1970Q1"."""
    return f"{number // 4}Q{number % 4 + 1}"


def read_quarter(text: str) -> int | None:
    """Read "1970Q1" or "1970-q1"; None if the text is no such quarter."""
    found = re.fullmatch(r"([12]\d{3})[ -]?Q([1-4])", text.strip(), re.IGNORECASE)
    return quarter_number(int(found[1]), int(found[2])) if found else None
