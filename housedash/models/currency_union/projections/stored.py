"""Stored estimates, for users without a panel. The underlying series are not included."""

import json
from functools import cache
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np

from housedash.core.errors import InputError
from housedash.core.result import Table
from housedash.models.currency_union.projections.estimates import Estimates, estimate
from housedash.models.currency_union.projections.panel import Panel
from housedash.models.currency_union.projections.settings import OUTCOMES, Settings

FILE = Path(__file__).with_name("stored_estimates.json")
SOURCE = (
    "OECD (house prices, rents, GDP), BIS (second real price), Eurostat (HICP), ECB (EONIA; "
    "surprises of Altavilla et al., 2019), World Bank (permit days)"
)
VINTAGE = (
    "OECD prices of early 2024, GDP to 2023Q1, BIS of May 2026, HICP of October 2024, surprises "
    "of July 2023, permit days of 2019"
)
COMMAND = (
    "housedash data panel oecd_house_prices.csv bis_house_prices.csv macro_quarterly.csv "
    "ea_mpd.csv building_permit_days.csv --out panel.csv && "
    "python -m housedash.models.currency_union.projections panel.csv"
)
_DECIMALS = 5


def stored_estimates(settings: Settings) -> Estimates:
    """The stored estimates for these settings, or an `InputError` if there are none."""
    made = Settings()
    for is_covered, cover in (
        (settings.interaction == made.interaction, f"the interaction {made.interaction}"),
        (settings.lags == made.lags, f"{made.lags} lags"),
        (settings.horizon <= made.horizon, f"horizons up to {made.horizon} quarters"),
    ):
        if not is_covered:
            raise InputError(
                f"The stored estimates cover only {cover}. Go back to that, or import a panel of "
                "your own; `housedash data panel` builds one."
            )
    held = _document()[_key(settings)]
    paths = {
        name: np.array(column[: settings.horizon + 1]) for name, column in held["paths"].items()
    }
    checks = {name: np.array(column) for name, column in held["checks"].items()}
    return Estimates(held["facts"], paths, checks)


def to_text(panel: Panel) -> str:
    """The content of `FILE`: every outcome, with and without the sign restriction."""
    lines = []
    for outcome, is_restricted in product(OUTCOMES, (True, False)):
        settings = Settings(outcome=outcome, sign_restriction=is_restricted)
        found = estimate(panel, settings)
        facts = {
            k: round(v, _DECIMALS) if isinstance(v, float) else v for k, v in found.facts.items()
        }
        held = {"facts": facts, "paths": _rounded(found.paths), "checks": _rounded(found.checks)}
        lines.append(f'"{_key(settings)}": {json.dumps(held, allow_nan=False)}')
    return "{\n" + ",\n".join(lines) + "\n}\n"


def _key(settings: Settings) -> str:
    return f"{settings.outcome}, {'restricted' if settings.sign_restriction else 'unrestricted'}"


def _rounded(table: Table) -> dict[str, list[Any]]:
    return {
        name: (column.round(_DECIMALS) if column.dtype.kind == "f" else column).tolist()
        for name, column in table.items()
    }


@cache
def _document() -> Any:
    return json.loads(FILE.read_bytes())
