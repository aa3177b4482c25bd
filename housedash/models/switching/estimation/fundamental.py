"""The fundamental price from rents: the static and dynamic Gordon models, equations (6) to (9)."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from housedash.core.errors import InputError
from housedash.core.grids import runs
from housedash.core.model import CountryData
from housedash.core.quarters import quarter_text
from housedash.core.result import Floats, Table
from housedash.models.switching import published

FEWEST_QUARTERS = 40
ASSUMED_YIELD = 0.05


@dataclass(frozen=True)
class Sample:
    """An unbroken run of quarters, with the price's gap from its fundamental."""

    columns: Table
    deviation: Floats
    annual_yield: Floats
    yield_source: str

    @property
    def discount(self) -> float:
        """R + alpha: one plus the mean quarterly rental yield, equation (16)."""
        return float(np.mean((1 + self.annual_yield) ** 0.25))

    @property
    def yield_is_assumed(self) -> bool:
        """Whether nothing but our assumption fixes the level of the yield."""
        return self.yield_source == "assumed"

    def with_mean_yield(self, mean: float) -> "Sample":
        """The same sample at another level of the yield. Indices fix only its movements."""
        return replace(self, annual_yield=self.annual_yield * mean / self.annual_yield.mean())


def static_sample(
    data: CountryData, first: int | None = None, last: int | None = None, mean_yield: float = 0.0
) -> Sample:
    """The price-to-rent ratio over its own mean, between two quarters or over all there are.

    Without `mean_yield`, the paper's Table 1 gives the yield's level, or else it is assumed.
    """
    if "price_to_rent" not in data.columns:
        raise InputError(data.missing or f"{data.name} has no price-to-rent ratio.")
    quarter, ratio = data.columns["quarter"], data.columns["price_to_rent"]
    wanted = (quarter >= (first or quarter[0])) & (quarter <= (last or quarter[-1]))
    columns = _longest_run(data.columns, wanted & np.isfinite(ratio))
    if len(columns["quarter"]) < FEWEST_QUARTERS:
        have = quarter[np.isfinite(ratio)]
        raise InputError(
            f"An estimate needs {FEWEST_QUARTERS} quarters in a row, and this sample has "
            f"{len(columns['quarter'])}. {data.name} has prices and rents from "
            f"{quarter_text(have[0])} to {quarter_text(have[-1])}."
        )
    used = columns["price_to_rent"]
    if np.ptp(used) < 1e-6 * used.mean():
        raise InputError(
            f"The price-to-rent ratio of {data.name} never moves: there is nothing to fit."
        )
    sample = Sample(columns, used / used.mean() - 1, 1 / used, "given" if mean_yield else "assumed")
    if not mean_yield and data.code in published.COUNTRIES:
        known_yield, known_in = published.rental_yield(data.code)
        if np.isfinite(then := ratio[quarter == known_in]).any():
            return replace(sample, annual_yield=known_yield * then / used, yield_source="Table 1")
    return sample.with_mean_yield(mean_yield or ASSUMED_YIELD)


def dynamic_sample(data: CountryData, static: Sample) -> Sample:
    """Let the fundamental move with the real interest rate and real rent growth, equation (6).

    The sample shrinks to the quarters that have both. The policy rate stands in for a missing
    short rate.
    """
    columns = dict(static.columns) | {"annual_yield": static.annual_yield}
    rates = [columns[name] for name in ("short_rate", "policy_rate") if name in columns]
    needs = {
        "a short or policy rate": rates,
        "the CPI": "cpi" in columns,
        "rents": "rent" in columns,
    }
    if lacking := [name for name, present in needs.items() if not present]:
        raise InputError(f"The dynamic fundamental needs {' and '.join(lacking)} for {data.name}.")
    rate = np.where(np.isnan(rates[0]), rates[-1], rates[0])
    columns["real_rate"] = (1 + rate / 100) ** 0.25 / (1 + growth(columns["cpi"])) - 1
    columns["real_rent_growth"] = growth(columns["rent"] / columns["cpi"])
    kept = _longest_run(columns, np.isfinite(columns["real_rate"] + columns["real_rent_growth"]))
    if len(kept["quarter"]) < FEWEST_QUARTERS:
        raise InputError(
            f"The dynamic fundamental needs {FEWEST_QUARTERS} quarters in a row with rates, the "
            f"CPI and rents, and {data.name} has {len(kept['quarter'])}."
        )
    r, g, ratio = kept["real_rate"], kept["real_rent_growth"], kept["price_to_rent"]
    sample = replace(static, columns=kept, annual_yield=kept["annual_yield"])
    required_return = sample.discount * (1 + g.mean()) - 1
    c_r, c_g = sensitivities(
        required_return, g.mean(), r.mean(), autocorrelation(r), autocorrelation(g)
    )
    factor = 1 + c_r * (r - r.mean()) + c_g * (g - g.mean())
    if not (factor > 0.1).all():
        raise InputError(
            f"Real rates in {data.name} swing too far for the dynamic fundamental, which is a "
            "linear approximation. Use the static one, or a calmer sample."
        )
    return replace(sample, deviation=ratio / ratio.mean() / factor - 1)


def sensitivities(k: float, g: float, r: float, rho_r: float, rho_g: float) -> tuple[float, float]:
    """The relative change in P* for a unit more of the real rate, and of real rent growth.

    `k` is the required return, and the rhos are the two series' AR(1) coefficients. These are (7)
    and (8) without a factor that the paper's appendix brings in by dropping omega once.
    """
    gamma = (1 + g) / (1 + k)
    c_r = -gamma * rho_r / ((1 - gamma * rho_r) * (1 + k)) + 1 / (1 + r) - 1 / (1 + k)
    return c_r, gamma * rho_g / ((1 - gamma * rho_g) * (1 + g))


def growth(level: Floats, quarters: int = 1) -> Floats:
    """The change over so many quarters, as a fraction; NaN where it reaches back too far."""
    return np.asarray(level / np.r_[np.full(quarters, np.nan), level][: len(level)] - 1)


def autocorrelation(series: Floats, lag: int = 1) -> float:
    """The sample autocorrelation; 0 for a series that never moves."""
    centred = series - series.mean()
    return float(centred[lag:] @ centred[:-lag] / (centred @ centred or 1))


def _longest_run(columns: Table, usable: NDArray[np.bool_]) -> Table:
    run = max(runs(usable), key=lambda run: run.stop - run.start, default=slice(0))
    return {name: column[run] for name, column in columns.items()}
