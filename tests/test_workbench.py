"""The workbench's server side, through the requests that the browser sends."""

import base64
import csv
import gc
import io
import json
import re
from dataclasses import replace

import numpy as np
import plotly.graph_objects as go
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import housedash
from housedash.core.fields import Choice, Number, Text
from housedash.models import MODELS
from housedash.runner import links, warm_up
from housedash.runner.scenario import Scenario
from housedash.web import workbench
from housedash.web.pages import PAGES
from tests.requests import action, post, text_of
from tests.switching.helpers import any_changes

PAGE = PAGES["switching"]
PANELS = [panel.name for panel in PAGE.panels]


@pytest.mark.parametrize(
    ("before", "done", "after"),
    [
        ("", action("slide", key="interest_rate", value=0.0405), "interest_rate=0.0405"),
        ("", action("slide", key="intensity_of_choice", value=4), "intensity_of_choice=10000"),
        ("intensity_of_choice=500", action("slide", key="intensity_of_choice", value=4.98), ""),
        ("", action("type", key="interest_rate", value=" 3,75 %"), "interest_rate=0.0375"),
        ("", action("type", key="loan_to_value", value="85.3"), "loan_to_value=0.853"),
        (
            "",
            action("type", key="intensity_of_choice", value="20,000"),
            "intensity_of_choice=20000",
        ),
        (
            "",
            action("type", key="intensity_of_choice", value="20.000"),
            "intensity_of_choice=20000",
        ),
        ("", action("type", key="supply_elasticity", value="1,250"), "supply_elasticity=1.25"),
        ("", action("toggle", key="position_limits"), "position_limits=false"),
        (
            "preset=NL",
            action("slide", key="loan_to_value", value=0.8),
            "preset=NL&loan_to_value=0.8",
        ),
        ("table=4", action("choose", key="preset", value="JP"), "preset=JP"),
        ("table=4", action("pin"), "table=4&baseline.table=4"),
        ("", action("pin"), "baseline=pinned"),
        ("table=5&baseline.table=4", action("undo", key="table"), "table=4&baseline.table=4"),
        ("table=5&baseline.table=4", action("unpin"), "table=5"),
        ("preset=NL&table=5&baseline=pinned&irf.seed=3", action("reset"), "preset=NL"),
        ("", action("press", panel="simulation", button=0), "simulation.seed=1"),
        (
            "",
            action("press", panel="bifurcation", button=0),
            "bifurcation.lower=0.005&bifurcation.upper=0.055",
        ),
        ("", action("zoom", panel="bifurcation", span=[0.2, 0.02]), "bifurcation.lower=0.02"),
        ("bifurcation.lower=0.02", action("zoom", panel="bifurcation", span=None), ""),
        ("", action("click", panel="bifurcation", x=0.051234, y=0), "interest_rate=0.0512"),
        (
            "bifurcation.axis=gross_discount",
            action("click", panel="bifurcation", x=1.0188, y=0),
            "interest_rate=0.05&bifurcation.axis=gross_discount",
        ),
        (
            "",
            action("click", panel="regime_map", x=0.02, y=0.7),
            "interest_rate=0.02&loan_to_value=0.7",
        ),
        ("", action("click", panel="simulation", x=30, y=0), "simulation.policy_quarter=30"),
    ],
)
def test_actions(client, before, done, after):
    reply = post(client, before, done)
    assert (reply["query"], reply["message"]) == (after, "")


@pytest.mark.parametrize(
    ("done", "words"),
    [
        (
            action("type", key="interest_rate", value="12"),
            "Mortgage rate cannot be '12': it must be a number from 0% to 10%",
        ),
        (action("type", key="interest_rate", value=None), "cannot be ''"),
        (action("choose", key="regime_map.y_axis", value="interest_rate"), "two different levers"),
        (
            action("click", panel="bifurcation", x=0.98, y=0),
            "No mortgage rate from 0% to 10% gives R = 0.9800",
        ),
        (action("open", name="a.json", content="e30="), "not a scenario"),
        (action("fly"), "cannot do 'fly'"),
    ],
)
def test_a_refused_action_leaves_the_scenario_as_it_was(client, done, words):
    query = "table=4&bifurcation.axis=gross_discount"
    reply = post(client, query, done)
    assert reply["query"] == query
    assert words in reply["message"]


def test_a_bug_still_gives_a_reply_without_a_traceback(client, monkeypatch):
    monkeypatch.setattr(workbench.actions, "edit", lambda *_: 1 / 0)
    assert list(post(client, "", action("reset"))) == ["message"]


def test_the_page_is_told_while_kernels_compile(client, monkeypatch):
    monkeypatch.setattr(warm_up, "is_ready", lambda model, patience: False)
    monkeypatch.setattr(warm_up.compile_notice(), "has_fired", True)
    assert post(client, "")["status"].startswith("Compiling")


def test_another_models_file_leads_to_its_page(client, monkeypatch):
    monkeypatch.setitem(MODELS, "twin", replace(PAGE.model, name="twin"))
    content = base64.b64encode(b'{"format": 1, "model": "twin", "preset": "NL"}').decode()
    assert post(client, "", action("open", name="a", content=content)) == {
        "redirect": "twin?preset=NL"
    }


def test_tiles_and_changes_compare_with_the_baseline(client):
    reply = post(client, "loan_to_value=0.6&baseline=pinned")
    props = reply["props"] | reply["panels"]["headline"]["props"]
    assert "Boom peak +20.2% \N{MINUS SIGN}4.5 pts baseline +24.7%" in text_of(
        props["tiles"]["children"]
    )
    assert "LTV cap 90% \N{RIGHTWARDS ARROW} 60%" in text_of(props["changes"]["children"])


def test_only_quick_panels_in_view_that_changed_are_drawn(client):
    first = post(client, "", visible=["irf", "simulation", "regime_map"])
    assert list(first["panels"]) == ["headline", "irf", "simulation"]
    second = post(client, "simulation.seed=1", visible=["irf", "simulation"], drawn=first["stamps"])
    assert list(second["panels"]) == ["headline", "simulation"]


@settings(max_examples=30)
@given(
    changes=any_changes,
    baseline=st.none() | any_changes,
    preset=st.sampled_from([None, "NL", "US"]),
    axis=st.sampled_from(list(Scenario.of(PAGE.model).field("bifurcation.axis").options)),
    impulse=st.sampled_from(list(Scenario.of(PAGE.model).field("irf.impulse").options)),
    policy_quarter=st.sampled_from([0, 1, 40]),
)
def test_every_panel_draws_valid_plotly(
    client, changes, baseline, preset, axis, impulse, policy_quarter
):
    chosen = {
        "bifurcation.axis": axis,
        "irf.impulse": impulse,
        "simulation.policy_quarter": policy_quarter,
    }
    scenario = Scenario.of(PAGE.model, preset, changes | chosen | {"regime_map.points": 10})
    query = links.to_query(scenario.with_baseline(baseline))
    assert post(client, query)["message"] == ""
    panels = post(client, query, lane="later", panels=PANELS, theme="dark")["panels"]
    assert "nan" not in json.dumps([panel["props"] for panel in panels.values()])
    traces = {name: len(go.Figure(p["figure"]).data) for name, p in panels.items() if p["figure"]}
    assert traces.pop("lyapunov") >= 1  # It has no line if prices run away everywhere.
    assert sum(count > 1 for count in traces.values()) == 8


@pytest.mark.parametrize("panel", PAGE.panels, ids=PANELS)
def test_a_panels_python_and_csv_give_the_same_numbers(client, panel):
    query = (
        "preset=NL&position_limits=true&interest_rate=0.04&baseline.interest_rate=0.06"
        "&simulation.policy_quarter=9&irf.impulse=interest_rate&regime_map.points=10"
    )
    code, file = post(
        client, query, *(action(kind, panel=panel.name) for kind in ("python", "csv"))
    )["handouts"]
    script = {}
    exec(code["text"], script)
    rows = list(csv.DictReader(io.StringIO(file["text"])))
    for prefix, result in (("", script["result"]), ("baseline_", script["baseline"])):
        for name in panel.tables:
            for column, values in result.to_dict()["tables"][name].items():
                written = [row[column] for row in rows if row["table"] == prefix + name]
                assert written == ["" if value is None else str(value) for value in values]


def test_the_chart_shows_the_numbers_of_the_result(client):
    traces = post(client, "preset=NL", visible=["irf"])["panels"]["irf"]["figure"]["data"]
    drawn = next(trace["y"]["bdata"] for trace in traces if "Average" in trace.get("name", ""))
    mean = housedash.run("switching", "irf", "NL").tables["response"]["mean"]
    assert np.frombuffer(base64.b64decode(drawn), "<f4") == pytest.approx(mean, rel=1e-6)


def test_a_request_leaves_no_result_for_the_garbage_collector(client):
    def results_alive():
        return sum(type(each) is housedash.Result for each in gc.get_objects())

    gc.disable()
    try:
        before = results_alive()
        assert len(post(client, "interest_rate=0.0123", visible=PANELS)["panels"]) > 3
        assert results_alive() <= before
    finally:
        gc.enable()


def test_health_check(client):
    assert client.get("/healthz").text == "OK"


@pytest.mark.parametrize("page", ["monitor", "estimate"])
@pytest.mark.parametrize(
    "query", ["", "estimate.country=FR&estimate.variant=garch&monitor.measure=sentiment"]
)
@pytest.mark.usefixtures("stocked")
def test_pages_on_data_draw_valid_plotly(client, page, query):
    names = [panel.name for panel in PAGES[page].panels]
    assert post(client, query, page=page)["stamps"].keys() == {"headline", *names}
    panels = post(client, query, lane="later", page=page, panels=names)["panels"].values()
    assert '"data-failed": true' not in json.dumps(list(panels))
    assert all(go.Figure(panel["figure"]).data for panel in panels if panel["figure"])
    assert not re.search(r"\bnan\b", json.dumps([panel["props"] for panel in panels]))


@pytest.mark.parametrize(
    "page",
    [
        name
        for name, p in PAGES.items()
        if p.presets and p is not PAGE and not any(e.heavy for e in p.model.experiments.values())
    ],
)
@pytest.mark.parametrize("seed", range(8))
def test_model_pages_draw_at_random_settings_and_at_the_sliders_ends(client, page, seed):
    rng, default = np.random.default_rng(seed), Scenario.of(PAGES[page].model)
    warm_up.in_background(default.model).join()

    def pick(field):
        if isinstance(field, Text):
            return "NL"
        if isinstance(field, Number):
            return rng.choice([field.low, field.high, field.rounded((field.low + field.high) / 2)])
        return rng.choice(list(field.options) if isinstance(field, Choice) else [True, False])

    # Sizes and horizons keep their defaults, which keeps this quick.
    keys = [
        key for key, _ in PAGES[page].controls() if not getattr(default.field(key), "whole", False)
    ]
    scenario = Scenario.of(
        default.model, None, {key: pick(default.field(key)) for key in keys}, pinned=seed % 2
    )
    query, names = links.to_query(scenario), [panel.name for panel in PAGES[page].panels]
    assert post(client, query, page=page)["message"] == ""
    panels = post(client, query, lane="later", page=page, panels=names)["panels"].values()
    assert '"data-failed": true' not in json.dumps(list(panels))
    assert all(go.Figure(panel["figure"]).layout for panel in panels if panel["figure"])
    assert not re.search(r"\bnan\b", json.dumps([panel["props"] for panel in panels]))
