"""What every request must pass: our own host name, and no post from another site."""

import mimetypes
import os
import socket
from collections.abc import Iterable
from functools import cache
from ipaddress import ip_address
from urllib.parse import urlsplit

import flask
from werkzeug.exceptions import HTTPException

from housedash.core.errors import quote

HOSTS_VARIABLE = "HOUSEDASH_ALLOWED_HOSTS"

_HEADERS = {
    "Content-Security-Policy": "connect-src 'self' blob: data:; frame-ancestors 'self'; "
    "form-action 'self'; object-src 'none'; base-uri 'none'",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}
# Python takes these from the system, and Windows' registry often has them wrong. Under `nosniff`,
# a browser refuses a script or a stylesheet that comes with the wrong type.
_FILE_TYPES = {
    ".css": "text/css",
    ".html": "text/html",
    ".ico": "image/x-icon",
    ".js": "text/javascript",
    ".json": "application/json",
    ".map": "application/json",
    ".mjs": "text/javascript",
    ".png": "image/png",
    ".svg": "image/svg+xml",
    ".txt": "text/plain",
    ".woff2": "font/woff2",
}
_REASONS = {
    413: "That request is larger than the limit of {megabytes:g} MB.",
    500: "housedash could not do that; the server's log has the cause.",
}


def install(server: flask.Flask, *, shared: bool, names: Iterable[str] = ()) -> None:
    """Guard a server. It answers to `names`, those in `HOSTS_VARIABLE`, and its own.

    A page elsewhere can point a name of its own at this machine, and would then count as our own
    site. It cannot do so with a name that we know, or with a bare address.
    """
    given = [*names, *os.environ.get(HOSTS_VARIABLE, "").replace(",", " ").split()]
    allowed = set(filter(None, map(_name_in, given)))

    def admit() -> None:
        name = _name_in(flask.request.headers.get("Host", "localhost"))
        if name not in allowed and not _is_own(name, shared):
            flask.abort(
                403,
                f"This server does not answer to the name {quote(name, 80)}. Whoever runs it can "
                f"add that to {HOSTS_VARIABLE}.",
            )
        if flask.request.method not in ("GET", "HEAD") and _is_cross_site(allowed):
            flask.abort(403, "This server takes no requests from other sites' pages.")

    for ending, file_type in _FILE_TYPES.items():
        mimetypes.add_type(file_type, ending)
    server.debug = False  # Whatever FLASK_DEBUG says.
    server.before_request_funcs.setdefault(None, []).insert(0, admit)
    server.after_request(_with_headers)
    server.register_error_handler(HTTPException, _refusal)


def _name_in(address: str) -> str:
    """The host in a header or a URL, without its port; empty if there is none."""
    try:
        parts = urlsplit(address if "://" in address else f"//{address}")
    except ValueError:
        return ""
    return "" if "@" in parts.netloc else (parts.hostname or "").removesuffix(".")


def _is_own(name: str, shared: bool) -> bool:
    try:
        return ip_address(name).is_loopback or shared
    except ValueError:
        return name.rpartition(".")[2] == "localhost" or (shared and name in _machine_names())


@cache
def _machine_names() -> set[str]:
    name = socket.gethostname().lower()
    return {name, name.partition(".")[0], f"{name}.local", socket.getfqdn().lower()}


def _is_cross_site(allowed: set[str]) -> bool:
    """Browsers say where a post comes from. A script says nothing, and is let through."""
    headers = flask.request.headers
    if site := headers.get("Sec-Fetch-Site"):
        return site not in ("same-origin", "none")
    if (origin := headers.get("Origin")) is None:
        return False
    host, name = headers.get("Host", "").lower(), _name_in(origin)
    if name == _name_in(host) or _is_own(name, shared=False):
        return origin.lower().partition("://")[2] != host  # Another port is another site.
    return name not in allowed  # Behind a proxy that rewrites Host, only the list can tell.


def _with_headers(response: flask.Response) -> flask.Response:
    response.headers.update(_HEADERS)
    return response


def _refusal(error: HTTPException) -> flask.Response:
    """The reason in one line: as the page's scripts read it, or as text for a visitor."""
    status = error.code or 500
    megabytes = (flask.request.max_content_length or 0) / 1e6
    reason = _REASONS.get(status, "").format(megabytes=megabytes) or error.description or error.name
    if flask.request.method == "POST":
        return flask.make_response({"message": reason}, status)
    return flask.Response(reason, status, mimetype="text/plain")
