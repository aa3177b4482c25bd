"""How a command hands over a result: its format, its file, and progress on the way."""

import io
import sys
from collections.abc import Callable
from pathlib import Path

import click

from housedash.core.errors import InputError, quote
from housedash.core.result import Result
from housedash.runner import export
from housedash.runner.progress import draw_bar

FORMATS = ("json", "csv", "xlsx", "csv-units")


def prepare_streams() -> None:
    """Let stdout and stderr take any text, whatever the system's encoding.

    A file or a pipe gets UTF-8, where Windows would use a code page that has no minus sign. A
    terminal keeps its own encoding, and shows an escape for a character that it lacks.
    """
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            encoding = stream.encoding if stream.isatty() else "utf-8"
            stream.reconfigure(encoding=encoding, errors="backslashreplace")


def options(command: Callable[..., None]) -> Callable[..., None]:
    """Add `--format` and `--out` to a command."""
    style = click.option(
        "--format",
        "style",
        type=click.Choice(FORMATS, case_sensitive=False),
        help="By default the ending of --out, or else json.",
    )
    out = click.option("--out", type=Path, metavar="FILE", help="Write here instead of to stdout.")
    return style(out(command))


def style_for(asked: str | None, out: Path | None) -> str:
    """The format to write. Call it first, so that a refusal comes before the work."""
    ending = out.suffix.lower().lstrip(".") if out else ""
    style = asked or (ending if ending in FORMATS else "json")
    if style == "xlsx" and out is None:
        raise InputError("--format xlsx needs --out FILE.")
    return style


def progress(done: int, total: int) -> None:
    """Draw a bar on stderr."""
    draw_bar(done, total)


def write(result: Result, style: str, out: Path | None) -> None:
    """Write to the file, or else to stdout."""
    if style in ("csv", "csv-units"):
        tables = result.tables if style == "csv" else export.with_units(result)
        content = export.to_csv(tables).encode()
        for warning in result.warnings:  # The other formats carry them.
            click.echo(f"Warning: {warning}", err=True)
    else:
        content = export.to_xlsx(result) if style == "xlsx" else export.to_json(result).encode()
    if out is None:
        click.echo(content, nl=False)
    else:
        save(content, out)


def save(content: bytes, out: Path) -> None:
    """Write a file, or say why that cannot be done."""
    try:
        out.write_bytes(content)
    except OSError as error:
        raise InputError(f"Cannot write {quote(str(out), 120)}. {error.strerror}.") from None
