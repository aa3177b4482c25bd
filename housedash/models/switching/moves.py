"""How the model reads one move of a shared lever."""

from collections.abc import Mapping
from functools import partial

from housedash.core.moves import HORIZONS, Effect, Effects, Reading, Run, difference, lacking
from housedash.core.parameters import Values
from housedash.core.result import Floats, Result
from housedash.models.switching.parameters import LEVERS, SwitchingParameters

_QUARTERS = 41  # The move arrives in quarter 1, which is year 0.
_NO_SUPPLY = ". At 0 building is off altogether, which is another model and no small move"
_STARTS = {"loan_to_value": "boom", "interest_rate": "rest"}
_WHERE = {
    "loan_to_value": "in a rising market, 12% above the fundamental",
    "interest_rate": "from rest",
    **dict.fromkeys(["supply_elasticity", "intensity_of_choice"], "on the boom path"),
}


def read_move(lever: str, change: float) -> Reading:
    """The cap and the rate arrive as impulses; the other two reshape the boom without noise."""
    field, before = LEVERS[lever], getattr(SwitchingParameters.of({}), lever)
    after = before * change if lever == "intensity_of_choice" else before + change
    start = _STARTS.get(lever, "rest")
    runs = {
        "before": Run("simulation", {"start": start}),
        "after": Run("simulation", {"start": start, lever: after}),
    }
    shown = {lever: after, "simulation.start": start}
    if lever in _STARTS:
        impulse: Values = {"impulse": lever, f"{lever}_change": change, "start": start}
        runs["response"] = Run("irf", {**impulse, "quarters": _QUARTERS})
        shown |= {f"irf.{name}": value for name, value in impulse.items()} | {"irf.size": "own"}
    return Reading(
        as_what=f"{field.label} from {field.show(before)} to {field.show(after)}, "
        f"{_WHERE[lever]}, on Sweden's "
        f"estimates{_NO_SUPPLY * (lever == 'supply_elasticity' and not after)}",
        duration="Permanent",
        is_extension=True,  # Every reading has supply and position limits switched on.
        runs=runs,
        effects=partial(_effects, lever),
        shown=shown,
    )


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
        "volatility": Effect(difference(before, after, "deviation_sd"), "s.d. of the price gap"),
        "prices_at_risk": Effect(
            -difference(before, after, "prices_at_risk"), "1-in-20 fall over 3 years"
        ),
        **lacking("Has no output", "output"),
        **lacking("Has no tenure choice", "ownership"),
        **lacking("Has no balance sheets", "leverage"),
    }
    if fundamental is None:
        return Effects(lacking("No finite fundamental", *HORIZONS) | others)
    if "response" in results:
        table = results["response"].tables["response"]
        price, note = table["mean"], "mean, with the fundamental"
    else:
        old, new = (_boom_path(result) for result in (before, after))
        table, price, note = before.tables["paths"], new / old - 1, "on the boom path"
    span = slice(1, _QUARTERS + 1)
    return Effects.along((table["quarter"][span] - 1) / 4, price[span], note, others)


def _boom_path(result: Result) -> Floats:
    return 1 + result.tables["paths"]["boom_path"]
