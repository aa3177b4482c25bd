"""What a series must satisfy before it is kept. A fault raises; a doubt adds a note."""

from collections.abc import Mapping

import numpy as np

from housedash.core.errors import InputError
from housedash.core.quarters import quarter_text
from housedash.data.dataset import (
    HOUSING,
    LARGEST_LEVEL,
    PAIRS,
    RATES,
    RATIO,
    SMALLEST_LEVEL,
    Series,
)

MIN_QUARTERS = 8
SHORT_QUARTERS = 40

_MAIN_RUN = 0.9  # The share of a series that must be unbroken for the rest to be a fringe.
_JUMP, _WILD_JUMP = 1.5, 5.0  # From one quarter to the next, as a factor either way.
_WANTED = "Import the index or the level instead."
_RATIO_TOLERANCE = 0.03
_RENT_IS_PRICE = (
    "It repeats the file's house prices, and contradicts the file's own price-to-rent ratio, so it "
    "cannot be the rent."
)
_REAL_RENT_DISAGREES = "The real price over this real rent contradicts the file's own ratio."
_UPSIDE_DOWN = (
    "The file's price-to-rent ratio moves with its rent over its price. Either prices and rents "
    "are swapped, or the ratio is a yield. Say which series is which with --measure."
)
_DRIFTS = (
    "It is the real price over the nominal rent, so it drifts with inflation. "
    "If the rent is real too, say so with --measure."
)


def checked(values: Mapping[int, float], measure: str, notes: list[str]) -> Series:
    """The series of a measure, from its values by quarter."""
    _require_enough(len(values))
    first = min(values)
    series = Series(first, np.full(max(values) - first + 1, np.nan))
    series.values[np.fromiter(values, int) - first] = list(values.values())
    if measure not in RATES:
        _require_levels(series, notes)
    elif np.nanmax(np.abs(series.values)) < 0.25:
        notes.append("It is taken as per cent a year. If 0.03 means 3%, multiply it by 100.")
    if measure in HOUSING:
        series = _unbroken(series, notes)
        _require_enough(len(series.values))
        _look_for_jumps(series, notes)
        if len(series.values) < SHORT_QUARTERS:
            notes.append(
                f"With {len(series.values)} quarters it is too short for a sound estimate."
            )
    elif np.isnan(series.values).any():
        notes.append(f"A gap at {_first_gap(series)} was left empty, like any later ones.")
    return series


def is_proportional(one: Series, other: Series, tolerance: float = 0.01) -> bool:
    """Whether two series differ, where both exist, by no more than their base year and rounding."""
    with np.errstate(all="ignore"):
        quotient = one.divided_by(other).values
    quotient = quotient[np.isfinite(quotient)]
    return len(quotient) >= MIN_QUARTERS and np.ptp(quotient) <= tolerance * abs(quotient.mean())


def is_the_same_series(price: Series, rent: Series) -> bool:
    """Whether a supposed rent follows a price so closely that it must be that price.

    Two producers' indices of the same prices differ a little, so yearly changes are compared. A
    true ratio of prices to rents varies about as much as prices do, and more than half as much in
    every country for which the BIS has prices and the OECD has rents.
    """
    ratio = price.divided_by(rent)
    if len(ratio.values) < MIN_QUARTERS:
        return False
    prices, ratios = np.log(price.over(ratio.first, ratio.last)), np.log(ratio.values)
    if np.ptp(ratios) < 0.02 * np.ptp(prices):
        return True
    unexplained = np.sqrt(np.mean((ratios[4:] - ratios[:-4]) ** 2))
    return len(ratios) >= SHORT_QUARTERS and unexplained < 0.5 * np.std(prices[4:] - prices[:-4])


def contradictions(held: Mapping[str, Series]) -> dict[str, str]:
    """Which of a country's series to leave out, and why, so that the rest agree with its ratio."""
    ratio = held.get(RATIO)
    if ratio is None:
        return {}
    faults: dict[str, str] = {}
    is_confirmed = False
    for price, rent in PAIRS:
        if price not in held or rent not in held:
            continue
        quotient = held[price].divided_by(held[rent])
        if len(ratio.divided_by(quotient).values) < MIN_QUARTERS:
            continue
        if is_proportional(ratio, quotient, _RATIO_TOLERANCE):
            is_confirmed = True
        elif is_the_same_series(held[price], held[rent]):
            faults[rent] = _RENT_IS_PRICE
        elif is_confirmed:
            faults[rent] = _REAL_RENT_DISAGREES
        elif is_proportional(ratio, held[rent].divided_by(held[price]), _RATIO_TOLERANCE):
            return dict.fromkeys((price, rent, RATIO), _UPSIDE_DOWN)
        else:
            kind = price.removesuffix("_price")
            fault = f"It does not move with the file's {kind} price over its rent"
            faults[RATIO] = f"{fault}, which is used instead."
            break
    if not is_confirmed and "real_price" in held and "rent" in held:
        mixed = held["real_price"].divided_by(held["rent"])
        # Over a short time, or with flat consumer prices, a sound ratio would look the same.
        if len(mixed.values) >= SHORT_QUARTERS and is_proportional(ratio, mixed):
            faults[RATIO] = _DRIFTS
    return faults


def check_ratio(held: Mapping[str, Series]) -> None:
    """Refuse a file's own price-to-rent ratio if its own prices and rents contradict it."""
    for fault in contradictions(held).values():
        raise InputError(fault)


def _require_enough(count: int) -> None:
    if count < MIN_QUARTERS:
        raise InputError(f"It has too few quarters: {count}, where {MIN_QUARTERS} is the least.")


def _require_levels(series: Series, notes: list[str]) -> None:
    known = series.values[~np.isnan(series.values)]
    if (bad := np.flatnonzero(series.values <= 0)).size:
        example = f"{series.values[bad[0]]:g} in {quarter_text(series.first + bad[0])}"
        if len(bad) > 1 and np.median(np.abs(known)) < 25:
            raise InputError(
                f"It looks like growth rates, not an index: {len(bad)} values are zero or "
                f"negative, such as {example}. {_WANTED}"
            )
        raise InputError(
            f"It has a value at or below zero, {example}. A price, rent or index must be positive."
        )
    if known.max() > LARGEST_LEVEL or known.min() < SMALLEST_LEVEL:
        raise InputError(f"Its values, from {known.min():g} to {known.max():g}, are out of range.")
    # A level moves by a per cent or two a quarter, or else keeps rising. A growth rate swings.
    moves = np.diff(np.log(known))
    typical = float(np.median(np.abs(moves)))
    level = float(np.median(known))
    doubtful, certain = (0.025, 0.05) if level < 25 else (0.1, 0.25)
    if typical > doubtful and np.mean(moves < 0) > 0.25:
        swing = f"its values, about {level:.3g}, swing by {typical:.0%} of their size a quarter."
        if typical > certain:
            raise InputError(f"It looks like growth rates, not an index: {swing} {_WANTED}")
        notes.append(f"Check that it is an index and not growth rates: {swing}")


def _first_gap(series: Series) -> str:
    is_missing = np.isnan(series.values)
    start = int(np.argmax(is_missing))
    stop = start + int(np.argmin(is_missing[start:]))
    first, last = quarter_text(series.first + start), quarter_text(series.first + stop - 1)
    return first if first == last else f"{first} to {last}"


def _unbroken(series: Series, notes: list[str]) -> Series:
    """The series less a broken fringe, as old ones have at their start."""
    known = np.flatnonzero(~np.isnan(series.values))
    runs = np.split(known, np.flatnonzero(np.diff(known) > 1) + 1)
    if len(runs) == 1:
        return series
    longest = max(reversed(runs), key=len)
    gap = f"It has a gap: no value for {_first_gap(series)}"
    gap += f" (the first of {len(runs) - 1} gaps)." if len(runs) > 2 else "."
    if len(longest) < _MAIN_RUN * len(known):
        restart = quarter_text(series.first + runs[-1][0])
        raise InputError(f"{gap} Fill it, or keep one side, as with --start {restart} or --end.")
    kept = Series(series.first + int(longest[0]), series.values[longest])
    notes.append(f"{gap} Only the unbroken run, {kept.span}, was kept.")
    return kept


def _look_for_jumps(series: Series, notes: list[str]) -> None:
    moves = np.abs(np.diff(np.log(series.values)))
    at = int(np.argmax(moves))
    jump = (
        f"It jumps from {series.values[at]:g} to {series.values[at + 1]:g} in "
        f"{quarter_text(series.first + at + 1)}. Look there for a typing error or a new base year."
    )
    if moves[at] > np.log(_WILD_JUMP):
        raise InputError(jump)
    if moves[at] > np.log(_JUMP):
        notes.append(jump)
