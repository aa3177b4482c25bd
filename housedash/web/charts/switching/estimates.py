"""The estimates, and how far to trust them."""

from typing import Any

import numpy as np
from dash import html

from housedash.core.words import number, percent
from housedash.models.switching.estimation.bubbles import OVERVALUED
from housedash.models.switching.estimation.diagnostics import CRITICAL_RATIO
from housedash.models.switching.experiments.estimate import VARIANTS
from housedash.models.switching.parameters import LEVERS, SwitchingParameters
from housedash.web.charts.figure import Axis, Figure
from housedash.web.declarations import Drawing, Scene
from housedash.web.tables import rows_of, table


def parameters(scene: Scene) -> Drawing:
    """The estimates with their standard errors, beside the paper's where it has the country."""
    estimates = scene.result.tables["estimates"]
    columns = {"estimate": "Estimate", "standard_error": "Standard error"}
    if np.isfinite(estimates["published"]).all():
        columns["published"] = f"Paper, Table {VARIANTS[scene.settings.variant]}"
    rows = []
    for row in rows_of(estimates):
        field: Any = SwitchingParameters.declared()[row["parameter"]]
        label = [
            field.label,
            html.Small("on a bound", className="warning") if row["on_bound"] else None,
        ]
        cells = (row[column] for column in columns)
        rows.append(
            [label, *("unknown" if v is None else number(v, 0 if field.log else 4) for v in cells)]
        )
    note = "The paper used an earlier vintage, to 2017." if "published" in columns else ""
    return Drawing("The estimates", table(("Parameter", *columns.values()), rows), note)


def episodes(scene: Scene) -> Drawing:
    """The spells in which beliefs widened the gap from the fundamental."""
    rows = [
        [
            f"{row['start']} to {row['end']}",
            number(row["quarters"] / 4, 1),
            "bubble" if row["is_bubble"] else row["direction"],
            percent(row["furthest"], signed=True),
        ]
        for row in rows_of(scene.result.tables["episodes"])
    ]
    note = (
        "Spells of a year or more with sentiment above 1. A boom counts as a bubble only if prices "
        f"rose more than {percent(OVERVALUED)} above their fundamental value."
        if rows
        else "There are none of a year or more."
    )
    return Drawing(
        "When beliefs widened the gap", table(("When", "Years", "Kind", "Largest gap"), rows), note
    )


def checks(scene: Scene) -> Drawing:
    """The fit beside simpler rivals, and tests of the residuals."""
    summary: Any = scene.result.summary
    method = scene.scenario.field("estimate.variant")
    bics = {
        method.show(row["variant"]): row["bic"] for row in rows_of(scene.result.tables["variants"])
    }
    bics |= {"One belief, AR(1)": summary["bic_ar1"], "Plain AR(2)": summary["bic_ar2"]}
    tests = [
        [
            row["check"].capitalize(),
            number(row["p_value"], 3),
            "rejected" if row["p_value"] < 0.05 else "not rejected",
        ]
        for row in rows_of(scene.result.tables["residual_checks"])
    ]
    body = html.Div(
        [
            table(("Fit", "BIC"), ([name, number(bic, 1)] for name, bic in bics.items())),
            table(("Residuals", "p-value", "At 5%"), tests),
        ]
    )
    return Drawing(
        "How well it fits",
        body,
        "A lower BIC is better; only the GARCH-weighted fit also models the variance. The tests "
        "are Ljung-Box at four lags, on the residuals and their squares, and Jarque-Bera.",
    )


def profile(scene: Scene) -> Drawing:
    """How little the data say about the intensity of choice."""
    theme, curve = scene.theme, scene.result.tables["profile"]
    summary: Any = scene.result.summary
    x, ratio, lever = (
        curve["intensity_of_choice"],
        curve["likelihood_ratio"],
        LEVERS["intensity_of_choice"],
    )
    y = Axis("Likelihood ratio", 0, float(np.clip(1.1 * ratio.max(), 6, 30)))
    figure = Figure(theme, Axis.of(lever, lever.bounds), y)
    figure.line(x[[0, -1]], [CRITICAL_RATIO] * 2, theme.danger, width=1, label="95% limit")
    figure.line(x, ratio, theme.accent)
    figure.rule(summary["intensity_of_choice"], theme.ink, "Estimate")
    figure.hover(x, lever.label, {"Likelihood ratio": ratio}, ".1f")
    low, high = (lever.roughly(summary[end]) for end in ("intensity_low", "intensity_high"))
    return Drawing(
        "How well the data pin down the intensity of choice",
        figure.to_dict(),
        f"The other parameters are refitted at each value. The data allow about {low} to {high}.",
    )
