"""Charts of who owns, buys and sells, and of the average life."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from housedash.core.result import Floats, Table
from housedash.core.words import number, percent
from housedash.models.life_cycle.experiments.common import stock_note
from housedash.models.life_cycle.experiments.ownership import HORIZONS, INCOMES
from housedash.models.life_cycle.income import FIRST_AGE, LAST_AGE
from housedash.models.life_cycle.moments import YOUNG
from housedash.web.charts.figure import DASH, Axis, Figure, joined
from housedash.web.charts.life_cycle.bars import Bars, grouped_bars
from housedash.web.declarations import Drawing, Scene

_AGE = Axis("Age", FIRST_AGE, LAST_AGE)
_INCOME = "Permanent income"


def _compared(scene: Scene, table: Table) -> dict[str, tuple[Floats, str]]:
    """Ownership and its colour, by label.

    The example in the headline is not drawn, since the levers and the tiles are not at its cap.
    """
    theme, before = scene.theme, table["ownership_before"]
    if scene.result.summary["is_example"]:
        return {"Scenario": (before, theme.accent)}
    return {"Baseline": (before, theme.baseline), "Scenario": (table["ownership"], theme.accent)}


def _when(scene: Scene) -> str:
    return "in the long run" if scene.settings.horizon == "long_run" else "this year"


def by_age(scene: Scene) -> Drawing:
    """Ownership in five-year bands, before and after."""
    theme, table = scene.theme, scene.result.tables["by_age"]
    age, lines = (table["first_age"] + table["last_age"]) / 2, _compared(scene, table)
    figure = Figure(theme, _AGE, Axis("% who own", 0, 1, percent=True))
    if len(lines) > 1:
        before, after = table["ownership_before"], table["ownership"]
        figure.band(age, np.minimum(before, after), before, theme.tint(theme.danger, 0.2))
    for label, (share, colour) in lines.items():
        figure.line(age, share, colour, width=1.6 if label == "Baseline" else 2, label=label)
    bands = [f"Aged {a} to {b}" for a, b in zip(table["first_age"], table["last_age"], strict=True)]
    figure.hover(age, bands, {label: share for label, (share, _) in lines.items()})
    baseline: Any = scene.scenario.baseline
    note = (
        "The orange area marks the ages at which fewer households own than in the baseline."
        if len(lines) > 1
        else stock_note(baseline)
    )
    return Drawing(f"Home ownership {_when(scene)}, by age", figure.to_dict(), note)


def by_income(scene: Scene) -> Drawing:
    """The ownership of the young, by persistent income."""
    theme, table = scene.theme, scene.result.tables["by_income"]
    series = [Bars(label, *bars) for label, bars in _compared(scene, table).items()]
    groups = [name.capitalize() for name in table["income"]]
    y = Axis("% who own", 0, 1.15, percent=True)
    shares = ", ".join(map(percent, table["share"] / max(table["share"].sum(), 1e-12)))
    note = f"The groups are {shares} of young households."
    if len(series) > 1:
        bars = grouped_bars(theme, groups, _INCOME, y, series, _points, labels_change=True)
        note = f"Labels give the change in percentage points. {note}"
    else:
        bars = grouped_bars(theme, groups, _INCOME, y, series, percent)
    return Drawing(f"Ownership under age {YOUNG} {_when(scene)}, by income", bars, note)


def _points(change: float) -> str:
    return number(100 * change, signed=True)


def rents(scene: Scene) -> Drawing:
    """The change of rent and price, at once and in the long run."""
    if scene.result.summary["is_example"]:
        return _rent_burden(scene)
    theme, table = scene.theme, scene.result.tables["prices"]
    series = [
        Bars("Rent", table["rent_change"], theme.accent),
        Bars("House price", table["price_change"], theme.muted),
    ]
    y = Axis.around_zero("% from baseline", *(1.25 * each.values for each in series), least=0.03)
    young, low = scene.result.tables["by_income"], INCOMES.index("low")
    before, after = young["rent_share_before"][low], young["rent_share"][low]
    note = (
        (
            f"Young low-income tenants pay {percent(after, 1)} of income in rent {_when(scene)}, "
            f"against {percent(before, 1)} in the baseline."
        )
        if np.isfinite(before + after)
        else ""
    )
    groups = [HORIZONS[name] for name in table["horizon"]]
    return Drawing(
        "What happens to rents and prices",
        grouped_bars(theme, groups, "", y, series, lambda x: percent(x, 1, signed=True)),
        note,
    )


def _rent_burden(scene: Scene) -> Drawing:
    """The share of income that young tenants pay in rent. It is shown until a lever moves."""
    theme, table = scene.theme, scene.result.tables["by_income"]
    series = [Bars("Scenario", table["rent_share_before"], theme.accent)]
    top = Axis.around_zero("", 1.15 * series[0].values, least=0.1).high
    groups = [name.capitalize() for name in table["income"]]
    y = Axis("% of income", 0, top, percent=True)
    return Drawing(
        f"What tenants under {YOUNG} pay in rent, by income",
        grouped_bars(theme, groups, _INCOME, y, series, percent),
        "Move the cap or the rate to see what happens to rents and prices.",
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
    y = Axis("% of the group", 0, top, percent=True)
    price, rent = (percent(summary[x] - 1, 1, signed=True) for x in ("price", "rent_index"))
    return Drawing(
        "Who buys and who sells this year",
        grouped_bars(theme, groups, "", y, series, lambda x: percent(x, 1)),
        f"In the current scenario, prices change by {price} and rents by {rent}.",
    )


def profile(title: str, lines: Mapping[str, str]) -> Callable[[Scene], Drawing]:
    """The drawing of three of the means by age. `lines` gives each column's label."""

    def draw(scene: Scene) -> Drawing:
        theme, table = scene.theme, scene.result.tables["profiles"]
        before = (
            [scene.baseline.tables["profiles"][name] for name in lines] if scene.baseline else []
        )
        top = Axis.around_zero("", *(table[name] for name in lines), *before, least=1).high
        figure = Figure(theme, _AGE, Axis("Times mean annual income", 0, top))
        if before:
            figure.line(*joined(table["age"], *before), theme.baseline, width=1.2)
        styles = ((theme.accent, "solid"), (theme.ink, DASH), (theme.danger, "solid"))
        for (name, label), (colour, dash) in zip(lines.items(), styles, strict=True):
            figure.line(table["age"], table[name], colour, dash=dash, label=label)
        figure.hover(table["age"], "Age", {label: table[x] for x, label in lines.items()}, ".2f")
        note = "Long-run averages for model-generated households."
        return Drawing(title, figure.to_dict(), note + " Grey is the baseline." * bool(before))

    return draw
