"""The bifurcation diagram."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from housedash.core.fields import Number
from housedash.core.grids import runs
from housedash.core.result import Floats, Table
from housedash.core.words import percent
from housedash.models.switching.experiments.bifurcation import AXES
from housedash.models.switching.long_run import LARGE, STARTS
from housedash.models.switching.parameters import ANCHOR_RATE, LEVERS
from housedash.web.charts.figure import Axis, Figure, joined, typed
from housedash.web.declarations import Drawing, Scene

GAP_TITLE = "Price gap, % of fundamental"
_CLOUD_ROWS = 260


def draw(scene: Scene) -> Drawing:
    """Long-run ranges of a calm market and of an overheated one, over the steady states."""
    theme, name = scene.theme, scene.settings.axis
    axis, summary = AXES[name], scene.result.summary
    orbits, steady = scene.result.tables["orbits"], scene.result.tables["steady_states"]
    x, here = orbits[name], float(summary["current_value"] or 0)
    results = filter(None, (scene.result, scene.baseline))
    extents = [_range(r.tables["orbits"], start) for r in results for start in STARTS]
    y = Axis.around_zero(GAP_TITLE, *extents, np.clip(steady["deviation"], -0.5, 0.5), least=0.02)
    figure = Figure(theme, lever_axis(axis, (x[0], x[-1])), y, zoomable=True)

    rules = [summary["current_value"], summary["tipping_point"]]
    rules += [scene.baseline.summary["current_value"]] if scene.baseline else []
    is_clear = ~np.isin(np.arange(len(x)), x.searchsorted([at for at in rules if at is not None]))
    calm_lost = orbits["calm_runs_away"] | orbits["calm_below_runs_away"]
    for where, opacity, who in (
        (calm_lost, 0.2, "Calm market"),
        (orbits["boom_runs_away"] & ~calm_lost, 0.07, "Overheated"),
    ):
        figure.shade(x, where, opacity)
        if (middle := _middle(where & is_clear, len(x) / 9)) is not None:
            figure.label(x[middle], y.high / 14, f"{who}<br>runs away", theme.danger)
    cloud, calm = scene.result.tables.get("cloud"), _range(orbits, "calm")
    if cloud:
        _cloud(figure, x, cloud)
    else:
        _bands(figure, x, orbits)
    if scene.baseline:
        _outline(figure, x, scene.baseline.tables["orbits"], orbits, is_clear)
        if scene.baseline.summary["current_value"] != summary["current_value"]:
            _mark(figure, scene.baseline.summary, theme.baseline, "<br> Baseline value ", here)
    _steady_states(figure, x, orbits["locally_stable"], steady[name], steady)
    if not cloud:
        _name_attractors(figure, x, orbits, is_clear)
    remark = ""
    if name not in LEVERS and summary["threshold"] is not None:  # The paper's own diagram.
        critical = float(summary["threshold"])
        text = f"Critical R {axis.roughly(critical)}"
        _threshold(figure, critical, text, here)
        remark = " Below the paper's critical R, any small gap grows."
    elif summary["tipping_point"] is not None:
        point = float(summary["tipping_point"])
        text = f"Tipping point {tipping_value(axis, point)}"
        _threshold(figure, point, text, here)
        remark = f" At the tipping point, a calm market's largest gap passes {percent(LARGE)}."
        remark *= bool(x[0] <= point <= x[-1])
    is_short = (calm[0] == calm[1]) & (calm[0] > 0) & (orbits["boom_lowest"] > calm[1] + 0.002)
    if is_short.mean() > 0.1:
        years = scene.settings.steps // 4
        remark += f" Inner lines are still creeping outwards after {years:,} years."
    _mark(figure, summary, theme.ink, "<b>Your scenario</b>", summary["tipping_point"])
    figure.hover(x, axis.label, _hover_texts(orbits))
    return Drawing(
        "Where prices end up in the long run",
        figure.to_dict(),
        f"{'Each speck is a price that is visited' if cloud else 'A band is the range of a cycle'}"
        ": dark if the market starts calm, light if it starts overheated (30% too high and "
        f"rising). Lines are steady states, dashed if unstable.{remark}",
        hint="Click to set the lever, drag to zoom.",
    )


def _threshold(figure: Figure, at: float, text: str, here: float) -> None:
    muted = figure.theme.muted
    figure.rule(at, muted, text, dash="dot", at_top=False, away_from=here, is_short=True)


def lever_axis(lever: Number, span: tuple[float, float] | None = None) -> Axis:
    """A lever's axis. That of the rate says what its values stand for."""
    axis = Axis.of(lever, span)
    if lever is not LEVERS["interest_rate"]:
        return axis
    return replace(axis, title=f"{axis.title} ({percent(ANCHOR_RATE)} = the sample's average)")


def tipping_value(lever: Number, value: float) -> str:
    """A tipping point, with the same digits wherever it stands."""
    return percent(value, 1) if lever.percent else lever.roughly(value)


def _range(orbits: Table, start: str) -> Floats:
    return np.array([orbits[f"{start}_lowest"], orbits[f"{start}_highest"]])


def _bands(figure: Figure, x: Floats, orbits: Table) -> None:
    """The range of each start. The lower calm one shows only where it differs from the upper."""
    theme = figure.theme
    boom, calm, below = (_range(orbits, start) for start in ("boom", "calm", "calm_below"))
    below = np.where(np.abs(below - calm).max(axis=0) < 0.005, np.nan, below)
    for (low, high), fill, edge in ((boom, 0.12, 0.55), (below, 0.38, 1), (calm, 0.38, 1)):
        figure.band(
            x, low, high, theme.tint(theme.accent, fill), edge=theme.tint(theme.accent, edge)
        )


def _cloud(figure: Figure, x: Floats, cloud: Table) -> None:
    """The visited states, as one image: a marker for each would take the browser seconds."""
    theme, edges = figure.theme, np.linspace(figure.y.low, figure.y.high, _CLOUD_ROWS + 1)
    specks = np.full((_CLOUD_ROWS, len(x)), np.nan)
    for start in ("boom", "calm_below", "calm"):
        gaps = cloud[start].reshape(len(x), -1)
        column, visit = np.nonzero((edges[0] < gaps) & (gaps < edges[-1]))
        specks[edges.searchsorted(gaps[column, visit]) - 1, column] = start != "boom"
    image = {"type": "heatmap", "x": typed(x), "y": typed(edges), "z": typed(specks)}
    colours = [[0, theme.tint(theme.accent, 0.35)], [1, theme.accent]]
    figure.add(image | {"zmin": 0, "zmax": 1, "colorscale": colours, "showscale": False})


def _outline(figure: Figure, x: Floats, baseline: Table, scenario: Table, is_clear: Any) -> None:
    """The baseline's ranges in grey, labelled where they stand furthest from the scenario's."""
    edges, own = (
        np.vstack([_range(orbits, start) for start in STARTS]) for orbits in (baseline, scenario)
    )
    figure.line(*joined(x, *edges), figure.theme.baseline, width=1.3)
    apart = np.nan_to_num(np.abs(edges - np.nan_to_num(own)))
    apart[:, : len(x) // 10] = apart[:, -len(x) // 5 :] = 0  # A label there would leave the chart.
    for rule in np.flatnonzero(~is_clear):  # And here it would run into a vertical line.
        apart[:, max(rule - len(x) // 7, 0) : rule + 1] = 0
    if apart.any():
        edge, at = np.unravel_index(apart.argmax(), apart.shape)
        side = "top" if edges[edge, at] > np.nan_to_num(own[edge, at]) else "bottom"
        figure.label(x[at], edges[edge, at], " Baseline", figure.theme.muted, f"{side} right")


def _steady_states(
    figure: Figure, x: Floats, rest_is_stable: Any, at: Floats, steady: Table
) -> None:
    curves = [(np.zeros_like(x), rest_is_stable)]
    for branch in np.unique(steady["branch"]):
        on_it = steady["branch"] == branch
        deviation, stable = np.full_like(x, np.nan), np.zeros_like(rest_is_stable)
        index = np.searchsorted(x, at[on_it])
        deviation[index], stable[index] = steady["deviation"][on_it], steady["stable"][on_it]
        curves.append((deviation, stable))
    for wanted, dash, width in ((True, "solid", 2), (False, "4px,3px", 1.2)):
        pieces = (np.where(stable == wanted, curve, np.nan) for curve, stable in curves)
        figure.line(*joined(x, *pieces), figure.theme.ink, width=width, dash=dash)


def _name_attractors(figure: Figure, x: Floats, orbits: Table, is_clear: Any) -> None:
    """Label each kind of attractor in its longest stretch between vertical lines, if it fits."""
    calm, below, boom = (_range(orbits, start) for start in ("calm", "calm_below", "boom"))
    room = (figure.y.high - figure.y.low) / 12

    def is_tall_cycle(low: Floats, high: Floats) -> Any:
        return (low < 0) & (high > 1.5 * room)

    only_boom = is_tall_cycle(*boom) & (boom[1] > 1.5 * calm[1])
    for where, y, text in (
        (is_tall_cycle(*calm), calm[1] / 2, "Cycles from<br>a calm start"),
        (only_boom, (boom[1] + calm[1]) / 2, "Cycles after<br>overheating"),
        ((calm[0] > 2 * room) & (calm[0] > 0.99 * calm[1]), calm[1] / 2, "Lasting<br>bubble"),
        ((below[1] < -2 * room) & (below[1] < 0.99 * below[0]), below[0] / 2, "Lasting<br>slump"),
    ):
        if (middle := _middle(where & is_clear, len(x) / 6)) is not None:
            height = np.clip(y[middle], figure.y.low + room, figure.y.high - room)
            figure.label(x[middle], height, text, figure.theme.ink, "middle center")


def _middle(where: Any, least: float) -> int | None:
    """The middle of the longest stretch in which `where` holds, if that is longer than `least`."""
    run = max(runs(where), key=lambda at: at.stop - at.start, default=slice(0, 0))
    return (run.start + run.stop) // 2 if run.stop - run.start > least else None


def _mark(
    figure: Figure, summary: Mapping[str, Any], colour: str, text: str, away_from: Any
) -> None:
    """A lever's value, with dots at the extremes that prices reach there."""
    x = summary["current_value"]
    figure.rule(x, colour, text, away_from=away_from, is_short=True)
    ends = [summary[f"{start}_{end}"] for start in STARTS for end in ("lowest", "highest")]
    ends = [end for end in ends if end is not None]
    if ends and figure.x.low <= x <= figure.x.high:
        figure.dots([x] * len(ends), ends, colour)


def _hover_texts(orbits: Table) -> list[str]:
    def span(low: float, high: float) -> str:
        if math.isnan(low):
            return "runs away"
        return f"{high:z.1%}" if high - low < 0.001 else f"{low:z.1%} to {high:z.1%}"

    calm, boom = (map(span, *_range(orbits, start).tolist()) for start in ("calm", "boom"))
    return [f"Calm market: {a}<br>Overheated: {b}" for a, b in zip(calm, boom, strict=True)]
