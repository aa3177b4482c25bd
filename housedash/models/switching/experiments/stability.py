"""Where a scenario ends up, and how far each lever is from changing that."""

import numpy as np

from housedash.core.grids import first_zero
from housedash.core.model import Inputs
from housedash.core.result import Result, Table
from housedash.core.settings import FLAG, TEXT
from housedash.core.words import percent
from housedash.models.switching import long_run
from housedash.models.switching.experiments.common import FACTOR, GAP
from housedash.models.switching.long_run import Attractor, Regime
from housedash.models.switching.market import NO_FUNDAMENTAL, Market
from housedash.models.switching.parameters import LEVERS, SwitchingParameters
from housedash.models.switching.steady_states import (
    bubble_steady_states,
    critical_discount,
    eigenvalues,
    stability_margin,
)

Settings = long_run.LongRunSettings

UNITS = {
    **dict.fromkeys(["regime", "regime_from_boom", "lever", "unit"], TEXT),
    **dict.fromkeys(["locally_stable", "stable", "boom_runs_away"], FLAG),
    **dict.fromkeys(["gross_discount", "critical_discount", "largest_root"], FACTOR),
    **dict.fromkeys(["real", "imaginary", "modulus"], FACTOR),
    **dict.fromkeys(["boom_peak", "long_run_peak", "long_run_peak_from_boom", "deviation"], GAP),
    **dict.fromkeys(
        ["value", "tipping_point", "distance", "tipping_point_from_boom", "threshold"],
        "the lever's own, given in the column unit",
    ),
    **dict.fromkeys(["tipping_rate", "distance_to_tipping_rate"], LEVERS["interest_rate"].unit),
    "cycle_years": "years",
}


def compute(inputs: Inputs[SwitchingParameters, Settings]) -> Result:
    """Classify the long run from a calm start and from a boom, and find the tipping points."""
    parameters, steps = inputs.parameters, inputs.settings.steps
    market = Market.of(parameters)
    locally_stable = bool(stability_margin(market) > 0)
    starts = long_run.STARTS | {"latest": long_run.latest_state(parameters)}
    found = long_run.attractors(market, starts, steps, locally_stable)
    above, below, boom = found["calm"], found["calm_below"], found["boom"]
    # An LTV cap can steady the fundamental from above while a dip still leads away from it.
    calm = below if above.regime is Regime.FUNDAMENTAL else above

    levers = _levers(parameters, steps)
    tipping_rate = levers["tipping_point"][list(LEVERS).index("interest_rate")]
    roots = eigenvalues(market, np.zeros(1))[0]
    roots = roots[np.argsort(-np.abs(roots))][: 5 if parameters.supply_elasticity else 4]
    bubbles = bubble_steady_states(market)
    boom_peak = long_run.boom_peak(market)
    remedy = _remedy(above, parameters.interest_rate, tipping_rate)
    others = {"today's market": found["latest"], "a boom": boom, "a dip": below}
    warnings = () if market.has_fundamental else (NO_FUNDAMENTAL,)
    return Result(
        verdict=" ".join([_outcome(calm, others), remedy, *warnings]),
        summary={
            "regime": calm.regime.value,
            "regime_from_boom": boom.regime.value,
            "locally_stable": locally_stable,
            "gross_discount": market.gross_discount,
            "critical_discount": critical_discount(market),
            "largest_root": abs(roots[0]),
            "boom_peak": boom_peak,
            "boom_runs_away": np.isnan(boom_peak),
            "long_run_peak": above.highest,
            "long_run_peak_from_boom": boom.highest,
            "cycle_years": (calm.period if np.isnan(boom.period) else boom.period) / 4,
            "tipping_rate": tipping_rate,
            "distance_to_tipping_rate": tipping_rate - parameters.interest_rate,
        },
        tables={
            "tipping_points": levers,
            "eigenvalues": {"real": roots.real, "imaginary": roots.imag, "modulus": np.abs(roots)},
            "steady_states": {
                "deviation": np.append(0.0, bubbles.deviation),
                "stable": np.append(locally_stable, bubbles.stable),
            },
        },
        units=UNITS,
        warnings=warnings,
    )


def _levers(parameters: SwitchingParameters, steps: int) -> Table:
    current = np.array([getattr(parameters, name) for name in LEVERS])
    from_calm, from_boom = long_run.tipping_points(parameters, steps)
    grids = long_run.lever_grids(parameters, 256)
    margins = stability_margin(long_run.each_lever_moved(parameters, grids))
    return {
        "lever": np.array(list(LEVERS)),
        "unit": np.array([lever.unit for lever in LEVERS.values()]),
        "value": current,
        "tipping_point": from_calm,
        "distance": from_calm - current,
        "tipping_point_from_boom": from_boom,
        "threshold": np.array([first_zero(*row) for row in zip(grids, margins, strict=True)]),
    }


def _has_tipped(attractor: Attractor) -> bool:
    return attractor.regime is Regime.RUNAWAY or attractor.amplitude >= long_run.LARGE


def _outcome(calm: Attractor, others: dict[str, Attractor]) -> str:
    """The long run from a calm start, and from the first other one that is worse."""
    size, years = percent(calm.amplitude), f"{calm.period / 4:.0f} years"
    side = "above" if calm.highest > 0 else "below"
    outcome = {
        Regime.FUNDAMENTAL: "Prices settle at their fundamental value",
        Regime.STEADY_GAP: f"Prices settle {size} {side} their fundamental value",
        Regime.UNSETTLED: f"Prices drift up to {size} from the fundamental without settling",
        Regime.SMALL_CYCLE: f"Small cycles of {size} around the fundamental value",
        Regime.LARGE_CYCLE: f"Large boom-bust cycles of about {years}",
        Regime.RUNAWAY: "Prices run away even from a calm start",
    }[calm.regime]
    for cause, other in others.items():
        if other.regime is Regime.RUNAWAY and calm.regime is not Regime.RUNAWAY:
            return f"{outcome}, but {cause} can run away."
        if _has_tipped(other) and not _has_tipped(calm):
            lasting = "swings" if other.regime is Regime.LARGE_CYCLE else "mispricing"
            return (
                f"{outcome}, but {cause} sets off lasting {lasting} of {percent(other.amplitude)}."
            )
    return f"{outcome}."


def _remedy(calm: Attractor, rate: float, tipping_rate: float) -> str:
    """What the mortgage rate can do about it."""
    if np.isnan(tipping_rate):
        effect = "prevents this" if _has_tipped(calm) else "tips a calm market"
        return f"No rate from 0 to {percent(LEVERS['interest_rate'].high)} {effect}."
    side = "above" if tipping_rate > rate else "below"
    where = f"{side} a mortgage rate of {percent(tipping_rate, 1)}"
    if calm.regime is Regime.LARGE_CYCLE:
        return f"From a calm start they do not arise {where}."
    if _has_tipped(calm):
        return f"{where.capitalize()}, a calm market stays within {percent(long_run.LARGE)}."
    return f"A calm market tips {where}."
