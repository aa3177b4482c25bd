"""The download through proxies and with a company's own certificates, all on loopback."""

import base64
import ssl
import subprocess
from contextlib import ExitStack

import pytest

from housedash.data import download
from tests.data.oecd import reply, stand_in
from tests.data.samples import PRICES, explorer

# The root's Basic Constraints are not critical, as in many companies' roots.
OPENSSL = """
[req]
distinguished_name = name
[name]
[root]
basicConstraints = CA:TRUE
[server]
subjectAltName = IP:127.0.0.1
[misnamed]
subjectAltName = DNS:portal.example
"""


@pytest.fixture(scope="module")
def certificates(tmp_path_factory):
    folder = tmp_path_factory.mktemp("certificates")
    (folder / "config").write_text(OPENSSL, encoding="utf-8")
    sign = "x509 -req -in request -CA root.pem -CAkey root.key -set_serial 2 -extfile config"
    for line in (
        "ecparam -genkey -name prime256v1 -out root.key",
        "ecparam -genkey -name prime256v1 -out server.key",
        "req -x509 -config config -extensions root -key root.key -subj /CN=Bank -out root.pem",
        "req -new -config config -key server.key -subj /CN=Server -out request",
        f"{sign} -extensions server -out server.pem",
        f"{sign} -extensions misnamed -out misnamed.pem",
        f"{sign} -extensions server -days 0 -out expired.pem",
    ):
        subprocess.run(["openssl", *line.split()], cwd=folder, check=True, capture_output=True)
    return folder


@pytest.fixture
def serve(certificates, monkeypatch):
    """Start the https server or the proxy that the download will meet."""

    def start(certificate=None, is_proxy=False, login=""):
        tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER) if certificate else None
        if tls:
            tls.load_cert_chain(certificates / f"{certificate}.pem", certificates / "server.key")
        server = servers.enter_context(stand_in(tls, is_proxy))
        server.reply = reply(explorer())
        monkeypatch.setenv("HOUSEDASH_OECD_URL", server.address.replace("http", "https"))
        if is_proxy:
            monkeypatch.delenv("no_proxy")
            monkeypatch.setenv("https_proxy", server.address.replace("//", f"//{login}"))
        return server

    monkeypatch.delenv("SSL_CERT_FILE", raising=False)
    with ExitStack() as servers:
        yield start


@pytest.fixture
def trusted(serve, certificates, monkeypatch):
    monkeypatch.setenv("SSL_CERT_FILE", str(certificates / "root.pem"))


@pytest.fixture
def failure(store, cli):
    def update():
        code, _, message = cli("data", "update", "--timeout", 30)
        assert (code, store.own()) == (2, [])
        return message

    return update


@pytest.mark.parametrize(
    ("status", "cause", "remedy"),
    [
        (407, "proxy wants a login", "USER:PASSWORD@HOST:PORT"),
        (403, "proxy does not allow this address", "IT department"),
        (502, "proxy could not reach the server (HTTP 502)", "Try again later"),
    ],
)
def test_a_proxys_refusal_is_explained(serve, failure, status, cause, remedy):
    serve(is_proxy=True, login="user:secret@").reply = reply(b"", status)
    message = failure()
    assert cause in message
    assert remedy in message
    assert "no connection" not in message
    assert "secret" not in message


def test_a_proxy_that_is_down_is_named_as_the_cause(serve, failure):
    proxy = serve(is_proxy=True)
    proxy.shutdown()
    proxy.server_close()
    assert "no connection to your proxy" in failure()


def test_a_malformed_proxy_address_does_not_show_its_password(serve, failure, monkeypatch):
    serve(is_proxy=True)
    monkeypatch.setenv("https_proxy", "http:/user:secret@127.0.0.1")
    message = failure()
    assert "should read http://HOST:PORT" in message
    assert "secret" not in message


def test_an_inspecting_proxy_with_a_login_works(serve, trusted, store, cli):
    proxy = serve("server", is_proxy=True, login="user:p%40ss@")
    assert cli("data", "update")[0] == 0
    assert proxy.logins == ["Basic " + base64.b64encode(b"user:p@ss").decode()]
    assert store.country("NL").columns["nominal_price"].tolist() == PRICES


def test_a_companys_root_is_accepted_where_pythons_default_is_strict(
    serve, trusted, store, cli, monkeypatch
):
    def as_from_python_3_13():
        context = ssl.create_default_context()
        context.verify_flags |= ssl.VERIFY_X509_STRICT
        return context

    monkeypatch.setattr(ssl, "_create_default_https_context", as_from_python_3_13)
    serve("server")
    assert cli("data", "update")[0] == 0


@pytest.mark.parametrize("is_proxy", [False, True])
def test_an_unknown_root_is_refused_with_the_remedy(serve, failure, is_proxy):
    server = serve("server", is_proxy)
    message = failure()
    assert "certificate could not be verified" in message
    assert "name that file in SSL_CERT_FILE" in message
    assert server.requests == []


@pytest.mark.parametrize(
    ("certificate", "remedy"), [("misnamed", "Another server answered"), ("expired", "date")]
)
def test_a_trusted_root_does_not_excuse_a_bad_certificate(
    serve, trusted, failure, certificate, remedy
):
    server = serve(certificate)
    assert remedy in failure().partition("could not be verified")[2].partition("Your stored")[0]
    assert server.requests == []


@pytest.mark.parametrize("name", ["absent.pem", "config"])
def test_an_unusable_certificate_file_is_named(serve, failure, certificates, monkeypatch, name):
    serve("server")
    monkeypatch.setenv("SSL_CERT_FILE", str(certificates / name))
    message = failure()
    assert name in message
    assert "cannot be read as certificates" in message


def test_a_server_that_does_not_speak_tls_is_explained(serve, failure, monkeypatch):
    server = serve()
    greeting = reply(b"Sign in to this network")

    def greet(handler):
        handler.request.recv(1 << 16)
        handler.wfile.write(greeting)

    monkeypatch.setattr(server.RequestHandlerClass, "handle", greet)
    assert "secure connection could not be set up" in failure()


def test_a_test_that_names_no_server_reaches_none(store):
    with pytest.raises(download.DownloadError, match="ValueError"):
        download.update(store)
