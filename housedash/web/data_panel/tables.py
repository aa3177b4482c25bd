"""The sidebar of a page whose model reads a plain table."""

from collections.abc import Mapping

from dash import dcc, html
from dash.development.base_component import Component

from housedash.core.tables import TableKind
from housedash.data.options import DECIMAL_MARKS, SCALES, Options, UnclearError
from housedash.data.store import Store
from housedash.data.stored_table import StoredTable
from housedash.data.table_reading import limits_of
from housedash.runner.execute import table_in, table_kind
from housedash.web.controls import aria, data
from housedash.web.data_panel.layout import ROUTES, drop_zone, item, unreadable


def table_sidebar(kind: TableKind, without: str) -> Component:
    """A place to drop the table, its columns, and what is stored.

    `without` says what the page shows while there is no table.
    """
    columns = [
        html.Li(
            [
                html.Code(column.name),
                f" (instead of {column.instead_of})"
                if column.instead_of
                else ""
                if column.required
                else " (optional)",
                f": {column.meaning}",
                f" ({column.unit})" if column.unit else "",
            ]
        )
        for column in kind.columns
    ]
    if kind.further:
        columns.append(html.Li(f"Further columns: {kind.further}"))
    template = html.A(
        "Template", href=f"{ROUTES}/template/{kind.name}", download="", className="template"
    )
    return html.Div(
        [
            html.H2(f"Your {kind.label.lower()}"),
            template if kind.template else None,
            html.Div(id="datasets"),
            drop_zone("Drop a file here, or choose one", limits_of(kind), **data(table=kind.name)),
            html.Div(id="data-status", role="status"),
            html.Details([html.Summary("Columns of the file"), html.Ul(columns, className="help")]),
            html.Dialog(id="data-preview", **aria(labelledby="data-preview-title")),
            dcc.Store(id="data-version", data=0),
            dcc.Store(id="data-table", data={"kind": kind.name, "without": without}),
        ],
        className="data-panel for-table",
    )


def question(file_name: str, doubt: UnclearError) -> list[Component]:
    """The dialog that asks how to read a file. An answer sends the file again."""
    answers = [html.Button(label, name=doubt.key, value=v) for v, label in doubt.answers.items()]
    return [
        html.H2(file_name, id="data-preview-title"),
        html.P(doubt.question),
        html.Div([*answers, html.Button("Cancel", id="data-cancel")], className="buttons"),
    ]


def options(answers: Mapping[str, str]) -> Options:
    """What the user has answered so far."""
    scales = {key.removeprefix("scale:"): v for key, v in answers.items() if v in SCALES}
    return Options(decimal=DECIMAL_MARKS.get(answers.get("decimal", "")), scales=scales)


def stored(store: Store, kind: str, without: str, *, shared: bool) -> list[Component]:
    """The table in use, which the user can delete if it is hers."""
    table, is_own = table_in(store, table_kind(kind)), kind in store.own_tables()
    items = [_table(table, is_own=is_own)] if table else []
    items += [unreadable(*each) for each in store.unreadable().items() if each[0] == f"{kind}.json"]
    words = [] if table else [without]
    if shared:
        words.append("Only this browser sees what you add.")
    return [html.Ul(items), html.P(" ".join(words), className="help")]


def _table(table: StoredTable, *, is_own: bool) -> Component:
    origin = table.origin
    when = f"Imported {origin.imported}{'' if is_own else ' by this server'}"
    lines = [html.P(table.summary()), html.P(f"{when}; {origin.vintage}", className="help")]
    return item(origin.name, lines, removes=table.kind if is_own else None)
