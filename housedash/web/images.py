"""Figures for files: at a fixed size, and with all that a reader needs who never saw the page."""

import html
import json
import math
import re
import textwrap
from collections.abc import Mapping
from typing import Any

from housedash.core.errors import InputError
from housedash.runner.cache import VERSION
from housedash.runner.scenario import key_of
from housedash.web import captions
from housedash.web.charts.figure import plain_text, spread
from housedash.web.declarations import Panel
from housedash.web.view import View

Plot = dict[str, Any]
_FONT = "Arial, Helvetica, sans-serif"  # A file cannot use the page's own font.
_WIDTH, _PLOT_HEIGHT, _EDGE = 760, 380, 20  # In pixels, like all lengths here.
_LEADER = 26  # The length of the line that joins a label to the end of its own line.
_LINE_SPACING, _LETTER_WIDTH = 1.3, 0.5  # As multiples of the font's size.
_WIDE_LETTER = 0.62  # In bold, and in the wider font of a computer that has no Arial.


def at_size(figure: Plot, width: int, height: int) -> Plot:
    """The figure at this size, with each label in its right margin joined to its line."""
    layout = figure["layout"] | {"width": width, "height": height}
    layout["font"] = layout["font"] | {"family": _FONT}
    data = [trace for trace in figure["data"] if trace.get("meta") != "hover"]
    meta = data[-1].get("meta") if data else None
    if not (isinstance(meta, dict) and (ends := meta.get("ends"))):
        return {"data": data, "layout": layout}

    *marks, labels = data
    count, margin = len(ends), layout["margin"]
    size = labels["textfont"]["size"]
    texts, colours = labels["text"][-count:], labels["textfont"]["color"][-count:]
    letters = max(len(html.unescape(line)) for text in texts for line in _lines(text))
    room = min(max(margin["r"], round(letters * _WIDE_LETTER * size)), width // 3)
    layout["margin"] = margin = margin | {"r": room + _LEADER}
    across, up = width - margin["l"] - margin["r"], height - margin["t"] - margin["b"]
    places = [_place(layout["yaxis"], end) for end in ends]
    heights = _centred(places, int(up / (_LINE_SPACING * size)))
    lines = {
        f" {trace.get('name')}": trace["line"]
        for trace in marks
        if "fill" not in trace and "line" in trace
    }
    on_paper = {"xref": "paper", "yref": "paper"}
    layout["shapes"], layout["annotations"] = (
        list(layout.get(k, ())) for k in ("shapes", "annotations")
    )
    for text, colour, place, level in zip(texts, colours, places, heights, strict=True):
        # A leader in the line's own style also tells apart lines that end at the same point.
        line = lines.get(text, {})
        style = {
            "color": colour,
            "width": line.get("width", 0.6),
            "dash": line.get("dash", "solid"),
        }
        start, bend, end = (1 + pixels / across for pixels in (3, 10, _LEADER))
        thin = {"color": colour, "width": 0.6}
        layout["shapes"] += [
            {"type": "line", "x0": start, "y0": place, "x1": bend, "y1": level, "line": thin}
            | on_paper,
            {"type": "line", "x0": bend, "y0": level, "x1": end, "y1": level, "line": style}
            | on_paper,
        ]
        layout["annotations"].append(
            _words(text, size, colour) | {"x": end, "y": level, "yanchor": "middle"}
        )
    others = labels | {"text": [*labels["text"][:-count], *[""] * count], "meta": None}
    return {"data": [*marks, others], "layout": layout}


def _lines(label: str) -> list[str]:
    """A label's lines, without Plotly's markup."""
    return [re.sub("<[^>]*>", "", line) for line in label.split("<br>")]


def _place(axis: Mapping[str, Any], value: float) -> float:
    """How far up the axis a value lies, from 0 to 1. A line that leaves the chart gets its edge."""
    low, high = axis["range"]
    at = math.log10(max(value, 10**low)) if axis["type"] == "log" else value
    return float(min(max((at - low) / (high - low), 0), 1))


def _centred(places: list[float], rows: int) -> list[float]:
    """Heights for labels that clear each other, each crowd of them centred on its lines."""
    upwards = spread(places, 0, 1, rows)
    downwards = spread([1 - place for place in reversed(places)], 0, 1, rows)
    return [(a + 1 - b) / 2 for a, b in zip(upwards, reversed(downwards), strict=True)]


def _words(text: str, size: float, colour: str) -> dict[str, Any]:
    where = {"xref": "paper", "yref": "paper", "xanchor": "left", "align": "left"}
    font = {"size": size, "color": colour}
    return where | {"text": text, "font": font, "showarrow": False, "borderpad": 0}


def standing_alone(view: View, panel: Panel) -> Plot:
    """A panel's chart under its title, its country and what changed, above its note and source."""
    drawing = view.drawing(panel.name)
    if not (drawing and isinstance(drawing.body, dict)):
        raise InputError("There is no chart to save here.")
    theme = view.theme
    figure = at_size(drawing.body, _WIDTH - _EDGE, drawing.height or _PLOT_HEIGHT)
    layout = figure["layout"]
    has_grey = view.scenario.pinned and theme.baseline in json.dumps(figure["data"])
    above = [
        (drawing.title, 17, theme.ink),
        (_scenario_in_words(view, panel) + " Grey is the baseline." * has_grey, 12.5, theme.ink),
    ]
    below: list[tuple[str, float, str]] = [
        (" ".join(view.warnings(panel.name)), 11, theme.danger),
        (drawing.note, 11, theme.muted),
        (_source(view, panel), 11, theme.muted),
    ]
    margin = layout["margin"] | {"l": layout["margin"]["l"] + _EDGE // 2}
    margin["r"] += _EDGE // 2
    left = {"x": 0, "xshift": _EDGE - margin["l"], "yanchor": "top"}
    heading, heading_height = _stacked(above)
    footing, footing_height = _stacked(below)
    top = margin["t"] + heading_height + 8
    layout["annotations"] = [
        *layout.get("annotations", ()),
        *(words | left | {"y": 1, "yshift": top - down} for words, down in heading),
        *(words | left | {"y": 0, "yshift": -margin["b"] - 8 - down} for words, down in footing),
    ]
    room = {"t": top + _EDGE, "b": margin["b"] + 8 + footing_height + _EDGE // 2}
    layout["height"] += sum(room[side] - margin[side] for side in room)
    layout |= {"width": _WIDTH, "margin": margin | room}
    return figure


def _stacked(paragraphs: list[tuple[str, float, str]]) -> tuple[list[tuple[Plot, int]], int]:
    """Wrapped paragraphs, each with its distance from the top, and their height in all."""
    placed, down = [], 0
    for text, size, colour in paragraphs:
        letters = int((_WIDTH - 2 * _EDGE) / (_LETTER_WIDTH * size))
        if lines := textwrap.wrap(captions.xml_text(text).strip(), letters):
            placed.append((_words("<br>".join(map(plain_text, lines)), size, colour), down))
            down += round(len(lines) * _LINE_SPACING * size) + 5
    return placed, down


def _scenario_in_words(view: View, panel: Panel) -> str:
    page, scenario = view.page, view.scenario
    summary = view.outcomes.of(panel.experiment).result.summary
    if page.presets:
        said = [
            f"{label}: {new}" if old == new else f"{label}: from {old} to {new}"
            for label, old, new in captions.changes(scenario)
        ]
        said += [
            f"{scenario.field(key).label}: {scenario.field(key).show(scenario.value(key))}"
            for key in (
                key_of(panel.experiment, name) for name in scenario.changes_in(panel.experiment)
            )
        ]
    else:
        said = [f"{label}: {value}" for label, value in captions.choices(page, scenario, summary)]
    sentences = [captions.subject(page, scenario, summary), "; ".join(said)]
    return " ".join(f"{sentence}." for sentence in sentences if sentence)


def _source(view: View, panel: Panel) -> str:
    result = view.outcomes.of(panel.experiment).result
    authors = [line.partition(". ")[0] for line in view.page.model.citation.splitlines()]
    after = f", after {'; '.join(authors)}" * bool(authors)
    data = "".join(f" Data: {source.rstrip('.')}." for source in captions.data_sources([result]))
    return f"Source: housedash {VERSION}, {view.page.title}{after}.{data}"
