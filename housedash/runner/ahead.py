"""Computing results before anybody asks for them.

This may run in a process that gets the processor only when nobody else wants it. So it must never
be waited for: it claims no result and joins no job. At worst, something is computed twice.
"""

from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

from housedash.core.errors import HousedashError
from housedash.core.model import Inputs, Task
from housedash.core.result import Result
from housedash.data.store import Store
from housedash.runner.cache import key_for, shared_cache, step_key
from housedash.runner.execute import data_for, table_for
from housedash.runner.previews import surfaces_of
from housedash.runner.scenario import Scenario

Pause = Callable[[], object]  # Is called often, and returns when the work may go on.


class Piece(NamedTuple):
    """One result that a page will look for in the cache."""

    key: str
    inputs: Inputs[Any, Any]
    run: Callable[[Inputs[Any, Any]], Result]

    def prepare(self, pause: Pause) -> None:
        """See that the cache has the result."""

        def kept(key: str, compute: Callable[[], Result]) -> Result:
            if (result := shared_cache().get(key)) is None:
                result = compute()
                pause()  # A write locks the cache for a moment.
                shared_cache().put(key, result)
            return result

        def report(_done: int, _total: int) -> None:
            pause()

        inputs = replace(
            self.inputs, progress=report, keep=lambda name, compute: kept(step_key(name), compute)
        )
        kept(self.key, lambda: self.run(inputs))


def results_of(scenario: Scenario, experiments: Iterable[str], *, compares: bool) -> list[Piece]:
    """The results behind these experiments, and if a page `compares`, those of the baseline."""
    tasks: list[Task] = []
    for task in _tasks(scenario, experiments):
        model, name, inputs = task
        if builds_on := model.experiments[name].builds_on:
            with suppress(HousedashError):
                tasks += builds_on(inputs).values()
        else:
            baseline = Task(model, name, replace(inputs, parameters=inputs.baseline))
            tasks += [task, baseline][: 1 + compares]
    return [_piece(task, task.model.experiments[task.experiment].run) for task in tasks]


def previews_of(
    scenario: Scenario, experiments: Iterable[str], levers: Collection[str]
) -> list[Piece]:
    """What lets these experiments follow a drag of any of the levers."""
    surfaces = (
        each for task in _tasks(scenario, experiments) for each in surfaces_of(task, levers)
    )
    return [_piece(task, preview.prepare) for preview, task in surfaces]


def _tasks(scenario: Scenario, experiments: Iterable[str]) -> Iterator[Task]:
    """Those that the host's own data allow. Visitors' uploads are private."""
    store = Store.default()
    for name in experiments:
        with suppress(HousedashError):
            data, table = data_for(scenario, name, store), table_for(scenario, name, store)
            yield Task(scenario.model, name, replace(scenario.inputs(name), data=data, table=table))


def _piece(task: Task, run: Callable[[Inputs[Any, Any]], Result]) -> Piece:
    return Piece(key_for(task.model.name, task.experiment, task.inputs), task.inputs, run)
