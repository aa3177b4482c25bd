"""A country's estimates with position limits and supply switched on, for a policy to act on.

Estimating without the extension and then switching it on would damp the market twice. The settings
in `USUAL_POLICY` stand for whatever the country has usually done; a policy is a change from them.
"""

import json
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass, fields
from functools import cache, lru_cache
from pathlib import Path
from types import MappingProxyType
from typing import Any, NamedTuple

import numpy as np

from housedash.core.errors import InputError
from housedash.core.model import CountryData
from housedash.core.result import Floats
from housedash.empirical import shipped
from housedash.models.switching.estimation.fundamental import static_sample
from housedash.models.switching.estimation.least_squares import LAGS, Fit, Problem, fit
from housedash.models.switching.estimation.standing import PLAUSIBLE_YIELDS

USUAL_POLICY = {
    "position_limits": True,
    "loan_to_value": 1.0,
    "supply_elasticity": 0.3,
    "risk_premium": 0.0,
    "depreciation": 0.005,
    "overhang_premium": 0.5,
}
OWN_FUNDS, OTHER_OWN_FUNDS = 1.25, (0.75, 2.0)
FILE = Path(__file__).with_name("extended_estimates.json")


class Variant(NamedTuple):
    """One fit: its assumptions, its four estimates, and the state in which it leaves the market."""

    discount: float
    own_funds: float
    reversion_belief: float
    belief_gap: float
    log_intensity: float
    belief_inertia: float
    shock_sd: float
    reverter_share: float


@dataclass(frozen=True)
class Estimates:
    """All that is needed to run a country's market on from its last quarter.

    Attributes:
        quarter: The last quarter with both a price and a rent.
        deviations: The last three gaps from the fundamental price, newest first.
        variants: Our main fit, and then the refits under other assumptions.
        spread: A matrix S such that S S' is the covariance of the main fit's four estimates.
        bic: That of the main fit; `papers_bic` is that of the paper's model on the same data.
    """

    quarter: int
    deviations: tuple[float, ...]
    excess_stock: float
    variants: tuple[Variant, ...]
    spread: tuple[tuple[float, ...], ...]
    bic: float
    papers_bic: float
    yield_is_assumed: bool


def estimate(data: CountryData) -> Estimates:
    """Fit a country's whole sample, or raise an `InputError` that says what it lacks."""
    sample = static_sample(data)
    yields = PLAUSIBLE_YIELDS if sample.yield_is_assumed else ()
    discounts = (sample.discount, *(sample.with_mean_yield(y).discount for y in yields))
    return _estimate(
        int(sample.columns["quarter"][-1]), tuple(sample.deviation.tolist()), discounts
    )


@lru_cache(maxsize=64)
def _estimate(quarter: int, series: tuple[float, ...], discounts: tuple[float, ...]) -> Estimates:
    deviation = np.array(series)
    stock = _excess_stock(deviation)
    assumptions = [(discounts[0], funds) for funds in (OWN_FUNDS, *OTHER_OWN_FUNDS)]
    assumptions += [(discount, OWN_FUNDS) for discount in discounts[1:]]
    fits = [fit(_problem(deviation, stock, *each)) for each in assumptions]
    return Estimates(
        quarter=quarter,
        deviations=series[: -LAGS - 1 : -1],
        excess_stock=float(stock[-1]),
        variants=tuple(
            Variant._make(
                map(float, (*each, *f.point, np.sqrt(np.mean(f.errors**2)), f.reverter_share[-1]))
            )
            for each, f in zip(assumptions, fits, strict=True)
        ),
        spread=tuple(map(tuple, _spread(fits[0]).tolist())),
        bic=fits[0].bic,
        papers_bic=fit(Problem(deviation, discounts[0])).bic,
        yield_is_assumed=len(discounts) > 1,
    )


def _excess_stock(deviation: Floats) -> Floats:
    """The stock before each quarter that is forecast, and then after the last one."""
    wear, stock = USUAL_POLICY["depreciation"], [0.0]
    for gap in deviation[LAGS:].tolist():
        stock.append((1 - wear) * stock[-1] + wear * USUAL_POLICY["supply_elasticity"] * gap)
    return np.array(stock)


def _problem(deviation: Floats, stock: Floats, discount: float, own_funds: float) -> Problem:
    wear, premium = USUAL_POLICY["depreciation"], USUAL_POLICY["overhang_premium"]
    before = deviation[LAGS - 1 : -1]
    short_of_funds = (1 + before - USUAL_POLICY["loan_to_value"]) / own_funds
    return Problem(
        deviation,
        discount,
        active=1 - np.where(before > 0, short_of_funds, -before).clip(0, 1),
        drag=premium * (1 - wear) * stock[:-1],
        building=premium * wear * USUAL_POLICY["supply_elasticity"],
    )


def _spread(found: Fit) -> Floats:
    """An estimate that lies on its bound, or that the data say nothing about, is held fixed."""
    size = np.linalg.norm(found.jacobian, axis=0)
    free = ~np.array(found.on_bound) & (size > 1e-9)
    scaled = found.jacobian[:, free] / size[free]
    variance = found.errors @ found.errors / (found.problem.size - 4)
    inverse = np.linalg.inv(scaled.T @ scaled + 1e-10 * np.eye(free.sum()))
    spread = np.zeros((4, 4))
    spread[np.ix_(free, free)] = np.linalg.cholesky(variance * inverse) / size[free, None]
    return spread


@cache
def shipped_estimates() -> Mapping[str, Estimates]:
    """Our own estimates on the OECD's data, by country code."""

    def read(row: dict[str, Any]) -> Estimates:
        row["deviations"], row["spread"] = (
            tuple(row["deviations"]),
            tuple(map(tuple, row["spread"])),
        )
        row["variants"] = tuple(map(Variant._make, row["variants"]))
        return Estimates(**{field.name: row[field.name] for field in fields(Estimates)})

    rows = json.loads(FILE.read_bytes())["countries"]
    return MappingProxyType({row["code"]: read(row) for row in rows})


def files_to_ship(countries: Sequence[CountryData]) -> dict[Path, str]:
    """The content of the shipped file, for each country that can be estimated."""
    rows = []
    for data in countries:
        with suppress(InputError):
            rows += [] if data.is_aggregate else [{"code": data.code, **asdict(estimate(data))}]
    return {FILE: shipped.to_text(variant_fields=Variant._fields, countries=rows)}
