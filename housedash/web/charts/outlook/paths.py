"""Outlook's charts: the price index with its fan, the effect in each model, and the policy."""

from typing import Any

import numpy as np

from housedash.core.policy import TIMED_LEVERS, Policy
from housedash.core.result import Table
from housedash.core.words import listed, number
from housedash.models import MODELS
from housedash.studies.outlook.forecast import QUANTILES
from housedash.studies.outlook.paths import FITTED, MODEL_NAMES, NO_POLICY_AT_RISK
from housedash.studies.outlook.words import signed
from housedash.web.charts.figure import Axis, line_styles
from housedash.web.charts.outlook import axes
from housedash.web.charts.published import drawable, mark_studies
from housedash.web.charts.theme import veil
from housedash.web.declarations import Drawing, Scene
from housedash.web.tables import rows_of

_HISTORY_QUARTERS = 56
_QUARTER = 0.25
_ROOM_TO_MOVE = (-0.09, 0.09)  # An axis holds still in a drag, so an empty one must be wide.
_SHORT_NAMES = dict(zip(TIMED_LEVERS, ("Cap", "Rate", "Supply"), strict=True))


def prices(scene: Scene) -> Drawing:
    """History, the fan without a policy in grey, and the policy's central path on top."""
    theme, fan = scene.theme, scene.result.tables["fan"]
    summary: Any = scene.result.summary
    past = {k: v[-_HISTORY_QUARTERS:] for k, v in scene.result.tables["history"].items()}
    now = fan["year"][0] - _QUARTER
    year = np.r_[now, fan["year"]]
    p05, p25, median, p75, p95, moved = (
        np.r_[summary["latest_price"], fan[name]] for name in (*QUANTILES, "policy_median")
    )
    up = axes.price_index(past["real_price"], p05, p95, moved)
    figure = axes.over_years(theme, past["year"].min(initial=now - 0.5), year[-1], up)
    figure.label_rows, figure.label_width = 22, 96
    figure.band(year, p05, p95, veil(theme.baseline, 0.16), label="90% range")
    figure.band(year, p25, p75, veil(theme.baseline, 0.2), label="50% range")
    figure.line(past["year"], past["real_price"], theme.ink)
    figure.line(year, median, theme.baseline, label="No change")
    columns = {"No change": median, "95th percentile": p95, "5th percentile": p05}
    if _policy_of(scene).moved and not summary["not_fitted"]:
        figure.line(year, moved, theme.accent, width=2.6, label="<b>Your policy</b>")
        columns = {"Your policy": moved} | columns
    figure.dots([now], [summary["latest_price"]], theme.ink, size=7)
    figure.rule(now, theme.muted, f"Latest data: {summary['last_quarter']}", dash="dot")
    earlier = {name: column[:-1] for name, column in past.items()}
    texts = [f"Price index: {price:.1f}" for price in earlier["real_price"]] + [
        "<br>".join(f"{name}: {values[i]:.1f}" for name, values in columns.items())
        for i in range(len(year))
    ]
    dates = [*earlier["date"].tolist(), summary["last_quarter"], *fan["date"].tolist()]
    figure.hover(np.r_[earlier["year"], year], dates, texts)
    note = NO_POLICY_AT_RISK * bool(_policy_of(scene).moved)
    hint = "Past prices appear once you have data." * (not summary["uses_own_data"])
    return Drawing(f"Real house prices: {summary['name']}", figure.to_dict(), note, hint=hint)


def effects(scene: Scene) -> Drawing:
    """A line and a band for each model, and published estimates as points."""
    theme, tables = scene.theme, scene.result.tables
    dates, is_moved = tables["fan"], bool(_policy_of(scene).moved)
    now, end = dates["year"][0] - _QUARTER, dates["year"][-1]
    lines = _by_model(tables["effects"]) if is_moved else {}
    studies = drawable(tables["published"], end)
    shown: list[Any] = [
        line[name] for line in lines.values() for name in ("effect", "effect_low", "effect_high")
    ]
    shown += [[row["estimate"] or 0, row["estimate_low"] or 0] for row in studies]
    figure = axes.over_years(theme, now, end, axes.effect(*shown or [_ROOM_TO_MOVE]))
    styles = dict(zip(MODEL_NAMES, line_styles(theme), strict=False))
    for model, line in reversed(lines.items()):
        (colour, dash), title = styles[model], MODELS[model].title
        year, low, high, mean = (
            np.r_[start, line[name]]
            for start, name in ((now, "year"), (0, "effect_low"), (0, "effect_high"), (0, "effect"))
        )
        is_fitted = model == FITTED
        figure.band(year, low, high, veil(colour, 0.16 if is_fitted else 0.09))
        label = f"<b>{title}</b>" if is_fitted else title
        figure.line(year, mean, colour, dash=dash, width=2.6 if is_fitted else 1.8, label=label)
    mark_studies(figure, studies)
    texts = [
        "<br>".join(
            f"{MODELS[model].title}: {signed(effect)}"
            for model, line in lines.items()
            for effect in line["effect"][line["quarter"] == quarter]
        )
        for quarter in dates["quarter"]
    ]
    figure.hover(dates["year"], dates["date"].tolist(), texts)
    note = _what_is_missing(scene, bool(studies)) if is_moved else ""
    hint = "" if is_moved else "Move a lever, or try an example below, to see its effect."
    return Drawing("The policy's effect on prices, by model", figure.to_dict(), note, hint=hint)


def _by_model(table: Table) -> dict[str, Table]:
    models = dict.fromkeys(table["model"].tolist()) if table else {}
    return {m: {name: x[table["model"] == m] for name, x in table.items()} for m in models}


def _what_is_missing(scene: Scene, has_studies: bool) -> str:
    rows = rows_of(scene.result.tables["models"])
    pending, absent = (
        listed([MODELS[row["model"]].title for row in rows if row["status"] == status])
        for status in ("pending", "absent")
    )
    return " ".join(
        [
            "Only Booms and busts is fitted to the country." * (rows[0]["status"] == "answered"),
            "Points and bars are published estimates, listed below." * has_studies,
            f"Still computing {pending}." * bool(pending),
            f"{absent} cannot model this policy." * bool(absent),
        ]
    )


def policy(scene: Scene) -> Drawing:
    """Each lever's distance from today's level, quarter by quarter."""
    theme, table, chosen = scene.theme, scene.result.tables["policy"], _policy_of(scene)
    year = np.r_[table["year"][0] - _QUARTER, table["year"]]
    # The cap and the rate are in percentage points, and the elasticity in its own unit.
    lines = {
        lever: np.r_[0, table[f"{lever}_change"]] * (100 if _field(lever).percent else 1)
        for lever in TIMED_LEVERS
        if lever in chosen.moved
    }
    unit = "Elasticity" if list(lines) == ["supply_elasticity"] else "Points"
    up = Axis.around_zero(unit, *lines.values() or [[-25, 25]], least=0.5, percent=False)
    figure = axes.over_years(theme, year[0], year[-1], up)
    figure.label_rows = 4
    edges = np.r_[year[0], np.repeat(year[1:] - _QUARTER / 2, 2), year[-1]]
    for (lever, values), (_, dash) in zip(lines.items(), line_styles(theme), strict=False):
        figure.line(edges, np.repeat(values, 2), theme.accent, dash=dash)
        last = table[f"{lever}_change"][-1]
        label = _in_brief(lever, last) if last else f"{_SHORT_NAMES[lever]}, as before"
        figure.end_label(values[-1], label, theme.accent)
    texts = [
        "<br>".join(_in_brief(lever, row[f"{lever}_change"]) for lever in lines) or "No change"
        for row in rows_of(table)
    ]
    figure.hover(table["year"], table["date"].tolist(), texts)
    multiple = chosen.intensity_of_choice_multiple
    note = f"The intensity of choice is {multiple:g} times as high throughout." * (multiple != 1)
    return Drawing("Your policy: each lever's change", figure.to_dict(), note)


def _in_brief(lever: str, change: float) -> str:
    field = _field(lever)
    size = number(field.on_screen(change), 2, signed=True).rstrip("0").rstrip(".")
    return f"{_SHORT_NAMES[lever]} {size}{field.sign}"


def _field(lever: str) -> Any:
    return Policy.number(f"{lever}_change")


def _policy_of(scene: Scene) -> Any:
    return scene.scenario.parameters
