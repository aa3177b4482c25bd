"""How a change in one of the shared levers is applied to this model."""

from collections.abc import Mapping

from housedash.core import moves
from housedash.core.moves import HORIZONS, Effect, Effects, Reading, Run, difference, lacking
from housedash.core.result import Result
from housedash.models.life_cycle.parameters import LifeCycleParameters

NO_INTENSITY = "No intensity of choice: nobody switches between forecasts."
_BOOM = {"expected_growth": 0.04}
_LACKING = {
    **lacking("Has no aggregate shocks", "volatility", "prices_at_risk"),
    **lacking("Incomes are given", "output"),
}


def read_move(lever: str, change: float) -> Reading | str:
    """The cap and the rate act year by year and in the long run; supply acts only on a boom."""
    if lever == "intensity_of_choice":
        return NO_INTENSITY
    as_what, moved = _moved(lever, change)
    if lever == "supply_elasticity":
        return Reading(
            as_what=f"{as_what}, in a year when attentive households expect growth of 4%",
            duration="Permanent; first year only",
            is_extension=True,
            runs={"before": Run("equilibrium", _BOOM), "after": Run("equilibrium", _BOOM | moved)},
            effects=_boom_effects,
            shown=_BOOM | moved,
        )
    return Reading(
        as_what=f"{as_what}, year by year and in the long run, on model-generated households",
        duration=moves.LASTING,
        is_extension=True,  # The path and the long run are ours.
        runs={
            "path": moves.policy_run(lever, change, passes=False),
            "before": Run("profiles"),
            "after": Run("profiles", moved),
            "long run": Run("long_run", moved),
        },
        effects=_lasting_effects,
        shown=moved,
    )


def read_passing_move(lever: str, change: float) -> Reading:
    """The cap or the rate, moved for one year. Households know that it will be undone."""
    as_what, moved = _moved(lever, change)
    others = moves.NOT_WHEN_PASSING | lacking("Measured in the long run", "ownership", "leverage")
    return Reading(
        as_what=f"{as_what}, year by year, on model-generated households",
        duration=moves.PASSING,
        is_extension=True,
        runs={"path": moves.policy_run(lever, change, passes=True)},
        effects=lambda results: _along(results["path"], others),
        shown=moved,
    )


def _moved(lever: str, change: float) -> tuple[str, dict[str, float]]:
    field, before = LifeCycleParameters.number(lever), getattr(LifeCycleParameters.of({}), lever)
    words = f"{field.label} from {field.show(before)} to {field.show(before + change)}"
    return words, {lever: before + change}


def _along(result: Result, others: Mapping[str, Effect]) -> Effects:
    """The year in which the move comes is year 0."""
    path = result.tables["path"]
    costs = {
        name: Effect(moves.furthest(path[name]), "at its furthest")
        for name in ("rent", "young_ownership")
    }
    outcomes = {**_LACKING, **others, **costs}
    return Effects.along(path["quarter"] / 4 - 1, path["price"], "year by year", outcomes)


def _lasting_effects(results: Mapping[str, Result]) -> Effects:
    old, new = (results[name].tables["profiles"] for name in ("before", "after"))
    leverage_before, leverage = (t["debt"].sum() / t["housing"].sum() for t in (old, new))
    outcomes = {
        "price_long_run": Effect(_price(results["long run"]) - 1, "new steady state"),
        "boom_size": Effect(None, "No boom in this reading"),
        "ownership": Effect(new["ownership"].mean() - old["ownership"].mean(), "in the long run"),
        "leverage": Effect(leverage - leverage_before, "in the long run"),
    }
    return _along(results["path"], outcomes)


def _boom_effects(results: Mapping[str, Result]) -> Effects:
    before, after = results["before"], results["after"]
    outcomes = {
        "price_on_impact": Effect(_price(after) / _price(before) - 1, "with growth expected"),
        "boom_size": Effect(difference(before, after, "price"), "with growth expected"),
        "ownership": Effect(difference(before, after, "ownership"), "this year"),
        "rent": Effect(_rent(after) / _rent(before) - 1, "this year"),
        **lacking("Read for one year only", *list(HORIZONS)[1:], "price_long_run", "leverage"),
    }
    return Effects(_LACKING | outcomes)


def _price(result: Result) -> float:
    return float(result.summary["price"])  # type: ignore[arg-type]


def _rent(result: Result) -> float:
    return float(result.summary["rent_index"])  # type: ignore[arg-type]
