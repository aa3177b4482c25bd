"""Every stored country, each on its own estimates."""

from typing import Annotated, Any

import numpy as np

from housedash.core.errors import InputError
from housedash.core.fields import Choice
from housedash.core.model import CountryData, Inputs
from housedash.core.parameters import Parameters
from housedash.core.quarters import quarter_text
from housedash.core.result import Result, Table, columns_of
from housedash.core.settings import TEXT
from housedash.models.switching import published
from housedash.models.switching.estimation.fundamental import Sample, growth, static_sample
from housedash.models.switching.estimation.least_squares import LAGS, Fit, Problem, fit
from housedash.models.switching.estimation.standing import (
    GROWTH_QUARTERS,
    as_parameters,
    real_price,
    standing,
)
from housedash.models.switching.experiments import estimate
from housedash.models.switching.parameters import SwitchingParameters

UNITS = {
    **estimate.UNITS,
    **dict.fromkeys(["countries", "in_bubble_regime", "overvalued", "unstable"], "countries"),
    "reason": TEXT,
}
OVERVALUED = 0.2
_NAMED_IN_VERDICT = 10


class Settings(Parameters):
    """What the heat map shows. The result holds all three measures."""

    measure: Annotated[
        str,
        Choice(
            label="Show",
            options={
                "deviation": "Overvaluation",
                "sentiment": "Sentiment",
                "price_growth": "Three-year price growth",
            },
            help="The measure that colours the heat map.",
        ),
    ] = "deviation"


def compute(inputs: Inputs[SwitchingParameters, Settings]) -> Result:
    """Estimate each country on all its quarters. Without data, only the paper's eight are given."""
    surveyed = inputs.for_each_country(_survey)
    rows = sorted((row for row, history in surveyed if history), key=lambda row: -row["deviation"])
    histories = [history for _, history in surveyed if history]
    left_out = [row for row, history in surveyed if not history]

    bubbles = [row for row in rows if row["bubble_regime"]]
    counts = {
        "in_bubble_regime": len(bubbles),
        "overvalued": sum(row["deviation"] > OVERVALUED for row in rows),
        "unstable": sum(row["stability"] == "unstable" for row in rows),
    }
    history = (
        {name: np.concatenate([h[name] for h in histories]) for name in histories[0]}
        if rows
        else {}
    )
    return Result(
        verdict=_verdict(rows, bubbles, has_data=bool(inputs.data)),
        summary={"countries": len(rows)}
        | {name: n if rows else None for name, n in counts.items()},
        tables={
            "countries": columns_of(rows),
            "history": history,
            "left_out": columns_of(left_out),
            "published": columns_of([_published(code) for code in published.COUNTRIES]),
        },
        units=UNITS,
    )


def _survey(data: CountryData) -> tuple[dict[str, Any], Table | None]:
    """A country's row and its history; or the reason why it has neither."""
    try:
        sample = static_sample(data)
    except InputError as error:
        return {"country": data.code, "name": data.name, "reason": str(error)}, None
    found = fit(Problem(sample.deviation, sample.discount))
    flags = {"on_bound": any(found.on_bound), "yield_source": sample.yield_source}
    row = {**data.description, **standing(sample, found), **flags, **as_parameters(sample, found)}
    return row, _history(data.code, sample, found)


def _history(code: str, sample: Sample, found: Fit) -> Table:
    quarter = sample.columns["quarter"]
    return {
        "country": np.full(len(quarter), code),
        "quarter": np.array([quarter_text(number) for number in quarter]),
        "year": quarter / 4,
        "deviation": sample.deviation,
        "sentiment": np.r_[np.full(LAGS, np.nan), found.sentiment],
        "price_growth": growth(real_price(sample), GROWTH_QUARTERS),
    }


def _published(code: str) -> dict[str, Any]:
    """A country's place on the paper's Figure 7."""
    values = published.estimates(code, 3)
    critical = values["reversion_belief"] + values["belief_gap"] / 2
    margin = values["anchor_discount"] - critical
    return {"country": code, "critical_discount": critical, "stability_margin": margin}


def _verdict(rows: list[dict[str, Any]], bubbles: list[dict[str, Any]], has_data: bool) -> str:
    if not rows:
        cause = (
            "No stored country has enough prices and rents" if has_data else "You have no data yet"
        )
        return f"{cause}, so these are the paper's eight countries, on its estimates to 2017."
    if not bubbles:
        return "No market is in the bubble regime in its latest quarter."
    names = [row["name"] + (" (downwards)" if row["deviation"] < 0 else "") for row in bubbles]
    others = len(names) - _NAMED_IN_VERDICT
    listed = ", ".join(names[:_NAMED_IN_VERDICT]) + (f" and {others} more" if others > 0 else "")
    latest = max(row["last_quarter"] for row in rows)
    return (
        f"In the bubble regime, {len(bubbles)} of {len(rows)}: {listed}. There, on data up to "
        f"{latest}, beliefs widen any gap from the fundamental."
    )
