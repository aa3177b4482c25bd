"""A policy's timing, and paths of rates as people paste them."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from housedash import InputError
from housedash.core.policy import Policy
from housedash.models.switching.market import fundamental_path

FIELD = Policy.declared()["interest_rate_path"]


@pytest.mark.parametrize(
    ("timing", "weights"),
    [
        ({}, [1, 1, 1, 1, 1, 1]),
        ({"start": 2}, [0, 0, 1, 1, 1, 1]),
        ({"phase_in": 4}, [0.25, 0.5, 0.75, 1, 1, 1]),
        ({"duration": 2}, [1, 1, 0, 0, 0, 0]),
        ({"start": 1, "phase_in": 2, "duration": 3}, [0, 0.5, 1, 1, 0, 0]),
    ],
)
@pytest.mark.parametrize("lever", ["loan_to_value", "interest_rate", "supply_elasticity"])
def test_a_lever_follows_its_timing(lever, timing, weights):
    policy = Policy.of({f"{lever}_{k}": v for k, v in (timing | {"change": 0.04}).items()})
    assert policy.changes(lever, 6) == pytest.approx(0.04 * np.array(weights))
    assert (policy.moved, policy.lasting_change(lever)) == ((lever,), 0.04 * weights[-1])


def test_the_rate_fades_once_it_is_phased_in():
    values = {"change": 0.01, "phase_in": 2, "fade": 0.5}
    policy = Policy.of({f"interest_rate_{name}": value for name, value in values.items()})
    assert policy.changes("interest_rate", 4) == pytest.approx([0.005, 0.01, 0.005, 0.0025])
    assert policy.lasting_change("interest_rate") == 0


@pytest.mark.parametrize(("stays", "after"), [(False, 0), (True, -0.005)])
def test_a_pasted_path_is_a_change_from_its_first_level(stays, after):
    policy = Policy.of({"interest_rate_path": "3 4.5 2.5", "interest_rate_path_stays": stays})
    assert policy.changes("interest_rate", 4).tolist() == [0.015, -0.005, after, after]


@pytest.mark.parametrize(
    "text",
    [
        "3\n3.5\n-0.25",
        "3.00\r\n3.50\r\n-0.25\r\n\r\n",
        "3\t3,5\t\N{MINUS SIGN}0,25",
        "3,0 %\n3,5\N{NO-BREAK SPACE}%\n-0,25%",
        "3,3.5,-0.25",
        "3, 3.5, -0.25",
        "3;3,5;-0,25",
        "Policy rate (%)\n3\n3.5\n-.25",
        "Policy rate\t3\t3.5\t-0.25",
        "Quarter\tRate\n2026Q4\t3\n2027-Q1\t3.5\n2027 q2\t-0.25",
        "2026Q4,3\n2027Q1,3.5\n2027Q2,-0.25",
        "\tQ4 2026\tQ1 2027\tQ2 2027\nRate\t3\t3.5\t-0.25",
        '"3"\n"3,5"\n"-0,25"',
        [3, 3.5, -0.25],
        np.array([3, 3.5, -0.25]),
    ],
)
def test_a_path_reads_as_spreadsheets_give_it(text):
    assert FIELD.read(text) == "3 3.5 -0.25"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("3", "today's rate and at least one more"),
        ("3\n\n4", "Entry 2 is empty"),
        ("3\t\t4", "Entry 2 is empty"),
        ("3\nabc\n4", "Entry 2, 'abc', is not a number"),
        ("#N/A\n3\n4", "Entry 1, '#N/A', is not a number"),
        ("3 nan 4", "'nan', is not a number"),
        ("3\t4\n5\t6", "Row 1 has 2 cells"),
        ("2026Q4\t3\n2027Q2\t4", "2027Q2 follows 2026Q4"),
        ("2026 2027 2028", "Leave out years"),
        ("300\n350", "write 350 basis points as 3.5"),
        ("3\n9", "Entry 2 of the path of rates is 600 bp from the first"),
        ("3 " * 82, "82 rates, and the limit is 81"),
        ("3 " * 100_000, "too long"),
        (None, "text or a list of numbers"),
    ],
    ids=lambda each: str(each)[:20],
)
def test_a_badly_pasted_path_gets_its_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        Policy.of({"interest_rate_path": text})


@given(st.text("0123456789 .,;%\t\nQq-ab", max_size=30))
def test_a_path_that_was_read_reads_the_same_again(text):
    read = FIELD.read(text)
    assert read is None or FIELD.read(read) == read


def test_the_fundamental_is_the_present_value_of_rents():
    discount, change = 1.0125, np.r_[np.full(8, 0.02), np.full(12, -0.005)]
    gross = discount + np.r_[change, np.full(5000, change[-1])] / 4
    by_summing = [(discount - 1) * np.cumprod(1 / gross[t:]).sum() for t in range(20)]
    assert fundamental_path(discount, change) == pytest.approx(by_summing, rel=1e-10)
    assert fundamental_path(discount, np.zeros(5)).tolist() == [1] * 5
