"""What a run of frames along one lever needs from the runner: results, a store, and its turn."""

import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import cache
from typing import Any

from housedash.core.folders import cache_folder
from housedash.core.model import Inputs, Model
from housedash.core.result import Result
from housedash.runner.cache import FAULTS, ResultCache, checked, keep_step, key_for, sealed
from housedash.runner.cache import shared_cache as result_cache

SIZE_LIMIT = 128 * 2**20


class PassingResults:
    """Computes results without writing them to the result cache, which a drag would flood.

    What the frames have in common, such as the baseline's results, is computed at most once.
    """

    def __init__(self) -> None:
        self._found: dict[str, Result] = {}

    def __call__(self, model: Model, experiment: str, inputs: Inputs[Any, Any]) -> Result:
        """The experiment's result."""
        key = key_for(model.name, experiment, inputs)
        if key not in self._found:
            is_baseline = inputs.parameters == inputs.baseline
            kept = result_cache().get(key) if is_baseline else None
            run = model.experiment(experiment).run
            self._found[key] = kept or run(replace(inputs, keep=keep_step))
        return self._found[key]


@cache
def _frame_cache() -> ResultCache:
    """Apart from the results, so that frames never push out what took a long job to compute."""
    return ResultCache(cache_folder("frames"), SIZE_LIMIT)


def kept_frames(keys: Sequence[str]) -> dict[str, bytes]:
    """The frames that any process has kept under these keys."""
    try:
        found = _frame_cache().use(lambda disk: {key: disk.get(key) for key in keys})
        return {key: checked(key, stored) for key, stored in found.items() if stored is not None}
    except FAULTS as fault:
        _frame_cache().note(fault)
        return {}


def keep_frame(key: str, frame: bytes) -> None:
    """Keep a frame, if the disk allows."""
    try:
        _frame_cache().use(lambda disk: disk.set(key, sealed(key, frame)))
    except FAULTS as fault:
        _frame_cache().note(fault)


class Turns:
    """Lets one thread of a process work ahead, and only while no user waits for an answer."""

    def __init__(self) -> None:
        self._ahead = threading.Lock()
        self._urgent: set[int] = set()

    @property
    def is_anyone_waiting(self) -> bool:
        """Whether urgent work is under way."""
        return bool(self._urgent)

    @contextmanager
    def urgent(self) -> Iterator[None]:
        """Mark work that a user is waiting for."""
        self._urgent.add(thread := threading.get_ident())
        try:
            yield
        finally:
            self._urgent.discard(thread)

    @contextmanager
    def ahead(self) -> Iterator[bool]:
        """Give whether it is this thread's turn to work ahead. This never waits."""
        is_ours = self._ahead.acquire(blocking=False)
        try:
            yield is_ours
        finally:
            if is_ours:
                self._ahead.release()


TURNS = Turns()
