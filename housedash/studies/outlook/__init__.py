"""Outlook: what a policy would do to one country's house prices, from today or in the past.

All of it is our addition to the papers. The fan without a policy comes from a statistical model
that has been tested out of sample. The policy's effect comes from the papers' models.
"""

from housedash.core.model import Experiment, Inputs, Model, Task, equations_of
from housedash.core.settings import NoSettings
from housedash.models import MODELS
from housedash.studies.outlook import backtest, exuberance, forecast, paths, replay
from housedash.studies.outlook.country import today
from housedash.studies.outlook.parameters import OutlookParameters


def _parts(inputs: Inputs[OutlookParameters, NoSettings]) -> dict[str, Task]:
    today(inputs.parameters.country, inputs.data)  # Refuses before any slow model starts.
    return {paths.FORECAST: Task(OUTLOOK, "forecast", inputs), **paths.tasks(inputs.parameters)}


OUTLOOK = Model(
    name="outlook",
    title="Outlook",
    citation="\n".join(MODELS[name].citation for name in paths.MODEL_NAMES),
    equations=equations_of(__name__),
    parameters=OutlookParameters,
    presets={},
    experiments={
        "paths": Experiment(
            "Five years of prices with and without a policy, in each model that can follow it.",
            NoSettings,
            paths.compute,
            reads=OutlookParameters.countries_read,
            builds_on=_parts,
        ),
        "forecast": Experiment(
            "The quick part of paths: the fan, and the effect in the model fitted to the country.",
            NoSettings,
            forecast.compute,
            reads=OutlookParameters.countries_read,
        ),
        "replay": Experiment(
            "The same policy from a past quarter, against what happened.",
            replay.Settings,
            replay.compute,
            reads=lambda parameters: parameters.country,
        ),
        "backtest": backtest.EXPERIMENT,
        "exuberance": exuberance.EXPERIMENT,
    },
    claims=(),
    caveats=(
        (
            "All of Outlook is housedash's addition to the papers. Only the fan without a policy "
            "has been tested as a forecast; the effects of a policy are models' results."
        ),
        (
            "Only Booms and busts is fitted to the country. The other models keep their own "
            "calibrations, so trust the direction of their effects more than the size."
        ),
    ),
)
