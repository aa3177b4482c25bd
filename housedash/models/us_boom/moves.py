"""How the model reads one move of a shared lever."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from housedash.core.moves import UNSURE, Effect, Effects, Reading, Run, difference, lacking
from housedash.core.result import Result
from housedash.models.us_boom.episode import BUST, LOOSENING, YEARS
from housedash.models.us_boom.parameters import UsBoomParameters

_PARAMETERS = {
    "loan_to_value": "boom_loan_to_value",
    "interest_rate": "boom_interest_rate",
    "supply_elasticity": "supply_elasticity",
}
_COARSE = {"grid": "coarse"}
_LACKING = {
    **lacking("Ends in an imposed bust", "price_long_run"),
    **lacking("One history only", "volatility", "prices_at_risk"),
    **lacking("Incomes are given", "output"),
}


def read_move(lever: str, change: float) -> Reading | str:
    """The boom of 1997 to 2007 with the move, against the boom without it."""
    if lever not in _PARAMETERS:
        return "No intensity of choice: all share one forecast."
    name = _PARAMETERS[lever]
    field, before = UsBoomParameters.number(name), getattr(UsBoomParameters.of({}), name)
    moved, first = {name: before + change}, YEARS[1] if name == lever else LOOSENING
    return Reading(
        as_what=f"{field.label} from {field.show(before)} to {field.show(before + change)}, on the "
        f"boom at the slides' gain; year 0 is {first}, and households believe the move permanent",
        duration="Permanent" if name == lever else f"Until the bust of {BUST}",
        is_extension=field.extension,
        runs={
            "before": Run("path"),
            "after": Run("path", moved),
            "coarse before": Run("path", _COARSE),
            "coarse after": Run("path", {**moved, **_COARSE}),
        },
        effects=partial(_effects, first),
        shown=moved,
    )


def _effects(first_year: int, results: Mapping[str, Result]) -> Effects:
    """Those on the standard grid, marked where the coarse one gives the other sign."""
    found = _on_one_grid(first_year, results["before"], results["after"])
    check = _on_one_grid(first_year, results["coarse before"], results["coarse after"])
    unsure = {
        name: Effect(value, f"{note}; {UNSURE}")
        for name, (value, note) in found.outcomes.items()
        if (value or 0) * (check.outcomes[name].value or 0) < 0
    }
    return replace(found, outcomes={**found.outcomes, **unsure}, unsure=frozenset(unsure))


def _on_one_grid(first_year: int, before: Result, after: Result) -> Effects:
    old, new = before.tables["path"], after.tables["path"]
    others = {
        "boom_size": Effect(difference(before, after, "peak_price"), "peak over 1997"),
        "ownership": Effect(difference(before, after, "ownership_2007"), "in 2007"),
        "leverage": Effect(difference(before, after, "leverage_2007"), "in 2007"),
    }
    boom = (first_year <= old["year"]) & (old["year"] < BUST)
    years, price = old["year"][boom] - float(first_year), (new["price"] / old["price"] - 1)[boom]
    return Effects.along(years, price, "within the boom", _LACKING | others)
