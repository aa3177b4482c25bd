"""The peak and trough of house prices after the union's rate shock, against one lever."""

from typing import Annotated

import numpy as np

from housedash.core.fields import Choice
from housedash.core.grids import grid
from housedash.core.model import Inputs
from housedash.core.parameters import Parameters
from housedash.core.result import Floats, Result
from housedash.models.currency_union import responses
from housedash.models.currency_union.equations import system
from housedash.models.currency_union.experiments.common import caveats
from housedash.models.currency_union.parameters import UnionParameters
from housedash.models.currency_union.solver import Solution, solve
from housedash.models.currency_union.steady_state import COUNTRIES

EXTREMES = [f"{k}_price_{end}" for k in COUNTRIES for end in ("peak", "trough")]
_QUARTERS = 80


class Settings(Parameters):
    """The lever that is swept."""

    axis: Annotated[
        str,
        Choice(
            label="Against",
            options=UnionParameters.labels(
                "home_supply_elasticity", "foreign_supply_elasticity", "belief_gain"
            ),
            help="The lever on the horizontal axis.",
        ),
    ] = "home_supply_elasticity"


def compute(inputs: Inputs[UnionParameters, Settings]) -> Result:
    """Solve the model at each value. An explosive value has no result."""
    p, name = inputs.parameters, inputs.settings.axis
    lever, values = UnionParameters.number(name), grid(UnionParameters.number(name), 61)
    extremes = np.array([_extremes(p.model_copy(update={name: value})) for value in values])
    solved = np.flatnonzero(np.isfinite(extremes[:, 0]))
    verdict = "No value of this lever gives a unique stable solution."
    if len(solved):
        first, last = solved[[0, -1]]
        verdict = (
            f"The price peak at home goes from {extremes[first, 0]:.2f}% to "
            f"{extremes[last, 0]:.2f}% as {lever.name_in_text} rises from "
            f"{lever.roughly(values[first])} to {lever.roughly(values[last])}."
        )
    return Result(
        verdict=verdict,
        summary={
            "axis": name,
            name: getattr(p, name),
            **dict(zip(EXTREMES, _extremes(p), strict=True)),
        },
        tables={"extremes": {name: values, **dict(zip(EXTREMES, extremes.T, strict=True))}},
        units={"axis": "text", name: lever.unit, **dict.fromkeys(EXTREMES, responses.PER_CENT)},
        warnings=caveats(p),
    )


def _extremes(p: UnionParameters) -> Floats:
    if not isinstance(solution := solve(system(p)), Solution):
        return np.full(len(EXTREMES), np.nan)
    table = responses.response(p, solution, p.policy_shock * responses.impulse("policy"), _QUARTERS)
    return np.array([end(table[f"{k}_price"]) for k in COUNTRIES for end in (np.max, np.min)])
