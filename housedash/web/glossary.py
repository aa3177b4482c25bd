"""The glossary, which the pages and docs/glossary.md share.

assets/glossary.mjs finds these terms in a page's text and shows their definitions, so a page only
has to use a term. Results, briefs and exports stay plain text.
"""

import json
from dataclasses import dataclass


@dataclass(frozen=True)
class Term:
    """A term and its definition.

    Attributes:
        spellings: Other forms that a page may use. Every form is matched as a whole word, in any
            case, and also with a plural "s".
        is_marked: False for an everyday word, which is defined only on its badge and in the docs.
    """

    name: str
    definition: str
    spellings: tuple[str, ...] = ()
    is_marked: bool = True


EXTENSION = Term("Extension", "Added by housedash; not in the paper.", is_marked=False)

TERMS = (
    Term(
        "Allowance",
        "The share of its new lending on which a lender may exceed the limits, also called a speed "
        "limit.",
    ),
    Term(
        "Animal spirits",
        "Waves of optimism and pessimism that arise as people switch to whichever forecast has "
        "lately done best.",
    ),
    Term(
        "Baseline",
        "The settings that a scenario is compared with. Unless you pin your own, they are those "
        "that the page starts with.",
    ),
    Term(
        "Basis point",
        "A hundredth of a percentage point: 100 basis points (bp) take a rate from 3% to 4%.",
        ("bp",),
    ),
    Term(
        "Bifurcation diagram",
        "A chart of where prices end up in the long run, for each value of one lever. Where a "
        "line splits or widens into a band, the market changes its behaviour, for example from "
        "settling to cycling.",
        ("bifurcation",),
    ),
    Term(
        "Debt service",
        "A borrower's payments of interest and principal. A debt-service limit caps them as a "
        "share of gross income.",
        ("debt-service",),
    ),
    Term(
        "Eigenvalue",
        "The factor by which a small disturbance grows in each period. A steady state is stable "
        "if every eigenvalue is below 1 in size.",
    ),
    EXTENSION,
    Term(
        "Exuberance test",
        "A statistical test that dates the spells in which prices moved explosively, by more than "
        "a random walk would. It does not say why they did.",
        ("exuberance", "GSADF", "BSADF"),
    ),
    Term(
        "Fan chart",
        "Shaded bands that show how uncertain a forecast is. Nine outcomes in ten should fall "
        "within the 90% range.",
        ("fan",),
    ),
    Term(
        "Fundamental price",
        "The price that rents justify: the present value of the rents that a home is expected to "
        "earn.",
        ("fundamental value", "fundamental"),
    ),
    Term(
        "Growth at risk",
        "The growth of output in a bad case: only one simulated outcome in twenty is worse.",
    ),
    Term(
        "Impulse response",
        "The effect of one shock over time: the path with the shock minus the path without it.",
    ),
    Term(
        "Intensity of choice",
        "How quickly people switch to the forecasting rule that has lately done best. At zero "
        "they ignore past success. When it is high, nearly all of them switch at once.",
    ),
    Term(
        "Learning rate",
        "How far households revise their forecast after a surprise. The higher it is, the more "
        "they extrapolate from recent prices. It is also called the gain.",
        ("learning gain",),
    ),
    Term(
        "Loan-to-income",
        "A mortgage as a multiple of the borrower's gross annual income.",
    ),
    Term(
        "Local projection",
        "An estimate of a shock's effect from data, with one regression for each horizon.",
    ),
    Term(
        "LTV",
        "Loan-to-value: a mortgage as a share of the home's value. Under an LTV cap of 90%, a "
        "buyer must put down at least 10%.",
    ),
    Term(
        "Lyapunov exponent",
        "The average rate at which two almost identical paths move apart. It is negative if they "
        "converge, zero on a smooth cycle, and positive under chaos.",
    ),
    Term("Negative equity", "Owing more on a mortgage than the home is worth."),
    Term(
        "Overvaluation",
        "How far the price is above its fundamental price, the one that rents justify, in per "
        "cent. A negative value means that homes are undervalued.",
        ("overvalued", "price gap"),
    ),
    Term(
        "Phase portrait",
        "A chart of the price gap against the speed at which it changes. A market that settles "
        "moves to a point, and one that cycles traces a loop.",
    ),
    Term(
        "Pitchfork",
        "A bifurcation in which one stable steady state gives way to two, one above it and one "
        "below.",
        ("pitchfork bifurcation",),
    ),
    Term(
        "Position limits",
        "Limits on how much housing anyone can hold: the LTV cap restrains optimists, and "
        "pessimists cannot sell short.",
    ),
    Term(
        "Prices at risk",
        "The change in real house prices over three years in a bad case: only one outcome in "
        "twenty is worse. It is the 5th percentile, not a forecast.",
    ),
    Term(
        "Rational expectations",
        "Forecasts by people who know how the economy works, and so make no systematic errors.",
    ),
    Term(
        "Steady state",
        "A state in which the market would stay for ever without shocks. It is stable if the "
        "market returns to it after a small disturbance.",
    ),
    Term(
        "Supply elasticity",
        "How strongly building responds to house prices. At 1, a price rise of 1% brings 1% more "
        "building. At 0, building does not respond.",
        ("supply elasticities",),
    ),
    Term(
        "Taylor rule",
        "A rule by which the central bank raises its rate when inflation or output is high.",
    ),
    Term(
        "Tipping point",
        "The value of a lever at which a calm market starts to have large booms and busts, in "
        "which prices move more than 15% away from their fundamental price.",
    ),
)


def to_json() -> str:
    """The glossary as assets/glossary.mjs reads it."""
    return json.dumps(
        [
            {
                "name": term.name,
                "definition": term.definition,
                "forms": [term.name, *term.spellings] if term.is_marked else [],
            }
            for term in TERMS
        ]
    )
