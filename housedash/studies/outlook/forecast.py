"""The fan without a policy, and the policy's effect in the model that is fitted to the country."""

import hashlib
from typing import Any

import numpy as np

from housedash.core.fields import Value
from housedash.core.model import Inputs
from housedash.core.policy import QUARTERS
from housedash.core.quarters import quarter_text
from housedash.core.result import Floats, Result, Table
from housedash.core.settings import TEXT, NoSettings
from housedash.core.words import percent
from housedash.empirical import fan
from housedash.models.switching.along_path import Effect, ahead
from housedash.studies.outlook import tables, words
from housedash.studies.outlook.country import Today, today
from housedash.studies.outlook.parameters import OutlookParameters

QUANTILES = ("p05", "p25", "median", "p75", "p95")
_SUMMARY_EFFECTS = ("effect_2_years", "effect_5_years", "effect_5_years_low", "effect_5_years_high")
UNITS = {
    **tables.UNITS,
    **dict.fromkeys([*QUANTILES, *(f"policy_{name}" for name in QUANTILES)], tables.INDEX),
    **dict.fromkeys(_SUMMARY_EFFECTS, tables.EFFECT),
    **dict.fromkeys(["median_3_years", "prices_at_risk"], "fraction of today's real price"),
    **dict.fromkeys(["after_2_years", "after_5_years"], "calendar quarter"),
    "latest_price": tables.INDEX,
    "not_fitted": TEXT,
}


def compute(inputs: Inputs[OutlookParameters, NoSettings]) -> Result:
    """The policy's fan is the fan without it, times one plus the effect."""
    p = inputs.parameters
    now = today(p.country, inputs.data)
    latest, first = now.latest, now.latest.quarter + 1
    changes = _fan(inputs, latest)
    estimates = None if isinstance(now.estimates, str) else now.estimates
    effect = ahead(estimates, p) if estimates else Effect(*np.full((5, QUARTERS), np.nan))
    prices = latest.price * (1 + changes)
    summary: dict[str, Any] = {
        "country": latest.code,
        "name": latest.name,
        "source": latest.source,
        "vintage": latest.vintage,
        "uses_own_data": now.data is not None,
        "last_quarter": quarter_text(latest.quarter),
        "latest_price": latest.price,
        "policy": words.policy_in_words(p, first),
        "after_2_years": quarter_text(latest.quarter + 8),
        "after_5_years": quarter_text(latest.quarter + QUARTERS),
        "effect_2_years": effect.price[7],
        "effect_5_years": effect.price[-1],
        "effect_5_years_low": effect.low[-1],
        "effect_5_years_high": effect.high[-1],
        "largest_effect": effect.price[np.abs(effect.price).argmax()],
        "median_3_years": changes[QUANTILES.index("median"), fan.AT_RISK_QUARTERS - 1],
        "prices_at_risk": changes[0, fan.AT_RISK_QUARTERS - 1],
        "not_fitted": "" if estimates else now.estimates,
    }
    dates = tables.ahead_of(first, QUARTERS)
    return Result(
        verdict=_verdict(summary, effect, latest.quarter, is_moved=bool(p.moved)),
        summary=summary,
        tables={
            "fan": {
                **dates,
                **dict(zip(QUANTILES, prices, strict=True)),
                **{
                    f"policy_{q}": row * (1 + effect.price)
                    for q, row in zip(QUANTILES, prices, strict=True)
                },
            },
            "effect": {
                **dates,
                "effect": effect.price,
                "effect_low": effect.low,
                "effect_high": effect.high,
                "gap_without": effect.gap_without,
                "gap_with": effect.gap_with,
            },
            "policy": tables.levers(p, first, QUARTERS),
            "history": _history(now),
        },
        units=UNITS,
        warnings=(*_about_data(now), *words.cautions(p, estimates)),
    )


def _fan(inputs: Inputs[OutlookParameters, NoSettings], latest: fan.Latest) -> Floats:
    """A refit takes longer than a move of a slider may, so its fan is kept."""
    if not inputs.parameters.refit_fan:
        return fan.fan(latest, fan.shipped_coefficients())

    def refitted() -> Result:
        table = dict(zip(QUANTILES, fan.fan(latest, fan.refit(inputs.data)), strict=True))
        return Result(verdict="", summary={}, tables={"fan": table}, units=UNITS)

    digest = hashlib.sha256(repr(latest).encode())
    for data in inputs.data:
        for name, column in data.columns.items():
            digest.update(f"{data.code} {name}".encode() + column.tobytes())
    found = (
        inputs.keep(f"refitted fan {digest.hexdigest()}", refitted) if inputs.keep else refitted()
    )
    return np.array(list(found.tables["fan"].values()))


def _history(now: Today) -> Table:
    if now.data is None:
        return {"date": np.empty(0, str), "year": np.empty(0), "real_price": np.empty(0)}
    quarter, price = fan.real_price(now.data)
    return {**tables.calendar(int(quarter[0]), len(price)), "real_price": price}


def _about_data(now: Today) -> list[str]:
    latest, estimates = now.latest, now.estimates
    if now.data is None:
        return [
            f"This rests on built-in estimates ({latest.source}, {latest.vintage}), so today "
            f"means {quarter_text(latest.quarter)}. Download or import data to start from the "
            "newest quarter."
        ]
    if isinstance(estimates, str):
        return [f"Booms and busts cannot be fitted to this country. {estimates}"]
    if estimates.quarter != latest.quarter:
        return [
            f"The effect starts from the state of the market in {quarter_text(estimates.quarter)}, "
            "the last quarter with both a price and a rent."
        ]
    return []


def _verdict(summary: dict[str, Value], effect: Effect, last: int, *, is_moved: bool) -> str:
    name, policy = summary["name"], summary["policy"]
    if not is_moved:
        median, at_risk = float(summary["median_3_years"]), float(summary["prices_at_risk"])
        tail = (
            f"a fall of {percent(-at_risk)} or more"
            if at_risk < 0
            else f"a rise of under {percent(at_risk)}"
        )
        return (
            f"{name}: with no change in policy, the central forecast is that real house prices are "
            f"{words.change_in_words(median)} in {quarter_text(last + fan.AT_RISK_QUARTERS)} "
            f"than in {summary['last_quarter']}. There is a 1-in-20 chance of {tail}."
        )
    if summary["not_fitted"]:
        return f"{name}: the data do not allow an estimate of its own for the effect of {policy}."
    end, furthest = effect.price[-1], int(np.abs(effect.price).argmax())
    verdict = (
        f"{name}: with {policy}, real house prices in {summary['after_5_years']} are "
        f"{words.change_in_words(end)} than with no change "
        f"({words.range_in_words(effect.low[-1], effect.high[-1])})."
    )
    if abs(effect.price[furthest]) > 1.5 * abs(end) + words.NEGLIGIBLE:
        verdict += (
            f" The effect peaks at {words.signed(effect.price[furthest])} in "
            f"{quarter_text(last + 1 + furthest)}."
        )
    elif -(effect.price * end).min() > end**2 / 4 + words.NEGLIGIBLE**2:
        against = int((effect.price * end).argmin())
        verdict += (
            f" Before that, in {quarter_text(last + 1 + against)}, they are "
            f"{words.change_in_words(effect.price[against])}."
        )
    return verdict
