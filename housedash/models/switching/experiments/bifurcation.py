"""Long-run prices against one lever."""

from typing import Annotated, Any, Self

import numpy as np
from pydantic import model_validator

from housedash.core.errors import InputError
from housedash.core.fields import Choice, Number
from housedash.core.grids import first_zero, grid
from housedash.core.model import Inputs
from housedash.core.parameters import Values
from housedash.core.result import Floats, Result, Table
from housedash.core.settings import FLAG, TEXT
from housedash.models.switching.dynamics import deviations_at, has_run_away
from housedash.models.switching.experiments.common import FACTOR, GAP, idle_cap_warning
from housedash.models.switching.long_run import STARTS, LongRunSettings, tipping_points
from housedash.models.switching.market import Market
from housedash.models.switching.parameters import LEVERS, SwitchingParameters
from housedash.models.switching.settling import settled_ranges
from housedash.models.switching.steady_states import bubble_steady_states, stability_margin

_RATE = "interest_rate"
VISITS = 100  # The states in the cloud, for each start and value of the lever, as in Figure 6.
# R is the paper's own axis. It reaches below 1, where no mortgage rate leads, to show the corridor.
AXES = LEVERS | {
    "gross_discount": Number(
        label="Discount factor R",
        unit=FACTOR,
        low=0.98,
        high=1.04,
        step=0.0001,
        help="The quarterly discount factor, which the mortgage rate, taxes and rent growth move.",
    )
}


class Settings(LongRunSettings):
    """The axis, and the part of it to cover."""

    axis: Annotated[
        str,
        Choice(
            label="Against",
            options={name: axis.label for name, axis in AXES.items()},
            resets=("lower", "upper"),
            help="The lever on the horizontal axis.",
        ),
    ] = "interest_rate"
    lower: Annotated[
        float,
        Number(
            label="From",
            unit="the axis's own",
            low=0,
            high=1e6,
            step=0.0001,
            help="Where the axis starts; by default, at the lever's lowest value.",
        ),
    ]
    upper: Annotated[
        float,
        Number(
            label="To",
            unit="the axis's own",
            low=0,
            high=1e6,
            step=0.0001,
            help="Where the axis ends; by default, at the lever's highest value.",
        ),
    ]
    points: Annotated[
        int,
        Number(
            label="Points",
            unit="values",
            low=20,
            high=4000,
            step=10,
            whole=True,
            help="How many values of the lever are tried.",
        ),
    ] = 300
    view: Annotated[
        str,
        Choice(
            label="As",
            options={"bands": "bands", "cloud": "a cloud"},
            help="Bands show the lowest and highest gap. The cloud shows the states visited.",
        ),
    ] = "bands"

    @classmethod
    def implied(cls, values: Values) -> Values:
        axis = AXES[str(values["axis"])]
        here = float(values.get(str(values["axis"]), axis.low))  # An estimate may lie beyond it.
        return {"lower": min(axis.low, here), "upper": max(axis.high, here)}

    @model_validator(mode="after")
    def _span_lies_on_the_axis(self) -> Self:
        axis = AXES[self.axis]
        if not axis.bounds[0] <= self.lower < self.upper <= axis.bounds[1]:
            raise InputError(
                f"lower and upper cannot be {self.lower:g} and {self.upper:g}: for {self.axis} "
                f"they must rise, and each be {axis.allowed}."
            )
        return self


def compute(inputs: Inputs[SwitchingParameters, Settings]) -> Result:
    """Sweep the axis from each start, and add the steady states and the threshold."""
    parameters, settings = inputs.parameters, inputs.settings
    name, axis = settings.axis, AXES[settings.axis]
    current = value_on(name, parameters)
    values = grid(axis, settings.points, (settings.lower, settings.upper))
    markets = Market.of(parameters, **{name: values})
    margin = stability_margin(markets)
    orbits = _orbits(Market.of(parameters, **{name: np.append(values, current)}), settings.steps)
    bubbles = bubble_steady_states(markets)
    threshold = float(first_zero(values, margin))

    swept = {column: entries[:-1] for column, entries in orbits.items()}
    tables: dict[str, Table] = {
        "orbits": {name: values, "locally_stable": margin > 0} | swept,
        "steady_states": {
            name: values[bubbles.market],
            "branch": bubbles.branch,
            "deviation": bubbles.deviation,
            "stable": bubbles.stable,
        },
    }
    if settings.view == "cloud":
        tables["cloud"] = {name: np.repeat(values, VISITS)} | _cloud(markets, swept, settings.steps)

    units = dict.fromkeys(STARTS, GAP) if "cloud" in tables else {}
    units |= {column: FLAG if column.endswith("away") else GAP for column in orbits}
    return Result(
        verdict=_verdict(axis, threshold, stable_at_top=margin[-1] > 0),
        summary={
            "axis": name,
            "current_value": current,
            "threshold": threshold,
            "tipping_point": _tipping_point(name, parameters, settings.steps),
            **{column: entries[-1] for column, entries in orbits.items()},
        },
        tables=tables,
        units=units
        | dict.fromkeys([name, "current_value", "threshold", "tipping_point"], axis.unit)
        | {
            "axis": TEXT,
            "locally_stable": FLAG,
            "stable": FLAG,
            "branch": "label",
            "deviation": GAP,
        },
        warnings=idle_cap_warning(parameters, name),
    )


def value_on(axis: str, parameters: SwitchingParameters) -> float:
    """Where a scenario stands on one of `AXES`."""
    return float(getattr(parameters if axis in LEVERS else Market.of(parameters), axis))


def _tipping_point(axis: str, parameters: SwitchingParameters, steps: int) -> float:
    """A calm market's tipping point, as `stability` finds it. For R it is that of the rate."""
    found = float(tipping_points(parameters, steps, [axis if axis in LEVERS else _RATE])[0, 0])
    return found if axis in LEVERS else Market.of(parameters, **{_RATE: found}).gross_discount


def _orbits(markets: Market, steps: int) -> dict[str, Any]:
    """For each start, the long-run range of the deviation, which is NaN where it runs away."""
    columns = {}
    for start, state in STARTS.items():
        lowest, highest = settled_ranges(markets, state, steps)
        lost = has_run_away(lowest) | has_run_away(highest)
        columns[f"{start}_lowest"] = np.where(lost, np.nan, lowest)
        columns[f"{start}_highest"] = np.where(lost, np.nan, highest)
        columns[f"{start}_runs_away"] = lost
    return columns


def _cloud(markets: Market, orbits: Table, steps: int) -> dict[str, Floats]:
    """For each start, states spread over the last fifth of the run; NaN where it runs away.

    They are held within the settled range, so that a gap that is still fading shows as a point.
    """
    quarters = np.linspace(steps, steps - steps // 5, VISITS, endpoint=False, dtype=np.intp)[::-1]
    return {
        start: deviations_at(markets, state, quarters)
        .clip(orbits[f"{start}_lowest"][:, None], orbits[f"{start}_highest"][:, None])
        .ravel()
        for start, state in STARTS.items()
    }


def _verdict(axis: Number, threshold: float, stable_at_top: bool) -> str:
    if np.isnan(threshold):
        state = "stable" if stable_at_top else "unstable"
        return f"The fundamental price is locally {state} over this whole range."
    side, value = "above" if stable_at_top else "below", axis.roughly(threshold)
    return f"The fundamental price is locally stable with {axis.name_in_text} {side} {value}."
