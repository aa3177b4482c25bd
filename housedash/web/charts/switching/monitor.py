"""The Monitor's table and heat map, and the paper's own picture of its eight countries."""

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
from housedash.models.switching.estimation.bubbles import OVERVALUED
from housedash.models.switching.long_run import LARGE
from housedash.runner.links import to_address
from housedash.runner.scenario import Scenario
from housedash.web.charts.figure import Axis, Figure, joined, plain_text, typed
from housedash.web.controls import aria
from housedash.web.declarations import Drawing, Scene
from housedash.web.tables import Sortable, rows_of, table

_KEY = (
    " A tipping point of \N{MINUS SIGN}1 means that a rate cut of 1 point would start large "
    "swings. A plus is worse: the market is already past it. The full key is under the table."
)
# For each measure: the title, its neutral value, and its d3 format.
_MEASURES = {
    "deviation": ("Overvaluation, % of the fundamental price", 0, ".0%"),
    "sentiment": ("Sentiment: above 1, beliefs widen any gap from the fundamental", 1, ".2f"),
    "price_growth": ("Growth of real prices over three years", 0, ".0%"),
}
NO_TIPPING_POINT = "none"


def outlook_link(values: Mapping[str, Any], kind: str = "") -> Component:
    """A link to Outlook, where a policy's path starts from the country's latest quarter."""
    text = "Explore policy from here"
    address = f"outlook?{urlencode({'country': values['country']})}"
    return html.A(text, href=address, className=kind, **aria(label=f"{text}: {values['name']}"))


def explore_link(values: Mapping[str, Any], text: str, kind: str = "") -> Component:
    """A link to the model's page, on a country's estimates and in its latest state."""
    name = f"{values['name'][:80]}, estimated to {values['last_quarter']}"
    own = {key: values[key] for key in MODEL.parameters.declared() if key in values}
    try:
        address = to_address(Scenario.starting_from(MODEL, name, own))
    except InputError:
        return html.Span("outside the model's range", className="help")
    return html.A(text, href=address, className=kind, **aria(label=f"{text}: {values['name']}"))


def estimate_address(country: str) -> str:
    """The address of a country's own page."""
    return f"estimate?{urlencode({'estimate.country': country})}"


def tipping_distance(change_needed: float) -> str:
    """The change in the mortgage rate that takes a market to its tipping point."""
    return f"{number(100 * change_needed, 1, signed=True)} pts"


def heat_map(scene: Scene) -> Drawing | None:
    """One row a country, one cell a quarter."""
    theme, tables = scene.theme, scene.result.tables
    if not (history := tables["history"]):
        return None
    title, middle, style = _MEASURES[scene.settings.measure]
    places = (rows_of(tables["countries"]) + rows_of(tables["aggregates"]))[::-1]
    codes = [place["country"] for place in places]
    names = [plain_text(place["name"][:24]) for place in places]
    years = np.arange(history["year"].min(), history["year"].max() + 0.1, 0.25)
    cells = np.full((len(codes), len(years)), np.nan)
    row = [codes.index(code) for code in history["country"].tolist()]
    cells[row, years.searchsorted(history["year"])] = history[scene.settings.measure]
    # Each side of the scale reaches its own extreme, so that no value is cut off.
    known = cells[np.isfinite(cells)]
    low, high = known.min(initial=middle - 0.01), known.max(initial=middle + 0.01)
    neutral = (middle - low) / (high - low)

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
            "zmin": low,
            "zmax": high,
            "colorscale": [[0, theme.accent], [neutral, theme.grid], [1, theme.danger]],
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
    note = "Each country is measured against its own history."
    height = min(max(60 + 14 * len(codes), 170), 900)
    return Drawing(title, drawn, note, height, hint="Click a row for its details.")


def countries(scene: Scene) -> Drawing | None:
    """The latest standing of each country, and then of each group of countries."""
    result = scene.result
    own, groups = rows_of(result.tables["countries"]), rows_of(result.tables["aggregates"])
    is_shipped = bool(result.summary["is_shipped"])
    header = (
        "Country",
        "Latest",
        "Overvaluation",
        "Sentiment",
        "Last explosive boom",
        "3-year growth",
        "Prices at risk",
        "Tipping point",
        "Next",
    )
    rows = [_country_row(row, has_page=not is_shipped) for row in own]
    rows += [_country_row(row, has_page=True, is_group=True) for row in groups]
    body = [
        html.P([html.Span(" ".join(result.warnings), className="warning"), _KEY], className="note"),
        table(header, rows, "numbers dense standing"),
    ]
    title = "Where each market stands"
    if is_shipped:
        title = (
            f"Where each market stood, on built-in estimates from {result.summary['estimated_on']}"
        )
    return Drawing(title, html.Div(body), _key_to_the_table(own + groups))


def _key_to_the_table(rows: list[dict[str, Any]]) -> str:
    sources = defaultdict(list)
    for row in rows:
        sources[f"{row['source']}; vintage: {row['vintage']}"].append(row["country"])
    credit = "; ".join(
        f"{source} ({', '.join(codes)})" if len(sources) > 1 else source
        for source, codes in sources.items()
    )
    return (
        "Overvaluation is the price-to-rent ratio against the country's own average. A bubble is "
        f"flagged where it is above {percent(OVERVALUED)} and sentiment is above 1, which means "
        "that beliefs are widening the gap. Prices at risk is the change in real prices over three "
        "years that one outcome in 20 falls below; it comes from Outlook's statistical fan. The "
        "tipping point is the change in the mortgage rate at which the model's long-run swings "
        f"cross {percent(LARGE)}: a negative number is the cut that would start large swings, and "
        "a positive one is the rise that would end them. * The rental yield is assumed to be 5%, "
        "and the tipping point depends on that. \N{DAGGER} An estimate is on a bound. "
        f"Data: {credit}."
    )


def _country_row(row: dict[str, Any], *, has_page: bool, is_group: bool = False) -> list[Any]:
    def cell(name: str, show: Callable[[float], Any], absent: str = "no real prices") -> Sortable:
        return Sortable(absent if row[name] is None else show(row[name]), row[name])

    def signed(value: float) -> str:
        return percent(value, signed=True)

    flag = html.Span("bubble", className="flag") if row["bubble_regime"] else None
    marks = "*" * (row["yield_source"] == "assumed") + "\N{DAGGER}" * row["on_bound"]
    name = [
        html.A(row["name"], href=estimate_address(row["country"])) if has_page else row["name"],
        f" (a group, not counted) {marks}" if is_group else f" {marks}",
    ]
    return [
        Sortable(name, row["name"]),
        Sortable(row["last_quarter"], row["last_quarter"]),
        cell("deviation", lambda value: [flag, signed(value)]),
        cell("sentiment", lambda value: number(value, 3)),
        Sortable(_last_boom(row), row["last_boom_end"] or None),
        cell("price_growth", signed),
        cell("prices_at_risk", percent),
        cell("distance_to_tipping_rate", tipping_distance, NO_TIPPING_POINT),
        [outlook_link(row), " \N{MIDDLE DOT} ", explore_link(row, MODEL.title)],
    ]


def _last_boom(row: dict[str, Any]) -> Any:
    if row["is_exuberant"]:
        return html.B(f"since {row['last_boom_start']}", className="warning")
    if row["last_boom_end"]:
        return f"{row['last_boom_start']} to {row['last_boom_end']}"
    return "not tested" if row["bsadf"] is None else "none"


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
        "steady states, dashed where unstable. The paper's data end in 2017.",
        height=340,
    )
