"""Descriptions of the models, read off their declarations."""

from typing import Any

from housedash.core.fields import Choice, Number
from housedash.core.model import Model
from housedash.core.parameters import Parameters
from housedash.runner.scenario import Scenario


def describe(model: Model) -> dict[str, Any]:
    """A model's presets, experiments and parameters as JSON data."""
    default = Scenario.of(model)
    return {
        "title": model.title,
        "citation": model.citation,
        "presets": {name: preset.label for name, preset in model.presets.items()},
        "experiments": {
            name: {
                "description": experiment.description,
                "settings": _fields(default.settings[name]),
            }
            for name, experiment in model.experiments.items()
        },
        "parameters": _fields(default.parameters),
    }


def _fields(defaults: Parameters) -> dict[str, Any]:
    described = {}
    for name, field in defaults.declared().items():
        entry = {"default": getattr(defaults, name), "allowed": field.allowed}
        if isinstance(field, Number):
            entry |= {
                "min": field.bounds[0],
                "max": field.bounds[1],
                "step": field.step,
                "log": field.log,
            }
        elif isinstance(field, Choice):
            entry["options"] = list(field.options)
        for attribute in ("unit", "label", "help", "symbol", "source", "extension"):
            entry[attribute] = getattr(field, attribute)
        described[name] = entry
    return described
