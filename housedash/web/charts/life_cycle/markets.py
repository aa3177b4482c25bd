"""Charts of price and rent: against a policy lever, against expectations, and their cycles."""

from collections.abc import Callable
from typing import Any

import numpy as np

from housedash.models.life_cycle.parameters import LifeCycleParameters
from housedash.web.charts.figure import DASH, Axis, Figure, joined, typed
from housedash.web.declarations import Drawing, Scene

_CHANGE = "% from baseline"
_HERE = "<b>You are here</b>"


def against_lever(column: str, subject: str) -> Callable[[Scene], Drawing]:
    """The drawing of the price or the rent, this year and in the long run."""

    def draw(scene: Scene) -> Drawing:
        theme, name, table = scene.theme, scene.settings.axis, scene.result.tables["sweep"]
        lever, x = LifeCycleParameters.number(name), table[name]
        now, later = table[column] - 1, table[f"long_run_{column}"] - 1
        figure = Figure(theme, Axis.of(lever), Axis.around_zero(_CHANGE, now, later, least=0.02))
        figure.line(x, now, theme.accent, label="This year")
        figure.line(x, later, theme.ink, width=1.6, dash=DASH, label="Long run")
        figure.rule(scene.scenario.value(name), theme.ink, _HERE)
        figure.hover(x, lever.label, {"This year": now, "Long run": later})
        title = f"{subject} against {lever.name_in_text}"
        return Drawing(
            title,
            figure.to_dict(),
            "The long run is an extension of the paper.",
            hint="Click to set the lever.",
        )

    return draw


def against_growth(column: str, subject: str) -> Callable[[Scene], Drawing]:
    """The drawing of the price or the rent against what the attentive expect."""

    def draw(scene: Scene) -> Drawing:
        theme, table, own = (
            scene.theme,
            scene.result.tables["by_elasticity"],
            scene.result.tables["curve"],
        )
        lever, x = LifeCycleParameters.number("expected_growth"), own["expected_growth"]
        before = scene.baseline.tables["curve"][column] - 1 if scene.baseline else x * np.nan
        figure = Figure(theme, Axis.of(lever), Axis.around_zero(_CHANGE, table[column] - 1, before))
        figure.line(x, before, theme.baseline, width=1.4, label="Baseline")
        curves = {}
        for elasticity in np.unique(table["supply_elasticity"]):
            label = f"Elasticity {elasticity:g}"
            curves[label] = table[column][table["supply_elasticity"] == elasticity] - 1
            if elasticity == own["supply_elasticity"][0]:
                figure.line(x, curves[label], theme.accent, label=label)
            else:
                figure.line(x, curves[label], theme.muted, width=1.2, dash=DASH, label=label)
        figure.rule(scene.scenario.value("expected_growth"), theme.ink, _HERE)
        figure.hover(x, "Expected growth", curves)
        title = f"{subject} against expected growth"
        return Drawing(
            title,
            figure.to_dict(),
            "Elastic supply is an extension of the paper.",
            hint="Click to set the lever.",
        )

    return draw


def bifurcation(scene: Scene) -> Drawing:
    """The prices that recur, against the strength of extrapolation."""
    theme, edges, orbits = scene.theme, scene.result.tables["range"], scene.result.tables["orbits"]
    x, low, high = edges["extrapolation"], edges["lowest"] - 1, edges["highest"] - 1
    pinned = scene.baseline.tables["range"] if scene.baseline else None
    before = [pinned[edge] - 1 for edge in ("lowest", "highest")] if pinned else []
    figure = Figure(
        theme,
        Axis("Share of last year's growth that is expected to continue", 0, 1, percent=True),
        Axis.around_zero(f"Price, {_CHANGE}", low, high, *before, least=0.05),
    )
    if before:
        figure.line(*joined(x, *before), theme.baseline, width=1.4)
    figure.band(x, low, high, theme.tint(theme.accent, 0.12), edge=theme.accent)
    visited = np.unique(np.c_[orbits["extrapolation"], orbits["price"].round(3) - 1], axis=0)
    marker = {"color": theme.accent, "size": 2}
    figure.add(
        {"x": typed(visited[:, 0]), "y": typed(visited[:, 1]), "mode": "markers", "marker": marker}
    )
    onset: Any = scene.result.summary["onset"]
    if onset is not None:
        figure.rule(onset, theme.danger, "Cycles begin", dash=DASH)
    figure.hover(x, "Extrapolation", {"Highest": high, "Lowest": low})
    return Drawing(
        "When extrapolation causes cycles (extension)", figure.to_dict(), scene.result.verdict
    )
