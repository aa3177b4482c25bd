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
    **dict.fromkeys(["regime", "regime_from_boom", "cycle_start", "lever", "unit"], TEXT),
    **dict.fromkeys(["locally_stable", "stable", "boom_runs_away", "has_tipped"], FLAG),
    **dict.fromkeys(["gross_discount", "critical_discount", "largest_root"], FACTOR),
    **dict.fromkeys(["real", "imaginary", "modulus"], FACTOR),
    **dict.fromkeys(["boom_peak", "long_run_peak", "long_run_peak_from_boom", "deviation"], GAP),
    **dict.fromkeys(
        ["value", "tipping_point", "distance", "tipping_point_from_boom", "threshold"],
        "the lever's own, given in the column unit",
    ),
    **dict.fromkeys(["tipping_rate", "distance_to_tipping_rate"], LEVERS["interest_rate"].unit),
    **dict.fromkeys(["cycle_years", "main_cycle_years", "runaway_years"], "years"),
}
# The starts as a sentence names them, in the order in which a worse outcome is reported.
STARTS_IN_WORDS = {
    "calm": "a calm market",
    "latest": "today's market",
    "boom": "an overheated market",
    "calm_below": "a market that dips by 1%",
}


def compute(inputs: Inputs[SwitchingParameters, Settings]) -> Result:
    """Classify the long run of a calm market and an overheated one, and find tipping points."""
    parameters, steps = inputs.parameters, inputs.settings.steps
    market = Market.of(parameters)
    locally_stable = bool(stability_margin(market) > 0)
    starts = long_run.STARTS | {"latest": long_run.latest_state(parameters)}
    found = long_run.attractors(market, starts, steps, locally_stable)
    above, below, boom = found["calm"], found["calm_below"], found["boom"]
    # An LTV cap can steady the fundamental from above while a dip still leads away from it.
    calm = below if above.regime is Regime.FUNDAMENTAL and not below.has_tipped else above
    found["calm"] = calm
    worse = _worse_start(found)
    # The main cycle is the large one that the verdict names, if it names one.
    named = ["calm"] * calm.has_tipped + [worse] * bool(worse) + ["calm", "boom", "calm_below"]
    cycle = next((name for name in named if np.isfinite(found[name].period)), "")

    levers = _levers(parameters, steps)
    tipping_rate = levers["tipping_point"][list(LEVERS).index("interest_rate")]
    roots = eigenvalues(market, np.zeros(1))[0]
    roots = roots[np.argsort(-np.abs(roots))][: 5 if parameters.supply_elasticity else 4]
    bubbles = bubble_steady_states(market)
    boom_peak = long_run.boom_peak(market)
    remedy = _remedy(above, parameters.interest_rate, tipping_rate)
    warnings = () if market.has_fundamental else (NO_FUNDAMENTAL,)
    return Result(
        verdict=" ".join([_outcome(found, worse), remedy, *warnings]),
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
            "main_cycle_years": found[cycle].period / 4 if cycle else None,
            "cycle_start": STARTS_IN_WORDS.get(cycle),
            "has_tipped": calm.has_tipped,
            "runaway_years": calm.runaway_quarter / 4,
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


def _worse_start(found: dict[str, Attractor]) -> str:
    """The first start whose long run is worse than a calm market's, if there is one."""
    calm = found["calm"]
    for name in STARTS_IN_WORDS:
        runs_away = found[name].regime is Regime.RUNAWAY and calm.regime is not Regime.RUNAWAY
        if runs_away or (found[name].has_tipped and not calm.has_tipped):
            return name
    return ""


def _outcome(found: dict[str, Attractor], worse: str) -> str:
    """The long run of a calm market, and that from a worse start."""
    but = f", but {STARTS_IN_WORDS[worse]} {in_words(found[worse])}" if worse else ""
    return f"Without shocks, a calm market {in_words(found['calm'])}{but}."


def in_words(end: Attractor) -> str:
    """A long run, as the end of a sentence about a market."""
    size, side = percent(end.amplitude), "above" if end.highest > 0 else "below"
    period, years = end.period / 4, end.runaway_quarter / 4
    return {
        Regime.FUNDAMENTAL: "settles at its fundamental value",
        Regime.STEADY_GAP: f"settles {size} {side} its fundamental value",
        Regime.UNSETTLED: f"drifts up to {size} from its fundamental value without settling",
        Regime.SMALL_CYCLE: f"falls into small cycles of {size}",
        Regime.LARGE_CYCLE: f"falls into cycles of about {period:.0f} years that reach {size} "
        "from the fundamental price",
        Regime.RUNAWAY: f"runs away after {years:.0f} years" if years >= 2 else "runs away at once",
    }[end.regime]


def _remedy(calm: Attractor, rate: float, tipping_rate: float) -> str:
    """Where a calm market tips, on the mortgage rate."""
    span = f"from 0 to {percent(LEVERS['interest_rate'].high)}"
    if np.isnan(tipping_rate):
        if calm.has_tipped:
            return f"No mortgage rate {span} keeps a calm market within {percent(long_run.LARGE)}."
        return f"No mortgage rate {span} tips a calm market."
    side = "above" if tipping_rate > rate else "below"
    point = percent(tipping_rate, 1)
    if calm.has_tipped:
        return (
            f"The tipping point is a mortgage rate of {point}: {side} it, a calm market stays "
            f"within {percent(long_run.LARGE)}."
        )
    return f"A calm market tips when the mortgage rate is {side} {point}."
