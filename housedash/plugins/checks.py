"""The mistakes that can be seen in a model's declaration, each with what to write instead."""

import re
from collections.abc import Mapping
from typing import Any

from housedash.core.errors import InputError, quote
from housedash.core.fields import Number
from housedash.core.model import Experiment, Model, Preset
from housedash.core.parameters import Parameters, Values

# These are arguments of `housedash.run` and `housedash.sweep`, or parts of a link.
_ARGUMENTS = ("model", "experiment", "preset", "baseline", "cache", "progress")
_PREFIXES = ("baseline", "own")


def check_model(model: object) -> None:
    """Raise `InputError` about the first mistake. No experiment is run."""
    if not isinstance(model, Model):
        raise InputError(f"A model is built with housedash.authoring.Model, unlike {quote(model)}.")
    _check_name("A model", model.name)
    try:
        _check_parts(model)
    except InputError as error:
        raise InputError(f"The model {model.name} cannot be used. {error}") from None


def _check_parts(model: Model) -> None:
    if not all(isinstance(text, str) for text in (model.title, model.citation, model.equations)):
        raise InputError("Its title, citation and equations must be text.")
    if isinstance(model.caveats, str):
        raise InputError('`caveats` must be a tuple of sentences. Write caveats=("...",).')
    defaults = dict(_defaults("parameters", model.parameters, {}))
    if not _holds(model.presets, Preset):
        raise InputError('Write presets={"name": Preset("Label", {"parameter": value})}.')
    for name, preset in model.presets.items():
        try:
            model.parameters.of(preset.values)
        except InputError as error:
            raise InputError(f"In the preset {name}: {error}") from None
    if not (model.experiments and _holds(model.experiments, Experiment)):
        raise InputError(
            'Write experiments={"name": Experiment("What it shows.", NoSettings, function)}.'
        )
    context = defaults | {f"start.{name}": value for name, value in defaults.items()}
    for name, experiment in model.experiments.items():
        _check_name("An experiment", name)
        if name in _PREFIXES:
            raise InputError(f"An experiment cannot be called {name}. Choose another name.")
        if not callable(experiment.compute):
            raise InputError(f"The third argument of the experiment {name} must be its function.")
        for setting, _ in _defaults(f"settings of {name}", experiment.settings, context):
            if setting in defaults:
                raise InputError(f"{setting} is both a parameter and a setting. Rename one.")


def _defaults(what: str, kind: Any, context: Values) -> Parameters:
    if not (isinstance(kind, type) and issubclass(kind, Parameters)):
        raise InputError(f"The {what} must be a subclass of Parameters, not {quote(kind)}.")
    declared, defaults = kind.declared(), kind.of({}, context)
    for name, field in declared.items():
        if name in _ARGUMENTS:
            raise InputError(f"{name} is an argument of housedash's own. Rename it.")
        if not field.label:
            raise InputError(f"{name} needs a label.")
        if field.needs and field.needs[0] not in declared:
            raise InputError(f"{name} needs {field.needs[0]}, which is not declared beside it.")
        if isinstance(field, Number) and not (field.low < field.high and field.step > 0):
            raise InputError(f"{name} needs `low` below `high`, and a `step` above zero.")
        if field.read(default := getattr(defaults, name)) is None:
            raise InputError(f"The default of {name} is {quote(default)}: make it {field.allowed}.")
    return defaults


def _check_name(what: str, name: object) -> None:
    if not (isinstance(name, str) and re.fullmatch(r"[a-z][a-z0-9_-]{0,59}", name)):
        raise InputError(
            f"{what} cannot be called {quote(name)}. Its name goes into links and commands, so use "
            "lower-case letters, digits and underscores, as in my_name."
        )


def _holds(entries: object, kind: type) -> bool:
    return isinstance(entries, Mapping) and all(isinstance(x, kind) for x in entries.values())
