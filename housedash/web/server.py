"""Serving the dashboard to one user, with waitress."""

import logging
import socket
import sys
import threading
import webbrowser
from ipaddress import ip_address

import waitress

from housedash.core.errors import InputError, quote
from housedash.runner import warm_up
from housedash.web.app import create_app
from housedash.web.pages import HOME


def serve(host: str, port: int, *, open_browser: bool) -> None:
    """Serve until interrupted. Port 0 picks a free one."""
    is_ipv6 = ":" in host
    try:
        family = socket.AF_INET6 if is_ipv6 else socket.AF_INET
        listener = socket.create_server((host, port), family=family)
    except (OSError, TypeError, UnicodeError) as error:  # The last two: not a host name at all.
        cause = str(getattr(error, "strerror", error)).partition(" (while")[0]
        raise InputError(
            f"Cannot listen on {quote(host)}, port {port}: {cause}. Choose another with "
            "`housedash serve --host H --port N`."
        ) from None
    warm_up.in_background(HOME.model)
    app = create_app(shared=not ip_address(listener.getsockname()[0]).is_loopback, names=[host])
    name = {"0.0.0.0": "127.0.0.1", "::": "[::1]"}.get(host, f"[{host}]" if is_ipv6 else host)
    address = f"http://{name}:{listener.getsockname()[1]}{app.get_relative_path('/').rstrip('/')}"
    print(f"housedash is at {address} (Ctrl+C stops it)", file=sys.stderr, flush=True)
    if open_browser:  # A browser that runs in the terminal would otherwise hold up the server.
        threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # A page load always queues.
    waitress.serve(app.server, sockets=[listener], threads=6, _quiet=True)
