"""Published estimates as marks on a chart of the effect on prices."""

from typing import Any

from housedash.core.result import Table
from housedash.web.charts.figure import Figure
from housedash.web.tables import rows_of


def drawable(published: Table, end: float) -> list[dict[str, Any]]:
    """The studies with a size and a date on the chart. One of the long run stands at its end."""
    rows = [row | {"year": end} if row["long_run"] else row for row in rows_of(published)]
    return [
        row
        for row in rows
        if row["year"] is not None
        and row["year"] <= end
        and (row["estimate"] or row["estimate_low"])
    ]


def mark_studies(figure: Figure, studies: list[dict[str, Any]]) -> None:
    """A labelled diamond for each estimate, and a bar for each range."""
    ink, taken = figure.theme.ink, list[tuple[float, float]]()
    for row in sorted(studies, key=lambda row: -abs(row["estimate"] or row["estimate_low"])):
        year, low, high = row["year"], row["estimate_low"], row["estimate_high"]
        if low is not None:
            figure.line([year, year], [low, high], ink, width=2)
        if (at := row["estimate"]) is not None:
            figure.dots([year], [at], ink, size=10, symbol="diamond")
        at = low if at is None else at
        crowded = any(year == x and abs(figure.y.place(at) - y) < 0.1 for x, y in taken)
        side = "left" if figure.x.place(year) > 0.7 else "right"
        level = "top" if crowded or figure.y.place(at) < 0.1 else "bottom"
        taken.append((year, figure.y.place(at)))
        label = row["label"] + " (reported)" * row["from_summary"]
        figure.label(year, at, f"  {label}  ", ink, f"{level} {side}")
