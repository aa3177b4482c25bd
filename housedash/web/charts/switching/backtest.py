"""The back-test of the warning signal."""

from typing import Any

import numpy as np

from housedash.core.words import number, percent
from housedash.models.switching.experiments.backtest import INDICATORS
from housedash.web.charts.figure import Axis, Figure
from housedash.web.declarations import Drawing, Scene
from housedash.web.tables import rows_of, table


def curves(scene: Scene) -> Drawing | None:
    """Hits against false alarms, as each indicator's alarm is set ever lower."""
    if not (roc := scene.result.tables["roc"]):
        return None
    theme = scene.theme
    x, y = (
        Axis(title, 0, 1, percent=True)
        for title in ("False alarms, % of other quarters", "Warnings, % of quarters before a peak")
    )
    figure = Figure(theme, x, y)
    figure.line([0, 1], [0, 1], theme.baseline, width=1, dash="dot")
    figure.label(0.3, 0.3, " Chance", theme.muted, "bottom right")
    styles = {
        "exuberance": (theme.others[1], "2px,2px"),
        "price_growth": (theme.danger, "solid"),
        "deviation": (theme.muted, "5px,3px"),
        "sentiment": (theme.accent, "solid"),
    }
    for rank, (name, (colour, dash)) in enumerate(styles.items()):
        own = roc["indicator"] == name
        figure.line(roc["false_alarms"][own], roc["hits"][own], colour, dash=dash)
        # The curves cross, so a key is clearer than labels on them.
        height = 0.08 + 0.09 * rank
        figure.line([0.5, 0.56], np.full(2, height), colour, dash=dash)
        figure.label(0.57, height, INDICATORS[name], colour, "middle right")
    return Drawing(
        "Did these indicators warn of busts? A back-test",
        figure.to_dict(),
        scene.result.verdict,
        height=290,
    )


def scores(scene: Scene) -> Drawing | None:
    """Each indicator's area under the curve."""
    summary: Any = scene.result.summary
    rows = [
        [
            INDICATORS[row["indicator"]],
            number(row["auroc"], 2),
            f"{number(row['auroc_low'], 2)} to {number(row['auroc_high'], 2)}",
            "none" if row["auroc_price_fall"] is None else number(row["auroc_price_fall"], 2),
        ]
        for row in rows_of(scene.result.tables["scores"])
    ]
    if not rows:
        return None
    return Drawing(
        "How well each indicator warned",
        table(("Indicator", "Before a peak", "95% interval", "Before a 10% fall"), rows),
        f"Areas under the curve: 0.5 is chance and 1 is perfect. {summary['events']} peaks in "
        f"{summary['countries']} countries, each followed by a real fall of 15% or more; a warning "
        "counts in the three years before. The last column asks instead whether real prices are "
        "10% lower in three years. Each quarter uses only earlier data, of today's vintage. "
        "Sentiment less overvaluation has an interval of "
        f"{number(summary['advantage_low'], 2)} to "
        f"{number(summary['advantage_high'], 2)}. The bubble flag was up "
        f"in {percent(summary['flag_before_peaks'])} of quarters before a peak, and in "
        f"{percent(summary['flag_otherwise'])} of others. The exuberance test showed a boom in "
        f"{percent(summary['exuberant_before_peaks'])} and "
        f"{percent(summary['exuberant_otherwise'])}.",
    )
