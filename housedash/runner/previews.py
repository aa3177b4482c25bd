"""Which previews a page needs, and what each of them is prepared from."""

from collections.abc import Collection
from dataclasses import replace
from typing import NamedTuple

from housedash.core.model import Preview, Task
from housedash.core.settings import NoSettings


class Surface(NamedTuple):
    """A preview, and the task whose result it reads. That is the same wherever its levers stand."""

    preview: Preview
    task: Task


def surfaces_of(task: Task, levers: Collection[str] | None = None) -> list[Surface]:
    """An experiment's previews, or only the first for each of these levers, if any has one."""
    previews = task.model.experiments[task.experiment].previews
    if levers is not None:
        first = {lever: each for each in reversed(previews) for lever in each.levers}
        previews = tuple(each for each in previews if each in map(first.get, levers)) or previews
    return [Surface(each, _prepared_from(task, each)) for each in previews]


def _prepared_from(task: Task, preview: Preview) -> Task:
    inputs = task.inputs
    held = {lever: getattr(inputs.baseline, lever) for lever in preview.levers}
    inputs = replace(inputs, parameters=inputs.parameters.model_copy(update=held))
    if preview.shared_as:
        inputs = replace(inputs, settings=NoSettings(), data=())
    name = f"{preview.shared_as or task.experiment} surface for {' '.join(preview.levers)}"
    return Task(task.model, name, inputs)
