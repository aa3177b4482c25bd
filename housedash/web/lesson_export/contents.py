"""All that an exported lesson says and shows."""

import json
from collections.abc import Callable
from functools import cache
from typing import Any

from housedash.core.errors import HousedashError
from housedash.core.result import Result
from housedash.lessons.lesson import Lesson, Step
from housedash.runner.cache import VERSION, code_version
from housedash.runner.execute import execute
from housedash.runner.jobs import Progress
from housedash.runner.links import to_query
from housedash.web import lessons
from housedash.web.lesson_export.frames import StepFrames, packed
from housedash.web.pages import PAGES

# With Plotly, the fonts and the words of the longest lesson, this keeps a file under 20 MB.
FRAME_BYTES = 12_000_000
_TICKS = 100  # Of progress, in each step.


def identity(lesson: Lesson) -> bytes:
    """Equal for two lessons only if their contents are."""
    steps = [
        [
            step._asdict() | {"before": to_query(step.before), "after": to_query(step.after)},
            StepFrames(step).stamps(),
        ]
        for step in lesson.steps
    ]
    return repr(["lesson export", code_version(), lesson._replace(steps=()), steps]).encode()


def to_text(lesson: Lesson, progress: Progress | None = None) -> str:
    """The contents as JSON, in which all but numbers and names is packed."""
    count, budget = len(lesson.steps), FRAME_BYTES
    steps: list[dict[str, Any]] = []
    charts: list[dict[str, Any]] = []
    for number, step in enumerate(lesson.steps, 1):

        def report(done: float, number: int = number) -> None:
            if progress:
                progress(int(_TICKS * (number - 1 + done)), _TICKS * count)

        try:
            words = _words(number, step, lambda *_: report(0))
            slider = StepFrames(step).make(budget // (count - number + 1), report)
        except HousedashError as error:
            raise HousedashError(f"Cannot export step {number}. {error}") from None
        charts.append({name: slider.pop(name) for name in ("question", "frames")})
        steps.append(words | {"slider": slider})
        if (budget := budget - len(json.dumps(charts[-1]))) < -FRAME_BYTES // 100:
            raise HousedashError("The charts of this lesson are too large for one file. Split it.")
    if progress:
        progress(_TICKS * count, _TICKS * count)
    text = {"title": lesson.title, "takeaway": lesson.takeaway, "version": VERSION, "steps": steps}
    return json.dumps({"words": packed(text), "charts": charts})


def _words(number: int, step: Step, progress: Callable[[int, int], None]) -> dict[str, Any]:
    """The step's heading, and its card as the page has it."""

    @cache
    def lookup(experiment: str, is_before: bool) -> Result:
        return execute(step.scenario(is_before), experiment, {}, progress)

    heading = {"title": step.title, "model": PAGES[step.page].model.title}
    return heading | lessons.words(number, step, lookup)
