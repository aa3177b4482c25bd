"""Frames: what the page shows at each step of one slider, computed before the user gets there.

assets/drag/reel.mjs asks for them in short batches, so it can change its mind as the pointer moves,
and no batch holds a thread of the server for long.
"""

import hashlib
import json
import logging
import time
from collections.abc import Iterator, Sequence
from typing import Any

from housedash.core.errors import HousedashError, InputError, quote
from housedash.core.fields import Number
from housedash.runner.cache import code_version
from housedash.runner.outcomes import Outcomes
from housedash.runner.reels import TURNS, PassingResults, keep_frame, kept_frames
from housedash.runner.saved import Saved
from housedash.runner.scenario import Scenario
from housedash.web import actions, controls
from housedash.web.charts.theme import Theme
from housedash.web.declarations import HEADLINE, Page
from housedash.web.view import View, to_json
from housedash.web.visitors import current_store

MAX_STEPS = 32  # In one batch.
BATCH_SECONDS = 0.2  # After this, a batch begins no further frame.


def has_frames(page: Page) -> bool:
    """Whether frames can follow the page's sliders. If not, each move is a request."""
    shown = (name for part in page.parts for name in page.experiments_of(part))
    has_previews = any(page.model.experiments[name].previews for name in shown)
    return _is_quick(page, HEADLINE) and not has_previews


def _is_quick(page: Page, part: str) -> bool:
    experiments = (page.model.experiments[name] for name in page.experiments_of(part))
    return not any(experiment.slow or experiment.heavy for experiment in experiments)


class Reel:
    """The frames along one slider, for the headline and the quick panels among those `visible`.

    Attributes:
        name: Equal for two reels only if their frames are. It does not depend on where the slider
            stands, so everyone who drags it from the same scenario shares them.
    """

    def __init__(
        self,
        page: Page,
        scenario: Scenario,
        key: str,
        *,
        theme: Theme,
        saved: Sequence[Saved],
        visible: Sequence[object],
    ) -> None:
        if not has_frames(page):
            raise InputError(f"The page {page.title} is too slow to have frames.")
        if (key, True) not in page.controls() or not isinstance(scenario.field(key), Number):
            raise InputError(f"The page {page.title} has no slider {quote(key)}.")
        self._page, self._key, self._field = page, key, controls.number_field(scenario, key)
        # Moving a lever may set other values too. Every frame starts from after such a move.
        self._start = self._slid(scenario, 0)
        self._store = current_store()
        outcomes = Outcomes(
            self._start,
            self._store,
            "frames",
            compares=bool(scenario.pinned and page.presets),
            is_draft=True,
            starts_jobs=False,
            passing=PassingResults(),
        )
        self._view = view = View(page, self._start, theme, outcomes, saved)
        self._parts = [p for p in view.parts if p in (HEADLINE, *visible) and _is_quick(page, p)]
        self._owner = self._present_owner()
        identity = [
            *(code_version(), page.name, key, self._owner),
            *(self._start.preset, sorted(self._start.changes.items())),
            {part: view.stamp(part) for part in self._parts},  # These hold the data's hashes.
            view.bench(),
            [each.to_entry() for each in saved],
        ]
        self.name = hashlib.sha256(to_json(identity)).hexdigest()

    def checked(self, steps: Sequence[Any]) -> list[int]:
        """The steps of a request without repeats, or an error that says what they must be."""
        last = controls.last_step(self._field)
        if len(steps) > MAX_STEPS or not all(type(s) is int and 0 <= s <= last for s in steps):
            raise InputError(
                f"A batch may hold {MAX_STEPS} steps, each a whole number from 0 to {last}."
            )
        return list(dict.fromkeys(steps))

    def batch(self, steps: Sequence[int], *, is_urgent: bool) -> Iterator[bytes]:
        """Lines of JSON: the reel's name, the frames that are kept, and more while there is time.

        If `is_urgent`, a user is waiting, and gets at least one frame. The rest give way to any
        request.
        """
        deadline = time.monotonic() + BATCH_SECONDS
        kept = kept_frames([self._key_of(step) for step in steps])
        yield b"".join([json.dumps({"reel": self.name}).encode(), b"\n", *kept.values()])
        missing = [step for step in steps if self._key_of(step) not in kept]
        try:
            if is_urgent and missing and not kept:
                yield self._computed(missing.pop(0))
            with TURNS.ahead() as is_our_turn:
                for step in missing if is_our_turn else ():
                    if TURNS.is_anyone_waiting or time.monotonic() > deadline:
                        return
                    yield self._computed(step)
        except Exception as error:  # The status has been sent, so a line has to say it.
            if not isinstance(error, HousedashError):
                logging.getLogger(__name__).exception("A frame failed.")
            yield b'{"failed":true}\n'

    def frame(self, step: int) -> dict[str, Any]:
        """The lever's value as its box shows it, what to paint, and each part's picture."""
        scenario = self._slid(self._start, step)
        view = self._view.at(scenario)
        panels = {part: view.picture(part) for part in self._parts}
        for picture in panels.values():
            if figure := picture["figure"]:  # Nobody can point at a chart while holding a slider.
                figure["data"] = [each for each in figure["data"] if each.get("meta") != "hover"]
        text = self._field.digits(scenario.value(self._key))
        return {"step": step, "text": text, "props": view.bench(), "panels": panels}

    def _computed(self, step: int) -> bytes:
        if meanwhile := kept_frames([self._key_of(step)]):  # Another user asked for it too.
            return meanwhile[self._key_of(step)]
        line = to_json(self.frame(step)) + b"\n"
        if self._present_owner() == self._owner:  # Or else a first upload arrived meanwhile.
            keep_frame(self._key_of(step), line)
        return line

    def _key_of(self, step: int) -> str:
        return f"{self.name} {step}"

    def _present_owner(self) -> str:
        """A visitor who has uploaded anything shares no frames: any text may speak of her data."""
        store = self._store
        return store.folder.name if store.beneath and store.folder.exists() else ""

    def _slid(self, scenario: Scenario, step: int) -> Scenario:
        position = controls.position_of_step(self._field, step)
        return actions.slid(self._page, scenario, self._key, position)
