"""The critical gain: the learning rate above which booms explode."""

from dataclasses import replace

import numpy as np

from housedash.models.currency_union import solver
from housedash.models.currency_union.equations import SHOCKS, system
from housedash.models.currency_union.parameters import UnionParameters
from housedash.models.currency_union.solver import Determinacy, System

_GAINS = (0, *np.geomspace(0.004, 0.5, 12))


def critical_gain(p: UnionParameters) -> float:
    """The lowest gain up to 0.5 without a bounded path; NaN if there is none, or none even at 0.

    The system is linear in the gain, so it is reduced once at two gains and then interpolated.
    """
    at_zero, at_one = (
        _without_shocks(system(p.model_copy(update={"belief_gain": g}))) for g in (0, 1)
    )
    static = solver.static_variables(at_zero) & (at_zero.now == at_one.now).all(axis=0)
    ahead, now, _ = solver.without(at_zero, static)
    slope = solver.without(replace(at_zero, now=at_one.now), static)[1] - now

    def is_determinate(gain: float) -> bool:
        stable = solver.is_stable(*solver.root_pairs(ahead, now + gain * slope)).sum()
        return Determinacy.of(stable, at_zero.states) is Determinacy.DETERMINATE

    first = next((i for i, gain in enumerate(_GAINS) if not is_determinate(gain)), 0)
    if first == 0:
        return np.nan
    low, high = _GAINS[first - 1 : first + 1]
    while high - low > 1e-6:
        middle = (low + high) / 2
        low, high = (middle, high) if is_determinate(middle) else (low, middle)
    return float(low + high) / 2


def _without_shocks(full: System) -> System:
    """Drop the shocks, whose roots are stable and do not affect the other roots."""
    kept = np.array([name.rpartition(".")[2] not in SHOCKS.values() for name in full.variables])
    block = np.ix_(~full.ahead[:, ~kept].any(axis=1), kept)
    names = tuple(np.array(full.variables)[kept].tolist())
    return System(names, int(kept[: full.states].sum()), full.ahead[block], full.now[block])
