"""A copy of an outside model whose faults stay its own.

Any error in its code becomes a `ModelError` that names it. Pages, Compare and sweeps show such an
error in place of that one result, and carry on.
"""

import traceback
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from housedash.core.errors import HousedashError, InputError, ModelError
from housedash.core.model import Inputs, Model
from housedash.core.moves import Effect, Effects, Reading
from housedash.core.result import Result
from housedash.plugins.stamps import Stamp

_Read = Callable[[str, float], Reading | str]


def guarded(model: Model, stamp: Stamp) -> Model:
    """The model with a guard around its experiments and its readings of a move."""
    return replace(
        model,
        experiments={
            name: replace(experiment, compute=partial(_compute, model, name, stamp))
            for name, experiment in model.experiments.items()
        },
        read_move=partial(_read, model, model.read_move),
        read_passing_move=partial(_read, model, model.read_passing_move),
        compile_rest=partial(_compile_rest, model),
    )


def in_one_line(error: BaseException) -> str:
    """An error's type and message, and the file and line that raised it."""
    frames = traceback.extract_tb(error.__traceback__)
    place = f" ({Path(frames[-1].filename).name}, line {frames[-1].lineno})" if frames else ""
    where = "" if isinstance(error, ImportError | SyntaxError) else place
    return " ".join(f"{type(error).__name__}: {error}{where}".split())


@contextmanager
def blaming(model: Model, ours: Sequence[Exception] = ()) -> Iterator[None]:
    """Turn any unexpected error, other than one of `ours`, into a `ModelError`."""
    try:
        yield
    except Exception as error:
        if isinstance(error, HousedashError) or error in ours:
            raise
        raise ModelError(f"The model {model.name} failed with {in_one_line(error)}.") from error


def _compute(model: Model, name: str, stamp: Stamp, inputs: Inputs[Any, Any]) -> Result:
    cancellations: list[Exception] = []
    progress, keep, source = inputs.progress, inputs.keep, stamp.current()

    def report(done: int, total: int) -> None:
        try:
            if progress:
                progress(done, total)
        except Exception as error:  # This is how the runner stops a job.
            cancellations.append(error)
            raise

    def keep_step(step: str, compute: Callable[[], Result]) -> Result:
        return keep(f"{source} {step}", compute) if keep else compute()

    with stamp.running(), blaming(model, cancellations):
        result = model.experiments[name].compute(replace(inputs, progress=report, keep=keep_step))
    if not isinstance(result, Result):
        raise ModelError(
            f"The experiment {name} of {model.name} returned a {type(result).__name__}. It must "
            "return Result(verdict=..., summary=..., tables=..., units=...)."
        )
    return result


def _compile_rest(model: Model) -> None:
    with suppress(Exception):  # The experiment that needs those kernels will report the fault.
        model.compile_rest()


def _read(model: Model, read: _Read, lever: str, change: float) -> Reading | str:
    """The model's reading, or the reason why it cannot be run."""
    try:
        with blaming(model):
            reading = read(lever, change)
            if isinstance(reading, str):
                return reading
            if not isinstance(reading, Reading):
                raise InputError("A model must answer a move with a Reading, or with a reason.")
            _check_runs(model, reading)
    except HousedashError as error:
        return str(error)
    return replace(reading, effects=partial(_effects, model, reading))


def _check_runs(model: Model, reading: Reading) -> None:
    for run in reading.runs.values():
        settings = model.experiment(run.experiment).settings
        chosen = {name: value for name, value in run.values.items() if name in settings.declared()}
        parameters = model.parameters.of({k: v for k, v in run.values.items() if k not in chosen})
        settings.of(chosen, dict(parameters))
    for key, value in reading.shown.items():
        group, _, name = key.rpartition(".")
        kind = model.parameters if group in ("", "baseline") else model.experiment(group).settings
        kind.parse({name: value})


def _effects(model: Model, reading: Reading, results: Mapping[str, Result]) -> Effects:
    with blaming(model):
        effects = reading.effects(results)
        if not (
            isinstance(effects, Effects)
            and all(isinstance(each, Effect) for each in effects.outcomes.values())
            and effects.years.shape == effects.price.shape
        ):
            raise InputError(
                'A reading\'s effects must be Effects({"outcome": Effect(value, "note")}), with '
                "as many `years` as values of `price`."
            )
    return effects
