"""Whose data a request sees: the one user's, or on a shared host each visitor's own."""

import hashlib
import re
import secrets

from dash import Dash
from flask import Response, current_app, g, request

from housedash.core.errors import InputError
from housedash.core.folders import data_folder
from housedash.data.store import Store, bytes_in

VISITOR_QUOTA = 200_000_000  # Bytes: room for the largest table of loans.
HOST_QUOTA = 5_000_000_000  # For all visitors together, since anyone can become a new one.
COOKIE = "housedash-visitor"

_COOKIE_SECONDS = 365 * 24 * 3600
_SHARED = "HOUSEDASH_SHARED"


def install(app: Dash, *, shared: bool) -> None:
    """Say whether the application has one user or many visitors."""
    app.server.config[_SHARED] = shared
    if shared:
        app.server.after_request(_send_cookie)


def is_shared() -> bool:
    """Whether this request came to a shared host."""
    return bool(current_app.config[_SHARED])


def current_store() -> Store:
    """The store of whoever sent this request. All state is on disk, so any worker can answer."""
    if not is_shared():
        return Store.default()
    # A hash, so that a listing of the folders gives nobody's cookie away.
    name = hashlib.sha256(_token().encode()).hexdigest()[:32]
    return Store(data_folder("visitors") / name, beneath=Store.default(), quota=VISITOR_QUOTA)


def store_to_add_to() -> Store:
    """The current store, provided that the host has room. A visitor's cookie is renewed."""
    if is_shared():
        if bytes_in(data_folder("visitors")) > HOST_QUOTA:
            raise InputError("This server has no room for more uploads. Tell whoever runs it.")
        g.renews_cookie = True
    return current_store()


def _token() -> str:
    if "visitor" not in g:
        sent = request.cookies.get(COOKIE, "")
        g.visitor = sent if re.fullmatch(r"[0-9a-f]{64}", sent) else secrets.token_hex(32)
    return str(g.visitor)


def _send_cookie(response: Response) -> Response:
    if "visitor" in g:
        response.headers["Cache-Control"] = "no-store"
    if g.get("renews_cookie"):
        response.set_cookie(
            COOKIE,
            _token(),
            max_age=_COOKIE_SECONDS,
            httponly=True,
            samesite="Lax",
            secure=request.is_secure,
        )
    return response
