"""Charts against a lever, and the roots."""

from typing import Any

import numpy as np

from housedash.core.words import number
from housedash.models.currency_union.experiments.frontier import RULES
from housedash.models.currency_union.experiments.sensitivity import EXTREMES
from housedash.models.currency_union.parameters import UnionParameters
from housedash.web.charts.currency_union.responses import PER_CENT, colours
from housedash.web.charts.figure import DASH, Axis, Figure, joined
from housedash.web.charts.theme import veil
from housedash.web.declarations import Drawing, Scene
from housedash.web.tables import rows_of, table


def edge(scene: Scene) -> Drawing:
    """The critical gain, with the explosive side shaded."""
    theme, name, curve = scene.theme, scene.settings.axis, scene.result.tables["edge"]
    summary: Any = scene.result.summary
    lever, is_rate = UnionParameters.number(name), name == "discount_factor"
    x, gain = curve["steady_real_rate" if is_rate else name], curve["critical_gain"]
    top = 1.25 * max(np.nan_to_num(gain).max(), summary["belief_gain"], 0.016)
    across = Axis("Long-run real rate, % a year", x.min(), x.max()) if is_rate else Axis.of(lever)
    figure = Figure(theme, across, Axis("Learning rate", 0, top))
    figure.band(x, gain, np.full(len(x), top), veil(theme.danger, 0.13))
    if scene.baseline:
        before: Any = scene.baseline.summary
        figure.line(x, scene.baseline.tables["edge"]["critical_gain"], theme.baseline, width=1.5)
        figure.dots([lever.on_screen(before[name])], [before["belief_gain"]], theme.baseline)
    figure.line(x, gain, theme.danger)
    if np.isfinite(gain).any():
        near_left = x.min() + 0.09 * np.ptp(x)
        figure.label(near_left, 0.88 * top, "Booms explode", theme.danger, "middle right")
    figure.you_are_here(lever.on_screen(summary[name]), summary["belief_gain"])
    figure.hover(x, lever.label, {"Critical learning rate": gain}, ".4f")
    note = "" if summary["determinacy"] != "determinate" else scene.result.verdict
    return Drawing(
        "The learning rate at which booms explode",
        figure.to_dict(),
        note or "The model has no unique stable solution at these settings.",
    )


def sensitivity(scene: Scene) -> Drawing:
    """Peak and trough against a lever."""
    theme, name, curve = scene.theme, scene.settings.axis, scene.result.tables["extremes"]
    x, lever = curve[name], UnionParameters.number(name)
    before = (
        [scene.baseline.tables["extremes"][column] for column in EXTREMES] if scene.baseline else []
    )
    figure = Figure(
        theme,
        Axis.of(lever),
        Axis.around_zero(PER_CENT, *(curve[c] for c in EXTREMES), *before, percent=False),
    )
    figure.shade(x, np.isnan(curve[EXTREMES[0]]), 0.13, "No stable solution")
    if before:
        figure.line(*joined(x, *before), theme.baseline, width=1.3)
    for k, colour in colours(theme).items():
        for end in ("peak", "trough"):
            values = curve[f"{k}_price_{end}"]
            figure.line(x, values, colour, width=2.2 if end == "peak" else 1.3)
            figure.end_label(
                np.r_[np.nan, values[np.isfinite(values)]][-1], f"{k.capitalize()} {end}", colour
            )
    figure.rule(scene.scenario.value(name), theme.ink, "<b>You are here</b>")
    figure.hover(
        x, lever.label, {c.replace("_price_", " ").capitalize(): curve[c] for c in EXTREMES}, ".2f"
    )
    return Drawing(
        "The highest and lowest house price after the shock",
        figure.to_dict(),
        f"The rate shock hits both countries. {scene.result.verdict}",
    )


def frontier(scene: Scene) -> Drawing:
    """The two ways of leaning, each with its best point."""
    theme, points = scene.theme, scene.result.tables["frontier"]
    summary: Any = scene.result.summary
    x, y = points["inflation_sd"], points["price_gap_sd"]
    right, top = (
        1.3 * max(np.nan_to_num(v).max(), summary[n] or 0, 0.1)
        for v, n in ((x, "inflation_sd"), (y, "price_gap_sd"))
    )
    figure = Figure(
        theme,
        Axis("Inflation volatility (standard deviation, points)", 0, right),
        Axis("House price volatility, %", 0, top),
    )
    for rule, colour in zip(RULES, (theme.ink, theme.accent), strict=True):
        if scene.baseline:
            before = scene.baseline.tables["frontier"]
            was = before["rule"] == rule
            figure.line(
                before["inflation_sd"][was], before["price_gap_sd"][was], theme.baseline, width=1.3
            )
        own = (points["rule"] == rule) & np.isfinite(x)
        if own.any():
            figure.line(x[own], y[own], colour, dash=DASH if rule == "level" else "solid")
            figure.dots(
                x[own & points["is_best"]],
                y[own & points["is_best"]],
                colour,
                symbol="diamond",
                size=11,
            )
            figure.label(
                x[own][-1],
                y[own][-1],
                f"Leaning on {rule}",
                colour,
                "bottom left",
            )
    if summary["inflation_sd"] is not None:
        figure.you_are_here(summary["inflation_sd"], summary["price_gap_sd"])
    return Drawing(
        "The cost of leaning against house prices (extension)",
        figure.to_dict(),
        f"{scene.result.verdict} Diamonds mark the lowest loss for each rule.",
    )


def roots(scene: Scene) -> Drawing:
    """The roots that decide stability."""
    summary = scene.result.summary
    nearest = sorted(
        (r for r in rows_of(scene.result.tables["roots"]) if r["imaginary"] >= 0),
        key=lambda r: (not r["period"], abs(r["modulus"] - 1)),
    )[:6]
    rows = [
        [
            number(row["real"], 4)
            + (f" \N{PLUS-MINUS SIGN} {row['imaginary']:.4f}i" if row["period"] else ""),
            number(row["modulus"], 4),
            f"{row['period']:.0f} quarters" if row["period"] else "none",
        ]
        for row in sorted(nearest, key=lambda r: -r["modulus"])
    ]
    return Drawing(
        f"Stability: with learning, the model is {summary['determinacy']}",
        table(("Eigenvalue", "Modulus", "Length of cycle"), rows, "numbers dense"),
        "The model is determinate, which means that it has a unique stable solution, if it has as "
        "many eigenvalues of modulus below 1 as state variables. Here there are "
        f"{summary['stable_roots']} and {summary['states']}. The table lists those that cause "
        "cycles and those nearest 1. Under rational expectations the model is "
        f"{summary['determinacy_rational']}.",
    )
