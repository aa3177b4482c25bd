"""The spreads' rolling correlations with output and expected prices, as in Figures 8 to 11."""

from typing import Annotated, Any

import numpy as np

from housedash.core.fields import Choice, Number
from housedash.core.model import Inputs
from housedash.core.parameters import Parameters
from housedash.core.result import Result, Table
from housedash.core.sampling import quantiles
from housedash.core.settings import SEED, TEXT, path_count
from housedash.core.words import number
from housedash.models.animal_spirits.dynamics import Paths, simulate
from housedash.models.animal_spirits.experiments import common
from housedash.models.animal_spirits.parameters import SpiritsParameters
from housedash.models.animal_spirits.statistics import correlation, median, rolling_correlation

SPREADS = ("firm_spread", "household_spread")
LOW_AND_HIGH = {"loan_to_value": (0.3, 0.9), "bank_capital_ratio": (0.0, 0.18)}
CASES = ("low", "current", "high")
_SHOWN_QUARTERS = 240


class Settings(Parameters):
    """What varies, and the window."""

    varied: Annotated[
        str,
        Choice(
            label="Vary",
            options=SpiritsParameters.labels(*LOW_AND_HIGH),
            help="The lever for which a low and a high value are also drawn.",
        ),
    ] = "loan_to_value"
    window: Annotated[
        int,
        Number(
            label="Window",
            unit="quarters",
            low=12,
            high=200,
            step=4,
            whole=True,
            help="How many past quarters each correlation is measured over.",
        ),
    ] = 40
    paths: Annotated[int, path_count(200, 2000)] = 200
    seed: Annotated[int, SEED] = 0


def compute(inputs: Inputs[SpiritsParameters, Settings]) -> Result:
    """One history's rolling correlations, and their spread over many, on the same shocks."""
    p, settings = inputs.parameters, inputs.settings
    name, (low, high) = settings.varied, LOW_AND_HIGH[settings.varied]
    rolling: dict[str, Any] = {"quarter": np.arange(_SHOWN_QUARTERS) + settings.window}
    rows, lost = [], 0.0
    for case, value in zip(CASES, (low, getattr(p, name), high), strict=True):
        paths = simulate(
            p.model_copy(update={name: value}),
            ("output", "expected_price", *SPREADS),
            paths=settings.paths,
            seed=settings.seed,
        )
        lost = max(lost, float(paths.exploded.mean()))
        if case == "current":
            with_prices = _with_expected_prices(p, paths, settings.window)
        for spread in SPREADS:
            pair = paths.survivors("output"), paths.survivors(spread) * common.is_shown(p, spread)
            windows = (
                rolling_correlation(*pair, settings.window)
                if len(pair[0])
                else np.full((1, _SHOWN_QUARTERS), np.nan)
            )
            rolling[f"{spread}_{case}"] = windows[0, :_SHOWN_QUARTERS]
            band = quantiles(windows.ravel(), (0.05, 0.5, 0.95))
            rows.append(
                (spread, value, median(correlation(*pair)), *band, median(pair[1].std(axis=1)))
            )
    header = (
        "spread",
        name,
        "correlation",
        "rolling_p05",
        "rolling_median",
        "rolling_p95",
        "spread_sd",
    )
    table = {
        column: np.array(values)
        for column, values in zip(header, zip(*rows, strict=True), strict=True)
    }
    summary: dict[str, Any] = {f"{spread}_correlation": value for spread, _, value, *_ in rows[2:4]}
    found = [
        f"{number(v, 2)} for {who}"
        for who, v in zip(("firms", "households"), summary.values(), strict=True)
        if np.isfinite(v)
    ]
    return Result(
        verdict=f"The spread's correlation with output is {' and '.join(found)}."
        if found
        else (
            "There is no correlation to show, because the spreads are constant or every path "
            "explodes."
        ),
        summary=summary,
        tables={"rolling": rolling, "by_setting": table, "expected_prices": with_prices},
        units=dict.fromkeys([*rolling, *header, *summary, *with_prices], "correlation")
        | common.SHARED_UNITS
        | {"spread": TEXT, name: SpiritsParameters.number(name).unit, "spread_sd": common.POINTS},
        warnings=common.guard(p, lost),
    )


def _with_expected_prices(p: SpiritsParameters, paths: Paths, window: int) -> Table:
    """The first history's rolling correlations. There are none in a layer without house prices."""
    if not p.has_housing or paths.exploded.all():
        return {}
    table: dict[str, Any] = {"quarter": np.arange(_SHOWN_QUARTERS) + window}
    expected = paths.survivors("expected_price")[:1]
    for spread in SPREADS:
        rolling = rolling_correlation(paths.survivors(spread)[:1], expected, window)
        table[f"{spread}_expected_price"] = rolling[0, :_SHOWN_QUARTERS]
    return table
