"""Stores in which commit c4f93a0 put Irish house prices as rents, and their repair."""

import json
import shutil
from dataclasses import replace
from pathlib import Path

import pytest

import housedash
from housedash.data import misread
from housedash.data.reading import read
from tests.data import ireland
from tests.data.oecd import reply, stand_in
from tests.data.oecd_layouts import INDICATORS, export, values
from tests.data.samples import PRICES, RENTS, ROWS, text

RELEASED = Path(__file__).parents[1] / "released" / "ireland"
DOUBT = "may be its house prices"


@pytest.fixture
def downloaded(store):
    """A download, with Ireland's real prices as its real rents, and then a file from the BIS."""
    shutil.copytree(RELEASED / "download", store.folder)
    return store


@pytest.fixture
def prices_only(store):
    """An export of nominal prices, stored as rents, and then a file from the BIS."""
    shutil.copytree(RELEASED / "prices_only", store.folder)
    return store


def names(store):
    return [dataset.origin.name for dataset in store.datasets()]


def test_it_opens_whole_and_keeps_the_oecds_own_ratio(downloaded):
    found = downloaded.country("IE")
    assert downloaded.unreadable() == {}
    assert found.columns["real_rent"].tolist() == values("RHP")
    assert found.columns["price_to_rent"].tolist() == values("HPI_RPI")
    assert downloaded.country("AT").warnings == ()


@pytest.mark.parametrize("command", [("list",), ("show", "IE")])
def test_the_commands_warn_and_name_the_repair(downloaded, cli, command):
    code, _, errors = cli("data", *command)
    assert (code, errors.count(DOUBT)) == (0, 1)
    assert "housedash data update" in errors


@pytest.mark.long
def test_a_result_for_ireland_warns_and_one_for_austria_does_not(downloaded):
    def warnings(country):
        return " ".join(housedash.run("switching", "estimate", country=country).warnings)

    assert DOUBT in warnings("IE")
    assert DOUBT in warnings("IE")  # From the cache.
    assert DOUBT not in warnings("AT")


def test_a_price_over_a_price_is_not_used(prices_only, cli):
    found = prices_only.country("IE")
    assert found.columns["rent"].tolist() == PRICES
    assert "price_to_rent" not in found.columns
    code, _, errors = cli("run", "switching", "estimate", "--set", "country=IE")
    assert code == 2
    assert "import its file again" in errors


@pytest.mark.parametrize("length", [True, False])
def test_an_update_repairs_it(downloaded, cli, monkeypatch, length):
    with stand_in() as server:
        monkeypatch.setenv("HOUSEDASH_OECD_URL", server.address)
        server.reply = reply(ireland.DOWNLOAD, length=length)
        code, _, errors = cli("data", "update")
    assert (code, names(downloaded), downloaded.warnings()) == (0, ["oecd", "bis"], [])
    assert "Warning" not in errors
    columns = downloaded.country("IE").columns
    assert {name: columns[name].tolist() for name in columns if name != "quarter"} == {
        measure: values(indicator) for indicator, _, _, measure in INDICATORS if measure
    }


def test_importing_the_file_again_repairs_it(prices_only):
    prices_only.add(read(ireland.PRICES_ONLY, "export.csv").dataset())
    found = prices_only.country("IE")
    assert (names(prices_only), prices_only.warnings()) == (["export", "bis"], [])
    assert found.columns["nominal_price"].tolist() == PRICES
    assert "no rents" in found.missing


def test_an_import_under_another_name_repairs_ireland_and_leaves_the_old_dataset(downloaded):
    downloaded.add(read(ireland.DOWNLOAD, "saved by hand.csv").dataset())
    found = downloaded.country("IE")
    assert (found.warnings, "real_rent" in found.columns) == ((), False)
    assert "delete 'oecd'" in downloaded.warnings()[0]
    downloaded.remove("oecd")
    assert downloaded.warnings() == []


def test_an_unrelated_file_of_the_same_name_replaces_nothing(prices_only):
    content = export("OECD.Stat", [("AUT", "Austria")], indicators=INDICATORS[2:3])
    assert prices_only.add(read(content, "export.csv").dataset()).origin.name == "export-2"


def dataset(name, countries, **measures):
    rows = list(zip(ROWS, *measures.values(), strict=True))
    body = [[c, f"{y}Q{q}", *numbers] for c in countries for (y, q, _, _), *numbers in rows]
    return read(text([["country", "quarter", *measures], *body]), f"{name}.csv").dataset()


def test_sound_irish_rents_are_not_doubted():
    earlier = (
        dataset("both", ["IE"], nominal_price=PRICES, rent=RENTS),
        dataset("eurostat", ["IE", "AT"], rent=RENTS),
        dataset("irish_rents", ["IE"], rent=RENTS),
    )
    assert [misread.warning(replace(each, reader=1)) for each in earlier] == [None] * 3
    assert misread.warning(dataset("export", ["IE"], rent=RENTS)) is None


def test_a_price_over_a_price_is_never_silent_in_any_country(store, cli):
    store.add(dataset("mislabelled", ["SE"], rent=PRICES))
    store.add(dataset("prices", ["SE"], nominal_price=ireland.BIS_NOMINAL))
    (warning,) = store.country("SE").warnings
    assert "'mislabelled' follow its house prices" in warning
    assert warning in cli("data", "list")[2]
    store.add(dataset("rents", ["SE"], rent=RENTS))
    assert store.warnings() == []


def test_real_rents_are_told_from_real_prices(store, real_data):
    for name in ("oecd_house_prices.csv", "bis_house_prices.csv"):
        store.add(read((real_data / name).read_bytes(), name).dataset())
    assert store.warnings() == []
    oecd = store.datasets()[1]
    mistaken = {"IE": {"rent": oecd.series["IE"]["nominal_price"]}}
    store.add(replace(oecd, series=mistaken))
    assert "follow its house prices" in store.country("IE").warnings[0]


def test_what_is_written_now_is_still_format_1(store):
    store.add(dataset("rents", ["IE"], rent=RENTS))
    (path,) = store.folder.iterdir()
    assert json.loads(path.read_text())["format"] == 1
