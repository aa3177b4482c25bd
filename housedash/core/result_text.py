"""Short views of a result: text for a terminal, and HTML for a notebook."""

import textwrap
from collections.abc import Iterable, Sequence
from html import escape
from typing import NamedTuple

from housedash.core.fields import Value

_WIDTH = 100
_VALUES_SHOWN, _WARNINGS_SHOWN = 8, 3  # In the text. The HTML shows all of them.
_LEFT = 'style="text-align: left"'


class Outline(NamedTuple):
    """A result without the contents of its tables.

    Attributes:
        summary: The name, value and unit of each entry.
        tables: The name, number of rows and column names of each table.
    """

    origin: str
    verdict: str
    summary: Sequence[tuple[str, Value | None, str]]
    tables: Sequence[tuple[str, int, Sequence[str]]]
    warnings: Sequence[str]


def as_text(outline: Outline) -> str:
    """About ten lines at most, however large the result is."""
    values = [f"{name}={_shown(value)[:30]}" for name, value, _ in outline.summary]
    tables = [f"{name} ({rows:,} x {len(columns)})" for name, rows, columns in outline.tables]
    warnings = [_short(warning, 90) for warning in outline.warnings]
    parts = {
        "verdict": _short(outline.verdict, 260),
        "summary": _first(values, _VALUES_SHOWN, ", "),
        "tables": _first(tables, _VALUES_SHOWN, ", "),
        "warnings": _first(warnings, _WARNINGS_SHOWN, " "),
    }
    lines = (
        textwrap.fill(text, _WIDTH, initial_indent=f"  {name}: ", subsequent_indent="    ")
        for name, text in parts.items()
        if text
    )
    return "\n".join([f"Result({outline.origin})", *lines])


def as_html(outline: Outline) -> str:
    """The verdict, the warnings, the whole summary with its units, and a list of the tables."""
    summary = [(name, _shown(value), unit) for name, value, unit in outline.summary]
    tables = [(name, f"{rows:,}", ", ".join(columns)) for name, rows, columns in outline.tables]
    parts = [
        f"<p><small>{escape(outline.origin)}</small><br><b>{escape(outline.verdict)}</b></p>",
        *(f"<p><i>{escape(warning)}</i></p>" for warning in outline.warnings),
        _table(("Summary", "Value", "Unit"), summary),
        _table(("Table", "Rows", "Columns"), tables),
    ]
    # The classes keep Jupyter from reading the text between two dollar signs as mathematics.
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'


def _table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    def line(tag: str, cells: Iterable[str]) -> str:
        return f"<tr>{''.join(f'<{tag} {_LEFT}>{escape(cell)}</{tag}>' for cell in cells)}</tr>"

    body = "".join(line("td", row) for row in rows)
    return f"<table><thead>{line('th', header)}</thead><tbody>{body}</tbody></table>" * bool(rows)


def _shown(value: Value | None) -> str:
    return f"{value:.5g}" if isinstance(value, float) else str(value)


def _short(text: str, width: int) -> str:
    return textwrap.shorten(text, width, placeholder=" ...")


def _first(items: Sequence[str], count: int, separator: str) -> str:
    more = [f"and {len(items) - count} more"] * (len(items) > count)
    return separator.join([*items[:count], *more])
