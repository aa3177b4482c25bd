"""The year 2007 against the gain, the supply elasticity or the boom's LTV cap."""

from itertools import islice
from typing import Annotated

import numpy as np

from housedash.core.errors import NoConvergenceError
from housedash.core.fields import Choice
from housedash.core.model import Inputs
from housedash.core.parameters import Parameters
from housedash.core.result import Floats, Result
from housedash.core.settings import TEXT
from housedash.core.words import percent
from housedash.models.us_boom.episode import Episode
from housedash.models.us_boom.experiments.boom import LAST_BOOM_DATE
from housedash.models.us_boom.experiments.common import (
    INDEX,
    UNITS,
    Progress,
    explosive,
    unconverged,
)
from housedash.models.us_boom.kept_rule import recall_rule
from housedash.models.us_boom.parameters import FITTED_GAIN, SLIDES_GAIN, UsBoomParameters

VALUES = {
    "learning_gain": (0.0, SLIDES_GAIN, 0.5, 0.625, FITTED_GAIN, 0.75),
    "supply_elasticity": (0.5, 1.0, 1.5, 2.5, 4.0),
    "boom_loan_to_value": (0.6, 0.8, 0.95, 1.1, 1.2),
}


class Settings(Parameters):
    """Which lever is swept."""

    axis: Annotated[
        str,
        Choice(
            label="Against",
            options=UsBoomParameters.labels(*VALUES),
            help="The lever on the horizontal axis.",
        ),
    ] = "learning_gain"


def compute(inputs: Inputs[UsBoomParameters, Settings]) -> Result:
    """Solve the boom at each value of the lever, and show the result so far after each."""
    axis, parameters = inputs.settings.axis, inputs.parameters
    values, progress = VALUES[axis], Progress(inputs, len(VALUES[axis]))
    recall_rule(Episode.of(parameters), inputs, progress)  # If it fails, all do.
    found, failed = np.full((len(values), 3), np.nan), []
    for row, value in zip(found, values, strict=True):
        dates = Episode.of(parameters.model_copy(update={axis: value})).dates(progress)
        try:
            first, *_, last = islice(dates, LAST_BOOM_DATE + 1)
            row[:] = last.price / first.price, last.ownership, last.leverage
        except NoConvergenceError:
            failed.append(value)
        progress.advance()
        if inputs.interim and np.isfinite(found).any():
            inputs.interim(_result(parameters, axis, found, failed))
    if len(failed) == len(values):
        raise NoConvergenceError(
            "Prices run away at every value. Move the boom's interest rate back."
        )
    return _result(parameters, axis, found, failed)


def _result(parameters: UsBoomParameters, axis: str, found: Floats, failed: list[float]) -> Result:
    field, values = UsBoomParameters.number(axis), np.array(VALUES[axis])
    price, ownership, leverage = found.T.copy()
    ends = [
        f"{percent(price[i] - 1, signed=True)} at {field.show(values[i])}"
        for i in sorted(set(np.flatnonzero(np.isfinite(price))[[0, -1]]))
    ]
    gaps = tuple(f"No price clears the market at {field.show(value)}." for value in failed)
    return Result(
        verdict=(
            f"As {field.name_in_text} varies, prices change from 1997 to 2007 by "
            f"{' and '.join(ends)}. Trust the direction of an effect more than its size."
        ),
        summary={"axis": axis, "lowest_price": np.nanmin(price), "highest_price": np.nanmax(price)},
        tables={
            "sweep": {axis: values, "price": price, "ownership": ownership, "leverage": leverage}
        },
        units=UNITS
        | dict.fromkeys(("price", "lowest_price", "highest_price"), INDEX)
        | {"axis": TEXT, axis: field.unit},
        warnings=unconverged(parameters) + explosive(np.nanmax(price)) + gaps,
    )
