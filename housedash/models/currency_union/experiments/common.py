"""What the experiments share: the words for a model without a solution."""

from housedash.models.currency_union.parameters import UnionParameters
from housedash.models.currency_union.solver import Determinacy

GAIN = UnionParameters.declared()["belief_gain"].unit


def reason(p: UnionParameters, outcome: Determinacy, critical_gain: float) -> str:
    """Why there is no learning path, and which lever to move."""
    if outcome is Determinacy.INDETERMINATE:
        return "Indeterminate: many paths fit the rule. Raise the response to inflation above 1."
    if p.belief_gain > critical_gain:
        return (
            f"Explosive: a gain of {p.belief_gain:g} is past the edge of {critical_gain:.4f}, so "
            "booms feed on themselves without bound. Lower the gain, or raise the real rate."
        )
    remedy = (
        "Lean less on house prices"
        if p.inflation_response > 1
        else "Raise the response to inflation above 1"
    )
    return f"Explosive: no bounded path exists under this policy rule. {remedy}."


def caveats(p: UnionParameters) -> tuple[str, ...]:
    """A warning where the calibration's wealth effect reverses the paper's message."""
    if (
        min(p.home_supply_elasticity, p.foreign_supply_elasticity)
        < UnionParameters.number("home_supply_elasticity").low
    ):
        return ("Below an elasticity of 0.5, housing wealth grows so large that the boom shrinks.",)
    return ()
