"""The largest Lyapunov exponent along one lever. The method is in `switching.lyapunov`."""

from typing import Annotated, Any

import numpy as np

from housedash.core.fields import Choice, Number
from housedash.core.grids import grid
from housedash.core.model import Inputs
from housedash.core.parameters import Parameters
from housedash.core.result import Floats, Result
from housedash.core.settings import FLAG, TEXT
from housedash.core.words import number
from housedash.models.switching.experiments.bifurcation import AXES, value_on
from housedash.models.switching.experiments.common import idle_cap_warning
from housedash.models.switching.long_run import STARTS
from housedash.models.switching.lyapunov import LONGER, ZERO, checked_exponents
from housedash.models.switching.market import Market
from housedash.models.switching.parameters import SwitchingParameters

SHOWN = ("calm", "boom")
_UNIT = "log growth a quarter"


class Settings(Parameters):
    """The lever, and the length of each run."""

    axis: Annotated[
        str,
        Choice(
            label="Against",
            options={name: axis.label for name, axis in AXES.items()},
            help="The lever on the horizontal axis.",
        ),
    ] = "interest_rate"
    points: Annotated[
        int,
        Number(
            label="Points",
            unit="values",
            low=20,
            high=400,
            step=10,
            whole=True,
            help="How many values of the lever are tried.",
        ),
    ] = 120
    steps: Annotated[
        int,
        Number(
            label="Quarters run",
            unit="quarters",
            low=2000,
            high=40_000,
            step=2000,
            whole=True,
            help="The exponent is measured on the second half. A positive one gets longer runs.",
        ),
    ] = 20_000


def compute(inputs: Inputs[SwitchingParameters, Settings]) -> Result:
    """The exponent of a calm market and an overheated one, at each value and at the present one."""
    parameters, settings = inputs.parameters, inputs.settings
    name, axis = settings.axis, AXES[settings.axis]
    current = value_on(name, parameters)
    values = grid(axis, settings.points, (min(axis.low, current), max(axis.high, current)))
    markets = Market.of(parameters, **{name: np.append(values, current)})
    columns: dict[str, Any] = {}
    for start in SHOWN:
        found = checked_exponents(markets, STARTS[start], settings.steps)
        columns |= {f"{start}_exponent": found.longest, f"{start}_is_chaotic": found.is_chaotic}

    is_chaotic = columns["calm_is_chaotic"] | columns["boom_is_chaotic"]
    here = _in_words(float(columns["calm_exponent"][-1]), bool(columns["calm_is_chaotic"][-1]))
    return Result(
        verdict=f"{here} {_along(axis, values[is_chaotic[:-1]], settings)}",
        summary={"axis": name, "current_value": current, "chaotic_share": is_chaotic[:-1].mean()}
        | {column: entries[-1] for column, entries in columns.items()},
        tables={"exponents": {name: values} | {c: entries[:-1] for c, entries in columns.items()}},
        units={column: FLAG if column.endswith("chaotic") else _UNIT for column in columns}
        | dict.fromkeys([name, "current_value"], axis.unit)
        | {"axis": TEXT, "chaotic_share": "fraction"},
        warnings=idle_cap_warning(parameters, name),
    )


def _in_words(exponent: float, is_chaotic: bool) -> str:
    if np.isnan(exponent):
        return "In your scenario a calm market runs away, so it has no exponent."
    opening, size = "In your scenario a calm market's exponent is", number(exponent, 4)
    if is_chaotic:
        return f"{opening} {size}, and stays positive on longer runs: this is chaos."
    if exponent > ZERO:
        return f"{opening} {size}, but it fades on longer runs, so this is not chaos."
    if exponent < -ZERO:
        return f"{opening} {size}: nearby paths converge."
    return f"{opening} zero: nearby paths neither converge nor move apart."


def _along(axis: Number, chaotic: Floats, settings: Settings) -> str:
    if not len(chaotic):
        return f"None of the {settings.points} values of this lever gives chaos."
    low, high = axis.roughly(chaotic[0]), axis.roughly(chaotic[-1])
    where = f"at {low}" if low == high else f"between {low} and {high}"
    return (
        f"There is chaos at {len(chaotic)} of {settings.points} values of this lever, {where}: the "
        f"exponent is still positive after {LONGER[-1] * settings.steps:,} quarters."
    )
