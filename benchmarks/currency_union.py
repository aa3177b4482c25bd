"""Solving the currency union, against linearsolve on the same matrices."""

import linearsolve
import numpy as np

from benchmarks.report import median_seconds, report
from housedash.core.result import Floats
from housedash.models.currency_union import MODEL, responses
from housedash.models.currency_union.edge import critical_gain
from housedash.models.currency_union.equations import VARIABLES, system
from housedash.models.currency_union.parameters import UnionParameters
from housedash.models.currency_union.solver import solve
from housedash.runner.scenario import Scenario

QUARTERS = 80


def main() -> None:
    """Ours includes building the system; the peer is handed its matrices."""
    p = UnionParameters.of({})
    built, state = system(p), p.policy_shock * responses.impulse("policy")

    def ours() -> Floats:
        return responses.response(p, solve(system(p)), state, QUARTERS)["home_price"]

    def peer() -> Floats:
        policy, _, transition, *_ = linearsolve.klein(
            a=built.ahead,
            b=built.now,
            c=None,
            phi=None,
            n_states=built.states,
            eigenvalue_warnings=False,
        )
        path = [state]
        for _ in range(QUARTERS):
            path.append(transition @ path[-1])
        return (np.array(path) @ policy.T)[:, VARIABLES.index("home.q") - built.states].real

    np.testing.assert_allclose(peer(), ours(), atol=1e-7)
    fast, slow = median_seconds(ours, 200), median_seconds(peer, 200)
    baseline = f"linearsolve {slow * 1e3:.1f} ms, ratio {slow / fast:.1f}"
    report(
        "Solve and responses",
        f"{fast * 1e3:.1f} ms",
        baseline,
        "5 ms and 1x",
        fast <= min(0.005, slow),
    )
    edge = median_seconds(lambda: critical_gain(p), 50)
    report("Critical gain", f"{edge * 1e3:.1f} ms", f"{edge / slow:.1f} solves by linearsolve")
    rise = {"policy_path.interest_rate_change": 0.02, "policy_path.interest_rate_duration": 8}
    inputs = Scenario.of(MODEL, None, rise).inputs("policy_path")
    path = median_seconds(lambda: MODEL.experiments["policy_path"].compute(inputs), 50)
    baseline = f"{path / slow:.1f} solves by linearsolve"
    report(
        "Currency union, a policy's path", f"{path * 1e3:.1f} ms", baseline, "10 ms", path <= 0.01
    )


if __name__ == "__main__":
    main()
