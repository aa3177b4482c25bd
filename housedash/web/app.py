"""The Dash application: the shell around the pages, and the wiring of callbacks."""

import os
import re
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any, cast

from dash import ALL, ClientsideFunction, Dash, Input, Output, State, ctx, dcc, html
from dash.development.base_component import Component
from flask import Flask

from housedash import plugins
from housedash.core.errors import InputError, quote
from housedash.runner import warm_up
from housedash.runner.scenario import Scenario
from housedash.web import (
    controls,
    data_panel,
    frames,
    guard,
    idle,
    lesson_export,
    lessons,
    reference,
    visitors,
    workbench,
)
from housedash.web.assets import ASSETS
from housedash.web.controls import aria
from housedash.web.declarations import Page
from housedash.web.introduction import introduction
from housedash.web.layout import TABS, model_page
from housedash.web.pages import HOME, PAGES

MAX_REQUEST_BYTES = 1_000_000
PREFIX_VARIABLE = "HOUSEDASH_URL_PREFIX"

_WORKBENCH = "_workbench"
_PLOTLY_JS = {"namespace": "plotly", "relative_package_path": "package_data/plotly.min.js"}


def create_app(*, shared: bool = True, names: Iterable[str] = ()) -> Dash:
    """Build the application. It starts no thread, so a server may fork after this.

    If it is `shared`, each visitor's uploads are private. `names` are further host names that it
    answers to.
    """
    plugins.load_installed()
    app = Dash(
        __name__,
        title="housedash",
        assets_folder=str(ASSETS),
        # These modules are imported, and need no script tags.
        assets_path_ignore=["^(drag|export)$"],
        url_base_pathname=_url_prefix(),
        update_title=None,
        suppress_callback_exceptions=True,
        health_endpoint="healthz",
        enable_mcp=False,
        add_log_handler=False,
    )
    app.index_string = app.index_string.replace("<html>", '<html lang="en">')
    app.scripts.append_script(_PLOTLY_JS)
    app.server.config["MAX_CONTENT_LENGTH"] = MAX_REQUEST_BYTES
    guard.install(app.server, shared=shared, names=names)
    app.server.before_request(_start_warm_up)
    idle.install(app.server, workbench.routes.name)
    app.layout = _shell()
    visitors.install(app, shared=shared)
    data_panel.connect(app)
    _connect_pages(app)
    _connect_workbench(app)
    exports = f"{app.config.routes_pathname_prefix}_lessons"
    app.server.register_blueprint(lesson_export.routes, url_prefix=exports)
    return app


def create_server() -> Flask:
    """The shared application, for `gunicorn 'housedash.web.app:create_server()'`."""
    return cast(Flask, create_app().server)


def _url_prefix() -> str | None:
    """The path under which all is served, such as "/housing/", if `PREFIX_VARIABLE` names one."""
    if not (path := os.environ.get(PREFIX_VARIABLE, "").strip().strip("/")):
        return None
    if not re.fullmatch(r"\w[\w.-]*(/\w[\w.-]*)*", path, re.ASCII):
        raise InputError(f"{PREFIX_VARIABLE} cannot be {quote(path)}: it must read like /housing/.")
    return f"/{path}/"


def _start_warm_up() -> None:
    warm_up.in_background(HOME.model)


def _shell() -> Component:
    header = [
        html.Button("Skip to the results", id="skip"),
        html.A(["house", html.B("dash")], href="./", className="wordmark"),
        html.Nav(id="nav", **aria(label="Pages")),
        html.Div(
            [
                html.Button("Scenarios", id="scenarios", title="Keep, open and overlay scenarios"),
                html.Button("Export brief", id="brief", title="This page as a document to send on"),
                html.Button("Present", id="present", title="Large type", **aria(pressed="false")),
                html.Button("Light / dark", id="theme"),
            ],
            className="desk",
        ),
    ]
    close = html.Button("\N{MULTIPLICATION SIGN}", id="dismiss", **aria(label="Dismiss"))
    handout = [
        html.H2(id="handout-title"),
        html.Pre(id="handout-text", tabIndex=0),
        html.Div(
            [html.Button("Copy", id="copy", className="primary"), html.Button("Close", id="close")],
            className="buttons",
        ),
    ]
    return html.Div(
        [
            dcc.Location(id="location"),
            html.Header(header, className="masthead"),
            html.Div(id="page"),
            html.Div([html.Span(id="message", role="alert"), close], className="toast"),
            html.Dialog(handout, id="handout", **aria(labelledby="handout-title")),
            dcc.Store(id="arrival"),
        ]
    )


def _menu(app: Dash, current: str) -> list[Component]:
    titles = {name: page.title for name, page in PAGES.items() if not page.parent}
    return [
        html.A(
            title,
            href=app.get_relative_path(f"/{name}"),
            **aria(current="page" if name == current else "false"),
        )
        for name, title in (titles | {lessons.NAME: lessons.TITLE}).items()
    ]


def _full_title(page: Page) -> str:
    return f"{PAGES[page.parent].title}: {page.title}" if page.parent else page.title


def _connect_pages(app: Dash) -> None:
    @app.callback(
        Output("page", "children"),
        Output("nav", "children"),
        Output("arrival", "data"),
        Input("location", "pathname"),
    )
    def show_page(path: str) -> tuple[Component, list[Component], dict[str, Any]]:
        asked = (app.strip_relative_path(path) or "").lower()
        if asked == lessons.NAME:
            return lessons.index(), _menu(app, asked), {"title": lessons.TITLE}
        page = PAGES.get(asked, HOME)
        astray = asked and asked not in PAGES
        notice = f"There is no page {quote(asked)}, so this is {page.title}." if astray else ""
        notice = plugins.BROKEN.get(asked, notice) if astray else notice
        arrival = {
            "page": page.name,
            "title": _full_title(page),
            "model": page.model.name,
            "titles": {name: _full_title(each) for name, each in PAGES.items()},
            "hasFrames": frames.has_frames(page),
            "axesGrow": not page.presets,  # Its charts show a change, which starts near zero.
            "overlays": bool(page.overlay_parts),
            "path": app.get_relative_path(f"/{page.name}"),
            "routes": app.get_relative_path(f"/{_WORKBENCH}"),
            "notice": notice,
            "inputs": controls.input_values(page, Scenario.of(page.model)),
        }
        related = [
            other
            for other in PAGES.values()
            if page.name == other.parent or other.name == page.parent
        ]
        content = model_page(page, related, introduction() if page is HOME else None)
        return content, _menu(app, page.parent or page.name), arrival

    @app.callback(
        Output("reference", "children"),
        Output("reference", "hidden"),
        Output("explore", "hidden"),
        [Output(f"tab-{name}", "aria-selected") for name in TABS],
        [Input(f"tab-{name}", "n_clicks") for name in TABS],
        State("arrival", "data"),
        prevent_initial_call=True,
    )
    def show_tab(*clicks_and_arrival: Any) -> tuple[Any, ...]:
        tab = str(ctx.triggered_id).removeprefix("tab-")
        page = PAGES[clicks_and_arrival[-1]["page"]]
        writers: dict[str, Callable[[], list[Component]]] = {
            "evidence": page.evidence or partial(reference.evidence, page.model),
            "equations": partial(reference.equations, page.model),
        }
        write = writers.get(tab)
        content = write() if write else None
        return content, not write, bool(write), *(str(name == tab).lower() for name in TABS)


def _connect_workbench(app: Dash) -> None:
    prefix = app.config.routes_pathname_prefix + _WORKBENCH
    app.server.register_blueprint(workbench.routes, url_prefix=prefix)
    inputs = [Input({"action": action, "key": ALL}, "value") for action in ("choose", "type")]
    listeners = {
        "start": [Input("arrival", "data")],
        "inputChanged": inputs,
        "refresh": [Input("data-version", "data")],
    }
    for function, triggers in listeners.items():
        script = ClientsideFunction("housedash", function)
        app.clientside_callback(script, *triggers, prevent_initial_call=True)
