"""A thousand paths of the model with banks, against a scalar numba loop."""

from functools import partial

import numpy as np

from benchmarks.report import median_seconds, report
from housedash.core.result import Floats
from housedash.models.animal_spirits import MODEL, dynamics
from housedash.models.animal_spirits.coefficients import Coefficients
from housedash.models.animal_spirits.parameters import LEVERS, SpiritsParameters
from housedash.runner.scenario import Scenario
from tests.animal_spirits.plain import NAMES, plain_paths


def policy_path() -> None:
    """One move of a slider, against `irf`, which runs as many histories from their start."""
    scenario = Scenario.of(
        MODEL, None, {"policy_path.loan_to_value_change": -0.1, "irf.paths": 2000}
    )
    fast, slow = (
        median_seconds(partial(MODEL.experiments[name].compute, scenario.inputs(name)))
        for name in ("policy_path", "irf")
    )
    baseline = f"irf on 2,000 paths {slow * 1e3:.0f} ms, ratio {slow / fast:.1f}"
    report("Banks, a policy's path", f"{fast * 1e3:.1f} ms", baseline, "10 ms", fast <= 0.01)


def main() -> None:
    """Both routes get the same draws, and record the same seven series."""
    p = SpiritsParameters.of({})
    blocks = (0.5 * np.random.default_rng(0).standard_normal((16, 900, 4, 64))).astype(np.float32)
    by_path = blocks.transpose(0, 3, 1, 2).reshape(-1, 900, 4).astype(float)

    def ours() -> Floats:
        return dynamics.run(Coefficients.of(p), NAMES, list(blocks), np.zeros((900, 6))).series[
            "output"
        ]

    def scalar() -> Floats:
        return plain_paths(by_path, *(getattr(p, name) for name in LEVERS))[..., 0]

    np.testing.assert_allclose(ours()[:, :50], scalar()[:, :50], atol=1e-6)
    fast, slow = median_seconds(ours), median_seconds(scalar, 5)
    baseline = f"a scalar numba loop {slow * 1e3:.0f} ms, ratio {slow / fast:.1f}"
    report(
        "Banks, 1,024 paths x 900 quarters",
        f"{fast * 1e3:.1f} ms",
        baseline,
        "4x",
        slow / fast >= 4,
    )
    policy_path()


if __name__ == "__main__":
    main()
