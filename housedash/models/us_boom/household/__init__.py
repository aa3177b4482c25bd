"""One period of a household's life: rent, buy, keep, refinance, sell or default, and save.

Values are linear between nodes. A choice of loan or savings is a *place*: a node's index, plus the
fraction of the way to the next. Inside a period, utility is divided by family size.
"""

from housedash.models.us_boom.household.layout import (
    CHANCE,
    CONSUMPTION,
    DEFAULT_PENALTY,
    DISCOUNT,
    DWELLINGS,
    EXIT,
    HELOC_LIMIT,
    LOAN,
    LOSS,
    REFINANCE,
    RENTALS,
    SAVINGS,
    STARVING_SLOPE,
    SUBSISTENCE,
    VALUE,
    Decisions,
    Markets,
    Setting,
    Singles,
)
from housedash.models.us_boom.household.period import choose
from housedash.models.us_boom.household.preferences import utility_tables

__all__ = [
    "CHANCE",
    "CONSUMPTION",
    "DEFAULT_PENALTY",
    "DISCOUNT",
    "DWELLINGS",
    "EXIT",
    "HELOC_LIMIT",
    "LOAN",
    "LOSS",
    "REFINANCE",
    "RENTALS",
    "SAVINGS",
    "STARVING_SLOPE",
    "SUBSISTENCE",
    "VALUE",
    "Decisions",
    "Markets",
    "Setting",
    "Singles",
    "choose",
    "utility_tables",
]
