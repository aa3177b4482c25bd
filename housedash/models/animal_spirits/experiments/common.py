"""What the experiments share: units, the guard against explosion, and the random paths."""

from typing import Annotated

import numpy as np

from housedash.core.parameters import Parameters
from housedash.core.settings import SEED, path_count
from housedash.core.words import percent
from housedash.models.animal_spirits.dynamics import linear_map
from housedash.models.animal_spirits.parameters import SpiritsParameters

GAP = "per cent from trend"
POINTS = "percentage points a year"
SERIES_UNITS = {
    **dict.fromkeys(["output", "house_price", "housing_demand", "expected_price"], GAP),
    **dict.fromkeys(["inflation", "interest_rate", "firm_spread", "household_spread"], POINTS),
    "spirits": "share of optimists",
    "bubble_probability": "probability",
}
SHARED_UNITS = {"quarter": "quarters", "paths": "paths", "exploded_share": "fraction of paths"}
HOUSING_SERIES = (
    "house_price",
    "household_spread",
    "bubble_probability",
    "housing_demand",
    "expected_price",
)
ALL_EXPLODE = "Every path explodes. Raise the response to inflation or to output."


class PathSettings(Parameters):
    """Which random draws to use. A baseline and its scenario get the same ones."""

    paths: Annotated[int, path_count(200, 2000)] = 1000
    seed: Annotated[int, SEED] = 0


def spectral_radius(p: SpiritsParameters, weight: float = 1.0) -> float:
    """The largest root. It governs large swings if all extrapolate, and small ones if half do."""
    return float(np.abs(np.linalg.eigvals(linear_map(p, weight))).max())


def guard(p: SpiritsParameters, exploded_share: float) -> tuple[str, ...]:
    """A warning if paths exploded, or could."""
    if exploded_share:
        return (f"{percent(exploded_share, 1)} of paths explode, and are left out.",)
    return (
        ("Under this Taylor rule, a large swing could grow without limit.",)
        if spectral_radius(p) >= 1
        else ()
    )


def is_shown(p: SpiritsParameters, series: str) -> bool:
    """Housing series mean nothing in the layers without collateral."""
    return p.has_housing or series not in HOUSING_SERIES
