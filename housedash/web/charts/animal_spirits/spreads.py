"""Charts of how widely things vary: against a lever, as histograms, and the stability map."""

from collections.abc import Callable
from typing import Any

from housedash.models.animal_spirits.experiments.stability import AXES
from housedash.models.animal_spirits.parameters import SpiritsParameters
from housedash.web.charts.figure import DASH, Axis, Figure, joined, typed
from housedash.web.declarations import Drawing, Scene


def percentiles(scene: Scene) -> Drawing:
    """The fan of prices or output against a lever."""
    theme, name, table = scene.theme, scene.settings.axis, scene.result.tables["percentiles"]
    x, lever = table[name], SpiritsParameters.number(name)
    before = (
        [scene.baseline.tables["percentiles"][edge] for edge in ("p05", "p95")]
        if scene.baseline
        else []
    )
    y = Axis.around_zero(
        "% from trend", table["p01"], table["p99"], *before, least=1, percent=False
    )
    figure = Figure(theme, Axis.of(lever), y)
    for low, high, strength, label in (
        ("p01", "p99", 0.12, "98%"),
        ("p05", "p95", 0.28, "90%"),
        ("p25", "p75", 0.5, "50% of time"),
    ):
        figure.band(x, table[low], table[high], theme.tint(theme.accent, strength), label=label)
    if before:
        figure.line(*joined(x, *before), theme.baseline, width=1.4)
        figure.end_label(before[0][-1], "Baseline 90%", theme.baseline)
    figure.rule(scene.scenario.value(name), theme.ink, "<b>You are here</b>")
    figure.hover(
        x, lever.label, {"95th percentile": table["p95"], "5th percentile": table["p05"]}, ".1f"
    )
    subject = "house prices swing" if scene.settings.series == "house_price" else "output swings"
    return Drawing(f"How widely {subject}", figure.to_dict(), scene.result.verdict)


def histogram(name: str, title: str, axis_title: str) -> Callable[[Scene], Drawing | None]:
    """The drawing of one series' distribution."""

    def draw(scene: Scene) -> Drawing | None:
        if not (bins := scene.result.tables[name]):
            return None
        theme, x, is_output = scene.theme, bins[name], name == "output"
        before = scene.baseline.tables[name] if scene.baseline else {}
        half = (x[1] - x[0]) / 2
        top = 1.1 * max(bins["share"].max(), before["share"].max() if before else 0)
        figure = Figure(
            theme,
            Axis(axis_title, x[0] - half, x[-1] + half, percent=not is_output),
            Axis("% of quarters", 0, top, percent=True),
        )
        figure.add(
            {
                "type": "bar",
                "x": typed(x),
                "y": typed(bins["share"]),
                "marker": {"color": theme.tint(theme.accent, 0.6), "line": {"width": 0}},
            }
        )
        if before:  # Its bins may be of another width.
            figure.line(
                before[name],
                before["share"] * 2 * half / (before[name][1] - before[name][0]),
                theme.baseline,
                width=1.5,
            )
        note = ""
        if is_output:
            figure.line(x, bins["normal_share"], theme.ink, width=1.2, dash=DASH)
            note = (
                f"The dashed line is the normal distribution. {scene.result.verdict} The test "
                "rejects too often when a series is persistent, as this one is."
            )
        figure.hover(x, axis_title, {"Share of quarters": bins["share"]})
        return Drawing(title, figure.to_dict(), note)

    return draw


def stability_map(scene: Scene) -> Drawing:
    """Where large swings explode."""
    theme, table, side = scene.theme, scene.result.tables["map"], scene.settings.points
    across, up = map(SpiritsParameters.number, AXES)
    figure = Figure(theme, Axis.of(across, across.bounds), Axis.of(up, up.bounds))
    figure.add(
        {
            "type": "contour",
            "x": typed(table[AXES[0]][:side]),
            "y": typed(table[AXES[1]][::side]),
            "z": typed(table["spectral_radius"].reshape(side, side)),
            "contours": {"type": "constraint", "operation": "<", "value": 1},
            "fillcolor": theme.tint(theme.danger, 0.25),
            "line": {"color": theme.danger, "width": 1.5},
            "hoverinfo": "all",
            "hovertemplate": "%{x:.2f}, %{y:.2f}<br>Largest eigenvalue %{z:.3f}<extra></extra>",
        }
    )
    figure.line(
        [across.low, across.low, across.high],
        [up.high, up.low, up.low],
        theme.muted,
        width=1,
        dash="dot",
    )
    if scene.baseline:
        before: Any = scene.baseline.summary
        figure.dots([before[AXES[0]]], [before[AXES[1]]], theme.baseline)
    figure.you_are_here(*map(scene.scenario.value, AXES))
    return Drawing(
        "Which Taylor rules keep large swings in check",
        figure.to_dict(hovermode="closest"),
        (
            f"{scene.result.verdict} In the orange area large swings can explode. The dotted box "
            "is the range of the sliders."
        ),
        hint="Click to set both coefficients.",
    )
