"""The experiment `local_projections`: on the user's panel, or else from our stored estimates."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from housedash.core.grids import runs
from housedash.core.model import Experiment, Inputs
from housedash.core.result import Floats, Result, Table
from housedash.core.words import number, percent
from housedash.models.currency_union.projections import stored
from housedash.models.currency_union.projections.estimates import (
    Z_68,
    Z_95,
    Estimates,
    estimate,
    first_peak,
    is_significant,
    ratio,
)
from housedash.models.currency_union.projections.panel import PANEL, Panel
from housedash.models.currency_union.projections.settings import (
    PERMIT_DAYS,
    Settings,
    variable_in_words,
)

_COEFFICIENTS = {
    "response": "per cent",
    "interaction": "per cent, for one standard deviation of the variable",
}
_BANDS = {"low_95": -Z_95, "low_68": -Z_68, "high_68": Z_68, "high_95": Z_95}
_UNITS = {
    **{
        name: unit
        for coefficient, unit in _COEFFICIENTS.items()
        for name in (
            coefficient,
            f"peak_{coefficient}",
            *(f"{coefficient}_{part}" for part in ("error", *_BANDS)),
        )
    },
    **dict.fromkeys(("ratio", "ratio_low", "ratio_high"), "fraction of the mean response"),
    **dict.fromkeys(("horizon", "peak_horizon"), "quarters"),
    **dict.fromkeys(("kind", "change", "interaction_variable", "observations", "countries"), ""),
    **dict.fromkeys(("first_quarter", "last_quarter", "is_stored", "source", "vintage"), ""),
    "command": "",
    "shock_sd": "basis points",
    "interaction_sd": "the variable's own unit",
}


def compute(inputs: Inputs[Any, Settings]) -> Result:
    """The responses to an easing of one standard deviation, and their fragility."""
    settings, table = inputs.settings, inputs.table
    if table is None:
        found = stored.stored_estimates(settings)
        origin = {"source": stored.SOURCE, "vintage": stored.VINTAGE, "command": stored.COMMAND}
        warnings = [
            (
                "You have imported no panel, so these are the stored estimates that come with "
                "housedash."
            )
        ]
    else:
        panel = Panel.of(table.columns)
        found = estimate(panel, settings)
        origin = {"source": table.source, "vintage": table.vintage}
        warnings = [
            f"{cause} It cannot be used as a country characteristic."
            for cause in panel.unusable.values()
        ]
    peak, ratios = first_peak(found.paths["response"]), ratio(found.checks)
    summary = {
        "peak_horizon": peak,
        "peak_response": found.paths["response"][peak],
        "peak_interaction": found.paths["interaction"][peak],
        "ratio": ratio(found.paths)[peak],
        **_range(ratios[found.checks["kind"] == "country"]),
        **found.facts,
        "is_stored": table is None,
        "command": None,
        **origin,
    }
    return Result(
        verdict=_verdict(found, settings, summary),
        summary=summary,
        tables={"projections": _banded(found.paths), "fragility": _banded(found.checks)},
        units=_UNITS,
        warnings=tuple(warnings),
    )


def quarters_in_words(where: NDArray[np.bool_]) -> str:
    """Write the horizons at which something holds as "in quarters 0 to 3 and 7"."""
    spans = [
        f"{run.start} to {run.stop - 1}" if run.stop > run.start + 1 else str(run.start)
        for run in runs(where)
    ]
    if not spans:
        return "in no quarter"
    listed = " and ".join(filter(None, [", ".join(spans[:-1]), spans[-1]]))
    return f"in quarter{'s' if where.sum() > 1 else ''} {listed}"


def _range(ratios: Floats) -> dict[str, float]:
    return {"ratio_low": np.fmin.reduce(ratios), "ratio_high": np.fmax.reduce(ratios)}


def _banded(table: Table) -> Table:
    bands = {
        f"{name}_{band}": table[name] + z * table[f"{name}_error"]
        for name in _COEFFICIENTS
        for band, z in _BANDS.items()
    }
    return {**table, "ratio": ratio(table), **bands}


def _verdict(found: Estimates, settings: Settings, summary: Mapping[str, Any]) -> str:
    peak, paths = summary["peak_horizon"], found.paths
    outcome = (
        "the price-to-rent ratio" if settings.outcome == "price_to_rent" else "real house prices"
    )
    easing = f"A surprise rate cut of {number(summary['shock_sd'], 1)} basis points"
    size = f"{number(summary['peak_response'], 2)}% in quarter {peak}"
    if not is_significant(paths, "response")[peak]:
        return f"{easing} brings no significant rise in {outcome} at the first peak: {size}."
    rise = f"{easing} raises {outcome} by {size}."
    variable = summary["interaction_variable"]
    where = (
        "permits take longer"
        if variable.startswith(PERMIT_DAYS)
        else f"{variable_in_words(variable)} is higher"
    )
    is_clear = abs(summary["peak_interaction"]) > Z_95 * paths["interaction_error"][peak]
    return (
        f"{rise} Where {where} by one standard deviation, the rise is "
        f"{percent(abs(summary['ratio']))} {'larger' if summary['ratio'] > 0 else 'smaller'}, "
        f"{'and that is' if is_clear else 'but that is not'} significant at 95%."
    )


EXPERIMENT = Experiment(
    "How house prices have responded to policy surprises, by a country-level variable.",
    Settings,
    compute,
    reads=PANEL,
)
