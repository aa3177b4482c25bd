"""Where the model goes without noise: attractors, cycles, the boom path and tipping points."""

from collections.abc import Sequence
from dataclasses import replace
from enum import StrEnum
from typing import Annotated, Any, NamedTuple

import numpy as np

from housedash.core.fields import Number
from housedash.core.grids import grid
from housedash.core.parameters import Parameters
from housedash.core.result import Floats
from housedash.models.switching.dynamics import State, extremes, has_run_away, simulate
from housedash.models.switching.market import Market
from housedash.models.switching.parameters import LEVERS, SwitchingParameters
from housedash.models.switching.settling import NUDGE, settled_ranges

REST = State.flat(0.0)
EARLY_BOOM = State(0.12, 0.11, 0.10, reverter_share=0.2)
# Attractors coexist, so the long run is always taken from several starts. On screen the start
# "boom" is an overheated market: there, a boom is only what `boom_shocks` set off.
STARTS = {
    "calm": State.flat(NUDGE),
    "calm_below": State.flat(-NUDGE),
    "boom": State(0.30, 0.28, 0.26, reverter_share=0.0),
}
STEPS = 2000
LARGE = 0.15  # A long-run swing of |X| beyond this has tipped.
BOOM_SHOCK, BOOM_QUARTERS = 0.05, 4
BOOM_HORIZON = 200  # The quarters within which the boom's peak is sought.


class LongRunSettings(Parameters):
    """How long the long run is."""

    steps: Annotated[
        int,
        Number(
            label="Quarters run",
            unit="quarters",
            low=500,
            high=20_000,
            step=500,
            whole=True,
            help="How long the model runs without noise; the last fifth counts as the long run.",
        ),
    ] = STEPS


class Regime(StrEnum):
    """The kinds of long run."""

    FUNDAMENTAL = "fundamental"
    STEADY_GAP = "steady gap"
    UNSETTLED = "unsettled"  # Close to a threshold, or in a cycle too slow for the run.
    SMALL_CYCLE = "small cycle"
    LARGE_CYCLE = "large cycle"
    RUNAWAY = "runaway"


class Attractor(NamedTuple):
    """The long run from one start. What does not exist is NaN."""

    regime: Regime
    lowest: float = np.nan
    highest: float = np.nan
    period: float = np.nan  # Quarters.
    runaway_quarter: float = np.nan

    @property
    def amplitude(self) -> float:
        """The largest gap from the fundamental, up or down."""
        return max(self.highest, -self.lowest)

    @property
    def has_tipped(self) -> bool:
        """Whether prices run away, or end up `LARGE` or more from the fundamental."""
        return self.regime is Regime.RUNAWAY or self.amplitude >= LARGE


def latest_state(p: SwitchingParameters) -> State:
    """Where the data left the market."""
    return State(
        p.latest_deviation, p.latest_first_lag, p.latest_second_lag, p.latest_reverter_share
    )


def long_run(market: Market, start: State, steps: int) -> tuple[Floats, Floats]:
    """The lowest and highest deviation in the last fifth of a run without noise."""
    return extremes(market, start, steps, kept=steps // 5)


def stacked(starts: list[State], dimensions: int) -> State:
    """Several starts along a new first axis, to broadcast against markets of `dimensions`."""
    return State(*np.array(starts).T.reshape(len(State._fields), -1, *[1] * dimensions))


def attractors(
    market: Market, starts: dict[str, State], steps: int, locally_stable: bool
) -> dict[str, Attractor]:
    """Classify the long run from each start."""
    paths = simulate(
        market, stacked(list(starts.values()), 0), np.zeros((steps, len(starts)))
    ).deviation.T
    found = {name: _classify(x, locally_stable) for name, x in zip(starts, paths, strict=True)}
    for name, each in found.items():
        if locally_stable and each.regime not in (Regime.FUNDAMENTAL, Regime.RUNAWAY):
            row = replace(market, gross_discount=np.array([market.gross_discount]))
            if not np.any(settled_ranges(row, starts[name], steps)):  # It is only slow to fade.
                found[name] = Attractor(Regime.FUNDAMENTAL, 0.0, 0.0)
    return found


def _classify(path: Floats, locally_stable: bool) -> Attractor:
    if has_run_away(path[-1]):
        return Attractor(Regime.RUNAWAY, runaway_quarter=has_run_away(path).argmax() + 1)
    tail = path[-(len(path) // 5) :]
    lowest, highest = float(tail.min()), float(tail.max())
    amplitude = max(highest, -lowest)
    # Close to the threshold a nudge dies out too slowly to vanish within the run.
    if amplitude < (NUDGE if locally_stable else 1e-4):
        return Attractor(Regime.FUNDAMENTAL, lowest, highest)
    if highest - lowest < 0.01 * amplitude:
        return Attractor(Regime.STEADY_GAP, lowest, highest)
    period = _period(path[len(path) // 2 :], (lowest + highest) / 2)
    if np.isnan(period):
        return Attractor(Regime.UNSETTLED, lowest, highest)
    regime = Regime.LARGE_CYCLE if amplitude >= LARGE else Regime.SMALL_CYCLE
    return Attractor(regime, lowest, highest, period)


def _period(path: Floats, level: float) -> float:
    """The mean time between upward crossings of `level`."""
    crossings = np.flatnonzero((path[:-1] < level) & (path[1:] >= level))
    return float(np.diff(crossings).mean()) if len(crossings) > 1 else np.nan


def boom_shocks(quarters: int) -> Floats:
    """The run of shocks that sets off the noise-free boom, as one path."""
    shocks = np.zeros((quarters, 1))
    shocks[:BOOM_QUARTERS] = BOOM_SHOCK
    return shocks


def first_peak(path: Floats) -> float:
    """The highest deviation before the path first turns negative; NaN if it runs away instead."""
    peak = float(path[np.logical_and.accumulate(path >= 0)].max(initial=0))
    return np.nan if has_run_away(peak) else peak


def boom_peak(market: Market) -> float:
    """The first peak within 200 quarters of the boom shocks, from rest."""
    return first_peak(simulate(market, REST, boom_shocks(BOOM_HORIZON)).deviation[:, 0])


def boom_peaks(markets: Market) -> Floats:
    """`boom_peak` for a row of markets."""
    shocks = np.broadcast_to(boom_shocks(BOOM_HORIZON), (BOOM_HORIZON, *markets.shape))
    paths = simulate(markets, REST, shocks).deviation
    peaks = paths.max(axis=0, initial=0, where=np.logical_and.accumulate(paths >= 0))
    return np.where(has_run_away(peaks), np.nan, peaks)


def each_lever_moved(
    parameters: SwitchingParameters, values: Floats, levers: Sequence[str] = tuple(LEVERS)
) -> Market:
    """Markets in which row i of `values` (its second-last axis) moves lever i alone."""
    own_row = np.eye(len(levers), dtype=bool)[:, :, None]
    moved = {
        name: np.where(row, values, getattr(parameters, name))
        for name, row in zip(levers, own_row, strict=True)
    }
    return Market.of(parameters, **moved)


def lever_grids(parameters: SwitchingParameters, points: int) -> Floats:
    """One sorted row a lever, over its range and through its current value.

    Supply starts a step above zero: switching it off is another model, not a small move.
    """
    rows = []
    for name, lever in LEVERS.items():
        low = lever.step if name == "supply_elasticity" else lever.low
        rows.append([*grid(lever, points - 1, (low, lever.high)), getattr(parameters, name)])
    return np.sort(rows, axis=-1)


def tipping_points(
    parameters: SwitchingParameters, steps: int, levers: Sequence[str] = tuple(LEVERS)
) -> Floats:
    """For each lever, the nearest value at which the long-run peak of |X| crosses `LARGE`.

    Returns shape (2, levers): from a calm market, then from an overheated one. NaN where there is
    none.
    """
    start = stacked([STARTS["calm"], STARTS["boom"]], 2)

    def is_large(values: Floats) -> Any:
        lowest, highest = long_run(each_lever_moved(parameters, values, levers), start, steps)
        return np.maximum(highest, -lowest) >= LARGE

    coarse = lever_grids(parameters, 64)[[list(LEVERS).index(name) for name in levers]]
    current = np.array([[getattr(parameters, name)] for name in levers])
    here = (coarse == current).argmax(axis=-1)[:, None]
    crosses = np.diff(is_large(coarse), axis=-1)
    cells_away = np.abs(np.arange(crosses.shape[-1]) + 0.5 - here)
    cell = np.where(crosses, cells_away, np.inf).argmin(axis=-1)

    # Walk through that cell, outwards from the current value, to the first change.
    lever, above = np.arange(len(levers)), cell >= here[:, 0]
    near, far = coarse[lever, cell + ~above], coarse[lever, cell + above]
    fine = np.linspace(near, far, 16, axis=-1)
    first = np.diff(is_large(fine), axis=-1).argmax(axis=-1)
    return np.where(crosses.any(axis=-1), near + (far - near) * (first + 0.5) / 15, np.nan)
