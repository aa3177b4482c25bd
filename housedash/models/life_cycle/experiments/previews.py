"""What each experiment shows while a main lever is dragged, from `lines` or from the `surface`."""

from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np

from housedash.core.model import Inputs
from housedash.core.result import Result
from housedash.models.life_cycle import moments
from housedash.models.life_cycle.clearing import Prices
from housedash.models.life_cycle.experiments import (
    common,
    equilibrium,
    expectations,
    history,
    long_run,
    ownership,
    profiles,
    surface,
)
from housedash.models.life_cycle.experiments.lines import Arrays, Line, Words, group, grouped
from housedash.models.life_cycle.market import Market, Pulse, rebuilt
from housedash.models.life_cycle.market import long_run as steady_state
from housedash.models.life_cycle.parameters import LifeCycleParameters

_Inputs = Inputs[LifeCycleParameters, Any]


def _solve_markets(inputs: _Inputs, pulse: Pulse) -> tuple[Arrays, Words]:
    """The scenario and its baseline, and if they do not differ, the example of a lower cap."""
    p, baseline = inputs.parameters, rebuilt(inputs.baseline, inputs.parameters)

    def solved(case: LifeCycleParameters) -> Arrays:
        market = Market.of(case, baseline, inputs.table)
        now, flows = market.equilibrium((case.expected_growth, 0.0), pulse=pulse)
        pulse()
        this_year = {
            "prices": np.array([now.price, now.rent, market.rent]),
            "totals": np.array([each.totals for each in flows]),
        }
        calm = case.model_copy(update={"expected_growth": 0.0, "attentive_share": 0.0})
        sums = grouped({"impact": moments.tenure(flows, market.shares, now.rent)})
        return {**this_year, **sums, **_solve_long_run(calm, baseline)}

    cases = {"own": solved(p), "baseline": solved(baseline)}
    if ownership.needs_example(p, *(_prices(each) for each in cases.values())):
        cases["example"] = solved(p.model_copy(update={"loan_to_value": ownership.EXAMPLE_CAP}))
    market = Market.of(p, baseline, inputs.table)
    return grouped(cases), (market.households, *market.warnings)


@lru_cache(maxsize=8)  # Expectations play no part in it, so many nodes share one.
def _solve_long_run(p: LifeCycleParameters, baseline: LifeCycleParameters) -> Arrays:
    state = steady_state(p, baseline)
    groups = {
        "long_run": moments.tenure([state.flows], np.ones(1), state.rent),
        "profiles": {"age": state.economy.ages.astype(float), **moments.profiles(state)},
    }
    return {"settled": np.array(long_run.Settled.of(state, p, baseline)), **grouped(groups)}


def _prices(case: Arrays) -> Any:
    return np.array([case["prices"][:2], case["settled"][:2]])


def _equilibrium(inputs: _Inputs, arrays: Arrays, words: Words) -> Result:
    price, rent, baseline_rent = arrays["own prices"].tolist()
    found = equilibrium.report(
        inputs.parameters,
        Prices(price, rent),
        arrays["own totals"],
        baseline_rent,
        words[0],
        words[1:],
    )
    return equilibrium.with_remarks(found, inputs)


def _long_run(inputs: _Inputs, arrays: Arrays, _words: Words) -> Result:
    ages, by_age = (arrays[f"own profiles {name}"] for name in ("age", "ownership"))
    settled = long_run.Settled(*arrays["own settled"].tolist())
    return long_run.report(inputs, settled, ages.astype(int), by_age)


def _profiles(inputs: _Inputs, arrays: Arrays, _words: Words) -> Result:
    means = group(arrays, "own profiles")
    return profiles.report(inputs.parameters, means.pop("age").astype(int), means)


def _ownership(inputs: _Inputs, arrays: Arrays, words: Words) -> Result | None:
    p = inputs.parameters
    own, before, example = (group(arrays, name) for name in ("own", "baseline", "example"))
    if not example and ownership.needs_example(p, _prices(own), _prices(before)):
        return None
    cases = {p: own, rebuilt(inputs.baseline, p): before}

    def outcome(case: LifeCycleParameters) -> ownership.Outcome:
        found = cases.get(case, example)
        sums = {horizon: group(found, horizon) for horizon in ownership.HORIZONS}
        return ownership.Outcome(_prices(found), sums, words[0], words[1:])

    return ownership.report(inputs, outcome)


def _elasticity_scale(elasticity: Any) -> Any:
    """Demand says little about the level of prices, so the first tenths matter most."""
    return np.log(elasticity + 0.05)


_CAPS = (70, 72, 74, 77, 80, 83, 86, 88, 90, 92, 95, 98, 101, 105)  # In per cent.
_LINES = tuple(
    Line(lever, nodes, _solve_markets, scale, shared_as="markets")
    for lever, nodes, scale in (
        ("loan_to_value", [cap / 100 for cap in _CAPS], np.asarray),
        ("interest_rate", (0.01, 0.02, 0.03, 0.04, 0.05, 0.06), np.asarray),
        ("supply_elasticity", (0.0, 0.1, 0.3, 0.8, 2.0, 5.0), _elasticity_scale),
        ("expected_growth", (-0.08, -0.05, -0.02, 0.0, 0.015, 0.03, 0.045, 0.06), np.asarray),
        ("attentive_share", (0.0, 0.15, 0.3, 0.5, 0.7, 0.85, 1.0), np.asarray),
    )
)
EQUILIBRIUM, LONG_RUN, OWNERSHIP, PROFILES = (
    tuple(line.preview(report) for line in _LINES)
    for report in (_equilibrium, _long_run, _ownership, _profiles)
)


def _solve_years(inputs: _Inputs, pulse: Pulse) -> tuple[Arrays, Words]:
    def progress(_done: int, _total: int) -> None:
        pulse()

    market = Market.of(inputs.parameters, inputs.baseline)
    return grouped(history.paths_in(market, replace(inputs, progress=progress))), ()


def _history(inputs: _Inputs, arrays: Arrays, _words: Words) -> Result:
    paths = {name: path for name in history.CASES if (path := group(arrays, name))}
    years = {"year": paths["model"]["year"].astype(int)}
    return history.report(inputs, {name: path | years for name, path in paths.items()})


def _expectations_on(market: Market, inputs: _Inputs) -> Result:
    """A gap in these curves is the preview's own, and no failure of the markets to clear."""
    found = expectations.report(market, inputs)
    verdict, *warnings = (
        surface.LEFT_OUT if text == common.NOT_CLEARED else text
        for text in (found.verdict, *found.warnings)
    )
    return replace(found, verdict=verdict, warnings=tuple(warnings))


def _history_on(market: Market, inputs: _Inputs) -> Result:
    return history.report(inputs, history.paths_in(market, inputs))


EXPECTATIONS = surface.preview(_expectations_on, has_gaps=True)
HISTORY = surface.preview(_history_on)
# The lever has only these five values, so nothing is interpolated.
HISTORY_BY_YEARS = Line("extrapolation_years", range(1, 6), _solve_years).preview(_history)
