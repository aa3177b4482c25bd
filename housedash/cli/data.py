"""The `housedash data` commands."""

import click


@click.group()
def data() -> None:
    """Import, download, list and remove your house price data."""
