"""Income over a life: an age profile, a persistent state and a transitory shock."""

from typing import NamedTuple

import numpy as np
import scipy  # Its parts load on first use, which keeps the start quick.

from housedash.core.result import Floats

FIRST_AGE, RETIREMENT_AGE, LAST_AGE = 25, 65, 80
REPLACEMENT_RATE = 0.8
PERSISTENCE, INNOVATION_VARIANCE = 0.9669, 0.0146
TRANSITORY_VARIANCE = 0.05
_PROFILE = {25: 0.62, 35: 0.95, 45: 1.10, 55: 1.15, 64: 1.05}


class Income(NamedTuple):
    """The process y = g(age) z e, scaled so that its mean over all households is 1.

    Attributes:
        level: Income by (age, z, e).
        transition: The chance of next year's z, by (age, z, next z). Retirement freezes z.
        state_weights: The stationary distribution of z.
        shock_weights: The distribution of e.
    """

    level: Floats
    transition: Floats
    state_weights: Floats
    shock_weights: Floats


def income_process(first_age: int, states: int) -> Income:
    """The process from `first_age` on, with this many persistent states."""
    ages = np.arange(first_age, LAST_AGE + 1)
    works = ages < RETIREMENT_AGE
    quartic = np.polynomial.Polynomial.fit(list(_PROFILE), np.log(list(_PROFILE.values())), 4)
    profile = np.exp(quartic(np.minimum(ages, RETIREMENT_AGE - 1)))
    profile[~works] *= REPLACEMENT_RATE

    log_state, transition = _rouwenhorst(states)
    state_weights = scipy.special.comb(states - 1, np.arange(states)) / 2 ** (states - 1)
    shock_weights = np.array([1, 4, 1]) / 6
    shock = np.exp(np.sqrt(3 * TRANSITORY_VARIANCE) * np.array([-1, 0, 1]))
    shocks = np.where(works[:, None], shock / (shock @ shock_weights), 1)

    level = profile[:, None, None] * np.exp(log_state)[:, None] * shocks[:, None, :]
    level /= (level @ shock_weights @ state_weights).mean()
    transitions = np.where((ages + 1 < RETIREMENT_AGE)[:, None, None], transition, np.eye(states))
    return Income(level, transitions, state_weights, shock_weights)


def _rouwenhorst(states: int) -> tuple[Floats, Floats]:
    """A chain with the AR(1)'s variance and persistence: a sum of independent two-state chains."""
    keep = (1 + PERSISTENCE) / 2
    from_low, from_high = (np.polynomial.Polynomial([p, 1 - p]) for p in (keep, 1 - keep))
    rows = [(from_high**high * from_low ** (states - 1 - high)).coef for high in range(states)]
    reach = np.sqrt((states - 1) * INNOVATION_VARIANCE / (1 - PERSISTENCE**2))
    return np.linspace(-reach, reach, states), np.array(rows)
