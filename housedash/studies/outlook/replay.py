"""A policy from a past quarter on, with the shocks that really happened."""

from typing import Annotated

import numpy as np

from housedash.core.errors import InputError
from housedash.core.fields import Quarter
from housedash.core.model import CountryData, Inputs
from housedash.core.parameters import Parameters
from housedash.core.quarters import quarter_text, read_quarter
from housedash.core.result import Floats, Result
from housedash.empirical.fan import real_price
from housedash.models.switching.along_path import Effect, replayed
from housedash.models.switching.estimation.extended import estimate
from housedash.models.switching.estimation.fundamental import static_sample
from housedash.models.switching.estimation.least_squares import LAGS
from housedash.studies.outlook import tables, words
from housedash.studies.outlook.country import with_prices
from housedash.studies.outlook.parameters import OutlookParameters

FIXED_SHOCKS = (
    "The shocks are held as they were: the policy changes how the market responds to them, but not "
    "incomes, rents or anything else."
)
UNITS = {
    **tables.UNITS,
    **dict.fromkeys(["since", "largest_effect_in"], "calendar quarter"),
    **dict.fromkeys(["largest_effect_low", "largest_effect_high", "latest_effect"], tables.EFFECT),
    "policy_price": tables.INDEX,
    **dict.fromkeys(["worst_fall", "policy_worst_fall"], "fraction of the earlier peak"),
}


class Settings(Parameters):
    """When the policy would have begun. Each lever's delay counts from then."""

    since: Annotated[
        str, Quarter(label="Replay from", help="The first quarter of the policy, such as 2000Q1.")
    ] = "2000Q1"


def compute(inputs: Inputs[OutlookParameters, Settings]) -> Result:
    """With no policy, the replay is history itself."""
    p = inputs.parameters
    if not (data := with_prices(p.country, inputs.data)):
        raise InputError(
            f"A replay needs the history of house prices and rents, and you have none for "
            f"{p.declared()['country'].show(p.country)}. Choose "
            '"Download or import data" on the page, or run "housedash data update".'
        )
    sample, estimates = static_sample(data), estimate(data)
    quarters = sample.columns["quarter"].tolist()
    since = read_quarter(inputs.settings.since) or quarters[LAGS]
    if since not in quarters[LAGS:]:
        raise InputError(
            f"A replay for {data.name} can start from {quarter_text(quarters[LAGS])} to "
            f"{quarter_text(quarters[-1])}, not in {quarter_text(since)}. It needs three quarters "
            "of prices and rents before its start."
        )
    effect = replayed(estimates, sample.deviation, quarters.index(since), p)
    count, history = len(effect.price), _prices(data, quarters)
    actual = history[-count:]
    furthest = int(np.abs(effect.price).argmax())
    policy = words.policy_in_words(p, since)
    return Result(
        verdict=_verdict(data.name, policy, since, effect, furthest, is_moved=bool(p.moved)),
        summary={
            **data.description,
            "policy": policy,
            "since": quarter_text(since),
            "last_quarter": quarter_text(quarters[-1]),
            "largest_effect": effect.price[furthest],
            "largest_effect_low": effect.low[furthest],
            "largest_effect_high": effect.high[furthest],
            "largest_effect_in": quarter_text(since + furthest),
            "latest_effect": effect.price[-1],
            "worst_fall": _worst_fall(actual),
            "policy_worst_fall": _worst_fall(actual * (1 + effect.price)),
        },
        tables={
            "replay": {
                **tables.ahead_of(since, count),
                "real_price": actual,
                "policy_price": actual * (1 + effect.price),
                "effect": effect.price,
                "effect_low": effect.low,
                "effect_high": effect.high,
                "gap_without": effect.gap_without,
                "gap_with": effect.gap_with,
            },
            "policy": tables.levers(p, since, count),
            "history": {**tables.calendar(quarters[0], len(quarters)), "real_price": history},
        },
        units=UNITS,
        warnings=(FIXED_SHOCKS, *words.cautions(p, estimates), *words.limits(p)),
    )


def _prices(data: CountryData, quarters: list[int]) -> Floats:
    """The real price in these quarters, and NaN where it is not known."""
    return np.asarray(np.interp(quarters, *real_price(data), left=np.nan, right=np.nan))


def _worst_fall(price: Floats) -> float:
    return float(np.fmin.reduce(price / np.fmax.accumulate(price)) - 1)


def _verdict(
    name: str, policy: str, since: int, effect: Effect, furthest: int, *, is_moved: bool
) -> str:
    if not is_moved:
        return (
            f"{name}: with no change in policy, the replay from {quarter_text(since)} is what "
            "happened. Move a lever to see what would have been different."
        )
    end = quarter_text(since + len(effect.price) - 1)
    return (
        f"{name}, replayed from {quarter_text(since)}: with {policy}, real house prices would have "
        f"been {words.change_in_words(effect.price[furthest])} in {quarter_text(since + furthest)} "
        f"({words.range_in_words(effect.low[furthest], effect.high[furthest])}), which is the "
        f"largest effect. By {end} they would have been {words.change_in_words(effect.price[-1])}."
    )
