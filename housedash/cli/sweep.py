"""The `housedash sweep` command."""

from pathlib import Path

import click

from housedash.cli import output
from housedash.cli.scenarios import scenario_from, values_from
from housedash.runner import sweeps


@click.command(epilog=f"A sweep may have {sweeps.MAX_POINTS:,} combinations.")
@click.argument("model")
@click.argument("experiment")
@click.option("--preset", help="A named starting point, such as NL.")
@click.option(
    "--set", "pairs", multiple=True, metavar="NAME=A,B,C", help="The values of one name to try."
)
@click.option("--scenario", "file", type=Path, metavar="FILE", help="Start from a scenario file.")
@output.options
def sweep(
    *,
    model: str,
    experiment: str,
    preset: str | None,
    pairs: tuple[str, ...],
    file: Path | None,
    style: str | None,
    out: Path | None,
) -> None:
    """Run one experiment at every combination of the listed values, on all cores."""
    style = output.style_for(style, out)
    values = {name: text.split(",") for name, text in values_from(pairs).items()}
    scenario = scenario_from(model, preset, file)
    output.write(sweeps.sweep(scenario, experiment, values, output.progress), style, out)
