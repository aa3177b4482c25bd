"""The model's experiments, one in each module."""

from housedash.core.model import Experiment
from housedash.core.policy import POLICY_PATH, PolicyWithHorizon
from housedash.models.currency_union.experiments import (
    frontier,
    irf,
    plan,
    policy_path,
    sensitivity,
    simulation,
    stability,
)

EXPERIMENTS = {
    "irf": Experiment(
        "Both countries' responses to a shock, under learning and rational expectations.",
        irf.Settings,
        irf.compute,
    ),
    "simulation": Experiment(
        "Simulated house prices, with and without a central bank that leans against them.",
        simulation.Settings,
        simulation.compute,
    ),
    "stability": Experiment(
        "Whether the solution is unique and stable, and the learning rate at which booms explode.",
        stability.Settings,
        stability.compute,
        draft={"points": 6},
    ),
    "sensitivity": Experiment(
        "The peak and trough of prices against the supply elasticity or the learning rate.",
        sensitivity.Settings,
        sensitivity.compute,
        slow=True,
    ),
    "frontier": Experiment(
        "Inflation against house-price volatility as the rule leans, and the best rule.",
        frontier.Settings,
        frontier.compute,
        slow=True,
    ),
    "plan": Experiment(
        "How much housing a household plans to hold if it expects prices to rise.",
        plan.Settings,
        plan.compute,
    ),
    POLICY_PATH: Experiment(
        "What a path of shocks to the rule does to prices, output and the policy rate.",
        PolicyWithHorizon,
        policy_path.compute,
    ),
}
