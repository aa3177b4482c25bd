"""Tables on the page."""

from collections.abc import Iterable, Sequence
from typing import Any

from dash import html
from dash.development.base_component import Component


def table(
    header: Sequence[str], rows: Iterable[Sequence[Any]], kind: str = "numbers", caption: str = ""
) -> Component:
    """A table whose first column heads its rows. `kind` is "numbers" or "prose"."""
    head = html.Thead(html.Tr([html.Th(text, scope="col") for text in header]))
    body = [html.Tr([html.Th(first, scope="row"), *map(html.Td, rest)]) for first, *rest in rows]
    return html.Table(
        [html.Caption(caption) if caption else None, head, html.Tbody(body)], className=kind
    )


def with_baseline(value: str, baseline: str) -> list[Any]:
    """A cell that shows the baseline's value in grey beneath its own, where they differ."""
    return [
        value or "\N{NO-BREAK SPACE}",
        html.Small(f"({baseline})") if baseline not in ("", value) else None,
    ]
