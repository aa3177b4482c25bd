"""What a policy's path does to a country's market: ahead from today, or replayed in the past.

The price is F (1 + X). The fundamental F follows the announced path of the rate, and the gap X
follows the law of motion with the levers of each quarter. An effect compares two runs on the same
shocks. Its range covers the refits under other assumptions, and 90% of draws of the estimates.
"""

import math
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from housedash.core.errors import InputError
from housedash.core.kernels import BLOCK_WIDTH, inlined, kernel
from housedash.core.policy import QUARTERS, SETTLED, Policy
from housedash.core.result import Floats
from housedash.core.sampling import normal_draws
from housedash.core.words import number, percent
from housedash.models.switching.dynamics import CEILING, State, pack, step
from housedash.models.switching.estimation.extended import USUAL_POLICY, Estimates, Variant
from housedash.models.switching.estimation.least_squares import LAGS, LOWER, UPPER
from housedash.models.switching.market import LOWEST_DISCOUNT, Market, fundamental_path

PATHS, PATHS_FOR_RANGE, DRAWS = 8192, 512, 60
# The gap is held within these bounds. On the model's own, it would count as run away for good.
_LOWEST, _HIGHEST = -0.99, CEILING - 1e-9
_NO_POLICY = Policy.of({})
_LEVERS = ("r", "ltv", "building", "per_discount", "response")  # Rows of a block.


class Effect(NamedTuple):
    """By quarter: the change in the price as a fraction, its range, and the mean gaps.

    An end of the range is NaN if, under one of our other assumptions, no finite price exists.
    """

    price: Floats
    low: Floats
    high: Floats
    gap_without: Floats
    gap_with: Floats


def ahead(estimates: Estimates, policy: Policy) -> Effect:
    """The effect in the next 20 quarters: exp(mean log ratio of the two prices) - 1."""
    fundamentals = _fundamentals(estimates, policy, QUARTERS)
    log_price, gap = _mean_paths(estimates, policy)
    log_price_without, gap_without = _without_policy(estimates)
    ratios = fundamentals * np.exp(log_price - log_price_without)
    return _effect(estimates, ratios, gap_without[0].copy(), gap[0])


def replayed(estimates: Estimates, deviation: Floats, first: int, policy: Policy) -> Effect:
    """The effect on an observed series from its index `first` on, with its own shocks."""
    quarters = len(deviation) - first
    fundamentals = _fundamentals(estimates, policy, quarters)
    members = _members(estimates)
    usual = _levers(members, _NO_POLICY, len(deviation))
    changed = usual.copy()
    changed[:, first:] = _levers(members, policy, quarters)
    start = State(deviation[2], deviation[1], deviation[0])
    gaps = np.empty((len(members), len(deviation)))
    _replay(_blocks(members, start), usual, changed, np.array(deviation), gaps)
    ratios = fundamentals * (1 + gaps[:, first:]) / (1 + deviation[first:])
    return _effect(estimates, ratios, deviation[first:], gaps[0, first:])


def _effect(estimates: Estimates, ratios: Floats, without: Floats, with_policy: Floats) -> Effect:
    """`ratios` has a row for each of `_members`."""
    refits, draws = np.split(ratios - 1, [len(estimates.variants)])
    cases = np.vstack([refits, np.quantile(draws, (0.05, 0.95), axis=0)])
    # Only a cut can leave no finite price, so only the upper end can be unbounded.
    return Effect(refits[0], np.nanmin(cases, axis=0), cases.max(axis=0), without, with_policy)


@lru_cache(maxsize=64)
def _members(estimates: Estimates) -> NDArray[Any]:
    """The variants, then draws around the first, as records with the fields of `Variant`."""
    variants = np.array(estimates.variants)
    half = normal_draws(0, 4, DRAWS // 2)
    draws = np.repeat(variants[:1], DRAWS, axis=0)
    estimated = slice(Variant._fields.index("reversion_belief"), Variant._fields.index("shock_sd"))
    errors = (np.array(estimates.spread) @ np.hstack([half, -half])).T
    draws[:, estimated] = (draws[:, estimated] + errors).clip(LOWER, UPPER)
    return np.vstack([variants, draws]).view([(name, float) for name in Variant._fields])


def _fundamentals(estimates: Estimates, policy: Policy, quarters: int) -> Floats:
    change = policy.changes("interest_rate", max(SETTLED, quarters))
    discounts = _members(estimates)["discount"].ravel().tolist()
    paths = {each: fundamental_path(each, change)[:quarters] for each in set(discounts)}
    if np.isnan(paths[discounts[0]][0]):
        largest = 4 * (discounts[0] - LOWEST_DISCOUNT)
        raise InputError(
            f"A real rate {number(-10_000 * change[-1])} bp lower for ever leaves no finite house "
            f"price, because homes here yield only {percent(4 * (discounts[0] - 1), 1)} a year in "
            f"rent. Give the cut an end, or keep it under {number(10_000 * largest)} bp."
        )
    return np.array([paths[each] for each in discounts])


def _blocks(members: NDArray[Any], start: State) -> NDArray[Any]:
    """One block for each member, with the same market in all its places."""
    market = Market(
        gross_discount=members["discount"],
        intensity_of_choice=np.exp(members["log_intensity"]),
        max_own_funds=members["own_funds"],
        **{name: members[name] for name in ("reversion_belief", "belief_gap", "belief_inertia")},
        **USUAL_POLICY,
    )
    return pack(market, start, (len(members), BLOCK_WIDTH))


def _levers(members: NDArray[Any], policy: Policy, quarters: int) -> Floats:
    """The block's rows that a policy moves, of shape (members, quarters, `_LEVERS`)."""
    gross_discount = members["discount"] + policy.changes("interest_rate", quarters) / 4
    elasticity = USUAL_POLICY["supply_elasticity"] + policy.changes("supply_elasticity", quarters)
    building = USUAL_POLICY["depreciation"] * elasticity
    intensity = np.exp(members["log_intensity"]) * policy.intensity_of_choice_multiple
    rows = {
        "r": gross_discount,
        "ltv": USUAL_POLICY["loan_to_value"] + policy.changes("loan_to_value", quarters),
        "building": building,
        "per_discount": 1 / (gross_discount + USUAL_POLICY["overhang_premium"] * building),
        "response": intensity * members["belief_gap"],
    }
    return np.stack(np.broadcast_arrays(*(rows[name] for name in _LEVERS)), axis=-1)


def _mean_paths(estimates: Estimates, policy: Policy) -> tuple[Floats, Floats]:
    """The means of ln(1 + X) and of X, each of shape (members, quarters)."""
    members = _members(estimates)
    start = State._make((*estimates.deviations, members["reverter_share"], estimates.excess_stock))
    counts = np.where(np.arange(len(members)) == 0, PATHS, PATHS_FOR_RANGE)
    log_price, gap = np.zeros((2, len(members), QUARTERS))
    levers, sizes = _levers(members, policy, QUARTERS), members["shock_sd"].flatten()
    _average(_blocks(members, start), levers, _shocks(), sizes, counts, log_price, gap)
    return log_price, gap


@lru_cache(maxsize=64)
def _without_policy(estimates: Estimates) -> tuple[Floats, Floats]:
    return _mean_paths(estimates, _NO_POLICY)


@lru_cache(maxsize=1)
def _shocks() -> Floats:
    """Standard normal draws in mirrored pairs, of shape (blocks, quarters, paths of a block)."""
    half = np.random.default_rng(0).standard_normal(
        (PATHS // BLOCK_WIDTH, QUARTERS, BLOCK_WIDTH // 2)
    )
    return np.concatenate([half, -half], axis=-1)


@inlined
def _set_levers(b: Any, i: int, levers: Floats) -> None:
    b.r[i], b.ltv[i], b.building[i] = levers[0], levers[1], levers[2]
    b.per_discount[i], b.response[i] = levers[3], levers[4]


@inlined
def _move_to(b: Any, i: int, gap: float) -> None:
    """Replace the gap that a step has just given, and the building that it brought about."""
    b.h[i] += b.building[i] * (gap - b.x1[i])
    b.x1[i] = gap


@kernel
def _average(
    blocks: NDArray[Any],
    levers: Floats,
    shocks: Floats,
    sizes: Floats,
    counts: NDArray[np.int64],
    log_price: Floats,
    gap: Floats,
) -> None:
    for member, b in enumerate(blocks):
        start = b.x1[0], b.x2[0], b.x3[0], b.n1[0], b.h[0]
        size = sizes[member]
        for paths in shocks[: counts[member] // BLOCK_WIDTH]:
            for i in range(BLOCK_WIDTH):
                b.x1[i], b.x2[i], b.x3[i], b.n1[i], b.h[i] = start
            for t in range(len(paths)):
                now, drawn = levers[member, t], paths[t]
                for i in range(BLOCK_WIDTH):
                    _set_levers(b, i, now)
                for i in range(BLOCK_WIDTH):
                    step(b, i, size * drawn[i])
                    _move_to(b, i, min(max(b.x1[i], _LOWEST), _HIGHEST))
                product, total = 1.0, 0.0  # One logarithm serves the whole block.
                for i in range(BLOCK_WIDTH):
                    product *= 1 + b.x1[i]
                    total += b.x1[i]
                log_price[member, t] += math.log(product) / counts[member]
                gap[member, t] += total / counts[member]


@kernel
def _replay(
    blocks: NDArray[Any], usual: Floats, changed: Floats, observed: Floats, gaps: Floats
) -> None:
    """Place 0 of a block follows history, and place 1 the policy, with history's forecast error."""
    for member, b in enumerate(blocks):
        for t in range(LAGS, len(observed)):
            _set_levers(b, 0, usual[member, t])
            _set_levers(b, 1, changed[member, t])
            for i in range(BLOCK_WIDTH):
                step(b, i, 0.0)
            gap = observed[t]
            if b.x1[1] != b.x1[0]:  # Or else fast maths would leave a rounding error.
                gap = min(max(gap + b.x1[1] - b.x1[0], _LOWEST), _HIGHEST)
            _move_to(b, 0, observed[t])
            _move_to(b, 1, gap)
            gaps[member, t] = gap
