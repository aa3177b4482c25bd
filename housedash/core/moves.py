"""One move of a shared lever, and how a model says what it does in common units."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from types import MappingProxyType
from typing import NamedTuple

import numpy as np

from housedash.core.parameters import Values
from housedash.core.policy import POLICY_PATH, PolicyWithHorizon
from housedash.core.policy_result import quarter_against_shock
from housedash.core.result import Floats, Result

UNSURE = "within the grid's error"  # Words for the note of an outcome in `Effects.unsure`.
HORIZONS = {"price_on_impact": 0, "price_after_2_years": 2, "price_after_6_years": 6}
PASSING_QUARTERS = 4  # A passing move is undone after one year, in every model.
PATH_QUARTERS = 41  # The move arrives in quarter 1, which is year 0, so this is year 10.
PASSING, LASTING = "One year", "Permanent"  # The usual durations of a reading.
ONLY_LASTING = "This model cannot follow a move that is undone after a year."
FAR_APART = 5  # Sizes that differ by more than this factor do not agree.


class Effect(NamedTuple):
    """A change from the baseline as a fraction, and a few words on what was measured.

    Without a value, the note gives the reason.
    """

    value: float | None
    note: str


def lacking(reason: str, *outcomes: str) -> dict[str, Effect]:
    """The same reason for several outcomes that a model cannot give."""
    return dict.fromkeys(outcomes, Effect(None, reason))


# Neither the long run nor the size of the swings is changed by a move that passes.
NOT_WHEN_PASSING = lacking(
    "Only for a lasting move", "price_long_run", "boom_size", "volatility", "prices_at_risk"
)


def furthest(path: Floats) -> float:
    """The value of a path that lies furthest from zero, with its sign."""
    return float(path[np.abs(path).argmax()])


def are_far_apart(effects: Iterable[float], negligible: float) -> bool:
    """Whether the largest effect is over `FAR_APART` times the smallest, and not negligible."""
    sizes = [abs(effect) for effect in effects]
    return bool(sizes) and max(sizes) >= negligible and max(sizes) > FAR_APART * min(sizes)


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
        unsure: The outcomes that lie within the grid's error, so that their sign is not counted.
        rate_against: The policy rate's largest move against a shock to its rule, if it makes one.
    """

    outcomes: Mapping[str, Effect]
    years: Floats = field(default_factory=lambda: np.empty(0))
    price: Floats = field(default_factory=lambda: np.empty(0))
    unsure: frozenset[str] = frozenset()
    rate_against: float | None = None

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


def policy_run(lever: str, change: float, *, passes: bool, **settings: int) -> Run:
    """A model's `policy_path` for a move of the cap or the rate that comes at once."""
    timing = {f"{lever}_change": change, f"{lever}_duration": PASSING_QUARTERS * passes}
    return Run(POLICY_PATH, timing | settings)


def quarterly_effects(run: Run, result: Result, note: str, others: Mapping[str, Effect]) -> Effects:
    """Prices, output and the policy rate, from a `policy_run` of a model with a policy rule."""
    path = result.tables["path"]
    output = {"output": Effect(furthest(path["output"]), "at its furthest")}
    found = Effects.along((path["quarter"] - 1) / 4, path["price"], note, {**others, **output})
    shocks = PolicyWithHorizon.of(run.values).changes("interest_rate", len(path["quarter"]))
    worst = quarter_against_shock(shocks, path["policy_rate"])
    return replace(found, rate_against=None if worst is None else path["policy_rate"][worst])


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
