"""Published estimates of what a move in the cap or the rate does, to set beside the models'.

A study is offered only for its own kind of move. A study of rates is scaled in proportion to the
move; an episode never is.
"""

from typing import Any, Literal, NamedTuple

import numpy as np

from housedash.core.settings import FLAG, TEXT
from housedash.core.words import number

Kind = Literal["passing rate", "lasting rate", "tighter cap", "looser cap"]
THIN_EVIDENCE = (
    "The evidence on caps is thin: we know of no pooled estimate of what ten points of cap do to "
    "prices."
)
UNITS = {
    **dict.fromkeys(["label", "study", "move", "finding", "scaling"], TEXT),
    "after_quarters": "quarters from the start of the move",
    **dict.fromkeys(["estimate", "estimate_low", "estimate_high"], "fraction of the price"),
    **dict.fromkeys(["from_summary", "long_run"], FLAG),
}
_STUDIED_RATE_CHANGE = 0.01


class Study(NamedTuple):
    """One finding. It is drawn on a chart of prices only if it has a horizon and a size.

    Attributes:
        label: A few words for a chart.
        price: The change in prices as a fraction; `low` and `high` are the ends of its range.
        from_summary: The figure was seen only in a summary of the study.
        long_run: The finding is for the long run, and so has no date.
    """

    kind: Kind | Literal["any cap"]
    label: str
    study: str
    move: str
    finding: str
    after_quarters: float = np.nan
    price: float = np.nan
    low: float = np.nan
    high: float = np.nan
    from_summary: bool = False
    long_run: bool = False


_META = "Ehrenbergerova, Bajzik and Havranek (2023), 1,555 estimates from 37 studies"
_POLICY_RATE = "Policy rate 100 bp higher, passing"
# Their Table 3: the best-practice response after two years, in per cent.
_META_BY_COUNTRY = {
    "FI": -1.021,
    "FR": -1.922,
    "DE": -0.941,
    "IT": -0.352,
    "GB": -1.789,
    "US": -1.354,
}
_META_OVERALL = -1.154
_NEW_ZEALAND = "New Zealand 2013: loans above 80% LTV held to a tenth of lending"

_STUDIES = (
    Study(
        "passing rate",
        "Meta-study, bias removed",
        _META,
        _POLICY_RATE,
        "Corrected for publication bias, real prices are 0.23% lower after two years (from 0.50% "
        "lower to 0.04% higher).",
        8,
        -0.00234,
        -0.00496,
        0.00044,
    ),
    Study(
        "passing rate",
        "ECB study",
        "Battistini, Gareis and Roma (2022), ECB Economic Bulletin 6/2022",
        "Mortgage rate 100 bp higher",
        "Euro-area prices are about 5% lower after two years, or about 9% if rates start low.",
        8,
        -0.05,
        from_summary=True,
    ),
    Study(
        "lasting rate",
        "Bank of England, long run",
        "Miles and Monro, Bank of England Staff Working Paper 837; a model's result",
        "Real rate 100 bp higher for ever",
        "UK real prices are just under 20% lower in the long run.",
        price=-0.2,
        long_run=True,
    ),
    Study(
        "tighter cap",
        "NZ 2013, forecast",
        "Reserve Bank of New Zealand, Financial Stability Report, November 2013; a forecast",
        _NEW_ZEALAND,
        "Price growth in the first year is 1 to 4 points lower.",
        4,
        low=-0.04,
        high=-0.01,
    ),
    Study(
        "tighter cap",
        "NZ 2013",
        "Armstrong, Skilling and Yao (2019), Journal of Housing Economics 44",
        _NEW_ZEALAND,
        "Prices are about 3% lower.",
        price=-0.03,
        from_summary=True,
    ),
    Study(
        "tighter cap",
        "Ireland 2015",
        "McQuinn (2021), ESRI",
        "Ireland 2015: limits on LTV and on loan-to-income",
        "Prices are 8.8% lower by 2020.",
        20,
        -0.088,
        from_summary=True,
    ),
    Study(
        "tighter cap",
        "BIS, output",
        "Richter, Schularick and Shim, BIS Working Paper 740",
        "Cap 10 points lower",
        "Output is 1.1% lower over four years. This is imprecise, and found only in emerging "
        "markets.",
    ),
    Study(
        "any cap",
        "58 studies",
        "Araujo and others, IMF Working Paper 20/67, 58 studies",
        "Caps in general",
        "The effects on credit are clear. Those on prices are weaker and imprecise.",
    ),
)


def kind_of(lever: str, change: float, *, lasts: bool) -> Kind | None:
    """The kind of a move of one lever, or None if we know of no study of that kind."""
    if lever == "interest_rate" and change:
        return "lasting rate" if lasts else "passing rate"
    if lever == "loan_to_value" and change and lasts:
        return "tighter cap" if change < 0 else "looser cap"
    return None


def beside(kind: Kind | None, change: float, country: str = "") -> list[dict[str, Any]]:
    """The studies of this kind of move, as rows, with those of rates scaled to `change`."""
    if kind is None:
        return []
    is_rate = kind in ("passing rate", "lasting rate")
    scale = change / _STUDIED_RATE_CHANGE if is_rate else 1.0
    scaling = f"Scaled in proportion to {number(10_000 * change, signed=True)} bp"
    rows = []
    for study in (_best_practice(country), *_STUDIES):
        if study.kind == kind or (study.kind == "any cap" and not is_rate):
            low, high = sorted([scale * study.low, scale * study.high])
            rows.append(
                {
                    "label": study.label,
                    "study": study.study,
                    "move": study.move,
                    "finding": study.finding,
                    "after_quarters": float(study.after_quarters),
                    "estimate": scale * study.price,
                    "estimate_low": low,
                    "estimate_high": high,
                    "scaling": scaling if is_rate else "Not scaled",
                    "from_summary": study.from_summary,
                    "long_run": study.long_run,
                }
            )
    return rows


def _best_practice(country: str) -> Study:
    response = _META_BY_COUNTRY.get(country, _META_OVERALL)
    where = " in this country" * (country in _META_BY_COUNTRY)
    finding = f"On best practice, real prices{where} are {-response:.2f}% lower after two years."
    return Study("passing rate", "Meta-study", _META, _POLICY_RATE, finding, 8, response / 100)
