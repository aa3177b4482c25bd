"""The LTV caps and mortgage rates that keep prices at risk, or the boom's peak, within a limit."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Annotated, Any, Literal

import numpy as np
from numpy.typing import NDArray

from housedash.core.fields import Choice
from housedash.core.frontier import Lines, Search, Spread, limit_on
from housedash.core.grids import steps_of
from housedash.core.kernels import on_all_cores
from housedash.core.model import Inputs
from housedash.core.parameters import Values
from housedash.core.result import Floats, Result
from housedash.core.sampling import normal_draws, quantiles
from housedash.core.words import exact_percent, percent
from housedash.models.switching.dynamics import has_run_away, outcomes, simulate
from housedash.models.switching.experiments import common
from housedash.models.switching.experiments.simulation import AT_RISK_QUARTERS
from housedash.models.switching.long_run import BOOM_HORIZON, boom_peaks
from housedash.models.switching.market import LOWEST_DISCOUNT, Market, fundamental_ratio
from housedash.models.switching.parameters import LEVERS, SwitchingParameters
from housedash.models.switching.uncertainty import estimate_draws, has_errors, other_assumptions

DRAWS = 50
OTHER_SEEDS = 8
# A pair at which more than this share of paths run away within these quarters meets no limit.
MOST_RUNAWAYS, RUNAWAY_QUARTERS = 0.05, 40
_FIRST_PATHS = 100  # Maps and draws count runaways on these paths first, to save time.
TARGETS = {"prices_at_risk": "Prices at risk", "boom_peak": "The boom's peak"}
_MEASURES = {"prices_at_risk": "the fall at risk", "boom_peak": "the boom's peak"}
_THINNING = (5, 10)  # The draws' map takes every fifth cap and every tenth rate.
_CHUNK = 2**19  # Paths held in memory by one core.
_NO_ERRORS = "These estimates came without standard errors. Open them again from the Monitor."


class Settings(common.RandomPathSettings):
    """The target."""

    target: Annotated[
        str,
        Choice(
            label="Keep within a limit",
            options=TARGETS,
            help="Measured with the policy already in place.",
        ),
    ] = "boom_peak"
    at_risk_limit: Annotated[
        float,
        limit_on(
            "the fall",
            "The fall over three years that one path in twenty may reach.",
            ("target", "prices_at_risk"),
        ),
    ] = 0.13
    boom_limit: Annotated[
        float,
        limit_on(
            "the peak",
            "How far prices may rise above the fundamental after four price shocks of 5%.",
            ("target", "boom_peak"),
        ),
    ] = 0.22
    start: Annotated[
        str,
        Choice(
            label="Start",
            options=common.PATH_START_LABELS,
            help="Where the random paths begin, for prices at risk and for runaways.",
        ),
    ]

    @classmethod
    def implied(cls, values: Values) -> Values:
        return {"start": "latest" if values["latest_deviation"] else "rest"}


def compute(inputs: Inputs[SwitchingParameters, Settings]) -> Result:
    """Try every pair that the two sliders offer, and a part of them on each draw of the estimates.

    A cap needs position limits, so they are on wherever the cap is varied.
    """
    p, settings = inputs.parameters, inputs.settings
    caps, rates = steps_of(LEVERS["loan_to_value"]), steps_of(LEVERS["interest_rate"])
    drawn = estimate_draws(p, DRAWS * has_errors(p), settings.seed)
    assumed, trial = other_assumptions(p), _Trial(p, settings, settings.seed)

    def lines(trial: _Trial, **variants: Floats) -> Lines:
        rows = {name: values[:, None] for name, values in variants.items()}
        return Lines(
            trial.score(loan_to_value=caps[None], position_limits=True, **rows),
            trial.score(interest_rate=rates[None], **rows),
        )

    def mapped(trial: _Trial, caps: Floats, rates: Floats, **variants: Floats) -> Floats:
        rows = {name: values[:, None, None] for name, values in variants.items()}
        return trial.score(
            loan_to_value=caps[:, None], interest_rate=rates, position_limits=True, **rows
        )

    def stacked(several: list[Lines]) -> Lines:
        return Lines(*map(np.vstack, zip(*several, strict=True)))

    screened, rough = replace(trial, counts="where any"), replace(trial, counts="first paths")
    own, spread = lines(trial), None
    if has_errors(p):
        own, few = (
            stacked([own, lines(rough, **drawn)]),
            (caps[:: _THINNING[0]], rates[:: _THINNING[1]]),
        )
        spread = Spread(*few, mapped(rough, *few, **drawn), mapped(rough, *few, **assumed))
    here = _row(Market.of(p))
    lost = float(trial.runaway_share(here, settings.paths)[0])
    seeds = settings.seed + 1 + np.arange(OTHER_SEEDS)
    search = Search(
        measure=_MEASURES[settings.target],
        limit=settings.boom_limit if settings.target == "boom_peak" else settings.at_risk_limit,
        caps=caps,
        rates=rates,
        values=mapped(screened, caps, rates),
        cap=p.loan_to_value if p.position_limits else None,
        rate=p.interest_rate,
        value=float(trial.measure(here)[0]),
        along_caps=own.along_caps,
        along_rates=own.along_rates,
        spread=spread,
        assumed=lines(screened, **assumed),
        reseeded=stacked([lines(replace(screened, seed=int(seed))) for seed in seeds]),
        runaway_share=lost,
        runs_away=lost > MOST_RUNAWAYS,
        price_change=trial.price_change,
        price_date="after three years",
    )
    result = search.result(())
    rate = result.summary["suggested_interest_rate"]
    warnings = _warnings(p, settings, p.interest_rate if rate is None else float(rate))
    verdict = result.verdict + _caveats(p, settings, result.summary)
    return replace(result, verdict=verdict, warnings=warnings + result.warnings)


def _caveats(p: SwitchingParameters, settings: Settings, found: Mapping[str, Any]) -> str:
    """What must stand beside an answer that would otherwise mislead."""
    caveats = ""
    if not p.position_limits and found["loosest_loan_to_value"] is not None:
        caveats += " Any cap also turns on position limits, which calm the market by themselves."
    tightest, highest = found["tightest_loan_to_value"], found["highest_interest_rate"]
    only_looser = (highest is not None and highest < p.interest_rate) or (
        tightest is not None and tightest > p.loan_to_value
    )
    is_overvalued = common.path_start(settings.start, p).deviation > 0
    if only_looser and is_overvalued and settings.target == "prices_at_risk":
        caveats += " Loosening only puts the fall off beyond the three years that are measured."
    return caveats


@dataclass(frozen=True)
class _Trial:
    """The scenario on one set of random shocks.

    Attributes:
        counts: On which paths runaways are counted: all of them, the first paths only, or all of
            them where any of the first runs away.
    """

    p: SwitchingParameters
    settings: Settings
    seed: int
    counts: Literal["all", "first paths", "where any"] = "all"

    def score(self, **moved: Any) -> Floats:
        """The measure with some parameters swept, and NaN where too many paths run away."""
        markets = Market.of(self.p, **moved)
        row, paths = _row(markets), self.settings.paths
        lost = self.runaway_share(row, paths if self.counts == "all" else _FIRST_PATHS)
        if self.counts == "where any" and len(some := np.flatnonzero(lost)):
            lost[some] = self.runaway_share(row.take(some), paths)
        return np.where(lost > MOST_RUNAWAYS, np.nan, self.measure(row)).reshape(markets.shape)

    def measure(self, row: Market) -> Floats:
        """The target's measure, where more is worse. NaN if it or the fundamental is not finite."""
        if self.settings.target == "boom_peak":
            found = _in_chunks(boom_peaks, row, BOOM_HORIZON)
        else:
            worst = self._over_paths(lambda last: quantiles(last, (0.05,))[0], row)
            found = 1 - (1 + worst) / (1 + common.path_start(self.settings.start, self.p).deviation)
        return np.where(row.discount >= LOWEST_DISCOUNT, found, np.nan)

    def runaway_share(self, row: Market, paths: int) -> Floats:
        """The share of the first `paths` paths that run away within `RUNAWAY_QUARTERS`."""
        return self._over_paths(
            lambda last: has_run_away(last).mean(axis=-1), row, RUNAWAY_QUARTERS, paths
        )

    def price_change(self, cap: float | None, rate: float) -> float:
        """What a move does to the average price after three years, with the fundamental's jump."""
        capped = {} if cap is None else {"loan_to_value": cap, "position_limits": True}
        now, then = Market.of(self.p), Market.of(self.p, interest_rate=rate, **capped)
        start = common.path_start(self.settings.start, self.p)
        shocks = self._shocks(AT_RISK_QUARTERS)
        before, after = (1 + simulate(m, start, shocks).end.deviation.mean() for m in (now, then))
        return float(fundamental_ratio(now, then) * after / before - 1) if before else np.nan

    def _shocks(self, quarters: int) -> Floats:
        draws = normal_draws(self.seed, RUNAWAY_QUARTERS, self.settings.paths)
        return self.p.shock_sd * draws[:quarters]

    def _over_paths(
        self,
        statistic: Callable[[Floats], Floats],
        row: Market,
        quarters: int = AT_RISK_QUARTERS,
        paths: int | None = None,
    ) -> Floats:
        """For each market, a statistic of the deviations at which its paths end."""
        start = common.path_start(self.settings.start, self.p)
        shocks = self._shocks(quarters)[:, :paths]
        return _in_chunks(lambda some: statistic(outcomes(some, start, shocks)), row, len(shocks.T))


def _row(markets: Market) -> Market:
    return Market(*(np.broadcast_to(v, markets.shape).ravel() for v in vars(markets).values()))


def _in_chunks(how: Callable[[Market], Floats], row: Market, numbers_each: int) -> Floats:
    """One value for each market of a row, computed on all cores and in bounded memory."""
    found, size = np.empty(row.shape), _CHUNK // numbers_each

    def work(places: NDArray[Any]) -> None:
        for first in range(0, len(places), size):
            some = places[first : first + size]
            found[some] = how(row.take(some))

    on_all_cores(work, np.arange(len(found)))
    return found


def _warnings(p: SwitchingParameters, settings: Settings, rate: float) -> tuple[str, ...]:
    warnings = common.start_warning(settings.start, p) + (_NO_ERRORS,) * (not has_errors(p))
    if not p.position_limits:
        warnings += (
            (
                "This scenario has no cap. Any cap also turns on position limits, an extension, "
                "and those alone stop most runaways. Set a cap to compare like with like."
            ),
        )
    if settings.target == "prices_at_risk":
        warnings += common.correction_warning(settings.start, p)
    change = fundamental_ratio(Market.of(p), Market.of(p, interest_rate=rate)) - 1
    if abs(change) >= 0.005:
        verb = "lowers" if change < 0 else "raises"
        warnings += (
            f"A lasting rate of {exact_percent(rate)} {verb} the fundamental price by "
            f"{percent(abs(change))} at once, which {_MEASURES[settings.target]} does not count.",
        )
    return warnings
