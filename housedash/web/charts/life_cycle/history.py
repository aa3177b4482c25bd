"""Charts of a country's years, in the data and in the model."""

from collections.abc import Callable
from typing import Any

import numpy as np

from housedash.core.result import Floats
from housedash.core.words import number, percent
from housedash.models.life_cycle.experiments.history import CASES
from housedash.models.life_cycle.series import STYLISED
from housedash.web.charts.figure import DASH, Axis, Figure
from housedash.web.declarations import Drawing, Scene
from housedash.web.tables import rows_of, table

_FROM_MEAN = "% from its mean"


def _figure(scene: Scene, y: Axis) -> tuple[Figure, Floats]:
    year = scene.result.tables["path"]["year"]
    return Figure(scene.theme, Axis("Year", year[0], year[-1]), y), year


def _observed(scene: Scene) -> str:
    return "Stylised" if scene.result.summary["series"] == STYLISED else "Data"


def against_data(column: str, title: str) -> Callable[[Scene], Drawing]:
    """The drawing of one series of the paper's Figure 6."""

    def draw(scene: Scene) -> Drawing:
        theme, path, summary = scene.theme, scene.result.tables["path"], scene.result.summary
        data, model = path[f"data_{column}"] - 1, path[column] - 1
        before = scene.baseline.tables["path"][column] - 1 if scene.baseline else model * np.nan
        figure, year = _figure(scene, Axis.around_zero(_FROM_MEAN, data, model, before, least=0.05))
        figure.line(year, before, theme.baseline, width=1.4, label="Baseline")
        figure.line(year, data, theme.ink, width=1.6, dash=DASH, label=_observed(scene))
        figure.line(year, model, theme.accent, label="Model")
        shown = {_observed(scene): data} if np.isfinite(data).any() else {}
        figure.hover(year, "Year", shown | {"Model": model})
        is_real = shown and _observed(scene) == "Data"
        return Drawing(title, figure.to_dict(), f"Source: {summary['source']}." if is_real else "")

    return draw


def purchases(scene: Scene) -> Drawing:
    """The share of each type that buys."""
    theme, path = scene.theme, scene.result.tables["path"]
    lines = {"Attentive": path["attentive_purchases"], "Inattentive": path["inattentive_purchases"]}
    top = Axis.around_zero("", *lines.values(), least=0.08).high
    figure, year = _figure(scene, Axis("% of the group", 0, top, percent=True))
    for (label, values), colour in zip(lines.items(), (theme.accent, theme.muted), strict=True):
        figure.line(year, values, colour, label=label)
    figure.hover(year, "Year", lines)
    return Drawing(
        "Who buys a home",
        figure.to_dict(),
        "Attentive households expect last year's price growth to continue. Inattentive "
        "households expect no change.",
    )


def counterfactuals(scene: Scene) -> Drawing:
    """The price under each mix of beliefs."""
    theme, cases = scene.theme, scene.result.tables["cases"]
    styles = {
        "none_attentive": (theme.baseline, "solid"),
        "constant_mean": (theme.muted, "dot"),
        "common_belief": (theme.ink, DASH),
        "all_attentive": (theme.danger, "solid"),
        "model": (theme.accent, "solid"),
    }
    lines = {x: cases["price"][cases["case"] == x] - 1 for x in styles if x in cases["case"]}
    figure, year = _figure(scene, Axis.around_zero("% from baseline", *lines.values(), least=0.05))
    for name, values in lines.items():
        figure.line(
            year, values, styles[name][0], width=1.6, dash=styles[name][1], label=CASES[name]
        )
    figure.hover(year, "Year", {CASES[name]: values for name, values in lines.items()})
    drawn = figure.to_dict()
    drawn["layout"]["margin"]["r"] = 104
    note = (
        (
            "Under Constant mean, the groups disagree but their average forecast is fixed. Under "
            "Common belief, everyone holds the average forecast."
        )
        if scene.settings.counterfactuals
        else "Switch on the counterfactuals to see four other mixes of beliefs."
    )
    return Drawing("House prices under other beliefs", drawn, note)


def fit(scene: Scene) -> Drawing:
    """Each case's boom, bust and correlations."""

    def cells(row: dict[str, Any]) -> list[str]:
        swings = (row[name] for name in ("boom", "bust"))
        links = (row[f"{name}_correlation"] for name in ("price", "price_to_rent"))
        return [
            _observed(scene) if row["case"] == "data" else CASES[row["case"]],
            *("" if x is None else percent(x, 1, signed=True) for x in swings),
            *("" if x is None else number(x, 2) for x in links),
        ]

    header = ("Case", "Boom", "Bust", "Correlation: price", "Correlation: price to rent")
    return Drawing(
        "How each case compares with the data",
        table(header, map(cells, rows_of(scene.result.tables["fit"]))),
        "The boom runs from the first year to the peak, and the bust from there to the trough.",
    )
