"""The small model's path, and its bifurcation in the gain."""

from typing import Annotated

import numpy as np

from housedash.core.fields import Number
from housedash.core.grids import grid
from housedash.core.model import Inputs
from housedash.core.parameters import Parameters
from housedash.core.result import Result
from housedash.core.words import percent
from housedash.models.us_boom.parameters import UsBoomParameters
from housedash.models.us_boom.teaching import CRITICAL_GAIN, prices

_SHOWN, _LONG_RUN = 40, 400
_UNITS = {
    **dict.fromkeys(
        ("price", "without_learning", "peak_price", "lowest_price", "highest_price"), "before = 1"
    ),
    **dict.fromkeys(("learning_gain", "critical_gain"), "weight"),
    **dict.fromkeys(("date", "breakdown"), "two-year periods"),
}


class Settings(Parameters):
    """The shock."""

    payoff_rise: Annotated[
        float,
        Number(
            label="Rise in rents",
            unit="fraction",
            percent=True,
            low=0.001,
            high=0.05,
            step=0.001,
            help="The size of the permanent rise in rents that starts the boom.",
        ),
    ] = 0.02


def compute(inputs: Inputs[UsBoomParameters, Settings]) -> Result:
    """The path at the scenario's gain, and the later range of prices at every gain."""
    gain, gains = (
        inputs.parameters.learning_gain,
        grid(UsBoomParameters.number("learning_gain"), 281),
    )
    paths = prices(np.r_[gain, 0, gains], inputs.settings.payoff_rise, _LONG_RUN)
    own, late = paths[: _SHOWN + 1, 0], paths[_SHOWN:, 2:]
    breakdown = int(np.isnan(paths[:, 0]).argmax()) or None
    side, course = ("above", "grow") if gain > CRITICAL_GAIN else ("below", "fade")
    verdict = (
        f"In a small model of learning alone, price swings {course}, because the learning rate is "
        f"{side} {CRITICAL_GAIN:.3f}. "
    )
    verdict += (
        f"After {2 * breakdown} years, forecasts are so extreme that no price clears its market."
        if breakdown
        else f"Its price rises by at most {percent(own.max() - 1, 1)} within {2 * _SHOWN} years."
    )
    return Result(
        verdict=verdict,
        summary={
            "critical_gain": CRITICAL_GAIN,
            "peak_price": None if breakdown else own.max(),
            "breakdown": breakdown,
        },
        tables={
            "path": {
                "date": np.arange(_SHOWN + 1.0),
                "price": own,
                "without_learning": paths[: _SHOWN + 1, 1],
            },
            "bifurcation": {
                "learning_gain": gains,
                "lowest_price": late.min(axis=0),
                "highest_price": late.max(axis=0),
            },
        },
        units=_UNITS,
    )
