"""One move across models: the price paths, the table of effects, and each model's reading.

The drawings of prices and effects each show one kind of move, by default the last in the result.
"""

from itertools import cycle
from typing import Any

import numpy as np
from dash import html
from dash.development.base_component import Component

from housedash.core.moves import FAR_APART, Reading
from housedash.core.result import Table
from housedash.core.words import listed, number
from housedash.models import MODELS
from housedash.runner.links import to_address
from housedash.runner.scenario import Scenario
from housedash.studies.agreement import LARGEST, NEGLIGIBLE, OUTCOMES, PER_CENT
from housedash.studies.comparison import CAVEAT, reading_of
from housedash.studies.headline import size
from housedash.studies.published import THIN_EVIDENCE
from housedash.web.charts.figure import Axis, Figure, line_styles
from housedash.web.charts.outlook.tables import studies
from housedash.web.charts.published import drawable, mark_studies
from housedash.web.controls import data
from housedash.web.declarations import Drawing, Scene
from housedash.web.tables import rows_of, table

_YEARS = 10
_TITLES = {"passing": "Passing move, for one year", "lasting": "Lasting move"}
_FINDINGS = {"agree": "agree", "differ": "signs differ", "unsure": "sign unsure"}


def _of_kind(scene: Scene, kind: str | None) -> tuple[str, dict[str, Table]]:
    """The title of one comparison, and its tables. There are none if it was not asked for."""
    move: Any = scene.scenario.parameters
    kind = kind or move.kinds[-1]
    tables: dict[str, Table] = {
        name: {column: values[whole["kind"] == kind] for column, values in whole.items()}
        for name, whole in scene.result.tables.items()
    }
    return _TITLES[kind], tables if kind in move.kinds else {}


def effects(scene: Scene, kind: str | None = None) -> Drawing | None:
    """Outcomes down, models across. A model without an answer has one tall cell that says why."""
    title, tables = _of_kind(scene, kind)
    if not tables:
        return None
    cells = {(row["model"], row["outcome"]): row for row in rows_of(tables["effects"])}
    models = {row["model"]: row for row in rows_of(tables["readings"])}
    measured = {outcome for (_, outcome), cell in cells.items() if cell["value"] is not None}
    shown = [row for row in rows_of(tables["signs"]) if row["outcome"] in (measured or {LARGEST})]
    rows: list[Component] = []
    for signs in shown:
        outcome = signs["outcome"]
        row: list[Component] = [html.Th(OUTCOMES[outcome].label, scope="row")]
        for model, reading in models.items():
            if (status := reading["status"]) == "answered":
                row.append(_effect(cells[model, outcome]))
            elif not rows:
                why = cells[model, outcome]["note"]
                row.append(html.Td(why, rowSpan=len(shown), className=f"reason {status}"))
        rows.append(html.Tr([*row, html.Td(_finding(signs))]))
    titles: list[Any] = ["Change in", *map(_heading, models.values()), "The models"]
    head = html.Thead(html.Tr([html.Th(each, scope="col") for each in titles]))
    return Drawing(
        f"{title}: what it does in each model",
        html.Table([head, html.Tbody(rows)], className="effects"),
        f"{CAVEAT} An effect under {NEGLIGIBLE:g} counts as having no sign. Sizes differ if one "
        f"is over {FAR_APART} times another.",
    )


def _heading(reading: dict[str, Any]) -> list[Any]:
    lines = [MODELS[reading["model"]].title, html.Small(reading["duration"])]
    if (rate := reading["policy_rate_against"]) is not None:
        words = f"Policy rate moves the other way: {number(10_000 * rate, signed=True)} bp"
        lines.append(html.Small(words, className="warning"))
    return lines


def _finding(signs: dict[str, Any]) -> Component | None:
    if (found := signs["signs"]) not in _FINDINGS:
        return None
    if found == "agree" and signs["far_apart"]:
        return html.Span("sizes differ", className="finding")
    verdict = "agree" if found == "agree" else "differ"
    return html.Span(_FINDINGS[found], className="finding", **data(verdict=verdict))


def _effect(cell: dict[str, Any]) -> Component:
    value = cell["value"]
    if value is None:
        return html.Td(cell["note"], className="reason")
    text = size(value, signed=True) if abs(value) >= 0.005 else "under 0.01"
    text += "%" if cell["unit"] == PER_CENT else " pts"
    if cell["outcome"] == "prices_at_risk" and abs(value) >= 0.005:  # A sign would be ambiguous.
        text = f"{size(abs(value))} pts {OUTCOMES['prices_at_risk'].ways[value > 0]}"
    if cell["unsure"]:
        return html.Td(
            [html.B(text, className="slight"), html.Small(" sign unsure")], title=cell["note"]
        )
    way = "slight" if abs(value) < NEGLIGIBLE else "down" if value < 0 else "up"
    return html.Td(html.B(text, className=way), title=cell["note"])


def prices(scene: Scene, kind: str | None = None) -> Drawing | None:
    """A line for each model, a dot for one that knows only the impact, and published estimates."""
    heading, tables = _of_kind(scene, kind)
    if not tables or not (lines := _price_lines(tables)):
        return None
    marks = drawable(tables["published"], _YEARS)
    shown: list[Any] = [y for _, y in lines.values()]
    shown += [[row[f"estimate{end}"] or 0 for end in ("", "_low", "_high")] for row in marks]
    up = Axis.around_zero("Change in the price, %", *shown, least=5e-4)
    figure = Figure(scene.theme, Axis("Years since the move", 0, _YEARS), up)
    figure.label_width, figure.label_rows = 112, 14
    for_outside_models = [(scene.theme.ink, dash) for dash in ("solid", "12px,4px", "1px,3px")]
    styles = dict(zip(MODELS, cycle([*line_styles(scene.theme), *for_outside_models])))
    for model, (x, y) in lines.items():
        colour, dash = styles[model]
        figure.line(x, y, colour, dash=dash)
        figure.end_label(y[-1], MODELS[model].title, colour)
        if x[-1] < _YEARS:
            figure.dots(x[-1:], y[-1:], colour, size=7)
    mark_studies(figure, marks)
    years = np.arange(0, _YEARS + 0.25, 0.25)
    at = {MODELS[m].title: np.interp(years, x, y, np.nan, np.nan) for m, (x, y) in lines.items()}
    texts = [
        "<br>".join(f"{title}: {y[i]:+.2%}" for title, y in at.items() if np.isfinite(y[i]))
        for i in range(len(years))
    ]
    figure.hover(years, "Year", texts)
    note = "Diamonds and bars are published estimates. " * bool(marks)
    if short := [MODELS[model].title for model, (x, _) in lines.items() if x[-1] < _YEARS]:
        note += f"A dot marks where a model's horizon ends: {listed(short)}."
    return Drawing(f"{heading}: house prices", figure.to_dict(), note)


def _price_lines(tables: dict[str, Table]) -> dict[str, tuple[Any, Any]]:
    paths, found, lines = tables["paths"], tables["effects"], {}
    for model in MODELS:
        if paths and (own := (paths["model"] == model) & (paths["year"] <= _YEARS)).any():
            lines[model] = paths["year"][own], paths["price"][own] / 100
        elif np.isfinite(impact := found["value"][found["model"] == model][:1]).all():
            lines[model] = np.zeros(1), impact / 100
    return lines


def published(scene: Scene) -> Drawing | None:
    """The studies of each kind of move that is shown, whether or not they fit on a chart."""
    move: Any = scene.scenario.parameters
    rows = [
        row | {"scaling": f"{row['scaling']}. Compare it with the {row['kind']} move."}
        for row in rows_of(scene.result.tables["published"])
    ]
    return studies(rows, THIN_EVIDENCE * (move.lever == "loan_to_value")) if rows else None


def readings(scene: Scene) -> Drawing:
    """How each model took the move, what it measured, and a link to the model's own page."""
    move: Any = scene.scenario.parameters
    measured = rows_of(scene.result.tables["effects"])
    rows = []
    for row in rows_of(scene.result.tables["readings"]):
        model, kind = MODELS[row["model"]], row["kind"]
        reading, how_long = reading_of(model, move, kind), kind.capitalize()
        if not isinstance(reading, Reading):
            rows.append([model.title, html.Span(reading, className="reason"), how_long, "", ""])
            continue
        cautions = html.Small(row["cautions"], className="warning") if row["cautions"] else None
        rows.append(
            [
                html.A(model.title, href=to_address(Scenario.of(model, None, reading.shown, True))),
                [reading.as_what, cautions],
                [how_long, html.Small(reading.duration)],
                "Extension" if reading.is_extension else "The paper",
                _measured([c for c in measured if (c["model"], c["kind"]) == (model.name, kind)]),
            ]
        )
    header = ("Model", "Reads the move as", "How long", "Origin", "What is measured")
    return Drawing("How each model read the move", table(header, rows, "prose readings"), "")


def _measured(cells: list[dict[str, Any]]) -> list[Component]:
    by_note: dict[str, list[str]] = {}
    for cell in cells:
        if cell["value"] is not None and cell["outcome"] != LARGEST:
            label = "Price" if "price_after" in cell["outcome"] else OUTCOMES[cell["outcome"]].label
            by_note.setdefault(cell["note"], []).append(label)
    return [
        html.Small(f"{'Price' if 'Price' in labels else ', '.join(labels)}: {note}")
        for note, labels in by_note.items()
    ]
