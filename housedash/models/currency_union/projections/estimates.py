"""The projections on one panel, and how they change with its choices."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from housedash.core.errors import InputError, unknown
from housedash.core.quarters import quarter_text
from housedash.core.result import Floats, Table
from housedash.models.currency_union.projections.panel import Panel
from housedash.models.currency_union.projections.regression import Coefficients, Regression
from housedash.models.currency_union.projections.settings import PEAK_WITHIN, PERMIT_DAYS, Settings

Z_95 = 1.959964
Z_68 = 0.994458


@dataclass(frozen=True)
class Estimates:
    """The estimates from one panel, without its data.

    Attributes:
        facts: The sample, the interaction variable, and the two standard deviations.
        paths: The coefficients by `horizon`.
        checks: The coefficients at the first peak, with one `change` of each `kind`: another
            "variable", one "country" left out, or the other "shock". NaN where there are none.
    """

    facts: dict[str, Any]
    paths: Table
    checks: Table


def estimate(panel: Panel, settings: Settings) -> Estimates:
    """Run the regressions for every horizon, and again at the first peak for every check."""
    variable = _variable(panel, settings.interaction)
    shock = "shock" if settings.sign_restriction else "shock_unrestricted"
    regression = regression_on(panel, settings, shock, variable)
    horizons = np.arange(settings.horizon + 1)
    paths: Table = {"horizon": horizons, **_columns(list(map(regression.at, horizons.tolist())))}

    peak, kinds, changes, rows = first_peak(paths["response"]), [], [], []
    for kind, change, choices in _checks(panel, shock, variable):
        kinds.append(kind)
        changes.append(change)
        try:
            rows.append(regression_on(panel, settings, *choices).at(peak))
        except InputError:
            rows.append(Coefficients(np.nan, np.nan, np.nan, np.nan, 0))
    facts = {
        "interaction_variable": variable,
        "interaction_sd": float(panel.variables[variable].std(ddof=1)),
        "shock_sd": _shock_sd(panel, shock),
        "countries": len(panel.countries),
        "first_quarter": quarter_text(panel.first),
        "last_quarter": quarter_text(panel.first + regression.outcome.shape[1] - 1),
    }
    checks = {"kind": np.array(kinds), "change": np.array(changes)} | _columns(rows)
    return Estimates(facts, paths, checks)


def regression_on(
    panel: Panel, settings: Settings, shock: str, variable: str, without: str = ""
) -> Regression:
    """Levels enter as 100 logs, and the shock as an easing of one standard deviation.

    The variable is standardised before a country is left out, so that the coefficients keep their
    meaning.
    """
    values = panel.variables[variable]
    z = (values - values.mean()) / values.std(ddof=1)
    kept = np.array(panel.countries) != without
    outcome, gdp, prices = (
        100 * np.log(_series(panel, name)[kept]) for name in (settings.outcome, "real_gdp", "hicp")
    )
    easing = -_series(panel, shock)[kept] / _shock_sd(panel, shock)
    controls = [gdp, prices, _series(panel, "eonia")[kept]]
    return Regression.of(outcome, easing, z[kept], controls, settings.lags)


def first_peak(response: Floats) -> int:
    """The first horizon after which a positive response falls, or else that of the highest."""
    early = response[: PEAK_WITHIN + 1]
    turns = np.flatnonzero((early[:-1] > 0) & (early[:-1] > early[1:]))
    return int(turns[0] if len(turns) else early.argmax())


def ratio(table: Table) -> Floats:
    """Gamma over beta: how much stronger the response is at z = 1. NaN unless beta is positive."""
    ratios: Floats = table["interaction"] / np.where(
        table["response"] > 0, table["response"], np.nan
    )
    return ratios


def is_significant(table: Table, coefficient: str) -> NDArray[np.bool_]:
    """Where the 95% band of "response" or "interaction" lies wholly above zero."""
    return table[coefficient] > Z_95 * table[f"{coefficient}_error"]


def _variable(panel: Panel, name: str) -> str:
    """The column that the user means. A panel without permit days starts at its first variable."""
    column = name.lower().replace(" ", "_")
    if column in panel.variables:
        return column
    if name == PERMIT_DAYS:
        return next(iter(panel.variables))
    if column in panel.unusable:
        raise InputError(f"{panel.unusable[column]} An interaction needs one value a country.")
    raise unknown("interaction variable", name, panel.variables)


def _checks(panel: Panel, shock: str, variable: str) -> Iterator[tuple[str, str, tuple[str, ...]]]:
    for other in panel.variables:
        yield "variable", other, (shock, other)
    for country in panel.countries:
        yield "country", country, (shock, variable, country)
    for other in {"shock", "shock_unrestricted"} & panel.series.keys() - {shock}:
        yield "shock", other, (other, variable)


def _series(panel: Panel, name: str) -> Floats:
    if name not in panel.series or np.isnan(panel.series[name]).all():
        raise InputError(f"Your panel has no values of {name}, which this setting needs.")
    return panel.series[name]


def _shock_sd(panel: Panel, name: str) -> float:
    """Over the quarters, so that each surprise counts once however many countries have it."""
    shock = _series(panel, name)
    by_quarter = np.nanmean(shock[:, np.isfinite(shock).any(axis=0)], axis=0)
    if by_quarter.min() == by_quarter.max():
        raise InputError(f"The column {name} is the same in every quarter.")
    return float(by_quarter.std(ddof=1))


def _columns(rows: Sequence[Coefficients]) -> dict[str, NDArray[Any]]:
    return dict(zip(Coefficients._fields, map(np.array, zip(*rows, strict=True)), strict=True))
