"""The results behind one request of a page: computed at once, previewed, or waited for."""

from collections.abc import Callable, Collection, Iterable, Mapping
from contextlib import suppress
from copy import copy
from dataclasses import replace
from functools import cache
from typing import Any, NamedTuple

from housedash.core.errors import HousedashError
from housedash.core.model import Inputs, Model, Task
from housedash.core.result import Result
from housedash.data.store import Store
from housedash.runner.cache import keep_step, key_for
from housedash.runner.execute import compute, data_for, table_for
from housedash.runner.jobs import PendingError, shared_jobs
from housedash.runner.previews import surfaces_of
from housedash.runner.reels import PassingResults
from housedash.runner.scenario import Scenario

_Inputs = Inputs[Any, Any]


class Outcome(NamedTuple):
    """The scenario's result, and the baseline's if it is compared with.

    A preview is an approximation, or the part that a job has done so far; then `progress` is set.
    """

    result: Result
    baseline: Result | None
    is_preview: bool = False
    progress: float | None = None


class Outcomes:
    """Computes only what is asked for, and that once.

    Args:
        scenario: What to compute.
        store: Where the user's data are.
        asker: Identifies the page to the job runner.
        compares: Whether the baseline's results are wanted too.
        is_draft: Whether to use each experiment's quicker settings, as during a drag.
        starts_jobs: Whether heavy work may be started. If not, a preview may stand in for it.
        passing: Computes the results if they are for frames, which leave out all heavy work.
    """

    def __init__(
        self,
        scenario: Scenario,
        store: Store,
        asker: str,
        *,
        compares: bool,
        is_draft: bool,
        starts_jobs: bool,
        passing: PassingResults | None = None,
    ) -> None:
        self._scenario, self._model, self._asker = scenario, scenario.model, asker
        self._compares, self._is_draft, self._starts_jobs = compares, is_draft, starts_jobs
        self._data = cache(lambda name: data_for(scenario, name, store))
        self._table = cache(lambda name: table_for(scenario, name, store))
        self._job_keys: set[str] = set()
        self._store, self._passing = store, passing
        # Not `cache` on a method: that makes a cycle, which keeps each request's results in memory.
        self._keys: dict[str, str] = {}
        self._found: dict[str, Outcome] = {}

    def key(self, name: str) -> str:
        """The cache key of an experiment's result."""
        if name not in self._keys:
            self._keys[name] = key_for(self._model.name, name, self._inputs(name))
        return self._keys[name]

    def of(self, name: str) -> Outcome:
        """An experiment's outcome. Raises `PendingError` if heavy work is not done."""
        if name not in self._found:
            self._found[name] = self._outcome(name)
        return self._found[name]

    def data_warnings(self, name: str) -> tuple[str, ...]:
        """What is wrong with the stored series of the one country that an experiment reads."""
        reads_one = self._model.experiment(name).reads == "country"
        return self._inputs(name).data[0].warnings if reads_one else ()

    def beside(self, scenario: Scenario) -> "Outcomes":
        """Another scenario's results within the same request, whose jobs are kept with these."""
        other = Outcomes(
            scenario,
            self._store,
            self._asker,
            compares=False,
            is_draft=self._is_draft,
            starts_jobs=self._starts_jobs,
            passing=self._passing,
        )
        other._job_keys = self._job_keys
        return other

    def at(self, scenario: Scenario) -> "Outcomes":
        """The results after a move of a slider, from the very data that these rest on."""
        other = copy(self)
        other._scenario, other._keys, other._found = scenario, {}, {}
        return other

    def settle(
        self, names: Iterable[str], *, is_idle: bool, levers: Collection[str] | None = None
    ) -> None:
        """Withdraw this page from every job that the request did not ask about.

        The surfaces for previews of the page's `levers` are kept. They start only once the page is
        idle, so that they delay nothing.
        """
        declared = self._model.experiments
        heavy = [name for name in names if declared[name].heavy or declared[name].builds_on]
        for name in heavy:
            with suppress(HousedashError):  # Without a surface there is merely no preview.
                self._keep_surfaces(name, levers, start=is_idle and not self._is_draft)
        if heavy:
            shared_jobs().keep_only(self._asker, self._job_keys)

    def _outcome(self, name: str) -> Outcome:
        experiment, inputs = self._model.experiment(name), self._inputs(name)
        if experiment.builds_on:
            parts, progress = self._parts(experiment.builds_on(inputs))
            result = experiment.run(replace(inputs, parts=parts))
            return Outcome(result, None, progress is not None, progress)
        # The baseline keeps the scenario's settings, and so its random draws.
        cases = [inputs, replace(inputs, parameters=inputs.baseline)][: 1 + self._compares]
        if not experiment.heavy:
            results = [self._compute(self._model, name, case) for case in cases]
            return Outcome(results[0], results[-1] if self._compares else None)

        own, *others = (
            self._job(Task(self._model, name, case), experiment.run, self._starts_jobs)
            for case in cases
        )
        baseline = others[0] if others else None
        if isinstance(baseline, PendingError):
            raise own if isinstance(own, PendingError) else baseline
        if isinstance(own, Result):
            return Outcome(own, baseline)
        if not self._starts_jobs and (rough := self._preview(Task(self._model, name, inputs))):
            return Outcome(rough, baseline, is_preview=True)
        if self._starts_jobs and (part := shared_jobs().so_far(self.key(name))):
            return Outcome(part, baseline, is_preview=True, progress=own.progress)
        raise own

    def _compute(self, model: Model, name: str, inputs: _Inputs) -> Result:
        return (self._passing or compute)(model, name, inputs)

    def _parts(self, tasks: Mapping[str, Task]) -> tuple[dict[str, Result | str], float | None]:
        """The parts that are there, and if some are not, how far the heavy ones have got."""
        parts: dict[str, Result | str] = {}
        progress = []
        for name, task in tasks.items():
            declared = task.model.experiments[task.experiment]
            try:
                found = (
                    self._job(task, declared.run, self._starts_jobs)
                    if declared.heavy
                    else self._compute(*task)
                )
            except HousedashError as error:
                parts[name] = str(error)
                continue
            if isinstance(found, PendingError):
                progress.append(found.progress)
            else:
                parts[name] = found
                progress += [1.0] * declared.heavy
        return parts, sum(progress) / len(progress) if len(parts) < len(tasks) else None

    def _preview(self, task: Task) -> Result | None:
        """From the first of an experiment's previews that is prepared, and reaches this far."""
        for preview, source in surfaces_of(task):
            surface = self._job(source, preview.prepare, start=False)
            if isinstance(surface, Result) and (rough := preview.read(task.inputs, surface)):
                return rough
        return None

    def _keep_surfaces(self, name: str, levers: Collection[str] | None, *, start: bool) -> None:
        for preview, source in surfaces_of(Task(self._model, name, self._inputs(name)), levers):
            self._job_keys.add(key_for(source.model.name, source.experiment, source.inputs))
            if start:
                self._job(source, preview.prepare, start=True, is_spare=True)

    def _job(
        self, task: Task, run: Callable[[_Inputs], Result], start: bool, *, is_spare: bool = False
    ) -> Result | PendingError:
        if self._passing:
            return PendingError()
        inputs = replace(task.inputs, keep=keep_step)
        key, jobs = key_for(task.model.name, task.experiment, inputs), shared_jobs()
        self._job_keys.add(key)
        if not start:
            return jobs.finished(key) or PendingError()
        try:
            return jobs.request(
                key,
                lambda progress, interim: run(replace(inputs, progress=progress, interim=interim)),
                self._asker,
                is_spare=is_spare,
            )
        except PendingError as pending:
            return pending.with_traceback(None)

    def _inputs(self, name: str) -> _Inputs:
        inputs = self._scenario.inputs(name)
        draft = self._model.experiments[name].draft if self._is_draft else {}
        return replace(
            inputs,
            settings=inputs.settings.model_copy(update=draft),
            data=self._data(name),
            table=self._table(name),
        )
