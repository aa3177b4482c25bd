"""The economy before the boom, without aggregate risk."""

import numpy as np

from housedash.core.model import Inputs
from housedash.core.result import Result
from housedash.core.settings import FLAG, TEXT
from housedash.core.words import percent
from housedash.models.us_boom.clearing import stationary
from housedash.models.us_boom.economy import Economy
from housedash.models.us_boom.experiments.common import (
    FRACTION,
    UNITS,
    NoSettings,
    Progress,
    unconverged,
)
from housedash.models.us_boom.income import YEARS_OF_AGE
from housedash.models.us_boom.moments import MOMENTS, TARGETED, misfit, moments, profiles
from housedash.models.us_boom.parameters import UsBoomParameters

_UNITS = {
    **UNITS,
    **dict.fromkeys(("price", "rent"), "mean two-year earnings a unit of housing"),
    **dict.fromkeys(
        ("income", "consumption", "housing", "debt", "net_worth"), "mean yearly earnings"
    ),
    **dict.fromkeys(("data", "slides", "ours"), "as the moment"),
    **dict.fromkeys(("young_ownership", "misfit"), FRACTION),
    "turnover": "fraction of owners a year",
    "age": "years",
    "moment": TEXT,
    "targeted": FLAG,
}
_HEADLINES = ("ownership", "young_ownership", "leverage", "foreclosures", "turnover")


def compute(inputs: Inputs[UsBoomParameters, NoSettings]) -> Result:
    """The stationary equilibrium, its life-cycle profiles, and the slides' moments."""
    market = stationary(Economy.of(inputs.parameters), Progress(inputs, 1))
    found = moments(market)
    return Result(
        verdict=(
            f"Before the boom {percent(found['ownership'])} of households own, and "
            f"{percent(found['young_ownership'])} of those under 35. Mortgages are "
            f"{percent(found['leverage'])} of the value of their houses."
        ),
        summary={
            "price": market.price,
            "rent": market.rent,
            **{name: found[name] for name in _HEADLINES},
            "misfit": misfit(found),
        },
        tables={
            "profiles": {"age": YEARS_OF_AGE, **profiles(market)},
            "moments": {
                "moment": np.array(list(MOMENTS)),
                "targeted": np.array([name in TARGETED for name in MOMENTS]),
                "data": np.array([moment.data for moment in MOMENTS.values()]),
                "slides": np.array([moment.slides for moment in MOMENTS.values()]),
                "ours": np.array(list(found.values())),
            },
        },
        units=_UNITS,
        warnings=unconverged(inputs.parameters),
    )
