"""A statement of a paper, and what we find when we compute it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import StrEnum


class Verdict(StrEnum):
    """How a claim fares."""

    HOLDS = "holds"
    PARTLY = "partly"
    FAILS = "does not hold"
    NOT_CHECKED = "not checked"

    @classmethod
    def of(cls, cases: Sequence[object]) -> "Verdict":
        """A claim holds if it does in all cases, and partly if it does in some."""
        return cls.HOLDS if all(cases) else cls.PARTLY if any(cases) else cls.FAILS


@dataclass(frozen=True)
class Finding:
    """What a check found: its verdict, the evidence in words, and the numbers behind both."""

    verdict: Verdict
    evidence: str
    numbers: tuple[float, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Claim:
    """A checkable statement.

    Attributes:
        statement: The claim, in our words.
        source: Where the paper makes it.
        published: The paper's number.
        check: Computes the finding now. If `on_data`, it is given all the user's countries.
        tested: The numbers that `check` is known to give. They guard our code: a claim that fails
            as it always has is reported as failing, but has not drifted.
        tolerance: How far each number may lie from its tested value.
    """

    statement: str
    source: str
    published: str
    check: Callable[..., Finding]
    on_data: bool = False
    tested: tuple[float, ...] = ()
    tolerance: float = 0.0

    def has_drifted(self, finding: Finding) -> bool:
        """Whether a computed number has left its tested tolerance."""
        pairs = zip(finding.numbers, self.tested, strict=True)
        return not all(abs(number - tested) <= self.tolerance for number, tested in pairs)
