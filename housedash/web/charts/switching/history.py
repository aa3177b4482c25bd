"""A country's past, as the estimated model reads it."""

from typing import Any

import numpy as np

from housedash.core.result import Floats
from housedash.web.charts.figure import Axis, Figure
from housedash.web.declarations import Drawing, Scene


def price(scene: Scene) -> Drawing:
    """The price beside its fundamental."""
    series, summary, theme = scene.result.tables["series"], scene.result.summary, scene.theme
    top = 1.1 * max(series["price"].max(), series["fundamental"].max())
    columns = {"Price": series["price"], "Fundamental": series["fundamental"]}
    figure = _over_time(scene, Axis("Index", 0, top), columns, ".1f")
    figure.line(
        series["year"],
        series["fundamental"],
        theme.muted,
        width=1.5,
        dash="4px,3px",
        label="Fundamental",
    )
    figure.line(series["year"], series["price"], theme.accent, label="<b>Price</b>")
    return Drawing(
        f"The {summary['price_measure']} and the value that rents support",
        figure.to_dict(),
        f"Source: {summary['source']}; vintage: {summary['vintage']}.",
    )


def deviation(scene: Scene) -> Drawing:
    """The gap between them."""
    gap = scene.result.tables["series"]["deviation"]
    note = "The fundamental is set so that the gap averages about zero over the sample."
    return _one_line(scene, "Overvaluation", gap, Axis.around_zero("% of fundamental", gap), note)


def trend_followers(scene: Scene) -> Drawing:
    """The share of households who follow the trend."""
    share = scene.result.tables["series"]["trend_share"]
    axis = Axis("% of households", 0, 1.02, percent=True)
    return _one_line(
        scene, "How many follow the trend", share, axis, "Implied by the estimates, not observed."
    )


def sentiment(scene: Scene) -> Drawing:
    """Sentiment, with the bubble episodes shaded."""
    series, episodes = scene.result.tables["series"], scene.result.tables["episodes"]
    values, quarter = series["sentiment"], series["quarter"][:, None]
    reach = Axis.around_zero("", values - 1)
    figure = _over_time(
        scene,
        Axis("Gap's growth factor", 1 + reach.low, 1 + reach.high),
        {"Sentiment": values},
        ".3f",
    )
    within: Any = (quarter >= episodes["start"]) & (quarter <= episodes["end"])
    is_bubble = episodes["is_bubble"]
    figure.shade(series["year"], within[:, is_bubble].any(axis=1), 0.2)
    figure.shade(
        series["year"], within[:, ~is_bubble].any(axis=1), 0.16, colour=scene.theme.baseline
    )
    figure.line(
        [figure.x.low, figure.x.high], np.ones(2), scene.theme.danger, width=1, label="Steady gap"
    )
    figure.line(series["year"], values, scene.theme.accent, width=1.5)
    note = (
        "Shaded: a year or more above 1. Orange marks bubbles, where prices were also overvalued. "
        "In a back-test the flag was only a weak warning of a bust."
    )
    return Drawing("Market sentiment and bubble episodes", figure.to_dict(), note)


def _one_line(scene: Scene, title: str, values: Floats, axis: Axis, note: str) -> Drawing:
    figure = _over_time(scene, axis, {title: values}, ".0%")
    figure.line(scene.result.tables["series"]["year"], values, scene.theme.accent, width=1.7)
    figure.end_label(values[-1], f"<b>{values[-1]:.0%}</b>", scene.theme.accent)
    return Drawing(title, figure.to_dict(), note)


def _over_time(scene: Scene, y: Axis, columns: dict[str, Floats], style: str) -> Figure:
    series = scene.result.tables["series"]
    year = series["year"]
    figure = Figure(scene.theme, Axis("Year", year[0], year[-1]), y)
    figure.hover(year, series["quarter"].tolist(), columns, style)
    return figure
