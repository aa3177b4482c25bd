"""One move of a shared lever, and how a model says what it does in common units."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from types import MappingProxyType
from typing import Any, NamedTuple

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
NO_READING = "This model does not take part in the comparison."
ONLY_LASTING = "This model cannot follow a move that is undone after a year."
FAR_APART = 5  # Sizes that differ by more than this factor do not agree.
_NONE: Mapping[str, Any] = MappingProxyType({})


class Effect(NamedTuple):
    """What a move does to one outcome.

    Attributes:
        value: The change from the baseline as a fraction, or None if the model cannot give it.
        note: A few words on what was measured, or the reason why there is no value.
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
        outcomes: An `Effect` for each outcome that the model has, such as "price_on_impact" or
            "rent". `studies.agreement.OUTCOMES` has the names. Any of them may be left out.
        years: The years since the move, as an array. It is empty if the model gives no path.
        price: The effect on the price in each of those years, as a fraction.
        unsure: The outcomes that lie within the numerical error, so that their sign is not counted.
        rate_against: The policy rate's largest move against a shock to its rule, if it makes one.
    """

    outcomes: Mapping[str, Effect]
    years: Floats = field(default_factory=lambda: np.empty(0))
    price: Floats = field(default_factory=lambda: np.empty(0))
    unsure: frozenset[str] = frozenset()
    rate_against: float | None = None

    @classmethod
    def along(
        cls, years: Floats, price: Floats, note: str, others: Mapping[str, Effect] = _NONE
    ) -> "Effects":
        """Read the price on impact, after 2 years and after 6 years off a path.

        Args:
            years: The years since the move. A horizon that is not among them is left out.
            price: The effect on the price in each of those years, as a fraction.
            note: A few words on what was measured.
            others: The effects on any other outcomes, by name.
        """
        prices = {
            name: Effect(float(price[years == year][0]), note)
            for name, year in HORIZONS.items()
            if year in years
        }
        return cls({**prices, **others}, years, price)


class Run(NamedTuple):
    """One run of an experiment that Compare needs.

    Attributes:
        experiment: The name of one of the model's experiments.
        values: The parameters and settings that differ from their defaults, by name.
    """

    experiment: str
    values: Values = _NONE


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
    """How a model follows one move in Compare: what to run, and how to report the results.

    Attributes:
        as_what: A few words on which of its parameters changes, and from which level.
        runs: The runs that are needed, under names of your choice.
        effects: A function that receives their results under those names, and returns `Effects`.
        duration: How long the move lasts, in a few words, such as `LASTING` or `PASSING`.
        is_extension: Whether this lever, or this use of it, is an addition to the paper.
        shown: The values that show the move on the model's own page, named as in a link.
    """

    as_what: str
    duration: str = LASTING
    is_extension: bool = False
    runs: Mapping[str, Run]
    effects: Callable[[Mapping[str, Result]], Effects]
    shown: Values = field(default_factory=dict)
