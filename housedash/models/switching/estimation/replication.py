"""The paper's estimation, repeated for its eight countries on its own sample periods."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from housedash.core.errors import InputError
from housedash.core.grids import runs
from housedash.core.model import CountryData
from housedash.empirical import shipped
from housedash.models.switching import published
from housedash.models.switching.estimation import garch
from housedash.models.switching.estimation.diagnostics import autoregression_bic
from housedash.models.switching.estimation.fundamental import (
    Sample,
    dynamic_sample,
    growth,
    static_sample,
)
from housedash.models.switching.estimation.least_squares import LAGS, Fit, Problem, fit

FILE = Path(__file__).with_name("replication.json")
RISK_PREMIUM = 0.005
BELIEFS = ("phi1", "delta_phi", "beta", "delta")  # Quantities bear their names in `published`.
_COMMAND = shipped.COMMAND.replace(".csv", ".csv macro_quarterly.csv")


@dataclass(frozen=True)
class Replica:
    """Our results for one country.

    Attributes:
        values: Our version of each number, by the paper's table ("2" to "5") and quantity.
        errors: The standard errors of the four belief parameters, in the same form.
        rivals: The BIC of an AR(1) and of an AR(2).
        spells: The first and last quarter of each spell with sentiment above 1 under Table 3's
            method: "all" of them, and their parts "above" and "below" the fundamental price.
    """

    values: dict[str, dict[str, float]]
    errors: dict[str, dict[str, float]]
    rivals: list[float]
    spells: dict[str, list[list[int]]]


@dataclass(frozen=True)
class Replication:
    """The eight countries by code, on each fundamental price. `dynamic` is empty without rates."""

    static: dict[str, Replica]
    dynamic: dict[str, Replica]


def fits_by_table(sample: Sample) -> dict[int, Fit]:
    """The fits behind the paper's Tables 3, 4 and 5."""
    plain = fit(Problem(sample.deviation, sample.discount))
    with_premium = fit(Problem(sample.deviation, sample.discount, RISK_PREMIUM))
    return {3: plain, 4: with_premium, 5: garch.second_stage(plain)}


def replicate(countries: Sequence[CountryData]) -> Replication | None:
    """Estimate all eight countries; None unless the data cover each of the paper's samples."""
    data = {each.code: each for each in countries}
    samples = {}
    for code in published.COUNTRIES:
        first, last = published.sample(code)
        with suppress(KeyError, InputError):
            samples[code] = static_sample(data[code], first, last)
        if code not in samples or len(samples[code].deviation) != last - first + 1:
            return None
    dynamic = {}
    with suppress(InputError):
        dynamic = {code: _replica(dynamic_sample(data[code], s)) for code, s in samples.items()}
    return Replication({code: _replica(sample) for code, sample in samples.items()}, dynamic)


def shipped_replication() -> Replication:
    """Our own replication, on the OECD's data."""
    held = shipped.read(FILE)
    static, dynamic = (
        {row.pop("code"): Replica(**row) for row in held[name]} for name in ("static", "dynamic")
    )
    return Replication(static, dynamic)


def files_to_ship(countries: Sequence[CountryData]) -> dict[Path, str]:
    """The content of the shipped file, if the data have all that it needs."""
    found = replicate(countries)
    if not found or not found.dynamic:
        return {}
    rows = {
        name: [{"code": code, **replica} for code, replica in replicas.items()]
        for name, replicas in asdict(found).items()
    }
    return {FILE: shipped.to_text(command=_COMMAND, **rows)}


def _replica(sample: Sample) -> Replica:
    fits = fits_by_table(sample)
    is_explosive, is_above = fits[3].sentiment > 1, sample.deviation[LAGS:] > 0
    quarter = sample.columns["quarter"][LAGS:]

    def dated(where: NDArray[np.bool_]) -> list[list[int]]:
        return [[int(quarter[run][0]), int(quarter[run][-1])] for run in runs(where)]

    return Replica(
        values={"2": _table_2(sample), **{str(table): _row(f) for table, f in fits.items()}},
        errors={
            str(table): dict(zip(BELIEFS, found.standard_errors.tolist(), strict=True))
            for table, found in fits.items()
        },
        rivals=[autoregression_bic(sample.deviation, order) for order in (1, 2)],
        spells={
            "all": dated(is_explosive),
            "above": dated(is_explosive & is_above),
            "below": dated(is_explosive & ~is_above),
        },
    )


def _table_2(sample: Sample) -> dict[str, float]:
    """Mean rates in per cent a quarter. A rate is NaN if its series is missing."""
    absent = np.full(len(sample.deviation), np.nan)
    rent, cpi = (sample.columns.get(name, absent) for name in ("rent", "cpi"))
    inflation, nominal, real = (float(growth(x)[1:].mean()) for x in (cpi, rent, rent / cpi))
    rates = {
        "inflation": inflation,
        "mean_yield": sample.discount - 1,
        "nominal_rent_growth": nominal,
        "nominal_required_return": (1 + nominal) * sample.discount - 1,
        "real_rent_growth": real,
        "real_required_return": (1 + real) * sample.discount - 1,
    }
    in_per_cent = {f"{name}_pct_per_quarter": 100 * rate for name, rate in rates.items()}
    return in_per_cent | {"R_plus_alpha": sample.discount}


def _row(found: Fit) -> dict[str, float]:
    beliefs = dict(zip(BELIEFS, found.estimates.values(), strict=True))
    average_belief = beliefs["phi1"] + beliefs["delta_phi"] / 2
    return beliefs | {
        "bic": found.bic,
        "sentiment_at_fundamental": found.sentiment_at_rest,
        "R_crit": average_belief - found.problem.risk_premium,
    }
