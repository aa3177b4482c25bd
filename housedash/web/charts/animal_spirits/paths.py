"""Charts over time."""

from collections.abc import Callable
from typing import Any

import numpy as np

from housedash.core.words import number
from housedash.models.animal_spirits.experiments.correlations import LOW_AND_HIGH
from housedash.models.animal_spirits.experiments.irf import IMPULSES
from housedash.web.charts.figure import DASH, Axis, Figure
from housedash.web.charts.theme import veil
from housedash.web.declarations import Drawing, Scene
from housedash.web.tables import rows_of

_GAP = "% from trend"
_FURTHER = {
    "spreads": (
        "Banks' lending spreads over the policy rate",
        {"household_spread": "Households", "firm_spread": "Firms"},
    ),
    "rates": (
        "Inflation and the policy rate",
        {"interest_rate": "Policy rate", "inflation": "Inflation"},
    ),
}


def bubble_on_and_off(name: str, title: str) -> Callable[[Scene], Drawing | None]:
    """The drawing of house prices or output, on the same shocks."""

    def draw(scene: Scene) -> Drawing | None:
        theme, history = scene.theme, scene.result.tables["history"]
        parameters: Any = scene.scenario.parameters
        if name == "house_price" and not parameters.has_housing:
            return None
        own, other = ("on", "off") if parameters.bubble_enabled else ("off", "on")
        lines = (
            {f"Bubble {other}": (history[f"{name}_bubble_{other}"], theme.danger, 1.2)}
            if parameters.has_housing
            else {}
        )
        if scene.baseline:
            lines["Baseline"] = (scene.baseline.tables["history"][name], theme.baseline, 1.4)
        lines[f"Bubble {own}" if parameters.has_housing else "Output"] = (
            history[name],
            theme.accent,
            2,
        )
        y = Axis.around_zero(_GAP, *(values for values, *_ in lines.values()), percent=False)
        return Drawing(title, _lines(scene, y, lines), "")

    return draw


def moods(scene: Scene) -> Drawing:
    """Animal spirits and the bubble probability."""
    theme, history = scene.theme, scene.result.tables["history"]
    lines = {
        "Bubble": (history["bubble_probability"], theme.danger, 1.2),
        "Optimists": (history["spirits"], theme.accent, 1.6),
    }
    return Drawing(
        "Animal spirits, and the belief that the bubble lasts",
        _lines(scene, Axis("Share", 0, 1.02, percent=True), lines),
        "Optimists are the share of people who expect a boom in output. Bubble is the probability "
        "that people attach to the house price bubble lasting.",
    )


def further(scene: Scene) -> Drawing:
    """The spreads, or inflation and the rate."""
    title, names = _FURTHER[scene.settings.also]
    history, colours = scene.result.tables["history"], (scene.theme.danger, scene.theme.accent)
    lines = {
        label: (history[name], colour, 1.6)
        for (name, label), colour in zip(names.items(), colours, strict=True)
    }
    y = Axis.around_zero("Points, annualised", *(history[name] for name in names), percent=False)
    return Drawing(
        title, _lines(scene, y, lines), "From the same simulation as the house prices above."
    )


def _lines(scene: Scene, y: Axis, lines: dict[str, tuple[Any, str, float]]) -> dict[str, Any]:
    quarter = scene.result.tables["history"]["quarter"]
    figure = Figure(scene.theme, Axis.over_time(quarter), y)
    figure.label_rows = 7
    for label, (values, colour, width) in lines.items():
        figure.line(quarter, values, colour, width=width, label=label)
    known = {label: values for label, (values, *_) in lines.items() if np.isfinite(values).any()}
    if known:
        figure.hover(quarter, "Quarter", known, ".0%" if y.percent else ".2f")
    return figure.to_dict()


def response(scene: Scene) -> Drawing:
    """House prices and output after the impulse, each with its band."""
    theme, settings, table = scene.theme, scene.settings, scene.result.tables["response"]
    series = {"output": ("Output", theme.ink), "house_price": ("Prices", theme.accent)}
    before = [scene.baseline.tables["response"][name] for name in series] if scene.baseline else []
    bands = [table[f"{name}_{edge}"] for name in series for edge in ("p05", "p95")]
    quarter = table["quarter"]
    figure = Figure(
        theme, Axis.over_time(quarter), Axis.around_zero(_GAP, *bands, *before, percent=False)
    )
    for name, (_, colour) in series.items():
        figure.band(quarter, table[f"{name}_p05"], table[f"{name}_p95"], veil(colour, 0.11))
    for rank, values in enumerate(before):
        figure.line(quarter, values, theme.baseline, width=1.4, label="" if rank else "Baseline")
    for name, (label, colour) in series.items():
        figure.line(quarter, table[name], colour, label=f"<b>{label}</b>")
    figure.hover(
        quarter, "Quarter", {label: table[name] for name, (label, _) in series.items()}, ".2f"
    )
    note = "The bands cover 90% of the simulations."
    if settings.impulse == "rate":
        note = (
            "House prices respond weakly to the rate, and turn around when the central bank later "
            "reverses its move."
        )
    if before:
        note += " The grey lines show the response to the same shock in the baseline."
    size = f"{number(settings.size, 2, signed=True).rstrip('0').rstrip('.')}-point"
    return Drawing(
        f"{IMPULSES[settings.impulse].label}: the effect of a {size} change", figure.to_dict(), note
    )


def rolling(spread: str, who: str) -> Callable[[Scene], Drawing | None]:
    """The drawing of one spread's rolling correlation with output."""

    def draw(scene: Scene) -> Drawing | None:
        theme, name, table = scene.theme, scene.settings.varied, scene.result.tables["rolling"]
        rows = [
            row for row in rows_of(scene.result.tables["by_setting"]) if row["spread"] == spread
        ]
        if any(row["rolling_median"] is None for row in rows):
            return None
        lever, quarter = scene.scenario.field(name), table["quarter"]
        figure = Figure(
            theme, Axis("Quarters", quarter[0], quarter[-1]), Axis("Correlation", -1, 1)
        )
        for case, value, dash in zip(
            ("low", "high"), LOW_AND_HIGH[name], (DASH, "solid"), strict=True
        ):
            figure.line(
                quarter,
                table[f"{spread}_{case}"],
                theme.danger,
                width=1.2,
                dash=dash,
                label=lever.show(value),
            )
        figure.line(
            quarter,
            table[f"{spread}_current"],
            theme.accent,
            label=f"<b>Now {lever.show(rows[1][name])}</b>",
        )
        medians = ", ".join(
            f"{number(row['rolling_median'], 2)} at {lever.show(row[name])}" for row in rows
        )
        is_same = len({round(row["rolling_median"], 2) for row in rows}) == 1
        note = (
            "Across all simulations, the median correlation is "
            f"{medians}{': this lever hardly matters here' * is_same}."
        )
        return Drawing(
            f"How {who} spread moves with output, by {lever.name_in_text[4:]}",
            figure.to_dict(),
            "The lines show one simulation. Orange lines are a low (dashed) and a high setting. "
            f"{note}",
        )

    return draw
