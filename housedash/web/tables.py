"""Tables on the page."""

import json
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

from dash import html
from dash.development.base_component import Component

from housedash.core.result import Table
from housedash.runner.workbooks import rows_in


class Sortable(NamedTuple):
    """A cell, and the value by which its column sorts. None sorts last."""

    content: Any
    value: float | str | None


def table(
    header: Sequence[str], rows: Iterable[Sequence[Any]], kind: str = "numbers", caption: str = ""
) -> Component:
    """A table whose first column heads its rows. `kind` is its CSS class: "numbers" or "prose"."""
    rows = list(rows)
    sorts = [isinstance(cell, Sortable) for cell in rows[0]] if rows else [False] * len(header)
    head = [
        html.Th(html.Button(text, className="sort") if sort else text, scope="col")
        for text, sort in zip(header, sorts, strict=True)
    ]
    body = [
        html.Tr([_cell(html.Th, first, scope="row"), *(_cell(html.Td, cell) for cell in rest)])
        for first, *rest in rows
    ]
    parts = [
        html.Caption(caption) if caption else None,
        html.Thead(html.Tr(head)),
        html.Tbody(body),
    ]
    return html.Table(parts, className=kind)


def _cell(tag: Callable[..., Component], cell: Any, **props: Any) -> Component:
    if isinstance(cell, Sortable):
        return tag(cell.content, **props, **{"data-value": json.dumps(cell.value)})
    return tag(cell, **props)


def rows_of(columns: Table) -> list[dict[str, Any]]:
    """A result's table as rows, with None in place of NaN."""
    return [dict(zip(columns, row, strict=True)) for row in rows_in(columns)]


def with_baseline(value: str, baseline: str) -> list[Any]:
    """A cell that shows the baseline's value in grey beneath its own, where they differ."""
    return [
        value or "\N{NO-BREAK SPACE}",
        html.Small(f"({baseline})") if baseline not in ("", value) else None,
    ]
