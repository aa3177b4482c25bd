"""The exuberance test: one country's statistic and episodes, and all countries' episodes."""

from typing import Any

import numpy as np

from housedash.core.quarters import read_quarter
from housedash.core.words import number, percent
from housedash.models.switching.estimation.bubbles import shipped_backtest
from housedash.web.charts.figure import Axis, Figure, plain_text, typed
from housedash.web.declarations import Drawing, Scene
from housedash.web.tables import rows_of, table

_METHOD = (
    "The test of Phillips, Shi and Yu (2015) asks whether real prices are moving explosively, that "
    "is, ever faster in one direction. It uses prices alone."
)


def statistic(scene: Scene) -> Drawing | None:
    """The statistic beside its critical value, with the episodes shaded."""
    series, theme = scene.result.tables["exuberance"], scene.theme
    if not series:
        return None
    year, quarter = series["year"], series["quarter"][:, None]
    lines = {"Statistic": series["bsadf"], "Critical value": series["critical_value"]}
    y = Axis.around_zero("BSADF statistic", *lines.values(), percent=False)
    figure = Figure(theme, Axis("Year", year[0], year[-1]), y)
    spells = scene.result.tables["exuberance_episodes"]
    within: Any = (quarter >= spells["start"]) & (quarter <= spells["end"])
    is_boom = spells["direction"] == "boom"
    figure.shade(year, within[:, is_boom].any(axis=1), 0.2)
    figure.shade(year, within[:, ~is_boom].any(axis=1), 0.16, colour=theme.baseline)
    figure.line(year, series["critical_value"], theme.danger, width=1, label="Critical value")
    figure.line(year, series["bsadf"], theme.accent, width=1.5, label="<b>Statistic</b>")
    figure.hover(year, series["quarter"].tolist(), lines, ".2f")
    note = f"{_METHOD} Shaded: explosive booms (orange) and slumps (grey)."
    return Drawing("When real prices were explosive", figure.to_dict(), note)


def episodes(scene: Scene) -> Drawing | None:
    """One country's episodes, with their dates."""
    if not (spells := scene.result.tables["exuberance_episodes"]):
        return None
    rows = [
        [
            f"{row['start']} to {row['end']}" + (" (still under way)" if row["is_ongoing"] else ""),
            number(row["quarters"] / 4, 1),
            row["direction"],
            percent(row["price_change"], signed=True),
        ]
        for row in rows_of(spells)
    ]
    note = (
        "An episode is a spell above the 95% critical value that lasts at least four to six "
        "quarters, depending on the length of the sample."
    )
    return Drawing(
        "Episodes of explosive prices",
        table(("When", "Years", "Direction", "Change in the real price"), rows),
        note if rows else f"There are none. {note}",
    )


def timeline(scene: Scene) -> Drawing | None:
    """One row a country, and a bar for each of its episodes."""
    theme, tables = scene.theme, scene.result.tables
    if not (spells := rows_of(tables["exuberance_episodes"])):
        return None
    places = (rows_of(tables["countries"]) + rows_of(tables["aggregates"]))[::-1]
    codes = [place["country"] for place in places]
    names = [plain_text(place["name"][:24]) for place in places]
    first, last = (
        np.array([read_quarter(spell[end]) for spell in spells], float) / 4
        for end in ("start", "end")
    )
    row = np.array([codes.index(spell["country"]) for spell in spells])
    newest = max(last.max(), *((read_quarter(place["last_quarter"]) or 0) / 4 for place in places))
    figure = Figure(
        theme, Axis("Year", first.min() - 1, newest + 0.25), Axis("", -0.6, len(codes) - 0.4)
    )
    figure.add(
        {
            "type": "bar",
            "orientation": "h",
            "base": first.tolist(),
            "x": typed(last - first + 0.25),
            "y": typed(row),
            "width": 0.62,
            "marker": {
                "color": [
                    theme.danger if spell["direction"] == "boom" else theme.baseline
                    for spell in spells
                ]
            },
            "hoverinfo": "text",
            "hovertext": [
                f"<b>{names[at]}</b>, {spell['start']} to {spell['end']}<br>"
                f"Real price {percent(spell['price_change'], signed=True)}"
                for at, spell in zip(row, spells, strict=True)
            ],
        }
    )
    drawn = figure.to_dict(hovermode="closest")
    drawn["layout"]["yaxis"] |= {
        "tickvals": list(range(len(names))),
        "ticktext": names,
        "zeroline": False,
    }
    drawn["layout"]["margin"]["l"] = 16 + 7 * max(map(len, names))
    record = shipped_backtest()
    return Drawing(
        "When real prices were explosive: booms in orange, slumps in grey",
        drawn,
        f"{_METHOD} It cannot date an episode in about the first seven years of a country's data. "
        f"In a back-test it showed a boom {percent(record['exuberant_before_peaks'])} of the "
        f"time in the three years before a peak, and {percent(record['exuberant_otherwise'])} of "
        "the time otherwise.",
        hint="Point at a bar for its dates.",
        height=min(max(60 + 15 * len(codes), 170), 900),
    )
