"""Who is refused, and what a reply never holds. The foreign names are only ever headers."""

import re
import socket
from pathlib import Path

import pytest

from housedash import InputError
from housedash.cli import serve
from housedash.web import guard, workbench
from housedash.web.app import PREFIX_VARIABLE, create_app

ROOT = Path(__file__).parents[1]
POSTS = ["/_workbench/live", "/_dash-update-component", "/_data/remove", "/_data/update"]
REQUEST = {"page": "currency_union", "query": "", "theme": "light", "panels": []}


def status(client, host):
    return client.get("/healthz", headers={"Host": host}).status_code


def test_loopback_is_the_default():
    assert next(option.default for option in serve.params if option.name == "host") == "127.0.0.1"
    assert 'bind = "127.0.0.1:' in (ROOT / "gunicorn.conf.py").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    "host",
    ["other.example", "localhost.other.example", "127.0.0.1.other.example", "a@localhost", "["],
)
def test_a_foreign_host_is_refused_on_every_route(client, host):
    for path in ("/", "/healthz", "/_dash-layout", "/assets/style.css"):
        reply = client.get(path, headers={"Host": host})
        assert (reply.status_code, reply.mimetype) == (403, "text/plain")
        assert guard.HOSTS_VARIABLE in reply.text
    assert {client.post(path, headers={"Host": host}).status_code for path in POSTS} == {403}


def test_a_shared_host_also_answers_to_addresses_its_own_name_and_listed_names(monkeypatch):
    monkeypatch.setenv(guard.HOSTS_VARIABLE, "Models.Bank.example, https://teach.example:8443/x")
    monkeypatch.setattr(socket, "getfqdn", lambda: "box.bank.example")
    guard._machine_names.cache_clear()
    alone, shared = (create_app(shared=x).server.test_client() for x in (False, True))
    for host in ("localhost:9", "127.0.0.1", "[::1]:8050", "models.bank.example", "teach.example"):
        assert (status(alone, host), status(shared, host)) == (200, 200)
    for host in ("192.0.2.7:8050", "box.bank.example"):
        assert (status(alone, host), status(shared, host)) == (403, 200)
    behind_a_proxy = {"Origin": "http://models.bank.example"}
    assert shared.post("/_workbench/later", json=REQUEST, headers=behind_a_proxy).status_code == 200


@pytest.mark.parametrize(
    "headers",
    [
        {"Origin": "https://other.example"},
        {"Origin": "http://localhost:3000"},
        {"Origin": "null"},
        {"Sec-Fetch-Site": "cross-site"},
        {"Sec-Fetch-Site": "same-site", "Origin": "http://localhost"},
    ],
    ids=str,
)
def test_a_post_from_another_site_is_refused_but_a_link_from_one_is_not(client, headers):
    for path in POSTS:
        reply = client.post(path, json=REQUEST, headers=headers)
        assert (reply.status_code, "other sites" in reply.json["message"]) == (403, True)
    assert client.get("/switching", headers=headers).status_code == 200


@pytest.mark.parametrize("headers", [{}, {"Origin": "http://localhost"}], ids=str)
def test_our_own_page_and_scripts_may_post(client, headers):
    assert "panels" in client.post("/_workbench/later", json=REQUEST, headers=headers).json


@pytest.mark.parametrize(
    ("body", "code", "words"),
    [
        ("{", 400, "JSON object"),
        ("[" * 100_000, 400, "JSON object"),
        ("7", 400, "JSON object"),
        (REQUEST | {"query": 7}, 400, "query is unknown"),
        (REQUEST | {"page": "gone"}, 400, "Reload"),
        (REQUEST | {"panels": ["price"] * 101}, 400, "100 actions or panels"),
        (REQUEST | {"query": "x" * 1_000_000}, 413, "limit of 1 MB"),
    ],
    ids=range(7),
)
def test_a_malformed_or_oversized_request_is_refused_with_its_reason(client, body, code, words):
    sent = {"json": body} if isinstance(body, dict) else {"data": body}
    reply = client.post("/_workbench/later", content_type="application/json", **sent)
    assert (reply.status_code, words in reply.json["message"]) == (code, True)


def test_a_bug_shows_no_traceback_even_if_the_environment_asks_for_debugging(monkeypatch, caplog):
    def broken(*_):
        raise ZeroDivisionError("secret")

    for name in ("FLASK_DEBUG", "DASH_DEBUG", "DASH_MCP_ENABLED"):
        monkeypatch.setenv(name, "true")
    monkeypatch.setattr(workbench, "_drawn", broken)
    client = create_app().server.test_client()
    replies = [
        client.post("/_workbench/later", json=REQUEST),
        client.post("/_dash-update-component", json={"output": "nothing.here"}),
    ]
    for reply in replies:
        assert "log has the cause" in reply.json["message"]
        assert not re.search(r"Traceback|secret|\.py", reply.text)
    assert "secret" in caplog.text
    assert '"ui":false' in client.get("/").text
    assert client.post("/_mcp", json={}).status_code == 405


def test_replies_forbid_framing_and_sniffing(client):
    headers = client.get("/").headers
    assert "frame-ancestors 'self'" in headers["Content-Security-Policy"]
    assert headers["X-Content-Type-Options"] == "nosniff"


@pytest.mark.parametrize("prefix", ["/a b/", "../up", "<x>", "a//b"])
def test_a_bad_prefix_is_named(monkeypatch, prefix):
    monkeypatch.setenv(PREFIX_VARIABLE, prefix)
    with pytest.raises(InputError, match="must read like /housing/"):
        create_app()
