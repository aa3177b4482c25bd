"""The charts of Borrowers. They see only the result, from which small groups are already gone."""

from collections import defaultdict
from collections.abc import Callable
from typing import Any

import numpy as np

from housedash.core.result import Result
from housedash.core.words import exact_percent, percent
from housedash.studies.borrowers.loans import LTI_EDGES, LTV_EDGES
from housedash.studies.borrowers.parameters import KINDS, LIMITS
from housedash.studies.borrowers.words import share
from housedash.web.charts.figure import DASH, Axis, Figure, typed
from housedash.web.charts.life_cycle.bars import Bars, grouped_bars
from housedash.web.declarations import Drawing, Scene
from housedash.web.tables import rows_of, table, with_baseline

_SHORT = {
    "loan_to_value": "LTV",
    "loan_to_income": "Loan-to-income",
    "debt_service_to_income": "Debt service",
}
_TICKS = {LIMITS[name].label: short for name, short in _SHORT.items()}
_HIDDEN = "Groups are hidden where showing them would reveal fewer than ten loans."


def lending(scene: Scene) -> Drawing:
    """Lending by LTV and loan-to-income, with the limits as lines."""
    theme, result = scene.theme, scene.result
    x = Axis("Loan to value", LTV_EDGES[0], LTV_EDGES[-1], percent=True)
    y = Axis("Loan to income, times", LTI_EDGES[0], LTI_EDGES[-1])
    figure = Figure(theme, x, y)
    figure.add(_cells(scene))
    own = _lines(result)
    earlier = _lines(scene.baseline).keys() - own.keys() if scene.baseline else set()
    for is_upright, at in sorted(earlier):
        ends = ([at, at], [y.low, y.high]) if is_upright else ([x.low, x.high], [at, at])
        figure.line(*ends, theme.baseline, dash=DASH)
    _draw_limits(figure, own)

    notes = {
        "Stronger colour means more lending.": True,
        "Loans to the right of a line or above one are affected.": own,
        "Dashed lines are the baseline's.": earlier,
        "The debt-service line is for the average rate and term.": (
            "debt_service_to_income" in result.tables["limits"]["limit"]
        ),
        _blank_cells(result): True,
    }
    note = " ".join(text for text, applies in notes.items() if applies)
    title = _titled(scene, "New lending by LTV and loan-to-income")
    return Drawing(title, figure.to_dict(hovermode="closest"), note)


def _blank_cells(result: Result) -> str:
    off_chart: Any = result.summary["share_off_chart"]
    if not len(result.tables["lending"]["data"]):
        return "The chart is blank because no cell of it holds ten loans."
    amount = percent(off_chart) if off_chart else "under 1%"
    return f"Cells too small to disclose are blank ({amount} of loans)."


def _cells(scene: Scene) -> dict[str, Any]:
    grid, theme = scene.result.tables["lending"], scene.theme
    heights = grid["loan_to_income_to"] - grid["loan_to_income_from"]
    step = round(heights.max(initial=LTI_EDGES[1]) / LTI_EDGES[1])
    x, y = LTV_EDGES[::step], LTI_EDGES[::step]
    shares = np.full((len(y) - 1, len(x) - 1), np.nan)
    across = np.searchsorted(x, grid["loan_to_value_from"])
    shares[np.searchsorted(y, grid["loan_to_income_from"]), across] = grid["share_of_lending_shown"]
    return {
        "type": "heatmap",
        "x": typed((x[1:] + x[:-1]) / 2),
        "y": typed((y[1:] + y[:-1]) / 2),
        "z": typed(shares),
        "zmin": 0,
        "zmax": float(grid["share_of_lending_shown"].max(initial=0.001)),
        "colorscale": [
            [place, theme.tint(theme.accent, strength)]
            for place, strength in ((0, 0.1), (0.25, 0.42), (1, 0.95))
        ],
        "showscale": False,
        "xgap": 1,
        "ygap": 1,
        "hoverongaps": False,
        "hoverinfo": "all",
        "hovertemplate": "<b>%{z:.2%} of the lending shown</b><br>LTV around %{x:.1%}"
        "<br>Loan to income around %{y:.2f}<extra></extra>",
    }


def _lines(result: Result) -> dict[tuple[bool, float], list[str]]:
    """What each line stands for, by whether it is upright and where it lies on its axis."""
    lines = defaultdict(list)
    for row in rows_of(result.tables["limits"]):
        is_upright = row["limit"] == "loan_to_value"
        edges = LTV_EDGES if is_upright else LTI_EDGES
        if row["line"] is not None and edges[0] <= row["line"] <= edges[-1]:
            whose = f", {KINDS[row['borrower']].lower()}" if row["borrower"] in KINDS else ""
            level = LIMITS[row["limit"]].show(row["level"])
            lines[is_upright, row["line"]].append(f"{_SHORT[row['limit']]} {level}{whose}")
    return lines


def _draw_limits(figure: Figure, lines: dict[tuple[bool, float], list[str]]) -> None:
    """Each label has a height of its own, clear of the other lines of its direction."""
    x, y, colour = figure.x, figure.y, figure.theme.danger
    row, free = y.high / 20, y.low
    for rank, at in enumerate(sorted((at for is_upright, at in lines if is_upright), reverse=True)):
        top = y.high - rank * row
        figure.line([at, at], [y.low, top], colour)
        side = "left" if x.place(at) > 0.35 else "right"
        figure.label(at, top, f" {'; '.join(lines[True, at])} ", colour, f"bottom {side}")
    levels = sorted(at for is_upright, at in lines if not is_upright)
    for rank, at in enumerate(levels):
        figure.line([x.low, x.high], [at, at], colour)
        is_below = (rank == 0 and len(levels) > 1) or at > y.high - row
        height = max(at + (-row if is_below else row) / 2, free)
        figure.label(x.low, height, f" {'; '.join(lines[False, at])}", colour, "middle right")
        free = height + 0.8 * row


def bars(name: str, title: str, note: str = "", lacking: str = "") -> Callable[[Scene], Drawing]:
    """Draws the share of loans affected in each group of the table `name`."""

    def draw(scene: Scene) -> Drawing:
        theme, groups = scene.theme, scene.result.tables[name]
        series = [Bars("Scenario", groups["share_over_limit"], theme.accent)]
        is_any_hidden = groups["is_hidden"].any()
        if scene.baseline:
            before = scene.baseline.tables[name]
            series.insert(0, Bars("Baseline", before["share_over_limit"], theme.baseline))
            is_any_hidden |= before["is_hidden"].any()
        labels = [
            _TICKS.get(row["group"], row["group"]) + " (hidden)" * row["is_hidden"]
            for row in rows_of(groups)
        ]
        y = Axis("Share of loans", 0, 1.15, percent=True)  # Fixed, so a drag never overruns it.
        if labels:
            drawn = grouped_bars(
                theme, labels, "", y, series, _roughly if scene.baseline else share
            )
            drawn["layout"]["margin"]["b"] = 34
            drawn["layout"]["xaxis"]["ticktext"] = [each.replace(" (", "<br>(") for each in labels]
        else:
            drawn = Figure(theme, Axis("", 0, 1), y).to_dict()
            drawn["layout"]["xaxis"]["visible"] = drawn["layout"]["yaxis"]["visible"] = False
        remark = _HIDDEN if is_any_hidden else note
        return Drawing(_titled(scene, title), drawn, remark if labels else lacking)

    return draw


def _roughly(value: float) -> str:
    """Bars in pairs have no room for a decimal."""
    return "<1%" if 0 < value < 0.005 else percent(value)


def responses(scene: Scene) -> Drawing:
    """Lending lost and negative equity at both ends of the range."""
    fall: Any = scene.result.summary["price_fall"]
    columns = {
        "lending_lost": "Lending lost",
        "share_let_through": "Affected loans that go ahead in full",
        "negative_equity": "Loans in negative equity",
        "negative_equity_volume": "Lending in negative equity",
    }
    title = f"Lending lost, and negative equity after prices fall by {exact_percent(fall)}"
    note = (
        "The truth lies between borrowing less and dropping out. A loan that is cut to an LTV of "
        "90% is still in negative equity once prices fall by more than 10%."
    )
    return Drawing(_titled(scene, title), _table(scene, "responses", "response", columns), note)


def regions(scene: Scene) -> Drawing | None:
    """The share affected in each region, if the table names any."""
    groups = scene.result.tables["by_region"]
    if len(groups["group"]) < 2:
        return None
    columns = {"share_over_limit": "Loans affected", "volume_over_limit": "Lending affected"}
    body = _table(scene, "by_region", "group", columns)
    return Drawing(
        _titled(scene, "Affected, by region"), body, _HIDDEN * bool(groups["is_hidden"].any())
    )


def _table(scene: Scene, name: str, key: str, columns: dict[str, str]) -> Any:
    def text(row: dict[str, Any], column: str) -> str:
        return (
            "hidden"
            if row.get("is_hidden")
            else "\N{EN DASH}"
            if row[column] is None
            else share(row[column])
        )

    now, before = (
        rows_of(each.tables[name]) for each in (scene.result, scene.baseline or scene.result)
    )
    rows = [
        [row[key], *(with_baseline(text(row, column), text(old, column)) for column in columns)]
        for row, old in zip(now, before, strict=True)
    ]
    caption = "The baseline's figures are in brackets." if scene.baseline else ""
    return table(
        (key.replace("group", "region").capitalize(), *columns.values()), rows, caption=caption
    )


def _titled(scene: Scene, title: str) -> str:
    """An exported image carries only its title, so each title says if the loans are made up."""
    return title + " (made-up loans)" * bool(scene.result.summary["is_made_up"])
