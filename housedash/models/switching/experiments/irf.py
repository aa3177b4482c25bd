"""Generalised impulse responses: pairs of paths on the same draws, one with the impulse."""

from typing import Annotated

import numpy as np

from housedash.core.fields import Choice, Number
from housedash.core.model import Inputs
from housedash.core.parameters import Values
from housedash.core.result import Floats, Result
from housedash.core.sampling import normal_draws, quantiles
from housedash.core.settings import FLAG, horizon
from housedash.core.words import percent
from housedash.models.switching.dynamics import has_run_away, simulate
from housedash.models.switching.experiments import common
from housedash.models.switching.experiments.common import FRACTION, GAP, idle_cap_warning
from housedash.models.switching.market import NO_FUNDAMENTAL, Market, fundamental_ratio
from housedash.models.switching.parameters import LEVERS, SwitchingParameters

_SMALLEST_SHOWN = 0.0005  # Below this a move rounds to 0.0%, and its quarter means nothing.
UNITS = {
    **dict.fromkeys(["mean", "p10", "p90", "noise_free", "mean_deviation", "mean_without"], GAP),
    **dict.fromkeys(["impact", "peak", "trough"], GAP),
    **dict.fromkeys(["fundamental_change", "runaway_share"], FRACTION),
    **dict.fromkeys(["quarter", "peak_quarter", "trough_quarter"], "quarters"),
    "in_price_level": FLAG,
}


class Settings(common.RandomPathSettings):
    """The impulse, which arrives in quarter 1, and the state that it meets."""

    impulse: Annotated[
        str,
        Choice(
            label="Impulse",
            options={
                "price": "Price shock",
                "loan_to_value": "LTV cap",
                "interest_rate": "Mortgage rate",
                "supply_elasticity": "Supply",
                "intensity_of_choice": "Intensity",
            },
            help="A one-off shock to prices, or a permanent change in a lever.",
        ),
    ] = "price"
    start: Annotated[
        str,
        Choice(
            label="Start",
            options=common.PATH_START_LABELS,
            help="A boom is 12% above fundamental and rising. Estimates start at their data.",
        ),
    ]
    price_shock: Annotated[
        float,
        Number(
            label="Size",
            unit=GAP,
            percent=True,
            low=-0.2,
            high=0.2,
            step=0.005,
            needs=("impulse", "price"),
            help="The size and sign of the shock.",
        ),
    ] = 0.05
    shock_quarters: Annotated[
        int,
        Number(
            label="Shocks in a row",
            unit="quarters",
            low=1,
            high=8,
            step=1,
            whole=True,
            needs=("impulse", "price"),
            help="A run of shocks can start a trend that one does not.",
        ),
    ] = 1
    loan_to_value_change: Annotated[
        float,
        Number(
            label="Change",
            unit=FRACTION,
            percent=True,
            low=-0.3,
            high=0.3,
            step=0.01,
            needs=("impulse", "loan_to_value"),
            help="Points added to the LTV cap.",
        ),
    ] = -0.1
    interest_rate_change: Annotated[
        float,
        Number(
            label="Change",
            unit="fraction a year",
            percent=True,
            low=-0.03,
            high=0.03,
            step=0.0005,
            needs=("impulse", "interest_rate"),
            help="Points added to the mortgage rate.",
        ),
    ] = 0.01
    supply_elasticity_change: Annotated[
        float,
        Number(
            label="Change",
            unit="elasticity",
            low=-3,
            high=3,
            step=0.05,
            needs=("impulse", "supply_elasticity"),
            help="Added to the supply elasticity, which stops at 0.",
        ),
    ] = 1.0
    intensity_of_choice_multiple: Annotated[
        float,
        Number(
            label="Multiple",
            unit="multiple",
            low=0.01,
            high=100,
            step=0.05,
            log=True,
            needs=("impulse", "intensity_of_choice"),
            help="Multiplies the intensity of choice.",
        ),
    ] = 0.1
    quarters: Annotated[
        int,
        horizon(
            4, 200, "By default 80, or 40 from the paper's model, in which many paths run away."
        ),
    ]

    @classmethod
    def implied(cls, values: Values) -> Values:
        return {
            "quarters": 80 if common.starts_with_limits(values) else 40,
            "start": "latest" if values["latest_deviation"] else "boom",
        }


def compute(inputs: Inputs[SwitchingParameters, Settings]) -> Result:
    """The gap in the price level P*(1 + X), as a fraction of P* before the impulse.

    Where the impulse moves a P* that is not finite, the response is that of X alone.
    `mean_without` is the mean X of the paths without the impulse.
    """
    parameters, settings = inputs.parameters, inputs.settings
    start = common.path_start(settings.start, parameters)
    moved = _moved_lever(parameters, settings)
    before, after = Market.of(parameters), Market.of(parameters, **moved)

    # The first path has no noise.
    draws = normal_draws(settings.seed, settings.quarters, settings.paths)
    shocks = np.pad(parameters.shock_sd * draws, ((0, 0), (1, 0)))
    control = simulate(before, start, shocks).deviation
    if not moved:
        shocks[: settings.shock_quarters] += settings.price_shock
    treated = simulate(after, start, shocks).deviation
    del shocks

    ratio = fundamental_ratio(before, after)
    in_level = not np.isnan(ratio)
    gap = treated - control
    mean_deviation = gap[:, 1:].mean(axis=1)
    if in_level and ratio != 1:
        gap += (ratio - 1) * (1 + treated)
    mean = gap[:, 1:].mean(axis=1)
    p10, p90 = quantiles(gap[:, 1:], (0.1, 0.9))
    columns = {
        "mean": mean,
        "p10": p10,
        "p90": p90,
        "noise_free": gap[:, 0],
        "mean_deviation": mean_deviation,
    }
    without = np.append(start.deviation, control[:, 1:].mean(axis=1))
    lost = float((has_run_away(treated[-1, 1:]) | has_run_away(control[-1, 1:])).mean())
    warnings = idle_cap_warning(parameters, settings.impulse)
    warnings += common.start_warning(settings.start, parameters)
    if not in_level:
        warnings += (NO_FUNDAMENTAL,)
    if lost >= 0.01:
        warnings += (f"{percent(lost)} of paths run away; the average includes them.",)
    return Result(
        verdict=_verdict(mean, ratio),
        summary={
            "impact": mean[0],
            "peak": mean.max(),
            "peak_quarter": mean.argmax() + 1,
            "trough": mean.min(),
            "trough_quarter": mean.argmin() + 1,
            "fundamental_change": ratio - 1,
            "in_price_level": in_level,
            "runaway_share": lost,
        },
        tables={
            "response": {"quarter": np.arange(settings.quarters + 1)}
            | {name: np.append(0.0, column) for name, column in columns.items()}
            | {"mean_without": without}
        },
        units=UNITS,
        warnings=warnings,
    )


def _moved_lever(parameters: SwitchingParameters, settings: Settings) -> dict[str, float]:
    """The lever's value after the impulse; empty for a price shock."""
    name = settings.impulse
    if name not in LEVERS:
        return {}
    if name == "intensity_of_choice":
        return {name: parameters.intensity_of_choice * settings.intensity_of_choice_multiple}
    value = getattr(parameters, name) + getattr(settings, f"{name}_change")
    return {name: max(value, 0.0) if name == "supply_elasticity" else value}


def _verdict(mean: Floats, ratio: float) -> str:
    furthest = int(np.abs(mean).argmax())
    subject = "The deviation" if np.isnan(ratio) else "The price"
    verdict = (
        f"{subject} moves most in quarter {furthest + 1}, by "
        f"{percent(mean[furthest], 1, signed=True)} on average"
    )
    if abs(mean[furthest]) < _SMALLEST_SHOWN:
        verdict = f"{subject} moves by less than {percent(_SMALLEST_SHOWN, 2)} on average"
    if abs(ratio - 1) > 0:
        return f"{verdict}; its fundamental moves by {percent(ratio - 1, 1, signed=True)}."
    return f"{verdict}."
