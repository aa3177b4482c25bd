"""Importing series from Python. A DataFrame is read as a CSV file with its contents would be."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

from housedash.core.errors import InputError, quote, unknown
from housedash.core.result import Result, columns_of
from housedash.core.settings import TEXT
from housedash.data.files.grid import read_bytes
from housedash.data.files.header import Header, nearest_header
from housedash.data.files.sheet import Sheet
from housedash.data.options import ALL, DECIMAL_MARKS, Options, measure_named, quarter_named
from housedash.data.reading import Reading, chosen_sheets, read_series
from housedash.data.store import Store
from housedash.data.table_reading import header_of
from housedash.runner.execute import table_kinds

_OPTIONS = ("name", "start", "end", "source", "vintage", "sheet", "encoding")
_CHOICES = {"decimal": tuple(DECIMAL_MARKS), "date_order": ("dmy", "mdy")}
_FRAME = "DataFrame"
_Labelled = str | Mapping[str, str] | None


def import_series(source: Any, /, country: _Labelled, measure: _Labelled, **given: Any) -> Result:
    """Store the sound series of a DataFrame or a file. The table `series` lists them."""
    options = _options(country, measure, given)
    path = Path(source).expanduser() if isinstance(source, str | PathLike) else None
    try:
        if path:
            reading = _read(read_bytes(path), path.name, options)
        else:
            reading = _read_frame(source, options)
        found = reading.dataset()
        for label in sorted({*options.countries, *options.measures} - reading.answered):
            raise unknown("label", label, [each.label for each in reading.candidates])
    except InputError as error:
        what = quote(path.name, 80) if path else f"the {type(source).__name__}"
        raise InputError(f"Cannot import {what}. {error}") from None
    store = Store.default()
    dataset = store.add(found, overwrite=bool(options.name))
    rows = [
        {
            "dataset": dataset.origin.name,
            "country": each.place.code,
            "measure": each.measure,
            "span": each.series.span,
            "notes": " ".join([*each.notes, *reading.notes]),
        }
        for each in reading.candidates
        if each.series and each.place
    ]
    return Result(
        verdict=f"Stored {dataset.origin.name}: {dataset.summary()}.",
        tables={"series": columns_of(rows)},
        units=dict.fromkeys(rows[0], TEXT),
        warnings=(*(f"Left out {each}" for each in reading.faults()), *store.missing([dataset])),
    )


def table_header(sheets: list[Sheet]) -> Header | None:
    """The header of the table that the sheets are nearest to being, if any.

    A confidential table that lacks a column is refused: read as series, it would be quoted.
    """
    header = nearest_header(sheets, table_kinds())
    if not header or not header.kind.is_confidential:
        return header
    is_meant = header.kind.required[0] in header.names and len(header.missing) <= 1
    return header_of(sheets, header.kind) if is_meant else None


def _options(country: _Labelled, measure: _Labelled, given: Mapping[str, Any]) -> Options:
    chosen: dict[str, Any] = {k: str(value) for k, value in given.items() if value is not None}
    for name, value in chosen.items():
        if name not in (*_OPTIONS, *_CHOICES):
            raise unknown("option", name, ["country", "measure", *_OPTIONS, *_CHOICES])
        if name in _CHOICES and value not in _CHOICES[name]:
            raise unknown(name, value, _CHOICES[name])
    chosen |= {name: quarter_named(chosen.get(name)) for name in ("start", "end")}
    chosen["decimal"] = DECIMAL_MARKS.get(chosen.get("decimal", ""))
    measures = {label: measure_named(text) for label, text in _by_label(measure).items()}
    return Options(_by_label(country), measures, **chosen)


def _by_label(given: _Labelled) -> dict[str, str]:
    if isinstance(given, Mapping):
        return {str(label): str(value) for label, value in given.items()}
    return {ALL: str(given)} if given else {}


def _read(content: bytes, name: str, options: Options) -> Reading:
    sheets = chosen_sheets(content, options)
    if (header := table_header(sheets)) and not header.missing:
        raise InputError(
            f"It is the table {header.kind.name}, and not a set of series. Import it from a file, "
            "with `housedash data import FILE`."
        )
    return read_series(sheets, name, options)


def _read_frame(source: Any, options: Options) -> Reading:
    import pandas  # noqa: PLC0415 - slow to import, and a file does not need it

    if not isinstance(source, pandas.DataFrame | pandas.Series):
        raise InputError("Give a pandas DataFrame or Series, or the path of a file.")
    frame = pandas.DataFrame(source)
    if isinstance(frame.columns, pandas.MultiIndex):
        frame = frame.set_axis([" ".join(map(str, each)) for each in frame.columns], axis=1)
    options = replace(options, decimal=options.decimal or ".", encoding=None)

    def reading(*, index: bool) -> Reading:
        return _read(frame.to_csv(index=index).encode(errors="replace"), _FRAME, options)

    if frame.index.name is None and frame.index.dtype.kind in "iu":  # Row numbers, or else years.
        with suppress(InputError):
            return reading(index=False)
    return reading(index=True)
