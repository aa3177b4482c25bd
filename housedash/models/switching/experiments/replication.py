"""The paper's Tables 2 to 5 for all eight countries, beside our stored replication of them."""

from typing import Annotated

import numpy as np

from housedash.core.fields import Choice
from housedash.core.model import Inputs
from housedash.core.parameters import Parameters
from housedash.core.result import Result, columns_of
from housedash.core.settings import TEXT
from housedash.empirical import shipped
from housedash.models.switching import published
from housedash.models.switching.estimation.replication import BELIEFS, shipped_replication
from housedash.models.switching.parameters import SwitchingParameters

UNITS = {
    **dict.fromkeys(["country", "quantity", "source"], TEXT),
    **dict.fromkeys(
        ["estimate", "standard_error", "published", "published_error"], "the quantity's own"
    ),
    "published_gap": "the paper's standard errors",
    "within_one_error": "estimates, of 32",
    "stability_agrees": "countries, of 8",
    "largest_yield_gap": "percentage points a quarter",
}


class Settings(Parameters):
    """Which of the paper's tables to give."""

    paper_table: Annotated[
        str,
        Choice(
            label="Show",
            options={
                "2": "Table 2: yields and growth",
                "3": "Table 3: least squares",
                "4": "Table 4: with a risk premium",
                "5": "Table 5: GARCH-weighted",
            },
            help="The paper's table that is set beside the built-in estimates.",
        ),
    ] = "3"


def compute(inputs: Inputs[SwitchingParameters, Settings]) -> Result:
    """One row for each country and quantity. The levers have no part in it."""
    name, replicas = inputs.settings.paper_table, shipped_replication().static
    table = dict(
        columns_of(
            [
                {
                    "country": code,
                    "quantity": quantity,
                    "estimate": value,
                    "standard_error": replica.errors.get(name, {}).get(quantity, np.nan),
                    "published": published.printed(int(name), code, quantity),
                    "published_error": published.printed_error(int(name), code, quantity),
                }
                for code, replica in replicas.items()
                for quantity, value in replica.values[name].items()
            ]
        )
    )
    gap, quantity = table["estimate"] - table["published"], table["quantity"]
    table["published_gap"] = np.where(
        np.isin(quantity, BELIEFS), gap / table["published_error"], np.nan
    )
    summary: dict[str, float]
    if name == "2":
        largest = np.abs(gap[quantity == "mean_yield_pct_per_quarter"]).max()
        summary = {"largest_yield_gap": largest}
        verdict = f"The mean rental yields lie within {largest:.3f} points of the paper's."
    else:
        close = (np.abs(table["published_gap"]) <= 1).sum()
        is_stable = table["estimate"] < 1, table["published"] < 1
        agree = np.equal(*is_stable)[quantity == "sentiment_at_fundamental"].sum()
        summary = {"within_one_error": close, "stability_agrees": agree}
        verdict = (
            f"When we repeat the paper's Table {name} with a static fundamental price in place of "
            f"its dynamic one, {close} of 32 estimates lie within one standard error of the "
            f"paper's, and {agree} of 8 countries get the same verdict on stability."
        )
    return Result(
        verdict=verdict,
        summary={**summary, "source": shipped.LABEL},
        tables={"side_by_side": table},
        units=UNITS,
    )
