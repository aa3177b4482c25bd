"""The life-cycle model, against brute force and against itself without each saving."""

import csv
import inspect
import resource
import time
from collections.abc import Callable
from dataclasses import replace
from itertools import islice, product
from typing import Any
from unittest import mock

import numpy as np

from benchmarks.report import median_seconds, report
from housedash.core.model import Inputs
from housedash.data.options import Options
from housedash.data.reading import chosen_sheets
from housedash.data.table_reading import header_of, read_table
from housedash.models.life_cycle import MODEL, beliefs, household, market
from housedash.models.life_cycle.economy import Economy
from housedash.models.life_cycle.experiments import surface
from housedash.models.life_cycle.moments import profiles
from housedash.models.life_cycle.survey import HOUSEHOLDS, survey_of
from housedash.models.life_cycle.transition import RENT_LEARNING, Year, transition, young_ownership
from housedash.runner.scenario import Scenario
from tests.life_cycle import brute_force, surveys

ECONOMY = Economy.of(MODEL.parameters.of({}))


def inputs(experiment: str, **values: float) -> Inputs[Any, Any]:
    """A scenario against the default baseline."""
    return Scenario.of(MODEL, None, values).inputs(experiment)


def afresh(experiment: str, **values: float) -> Callable[[], object]:
    """A run that finds the baseline solved, and no other solution or remembered result."""

    def run() -> object:
        beliefs._solved.cache_clear()
        beliefs.expected_outlook.cache_clear()
        return inspect.unwrap(MODEL.experiments[experiment].compute)(inputs(experiment, **values))

    return run


def solve() -> None:
    """One life at one price, on one thread."""
    ours, fine = (
        median_seconds(lambda e=e: household.settled_outlook(e, 1.0, e.rent_ratio))
        for e in (ECONOMY, replace(ECONOMY, nodes=192))
    )
    baseline = f"192 nodes in place of 48 {fine * 1e3:.0f} ms, ratio {fine / ours:.1f}"
    report("Households, one solve", f"{ours * 1e3:.1f} ms", baseline, "15 ms", ours <= 0.015)


def against_brute_force(nodes: int) -> None:
    """The coarsest brute force whose largest error in ownership at any age is as small as ours."""
    small = replace(brute_force.SMALL, nodes=nodes)

    def ownership(economy: Economy) -> Any:
        return profiles(market.SteadyState.at(economy, 1.0, economy.rent_ratio))["ownership"]

    exact = ownership(replace(small, nodes=800))
    error = np.abs(ownership(small) - exact).max()
    fast = median_seconds(lambda: household.settled_outlook(small, 1.0, small.rent_ratio))
    brute_force.iterate_values(small, 10)
    for points in (50, 70, 100, 140, 200, 280, 400, 560, 800):
        start = time.perf_counter()
        solved = brute_force.iterate_values(small, points)
        slow = time.perf_counter() - start
        if (theirs := np.abs(brute_force.ownership_by_age(small, *solved) - exact).max()) <= error:
            break
    report(
        f"Households, one small solve on {nodes} nodes",
        f"{fast * 1e3:.1f} ms, error {error:.4f}",
        f"brute force on {points} points {slow * 1e3:.0f} ms, error {theirs:.4f}, "
        f"ratio {slow / fast:.0f}",
        "50x",
        slow / fast >= 50,
    )


def equilibria() -> None:
    """Each on all cores, against the same on one."""
    for what, run, target in (
        ("an 80% cap on impact", afresh("equilibrium", loan_to_value=0.8), 0.3),
        ("a 4% rate on impact", afresh("equilibrium", interest_rate=0.04), 0.3),
        ("an 80% cap in the long run", afresh("long_run", loan_to_value=0.8), 1),
        ("14 stylised years", afresh("history"), 3),
    ):
        repeats = 5 if target < 3 else 1
        ours = median_seconds(run, repeats)
        with mock.patch("os.cpu_count", return_value=1):
            alone = median_seconds(run, repeats)
        baseline = f"one thread {alone:.2f} s, ratio {alone / ours:.1f}"
        report(f"Households, {what}", f"{ours:.2f} s", baseline, f"{target} s", ours <= target)


def policy_paths() -> None:
    """Ten years, against ten equilibria that share nothing. A fading rate is the most work."""
    alone = 10 * median_seconds(afresh("equilibrium", loan_to_value=0.8), 5)
    for what, policy in (
        ("a lasting cap", {"loan_to_value_change": -0.1}),
        ("two years of higher rates", {"interest_rate_change": 0.02, "interest_rate_duration": 8}),
        ("a fading rise in the rate", {"interest_rate_change": 0.03, "interest_rate_fade": 0.95}),
    ):
        values = {f"policy_path.{name}": value for name, value in policy.items()}
        ours = median_seconds(afresh("policy_path", **values), 3)
        baseline = f"ten separate equilibria {alone:.2f} s, ratio {alone / ours:.1f}"
        report(f"Households, the path of {what}", f"{ours:.2f} s", baseline, "2.9 s", ours <= 2.9)


def rent_learning() -> None:
    """How the path after an 80% cap depends on the speed at which rents are learnt."""
    before, cap = MODEL.parameters.of({}), MODEL.parameters.of({"loan_to_value": 0.8})
    young = young_ownership(market.baseline_state(ECONOMY).flows)

    def effects(*years: Year) -> str:
        changes = np.array(years) / (1, ECONOMY.rent_ratio, 1) - (1, 1, young)
        return f"price, rent and young owners {(100 * changes.T).round(1).tolist()}"

    end = market.long_run(cap, before)
    limit = "long run: " + effects(Year(end.price, end.rent, young_ownership(end.flows)))
    for learning in (0, 0.1, RENT_LEARNING, 0.5):
        path = list(islice(transition([cap], before, learning=learning), 80))
        what = f"Households, years 1, 5 and 80 if {learning:g} of the error in rents is learnt"
        report(what, effects(path[0], path[4], path[79]), limit)


def preview() -> None:
    """Reading the stored surface, against the exact equilibrium."""
    start = time.perf_counter()
    stored = surface.prepare(inputs("equilibrium"))
    built, errors, quick, exact = time.perf_counter() - start, [], [], []
    surface.read(inputs("equilibrium", expected_growth=0.02), stored)  # Loads what it imports.
    for growth, share in product((-0.07, -0.03, 0.01, 0.03, 0.05), (0.2, 0.5, 0.8)):
        case = inputs("equilibrium", expected_growth=growth, attentive_share=share)
        start = time.perf_counter()
        near = surface.read(case, stored)
        middle = time.perf_counter()
        true = MODEL.experiments["equilibrium"].compute(case)
        quick.append(middle - start)
        exact.append(time.perf_counter() - middle)
        if near:
            errors.append(abs(float(near.summary["price"]) / float(true.summary["price"]) - 1))
    report(
        f"Households, a preview (surface built in {built:.1f} s)",
        f"at most {max(quick) * 1e3:.1f} ms; in {len(errors)} of {len(quick)} cases, price off by "
        f"{np.median(errors):.1%} at the median and {max(errors):.1%} at most",
        f"exact {np.median(exact) * 1e3:.0f} ms, ratio {np.median(exact) / np.median(quick):.0f}",
        "50 ms",
        max(quick) <= 0.05,
    )


def reading() -> None:
    """From a CSV file to the histogram, against splitting its cells alone."""
    content = surveys.as_csv(surveys.drawn_households(100_000)).encode()

    def read() -> object:
        header = header_of(chosen_sheets(content, Options()), HOUSEHOLDS)
        return survey_of(ECONOMY, read_table(header, "mine.csv", Options()).table.data)

    ours = median_seconds(read, 3)
    bare = median_seconds(lambda: list(csv.reader(content.decode().splitlines())), 3)
    baseline = f"{ours / bare:.0f} times csv.reader alone"
    report("Households, 100,000 rows to a histogram", f"{ours:.2f} s", baseline, "5 s", ours <= 5)


def main() -> None:
    """Memory is taken before brute force and the large table can add to it."""
    MODEL.compile_rest()
    solve()
    equilibria()
    policy_paths()
    rent_learning()
    preview()
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    report("Households, peak memory", f"{peak:.0f} MB", "the whole process", "600 MB", peak < 600)
    reading()
    against_brute_force(ECONOMY.nodes)
    against_brute_force(2 * ECONOMY.nodes)


if __name__ == "__main__":
    main()
