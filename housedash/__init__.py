"""Explore housing policy, booms and busts in models from the literature.

>>> import housedash
>>> result = housedash.run("switching", "stability", preset="NL")
>>> round(result.summary["critical_discount"], 5)
1.02235
"""

import logging
from collections.abc import Mapping
from importlib.metadata import version

from housedash.core.errors import HousedashError, InputError
from housedash.core.result import Result

__all__ = ["HousedashError", "InputError", "Result", "__version__", "compare", "run"]
__version__ = version("housedash")


def run(
    model: str,
    experiment: str,
    preset: str | None = None,
    *,
    baseline: Mapping[str, object] | None = None,
    **values: object,
) -> Result:
    """Run one experiment of one model. `housedash list` shows every name and range.

    Args:
        model: The model, such as "switching".
        experiment: The question put to it, such as "irf".
        preset: A named starting point, such as "NL". Without one, the model's defaults apply.
        baseline: The parameters before the policy, as differences from the preset. By default
            the baseline is the preset itself.
        **values: Parameters of the model and settings of the experiment.

    Raises:
        InputError: A name is unknown or a value is not allowed.
    """
    # Imported here so that `import housedash` does not wait for numba.
    from housedash.runner.execute import execute  # noqa: PLC0415
    from housedash.runner.scenario import Scenario  # noqa: PLC0415
    from housedash.studies import subject_named  # noqa: PLC0415

    scenario = Scenario.of(subject_named(model), preset).with_baseline(baseline)
    return execute(scenario, experiment, values, on_idle=logging.getLogger(__name__).warning)


def compare(lever: str, change: float | str, kind: str = "both") -> Result:
    """Send one move to every model. The table `effects` has the outcomes in common units.

    Args:
        lever: "loan_to_value", "interest_rate", "supply_elasticity" or "intensity_of_choice".
        change: In the lever's own unit: -0.1 is ten points of LTV, and 0.01 is 100 basis points a
            year. For the intensity of choice it is a multiple.
        kind: "passing" for a move that is undone after a year, "lasting", or "both". The two are
            compared separately, and each table's column `kind` tells them apart.

    Raises:
        InputError: The lever or the kind is unknown, or the change is not allowed.
    """
    from housedash.studies.move import Move  # noqa: PLC0415

    move = Move.values_for(lever, change)
    return run("compare", "effects", None, baseline=None, kind=kind, **move)
