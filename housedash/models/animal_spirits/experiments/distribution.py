"""How output, spirits and the bubble probability are distributed."""

from typing import Any

import numpy as np

from housedash.core.model import Inputs
from housedash.core.result import Floats, Result, Table
from housedash.core.words import percent
from housedash.models.animal_spirits.dynamics import simulate
from housedash.models.animal_spirits.experiments import common
from housedash.models.animal_spirits.experiments.simulation import growth_at_risk
from housedash.models.animal_spirits.parameters import SpiritsParameters
from housedash.models.animal_spirits.statistics import correlation, kurtosis_and_rejection, median

SHORT_SAMPLE = 125  # The length of the paper's own.
UNITS = {
    **common.SERIES_UNITS,
    **common.SHARED_UNITS,
    **dict.fromkeys(["share", "normal_share"], "fraction of quarters"),
    **dict.fromkeys(["kurtosis", "kurtosis_short"], "3 if normal"),
    **dict.fromkeys(["jarque_bera_rejects", "jarque_bera_rejects_short"], "fraction of paths"),
    "growth_at_risk": "per cent over a year",
    "output_spirits_correlation": "correlation",
}

Settings = common.PathSettings


def compute(inputs: Inputs[SpiritsParameters, Settings]) -> Result:
    """Histograms pool all paths; kurtosis is the median path's."""
    p, settings = inputs.parameters, inputs.settings
    paths = simulate(
        p, ("output", "spirits", "bubble_probability"), paths=settings.paths, seed=settings.seed
    )
    output, lost = paths.survivors("output"), float(paths.exploded.mean())
    summary: dict[str, Any] = {
        "growth_at_risk": growth_at_risk(output),
        "output_spirits_correlation": median(correlation(output, paths.survivors("spirits"))),
        "exploded_share": lost,
    }
    for end, sample in (("", output), ("_short", output[:, :SHORT_SAMPLE])):
        kurtosis, rejects = kurtosis_and_rejection(sample)
        summary |= {
            f"kurtosis{end}": median(kurtosis),
            f"jarque_bera_rejects{end}": rejects.mean() if len(rejects) else np.nan,
        }
    tables: dict[str, Table] = {name: {} for name in paths.series}
    verdict = common.ALL_EXPLODE
    if len(output):
        sd = output.std()
        bins = _histogram("output", output, -4.5 * sd, 4.5 * sd, 45)
        bell = np.exp(-((bins["output"] / sd) ** 2) / 2)
        tables["output"] = {**bins, "normal_share": bell / bell.sum()}
        for name in filter(
            lambda name: common.is_shown(p, name), ("spirits", "bubble_probability")
        ):
            tables[name] = _histogram(name, paths.survivors(name), 0, 1, 20)
        verdict = (
            f"Output has a kurtosis of {summary['kurtosis']:.1f} over 900 quarters (3 is normal, "
            "and more means fat tails). The Jarque-Bera test rejects normality in "
            f"{percent(summary['jarque_bera_rejects'])} of paths. Over {SHORT_SAMPLE} quarters, "
            f"these figures are {summary['kurtosis_short']:.1f} and "
            f"{percent(summary['jarque_bera_rejects_short'])}."
        )
    return Result(
        verdict=verdict, summary=summary, tables=tables, units=UNITS, warnings=common.guard(p, lost)
    )


def _histogram(name: str, values: Floats, low: float, high: float, bins: int) -> Table:
    counts, edges = np.histogram(values, bins, (low, high))
    return {name: (edges[:-1] + edges[1:]) / 2, "share": counts / values.size}
