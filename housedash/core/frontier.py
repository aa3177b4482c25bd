"""Policy search: which LTV caps and interest rates keep a measure of harm within a limit.

A model computes the measure on a grid. NaN, where it runs away or does not exist, meets no limit.
The measure need not move one way with a lever, so an answer is a stretch of values with two ends.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from housedash.core.fields import Number, Value
from housedash.core.grids import runs
from housedash.core.result import Floats, Result, Table
from housedash.core.settings import FLAG, TEXT
from housedash.core.words import exact_percent, listed, percent

RANGE = (0.1, 0.9)  # Of the draws of the estimates.
NOISE = 0.01  # If other random shocks move an answer by more than this, there is no single answer.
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
    **dict.fromkeys(["cap_barely_matters", "rate_barely_matters"], FLAG),
    **dict.fromkeys(
        ["tightest_loan_to_value", "suggested_loan_to_value", "price_change"], "fraction"
    ),
    **dict.fromkeys(["cap_price_change", "rate_price_change"], "fraction"),
    **dict.fromkeys(["highest_interest_rate", "suggested_interest_rate"], "fraction a year"),
    "runaway_share": "fraction of paths",
    **dict.fromkeys(["measure", "price_date"], TEXT),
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
    """The measure on a coarser grid, of shape (draws of the estimates, caps, rates).

    `assumed` is the same under other values of the assumptions that are not estimated.
    """

    caps: Floats
    rates: Floats
    values: Floats
    assumed: Floats | None = None


class Lines(NamedTuple):
    """The measure along the caps and along the rates, with one row for each variant."""

    along_caps: Floats
    along_rates: Floats


@dataclass(frozen=True)
class _Lever:
    """One lever searched alone. Its values run from the loosest policy to the tightest.

    The three arrays say which values meet the limit, with one row for each variant. The first row
    of `meets` is the scenario itself, and the others are draws of the estimates.
    """

    name: str
    values: Floats
    meets: NDArray[np.bool_]
    meets_assumed: NDArray[np.bool_]
    meets_reseeded: NDArray[np.bool_]

    def _first(self, meets: NDArray[np.bool_]) -> Floats:
        """The position of each row's loosest value that meets the limit; NaN if none does."""
        return np.where(meets.any(axis=-1), meets.argmax(axis=-1), np.nan)

    def _at(self, position: float) -> float:
        return np.nan if np.isnan(position) else float(self.values[int(position)])

    @cached_property
    def is_noise(self) -> bool:
        """Whether the seed decides either end. No answer counts as a step past the tightest."""
        if not len(self.meets_reseeded):
            return False
        meets = np.vstack([self.meets[:1], self.meets_reseeded])
        beyond = np.append(self.values, 2 * self.values[-1] - self.values[-2])
        loosest = beyond[np.nan_to_num(self._first(meets), nan=len(self.values)).astype(int)]
        tightest = self.values[::-1][meets[:, ::-1].argmax(axis=-1)][meets.any(axis=-1)]
        return any(len(end) and np.ptp(end).round(10) > NOISE for end in (loosest, tightest))

    @cached_property
    def ends(self) -> tuple[float, float]:
        """The loosest value that meets the limit, and the tightest before it breaks again."""
        if self.is_noise or not (stretches := runs(self.meets[0])):
            return np.nan, np.nan
        return self._at(stretches[0].start), self._at(stretches[0].stop - 1)

    @cached_property
    def range(self) -> tuple[float, float]:
        """The loosest and the tightest answer over the variants; NaN where the limit is missed."""
        if self.is_noise or len(self.meets) + len(self.meets_assumed) == 1:
            return np.nan, np.nan
        first = self._first(self.meets)
        loose, tight = _range(first[1:], np.append(first[0], self._first(self.meets_assumed)))
        return self._at(loose), self._at(tight)

    def suggested(self, now: float) -> float:
        """The value to move to from `now`; NaN without an answer."""
        return np.nan if np.isnan(self.ends[0]) else _edge(self.values, self.meets[0], now)

    @property
    def draws_unmet(self) -> int:
        """On how many draws of the estimates no value meets the limit."""
        return int((~self.meets[1:].any(axis=-1)).sum())

    def in_words(self, extreme: str) -> str:
        """The answer and its range, as a part of a sentence."""
        (first, last), (loose, tight) = self.ends, self.range
        if self.is_noise:
            return f"the {self.name} barely affects the measure, so there is no single answer"
        if np.isnan(first):
            other = (
                "" if np.isnan(loose) else f" (on other assumptions, {exact_percent(loose)} does)"
            )
            return f"no {self.name} meets the limit{other}"
        if last != self.values[-1]:
            ends = " to ".join(map(exact_percent, sorted({first, last})))
            answer = f"the {self.name} must be {ends}, and tightening further breaks the limit"
        elif first == self.values[0]:
            answer = f"even a {self.name} of {exact_percent(first)} will do"
        else:
            answer = f"the {extreme} {self.name} is {exact_percent(first)}"
        if np.isnan(loose) or loose == tight:
            return answer
        side = "over" if self.values[-1] > self.values[0] else "under"
        far = (
            f"{side} {exact_percent(self.values[-1])}" if np.isnan(tight) else exact_percent(tight)
        )
        ends = " to ".join([exact_percent(loose), far][:: 1 if side == "over" else -1])
        return f"{answer} (range: {ends})"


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
        assumed: Both lines under other values of the assumptions that are not estimated.
        reseeded: Both lines on other random shocks.
        runaway_share: The share of the scenario's own paths that run away, if it has random paths.
        runs_away: Whether that share is too large for the scenario to meet any limit.
        price_change: What a move to a cap and a rate does to prices. A cap of None is no cap.
        price_date: When that is measured, in words.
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
    assumed: Lines | None = None
    reseeded: Lines | None = None
    runaway_share: float = np.nan
    runs_away: bool = False
    price_change: Callable[[float | None, float], float] = lambda _cap, _rate: np.nan
    price_date: str = ""

    @property
    def loosest_cap(self) -> float:
        """The highest cap that meets the limit at the scenario's rate; NaN without an answer."""
        return self._cap.ends[0]

    @property
    def lowest_rate(self) -> float:
        """The lowest rate that meets the limit at the scenario's cap; NaN without an answer."""
        return self._rate.ends[0]

    def result(self, warnings: tuple[str, ...]) -> Result:
        """The two answers with their ranges, the frontier and the whole map."""
        cap, rate = self._cap, self._rate
        to_cap, to_rate = cap.suggested(self.cap or self.caps[-1]), rate.suggested(self.rate)
        by_cap = self._moves_prices(to_cap, self.rate)
        by_rate = self._moves_prices(self.cap, to_rate)
        moves = {
            f"a cap of {exact_percent(to_cap)}": by_cap,
            f"a rate of {exact_percent(to_rate)}": by_rate,
        }
        return Result(
            verdict=self._verdict() + self._on_prices(moves),
            summary={
                "measure": self.measure,
                "limit": self.limit,
                "loan_to_value": self.cap,
                "interest_rate": self.rate,
                "value": self.value,
                "runaway_share": self.runaway_share,
                "meets_target": self._is_met,
                "is_attainable": self._is_attainable,
                "loosest_loan_to_value": self.loosest_cap,
                "loosest_loan_to_value_low": cap.range[1],
                "loosest_loan_to_value_high": cap.range[0],
                "tightest_loan_to_value": cap.ends[1],
                "suggested_loan_to_value": to_cap,
                "cap_barely_matters": cap.is_noise,
                "cap_price_change": by_cap,
                "lowest_interest_rate": self.lowest_rate,
                "lowest_interest_rate_low": rate.range[0],
                "lowest_interest_rate_high": rate.range[1],
                "highest_interest_rate": rate.ends[1],
                "suggested_interest_rate": to_rate,
                "rate_barely_matters": rate.is_noise,
                "rate_price_change": by_rate,
                "price_date": self.price_date,
                "draws": len(self.along_caps) - 1,
                "draws_without_cap": cap.draws_unmet,
                "draws_without_rate": rate.draws_unmet,
            },
            tables={
                "frontier": self._frontier(),
                "range": self._frontier_range(),
                "map": {
                    "loan_to_value": self.caps.repeat(len(self.rates)),
                    "interest_rate": np.tile(self.rates, len(self.caps)),
                    "value": self.values.ravel(),
                    "meets_target": (self.values <= self.limit).ravel(),
                },
            },
            units=UNITS,
            warnings=warnings + self._gaps(),
        )

    @cached_property
    def _cap(self) -> _Lever:
        return _Lever("cap", self.caps[::-1], *(m[:, ::-1] for m in self._meeting("along_caps")))

    @cached_property
    def _rate(self) -> _Lever:
        return _Lever("rate", self.rates, *self._meeting("along_rates"))

    def _meeting(self, line: str) -> list[NDArray[np.bool_]]:
        own = getattr(self, line)
        others = (
            getattr(each, line) if each else own[:0] for each in (self.assumed, self.reseeded)
        )
        return [values <= self.limit for values in (own, *others)]

    @property
    def _is_met(self) -> bool:
        return bool(self.value <= self.limit) and not self.runs_away

    @property
    def _is_attainable(self) -> bool:
        tried = (self.values, self.along_caps[0], self.along_rates[0])
        return self._is_met or any(np.any(values <= self.limit) for values in tried)

    def _moves_prices(self, cap: float | None, rate: float) -> float:
        return np.nan if np.isnan(rate + (cap or 0)) else self.price_change(cap, rate)

    def _frontier(self) -> Table:
        """For each cap at which any does, the rate at the edge of those that meet the limit.

        It is empty where the seed decides that rate.
        """
        meets = (self.values <= self.limit) & (not self._rate.is_noise)
        rows = np.flatnonzero(meets.any(axis=1))
        caps = self.caps[rows]
        towards = np.where(meets[rows, 0], self.rates[-1], self.rate)
        rates = np.array(list(map(partial(_edge, self.rates), meets[rows], towards)))
        columns = self.rates.searchsorted(rates)
        return {
            "loan_to_value": caps,
            "interest_rate": rates,
            "value": self.values[rows, columns],
            "price_change": np.array(list(map(self.price_change, caps, rates))),
        }

    def _frontier_range(self) -> Table:
        """The range of the frontier over the variants, interpolated between the grid's rates.

        It is empty unless the frontier is the lowest rate that meets the limit, at every cap.
        """
        meets = self.values <= self.limit
        is_one_way = (meets[:, -1] == meets.any(axis=1)).all()
        if self.spread is None or self._rate.is_noise or not is_one_way:
            return {name: np.empty(0) for name in _RANGE_COLUMNS}
        caps, rates, drawn, assumed = self.spread
        values = drawn if assumed is None else np.vstack([drawn, assumed])
        meets = values <= self.limit
        after = meets.argmax(axis=-1)
        before = np.maximum(after - 1, 0)
        over, within = (
            np.take_along_axis(values, i[..., None], -1)[..., 0] for i in (before, after)
        )
        back = (self.limit - within) / np.where(over > within, over - within, np.inf)
        crossing = rates[after] - back * (rates[after] - rates[before])
        low, high = _range(*np.split(np.where(meets.any(axis=-1), crossing, np.nan), [len(drawn)]))
        return dict(zip(_RANGE_COLUMNS, (caps, low, high), strict=True))

    def _gaps(self) -> tuple[str, ...]:
        """A warning where tightening past the answer breaks the limit again."""
        return tuple(
            f"Some {which} break the limit again."
            for which, lever in (("tighter caps", self._cap), ("higher rates", self._rate))
            if np.isfinite(lever.ends[1]) and lever.ends[1] != lever.values[-1]
        )

    def _verdict(self) -> str:
        goal = f"{self.measure} within {exact_percent(self.limit)}"
        lost = f"{percent(self.runaway_share)} of your paths run away. " if self.runs_away else ""
        is_noise = self._cap.is_noise or self._rate.is_noise
        if not self._is_attainable and not is_noise:
            known = self.values[np.isfinite(self.values)]
            best = f" The best reaches {percent(known.min(), 2)}." if known.size else ""
            return (
                f"{lost}No LTV cap from {exact_percent(self.caps[0])} and no rate up to "
                f"{exact_percent(self.rates[-1])} keeps {goal}, alone or together.{best}"
            )
        if np.isnan(self.loosest_cap) and np.isnan(self.lowest_rate) and not is_noise:
            return f"{lost}Neither lever alone keeps {goal}. {self._nearest_pair()}"
        if self._cap.is_noise and self._rate.is_noise:
            return (
                f"{lost}Each lever barely affects {self.measure} near your limit of "
                f"{exact_percent(self.limit)}. Other random shocks give other answers, so there is "
                "no single cap or rate to recommend."
            )
        cap, rate = self._cap.in_words("loosest"), self._rate.in_words("lowest")
        at_cap = "with no cap" if self.cap is None else f"at your cap of {exact_percent(self.cap)}"
        met = "You already meet the limit. " * self._is_met
        return (
            f"{lost}{met}To keep {goal}: at your rate of {exact_percent(self.rate)}, {cap}; "
            f"{at_cap}, {rate}."
        )

    def _nearest_pair(self) -> str:
        """The pair that meets the limit with the least move, in shares of the levers' ranges."""
        rows, columns = np.nonzero(self.values <= self.limit)
        if not len(rows):
            return "Only your own pair does."
        caps, rates = self.caps[rows], self.rates[columns]
        moves = abs(caps - (self.cap or self.caps[-1])) / (np.ptp(self.caps) or 1)
        nearest = (moves + abs(rates - self.rate) / (np.ptp(self.rates) or 1)).argmin()
        cap, rate = float(caps[nearest]), float(rates[nearest])
        pair = f"A cap of {exact_percent(cap)} with a rate of {exact_percent(rate)} does."
        return pair + self._on_prices({"that pair": self.price_change(cap, rate)})

    def _on_prices(self, changes: dict[str, float]) -> str:
        """What the moves that are named do to prices."""
        moves = [
            f"{percent(change, 0 if abs(change) >= 0.1 else 1, signed=True)} with {name}"
            for name, change in changes.items()
            if np.isfinite(change) and change  # Staying put is no move.
        ]
        return f" Prices {self.price_date} would change by {listed(moves)}." if moves else ""


def _edge(values: Floats, meets: NDArray[np.bool_], now: float) -> float:
    """The loosest value that meets the limit, if the tightest does too; else the nearest to `now`.

    Where tightening breaks the limit, the loosest value may be a needlessly large move.
    """
    meeting = values[meets]
    return float(meeting[0 if meets[-1] else abs(meeting - now).argmin()])


def _range(drawn: Floats, assumed: Floats) -> Floats:
    """The span of `RANGE` of the drawn answers and of all the assumed, along the first axis.

    A variant without an answer is NaN, and ranks highest.
    """
    ranks = [round(share * (len(drawn) - 1)) for share in RANGE if len(drawn)]
    return np.sort(np.concatenate([np.sort(drawn, axis=0)[ranks], assumed]), axis=0)[[0, -1]]
