"""Nonlinear least squares on the one-step errors of equations (12) and (13).

The search is a small Levenberg-Marquardt kernel with exact derivatives. A back-test takes thousands
of searches, and a general optimiser spends twenty times as long on each.
"""

import itertools
import math
from dataclasses import dataclass

import numpy as np

from housedash.core.kernels import inlined, kernel
from housedash.core.result import Floats

NAMES = ("reversion_belief", "belief_gap", "intensity_of_choice", "belief_inertia")
LAGS = 3  # The first three observations only start the recursion.

# The search runs over (phi1, Delta phi, ln beta, delta).
LOWER = np.array([0.0, 0.0, math.log(10), 0.0])
UPPER = np.array([1.5, 2.0, math.log(1e6), 0.99])
_STARTS = np.array(
    [
        (0.93, 0.15, math.log(beta), delta)
        for beta, delta in itertools.product((3e2, 3e3, 3e4, 3e5), (0.1, 0.6))
    ]
)


@dataclass(frozen=True)
class Problem:
    """A deviation series, what is held fixed, and one weight for each error.

    With our extension, each forecast is (belief * X - drag) / (discount + building), and only the
    `active` share of the trend-followers counts in the belief. Both series follow from the data.
    """

    deviation: Floats
    discount: float  # R + alpha
    risk_premium: float = 0.0
    weights: Floats | None = None
    active: Floats | float = 1.0
    drag: Floats | float = 0.0
    building: float = 0.0

    @property
    def size(self) -> int:
        """The number of one-step errors."""
        return len(self.deviation) - LAGS

    def arguments(self) -> tuple[Floats, Floats, float, float]:
        """The problem as the kernels take it."""
        weights = np.ones(self.size) if self.weights is None else self.weights
        return np.array(self.deviation), weights, float(self.discount), float(self.risk_premium)

    def extension(self) -> Floats:
        """For the kernels, three rows: the active share, the drag and the forecast's divisor."""
        rows = np.empty((3, self.size))
        rows[0], rows[1], rows[2] = self.active, self.drag, self.discount + self.building
        return rows


@dataclass(frozen=True)
class Fit:
    """Estimates in the search's own coordinates, and what follows from them. Series skip `LAGS`."""

    problem: Problem
    point: Floats
    errors: Floats  # Weighted, if the problem is.
    jacobian: Floats
    reverter_share: Floats

    @classmethod
    def at(cls, problem: Problem, point: Floats) -> "Fit":
        """Filter the problem's series with given parameters."""
        errors, share = np.empty((2, problem.size))
        jacobian = np.empty((problem.size, 4))
        _filter(point, *problem.arguments(), problem.extension(), errors, jacobian, share)
        return cls(problem, point, errors, jacobian, share)

    @property
    def estimates(self) -> dict[str, float]:
        """The four parameters, by name."""
        phi1, gap, log_beta, delta = self.point.tolist()
        return dict(
            zip(NAMES, (phi1, gap, float(f"{math.exp(log_beta):.12g}"), delta), strict=True)
        )

    @property
    def covariance(self) -> Floats:
        """SSR / (n - 4) (J'J)^-1, in the search's coordinates. NaN if J'J is singular."""
        information = self.jacobian.T @ self.jacobian
        scale = np.sqrt(np.diag(information))
        if not scale.all() or np.linalg.cond(information / np.outer(scale, scale)) > 1e12:
            return np.full((4, 4), np.nan)
        variance = self.errors @ self.errors / (self.problem.size - 4)
        return np.asarray(variance * np.linalg.inv(information))

    @property
    def standard_errors(self) -> Floats:
        """Those of the four parameters, by the delta method for beta."""
        errors = np.sqrt(np.diag(self.covariance))
        return np.asarray(errors * [1, 1, math.exp(self.point[2]), 1])

    @property
    def on_bound(self) -> list[bool]:
        """For each parameter, whether the search stopped at the edge of its box."""
        return [bool(gap < 1e-6) for gap in np.minimum(self.point - LOWER, UPPER - self.point)]

    @property
    def residuals(self) -> Floats:
        """The one-step errors without their weights."""
        return self.errors / self.problem.arguments()[1]

    @property
    def sentiment(self) -> Floats:
        """The average belief over the discount factor; above 1 is the bubble regime."""
        belief = self.point[0] + self.point[1] * (1 - self.reverter_share)
        return np.asarray(belief / self.problem.discount)

    @property
    def sentiment_at_rest(self) -> float:
        """Below 1, the fundamental price is locally stable (the paper's Proposition 1)."""
        return float(self.point[0] + self.point[1] / 2) / self.problem.discount

    @property
    def bic(self) -> float:
        """The Gaussian BIC. Weights are inverse standard deviations, and add log-variances."""
        return bic(self.errors, 4) - 2 * float(np.log(self.problem.arguments()[1]).sum())


def bic(errors: Floats, coefficients: int) -> float:
    """BIC = n (ln(2 pi SSR / n) + 1) + (coefficients + 1) ln(n); the one is for the variance."""
    n = len(errors)
    variance = max(float(errors @ errors) / n, 1e-300)
    return n * (math.log(2 * math.pi * variance) + 1) + (coefficients + 1) * math.log(n)


def fit(problem: Problem, intensity: float | None = None) -> Fit:
    """The best of eight searches, since the surface has local minima. Beta may be held fixed."""
    starts, lower, upper = _STARTS.copy(), LOWER.copy(), UPPER.copy()
    if intensity is not None:
        starts = starts[:2]
        starts[:, 2] = lower[2] = upper[2] = math.log(intensity)
    arguments = *problem.arguments(), problem.extension()
    sums = [_search(start, lower, upper, *arguments) for start in starts]
    return Fit.at(problem, starts[np.argmin(sums)])


@kernel
def _filter(
    point: Floats,
    x: Floats,
    weights: Floats,
    discount: float,
    alpha: float,
    extension: Floats,
    errors: Floats,
    jacobian: Floats,
    share: Floats,
) -> float:
    """Fill in the errors, the forecast's derivatives and n1; return the sum of squares."""
    phi1, dphi, beta, delta = point[0], point[1], math.exp(point[2]), point[3]
    n1, total = 0.5, 0.0
    by_response = by_delta = 0.0  # Derivatives of n1 by beta * dphi and by delta.
    for t in range(len(errors)):
        x3, x2, x1 = x[t], x[t + 1], x[t + 2]
        signal = (x1 + alpha - (discount - alpha) * x2) * x3
        choice = 1 / (1 + math.exp(min(beta * dphi * signal, 50.0)))
        by_response = delta * by_response - (1 - delta) * choice * (1 - choice) * signal
        by_delta = delta * by_delta + n1 - choice
        n1 = share[t] = delta * n1 + (1 - delta) * choice

        active, drag, divisor = extension[0, t], extension[1, t], extension[2, t]
        scale = weights[t] * x1 / divisor
        belief = phi1 + dphi * (1 - n1) * active
        errors[t] = weights[t] * (x[t + 3] + drag / divisor) - scale * belief
        jacobian[t, 0] = scale
        jacobian[t, 1] = scale * active * (1 - n1 - dphi * beta * by_response)
        jacobian[t, 2] = -scale * active * dphi * dphi * beta * by_response
        jacobian[t, 3] = -scale * active * dphi * by_delta
        total += errors[t] ** 2
    return total


@inlined
def _normal_equations(jacobian: Floats, errors: Floats, system: Floats) -> None:
    """Fill `system` with J'J, and J'e in a last column."""
    for i in range(4):
        for j in range(5):
            total = 0.0
            for t in range(len(errors)):
                total += jacobian[t, i] * (jacobian[t, j] if j < 4 else errors[t])
            system[i, j] = total


@inlined
def _damped_step(
    system: Floats, damping: float, point: Floats, lower: Floats, upper: Floats, trial: Floats
) -> None:
    """Solve by elimination, holding still each parameter that presses against its bound."""
    m = system.copy()
    for i in range(4):
        presses = point[i] <= lower[i] if m[i, 4] <= 0 else point[i] >= upper[i]
        m[i, i] = 1e100 if presses else m[i, i] * (1 + damping) + 1e-30
    for i in range(4):
        for row in range(4):
            factor = m[row, i] / m[i, i] if row != i else 0.0
            for j in range(5):
                m[row, j] -= factor * m[i, j]
    for i in range(4):
        trial[i] = min(max(point[i] + m[i, 4] / m[i, i], lower[i]), upper[i])


@kernel
def _search(
    point: Floats,
    lower: Floats,
    upper: Floats,
    x: Floats,
    weights: Floats,
    discount: float,
    alpha: float,
    extension: Floats,
) -> float:
    """Move `point` downhill until no step helps; return its sum of squares."""
    n = len(weights)
    errors, share, jacobian = np.empty(n), np.empty(n), np.empty((n, 4))
    system, trial = np.empty((4, 5)), np.empty(4)
    best = _filter(point, x, weights, discount, alpha, extension, errors, jacobian, share)
    _normal_equations(jacobian, errors, system)
    damping = 1.0
    for _ in range(500):
        _damped_step(system, damping, point, lower, upper, trial)
        total = _filter(trial, x, weights, discount, alpha, extension, errors, jacobian, share)
        if total < best:
            gain, best = best - total, total
            for i in range(4):
                point[i] = trial[i]
            if gain < 1e-11 * best:
                break
            _normal_equations(jacobian, errors, system)
            damping = max(damping / 3, 1e-9)
        else:
            damping *= 4
            if damping > 1e9:
                break
    return best
