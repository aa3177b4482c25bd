"""The US boom of 1997 to 2007, after Jacobson, who nests Kaplan, Mitman and Violante.

Households rent, buy, refinance, sell and default under limits on credit, and lenders price each
loan. All forecast prices by one rule. When credit loosens they revise it by their past errors, so
that a small surprise feeds on itself.

Departures from the slides: the rule's slope is set and not estimated, choices carry a little logit
noise, and the landlords' cost is read as annual. `equations.md` lists the gaps that we filled.
"""

from dataclasses import replace

from housedash.core.model import Model, equations_of
from housedash.models.us_boom.claims import CLAIMS
from housedash.models.us_boom.clearing import stationary
from housedash.models.us_boom.economy import Economy, Grid
from housedash.models.us_boom.experiments import EXPERIMENTS
from housedash.models.us_boom.moves import read_move
from housedash.models.us_boom.parameters import PRESETS, UsBoomParameters


def _compile() -> None:
    stationary(replace(Economy.of(UsBoomParameters.of({})), grid=Grid(12, 4, 32)))


MODEL = Model(
    name="us_boom",
    title="US boom",
    citation=(
        "Jacobson (2023). Beliefs, aggregate risk, and the U.S. housing boom. Slides, with values "
        "from the author's replication files."
    ),
    equations=equations_of(__name__),
    parameters=UsBoomParameters,
    presets=PRESETS,
    experiments=EXPERIMENTS,
    claims=CLAIMS,
    compile_rest=_compile,
    read_move=read_move,
    caveats=(
        (
            "The size of the boom is sensitive to almost every parameter. Trust the direction of "
            "an effect more than its size."
        ),
        (
            "The bust of 2009 is imposed, not explained by the model. The separate interest rate "
            "for the boom is an extension of the paper."
        ),
    ),
)
