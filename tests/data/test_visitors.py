"""Uploads through the server, alone and on a shared host."""

import io

import pytest
from dash import Dash, html

from housedash.data.files.sheet import MAX_BYTES
from housedash.data.reading import read
from housedash.web import data_panel, visitors
from housedash.web.data_panel.routes import HEADER
from tests.data.samples import CLEAN, text


def worker(shared):
    app = Dash(__name__)
    app.layout = html.Div()
    app.server.config["MAX_CONTENT_LENGTH"] = 1000
    app.server.add_url_rule("/seen", view_func=lambda: visitors.current_store().countries())
    visitors.install(app, shared=shared)
    data_panel.connect(app)
    return app.server


def post(client, route, content=None, **fields):
    file = {"file": (io.BytesIO(content), "mine.csv")} if content else {}
    return client.post(f"/_data/{route}", data=fields | file, headers={HEADER: "1"})


def test_one_user_shares_the_command_lines_store(store):
    client = worker(shared=False).test_client()
    assert "Import 2 series" in post(client, "preview", text(CLEAN)).text
    assert store.countries() == []
    post(client, "import", text(CLEAN), **{"country#2": "Sweden"})
    assert store.countries() == ["NL", "SE"]


def test_an_upload_is_its_visitors_alone_on_every_worker(store):
    store.add(read(text(CLEAN).replace(b"NL", b"SE"), "hosts.csv").dataset())
    owner, other, owner_later = (worker(shared=True).test_client() for _ in range(3))
    post(owner, "import", text(CLEAN))
    cookie = owner.get_cookie(visitors.COOKIE)
    assert (cookie.http_only, cookie.same_site) == (True, "Lax")
    owner_later.set_cookie(cookie.key, cookie.value)
    assert owner_later.get("/seen").json == ["NL", "SE"]
    assert other.get("/seen").json == store.countries() == ["SE"]
    assert post(other, "remove", name="mine").status_code == 400
    assert post(owner, "remove", name="hosts").status_code == 400
    assert post(owner_later, "remove", name="mine").status_code == 200
    assert owner.get("/seen").json == ["SE"]


@pytest.mark.parametrize(
    ("quota", "cause"), [("VISITOR_QUOTA", "Delete a dataset"), ("HOST_QUOTA", "no room")]
)
def test_quotas(store, monkeypatch, quota, cause):
    client = worker(shared=True).test_client()
    assert post(client, "import", text(CLEAN)).status_code == 200
    monkeypatch.setattr(visitors, quota, 100)
    assert cause in post(client, "import", text(CLEAN), name="second").text


def test_limits_on_requests(store):
    client = worker(shared=False).test_client()
    assert "limit of 50 MB" in post(client, "import", bytes(MAX_BYTES + 300_000)).text
    assert post(client, "remove", name="x" * 2000).status_code == 413
    assert client.post("/_data/remove", data={"name": "mine"}).status_code == 403
