"""Where the market ends up from each starting point, in one scenario."""

from dataclasses import replace
from typing import Annotated

import numpy as np

from housedash.core.fields import Number
from housedash.core.model import Inputs
from housedash.core.result import Result
from housedash.core.settings import TEXT
from housedash.core.words import listed, percent
from housedash.models.switching.dynamics import State, has_run_away
from housedash.models.switching.experiments.common import FRACTION, GAP, GAP_A_YEAR
from housedash.models.switching.long_run import LARGE, LongRunSettings
from housedash.models.switching.market import Market
from housedash.models.switching.parameters import SwitchingParameters
from housedash.models.switching.settling import settled_ranges

WIDEST_GAP, FASTEST_CHANGE = 0.5, 0.2  # The map covers these in both directions.
# Each kind of end, as a sentence says it.
ENDS = {
    "calm": "end calm",
    "lasting_bubble": "settle above the fundamental",
    "lasting_slump": "settle below the fundamental",
    "small_swings": "end in small swings",
    "large_swings": "end in large swings",
    "runaway": "run away",
}
_NO_GAP = 1e-4


class Settings(LongRunSettings):
    """How fine the map is."""

    points: Annotated[
        int,
        Number(
            label="Points a side",
            unit="values",
            low=10,
            high=160,
            step=2,
            whole=True,
            help="How many starting gaps are tried, each with as many starting speeds.",
        ),
    ] = 80


def compute(inputs: Inputs[SwitchingParameters, Settings]) -> Result:
    """Run a grid of starts without shocks. Rows of the map run along the gap first.

    Each start is the centre of a cell, with beliefs evenly split and no excess housing.
    """
    side, steps = inputs.settings.points, inputs.settings.steps
    centres = (2 * np.arange(side) + 1) / side - 1
    gap, change = np.tile(WIDEST_GAP * centres, side), np.repeat(FASTEST_CHANGE * centres, side)
    market = Market.of(inputs.parameters)
    markets = replace(market, gross_discount=np.full(len(gap), market.gross_discount))
    lowest, highest = settled_ranges(markets, State.moving(gap, change / 4), steps)

    amplitude = np.maximum(highest, -lowest)
    is_lost = has_run_away(lowest) | has_run_away(highest)
    is_steady = highest - lowest < 0.01 * amplitude
    end = np.select(
        [is_lost, amplitude < _NO_GAP, is_steady & (lowest > 0), is_steady, amplitude < LARGE],
        ["runaway", "calm", "lasting_bubble", "lasting_slump", "small_swings"],
        "large_swings",
    )
    shares = {name: float(np.mean(end == name)) for name in ENDS}
    return Result(
        verdict=_verdict(shares),
        summary={f"{name}_share": share for name, share in shares.items()},
        tables={
            "map": {
                "starting_gap": gap,
                "starting_change": change,
                "end": end,
                "amplitude": np.where(is_lost, np.nan, amplitude),
            }
        },
        units={f"{name}_share": FRACTION for name in ENDS}
        | {"starting_gap": GAP, "starting_change": GAP_A_YEAR, "end": TEXT, "amplitude": GAP},
    )


def _verdict(shares: dict[str, float]) -> str:
    found = sorted((name for name in ENDS if shares[name]), key=lambda name: -shares[name])
    if len(found) == 1:
        return f"All the starting points on this map {ENDS[found[0]]}."
    parts = [f"{percent(shares[name], int(shares[name] < 0.01))} {ENDS[name]}" for name in found]
    return f"Of the starting points on this map, {listed(parts)}."
