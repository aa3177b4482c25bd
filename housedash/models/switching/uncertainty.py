"""Draws of the four estimated parameters, and other values of those that we only assume."""

import numpy as np

from housedash.core.result import Floats
from housedash.core.sampling import normal_draws
from housedash.models.switching.parameters import SwitchingParameters

# Multiples of the scenario's value. At the defaults, own funds then reach 0.75 or 2 homes.
ASSUMPTIONS = {"max_own_funds": (0.6, 1.6), "overhang_premium": (0.5, 2.0)}


def other_assumptions(p: SwitchingParameters) -> dict[str, Floats]:
    """The scenario's values, with each of `ASSUMPTIONS` in turn at each of its two ends."""
    cases = [(name, multiple) for name, ends in ASSUMPTIONS.items() for multiple in ends]
    return {
        name: np.clip(
            [getattr(p, name) * (multiple if moved == name else 1) for moved, multiple in cases],
            *p.number(name).bounds,
        )
        for name in ASSUMPTIONS
    }


def has_errors(p: SwitchingParameters) -> bool:
    """Whether the scenario's estimates came with standard errors."""
    return any(
        (
            p.reversion_belief_error,
            p.belief_gap_error,
            p.log_intensity_error,
            p.belief_inertia_error,
        )
    )


def estimate_draws(p: SwitchingParameters, count: int, seed: int) -> dict[str, Floats]:
    """Normal draws around the scenario's values, in mirrored pairs, kept within their ranges.

    The two beliefs are correlated. The intensity of choice, which is drawn in logarithms, and
    inertia are independent of them, since the paper prints no other covariance.
    """
    half = normal_draws(seed, 4, count // 2)
    z, rho = np.hstack([half, -half]), p.belief_error_correlation
    drawn = {
        "reversion_belief": p.reversion_belief + p.reversion_belief_error * z[0],
        "belief_gap": p.belief_gap + p.belief_gap_error * (rho * z[0] + np.sqrt(1 - rho**2) * z[1]),
        "intensity_of_choice": p.intensity_of_choice * np.exp(p.log_intensity_error * z[2]),
        "belief_inertia": p.belief_inertia + p.belief_inertia_error * z[3],
    }
    return {name: values.clip(*p.number(name).bounds) for name, values in drawn.items()}
