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
from housedash.models.switching.market import (
    NO_FUNDAMENTAL,
    Market,
    fundamental_path,
    fundamental_ratio,
)
from housedash.models.switching.parameters import LEVERS, SwitchingParameters

_SMALLEST_SHOWN = 0.0005  # Below this a move rounds to 0.0%, and its quarter means nothing.
_LOWEST_PRICE = 0.01  # Of the fundamental. A path that has run away downwards counts as this.
RESPONSE = "fraction of the price without the impulse"
UNITS = {
    **dict.fromkeys(["mean", "p10", "p90", "noise_free", "impact", "peak", "trough"], RESPONSE),
    **dict.fromkeys(["mean_deviation", "mean_without"], GAP),
    **dict.fromkeys(["lever_before", "lever_after"], "the lever's own"),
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
            help="A one-off shock to prices, or a change in a lever.",
            resets=("size",),
        ),
    ] = "price"
    start: Annotated[
        str,
        Choice(
            label="Start",
            options=common.PATH_START_LABELS,
            help="Rising is 12% above the fundamental. Your own estimates start at their data.",
        ),
    ]
    size: Annotated[
        str,
        Choice(
            label="Size of a lever's move",
            options={"own": "your own change", "given": "as set here"},
            help="By default, a lever that you have moved from a pinned baseline makes that move.",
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
    loan_to_value_duration: Annotated[
        int,
        Number(
            label="Quarters of the new cap",
            unit="quarters",
            low=0,
            high=200,
            step=1,
            whole=True,
            needs=("impulse", "loan_to_value"),
            help="How long the change in the cap lasts; 0 is for ever.",
        ),
    ] = 0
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
            help="Points added to the real mortgage rate.",
        ),
    ] = 0.01
    interest_rate_duration: Annotated[
        int,
        Number(
            label="Quarters",
            unit="quarters",
            low=0,
            high=200,
            step=1,
            whole=True,
            needs=("impulse", "interest_rate"),
            help="How long the change in the rate lasts, which everyone knows; 0 is for ever.",
        ),
    ] = 0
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
        lever = str(values["impulse"])
        has_moved = values.get(f"baseline.{lever}", values.get(lever)) != values.get(lever)
        is_given = any(values[name] != cls.model_fields[name].default for name in _sizes(lever))
        return {
            "quarters": 80 if common.starts_with_limits(values) else 40,
            "start": "latest" if values["latest_deviation"] else "boom",
            "size": "own" if has_moved and not is_given else "given",
        }

    @property
    def is_own_move(self) -> bool:
        """Whether the impulse takes a lever from the baseline's value to the scenario's."""
        return self.size == "own" and self.impulse in LEVERS

    def has_effect(self, name: str) -> bool:
        if name == "size":
            return self.impulse in LEVERS
        return super().has_effect(name) and not (self.is_own_move and name in _sizes(self.impulse))


def _sizes(lever: str) -> list[str]:
    """The setting that gives the size of a lever's move; none for a price shock."""
    return [
        name for name in (f"{lever}_change", f"{lever}_multiple") if name in Settings.declared()
    ]


def compute(inputs: Inputs[SwitchingParameters, Settings]) -> Result:
    """The price level P*(1 + X) with the impulse over that without it, less one.

    `mean` compares the average prices, and the percentiles are over pairs of paths. Where the
    impulse moves a P* that is not finite, that move is left out. `mean_deviation` is the mean
    difference in X, and `mean_without` the mean X of the paths without the impulse.
    """
    parameters, settings = inputs.parameters, inputs.settings
    start = common.path_start(settings.start, parameters)
    was, moved = _moved_lever(inputs)
    before, after = Market.of(parameters, **was), Market.of(parameters, **moved)
    duration = getattr(settings, f"{settings.impulse}_duration", 0)

    # The first path has no noise.
    draws = normal_draws(settings.seed, settings.quarters, settings.paths)
    shocks = np.pad(parameters.shock_sd * draws, ((0, 0), (1, 0)))
    control = simulate(before, start, shocks).deviation
    if not moved:
        shocks[: settings.shock_quarters] += settings.price_shock
    first = simulate(after, start, shocks[: duration or None])
    rest = simulate(before, first.end, shocks[len(first.deviation) :])
    treated = np.vstack([first.deviation, rest.deviation])
    del shocks, first, rest

    fundamental = _fundamental(before, after, duration, settings.quarters)
    ratio, in_level = float(fundamental[0]), not np.isnan(fundamental[0])
    price, usual = (np.maximum(1 + x, _LOWEST_PRICE) for x in (treated, control))
    if in_level:
        price *= fundamental[:, None]
    mean = price[:, 1:].mean(axis=1) / usual[:, 1:].mean(axis=1) - 1
    response = price / usual - 1
    p10, p90 = quantiles(response[:, 1:], (0.1, 0.9))
    columns = {
        "mean": mean,
        "p10": p10,
        "p90": p90,
        "noise_free": response[:, 0],
        "mean_deviation": (treated - control)[:, 1:].mean(axis=1),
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
        verdict=_verdict(mean, ratio, duration),
        summary={
            "impact": mean[0],
            "peak": mean.max(),
            "peak_quarter": mean.argmax() + 1,
            "trough": mean.min(),
            "trough_quarter": mean.argmin() + 1,
            "fundamental_change": ratio - 1,
            "in_price_level": in_level,
            "runaway_share": lost,
            "lever_before": was.get(settings.impulse),
            "lever_after": moved.get(settings.impulse),
        },
        tables={
            "response": {"quarter": np.arange(settings.quarters + 1)}
            | {name: np.append(0.0, column) for name, column in columns.items()}
            | {"mean_without": without}
        },
        units=UNITS,
        warnings=warnings,
    )


def _moved_lever(
    inputs: Inputs[SwitchingParameters, Settings],
) -> tuple[dict[str, float], dict[str, float]]:
    """The lever's value before the impulse and after it; both are empty for a price shock."""
    settings, name = inputs.settings, inputs.settings.impulse
    if name not in LEVERS:
        return {}, {}
    now = getattr(inputs.parameters, name)
    if settings.is_own_move:
        return {name: getattr(inputs.baseline, name)}, {name: now}
    if name == "intensity_of_choice":
        return {name: now}, {name: now * settings.intensity_of_choice_multiple}
    value = now + getattr(settings, f"{name}_change")
    return {name: now}, {name: max(value, 0.0) if name == "supply_elasticity" else value}


def _fundamental(before: Market, after: Market, duration: int, quarters: int) -> Floats:
    """P* over its value without the impulse, by quarter. A `duration` of 0 is for ever."""
    if not duration:
        return np.full(quarters, fundamental_ratio(before, after))
    change = np.zeros(max(duration + 1, quarters))
    change[:duration] = 4 * (after.discount - before.discount)
    return fundamental_path(before.discount, change)[:quarters]


def _verdict(mean: Floats, ratio: float, duration: int) -> str:
    furthest = int(np.abs(mean).argmax())
    subject = "Leaving out its fundamental, the price" if np.isnan(ratio) else "The price"
    verdict = (
        f"{subject} moves most in quarter {furthest + 1}, by "
        f"{percent(mean[furthest], 1, signed=True)} on average"
    )
    if abs(mean[furthest]) < _SMALLEST_SHOWN:
        verdict = f"{subject} moves by less than {percent(_SMALLEST_SHOWN, 2)} on average"
    if abs(ratio - 1) > 0:
        how_long = "at first, and then returns" if duration else "for good"
        return (
            f"{verdict}; its fundamental moves by {percent(ratio - 1, 1, signed=True)} {how_long}."
        )
    return f"{verdict}."
