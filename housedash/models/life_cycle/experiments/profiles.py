"""The average household's life, in the long run."""

from typing import Any

from numpy.typing import NDArray

from housedash.core.model import Inputs
from housedash.core.result import Result, Table
from housedash.core.words import number
from housedash.models.life_cycle import moments
from housedash.models.life_cycle.experiments import common
from housedash.models.life_cycle.experiments.long_run import NO_GROWTH, USUAL_TRIALS
from housedash.models.life_cycle.market import GENERATED, long_run
from housedash.models.life_cycle.parameters import LifeCycleParameters


def compute(inputs: Inputs[LifeCycleParameters, common.NoSettings]) -> Result:
    """Means by age in the scenario's steady state."""
    p, steps = inputs.parameters, common.Steps(inputs.progress, USUAL_TRIALS)
    state = long_run(p, inputs.baseline, steps.trial)
    return report(p, state.economy.ages, moments.profiles(state))


def report(p: LifeCycleParameters, ages: NDArray[Any], means: Table) -> Result:
    """The result, from the means at each age."""
    peaks = {
        f"peak_{name}{part}": value
        for name in ("debt", "net_worth")
        for part, value in (("", means[name].max()), ("_age", ages[means[name].argmax()]))
    }
    return Result(
        verdict=(
            f"Among {GENERATED}, mean debt peaks at {number(peaks['peak_debt'], 1)} times "
            f"mean annual income at age {peaks['peak_debt_age']}, and net worth at "
            f"{number(peaks['peak_net_worth'], 1)} at age {peaks['peak_net_worth_age']}."
        ),
        summary=peaks | {"households": GENERATED},
        tables={"profiles": {"age": ages, **means}},
        units=dict.fromkeys([*means, *peaks], common.MONEY)
        | dict.fromkeys(["peak_debt_age", "peak_net_worth_age"], "years")
        | common.UNITS,
        warnings=(NO_GROWTH,) if p.expected_growth else (),
    )
