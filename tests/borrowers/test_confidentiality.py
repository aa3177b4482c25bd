"""No single loan leaves the store, and no visitor sees another's."""

import base64
import io
import json
import zipfile

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from housedash.runner import warm_up
from housedash.runner.cache import shared_cache
from housedash.studies.borrowers import BORROWERS, made_up
from housedash.studies.borrowers.suppression import hidden
from housedash.web.app import create_app
from housedash.web.pages import PAGES
from tests.borrowers.samples import groups, run
from tests.data.test_visitors import post as upload
from tests.requests import action, post

PANELS = [panel.name for panel in PAGES["borrowers"].panels]
SECRETS = (987654321, 1012345678, 123456789, "Lonely Island")
MINE = (
    made_up.as_csv(made_up.generate(600, seed=5))
    + "{},{},{},mover,0.04,30,40,{}\n".format(*SECRETS)
).encode()


@pytest.fixture
def host(tmp_path, monkeypatch):
    monkeypatch.setenv("HOUSEDASH_HOME", str(tmp_path))
    warm_up.in_background(BORROWERS).join()
    return create_app(shared=True).server


def ask(client, *actions, query="loan_to_value=0.9", **more):
    return post(client, query, *actions, page="borrowers", visible=PANELS, **more)


@given(st.lists(st.tuples(*[st.sampled_from([0, 0, 1, 4, 9.5, 10, 40, 900])] * 2), min_size=1))
def test_no_small_cell_is_shown_or_left_by_subtraction(rows):
    counts = np.array(rows, dtype=float)
    is_hidden = hidden(counts)
    assert all(count == 0 or count >= 10 for count in counts[~is_hidden].ravel())
    if not is_hidden.all():
        assert is_hidden.sum() != 1
        assert all(rest == 0 or rest >= 10 for rest in counts[is_hidden].sum(axis=0))
    assert is_hidden.any() == any(0 < count < 10 for count in counts.ravel())


def test_a_small_group_takes_another_with_it_but_first_time_buyers_last():
    rows = [(50, 0.7, "first_time"), (10, 1, "first_time"), (90, 0.7, "mover"), (30, 1, "mover")]
    for few in ([(9.5, 1, "buy_to_let")], [(80, 0.7, "buy_to_let"), (1, 1, "buy_to_let")]):
        result = run(groups(*rows, *few), loan_to_value=0.9)
        kinds = result.to_dict()["tables"]["by_borrower"]
        assert kinds["loans"] == [60, None, None]
        assert kinds["share_over_limit"][1:] == kinds["volume_over_limit"][1:] == [None, None]
        assert result.summary["first_time_over_limit"] == 1 / 6


def test_the_main_chart_does_not_give_away_a_lone_loan():
    rows = [(500, 0.62, "mover"), (300, 0.72, "mover"), (12, 0.82, "mover"), (40, 0.93, "mover")]
    grids = [run(groups(*rows, (weight, 1.12, "mover"))).tables["lending"] for weight in (1, 7)]
    assert grids[0]["loan_to_value_from"].tolist() == [0.6, 0.7, 0.9]
    np.testing.assert_equal(*grids)


def test_no_loan_is_in_a_reply_an_export_the_cache_or_the_log(host, caplog):
    client = host.test_client()
    seen = [upload(client, "table", MINE, table="loans").text]
    exports = [action(kind, panel=name) for kind in ("csv", "python") for name in PANELS]
    page = ask(client, action("link"), action("save"), *exports)
    assert len(page["handouts"]) == 2 + len(exports)
    assert page["panels"].keys() == {"headline", *PANELS}
    briefs = [ask(client, lane="brief", kind=kind) for kind in ("html", "xlsx")]
    book = zipfile.ZipFile(io.BytesIO(base64.b64decode(briefs[1]["workbook"])))
    seen += [
        json.dumps([page, briefs[0]]),
        caplog.text,
        *(book.read(n).decode() for n in book.namelist()),
    ]
    assert "Data: mine.csv" in seen[1]
    disk = shared_cache().disk()
    entries = [entry for key in disk if b'"mine.csv"' in (entry := disk[key])]
    assert entries
    for secret in SECRETS:
        assert not any(str(secret) in text for text in seen)
        forms = [str(secret).encode()]
        forms += [] if isinstance(secret, str) else [np.float64(secret).tobytes()]
        assert not any(form in entry for form in forms for entry in entries)


def test_on_a_shared_host_a_table_is_its_visitors_alone(host, cli, tmp_path):
    owner, other = host.test_client(), host.test_client()
    before = ask(other)
    assert "Made-up loans" in json.dumps(before)
    assert upload(owner, "table", MINE, table="loans").status_code == 200
    assert "made-up" not in json.dumps(ask(owner)).lower()
    assert ask(other) == before
    assert upload(other, "remove", name="loans", table="1").status_code == 400

    (tmp_path / "hosts.csv").write_bytes(MINE)
    assert cli("data", "import", tmp_path / "hosts.csv")[0] == 0
    assert upload(owner, "remove", name="loans", table="1").status_code == 200
    assert ask(other) == ask(owner) == before


def test_a_small_table_gets_larger_cells():
    grid = run(groups((6, 0.62, "mover"), (6, 0.68, "mover"), (24, 0.9, "mover"))).tables["lending"]
    assert grid["loan_to_value_from"].tolist() == [0.6, 0.8]
    assert grid["loan_to_value_to"].tolist() == [0.7, 0.9]
    assert grid["share_of_lending_shown"].tolist() == [1 / 3, 2 / 3]
