"""`housedash lessons`: list the lessons, or check one against the models."""

import os
import sys
import textwrap
from functools import cache, partial
from pathlib import Path

import click

from housedash.cli import output
from housedash.core.errors import HousedashError, InputError, quote
from housedash.core.result import Result
from housedash.lessons import files
from housedash.lessons.lesson import Lesson, Step
from housedash.runner.execute import execute


@click.command()
@click.argument("chosen", nargs=-1, metavar="[NAME or FILE]...")
@click.option("--example", is_flag=True, help="Print a lesson's file, to start your own from.")
@click.option(
    "--export",
    type=Path,
    metavar="FILE.html",
    help="Also write the lesson as one HTML file, which needs no server and no network.",
)
def lessons(chosen: tuple[str, ...], example: bool, export: Path | None = None) -> int:
    """List the lessons, or run those named. Exit with 1 if a step says what does not happen."""
    from housedash.web.lessons import STAGES  # noqa: PLC0415 - only this needs Dash's pages

    known, failures = files.paths(), 0
    if export:
        _check_export(export, len(chosen))
    if example:
        click.echo(files.EXAMPLE.read_text(encoding="utf-8"), nl=False)
    elif not chosen:
        for name, path in known.items():
            try:
                click.echo(f"{name:<24}{files.read(path, STAGES).title}")
            except InputError as error:
                click.echo(f"{name:<24}{error}")
        click.echo(f"\nYour own go in {files.own_folder()}")
    for name in chosen:
        lesson = files.read(known.get(name, Path(name)), STAGES)
        click.echo(lesson.title)
        for number, step in enumerate(lesson.steps, 1):
            text, faults = _run(step)
            passed = "holds" if step.expect else "runs, but checks nothing"
            click.echo(f"\n{number}. {step.title}: {'FAILS' if faults else passed}")
            for line in (text, *faults):
                click.echo(textwrap.indent(textwrap.fill(line, 96), "   "))
            failures += bool(faults)
        if export:
            _export(lesson, export)
    return 1 if failures else 0


def _check_export(target: Path, lessons_named: int) -> None:
    """Refuse before the work, and never write over a lesson's own file."""
    name = quote(str(target), 120)
    if lessons_named != 1:
        raise InputError("--export needs one lesson, as in: lessons one-rate --export FILE.html")
    if target.suffix.lower() not in (".html", ".htm"):
        raise InputError(f"Cannot export to {name}: the name must end in .html.")
    if not os.path.isdir(target.parent):  # noqa: PTH112 - Path.is_dir can raise
        raise InputError(f"Cannot write {name}. Its folder does not exist.")


def _export(lesson: Lesson, target: Path) -> None:
    from housedash.web.lesson_export import to_html  # noqa: PLC0415 - as above

    content = to_html(lesson, output.progress if sys.stderr.isatty() else None).encode()
    output.save(content, target)
    click.echo(f"\nWrote {target} ({len(content) / 1e6:.1f} MB).")


def _run(step: Step) -> tuple[str, list[str]]:
    """The step's explanation, and all that is wrong with it."""
    lookup = cache(partial(_result, step))
    try:
        return step.explanation(lookup), [f"Not so: {claim}" for claim in step.unmet(lookup)]
    except HousedashError as error:
        return step.explain, [str(error)]


def _result(step: Step, experiment: str, is_before: bool) -> Result:
    return execute(step.scenario(is_before), experiment, {})
