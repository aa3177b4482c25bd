"""The units and the tables that Outlook's experiments share."""

import numpy as np

from housedash.core.policy import TIMED_LEVERS, Policy
from housedash.core.quarters import quarter_text
from housedash.core.result import Table
from housedash.core.settings import FLAG, TEXT

INDEX = "real price index"
EFFECT = "fraction of the price without the policy"
GAP = "fraction of the fundamental price"
UNITS = {
    **dict.fromkeys(["country", "name", "source", "vintage", "policy"], TEXT),
    **dict.fromkeys(["date", "last_quarter"], "calendar quarter"),
    "uses_own_data": FLAG,
    "quarter": "quarters since the last one without the policy",
    "year": "calendar year, with quarters as fractions",
    "real_price": INDEX,
    **dict.fromkeys(["effect", "effect_low", "effect_high", "largest_effect"], EFFECT),
    **dict.fromkeys(["gap_without", "gap_with"], GAP),
    "loan_to_value_change": "fraction, so -0.1 is ten points lower",
    "interest_rate_change": "fraction a year",
    "supply_elasticity_change": "elasticity",
}


def calendar(first: int, count: int) -> Table:
    """The columns that date so many quarters, from the one numbered `first`."""
    numbers = first + np.arange(count)
    return {"date": np.array(list(map(quarter_text, numbers.tolist()))), "year": numbers / 4}


def ahead_of(first: int, count: int) -> Table:
    """The same, with the quarters also counted from 1."""
    return {"quarter": np.arange(1, count + 1), **calendar(first, count)}


def levers(policy: Policy, first: int, count: int) -> Table:
    """The policy itself: each timed lever's change in each quarter."""
    changes = {f"{lever}_change": policy.changes(lever, count) for lever in TIMED_LEVERS}
    return {**ahead_of(first, count), **changes}
