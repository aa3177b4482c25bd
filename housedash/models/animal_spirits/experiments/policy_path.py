"""A dated policy path: many histories, continued with and without it. This is our extension.

Each history has a mirror image, with all its shocks reversed. The model is symmetric, so a pair's
mean is free of most sampling noise, and is exactly zero for a lever that only changes the swings.
"""

from functools import lru_cache

import numpy as np

from housedash.core.errors import InputError, NoConvergenceError
from housedash.core.model import Inputs
from housedash.core.policy import Policy
from housedash.core.policy_result import levels, path_result, rate_against_shock
from housedash.core.result import Floats, Result
from housedash.core.sampling import quantiles
from housedash.core.words import number
from housedash.models.animal_spirits.coefficients import Coefficients
from housedash.models.animal_spirits.dynamics import INPUTS, Histories, Paths
from housedash.models.animal_spirits.experiments import common
from housedash.models.animal_spirits.parameters import SpiritsParameters

PAIRS = 1024
BAND = (
    "The effect in 90% of random histories, since it depends on the state of the cycle. It leaves "
    "out uncertainty about the model's parameters."
)
LASTING = (
    "Nothing in this model brings output back to trend while a policy lasts, so treat the "
    "later years with care."
)
_LARGE_RATE_MOVE = 0.02
_SERIES = ("house_price", "output", "interest_rate")
_READINGS = {
    "loan_to_value": "the cap limits what households can borrow against their homes",
    "interest_rate": "the change in the rate is a shock to the central bank's rule",
}


def compute(inputs: Inputs[SpiritsParameters, Policy], seed: int = 0) -> Result:
    """The mean effect, and the 5% to 95% band of the effect on prices."""
    p, policy, quarters = inputs.parameters, inputs.settings, inputs.settings.last_quarter
    if not p.has_housing:
        raise InputError("This version of the model has no house prices. Add collateral.")
    rules, added = _rules(p, policy, quarters), _added(p, policy, quarters)
    histories, control = _without_policy(p, seed, quarters)
    treated = histories.continued(rules, _SERIES, added)
    kept = ~(control.exploded | treated.exploded).reshape(2, PAIRS).any(axis=0)
    if not kept.any():
        raise NoConvergenceError(common.ALL_EXPLODE)
    price, output, rate = (
        (treated.series[name] - control.series[name]).reshape(2, PAIRS, quarters)[:, kept] / 100
        for name in _SERIES
    )
    low, high = quantiles(price.reshape(-1, quarters).T, (0.05, 0.95))
    path = {
        "quarter": np.arange(1, quarters + 1),
        "price": np.expm1(_mean(price)),
        "price_low": np.expm1(low, dtype=float),
        "price_high": np.expm1(high, dtype=float),
        "output": np.expm1(_mean(output)),
        "policy_rate": _mean(rate),
    }
    warnings = common.guard(p, 1 - kept.mean())
    warnings += rate_against_shock(policy.changes("interest_rate", quarters), path["policy_rate"])
    if abs(furthest := max(path["policy_rate"], key=abs)) > _LARGE_RATE_MOVE:
        warnings += (
            (
                f"The policy rate changes by up to {number(10_000 * furthest, signed=True)} bp as "
                "the central bank steadies the economy. The model sets no floor or ceiling on it."
            ),
        )
    if any(map(policy.lasting_change, _READINGS)):
        warnings += (LASTING,)
    return path_result(path, _reading(policy), BAND, warnings)


@lru_cache(maxsize=4)
def _without_policy(p: SpiritsParameters, seed: int, quarters: int) -> tuple[Histories, Paths]:
    histories = Histories.mirrored(p, pairs=PAIRS, seed=seed, quarters=quarters)
    nothing = np.zeros((quarters, len(INPUTS)))
    return histories, histories.continued([Coefficients.of(p)] * quarters, _SERIES, nothing)


def _rules(p: SpiritsParameters, policy: Policy, quarters: int) -> list[Coefficients]:
    """Each quarter's coefficients, which the elasticity and the intensity of choice move."""
    more_intensity = p.intensity_of_choice * (policy.intensity_of_choice_multiple - 1)
    (intensity,) = levels(p, "intensity_of_choice", np.array([more_intensity]))
    elasticities = levels(p, "supply_elasticity", policy.changes("supply_elasticity", quarters))
    return [
        Coefficients.of(
            p.model_copy(update={"supply_elasticity": each, "intensity_of_choice": intensity})
        )
        for each in elasticities.tolist()
    ]


def _added(p: SpiritsParameters, policy: Policy, quarters: int) -> Floats:
    """The cap's path and the shocks to the rule, in points, as the impulses of `irf` take them."""
    added, cap = np.zeros((quarters, len(INPUTS))), policy.changes("loan_to_value", quarters)
    levels(p, "loan_to_value", cap)
    added[:, INPUTS.index("loan_to_value")] = 100 * cap
    added[:, INPUTS.index("rate")] = 100 * policy.changes("interest_rate", quarters)
    return added


def _mean(effects: Floats) -> Floats:
    """Within each pair first, so that effects of opposite sign cancel exactly."""
    return np.asarray(effects.mean(axis=0).mean(axis=0))


def _reading(policy: Policy) -> str:
    moved = policy.moved
    direct = [text for lever, text in _READINGS.items() if lever in moved or not moved]
    others = [
        SpiritsParameters.number(lever).name_in_text for lever in moved if lever not in _READINGS
    ]
    sentences = []
    if text := ", and ".join(direct):
        sentences.append(f"People forecast from the past and do not see the policy coming: {text}.")
    if others:
        sentences.append(
            f"A change in {' or '.join(others)} alters how far prices swing, and on its own "
            "leaves their average path where it was."
        )
    return " ".join(sentences)
