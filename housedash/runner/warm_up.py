"""Getting the kernels ready in the background, so that the first page need not wait for them."""

import math
import sys
import threading
import time
from contextlib import suppress
from functools import cache

from numba.core import event

from housedash.core.errors import HousedashError
from housedash.core.model import Model
from housedash.runner.scenario import Scenario
from housedash.studies import subjects

COMPILING = "Compiling this model. That happens once, and takes from seconds to half a minute."


class _CompileNotice(event.Listener):
    """Says so when numba really compiles, which it does not if its cache is warm."""

    def __init__(self) -> None:
        self.has_fired = False
        self._last_seen = -math.inf

    @property
    def is_busy(self) -> bool:
        """Whether a kernel began or ended compiling within the last few seconds."""
        return time.monotonic() - self._last_seen < 5

    def on_start(self, event: event.Event) -> None:
        if not self.has_fired:
            print(COMPILING, file=sys.stderr, flush=True)
        self.has_fired, self._last_seen = True, time.monotonic()

    def on_end(self, event: event.Event) -> None:
        self._last_seen = time.monotonic()


@cache
def compile_notice() -> _CompileNotice:
    """From now on, report on stderr if this process has to compile."""
    notice = _CompileNotice()
    event.register("numba:compile", notice)
    return notice


def warm_up(model: Model) -> None:
    """Call a model's kernels once, by running its quick experiments past the result cache."""
    compile_notice()
    scenario = Scenario.of(model)
    for name, experiment in model.experiments.items():
        if experiment.builds_on:
            for task in experiment.builds_on(scenario.inputs(name)).values():
                if task.model is not model:
                    in_background(task.model).join()
        elif not (experiment.slow or experiment.heavy) and (
            experiment.reads == "nothing" or callable(experiment.reads)
        ):
            with suppress(HousedashError):  # It needs data after all, or its page will say why.
                experiment.compute(scenario.inputs(name))


def compile_all() -> None:
    """Compile every kernel of every model, as when an image is built."""
    for model in subjects().values():
        warm_up(model)
        model.compile_rest()


@cache
def in_background(model: Model) -> threading.Thread:
    """Start the warm-up, once. Call it in the worker itself: a fork while compiling can hang."""
    thread = threading.Thread(target=warm_up, args=(model,), name="warm-up", daemon=True)
    thread.start()
    return thread


def is_ready(model: Model, patience: float) -> bool:
    """Whether the model's warm-up ends within `patience` seconds."""
    thread = in_background(model)
    thread.join(patience)
    return not thread.is_alive()
