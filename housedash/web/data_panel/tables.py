"""The sidebar of a page whose model reads a plain table."""

from dash import dcc, html
from dash.development.base_component import Component

from housedash.core.tables import TableKind
from housedash.data.store import Store
from housedash.data.stored_table import StoredTable
from housedash.web.controls import data
from housedash.web.data_panel.layout import drop_zone, item, unreadable


def table_sidebar(kind: TableKind, without: str) -> Component:
    """A place to drop the table, its columns, and what is stored.

    `without` says what the page shows while there is no table.
    """
    columns = [
        html.Li(
            [
                html.Code(column.name),
                "" if column.required else " (optional)",
                f": {column.meaning}",
                f" ({column.unit})" if column.unit else "",
            ]
        )
        for column in kind.columns
    ]
    if kind.further:
        columns.append(html.Li(f"Further columns: {kind.further}"))
    return html.Div(
        [
            html.H2(f"Your {kind.label.lower()}"),
            html.Div(id="datasets"),
            drop_zone("Drop a file here, or choose one", **data(table=kind.name)),
            html.Div(id="data-status", role="status"),
            html.Details([html.Summary("Columns of the file"), html.Ul(columns, className="help")]),
            dcc.Store(id="data-version", data=0),
            dcc.Store(id="data-table", data={"kind": kind.name, "without": without}),
        ],
        className="data-panel for-table",
    )


def stored(store: Store, kind: str, without: str, *, shared: bool) -> list[Component]:
    """The table in use, which the user can delete if it is hers."""
    table, is_own = store.table(kind), kind in store.own_tables()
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
