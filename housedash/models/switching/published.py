"""The paper's Tables 1 to 5, as parameter values for its eight countries."""

import csv
import math
from importlib.resources import files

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
    (int(row["table"]), row["country"].replace("UK", "GB"), row["quantity"]): row["value"]
    for row in csv.DictReader(
        (files(__package__) / "bolt_tables.csv").read_text(encoding="utf-8").splitlines()
    )
}


def printed(table: int, country: str, quantity: str) -> float:
    """One number of one table, as the paper prints it."""
    return float(_CELLS[table, country, quantity])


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


def _shock_sd(country: str) -> float:
    """Solve Table 3's BIC = n (ln(2 pi sigma^2) + 1) + 5 ln(n) for sigma, which is not printed."""
    first, last = (_CELLS[1, country, name].split("Q") for name in ("sample_start", "sample_end"))
    observations = 4 * (int(last[0]) - int(first[0])) + int(last[1]) - int(first[1]) + 1
    n = observations - 3
    log_variance = (printed(3, country, "bic") - 5 * math.log(n)) / n - 1 - math.log(2 * math.pi)
    return round(math.exp(log_variance / 2), 4)
