"""Saved scenarios, their overlay and the brief, on the server's side."""

import base64
import io
import json
import zipfile

import numpy as np
import plotly.graph_objects as go
import pytest
from pytest import approx
from python_calamine import CalamineWorkbook

import housedash
from housedash.core.errors import InputError
from housedash.models import MODELS
from housedash.runner import saved, scenario_files, warm_up
from housedash.runner.scenario import Scenario
from housedash.runner.workbooks import workbook
from housedash.web.pages import PAGES
from tests.requests import action, post, text_of, until

HOSTILE = ["=1+1", "{=SUM(1)}", "<r><t>x</t></r>", "http://localhost/", "007", "a_x000D_b", "é\n😀"]
SMALL = "regime_map.points=10&regime_map.steps=500"


def entry(name, model="switching", page=None, **values):
    return saved.Saved(name, page or model, Scenario.of(MODELS[model], None, values)).to_entry()


def shelf(*entries, number=1):
    return json.dumps({"format": number, "scenarios": entries})


def sheets_of(content):
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    return {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}


def brief(client, query, kind, **more):
    def ready():
        reply = post(client, query, lane="brief", kind=kind, site="http://localhost/", **more)
        return "done" not in reply and reply

    return until(ready)


def test_a_kept_scenario_comes_back_whole_on_its_own_page(client):
    query = "preset=NL&interest_rate=0.03&baseline.interest_rate=0.04&irf.start=rest"
    keep = action("keep", name=" My \t plan ")
    (kept,) = post(client, query, keep, page="policy_search")["handouts"]
    recall = action("recall", entry=json.loads(kept["text"]))
    assert kept["name"] == "My plan"
    assert post(client, "", recall, page="policy_search")["query"] == query
    assert post(client, "", recall)["redirect"] == f"policy_search?{query}"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_file_of_all_models_scenarios_opens(encoding):
    entries = [entry(f"Zürich {name}", name) for name in MODELS]
    found = saved.from_bytes(shelf(*entries).encode(encoding), "all.json")
    assert [each.to_entry() for each in found] == entries


def test_the_most_that_can_be_kept_can_be_imported():
    own = {"own.name": "é" * 120, "own.belief_gap": 0.123456}
    entries = [entry("é" * 120, **own, **{"baseline.table": 4})] * saved.MAX_SCENARIOS
    content = json.dumps(
        {"format": 1, "scenarios": entries}, ensure_ascii=False, separators=(",", ":")
    )
    assert len(saved.from_bytes(content.encode(), "all.json")) == saved.MAX_SCENARIOS


def test_a_single_scenario_file_is_imported_under_its_own_name():
    text = scenario_files.to_text(Scenario.of(MODELS["us_boom"], "fitted"))
    (found,) = saved.from_bytes(text.encode(), "For the board.json")
    assert (found.name, found.page, found.scenario.preset) == ("For the board", "us_boom", "fitted")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (shelf(number=2), "needs a newer housedash"),
        (shelf(entry("Good"), {"name": "Bad", "scenario": {}}), "In 'Bad': It is not a scenario"),
        (shelf(7), 'needs a "name"'),
        (shelf(entry("Good") | {"name": ""}), "1 to 120 characters"),
        (shelf(*[{}] * 201), "the limit is 200"),
        (" " * 600_001, "limit of 600 kB"),
        ('{"format": 1, "scenarios": 3}', "must be a list"),
    ],
    ids=range(7),
)
def test_a_faulty_file_is_refused_whole(text, words):
    with pytest.raises(InputError, match=words):
        saved.from_bytes(text.encode(), "file.json")


def test_an_overlay_shows_each_scenarios_own_numbers_and_its_name_as_text(client):
    entries = [entry("<b>%{x}</b>", loan_to_value=0.7), entry("Other model", "us_boom")]
    reply = post(client, "", overlaid=entries, visible=PAGES["switching"].overlay_parts)
    figure = reply["panels"]["overlay_boom_path"]["figure"]
    drawn = np.frombuffer(base64.b64decode(figure["data"][0]["y"]["bdata"]), "<f4")
    expected = housedash.run("switching", "simulation", loan_to_value=0.7).tables["paths"]
    assert drawn == approx(expected["boom_path"], abs=1e-6)
    assert not any(markup in json.dumps(figure) for markup in ("<b>%{x}", "%{x}&lt;"))
    text = text_of(reply["panels"]["side_by_side"]["props"]["body:side_by_side"]["children"])
    assert "Boom peak +24.7% +20.5%" in text
    assert text.endswith("LTV cap 90% 70%")


def test_an_overlay_past_four_or_with_a_damaged_entry_says_so(client):
    reply = post(client, "", overlaid=[{"name": "Torn"}, *[entry("Fine")] * 4])
    assert "At most 4" in reply["message"]
    assert "cannot be overlaid" in reply["message"]
    assert "side_by_side" in reply["stamps"]


@pytest.mark.parametrize(
    "model", [pytest.param(name, marks=[pytest.mark.long] * (name == "us_boom")) for name in MODELS]
)
def test_every_models_overlay_draws(client, model):
    warm_up.in_background(MODELS[model]).join()
    request = {"page": model, "panels": PAGES[model].overlay_parts, "overlaid": [entry("A", model)]}

    def drawn():
        reply = post(client, "", lane="later", **request)
        return not reply["progress"] and reply["panels"]

    *charts, _ = until(drawn).values()
    assert [len(go.Figure(chart["figure"]).data) for chart in charts] == [4, 4]


def test_the_brief_holds_all_that_it_promises(client):
    query = f"loan_to_value=0.8&{SMALL}"
    reply = brief(client, query, "html", title="Caps", notes="For the board.")
    text = text_of(reply["body"])
    for part in (
        "Caps Lowering the LTV cap from 90% to 80%",
        "Notes For the board.",
        housedash.run("switching", "stability", loan_to_value=0.8).verdict,
        "LTV cap 90% 80%",
        "Discount factor at 5% R + alpha 1.0188 1.0188 Table 2",
        MODELS["switching"].caveats[0],
        MODELS["switching"].citation,
        f"housedash {housedash.__version__}",
        f"http://localhost/switching?{query}",
    ):
        assert part in text
    assert "Click" not in text
    assert len(reply["figures"]) == sum(
        p.is_chart and p.in_brief for p in PAGES["switching"].panels
    )


@pytest.mark.parametrize(
    "page", ["currency_union", "compare", "policy_search", "monitor", "estimate"]
)
def test_other_pages_have_a_brief_even_without_a_result(client, page):
    assert "Citations" in text_of(brief(client, "", "html", page=page)["body"])
    assert "summary" in sheets_of(
        base64.b64decode(brief(client, "", "xlsx", page=page)["workbook"])
    )


def test_the_workbook_holds_every_number_with_its_unit(client):
    query = f"loan_to_value=0.8&baseline=pinned&{SMALL}"
    reply = brief(
        client, query, "xlsx", title="=Caps", overlaid=[entry("Dear", interest_rate=0.06)]
    )
    sheets = sheets_of(base64.b64decode(reply["workbook"]))
    assert sheets["brief"][0] == ["title", "=Caps"]
    names, units, *rows = sheets["irf response"]
    for case, values in (
        ("scenario", {"loan_to_value": 0.8}),
        ("baseline", {}),
        ("saved: Dear", {"interest_rate": 0.06}),
    ):
        result = housedash.run("switching", "irf", **values)
        assert [row[names.index("Mean")] for row in rows if row[0] == case] == approx(
            result.tables["response"]["mean"]
        )
        assert [
            case,
            "irf",
            "Peak",
            approx(result.summary["peak"]),
            result.units["peak"],
            "peak",
        ] in sheets["summary"]
    assert units[1:] == [result.units[name] for name in result.tables["response"]]


def test_text_stays_text_in_a_workbook():
    content = workbook({"sheet": [HOSTILE, HOSTILE]})
    assert sheets_of(content)["sheet"] == [HOSTILE, HOSTILE]
    sheet = zipfile.ZipFile(io.BytesIO(content)).read("xl/worksheets/sheet1.xml")
    assert b"<f" not in sheet
    assert b"hyperlink" not in sheet


def test_notes_past_their_limit_are_refused(client):
    assert "10,000 characters" in brief(client, "", "html", notes="x" * 10_001)["message"]


def test_the_brief_credits_a_preset_and_lists_what_scenario_and_baseline_share(client):
    query = "preset=large_sector&belief_gain=0.01&baseline.belief_gain=0.01"
    text = text_of(brief(client, query, "html", page="currency_union")["body"])
    assert "4% 4% the starting point: A larger housing sector" in text
    assert "Learning rate (in both) 0.01 0.01" in text


def test_the_comparisons_brief_states_its_move(client):
    text = text_of(brief(client, "lever=intensity_of_choice", "html", page="compare")["body"])
    assert "What was chosen Choice Set to Move Intensity of choice Intensity, times 2" in text


def test_the_table_of_an_overlay_follows_a_setting_that_no_tile_uses(client):
    replies = (post(client, query, overlaid=[entry("A")]) for query in ("", "irf.price_shock=0.1"))
    assert len({reply["stamps"]["side_by_side"] for reply in replies}) == 2


def test_an_overlays_python_computes_every_line(client, capsys):
    overlaid = [entry("Dear", interest_rate=0.06)]
    (code,) = post(client, "", action("python", panel="overlay_mean"), overlaid=overlaid)[
        "handouts"
    ]
    exec(code["text"], {})
    expected = [housedash.run("switching", "irf", interest_rate=r).verdict for r in (0.03, 0.06)]
    assert capsys.readouterr().out.splitlines() == expected


@pytest.mark.parametrize(
    "name", ["\U0001f468\u200d\U0001f4bb", "\U0001fa77", "\u0645\u06cc\u200c\u0634\u0648\u062f"]
)
def test_a_name_may_hold_joiners_and_new_emoji(name):
    assert saved.valid_name(name) == name
