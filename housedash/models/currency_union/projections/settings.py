"""The choices in the regressions. The defaults are the paper's, where it states one."""

from typing import Annotated

from housedash.core.fields import Choice, Number, Switch, Text
from housedash.core.parameters import Parameters

OUTCOMES = {
    "real_price": "Real house price",
    "price_to_rent": "Price-to-rent ratio",
    "second_real_price": "Real house price, second source",
}
PERMIT_DAYS = "permit_days"
PEAK_WITHIN = 12  # Quarters. It is the shortest horizon too, so the horizon never moves the peak.


def variable_in_words(column: str) -> str:
    """A column's name for the screen: "permit days in 2010" for `permit_days_2010`."""
    known = {PERMIT_DAYS: "latest permit days", f"{PERMIT_DAYS}_mean": "mean permit days"}
    stem, _, year = column.rpartition("_")
    if stem == PERMIT_DAYS and year.isdigit():
        return f"permit days in {year}"
    return known.get(column, column.replace("_", " "))


class Settings(Parameters):
    """The specification of the regressions."""

    outcome: Annotated[
        str,
        Choice(
            label="Outcome",
            help="The series whose response is estimated.",
            options=OUTCOMES,
            source="Section 2",
        ),
    ] = "real_price"
    interaction: Annotated[
        str,
        Text(
            label="Interaction variable",
            help="A column of the panel that has one value for each country.",
            source="Section 2",
        ),
    ] = PERMIT_DAYS
    sign_restriction: Annotated[
        bool,
        Switch(
            label="Pure policy surprises only",
            help="The sign restriction: keep only the ECB meetings at which interest rates and "
            "share prices moved in opposite directions.",
            source="Figure 2",
        ),
    ] = True
    lags: Annotated[
        int,
        Number(
            label="Lags",
            help="How many past quarters the regression controls for.",
            unit="quarters",
            low=1,
            high=8,
            step=1,
            whole=True,
            source="Footnote 4",
        ),
    ] = 6
    horizon: Annotated[
        int,
        Number(
            label="Horizon",
            help="How many quarters after the surprise are estimated.",
            unit="quarters",
            low=PEAK_WITHIN,
            high=32,
            step=1,
            whole=True,
        ),
    ] = 20
