"""What the sidebar asks of the server. A file comes with each request, so none is held between."""

import json
import time
from collections.abc import Sequence
from typing import Any

import flask
from dash import html
from dash.development.base_component import Component
from werkzeug.exceptions import RequestEntityTooLarge

from housedash.core.errors import HousedashError, InputError, quote
from housedash.data import download
from housedash.data.dataset import Dataset
from housedash.data.files.sheet import LARGE, USUAL, Limits, too_large
from housedash.data.options import UnclearError
from housedash.data.reading import Reading, chosen_sheets, read
from housedash.data.store import Store
from housedash.data.table_reading import header_of, limits_of, read_table
from housedash.runner.execute import table_kind
from housedash.web.data_panel import preview, tables
from housedash.web.visitors import current_store, store_to_add_to

HEADER = "X-Housedash"

_FORM_BYTES = 200_000  # Room for the corrections that come with a file.
_LINES_SHOWN = 2

routes = flask.Blueprint("data", __name__)


@routes.before_request
def _admit() -> None:
    # Another site's form cannot set a header, so it cannot change the user's data.
    if HEADER not in flask.request.headers and flask.request.endpoint != "data.template":
        flask.abort(403)
    if flask.request.endpoint in ("data.show_preview", "data.import_file", "data.import_table"):
        flask.request.max_content_length = _limits().size + _FORM_BYTES


def _limits() -> Limits:
    """A table's kind is in the body, so it is held to its own limits only once that is read."""
    return LARGE if flask.request.endpoint == "data.import_table" else USUAL


@routes.post("/preview")
def show_preview() -> flask.Response:
    """Read a file, and store nothing."""
    outcome: Reading | str
    try:
        outcome = _read_upload()
    except HousedashError as error:
        outcome = str(error)
    name = flask.request.files["file"].filename or ""
    return _reply(dialog=preview.dialog(name, outcome, flask.request.form))


@routes.post("/import")
def import_file() -> flask.Response:
    """Read a file and store it."""
    reading, store = _read_upload(), store_to_add_to()
    return _stored(store, store.add(reading.dataset()), reading.faults())


@routes.post("/table")
def import_table() -> flask.Response:
    """Read a plain table of the page's kind, and store it or ask what is unclear."""
    file, kind = flask.request.files["file"], table_kind(flask.request.form["table"])
    name, options = file.filename or "", tables.options(flask.request.form)
    try:
        sheets = chosen_sheets(file.read(), options, limits_of(kind))
        reading = read_table(header_of(sheets, kind), name, options)
    except UnclearError as doubt:
        return _reply(400, dialog=tables.question(name, doubt))
    except InputError as error:
        raise InputError(f"Cannot import {quote(name, 80)}. {error}") from None
    replaced = store_to_add_to().add_table(reading.table)
    instead = f", in place of {replaced.origin.name}" if replaced else ""
    lines = [f"Imported {reading.table.origin.name}{instead}.", *reading.notes]
    return _reply(status=list(map(html.P, lines)), version=str(time.time_ns()))


@routes.get("/template/<name>")
def template(name: str) -> flask.Response:
    """A made-up table that shows the layout."""
    kind = table_kind(name)
    if not kind.template:
        flask.abort(404)
    saving = {"Content-Disposition": f"attachment; filename=made-up-{kind.name}.csv"}
    return flask.Response(kind.template(), mimetype="text/csv", headers=saving)


@routes.post("/update")
def update() -> flask.Response:
    """Download from the OECD."""
    store = store_to_add_to()
    try:
        dataset, reading = download.update(store)
    except download.DownloadError as error:
        link = html.A("Save the file", href=download.ADDRESS, target="_blank", rel="noreferrer")
        advice = html.P([link, " with your browser, and drop it here."])
        return _reply(status=[html.P(error.cause, className="warning"), advice])
    return _stored(store, dataset, reading.faults())


@routes.post("/remove")
def remove() -> flask.Response:
    """Delete one of the user's own datasets or tables."""
    name = flask.request.form["name"]
    current_store().remove(name, is_table="table" in flask.request.form)
    return _reply(status=html.P(f"Deleted {name}."), version=str(time.time_ns()))


@routes.errorhandler(HousedashError)
def _refuse(error: HousedashError) -> flask.Response:
    return _reply(400, status=html.P(str(error), className="warning"))


@routes.errorhandler(RequestEntityTooLarge)
def _refuse_size(_error: RequestEntityTooLarge) -> flask.Response:
    error = too_large("The file is", _limits().size, _limits().advice)
    return _reply(413, status=html.P(str(error), className="warning"))


def _read_upload() -> Reading:
    file = flask.request.files["file"]
    return read(file.read(), file.filename or "", preview.options(flask.request.form))


def _stored(store: Store, dataset: Dataset, faults: Sequence[str]) -> flask.Response:
    status = [html.P(f"Imported {dataset.origin.name}.")]
    for fault in faults[:_LINES_SHOWN]:
        status.append(html.P(f"Left out {preview.without_advice(fault)}", className="warning"))
    if len(faults) > _LINES_SHOWN:
        status.append(html.P("More series were left out as well.", className="warning"))
    if len(dataset.series) <= _LINES_SHOWN:  # For more countries, the Monitor's table says it.
        status += map(html.P, store.missing([dataset]))
    return _reply(status=status, version=str(time.time_ns()))


def _reply(code: int = 200, **parts: Any) -> flask.Response:
    text = json.dumps(parts, default=Component.to_plotly_json)
    return flask.Response(text, code, mimetype="application/json")
