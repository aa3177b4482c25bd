"""The command line."""

import json
import sys
from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from housedash import plugins
from housedash.cli import output
from housedash.cli.claims import claims_report
from housedash.cli.data import data
from housedash.cli.lessons import lessons
from housedash.cli.scenarios import scenario_from, values_from
from housedash.cli.sweep import sweep
from housedash.cli.warm import warm
from housedash.core.errors import HousedashError
from housedash.data.store import Store
from housedash.models import MODELS, model_named
from housedash.runner.catalogue import describe
from housedash.runner.execute import check_claims, execute
from housedash.runner.scenario import Scenario
from housedash.runner.warm_up import compile_notice
from housedash.studies import subjects
from housedash.studies.comparison import COMPARISON
from housedash.studies.move import BOTH, LEVERS, Move

FORMATS = output.FORMATS  # Programs import it from here.


def main() -> None:
    """Run a command. Bad input exits with 2 and one line on stderr."""
    output.prepare_streams()
    compile_notice()
    try:
        sys.exit(commands.main(prog_name="housedash", standalone_mode=False))
    except (HousedashError, click.ClickException) as error:
        message = error.format_message() if isinstance(error, click.ClickException) else str(error)
        click.echo(f"housedash: {' '.join(message.split())}", err=True)
        sys.exit(2)
    except click.Abort:
        sys.exit(130)


@click.group(invoke_without_command=True, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="housedash")
@click.pass_context
def commands(context: click.Context) -> None:
    """Explore housing policy, booms and busts. With no command, open the dashboard."""
    plugins.load_installed()
    if context.invoked_subcommand is None:
        context.invoke(serve)


commands.add_command(data)
commands.add_command(lessons)
commands.add_command(sweep)
commands.add_command(warm)


@commands.command()
@click.option("--host", default="127.0.0.1", show_default=True, help="The address to listen on.")
@click.option("--port", default=8050, show_default=True, type=click.IntRange(0, 65535))
@click.option("--no-browser", is_flag=True, help="Do not open a browser.")
def serve(host: str, port: int, no_browser: bool) -> None:
    """Serve the dashboard."""
    from housedash.web import server  # noqa: PLC0415 - the other commands need not wait for Dash

    server.serve(host, port, open_browser=not no_browser)


@commands.command("list")
@click.option("--json", "as_json", is_flag=True, help="Print JSON.")
def list_models(as_json: bool) -> None:
    """List models, studies, presets, experiments, and parameters with range and unit."""
    models = {name: describe(model) for name, model in subjects().items()}
    if as_json:
        click.echo(json.dumps(models, indent=2))
        return
    for name, model in models.items():
        click.echo(f"{name}: {model['title']}\n\n  Presets: {' '.join(model['presets'])}")
        click.echo("\n  Parameters, with their defaults")
        _echo_fields(model["parameters"])
        for experiment, details in model["experiments"].items():
            click.echo(f"\n  Experiment {experiment}: {details['description']}")
            _echo_fields(details["settings"])


def _echo_fields(fields: dict[str, Any]) -> None:
    for name, field in fields.items():
        click.echo(f"    {name:<30}{field['default']!s:<15}{field['allowed']}")


@commands.command()
@click.argument("model")
@click.argument("experiment")
@click.option("--preset", help="A named starting point, such as NL.")
@click.option("--set", "pairs", multiple=True, metavar="NAME=VALUE", help="A parameter or setting.")
@click.option("--scenario", "file", type=Path, metavar="FILE", help="Start from a scenario file.")
@output.options
def run(
    *,
    model: str,
    experiment: str,
    preset: str | None,
    pairs: tuple[str, ...],
    file: Path | None,
    style: str | None,
    out: Path | None,
) -> None:
    """Run one experiment of one model."""
    style = output.style_for(style, out)
    scenario = scenario_from(model, preset, file)
    result = execute(scenario, experiment, values_from(pairs), output.progress)
    output.write(result, style, out)


@commands.command()
@click.option("--lever", required=True, metavar="NAME", help=f"One of {', '.join(LEVERS)}.")
@click.option(
    "--change",
    required=True,
    metavar="X",
    help="In the lever's own unit: -0.1 is ten points of LTV, 0.01 is 100 basis points a year. "
    "For the intensity of choice, a multiple.",
)
@click.option(
    "--kind",
    default=BOTH,
    metavar="KIND",
    help="passing (undone after a year), lasting, or both, which is the default.",
)
@output.options
def compare(
    *, lever: str, change: str, kind: str = BOTH, style: str | None, out: Path | None
) -> None:
    """Send one move to every model, and set the effects side by side."""
    style = output.style_for(style, out)
    move = {**Move.values_for(lever, change), "kind": kind}
    result = execute(Scenario.of(COMPARISON), "effects", move, output.progress)
    if style == "csv":  # One tidy rectangle; the other tables have other columns.
        result = replace(result, tables={"effects": result.tables["effects"]})
    output.write(result, style, out)


@commands.command()
@click.argument("model", required=False)
def verify(model: str | None) -> int:
    """Check the papers' claims. Exit with 1 if a number has left its tested tolerance."""
    models = [model_named(model)] if model else [each for each in MODELS.values() if each.claims]
    checked = {}
    for chosen in models:
        if sys.stderr.isatty():  # The report opens with its tally, so it has to wait for them all.
            click.echo(f"Checking {chosen.name}...", err=True)
        checked[chosen.name] = check_claims(chosen, Store.default())
    click.echo(claims_report(checked))
    drifted = any(row.has_drifted for rows in checked.values() for row in rows)
    return 1 if drifted else 0
