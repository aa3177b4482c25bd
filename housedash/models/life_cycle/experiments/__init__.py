"""The model's experiments, one in each module. All solve households, so all are slow."""

from functools import partial

from housedash.core.model import Experiment
from housedash.core.policy import POLICY_PATH, Policy
from housedash.models.life_cycle.experiments import (
    bifurcation,
    calibrate,
    equilibrium,
    expectations,
    history,
    long_run,
    ownership,
    policy_path,
    previews,
    profiles,
    surface,
    sweep,
)
from housedash.models.life_cycle.experiments.common import NoSettings
from housedash.models.life_cycle.survey import HOUSEHOLDS

_heavy = partial(Experiment, heavy=True)

EXPERIMENTS = {
    "equilibrium": _heavy(
        "This year's price and rent after a change, with the baseline's households and stocks.",
        NoSettings,
        equilibrium.compute,
        preview=surface.PREVIEW,
        closer_previews=previews.EQUILIBRIUM,
        reads=HOUSEHOLDS,
    ),
    "long_run": _heavy(
        "The price, the rent and ownership once every cohort has lived under the change.",
        NoSettings,
        long_run.compute,
        closer_previews=previews.LONG_RUN,
    ),
    "ownership": _heavy(
        "Who owns, by age and income, before and after a change. The default example is an 80% "
        "cap.",
        ownership.Settings,
        ownership.compute,
        closer_previews=previews.OWNERSHIP,
        reads=HOUSEHOLDS,
    ),
    "profiles": _heavy(
        "Consumption, housing, debt and wealth by age, in the long run.",
        NoSettings,
        profiles.compute,
        closer_previews=previews.PROFILES,
    ),
    "sweep": _heavy(
        "Price and rent against the LTV cap or the interest rate, on impact and in the long run.",
        sweep.Settings,
        sweep.compute,
    ),
    "expectations": _heavy(
        "Price and rent against expected growth, for several supply elasticities.",
        NoSettings,
        expectations.compute,
        preview=previews.EXPECTATIONS,
        reads=HOUSEHOLDS,
    ),
    "history": _heavy(
        "A country's years as a sequence of equilibria, with four counterfactuals.",
        history.Settings,
        history.compute,
        preview=previews.HISTORY,
        closer_previews=(previews.HISTORY_BY_YEARS,),
        reads="all",
    ),
    "bifurcation": _heavy(
        "Where prices end up if attentive households extrapolate the model's own past growth.",
        bifurcation.Settings,
        bifurcation.compute,
        reads=HOUSEHOLDS,
    ),
    "calibrate": _heavy(
        "Fit eight parameters to Table 4's ten moments, or to your own.",
        calibrate.Settings,
        calibrate.compute,
    ),
    POLICY_PATH: _heavy(
        "What a dated policy path does to prices, rents and young owners, year by year.",
        Policy,
        policy_path.compute,
    ),
}
