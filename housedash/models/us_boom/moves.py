"""How a change in one of the shared levers is applied to this model."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from housedash.core.moves import (
    HORIZONS,
    UNSURE,
    Effect,
    Effects,
    Reading,
    Run,
    difference,
    lacking,
)
from housedash.core.result import Result
from housedash.models.us_boom.episode import BUST, LOOSENING, YEARS
from housedash.models.us_boom.parameters import UsBoomParameters

_PARAMETERS = {
    "loan_to_value": "boom_loan_to_value",
    "interest_rate": "boom_interest_rate",
    "supply_elasticity": "supply_elasticity",
}
# Finer grids move a policy's effect on prices by up to about this much, so it has no sure sign.
GRID_ERROR, _NO_EFFECT = 0.003, 1e-6
_LACKING = {
    **lacking("Ends in an imposed bust", "price_long_run"),
    **lacking("One history only", "volatility", "prices_at_risk"),
    **lacking("Incomes are given", "output"),
}


def read_move(lever: str, change: float) -> Reading | str:
    """The boom of 1997 to 2007 with the move, against the boom without it."""
    if lever not in _PARAMETERS:
        return "No intensity of choice: everyone shares one forecast."
    name = _PARAMETERS[lever]
    field, before = UsBoomParameters.number(name), getattr(UsBoomParameters.of({}), name)
    moved, first = {name: before + change}, YEARS[1] if name == lever else LOOSENING
    return Reading(
        as_what=f"{field.label} from {field.show(before)} to {field.show(before + change)}, on the "
        f"boom at the paper's learning rate; year 0 is {first}, and households believe the move "
        "permanent",
        duration="Permanent" if name == lever else f"Until the bust of {BUST}",
        is_extension=field.extension,
        runs={"before": Run("path"), "after": Run("path", moved)},
        effects=partial(_effects, first),
        shown=moved,
    )


def _effects(first_year: int, results: Mapping[str, Result]) -> Effects:
    """The move's effects, with those on prices marked where they lie within the grid's error."""
    found = _differences(first_year, results["before"], results["after"])
    unsure = {
        name: Effect(value, f"{note}; {UNSURE}")
        for name, (value, note) in found.outcomes.items()
        if name in (*HORIZONS, "boom_size") and _NO_EFFECT < abs(value or 0) < GRID_ERROR
    }
    return replace(found, outcomes={**found.outcomes, **unsure}, unsure=frozenset(unsure))


def _differences(first_year: int, before: Result, after: Result) -> Effects:
    old, new = before.tables["path"], after.tables["path"]
    others = {
        "boom_size": Effect(difference(before, after, "peak_price"), "peak over 1997"),
        "ownership": Effect(difference(before, after, "ownership_2007"), "in 2007"),
        "leverage": Effect(difference(before, after, "leverage_2007"), "in 2007"),
    }
    boom = (first_year <= old["year"]) & (old["year"] < BUST)
    years, price = old["year"][boom] - float(first_year), (new["price"] / old["price"] - 1)[boom]
    return Effects.along(years, price, "within the boom", _LACKING | others)
