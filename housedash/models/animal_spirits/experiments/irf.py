"""Generalised impulse responses: each of many histories, continued with and without the impulse."""

from typing import Annotated, Any, NamedTuple

import numpy as np

from housedash.core.fields import Choice, Number
from housedash.core.model import Inputs
from housedash.core.parameters import Values
from housedash.core.result import Result
from housedash.core.sampling import quantiles
from housedash.core.settings import horizon
from housedash.core.words import number
from housedash.models.animal_spirits.dynamics import INPUTS, simulate
from housedash.models.animal_spirits.experiments import common
from housedash.models.animal_spirits.parameters import SpiritsParameters


class _Impulse(NamedTuple):
    label: str
    size: float
    decay: float


IMPULSES = {
    "rate": _Impulse("Policy rate", 1, 0),
    "loan_to_value": _Impulse("LTV cap", -5, 0.95),
    "capital": _Impulse("Bank capital", 1, 0.95),
    "demand": _Impulse("Demand", 1, 0),
    "supply": _Impulse("Cost push", 1, 0),
    "housing": _Impulse("Housing demand", 1, 0),
}
RESPONSES = ("house_price", "output", "inflation", "interest_rate")
UNITS = {
    **common.SHARED_UNITS,
    **{
        f"{name}{end}": common.SERIES_UNITS[name]
        for name in RESPONSES
        for end in ("", "_p05", "_p95", "_impact", "_furthest")
    },
}


class Settings(common.PathSettings):
    """The impulse, which arrives in quarter 0."""

    impulse: Annotated[
        str,
        Choice(
            label="Shock",
            options={name: impulse.label for name, impulse in IMPULSES.items()},
            resets=("size",),
            help="What changes in quarter 0. A change in the LTV cap or in bank capital fades by "
            "5% a quarter. The other shocks last one quarter.",
        ),
    ] = "loan_to_value"
    size: Annotated[
        float,
        Number(
            label="Points",
            unit="percentage points; for the rate and inflation, a year",
            low=-20,
            high=20,
            step=0.25,
            help="The size of the shock in percentage points. The default is -5 for the LTV cap "
            "and 1 for the other shocks.",
        ),
    ]
    quarters: Annotated[int, horizon(8, 200, "How many quarters of the response are shown.")] = 24

    @classmethod
    def implied(cls, values: Values) -> Values:
        return {"size": float(IMPULSES[str(values["impulse"])].size)}


def compute(inputs: Inputs[SpiritsParameters, Settings]) -> Result:
    """The mean and the 5% to 95% band of the differences."""
    p, settings = inputs.parameters, inputs.settings
    quarter = np.arange(settings.quarters + 1)
    added = np.zeros((len(quarter), len(INPUTS)))
    added[:, INPUTS.index(settings.impulse)] = (
        settings.size * IMPULSES[settings.impulse].decay ** quarter
    )
    control, treated = (
        simulate(
            p,
            RESPONSES,
            paths=settings.paths,
            seed=settings.seed,
            quarters=len(quarter),
            added=extra,
        )
        for extra in (None, added)
    )
    kept = ~(control.exploded | treated.exploded)
    table: dict[str, Any] = {"quarter": quarter}
    summary: dict[str, Any] = {"exploded_share": 1 - kept.mean()}
    for name in RESPONSES:
        gaps = (treated.series[name] - control.series[name])[kept].T
        if not (kept.any() and common.is_shown(p, name)):
            gaps = np.full((len(quarter), 1), np.nan)
        mean, (low, high) = gaps.mean(axis=1), quantiles(gaps, (0.05, 0.95))
        table |= {name: mean, f"{name}_p05": low, f"{name}_p95": high}
        summary |= {f"{name}_impact": mean[0], f"{name}_furthest": max(mean, key=abs)}
    moves = [
        f"{label} by up to {number(value, 2, signed=True)}%"
        for label, value in (
            ("Output moves", summary["output_furthest"]),
            ("house prices", summary["house_price_furthest"]),
        )
        if np.isfinite(value)
    ]
    return Result(
        verdict=f"{', and '.join(moves)}." if moves else common.ALL_EXPLODE,
        summary=summary,
        tables={"response": table},
        units=UNITS,
        warnings=common.guard(p, summary["exploded_share"]),
    )
