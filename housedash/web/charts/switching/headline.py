"""The headline of Booms and busts: where the market ends up, or what the user's change does."""

from collections.abc import Mapping
from typing import Any

from housedash.core.fields import Number
from housedash.core.words import listed, number, percent
from housedash.models.switching.experiments.stability import STARTS_IN_WORDS
from housedash.models.switching.market import Market
from housedash.models.switching.parameters import ANCHOR_RATE
from housedash.runner.outcomes import Outcome
from housedash.runner.scenario import Scenario

_Summary = Mapping[str, Any]
_SMALLEST = 0.0005  # A change below this rounds to nothing on a tile.


def verdict(scenario: Scenario, outcomes: Mapping[str, Outcome]) -> str:
    """With a change from a pinned baseline, its effects. Otherwise the scenario's long run."""
    stability, simulation = outcomes["stability"], outcomes["simulation"]
    now: _Summary = {**stability.result.summary, **simulation.result.summary}
    moved = scenario.moved()
    if not (moved and stability.baseline and simulation.baseline):
        return stability.result.verdict + _aside(scenario, now)
    before = {**stability.baseline.summary, **simulation.baseline.summary}
    change = _change(scenario, moved)
    if not any(map(scenario.is_active, moved)):
        return f"{change} has no effect while position limits are off."
    effects = [_on_prices(scenario, now), _on_boom(before, now), _on_risk(before, now)]
    return f"{change} would {listed([*filter(None, effects)])}.{_on_stability(before, now)}"


def _aside(scenario: Scenario, now: _Summary) -> str:
    """What random shocks add to the long run, or else what the rate of 5% stands for."""
    if now["runaway_share"] >= 0.05:
        share, years = percent(now["runaway_share"]), now["horizon_years"]
        return f" With shocks, {share} of paths run away within {years:g} years."
    if scenario.own_name and now["tipping_rate"] is not None:
        return f" {percent(ANCHOR_RATE)} stands for the sample's average rate."
    return ""


def _change(scenario: Scenario, moved: list[str]) -> str:
    quarter = scenario.value("simulation.policy_quarter")
    when = f" in quarter {quarter}" * bool(quarter)
    if len(moved) > 1:
        return f"Your {len(moved)} changes{when}"
    field = scenario.field(moved[0])
    old, new = (getattr(side, moved[0]) for side in (scenario.baseline, scenario.parameters))
    verb = "Changing" if not isinstance(field, Number) else "Raising" if new > old else "Lowering"
    lasting = " for good" * (moved == ["interest_rate"])
    return f"{verb} {field.name_in_text} from {field.show(old)} to {field.show(new)}{lasting}{when}"


def _on_prices(scenario: Scenario, now: _Summary) -> str:
    if (change := now["fundamental_change"]) is None:
        parameters: Any = scenario.parameters
        is_finite = Market.of(parameters).has_fundamental
        return (
            "make the fundamental price finite"
            if is_finite
            else "leave no finite fundamental price"
        )
    if abs(change) < _SMALLEST:
        return ""
    size = percent(abs(change), int(abs(change) < 0.1))
    return f"{'raise' if change > 0 else 'lower'} prices by {size} at once"


def _on_boom(before: _Summary, now: _Summary) -> str:
    old, new = before["standard_boom_peak"], now["standard_boom_peak"]
    if new is None:
        return "let the boom run away" if old is not None else "not stop the boom running away"
    peak = f"{percent(new, 1)} above fundamental"
    if old is None:
        return f"end the runaway boom at {peak}"
    if abs(new - old) < _SMALLEST:
        return f"leave the boom's peak at {peak}"
    return f"take the boom's peak from {percent(old, 1)} to {peak}"


def _on_risk(before: _Summary, now: _Summary) -> str:
    old, new = before["prices_at_risk_with_move"], now["prices_at_risk_with_move"]
    if None in (old, new):
        return ""
    if abs(new - old) < _SMALLEST:
        return "leave prices at risk as they are"
    if new >= 0:
        return f"leave prices {percent(new, 1)} higher in the worst 1-in-20 case over three years"
    size, way = number(100 * abs(new - old), 1), "deeper" if new < old else "shallower"
    return f"make the worst 1-in-20 fall over three years {size} points {way}"


def _on_stability(before: _Summary, now: _Summary) -> str:
    old, new = before["runaway_share"], now["runaway_share"]
    if abs(new - old) >= 0.01:
        return f" Paths that run away go from {percent(old)} to {percent(new)}."
    if before["has_tipped"] == now["has_tipped"]:
        return ""
    if now["has_tipped"]:
        return " A calm market would now tip."
    other = now["cycle_start"] not in (None, STARTS_IN_WORDS["calm"])
    return " A calm market would no longer tip" + f", but {now['cycle_start']} cycles" * other + "."
