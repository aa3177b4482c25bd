"""What commit 99cf2c6 wrote, in scenario format 1 and store format 1, still opens whole.

The files in released/ came from that commit, on made-up data. Never write them again.
"""

import json
from pathlib import Path

import pytest

from housedash.data.store import Store
from housedash.models import MODELS
from housedash.runner import links, scenario_files
from tests.data.samples import PRICES

FOLDER = Path(__file__).parent / "released"
LINKS = json.loads((FOLDER / "links.json").read_text(encoding="utf-8"))
# A file holds every value. A link names only the preset, so it follows one that was refitted.
REFITTED = {"us_boom": {"learning_gain": 0.7}}


@pytest.mark.parametrize("model", LINKS)
def test_a_scenario_file_and_its_link_mean_what_they_did(model):
    stored = json.loads((FOLDER / f"{model}.json").read_text(encoding="utf-8"))
    linked, problems = links.from_query(MODELS[model], LINKS[model])
    opened = scenario_files.from_path(FOLDER / f"{model}.json")
    assert (linked, problems) == (opened.edited(REFITTED.get(model, {})), [])
    written = scenario_files.to_document(opened)
    for part, values in stored.items():
        kept = {k: written[part][k] for k in values} if isinstance(values, dict) else written[part]
        assert kept == values


def test_stored_series_and_tables_open():
    store = Store(FOLDER / "store")
    assert store.unreadable() == {}
    assert store.country("NL").columns["nominal_price"].tolist() == PRICES
    assert store.table("households").columns["age"].tolist() == list(range(25, 75))
