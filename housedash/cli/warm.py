"""`housedash warm`: prepare the pages and the lessons, as before a class."""

import time

import click

from housedash.runner.cache import SIZE_LIMIT, shared_cache


@click.command()
@click.argument("names", nargs=-1, metavar="[PAGE or LESSON]...")
def warm(names: tuple[str, ...]) -> int:
    """Prepare all pages and lessons, or those named, so that nobody has to wait for them.

    What is already there is skipped. Exit with 1 if the cache could not keep the results.
    """
    from housedash.web import warming  # noqa: PLC0415 - only this needs Dash's pages

    start, chores = time.monotonic(), warming.plan(names)

    def announce(number: int, chore: warming.Chore) -> None:
        click.echo(f"[{number} of {len(chores)}, {_since(start)}] {chore.title}", err=True)

    prepared, lost = warming.carry_out(chores, announce)
    if lost:
        click.echo(
            f"housedash: The cache could not keep {lost} of {prepared} results. See that its disk "
            "has room and can be written, or name another folder in HOUSEDASH_CACHE.",
            err=True,
        )
        return 1
    used, limit = (size / 2**20 for size in (shared_cache().disk().volume(), SIZE_LIMIT))
    click.echo(
        f"{prepared} results are ready after {_since(start)}. "
        f"The cache holds {used:.0f} MB of at most {limit:.0f} MB."
    )
    return 0


def _since(start: float) -> str:
    minutes, seconds = divmod(round(time.monotonic() - start), 60)
    return f"{minutes} min {seconds} s" if minutes else f"{seconds} s"
