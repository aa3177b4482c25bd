"""The Monitor's heat map and table, and what it shows before there are data."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from typing import Any
from urllib.parse import urlencode

import numpy as np
from dash import html
from dash.development.base_component import Component

from housedash.core.errors import InputError
from housedash.core.words import number, percent
from housedash.models.switching import MODEL
from housedash.runner.links import to_address
from housedash.runner.scenario import Scenario
from housedash.web.charts.figure import Axis, Figure, joined, plain_text, typed
from housedash.web.controls import aria
from housedash.web.declarations import Drawing, Scene
from housedash.web.tables import Sortable, rows_of, table

# For each measure: the title, the middle of the colour scale, its reach, and its d3 format.
_MEASURES = {
    "deviation": ("Overvaluation, % of the fundamental price", 0, 0.6, ".0%"),
    "sentiment": ("Sentiment: above 1 is the bubble regime", 1, 0.08, ".2f"),
    "price_growth": ("Growth of real prices over three years", 0, 0.4, ".0%"),
}


def explore_link(values: Mapping[str, Any], text: str, kind: str = "") -> Component:
    """A link to the model's page, on a country's estimates and in its latest state."""
    name = f"{values['name'][:80]}, estimated to {values['last_quarter']}"
    own = {key: values[key] for key in MODEL.parameters.declared() if key in values}
    label = aria(label=f"Explore policy from here: {values['name']}")
    try:
        address = to_address(Scenario.starting_from(MODEL, name, own))
    except InputError:
        return html.Span("outside the model's range", className="help")
    return html.A(text, href=address, className=kind, **label)


def estimate_address(country: str) -> str:
    """The address of a country's own page."""
    return f"estimate?{urlencode({'estimate.country': country})}"


def tipping_distance(change_needed: float) -> str:
    """Say on which side a market is: one that a higher rate would calm has already tipped."""
    if abs(change_needed) < 0.0005:
        return "at the edge"
    return f"{number(100 * abs(change_needed), 1)} pts {'past' if change_needed > 0 else 'away'}"


def heat_map(scene: Scene) -> Drawing | None:
    """One row a country, one cell a quarter."""
    theme, tables = scene.theme, scene.result.tables
    if not (history := tables["history"]):
        return None
    title, middle, reach, style = _MEASURES[scene.settings.measure]
    codes = tables["countries"]["country"][::-1].tolist()
    names = [plain_text(name[:24]) for name in tables["countries"]["name"][::-1]]
    years = np.arange(history["year"].min(), history["year"].max() + 0.1, 0.25)
    cells = np.full((len(codes), len(years)), np.nan)
    row = [codes.index(code) for code in history["country"].tolist()]
    cells[row, years.searchsorted(history["year"])] = history[scene.settings.measure]

    figure = Figure(
        theme, Axis("Year", years[0] - 0.125, years[-1] + 0.125), Axis("", -0.5, len(codes) - 0.5)
    )
    figure.add(
        {
            "type": "heatmap",
            "x": typed(years),
            "y": codes,
            "z": typed(cells),
            "ygap": 1,
            "zmin": middle - reach,
            "zmax": middle + reach,
            "colorscale": [[0, theme.accent], [0.5, theme.grid], [1, theme.danger]],
            "colorbar": {"tickformat": style, "thickness": 10, "outlinewidth": 0},
            "hoverinfo": "all",
            "hoverongaps": False,
            "hovertemplate": f"%{{y}}, %{{x:.2f}}: %{{z:{style}}}<extra></extra>",
        }
    )
    drawn = figure.to_dict(hovermode="closest")
    drawn["layout"]["yaxis"] |= {
        "type": "category",
        "tickvals": codes,
        "ticktext": names,
        "showgrid": False,
    }
    drawn["layout"]["margin"]["l"] = 16 + 7 * max(map(len, names))
    note = "Each country is measured against its own history. Click a row for its details."
    return Drawing(title, drawn, note, height=min(max(60 + 14 * len(codes), 170), 900))


def countries(scene: Scene) -> Drawing | None:
    """The latest standing of each country."""
    if not (rows := rows_of(scene.result.tables["countries"])):
        return None
    header = (
        "Country",
        "Latest",
        "Overvaluation",
        "Sentiment",
        "3-year growth",
        "Tipping point",
        "Local stability",
        "Prices at risk",
        "Model",
    )
    sources = defaultdict(list)
    for row in rows:
        sources[f"{row['source']}; vintage: {row['vintage']}"].append(row["country"])
    credit = "; ".join(
        f"{source} ({', '.join(codes)})" if len(sources) > 1 else source
        for source, codes in sources.items()
    )
    return Drawing(
        "Where each market stands",
        table(header, map(_country_row, rows), "numbers dense"),
        f"Data: {credit}. * The rental yield is assumed to be 5%. \N{DAGGER} An estimate is on a "
        "bound. Growth is real. The tipping point is the change in the mortgage rate at which "
        "long-run gaps cross 15%. Prices at risk is the 1-in-20 change over three "
        "years, in the paper's model.",
    )


def _country_row(row: dict[str, Any]) -> list[Any]:
    def cell(name: str, show: Callable[[float], Any], absent: str = "none") -> Sortable:
        return Sortable(absent if row[name] is None else show(row[name]), row[name])

    def signed(value: float) -> str:
        return percent(value, signed=True)

    def mood(value: float) -> Any:
        flag = html.Span("bubble", className="flag") if row["bubble_regime"] else None
        return [flag, number(value, 3)]

    marks = "*" * (row["yield_source"] == "assumed") + "\N{DAGGER}" * row["on_bound"]
    name = [html.A(row["name"], href=estimate_address(row["country"])), f" {marks}"]
    is_unknown = row["stability"] not in ("stable", "unstable")
    return [
        Sortable(name, row["name"]),
        Sortable(row["last_quarter"], row["last_quarter"]),
        cell("deviation", signed),
        cell("sentiment", mood),
        cell("price_growth", signed, "no real prices"),
        cell(
            "distance_to_tipping_rate",
            tipping_distance,
            "not known" if is_unknown else "none found",
        ),
        Sortable(row["stability"].replace("the ", ""), row["stability"]),
        cell("prices_at_risk", percent, "withheld"),
        explore_link(row, "Explore policy from here"),
    ]


def left_out(scene: Scene) -> Drawing | None:
    """The stored countries that cannot be estimated, grouped by what they lack."""
    names = defaultdict(list)
    for row in rows_of(scene.result.tables["left_out"]):
        names[row["reason"].replace(row["name"], "It")].append(row["name"])
    rows = ([", ".join(group), reason] for reason, group in names.items())
    return (
        Drawing("Stored, but not estimated", table(("Country", "Why"), rows, "prose"), "")
        if names
        else None
    )


def published(scene: Scene) -> Drawing | None:
    """After the paper's Figure 7: the eight countries on sketches of the two pitchforks."""
    if scene.result.summary["countries"]:
        return None
    theme, places = scene.theme, scene.result.tables["published"]
    margin, is_gentle = places["stability_margin"], places["critical_discount"] > 1
    x = np.linspace(-0.02, 0.025, 451)
    title = "The discount factor R less its critical value; higher rates lie to the right"
    figure = Figure(theme, Axis(title, x[0], x[-1]), Axis("", -2, 2.1))
    figure.shade(x, x < 0, 0.07)
    arm, left, right = (
        5 * np.sqrt(np.abs(x)),
        np.where(x < 1e-9, 0, np.nan),
        np.where(x > -1e-9, 0, np.nan),
    )
    figure.line(*joined(x, 1 + right, 1 + left + arm, 1 + left - arm, right - 1), theme.ink)
    unstable = joined(x, 1 + left, left - 1, right - 1 + arm, right - 1 - arm)
    figure.line(*unstable, theme.muted, width=1.2, dash="4px,3px")
    level = np.where(is_gentle, 1, -1)
    figure.dots(margin, level, theme.accent, size=12)
    for rank, index in enumerate(np.argsort(margin)):
        height = level[index] + (0.15 if rank % 2 else -0.15)
        figure.label(
            margin[index],
            height,
            f"<b>{places['country'][index]}</b>",
            theme.accent,
            "middle center",
        )
    figure.label(
        0.001,
        1.5,
        "Below the threshold, prices settle in a lasting bubble or slump",
        theme.ink,
        "middle right",
    )
    figure.label(-0.001, -1.5, "Below the threshold, prices run away", theme.ink, "middle left")
    drawn = figure.to_dict()
    drawn["layout"]["yaxis"]["visible"] = False
    drawn["layout"]["margin"]["l"] = 24
    return Drawing(
        "How close the paper's eight countries were to the threshold",
        drawn,
        "After the paper's Figure 7. The dots are its estimates; the curves are sketches of the "
        "steady states, dashed where unstable. To see today's markets, download the OECD's data or "
        "drop in a spreadsheet, on the left.",
        height=440,
    )
