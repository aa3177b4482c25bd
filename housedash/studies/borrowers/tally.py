"""One pass over the loans: which are over the limits, and what lending is then left."""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from housedash.core.kernels import kernel
from housedash.core.result import Floats
from housedash.studies.borrowers.loans import TOLERANCE, Loans
from housedash.studies.borrowers.parameters import KINDS, LIMITS, BorrowersParameters

_NO_LIMIT = 1e100  # A kernel takes no infinity.


class Lending(NamedTuple):
    """Some loans: their number and volume, and how much of each is in negative equity."""

    loans: float
    volume: float
    negative_loans: float
    negative_volume: float


class Response(NamedTuple):
    """What follows if borrowers respond in one way. NaN is a share of no loans."""

    share_let_through: float
    lending_lost: float
    negative_equity: float
    negative_equity_volume: float


@dataclass(frozen=True)
class Tally:
    """Sums over the loans. They are not yet fit to show, since a cell may hold a single loan.

    Attributes:
        cells: By each breakdown's groups, then by the limit that binds (0 for none, and then as in
            `LIMITS`), the number of loans and their volume.
        within: The loans within the limits.
        over: Those over them.
        cut: Those same loans when cut to the limit.
        annuity: The average loan that a payment of 1 a year carries, at the stressed rate.
    """

    cells: Floats
    within: Lending
    over: Lending
    cut: Lending
    annuity: float

    def without_limits(self) -> Response:
        """Every loan goes ahead."""
        return self._response(1, 1, self.cut)

    def borrow_less(self, allowance: float) -> Response:
        """Those whom the allowance does not let through borrow the most that is allowed."""
        return self._with_allowance(allowance, self.cut)

    def drop_out(self, allowance: float) -> Response:
        """They borrow nothing, which is a cut to zero."""
        return self._with_allowance(allowance, Lending(0, 0, 0, 0))

    def _with_allowance(self, allowance: float, cut: Lending) -> Response:
        """A share f goes ahead unchanged, where f O = a (U + f O + (1 - f) C)."""
        over = self.over.volume
        room = allowance * (self.within.volume + cut.volume)
        wanted = over - allowance * (over - cut.volume)
        return self._response(room, wanted, cut)

    def _response(self, room: float, wanted: float, cut: Lending) -> Response:
        through = room / wanted if room < wanted else 1.0
        left = Lending(
            *(
                within + through * over + (1 - through) * less
                for within, over, less in zip(self.within, self.over, cut, strict=True)
            )
        )
        lost = (1 - through) * (self.over.volume - cut.volume)
        return Response(
            through if self.over.loans else math.nan,
            lost / (self.within.volume + self.over.volume),
            left.negative_loans / left.loans if left.loans else math.nan,
            left.negative_volume / left.volume if left.volume else math.nan,
        )


@lru_cache(maxsize=4)  # A pinned baseline is asked for again at each move of a lever.
def tally(loans: Loans, p: BorrowersParameters) -> Tally:
    """Test every loan against the limits. One with no rate or term passes that on debt service."""
    kinds = [*KINDS, "", ""]
    limits = np.array([[p.limit(name, kind) or _NO_LIMIT for name in LIMITS] for kind in kinds])
    annuity, average = np.full(len(loans.rate), _NO_LIMIT), math.nan
    if p.is_on("debt_service_to_income"):
        annuity = _annuity(loans.rate + p.stress_rate, loans.months)
        is_unknown = np.isnan(annuity)
        if known := loans.contract_loans[~is_unknown].sum():
            average = np.nansum(annuity * loans.contract_loans) / known
        annuity[is_unknown] = _NO_LIMIT
    shape = (*map(len, loans.groups.values()), 1 + len(LIMITS), 2)
    cells = np.zeros(shape)
    sums = _add_up(
        (loans.loan, loans.value, loans.income, loans.weight),
        loans.kind,
        loans.cell,
        loans.contract,
        limits,
        annuity,
        1 - p.price_fall,
        cells.reshape(-1, *shape[-2:]),
    )
    by_limit = cells.reshape(-1, *shape[-2:]).sum(axis=0)
    within, over = by_limit[0].tolist(), by_limit[1:].sum(axis=0).tolist()
    return Tally(
        cells,
        Lending(within[0], within[1], *sums[0:2]),
        Lending(over[0], over[1], *sums[2:4]),
        Lending(over[0], *sums[4:7]),
        average,
    )


def _annuity(rate: Floats, months: Floats) -> Floats:
    """The loan that a payment of 1 a year repays in monthly instalments."""
    monthly = rate / 12
    repaid = -np.expm1(-months * np.log1p(monthly))
    return np.asarray(np.divide(repaid, monthly, out=months.copy(), where=monthly != 0) / 12)


@kernel
def _add_up(
    amounts: tuple[Floats, Floats, Floats, Floats],
    kind: NDArray[np.uint8],
    cell: NDArray[np.uint16],
    contract: NDArray[np.uint32],
    limits: Floats,
    annuity: Floats,
    value_left: float,
    cells: Floats,
) -> tuple[float, float, float, float, float, float, float]:
    """Fill `cells`, and return the other fields of the three `Lending`s, in their order.

    Flags multiply in place of branches, which the processor could not predict.
    """
    loans, values, incomes, weights = amounts
    within_loans = within_volume = over_loans = over_volume = 0.0
    cut = cut_loans = cut_volume = 0.0
    for row in range(len(loans)):
        loan, weight, own = loans[row], weights[row], kind[row]
        by_value = limits[own, 0] * values[row]
        by_income = limits[own, 1] * incomes[row]
        by_service = limits[own, 2] * incomes[row] * annuity[contract[row]]
        allowed = min(by_value, by_income, by_service)
        most = allowed * (1 + TOLERANCE)
        binds = (loan > most) * (1 + (by_value > most) * (1 + (by_income > most)))
        cells[cell[row], binds, 0] += weight
        cells[cell[row], binds, 1] += weight * loan

        fallen = value_left * values[row] * (1 + TOLERANCE)
        over, within = weight * (loan > most), weight * (loan <= most)
        is_negative, stays_negative = 1.0 * (loan > fallen), 1.0 * (allowed > fallen)
        within_loans += within * is_negative
        within_volume += within * is_negative * loan
        over_loans += over * is_negative
        over_volume += over * is_negative * loan
        cut += over * allowed
        cut_loans += over * stays_negative
        cut_volume += over * stays_negative * allowed
    return within_loans, within_volume, over_loans, over_volume, cut, cut_loans, cut_volume
