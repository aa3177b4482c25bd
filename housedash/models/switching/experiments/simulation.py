"""Random histories and one boom without noise, with a policy that may start late."""

from typing import Annotated, NamedTuple, Self

import numpy as np
from pydantic import model_validator

from housedash.core.errors import InputError
from housedash.core.fields import Choice, Number
from housedash.core.model import Inputs
from housedash.core.parameters import Values
from housedash.core.result import Floats, Result, Table
from housedash.core.sampling import normal_draws, quantiles
from housedash.core.settings import TEXT, horizon
from housedash.core.words import percent
from housedash.models.switching.dynamics import has_run_away, simulate
from housedash.models.switching.episodes import booms_and_busts
from housedash.models.switching.experiments import common
from housedash.models.switching.experiments.common import FACTOR, FRACTION, GAP
from housedash.models.switching.long_run import BOOM_HORIZON, boom_shocks, first_peak
from housedash.models.switching.market import NO_FUNDAMENTAL, Market, fundamental_ratio
from housedash.models.switching.parameters import SwitchingParameters

FAN = {"p05": 0.05, "p25": 0.25, "median": 0.5, "p75": 0.75, "p95": 0.95}
SAMPLES = ("sample_1", "sample_2", "sample_3")
AT_RISK_QUARTERS = 12
_WITHHELD = (NO_FUNDAMENTAL, "Busts are dated on the deviation.")
_MOVE_COUNTED = " The three-year change counts the move in the fundamental price."

UNITS = {
    **dict.fromkeys([*FAN, *SAMPLES, "boom_path", "boom_path_early", "boom_path_no_policy"], GAP),
    **dict.fromkeys(["boom_peak", "standard_boom_peak", "deviation_sd"], GAP),
    **dict.fromkeys(
        ["prices_at_risk", "fundamental_change", "median_size", "bust_depth"], FRACTION
    ),
    "prices_at_risk_with_move": FRACTION,
    "runaway_share": "fraction of paths",
    **dict.fromkeys(["boom_trend_share", "sample_trend_share"], "fraction of households"),
    **dict.fromkeys(["boom_sentiment", "sample_sentiment"], FACTOR),
    **dict.fromkeys(["per_century", "busts_per_century"], "episodes in 100 years"),
    **dict.fromkeys(["median_years", "bust_years", "horizon_years"], "years"),
    **dict.fromkeys(["quarter", "standard_boom_quarter"], "quarters"),
    "episode": TEXT,
    "completed": "episodes",
}


class Settings(common.RandomPathSettings):
    """Where paths start, how long they are, and when the policy arrives."""

    start: Annotated[
        str,
        Choice(
            label="Start",
            options=common.PATH_START_LABELS,
            help="At rest, four shocks of 5% set off the boom. Rising is 12% above fundamental.",
        ),
    ]
    policy_quarter: Annotated[
        int,
        Number(
            label="Policy starts in quarter",
            unit="quarters",
            low=0,
            high=360,
            step=1,
            whole=True,
            help="The baseline holds until this quarter; at 0 the scenario has always held.",
        ),
    ] = 0
    quarters: Annotated[
        int,
        horizon(
            AT_RISK_QUARTERS,
            400,
            "By default 200, or 40 from the paper's model, in which many paths run away.",
        ),
    ]

    @classmethod
    def implied(cls, values: Values) -> Values:
        usual = 200 if common.starts_with_limits(values) else 40
        policy_quarter = int(values["policy_quarter"])
        return {
            "quarters": usual if policy_quarter < usual else policy_quarter + 40,
            "start": "latest" if values["latest_deviation"] else "rest",
        }

    @model_validator(mode="after")
    def _policy_starts_in_time(self) -> Self:
        if self.policy_quarter > self.quarters:
            raise InputError(
                f"policy_quarter cannot be {self.policy_quarter}: it must be within the horizon "
                f"of {self.quarters} quarters."
            )
        return self


class _History(NamedTuple):
    """One column a path, of which the first is the boom without noise."""

    deviation: Floats  # From quarter 0.
    trend_share: Floats  # From quarter 1, for the first two paths only, as is `sentiment`.
    sentiment: Floats


def compute(inputs: Inputs[SwitchingParameters, Settings]) -> Result:
    """Simulate the scenario. The policy is its difference from the baseline.

    With `policy_quarter` at 0 the policy has always held, and `prices_at_risk` is the risk of
    living under it. `prices_at_risk_with_move` is measured from the baseline's price, and so also
    counts the jump in the fundamental price. `boom_peak` is the first peak of the path without
    shocks that is shown; `standard_boom_peak` is that of the boom from rest, whatever the start and
    the horizon.
    """
    settings = inputs.settings
    draws = normal_draws(settings.seed, settings.quarters, settings.paths)
    history = _history(inputs, settings.start, settings.policy_quarter, draws)
    boom, deviation = history.deviation[:, 0], history.deviation[:, 1:]
    lost = has_run_away(deviation).mean(axis=1)

    # A policy that arrives along the way makes P*, and with it the price, jump.
    market = Market.of(inputs.parameters)
    ratio = fundamental_ratio(Market.of(inputs.baseline), market)
    withheld = np.isnan(ratio) if settings.policy_quarter else not market.has_fundamental
    prices = 1 + deviation
    if settings.policy_quarter and not withheld:
        prices[settings.policy_quarter :] *= ratio
    change = prices[AT_RISK_QUARTERS] / prices[0] - 1
    at_risk = np.nan if withheld else float(quantiles(change, (0.05,))[0])
    with_move = at_risk if settings.policy_quarter or ratio == 1 else ratio * (1 + at_risk) - 1
    episodes = _episodes(prices)
    no_draws = np.empty((BOOM_HORIZON, 0))
    standard = _history(inputs, "rest", settings.policy_quarter, no_draws).deviation[:, 0]
    peak = first_peak(standard)

    paths = {
        "quarter": np.arange(settings.quarters + 1),
        **dict(zip(FAN, quantiles(deviation, tuple(FAN.values())), strict=True)),
        **dict(zip(SAMPLES, deviation.T, strict=False)),
        "boom_path": boom,
        "runaway_share": lost,
    }
    if settings.policy_quarter:
        for name, quarter in (("early", 0), ("no_policy", settings.quarters + 1)):
            paths[f"boom_path_{name}"] = _history(
                inputs, settings.start, quarter, draws[:, :0]
            ).deviation[:, 0]
    cap_moved = market.position_limits and market.loan_to_value != inputs.baseline.loan_to_value
    return Result(
        verdict=_verdict(with_move, lost[-1], episodes["per_century"][1], settings.quarters)
        + _MOVE_COUNTED * bool(abs(with_move - at_risk) > 0),
        summary={
            "prices_at_risk": at_risk,
            "prices_at_risk_with_move": with_move,
            "runaway_share": lost[-1],
            "deviation_sd": deviation[1:].std(),
            "boom_peak": first_peak(boom),
            "standard_boom_peak": peak,
            "standard_boom_quarter": None if np.isnan(peak) else (standard == peak).argmax(),
            "fundamental_change": ratio - 1,
            "busts_per_century": episodes["per_century"][1],
            "bust_years": episodes["median_years"][1],
            "bust_depth": episodes["median_size"][1],
            "horizon_years": settings.quarters / 4,
        },
        tables={"paths": paths, "beliefs": _beliefs(history), "episodes": episodes},
        units=UNITS,
        warnings=common.start_warning(settings.start, inputs.parameters)
        + (_WITHHELD if withheld else ())
        + (common.correction_warning(settings.start, inputs.parameters) if cap_moved else ()),
    )


def _history(
    inputs: Inputs[SwitchingParameters, Settings],
    start_name: str,
    policy_quarter: int,
    draws: Floats,
) -> _History:
    """Follow the baseline before `policy_quarter` and the scenario from then on."""
    state = start = common.path_start(start_name, inputs.parameters)
    push = boom_shocks(len(draws)) * (start_name == "rest")
    switch = max(policy_quarter - 1, 0)
    spells = []
    for parameters, span in (
        (inputs.baseline, slice(switch)),
        (inputs.parameters, slice(switch, None)),
    ):
        shocks = np.hstack([push[span], parameters.shock_sd * draws[span]])
        spells.append(simulate(Market.of(parameters), state, shocks, beliefs_of=2))
        state = spells[-1].end
    first_row = np.full((1, draws.shape[1] + 1), start.deviation)
    return _History(
        np.vstack([first_row, *(spell.deviation for spell in spells)]),
        1 - np.vstack([spell.reverter_share for spell in spells]),
        np.vstack([spell.sentiment for spell in spells]),
    )


def _beliefs(history: _History) -> Table:
    return {
        "quarter": np.arange(len(history.sentiment)) + 1,
        "boom_trend_share": history.trend_share[:, 0],
        "boom_sentiment": history.sentiment[:, 0],
        "sample_trend_share": history.trend_share[:, 1],
        "sample_sentiment": history.sentiment[:, 1],
    }


def _episodes(prices: Floats) -> Table:
    both = booms_and_busts(prices)
    centuries = prices[1:].size / 400

    def median(values: Floats) -> float:
        return float(np.median(values)) if len(values) else np.nan

    return {
        "episode": np.array(["boom", "bust"]),
        "per_century": np.array([kind.begun / centuries for kind in both]),
        "completed": np.array([len(kind.size) for kind in both]),
        "median_years": np.array([median(kind.quarters) / 4 for kind in both]),
        "median_size": np.array([median(kind.size) for kind in both]),
    }


def _verdict(at_risk: float, lost: float, busts: float, quarters: int) -> str:
    parts = [f"Busts begin {busts:.1f} times a century"]
    if not np.isnan(at_risk):
        change = percent(at_risk, signed=True)
        parts.append(f"one path in twenty changes by {change} or worse in three years")
    share = percent(lost) if lost >= 0.01 else "under 1%" if lost else "none"
    return f"{'; '.join(parts)}; {share} run away within {quarters / 4:g} years."
