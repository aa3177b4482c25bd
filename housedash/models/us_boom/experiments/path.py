"""The years 1997 to 2011 with higher income, loose credit and learning together."""

import numpy as np

from housedash.core.model import Inputs
from housedash.core.result import Result
from housedash.models.us_boom.episode import YEARS, Episode
from housedash.models.us_boom.experiments.boom import (
    BOOM_UNITS,
    LAST_BOOM_DATE,
    course_of,
    peak_of,
    series_of,
)
from housedash.models.us_boom.experiments.common import NoSettings, Progress, explosive, unconverged
from housedash.models.us_boom.kept_rule import recall_rule
from housedash.models.us_boom.parameters import UsBoomParameters


def compute(inputs: Inputs[UsBoomParameters, NoSettings]) -> Result:
    """The peak is the highest price before the bust."""
    progress, dates = Progress(inputs, len(YEARS)), []
    recall_rule(episode := Episode.of(inputs.parameters), inputs, progress)
    for date in episode.dates(progress):
        dates.append(date)
        progress.advance()
    path = series_of(dates)
    return Result(
        verdict=f"Before the bust, prices {course_of(path['price'])}.",
        summary={"peak_price": peak_of(path["price"])}
        | {
            f"{name}_2007": path[name][LAST_BOOM_DATE]
            for name in ("price", "ownership", "leverage")
        },
        tables={"path": {"year": np.array(YEARS), **path}},
        units=BOOM_UNITS,
        warnings=unconverged(inputs.parameters) + explosive(path["price"].max()),
    )
