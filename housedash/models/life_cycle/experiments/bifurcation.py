"""Our extension: the attentive extrapolate the model's own growth of last year.

P_t = F(rho (P_{t-1} / P_{t-2} - 1)), where F is the temporary equilibrium's price.
"""

from typing import Annotated

import numpy as np

from housedash.core.fields import Number
from housedash.core.model import Inputs
from housedash.core.parameters import Parameters
from housedash.core.result import Result
from housedash.core.words import percent
from housedash.models.life_cycle.experiments import common
from housedash.models.life_cycle.market import Market
from housedash.models.life_cycle.parameters import LifeCycleParameters

_FIRST_GROWTH = 0.02
_SETTLING_YEARS, _KEPT_YEARS = 1000, 60
_SMALLEST_CYCLE = 1e-3


class Settings(Parameters):
    """How fine the diagram is."""

    points: Annotated[
        int,
        Number(
            label="Points",
            unit="values",
            low=11,
            high=201,
            step=1,
            whole=True,
            help="How many strengths of extrapolation from 0 to 1 are tried.",
        ),
    ] = 101


@common.ignores_growth
def compute(inputs: Inputs[LifeCycleParameters, Settings]) -> Result:
    """Iterate on a spline of F from a year of 2% growth, and keep the last years."""
    market = Market.of(inputs.parameters, inputs.baseline, inputs.table)
    steps = common.Steps(inputs.progress, len(common.OWN_GROWTH))
    curve, span = common.price_curve(market, lambda growth: (growth, 0.0), steps)
    strength = np.linspace(0, 1, inputs.settings.points)
    path = [curve(0 * strength) / (1 + _FIRST_GROWTH), curve(0 * strength)]
    for _ in range(_SETTLING_YEARS + _KEPT_YEARS):
        path.append(curve(np.clip(strength * (path[-1] / path[-2] - 1), *span)))
    kept = np.transpose(path[-_KEPT_YEARS:])
    lowest, highest = kept.min(axis=1), kept.max(axis=1)
    cycles = highest - lowest > _SMALLEST_CYCLE
    onset = float(strength[cycles][0]) if cycles.any() else None
    verdict = (
        "prices settle however much of last year's growth is extrapolated."
        if onset is None
        else f"prices cycle once {percent(onset)} of last year's growth is extrapolated. At 100% "
        f"they swing between {percent(lowest[-1] - 1, signed=True)} and "
        f"{percent(highest[-1] - 1, signed=True)}."
    )
    held = f"Expected growth is held between {percent(span[0])} and {percent(span[1])}."
    return Result(
        verdict=f"With {market.households}, {verdict}",
        summary={"onset": onset, "households": market.households},
        tables={
            "range": {"extrapolation": strength, "lowest": lowest, "highest": highest},
            "orbits": {"extrapolation": strength.repeat(_KEPT_YEARS), "price": kept.ravel()},
        },
        units=common.UNITS
        | dict.fromkeys(["onset", "extrapolation"], "fraction of last year's growth")
        | dict.fromkeys(["lowest", "highest"], common.UNITS["price"]),
        warnings=market.warnings + (held,) * bool(cycles.any()),
    )
