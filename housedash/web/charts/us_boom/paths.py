"""Charts of the years 1997 to 2011."""

from collections.abc import Callable
from typing import Any

import numpy as np

from housedash.core.result import Floats
from housedash.core.words import number, percent
from housedash.models.us_boom.episode import BUST, YEARS
from housedash.models.us_boom.experiments.boom import CASES
from housedash.web.charts.figure import DASH, Axis, Figure
from housedash.web.charts.theme import veil
from housedash.web.declarations import Drawing, Scene
from housedash.web.tables import rows_of, table

_YEARS = np.array(YEARS, dtype=float)
ACCURACY = ("grid", "continuous_loans", "smooth_choices")
_DATA = "US data"
_STORY = (
    "Incomes rise in 1999. From 2001 to 2007 the boom's borrowing caps apply and loan fees are "
    "40% lower."
)
_THREE_BELIEFS = (
    "The shortcut, from the author's later code, solves the model with learning for only three "
    "price forecasts and interpolates. We rebuilt it without running that code, and do not "
    "know which forecasts the paper used."
)


def _lines(scene: Scene, column: str, origin: float) -> dict[str, Floats]:
    """One series in each case, from back to front. The shortcut is drawn for prices only."""
    cases = scene.result.tables["cases"]
    lines = {"Baseline": scene.baseline.tables["path"][column]} if scene.baseline else {}
    for name in reversed(CASES):
        if name in cases["case"] and (column == "price" or name != "three_beliefs"):
            lines[CASES[name]] = cases[column][cases["case"] == name]
    return {label: values - origin for label, values in lines.items()}


def _finish(scene: Scene, figure: Figure, lines: dict[str, Floats], style: str) -> dict[str, Any]:
    theme = scene.theme
    styles = {
        "Baseline": (theme.baseline, 2.0, "solid"),
        _DATA: (theme.ink, 1.6, "solid"),
        CASES["news"]: (theme.ink, 1.4, "dot"),
        CASES["credit"]: (theme.muted, 1.3, "dot"),
        CASES["income_and_credit"]: (theme.others[1], 1.3, "solid"),
        CASES["three_beliefs"]: (theme.others[2], 1.6, DASH),
        CASES["learning"]: (theme.accent, 2.4, "solid"),
    }
    for label, values in lines.items():
        colour, width, dash = styles[label]
        figure.line(_YEARS, values, colour, width=width, dash=dash, label=label)
    figure.hover(_YEARS, "Year", {k: v for k, v in lines.items() if np.isfinite(v).any()}, style)
    drawn = figure.to_dict()
    drawn["layout"]["margin"]["r"] = 104
    drawn["layout"]["xaxis"] |= {"tick0": YEARS[0], "dtick": 2}
    return drawn


def _figure(scene: Scene, y: Axis) -> Figure:
    figure = Figure(
        scene.theme, Axis(f"Year; the bust of {BUST} is imposed", YEARS[0], YEARS[-1]), y
    )
    figure.label_rows = 9
    figure.rule(BUST, scene.theme.muted, "", dash="dot")
    return figure


def _other_start(scene: Scene) -> list[str]:
    """Says so if the baseline's prices are measured from another level."""
    now, before = (
        float(x.summary["price_1997"] or 0) for x in (scene.result, scene.baseline or scene.result)
    )
    if not round(now / before - 1, 3):
        return []
    gap = percent(now / before - 1, 1, signed=True)
    return [f"Each line starts from its own 1997 price, which is {gap} against the baseline's."]


def _other_differences(scene: Scene) -> list[str]:
    """Warnings for the ways in which the baseline differs that a user could overlook."""
    if not scene.baseline:
        return []
    scenario, notes = scene.scenario, []
    differing = [k for k, value in scenario.parameters if value != getattr(scenario.baseline, k)]
    if numerical := [scenario.field(k).label for k in differing if k in ACCURACY]:
        notes.append(
            f"The baseline has other accuracy settings ({', '.join(numerical)}), which also move "
            "the lines apart. To compare policies alone, choose these first and then pin the "
            "baseline."
        )
    if "boom_interest_rate" in set(differing) - set(scenario.moved()):
        notes.append(
            "The boom interest rate follows the interest rate unless you set it, so it differs "
            "from the baseline's too."
        )
    return notes


def price(scene: Scene) -> Drawing:
    """Prices in each case, with the range across grids, and the data."""
    path, source = scene.result.tables["path"], scene.result.summary["data_source"]
    lines = ({_DATA: path["data_price"] - 1} if source else {}) | _lines(scene, "price", 1)
    low, high = path["lowest_price"] - 1, path["highest_price"] - 1
    figure = _figure(scene, Axis.around_zero("% change since 1997", low, high, *lines.values()))
    figure.label_rows = 20
    figure.band(_YEARS, low, high, veil(scene.theme.accent, 0.18))
    peaks = [
        f"{row['grid']} {percent(row['peak_price'] - 1, 1)}"
        for row in rows_of(scene.result.tables["grids"])
        if row["peak_price"]
    ]
    notes = [_STORY] + [
        f"The shaded band is the range across numerical grids (peaks: {', '.join(peaks)})."
    ] * (len(peaks) > 1)
    if CASES["three_beliefs"] in lines:
        notes.append(_THREE_BELIEFS)
    notes += _other_start(scene) + _other_differences(scene)
    notes.append(
        f"Data: {source}." if source else "To add US prices, load data on the Monitor page."
    )
    note = " ".join(notes)
    return Drawing("Real house prices", _finish(scene, figure, lines, ".1%"), note)


def change(
    column: str, title: str, unit: str, origin: float, note: str
) -> Callable[[Scene], Drawing]:
    """The drawing of a series on an axis around zero."""

    def draw(scene: Scene) -> Drawing:
        lines = _lines(scene, column, origin)
        figure = _figure(scene, Axis.around_zero(unit, *lines.values()))
        return Drawing(title, _finish(scene, figure, lines, ".1%"), note)

    return draw


def level(column: str, title: str, unit: str, step: float) -> Callable[[Scene], Drawing]:
    """The drawing of a share, on an axis whose ends move in steps."""

    def draw(scene: Scene) -> Drawing:
        lines = _lines(scene, column, 0)
        steps = np.array(list(lines.values())) / step
        ends = step * np.floor(np.nanmin(steps)), step * (np.floor(np.nanmax(steps)) + 1)
        figure = _figure(scene, Axis(unit, *ends, percent=True))
        return Drawing(title, _finish(scene, figure, lines, ".2%"), "")

    return draw


def statistics(scene: Scene) -> Drawing:
    """The peak, the standard deviation and the autocorrelation of each price path."""
    news = (
        " In the News case, households wrongly expect from 2003 to 2007 that demand for housing "
        "will rise. Credit stays tight and income constant. It is solved on the coarse grid, "
        "which is less accurate."
    ) * scene.settings.news
    rows = [
        [
            CASES.get(row["case"], _DATA),
            percent(row["peak_price"] - 1, 1, signed=True),
            percent(row["standard_deviation"], 1),
            "" if row["autocorrelation"] is None else number(row["autocorrelation"], 2),
        ]
        for row in rows_of(scene.result.tables["statistics"])
        if row["peak_price"]
    ]
    return Drawing(
        "How prices swing in each case",
        table(("", "Peak", "Standard deviation", "Autocorrelation"), rows),
        "Measured on the log price at eight dates, two years apart. The case without learning has "
        f"higher incomes as well as loose credit.{news}",
    )
