"""One move across models: the table of effects, the price paths, and each model's reading."""

from itertools import cycle
from typing import Any

import numpy as np
from dash import html
from dash.development.base_component import Component

from housedash.core.moves import UNSURE, Reading
from housedash.core.words import number
from housedash.models import MODELS
from housedash.runner.links import to_address
from housedash.runner.scenario import Scenario
from housedash.studies.agreement import NEGLIGIBLE, OUTCOMES, PER_CENT
from housedash.studies.comparison import reading_of
from housedash.web.charts.figure import Axis, Figure, line_styles
from housedash.web.controls import data
from housedash.web.declarations import Drawing, Scene
from housedash.web.tables import rows_of, table

_YEARS = 10


def effects(scene: Scene) -> Drawing:
    """Outcomes down, models across. A model without an answer has one tall cell that says why."""
    tables = scene.result.tables
    cells = {(row["model"], row["outcome"]): row for row in rows_of(tables["effects"])}
    status = {row["model"]: row["status"] for row in rows_of(tables["readings"])}
    rows: list[Component] = []
    for signs in rows_of(tables["signs"]):
        outcome, found = signs["outcome"], signs["signs"]
        row: list[Component] = [html.Th(OUTCOMES[outcome].label, scope="row")]
        for model in MODELS:
            if status[model] == "answered":
                row.append(_effect(cells[model, outcome]))
            elif not rows:
                why = cells[model, outcome]["note"]
                row.append(html.Td(why, rowSpan=len(OUTCOMES), className=f"reason {status[model]}"))
        finding = html.Span(found, className="finding", **data(verdict=found))
        rows.append(html.Tr([*row, html.Td(finding if found in ("agree", "differ") else None)]))
    models = (
        [MODELS[row["model"]].title, html.Small(row["duration"] or "\N{NO-BREAK SPACE}")]
        for row in rows_of(tables["readings"])
    )
    titles: list[Any] = ["Change in", *models, "Signs"]
    head = html.Thead(html.Tr([html.Th(title, scope="col") for title in titles]))
    return Drawing(
        "What it does in each model",
        html.Table([head, html.Tbody(rows)], className="effects"),
        " ".join(
            [
                *scene.result.warnings,
                (
                    f"Under {NEGLIGIBLE:g} counts as no sign, and so does one that flips on a "
                    "coarser grid."
                ),
            ]
        ),
    )


def _effect(cell: dict[str, Any]) -> Component:
    value = cell["value"]
    if value is None:
        return html.Td(cell["note"], className="reason")
    text = number(value, 2 if abs(value) < 1 else 1, signed=True)
    text = text if abs(value) >= 0.005 else "under 0.01"
    text += "%" if cell["unit"] == PER_CENT else " pts"
    if cell["note"].endswith(UNSURE):
        return html.Td(
            [html.B(text, className="slight"), html.Small(" varies by grid")], title=cell["note"]
        )
    way = "slight" if abs(value) < NEGLIGIBLE else "down" if value < 0 else "up"
    return html.Td(html.B(text, className=way), title=cell["note"])


def prices(scene: Scene) -> Drawing | None:
    """A line for each model that has a path, and a dot for one that knows only the impact."""
    theme, paths, found = scene.theme, scene.result.tables["paths"], scene.result.tables["effects"]
    lines = {}
    for model in MODELS:
        if paths and (own := (paths["model"] == model) & (paths["year"] <= _YEARS)).any():
            lines[model] = paths["year"][own], paths["price"][own] / 100
        elif np.isfinite(impact := found["value"][found["model"] == model][:1]).all():
            lines[model] = np.zeros(1), impact / 100
    if not lines:
        return None
    up = Axis.around_zero("Change in the price, %", *(y for _, y in lines.values()), least=5e-4)
    figure = Figure(theme, Axis("Years since the move", 0, _YEARS), up)
    figure.label_width, figure.label_rows = 112, 8
    styles = dict(zip(MODELS, cycle(line_styles(theme))))
    for model, (x, y) in lines.items():
        (colour, dash), title = styles[model], MODELS[model].title
        figure.line(x, y, colour, dash=dash)
        if x[-1] == _YEARS:
            figure.end_label(y[-1], title, colour)
        else:
            figure.dots(x, y, colour)
            words, side = (title, "middle") if len(x) > 1 else (f"{title}, on impact", "top")
            figure.label(x[-1], y[-1], f"  {words}", colour, f"{side} right")
    years = np.arange(0, _YEARS + 0.25, 0.25)
    at = {MODELS[m].title: np.interp(years, x, y, np.nan, np.nan) for m, (x, y) in lines.items()}
    texts = [
        "<br>".join(f"{title}: {y[i]:+.2%}" for title, y in at.items() if np.isfinite(y[i]))
        for i in range(len(years))
    ]
    figure.hover(years, "Year", texts)
    return Drawing("The price level over time", figure.to_dict(), "", height=196)


def readings(scene: Scene) -> Drawing:
    """How each model took the move, what it measured, and a link to the move on its own page."""
    move: Any = scene.scenario.parameters
    measured = rows_of(scene.result.tables["effects"])
    rows = []
    for name, model in MODELS.items():
        reading = reading_of(model, move)
        if not isinstance(reading, Reading):
            rows.append([model.title, html.Span(reading, className="reason"), "", "", ""])
            continue
        by_note: dict[str, list[str]] = {}
        for cell in measured:
            if cell["model"] == name and cell["value"] is not None:
                label = (
                    "Price" if "price_after" in cell["outcome"] else OUTCOMES[cell["outcome"]].label
                )
                by_note.setdefault(cell["note"], []).append(label)
        rows.append(
            [
                html.A(model.title, href=to_address(Scenario.of(model, None, reading.shown, True))),
                reading.as_what,
                reading.duration,
                "Our extension" if reading.is_extension else "The paper",
                [
                    html.Small(f"{_first_or_all(labels)}: {note}")
                    for note, labels in by_note.items()
                ],
            ]
        )
    header = ("Model", "Reads the move as", "How long", "Origin", "What is measured")
    return Drawing("How each model read the move", table(header, rows, "prose readings"), "")


def _first_or_all(labels: list[str]) -> str:
    return "Price" if "Price" in labels else ", ".join(labels)
