"""A lesson and its steps."""

from typing import NamedTuple

from housedash.lessons.expressions import Lookup, evaluate, experiments_in, fill, placeholders
from housedash.runner.scenario import BASELINE, OWN, Scenario


class Step(NamedTuple):
    """A prediction, the move that settles it, and the explanation.

    Attributes:
        answer: The number of the right option, from 1.
        before: What the page shows while the question is open.
        after: What it shows once the student has answered.
        look_at: The chart that shows the answer. Empty means the page's first panel.
        expect: Comparisons that hold if the answer and the explanation are true.
        look_first: The chart to show while the question is open, if `look_at` would give the
            answer away. Empty means no chart, and None means `look_at`.
        off_chart: Further explanation, about results that the chart does not draw.
    """

    title: str
    page: str
    setting: str
    question: str
    options: tuple[str, ...]
    answer: int
    before: Scenario
    after: Scenario
    look_at: str
    explain: str
    expect: tuple[str, ...]
    look_first: str | None = None
    off_chart: str = ""

    @property
    def reads(self) -> set[tuple[str, bool]]:
        """Each experiment that it draws on, and whether that is before the move."""
        quoted = [*placeholders(self.explain), *placeholders(self.off_chart)]
        return set().union(*map(experiments_in, [*quoted, *self.expect]))

    @property
    def moved(self) -> list[str]:
        """The keys of the levers and settings that the step changes."""
        return [
            key
            for key in {**self.before.changes, **self.after.changes}
            if not key.startswith((f"{BASELINE}.", f"{OWN}."))
            and self.before.value(key) != self.after.value(key)
        ]

    def chart(self, is_before: bool, default: str) -> str | None:
        """The one panel to show, or None for none. `default` is the page's first panel."""
        if is_before and self.look_first is not None:
            return self.look_first or None
        return self.look_at or default

    def scenario(self, is_before: bool) -> Scenario:
        """The scenario before the move, or after it."""
        return self.before if is_before else self.after

    def explanation(self, lookup: Lookup) -> str:
        """The explanation, with its numbers taken from the results."""
        further = f"\n\nNot on this chart: {self.off_chart}" if self.off_chart else ""
        return fill(self.explain + further, lookup)

    def unmet(self, lookup: Lookup) -> list[str]:
        """The expectations that the results do not bear out."""
        return [claim for claim in self.expect if evaluate(claim, lookup) is not True]


class Lesson(NamedTuple):
    """A few steps on one idea. `is_own` says that a teacher added it."""

    title: str
    summary: str
    minutes: int
    takeaway: str
    steps: tuple[Step, ...]
    is_own: bool
