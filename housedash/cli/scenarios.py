"""A scenario from the flags `--preset`, `--scenario` and `--set`."""

from pathlib import Path

from housedash.core.errors import InputError, quote, repeated
from housedash.runner import scenario_files
from housedash.runner.scenario import Scenario
from housedash.studies import subject_named


def scenario_from(model_name: str, preset: str | None, file: Path | None) -> Scenario:
    """The scenario in the file if there is one, or else the preset itself."""
    model = subject_named(model_name)
    if file is None:
        return Scenario.of(model, preset)
    saved = scenario_files.from_path(file)
    if saved.model is not model:
        raise InputError(
            f"{quote(file.name)} is for the model {saved.model.name}, not {model.name}."
        )
    return Scenario.of(model, preset or saved.preset, saved.changes, saved.pinned)


def values_from(pairs: tuple[str, ...]) -> dict[str, str]:
    """The text of each `--set NAME=VALUE`, by name."""
    values: dict[str, str] = {}
    for pair in pairs:
        name, equals, text = pair.partition("=")
        if not equals:
            raise InputError(f"--set cannot be {quote(pair)}: it must read NAME=VALUE.")
        if values.setdefault(name.strip(), text) != text:
            raise repeated(name)
    return values
