"""Rewrite the estimates that ship with housedash, from the OECD's series in the user's store."""

from collections.abc import Sequence
from pathlib import Path

from housedash.core.model import CountryData
from housedash.data.store import Store
from housedash.empirical import fan
from housedash.models.switching.experiments import monitor
from housedash.runner.execute import all_countries


def files_to_ship(countries: Sequence[CountryData]) -> dict[Path, str]:
    """The content of each shipped file."""
    return fan.files_to_ship(countries) | monitor.files_to_ship(tuple(countries))


if __name__ == "__main__":
    for path, text in files_to_ship(all_countries(Store.default())).items():
        path.write_text(text, encoding="utf-8")
