"""The pairs of cap and rate that meet a limit: as a map, and as answers to adopt."""

from typing import Any, NamedTuple

import numpy as np
from dash import html
from dash.development.base_component import Component

from housedash.core.fields import Number
from housedash.core.frontier import RANGE
from housedash.core.words import exact_percent, percent
from housedash.web.charts.figure import DASH, Axis, Figure, typed
from housedash.web.charts.switching.bifurcation import lever_axis
from housedash.web.charts.theme import veil
from housedash.web.controls import action_button, aria
from housedash.web.declarations import Drawing, Scene
from housedash.web.tables import rows_of, table

MAP = "frontier"
_FEW_RATES = 10
_PAIRS_LISTED = 7
_MOST = percent(RANGE[1] - RANGE[0])


class Levers(NamedTuple):
    """A model's names for the cap and the rate that are searched."""

    cap: str
    rate: str

    def fields(self, scene: Scene) -> tuple[Number, Number]:
        """Their declarations."""
        cap, rate = map(scene.scenario.parameters.number, self)
        return cap, rate


def frontier(levers: Levers, scene: Scene) -> Drawing:
    """The region that meets the limit, its edge to click on, and that edge's range."""
    theme, tables = scene.theme, scene.result.tables
    summary: Any = scene.result.summary
    cap, rate = levers.fields(scene)
    grid, edge, spread = tables["map"], tables["frontier"], tables["range"]
    rates, caps = (np.unique(grid[name]) for name in ("interest_rate", "loan_to_value"))
    figure = Figure(theme, lever_axis(rate, _span(rates)), Axis.of(cap, _span(caps)))
    exists = np.isfinite(grid["value"])
    figure.add(
        {
            "type": "heatmap",
            "x": typed(rates),
            "y": typed(caps),
            "z": typed(np.where(exists, grid["meets_target"], np.nan).reshape(len(caps), -1)),
            "zmin": 0,
            "zmax": 1,
            "colorscale": [[0, theme.tint(theme.muted, 0.08)], [1, theme.tint(theme.accent, 0.24)]],
            "showscale": False,
        }
    )
    note = "Blue meets the limit and grey does not."
    note += " Only the pair at the middle of each block was tried." * (len(rates) < _FEW_RATES)
    note += " Blank meets no limit: prices run away too often, or there is no result." * (
        not exists.all()
    )
    if summary["rate_barely_matters"]:
        note += (
            " Other random shocks move the edge of the blue a long way, so no frontier is drawn."
        )
    if np.isfinite(spread["interest_rate_low"]).any():
        for end in ("low", "high"):
            line = spread[f"interest_rate_{end}"], spread["loan_to_value"]
            figure.line(*line, veil(theme.accent, 0.8), width=1.3, dash=DASH)
        note += " The dashes show the frontier's range over other estimates and assumptions."
    if scene.baseline:
        before = scene.baseline.tables["frontier"]
        figure.line(before["interest_rate"], before["loan_to_value"], theme.baseline)
        note += " The grey line is the baseline's."
    if len(edge["value"]):
        figure.add(_clickable(scene, cap, rate))
        low = len(edge["value"]) // 4
        figure.label_point(edge["interest_rate"][low], edge["loan_to_value"][low], "   Frontier")
    if summary["loan_to_value"] is not None:
        figure.you_are_here(summary["interest_rate"], summary["loan_to_value"])
    title = (
        f"Caps and rates that keep {summary['measure']} within {exact_percent(summary['limit'])}"
    )
    drawn = figure.to_dict(hovermode="closest")
    drawn["layout"]["hoverdistance"] = 40
    return Drawing(title, drawn, note)


def _span(values: Any) -> tuple[float, float]:
    room = 0.02 * np.ptp(values)
    return values[0] - room, values[-1] + room


def _clickable(scene: Scene, cap: Number, rate: Number) -> dict[str, Any]:
    edge, accent = scene.result.tables["frontier"], scene.theme.accent
    texts = [
        f"{cap.label} {cap.show(row['loan_to_value'])}<br>"
        f"{rate.label} {rate.show(row['interest_rate'])}<br>Gives {percent(row['value'], 1)}"
        for row in rows_of(edge)
    ]
    return {
        "x": edge["interest_rate"].tolist(),  # Not in single precision, since a click sets them.
        "y": edge["loan_to_value"].tolist(),
        "mode": "lines+markers",
        "line": {"color": accent, "width": 2},
        "marker": {"color": accent, "size": 6 if len(texts) > 12 else 11},
        "hoverinfo": "text",
        "hovertext": texts,
    }


def answers(levers: Levers, scene: Scene) -> Drawing:
    """Each lever alone, with the range of its answer and what it does to prices."""
    summary: Any = scene.result.summary
    ends = ("loosest_loan_to_value_high", "lowest_interest_rate_low")
    has_range = bool(summary["draws"]) or any(summary[end] is not None for end in ends)
    rows: list[list[Any]] = []
    for label, name, lever, key, field in zip(
        ("The cap, at your rate", "The rate, at your cap"),
        ("loosest_loan_to_value", "lowest_interest_rate"),
        ("cap", "rate"),
        levers,
        levers.fields(scene),
        strict=True,
    ):
        found = summary[f"suggested_{name.partition('_')[2]}"]
        change = summary[f"{lever}_price_change"]
        if summary[f"{lever}_barely_matters"]:
            rows.append([label, html.B("barely matters"), *[None] * (2 + has_range)])
            continue
        action = {"action": "choose", "key": key, "value": found}
        rows.append(
            [
                label,
                html.B("none" if found is None else field.show(found)),
                *([_range_cell(scene, name, field)] if has_range else []),
                None if change is None else _price_change(change),
                None if found is None else _adopt(f"the {lever} of {field.show(found)}", action),
            ]
        )
    drawn = f"the middle {_MOST} of {summary['draws']} draws of the estimates, and "
    note = f"The price change is {summary['price_date']}."
    if has_range:
        note += (
            f" The range covers {drawn * bool(summary['draws'])}other assumptions "
            "on buyers' own funds and on excess supply."
        )
    for lever, tightest in (("cap", "tightest cap"), ("rate", "highest rate")):
        if unmet := summary[f"draws_without_{lever}"]:
            note += (
                f" In {unmet} of {summary['draws']} draws, even the {tightest} misses the limit."
            )
    header = ["Question", "Answer", *["Range"] * has_range, "Price change", "Set it"]
    return Drawing("One lever at a time", table(header, rows, "numbers dense"), note)


def _range_cell(scene: Scene, name: str, field: Number) -> list[Any]:
    """An answer's range, whose tight end may lie beyond the values that were tried."""
    summary: Any = scene.result.summary
    low, high = summary[f"{name}_low"], summary[f"{name}_high"]
    if summary[f"suggested_{name.partition('_')[2]}"] != summary[name]:
        return []  # The range is that of the loosest value, which is not the one offered.
    if low is None and high is None:
        return ["none"]
    ends = [
        f"under {field.show(field.low)}" if low is None else field.show(low),
        f"over {field.show(field.high)}" if high is None else field.show(high),
    ]
    return [" to ".join(dict.fromkeys(ends))]


def _price_change(change: float | None) -> str:
    return percent(change, int(abs(change) < 0.1), signed=True) if change is not None else ""


def pairs(levers: Levers, scene: Scene) -> Drawing:
    """A few pairs along the frontier."""
    (cap, rate), every = levers.fields(scene), rows_of(scene.result.tables["frontier"])
    if not every:
        is_noise = scene.result.summary["rate_barely_matters"]
        why = "Which pairs meet this limit depends on the random shocks, so none is listed."
        text = why if is_noise else "No pair meets this limit."
        return Drawing("Both levers together", html.P(text), "")
    # Of the caps that need the same rate, only the loosest is worth listing.
    loosest = list({row["interest_rate"]: row for row in every}.values())
    chosen = np.unique(np.linspace(0, len(loosest) - 1, _PAIRS_LISTED).round().astype(int))
    rows = []
    for row in sorted((loosest[i] for i in chosen), key=lambda row: -row["loan_to_value"]):
        shown = cap.show(row["loan_to_value"]), rate.show(row["interest_rate"])
        action = {
            "action": "click",
            "panel": MAP,
            "x": row["interest_rate"],
            "y": row["loan_to_value"],
        }
        gives = percent(row["value"], 1), _price_change(row["price_change"])
        rows.append([*shown, *gives, _adopt(" with ".join(shown), action)])
    header = (cap.label, rate.label, "Result", "Price change", "Set both")
    measure = scene.result.summary["measure"]
    note = f"The result is {measure} with that pair. The price change is from your scenario to it."
    return Drawing("Both levers together", table(header, rows, "numbers dense"), note)


def _adopt(what: str, action: dict[str, object]) -> Component:
    return action_button("Adopt", action, className="adopt", **aria(label=f"Adopt {what}"))
