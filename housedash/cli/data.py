"""The `housedash data` commands."""

import csv
import io
import math
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import click

from housedash.core.errors import InputError, quote, repeated
from housedash.core.quarters import quarter_text
from housedash.data import download
from housedash.data.dataset import HOUSING, MEASURES, Dataset
from housedash.data.files.grid import read_bytes
from housedash.data.options import DECIMAL_MARKS, Options, measure_named, quarter_named
from housedash.data.reading import Reading, read
from housedash.data.store import HOW_TO_GET_DATA, Store


@click.group()
def data() -> None:
    """Import, download, list and remove your house price data."""


@data.command("import")
@click.argument("files", nargs=-1, required=True, type=Path, metavar="FILE...")
@click.option("--preview", is_flag=True, help="Show what is understood, and store nothing.")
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
@click.option("--date-order", type=click.Choice(["dmy", "mdy"]), help="Day or month first.")
@click.option("--encoding", help="Of a text file, such as cp1250.")
@click.option("--sheet", help="Read only this sheet of a workbook.")
@click.option("--name", help="Store it under this name, in place of any dataset so named.")
@click.option("--source", help="Who produced the figures.")
@click.option("--vintage", help="Which edition they are.")
def import_files(files: tuple[Path, ...], *, preview: bool, **flags: Any) -> None:
    """Read CSV, xlsx, xls or ods files into the store: all of them, or none."""
    options = _options(**flags)
    if options.name and len(files) > 1:
        raise InputError("--name is for one file at a time.")
    readings = [_read(path, options, must_hold_data=not preview) for path in files]
    answered = set().union(*(reading.answered for reading in readings))
    for key in sorted({*options.countries, *options.measures} - answered):
        raise InputError(f"No series is labelled {quote(key)}. --preview lists the labels.")
    if preview:
        for path, reading in zip(files, readings, strict=True):
            _echo_preview(path, reading)
        return
    store = Store.default()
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


@data.command("list")
def list_datasets() -> None:
    """List the stored datasets, latest first, each with source, vintage and date."""
    store = Store.default()
    datasets = store.datasets()
    if not datasets:
        click.echo(f"There are no data yet. {HOW_TO_GET_DATA}")
    for dataset in datasets:
        origin = dataset.origin
        click.echo(f"{origin.name}: {origin.source}, {origin.vintage}, imported {origin.imported}")
        click.echo(f"  {dataset.summary()}: {', '.join(dataset.measures())}")
        click.echo(f"  {', '.join(sorted(dataset.series))}")
    _warn_of_unreadable(store)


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
        click.echo(f"Note: {found.missing}", err=True)


@data.command()
@click.argument("name")
def remove(name: str) -> None:
    """Delete a dataset, by the name that `list` shows."""
    Store.default().remove(name)
    click.echo(f"Removed {name}.")


def _options(
    countries: Sequence[str],
    measures: Sequence[str],
    start: str | None,
    end: str | None,
    decimal: str | None,
    **others: Any,
) -> Options:
    return Options(
        countries=_corrections(countries),
        measures={key: measure_named(text) for key, text in _corrections(measures).items()},
        start=quarter_named(start),
        end=quarter_named(end),
        decimal=DECIMAL_MARKS.get(decimal or ""),
        **others,
    )


def _corrections(pairs: Iterable[str]) -> dict[str, str]:
    corrections: dict[str, str] = {}
    for pair in pairs:
        key, _, value = pair.rpartition("=")
        if corrections.setdefault(key.strip(), value) != value:
            raise repeated(key or "A flag with no LABEL=")
    return corrections


def _read(path: Path, options: Options, *, must_hold_data: bool) -> Reading:
    try:
        reading = read(read_bytes(path), path.name, options)
        if must_hold_data:
            reading.dataset()
    except InputError as error:
        raise InputError(f"Cannot import {quote(path.name, 80)}. {error}") from None
    return reading


def _echo_preview(path: Path, reading: Reading) -> None:
    click.echo(f"{path.name}: {reading.origin.source}, {reading.origin.vintage}")
    for note in reading.notes:
        click.echo(f"  {note}")
    for each in reading.candidates:
        outcome = "left out"
        if each.series and each.place:
            outcome = f"{each.place.code} {each.measure}, {each.series.span}"
        click.echo(f"  #{each.number} {each.label}: {outcome}")
        for line in filter(None, [each.fault, *each.notes]):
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


def _warn_of_unreadable(store: Store) -> None:
    for name, cause in store.unreadable().items():
        click.echo(f"Warning: the stored file {name} is passed over. {cause}", err=True)
