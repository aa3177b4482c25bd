"""The replay's charts: what happened, beside what would have."""

from typing import Any

import numpy as np

from housedash.web.charts.outlook import axes
from housedash.web.charts.theme import veil
from housedash.web.declarations import Drawing, Scene

_YEARS_BEFORE = 5


def prices(scene: Scene) -> Drawing:
    """The real price as it was, and with the policy."""
    theme, history, table = (
        scene.theme,
        *map(scene.result.tables.__getitem__, ("history", "replay")),
    )
    summary: Any = scene.result.summary
    policy: Any = scene.scenario.parameters
    shown = history["year"] >= table["year"][0] - _YEARS_BEFORE
    year, actual = history["year"][shown], history["real_price"][shown]
    moved = np.r_[actual[: -len(table["year"])], table["policy_price"]]
    figure = axes.over_years(theme, year[0], year[-1], axes.price_index(actual, moved))
    figure.label_rows, figure.label_width = 22, 104
    figure.line(year, actual, theme.baseline, label="What happened")
    columns = {"What happened": actual}
    if policy.moved:
        after = year >= table["year"][0] - 0.25
        figure.line(year[after], moved[after], theme.accent, width=2.6, label="<b>Your policy</b>")
        columns["Your policy"] = moved
    figure.rule(table["year"][0], theme.muted, f"Replay from {summary['since']}", dash="dot")
    figure.hover(year, history["date"][shown].tolist(), columns, ".1f")
    return Drawing(f"Real house prices: {summary['name']}", figure.to_dict(), "")


def effect(scene: Scene) -> Drawing:
    """The policy's effect over the years, with its range."""
    theme, table = scene.theme, scene.result.tables["replay"]
    year = np.r_[table["year"][0] - 0.25, table["year"]]
    mean, low, high = (np.r_[0, table[name]] for name in ("effect", "effect_low", "effect_high"))
    figure = axes.over_years(theme, year[0], year[-1], axes.effect(mean, low, high))
    figure.band(year, low, high, veil(theme.accent, 0.16))
    figure.line(year, mean, theme.accent, width=2.4, label="<b>Booms and busts</b>")
    columns = {"Effect": mean[1:], "Lower end": low[1:], "Upper end": high[1:]}
    figure.hover(table["year"], table["date"].tolist(), columns, "+.1%")
    note = "The band covers the errors of the estimates, and refits under other assumptions."
    return Drawing("The policy's effect on prices", figure.to_dict(), note)
