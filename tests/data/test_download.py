"""The download, against a local server."""

import pytest

from housedash.data.download import ADDRESS
from tests.data.oecd import reply, stand_in
from tests.data.samples import PRICES, explorer

WHOLE = explorer()
HALF = WHOLE[: WHOLE.index(b"\n", len(WHOLE) // 2) + 1]
FAILURES = {
    "429": (reply(b"Slow down", 429), "few downloads an hour"),
    "403": (reply(b"", 403), "refuses VPNs"),
    "407": (reply(b"", 407), "proxy wants a login"),
    "500": (reply(b"", 500), "HTTP 500"),
    "error page": (reply(b"<html>Maintenance</html>"), "error page"),
    "no records": (reply(b"NoRecordsFound"), "not the data"),
    "short of its length": (reply(WHOLE)[:-500], "cut off"),
    "unfinished chunks": (
        b"HTTP/1.1 200 X\r\nTransfer-Encoding: chunked\r\n\r\nff\r\nab",
        "cut off",
    ),
    "ends mid-line": (reply(WHOLE[:-30], length=False), "cut off"),
    "ends early, between lines": (reply(HALF, length=False), "cut off"),
    "silence": (None, "timed out after 0.5 s"),
}


@pytest.fixture
def oecd(monkeypatch):
    with stand_in() as server:
        monkeypatch.setenv("HOUSEDASH_OECD_URL", server.address)
        server.reply = reply(WHOLE)
        yield server


def test_update_fetches_only_when_asked_and_replaces_the_last(store, cli, oecd):
    cli("data", "list")
    assert oecd.requests == []
    assert [cli("data", "update")[0] for _ in range(2)] == [0, 0]
    assert store.country("NL").columns["nominal_price"].tolist() == PRICES
    assert [(each.origin.name, each.origin.source) for each in store.own()] == [("oecd", "OECD")]


@pytest.mark.parametrize(("answer", "cause"), FAILURES.values(), ids=FAILURES)
def test_a_failure_is_explained_and_changes_nothing(store, cli, oecd, answer, cause):
    cli("data", "update")
    before = [path.read_bytes() for path in store.folder.iterdir()]
    oecd.reply = answer
    code, _, message = cli("data", "update", "--timeout", 30 if answer else 0.5)
    assert code == 2
    assert cause in message
    assert ADDRESS in message
    assert [path.read_bytes() for path in store.folder.iterdir()] == before


def test_no_network(store, cli, oecd):
    oecd.shutdown()
    oecd.server_close()
    assert "no connection" in cli("data", "update")[2]


def test_the_proxy_is_used(store, cli, oecd, monkeypatch):
    with stand_in() as proxy:
        proxy.reply = reply(WHOLE)
        monkeypatch.delenv("no_proxy")
        monkeypatch.setenv("http_proxy", proxy.address)
        assert cli("data", "update")[0] == 0
    assert (proxy.requests, oecd.requests) == ([oecd.address], [])
