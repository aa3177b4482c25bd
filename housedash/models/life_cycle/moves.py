"""How the model reads one move of a shared lever."""

from collections.abc import Mapping

from housedash.core.moves import HORIZONS, Effect, Effects, Reading, Run, difference, lacking
from housedash.core.result import Result
from housedash.models.life_cycle.parameters import LifeCycleParameters

NO_INTENSITY = "No intensity of choice: its noise is in housing choices, not in forecasts."
_BOOM = {"expected_growth": 0.04}
_LACKING = {
    **lacking("Has no transition", *list(HORIZONS)[1:]),
    **lacking("Has no aggregate shocks", "volatility", "prices_at_risk"),
    **lacking("Incomes are given", "output"),
}


def read_move(lever: str, change: float) -> Reading | str:
    """The cap and the rate act this year and in the long run; supply acts only on a boom."""
    if lever == "intensity_of_choice":
        return NO_INTENSITY
    field, before = LifeCycleParameters.number(lever), getattr(LifeCycleParameters.of({}), lever)
    moved = {lever: before + change}
    as_what = f"{field.label} from {field.show(before)} to {field.show(before + change)}"
    if lever == "supply_elasticity":
        return Reading(
            as_what=f"{as_what}, in a year when the attentive expect growth of 4%",
            duration="One year",
            is_extension=True,
            runs={"before": Run("equilibrium", _BOOM), "after": Run("equilibrium", _BOOM | moved)},
            effects=_boom_effects,
            shown=_BOOM | moved,
        )
    return Reading(
        as_what=f"{as_what}, this year and in the long run, on model-generated households",
        duration="Permanent",
        is_extension=True,  # The long run is ours.
        runs={
            "this year": Run("equilibrium", moved),
            "before": Run("profiles"),
            "after": Run("profiles", moved),
            "long run": Run("long_run", moved),
        },
        effects=_policy_effects,
        shown=moved,
    )


def _policy_effects(results: Mapping[str, Result]) -> Effects:
    old, new = (results[name].tables["profiles"] for name in ("before", "after"))
    leverage_before, leverage = (t["debt"].sum() / t["housing"].sum() for t in (old, new))
    outcomes = {
        "price_on_impact": Effect(_price(results["this year"]) - 1, "this year"),
        "price_long_run": Effect(_price(results["long run"]) - 1, "new steady state"),
        "boom_size": Effect(None, "No boom in this reading"),
        "ownership": Effect(new["ownership"].mean() - old["ownership"].mean(), "in the long run"),
        "leverage": Effect(leverage - leverage_before, "in the long run"),
    }
    return Effects(_LACKING | outcomes)


def _boom_effects(results: Mapping[str, Result]) -> Effects:
    before, after = results["before"], results["after"]
    outcomes = {
        "price_on_impact": Effect(_price(after) / _price(before) - 1, "with growth expected"),
        "boom_size": Effect(difference(before, after, "price"), "with growth expected"),
        "ownership": Effect(difference(before, after, "ownership"), "this year"),
        **lacking("Read for one year only", "price_long_run", "leverage"),
    }
    return Effects(_LACKING | outcomes)


def _price(result: Result) -> float:
    return float(result.summary["price"])  # type: ignore[arg-type]
