"""The model's experiments, one in each module. Those that solve households are slow."""

from housedash.core.model import Experiment
from housedash.models.us_boom.experiments import (
    boom,
    boom_preview,
    convergence,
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
        "Ownership, leverage and foreclosures by age before the boom, and the paper's moments.",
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
        "The years 1997 to 2011, with looser credit alone, then adding higher income, then adding "
        "learning.",
        boom.Settings,
        boom.compute,
        heavy=True,
        preview=boom_preview.PREVIEW,
        reads="all",
    ),
    "path": Experiment(
        "The years 1997 to 2011 with higher income, loose credit and learning together.",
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
        "The price of 2007 against the learning rate, the supply elasticity or the boom's LTV cap.",
        gain_sweep.Settings,
        gain_sweep.compute,
        heavy=True,
    ),
    "convergence": Experiment(
        "Whether households learn the correct forecast, if high income and loose credit last.",
        convergence.Settings,
        convergence.compute,
        heavy=True,
    ),
    "teaching": Experiment(
        "A small asset-pricing model with the same learning, and its bifurcation.",
        teaching.Settings,
        teaching.compute,
    ),
}
