"""Settings and units that the experiments of several models share."""

from housedash.core.fields import Number
from housedash.core.parameters import Parameters

TEXT = "text"
FLAG = "true or false"

SEED = Number(
    label="Seed",
    low=0,
    high=999_999,
    step=1,
    whole=True,
    help="The same seed gives the same random shocks.",
)


class NoSettings(Parameters):
    """The settings of an experiment that has none: it depends on the parameters alone."""


def horizon(low: int, high: int, help_text: str) -> Number:
    """The declaration of a number of quarters."""
    return Number(
        label="Horizon", unit="quarters", low=low, high=high, step=4, whole=True, help=help_text
    )


def path_count(low: int, high: int) -> Number:
    """The declaration of a number of simulated paths."""
    return Number(
        label="Paths",
        unit="paths",
        low=low,
        high=high,
        step=100,
        whole=True,
        help="How many random histories are simulated.",
    )
