"""One history with the bubble on and off, and volatility over many."""

from typing import Annotated, Any

import numpy as np

from housedash.core.fields import Choice
from housedash.core.model import Inputs
from housedash.core.result import Result
from housedash.core.settings import horizon
from housedash.core.words import percent
from housedash.models.animal_spirits.dynamics import EXPLODED, QUARTERS, SERIES, simulate
from housedash.models.animal_spirits.experiments import common
from housedash.models.animal_spirits.parameters import SpiritsParameters
from housedash.models.animal_spirits.statistics import median

MAIN = ("house_price", "output")
_ON_AND_OFF = (*MAIN, "housing_demand")
UNITS = {
    **common.SERIES_UNITS,
    **common.SHARED_UNITS,
    **{f"{name}_{end}": common.GAP for name in _ON_AND_OFF for end in ("bubble_on", "bubble_off")},
    **{f"{name}_sd{end}": "per cent" for name in MAIN for end in ("", "_bubble_on", "_bubble_off")},
    "inflation_sd": common.POINTS,
    "growth_at_risk": "per cent over a year",
}


class Settings(common.PathSettings):
    """Volatility is always taken over 900 quarters; the table shows the start of the first path."""

    quarters: Annotated[
        int, horizon(20, QUARTERS, "How many quarters of the first simulation are shown.")
    ] = 120
    also: Annotated[
        str,
        Choice(
            label="Show",
            options={"spreads": "The two spreads", "rates": "Inflation and the rate"},
            help="Which other series the chart shows. The exported table holds all of them.",
        ),
    ] = "spreads"


def compute(inputs: Inputs[SpiritsParameters, Settings]) -> Result:
    """Standard deviations are medians over the paths that did not explode."""
    p, settings = inputs.parameters, inputs.settings
    summary: dict[str, Any] = {"paths": settings.paths}
    history = {"quarter": np.arange(settings.quarters) + 1.0}
    for state, is_on in (("on", True), ("off", False)):
        case, is_scenario = (
            p.model_copy(update={"bubble_enabled": is_on}),
            is_on == p.bubble_enabled,
        )
        many = simulate(
            case,
            (*MAIN, "inflation") if is_scenario else MAIN,
            paths=settings.paths,
            seed=settings.seed,
        )
        sd = {
            name: median(many.survivors(name).std(axis=1)) if common.is_shown(p, name) else np.nan
            for name in many.series
        }
        first = simulate(
            case, tuple(SERIES), paths=1, seed=settings.seed, quarters=settings.quarters
        ).series
        lasts = np.logical_and.accumulate(
            np.maximum(abs(first["output"][0]), abs(first["inflation"][0])) < EXPLODED
        )
        shown = {
            name: np.where(lasts & common.is_shown(p, name), values[0], np.nan)
            for name, values in first.items()
        }
        summary |= {f"{name}_sd_bubble_{state}": sd[name] for name in MAIN}
        history |= {f"{name}_bubble_{state}": shown[name] for name in _ON_AND_OFF}
        if is_scenario:
            summary |= {f"{name}_sd": value for name, value in sd.items()}
            summary |= {
                "growth_at_risk": growth_at_risk(many.survivors("output")),
                "exploded_share": many.exploded.mean(),
            }
            history |= shown
    return Result(
        verdict=_verdict(summary),
        summary=summary,
        tables={"history": history},
        units=UNITS,
        warnings=common.guard(p, summary["exploded_share"]),
    )


def growth_at_risk(output: Any) -> float:
    """The 5th percentile of the change in the output gap over a year (our measure)."""
    return float(np.quantile(np.diff(output[:, ::4]), 0.05)) if len(output) else np.nan


def _verdict(summary: dict[str, Any]) -> str:
    if summary["exploded_share"] == 1:
        return common.ALL_EXPLODE
    verdict = (
        f"Waves of optimism and pessimism typically move output by {summary['output_sd']:.1f}%"
    )
    on, off = (summary[f"house_price_sd_bubble_{state}"] for state in ("on", "off"))
    if not np.isnan(on + off):
        verdict += (
            f". House prices swing by {on:.1f}% when people can extrapolate them into a bubble, "
            f"and by {off:.1f}% when they cannot"
        )
    if lost := summary["exploded_share"]:
        verdict += f". These figures leave out the {percent(lost, 1)} of paths that explode"
    return f"{verdict}."
