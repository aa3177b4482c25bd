"""The law of motion. Paths are stepped in blocks, so that the inner loop vectorises."""

import math
from collections.abc import Sequence
from functools import lru_cache
from itertools import groupby
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from housedash.core.kernels import BLOCK_WIDTH, block_of, exp, inlined, kernel
from housedash.core.result import Floats
from housedash.models.animal_spirits.coefficients import (
    HOUSE_SHOCK_SD,
    MACRO_SHOCK_SD,
    Coefficients,
)
from housedash.models.animal_spirits.parameters import SpiritsParameters

BURN_IN, QUARTERS = 200, 900
EXPLODED = 100.0  # A path whose output or inflation gets this far is flagged, and left out.
INPUTS = (
    "supply",
    "rate",
    "demand",
    "housing",
    "loan_to_value",
    "capital",
)  # The first four are random.

# The state, newest lag first, and then what a quarter only reports.
_LINEAR = ("y1", "y2", "y3", "pi1", "pi2", "pi3", "r", "h", "b1", "b2", "q", "v")
_ROWS = (*_LINEAR, "lead_y", "lead_pi", "xf", "xh", "spirits", "alpha", "eq", "lost")
_BLOCK = block_of(_ROWS)
_HELD = 32  # Quarters.
SERIES = {
    "output": "y1",
    "house_price": "q",
    "inflation": "pi1",
    "interest_rate": "r",
    "firm_spread": "xf",
    "household_spread": "xh",
    "spirits": "spirits",
    "bubble_probability": "alpha",
    "housing_demand": "h",  # The market clears, so total demand equals the stock.
    "expected_price": "eq",
}


class Paths(NamedTuple):
    """Series of shape (paths, quarters), and which paths exploded."""

    series: dict[str, Floats]
    exploded: NDArray[np.bool_]

    def survivors(self, name: str) -> Floats:
        """One series, of the paths that did not explode."""
        return self.series[name][~self.exploded] if self.exploded.any() else self.series[name]


def simulate(
    p: SpiritsParameters,
    names: Sequence[str],
    *,
    paths: int,
    seed: int,
    quarters: int = QUARTERS,
    added: Floats | None = None,
) -> Paths:
    """Random paths after the burn-in. `added`, of shape (quarters, inputs), joins the shocks."""
    inputs = np.zeros((BURN_IN + quarters, len(INPUTS)))
    inputs[BURN_IN:] = 0 if added is None else added
    blocks = [_shocks(seed, block) for block in range(math.ceil(paths / BLOCK_WIDTH))]
    series, exploded = run(Coefficients.of(p), names, blocks, inputs, BURN_IN)
    return Paths({name: values[:paths] for name, values in series.items()}, exploded[:paths])


def run(
    c: Coefficients, names: Sequence[str], shocks: Sequence[Any], inputs: Floats, dropped: int = 0
) -> Paths:
    """Step blocks of paths from rest. Each block's shocks have shape (quarters, 4, paths)."""
    return _run_from(np.zeros((len(shocks), 1), _BLOCK), c, names, shocks, inputs, dropped)


def _run_from(
    states: NDArray[Any],
    c: Coefficients,
    names: Sequence[str],
    shocks: Sequence[Any] | NDArray[Any],
    inputs: Floats,
    dropped: int = 0,
) -> Paths:
    """Like `run`, from `states`, which are updated in place."""
    rows = np.array([_ROWS.index(SERIES[name]) for name in names], int)
    series = np.empty((len(names), len(shocks) * BLOCK_WIDTH, len(inputs) - dropped))
    for k, (state, own) in enumerate(zip(states, shocks, strict=True)):
        _advance(c, state, _as_rows(state), own, inputs, rows, series, k * BLOCK_WIDTH)
    return Paths(dict(zip(names, series, strict=True)), states["lost"].ravel() > 0)


class Histories(NamedTuple):
    """Random histories at the end of the burn-in, to be continued under one policy or another.

    Attributes:
        states: One block of paths a row.
        shocks: Those still to come, by (block, quarter, 4, path).
    """

    states: NDArray[Any]
    shocks: NDArray[np.float32]

    @classmethod
    def mirrored(cls, p: SpiritsParameters, *, pairs: int, seed: int, quarters: int) -> "Histories":
        """The histories of `simulate`, in whole blocks, and then the same with shocks reversed."""
        draws = np.array(
            [_shocks(seed, k)[: BURN_IN + quarters] for k in range(math.ceil(pairs / BLOCK_WIDTH))]
        )
        shocks = np.concatenate([draws, -draws])
        states, calm = np.zeros((len(shocks), 1), _BLOCK), np.zeros((BURN_IN, len(INPUTS)))
        _run_from(states, Coefficients.of(p), (), shocks, calm, BURN_IN)
        return cls(states, shocks[:, BURN_IN:].copy())

    def continued(
        self, rules: Sequence[Coefficients], names: Sequence[str], added: Floats
    ) -> Paths:
        """What follows, given each quarter's coefficients and what is `added` to its inputs."""
        states, spells, start = self.states.copy(), [], 0
        for c, quarters in groupby(rules):
            spell = slice(start, start := start + len(list(quarters)))
            spells.append(_run_from(states, c, names, self.shocks[:, spell], added[spell]))
        series = {name: np.hstack([each.series[name] for each in spells]) for name in names}
        return Paths(series, spells[-1].exploded)


def linear_map(p: SpiritsParameters, weight: float) -> Floats:
    """The model's matrix with all beliefs pinned to `weight`: one step from each unit state."""
    state, size = np.zeros(1, _BLOCK), len(_LINEAR)
    rows = _as_rows(state)
    rows[:size, :size] = np.eye(size)
    nothing = np.empty((0, BLOCK_WIDTH, 1))
    _advance(
        Coefficients.of(p, weight),
        state,
        rows,
        _CALM,
        np.zeros((1, len(INPUTS))),
        np.empty(0, int),
        nothing,
        0,
    )
    return rows[:size, :size].copy()  # A view would keep the whole block alive.


_CALM = np.zeros((1, 4, BLOCK_WIDTH), np.float32)


def _as_rows(state: NDArray[Any]) -> Floats:
    return state.view(np.float64).reshape(len(_ROWS), BLOCK_WIDTH)


@lru_cache(maxsize=32)
def _shocks(seed: int, block: int) -> NDArray[np.float32]:
    """Each block has its own stream, so that a path is the same however many others are run."""
    draws = np.random.default_rng([seed, block]).standard_normal(
        (BURN_IN + QUARTERS, 4, BLOCK_WIDTH), np.float32
    )
    return np.asarray(
        draws * np.array([*[MACRO_SHOCK_SD] * 3, HOUSE_SHOCK_SD], np.float32)[:, None]
    )


@inlined
def _weight(c: Any, lead: float) -> Any:
    """The share who extrapolate, given their lead in past accuracy."""
    return c.pinned + c.free / (1 + exp(-c.gamma * lead))


@inlined
def _step(
    c: Any, s: Any, i: int, eta: float, u: float, eps: float, v: float, d_ltv: float, d_k: float
) -> None:
    """Advance path `i` of block `s` by a quarter."""
    y1, pi1, b1, h, q1 = s.y1[i], s.pi1[i], s.b1[i], s.h[i], s.q[i]

    # Beliefs, from past data only. Fundamentalists forecast zero.
    lead_y = c.memory * s.lead_y[i] + (1 - c.memory) * (y1 * y1 - (y1 - s.y3[i]) ** 2)
    lead_pi = c.memory * s.lead_pi[i] + (1 - c.memory) * (pi1 * pi1 - (pi1 - s.pi3[i]) ** 2)
    wy = _weight(c, lead_y)
    ey, epi = wy * y1, _weight(c, lead_pi) * pi1
    alpha = c.bubble * _weight(c, b1 if s.b2[i] > 0 else -b1 if s.b2[i] < 0 else 0.0)
    eq = c.delta * ey - h + alpha * b1
    xh = c.theta * s.v[i]

    # Demand, inflation and the rule, solved together: first at a zero real rate and zero output.
    xf0 = c.firm_slope * ey - c.capital_slope * d_k
    v0 = c.pledge * (eq - xh / 4) + (1 - c.dh) * d_ltv
    y0 = c.a1 * ey + c.lag * y1 + c.af * xf0 + c.a3 * xh + c.k * v0 + c.building * q1 + eps
    pi0 = c.b1 * epi + (1 - c.b1) * pi1 + eta
    rr0 = c.c1 * pi0 + c.c3 * s.r[i] + u - epi
    by_rate = c.a2 - c.af * c.firm_slope * c.duration - c.k * c.pledge / 4
    by_output = c.c1 * c.b2 + c.c2
    y = min(max((y0 + by_rate * rr0) / (1 - by_rate * by_output), -EXPLODED), EXPLODED)
    pi = min(max(pi0 + c.b2 * y, -EXPLODED), EXPLODED)
    rr = rr0 + by_output * y

    # Housing: the stock, the bubble component and the price.
    h = (1 - c.dh) * h + c.dh * (y + c.el * q1)
    b = c.beta_e * alpha * b1 - c.ltv * (rr + xh) / 4 + c.impatience * d_ltv + v

    s.y1[i], s.y2[i], s.y3[i] = y, y1, s.y2[i]
    s.pi1[i], s.pi2[i], s.pi3[i] = pi, pi1, s.pi2[i]
    s.b1[i], s.b2[i], s.h[i], s.q[i] = b, b1, h, c.delta * y - h + b
    s.r[i], s.v[i], s.lead_y[i], s.lead_pi[i] = rr + epi, v0 - c.pledge * rr / 4, lead_y, lead_pi
    s.xf[i], s.xh[i] = xf0 - c.firm_slope * c.duration * rr, xh
    s.spirits[i], s.alpha[i], s.eq[i] = wy if y1 > 0 else 1 - wy, alpha, eq
    s.lost[i] = 1.0 if max(abs(y), abs(pi)) >= EXPLODED else s.lost[i]


@kernel
def _advance(
    c: Any,
    state: Any,
    as_rows: Floats,
    shocks: Any,
    inputs: Floats,
    rows: Any,
    series: Floats,
    first: int,
) -> None:
    """Run through `inputs`, and record rows of the state as the paths from `first` on.

    Quarters are held back and written out in runs, since one at a time would touch a new line of
    memory for every value.
    """
    s, kept = state[0], series.shape[2]
    held = np.empty((len(rows), _HELD, BLOCK_WIDTH))
    for t in range(len(inputs)):
        eta, u, eps, v, d_ltv, d_k = inputs[t]
        own = shocks[t]
        for i in range(BLOCK_WIDTH):
            _step(
                c, s, i, eta + own[0, i], u + own[1, i], eps + own[2, i], v + own[3, i], d_ltv, d_k
            )
        quarter = t - (len(inputs) - kept)
        slot = quarter % _HELD
        for k in range(len(rows) if quarter >= 0 else 0):
            row, into = as_rows[rows[k]], held[k, slot]
            for i in range(BLOCK_WIDTH):
                into[i] = row[i]
            if slot == _HELD - 1 or quarter == kept - 1:
                for i in range(BLOCK_WIDTH):
                    path = series[k, first + i, quarter - slot :]
                    for j in range(slot + 1):
                        path[j] = held[k, j, i]
