"""One move across models: against each model's own experiments, and closed forms."""

import csv
import io
import json

import numpy as np
import plotly.graph_objects as go
import pytest
from pytest import approx
from python_calamine import CalamineWorkbook

import housedash
from housedash.core.model import Inputs
from housedash.core.moves import UNSURE
from housedash.core.settings import NoSettings
from housedash.models import MODELS
from housedash.runner import links, warm_up
from housedash.runner.execute import compute
from housedash.runner.scenario import Scenario
from housedash.studies import comparison
from housedash.studies.agreement import OUTCOMES, Signs, sentence
from housedash.studies.move import Move
from housedash.web.tables import rows_of
from tests.requests import action, post, text_of, until

MOVES = {
    "loan_to_value": -0.1,
    "interest_rate": 0.005,
    "supply_elasticity": 1,
    "intensity_of_choice": 2,
}
ABSENT = {
    "loan_to_value": {"currency_union"},
    "intensity_of_choice": {"currency_union", "life_cycle", "us_boom"},
}


def effects(lever):
    rows = rows_of(housedash.compare(lever, MOVES[lever]).tables["effects"])
    return {(row["model"], row["outcome"]): row["value"] for row in rows}


def summary(*arguments, **values):
    return housedash.run(*arguments, **values).summary


@pytest.mark.parametrize("lever", MOVES)
def test_every_cell_has_a_value_or_a_reason(lever):
    tables = housedash.compare(lever, MOVES[lever]).tables
    assert list(tables["effects"]) == ["model", "outcome", "value", "unit", "note"]
    rows = rows_of(tables["effects"])
    assert [(r["model"], r["outcome"]) for r in rows] == [(m, o) for m in MODELS for o in OUTCOMES]
    assert all(row["note"] and row["unit"] for row in rows)
    silent = MODELS.keys() - {row["model"] for row in rows if row["value"] is not None}
    assert silent == ABSENT.get(lever, set())
    for row in rows_of(tables["readings"]):
        assert row["reading"]
        assert bool(row["duration"]) == bool(row["origin"]) == (row["model"] not in silent)


def test_the_switching_price_includes_the_gordon_formulas_move():
    found = effects("interest_rate")
    discount = summary("switching", "stability")["gross_discount"]
    dearer = discount + 0.005 / 4 / 1.00342  # Sweden's rents grow by 0.342% a quarter.
    gordon = 100 * ((discount - 1) / (dearer - 1) - 1)
    assert found["switching", "price_long_run"] == approx(gordon, rel=1e-6)
    assert found["switching", "price_on_impact"] == approx(gordon, rel=1e-6)  # From rest, X stays.


def test_a_rate_move_reaches_each_model_in_its_own_unit():
    found = effects("interest_rate")
    union = housedash.run("currency_union", "irf", basis_points_a_year=50).tables["learning"]
    two_years = (union["home_price"][8] + union["foreign_price"][8]) / 2
    assert found["currency_union", "price_after_2_years"] == approx(two_years)
    banks = summary("animal_spirits", "irf", impulse="rate", size=0.5, quarters=40)
    assert found["animal_spirits", "price_on_impact"] == approx(banks["house_price_impact"])
    assert found["animal_spirits", "output"] == approx(banks["output_furthest"])
    households = summary("life_cycle", "long_run", interest_rate=0.035)
    assert found["life_cycle", "price_long_run"] == approx(100 * (households["price"] - 1))


def test_a_cap_agrees_with_each_models_own_page():
    found = effects("loan_to_value")
    old, new = (
        summary("switching", "simulation", start="boom", loan_to_value=x) for x in (0.9, 0.8)
    )
    assert found["switching", "boom_size"] == approx(100 * (new["boom_peak"] - old["boom_peak"]))
    deeper = old["prices_at_risk"] - new["prices_at_risk"]
    assert found["switching", "prices_at_risk"] == approx(100 * deeper)
    owners = summary("life_cycle", "ownership", loan_to_value=0.8)
    gained = owners["ownership"] - owners["ownership_before"]
    assert found["life_cycle", "ownership"] == approx(100 * gained, abs=1e-6)
    old, new = (summary("us_boom", "path", boom_loan_to_value=x) for x in (1.1, 1))
    assert found["us_boom", "price_after_6_years"] == approx(
        100 * (new["price_2007"] / old["price_2007"] - 1)
    )
    assert found["us_boom", "leverage"] == approx(
        100 * (new["leverage_2007"] - old["leverage_2007"])
    )


def test_a_sign_that_flips_on_the_coarse_grid_is_not_counted():
    result = housedash.compare("loan_to_value", -0.1)
    tables = result.tables
    assert result.verdict.endswith("In US boom, some depend on the grid and are left out.")
    cells = {row["outcome"]: row for row in rows_of(tables["effects"]) if row["model"] == "us_boom"}
    coarse = [summary("us_boom", "path", grid="coarse", boom_loan_to_value=x) for x in (1.1, 1)]
    assert coarse[1]["peak_price"] - coarse[0]["peak_price"] < 0 < cells["boom_size"]["value"]
    assert [cells[name]["note"].endswith(UNSURE) for name in ("boom_size", "leverage")] == [
        True,
        False,
    ]
    assert tables["signs"]["signs"][list(OUTCOMES).index("boom_size")] == "one model"


def test_no_move_has_no_effect():
    result = housedash.compare("interest_rate", 0)
    assert np.nanmax(np.abs(result.tables["effects"]["value"])) < 1e-4
    assert result.verdict.startswith("Nothing moves")


def test_a_move_past_a_models_range_is_its_reason():
    move = Move.of({"lever": "supply_elasticity", "supply_elasticity_change": -0.5})
    assert "would be -0.5, and this model takes 0 to 5" in comparison.reading_of(
        MODELS["life_cycle"], move
    )


def test_a_move_that_no_model_takes_says_so():
    assert housedash.compare("supply_elasticity", -3).verdict.startswith("No model takes")


def test_models_that_fail_or_are_not_done_leave_the_others_standing():
    move = Move.of({})
    inputs = Inputs(move, move, NoSettings.of({}))
    quick = {n: t for n, t in comparison.tasks(inputs).items() if n.startswith(("swi", "ani"))}
    parts = {name: compute(*task) for name, task in quick.items()} | {"us_boom before": "Stuck."}
    result = comparison.compute(Inputs(move, move, inputs.settings, parts=parts))
    statuses = result.tables["readings"]["status"].tolist()
    assert statuses == ["answered", "absent", "answered", "pending", "failed"]
    assert result.verdict.endswith("Still to come: Households.")
    assert result.tables["effects"]["note"][-1] == "No solution. Stuck."


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        (
            {"output": [1, np.nan]},
            "no two models give a sign for the same outcome. A alone finds higher output.",
        ),
        ({"output": [-1, 0.01, -2]}, "the models agree on lower output. No signs differ."),
        (
            {"boom_size": [1, 2], "leverage": [-1, 1, 3]},
            "the models agree on larger booms. They differ on leverage: down in A; up in B and C.",
        ),
        (
            {"price_after_2_years": [-1, 1], "price_after_6_years": [1, -1], "output": [1, -1]},
            (
                "the models agree on no sign. They differ on prices after 2 and 6 years, and on "
                "output."
            ),
        ),
    ],
)
def test_the_sentence_follows_the_signs(values, expected):
    signs = {name: Signs.of(dict(zip("ABC", row, strict=False))) for name, row in values.items()}
    assert sentence("it", signs) == f"With it, {expected}"


def test_the_command_gives_the_same_numbers_in_every_format(cli, tmp_path):
    command = ("compare", "--lever", "loan_to_value", "--change", "-0.1")
    code, out, _ = cli(*command)
    values = json.loads(out)["tables"]["effects"]["value"]
    assert (code, values) == (0, list(effects("loan_to_value").values()))
    rows = csv.DictReader(io.StringIO(cli(*command, "--format", "csv")[1]))
    assert [float(row["value"]) if row["value"] else None for row in rows] == values
    cli(*command, "--out", tmp_path / "cap.xlsx")
    sheet = CalamineWorkbook.from_path(tmp_path / "cap.xlsx").get_sheet_by_name("effects")
    assert [None if row[2] == "" else row[2] for row in sheet.to_python()[1:]] == approx(values)


@pytest.mark.parametrize(
    ("lever", "change", "words"),
    [
        ("ltv", "-0.1", "one of loan_to_value"),
        ("loan_to_value", "-10", "-0.1 is ten points lower"),
        ("interest_rate", "100", "0.01 is 100 basis points"),
        ("intensity_of_choice", "0", "from 0.01 to 100"),
        ("supply_elasticity", "nan", "cannot be 'nan'"),
    ],
)
def test_a_bad_move_names_what_is_allowed(cli, lever, change, words):
    code, out, err = cli("compare", "--lever", lever, "--change", change)
    assert (code, out, err.count("\n")) == (2, "", 1)
    assert words in err


def test_a_rate_may_be_given_in_basis_points_or_per_cent():
    sizes = {Move.of(Move.values_for("interest_rate", x)).change for x in ("50bp", "0.5%", 0.005)}
    assert sizes == {0.005}


def test_on_the_page_fast_models_come_first_and_slow_ones_fill_in(client):
    warm_up.in_background(comparison.COMPARISON).join()
    slide = action("slide", key="supply_elasticity_change", value=0.35)
    reply = post(client, "", slide, page="compare")
    assert (
        links.from_query(comparison.COMPARISON, reply["query"])[0].value("lever")
        == "supply_elasticity"
    )
    verdict = reply["panels"]["headline"]["props"]["verdict"]["children"]
    assert verdict.endswith("Still to come: Households and US boom.")
    assert "%" in text_of(reply["panels"]["effects"]["props"]["body:effects"]["children"])

    def finished():
        later = post(
            client, reply["query"], lane="later", page="compare", panels=list(reply["stamps"])
        )
        return not later["progress"] and later["panels"]

    panels = until(finished)
    assert {name: panel["stamp"] for name, panel in panels.items()} == reply["stamps"]
    expected = housedash.compare("supply_elasticity", 0.35).verdict
    assert panels["headline"]["props"]["verdict"]["children"] == expected
    assert go.Figure(panels["prices"]["figure"]).data


@pytest.mark.parametrize("lever", MOVES)
def test_each_reading_leads_to_a_valid_scenario_on_its_models_page(lever):
    for model in MODELS.values():
        if not isinstance(reading := model.read_move(lever, MOVES[lever]), str):
            assert Scenario.of(model, None, reading.shown).changes
