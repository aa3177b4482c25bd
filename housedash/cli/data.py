"""The `housedash data` commands."""

import csv
import io
import math
from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

import click

from housedash.core.errors import InputError, quote, repeated
from housedash.core.quarters import quarter_text
from housedash.core.tables import TableKind
from housedash.data import download, panel, places
from housedash.data.dataset import HOUSING, MEASURES, Dataset
from housedash.data.files.grid import read_bytes
from housedash.data.files.header import nearest_header
from housedash.data.files.sheet import LARGE, Sheet
from housedash.data.files.text import read_text
from housedash.data.options import DECIMAL_MARKS, Options, measure_named, quarter_named
from housedash.data.reading import Reading, chosen_sheets, read_series
from housedash.data.store import HOW_TO_GET_DATA, Store
from housedash.data.stored_table import StoredTable
from housedash.data.table_reading import TableReading, header_of, limits_of, read_table
from housedash.runner.execute import table_kind, table_kinds
from housedash.runner.series_import import table_header

_TOP = 200_000  # Bytes, within which a table has its header.


@click.group()
def data() -> None:
    """Import, download, list and remove your house price data."""


@data.command("import")
@click.argument("files", nargs=-1, required=True, type=Path, metavar="FILE...")
@click.option("--preview", is_flag=True, help="Show what is understood, and store nothing.")
@click.option("--table", metavar="NAME", help="Read it as this plain table, such as country_panel.")
@click.option(
    "--country",
    "countries",
    multiple=True,
    metavar="[LABEL=]COUNTRY",
    help="The country or region of the file, or of the series with that label or #number.",
)
@click.option(
    "--measure",
    "measures",
    multiple=True,
    metavar="[LABEL=]MEASURE",
    help=f"What the file or a series measures: {', '.join(MEASURES)} or skip.",
)
@click.option("--start", metavar="QUARTER", help="Leave out earlier quarters.")
@click.option("--end", metavar="QUARTER", help="Leave out later quarters.")
@click.option("--decimal", type=click.Choice(list(DECIMAL_MARKS)), help="The decimal mark.")
@click.option("--percent", multiple=True, metavar="COLUMN", help="A table's ratio in per cent.")
@click.option("--fraction", multiple=True, metavar="COLUMN", help="A table's ratio in fractions.")
@click.option("--date-order", type=click.Choice(["dmy", "mdy"]), help="Day or month first.")
@click.option("--encoding", help="Of a text file, such as cp1250.")
@click.option("--sheet", help="Read only this sheet of a workbook.")
@click.option("--name", help="Store it under this name, in place of any dataset so named.")
@click.option("--source", help="Who produced the figures.")
@click.option("--vintage", help="Which edition they are.")
def import_files(
    files: tuple[Path, ...], *, preview: bool, table: str | None, **flags: Any
) -> None:
    """Read CSV, xlsx, xls or ods files into the store: all of them, or none."""
    options = _options(**flags)
    if options.name and len(files) > 1:
        raise InputError("--name is for one file at a time.")
    every = {path: _read(path, options, table, must_hold_data=not preview) for path in files}
    series = {path: each for path, each in every.items() if isinstance(each, Reading)}
    tables = [each for each in every.values() if isinstance(each, TableReading)]
    if len({each.table.kind for each in tables}) < len(tables):
        raise InputError("Two files are the same kind of table, and the store holds one of each.")
    readings = list(series.values())
    answered = set().union(*(reading.answered for reading in readings))
    for key in sorted({*options.countries, *options.measures} - answered):
        raise InputError(f"No series is labelled {quote(key)}. --preview lists the labels.")
    if preview:
        for path, reading in series.items():
            _echo_preview(path, reading)
        for each in tables:
            _echo_table(f"{each.table.origin.name} is the table", each)
        return
    store = Store.default()
    for each in tables:
        _echo_table("Stored the table", each, store.add_table(each.table))
    stored = [store.add(each.dataset(), overwrite=bool(options.name)) for each in readings]
    for dataset, reading in zip(stored, readings, strict=True):
        _echo_stored(dataset, reading)
    _echo_missing(store, stored)


@data.command()
@click.option(
    "--timeout",
    default=download.SECONDS,
    show_default=True,
    type=click.FloatRange(0.1, 3600),
    help="Seconds to allow.",
)
def update(timeout: float) -> None:
    """Download the OECD's house price indicators."""
    store = Store.default()
    dataset, reading = download.update(store, timeout)
    _echo_stored(dataset, reading)
    _echo_missing(store, [dataset])


@data.command("panel")
@click.argument("files", nargs=-1, required=True, type=Path, metavar="FILE...")
@click.option("--out", required=True, type=Path, metavar="FILE", help="The CSV file to write.")
@click.option(
    "--country",
    "countries",
    multiple=True,
    default=panel.COUNTRIES,
    show_default=True,
    help="A country of the panel. Repeat it for each.",
)
@click.option("--start", default="2000Q1", show_default=True, metavar="QUARTER")
@click.option("--end", default="2019Q4", show_default=True, metavar="QUARTER")
def build_panel(
    files: tuple[Path, ...], out: Path, countries: tuple[str, ...], start: str, end: str
) -> None:
    """Build the country panel of the local projections, for `housedash data import`.

    The files are told apart by their headers. A second file of prices is optional.

    \b
    prices     country, quarter, real_price, and optionally price_to_rent
    macro      country, quarter, real_gdp, hicp, eonia
    surprises  date, ois_1y, stoxx50
    permits    country, year, days
    """  # noqa: D301 - click needs the backspace itself
    first, last = quarter_named(start), quarter_named(end)
    if first is None or last is None:
        raise InputError("--start and --end need a quarter, such as 2000Q1.")
    if out.resolve() in map(Path.resolve, files):
        raise InputError(f"--out would overwrite the source {quote(out.name, 80)}.")
    codes = sorted({places.named(country).code for country in countries})
    text = panel.build([_read_source(path) for path in files], codes, range(first, last + 1))
    try:
        out.write_text(text, encoding="utf-8")
    except OSError as error:
        raise InputError(f"Cannot write {quote(str(out), 120)}. {error.strerror}.") from None
    click.echo(f"Wrote {out}: {' '.join(codes)}, {quarter_text(first)} to {quarter_text(last)}.")


@data.command("list")
def list_datasets() -> None:
    """List the stored datasets, latest first, each with source, vintage and date."""
    store = Store.default()
    datasets, tables = store.datasets(), store.own_tables()
    if not datasets and not tables:
        click.echo(f"There are no data yet. {HOW_TO_GET_DATA}")
    for dataset in datasets:
        origin = dataset.origin
        click.echo(f"{origin.name}: {origin.source}, {origin.vintage}, imported {origin.imported}")
        click.echo(f"  {dataset.summary()}: {', '.join(dataset.measures())}")
        groups = dataset.aggregates()
        if others := sorted(dataset.series.keys() - set(groups)):
            click.echo(f"  {', '.join(others)}")
        if groups:
            click.echo(f"  Aggregates: {', '.join(groups)}")
    for kind, table in sorted(tables.items()):
        origin = table.origin
        click.echo(f"{kind}: {origin.source}, {origin.vintage}, imported {origin.imported}")
        click.echo(f"  A table, {table.summary()}: {', '.join(table.columns)}")
    _warn_of_unreadable(store)
    _warn(store.warnings())


@data.command()
@click.argument("country")
@click.option("--all", "everything", is_flag=True, help="Add consumer prices and interest rates.")
def show(country: str, *, everything: bool) -> None:
    """Print a country's prices and rents as CSV."""
    store = Store.default()
    _warn_of_unreadable(store)
    found = store.country(country)
    measures = [name for name in found.sources if everything or name in HOUSING]
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(["quarter", *measures])
    columns = (found.columns[name].tolist() for name in ("quarter", *measures))
    for quarter, *values in zip(*columns, strict=True):
        if not all(map(math.isnan, values)):
            cells = ("" if math.isnan(value) else f"{value:.15g}" for value in values)
            writer.writerow([quarter_text(quarter), *cells])
    click.echo(text.getvalue(), nl=False)
    if found.missing:
        lack = found.missing.removesuffix("".join(found.warnings)).strip()
        click.echo(f"Note: {lack}", err=True)
    if found.is_aggregate:
        click.echo(f"Note: {found.name} is an aggregate of several countries.", err=True)
    _warn(found.warnings)


@data.command()
@click.argument("table")
def template(table: str) -> None:
    """Print a made-up table as CSV, to show the layout of your own."""
    kind = table_kind(table)
    if not kind.template:
        raise InputError(f"The table {kind.name} has no template.")
    click.echo(kind.template(), nl=False)


@data.command()
@click.argument("name")
def remove(name: str) -> None:
    """Delete a dataset or a table, by the name that `list` shows."""
    Store.default().remove(name)
    click.echo(f"Removed {name}.")


def _options(
    countries: Sequence[str],
    measures: Sequence[str],
    start: str | None,
    end: str | None,
    decimal: str | None,
    percent: Sequence[str],
    fraction: Sequence[str],
    **others: Any,
) -> Options:
    for name in sorted(set(percent) & set(fraction)):
        raise repeated(name)
    return Options(
        countries=_corrections(countries),
        measures={key: measure_named(text) for key, text in _corrections(measures).items()},
        start=quarter_named(start),
        end=quarter_named(end),
        decimal=DECIMAL_MARKS.get(decimal or ""),
        scales=dict.fromkeys(percent, "percent") | dict.fromkeys(fraction, "fraction"),
        **others,
    )


def _corrections(pairs: Iterable[str]) -> dict[str, str]:
    corrections: dict[str, str] = {}
    for pair in pairs:
        key, _, value = pair.rpartition("=")
        if corrections.setdefault(key.strip(), value) != value:
            raise repeated(key or "A flag with no LABEL=")
    return corrections


def _read(
    path: Path, options: Options, table: str | None, *, must_hold_data: bool
) -> Reading | TableReading:
    """A file whose header is that of a model's table is that table. Any other holds series."""
    kind, hint = table_kind(table) if table else None, ""
    try:
        sheets = _sheets(path, options, kind)
        header = header_of(sheets, kind) if kind else table_header(sheets)
        if header and not header.missing:
            if options.countries or options.measures or options.start or options.end:
                raise InputError(
                    f"It is the table {header.kind.name}, which is read whole: --country, "
                    "--measure, --start and --end are for series."
                )
            return read_table(header, path.name, options)
        if header and len(header.missing) == 1:
            hint = f" To be the table {header.kind.name}, it needs a column {header.missing[0]}."
        reading = read_series(sheets, path.name, options)
        if must_hold_data:
            reading.dataset()
    except InputError as error:
        raise InputError(f"Cannot import {quote(path.name, 80)}. {error}{hint}") from None
    if hint:
        reading.notes.append(f"It was read as series.{hint}")
    return reading


def _sheets(path: Path, options: Options, kind: TableKind | None) -> list[Sheet]:
    """The limits on size depend on the kind of table, which the top of a text file can tell."""
    content = read_bytes(path, limits_of(kind) if kind else LARGE)
    if not kind and len(content) > _TOP:
        with suppress(InputError):
            header = nearest_header([read_text(content[:_TOP], options.encoding)], table_kinds())
            kind = header.kind if header and not header.missing else None
    return chosen_sheets(content, options, limits_of(kind))


def _read_source(path: Path) -> StoredTable:
    try:
        header = panel.source_header(chosen_sheets(read_bytes(path), Options()))
        return read_table(header, path.name, Options()).table
    except InputError as error:
        raise InputError(f"Cannot use {quote(path.name, 80)}. {error}") from None


def _echo_table(lead: str, reading: TableReading, replaced: StoredTable | None = None) -> None:
    table = reading.table
    click.echo(f"{lead} {table.kind}, {table.summary()}: {', '.join(table.columns)}.")
    if replaced:
        click.echo(f"Note: It replaces the one from {replaced.origin.source}.", err=True)
    for note in reading.notes:
        click.echo(f"Note: {note}", err=True)


def _echo_preview(path: Path, reading: Reading) -> None:
    click.echo(f"{path.name}: {reading.origin.source}, {reading.origin.vintage}")
    for note in reading.notes:
        click.echo(f"  {note}")
    first_with: dict[tuple[str, ...], int] = {}
    for each in reading.candidates:
        outcome = "left out"
        if each.series and each.place:
            outcome = f"{each.place.code} {each.measure}, {each.series.span}"
        lines = tuple(filter(None, [each.fault, *each.notes]))
        if lines and first_with.setdefault(lines, each.number) != each.number:
            outcome, lines = f"{outcome} (see #{first_with[lines]})", ()
        click.echo(f"  #{each.number} {each.label}: {outcome}")
        for line in lines:
            click.echo(f"      {line}")


def _echo_stored(dataset: Dataset, reading: Reading) -> None:
    measures = ", ".join(dataset.measures())
    click.echo(f"Stored {dataset.origin.name}: {dataset.summary()}: {measures}.")
    for fault in reading.faults():
        click.echo(f"Warning: left out {fault}", err=True)
    for note in [*reading.notes, *reading.remarks()]:
        click.echo(f"Note: {note}", err=True)


def _echo_missing(store: Store, datasets: Iterable[Dataset]) -> None:
    for sentence in store.missing(datasets):
        click.echo(f"Note: {sentence}", err=True)
    _warn(store.warnings())


def _warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        click.echo(f"Warning: {warning}", err=True)


def _warn_of_unreadable(store: Store) -> None:
    for name, cause in store.unreadable().items():
        click.echo(f"Warning: the stored file {name} is passed over. {cause}", err=True)
