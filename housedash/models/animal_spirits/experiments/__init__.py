"""The model's experiments, one in each module."""

from housedash.core.model import Experiment
from housedash.core.policy import POLICY_PATH, PolicyWithHorizon
from housedash.models.animal_spirits.experiments import (
    bifurcation,
    correlations,
    distribution,
    irf,
    policy_path,
    simulation,
    stability,
)

EXPERIMENTS = {
    "simulation": Experiment(
        "House prices and output with the bubble on and off, and their volatility.",
        simulation.Settings,
        simulation.compute,
        draft={"paths": 128},
    ),
    "irf": Experiment(
        "The average response to a policy change or a shock across many simulations, with bands.",
        irf.Settings,
        irf.compute,
        draft={"paths": 256},
    ),
    "bifurcation": Experiment(
        "Percentiles of house prices or output against a lever.",
        bifurcation.Settings,
        bifurcation.compute,
        draft={"points": 15, "quarters": 300},
    ),
    "distribution": Experiment(
        "Histograms, kurtosis, Jarque-Bera and growth at risk.",
        distribution.Settings,
        distribution.compute,
        slow=True,
    ),
    "correlations": Experiment(
        "Each spread's rolling correlation with output, as capital or the LTV cap varies.",
        correlations.Settings,
        correlations.compute,
        slow=True,
    ),
    "stability": Experiment(
        "Whether large swings die out, over the Taylor rule's coefficients.",
        stability.Settings,
        stability.compute,
        slow=True,
    ),
    POLICY_PATH: Experiment(
        "What a dated policy path does to prices, output and the policy rate.",
        PolicyWithHorizon,
        policy_path.compute,
    ),
}
