"""The paper's tables of estimates beside ours, with a column for each country."""

from typing import Any

from dash import html

from housedash.core.words import number
from housedash.models.switching.published import COUNTRIES
from housedash.web.declarations import Drawing, Scene
from housedash.web.tables import rows_of, table

_PER_CENT = "% a quarter"
_STABILITY = "sentiment_at_fundamental"
# For each quantity: its label, a line of explanation, and its decimals.
_ROWS = {
    "inflation_pct_per_quarter": ("Inflation", _PER_CENT, 3),
    "mean_yield_pct_per_quarter": ("Rental yield", _PER_CENT, 3),
    "nominal_rent_growth_pct_per_quarter": ("Nominal rent growth", _PER_CENT, 3),
    "nominal_required_return_pct_per_quarter": ("Nominal required return", _PER_CENT, 3),
    "real_rent_growth_pct_per_quarter": ("Real rent growth", _PER_CENT, 3),
    "real_required_return_pct_per_quarter": ("Real required return", _PER_CENT, 3),
    "R_plus_alpha": ("Discount factor", "with any risk premium", 4),
    "phi1": ("Mean-reverters' belief", "share of a price gap expected to last", 3),
    "delta_phi": ("Gap between beliefs", "how much more trend-followers expect", 3),
    "beta": ("Intensity of choice", "how sharply people switch, in thousands", 1),
    "delta": ("Inertia", "share who keep their forecast", 2),
    "bic": ("Fit (BIC)", "lower is better", 0),
    _STABILITY: ("Sentiment at rest", "the factor by which a small price gap grows", 4),
    "stability": ("The fundamental price is", "stable if that sentiment is below 1", 0),
    "R_crit": ("Critical discount factor", "unstable below it", 4),
}


def side_by_side(scene: Scene) -> Drawing:
    """Our number in each cell, with the paper's beneath it."""
    cells: dict[str, list[Any]] = {}
    for row in rows_of(scene.result.tables["side_by_side"]):
        cells.setdefault(row["quantity"], []).append(_cell(row))
        if row["quantity"] == _STABILITY:
            cells.setdefault("stability", []).append(_stability(row))
    rows = [[[_ROWS[name][0], html.Small(_ROWS[name][1])], *each] for name, each in cells.items()]
    has_errors = _STABILITY in cells
    note = (
        f"{scene.result.verdict} The paper's numbers are in small type, under housedash's. "
        + "Standard errors are in brackets; orange marks a disagreement. " * has_errors
        + f"They are built in, for the paper's years ({scene.result.summary['source']}), "
        "so the levers do not move them."
    )
    return Drawing(
        "The eight countries: housedash's estimates beside the paper's",
        table(("", *COUNTRIES.values()), rows, "numbers dense replication"),
        note,
    )


def _cell(row: dict[str, Any]) -> list[Any]:
    decimals, unit = _ROWS[row["quantity"]][2], 1000 if row["quantity"] == "beta" else 1

    def written(value: float | None, error: float | None) -> str:
        if value is None:
            return "no data"
        if error is None or row["standard_error"] is None:
            return number(value / unit, decimals)
        return f"{number(value / unit, decimals)} ({number(error / unit, decimals)})"

    return _pair(
        written(row["estimate"], row["standard_error"]),
        written(row["published"], row["published_error"]),
        differs=abs(row["published_gap"] or 0) > 1,
    )


def _stability(row: dict[str, Any]) -> list[Any]:
    ours, theirs = ("stable" if row[name] < 1 else "unstable" for name in ("estimate", "published"))
    return _pair(ours, theirs, differs=ours != theirs)


def _pair(ours: str, theirs: str, *, differs: bool) -> list[Any]:
    return [html.Span(ours, className="differs" if differs else ""), html.Small(theirs)]
