"""Scenarios, and their round trips through links and files."""

import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import housedash
from housedash import InputError
from housedash.models.switching import MODEL
from housedash.runner import links, scenario_files
from housedash.runner.scenario import Scenario

DEFAULT = Scenario.of(MODEL)
FORMAT_1 = """{
  "format": 1, "model": "switching", "preset": "NL",
  "parameters": {"interest_rate": 0.03, "table": 4, "position_limits": true},
  "baseline": {"interest_rate": 0.04},
  "settings": {"irf": {"impulse": "interest_rate"}}
}"""


def test_a_value_moved_back_is_no_change():
    moved = DEFAULT.edited({"interest_rate": 0.04})
    assert moved.moved() == ["interest_rate"]
    assert moved.edited({"interest_rate": 0.01 + 0.02}) == DEFAULT


def test_beliefs_follow_the_table_unless_set():
    scenario = Scenario.of(MODEL, "NL", {"belief_gap": 0.1}).edited({"table": 4})
    assert scenario.changes == {"belief_gap": 0.1, "table": 4}
    assert (scenario.value("intensity_of_choice"), scenario.value("belief_gap")) == (5063, 0.1)


def test_a_new_axis_drops_the_old_zoom():
    zoomed = DEFAULT.edited({"bifurcation.lower": 0.02, "bifurcation.upper": 0.04})
    assert zoomed.edited({"bifurcation.axis": "loan_to_value"}).value("bifurcation.upper") == 1.1


@pytest.mark.parametrize(
    ("values", "words"),
    [
        (
            {"interest_rate": 3},
            "interest_rate cannot be 3: it must be a number from 0 to 0.1 (fraction a year)",
        ),
        ({"interest_rate": float("nan")}, "cannot be nan"),
        ({"interest_rate": True}, "cannot be True"),
        ({"interest_rate": np.zeros((3, 3))}, "interest_rate cannot be array"),
        ({"interest_rate": 10**400}, "interest_rate cannot be"),
        ({"intrest_rate": 0.03}, "Did you mean interest_rate?"),
        ({"table": 6}, "one of 3, 4, 5"),
        ({"position_limits": "maybe"}, "true or false"),
        ({"paths": 150.5}, "a whole number"),
        ({"paths": 10**9}, "from 100 to 10000"),
        ({"policy_quarter": 50, "quarters": 40}, "within the horizon of 40"),
        ({"preset": "FR"}, "Allowed: US, JP, GB"),
        ({"baseline": 3}, "baseline must hold names and values"),
    ],
    ids=range(13),
)
def test_bad_values_are_named_with_what_is_allowed(values, words):
    with pytest.raises(InputError) as error:
        housedash.run("switching", "simulation", **values)
    assert words in str(error.value)
    assert "\n" not in str(error.value)


def test_a_change_without_effect_is_reported():
    with pytest.warns(housedash.HousedashWarning) as caught:
        result = housedash.run(
            "switching", "stability", "uk", loan_to_value="70%", position_limits=False
        )
    assert [str(each.message) for each in caught] == list(result.warnings)
    assert result.warnings == ("loan_to_value has no effect unless position_limits is true.",)
    assert (result.scenario["preset"], result.scenario["parameters"]["loan_to_value"]) == (
        "GB",
        0.7,
    )


def test_a_bad_link_keeps_all_that_is_good():
    query = (
        "preset=XX&interest_rate=abc&loan_to_value=0.8&a.b.c=1&baseline.table=4&loan_to_value=0.7"
    )
    scenario, problems = links.from_query(MODEL, query)
    assert scenario.changes == {"loan_to_value": 0.8, "baseline.table": 4}
    causes = ("given twice", "preset 'XX'", "cannot be 'abc'", "prefix 'a.b'")
    assert all(cause in problem for cause, problem in zip(causes, problems, strict=True))


def test_a_link_past_the_limit_is_refused():
    assert "limit of 4,000" in links.from_query(MODEL, "a=1&" * 2000)[1][0]


@given(st.text("abe_.=&%0159-", max_size=30) | st.text(max_size=30))
def test_any_link_gives_a_scenario(text):
    assert links.from_query(MODEL, f"table=5&interest_rate={text}")[0].value("table") == 5


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_format_1_opens_however_it_was_saved(encoding):
    content = FORMAT_1.replace("\n", "\r\n").encode(encoding)
    assert links.to_query(scenario_files.from_bytes(content, "a.json")) == (
        "preset=NL&interest_rate=0.03&table=4&position_limits=true"
        "&baseline.interest_rate=0.04&irf.impulse=interest_rate"
    )


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "empty"),
        (b"[1]", "not a scenario"),
        (b"\x89PNG\xff\xfe\x01", "not text"),
        (FORMAT_1[:-9].encode(), "not valid JSON at line 5"),
        (b" " * 100_001, "larger than the limit of 100 kB"),
        (b"[" * 90_000, "nested too deeply"),
        (FORMAT_1.replace('"format": 1', '"format": 2').encode(), "newer housedash"),
        (FORMAT_1.replace("switching", "other").encode(), "Unknown model 'other'"),
        (FORMAT_1.replace("parameters", "parametres").encode(), "Did you mean parameters?"),
        (FORMAT_1.replace('"irf"', '"ifr"').encode(), "Unknown experiment"),
        (FORMAT_1.replace('{"interest_rate": 0.04}', "7").encode(), "must hold names and values"),
        (FORMAT_1.replace("0.03", "NaN").encode(), "cannot be nan"),
        (FORMAT_1.replace("0.03", "9" * 5000).encode(), "cannot be inf"),
        (FORMAT_1.replace('"table"', '"interest_rate"').encode(), "given twice"),
    ],
    ids=range(14),
)
def test_a_bad_file_is_refused_with_its_cause(content, words):
    with pytest.raises(InputError, match=r"^Cannot open 'mine\.json'") as error:
        scenario_files.from_bytes(content, "mine.json")
    assert words in str(error.value)


def test_a_results_scenario_is_a_file_that_reproduces_it():
    result = housedash.run("switching", "irf", "NL", baseline={"table": 4}, table=5, seed=7)
    scenario = scenario_files.from_bytes(json.dumps(result.scenario).encode(), "a")
    assert scenario.changes == {"table": 5, "baseline.table": 4, "irf.seed": 7}


def test_a_starting_point_of_ones_own_survives_links_files_and_reset():
    start = Scenario.starting_from(
        MODEL, "Côte d'Ivoire & <b>", {"belief_gap": 1.2, "latest_deviation": 0.4}
    )
    moved = start.edited({"interest_rate": 0.06, "belief_gap": 0.1}).with_baseline({})
    assert (start.moved(), start.value("simulation.start")) == ([], "latest")
    assert moved.value("baseline.belief_gap") == 1.2
    assert links.from_query(MODEL, links.to_query(moved)) == (moved, [])
    assert scenario_files.from_bytes(scenario_files.to_text(moved).encode(), "a") == moved
    assert moved.reset() == start
