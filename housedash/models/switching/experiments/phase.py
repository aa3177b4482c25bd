"""The phase portrait: where the price gap is, against how fast it is moving."""

import numpy as np

from housedash.core.model import Inputs
from housedash.core.result import Result
from housedash.core.settings import FLAG
from housedash.models.switching.dynamics import has_run_away, simulate
from housedash.models.switching.experiments.common import GAP, GAP_A_YEAR
from housedash.models.switching.experiments.stability import STARTS_IN_WORDS, in_words
from housedash.models.switching.long_run import STARTS, LongRunSettings, attractors, stacked
from housedash.models.switching.market import Market
from housedash.models.switching.parameters import SwitchingParameters
from housedash.models.switching.steady_states import bubble_steady_states, stability_margin

Settings = LongRunSettings
SHOWN = ("calm", "boom")


def compute(inputs: Inputs[SwitchingParameters, Settings]) -> Result:
    """Follow a calm market and an overheated one without shocks. A path ends where it runs away."""
    market, steps = Market.of(inputs.parameters), inputs.settings.steps
    starts = {name: STARTS[name] for name in SHOWN}
    start = stacked(list(starts.values()), 0)
    run = simulate(market, start, np.zeros((steps, len(starts)))).deviation
    gaps = np.vstack([start.first_lag, start.deviation, np.where(has_run_away(run), np.nan, run)])
    changes = 4 * np.diff(gaps, axis=0)

    is_stable = bool(stability_margin(market) > 0)
    ends = attractors(market, starts, steps, is_stable)
    bubbles = bubble_steady_states(market)
    calm, boom = (in_words(ends[name]) for name in SHOWN)
    return Result(
        verdict=f"Without shocks, {STARTS_IN_WORDS['calm']} {calm}, and "
        f"{STARTS_IN_WORDS['boom']} {'does the same' if boom == calm else boom}.",
        summary={f"{name}_amplitude": ends[name].amplitude for name in SHOWN},
        tables={
            "paths": {"quarter": np.arange(steps + 1)}
            | {f"{name}_gap": gaps[1:, index] for index, name in enumerate(SHOWN)}
            | {f"{name}_change": changes[:, index] for index, name in enumerate(SHOWN)},
            "steady_states": {
                "deviation": np.append(0.0, bubbles.deviation),
                "stable": np.append(is_stable, bubbles.stable),
            },
        },
        units={"quarter": "quarters", "deviation": GAP, "stable": FLAG}
        | {f"{name}_{measure}": GAP for name in SHOWN for measure in ("gap", "amplitude")}
        | {f"{name}_change": GAP_A_YEAR for name in SHOWN},
    )
