"""The boom-time LTV caps and rates that keep the boom's peak within a limit."""

from dataclasses import replace
from itertools import islice
from typing import Annotated

import numpy as np

from housedash.core.errors import NoConvergenceError
from housedash.core.frontier import Search, limit_on
from housedash.core.model import Inputs
from housedash.core.parameters import Parameters
from housedash.core.result import Floats, Result
from housedash.models.us_boom.episode import Episode
from housedash.models.us_boom.experiments.boom import LAST_BOOM_DATE
from housedash.models.us_boom.experiments.common import Progress, unconverged
from housedash.models.us_boom.kept_rule import recall_rule
from housedash.models.us_boom.memory import Memory
from housedash.models.us_boom.parameters import UsBoomParameters

CAPS = (0.6, 0.8, 0.95, 1.1)
RATE_CHANGES = (-0.0025, 0, 0.0025, 0.005)  # From the rate before the boom.
_CALIBRATED = (
    "This model is calibrated, not estimated, so its answer has no sampling range. Other "
    "assumptions, such as the learning rate, are not tried."
)

PEAKS: Memory[float] = Memory(1024)


class Settings(Parameters):
    """The target."""

    boom_limit: Annotated[float, limit_on("the peak", "The largest rise over 1997.")] = 0.04


def compute(inputs: Inputs[UsBoomParameters, Settings]) -> Result:
    """Solve the boom at each pair, the scenario's own row and column first."""
    p = inputs.parameters
    caps = np.unique([*CAPS, p.boom_loan_to_value])
    tried = np.clip(np.add(p.interest_rate, RATE_CHANGES), *p.number("boom_interest_rate").bounds)
    rates = np.unique(np.round([*tried, p.boom_interest_rate], 10))
    row, column = (
        caps.searchsorted(p.boom_loan_to_value),
        abs(rates - p.boom_interest_rate).argmin(),
    )
    peaks = np.full((len(caps), len(rates)), np.nan)
    progress = Progress(inputs, peaks.size)
    recall_rule(Episode.of(p), inputs, progress)  # If it fails, all do.

    def so_far(peaks: Floats) -> Result:
        def price_change(cap: float | None, rate: float) -> float:
            there = abs(caps - (cap or 0)).argmin(), abs(rates - rate).argmin()
            return float((1 + peaks[there]) / (1 + peaks[row, column]) - 1)

        return Search(
            measure="the boom's peak",
            limit=inputs.settings.boom_limit,
            caps=caps,
            rates=rates,
            values=peaks,
            cap=p.boom_loan_to_value,
            rate=p.boom_interest_rate,
            value=peaks[row, column],
            along_caps=peaks[None, :, column],
            along_rates=peaks[None, row],
            price_change=price_change,
            price_date="at the peak",
        ).result((*unconverged(p), _CALIBRATED))

    cells = sorted(np.ndindex(peaks.shape), key=lambda at: int(at[0] != row) + int(at[1] != column))
    for i, j in cells:
        moved = {"boom_loan_to_value": float(caps[i]), "boom_interest_rate": float(rates[j])}
        peaks[i, j] = _peak(Episode.of(p.model_copy(update=moved)), progress)
        progress.advance()
        if inputs.interim:
            verdict = f"Solving one boom for each pair: {progress.done} of {peaks.size} so far."
            inputs.interim(replace(so_far(peaks.copy()), verdict=verdict, warnings=()))
    result = so_far(peaks)
    return replace(result, verdict=f"{result.verdict} Only {peaks.size} pairs were tried.")


def _peak(episode: Episode, progress: Progress) -> float:
    """The highest rise before the bust; NaN if no price clears the market."""
    if (peak := PEAKS.get(episode)) is None:
        try:
            prices = [date.price for date in islice(episode.dates(progress), LAST_BOOM_DATE + 1)]
            peak = max(prices) / prices[0] - 1
        except NoConvergenceError:
            peak = np.nan
    return PEAKS.put(episode, peak)
