"""Policies at the ends of their ranges, and what must hold of any model's path."""

from itertools import product

import numpy as np

from housedash.core.policy import TIMED_LEVERS, Policy
from tests.properties.soundness import check_result, check_words

TIMINGS = ({}, {"duration": 1}, {"duration": 8}, {"start": 19}, {"phase_in": 40, "duration": 120})


def extremes():
    """Each lever at each end with each timing, and then packages of the ends."""
    ends = {lever: Policy.number(f"{lever}_change").bounds for lever in TIMED_LEVERS}
    for lever, timing in product(TIMED_LEVERS, TIMINGS):
        for end in ends[lever]:
            yield {f"{lever}_{part}": value for part, value in {"change": end, **timing}.items()}
    names = [*(f"{lever}_change" for lever in ends), "intensity_of_choice_multiple"]
    for package in product(*((0, *both) for both in ends.values()), (0.1, 1, 10)):
        yield dict(zip(names, package, strict=True))
    yield {"interest_rate_path": "5 " + "10 0 " * 20}


def effects(result):
    return np.array([x for name, x in result.tables["path"].items() if name != "quarter"])


def check_path(result):
    path = result.tables["path"]
    check_result(result)
    check_words(result.summary["reading"])
    assert result.summary["reading"].endswith(".")
    assert np.isfinite(effects(result)).all()
    assert bool(result.summary["band"]) == ("price_low" in path)
    assert (path.get("price_low", path["price"]) <= path.get("price_high", path["price"])).all()
    assert result.warnings or np.abs(path["price"]).max() < 0.25
