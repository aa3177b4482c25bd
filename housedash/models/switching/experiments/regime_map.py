"""Long-run amplitude over two levers."""

from typing import Annotated, Self

import numpy as np
from pydantic import model_validator

from housedash.core.errors import InputError
from housedash.core.fields import Choice, Number
from housedash.core.grids import first_zero, grid
from housedash.core.model import Inputs
from housedash.core.parameters import Values
from housedash.core.result import Floats, Result
from housedash.core.settings import FLAG, TEXT
from housedash.core.words import percent
from housedash.models.switching.dynamics import has_run_away
from housedash.models.switching.experiments.common import FRACTION, GAP, idle_cap_warning
from housedash.models.switching.long_run import LARGE, STARTS, LongRunSettings, long_run
from housedash.models.switching.market import Market
from housedash.models.switching.parameters import LEVER_LABELS, LEVERS, SwitchingParameters
from housedash.models.switching.settling import NUDGE
from housedash.models.switching.steady_states import stability_margin


class Settings(LongRunSettings):
    """The two levers, and where the market starts."""

    x_axis: Annotated[
        str,
        Choice(
            label="Across",
            options=LEVER_LABELS,
            resets=("y_axis",),
            help="The lever on the horizontal axis.",
        ),
    ] = "interest_rate"
    y_axis: Annotated[
        str,
        Choice(
            label="Up",
            options=LEVER_LABELS,
            help="The lever on the vertical axis; by default, the first other one in effect.",
        ),
    ]
    start: Annotated[
        str,
        Choice(
            label="Start",
            options={"calm": "calm", "boom": "overheated"},
            help="Cycles that a calm market avoids may still last in one that starts 30% too high.",
        ),
    ] = "calm"
    points: Annotated[
        int,
        Number(
            label="Points a side",
            unit="values",
            low=10,
            high=400,
            step=10,
            whole=True,
            help="How many values of each lever are tried.",
        ),
    ] = 200

    @classmethod
    def implied(cls, values: Values) -> Values:
        live = (name for name, lever in LEVERS.items() if lever.is_active(values))
        return {"y_axis": next(name for name in live if name != values["x_axis"])}

    @model_validator(mode="after")
    def _axes_differ(self) -> Self:
        if self.x_axis == self.y_axis:
            raise InputError(f"The map needs two different levers, but both are {self.x_axis}.")
        return self


def compute(inputs: Inputs[SwitchingParameters, Settings]) -> Result:
    """Run every pair of values without noise. Rows of the map run along x first."""
    parameters, settings = inputs.parameters, inputs.settings
    x_name, y_name = settings.x_axis, settings.y_axis
    x, y = grid(LEVERS[x_name], settings.points), grid(LEVERS[y_name], settings.points)
    markets = Market.of(parameters, **{x_name: x[None, :], y_name: y[:, None]})
    lowest, highest = long_run(markets, STARTS[settings.start], settings.steps)
    lost = has_run_away(lowest) | has_run_away(highest)
    amplitude, margin = np.maximum(highest, -lowest), stability_margin(markets)
    amplitude[(margin > 0) & (amplitude < NUDGE)] = 0  # It is only slow to fade.
    tipped = float(np.mean(amplitude >= LARGE))
    return Result(
        verdict=f"Prices end up {percent(LARGE)} or more from their fundamental value in "
        f"{percent(tipped)} of this map.",
        summary={
            "x_axis": x_name,
            "y_axis": y_name,
            "x_value": getattr(parameters, x_name),
            "y_value": getattr(parameters, y_name),
            "tipped_share": tipped,
            "runaway_share": lost.mean(),
        },
        tables={
            "map": {
                x_name: np.tile(x, len(y)),
                y_name: np.repeat(y, len(x)),
                "amplitude": np.where(lost, np.nan, amplitude).ravel(),
                "runs_away": lost.ravel(),
                "locally_stable": margin.ravel() > 0,
            },
            "boundary": dict(zip((x_name, y_name), _boundary(x, y, margin), strict=True)),
        },
        units={
            **dict.fromkeys([x_name, "x_value"], LEVERS[x_name].unit),
            **dict.fromkeys([y_name, "y_value"], LEVERS[y_name].unit),
            **dict.fromkeys(["x_axis", "y_axis"], TEXT),
            **dict.fromkeys(["tipped_share", "runaway_share"], FRACTION),
            **dict.fromkeys(["runs_away", "locally_stable"], FLAG),
            "amplitude": GAP,
        },
        warnings=idle_cap_warning(parameters, x_name, y_name),
    )


def _boundary(x: Floats, y: Floats, margin: Floats) -> Floats:
    """The curve R = R_crit, traced by rows or by columns, whichever meets it more often."""
    curves = (np.array([first_zero(x, margin), y]), np.array([x, first_zero(y, margin.T)]))
    return max((curve[:, np.isfinite(curve).all(axis=0)] for curve in curves), key=np.size)
