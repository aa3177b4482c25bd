"""The LTV caps and mortgage rates that keep prices at risk, or the boom's peak, within a limit."""

from typing import Annotated, Any

import numpy as np
from numpy.typing import NDArray

from housedash.core.fields import Choice
from housedash.core.frontier import Search, Spread, limit_on
from housedash.core.grids import steps_of
from housedash.core.kernels import on_all_cores
from housedash.core.model import Inputs
from housedash.core.parameters import Values
from housedash.core.result import Floats, Result
from housedash.core.sampling import normal_draws, quantiles
from housedash.core.words import percent
from housedash.models.switching.dynamics import outcomes
from housedash.models.switching.experiments import common
from housedash.models.switching.experiments.simulation import AT_RISK_QUARTERS
from housedash.models.switching.long_run import boom_peaks
from housedash.models.switching.market import LOWEST_DISCOUNT, Market, fundamental_ratio
from housedash.models.switching.parameters import LEVERS, SwitchingParameters
from housedash.models.switching.uncertainty import estimate_draws, has_errors

DRAWS = 50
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
            help="Both are measured as on the model's own page.",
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
        limit_on("the peak", "The largest gap after four shocks of 5%.", ("target", "boom_peak")),
    ] = 0.22
    start: Annotated[
        str,
        Choice(
            label="Start",
            options=common.PATH_START_LABELS,
            needs=("target", "prices_at_risk"),
            help="Where the three years begin.",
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
    with_own = {name: np.append(getattr(p, name), row)[:, None] for name, row in drawn.items()}

    def measure(**moved: Any) -> Floats:
        return _measure(Market.of(p, **moved), p, settings)

    def mapped(caps: Floats, rates: Floats, **estimates: Floats) -> Floats:
        return measure(
            loan_to_value=caps[:, None], interest_rate=rates, position_limits=True, **estimates
        )

    spread = None
    if has_errors(p):
        few = caps[:: _THINNING[0]], rates[:: _THINNING[1]]
        spread = Spread(*few, mapped(*few, **{k: row[:, None, None] for k, row in drawn.items()}))
    search = Search(
        measure=_MEASURES[settings.target],
        limit=settings.boom_limit if settings.target == "boom_peak" else settings.at_risk_limit,
        caps=caps,
        rates=rates,
        values=mapped(caps, rates),
        cap=p.loan_to_value if p.position_limits else None,
        rate=p.interest_rate,
        value=float(measure(interest_rate=np.array([p.interest_rate]))[0]),
        along_caps=measure(loan_to_value=caps, position_limits=True, **with_own),
        along_rates=measure(interest_rate=rates, **with_own),
        spread=spread,
    )
    return search.result(_warnings(p, settings, search.lowest_rate))


def _measure(markets: Market, p: SwitchingParameters, settings: Settings) -> Floats:
    """The target's measure, where more is worse. NaN if it, or the fundamental, does not exist."""
    shape = markets.shape
    row = Market(*(np.broadcast_to(value, shape).ravel() for value in vars(markets).values()))
    found = np.empty(row.shape)
    start = common.path_start(settings.start, p)
    shocks = p.shock_sd * normal_draws(settings.seed, AT_RISK_QUARTERS, settings.paths)

    def fall_at_risk(some: Market) -> Floats:
        worst = quantiles(outcomes(some, start, shocks), (0.05,))[0]
        return np.asarray(1 - (1 + worst) / (1 + start.deviation))

    def work(places: NDArray[Any]) -> None:
        size = _CHUNK // settings.paths
        for first in range(0, len(places), size):
            some = places[first : first + size]
            how = boom_peaks if settings.target == "boom_peak" else fall_at_risk
            found[some] = how(row.take(some))

    on_all_cores(work, np.arange(len(found)))
    return np.where(row.discount >= LOWEST_DISCOUNT, found, np.nan).reshape(shape)


def _warnings(p: SwitchingParameters, settings: Settings, rate: float) -> tuple[str, ...]:
    warnings = common.start_warning(settings.start, p) + (_NO_ERRORS,) * (not has_errors(p))
    if not p.position_limits:
        warnings += (
            (
                "This scenario has no cap. Setting any also bars short sales and limits buyers to "
                "their own funds, which are our extension."
            ),
        )
    change = fundamental_ratio(Market.of(p), Market.of(p, interest_rate=rate)) - 1
    if change <= -0.005:
        warnings += (
            f"Moving to that rate also lowers the fundamental price by {percent(-change)} at once, "
            "which is not counted.",
        )
    return warnings
