"""Which cells of a breakdown are hidden, so that no small group of loans can be seen."""

import numpy as np
from numpy.typing import NDArray

from housedash.core.result import Floats
from housedash.core.tables import SMALLEST_CELL

ENOUGH = SMALLEST_CELL - 1e-6  # A hundred weights of 0.1 are ten loans, whatever the rounding.


def is_small(loans: Floats | float) -> NDArray[np.bool_]:
    """Whether there are some loans, but too few to show."""
    return np.asarray((np.asarray(loans) > 0) & (np.asarray(loans) < ENOUGH))


def hidden(counts: Floats, spared: int | None = None) -> NDArray[np.bool_]:
    """The rows to hide. `counts` has a row for each group, and a column for each part of it.

    A row is hidden if any part is small. The totals are known, so subtraction gives the sum of the
    hidden rows. Further rows are therefore hidden, the smallest first and `spared` last, until no
    part of that sum is small. It then covers two rows or more. If it cannot, all are hidden.
    """
    is_hidden = np.asarray(is_small(counts).any(axis=1))
    order = sorted(range(len(counts)), key=lambda row: (row == spared, counts[row].sum()))
    while (lacking := is_small(counts[is_hidden].sum(axis=0))).any():
        helpful = [row for row in order if not is_hidden[row] and counts[row, lacking].any()]
        if not helpful:
            return np.ones(len(counts), dtype=bool)
        is_hidden[helpful[0]] = True
    return is_hidden
