"""Housing demand, and how the spreads move with expected house prices."""

from dataclasses import replace
from typing import Any

import numpy as np

from housedash.web.charts.animal_spirits import paths
from housedash.web.charts.figure import Axis, Figure
from housedash.web.declarations import Drawing, Scene


def demand(scene: Scene) -> Drawing | None:
    """After the paper's Figure 2: total housing demand, on the same shocks."""
    parameters: Any = scene.scenario.parameters
    draw = paths.bubble_on_and_off("housing_demand", "Housing demand, with and without bubbles")
    if not parameters.has_housing or not (drawing := draw(scene)):
        return None
    note = (
        "Total housing held by households, in the same simulation. Demand must equal the housing "
        "stock, so it changes only when homes are built."
    )
    return replace(drawing, note=note)


def spreads_and_expected_prices(scene: Scene) -> Drawing | None:
    """After the paper's Figure 8: each spread's rolling correlation with the expected price."""
    theme, table = scene.theme, scene.result.tables["expected_prices"]
    if not table:
        return None
    lines = {
        "Households": table["household_spread_expected_price"],
        "Firms": table["firm_spread_expected_price"],
    }
    if not np.isfinite(list(lines.values())).any():
        return None
    quarter = table["quarter"]
    figure = Figure(theme, Axis("Quarters", quarter[0], quarter[-1]), Axis("Correlation", -1, 1))
    for (label, values), colour in zip(lines.items(), (theme.danger, theme.accent), strict=True):
        figure.line(quarter, values, colour, width=1.6, label=label)
    figure.hover(quarter, "Quarter", lines, ".2f")
    return Drawing(
        "How the spreads move with expected house prices",
        figure.to_dict(),
        f"Rolling correlations over {scene.settings.window} quarters, in one simulation. Below "
        "zero, banks charge less when people expect higher house prices.",
    )
