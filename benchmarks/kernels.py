"""The sweep and the regime map, against a scalar numba loop and against pynamicalsys."""

import math

import numba
import numpy as np
from pynamicalsys import DiscreteDynamicalSystem

from benchmarks.report import median_seconds, report
from housedash.core.result import Floats
from housedash.models.switching import MODEL
from housedash.models.switching.dynamics import State, extremes
from housedash.models.switching.market import Market
from housedash.runner.scenario import Scenario

VALUES, STEPS, KEPT = 1000, 2000, 400
START = State.flat(0.01)


@numba.njit(inline="always")
def _step(x1: float, x2: float, x3: float, n1: float, h: float, p: Floats) -> tuple[float, ...]:
    """The model as one would first write it. `p` holds the fields of `Market`, in order."""
    r, beta, ltv, eps, limits, phi1 = p[0], p[1], p[2], p[3], p[4], p[5]
    dphi, delta, alpha, d, m, psi = p[6], p[7], p[8], p[9], p[10], p[11]
    z = beta * dphi * (x1 + alpha - r * x2) * x3
    n1 = delta * n1 + (1 - delta) / (1 + math.exp(min(z, 50.0)))
    s = limits * min(max((1 + x1 - ltv) / m if x1 > 0 else -x1, 0.0), 1.0)
    belief = phi1 + dphi * (1 - n1) * (1 - s)
    x = (belief * x1 - psi * (1 - d) * h) / (r + alpha + psi * d * eps)
    return x, x1, x2, n1, (1 - d) * h + d * eps * x


@numba.njit
def _scalar_sweep(markets: Floats) -> Floats:
    highest = np.full(len(markets), -np.inf)
    for i, p in enumerate(markets):
        x1, x2, x3, n1, h = 0.01, 0.01, 0.01, 0.5, 0.0
        for t in range(STEPS):
            x1, x2, x3, n1, h = _step(x1, x2, x3, n1, h, p)
            if t >= STEPS - KEPT:
                highest[i] = max(highest[i], x1)
    return highest


@numba.njit
def _mapping(u: Floats, p: Floats) -> Floats:
    return np.array(_step(u[0], u[1], u[2], u[3], u[4], p))


def _rows(markets: Market) -> Floats:
    return np.stack(np.broadcast_arrays(*vars(markets).values()), axis=-1).reshape(-1, 12) * 1.0


def main() -> None:
    """Time each route, after checking that all give the same answer."""
    scenario = Scenario.of(MODEL)
    markets = Market.of(scenario.parameters, interest_rate=np.linspace(0, 0.1, VALUES))
    rows = _rows(markets)
    system = DiscreteDynamicalSystem(mapping=_mapping, system_dimension=5, number_of_parameters=12)

    def ours() -> Floats:
        return extremes(markets, START, STEPS, KEPT)[1]

    def scalar() -> Floats:
        return _scalar_sweep(rows)

    def library() -> Floats:
        orbits = system.bifurcation_diagram(
            np.array(START), 0, rows[:, 0].copy(), STEPS, rows[0, 1:], transient_time=STEPS - KEPT
        )
        return orbits[1].max(axis=1)

    fast = median_seconds(ours)
    for name, route, target in (("a scalar numba loop", scalar, 8), ("pynamicalsys", library, 50)):
        np.testing.assert_allclose(route(), ours(), atol=1e-3)
        slow = median_seconds(route, 5)
        baseline = f"{name} {slow * 1e3:.0f} ms, ratio {slow / fast:.1f}"
        measured = f"{fast * 1e3:.1f} ms on one core"
        report("Sweep, 1,000 x 2,000", measured, baseline, f"{target}x", slow / fast >= target)

    inputs = scenario.inputs("regime_map")
    fast = median_seconds(lambda: MODEL.experiments["regime_map"].compute(inputs))
    axes = {
        "interest_rate": np.linspace(0, 0.1, 200),
        "loan_to_value": np.linspace(0.6, 1.1, 200)[:, None],
    }
    cells = _rows(Market.of(scenario.parameters, **axes))
    slow = median_seconds(lambda: _scalar_sweep(cells), 1)
    baseline = f"a scalar numba loop {slow:.2f} s, ratio {slow / fast:.0f}"
    report("Regime map, 200 x 200", f"{fast:.3f} s", baseline, "0.3 s", fast <= 0.3)


if __name__ == "__main__":
    main()
