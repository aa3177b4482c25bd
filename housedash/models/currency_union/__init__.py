"""A currency union with house price learning: one interest rate, two housing markets.

Roschitsch and Twieling (2023). Households extrapolate past price growth. One rate cut then sets off
a larger boom and bust in the country that builds less elastically. The model is linear.

Departures from the paper: the rule may lean against house prices, a rate shock may hit one country,
and we add a loss function. We derive two of its equations again; see `equations.md`.
"""

from housedash.core.model import Model, equations_of
from housedash.models.currency_union import projections
from housedash.models.currency_union.claims import CLAIMS
from housedash.models.currency_union.experiments import EXPERIMENTS
from housedash.models.currency_union.moves import read_move, read_passing_move
from housedash.models.currency_union.parameters import PRESETS, UnionParameters

MODEL = Model(
    name="currency_union",
    title="Currency union",
    citation="Roschitsch and Twieling (2023). Boom-bust housing cycles and structural "
    "heterogeneity in currency areas. Working paper of 5 April 2023.",
    equations=equations_of(__name__),
    parameters=UnionParameters,
    presets=PRESETS,
    experiments=EXPERIMENTS | {"local_projections": projections.EXPERIMENT},
    claims=CLAIMS + projections.CLAIMS,
    tables=projections.TABLES,
    read_move=read_move,
    read_passing_move=read_passing_move,
    caveats=(
        (
            "The model is linear, and is calibrated rather than estimated. Its housing sector "
            "is tiny, and a larger one gives far milder cycles."
        ),
        (
            "Leaning against house prices and the central bank's loss function are extensions of "
            "the paper."
        ),
    ),
)
