"""Outlook's Evidence tab: the fan's record out of sample, beside the switching model's."""

from typing import Any

from dash import html
from dash.development.base_component import Component

from housedash.core.words import number, percent
from housedash.empirical.fan_record import HORIZONS
from housedash.studies.outlook import backtest
from housedash.web.tables import rows_of, table

_CAVEATS = (
    "Adding rents to the fan improves its lower edge, but makes its central forecast slightly "
    "worse.",
    "After five years, the central forecast is no better than assuming average growth.",
    "Beyond one year the 1-in-20 line is cautious: prices fell below it less often than one time "
    "in 20.",
    "The test uses one late vintage of the data, and not the figures that were known at the time.",
    "About a dozen versions of the fan were tried on this same sample, which flatters the one that "
    "we kept. Quantile regression was among them, and was no better.",
    "Forecasts from neighbouring quarters overlap, and countries move together, so the scores rest "
    "on few independent busts.",
    "The test covers the fan only. The effect of a policy comes from the models and has not been "
    "tested in this way, which is why prices at risk are given only without a policy.",
)


def evidence() -> list[Component]:
    """The shipped back-test, with what it does and does not show. It needs no stored data."""
    result = backtest.shipped_result()
    summary: Any = result.summary
    return [
        html.H3("How well did the fan forecast?"),
        html.P(
            f"We went back to each quarter since 1990 in {summary['countries']} countries, fitted "
            "the fan on the data up to then, and compared its forecast of real prices with what "
            f"happened. Over three years its error was {percent(1 - summary['relative_error'])} "
            "smaller than that of assuming flat real prices, and prices fell below its "
            f"1-in-20 line {percent(summary['below_line'])} of the time."
        ),
        html.P(
            "The switching model of Booms and busts is a poor forecaster. Its error was "
            f"{number(summary['switching_relative_error'], 1)} times that of flat prices. Prices "
            f"fell below its 1-in-20 line {percent(summary['switching_below_line'])} of the time, "
            f"and {percent(summary['switching_below_line_overvalued'])} of the time in overvalued "
            "markets. So Outlook uses it only for the difference that a policy makes."
        ),
        _scores(rows_of(result.tables["scores"]), summary["data"]),
        html.H3("What to keep in mind"),
        html.Ul([html.Li(caveat) for caveat in _CAVEATS], className="caveats"),
        html.P(
            [
                "To repeat the test on ten or more countries of your own, run ",
                html.Code("housedash run outlook backtest"),
                ".",
            ]
        ),
    ]


def _scores(scores: list[dict[str, Any]], source: str) -> Component:
    header = (
        "Forecaster",
        "Years ahead",
        "Error against flat prices (below 1 is better)",
        "Inside the 90% band (should be 90%)",
        "Below the 1-in-20 line (should be 5%)",
        "The same, in markets overvalued by 20% or more",
    )
    rows = [
        [
            html.Span(
                backtest.FORECASTERS[row["forecaster"]],
                className="" if row["horizon"] == HORIZONS[0] else "unseen",
            ),
            number(row["horizon"] / 4),
            number(row["relative_error"], 2),
            percent(row["coverage"]),
            percent(row["below_line"], 1),
            percent(row["below_line_overvalued"], 1),
        ]
        for name in ("fan", "switching", "fan_without_rents", "drift")
        for row in scores
        if row["forecaster"] == name
    ]
    caption = f"This back-test is built into housedash. Data: {source}."
    return table(header, rows, "numbers dense record", caption)
