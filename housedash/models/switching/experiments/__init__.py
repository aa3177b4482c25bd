"""The questions put to the model, one module each."""

from housedash.core.model import Experiment
from housedash.models.switching.experiments import (
    backtest,
    basins,
    bifurcation,
    estimate,
    irf,
    lyapunov,
    monitor,
    phase,
    policy_search,
    regime_map,
    replication,
    simulation,
    stability,
)

EXPERIMENTS = {
    "stability": Experiment(
        "The verdict in words, eigenvalues, and each lever's distance to its tipping point.",
        stability.Settings,
        stability.compute,
    ),
    "bifurcation": Experiment(
        "Long-run prices against one lever, with steady states and the threshold.",
        bifurcation.Settings,
        bifurcation.compute,
    ),
    "irf": Experiment(
        "The generalised response to a price shock or to a change in a lever.",
        irf.Settings,
        irf.compute,
    ),
    "simulation": Experiment(
        "Fan chart, boom path, booms and busts, and house prices at risk.",
        simulation.Settings,
        simulation.compute,
    ),
    "regime_map": Experiment(
        "Long-run amplitude over two levers, with the stability boundary.",
        regime_map.Settings,
        regime_map.compute,
        slow=True,
    ),
    "phase": Experiment(
        "The phase portrait: the price gap against its change over a year, without shocks.",
        phase.Settings,
        phase.compute,
    ),
    "lyapunov": Experiment(
        "The largest Lyapunov exponent along one lever, and whether there is chaos.",
        lyapunov.Settings,
        lyapunov.compute,
        slow=True,
    ),
    "basins": Experiment(
        "Which starting points end calm, cycling or running away.",
        basins.Settings,
        basins.compute,
        slow=True,
    ),
    "policy_search": Experiment(
        "The LTV caps and rates that keep prices at risk, or the boom's peak, within a limit.",
        policy_search.Settings,
        policy_search.compute,
        slow=True,
    ),
    "estimate": Experiment(
        "The model estimated on one stored country, with checks and bubble episodes.",
        estimate.Settings,
        estimate.compute,
        reads="country",
    ),
    "replication": Experiment(
        "The paper's Tables 2 to 5 for its eight countries, beside the built-in estimates.",
        replication.Settings,
        replication.compute,
    ),
    "monitor": Experiment(
        "Every stored country on its own estimates: overvaluation, bubbles, exuberance and risk.",
        monitor.Settings,
        monitor.compute,
        reads="all",
    ),
    "backtest": Experiment(
        "How well sentiment, exuberance and simple indicators warned of busts, in real time.",
        backtest.Settings,
        backtest.compute,
        slow=True,
        reads="all",
    ),
}
