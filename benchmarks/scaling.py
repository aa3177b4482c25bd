"""Time and peak memory at ten times the paths, the horizon and the grid, and at the limits.

Memory is what Python and NumPy allocate, as tracemalloc sees it; a kernel's own arrays are in it
too, since numba takes them from Python's allocator.
"""

import tracemalloc
from collections.abc import Mapping
from functools import cache
from itertools import count
from typing import NamedTuple

from benchmarks.report import median_seconds, report
from housedash.core.fields import Number, Value
from housedash.core.model import Model
from housedash.models import MODELS
from housedash.runner.scenario import Scenario, key_of

SLACK = 1.5  # For noise, and for arrays that outgrow the processor's caches.
SIZES = ("paths", "quarters", "steps", "points")

# The usual size and ten times it. Where the limit is nearer than that, a tenth of the limit and the
# limit. A map's cells grow with the square of its points a side.
GROWN = (
    ("switching", "irf", "paths", 1000, 10_000),
    ("switching", "irf", "quarters", 20, 200),
    ("switching", "simulation", "paths", 1000, 10_000),
    ("switching", "simulation", "quarters", 40, 400),
    ("switching", "policy_search", "paths", 1000, 10_000),
    ("switching", "bifurcation", "points", 300, 3000),
    ("switching", "bifurcation", "steps", 2000, 20_000),
    ("switching", "regime_map", "points", 126, 400),
    ("switching", "regime_map", "steps", 2000, 20_000),
    ("currency_union", "irf", "quarters", 40, 400),
    ("currency_union", "simulation", "quarters", 100, 1000),
    ("animal_spirits", "simulation", "paths", 200, 2000),
    ("animal_spirits", "irf", "quarters", 20, 200),
    ("animal_spirits", "correlations", "paths", 200, 2000),
    ("animal_spirits", "bifurcation", "points", 20, 200),
    ("animal_spirits", "stability", "points", 47, 150),
)
MAPS = {("switching", "regime_map", "points"), ("animal_spirits", "stability", "points")}
NEEDS = {"policy_search": {"target": "prices_at_risk"}}  # Its other target draws no paths.
_SEEDS = count(1)


class Cost(NamedTuple):
    """What one run takes."""

    seconds: float
    megabytes: float

    def __str__(self) -> str:
        """Both, with their units."""
        return f"{self.seconds * 1e3:,.1f} ms and {self.megabytes:,.1f} MB"


def cost(model: Model, experiment: str, sizes: Mapping[str, float]) -> Cost:
    """What an experiment takes at these sizes. Each scenario is measured once."""
    settings = {**NEEDS.get(experiment, {}), **sizes}
    scenario = Scenario.of(model, None, {key_of(experiment, k): v for k, v in settings.items()})
    return _measured(model, experiment, tuple(sorted(scenario.changes.items())))


@cache
def _measured(model: Model, experiment: str, changes: tuple[tuple[str, Value], ...]) -> Cost:
    """Past the result cache. Memory is taken on a new seed, so that it includes the draws."""
    scenario = Scenario.of(model, None, dict(changes))
    compute, inputs = model.experiments[experiment].compute, scenario.inputs(experiment)
    once = median_seconds(lambda: compute(inputs), 1)
    seconds = once if once > 2 else median_seconds(lambda: compute(inputs), 3 if once > 0.2 else 15)
    if "seed" in inputs.settings.declared():
        inputs = scenario.edited({key_of(experiment, "seed"): next(_SEEDS)}).inputs(experiment)
    tracemalloc.start()
    compute(inputs)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return Cost(seconds, peak / 1e6)


def tenfold() -> None:
    """One size at a time."""
    for name, experiment, size, few, many in GROWN:
        small, large = (cost(MODELS[name], experiment, {size: n}) for n in (few, many))
        work = (many / few) ** (2 if (name, experiment, size) in MAPS else 1)
        time, memory = large.seconds / small.seconds, large.megabytes / small.megabytes
        report(
            f"{name} {experiment}, {many:,} {size}",
            str(large),
            f"at {few:,} {small}, ratios {time:.1f} and {memory:.1f} for {work:.1f}x the work",
            f"within {SLACK} of the work",
            max(time, memory) <= SLACK * work,
        )


def at_the_limits() -> None:
    """All of an experiment's sizes at their most, against all at their defaults."""
    for model in MODELS.values():
        for name, experiment in model.experiments.items():
            sizes = {
                size: field.bounds[1]
                for size, field in experiment.settings.declared().items()
                if size in SIZES and isinstance(field, Number)
            }
            if sizes and not experiment.heavy:
                usual, most = cost(model, name, {}), cost(model, name, sizes)
                report(
                    f"{model.name} {name}, every size at its limit",
                    str(most),
                    f"at the defaults {usual}, ratios {most.seconds / usual.seconds:.1f} and "
                    f"{most.megabytes / usual.megabytes:.1f}",
                )


def main() -> None:
    """Both sizes of each pair are measured in the same run."""
    tenfold()
    at_the_limits()


if __name__ == "__main__":
    main()
