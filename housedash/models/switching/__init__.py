"""Belief switching: booms and busts from households who chase the better forecast.

Bolt, Demertzis, Diks, Hommes and van der Leij (2019), doi:10.1016/j.jedc.2019.04.003. Households
switch between a mean-reverting and a trend-following forecast. Rising prices reward the trend, so
more follow it and prices rise further; a low discount factor lets that feed on itself.

Departures from the paper: housing supply, position limits (an LTV cap and no short sales) and the
mapping from policy levers to the discount factor are ours. The presets switch the first two off.
"""

from housedash.core.model import Model, equations_of
from housedash.empirical import exuberance
from housedash.models.switching.claims import CLAIMS
from housedash.models.switching.estimation.claims import DATA_CLAIMS
from housedash.models.switching.estimation.garch import compile_kernels
from housedash.models.switching.experiments import EXPERIMENTS
from housedash.models.switching.moves import read_move, read_passing_move
from housedash.models.switching.parameters import PRESETS, SwitchingParameters


def _compile() -> None:
    compile_kernels()
    exuberance.compile_kernels()


MODEL = Model(
    name="switching",
    title="Booms and busts",
    citation="Bolt, Demertzis, Diks, Hommes and van der Leij (2019). Identifying booms and busts "
    "in house prices under heterogeneous expectations. Journal of Economic Dynamics and Control "
    "103, 234-259. doi:10.1016/j.jedc.2019.04.003",
    equations=equations_of(__name__),
    parameters=SwitchingParameters,
    presets=PRESETS,
    experiments=EXPERIMENTS,
    claims=CLAIMS + DATA_CLAIMS,
    compile_rest=_compile,
    read_move=read_move,
    read_passing_move=read_passing_move,
    caveats=(
        (
            "Supply, the LTV cap and the link from the mortgage rate to the discount factor are "
            "an extension; the published estimates were made without them."
        ),
        (
            "The intensity of choice is weakly identified, and prices are gaps from a fundamental "
            "that is itself a model."
        ),
    ),
)
