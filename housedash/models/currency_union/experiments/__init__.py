"""The questions put to the model, one module each."""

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
        "Random house prices, with and without leaning against them.",
        simulation.Settings,
        simulation.compute,
    ),
    "stability": Experiment(
        "Determinacy, the roots, and the critical gain against a lever.",
        stability.Settings,
        stability.compute,
        draft={"points": 6},
    ),
    "sensitivity": Experiment(
        "The peak and trough of prices against supply elasticity or the gain.",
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
        "The household's subjectively optimal housing plan.", plan.Settings, plan.compute
    ),
    POLICY_PATH: Experiment(
        "What a path of shocks to the rule does to prices, output and the policy rate.",
        PolicyWithHorizon,
        policy_path.compute,
    ),
}
