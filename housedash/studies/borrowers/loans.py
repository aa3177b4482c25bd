"""A table of loans, prepared once so that a move of a lever needs a single pass over it."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from housedash.core.result import Floats, Table
from housedash.core.tables import TableData
from housedash.studies.borrowers import made_up
from housedash.studies.borrowers.parameters import KINDS
from housedash.studies.borrowers.suppression import ENOUGH, hidden
from housedash.studies.borrowers.table import amounts

TOLERANCE = 1e-9  # By this share a loan may exceed a limit and still be within it.
LTV_EDGES, LTI_EDGES = np.arange(4, 25) / 20, np.arange(17) / 2
NOT_GIVEN = "Not given"

_FIFTHS = ("Lowest fifth", "Second", "Middle", "Fourth", "Highest fifth")
_AGES = ("Under 30", "30 to 34", "35 to 44", "45 to 54", "55 and over", NOT_GIVEN)
_REGIONS_SHOWN = 30
_MOST_HIDDEN = 0.15  # The share of loans that the main chart may leave out, if it can choose.
_Groups = tuple[tuple[str, ...], NDArray[np.intp]]  # The labels, and each loan's place among them.


@dataclass(frozen=True, eq=False, repr=False)
class Loans:
    """The arrays have one entry for each row of the table, unless said otherwise.

    Attributes:
        kind: The place in `KINDS` of the kind of borrower. Any later place has the general limits.
        groups: The labels of each breakdown.
        cell: The row's groups in all breakdowns, as one flat index.
        rate: The interest rate of each distinct contract, NaN if it is not known.
        months: The term of each distinct contract, likewise.
        contract: The row's place among those.
        contract_loans: How many loans have each contract.
        grid: Lending by LTV and loan-to-income, without the cells that are hidden.
        share_off_grid: The share of loans in those cells.
        columns: The names of the table's columns that are not wholly empty.
    """

    loan: Floats
    value: Floats
    income: Floats
    weight: Floats
    kind: NDArray[np.uint8]
    groups: dict[str, tuple[str, ...]]
    cell: NDArray[np.uint16]
    rate: Floats
    months: Floats
    contract: NDArray[np.uint32]
    contract_loans: Floats
    grid: Table
    share_off_grid: float
    columns: frozenset[str]
    is_made_up: bool


@lru_cache(maxsize=4)
def prepare(table: TableData) -> Loans:
    """The work that no lever changes."""
    columns = table.columns
    loan, value, income = (np.array(each, dtype=float) for each in amounts(columns))
    unknown = np.full(len(loan), np.nan)
    weight = np.array(columns.get("weight", np.ones(len(loan))))
    age = columns.get("age", unknown)
    groups: dict[str, _Groups] = {
        "borrower": _kinds(columns),
        "income": (_FIFTHS, _fifths(income, weight)),
        "age": (_AGES, np.where(np.isnan(age), 5, np.digitize(age, (30, 35, 45, 55)))),
        "region": _regions(columns, weight),
    }
    labels, places = zip(*groups.values(), strict=True)
    rates, rate = np.unique(columns.get("interest_rate", unknown), return_inverse=True)
    terms, term = np.unique(columns.get("term_years", unknown), return_inverse=True)
    contracts, contract = np.unique(rate * len(terms) + term, return_inverse=True)
    return Loans(
        loan,
        value,
        income,
        weight,
        groups["borrower"][1].astype(np.uint8),
        dict(zip(groups, labels, strict=True)),
        np.asarray(np.ravel_multi_index(places, tuple(map(len, labels))), dtype=np.uint16),
        rates[contracts // len(terms)],
        12 * terms[contracts % len(terms)],
        contract.astype(np.uint32),
        np.asarray(np.bincount(contract, weight), dtype=float),
        *_grid(loan / value, loan / income, loan, weight),
        columns=frozenset(name for name, values in columns.items() if _has_any(values)),
        is_made_up=np.array_equal(loan, made_up.table().columns["loan"]),  # Also if imported.
    )


def _has_any(values: NDArray[Any]) -> bool:
    return bool((values != "" if values.dtype.kind == "U" else ~np.isnan(values)).any())


def _kinds(columns: Table) -> _Groups:
    labels = (*KINDS.values(), "Other", NOT_GIVEN)
    places = np.full(len(columns["loan"]), len(labels) - 1)
    spellings = {"borrower": (*KINDS, "other"), "first_time_buyer": ("yes", None, None, "no")}
    for column in spellings.keys() & columns.keys():
        for place, name in enumerate(spellings[column]):
            places[columns[column] == str(name)] = place
    return labels, places


def _fifths(income: Floats, weight: Floats) -> NDArray[np.intp]:
    """Equal incomes share a fifth. The edges are single borrowers' incomes, so they stay here."""
    order = np.argsort(income)
    below = np.cumsum(weight[order])
    edges = income[order[np.searchsorted(below, below[-1] * (np.arange(1, 5) / 5 - TOLERANCE))]]
    return np.searchsorted(edges * (1 + TOLERANCE), income)


def _regions(columns: Table, weight: Floats) -> _Groups:
    """The largest regions by name. The name of a small one would itself tell of its loans."""
    if "region" not in columns:
        return (NOT_GIVEN,), np.zeros(len(weight), dtype=np.intp)
    names, region = np.unique(columns["region"], return_inverse=True)
    loans = np.bincount(region, weight) * (names != "")
    largest = np.argsort(-loans, kind="stable")[:_REGIONS_SHOWN]
    named = np.sort(largest[loans[largest] >= ENOUGH])
    places = np.full(len(names), len(named))
    places[named] = np.arange(len(named))
    return (*names[named].tolist(), "Elsewhere or not given"), places[region]


def _grid(to_value: Floats, to_income: Floats, loan: Floats, weight: Floats) -> tuple[Table, float]:
    """A cell includes its upper edges, and the outermost cells include all that lies beyond.

    Shares are of the lending in the cells shown. As shares of all lending, they could be subtracted
    from the volume over a limit to leave the hidden cells beyond that limit.
    """
    across, up = (
        np.searchsorted(edges[1:-1] * (1 + TOLERANCE), ratio)
        for edges, ratio in ((LTV_EDGES, to_value), (LTI_EDGES, to_income))
    )
    for step in (1, 2, 4):  # A small table gets larger cells, so that less of it is hidden.
        cell = across // step * len(LTI_EDGES) + up // step
        loans = np.asarray(np.bincount(cell, weight), dtype=float)
        is_hidden = hidden(loans[:, None])
        if (share_hidden := float(loans[is_hidden].sum() / loans.sum())) <= _MOST_HIDDEN:
            break
    shown = np.flatnonzero((loans > 0) & ~is_hidden)
    volume = np.bincount(cell, weight * loan)[shown]
    across, up = (step * place for place in np.divmod(shown, len(LTI_EDGES)))
    grid = {
        "loan_to_value_from": LTV_EDGES[across],
        "loan_to_value_to": LTV_EDGES[across + step],
        "loan_to_income_from": LTI_EDGES[up],
        "loan_to_income_to": LTI_EDGES[up + step],
        "share_of_lending_shown": volume / volume.sum(),
    }
    return grid, round(share_hidden, 2)
