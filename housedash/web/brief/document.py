"""The brief as components, from which both its HTML file and its Word file are made."""

from copy import copy
from typing import Any

from dash import html
from dash.development.base_component import Component

from housedash.web import images
from housedash.web.brief.contents import Contents, parts_of
from housedash.web.controls import data
from housedash.web.declarations import SIDE_BY_SIDE
from housedash.web.tables import table

_WIDTH, _HEIGHT, _TALL = 680, 240, 320  # Of a chart, in pixels. Its type is then legible on A4.


def compose(contents: Contents) -> tuple[list[Component | None], list[dict[str, Any]]]:
    """The document's body, and the figures that its images stand for, in order."""
    view, notes = contents.view, contents.preface.notes
    figures: list[dict[str, Any]] = []
    headline, *further = contents.verdicts or ["No result could be computed."]
    imprint = [view.page.title, contents.subject, contents.imprint]
    body = [
        html.Header(
            [
                html.P(" \N{MIDDLE DOT} ".join(filter(None, imprint)), className="imprint"),
                html.H1(contents.title),
            ]
        ),
        *(html.P(line, className="verdict") for line in headline.splitlines()),
        *map(html.P, further),
        _key_figures(contents),
        html.P(contents.models_in_words, className="note") if contents.models_in_words else None,
        *([html.H2("Notes"), html.P(notes, className="notes")] if notes else ()),
        *_changes(contents),
        html.H2("Charts and tables"),
        *_panels(contents, figures),
        *_listed("Caveats", contents.caveats),
        *_parameters(contents),
        *_listed("Citations", contents.citations),
        html.H2("Version and link"),
        html.P([f"Made with {contents.imprint}. ", html.A(contents.link, href=contents.link)]),
    ]
    return body, figures


def children_of(node: object) -> Any:
    """What a component holds."""
    return getattr(node, "children", None)


def classes_of(node: object) -> set[str]:
    """A component's CSS classes."""
    return set((getattr(node, "className", None) or "").split())


def _listed(heading: str, items: list[str]) -> list[Component]:
    return [html.H2(heading), html.Ul([html.Li(item) for item in items])] if items else []


def _key_figures(contents: Contents) -> Component | None:
    """The page's tiles as a table."""
    tiles = contents.view.page.tiles
    if not (tiles and contents.has_headline):
        return None
    rows = []
    for tile in tiles:
        result, baseline, *_ = contents.outcomes[tile.experiment]
        before = [tile.text(baseline)] if baseline else []
        rows.append([tile.label, *before, html.B(tile.text(result)), tile.caption_for(result)])
    cases = ("Baseline", "Scenario") if len(rows[0]) == 4 else ("Value",)
    return table(("Key figure", *cases, "Note"), rows, "key-figures")


def _changes(contents: Contents) -> list[Component]:
    if not contents.view.page.presets:
        chosen = table(("Choice", "Set to"), contents.choices, "changes")
        return [html.H2("What was chosen"), chosen] if contents.choices else []
    heading, start = html.H2("What changed"), f"Starting point: {contents.start}."
    if not contents.changes:
        return [heading, html.P(f"{start} Nothing was changed.")]
    header = ("Change", "Baseline", "Scenario")
    return [heading, html.P(start), table(header, contents.changes, "changes")]


def _panels(contents: Contents, figures: list[dict[str, Any]]) -> list[Component]:
    """Every chart and table that could be drawn, in the page's order."""
    view = contents.view
    panels: list[Component] = []
    for part in parts_of(view)[1:]:
        is_there = contents.outcomes.keys() >= set(view.page.experiments_of(part))
        if not (is_there and (drawing := view.drawing(part))):
            continue
        body = drawing.body
        if isinstance(body, dict):
            is_tall = part != SIDE_BY_SIDE and view.page.panel(part).shape == "tall"
            height = min(drawing.height or (_TALL if is_tall else _HEIGHT), 860)
            figures.append(images.at_size(body, _WIDTH, height))
            kind = "noted" * bool(drawing.note.strip())
            body = html.Img(alt=drawing.title, className=kind, **data(figure=len(figures) - 1))
        parts = [html.H3(drawing.title), _without_buttons(body), html.Figcaption(drawing.note)]
        panels.append(html.Figure(parts))
    return panels


def _without_buttons(content: Any) -> Any:
    """A button that only acts is dropped. Any other, such as a heading that sorts, becomes text."""
    if isinstance(content, list | tuple):
        return [_without_buttons(item) for item in content]
    if isinstance(content, html.Button):
        return None if "adopt" in classes_of(content) else children_of(content)
    if children_of(content) is not None:
        content = copy(content)
        content.children = _without_buttons(content.children)
    return content


def _parameters(contents: Contents) -> list[Component]:
    """A model's page lists its parameters. On any other, the choices have said it all."""
    scenario = contents.view.scenario
    if not contents.view.page.presets:
        return []
    fields = {name: scenario.field(name) for name in contents.parameters}
    rows = [
        [
            field.label,
            field.symbol,
            *(field.show(getattr(p, name)) for p in (scenario.baseline, scenario.parameters)),
            contents.source_of(name),
        ]
        for name, field in fields.items()
        if scenario.is_active(name)
    ]
    header = ("Parameter", "Symbol", "Baseline", "Scenario", "Source")
    return [html.H2("Parameters"), table(header, rows, "prose")]
