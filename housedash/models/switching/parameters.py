"""The model's parameters and presets. The defaults are Sweden with our extension switched on."""

from typing import Annotated

from housedash.core.fields import Choice, Number, Switch
from housedash.core.model import Preset
from housedash.core.parameters import Parameters, Values
from housedash.models.switching import published

ANCHOR_RATE = 0.05  # The mortgage rate at which the discount factor has its published value.
_ESTIMATED = "Table 3, 4 or 5"


def _past_gap(label: str, when: str) -> Number:
    return Number(
        label=label,
        unit="fraction of the fundamental price",
        percent=True,
        source="your data",
        low=-0.99,
        high=2.99,
        step=0.01,
        help=f"The price's gap from its fundamental {when}.",
    )


def _error(label: str, of_what: str, high: float = 10) -> Number:
    return Number(
        label=label,
        unit="standard error",
        source=_ESTIMATED,
        low=0,
        high=high,
        step=0.0001,
        help=f"The standard error of {of_what}, for the policy search.",
    )


class SwitchingParameters(Parameters):
    """Fields without a default take it from the paper's tables, by `estimates` and `table`."""

    loan_to_value: Annotated[
        float,
        Number(
            label="LTV cap",
            symbol="LTV",
            unit="fraction",
            percent=True,
            low=0.6,
            high=1.1,
            step=0.01,
            extension=True,
            needs=("position_limits", True),
            turns_on=True,
            help="Loan-to-value: the largest loan, as a share of a home's long-run value.",
        ),
    ] = 0.9
    interest_rate: Annotated[
        float,
        Number(
            label="Mortgage rate",
            unit="fraction a year",
            percent=True,
            low=0,
            high=0.1,
            step=0.0005,
            extension=True,
            help="A permanent real rate. 5% stands for the average over the sample, not today's.",
        ),
    ] = 0.03
    supply_elasticity: Annotated[
        float,
        Number(
            label="Supply elasticity",
            symbol="epsilon",
            unit="elasticity",
            low=0,
            high=3,
            step=0.05,
            extension=True,
            help="How strongly building responds to prices; at 0, it does not.",
        ),
    ] = 1.0
    intensity_of_choice: Annotated[
        float,
        Number(
            label="Intensity of choice",
            symbol="beta",
            unit="per unit of profit",
            source=_ESTIMATED,
            low=100,
            high=300_000,
            limits=(10, 1e6),
            step=0.01,
            log=True,
            help="How fast households switch to the forecast that did best lately. Estimates run "
            "from 500 to 95,000.",
        ),
    ]

    position_limits: Annotated[
        bool,
        Switch(
            label="Position limits",
            extension=True,
            help="The LTV cap restrains optimists, and pessimists cannot sell short.",
        ),
    ] = True
    mortgage_deduction: Annotated[
        float,
        Number(
            label="Mortgage deduction",
            unit="fraction",
            percent=True,
            low=0,
            high=0.6,
            step=0.01,
            help="Extra tax relief, as a share of mortgage interest.",
        ),
    ] = 0.0
    property_tax: Annotated[
        float,
        Number(
            label="Extra property tax",
            unit="fraction a year",
            percent=True,
            low=-0.02,
            high=0.03,
            step=0.0005,
            help="Yearly tax on a home's value, beyond that of the paper's sample.",
        ),
    ] = 0.0
    rent_growth: Annotated[
        float,
        Number(
            label="Extra rent growth",
            unit="fraction a year",
            percent=True,
            low=-0.03,
            high=0.03,
            step=0.0005,
            help="Yearly growth of real rents, beyond that of the paper's sample.",
        ),
    ] = 0.0
    shock_sd: Annotated[
        float,
        Number(
            label="Size of shocks",
            symbol="sigma",
            unit="fraction of the fundamental price",
            percent=True,
            low=0,
            high=0.06,
            limits=(0, 0.5),
            step=0.0005,
            source="our choice: implied by Table 3's BIC",
            help="The standard deviation of the random shock to prices in each quarter.",
        ),
    ]

    estimates: Annotated[
        str,
        Choice(
            label="Country's estimates",
            options=published.COUNTRIES,
            help="The country whose published estimates are the defaults.",
        ),
    ] = "SE"
    table: Annotated[
        int,
        Choice(
            label="Paper's table",
            options={3: "Table 3", 4: "Table 4", 5: "Table 5"},
            help="Table 3 has the main estimates, 4 adds a risk premium, and 5 weights by GARCH.",
        ),
    ] = 3
    reversion_belief: Annotated[
        float,
        Number(
            label="Mean-reverters' belief",
            symbol="phi 1",
            unit="factor a quarter",
            source=_ESTIMATED,
            low=0.7,
            high=1.05,
            limits=(0, 1.5),
            step=0.001,
            help="The part of a price gap that mean-reverters expect to last another quarter.",
        ),
    ]
    belief_gap: Annotated[
        float,
        Number(
            label="Strength of trend-following",
            symbol="Delta phi",
            unit="factor a quarter",
            source=_ESTIMATED,
            low=0,
            high=0.5,
            limits=(0, 2),
            step=0.001,
            help="How much more of the gap trend-followers expect than mean-reverters do.",
        ),
    ]
    belief_inertia: Annotated[
        float,
        Number(
            label="Belief inertia",
            symbol="delta",
            unit="fraction",
            percent=True,
            source=_ESTIMATED,
            low=0,
            high=0.99,
            step=0.01,
            help="The share of households who do not rethink their forecast in a quarter.",
        ),
    ]
    risk_premium: Annotated[
        float,
        Number(
            label="Risk premium",
            symbol="alpha",
            unit="fraction a quarter",
            percent=True,
            source=_ESTIMATED,
            low=0,
            high=0.01,
            step=0.0005,
            help="The part of the quarterly return on housing that rewards risk.",
        ),
    ]
    anchor_discount: Annotated[
        float,
        Number(
            label="Discount factor at 5%",
            symbol="R + alpha",
            unit="factor a quarter",
            source="Table 2",
            low=1.001,
            high=1.04,
            limits=(1, 1.1),
            step=0.0001,
            help="One plus the mean quarterly rental yield, which the levers then shift.",
        ),
    ]
    trend_rent_growth: Annotated[
        float,
        Number(
            label="Trend rent growth",
            symbol="g",
            unit="fraction a quarter",
            percent=True,
            source="Table 2",
            low=-0.01,
            high=0.01,
            limits=(-0.1, 0.1),
            step=0.0001,
            help="Quarterly growth of real rents in the paper's sample.",
        ),
    ]

    depreciation: Annotated[
        float,
        Number(
            label="Depreciation",
            symbol="d",
            unit="fraction a quarter",
            percent=True,
            low=0.001,
            high=0.02,
            step=0.0005,
            extension=True,
            help="The share of the housing stock that wears out in a quarter.",
        ),
    ] = 0.005
    max_own_funds: Annotated[
        float,
        Number(
            label="Largest own funds",
            symbol="m",
            unit="homes",
            extension=True,
            low=0.5,
            high=3,
            step=0.05,
            needs=("position_limits", True),
            help="Buyers' own funds are spread evenly from nothing up to this many homes' worth.",
        ),
    ] = 1.25
    overhang_premium: Annotated[
        float,
        Number(
            label="Overhang premium",
            symbol="psi",
            unit="factor a quarter",
            extension=True,
            low=0,
            high=1,
            step=0.01,
            help="How far an excess stock of homes raises the return that owners demand.",
        ),
    ] = 0.5

    latest_deviation: Annotated[float, _past_gap("Latest gap", "in the last quarter of data")] = 0.0
    latest_first_lag: Annotated[
        float, _past_gap("Gap a quarter earlier", "a quarter before that")
    ] = 0.0
    latest_second_lag: Annotated[
        float, _past_gap("Gap two quarters earlier", "two quarters before that")
    ] = 0.0
    latest_reverter_share: Annotated[
        float,
        Number(
            label="Latest mean-reverters",
            unit="fraction",
            percent=True,
            low=0,
            high=1,
            step=0.01,
            source="your data",
            help="The share of mean-reverters in the last quarter of data.",
        ),
    ] = 0.5

    reversion_belief_error: Annotated[
        float, _error("Error of mean-reverters' belief", "mean-reverters' belief")
    ]
    belief_gap_error: Annotated[
        float, _error("Error of trend-following", "the strength of trend-following")
    ]
    belief_error_correlation: Annotated[
        float,
        Number(
            label="Correlation of these errors",
            unit="correlation",
            source="implied by Table 3, 4 or 5",
            low=-1,
            high=1,
            step=0.01,
            help="How the errors of those two estimates go together.",
        ),
    ]
    log_intensity_error: Annotated[
        float, _error("Error of log intensity", "the logarithm of the intensity of choice", 100)
    ]
    belief_inertia_error: Annotated[float, _error("Error of belief inertia", "belief inertia")]

    @classmethod
    def implied(cls, values: Values) -> Values:
        source = str(values["estimates"]), int(values["table"])
        errors = published.sampling_errors(*source)
        if values["latest_deviation"]:  # The user's own estimates do not have the paper's errors.
            errors = dict.fromkeys(errors, 0.0)
        return published.estimates(*source) | errors


LEVERS = {
    name: SwitchingParameters.number(name)
    for name in ("loan_to_value", "interest_rate", "supply_elasticity", "intensity_of_choice")
}
LEVER_LABELS = SwitchingParameters.labels(*LEVERS)

PAPERS_MODEL: Values = {
    "interest_rate": ANCHOR_RATE,
    "supply_elasticity": 0.0,
    "position_limits": False,
}
PRESETS = {
    code: Preset(
        f"{country}, paper's model",
        {"estimates": code, **PAPERS_MODEL},
        aliases=("UK",) if code == "GB" else (),
    )
    for code, country in published.COUNTRIES.items()
}
