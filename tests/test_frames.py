"""Frames along a slider, through the requests that the browser sends."""

import io
import json
from dataclasses import replace

import pytest

from housedash.runner import reels, warm_up
from housedash.runner.cache import ResultCache
from housedash.runner.scenario import Scenario
from housedash.web import controls, frames
from housedash.web.app import create_app
from housedash.web.data_panel.routes import HEADER
from housedash.web.pages import PAGES
from tests.requests import action, post, text_of

FIRST_SCREEN = ["bifurcation", "irf", "simulation"]


@pytest.fixture(autouse=True)
def computed(tmp_path, monkeypatch):
    """Each test starts with no frames and has no deadline. Gives the steps that were computed."""
    cache, steps, frame = ResultCache(tmp_path / "frames"), [], frames.Reel.frame
    monkeypatch.setattr(reels, "_frame_cache", lambda: cache)
    monkeypatch.setattr(frames, "BATCH_SECONDS", 1e6)
    monkeypatch.setattr(frames.Reel, "frame", lambda reel, s: steps.append(s) or frame(reel, s))
    return steps


def ask(client, steps, query="", **more):
    request = {"page": "switching", "query": query, "theme": "light", "key": "interest_rate"}
    request |= {"steps": steps, "visible": FIRST_SCREEN} | more
    return client.post("/_workbench/frames", json=request)


def batch(client, steps, query="", **more):
    """The reel's name, and its frames."""
    head, *rest = map(json.loads, ask(client, steps, query, **more).data.splitlines())
    return head["reel"], rest


def kept(client, query, name="Mine"):
    return json.loads(post(client, query, action("keep", name=name))["handouts"][0]["text"])


@pytest.mark.parametrize(
    ("name", "query", "key"),
    [
        ("switching", "baseline=pinned&loan_to_value=0.8", "interest_rate"),
        ("switching", "", "intensity_of_choice"),
        ("switching", "", "max_own_funds"),  # It turns a switch on.
        ("currency_union", "", "home_supply_elasticity"),
        ("animal_spirits", "", "loan_to_value"),
        ("outlook", "", "interest_rate_change"),  # It gives the move a duration.
    ],
)
def test_a_frame_is_what_a_request_for_that_value_draws(client, name, query, key):
    page = PAGES[name]
    warm_up.in_background(page.model).join()
    field = Scenario.of(page.model).field(key)
    view = {"page": name, "theme": "dark", "dragging": True}
    view["visible"] = [panel.name for panel in page.panels[: page.first_screen]]
    step = controls.last_step(field) // 3
    _, (frame,) = batch(client, [step], query, key=key, **view)

    slide = action("slide", key=key, value=controls.position_of_step(field, step))
    live = post(client, query, slide, **view)
    assert frame["text"] == live["inputs"][f'{{"action":"type","key":"{key}"}}']
    assert frame["props"] == live["props"]
    assert list(frame["panels"]) == ["headline", *view["visible"]]
    for part, picture in frame["panels"].items():
        drawn = live["panels"][part]
        assert picture["props"] == drawn["props"]
        if figure := drawn["figure"]:
            shown = [trace for trace in figure["data"] if trace.get("meta") != "hover"]
            assert picture["figure"] == figure | {"data": shown}


def test_frames_carry_overlays_and_leave_out_slow_panels(client):
    view = {"visible": ["overlay_mean", "side_by_side", "regime_map"]}
    _, (frame,) = batch(client, [80], overlaid=[kept(client, "loan_to_value=0.7")], **view)
    assert list(frame["panels"]) == ["headline", "overlay_mean", "side_by_side"]
    table = frame["panels"]["side_by_side"]["props"]["body:side_by_side"]["children"]
    assert "Mortgage rate 4% 3%" in text_of(table)


def test_users_share_frames_wherever_their_sliders_stand(client, computed):
    name, first = batch(client, [60, 61, 60])
    again, second = batch(client, [59, 60, 61], "interest_rate=0.07")
    assert (again, second[:2], computed) == (name, first, [60, 61, 59])


def test_whatever_changes_the_picture_changes_the_reel(client):
    queries = ["", "loan_to_value=0.8", "baseline=pinned", "preset=NL", "simulation.seed=5"]
    names = [batch(client, [], query)[0] for query in queries]
    others = [{"theme": "dark"}, {"visible": ["irf"]}, {"key": "loan_to_value"}]
    others += [
        {"overlaid": [kept(client, *each)], "visible": ["side_by_side"]}
        for each in (("", "A"), ("", "B"), ("loan_to_value=0.7", "A"))
    ]
    names += [batch(client, [], **other)[0] for other in others]
    assert len(set(names)) == len(names)


def test_frames_from_a_visitors_data_reach_nobody_else(tmp_path, monkeypatch):
    monkeypatch.setenv("HOUSEDASH_HOME", str(tmp_path))
    warm_up.in_background(PAGES["outlook"].model).join()
    server = create_app().server
    owner, other = server.test_client(), server.test_client()
    view = {"page": "outlook", "key": "loan_to_value_change", "visible": ["prices"]}

    def upload(growth):
        rows = [f"NL,{1990 + q // 4}Q{q % 4 + 1},{(100 + q % 7) * growth**q}" for q in range(120)]
        content = "\n".join(["country,quarter,real_price", *rows]).encode()
        form = {"file": (io.BytesIO(content), "mine.csv")}
        assert owner.post("/_data/import", data=form, headers={HEADER: "1"}).status_code == 200
        return batch(owner, [10], "country=NL", **view)

    public = batch(owner, [10], "country=NL", **view)
    first, second = upload(1.01), upload(1.02)
    assert "Your data" in json.dumps(first)
    assert first[1] != second[1] != public[1]
    assert batch(other, [10], "country=NL", **view) == public
    assert "Your data" not in json.dumps(public)


def test_a_batch_ends_when_its_time_is_up(client, computed, monkeypatch):
    monkeypatch.setattr(frames, "BATCH_SECONDS", -1)
    assert batch(client, [1, 2, 3])[1] == []
    assert len(batch(client, [1, 2, 3], dragging=True)[1]) == 1
    assert computed == [1]


def test_a_batch_gives_way_to_a_request_and_stops_when_nobody_listens(client, computed):
    lines = ask(client, [1, 2, 3]).response
    next(lines), next(lines)
    with reels.TURNS.urgent():
        assert list(lines) == []
    reply = ask(client, [4, 5, 6])
    next(reply.response), next(reply.response)
    reply.close()
    assert computed == [1, 4]
    assert len(batch(client, [7])[1]) == 1  # Its turn was handed back.


def test_while_another_batch_works_ahead_a_held_slider_still_gets_a_frame(client):
    batch(client, [3])
    with reels.TURNS.ahead():
        for steps, given in (([1, 2, 3], [3]), ([1, 2], [1])):
            assert [frame["step"] for frame in batch(client, steps, dragging=True)[1]] == given


def test_a_move_that_a_frame_shows_is_not_drawn_again(client):
    slide = action("slide", key="interest_rate", value=0.04)
    reply = post(client, "", slide, visible=FIRST_SCREEN, isFramed=True)
    assert (reply["query"], reply["panels"]) == ("interest_rate=0.04", {})


def test_a_bug_in_a_frame_ends_the_batch_with_a_line_that_says_so(client, monkeypatch, caplog):
    page = PAGES["switching"]
    broken = replace(page.panel("irf"), draw=lambda scene: 1 / 0)
    monkeypatch.setitem(PAGES, "switching", replace(page, panels=(broken,)))
    assert batch(client, [1, 2])[1] == [{"failed": True}]
    assert "ZeroDivisionError" in caplog.text


@pytest.mark.parametrize(
    ("fault", "words"),
    [
        *(({"steps": [step]}, "from 0 to 200") for step in (-1, 201, 0.5, True, "1", None, [1])),
        ({"steps": list(range(33))}, "may hold 32 steps"),
        ({"steps": "all"}, "steps is unknown"),
        ({"key": 3}, "key is unknown"),
        *(({"key": key}, "has no slider") for key in ("nothing", "table", "simulation.seed")),
        ({"page": "life_cycle", "key": "loan_to_value"}, "too slow to have frames"),
    ],
)
def test_bad_requests_are_refused_with_the_reason(client, fault, words, computed):
    reply = ask(client, **{"steps": [1]} | fault)
    assert (reply.status_code, computed) == (400, [])
    assert words in reply.json["message"]


def test_the_modules_are_served_but_not_loaded_twice(client):
    assert client.get("/assets/drag/drag.mjs").mimetype == "text/javascript"
    assert "assets/drag" not in client.get("/").text
