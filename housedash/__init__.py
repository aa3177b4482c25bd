"""Explore housing policy, booms and busts in published models.

>>> import housedash
>>> result = housedash.run("switching", "stability", preset="NL")
>>> round(result.summary["critical_discount"], 5)
1.02235
"""

from collections.abc import Mapping
from importlib.metadata import version

from housedash.core.errors import HousedashError, InputError
from housedash.core.result import Result

__all__ = ["HousedashError", "InputError", "Result", "__version__", "run"]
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
    from housedash.models import model_named  # noqa: PLC0415
    from housedash.runner.execute import execute  # noqa: PLC0415
    from housedash.runner.scenario import Scenario  # noqa: PLC0415

    scenario = Scenario.of(model_named(model), preset).with_baseline(baseline)
    return execute(scenario, experiment, values)
