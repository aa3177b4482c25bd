"""What the experiments share: units, progress, and prices along a list of beliefs."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from functools import lru_cache, wraps
from typing import Any

import numpy as np
import scipy  # Its parts load on first use, which keeps the start quick.

from housedash.core.errors import NoConvergenceError
from housedash.core.model import Inputs
from housedash.core.result import Floats, Result
from housedash.core.result import columns_of as columns_of
from housedash.core.settings import TEXT
from housedash.core.settings import NoSettings as NoSettings
from housedash.core.words import exact_percent, percent
from housedash.models.life_cycle.market import Beliefs, Market, rebuilt
from housedash.models.life_cycle.parameters import LifeCycleParameters

FRACTION = "fraction"
SHARE = "fraction of households"
MONEY = "mean yearly incomes"
CHANGE = "fraction of the baseline's"
UNITS = {
    "households": TEXT,
    "price": "index, baseline 1",
    "rent": "fraction of the baseline's price, a year",
    "rent_index": "index, baseline 1",
    "rent_to_price": "fraction a year",
    "expected_growth": "fraction a year",
    "age": "years",
    **dict.fromkeys(["ownership", "young_ownership"], SHARE),
    **dict.fromkeys(["purchases", "sales"], f"{SHARE} a year"),
}
NOT_CLEARED = "At some points no price and rent clear both markets; these are left empty."
REBUILT = (
    "You changed what households are like, which is not a policy. The baseline is recomputed for "
    "these households too, so this change does not move prices."
)
# Wider than the lever's range, for growth that the model generates itself.
OWN_GROWTH = np.array([-10, -8, -6, -4, -2, -1, 0, 1, 2, 4, 6, 8, 10]) / 100

_Compute = Callable[[Inputs[Any, Any]], Result]


@dataclass
class Steps:
    """Counts an experiment's work for its progress bar."""

    progress: Callable[[int, int], None] | None
    total: int
    done: int = 0

    def pulse(self) -> None:
        """Report progress, which also lets the runner cancel the job."""
        if self.progress:
            self.progress(self.done, self.total)

    def step(self) -> None:
        """Count one piece of work as done."""
        self.done += 1
        self.pulse()

    def trial(self) -> None:
        """Count a trial of a search, whose length is not known: the bar stops short of its end."""
        self.done = min(self.done + 1, self.total - 1)
        self.pulse()


@dataclass(frozen=True)
class _Request:
    key: tuple[object, ...]
    inputs: Inputs[Any, Any] = field(compare=False)


def ignores_growth(compute: _Compute) -> _Compute:
    """Keep the last few results, so that a move of expected growth does not start them afresh."""

    @lru_cache(maxsize=4)
    def remembered(request: _Request) -> Result:
        return compute(request.inputs)

    @wraps(compute)
    def run(inputs: Inputs[Any, Any]) -> Result:
        both = (inputs.parameters, inputs.baseline)
        calm = (p.model_copy(update={"expected_growth": 0.0}) for p in both)
        data = (
            (*each.description.values(), *((name, x.tobytes()) for name, x in each.columns.items()))
            for each in inputs.data
        )
        kept = remembered(_Request((*calm, inputs.settings, inputs.table, *data), inputs))
        return replace(kept)  # A copy, which the caller may change.

    return run


def prices_along(market: Market, beliefs: Iterable[Beliefs], steps: Steps) -> Floats:
    """A row of prices and one of rents, with NaN where markets do not clear."""
    found, guess = [], None
    for each in beliefs:
        try:
            guess = market.equilibrium(each, guess=guess, pulse=steps.pulse).prices
            found.append((guess.price, guess.rent))
        except NoConvergenceError:
            found.append((np.nan, np.nan))
        steps.step()
    return np.transpose(found)


def price_curve(
    market: Market, beliefs: Callable[[float], Beliefs], steps: Steps
) -> tuple[Callable[[Any], Floats], tuple[float, float]]:
    """The price F as a spline in the growth that is extrapolated, and the span that it covers."""
    price, _ = prices_along(market, map(beliefs, OWN_GROWTH.tolist()), steps)
    growth = OWN_GROWTH[np.isfinite(price)]
    if len(growth) < len(OWN_GROWTH) / 2:
        raise NoConvergenceError(
            "At most rates of expected growth no price and rent clear both markets. Raise the "
            "supply elasticity, or lower the years of expected growth."
        )
    return scipy.interpolate.CubicSpline(growth, price[np.isfinite(price)]), (growth[0], growth[-1])


def stock_note(baseline: LifeCycleParameters) -> str:
    """Why the level of ownership at one cap depends on the baseline."""
    cap, rate = map(exact_percent, (baseline.loan_to_value, baseline.interest_rate))
    return (
        f"Housing supply matches demand at the baseline's cap of {cap} and rate of {rate}. A "
        "different baseline gives different levels of ownership."
    )


def baseline_warnings(p: LifeCycleParameters, baseline: LifeCycleParameters) -> tuple[str, ...]:
    """Where the market that a scenario starts from is not the calibrated one."""
    usual = LifeCycleParameters.of({})
    has_other_stock = any(
        getattr(baseline, name) != getattr(usual, name)
        for name in ("loan_to_value", "interest_rate")
    )
    return (stock_note(baseline),) * has_other_stock + (REBUILT,) * (
        rebuilt(baseline, p) != baseline
    )


def ratio(part: Floats, whole: Floats) -> Floats:
    """A quotient that is NaN for a group without households."""
    return np.asarray(part / np.where(whole > 1e-12, whole, np.nan))


def moves(change: float) -> str:
    """Write a change for a plural subject: "rise 1.2%", "fall 0.4%" or "do not move"."""
    if abs(change) < 0.0005:
        return "are unchanged"
    return f"{'rise' if change > 0 else 'fall'} {percent(abs(change), 1)}"
