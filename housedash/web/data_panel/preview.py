"""The dialog that shows what was understood of a file, and takes corrections.

It is painted by assets/paint.js. Each input's name is its key in the corrections that the browser
sends back with the file.
"""

import re
from collections.abc import Mapping
from typing import Any

from dash import html
from dash.development.base_component import Component

from housedash.data.dataset import MEASURES
from housedash.data.naming import Candidate
from housedash.data.options import (
    ALL,
    DECIMAL_MARKS,
    SKIP,
    Options,
    measure_named,
    quarter_named,
)
from housedash.data.reading import Reading
from housedash.web.controls import aria, data
from housedash.web.tables import table

Corrections = Mapping[str, str]

_ROWS_SHOWN = 400
_AUTOMATIC = {"": "Automatic"}
# A message's advice names a flag of the command line. Here a field does the same.
_ADVICE = {
    "measure": "Set the measure of the series that you want.",
    "country": "Type its country or region.",
    "start": "Fill it, or keep one side with From and To.",
    "decimal": "Set the decimal mark below.",
    "date-order": "Set the order of dates below.",
    "encoding": "You can set the encoding below.",
    "sheet": "Name one sheet below.",
}
_FLAG = re.compile(rf" --({'|'.join(_ADVICE)})\b")


def options(corrections: Corrections) -> Options:
    """What the dialog's inputs say."""
    given = {key: text.strip() for key, text in corrections.items() if text.strip()}

    def by_series(prefix: str) -> dict[str, str]:
        return {k.removeprefix(prefix): text for k, text in given.items() if k.startswith(prefix)}

    order = given.get("date_order")
    return Options(
        countries=by_series("country"),
        measures={key: measure_named(text) for key, text in by_series("measure").items()},
        start=quarter_named(given.get("start")),
        end=quarter_named(given.get("end")),
        decimal=DECIMAL_MARKS.get(given.get("decimal", "")),
        date_order="dmy" if order == "dmy" else "mdy" if order == "mdy" else None,
        encoding=given.get("encoding"),
        sheet=given.get("sheet"),
        name=given.get("name"),
        source=given.get("source"),
        vintage=given.get("vintage"),
    )


def dialog(file_name: str, outcome: Reading | str, corrections: Corrections) -> list[Any]:
    """The dialog's content, for a file that was read or for the message of one that was not."""
    reading = outcome if isinstance(outcome, Reading) else None
    count = len(reading.kept()) if reading else 0
    buttons = [
        html.Button("Cancel", id="data-cancel"),
        html.Button(
            f"Import {count} series" if count else "Import", id="data-import", disabled=not count
        ),
    ]
    return [
        html.H2(file_name, id="data-preview-title"),
        *(_findings(outcome, corrections) if isinstance(outcome, Reading) else [_fault(outcome)]),
        _fields(reading, corrections),
        html.Div(buttons, className="buttons"),
    ]


def without_advice(message: str) -> str:
    """A message up to the sentence that names a flag."""
    flag = _FLAG.search(message)
    return "".join(message[: flag.start()].rpartition(". ")[:2]) if flag else message


def _for_page(message: str) -> str:
    flag = _FLAG.search(message)
    return without_advice(message) + (_ADVICE[flag[1]] if flag else "")


def _fault(message: str) -> Component:
    return html.P(_for_page(message), className="warning")


def _findings(reading: Reading, corrections: Corrections) -> list[Component]:
    every, kept = reading.candidates, reading.kept()
    faults = sum(bool(each.fault) for each in every)
    lead: list[Any] = [f"{len(kept)} of {len(every)} series will be imported"]
    lead.append(f": {reading.dataset().summary()}. " if kept else ". ")
    if faults:
        need = f"{faults} {'needs' if faults == 1 else 'need'} your attention."
        lead.append(html.Span(need, className="warning"))
    # A series that the user has corrected stays at the top, where she is working.
    ordered = sorted(
        every,
        key=lambda each: (
            0 if each.fault or _is_corrected(each, corrections) else 1 if each.series else 2
        ),
    )
    rows = [_row(each) for each in ordered[:_ROWS_SHOWN]]
    caption = f"and {len(every) - _ROWS_SHOWN} more" if len(every) > _ROWS_SHOWN else ""
    header = ("In the file", "Country or region", "Measure", "What was read")
    return [
        html.P(lead),
        *(html.P(_for_page(note), className="help") for note in reading.notes[:5]),
        html.Div(table(header, rows, "prose", caption), id="data-series"),
    ]


def _is_corrected(each: Candidate, corrections: Corrections) -> bool:
    return any(f"{field}#{each.number}" in corrections for field in ("country", "measure"))


def _row(each: Candidate) -> list[Any]:
    country = _text_box(
        f"country#{each.number}",
        each.place.name if each.place else "",
        placeholder="Which?",
        **aria(label=f"Country of {each.label}"),
    )
    unknown = {"": "Which?"} if each.measure is None else {}
    measure = _choice(
        f"measure#{each.number}",
        unknown | MEASURES | {SKIP: "Not used"},
        each.measure if each.measure in MEASURES else "" if unknown else SKIP,
        **aria(label=f"Measure of {each.label}"),
    )
    read: list[Any] = [_fault(each.fault)] if each.fault else []
    if each.fault and each.state_code and not each.place:
        read.append(html.Small("One country, below, answers for all of them."))
    if series := each.series:
        read.append(f"{series.span}, from {series.values[0]:.6g} to {series.values[-1]:.6g}")
    read += [html.Small(_for_page(note)) for note in each.notes]
    return [html.Span(each.label, **data(kept=bool(each.series))), country, measure, read]


def _fields(reading: Reading | None, corrections: Corrections) -> Component:
    def text(label: str, key: str, hint: str = "") -> Component:
        return html.Label([label, _text_box(key, corrections.get(key, ""), placeholder=hint)])

    def choice(label: str, key: str, choices: dict[str, str]) -> Component:
        return html.Label([label, _choice(key, _AUTOMATIC | choices, corrections.get(key, ""))])

    origin = reading.origin if reading else None
    fields = [
        text("Name", "name", origin.name if origin else ""),
        text("Source", "source", origin.source if origin else ""),
        text("Vintage", "vintage", origin.vintage if origin else ""),
        text("One country", f"country{ALL}", "As in the file"),
        text("One sheet", "sheet", "All"),
        text("From", "start", "First quarter"),
        text("To", "end", "Last quarter"),
        choice("Decimal mark", "decimal", {"point": "Point: 1.5", "comma": "Comma: 1,5"}),
        choice("Order of dates", "date_order", {"dmy": "Day first", "mdy": "Month first"}),
        text("Encoding", "encoding", "Automatic"),
    ]
    return html.Div(fields, className="fields")


def _text_box(key: str, value: str, **attributes: Any) -> Any:
    """A plain input, for which Dash has no component."""
    props = {"name": key, "value": value, "autocomplete": "off", **attributes}
    return {"type": "input", "props": props}


def _choice(key: str, choices: Mapping[str, str], chosen: str | None, **props: Any) -> Component:
    items = [html.Option(label, value=v, selected=v == chosen) for v, label in choices.items()]
    return html.Select(items, name=key, **props)
