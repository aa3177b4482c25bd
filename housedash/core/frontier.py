"""Policy search: which LTV caps and interest rates keep a measure of harm within a limit.

A model computes the measure on a grid. NaN, where it runs away or does not exist, meets no limit.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from housedash.core.fields import Number, Value
from housedash.core.result import Floats, Result, Table
from housedash.core.settings import FLAG, TEXT
from housedash.core.words import exact_percent, percent

RANGE = (0.1, 0.9)  # Of the draws of the estimates.
_CAPS = ["loan_to_value", *(f"loosest_loan_to_value{end}" for end in ("", "_low", "_high"))]
_RATES = [
    f"{name}{end}"
    for name in ("interest_rate", "lowest_interest_rate")
    for end in ("", "_low", "_high")
]
_RANGE_COLUMNS = ("loan_to_value", "interest_rate_low", "interest_rate_high")
UNITS = {
    **dict.fromkeys([*_CAPS, "value", "limit"], "fraction"),
    **dict.fromkeys(_RATES, "fraction a year"),
    **dict.fromkeys(["meets_target", "is_attainable"], FLAG),
    **dict.fromkeys(["draws", "draws_without_cap", "draws_without_rate"], "draws of the estimates"),
    "measure": TEXT,
}


def limit_on(what: str, help_text: str, needs: tuple[str, Value] | None = None) -> Number:
    """The declaration of a limit."""
    return Number(
        label=f"Limit on {what}",
        unit="fraction",
        percent=True,
        low=0,
        high=0.5,
        limits=(0, 3),
        step=0.001,
        needs=needs,
        help=help_text,
    )


class Spread(NamedTuple):
    """The measure on a coarser grid, of shape (draws of the estimates, caps, rates)."""

    caps: Floats
    rates: Floats
    values: Floats


@dataclass(frozen=True, kw_only=True)
class Search:
    """A measure over rising caps and rates, and a limit on it.

    Attributes:
        measure: Its name inside a sentence.
        values: Of shape (caps, rates).
        cap: The scenario's own, or None if it has none.
        value: The measure at the scenario's own cap and rate.
        along_caps: The measure at the scenario's rate. The first row is on the estimates
            themselves, and any others on draws of them.
        along_rates: The same at the scenario's cap.
    """

    measure: str
    limit: float
    caps: Floats
    rates: Floats
    values: Floats
    cap: float | None
    rate: float
    value: float
    along_caps: Floats
    along_rates: Floats
    spread: Spread | None = None

    @property
    def loosest_cap(self) -> float:
        """The highest cap that meets the limit at the scenario's rate; NaN if none does."""
        return float(self._first_within(self.caps[::-1], self.along_caps[0, ::-1]))

    @property
    def lowest_rate(self) -> float:
        """The lowest rate that meets the limit at the scenario's cap; NaN if none does."""
        return float(self._first_within(self.rates, self.along_rates[0]))

    def result(self, warnings: tuple[str, ...]) -> Result:
        """The two answers with their ranges, the frontier and the whole map."""
        caps = self._first_within(self.caps[::-1], self.along_caps[1:, ::-1])
        rates = self._first_within(self.rates, self.along_rates[1:])
        cap_high, cap_low = -_range(-caps)
        rate_low, rate_high = _range(rates)
        meets = self.values <= self.limit
        return Result(
            verdict=self._verdict(),
            summary={
                "measure": self.measure,
                "limit": self.limit,
                "loan_to_value": self.cap,
                "interest_rate": self.rate,
                "value": self.value,
                "meets_target": bool(self.value <= self.limit),
                "is_attainable": self._is_attainable,
                "loosest_loan_to_value": self.loosest_cap,
                "loosest_loan_to_value_low": cap_low,
                "loosest_loan_to_value_high": cap_high,
                "lowest_interest_rate": self.lowest_rate,
                "lowest_interest_rate_low": rate_low,
                "lowest_interest_rate_high": rate_high,
                "draws": len(caps),
                "draws_without_cap": np.isnan(caps).sum(),
                "draws_without_rate": np.isnan(rates).sum(),
            },
            tables={
                "frontier": self._frontier(),
                "range": self._frontier_range(),
                "map": {
                    "loan_to_value": self.caps.repeat(len(self.rates)),
                    "interest_rate": np.tile(self.rates, len(self.caps)),
                    "value": self.values.ravel(),
                    "meets_target": meets.ravel(),
                },
            },
            units=UNITS,
            warnings=warnings + self._gaps(),
        )

    @property
    def _is_attainable(self) -> bool:
        tried = (self.values, self.along_caps[0], self.along_rates[0], self.value)
        return any(np.any(values <= self.limit) for values in tried)

    def _first_within(self, levers: Floats, values: Floats) -> Floats:
        meets = values <= self.limit
        return np.where(meets.any(axis=-1), levers[meets.argmax(axis=-1)], np.nan)

    def _frontier(self) -> Table:
        """For each cap at which any does, the lowest rate that meets the limit."""
        meets = self.values <= self.limit
        rows = np.flatnonzero(meets.any(axis=1))
        columns = meets[rows].argmax(axis=1)
        return {
            "loan_to_value": self.caps[rows],
            "interest_rate": self.rates[columns],
            "value": self.values[rows, columns],
        }

    def _frontier_range(self) -> Table:
        """The range of the frontier over the draws, each interpolated between the grid's rates."""
        if self.spread is None:
            return {name: np.empty(0) for name in _RANGE_COLUMNS}
        caps, rates, values = self.spread
        meets = values <= self.limit
        after = meets.argmax(axis=-1)
        before = np.maximum(after - 1, 0)
        over, within = (
            np.take_along_axis(values, i[..., None], -1)[..., 0] for i in (before, after)
        )
        back = (self.limit - within) / np.where(over > within, over - within, np.inf)
        crossing = rates[after] - back * (rates[after] - rates[before])
        low, high = _range(np.where(meets.any(axis=-1), crossing, np.nan))
        return dict(zip(_RANGE_COLUMNS, (caps, low, high), strict=True))

    def _gaps(self) -> tuple[str, ...]:
        """A warning where tightening past the answer breaks the limit again."""
        lines = {
            "tighter caps": self.along_caps[0, self.caps < self.loosest_cap],
            "higher rates": self.along_rates[0, self.rates > self.lowest_rate],
        }
        return tuple(
            f"Some {which} break the limit again."
            for which, values in lines.items()
            if not (values <= self.limit).all()
        )

    def _verdict(self) -> str:
        goal = f"{self.measure} within {exact_percent(self.limit)}"
        if not self._is_attainable:
            known = self.values[np.isfinite(self.values)]
            best = f" The best reaches {percent(known.min(), 1)}." if known.size else ""
            return (
                f"No LTV cap from {exact_percent(self.caps[0])} and no rate up to "
                f"{exact_percent(self.rates[-1])} keeps {goal}, alone or together.{best}"
            )
        if np.isnan(self.loosest_cap) and np.isnan(self.lowest_rate):
            return f"Neither lever alone keeps {goal}; a tighter cap with a higher rate does."
        cap = _answer("cap", "loosest", self.loosest_cap, self.caps[-1])
        rate = _answer("rate", "lowest", self.lowest_rate, self.rates[0])
        at_rate = f"at your rate of {exact_percent(self.rate)}"
        if self.cap is None:
            now = percent(self.value, 1) if np.isfinite(self.value) else "unbounded"
            return (
                f"You have no cap, and {self.measure} is {now}. To keep it within "
                f"{exact_percent(self.limit)}: {at_rate}, {cap}; with no cap, {rate}."
            )
        return (
            f"To keep {goal}: {at_rate}, {cap}; at your cap of {exact_percent(self.cap)}, {rate}."
        )


def _answer(lever: str, extreme: str, found: float, easiest: float) -> str:
    if np.isnan(found):
        return f"no {lever} is enough"
    if found == easiest:
        return f"even a {lever} of {exact_percent(found)} will do"
    return f"the {extreme} {lever} is {exact_percent(found)}"


def _range(answers: Floats) -> Floats:
    """`RANGE` along the first axis. A draw without an answer is NaN, and ranks highest."""
    if not len(answers):
        return np.full(2, np.nan)
    ordered = np.sort(answers, axis=0)
    return ordered[[round(share * (len(ordered) - 1)) for share in RANGE]]
