"""Every stored country, each on its own estimates."""

from pathlib import Path
from typing import Annotated, Any, NamedTuple

import numpy as np

from housedash.core.errors import InputError
from housedash.core.fields import Choice
from housedash.core.model import CountryData, Inputs
from housedash.core.parameters import Parameters
from housedash.core.quarters import quarter_text
from housedash.core.result import Result, Table, columns_of
from housedash.core.settings import FLAG, TEXT
from housedash.core.words import listed, percent
from housedash.empirical import shipped
from housedash.models.switching import published
from housedash.models.switching.estimation.bubbles import (
    OVERVALUED,
    SHIPPED_FILE,
    beliefs_by_quarter,
    bubble_caveat,
)
from housedash.models.switching.estimation.fundamental import Sample, growth, static_sample
from housedash.models.switching.estimation.least_squares import Fit, Problem, fit
from housedash.models.switching.estimation.standing import (
    GROWTH_QUARTERS,
    as_parameters,
    exuberance_if_any,
    real_price,
    standing,
)
from housedash.models.switching.experiments import backtest, estimate
from housedash.models.switching.parameters import SwitchingParameters

UNITS = {
    **estimate.UNITS,
    **dict.fromkeys(["countries", "in_bubble_regime", "overvalued", "unstable"], "countries"),
    **dict.fromkeys(["reason", "estimated_on"], TEXT),
    "exuberant": "countries",
    "is_shipped": FLAG,
}
_NAMED_IN_VERDICT = 5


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


class _Survey(NamedTuple):
    row: dict[str, Any]
    history: Table
    episodes: list[dict[str, Any]]


def compute(inputs: Inputs[SwitchingParameters, Settings]) -> Result:
    """Estimate each country on all its quarters. Without any, give the shipped estimates."""
    surveyed = list(zip(inputs.data, inputs.for_each_country(_survey), strict=True))
    estimated = [survey for _, survey in surveyed if survey.history]
    rows = [each.row for data, each in surveyed if each.history and not data.is_aggregate]
    groups = [each.row for data, each in surveyed if each.history and data.is_aggregate]
    episodes = [episode for survey in estimated for episode in survey.episodes]
    if not estimated:
        ours = shipped.read(SHIPPED_FILE)
        rows, episodes = ours["countries"], ours["exuberance_episodes"]
    rows.sort(key=lambda row: -row["deviation"])
    histories = [survey.history for survey in estimated]
    return Result(
        verdict=_verdict(rows, is_shipped=not estimated, has_data=bool(inputs.data)),
        summary={
            "countries": len(rows),
            "in_bubble_regime": sum(row["bubble_regime"] for row in rows),
            "overvalued": sum(row["deviation"] > OVERVALUED for row in rows),
            "unstable": sum(row["stability"] == "unstable" for row in rows),
            "exuberant": sum(row["is_exuberant"] for row in rows),
            "is_shipped": not estimated,
            "estimated_on": "your data" if estimated else f"OECD data of {shipped.VINTAGE}",
        },
        tables={
            "countries": columns_of(rows),
            "history": {
                name: np.concatenate([history[name] for history in histories])
                for name in (histories[0] if histories else ())
            },
            "left_out": columns_of([survey.row for _, survey in surveyed if not survey.history]),
            "published": columns_of([_published(code) for code in published.COUNTRIES]),
            "aggregates": columns_of(groups),
            "exuberance_episodes": columns_of(episodes),
        },
        units=UNITS,
        warnings=(bubble_caveat(),),
    )


def files_to_ship(countries: tuple[CountryData, ...]) -> dict[Path, str]:
    """The content of the shipped file: each country's row, its episodes, and the back-test."""
    surveys = [_survey(data) for data in countries if not data.is_aggregate]
    label = {"source": shipped.SOURCE, "vintage": shipped.VINTAGE}
    defaults = SwitchingParameters.of({})
    tested = backtest.compute(Inputs(defaults, defaults, backtest.Settings(), countries))
    text = shipped.to_text(
        backtest=dict(tested.summary),
        countries=[survey.row | label for survey in surveys if survey.history],
        exuberance_episodes=[episode for survey in surveys for episode in survey.episodes],
    )
    return {SHIPPED_FILE: text}


def _survey(data: CountryData) -> _Survey:
    """A country's row, history and episodes; or a row with the reason why it has none."""
    try:
        sample = static_sample(data)
    except InputError as error:
        return _Survey({"country": data.code, "name": data.name, "reason": str(error)}, {}, [])
    found = fit(Problem(sample.deviation, sample.discount))
    row = {
        **data.description,
        **standing(sample, found, data),
        "on_bound": any(found.on_bound),
        "yield_source": sample.yield_source,
        **as_parameters(sample, found),
    }
    test = exuberance_if_any(data)
    episodes = shipped.rows_of(test.episode_table()) if test else []
    own = [{"country": data.code, **episode} for episode in episodes]
    return _Survey(row, _history(data.code, sample, found), own)


def _history(code: str, sample: Sample, found: Fit) -> Table:
    quarter = sample.columns["quarter"]
    return {
        "country": np.full(len(quarter), code),
        "quarter": np.array([quarter_text(number) for number in quarter]),
        "year": quarter / 4,
        "deviation": sample.deviation,
        "sentiment": beliefs_by_quarter(found)[0],
        "price_growth": growth(real_price(sample), GROWTH_QUARTERS),
    }


def _published(code: str) -> dict[str, Any]:
    """A country's place on the paper's Figure 7."""
    values = published.estimates(code, 3)
    critical = values["reversion_belief"] + values["belief_gap"] / 2
    margin = values["anchor_discount"] - critical
    return {"country": code, "critical_discount": critical, "stability_margin": margin}


def _verdict(rows: list[dict[str, Any]], *, is_shipped: bool, has_data: bool) -> str:
    if not rows:
        return "Your prices and rents are all for groups of countries, which are not counted."
    latest = max(row["last_quarter"] for row in rows)
    basis = f"On data up to {latest}"
    if is_shipped:
        cause = "Your data are not enough" if has_data else "You have no data yet"
        basis = f"{cause}. On built-in estimates up to {latest}"
    names = [row["name"] for row in rows if row["bubble_regime"]]
    if len(names) > _NAMED_IN_VERDICT + 1:
        names[_NAMED_IN_VERDICT:] = [f"{len(names) - _NAMED_IN_VERDICT} more"]
    overvalued = sum(row["deviation"] > OVERVALUED for row in rows)
    return (
        f"{basis}, housing is overvalued by more than {percent(OVERVALUED)} in {overvalued} of "
        f"{len(rows)} {'countries' if len(rows) > 1 else 'country'}. The model flags "
        + (f"a bubble in {listed(names)}." if names else "no bubble.")
    )
