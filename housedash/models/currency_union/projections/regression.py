"""The paper's equation (1): local projections with country effects and Driscoll-Kraay errors."""

from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from housedash.core.errors import InputError
from housedash.core.result import Floats

_SPARE_QUARTERS = 8  # Beyond the regressors that are common to all countries.
_COLLINEAR = 1e-10  # The least eigenvalue of the regressors' correlation matrix.


class Coefficients(NamedTuple):
    """The mean response (beta), the interaction (gamma), and their standard errors."""

    response: float
    response_error: float
    interaction: float
    interaction_error: float
    observations: int


@dataclass(frozen=True)
class Regression:
    """y(n, t+h) on e(t), e(t) z(n), a trend, and lags of y, the controls, e and e z.

    Attributes:
        outcome: y, of shape (countries, quarters).
        regressors: Of shape (countries, quarters, regressors), with e and e z first.
    """

    outcome: Floats
    regressors: Floats
    lags: int

    @classmethod
    def of(
        cls, outcome: Floats, shock: Floats, z: Floats, controls: list[Floats], lags: int
    ) -> Self:
        """Lay out the regressors. `z` has one value a country."""
        interacted = shock * z[:, None]
        quarters = outcome.shape[1]
        trend = np.broadcast_to(np.arange(quarters, dtype=float), outcome.shape)
        lagged = np.stack([outcome, *controls, shock, interacted], axis=-1)
        padded = np.pad(lagged, ((0, 0), (lags, 0), (0, 0)), constant_values=np.nan)
        past = [padded[:, lags - lag : lags - lag + quarters] for lag in range(1, lags + 1)]
        return cls(outcome, np.dstack([shock, interacted, trend, *past]), lags)

    def at(self, horizon: int) -> Coefficients:
        """Least squares on the rows that have every lead and lag, with h + 1 lags in the errors."""
        ahead = self.outcome[:, horizon:]
        rows = np.dstack([ahead, self.regressors[:, : ahead.shape[1]]])
        used = np.isfinite(rows.sum(axis=-1))
        quarters, needed = used.any(axis=0).sum(), 2 * self.lags + 3 + _SPARE_QUARTERS
        if quarters < needed or used.sum() <= rows.shape[-1] + len(rows):
            raise InputError(
                f"At a horizon of {horizon} quarters the panel has {used.sum()} complete rows in "
                f"{quarters} quarters, which is too few. Take fewer lags or a shorter horizon, "
                "or add data."
            )
        # Rows that are not used become zeros, so that they add nothing to any sum.
        rows[~used] = 0
        means = rows.sum(axis=1) / np.maximum(used.sum(axis=1), 1)[:, None]
        rows = (rows - means[:, None]) * used[..., None]
        y, x = rows[..., 0].ravel(), rows[..., 1:].reshape(used.size, -1)

        inverse = _inverse(x.T @ x)
        coefficients = inverse @ (y @ x)
        influence = x @ inverse[:, :2] * (y - x @ coefficients)[:, None]
        errors = _driscoll_kraay(influence.reshape(*used.shape, 2).sum(axis=0), horizon + 1)
        return Coefficients(coefficients[0], errors[0], coefficients[1], errors[1], int(used.sum()))


def _inverse(moments: Floats) -> Floats:
    """(X'X)^-1, by way of the correlation matrix, whose least eigenvalue shows collinearity."""
    norms = np.sqrt(moments.diagonal())
    scale = np.outer(*[np.where(norms > 0, norms, 1)] * 2)
    if np.linalg.eigvalsh(moments / scale)[0] < _COLLINEAR:
        raise InputError(
            "The regressors are collinear: a series in the panel is constant, is a pure trend, "
            "or repeats another."
        )
    inverse: Floats = np.linalg.inv(moments / scale) / scale
    return inverse


def _driscoll_kraay(influence: Floats, lags: int) -> Floats:
    """Newey-West standard errors from each quarter's influence, summed over the countries."""
    quarter = np.arange(len(influence))
    bartlett = np.maximum(1 - np.abs(quarter[:, None] - quarter) / (lags + 1), 0)
    errors: Floats = np.sqrt((influence * (bartlett @ influence)).sum(axis=0))
    return errors
