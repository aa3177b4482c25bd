"""Linear rational-expectations systems, solved by the QZ decomposition.

SciPy is imported on first use, so that other pages need not wait for it.
"""

from dataclasses import dataclass
from enum import StrEnum
from typing import Any

import numpy as np
from numpy.typing import NDArray

from housedash.core.result import Floats

STABLE_BELOW = 1 - 1e-7  # So that a unit root counts as unstable.


class Determinacy(StrEnum):
    """Blanchard and Kahn's three cases: as many stable roots as states, fewer, or more."""

    DETERMINATE = "determinate"
    EXPLOSIVE = "explosive"
    INDETERMINATE = "indeterminate"

    @classmethod
    def of(cls, stable_roots: int, states: int) -> "Determinacy":
        """Compare the counts."""
        if stable_roots == states:
            return cls.DETERMINATE
        return cls.EXPLOSIVE if stable_roots < states else cls.INDETERMINATE


@dataclass(frozen=True)
class System:
    """ahead @ E[v'] = now @ v, where the first `states` variables are predetermined."""

    variables: tuple[str, ...]
    states: int
    ahead: Floats
    now: Floats


@dataclass(frozen=True)
class Solution:
    """state' = transition @ state, and v = policy @ state."""

    variables: tuple[str, ...]
    transition: Floats
    policy: Floats

    def row(self, variable: str) -> Floats:
        """One variable as a function of the state."""
        return np.asarray(self.policy[self.variables.index(variable)])

    def states_after(self, impulses: Floats) -> Floats:
        """The path of the state, given what is added to it in each quarter."""
        path = impulses.copy()
        for t in range(1, len(path)):
            path[t] += self.transition @ path[t - 1]
        return path


def solve(system: System) -> Solution | Determinacy:
    """The one bounded solution, or the reason why there is none."""
    from scipy.linalg import ordqz  # noqa: PLC0415

    n, static = system.states, static_variables(system)
    ahead, now, recover = without(system, static)
    t_now, t_ahead, alpha, beta, _, z = ordqz(now, ahead, sort=is_stable, check_finite=False)
    verdict = Determinacy.of(is_stable(alpha, beta).sum(), n)
    if verdict is not Determinacy.DETERMINATE:
        return verdict
    if np.linalg.cond(z[:n, :n]) > 1e12:  # The stable roots do not span the states.
        return Determinacy.EXPLOSIVE
    from_state = np.linalg.inv(z[:n, :n])
    transition = z[:n, :n] @ np.linalg.solve(t_ahead[:n, :n], t_now[:n, :n]) @ from_state
    policy = np.empty((len(static), n))
    policy[~static] = dynamic = z[:, :n] @ from_state
    policy[static] = recover @ (
        system.ahead[:, ~static] @ dynamic @ transition - system.now[:, ~static] @ dynamic
    )
    return Solution(system.variables, transition, policy)


def static_variables(system: System) -> NDArray[np.bool_]:
    """The static variables: those that are not states and enter no expectation."""
    return np.asarray(
        ~system.ahead.any(axis=0) & (np.arange(len(system.variables)) >= system.states)
    )


def without(system: System, static: NDArray[np.bool_]) -> tuple[Floats, Floats, Floats]:
    """Eliminate static variables, which makes the decomposition several times quicker.

    Returns the smaller `ahead` and `now`, and the matrix that takes the residuals of the full
    equations back to the eliminated variables.
    """
    scale = 1 / np.maximum(np.abs(system.ahead).max(axis=1), np.abs(system.now).max(axis=1))
    q, r = np.linalg.qr(scale[:, None] * system.now[:, static], mode="complete")
    used, free = np.vsplit(q.T * scale, [static.sum()])
    recover = np.linalg.solve(r[: static.sum()], used)
    return free @ system.ahead[:, ~static], free @ system.now[:, ~static], recover


def is_stable(alpha: Any, beta: Any) -> Any:
    """Whether the root alpha / beta lies inside the unit circle."""
    return np.abs(alpha) < STABLE_BELOW * np.abs(beta)


def root_pairs(ahead: Floats, now: Floats) -> tuple[Any, Floats]:
    """The system's roots, each as a numerator and a denominator that may be zero."""
    from scipy.linalg.lapack import dggev  # noqa: PLC0415

    real, imaginary, beta, *_ = dggev(now, ahead, compute_vl=False, compute_vr=False)
    return real + 1j * imaginary, beta
