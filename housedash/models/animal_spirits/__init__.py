"""Banks, collateral and animal spirits, after De Grauwe and Macchiarelli.

People switch between simple forecasts of output, inflation and house prices. Waves of optimism then
feed through banks' spreads and households' collateral. The cycles need shocks.

Departures from the paper: its draft cannot be run as printed. `equations.md` lists six repairs,
among them our own equations for the house price and for bank capital.
"""

from housedash.core.model import Model, equations_of
from housedash.models.animal_spirits.claims import CLAIMS
from housedash.models.animal_spirits.experiments import EXPERIMENTS
from housedash.models.animal_spirits.moves import read_move, read_passing_move
from housedash.models.animal_spirits.parameters import PRESETS, SpiritsParameters

MODEL = Model(
    name="animal_spirits",
    title="Banks",
    citation=(
        "De Grauwe and Macchiarelli. Financial frictions and housing collateral constraints in a "
        "macro model with heuristics. Draft; repaired by us."
    ),
    equations=equations_of(__name__),
    parameters=SpiritsParameters,
    presets=PRESETS,
    experiments=EXPERIMENTS,
    claims=CLAIMS,
    read_move=read_move,
    read_passing_move=read_passing_move,
    caveats=(
        (
            "The paper is a draft whose model cannot be run as printed. We made six repairs, "
            "including a new equation for house prices."
        ),
        "The levers change the size of the economy's swings, but never its average level.",
    ),
)
