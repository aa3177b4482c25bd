"""Messages that the experiments share, for a model without a unique stable solution."""

from housedash.models.currency_union.parameters import UnionParameters
from housedash.models.currency_union.solver import Determinacy

GAIN = UnionParameters.declared()["belief_gain"].unit


def reason(p: UnionParameters, outcome: Determinacy, critical_gain: float) -> str:
    """Explain why the model with learning has no solution, and which lever to move."""
    if outcome is Determinacy.INDETERMINATE:
        return (
            "Indeterminate: many different paths are consistent with the central bank's rule. "
            "Raise the response to inflation above 1."
        )
    if p.belief_gain > critical_gain:
        return (
            f"Explosive: the learning rate of {p.belief_gain:g} is above the critical value of "
            f"{critical_gain:.4f}, so booms grow without limit. Lower the learning rate, or raise "
            "the long-run real rate."
        )
    remedy = (
        "Lean less on house prices"
        if p.inflation_response > 1
        else "Raise the response to inflation above 1"
    )
    return f"Explosive: the economy has no stable path under this policy rule. {remedy}."


def caveats(p: UnionParameters) -> tuple[str, ...]:
    """A warning where the calibration's wealth effect reverses the paper's message."""
    if (
        min(p.home_supply_elasticity, p.foreign_supply_elasticity)
        < UnionParameters.number("home_supply_elasticity").low
    ):
        return (
            (
                "Below an elasticity of 0.5, housing wealth is so large in this calibration "
                "that less elastic supply gives a smaller boom."
            ),
        )
    return ()
