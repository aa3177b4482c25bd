"""A lesson and its steps."""

from typing import NamedTuple

from housedash.lessons.expressions import Lookup, evaluate, experiments_in, fill, placeholders
from housedash.runner.scenario import Scenario


class Step(NamedTuple):
    """A prediction, the move that settles it, and the explanation.

    Attributes:
        answer: The number of the right option, from 1.
        before: What the page shows while the question is open.
        after: What it shows once the student has answered.
        look_at: The panel to watch.
        expect: Comparisons that hold if the answer and the explanation are true.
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

    @property
    def reads(self) -> set[tuple[str, bool]]:
        """Each experiment that it draws on, and whether that is before the move."""
        return set().union(*map(experiments_in, [*placeholders(self.explain), *self.expect]))

    def scenario(self, is_before: bool) -> Scenario:
        """The scenario before the move, or after it."""
        return self.before if is_before else self.after

    def explanation(self, lookup: Lookup) -> str:
        """The explanation, with its numbers taken from the results."""
        return fill(self.explain, lookup)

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
