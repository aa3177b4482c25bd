"""Outlook's tables: benefits and costs by year, how each model reads the policy, and studies."""

from typing import Any

from dash import html
from dash.development.base_component import Component

from housedash.core.words import number
from housedash.models import MODELS
from housedash.studies.outlook.paths import OUTCOMES, YEARS
from housedash.studies.outlook.words import range_in_words, signed
from housedash.studies.published import THIN_EVIDENCE
from housedash.web.declarations import Drawing, Overlaid, Scene
from housedash.web.tables import rows_of, table

_MEANINGS = {
    "price": "Against no change",
    "overvaluation": "Price above what rents justify; lower is the benefit",
    "rent": "Higher is a cost to tenants",
    "output": "Lower is a cost",
    "young_ownership": "Lower is a cost",
    "policy_rate": "After the central bank's own response",
}
_CURRENT = "Current scenario"


def by_year(scene: Scene) -> Drawing | None:
    """Each outcome in each model that gives it, for years 1 to 5. Saved scenarios add rows."""
    policy: Any = scene.scenario.parameters
    cases = [Overlaid(_CURRENT, scene.result)] * bool(policy.moved) + list(scene.overlaid)
    if not cases:
        return None
    found = [(case, rows_of(case.result.tables["by_year"])) for case in cases]
    groups = [
        _outcome_rows(
            outcome,
            [
                (case.name if scene.overlaid else None, row)
                for model in MODELS
                for case, rows in found
                for row in rows
                if (row["outcome"], row["model"]) == (outcome, model)
            ],
        )
        for outcome in OUTCOMES
    ]
    dates = {tuple(case.result.tables["fan"]["date"][3::4]) for case in cases}
    years = [f"Year {year}" for year in range(1, len(YEARS) + 1)]
    titles: list[Any] = (
        [*zip(years, map(html.Small, *dates), strict=True)] if len(dates) == 1 else years
    )
    titles = ["Effect on", "Model", *["Scenario"] * bool(scene.overlaid), *titles]
    head = html.Thead(html.Tr([html.Th(title, scope="col") for title in titles]))
    described = (
        f"{case.name}: {case.result.summary['name']}, with {case.result.summary['policy']}."
        for case in cases
    )
    note = " ".join(described) if scene.overlaid else ""
    hint = (
        "To set the cap, the rate and a package side by side, keep each under Scenarios and tick "
        "Overlay."
    ) * (not scene.overlaid)
    kind = "by-year compared" if scene.overlaid else "by-year"
    body = html.Table([head, *filter(None, groups)], className=kind)
    return Drawing("Benefits and costs, year by year", body, note, hint=hint)


def _outcome_rows(outcome: str, rows: list[tuple[str | None, dict[str, Any]]]) -> Component | None:
    lines: list[Component] = []
    before = None
    for name, row in rows:
        cells: list[Component] = []
        if not lines:
            label: list[Any] = [OUTCOMES[outcome].label, html.Small(_MEANINGS[outcome])]
            cells.append(html.Th(label, scope="rowgroup", rowSpan=len(rows)))
        cells.append(html.Td(MODELS[row["model"]].title if row["model"] != before else None))
        cells += [] if name is None else [html.Td(name)]
        cells += [html.Td(_cell(outcome, row[year]), className="number") for year in YEARS]
        lines.append(html.Tr(cells))
        before = row["model"]
    return html.Tbody(lines) if lines else None


def _cell(outcome: str, value: float) -> str:
    if outcome == "policy_rate":
        return f"{number(10_000 * value, signed=True)} bp"
    if OUTCOMES[outcome].unit == "difference":
        return f"{number(100 * value, 1, signed=True)} pts"
    return signed(value)


def models(scene: Scene) -> Drawing:
    """How each model takes the policy, or why it cannot."""
    rows = [
        [
            html.A(MODELS[row["model"]].title, href=row["model"]),
            [
                html.Span(row["reading"], className="reason" * (row["status"] != "answered")),
                html.Small(row["cautions"], className="warning") if row["cautions"] else None,
            ],
            row["band"] or "It has no band." * (row["status"] == "answered"),
        ]
        for row in rows_of(scene.result.tables["models"])
    ]
    header = ("Model", "How it takes the policy", "What its band covers")
    note = "The US boom takes no part, because it is tied to the years 1997 to 2007."
    return Drawing("The models behind the effect", table(header, rows, "prose readings"), note)


def published(scene: Scene) -> Drawing | None:
    """The studies of the same kind of move, whether or not they fit on the chart."""
    policy: Any = scene.scenario.parameters
    if not policy.moved:
        return None
    note = THIN_EVIDENCE * ("loan_to_value" in policy.moved)
    return studies(rows_of(scene.result.tables["published"]), note)


def studies(found: list[dict[str, Any]], note: str) -> Drawing:
    """Published estimates, each with its source and with its size for the user's move."""
    title = "Published estimates for this kind of move"
    if not found:
        none = "We have none. They are shown for one lever at a time: the cap, or the rate."
        return Drawing(title, html.P(none, className="reason"), note)
    rows = [
        [
            [row["move"], html.Small(row["study"])],
            [
                row["finding"],
                row["from_summary"] and html.Small("As reported in a summary of the study."),
            ],
            [_size(row), html.Small(row["scaling"])],
        ]
        for row in found
    ]
    header = ("Move and study", "Finding", "Effect on prices")
    return Drawing(title, table(header, rows, "prose readings"), note)


def _size(row: dict[str, Any]) -> str:
    low, high, estimate = row["estimate_low"], row["estimate_high"], row["estimate"]
    pieces = [
        "" if estimate is None else signed(estimate),
        "" if low is None else range_in_words(low, high),
    ]
    return ", ".join(filter(None, pieces)) or "No size is given"
