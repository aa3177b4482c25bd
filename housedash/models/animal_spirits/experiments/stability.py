"""Whether large swings die out, over the coefficients of the Taylor rule."""

from typing import Annotated

import numpy as np

from housedash.core.fields import Number
from housedash.core.model import Inputs
from housedash.core.result import Result
from housedash.core.settings import FLAG
from housedash.core.words import percent
from housedash.models.animal_spirits.dynamics import linear_map, simulate
from housedash.models.animal_spirits.experiments import common
from housedash.models.animal_spirits.parameters import SpiritsParameters

AXES = ("taylor_inflation", "taylor_output")
UNITS = {
    **common.SHARED_UNITS,
    **{name: SpiritsParameters.number(name).unit for name in AXES},
    **dict.fromkeys(["spectral_radius", "steady_state_radius"], "factor a quarter"),
    "stable": FLAG,
}


class Settings(common.PathSettings):
    """The map's resolution, and the paths that are counted at the scenario's own rule."""

    points: Annotated[
        int,
        Number(
            label="Points on each axis",
            unit="values",
            low=10,
            high=150,
            step=10,
            whole=True,
            help="How many values of each coefficient are tried.",
        ),
    ] = 50


def compute(inputs: Inputs[SpiritsParameters, Settings]) -> Result:
    """The spectral radius when everyone extrapolates. Rows of the map run along inflation first."""
    p, settings = inputs.parameters, inputs.settings
    x, y = map(
        np.ravel,
        np.meshgrid(
            *(np.linspace(*SpiritsParameters.number(name).bounds, settings.points) for name in AXES)
        ),
    )
    maps = [
        linear_map(p.model_copy(update=dict(zip(AXES, cell, strict=True))), 1.0)
        for cell in zip(x, y, strict=True)
    ]
    radii = np.abs(np.linalg.eigvals(maps)).max(axis=1)
    radius = common.spectral_radius(p)
    lost = float(simulate(p, ["output"], paths=settings.paths, seed=settings.seed).exploded.mean())
    fate = "die out" if radius < 1 else "can explode"
    count = percent(lost, 1) if lost else "none"
    return Result(
        verdict=(
            f"Large swings {fate} under this rule. Of {settings.paths:,} paths of 1,100 "
            f"quarters, {count} exploded."
        ),
        summary={
            "stable": radius < 1,
            "spectral_radius": radius,
            "steady_state_radius": common.spectral_radius(p, 0.5),
            "exploded_share": lost,
            **{name: getattr(p, name) for name in AXES},
        },
        tables={"map": {AXES[0]: x, AXES[1]: y, "spectral_radius": radii, "stable": radii < 1}},
        units=UNITS,
    )
