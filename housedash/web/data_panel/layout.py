"""The sidebar: the two ways to get data, and the stored datasets."""

import re
from typing import Any

from dash import dcc, html
from dash.development.base_component import Component

from housedash.data.dataset import MEASURES, Dataset
from housedash.data.files.sheet import USUAL, Limits, too_large
from housedash.data.store import Store
from housedash.web.controls import aria, data

ROUTES = "_data"

_COMMAND = re.compile(r" \(`[^`]*`\)")  # The panel has a button for each.


def sidebar() -> Component:
    """The ways to get data, the stored datasets, and the preview's dialog."""
    return html.Div(
        [
            html.H2("Get data"),
            html.Button("Download from the OECD", id="data-download"),
            html.P("Prices and rents by country. Nothing is fetched unasked.", className="help"),
            drop_zone("Drop files here, or choose them"),
            html.Div(id="data-status", role="status"),
            html.Div(id="datasets"),
            html.Dialog(id="data-preview", **aria(labelledby="data-preview-title")),
            dcc.Store(id="data-version", data=0),
            dcc.Store(id="data-table"),
        ],
        className="data-panel",
    )


def drop_zone(label: str, limits: Limits = USUAL, **props: Any) -> Component:
    """The button that takes files, with what assets/data.js needs to send them."""
    kinds = f"CSV, xlsx, xls or ods, up to {limits.size // 1_000_000} MB"
    refusal = too_large("It is", limits.size, limits.advice)
    return html.Button(
        [html.B(label), html.Small(kinds)],
        id="data-drop",
        **data(limit=limits.size, refusal=str(refusal), routes=ROUTES),
        **props,
    )


def datasets(store: Store, *, shared: bool) -> list[Component]:
    """The user's datasets, which she can delete, and then the host's."""
    own = [_dataset(each, can_delete=True) for each in store.own()]
    own += [unreadable(name, cause) for name, cause in store.unreadable().items()]
    help_text = "Where two have the same series, the upper is used." if own else "None yet."
    if shared:
        help_text += " Only this browser sees what you add."
    parts: list[Component] = [html.H2("Your data"), html.P(help_text, className="help")]
    doubts = [html.P(_COMMAND.sub("", text), className="warning") for text in store.warnings()]
    parts.append(html.Ul([*map(html.Li, doubts), *own]))
    if store.beneath and (hosts := store.beneath.datasets()):
        items = [_dataset(each, can_delete=False) for each in hosts]
        parts += [html.H2("On this server"), html.Ul(items)]
    return parts


def _dataset(dataset: Dataset, *, can_delete: bool) -> Component:
    origin = dataset.origin
    measures = ", ".join(MEASURES[name] for name in dataset.measures()).capitalize()
    lines = [
        html.P(dataset.summary()),
        html.P(measures, className="help"),
        html.P(f"{origin.source}, {origin.vintage}", className="help"),
        html.P(f"Imported {origin.imported}", className="help"),
    ]
    if len(dataset.series) > 2 and (groups := dataset.aggregates()):
        names = ", ".join(dataset.names[code] for code in groups)
        lines.insert(1, html.P(f"Aggregates: {names}", className="help"))
    return item(origin.name, lines, removes=origin.name if can_delete else None)


def unreadable(name: str, cause: str) -> Component:
    """A stored file that cannot be opened."""
    return item(name, [html.P(f"It cannot be opened. {cause}", className="warning")], removes=name)


def item(name: str, lines: list[html.P], *, removes: str | None) -> Component:
    """Something stored, with a button if the store `removes` it by some name."""
    delete = html.Button("Delete", **data(remove=removes), **aria(label=f"Delete {name}"))
    return html.Li([html.Header([html.B(name), delete if removes else None]), *lines])
