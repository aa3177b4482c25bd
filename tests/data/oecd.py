"""A local stand-in for the OECD's server, or for a proxy before it. It forwards nothing."""

import threading
from contextlib import contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer


class _Handler(BaseHTTPRequestHandler):
    def handle(self):
        if self.server.tls and not self.server.is_proxy:
            self._answer_over_tls()
        else:
            super().handle()

    def do_CONNECT(self):
        """Refuse with the `reply`, or answer in the server's place as an inspecting proxy does."""
        self.server.logins.append(self.headers["Proxy-Authorization"])
        if self.server.tls:
            self.wfile.write(b"HTTP/1.1 200 OK\r\n\r\n")
            self._answer_over_tls()
        else:
            self.do_GET()

    def _answer_over_tls(self):
        with suppress(OSError), self.server.tls.wrap_socket(self.request, True) as self.request:
            self.setup()
            super().handle()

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
def stand_in(tls=None, is_proxy=False):
    """A server that sends the bytes of its `reply`, or hangs if that is None."""
    with ThreadingHTTPServer(("127.0.0.1", 0), _Handler) as server:
        server.requests, server.reply, server.closing = [], None, threading.Event()
        server.tls, server.is_proxy, server.logins = tls, is_proxy, []
        server.address = f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        try:
            yield server
        finally:
            server.closing.set()
            server.shutdown()
