"""The questions put to the model, one module each. All that solve households are heavy."""

from housedash.core.model import Experiment
from housedash.models.us_boom.experiments import (
    boom,
    gain_sweep,
    path,
    policy_search,
    price_rule,
    stationary,
    teaching,
)
from housedash.models.us_boom.experiments.common import NoSettings

EXPERIMENTS = {
    "stationary": Experiment(
        "Ownership, leverage and foreclosures by age before the boom, and the slides' moments.",
        NoSettings,
        stationary.compute,
        heavy=True,
    ),
    "price_rule": Experiment(
        "The forecasting rule under income risk, its R2 and its error when run alone.",
        NoSettings,
        price_rule.compute,
        heavy=True,
    ),
    "boom": Experiment(
        "The years 1997 to 2011, under credit alone, income and credit, and learning.",
        boom.Settings,
        boom.compute,
        heavy=True,
        reads="all",
    ),
    "path": Experiment(
        "The years 1997 to 2011 with learning alone, which is quicker.",
        NoSettings,
        path.compute,
        heavy=True,
    ),
    "policy_search": Experiment(
        "The boom-time LTV caps and rates that keep the boom's peak within a limit.",
        policy_search.Settings,
        policy_search.compute,
        heavy=True,
    ),
    "gain_sweep": Experiment(
        "The price of 2007 against the gain, the supply elasticity or the boom's LTV cap.",
        gain_sweep.Settings,
        gain_sweep.compute,
        heavy=True,
    ),
    "teaching": Experiment(
        "A small asset-pricing model with the same learning, and its bifurcation in the gain.",
        teaching.Settings,
        teaching.compute,
    ),
}
