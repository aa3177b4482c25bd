"""Price and rent over a policy lever's whole range."""

from contextlib import suppress
from typing import Annotated

import numpy as np

from housedash.core.errors import NoConvergenceError
from housedash.core.fields import Choice
from housedash.core.model import Inputs
from housedash.core.parameters import Parameters
from housedash.core.result import Result
from housedash.core.settings import TEXT
from housedash.models.life_cycle.experiments import common
from housedash.models.life_cycle.market import GENERATED, Market, long_run
from housedash.models.life_cycle.parameters import LifeCycleParameters

_VALUES = {
    "loan_to_value": (0.7, 0.75, 0.8, 0.85, 0.9, 0.95, 1.0, 1.05),
    "interest_rate": (0.01, 0.02, 0.03, 0.04, 0.05, 0.06),
}
_COLUMNS = ("price", "rent_index", "long_run_price", "long_run_rent_index")


class Settings(Parameters):
    """The lever that is varied."""

    axis: Annotated[
        str,
        Choice(
            label="Against",
            options=LifeCycleParameters.labels(*_VALUES),
            help="The lever on the horizontal axis.",
        ),
    ] = "loan_to_value"


def compute(inputs: Inputs[LifeCycleParameters, Settings]) -> Result:
    """Both equilibria at each value, with the other levers as in the scenario."""
    axis, values = inputs.settings.axis, _VALUES[inputs.settings.axis]
    steps, found = common.Steps(inputs.progress, 2 * len(values)), np.full((len(values), 4), np.nan)
    for row, value in zip(found, values, strict=True):
        p = inputs.parameters.model_copy(update={axis: value})
        market = Market.of(p, inputs.baseline)
        row[:2] = common.prices_along(market, [(p.expected_growth, 0.0)], steps)[:, 0]
        with suppress(NoConvergenceError):
            state = long_run(p, inputs.baseline, steps.pulse)
            row[2:] = state.price, state.rent
        row[1::2] /= market.rent
        steps.step()
    field = LifeCycleParameters.number(axis)
    return Result(
        verdict=(
            f"Price and rent as {field.name_in_text} goes from {field.show(values[0])} to "
            f"{field.show(values[-1])}, with {GENERATED}."
        ),
        summary={"axis": axis, "households": GENERATED},
        tables={"sweep": {axis: np.array(values), **dict(zip(_COLUMNS, found.T, strict=True))}},
        units=common.UNITS
        | dict.fromkeys(_COLUMNS, common.UNITS["price"])
        | {"axis": TEXT, axis: field.unit},
        warnings=(common.NOT_CLEARED,) if np.isnan(found).any() else (),
    )
