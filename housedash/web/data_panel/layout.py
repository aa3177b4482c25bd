"""The sidebar: the two ways to get data, and the stored datasets."""

from dash import dcc, html
from dash.development.base_component import Component

from housedash.data.dataset import MEASURES, Dataset
from housedash.data.files.sheet import MAX_BYTES, too_large
from housedash.data.store import Store
from housedash.web.controls import aria, data

ROUTES = "_data"


def sidebar() -> Component:
    """The ways to get data, the stored datasets, and the preview's dialog."""
    drop_zone = html.Button(
        [
            html.B("Drop files here, or choose them"),
            html.Small(f"CSV, xlsx, xls or ods, up to {MAX_BYTES // 1_000_000} MB"),
        ],
        id="data-drop",
        **data(limit=MAX_BYTES, refusal=str(too_large("It is")), routes=ROUTES),
    )
    return html.Div(
        [
            html.H2("Get data"),
            html.Button("Download from the OECD", id="data-download"),
            html.P("Prices and rents by country. Nothing is fetched unasked.", className="help"),
            drop_zone,
            html.Div(id="data-status", role="status"),
            html.Div(id="datasets"),
            html.Dialog(id="data-preview", **aria(labelledby="data-preview-title")),
            dcc.Store(id="data-version", data=0),
        ],
        className="data-panel",
    )


def datasets(store: Store, *, shared: bool) -> list[Component]:
    """The user's datasets, which she can delete, and then the host's."""
    own = [_dataset(each, can_delete=True) for each in store.own()]
    own += [
        _item(name, [html.P(f"It cannot be opened. {cause}", className="warning")], can_delete=True)
        for name, cause in store.unreadable().items()
    ]
    help_text = "Where two have the same series, the upper is used." if own else "None yet."
    if shared:
        help_text += " Only this browser sees what you add."
    parts: list[Component] = [html.H2("Your data"), html.P(help_text, className="help")]
    parts.append(html.Ul(own))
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
    return _item(origin.name, lines, can_delete=can_delete)


def _item(name: str, lines: list[html.P], *, can_delete: bool) -> Component:
    delete = html.Button("Delete", **data(remove=name), **aria(label=f"Delete {name}"))
    return html.Li([html.Header([html.B(name), delete if can_delete else None]), *lines])
