"""The phase portrait, the map of starting points and the Lyapunov exponent, for teaching."""

import numpy as np
from numpy.typing import NDArray

from housedash.core.result import Floats, Table
from housedash.models.switching.experiments.basins import ENDS, FASTEST_CHANGE, WIDEST_GAP
from housedash.models.switching.experiments.bifurcation import AXES
from housedash.web.charts.figure import Axis, Figure, typed
from housedash.web.charts.switching.bifurcation import GAP_TITLE, lever_axis
from housedash.web.declarations import Drawing, Scene

_CHANGE_TITLE = "Change in the gap, % a year"
_STARTS = ("calm", "boom")
_SETTLED = 200  # The last quarters of a path, which are drawn bold.
_WIDEST_PORTRAIT = 1.0  # A path that runs away leaves the chart here.
_END_LABELS = {
    "calm": "Ends calm",
    "lasting_bubble": "Lasting bubble",
    "lasting_slump": "Lasting slump",
    "small_swings": "Small swings",
    "large_swings": "Large swings",
    "runaway": "Runs away",
}


def phase_portrait(scene: Scene) -> Drawing:
    """Two paths without shocks: thin on their way, and bold where they have settled."""
    theme, paths = scene.theme, scene.result.tables["paths"]
    before = scene.baseline.tables["paths"] if scene.baseline else None
    shown = [_path(table, start) for table in (paths, before) if table for start in _STARTS]
    gaps, changes = np.hstack([path[:, np.abs(path[0]) < _WIDEST_PORTRAIT] for path in shown])
    figure = Figure(
        theme,
        Axis.around_zero(GAP_TITLE, gaps, least=0.1),
        Axis.around_zero(_CHANGE_TITLE, changes, least=0.05),
    )
    if before:
        for start in _STARTS:
            gap, change = _path(before, start)[:, -_SETTLED:]
            figure.line(gap, change, theme.baseline)
    colours = {"boom": theme.others[1], "calm": theme.accent}
    for start, colour in colours.items():
        gap, change = _path(paths, start)
        figure.line(gap, change, theme.tint(colour, 0.4), width=0.8)
        figure.line(gap[-_SETTLED:], change[-_SETTLED:], colour, width=2.4)
    steady = scene.result.tables["steady_states"]
    for is_stable, symbol in ((True, "circle"), (False, "x")):
        at = steady["deviation"][(steady["stable"] == is_stable)]
        if len(at := at[(figure.x.low < at) & (at < figure.x.high)]):
            figure.dots(at, np.zeros_like(at), theme.ink, symbol=symbol)
    gap, change = _path(paths, "boom")[:, 0]
    figure.dots([gap], [change], colours["boom"])
    figure.end_label(change, "Overheated", colours["boom"])
    figure.end_label(0, "Calm market", colours["calm"])
    grey = " Grey is where the baseline settles." if before else ""
    return Drawing(
        "Phase portrait: the price gap against its speed",
        figure.to_dict(hovermode="closest"),
        f"{scene.result.verdict} Blue starts calm, and green overheated, at the green dot. Paths "
        "turn clockwise, and a bold loop is a lasting cycle. Steady states are black: a dot if "
        f"stable, a cross if not.{grey}",
    )


def _path(paths: Table, start: str) -> Floats:
    return np.array([paths[f"{start}_gap"], paths[f"{start}_change"]])


def basins(scene: Scene) -> Drawing:
    """Each starting point, coloured by where the market ends up."""
    theme, table, side = scene.theme, scene.result.tables["map"], scene.settings.points
    figure = Figure(
        theme,
        Axis("Starting price gap, % of fundamental", -WIDEST_GAP, WIDEST_GAP, percent=True),
        Axis("Starting change in the gap, % a year", -FASTEST_CHANGE, FASTEST_CHANGE, percent=True),
    )
    colours = {
        "calm": theme.tint(theme.muted, 0.12),
        "lasting_bubble": theme.tint(theme.accent, 0.3),
        "lasting_slump": theme.tint(theme.others[2], 0.12),
        "small_swings": theme.tint(theme.accent, 0.14),
        "large_swings": theme.tint(theme.accent, 0.48),
        "runaway": theme.tint(theme.danger, 0.45),
    }
    gaps, changes = table["starting_gap"][:side], table["starting_change"][::side]
    for end in ENDS:
        if (cells := (table["end"] == end).reshape(side, side)).any():
            figure.add(
                {
                    "type": "heatmap",
                    "x": typed(gaps),
                    "y": typed(changes),
                    "z": typed(np.where(cells, 1, np.nan)),
                    "colorscale": [[0, colours[end]], [1, colours[end]]],
                    "showscale": False,
                    "hoverinfo": "all",
                    "hoverongaps": False,
                    "hovertemplate": "Gap %{x:.0%}, changing by %{y:.0%} a year"
                    f"<br>{_END_LABELS[end]}<extra></extra>",
                }
            )
            row, column = _deepest(cells)
            figure.label(gaps[column], changes[row], _END_LABELS[end], theme.ink, "middle center")
    return Drawing(
        "Where the market ends up from each starting point",
        figure.to_dict(hovermode="closest"),
        f"{scene.result.verdict} These are shares of the map, not probabilities. There are no "
        "shocks, so only the start decides.",
    )


def _deepest(cells: NDArray[np.bool_]) -> tuple[int, int]:
    """The cell of a region that is furthest from its edge and the map's, as a place for a label."""
    while True:
        around = np.pad(cells, 1)
        inner = cells & around[:-2, 1:-1] & around[2:, 1:-1] & around[1:-1, :-2] & around[1:-1, 2:]
        if not inner.any():
            places = np.argwhere(cells)
            row, column = places[len(places) // 2]
            return int(row), int(column)
        cells = inner


def lyapunov(scene: Scene) -> Drawing:
    """The largest exponent along a lever, with any chaos marked."""
    theme, name, table = scene.theme, scene.settings.axis, scene.result.tables["exponents"]
    x, here = table[name], float(scene.result.summary["current_value"] or 0)
    calm, boom = table["calm_exponent"], table["boom_exponent"]
    before = scene.baseline.tables["exponents"] if scene.baseline else None
    others = [before["calm_exponent"]] if before else []
    y = Axis.around_zero("Exponent, per quarter", calm, boom, *others, least=0.002, percent=False)
    figure = Figure(theme, lever_axis(AXES[name], (x[0], x[-1])), y)
    figure.shade(x, table["calm_is_chaotic"] | table["boom_is_chaotic"], 0.2, "Chaos")
    if before:
        figure.line(before[name], others[0], theme.baseline, width=1.5, label="Baseline, calm")
    figure.line(x, boom, theme.others[1], dash="7px,3px", label="Overheated")
    figure.line(x, calm, theme.accent, label="Calm market")
    figure.rule(here, theme.ink, "<b>Your scenario</b>")
    figure.hover(x, AXES[name].label, {"Calm market": calm, "Overheated": boom}, ".4f")
    gaps = " A line stops where prices run away." * bool(np.isnan(calm + boom).any())
    return Drawing(
        "Lyapunov exponent: do nearly equal starts stay close?",
        figure.to_dict(),
        "Below zero, prices settle on a steady state or on a cycle that repeats exactly. At zero "
        f"they cycle smoothly, and above it they may be chaotic. {scene.result.verdict}{gaps}",
    )
