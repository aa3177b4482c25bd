"""The same questions in plain pandas: the tests' second route and the benchmark's baseline."""

import numpy as np
import pandas as pd

NAMES = ("loan_to_value", "loan_to_income", "debt_service_to_income")


def prepared(columns):
    """What no lever changes."""
    frame = pd.DataFrame(dict(columns))
    frame["weight"] = frame.get("weight", 1.0)
    frame["volume"] = frame.weight * frame.loan
    frame["age_group"] = pd.cut(frame.age, [0, 30, 35, 45, 55, 200], right=False)
    edges = np.quantile(
        frame.income, [0.2, 0.4, 0.6, 0.8], weights=frame.weight, method="inverted_cdf"
    )
    frame["fifth"] = pd.cut(frame.income, [0, *edges, np.inf])
    return frame.astype({"borrower": "category", "region": "category"})


def assess(frame, stress_rate=0.0, allowance=0.0, price_fall=0.2, **limits):
    """The summary, and the share of loans over the limits in each breakdown."""

    def limit(name):
        general = limits.get(name, np.inf)
        own = {
            kind: limits.get(f"{name}_{kind}", general) for kind in frame.borrower.cat.categories
        }
        return frame.borrower.map(own).astype(float)

    rate = (frame.interest_rate + stress_rate) / 12
    annuity = (1 - (1 + rate) ** (-12 * frame.term_years)) / rate
    bases = (frame.property_value, frame.income, frame.income / 12 * annuity)
    largest = pd.DataFrame(
        {name: limit(name) * base for name, base in zip(NAMES, bases, strict=True)}
    )
    allowed = largest.min(axis=1)
    is_over = frame.loan > allowed * (1 + 1e-9)
    weight, cut = frame.weight, frame.loan.where(~is_over, allowed)
    u, o, c = (
        frame.volume[~is_over].sum(),
        frame.volume[is_over].sum(),
        (weight * cut)[is_over].sum(),
    )
    less = min(1, allowance * (u + c) / (o - allowance * (o - c)))
    out = min(1, allowance * u / ((1 - allowance) * o))
    fallen = frame.property_value * (1 - price_fall) * (1 + 1e-9)
    in_full, staying = (weight.where(~is_over, weight * share) for share in (less, out))
    summary = {
        "share_over_limit": weight[is_over].sum() / weight.sum(),
        "volume_over_limit": o / (u + o),
        "lending_lost_borrow_less": (1 - less) * (o - c) / (u + o),
        "lending_lost_drop_out": (1 - out) * o / (u + o),
        "negative_equity_without_limits": weight[frame.loan > fallen].sum() / weight.sum(),
        "negative_equity_volume_without_limits": frame.volume[frame.loan > fallen].sum() / (u + o),
        "negative_equity_borrow_less": (
            in_full[frame.loan > fallen].sum() + (weight - in_full)[cut > fallen].sum()
        )
        / weight.sum(),
        "negative_equity_volume_borrow_less": (
            (in_full * frame.loan)[frame.loan > fallen].sum()
            + ((weight - in_full) * cut)[cut > fallen].sum()
        )
        / (u + less * o + (1 - less) * c),
        "negative_equity_drop_out": staying[frame.loan > fallen].sum() / staying.sum(),
    }
    keys = {
        "by_borrower": "borrower",
        "by_income": "fifth",
        "by_age": "age_group",
        "by_region": "region",
    }
    shares = {
        name: (weight * is_over).groupby(frame[key]).sum() / weight.groupby(frame[key]).sum()
        for name, key in keys.items()
    }
    shares["binding"] = (
        weight[is_over].groupby(largest[is_over].idxmin(axis=1)).sum() / weight.sum()
    )
    return summary, shares
