"""A policy and its effect in words, and what to know before quoting the effect."""

import math

from housedash.core.policy import TIMED_LEVERS, Policy
from housedash.core.quarters import quarter_text
from housedash.core.words import exact_percent, listed, number, percent
from housedash.models.switching.estimation.extended import Estimates

NEGLIGIBLE = 0.0005  # An effect smaller than this shows as 0.0%, and is given no direction.
_POOR_FIT = 10  # Points of BIC.
_LIMITS = {
    "interest_rate": "Prices react at once to the announced path of the real rate, whereas the "
    "evidence shows a lag.",
    "supply_elasticity": "The effect of supply rests on an assumption of how far extra homes "
    "weigh on prices, which the data cannot identify. Where prices are below the level that rents "
    "justify, more elastic supply supports them.",
}


def span(quarters: int) -> str:
    """Write a length of time as "1 quarter", "6 quarters" or "2 years"."""
    count, unit = (quarters, "quarter") if quarters % 4 else (quarters // 4, "year")
    return f"{count} {unit}{'s' * (count != 1)}"


def policy_in_words(policy: Policy, first_quarter: int) -> str:
    """As in "an LTV cap 10 points lower, phased in over 2 years". A package omits the timing."""
    moved = policy.moved
    if len(moved) == 1:
        return _size(policy, moved[0]) + _timing(policy, moved[0], first_quarter)
    lasting = {"interest_rate": " for ever" * bool(policy.lasting_change("interest_rate"))}
    return listed([_size(policy, each) + lasting.get(each, "") for each in moved]) or "no change"


def _size(policy: Policy, lever: str) -> str:
    if lever == "intensity_of_choice":
        return f"{policy.intensity_of_choice_multiple:g} times the intensity of choice"
    if lever == "interest_rate" and policy.interest_rate_path:
        return "your path of real rates"
    change = getattr(policy, f"{lever}_change")
    size = Policy.number(f"{lever}_change").digits(abs(change))
    return {
        "loan_to_value": f"an LTV cap {size} point{'s' * (size != '1')}",
        "interest_rate": f"real rates {size} bp",
        "supply_elasticity": f"a supply elasticity {size}",
    }[lever] + (" lower" if change < 0 else " higher")


def _timing(policy: Policy, lever: str, first_quarter: int) -> str:
    if lever not in TIMED_LEVERS or not policy.has_effect(f"{lever}_change"):
        return ""
    start, phase_in, duration = (
        getattr(policy, f"{lever}_{part}") for part in ("start", "phase_in", "duration")
    )
    fades = lever == "interest_rate" and policy.interest_rate_fade < 1
    pieces = [
        f" for {span(duration)}" * bool(duration),
        " for ever" * (lever == "interest_rate" and not duration and not fades),
        f" from {quarter_text(first_quarter + start)}" * bool(start),
        f", phased in over {span(phase_in)}" * (phase_in > 1),
        f", fading by {exact_percent(1 - policy.interest_rate_fade)} a quarter" * fades,
    ]
    return "".join(pieces)


def change_in_words(effect: float) -> str:
    """Write -0.019 as "1.9% lower"."""
    if abs(effect) < NEGLIGIBLE:
        return "no different"
    return f"{percent(abs(effect), 1)} {'lower' if effect < 0 else 'higher'}"


def signed(effect: float) -> str:
    """Write an effect as a signed percentage, with one decimal."""
    return percent(effect, 1, signed=True)


def range_in_words(low: float, high: float) -> str:
    """As in "range -3.0% to -0.9%"."""
    if math.isnan(high):
        return f"range {signed(low)} to no upper limit"
    return f"range {signed(low)} to {signed(high)}"


def cautions(policy: Policy, estimates: Estimates | None) -> tuple[str, ...]:
    """What to know about this policy, and about its effect in the switching model."""
    found = [
        f"The change in {Policy.number(f'{lever}_change').name_in_text} "
        "ends before it is fully phased in, so it never reaches its full size."
        for lever in policy.moved
        if lever in TIMED_LEVERS
        and policy.has_effect(f"{lever}_change")
        and 0 < getattr(policy, f"{lever}_duration") < getattr(policy, f"{lever}_phase_in")
    ]
    if policy.interest_rate_path and policy.interest_rate_change:
        found.append("The pasted path of rates is used in place of the change in the rate.")
    if (
        policy.interest_rate_path
        and max(abs(float(x)) for x in policy.interest_rate_path.split()) < 0.2
    ):
        found.append(
            "Every pasted rate is below 0.2%. Rates are read in per cent, so write 3.5 and not "
            "0.035."
        )
    if estimates is None or not policy.moved:
        return tuple(found)
    if policy.lasting_change("interest_rate"):
        assumed = ", which we assume to be 5% here" * estimates.yield_is_assumed
        found.append(
            "A change in the real rate that lasts for ever has a very large effect, because it "
            f"reprices all future rents. Its size hangs on the rental yield{assumed}."
        )
    if (worse := estimates.bic - estimates.papers_bic) > _POOR_FIT:
        found.append(
            "With a lending limit, the model fits this country clearly worse than the paper's "
            f"model does (by {number(worse)} points of BIC), so treat its effect with caution."
        )
    return tuple(found)


def limits(policy: Policy) -> tuple[str, ...]:
    """What the switching model always leaves in doubt about these levers."""
    return tuple(text for lever, text in _LIMITS.items() if lever in policy.moved)
