"""Charts of how learning works: the small model, the sweep and the forecasting rule."""

from collections.abc import Callable, Mapping

import numpy as np

from housedash.core.words import number
from housedash.models.us_boom.parameters import FITTED_GAIN, SLIDES_GAIN, UsBoomParameters
from housedash.models.us_boom.teaching import CRITICAL_GAIN
from housedash.web.charts.figure import DASH, Axis, Figure, joined
from housedash.web.charts.theme import veil
from housedash.web.declarations import Drawing, Scene
from housedash.web.tables import rows_of, table

_RISE = "% above the starting price"
_SHARE = Axis("% of households or house value", 0, 1, percent=True)


def small_path(scene: Scene) -> Drawing:
    """The small model's price after the payoff rises."""
    theme, path = scene.theme, scene.result.tables["path"]
    date, lines = path["date"], {"No learning": path["without_learning"] - 1}
    if scene.baseline:
        lines["Baseline"] = scene.baseline.tables["path"]["price"] - 1
    lines["Learning"] = path["price"] - 1
    y = Axis.around_zero(_RISE, np.minimum(list(lines.values()), 0.9), least=0.05)
    figure = Figure(theme, Axis("Two-year periods", 0, date[-1]), y)
    for label, values in lines.items():
        colour = theme.accent if label == "Learning" else theme.baseline
        figure.line(
            date, values, colour, dash=DASH if label == "No learning" else "solid", label=label
        )
    if breakdown := scene.result.summary["breakdown"]:
        figure.rule(float(breakdown), theme.danger, "No equilibrium", dash="dot")
    figure.hover(date, "Period", lines)
    return Drawing(
        "Small model: the price after a lasting rise in rents",
        figure.to_dict(),
        "A house is worth its rent plus a resale price that buyers forecast from the past.",
    )


def bifurcation(scene: Scene) -> Drawing:
    """The small model's later range of prices, against the gain."""
    theme, (gain, lowest, highest) = scene.theme, scene.result.tables["bifurcation"].values()
    low, high = lowest - 1, highest - 1
    y = Axis.around_zero(_RISE, low, np.minimum(high, 0.9), least=0.05)
    figure = Figure(theme, Axis.of(UsBoomParameters.number("learning_gain")), y)
    figure.shade(gain, np.isnan(low), 0.08, "No price clears the market")
    figure.band(gain, low, high, veil(theme.accent, 0.18))
    figure.line(*joined(gain, low, high), theme.accent)
    figure.rule(CRITICAL_GAIN, theme.danger, "", dash="dot")
    figure.label(CRITICAL_GAIN, 0.75 * y.low, "Swings fade  ", theme.muted, "middle left")
    figure.rule(scene.scenario.value("learning_gain"), theme.ink, "You are here")
    figure.hover(gain, "Learning rate", {"Highest": high, "Lowest": low})
    note = "The lowest and highest price in the long run."
    title = "Small model: the size of long-run price swings"
    return Drawing(title, figure.to_dict(), note, hint="Click to set the learning rate.")


def sweep(title: str, columns: Mapping[str, str]) -> Callable[[Scene], Drawing]:
    """The drawing of the year 2007 against a lever: its price, or some shares."""

    def draw(scene: Scene) -> Drawing:
        theme, axis, is_price = scene.theme, scene.settings.axis, "price" in columns
        now, before = (x.tables["sweep"] for x in (scene.result, scene.baseline or scene.result))
        rises = (each["price"] - 1 for each in (now, before))
        y = Axis.around_zero("% change since 1997", *rises) if is_price else _SHARE
        figure = Figure(theme, Axis.of(UsBoomParameters.number(axis)), y)
        lines = {label: now[column] - is_price for column, label in columns.items()}
        for (column, label), dash in zip(columns.items(), ("solid", DASH), strict=False):
            if scene.baseline:
                figure.line(now[axis], before[column] - is_price, theme.baseline, dash=dash)
            figure.line(
                now[axis], lines[label], theme.accent, dash=dash, label="" if is_price else label
            )
            figure.dots(now[axis], lines[label], theme.accent, size=7)
        if axis == "learning_gain":
            for gain, name in ((SLIDES_GAIN, "Paper"), (FITTED_GAIN, "Fitted")):
                figure.rule(gain, theme.muted, name, dash="dot", at_top=False)
        figure.rule(scene.scenario.value(axis), theme.ink, "You are here")
        figure.hover(now[axis], figure.x.title, lines)
        return Drawing(
            title,
            figure.to_dict(),
            "Each dot comes from solving the whole boom at that value.",
            hint="Click to set the lever.",
        )

    return draw


def convergence(scene: Scene) -> Drawing:
    """What learners forecast, and what they should, if the boom's conditions last."""
    theme, beliefs = scene.theme, scene.result.tables["beliefs"]
    year = beliefs["year"].astype(float)
    lines = {"Correct forecast": np.full(len(year), scene.result.summary["right_forecast"])}
    if scene.baseline:
        lines["Baseline"] = scene.baseline.tables["beliefs"]["forecast"]
    lines["Households"] = beliefs["forecast"]
    y = Axis.around_zero("Expected rise in two years, %", *lines.values())
    figure = Figure(theme, Axis("Year, with no bust", year[0], year[-1]), y)
    styles = {"Correct forecast": (theme.ink, DASH), "Baseline": (theme.baseline, "solid")}
    for label, values in lines.items():
        colour, dash = styles.get(label, (theme.accent, "solid"))
        figure.line(year, values, colour, dash=dash, label=label)
    figure.hover(year, "Year", lines, ".2%")
    drawn = figure.to_dict()
    drawn["layout"]["margin"]["r"] = 96
    note = (
        f"{scene.result.verdict} Each forecast starts from the 1997 price. The correct forecast is "
        "the one that comes true if everyone holds it."
    )
    return Drawing("Full model: do beliefs converge?", drawn, note)


def rule_alone(scene: Scene) -> Drawing:
    """Prices under income risk, and the rule left to itself."""
    theme, (year, price, alone) = scene.theme, scene.result.tables["history"].values()
    lines = {"Market": price / price.mean() - 1, "Rule alone": alone / price.mean() - 1}
    y = Axis.around_zero("% from the mean price", *lines.values())
    figure = Figure(theme, Axis("Years", 0, year[-1]), y)
    figure.line(year, lines["Market"], theme.accent, label="Market")
    figure.line(year, lines["Rule alone"], theme.ink, width=1.4, dash=DASH, label="Rule alone")
    figure.hover(year, "Year", lines, ".2%")
    return Drawing(
        "Before the boom, households' forecasting rule tracks prices",
        figure.to_dict(),
        scene.result.verdict,
    )


def coefficients(scene: Scene) -> Drawing:
    """The rule's coefficients beside the paper's."""
    summary = scene.result.summary
    rows = [
        [
            f"{row['income_now'].capitalize()}, then {row['income_next']}",
            number(row["intercept"], 4),
            number(row["slides_intercept"], 3),
            f"{summary['slope']:.3f}",
            f"{row['slides_slope']:.3f}",
        ]
        for row in rows_of(scene.result.tables["coefficients"])
    ]
    return Drawing(
        "The rule that forecasts the next log price from today's",
        table(("Income", "Intercept", "Paper", "Slope", "Paper"), rows),
        f"R2 is {summary['r_squared']:.4f}, against the paper's 0.9999. We fix the slope at the "
        f"paper's value. If estimated, it would be {summary['free_slope']:.3f}.",
    )
