"""All that the author of a model needs, from one module.

A model is a `Model` that holds a `Parameters` class and one or more `Experiment`s. An experiment is
a function from `Inputs` to a `Result`. Hand the model to `register`, or name it in an entry point
of the group `housedash.models`. To join Compare it returns a `Reading` of a move, and for charts
of its own it declares a `Page`. docs/own-model.md walks through an example.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from housedash import register
from housedash.core.claim import Claim, Finding, Verdict
from housedash.core.errors import InputError, NoConvergenceError
from housedash.core.fields import BasisPoints, Choice, Country, Number, Quarter, Switch
from housedash.core.model import CountryData, Experiment, Inputs, Model, Preset
from housedash.core.moves import LASTING, PASSING, Effect, Effects, Reading, Run
from housedash.core.parameters import Parameters
from housedash.core.result import Caveat, Result
from housedash.core.settings import SEED, NoSettings
from housedash.core.words import number, percent

if TYPE_CHECKING:
    from housedash.core.kernels import kernel
    from housedash.web.charts.figure import Axis, Figure
    from housedash.web.declarations import Drawing, Page, Panel, Scene, Tile

__all__ = [
    "LASTING", "PASSING", "SEED", "Axis", "BasisPoints", "Caveat", "Choice", "Claim", "Country",
    "CountryData", "Drawing", "Effect", "Effects", "Experiment", "Figure", "Finding", "InputError",
    "Inputs", "Model", "NoConvergenceError", "NoSettings", "Number", "Page", "Panel", "Parameters",
    "Preset", "Quarter", "Reading", "Result", "Run", "Scene", "Switch", "Tile", "Verdict", "kernel",
    "number", "percent", "register",
]  # fmt: skip

# These need numba or Dash, so only a model that uses them waits for them.
_ON_DEMAND = {
    "kernel": "housedash.core.kernels",
    **dict.fromkeys(["Axis", "Figure"], "housedash.web.charts.figure"),
    **dict.fromkeys(["Drawing", "Page", "Panel", "Scene", "Tile"], "housedash.web.declarations"),
}

if not TYPE_CHECKING:  # A type checker should still catch a misspelt name.

    def __getattr__(name: str) -> Any:
        if name not in _ON_DEMAND:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(_ON_DEMAND[name]), name)
