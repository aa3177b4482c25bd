"""The table of new loans: its columns, and the ways in which people spell them."""

import numpy as np

from housedash.core.errors import InputError
from housedash.core.result import Floats, Table
from housedash.core.tables import Column, TableKind
from housedash.studies.borrowers import made_up

_CURRENCIES = (
    r"EUR|euros?|USD|GBP|CHF|[SNDI][EOKS]K|PLN|CZK|HUF|RON|JPY|AUD|CAD|NZD|"
    r"(?:US|NZ|[AC])\$|kr\.?|Fr\.|z\u0142|K\u010d|Ft|lei|[\u00a5\u20a9\u20aa\u20b9]"
)
_YEARS = r"years?|yrs?|y"


def _each(spellings: str) -> tuple[str, ...]:
    return tuple(spellings.split(", "))


def _money(name: str, meaning: str, headings: str, if_monthly: float = 1) -> Column:
    return Column(
        name,
        meaning,
        positive=True,
        headings=_each(headings),
        signs=_CURRENCIES,
        if_monthly=if_monthly,
    )


_KINDS = {
    "first_time": _each(
        "first, first-time buyer, first-time buyers, FTB, FTBs, first home, first home buyer, FHB, "
        "first-time homebuyer, FTHB, 1st time buyer, first buyer, starter"
    ),
    "mover": _each(
        "movers, home mover, home movers, HM, SSB, STB, second-time buyer, subsequent buyer, "
        "second and subsequent buyer, second or subsequent buyer, repeat buyer, next-time buyer, "
        "existing owner, doorstromer"
    ),
    "buy_to_let": _each(
        "BTL, B2L, investor, investors, investment, investment property, landlord, rental, "
        "buy-to-rent"
    ),
    "other": _each(
        "others, remortgage, remortgagor, refinance, refinancing, switcher, top-up, "
        "further advance, equity release, second home, holiday home"
    ),
    "unknown": _each("not known, not given, not stated"),
}
_COLUMNS = (
    _money(
        "loan",
        "The amount lent",
        "loan amount, loan size, loan value, mortgage amount, original loan amount, amount lent, "
        "original balance, loan amt, loan, principal, mortgage loan, advance, amount",
    ),
    _money(
        "property_value",
        "The value of the home, in the same unit",
        "property value, valuation, property valuation, collateral value, house value, home value, "
        "market value, appraised value, purchase price, property price, house price, value, price",
    ),
    Column(
        "loan_to_value",
        "The loan over that value",
        "fraction, or per cent throughout",
        positive=True,
        high=3,
        required=False,
        instead_of="property_value",
        usual=(0.02, 1.6),
        headings=_each(
            "loan to value, LTV, LTV ratio, loan to value ratio, LVR, OLTV, original LTV"
        ),
    ),
    _money(
        "income",
        "Gross income a year, in the same unit",
        "gross annual income, annual gross income, gross income, annual income, yearly income, "
        "household income, gross household income, total income, income, borrower income, salary, "
        "gross monthly income, monthly gross income, monthly income, income per month",
        if_monthly=12,
    ),
    Column(
        "loan_to_income",
        "The loan over that income",
        "a multiple, or per cent throughout",
        positive=True,
        high=50,
        required=False,
        instead_of="income",
        usual=(0.2, 15),
        signs="x|\u00d7",
        headings=_each("loan to income, LTI, LTI ratio, loan to income ratio, income multiple"),
    ),
    Column(
        "borrower",
        "first-time, mover, buy-to-let or other",
        kind="text",
        required=False,
        gaps=True,
        categories=_KINDS,
        headings=_each(
            "borrower type, type of borrower, kind of borrower, borrower kind, buyer type, "
            "type of buyer, borrower category, borrower status, buyer status, borrower, buyer"
        ),
    ),
    Column(
        "first_time_buyer",
        "yes or no",
        kind="text",
        required=False,
        gaps=True,
        instead_of="borrower",
        categories={"yes": _each("y, true, 1"), "no": _each("n, false, 0")},
        headings=_each(
            "first time buyer, first time, FTB, FTB flag, first time buyer flag, is FTB"
        ),
    ),
    Column(
        "interest_rate",
        "The loan's rate a year",
        "fraction, or per cent throughout",
        low=-0.05,
        high=0.6,
        required=False,
        gaps=True,
        usual=(0.001, 0.25),
        headings=_each("interest rate, mortgage rate, initial rate, loan rate, rate, interest"),
    ),
    Column(
        "term_years",
        "The time over which it is repaid",
        "years",
        positive=True,
        high=110,
        required=False,
        gaps=True,
        if_monthly=1 / 12,
        signs=_YEARS,
        headings=_each(
            "term years, term in years, loan term years, maturity years, loan term, mortgage term, "
            "term, maturity, tenor, term months, term in months, loan term months, maturity months"
        ),
    ),
    Column(
        "age",
        "The main borrower's age",
        "years",
        low=15,
        high=120,
        required=False,
        gaps=True,
        signs=_YEARS,
        headings=_each("age, borrower age, age of borrower, main borrower age, age years"),
    ),
    Column(
        "region",
        "Where the home is",
        kind="text",
        required=False,
        gaps=True,
        headings=_each("region, province, county"),
    ),
    Column(
        "weight",
        "How many like loans the row stands for",
        low=0,
        high=1e9,
        required=False,
        headings=_each("weight, weights, sample weight, number of loans, loan count, count"),
    ),
)


def amounts(columns: Table) -> tuple[Floats, Floats, Floats]:
    """The loan, the property's value and income, whichever way the table gives them."""
    loan = columns["loan"]
    value, income = (
        columns[name] if name in columns else loan / columns[ratio]
        for name, ratio in (("property_value", "loan_to_value"), ("income", "loan_to_income"))
    )
    return loan, value, income


def _check(columns: Table) -> None:
    """Refuse amounts in different units, which would put every loan on one side of a limit."""
    if "weight" in columns and not columns["weight"].any():
        raise InputError("Every weight is 0, so it holds no loans.")
    with np.errstate(over="ignore"):
        loan, value, income = amounts(columns)
    if any(each.max() > 1e18 or each.min() < 1e-9 for each in (loan, value, income)):
        raise InputError("An amount is above 1e18 or below 1e-9, which no loan's can be.")
    if not 0.02 <= np.median(loan / value) <= 3:
        raise InputError(
            "Most loans are out of all proportion to the property's value. Give loan and "
            "property_value in the same unit, such as euros or thousands of euros."
        )
    if not 0.05 <= np.median(loan / income) <= 20:
        raise InputError(
            "Most loans are out of all proportion to income. Give income for a year, and in the "
            "same unit as loan."
        )


LOANS = TableKind(
    name="loans",
    label="Loans",
    columns=_COLUMNS,
    check=_check,
    may_end_in_total=True,
    is_large=True,
    is_confidential=True,
    template=made_up.as_csv,
)
