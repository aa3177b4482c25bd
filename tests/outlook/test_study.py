"""Outlook as a whole: with and without data, in every model, and on its page."""

import json
from functools import partial
from urllib.parse import parse_qsl

import numpy as np
import pytest
from pytest import approx

import housedash
from housedash.core.policy import Policy
from housedash.runner import scenario_files, warm_up
from housedash.runner.scenario import Scenario
from housedash.studies.outlook import OUTLOOK
from housedash.web.pages import PAGES
from housedash.web.tables import rows_of
from tests.data.samples import ROWS, text
from tests.homes import with_cache
from tests.requests import action, post, text_of, until

CAP = {"loan_to_value_change": -0.1}
HIKE = {"interest_rate_change": 0.02, "interest_rate_duration": 8}
paths = partial(housedash.run, "outlook", "paths")


def statuses(result):
    return {row["model"]: row["status"] for row in rows_of(result.tables["models"])}


@pytest.fixture
def client(client):
    warm_up.in_background(OUTLOOK).join()
    return client


@pytest.fixture
def own(tmp_path, monkeypatch, cli):
    """Store made-up series for one place."""
    monkeypatch.setenv("HOUSEDASH_HOME", str(with_cache(tmp_path)))

    def store(place, quarters=48, rents=True):
        rows = [[place, f"{y}Q{q}", p / r * 100, p, r] for y, q, p, r in ROWS[:quarters]]
        rows = [["country", "quarter", "real_price", "nominal_price", "rent"], *rows]
        (tmp_path / "mine.csv").write_bytes(text([row[: 5 if rents else 3] for row in rows]))
        assert cli("data", "import", tmp_path / "mine.csv")[0] == 0

    return store


@pytest.mark.parametrize(
    ("country", "expected"),
    [("NL", (-24.9, -4.2)), ("usa", (-15.4, 7.9)), ("Holland", (-24.9, -4.2))],
)
def test_it_works_with_an_empty_store_and_says_on_what(cli, country, expected):
    code, out, _ = cli("run", "outlook", "paths", "--set", f"country={country}")
    printed = json.loads(out)
    summary = printed["summary"]
    assert (code, summary["uses_own_data"], summary["last_quarter"]) == (0, False, "2023Q3")
    found = [100 * summary[name] for name in ("prices_at_risk", "median_3_years")]
    assert found == approx(expected, abs=0.1)
    assert "early 2024" in printed["warnings"][0]
    assert printed["tables"]["history"]["real_price"] == []


def test_the_same_data_give_what_ships(request):
    shipped = housedash.run("outlook", "forecast", country="SE", **CAP)
    request.getfixturevalue("stocked")
    for refit in (False, True):
        fresh = housedash.run("outlook", "forecast", country="SE", refit_fan=refit, **CAP)
        assert fresh.tables["history"]["date"][[0, -1]].tolist() == ["1970Q1", "2023Q3"]
        for name in ("median", "policy_median", "p05"):
            assert fresh.tables["fan"][name] == approx(shipped.tables["fan"][name], rel=1e-4)


def test_a_cap_in_every_model_that_has_one():
    result = paths(loan_to_value_phase_in=8, **CAP)
    assert "in 2028Q3 are 1.9% lower than with no change (range" in result.verdict
    assert list(statuses(result).values()) == ["answered"] * 3 + ["absent"]
    year_5 = {(r["outcome"], r["model"]): r["year_5"] for r in rows_of(result.tables["by_year"])}
    assert year_5["price", "switching"] == result.summary["effect_5_years"]
    assert year_5["overvaluation", "switching"] < 0 < year_5["rent", "life_cycle"]
    assert max(year_5["output", "animal_spirits"], year_5["young_ownership", "life_cycle"]) < 0
    alone = housedash.run("life_cycle", "policy_path", loan_to_value_phase_in=8, **CAP)
    assert year_5["price", "life_cycle"] == alone.tables["path"]["price"][4]
    assert result.summary["prices_at_risk"] == paths().summary["prices_at_risk"]


def test_models_that_end_on_the_other_side_are_named():
    result = paths(**HIKE)
    ends = [r["year_5"] for r in rows_of(result.tables["by_year"]) if r["outcome"] == "price"]
    assert np.sign(ends).tolist() == [-1, 1, 1, 1]
    assert result.verdict.endswith("In these, prices also fall for a time, but then overshoot.")
    assert any("moves against the shock" in each for each in result.warnings)


def studies(**values):
    from housedash.studies.outlook.paths import _published  # noqa: PLC0415

    rows = _published(Policy.of(values), "FR", 4 * 2023 + 2)
    return {row["label"]: (row["year"], row["estimate"]) for row in rows}


def test_published_estimates_stand_only_beside_their_own_kind_of_move():
    passing = studies(interest_rate_start=2, **HIKE)
    assert passing["Meta-study"] == approx((2026, -0.03844))
    ((year, size),) = studies(interest_rate_change=0.005).values()
    assert (np.isnan(year), size) == (True, -0.1)
    for size in (-0.05, -0.2):
        assert studies(loan_to_value_change=size)["Ireland 2015"] == (2028.5, -0.088)
    assert list(studies(loan_to_value_change=0.1)) == ["58 studies"]
    for other in (CAP | HIKE, {"supply_elasticity_change": 1}, {"interest_rate_path": "3 4 2"}):
        assert studies(**other) == {}


def test_the_meta_study_is_quoted_as_its_tables_have_it(real_data):
    from housedash.studies import published  # noqa: PLC0415

    lines = (real_data / "meta_rate_response.csv").read_text(encoding="utf-8").splitlines()[2:]
    two_years = {line.split(" (")[0]: float(line.split(",")[-3]) / 100 for line in lines}
    for code in ("FI", "FR", "DE", "IT", "GB", "US", "baseline"):
        best, corrected, _ = published.beside("passing rate", 0.01, code)
        assert best["estimate"] == approx(two_years[f"implied {code}"])
    names = ("corrected", "wild-bootstrap lower", "wild-bootstrap upper")
    assert [corrected[f"estimate{end}"] for end in ("", "_low", "_high")] == approx(
        [two_years[f"WLS {name}"] for name in names]
    )


@pytest.mark.parametrize(
    ("held", "cause"), [({"rents": False}, "rents"), ({"quarters": 30}, "needs 40 quarters")]
)
def test_a_country_that_cannot_be_fitted_gets_the_fan_and_the_calibrated_models(own, held, cause):
    own("Poland", **held)
    result = paths(country="PL", loan_to_value_phase_in=8, **CAP)
    assert result.summary["effect_5_years"] is None
    assert np.isfinite(result.tables["fan"]["median"]).all()
    assert list(statuses(result).values()) == ["absent", "answered", "answered", "absent"]
    assert cause in result.warnings[0]
    assert "Models not fitted to the country give" in result.verdict


def test_what_cannot_be_answered_names_the_cause(own):
    with pytest.raises(housedash.InputError, match=r"needs the history.*none for Netherlands"):
        housedash.run("outlook", "replay")
    with pytest.raises(housedash.InputError, match=r"no house prices for 'Atlantis'.*AT, AU"):
        paths(country="Atlantis", **CAP)
    own("Poland")
    with pytest.raises(housedash.InputError, match=r"needs 10 countries.*your data have 1"):
        paths(country="PL", refit_fan=True)
    own("NL", quarters=16)
    with pytest.raises(housedash.InputError, match=r"needs 20 quarters.*Netherlands has 16"):
        paths()


@pytest.mark.parametrize("page", ["outlook", "replay"])
@pytest.mark.parametrize("end", [0, 1], ids=["low", "high"])
@pytest.mark.parametrize("lever", PAGES["outlook"].levers[1:])
def test_every_panel_draws_at_the_ends_of_every_lever(client, stocked, page, lever, end):
    query = f"{lever}={Policy.number(lever).bounds[end]}&interest_rate_duration=8"
    reply = post(client, query, page=page)
    assert (reply["message"], set(reply["panels"])) == ("", set(PAGES[page].parts))
    assert "No result" not in str(reply["panels"])
    assert "nan" not in text_of(reply["panels"]["headline"]["props"]["verdict"]["children"])


def test_on_the_page_a_move_of_the_rate_lasts_two_years_until_she_says_otherwise(client):
    def after(query, *actions):
        return dict(parse_qsl(post(client, query, *actions, page="outlook")["query"]))

    slide = partial(action, "slide", key="interest_rate_change")
    assert after("", slide(value=0.02))["interest_rate_duration"] == "8"
    for_ever = action("choose", key="interest_rate_duration", value=0)
    through_zero = [slide(value=value) for value in (0.01, 0, -0.01)]
    assert "interest_rate_duration" not in after("", slide(value=0.02), for_ever, *through_zero)
    assert "interest_rate_duration" not in after("interest_rate_change=0.02", *through_zero)


def test_todays_levels_label_the_sliders_and_change_nothing(client):
    reply = post(client, "todays_cap=90&loan_to_value_change=-0.1&country=JP", page="outlook")
    assert reply["props"]["help:loan_to_value_change"]["children"] == "From 90% today to 80%."
    starts = reply["lists"]['{"action":"choose","key":"loan_to_value_start"}']
    assert [option["label"] for option in starts[:2]] == ["2023Q3", "2023Q4"]
    labelled = housedash.run("outlook", "forecast", todays_cap=90, todays_rate="1,5%", **CAP)
    assert labelled.summary == housedash.run("outlook", "forecast", **CAP).summary


def test_saved_scenarios_stand_side_by_side_in_the_table(client):
    policies = {"<b>Cap</b>": CAP | {"loan_to_value_phase_in": 8}, "Rate": HIKE}
    entries = [
        {"name": name, "scenario": scenario_files.to_document(Scenario.of(OUTLOOK, None, values))}
        for name, values in policies.items()
    ]
    ask = partial(post, client, "", lane="later", page="outlook", overlaid=entries)
    until(lambda: not ask(panels=["overlay_by_year"])["progress"])
    props = ask(panels=["overlay_by_year"])["panels"]["overlay_by_year"]["props"]
    words = text_of(props["body:overlay_by_year"]["children"]).replace("\N{MINUS SIGN}", "-")
    assert "Booms and busts <b>Cap</b> -0.1% -0.6% -1.1% -1.5% -1.9% Rate -3." in words
    assert "Home ownership under 35" in words
