"""One move across models: against each model's own experiments, and closed forms."""

import csv
import io
import json
import re

import numpy as np
import plotly.graph_objects as go
import pytest
from pytest import approx
from python_calamine import CalamineWorkbook

import housedash
from housedash.core.model import Inputs
from housedash.core.moves import Effects
from housedash.core.settings import NoSettings
from housedash.models import MODELS
from housedash.runner import links, warm_up
from housedash.runner.execute import compute
from housedash.runner.scenario import Scenario
from housedash.studies import comparison
from housedash.studies.agreement import LARGEST, NEGLIGIBLE, OUTCOMES, Agreement, Signs, sentence
from housedash.studies.headline import Findings, headline
from housedash.studies.move import KINDS, Move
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


def effects(lever, kind="lasting"):
    rows = rows_of(housedash.compare(lever, MOVES[lever], kind).tables["effects"])
    return {(row["model"], row["outcome"]): row["value"] for row in rows}


def summary(*arguments, **values):
    return housedash.run(*arguments, **values).summary


@pytest.mark.parametrize("lever", MOVES)
def test_every_cell_has_a_value_or_a_reason(lever):
    tables = housedash.compare(lever, MOVES[lever], "lasting").tables
    assert list(tables["effects"])[:5] == ["model", "outcome", "value", "unit", "note"]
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


@pytest.mark.long
@pytest.mark.parametrize(("kind", "duration"), [("passing", 4), ("lasting", 0)])
@pytest.mark.parametrize("lever", ["loan_to_value", "interest_rate"])
def test_within_one_kind_every_model_gets_the_same_move(lever, kind, duration):
    found = effects(lever, kind)
    move = {f"{lever}_change": MOVES[lever], f"{lever}_duration": duration}
    two_years = {"animal_spirits": 8, "currency_union": 8, "life_cycle": 2}
    for model in two_years.keys() - ABSENT.get(lever, set()):
        horizon = {} if model == "life_cycle" else {"quarters": 41}
        price = housedash.run(model, "policy_path", **move, **horizon).tables["path"]["price"]
        assert found[model, "price_on_impact"] == approx(100 * price[0])
        assert found[model, "price_after_2_years"] == approx(100 * price[two_years[model]])
    start = "boom" if lever == "loan_to_value" else "rest"
    response = housedash.run("switching", "irf", impulse=lever, start=start, quarters=41, **move)
    mean = response.tables["response"]["mean"]
    assert found["switching", "price_after_2_years"] == approx(100 * mean[9])
    assert (found["us_boom", "price_on_impact"] is None) == (kind == "passing")


def test_a_rate_that_passes_moves_the_fundamental_by_one_years_interest():
    assert effects("interest_rate", "passing")["switching", "price_on_impact"] == approx(
        -0.5, abs=0.03
    )


def test_a_cap_that_passes_acts_as_a_lasting_one_until_it_is_undone():
    passing, lasting = (
        housedash.run(
            "switching", "irf", impulse="loan_to_value", loan_to_value_duration=quarters
        ).tables["response"]["mean"]
        for quarters in (4, 0)
    )
    assert passing[:5] == approx(lasting[:5])
    assert lasting[8] < passing[8] < 0


def test_a_lasting_rate_reaches_the_long_run_in_households_and_counts_in_the_worst_fall():
    found = effects("interest_rate")
    households = summary("life_cycle", "long_run", interest_rate=0.035)
    assert found["life_cycle", "price_long_run"] == approx(100 * (households["price"] - 1))
    assert found["switching", "prices_at_risk"] > 5  # The fundamental falls by 8%.


def test_with_no_choice_both_kinds_come_back_labelled():
    both = housedash.compare("interest_rate", 0.005)
    assert [line[:8] for line in both.verdict.splitlines()[:2]] == ["Passing:", "Lasting:"]
    for kind in ("passing", "lasting"):
        alone = housedash.compare("interest_rate", 0.005, kind)
        assert alone.verdict.startswith(kind.capitalize())
        for name, table in both.tables.items():
            rows = [row for row in rows_of(table) if row["kind"] == kind]
            assert rows
            assert rows == rows_of(alone.tables[name])


def test_a_lever_that_cannot_pass_has_one_comparison():
    assert set(housedash.compare("intensity_of_choice", 2).tables["effects"]["kind"]) == {"lasting"}
    refused = housedash.compare("intensity_of_choice", 2, "passing")
    assert refused.verdict.endswith("Choose a lasting move.")
    assert refused.summary["models"] == 0


def test_published_estimates_stand_beside_their_own_kind_of_move():
    rows = rows_of(housedash.compare("interest_rate", 0.005).tables["published"])
    assert [row["estimate"] for row in rows if row["kind"] == "lasting"] == approx([-0.1])
    assert {row["year"] for row in rows if row["kind"] == "passing"} == {2}


def test_the_headline_says_where_the_policy_rate_moves_against_the_shock():
    result = housedash.compare("interest_rate", 0.005, "passing")
    against = {r["model"]: r["policy_rate_against"] for r in rows_of(result.tables["readings"])}
    assert against.pop("currency_union") == approx(-0.007, abs=3e-4)
    assert set(against.values()) == {None}
    assert "against the shock in Currency union (\N{MINUS SIGN}7" in result.verdict


@pytest.mark.parametrize("lever", MOVES)
def test_the_headline_contradicts_neither_the_chart_nor_the_table(lever):
    result = housedash.compare(lever, MOVES[lever])
    kinds = dict.fromkeys(result.tables["signs"]["kind"])
    assert len(result.verdict.split()) <= 55 * len(kinds)
    for kind, line in zip(kinds, result.verdict.splitlines(), strict=False):
        way = -1 if "largest price fall" in line else 1
        for point in rows_of(result.tables["paths"]):
            if point["kind"] == kind and way * point["price"] <= -NEGLIGIBLE:
                assert MODELS[point["model"]].title in line
        for row in rows_of(result.tables["signs"]):
            if row["kind"] == kind and row["dissent"] and OUTCOMES[row["outcome"]].better:
                assert row["dissent"] in line
    assert ("fivefold" in result.verdict) == result.tables["signs"]["far_apart"].any()


def test_a_tighter_cap_has_costs_as_well_as_benefits():
    verdict = housedash.compare("loan_to_value", -0.1, "lasting").verdict
    benefits, costs = verdict.split("Benefits:")[1].split("Costs:")
    assert all(word in benefits for word in ("volatility", "leverage"))
    assert all(word in costs for word in ("output", "ownership under 35", "higher rents"))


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


def test_an_effect_within_the_grids_error_is_named_but_not_counted():
    result = housedash.compare("loan_to_value", -0.1, "lasting")
    tables = result.tables
    assert re.search(
        r"but prices rise in the US boom model \(\+[\d.]+%, sign unsure\)", result.verdict
    )
    cells = {row["outcome"]: row for row in rows_of(tables["effects"]) if row["model"] == "us_boom"}
    later = "price_after_6_years"
    assert cells[later]["value"] == approx(0.09, abs=0.02)
    assert [cells[name]["unsure"] for name in (later, "leverage")] == [True, False]
    row = rows_of(tables["signs"])[list(OUTCOMES).index(later)]
    assert (row["signs"], row["up"], row["dissent"]) == ("unsure", 0, "US boom")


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
    move = Move.of({"kind": "lasting"})
    inputs = Inputs(move, move, NoSettings.of({}))
    quick = {n: t for n, t in comparison.tasks(inputs).items() if n.startswith(("swi", "ani"))}
    parts = {name: compute(*task) for name, task in quick.items()} | {"us_boom before": "Stuck."}
    result = comparison.compute(Inputs(move, move, inputs.settings, parts=parts))
    statuses = result.tables["readings"]["status"].tolist()
    assert statuses == ["answered", "absent", "answered", "pending", "failed"]
    assert result.verdict.endswith("No solution in US boom. Still to come: Households.")
    assert result.tables["effects"]["note"][-1] == "No solution. Stuck."


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        (
            {LARGEST: [-1, -5]},
            "the largest price fall is 1.0% to 5.0% across models.",
        ),
        (
            {LARGEST: [-1, -5.1]},
            ("the largest price fall is 1.0% to 5.1% across models.\nSizes differ over fivefold."),
        ),
        (
            {LARGEST: [1, 2, -9]},
            (
                "the largest price rise is 1.0% to 2.0% across models, but prices "
                "fall in the C model (\N{MINUS SIGN}9.0%)."
            ),
        ),
        (
            {"output": [-1], "boom_size": [-1, -2]},
            (
                "no model finds a clear change in prices. Benefits: smaller booms. Costs: lower "
                "output."
            ),
        ),
        (
            {LARGEST: [2], "leverage": [-1, 1, 3], "output": [1, -1]},
            (
                "the largest price rise is 2.0% in the A model. Output: down in B, up in A. "
                "A dissents on leverage."
            ),
        ),
    ],
)
def test_the_headline_follows_the_numbers(values, expected):
    found = {n: Agreement(dict(zip("ABC", values.get(n, ()), strict=False))) for n in OUTCOMES}
    findings = Findings(found, dict.fromkeys("ABC", Effects({})))
    said = headline(Move.of({}), {"lasting": findings})
    assert said == f"Lasting: with the LTV cap 10 points lower, {expected}"


def test_the_sentence_on_signs_names_each_side():
    signs = {"leverage": Signs.of({"A": -1, "B": 1, "C": 0.01})}
    assert sentence("it", signs) == "With it: lower leverage in A; higher leverage in B."


def test_the_command_gives_the_same_numbers_in_every_format(cli, tmp_path):
    command = ("compare", "--lever", "loan_to_value", "--change", "-0.1")
    code, out, _ = cli(*command)
    values = json.loads(out)["tables"]["effects"]["value"]
    expected = [x for kind in KINDS for x in effects("loan_to_value", kind).values()]
    assert (code, values) == (0, expected)
    lasting = json.loads(cli(*command, "--kind", "lasting")[1])["tables"]["effects"]["value"]
    assert lasting == values[len(values) // 2 :]
    assert "one of both, passing, lasting" in cli(*command, "--kind", "brief")[2]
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
        move = Move.of(Move.values_for(lever, MOVES[lever]))
        for kind in KINDS:
            if not isinstance(reading := comparison.reading_of(model, move, kind), str):
                assert Scenario.of(model, None, reading.shown).changes
