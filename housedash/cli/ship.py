"""Rewrite the estimates that ship with housedash, from the OECD's series in the user's store."""

from housedash.data.store import Store
from housedash.empirical import fan
from housedash.models.switching.estimation import extended, replication
from housedash.models.switching.experiments import monitor
from housedash.runner.execute import all_countries
from housedash.studies.outlook import backtest


def main() -> None:
    """Write each file in turn."""
    countries = all_countries(Store.default())
    for module in (fan, monitor, extended, replication, backtest):
        for path, text in module.files_to_ship(countries).items():
            path.write_text(text, encoding="utf-8")


if __name__ == "__main__":
    main()
