"""Explore housing policy, booms and busts in models from the literature.

>>> import housedash
>>> result = housedash.run("switching", "stability", preset="NL")
>>> round(result.summary["critical_discount"], 5)
1.02235

To write a model of your own, see `housedash.authoring`.
"""

# Each function imports what it needs, so that `import housedash` waits for none of numba, pandas,
# plotly and Dash.
# ruff: noqa: PLC0415

import warnings
from collections.abc import Iterable, Mapping
from importlib.metadata import version
from os import PathLike
from typing import TYPE_CHECKING, Any

from housedash.core import result as _result
from housedash.core.errors import HousedashError, HousedashWarning, InputError
from housedash.core.result import Result

if TYPE_CHECKING:
    import pandas

    from housedash.core.model import Model
    from housedash.runner.scenario import Scenario
    from housedash.web.declarations import Page

__all__ = [
    "HousedashError",
    "HousedashWarning",
    "InputError",
    "Result",
    "__version__",
    "compare",
    "describe",
    "import_series",
    "register",
    "run",
    "sweep",
]
__version__ = version("housedash")


def run(
    model: str,
    experiment: str,
    preset: str | None = None,
    *,
    baseline: Mapping[str, object] | None = None,
    cache: bool = True,
    **values: object,
) -> Result:
    """Run one experiment of one model. `describe` gives every name and range.

    A warning that changes what the result means is also raised as a `HousedashWarning`.

    Args:
        model: The model, such as "switching".
        experiment: The question put to it, such as "irf".
        preset: A named starting point, such as "NL". Without one, the model's defaults apply.
        baseline: The parameters before the policy, as differences from the preset. By default
            the baseline is the preset itself.
        cache: If False, the cache of results is neither read nor written.
        **values: Parameters of the model and settings of the experiment.

    Raises:
        InputError: A name is unknown or a value is not allowed.
    """
    from housedash.runner.execute import execute

    result = execute(_scenario(model, preset, baseline), experiment, values, cache=cache)
    _warn(result.serious_warnings)
    return result


def compare(lever: str, change: float | str, kind: str = "both", *, cache: bool = True) -> Result:
    """Send one move to every model. The table `effects` has the outcomes in common units.

    Args:
        lever: "loan_to_value", "interest_rate", "supply_elasticity" or "intensity_of_choice".
        change: In the lever's own unit: -0.1 is ten points of LTV, and 0.01 is 100 basis points a
            year. For the intensity of choice it is a multiple.
        kind: "passing" for a move that is undone after a year, "lasting", or "both". The two are
            compared separately, and each table's column `kind` tells them apart.
        cache: If False, the cache of results is neither read nor written.

    Raises:
        InputError: The lever or the kind is unknown, or the change is not allowed.
    """
    from housedash.runner.execute import execute
    from housedash.studies.move import Move

    move = {**Move.values_for(lever, change), "kind": kind}
    result = execute(_scenario("compare"), "effects", move, cache=cache)
    _warn(result.serious_warnings)
    return result


def sweep(
    model: str,
    experiment: str,
    preset: str | None = None,
    *,
    baseline: Mapping[str, object] | None = None,
    cache: bool = True,
    progress: bool = True,
    **values: object,
) -> "pandas.DataFrame":
    """Run an experiment at every combination of the listed values, on all cores.

    Args:
        model: The model, such as "switching".
        experiment: The question put to it, such as "stability".
        preset: A named starting point, such as "NL".
        baseline: The parameters before the policy, as for `run`.
        cache: If False, the cache of results is neither read nor written.
        progress: Whether to draw a progress bar on stderr.
        **values: For each parameter or setting, a list of values or a single value.

    Returns:
        A row for each combination, with its values and its summary. The column `reason` says why a
        point has no solution, and `warnings` holds a point's warnings; both are otherwise empty.
        `attrs["units"]` gives each column's unit.

    Raises:
        InputError: A name is unknown, a value is not allowed, or there are more than 10,000
            combinations. This is checked before anything is computed.
    """
    from housedash.runner import sweeps
    from housedash.runner.progress import draw_bar

    scenario = _scenario(model, preset, baseline)
    result = sweeps.sweep(scenario, experiment, values, draw_bar if progress else None, cache=cache)
    _warn(result.serious_warnings)
    return result.to_frame()


def describe(model: str | None = None) -> dict[str, Any]:
    """The presets, experiments and parameters, with their defaults, ranges and units.

    Args:
        model: The name of one model or study. Without it, the dict has an entry for each, as
            `housedash list --json` prints it.

    Raises:
        InputError: There is no such model.
    """
    from housedash.runner import catalogue
    from housedash.studies import subject_named, subjects

    if model is not None:
        return catalogue.describe(subject_named(model))
    return {name: catalogue.describe(each) for name, each in subjects().items()}


def import_series(
    frame_or_path: "pandas.DataFrame | pandas.Series | str | PathLike[str]",
    *,
    country: str | Mapping[str, str] | None = None,
    measure: str | Mapping[str, str] | None = None,
    name: str | None = None,
    **options: str,
) -> "pandas.DataFrame":
    """Add series to your store, as `housedash data import` does. The dashboard then has them too.

    A series that has to be left out is reported as a `HousedashWarning`.

    Args:
        frame_or_path: A DataFrame with dates in its index or in a column, or the path of a CSV
            file or a workbook. A DataFrame may have any layout that a file may have.
        country: The country or region, if the data do not say. A dict gives one for each label.
        measure: What the data measure, such as "real_price". A dict gives one for each label.
        name: The name to store them under. It replaces any dataset of that name.
        **options: `start`, `end`, `source`, `vintage`, `sheet`, `encoding`, `decimal` or
            `date_order`, with the meaning of the command's flags.

    Returns:
        A row for each stored series: its dataset, country, measure, span and any notes.

    Raises:
        InputError: No series could be read. Nothing is stored.
    """
    from housedash.runner import series_import

    result = series_import.import_series(frame_or_path, country, measure, name=name, **options)
    _warn(result.serious_warnings)
    return result.to_frame()


def register(model: "Model", pages: "Iterable[Page]" = ()) -> None:
    """Add a model of your own to this process: to `run`, the dashboard, links and Compare.

    Registering a name again replaces the earlier model, so a notebook's cell can be run twice.

    Args:
        model: A `housedash.authoring.Model`.
        pages: Its pages. Unless one of them has the model's name, it also gets a plain page that is
            made from its parameters and tables.

    Raises:
        InputError: The name is taken, or a declaration is wrong. The message says what to write.
    """
    import importlib

    from housedash import plugins

    pages = tuple(pages) if isinstance(pages, Iterable) else (pages,)
    # Importing these makes them follow the plug-ins, and so check this one's name and pages.
    importlib.import_module("housedash.web.pages" if pages else "housedash.studies")
    plugins.register(model, pages)


def _scenario(
    model: str, preset: str | None = None, baseline: Mapping[str, object] | None = None
) -> "Scenario":
    from housedash.runner.scenario import Scenario
    from housedash.studies import subject_named

    return Scenario.of(subject_named(model), preset).with_baseline(baseline)


def _warn(messages: Iterable[str]) -> None:
    """Raise warnings at the line that called the public function."""
    for message in messages:
        warnings.warn(message, HousedashWarning, stacklevel=3)


def _plot(result: Result, panel: str | None) -> Any:
    from housedash.web.plot import figure_of

    return figure_of(result, panel)


_result.plotter = _plot
