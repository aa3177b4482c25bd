"""The long run, which is our extension: every cohort has lived under the scenario."""

from typing import Any, NamedTuple, Self

from numpy.typing import NDArray

from housedash.core.model import Inputs
from housedash.core.result import Floats, Result
from housedash.core.words import percent
from housedash.models.life_cycle import moments
from housedash.models.life_cycle.economy import Economy
from housedash.models.life_cycle.experiments import common
from housedash.models.life_cycle.market import GENERATED, SteadyState, long_run, rebuilt
from housedash.models.life_cycle.parameters import LifeCycleParameters

USUAL_TRIALS = 12
NO_GROWTH = "In the long run prices are flat, so nobody expects growth."


class Settled(NamedTuple):
    """A steady state's prices, and how many of its households would own at the baseline's."""

    price: float
    rent: float
    baseline_rent: float
    ownership_at_baseline_prices: float

    @classmethod
    def of(cls, state: SteadyState, p: LifeCycleParameters, baseline: LifeCycleParameters) -> Self:
        """Solve the households once more, at the baseline's prices."""
        baseline_rent = Economy.of(rebuilt(baseline, p)).rent_ratio
        unchanged = SteadyState.at(state.economy, 1.0, baseline_rent)
        return cls(state.price, state.rent, baseline_rent, unchanged.flows.totals.ownership)


def compute(inputs: Inputs[LifeCycleParameters, common.NoSettings]) -> Result:
    """Clear both markets in the steady state, and compare with unchanged prices."""
    p, steps = inputs.parameters, common.Steps(inputs.progress, USUAL_TRIALS)
    state = long_run(p, inputs.baseline, steps.trial)
    by_age = moments.profiles(state)["ownership"]
    return report(inputs, Settled.of(state, p, inputs.baseline), state.economy.ages, by_age)


def report(
    inputs: Inputs[LifeCycleParameters, Any], state: Settled, ages: NDArray[Any], by_age: Floats
) -> Result:
    """The result, from the steady state's prices and its ownership at each age."""
    p = inputs.parameters
    young, rent_index = by_age[ages < moments.YOUNG].mean(), state.rent / state.baseline_rent
    return Result(
        verdict=(
            f"In the long run house prices {common.moves(state.price - 1)} and rents "
            f"{common.moves(rent_index - 1)}. Of {GENERATED}, {percent(by_age.mean(), 1)} own "
            f"their home, and {percent(young, 1)} of those under {moments.YOUNG}."
        ),
        summary={
            "price": state.price,
            "rent": state.rent,
            "rent_index": rent_index,
            "ownership": by_age.mean(),
            "young_ownership": young,
            "ownership_at_baseline_prices": state.ownership_at_baseline_prices,
            "households": GENERATED,
        },
        tables={"by_age": {"age": ages, "ownership": by_age}},
        units=common.UNITS | {"ownership_at_baseline_prices": common.SHARE},
        warnings=(NO_GROWTH,) * bool(p.expected_growth)
        + common.baseline_warnings(p, inputs.baseline),
    )
