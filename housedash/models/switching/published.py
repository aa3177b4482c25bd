"""The paper's Tables 1 to 5, as parameter values for its eight countries."""

import csv
import math
from importlib.resources import files

import numpy as np

from housedash.core.quarters import quarter_number
from housedash.core.result import Floats

COUNTRIES = {
    "US": "United States",
    "JP": "Japan",
    "GB": "United Kingdom",
    "NL": "Netherlands",
    "CH": "Switzerland",
    "ES": "Spain",
    "SE": "Sweden",
    "BE": "Belgium",
}

_CELLS = {
    (int(row["table"]), row["country"].replace("UK", "GB"), row["quantity"]): row
    for row in csv.DictReader(
        (files(__package__) / "bolt_tables.csv").read_text(encoding="utf-8").splitlines()
    )
}


def printed(table: int, country: str, quantity: str) -> float:
    """One number of one table, as the paper prints it."""
    return float(_CELLS[table, country, quantity]["value"])


def printed_error(table: int, country: str, quantity: str) -> float:
    """The standard error of such a number; NaN where we hold none."""
    return float(_CELLS[table, country, quantity]["std_error"] or "nan")


def estimates(country: str, table: int) -> dict[str, float]:
    """The parameters that the paper estimates for a country, from Table 3, 4 or 5."""
    return {
        "intensity_of_choice": printed(table, country, "beta"),
        "reversion_belief": printed(table, country, "phi1"),
        "belief_gap": printed(table, country, "delta_phi"),
        "belief_inertia": printed(table, country, "delta"),
        "risk_premium": printed(table, country, "alpha"),
        "anchor_discount": printed(table, country, "R_plus_alpha"),
        "trend_rent_growth": round(
            printed(2, country, "real_rent_growth_pct_per_quarter") / 100, 5
        ),
        "shock_sd": _shock_sd(country),
    }


def sampling_errors(country: str, table: int) -> dict[str, float]:
    """The estimates' standard errors. That of phi2 = phi1 + Delta phi gives one correlation."""
    phi1, gap, phi2, beta, delta = (
        float(_CELLS[table, country, name]["std_error"])
        for name in ("phi1", "delta_phi", "phi2", "beta", "delta")
    )
    correlation = (phi2**2 - phi1**2 - gap**2) / (2 * phi1 * gap)
    return {
        "reversion_belief_error": phi1,
        "belief_gap_error": gap,
        "belief_error_correlation": round(min(max(correlation, -1), 1), 3),
        "log_intensity_error": round(beta / printed(table, country, "beta"), 3),
        "belief_inertia_error": delta,
    }


def beliefs(country: str, table: int) -> tuple[Floats, Floats]:
    """The four belief parameters, then their standard errors; NaN for other countries."""
    if country not in COUNTRIES:
        return np.full(4, np.nan), np.full(4, np.nan)
    rows = [_CELLS[table, country, name] for name in ("phi1", "delta_phi", "beta", "delta")]
    values, errors = np.array([(row["value"], row["std_error"]) for row in rows], float).T
    return values, errors


def sample(country: str) -> tuple[int, int]:
    """The first and last quarter of the paper's sample."""
    return _quarter(country, "sample_start"), _quarter(country, "sample_end")


def rental_yield(country: str) -> tuple[float, int]:
    """Table 1's annual rental yield, and the quarter in which it was observed."""
    return printed(1, country, "annual_rental_yield"), _quarter(country, "yield_reference_quarter")


def _quarter(country: str, quantity: str) -> int:
    return quarter_number(*map(int, _CELLS[1, country, quantity]["value"].split("Q")))


def _shock_sd(country: str) -> float:
    """Solve Table 3's BIC = n (ln(2 pi sigma^2) + 1) + 5 ln(n) for sigma, which is not printed."""
    first, last = sample(country)
    n = last - first + 1 - 3
    log_variance = (printed(3, country, "bic") - 5 * math.log(n)) / n - 1 - math.log(2 * math.pi)
    return round(math.exp(log_variance / 2), 4)
