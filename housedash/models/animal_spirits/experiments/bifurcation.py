"""Percentiles against a lever. Without shocks this model comes to rest: it has no bifurcation."""

from typing import Annotated

import numpy as np

from housedash.core.fields import Choice, Number
from housedash.core.grids import grid
from housedash.core.kernels import BLOCK_WIDTH
from housedash.core.model import Inputs
from housedash.core.parameters import Parameters, Values
from housedash.core.result import Floats, Result
from housedash.core.sampling import quantiles
from housedash.core.settings import SEED, TEXT, horizon
from housedash.models.animal_spirits.dynamics import QUARTERS, simulate
from housedash.models.animal_spirits.experiments import common
from housedash.models.animal_spirits.parameters import LEVERS, SpiritsParameters

PERCENTILES = {
    "p01": 0.01,
    "p05": 0.05,
    "p25": 0.25,
    "median": 0.5,
    "p75": 0.75,
    "p95": 0.95,
    "p99": 0.99,
}


class Settings(Parameters):
    """The series and the lever. Every value of the lever gets the same 64 histories."""

    axis: Annotated[
        str,
        Choice(
            label="Against",
            options=SpiritsParameters.labels(*LEVERS),
            help="The lever on the horizontal axis.",
        ),
    ] = "intensity_of_choice"
    series: Annotated[
        str,
        Choice(
            label="Show",
            options={"house_price": "Prices", "output": "Output"},
            help="The series to show. The default is house prices, if this version of the model "
            "has them.",
        ),
    ]
    points: Annotated[
        int,
        Number(
            label="Points",
            unit="values",
            low=5,
            high=200,
            step=1,
            whole=True,
            help="How many values of the lever are tried.",
        ),
    ] = 41
    quarters: Annotated[int, horizon(100, QUARTERS, "How many quarters each simulation lasts.")] = (
        QUARTERS
    )
    seed: Annotated[int, SEED] = 0

    @classmethod
    def implied(cls, values: Values) -> Values:
        return {"series": "house_price" if float(values["patient_share"]) < 1 else "output"}


def compute(inputs: Inputs[SpiritsParameters, Settings]) -> Result:
    """Pool all quarters of the paths that did not explode."""
    p, settings = inputs.parameters, inputs.settings
    values = grid(SpiritsParameters.number(settings.axis), settings.points)

    def at(value: float) -> Floats:
        case = p.model_copy(update={settings.axis: value})
        paths = simulate(
            case,
            [settings.series],
            paths=BLOCK_WIDTH,
            seed=settings.seed,
            quarters=settings.quarters,
        )
        pooled = paths.survivors(settings.series).ravel()
        shown = (
            pooled if pooled.size and common.is_shown(p, settings.series) else np.full(1, np.nan)
        )
        return np.append(quantiles(shown, tuple(PERCENTILES.values())), paths.exploded.mean())

    columns = dict(
        zip((*PERCENTILES, "exploded_share"), np.transpose([at(v) for v in values]), strict=True)
    )
    warnings: tuple[str, ...] = (
        ()
        if common.is_shown(p, settings.series)
        else ("This version of the model has no house prices.",)
    )
    if columns["exploded_share"].any():
        warnings += (
            "At some values of the lever, simulated paths explode. These paths are left out.",
        )
    return Result(
        verdict=(
            "The bands show the range of outcomes under random shocks. Without shocks "
            "this model comes to rest, so no setting gives lasting cycles."
        ),
        summary={
            "axis": settings.axis,
            "series": settings.series,
            settings.axis: getattr(p, settings.axis),
        },
        tables={"percentiles": {settings.axis: values, **columns}},
        units=common.SHARED_UNITS
        | dict.fromkeys(PERCENTILES, common.GAP)
        | {
            "axis": TEXT,
            "series": TEXT,
            settings.axis: SpiritsParameters.number(settings.axis).unit,
        },
        warnings=warnings,
    )
