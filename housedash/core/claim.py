"""A statement of a paper, and what we find when we compute it."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike

from housedash.core.words import listed

RULE = (
    "Each claim is the paper's own statement, and one test decides its verdict. It holds if it "
    "passes in all of the paper's cases. It holds partly if it passes in most of them, or if the "
    "direction is right and the size is not. Otherwise it does not hold. An effect of less than a "
    "third of the claimed size counts as no effect."
)
_SMALLEST_EFFECT = 1 / 3

D = TypeVar("D")
T = TypeVar("T")


class Verdict(StrEnum):
    """How a claim fares under `RULE`."""

    HOLDS = "holds"
    PARTLY = "partly"
    FAILS = "does not hold"
    NOT_CHECKED = "not checked"

    @classmethod
    def of(cls, cases: Sequence[object]) -> "Verdict":
        """The verdict from one test, applied to each of the paper's cases, such as its countries.

        The conditions of a single test are not cases: join them with `and`.
        """
        passed = sum(map(bool, cases))
        if passed == len(cases):
            return cls.HOLDS if passed else cls.NOT_CHECKED
        return cls.PARTLY if 2 * passed > len(cases) else cls.FAILS

    @classmethod
    def of_size(cls, ours: ArrayLike, claimed: ArrayLike, *, matches: ArrayLike) -> "Verdict":
        """The verdict on an effect that has a direction and a size, in one case or several.

        Args:
            ours: The effect that we find, where zero is no effect.
            claimed: The effect that the paper claims.
            matches: Whether ours is of the claimed size.
        """
        verdict = cls.of(list(np.atleast_1d(matches)))
        has_direction = np.all(np.divide(ours, claimed) >= _SMALLEST_EFFECT)
        return cls.PARTLY if verdict is cls.FAILS and has_direction else verdict


def tally(verdicts: Iterable[Verdict]) -> str:
    """A sentence that says how many claims have each verdict."""
    counts = Counter(verdicts)
    words = {
        Verdict.HOLDS: ("holds", "hold"),
        Verdict.PARTLY: ("holds partly", "hold partly"),
        Verdict.FAILS: ("does not hold", "do not hold"),
        Verdict.NOT_CHECKED: ("is not checked", "are not checked"),
    }
    parts = [f"{counts[v]} {forms[counts[v] != 1]}" for v, forms in words.items() if counts[v]]
    if not parts:
        return "There are no claims to check."
    return f"Of {counts.total()} claim{'s' * (counts.total() != 1)}, {listed(parts)}."


@dataclass(frozen=True)
class Finding:
    """What a check found: its verdict, the evidence in words, and the numbers behind both.

    `stored` is as in `Claim`, for a check that reads stored estimates only if it lacks data.
    """

    verdict: Verdict
    evidence: str
    numbers: tuple[float, ...] = ()
    stored: str = ""


@dataclass(frozen=True, kw_only=True)
class Claim:
    """A checkable statement.

    Attributes:
        statement: The paper's own claim, in our words and no weaker.
        source: Where the paper makes it.
        published: The paper's number.
        check: Computes the finding now. If `on_data`, it is given all the user's countries.
        tested: The numbers that `check` is known to give. They guard our code: a claim that fails
            as it always has is reported as failing, but has not drifted.
        tolerance: How far each number may lie from its tested value.
        test: What decides the verdict, in a sentence, where the statement leaves that open.
        targeted: If we chose parameters or equations to get this result, a sentence that says so.
        changed: If the test departs from the paper's specification, a sentence that says how.
        stored: If the check reads estimates that ship with housedash, ours or the paper's, instead
            of computing them, a sentence that says which.
    """

    statement: str
    source: str
    published: str
    check: Callable[..., Finding]
    on_data: bool = False
    tested: tuple[float, ...] = ()
    tolerance: float = 0.0
    test: str = ""
    targeted: str = ""
    changed: str = ""
    stored: str = ""

    @property
    def caveats(self) -> dict[str, str]:
        """Each reason why the verdict is less than an independent replication, by its label."""
        caveats = {
            "Targeted": self.targeted,
            "Changed specification": self.changed,
            "Stored estimates": self.stored,
        }
        return {label: sentence for label, sentence in caveats.items() if sentence}

    def has_drifted(self, finding: Finding) -> bool:
        """Whether a computed number has left its tested tolerance."""
        pairs = zip(finding.numbers, self.tested, strict=True)
        return not all(abs(number - tested) <= self.tolerance for number, tested in pairs)


def shared(compute: Callable[[D], T]) -> Callable[[D], T]:
    """Do work that several checks need only once, while they are given the very same data."""
    last: list[tuple[D, T]] = []

    def once(data: D) -> T:
        for given, result in last.copy():
            if given is data:
                return result
        result = compute(data)
        last[:] = [(data, result)]
        return result

    return once
