"""The experiment `limits`. Its result holds shares and counts, and never an amount of money."""

import math
from collections.abc import Collection
from typing import Any

import numpy as np

from housedash.core.model import Inputs
from housedash.core.result import Result, Table, columns_of
from housedash.core.settings import NoSettings
from housedash.core.words import listed
from housedash.studies.borrowers import made_up, words
from housedash.studies.borrowers.loans import NOT_GIVEN, Loans, prepare
from housedash.studies.borrowers.parameters import (
    KINDS,
    LIMITS,
    OFF,
    SAME,
    USUAL_FALL,
    BorrowersParameters,
)
from housedash.studies.borrowers.suppression import ENOUGH, hidden, is_small
from housedash.studies.borrowers.tally import Tally, tally

_LOANS, _VOLUME = "fraction of loans", "fraction of the volume lent"
_RESPONSE_UNITS = {
    "share_let_through": "fraction of the loans over the limits",
    "lending_lost": "fraction of the volume lent without limits",
    "negative_equity": _LOANS,
    "negative_equity_volume": _VOLUME,
}
RESPONSES = {
    "without_limits": "Without the limits",
    "borrow_less": "With them, if borrowers borrow less",
    "drop_out": "With them, if borrowers drop out",
}
UNITS = {
    **dict.fromkeys(["data", "source", "group", "limit", "borrower", "response"], "text"),
    **dict.fromkeys(["is_made_up", "is_hidden", "first_time_is_hidden"], "true or false"),
    **dict.fromkeys(["share_over_limit", "first_time_over_limit", "share_off_chart"], _LOANS),
    **dict.fromkeys(["loan_to_value_from", "loan_to_value_to", "price_fall"], "fraction"),
    **dict.fromkeys(["loan_to_income_from", "loan_to_income_to"], "times gross income"),
    **_RESPONSE_UNITS,
    **{f"{name}_{case}": unit for name, unit in _RESPONSE_UNITS.items() for case in RESPONSES},
    "loans": "number, by weight",
    "volume_over_limit": _VOLUME,
    "share_of_lending_shown": "fraction of the volume in the cells shown",
    "level": "fraction for LTV and debt service, times gross income for loan-to-income",
    "line": "where the chart draws the limit: an LTV, or else a loan-to-income ratio",
}


def compute(inputs: Inputs[BorrowersParameters, NoSettings]) -> Result:
    """Apply the limits to the user's loans, or else to the made-up ones."""
    table = inputs.table or made_up.table()
    loans = prepare(table)
    table = made_up.table() if loans.is_made_up else table
    p, baseline = (_usable(each, loans.columns) for each in (inputs.parameters, inputs.baseline))
    counted = tally(loans, p)
    summary = _summary(loans, p)
    summary.update(source=table.source, is_made_up=loans.is_made_up)
    has_baseline = any(map(baseline.is_on, LIMITS)) and words.terms(baseline) != words.terms(p)
    tables = {
        "lending": loans.grid,
        "limits": _limits(p, counted),
        **{f"by_{name}": _breakdown(loans, counted, name) for name in loans.groups},
        "binding": _binding(counted),
        "responses": columns_of(
            [
                {"response": label} | {name: summary[f"{name}_{case}"] for name in _RESPONSE_UNITS}
                for case, label in RESPONSES.items()
            ]
        ),
    }
    label = made_up.LABEL if loans.is_made_up else table.name
    return Result(
        verdict=words.verdict(p, summary, _summary(loans, baseline) if has_baseline else None),
        summary=summary,
        tables={
            name: {**columns, "data": np.full(len(next(iter(columns.values()))), label)}
            for name, columns in tables.items()
        },
        units=UNITS,
        warnings=_warnings(inputs.parameters, loans, counted),
    )


def switched_off(columns: Collection[str]) -> dict[str, str]:
    """The levers that a table with these columns cannot serve, each with what it lacks."""
    has = {*columns, *(["borrower"] if "first_time_buyer" in columns else [])}
    off = {}
    for name in BorrowersParameters.declared():
        needs = ["interest_rate", "term_years"] * name.startswith(("debt_service", "stress_rate"))
        lacks = [column for column in needs if column not in has]
        if name.endswith(tuple(KINDS)) and "borrower" not in (
            has if name.endswith("first_time") else columns
        ):
            lacks.append("borrower")
        if lacks:
            off[name] = f"the table has no column{'s' * (len(lacks) > 1)} {listed(lacks)}"
    return off


def _usable(p: BorrowersParameters, columns: Collection[str]) -> BorrowersParameters:
    names = switched_off(columns).keys() - {"stress_rate"}
    return p.model_copy(update={name: OFF if name in LIMITS else SAME for name in names})


def _summary(loans: Loans, p: BorrowersParameters) -> dict[str, Any]:
    counted = tally(loans, p)
    within, over = counted.within, counted.over
    kinds = _breakdown(loans, counted, "borrower")
    is_first_time = kinds["group"] == KINDS["first_time"]
    responses = (
        counted.without_limits(),
        counted.borrow_less(p.allowance),
        counted.drop_out(p.allowance),
    )
    return {
        "loans": within.loans + over.loans,
        "share_over_limit": over.loans / (within.loans + over.loans),
        "volume_over_limit": over.volume / (within.volume + over.volume),
        "first_time_over_limit": next(iter(kinds["share_over_limit"][is_first_time]), math.nan),
        "first_time_is_hidden": kinds["is_hidden"][is_first_time].any(),
        **{
            f"{name}_{case}": value
            for case, response in zip(RESPONSES, responses, strict=True)
            for name, value in response._asdict().items()
        },
        "price_fall": p.price_fall,
        "share_off_chart": loans.share_off_grid,
    }


def _breakdown(loans: Loans, counted: Tally, name: str) -> Table:
    """The share over the limits in each group that has loans. It is empty if none is given."""
    axis = list(loans.groups).index(name)
    sums = counted.cells.sum(axis=tuple(set(range(len(loans.groups))) - {axis}))
    within, over = sums[:, 0], sums[:, 1:].sum(axis=1)
    labels, total = np.array(loans.groups[name]), within + over
    counts = np.column_stack([within[:, 0], over[:, 0]])
    is_hidden = hidden(counts, spared=0 if name == "borrower" else None)
    rows = total[:, 0] > 0
    rows &= (labels[rows] != NOT_GIVEN).any()
    total = np.where(is_hidden[:, None], np.nan, total)[rows]
    return {
        "group": labels[rows],
        "loans": total[:, 0],
        "share_over_limit": over[rows, 0] / total[:, 0],
        "volume_over_limit": over[rows, 1] / total[:, 1],
        "is_hidden": is_hidden[rows],
    }


def _binding(counted: Tally) -> Table:
    """The loans on which each limit is the tightest, as shares of all loans."""
    sums = counted.cells.reshape(-1, *counted.cells.shape[-2:]).sum(axis=0)
    is_hidden = hidden(sums[1:, :1])
    shares = np.where(is_hidden[:, None], np.nan, sums[1:] / sums.sum(axis=0))
    return {
        "group": np.array([field.label for field in LIMITS.values()]),
        "share_over_limit": shares[:, 0],
        "volume_over_limit": shares[:, 1],
        "is_hidden": is_hidden,
    }


def _limits(p: BorrowersParameters, counted: Tally) -> Table:
    """The limits in force. One on debt service is drawn for the average rate and term."""
    annuity = counted.annuity if counted.within.loans + counted.over.loans >= ENOUGH else math.nan
    rows = [
        (name, kind or "all", level, level * (annuity if name.startswith("debt") else 1))
        for name in LIMITS
        for kind in ("", *KINDS)
        if (level := p.limit(name, kind)) and (not kind or level != p.limit(name))
    ]
    types = {"limit": str, "borrower": str, "level": float, "line": float}
    return {
        name: np.array([row[place] for row in rows], dtype=kind)
        for place, (name, kind) in enumerate(types.items())
    }


def _warnings(p: BorrowersParameters, loans: Loans, counted: Tally) -> tuple[str, ...]:
    said = []
    if loans.is_made_up:
        said.append("These loans are made up, and describe no country.")
    defaults, off = BorrowersParameters.of({}), switched_off(loans.columns)
    said += [
        f"{p.declared()[name].label} is switched off, because {lack}."
        for name, lack in off.items()
        if getattr(p, name) != getattr(defaults, name)
    ]
    if p.stress_rate and not p.has_effect("stress_rate"):
        said.append("The stress on the rate has no effect without a debt-service limit.")
    untested = loans.contract_loans[np.isnan(loans.rate + loans.months)].sum()
    if untested and p.is_on("debt_service_to_income") and "debt_service_to_income" not in off:
        count = "Fewer than ten" if is_small(untested) else f"{untested:,.0f}"
        said.append(f"{count} loans have no rate or term, so the debt-service limit skips them.")
    if is_small(np.array([counted.within.loans, counted.over.loans])).any():
        said.append(
            "Fewer than ten loans lie on one side of the limits, so the breakdowns are hidden. "
            "Think before you pass on the headline figures."
        )
    if p.price_fall_from != defaults.price_fall_from and p.price_fall == USUAL_FALL:
        said.append("price_fall_from only records a country. Set price_fall to change the fall.")
    return tuple(said)
