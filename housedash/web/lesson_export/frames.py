"""One step's chart before the prediction, and at each position of its slider."""

import base64
import gzip
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

from housedash.core.errors import HousedashError
from housedash.core.fields import Number
from housedash.core.model import Experiment
from housedash.data.store import Store
from housedash.lessons.lesson import Step
from housedash.runner import ahead
from housedash.runner.jobs import PendingError
from housedash.runner.outcomes import Outcomes
from housedash.runner.reels import PassingResults
from housedash.runner.scenario import Scenario
from housedash.web import actions, controls
from housedash.web.charts.theme import THEMES
from housedash.web.pages import PAGES
from housedash.web.view import View, to_json

# Into how many intervals the slider's range is cut, by the cost of a frame.
_QUICK_INTERVALS, _SLOW_INTERVALS = 32, 8


class Frame(NamedTuple):
    """A position on the slider, its value in words, and the chart there in both themes."""

    position: float
    text: str
    packed: str


def packed(content: object) -> str:
    """Compressed JSON in base 64. No text of a user's can then be taken for markup."""
    return base64.b64encode(gzip.compress(to_json(content), 6, mtime=0)).decode()


class StepFrames:
    """The frames of one step. They use the host's own data, never a visitor's uploads.

    The slider moves the first number that the step changes, or else the first choice, or else the
    page's first slider.
    """

    def __init__(self, step: Step) -> None:
        self._step, self._page = step, (page := PAGES[step.page])
        first = page.panels[0].name
        self._first_part, self._part = step.chart(True, first), step.chart(False, first) or first
        self._name = page.panel(self._part).experiment
        self._experiment = page.model.experiments[self._name]
        self._passing = PassingResults()
        keys = step.moved or page.levers
        self._key = min(keys, key=lambda key: not isinstance(step.after.field(key), Number))
        self._field = step.after.field(self._key)

    def stamps(self) -> list[str]:
        """These change whenever the frames or the numbers in the explanation would."""
        step = self._step
        shown = [(step.before, self._first_part), (step.after, self._part)]
        keys = [self._view(scenario).stamp(part) for scenario, part in shown if part]
        with suppress(HousedashError):  # Its data are missing, which the export will say.
            for name, is_before in sorted(step.reads):
                keys.append(self._view(step.scenario(is_before)).outcomes.key(name))
        return keys

    def make(self, budget: int, report: Callable[[float], None]) -> dict[str, Any]:
        """The frames that fit into `budget` bytes. `report` gets the share that is done."""
        step, done = self._step, 0.0

        def pause() -> None:
            report(done)

        first = self._first_part
        question = self._pictures(step.before, first, pause) if first else ""
        answer = self._frame(step.after, pause)
        frames = {answer.position: answer}
        budget -= len(question) + len(answer.packed)
        surfaces = self._surfaces()
        for piece in surfaces:
            with suppress(HousedashError):
                piece.prepare(pause)
        others = list(self._others(has_previews=bool(surfaces)))
        for number, (scenario, is_exact) in enumerate(others):
            done = number / len(others)
            if self._position(scenario) in frames:
                continue
            try:
                frame = self._frame(scenario, pause, is_exact=is_exact)
            except HousedashError:  # The model has no result there, so the slider skips it.
                continue
            if (budget := budget - len(frame.packed)) < 0:
                break
            frames[frame.position] = frame
        in_order = sorted(frames.values())
        return {
            "question": question,
            "label": self._field.label,
            "help": self._field.help,
            "texts": [frame.text for frame in in_order],
            "frames": [frame.packed for frame in in_order],
            "start": in_order.index(answer),
        }

    def _others(self, *, has_previews: bool) -> Iterator[tuple[Scenario, bool]]:
        """Each further scenario, and whether it must be exact. Those that matter most are first."""
        before, after, field = self._step.before, self._step.after, self._field
        with suppress(HousedashError):
            yield after.edited({self._key: before.value(self._key)}), True
        if not isinstance(field, Number):
            return
        last = controls.last_step(field)
        if _is_heavy(self._experiment) and not has_previews:
            # Half way through the step's move, and as far beyond its end.
            start, end = (last * self._position(each) for each in (before, after))
            places = [(start + end) / 2, end + (end - start) / 2] if start != end else [0, last]
        else:  # The ends, the middle, the quarters and so on, so that any first few are spread out.
            count = _SLOW_INTERVALS if self._experiment.slow else _QUICK_INTERVALS
            places = [last * n / count for n in sorted(range(count + 1), key=_coarseness)]
        for place in places:
            position = controls.position_of_step(field, int(np.clip(round(place), 0, last)))
            with suppress(HousedashError):
                yield actions.slid(self._page, after, self._key, position), not has_previews

    def _surfaces(self) -> list[ahead.Piece]:
        """What must be computed for a preview to follow the slider, if one can."""
        if not any(self._key in preview.levers for preview in self._experiment.previews):
            return []
        return ahead.previews_of(self._step.after, [self._name], [self._key])

    def _position(self, scenario: Scenario) -> float:
        value: Any = scenario.value(self._key)
        if isinstance(self._field, Number):
            return controls.along(self._field, value)
        return float(value == self._step.after.value(self._key))

    def _frame(self, scenario: Scenario, pause: ahead.Pause, *, is_exact: bool = True) -> Frame:
        pictures = self._pictures(scenario, self._part, pause, is_exact=is_exact)
        text = self._field.show(scenario.value(self._key))
        return Frame(self._position(scenario), text, pictures)

    def _pictures(
        self, scenario: Scenario, part: str, pause: ahead.Pause, *, is_exact: bool = True
    ) -> str:
        """A panel in each theme, packed."""
        pause()
        name = self._page.panel(part).experiment
        is_heavy = _is_heavy(self._page.model.experiments[name])
        refusal = self._prepare(scenario, name, pause) if is_heavy and is_exact else None
        view, pictures = self._view(scenario, None if is_heavy else self._passing), {}
        try:
            is_preview = view.outcomes.of(name).is_preview
        except PendingError:
            lost = HousedashError("The cache could not keep a result. Is the disk full?")
            raise refusal or lost from None
        if refusal and is_preview:
            raise refusal
        for theme in THEMES.values():
            view.theme = theme
            if not (drawing := view.drawing(part)):
                raise HousedashError(f"The panel {part} has nothing to show in this scenario.")
            pictures[theme.name] = {
                "title": drawing.title,
                "figure" if isinstance(drawing.body, dict) else "table": drawing.body,
                "note": drawing.note,
                "warnings": " ".join(view.warnings(part)),
                "isPreview": is_preview,
            }
        return packed(pictures)

    def _prepare(self, scenario: Scenario, name: str, pause: ahead.Pause) -> HousedashError | None:
        """Compute an experiment's heavy work, and return any error.

        A study can be whole in spite of one, because a model may lack the lever that was moved.
        """
        refusal = None
        for piece in ahead.results_of(scenario, [name], compares=self._compares(scenario)):
            try:
                piece.prepare(pause)
            except HousedashError as error:
                refusal = error
        return refusal

    def _compares(self, scenario: Scenario) -> bool:
        return bool(scenario.pinned and self._page.presets)

    def _view(self, scenario: Scenario, passing: PassingResults | None = None) -> View:
        outcomes = Outcomes(
            scenario,
            Store.default(),
            "lesson export",
            compares=self._compares(scenario),
            is_draft=False,
            starts_jobs=False,
            passing=passing,
        )
        return View(self._page, scenario, THEMES["light"], outcomes)


def _is_heavy(experiment: Experiment) -> bool:
    return bool(experiment.heavy or experiment.builds_on)


def _coarseness(number: int) -> float:
    """Sorts 0 first, then the multiples of the highest power of two."""
    return -(number & -number or np.inf)
