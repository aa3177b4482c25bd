"""One move of a shared lever, and how a model says what it does in common units."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from types import MappingProxyType
from typing import NamedTuple

import numpy as np

from housedash.core.parameters import Values
from housedash.core.result import Floats, Result

UNSURE = "sign depends on the grid"  # Words for the note of an outcome in `Effects.unsure`.
HORIZONS = {"price_on_impact": 0, "price_after_2_years": 2, "price_after_6_years": 6}


class Effect(NamedTuple):
    """A change from the baseline as a fraction, and a few words on what was measured.

    Without a value, the note gives the reason.
    """

    value: float | None
    note: str


def lacking(reason: str, *outcomes: str) -> dict[str, Effect]:
    """The same reason for several outcomes that a model cannot give."""
    return dict.fromkeys(outcomes, Effect(None, reason))


def difference(before: Result, after: Result, name: str) -> float:
    """How a summary value changed; NaN if either does not exist."""
    old, new = (np.float64(result.summary[name]) for result in (before, after))
    return float(new - old)


@dataclass(frozen=True)
class Effects:
    """What a move does in one model.

    Attributes:
        outcomes: By the names in `studies.agreement.OUTCOMES`.
        years: Since the move. It is empty if the model gives no path.
        price: The price level over that without the move, less one.
        unsure: The outcomes whose sign changes with the grid, and so is not to be counted.
    """

    outcomes: Mapping[str, Effect]
    years: Floats = field(default_factory=lambda: np.empty(0))
    price: Floats = field(default_factory=lambda: np.empty(0))
    unsure: frozenset[str] = frozenset()

    @classmethod
    def along(
        cls, years: Floats, price: Floats, note: str, others: Mapping[str, Effect]
    ) -> "Effects":
        """Effects whose prices at the common horizons are read off a path."""
        prices = {
            name: Effect(float(price[years == year][0]), note) for name, year in HORIZONS.items()
        }
        return cls({**prices, **others}, years, price)


class Run(NamedTuple):
    """An experiment on the model's defaults, but for these parameters and settings."""

    experiment: str
    values: Values = MappingProxyType({})


@dataclass(frozen=True, kw_only=True)
class Reading:
    """How a model takes a move.

    Attributes:
        as_what: What it changes, and from which level.
        duration: Permanent, or how it passes, in a few words.
        is_extension: Whether the lever, or this use of it, is ours and not the paper's.
        runs: What must be computed, under names of the reading's own.
        effects: Turns their results into common terms.
        shown: The scenario that shows the move on the model's own page, by key.
    """

    as_what: str
    duration: str
    is_extension: bool
    runs: Mapping[str, Run]
    effects: Callable[[Mapping[str, Result]], Effects]
    shown: Values
