"""The store, how it puts a country together, and its commands."""

from dataclasses import replace

import numpy as np
import pytest

from housedash.core.errors import InputError
from housedash.data.reading import read
from tests.data.samples import CLEAN, PRICES, RENTS, ROWS, text

FORMAT_1 = """{"format":1,"origin":{"name":"old","source":"A bank","vintage":"May 2001",
"imported":"2001-06-01"},"turn":1,"countries":{"GB":{"name":"United Kingdom","series":{
"short_rate":{"first":"2000Q4","values":[6.0,null,-0.5]}}}}}"""


def dataset(name, country="NL", start=1995, **measures):
    rows = zip(ROWS, *measures.values(), strict=True)
    body = [[country, f"{y - 1995 + start}Q{q}", *values] for (y, q, _, _), *values in rows]
    return read(text([["country", "quarter", *measures], *body]), f"{name}.csv").dataset()


def test_format_1_opens(store):
    store.folder.mkdir(parents=True)
    (store.folder / "old.json").write_text(FORMAT_1)
    for name in ("GB", "uk", "gbr", "united KINGDOM"):
        found = store.country(name)
        np.testing.assert_equal(
            dict(found.columns), {"quarter": [8003, 8004, 8005], "short_rate": [6, np.nan, -0.5]}
        )
        assert (found.country, found.sources["short_rate"].vintage) == ("GB", "May 2001")


@pytest.mark.parametrize(
    ("content", "cause"),
    [(FORMAT_1.replace(":1,", ":2,", 1), "later housedash"), (FORMAT_1[:90], "damaged")],
    ids=["later", "damaged"],
)
def test_a_file_that_does_not_open_is_named_and_costs_no_other(store, cli, content, cause):
    store.add(dataset("mine", rent=RENTS))
    (store.folder / "odd.json").write_text(content)
    assert store.countries() == ["NL"]
    assert cause in cli("data", "list")[2]
    store.remove("odd.json")
    assert store.unreadable() == {}


def test_reading_an_empty_store_creates_nothing(store):
    with pytest.raises(InputError, match="housedash data update"):
        store.country("NL")
    assert not store.folder.parent.exists()


def test_prices_and_rents_from_two_files_make_a_ratio(store):
    store.add(dataset("prices", nominal_price=PRICES))
    assert "no rents" in store.country("NL").missing
    store.add(dataset("rents", start=1996, rent=RENTS))
    found = store.country("NL")
    ratio = found.columns["price_to_rent"]
    assert ratio[4:-4] == pytest.approx(100 * np.divide(PRICES[4:], RENTS[:-4]))
    assert np.isnan([*ratio[:4], *ratio[-4:]]).all()
    assert (found.missing, found.sources["price_to_rent"].name) == (None, "prices and rents")


def test_a_real_price_is_divided_by_a_real_rent_only(store):
    store.add(dataset("mixed", real_price=PRICES, rent=RENTS))
    assert "price_to_rent" not in store.country("NL").columns
    assert "real prices and nominal rents" in store.country("NL").missing
    store.add(dataset("real", real_rent=RENTS))
    assert store.country("NL").columns["price_to_rent"][0] == pytest.approx(75)


def test_the_latest_import_wins_whole_and_the_ratio_follows(store):
    given = np.divide(PRICES, RENTS).tolist()
    store.add(dataset("first", nominal_price=PRICES, rent=RENTS, price_to_rent=given))
    assert store.country("NL").columns["price_to_rent"].tolist() == given
    store.add(dataset("second", start=1996, nominal_price=PRICES))
    columns = store.country("NL").columns
    assert np.isnan(columns["nominal_price"][:4]).all()
    quotient = 100 * columns["nominal_price"] / columns["rent"]
    np.testing.assert_allclose(columns["price_to_rent"], quotient)
    store.add(dataset("third", price_to_rent=RENTS))
    assert list(store.country("NL").columns) == ["quarter", "price_to_rent"]


def test_a_namesake_is_replaced_only_by_what_covers_it(store):
    for country, start in (("NL", 1995), ("SE", 1995), ("NL", 1996)):
        store.add(dataset("data", country, start, rent=RENTS))
    assert [(each.origin.name, each.summary()) for each in store.own()] == [
        ("data", "Netherlands, 1996Q1 to 2007Q4"),
        ("data-2", "Sweden, 1995Q1 to 2006Q4"),
    ]


def test_a_failed_write_leaves_the_old_data(store, monkeypatch):
    def fail(_):
        raise OSError(28, "No space left on device")

    store.add(dataset("data", rent=RENTS))
    with pytest.raises(InputError, match="Delete a dataset"):
        replace(store, quota=1000).add(dataset("more", rent=RENTS))
    monkeypatch.setattr("os.fsync", fail)
    with pytest.raises(InputError, match="No space left"):
        store.add(dataset("data", rent=PRICES))
    assert store.country("NL").columns["rent"].tolist() == RENTS
    assert len(list(store.folder.iterdir())) == 1


def test_import_list_show_and_remove(store, cli, tmp_path):
    file = tmp_path / "mine.csv"
    file.write_bytes(text(CLEAN))
    assert "#2 rent: NL rent, 1995Q1 to 2006Q4" in cli("data", "import", "--preview", file)[1]
    assert store.countries() == []
    assert cli("data", "import", file, "--source", "My desk", "--vintage", "May")[0] == 0
    assert cli("data", "list")[1].startswith("mine: My desk, May, imported 20")
    lines = cli("data", "show", "netherlands")[1].splitlines()
    assert lines[:2] == ["quarter,nominal_price,rent,price_to_rent", "1995Q1,60,80,75"]
    assert cli("data", "remove", "mine.2023")[0] == 2  # Another name, not a file's ending.
    assert cli("data", "remove", file)[0] == 0
    assert cli("data", "show", "NL")[0] == 2


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["absent.csv"], "Cannot import 'absent.csv'"),
        (["--measure", "rnt=rent"], "No series is labelled 'rnt'"),
        (["--measure", "rent=rant"], "Did you mean rent?"),
        (["--measure", "rent"], "say which series"),
        (["--start", "soon"], "not a quarter"),
        (["--encoding", "klingon"], "Unknown encoding"),
    ],
)
def test_a_bad_import_stores_nothing(store, cli, tmp_path, flags, cause):
    file = tmp_path / "mine.csv"
    file.write_bytes(text(CLEAN))
    code, _, message = cli("data", "import", file, *flags)
    assert (code, store.countries()) == (2, [])
    assert cause in message
