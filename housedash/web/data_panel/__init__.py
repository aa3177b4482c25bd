"""The sidebars where the user brings data in: the Monitor's, and that of a page with a table.

assets/data.js sends files to `routes`, paints the `preview` that comes back, and changes the store
"data-version" whenever the data have changed.
"""

from dash import Dash, Input, Output, State
from dash.development.base_component import Component

from housedash.web.data_panel import layout, tables
from housedash.web.data_panel.layout import sidebar
from housedash.web.data_panel.routes import routes
from housedash.web.data_panel.tables import table_sidebar
from housedash.web.visitors import current_store, is_shared

__all__ = ["connect", "sidebar", "table_sidebar"]


def connect(app: Dash) -> None:
    """Give the application the sidebar's routes and its callback."""
    prefix = app.config.routes_pathname_prefix + layout.ROUTES
    app.server.register_blueprint(routes, url_prefix=prefix)

    @app.callback(
        Output("datasets", "children"), Input("data-version", "data"), State("data-table", "data")
    )
    def list_datasets(_version: object, table: dict[str, str] | None) -> list[Component]:
        if table:
            return tables.stored(
                current_store(), table["kind"], table["without"], shared=is_shared()
            )
        return layout.datasets(current_store(), shared=is_shared())
