"""A local stand-in for the OECD's server."""

import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.requests.append(self.path)
        if self.server.reply is None:
            self.server.closing.wait(30)
        else:
            self.wfile.write(self.server.reply)


def reply(body, status=200, length=True):
    header = f"Content-Length: {len(body)}\r\n" if length else ""
    return f"HTTP/1.1 {status} X\r\n{header}Connection: close\r\n\r\n".encode() + body


@contextmanager
def stand_in():
    """A server that sends the bytes of its `reply`, or hangs if that is None."""
    with ThreadingHTTPServer(("127.0.0.1", 0), _Handler) as server:
        server.requests, server.reply, server.closing = [], None, threading.Event()
        server.address = f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        try:
            yield server
        finally:
            server.closing.set()
            server.shutdown()
