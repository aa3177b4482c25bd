"""The local projections with their bands, and how fragile they are."""

import math
from typing import Any

import numpy as np
from dash import html

from housedash.core.result import Floats, Table
from housedash.core.words import number, percent
from housedash.models.currency_union.projections.estimates import is_significant
from housedash.models.currency_union.projections.experiment import quarters_in_words
from housedash.models.currency_union.projections.settings import (
    OUTCOMES,
    PERMIT_DAYS,
    variable_in_words,
)
from housedash.web.charts.figure import Axis, Figure, plain_text
from housedash.web.controls import action_button, aria
from housedash.web.declarations import Drawing, Scene
from housedash.web.tables import rows_of, table

_TICKS = 10
_SHOCKS = {"shock": "Pure policy surprises", "shock_unrestricted": "All surprises"}


def response(scene: Scene) -> Drawing:
    """Beta: the response of the average country."""
    origin = "Stored estimates" if scene.result.summary["is_stored"] else "Your panel"
    title = f"{OUTCOMES[scene.settings.outcome]} after a surprise rate cut"
    return _path(
        scene,
        "response",
        title,
        f"{origin} for the average country, with 68% and 95% confidence bands.",
    )


def interaction(scene: Scene) -> Drawing:
    """Gamma: what one standard deviation of the variable adds."""
    summary: Any = scene.result.summary
    variable, step = summary["interaction_variable"], f"{summary['interaction_sd']:,.3g}"
    where = f"{variable_in_words(variable)} is {step} higher"
    if variable.startswith(PERMIT_DAYS):
        where = f"permits take {step} days longer"
    return _path(
        scene,
        "interaction",
        f"The extra rise where {where}",
        "That difference is one standard deviation across countries.",
    )


def by_variable(scene: Scene) -> Drawing:
    """The interaction at the first peak, for each country-level variable."""
    checks = _checks(scene, "variable")
    names, chosen = checks["change"].tolist(), scene.result.summary["interaction_variable"]
    ticks = (name.removeprefix(f"{PERMIT_DAYS}_").replace(PERMIT_DAYS, "latest") for name in names)
    labels = [variable_in_words(tick) for tick in ticks]
    is_permits = all(name.startswith(PERMIT_DAYS) for name in names)
    what = "year of the permit data" if is_permits else "country characteristic"
    figure = _intervals(scene, checks, labels, what.capitalize(), checks["change"] == chosen)
    return Drawing(f"The extra rise, by {what}", figure, _spread(scene, checks))


def by_country(scene: Scene) -> Drawing:
    """The interaction at the first peak, with each country left out."""
    checks = _checks(scene, "country")
    labels = checks["change"].tolist()
    figure = _intervals(scene, checks, labels, "Country left out", np.zeros(len(labels), bool))
    return Drawing(
        "The extra rise, leaving out one country at a time", figure, _spread(scene, checks)
    )


def variables(scene: Scene) -> Drawing:
    """Each interaction variable in numbers. On the user's own panel, any can be chosen here."""
    hint = "" if scene.result.summary["is_stored"] else "Press one to show it above."
    return _numbers(scene, ("variable",), "Results for each country characteristic", hint)


def samples(scene: Scene) -> Drawing:
    """The other shock, and each country left out, in numbers."""
    return _numbers(scene, ("shock", "country"), "Results with other surprises and samples", "")


def sources(scene: Scene) -> Drawing:
    """Where the numbers come from."""
    summary: Any = scene.result.summary
    rows: list[list[Any]] = [
        ["Sources", summary["source"]],
        ["Vintage", summary["vintage"]],
        *([["Command", html.Code(summary["command"])]] if summary["command"] else []),
        [
            "Method",
            (
                "Local projections: one least-squares regression for each horizon. The outcome "
                "(100 times its log) is regressed on the policy surprise, the surprise times the "
                "standardised country characteristic, country fixed effects, a trend, and "
                f"{scene.settings.lags} lags of the outcome, GDP, consumer prices, the overnight "
                "rate and both surprise terms."
            ),
        ],
    ]
    heading = "Stored estimates" if summary["is_stored"] else "Your panel"
    return Drawing("Sources and method", table(("Topic", heading), rows, "prose"), "")


def _path(scene: Scene, name: str, title: str, lead: str) -> Drawing:
    theme, paths = scene.theme, scene.result.tables["projections"]
    summary: Any = scene.result.summary
    x, peak = paths["horizon"].astype(float), summary["peak_horizon"]
    value, low, high = _fractions(paths, name, "95")
    y = Axis.around_zero("Change in the price", low, high, least=1e-4)
    figure = Figure(theme, Axis("Quarters after the surprise", 0, x[-1]), y)
    figure.band(x, low, high, theme.tint(theme.accent, 0.13))
    _, inner_low, inner_high = _fractions(paths, name, "68")
    figure.band(x, inner_low, inner_high, theme.tint(theme.accent, 0.28))
    figure.line(x[[0, -1]], [0, 0], theme.muted, width=1)
    figure.line(x, value, theme.accent)
    figure.dots(x[[peak]], value[[peak]], theme.accent)
    figure.hover(x, "Quarter", {"Estimate": value, "95% from": low, "95% to": high}, ".2%")
    note = (
        f"{lead} The effect is significantly above zero (at 95%) "
        f"{quarters_in_words(is_significant(paths, name))}."
    )
    return Drawing(title, figure.to_dict(), note)


def _fractions(columns: Table, name: str, level: str) -> list[Floats]:
    return [columns[name + part] / 100 for part in ("", f"_low_{level}", f"_high_{level}")]


def _checks(scene: Scene, kind: str) -> Table:
    every = scene.result.tables["fragility"]
    return {name: column[every["kind"] == kind] for name, column in every.items()}


def _intervals(
    scene: Scene, checks: Table, labels: list[str], title: str, is_chosen: Any
) -> dict[str, Any]:
    """A dot and its two bands for each check, around a line at the main estimate."""
    theme, x = scene.theme, np.arange(len(labels), dtype=float)
    summary: Any = scene.result.summary
    value, low, high = _fractions(checks, "interaction", "95")
    y = Axis.around_zero(f"In quarter {summary['peak_horizon']}", low, high, least=1e-4)
    figure = Figure(theme, Axis(title, -0.5, len(x) - 0.5), y)
    ends, main = [-0.5, len(x) - 0.5], summary["peak_interaction"] / 100
    figure.line(ends, [main, main], theme.baseline, width=1, dash="dot")
    for level, strength, width in (("95", 0.3, 3), ("68", 0.55, 6)):
        bars = np.column_stack([*_fractions(checks, "interaction", level)[1:], x * np.nan])
        figure.line(x.repeat(3), bars.ravel(), theme.tint(theme.accent, strength), width=width)
    figure.dots(x[~is_chosen], value[~is_chosen], theme.accent)
    figure.dots(x[is_chosen], value[is_chosen], theme.ink)
    names = [plain_text(_name(row)) for row in rows_of(checks)]
    figure.hover(x, names, {"Extra rise": value, "95% from": low, "95% to": high}, ".2%")
    drawn, shown = figure.to_dict(), slice(None, None, math.ceil(len(x) / _TICKS))
    ticks = [plain_text(label[:9]) for label in labels[shown]]
    drawn["layout"]["xaxis"] |= {"tickvals": x[shown].tolist(), "ticktext": ticks}
    return drawn


def _spread(scene: Scene, checks: Table) -> str:
    ratios = checks["ratio"][np.isfinite(checks["ratio"])]
    line = "The dotted line is the main estimate."
    if len(ratios) < 2:
        return line
    return (
        f"The extra rise ranges from {percent(ratios.min())} to {percent(ratios.max())} of the "
        f"average country's response. {line}"
    )


def _numbers(scene: Scene, kinds: tuple[str, ...], title: str, hint: str) -> Drawing:
    summary: Any = scene.result.summary
    rows = [
        [
            _change(row, summary),
            _with_error(row, "response"),
            _with_error(row, "interaction"),
            "none" if row["ratio"] is None else percent(row["ratio"], signed=True),
        ]
        for kind in kinds
        for row in rows_of(_checks(scene, kind))
    ]
    return Drawing(
        f"{title}, in quarter {summary['peak_horizon']}",
        table(("Variant", "Average response, %", "Extra rise, %", "Ratio"), rows, "numbers dense"),
        "These checks are an extension of the paper. Standard errors are in brackets, and the "
        "ratio is the extra rise divided by the average response.",
        hint=hint,
    )


def _name(row: dict[str, Any]) -> str:
    """What a check changes, in words."""
    if row["kind"] == "variable":
        words = variable_in_words(row["change"])
        return words.capitalize() if row["change"].startswith(PERMIT_DAYS) else words
    return _SHOCKS[row["change"]] if row["kind"] == "shock" else f"Without {row['change']}"


def _change(row: dict[str, Any], summary: Any) -> Any:
    name, is_variable = _name(row), row["kind"] == "variable"
    if is_variable and row["change"] == summary["interaction_variable"]:
        return html.B(f"{name} (shown)")
    if not is_variable or summary["is_stored"]:
        return name
    choose = {"action": "choose", "key": "local_projections.interaction", "value": row["change"]}
    return action_button(name, choose, **aria(label=f"Show {name}"))


def _with_error(row: dict[str, Any], name: str) -> str:
    if row[name] is None:
        return "not estimable"
    return f"{number(row[name], 2)} ({number(row[f'{name}_error'], 2)})"
