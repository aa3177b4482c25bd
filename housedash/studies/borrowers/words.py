"""The headline."""

import math
from collections.abc import Mapping
from typing import Any

from housedash.core.words import exact_percent, listed, percent
from housedash.studies.borrowers.parameters import KINDS, LIMITS, BorrowersParameters

_Summary = Mapping[str, Any]
_NAMES = {
    "loan_to_value": "an LTV cap",
    "loan_to_income": "a loan-to-income limit",
    "debt_service_to_income": "a debt-service limit",
}


def share(value: float) -> str:
    """Write a share to one decimal, but never so that some loans look like none or all."""
    if 0 < value < 0.0005:
        return "<0.1%"
    return ">99.9%" if 0.9995 <= value < 1 - 1e-12 else percent(value, int(0 < value < 0.9995))


def terms(p: BorrowersParameters) -> tuple[float | None, ...]:
    """All that decides who is over the limits and what is lent."""
    levels = [p.limit(name, kind) for name in LIMITS for kind in ("", *KINDS)]
    return *levels, p.stress_rate * p.has_effect("stress_rate"), p.allowance


def verdict(p: BorrowersParameters, now: _Summary, before: _Summary | None) -> str:
    """What the limits do or, against a baseline that has limits, what the change does."""
    text = _change(now, before) if before else _effect(p, now)
    return f"Made-up loans: {text}" if now["is_made_up"] else text[0].upper() + text[1:]


def _effect(p: BorrowersParameters, now: _Summary) -> str:
    limits = [_described(p, name) for name in LIMITS if p.is_on(name)]
    if not limits:
        return (
            f"no limit is in force. If prices fell by {exact_percent(p.price_fall)}, "
            f"{share(now['negative_equity_without_limits'])} of loans would be in negative equity. "
            "Set a limit to see whom it would stop."
        )
    subject = listed(limits) if len(listed(limits)) < 70 else "these limits"
    if not now["share_over_limit"]:
        return f"{subject} would affect no loan."
    first_time = now["first_time_over_limit"]
    buyers = "" if math.isnan(first_time) else f" and {share(first_time)} of first-time buyers"
    lead = f"{subject} would affect {share(now['share_over_limit'])} of loans{buyers}."
    allowance = f"an allowance of {exact_percent(p.allowance)}"
    if not now["lending_lost_drop_out"]:
        return f"{lead} No lending is lost, because {allowance} covers them all."
    return (
        f"{lead} {f'With {allowance}, lending' if p.allowance else 'Lending'} falls by "
        f"{share(now['lending_lost_borrow_less'])} if they borrow less, and by "
        f"{share(now['lending_lost_drop_out'])} if they drop out."
    )


def _described(p: BorrowersParameters, name: str) -> str:
    general = p.limit(name)
    if general is None or any(p.limit(name, kind) != general for kind in KINDS):
        return f"{_NAMES[name]} by kind of borrower"
    is_stressed = name == "debt_service_to_income" and p.stress_rate
    stress = f" at rates {100 * p.stress_rate:g} points higher" if is_stressed else ""
    return f"{_NAMES[name]} of {LIMITS[name].show(general)}{stress}"


def _change(now: _Summary, before: _Summary) -> str:
    def moved(name: str) -> str:
        old, new = share(before[name]), share(now[name])
        return f"stays at {new}" if old == new else f"goes from {old} to {new}"

    def lending(case: str) -> str:
        old, new = (1 - each[f"lending_lost_{case}"] for each in (before, now))
        if math.isclose(old, new, abs_tol=1e-12):
            return "is unchanged"
        if old < 1e-12:
            return "rises from nothing"
        change = abs(new / old - 1)
        return f"{'rises' if new > old else 'falls'} by {share(change)}"

    is_known = not math.isnan(now["first_time_over_limit"] + before["first_time_over_limit"])
    buyers = f", and of first-time buyers {moved('first_time_over_limit')}" if is_known else ""
    return (
        f"against the baseline, the share of loans affected {moved('share_over_limit')}{buyers}. "
        f"Lending {lending('borrow_less')} if they borrow less, and {lending('drop_out')} if they "
        "drop out."
    )
