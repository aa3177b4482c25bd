"""Charts of who owns, buys and sells, and of the average life."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from housedash.core.words import percent
from housedash.models.life_cycle.experiments.ownership import HORIZONS, INCOMES
from housedash.models.life_cycle.income import FIRST_AGE, LAST_AGE
from housedash.models.life_cycle.moments import YOUNG
from housedash.web.charts.figure import DASH, Axis, Figure, joined
from housedash.web.charts.life_cycle.bars import Bars, grouped_bars
from housedash.web.declarations import Drawing, Scene

_AGE = Axis("Age", FIRST_AGE, LAST_AGE)


def _scenario_name(scene: Scene) -> str:
    summary: Any = scene.result.summary
    return f"{percent(summary['loan_to_value'])} cap" if summary["is_example"] else "Scenario"


def _example(scene: Scene) -> str:
    return f", with an {_scenario_name(scene)}" if scene.result.summary["is_example"] else ""


def _when(scene: Scene) -> str:
    return "in the long run" if scene.settings.horizon == "long_run" else "this year"


def by_age(scene: Scene) -> Drawing:
    """Ownership in five-year bands, before and after."""
    theme, table = scene.theme, scene.result.tables["by_age"]
    age, before, after = (
        (table["first_age"] + table["last_age"]) / 2,
        table["ownership_before"],
        table["ownership"],
    )
    figure = Figure(theme, _AGE, Axis("% who own", 0, 1, percent=True))
    figure.band(age, np.minimum(before, after), before, theme.tint(theme.danger, 0.2))
    figure.line(age, before, theme.baseline, width=1.6, label="Baseline")
    figure.line(age, after, theme.accent, label=_scenario_name(scene))
    bands = [f"Aged {a} to {b}" for a, b in zip(table["first_age"], table["last_age"], strict=True)]
    figure.hover(age, bands, {"Baseline": before, _scenario_name(scene): after})
    return Drawing(
        f"Who owns {_when(scene)}, by age{_example(scene)}",
        figure.to_dict(),
        "Orange marks where fewer own than in the baseline.",
    )


def by_income(scene: Scene) -> Drawing:
    """The ownership of the young, by persistent income."""
    theme, table = scene.theme, scene.result.tables["by_income"]
    series = [
        Bars("Baseline", table["ownership_before"], theme.baseline),
        Bars(_scenario_name(scene), table["ownership"], theme.accent),
    ]
    groups = [name.capitalize() for name in table["income"]]
    y = Axis("% who own", 0, 1.15, percent=True)
    shares = ", ".join(map(percent, table["share"] / max(table["share"].sum(), 1e-12)))
    return Drawing(
        f"Who owns under {YOUNG} {_when(scene)}, by income{_example(scene)}",
        grouped_bars(theme, groups, "Lasting income", y, series, percent),
        f"The groups hold {shares} of these households.",
    )


def rents(scene: Scene) -> Drawing:
    """The change of rent and price, at once and in the long run."""
    theme, table = scene.theme, scene.result.tables["prices"]
    series = [
        Bars("Rent", table["rent_change"], theme.accent),
        Bars("House price", table["price_change"], theme.muted),
    ]
    y = Axis.around_zero("% from baseline", *(1.25 * each.values for each in series), least=0.03)
    young, low = scene.result.tables["by_income"], INCOMES.index("low")
    before, after = young["rent_share_before"][low], young["rent_share"][low]
    note = (
        f"Young low-income tenants pay {percent(after, 1)} of income in rent {_when(scene)}; "
        f"baseline {percent(before, 1)}."
        if np.isfinite(before + after)
        else ""
    )
    groups = [HORIZONS[name] for name in table["horizon"]]
    return Drawing(
        f"What happens to rents and prices{_example(scene)}",
        grouped_bars(theme, groups, "", y, series, lambda x: percent(x, 1, signed=True)),
        note,
    )


def moves(scene: Scene) -> Drawing:
    """This year's purchases and sales by each type, under its price and rent."""
    theme, table = scene.theme, scene.result.tables["types"]
    summary: Any = scene.result.summary
    series = [
        Bars("Buy", table["purchases"], theme.accent),
        Bars("Sell", table["sales"], theme.muted),
    ]
    top = Axis.around_zero("", *(1.15 * each.values for each in series), least=0.08).high
    groups = [
        f"{kind.capitalize()} ({percent(share)})<br>expect {percent(growth, 1, signed=True)}"
        for kind, share, growth in zip(
            table["type"], table["share"], table["expected_growth"], strict=True
        )
    ]
    y = Axis("% of the type", 0, top, percent=True)
    price, rent = (percent(summary[x] - 1, 1, signed=True) for x in ("price", "rent_index"))
    return Drawing(
        "Who buys and who sells this year, at your levers",
        grouped_bars(theme, groups, "", y, series, lambda x: percent(x, 1)),
        f"As the levers stand, the price changes by {price} and the rent by {rent}.",
    )


def profile(title: str, lines: Mapping[str, str]) -> Callable[[Scene], Drawing]:
    """The drawing of three of the means by age. `lines` gives each column's label."""

    def draw(scene: Scene) -> Drawing:
        theme, table = scene.theme, scene.result.tables["profiles"]
        before = (
            [scene.baseline.tables["profiles"][name] for name in lines] if scene.baseline else []
        )
        top = Axis.around_zero("", *(table[name] for name in lines), *before, least=1).high
        figure = Figure(theme, _AGE, Axis("Mean yearly incomes", 0, top))
        if before:
            figure.line(*joined(table["age"], *before), theme.baseline, width=1.2)
        styles = ((theme.accent, "solid"), (theme.ink, DASH), (theme.danger, "solid"))
        for (name, label), (colour, dash) in zip(lines.items(), styles, strict=True):
            figure.line(table["age"], table[name], colour, dash=dash, label=label)
        figure.hover(table["age"], "Age", {label: table[x] for x, label in lines.items()}, ".2f")
        note = "Means over model-generated households, in the long run."
        return Drawing(title, figure.to_dict(), note + " Grey is the baseline." * bool(before))

    return draw
