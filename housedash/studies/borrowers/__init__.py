"""Borrowers: which loans and buyers a lending limit would stop.

This is arithmetic on the user's own table of new loans. It is our addition, and rests on none of
the five models. Loans are confidential, so only shares of groups leave this package.
"""

from housedash.core.model import Experiment, Inputs, Model, equations_of
from housedash.core.settings import NoSettings
from housedash.studies.borrowers import limits
from housedash.studies.borrowers.parameters import BorrowersParameters
from housedash.studies.borrowers.table import LOANS


def _compile() -> None:
    defaults = BorrowersParameters.of({})
    limits.compute(Inputs(defaults, defaults, NoSettings.of({})))


BORROWERS = Model(
    name="borrowers",
    title="Borrowers",
    citation="",
    equations=equations_of(__name__),
    parameters=BorrowersParameters,
    presets={},
    experiments={
        "limits": Experiment(
            "The loans, buyers and lending that limits on LTV, income and debt service would hit.",
            NoSettings,
            limits.compute,
            reads=LOANS,
        )
    },
    claims=(),
    caveats=(
        (
            "Borrowers is housedash's addition to the papers. It applies limits to loans that have "
            "already been made, so house prices, interest rates and lenders do not respond."
        ),
        (
            "The table holds only loans that were granted. It cannot show the buyers whom today's "
            "limits have already stopped, so it understates what looser limits would add."
        ),
        (
            "Lending lost is a range. At one end every borrower over a limit borrows the most that "
            "is allowed, and at the other every one of them drops out."
        ),
        (
            "Negative equity follows an immediate fall in the price of every home, before any of "
            "the loan is repaid."
        ),
        (
            "Groups of fewer than ten loans are hidden, and so are others from which they could be "
            "worked out. The headline figures are always given. Two results for nearly the same "
            "limits can differ by a single loan, so take care if you publish both."
        ),
    ),
    tables=(LOANS,),
    compile_rest=_compile,
)
