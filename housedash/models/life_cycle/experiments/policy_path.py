"""A dated policy path, year by year. This is our extension."""

from collections.abc import Sequence

import numpy as np

from housedash.core.errors import InputError, NoConvergenceError
from housedash.core.model import Inputs
from housedash.core.policy import TIMED_LEVERS, Policy
from housedash.core.policy_result import levels, path_result
from housedash.core.result import Floats, Result
from housedash.models.life_cycle.economy import Economy
from housedash.models.life_cycle.experiments import common
from housedash.models.life_cycle.market import baseline_state, rebuilt
from housedash.models.life_cycle.moves import NO_INTENSITY
from housedash.models.life_cycle.parameters import LifeCycleParameters
from housedash.models.life_cycle.transition import Year, transition, young_ownership

YEARS = 10
FORESEEN_YEARS = 15  # Households take the rules of this year to last for ever.
READING = (
    "Model-generated households know the path of the cap and the rate, and choose each year "
    "whether to stay, buy or rent. They expect each year's price to last, so nobody "
    "foresees or extrapolates the policy's effect on it."
)
SUPPLY_ALONE = (
    "The supply elasticity only matters once something else moves prices, so on its own it has no "
    "effect in this model."
)
SENSITIVE = (
    "Demand for housing responds little to its cost in this model, so prices and rents must move "
    "far to clear the market. Trust the direction of so large an effect more than its size."
)
_LARGE = 0.1


def compute(inputs: Inputs[LifeCycleParameters, Policy]) -> Result:
    """The path with the policy against the path without it."""
    p, policy = inputs.parameters, inputs.settings
    if "intensity_of_choice" in policy.moved:
        raise InputError(NO_INTENSITY)
    runs = dict.fromkeys([(p,) * FORESEEN_YEARS, yearly(p, policy)])
    moving = sum(not _is_at_rest(run, inputs.baseline) for run in runs)
    steps = common.Steps(inputs.progress, max(moving, 1) * YEARS)
    paths = [_path(run, inputs.baseline, steps) for run in runs]
    (price, rent, young), (new_price, new_rent, new_young) = paths[0], paths[-1]
    path = {
        "quarter": 4 * np.arange(1, YEARS + 1),
        "price": new_price / price - 1,
        "rent": new_rent / rent - 1,
        "young_ownership": new_young - young,
    }
    is_idle = policy.moved == ("supply_elasticity",) and not moving
    is_large = np.abs([path["price"], path["rent"]]).max() > _LARGE
    return path_result(
        path, SUPPLY_ALONE if is_idle else READING, "", (SENSITIVE,) * bool(is_large)
    )


def yearly(p: LifeCycleParameters, policy: Policy) -> tuple[LifeCycleParameters, ...]:
    """Each year's parameters, with every lever at its mean over the year's four quarters."""
    by_lever = [
        levels(p, lever, policy.changes(lever, 4 * FORESEEN_YEARS).reshape(-1, 4).mean(axis=1))
        for lever in TIMED_LEVERS
    ]
    return tuple(
        p.model_copy(update=dict(zip(TIMED_LEVERS, year, strict=True)))
        for year in np.transpose(by_lever).tolist()
    )


def _is_at_rest(run: Sequence[LifeCycleParameters], baseline: LifeCycleParameters) -> bool:
    """Whether the baseline's steady state simply goes on, whatever the supply elasticity."""
    before = Economy.of(rebuilt(baseline, run[0]))
    return not run[0].expected_growth and all(Economy.of(p) == before for p in run)


def _path(
    run: Sequence[LifeCycleParameters], baseline: LifeCycleParameters, steps: common.Steps
) -> Floats:
    """A row for each field of `Year`."""
    if _is_at_rest(run, baseline):
        state = baseline_state(Economy.of(run[0]))
        return np.transpose([Year(state.price, state.rent, young_ownership(state.flows))] * YEARS)
    years, found = transition(run, baseline, steps.pulse), []
    for year in range(1, YEARS + 1):
        try:
            found.append(next(years))
        except NoConvergenceError as error:
            raise NoConvergenceError(
                f"In year {year} no price and rent clear both markets. Try a smaller change, or "
                "more elastic supply."
            ) from error
        steps.step()
    return np.transpose(found)
