"""The no-change fan: where real house prices may go in five years if policy stays as it is.

For each horizon h, p[t+h] - p[t] is regressed on a constant and the predictors, with all countries
pooled. A quantile of the fan is the fitted value plus that quantile of the residuals. This is our
own model; docs/fan.md gives its record out of sample.
"""

import json
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass
from functools import cache
from pathlib import Path
from types import MappingProxyType

import numpy as np

from housedash.core.errors import InputError
from housedash.core.model import CountryData
from housedash.core.result import Floats
from housedash.empirical import shipped
from housedash.empirical.predictors import FEWEST_QUARTERS, History, history_of
from housedash.empirical.predictors import Latest as Latest
from housedash.empirical.predictors import latest_of as latest_of
from housedash.empirical.predictors import real_price as real_price

LEVELS = (0.05, 0.25, 0.5, 0.75, 0.95)
HORIZON = 20
AT_RISK_QUARTERS = 12
FEWEST_COUNTRIES = 10
PREDICTOR_SETS = (("last", "year", "gap"), ("last", "year"), ("year", "gap"), ("year",))

COEFFICIENTS_FILE = Path(__file__).with_name("fan_coefficients.json")
LATEST_FILE = Path(__file__).with_name("fan_latest.json")


@dataclass(frozen=True)
class Regressions:
    """One set of predictors, fitted at every horizon. Each array has a row for each horizon.

    Attributes:
        slopes: The constant, then one coefficient for each predictor.
        residual_quantiles: The residuals' quantiles at `LEVELS`.
    """

    slopes: Floats
    residual_quantiles: Floats


@dataclass(frozen=True)
class Coefficients:
    """The fan's regressions, by their predictors, and the data that they were fitted on."""

    regressions: Mapping[tuple[str, ...], Regressions]
    countries: tuple[str, ...]
    source: str
    vintage: str

    def predictors_for(self, latest: Latest) -> tuple[str, ...]:
        """The largest set of predictors that has been fitted and that the country has."""
        return next(names for names in self.regressions if set(names) <= latest.predictors.keys())


def fan(latest: Latest, coefficients: Coefficients) -> Floats:
    """The change in the real price from today, as a fraction: (`LEVELS`, quarters 1 to 20)."""
    names = coefficients.predictors_for(latest)
    fitted = coefficients.regressions[names]
    centre = fitted.slopes @ np.array([1, *(latest.predictors[name] for name in names)])
    return np.asarray(np.expm1(centre + fitted.residual_quantiles.T))


def prices_at_risk(latest: Latest, coefficients: Coefficients) -> float:
    """The 5th percentile of the change in the real price over three years, as a fraction."""
    return float(fan(latest, coefficients)[0, AT_RISK_QUARTERS - 1])


def refit(countries: Iterable[CountryData]) -> Coefficients:
    """Fit the fan on ten or more countries. A set of predictors that fewer have is left out."""
    pool = pool_of(countries)
    regressions: dict[tuple[str, ...], Regressions] = {}
    for names in PREDICTOR_SETS:
        histories = [
            history
            for _, history in pool
            if (history.has_rents or "gap" not in names)
            and not ("last" in names and history.is_seasonal)
        ]
        rows = [_rows(histories, names, horizon) for horizon in range(1, HORIZON + 1)]
        if len(histories) >= FEWEST_COUNTRIES and len(rows[-1]) >= FEWEST_COUNTRIES:
            slopes, spreads = zip(*map(regress, rows), strict=True)
            regressions[names] = Regressions(np.array(slopes), np.array(spreads))
    return Coefficients(
        regressions,
        tuple(data.code for data, _ in pool),
        source="; ".join(dict.fromkeys(data.source for data, _ in pool)),
        vintage="; ".join(dict.fromkeys(data.vintage for data, _ in pool)),
    )


def pool_of(countries: Iterable[CountryData]) -> list[tuple[CountryData, History]]:
    """The countries with ten years of real prices; only those with rents, if ten have them.

    With rents, each history starts where they do, so that all sets of predictors share a sample.
    Groups of countries are passed over, since they would count their members twice.
    """
    usable, shortest = [], FEWEST_QUARTERS + HORIZON
    for data in countries:
        with suppress(InputError):
            history = history_of(data)
            if not data.is_aggregate and len(history.price) >= shortest:
                usable.append((data, history))
    if len(usable) < FEWEST_COUNTRIES:
        raise InputError(
            f"Fitting the fan needs {FEWEST_COUNTRIES} countries with at least "
            f"{shortest} quarters of real house prices, and your data have "
            f"{len(usable)}."
        )
    joint = [(data, history.since_rents()) for data, history in usable if history.has_rents]
    with_rents = [(data, history) for data, history in joint if len(history.price) >= shortest]
    return with_rents if len(with_rents) >= FEWEST_COUNTRIES else usable


def observations(history: History, names: Sequence[str], horizon: int) -> Floats:
    """A row for each quarter: a constant, the predictors and the log change in the price ahead.

    A row holds NaN where one of these is unknown, and before the country's 20th quarter.
    """
    log_price = np.log(history.price)
    ahead = np.r_[log_price[horizon:], np.full(horizon, np.nan)] - log_price
    rows = np.column_stack([np.ones(len(ahead)), *(history.predictors[n] for n in names), ahead])
    rows[: FEWEST_QUARTERS - 1] = np.nan
    return rows


def regress(rows: Floats) -> tuple[Floats, Floats]:
    """Least squares of the last column on the others: the slopes and the residuals' quantiles."""
    design, outcome = rows[:, :-1], rows[:, -1]
    slopes = np.linalg.lstsq(design.T @ design, design.T @ outcome)[0]
    return np.asarray(slopes), np.quantile(outcome - design @ slopes, LEVELS)


def _rows(histories: Sequence[History], names: Sequence[str], horizon: int) -> Floats:
    none = np.empty((0, len(names) + 2))
    rows = np.vstack([none, *(observations(history, names, horizon) for history in histories)])
    return np.asarray(rows[np.isfinite(rows).all(axis=1)])


@cache
def shipped_coefficients() -> Coefficients:
    """Our own fit, on the OECD's 24 countries that have prices and rents."""
    document = json.loads(COEFFICIENTS_FILE.read_bytes())
    regressions = {
        tuple(each["predictors"]): Regressions(
            shipped.frozen(each["slopes"]), shipped.frozen(each["residual_quantiles"])
        )
        for each in document["regressions"]
    }
    countries = tuple(document["countries"])
    return Coefficients(
        MappingProxyType(regressions), countries, document["source"], document["vintage"]
    )


@cache
def shipped_latest() -> Mapping[str, Latest]:
    """Where each of those countries stood in the last quarter of our data, by its code."""
    document = json.loads(LATEST_FILE.read_bytes())
    label = {name: document[name] for name in ("source", "vintage")}
    return MappingProxyType({row["code"]: Latest(**row | label) for row in document["countries"]})


def files_to_ship(countries: Sequence[CountryData]) -> dict[Path, str]:
    """The content of the two shipped files, computed from the OECD's data."""
    found = refit(countries)
    regressions = [{"predictors": names, **asdict(fit)} for names, fit in found.regressions.items()]
    latest = [asdict(latest_of(data)) for data in countries if data.code in found.countries]
    for row in latest:
        del row["source"], row["vintage"]
    return {
        COEFFICIENTS_FILE: shipped.to_text(countries=found.countries, regressions=regressions),
        LATEST_FILE: shipped.to_text(countries=latest),
    }
