"""How the model reads one move of a shared lever."""

from collections.abc import Mapping
from functools import partial

import numpy as np

from housedash.core import moves
from housedash.core.fields import Value
from housedash.core.moves import HORIZONS, Effect, Effects, Reading, Run, difference, lacking
from housedash.core.parameters import Values
from housedash.core.result import Floats, Result
from housedash.models.switching.parameters import LEVERS, SwitchingParameters

_SPAN, _YEARS = slice(1, moves.PATH_QUARTERS + 1), np.arange(moves.PATH_QUARTERS) / 4
_NO_SUPPLY = ". At 0 building is off altogether, which is another model and no small move"
_STARTS = {"loan_to_value": "boom", "interest_rate": "rest"}
_WHERE = {
    "loan_to_value": "in a rising market, 12% above the fundamental",
    "interest_rate": "from rest",
    **dict.fromkeys(["supply_elasticity", "intensity_of_choice"], "on the boom path"),
}
_LACKING = {
    **lacking("Has no output", "output"),
    **lacking("Has no tenure choice", "ownership", "young_ownership"),
    **lacking("Rents are given", "rent"),
    **lacking("Has no balance sheets", "leverage"),
}


def read_move(lever: str, change: float) -> Reading:
    """The cap and the rate arrive as impulses; the other two reshape the boom without noise."""
    as_what, after = _moved(lever, change)
    start = _STARTS.get(lever, "rest")
    runs = {
        "before": Run("simulation", {"start": start}),
        "after": Run("simulation", {"start": start, lever: after}),
    }
    shown: dict[str, Value] = {lever: after, "simulation.start": start}
    if lever in _STARTS:
        runs["response"] = _impulse(lever, change, 0)
        shown |= _on_page(runs["response"]) | {"irf.size": "own"}
    return Reading(
        as_what=as_what,
        duration=moves.LASTING,
        is_extension=True,  # Every reading has supply and position limits switched on.
        runs=runs,
        effects=partial(_effects, lever),
        shown=shown,
    )


def read_passing_move(lever: str, change: float) -> Reading:
    """The cap or the rate, moved for one year from the same state as a lasting move."""
    run = _impulse(lever, change, moves.PASSING_QUARTERS)
    return Reading(
        as_what=_moved(lever, change)[0],
        duration=moves.PASSING,
        is_extension=True,
        runs={"response": run},
        effects=lambda results: _along(results["response"], moves.NOT_WHEN_PASSING | _LACKING),
        shown=_on_page(run),
    )


def _moved(lever: str, change: float) -> tuple[str, float]:
    """The move in words, and the lever's new level."""
    field, before = LEVERS[lever], getattr(SwitchingParameters.of({}), lever)
    after = before * change if lever == "intensity_of_choice" else before + change
    words = (
        f"{field.label} from {field.show(before)} to {field.show(after)}, {_WHERE[lever]}, on "
        f"Sweden's estimates{_NO_SUPPLY * (lever == 'supply_elasticity' and not after)}"
    )
    return words, after


def _impulse(lever: str, change: float, duration: int) -> Run:
    move: Values = {f"{lever}_change": change, f"{lever}_duration": duration}
    return Run(
        "irf", {"impulse": lever, **move, "start": _STARTS[lever], "quarters": moves.PATH_QUARTERS}
    )


def _on_page(run: Run) -> dict[str, Value]:
    return {f"irf.{name}": value for name, value in run.values.items() if name != "quarters"}


def _effects(lever: str, results: Mapping[str, Result]) -> Effects:
    before, after = results["before"], results["after"]
    fundamental = after.summary["fundamental_change"]
    others = {
        "price_long_run": Effect(
            None if fundamental is None else float(fundamental),
            "the fundamental" if fundamental is not None else "No finite fundamental",
        )
        if lever == "interest_rate"
        else Effect(None, "Fundamental not moved"),
        "boom_size": Effect(difference(before, after, "boom_peak"), "peak of the boom path"),
        "volatility": Effect(
            difference(before, after, "deviation_sd"), "standard deviation of the price gap"
        ),
        "prices_at_risk": Effect(
            -difference(before, after, "prices_at_risk_with_move"),
            "over 3 years, with the move in the fundamental",
        ),
        **_LACKING,
    }
    if fundamental is None:
        return Effects(lacking("No finite fundamental", *HORIZONS) | others)
    if "response" in results:
        return _along(results["response"], others)
    old, new = (_boom_path(result)[_SPAN] for result in (before, after))
    return Effects.along(_YEARS, new / old - 1, "on the boom path", others)


def _along(response: Result, others: Mapping[str, Effect]) -> Effects:
    price = response.tables["response"]["mean"][_SPAN]
    return Effects.along(_YEARS, price, "mean, with the fundamental", others)


def _boom_path(result: Result) -> Floats:
    return 1 + result.tables["paths"]["boom_path"]
