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


class Settings(Parameters):
    """What is regressed on what."""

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
            label="Sign restriction",
            help="Keep only the meetings at which rates and shares moved in opposite directions.",
            source="Figure 2",
        ),
    ] = True
    lags: Annotated[
        int,
        Number(
            label="Lags",
            help="Quarters of past values among the controls.",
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
            help="Quarters after the surprise.",
            unit="quarters",
            low=PEAK_WITHIN,
            high=32,
            step=1,
            whole=True,
        ),
    ] = 20
