"""The Monitor page's sidebar, where the user brings data in."""

from dash import Dash, dcc, html
from dash.development.base_component import Component


def sidebar() -> Component:
    """The ways to get data, and the stored datasets."""
    return html.Div(dcc.Store(id="data-version"))


def connect(app: Dash) -> None:
    """Give the application the sidebar's routes and callbacks."""
