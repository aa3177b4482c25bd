"""Numbers as they stand in sentences."""

from collections.abc import Sequence
from typing import SupportsFloat

MINUS = "\N{MINUS SIGN}"


def percent(fraction: SupportsFloat, decimals: int = 0, *, signed: bool = False) -> str:
    """Write 0.034 as "3%", "3.4%" or "+3.4%"."""
    return number(100 * float(fraction), decimals, signed=signed) + "%"


def exact_percent(fraction: float) -> str:
    """Write a value that a user has set with the digits that it has: "3%" or "4.55%"."""
    return f"{100 * fraction:.5g}%"


def number(value: float, decimals: int = 0, *, signed: bool = False) -> str:
    """Write a number with a true minus sign, and no sign if it rounds to zero."""
    rounded = round(value, decimals)
    sign = MINUS if rounded < 0 else "+" if signed and rounded > 0 else ""
    return f"{sign}{abs(rounded):,.{decimals}f}"


def listed(items: Sequence[str], separator: str = ", ") -> str:
    """Write "a", "a and b" or "a, b and c". Items that hold an "and" need another separator."""
    if len(items) < 2:
        return "".join(items)
    is_plain = separator == ", " or not any(" and " in item for item in items)
    last = " and " if is_plain else f"{separator}and "
    return (", " if is_plain else separator).join(items[:-1]) + last + items[-1]
