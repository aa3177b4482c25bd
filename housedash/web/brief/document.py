"""The brief as components. The browser makes them a file, with an image for each figure."""

from typing import Any

from dash import html
from dash.development.base_component import Component

from housedash.web.brief.contents import Contents
from housedash.web.controls import data
from housedash.web.declarations import HEADLINE
from housedash.web.tables import table


def compose(contents: Contents) -> tuple[list[Component | None], list[dict[str, Any]]]:
    """The document's body, and the figures that its images stand for, in order."""
    view, preface = contents.view, contents.preface
    figures: list[dict[str, Any]] = []
    headline, *further = contents.verdicts or ["No result could be computed."]
    has_headline = contents.outcomes.keys() >= set(view.page.experiments_of(HEADLINE))
    body = [
        html.Header(
            [html.P(f"{view.page.title} \N{MIDDLE DOT} {contents.imprint}"), html.H1(preface.title)]
        ),
        html.P(preface.notes, className="notes") if preface.notes else None,
        html.P(headline, className="verdict"),
        _tiles(contents) if has_headline else None,
        html.H2("What changed"),
        _changes(contents),
        *_listed("Further verdicts", further),
        html.H2("Charts and tables"),
        html.Div(_panels(contents, figures), className="panels"),
        html.H2("Parameters"),
        _parameters(contents),
        *_listed("Caveats", contents.caveats),
        *_listed("Citations", contents.citations),
        html.H2("Version and link"),
        html.P([f"Made with {contents.imprint}. ", html.A(contents.link, href=contents.link)]),
    ]
    return body, figures


def _listed(heading: str, items: list[str]) -> list[Component]:
    return [html.H2(heading), html.Ul([html.Li(item) for item in items])] if items else []


def _tiles(contents: Contents) -> Component:
    tiles = []
    for tile in contents.view.page.tiles:
        result, baseline, *_ = contents.outcomes[tile.experiment]
        below = [tile.caption_for(result)]
        below += [f"baseline {tile.text(baseline)}"] if baseline else []
        tiles.append(
            html.Div([tile.label, html.Strong(tile.text(result)), *map(html.Small, below)])
        )
    return html.Div(tiles, className="tiles")


def _changes(contents: Contents) -> Component:
    scenario = contents.view.scenario
    start = f"Starting point: {scenario.start_name}."
    if contents.choices:
        return table(("Choice", "Set to"), contents.choices, "numbers changes")
    if not contents.changes:
        return html.P(f"{start} Nothing was changed.")
    header = ("", "Pinned baseline" if scenario.pinned else "Start", "Scenario")
    return html.Div([html.P(start), table(header, contents.changes, "numbers changes")])


def _panels(contents: Contents, figures: list[dict[str, Any]]) -> list[Component]:
    """The overlay first, then the charts two abreast, then what needs the whole width."""
    view = contents.view
    panels: list[Component] = []
    wide: list[Component] = []
    for part in view.parts[1:]:
        is_there = contents.outcomes.keys() >= set(view.page.experiments_of(part))
        if not (is_there and (drawing := view.drawing(part))):
            continue
        body, is_wide = drawing.body, not isinstance(drawing.body, dict) or bool(drawing.height)
        if isinstance(body, dict):
            size = {"width": 900 if is_wide else 470, "height": drawing.height or 270}
            figures.append(body | {"layout": body["layout"] | size})
            body = html.Img(alt=drawing.title, **data(figure=len(figures) - 1))
        parts = [html.H3(drawing.title), body, html.Figcaption(_for_paper(drawing.note))]
        group = wide if is_wide and part not in view.page.overlay_parts else panels
        group.append(html.Figure(parts, className="wide" if is_wide else ""))
    return panels + wide


def _for_paper(note: str) -> str:
    """A note without its invitations to click."""
    sentences = note.replace(". ", ".\n").splitlines()
    return " ".join(s for s in sentences if not s.startswith(("Click", "Drag", "Choose")))


def _parameters(contents: Contents) -> Component:
    scenario = contents.view.scenario
    cases = {"Scenario": scenario.parameters}
    if contents.view.page.presets:
        cases["Baseline"] = scenario.baseline
    rows = [
        [
            field.label,
            field.symbol,
            *(field.show(getattr(p, name)) for p in cases.values()),
            contents.source_of(name),
        ]
        for name, field in scenario.parameters.declared().items()
        if scenario.is_active(name)
    ]
    return table(("Parameter", "Symbol", *cases, "Source"), rows, "prose")
