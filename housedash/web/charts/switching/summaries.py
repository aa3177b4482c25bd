"""Tipping points, eigenvalues, and the record of busts and upswings."""

from collections.abc import Callable

import numpy as np
from dash.development.base_component import Component

from housedash.core.fields import Number
from housedash.core.result import Table
from housedash.core.words import number, percent
from housedash.models.switching.episodes import FALL, REBOUND
from housedash.models.switching.long_run import LARGE
from housedash.models.switching.parameters import LEVERS
from housedash.web.charts.switching.bifurcation import tipping_value
from housedash.web.declarations import Drawing, Scene
from housedash.web.tables import table, with_baseline


def tipping_points(scene: Scene) -> Drawing:
    """Each lever's distance to its tipping point."""

    def cells(levers: Table, row: int) -> list[str]:
        lever = LEVERS[levers["lever"][row]]
        calm, boom, threshold = (
            _lever_value(lever, levers[column][row])
            for column in ("tipping_point", "tipping_point_from_boom", "threshold")
        )
        return [
            lever.show(levers["value"][row]),
            calm,
            _distance(lever, levers["distance"][row]),
            boom,
            threshold,
        ]

    header = ("Lever", "Now", "Tipping point", "Distance", "If overheated", "Stability threshold")
    labels = [lever.label for lever in LEVERS.values()]
    return Drawing(
        "How far each lever is from its tipping point",
        _compared(scene, "tipping_points", header, labels, cells),
        f"At its tipping point, a calm market's largest gap passes {percent(LARGE)}. An "
        "overheated market, 30% too high and rising, calms down only at the value in its own "
        "column. At the stability threshold, a tiny gap stops dying out. Where it says none, no "
        "value of the lever gets there.",
    )


def _lever_value(lever: Number, value: float) -> str:
    return "none" if np.isnan(value) else tipping_value(lever, value)


def _distance(lever: Number, distance: float) -> str:
    if np.isnan(distance):
        return ""
    if lever.percent:
        return f"{number(100 * distance, 1, signed=True)} pts"
    return number(float(f"{distance:.3g}"), 0 if lever.log else 2, signed=True)


def eigenvalues(scene: Scene) -> Drawing:
    """The roots at the fundamental steady state."""
    summary = scene.result.summary

    count = len(scene.result.tables["eigenvalues"]["real"])

    def cells(roots: Table, row: int) -> list[str]:
        values = [
            number(real, 4) + (f" {number(imaginary, 4, signed=True)}i" if imaginary else "")
            for real, imaginary in zip(roots["real"], roots["imaginary"], strict=True)
        ]
        moduli = [number(modulus, 4) for modulus in roots["modulus"]]
        return [*(values, moduli)[row], "none"][:count]  # Without supply there is one root fewer.

    header = ("Root", *map(str, range(1, count + 1)))
    state, side = ("stable", "above") if summary["locally_stable"] else ("unstable", "not above")
    return Drawing(
        f"The fundamental price is locally {state}",
        _compared(scene, "eigenvalues", header, ["Eigenvalue", "Modulus"], cells),
        f"The discount factor R = {summary['gross_discount']:.4f} is {side} its critical value of "
        f"{summary['critical_discount']:.4f}. A modulus above 1 makes a small gap grow.",
    )


def episodes(scene: Scene) -> Drawing:
    """How often upswings and busts come, how long they last and how far they go."""

    def cells(record: Table, row: int) -> list[str]:
        frequency = number(record["per_century"][row], 1)
        if not record["completed"][row]:
            return [frequency, "none ended", "none ended"]
        years, size = record["median_years"][row], record["median_size"][row]
        return [frequency, f"{number(years, 1)} years", percent(size, signed=True)]

    header = ("Episode", "In a century", "Median length", "Median size")
    return Drawing(
        "How often busts and upswings come",
        _compared(scene, "episodes", header, ["Upswings", "Busts"], cells),
        f"{scene.result.verdict} A bust is a fall of {percent(FALL)} or more, up to the trough "
        f"before a {percent(REBOUND)} rebound. An upswing runs from there to the next peak. "
        "Length and size count only the episodes that ended within the run.",
    )


def _compared(
    scene: Scene,
    name: str,
    header: tuple[str, ...],
    labels: list[str],
    cells: Callable[[Table, int], list[str]],
) -> Component:
    now, before = scene.result.tables[name], (scene.baseline or scene.result).tables[name]
    rows = [
        [label, *map(with_baseline, cells(now, row), cells(before, row))]
        for row, label in enumerate(labels)
    ]
    return table(header, rows, caption="The baseline is in brackets." if scene.baseline else "")
