"""A model from outside the package gets all that a built-in one has."""

import json
import os
import runpy
import shutil
import subprocess
import sys
from dataclasses import replace
from importlib.metadata import EntryPoint
from pathlib import Path
from typing import Annotated

import nbclient
import nbformat
import numpy as np
import pytest
from pytest import approx

import housedash
from housedash import HousedashError, InputError, plugins
from housedash import authoring as hd
from housedash.models import MODELS
from housedash.runner import warm_up
from housedash.runner.cache import code_version
from housedash.studies import comparison
from housedash.web import warming
from housedash.web.pages import PAGES
from tests.homes import with_cache
from tests.requests import action, post
from tests.test_frames import batch
from tests.test_saved_and_brief import brief

ROOT = Path(__file__).parents[1]
EXAMPLE = ROOT / "examples" / "stock_flow"
NOTEBOOK = ROOT / "examples" / "from_data_to_a_policy_chart.ipynb"
MODEL = runpy.run_path(str(EXAMPLE / "stock_flow.py"))["MODEL"]
VIEW = {"page": "stock_flow", "visible": ["path_chart_1", "path_summary"]}
SHARE = hd.Number(label="Share", help="A share.", low=0, high=1, step=0.1)


@pytest.fixture(autouse=True)
def leave_no_plugin():
    yield
    for name in list(plugins.PLUGINS):
        plugins.unregister(name)
    plugins.BROKEN.clear()


def computing(function):
    return replace(MODEL, experiments={"path": hd.Experiment("A path.", hd.NoSettings, function)})


def register(model, pages=()):
    housedash.register(model, pages)
    warm_up.in_background(MODELS[model.name]).join()


def test_the_example_is_short_and_the_guide_quotes_it_as_it_is():
    source = (EXAMPLE / "stock_flow.py").read_text(encoding="utf-8")
    guide = (ROOT / "docs" / "own-model.md").read_text(encoding="utf-8")
    quoted = [part.partition("```")[0] for part in guide.split("```py\n")[1:]]
    assert len(source.splitlines()) < 80
    assert quoted
    assert [part for part in quoted if part not in source] == []


def test_the_example_settles_where_its_equations_say():
    housedash.register(MODEL)
    result = housedash.run("stock_flow", "path", rate_change=0.02, supply_elasticity=0)
    assert result.tables["path"]["price"][-1] == approx(0.08 / 0.10 - 1, abs=1e-4)
    assert result.plot().data[0].y == approx(result.tables["path"]["homes"])


def test_it_has_commands_and_leaves_the_other_models_cache_keys_alone(cli):
    before = code_version()
    housedash.register(MODEL)
    assert code_version() == before
    assert "stock_flow" in cli("list")[1]
    code, out, _ = cli("run", "stock_flow", "path", "--set", "momentum=20%")
    expected = housedash.run("stock_flow", "path", momentum=0.2).summary
    assert (code, json.loads(out)["summary"]) == (0, expected)


def test_it_has_a_page_a_link_and_a_brief(client):
    register(MODEL)
    verdict = housedash.run("stock_flow", "path", momentum=0.2).verdict
    reply = post(client, "", action("type", key="momentum", value="20"), **VIEW)
    assert reply["query"] == "momentum=0.2"
    assert json.dumps(verdict)[1:-1] in json.dumps(reply["panels"]["headline"])
    assert reply["panels"]["path_chart_1"]["figure"]["data"]
    written = json.dumps(brief(client, "momentum=0.2", "html", page="stock_flow"))
    assert json.dumps(verdict)[1:-1] in written
    assert "Its numbers are made up." in written
    assert brief(client, "momentum=0.2", "xlsx", page="stock_flow")["workbook"]


def test_it_has_frames_for_a_drag_and_is_prepared_ahead(client):
    register(MODEL)
    _, frames = batch(client, [2], key="momentum", **VIEW)
    assert [frame["text"] for frame in frames] == ["10"]
    assert frames[0]["panels"]["path_chart_1"]["figure"]["data"]
    assert warming.plan(["stock_flow"])


def test_a_page_of_its_own_replaces_the_plain_one_and_a_faulty_chart_costs_one_card(client):
    def draw(scene):
        table = scene.result.tables["path"]
        up = hd.Axis.around_zero("Change in the price, %", table["price"])
        figure = hd.Figure(scene.theme, hd.Axis("Year", 0, 30), up)
        figure.line(table["year"], table["price"], scene.theme.ink)
        return hd.Drawing("My prices", figure.to_dict(), "")

    panels = tuple(
        hd.Panel(name=name, experiment="path", draw=function, tables=("path",))
        for name, function in {"mine": draw, "faulty": lambda _: 1 / 0}.items()
    )
    page = hd.Page(
        name="stock_flow", title="Mine", model=MODEL, headline="path", tiles=(), panels=panels
    )
    register(MODEL, [page])
    drawn = post(client, "", page="stock_flow", visible=["mine", "faulty"])["panels"]
    assert drawn["mine"]["figure"]["data"]
    assert "stock_flow failed with ZeroDivisionError" in json.dumps(drawn["faulty"])
    assert housedash.run("stock_flow", "path").plot().layout.title.text == "My prices"
    with pytest.raises(InputError, match=r"cannot be used.*nothing"):
        housedash.register(MODEL, [replace(page, levers=("nothing",))])
    assert PAGES["stock_flow"].title == "Mine"


def compared(monkeypatch, model):
    """Compare's result, with the quickest built-in model beside this one."""
    housedash.register(model)
    monkeypatch.setattr(comparison, "MODELS", {n: MODELS[n] for n in ("switching", model.name)})
    result = housedash.compare("interest_rate", 0.01, "lasting", cache=False)
    return result.to_frame("readings").set_index("model"), result.to_frame("effects")


def test_it_joins_compare_with_only_some_outcomes(monkeypatch):
    _, effects = compared(monkeypatch, MODEL)
    own = effects[effects.model == "stock_flow"].set_index("outcome").value
    price = housedash.run("stock_flow", "path", rate_change=0.01).tables["path"]["price"]
    assert own[["price_on_impact", "price_after_6_years"]].tolist() == approx(100 * price[[0, 6]])
    assert np.isnan(own["rent"])


@pytest.mark.parametrize(
    ("effects", "status"),
    [
        (lambda _: hd.Effects({"rent": hd.Effect(0.01, "rent")}), "answered"),
        (lambda _: hd.Effects({"rnt": hd.Effect(0.01, "rent")}), "failed"),
        (lambda results: results["missing"], "failed"),
    ],
)
def test_compare_carries_on_whatever_a_reading_gives(monkeypatch, effects, status):
    reading = hd.Reading(as_what="The rate", runs={"after": hd.Run("path")}, effects=effects)
    readings, _ = compared(monkeypatch, replace(MODEL, read_move=lambda *_: reading))
    assert readings.status.to_dict() == {"switching": "answered", "stock_flow": status}


def test_results_are_cached_until_the_code_changes(tmp_path):
    scope = {"hd": hd, "SIZE": 1, "log": tmp_path / "calls"}
    source = "def path(_):\n with log.open('a') as f: f.write('x')\n return hd.Result(verdict={})"
    exec(source.format("str(SIZE)"), scope)
    housedash.register(computing(scope["path"]))
    assert [housedash.run("stock_flow", "path").verdict for _ in range(2)] == ["1", "1"]
    assert scope["log"].read_text() == "x"
    scope["SIZE"] = 2
    assert housedash.run("stock_flow", "path").verdict == "2"
    exec(source.format("'new'"), scope)
    housedash.register(computing(scope["path"]))
    assert housedash.run("stock_flow", "path").verdict == "new"


def test_a_point_without_a_solution_gives_a_row_with_the_reason():
    def path(inputs):
        if inputs.parameters.momentum > 0.5:
            raise hd.NoConvergenceError("Too much momentum.")
        return hd.Result(verdict="", summary={"peak": 1.0}, units={"peak": "index"})

    housedash.register(computing(path))
    frame = housedash.sweep("stock_flow", "path", momentum=[0.2, 0.8], progress=False)
    assert frame.reason.tolist() == ["", "Too much momentum."]
    np.testing.assert_equal(frame.peak.to_numpy(), [1, np.nan])


def test_a_fault_in_its_code_is_reported_by_name_on_the_page_and_the_command_line(client, cli):
    register(computing(lambda _: 1 / 0))
    message = "The model stock_flow failed with ZeroDivisionError"
    assert message in json.dumps(post(client, "", **VIEW)["panels"])
    code, _, err = cli("run", "stock_flow", "path")
    assert code
    assert message in err


@pytest.mark.parametrize("target", ["no_such_module:MODEL", "json:nothing", "math:pi", "sys:exit"])
def test_a_broken_plugin_is_reported_by_name_and_the_rest_works(target, monkeypatch, caplog):
    entries = [
        EntryPoint("faulty", target, plugins.GROUP),
        EntryPoint("stock_flow", "stock_flow:MODEL", plugins.GROUP),
    ]
    monkeypatch.syspath_prepend(EXAMPLE)
    monkeypatch.setattr(plugins, "entry_points", lambda group: entries)
    monkeypatch.setattr(plugins, "_has_searched", False)
    assert housedash.run("stock_flow", "path").summary["peak"] > 0
    assert f"The plug-in faulty ({target}) is broken" in caplog.text
    with pytest.raises(InputError, match=r"faulty .* is broken"):
        housedash.run("faulty", "path")


class Undeclared(hd.Parameters):
    share: float = 0.5


class WithoutDefault(hd.Parameters):
    share: Annotated[float, SHARE]


class OutOfRange(hd.Parameters):
    share: Annotated[float, SHARE] = 2


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"parameters": Undeclared}, r"Write it as `share: Annotated\[float, Number"),
        ({"parameters": WithoutDefault}, "End its line with `= VALUE`"),
        ({"parameters": OutOfRange}, "share.* 0 to 1"),
        ({"name": "My model"}, "as in my_name"),
        ({"name": "switching"}, "in use"),
        ({"name": "outlook"}, "in use"),
        ({"name": "monitor"}, "in use"),
        ({"experiments": {"path": print}}, "Write experiments="),
        ({"caveats": "One."}, "Write caveats="),
        ({"presets": {"high": hd.Preset("High", {"momentum": 5})}}, "In the preset high"),
    ],
)
def test_a_mistake_in_a_declaration_is_refused_with_what_to_write(changes, message):
    before = dict(MODELS)
    with pytest.raises(InputError, match=message):
        housedash.register(replace(MODEL, **changes))
    assert before == MODELS


@pytest.mark.parametrize(
    ("parts", "message"),
    [
        ({"summary": {"y": 1.0}}, r"units=\{'y': 'fraction'\}"),
        ({"summary": {"x": np.zeros(3)}}, "Put a series in `tables`"),
        ({"tables": {"path": {"x": [1, 2]}}}, r"np\.array"),
        ({"tables": {"x": np.zeros(3)}}, "Write tables="),
        ({"warnings": "One."}, "Write warnings="),
        (None, r"must return Result\("),
    ],
)
def test_a_mistake_in_a_result_says_what_to_write(parts, message):
    housedash.register(
        computing(lambda _: parts and hd.Result(verdict="", units={"x": ""}, **parts))
    )
    with pytest.raises(HousedashError, match=message):
        housedash.run("stock_flow", "path")


def test_every_name_for_authors_exists_and_is_documented():
    for name in hd.__all__:
        assert getattr(hd, name).__doc__, name


@pytest.mark.long
def test_the_installed_example_works_and_an_edit_outdates_its_results(tmp_path):
    site, source = tmp_path / "site", shutil.copytree(EXAMPLE, tmp_path / "source")
    install = ["install", "--no-index", "--no-deps", "--no-build-isolation", "--target", site]
    subprocess.run([sys.executable, "-m", "pip", *install, source], check=True)
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(map(str, [site, ROOT]))}

    def python(*arguments):
        return subprocess.check_output([sys.executable, *arguments], env=environment, text=True)

    def last_year():
        result = json.loads(python("-m", "housedash", "run", "stock_flow", "path"))
        return result["tables"]["path"]["year"][-1]

    script = (
        "from housedash import plugins\n"
        "from housedash.web.app import create_app\n"
        "from tests.requests import post\n"
        "reply = post(create_app().server.test_client(), '', page='stock_flow')\n"
        "assert reply['panels']['headline']['props']['verdict']['children'], reply\n"
        "print(*plugins.stamps())"
    )
    assert last_year() == 30
    assert python("-c", script) == python("-c", script) != "\n"
    module = site / "stock_flow.py"
    module.write_text(module.read_text().replace("YEARS = 30", "YEARS = 9"))
    assert last_year() == 9


@pytest.mark.long
def test_the_notebook_runs_from_data_to_a_chart(tmp_path, monkeypatch):
    notebook = nbformat.read(NOTEBOOK, as_version=4)
    assert not any(cell.get("outputs") for cell in notebook.cells)
    monkeypatch.setenv("HOUSEDASH_HOME", str(with_cache(tmp_path / "home")))
    monkeypatch.setenv("HOUSEDASH_CACHE", str(tmp_path / "home" / "cache"))
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    nbclient.execute(notebook, cwd=str(tmp_path), timeout=900)
    shown = [out.get("data", {}) for cell in notebook.cells for out in cell.get("outputs", [])]
    charts = [data[kind] for data in shown for kind in data if "plotly" in kind]
    assert charts
    assert all(chart["data"] for chart in charts)
    assert not (tmp_path / "home" / "data").exists()
