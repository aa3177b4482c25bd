"""Plain tables: reading, the store, the command line and the server."""

import io
import json

import numpy as np
import pytest
import xlsxwriter

from housedash.core.errors import InputError
from housedash.core.tables import Column, TableKind
from housedash.data.options import Options
from housedash.data.reading import chosen_sheets
from housedash.data.table_reading import header_of, read_table
from tests.data.panels import as_csv, made_up_panel
from tests.data.samples import CLEAN, text
from tests.data.test_visitors import post, worker

HOUSEHOLDS = TableKind(
    name="households",
    label="Households",
    columns=(
        Column("id", "Household", kind="text"),
        Column("bought", "When it bought", kind="quarter"),
        Column("age", "Age", "years", kind="whole", low=18, high=110),
        Column("net_income", "Income", "euros"),
        Column("ltv", "Loan to value", "fraction", low=0, high=2, required=False, gaps=True),
    ),
    key=("id",),
)
PLAIN = "id,bought,age,net_income,ltv\nZoë,2001Q1,30,41250.5,0.8\nb,2003Q4,61,-12,\n"
EXPECTED = {
    "id": ["Zoë", "b"],
    "bought": [8004, 8015],
    "age": [30, 61],
    "net_income": [41250.5, -12],
    "ltv": [0.8, np.nan],
}


def read(content, **options):
    content, options = content.encode() if isinstance(content, str) else content, Options(**options)
    return read_table(header_of(chosen_sheets(content, options), HOUSEHOLDS), "mine.csv", options)


def workbook():
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        book.add_worksheet("Notes").write(0, 0, "age")
        sheet = book.add_worksheet("Data")
        rows = [list(EXPECTED), ["Zoë", "2001Q1", 30, 41250.5, 0.8], ["b", "2003Q4", 61, -12]]
        for number, row in enumerate(rows, 2):
            sheet.write_row(number, 1, row)
    return file.getvalue()


SAVED = {
    "plain": PLAIN,
    "utf-16": PLAIN.encode("utf-16"),
    "code page": PLAIN.encode("cp1252"),
    "semicolons": PLAIN.replace(",", ";").replace(".", ",").replace("41250", "41.250"),
    "title and footnote": f"Survey of 2020\n\n{PLAIN}\nSource: our desk\n",
    "headings": PLAIN.replace("id,bought,age,net_income", "ID,Bought,AGE,Net income (EUR)"),
    "quarters": PLAIN.replace("2001Q1", "Q1-01").replace("2003Q4", "2003-12-31"),
    "per cent and n/a": PLAIN.replace("0.8", "80%").replace("-12,", "-12,n/a"),
    "header again": PLAIN.replace("\nb,", f"\n{PLAIN.splitlines()[0]}\nb,"),
    "units": PLAIN.replace("ltv\n", "ltv\n,,years,EUR,\n"),
    "workbook": workbook(),
}


@pytest.mark.parametrize("content", SAVED.values(), ids=SAVED)
def test_a_table_reads_the_same_however_it_is_saved(content):
    np.testing.assert_equal(dict(read(content).table.columns), EXPECTED)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (",61,", ",7,", "line 3, column 3, age is '7': it must be a whole number from 18 to 110"),
        (",61,", ",61.5,", "age is '61.5'"),
        ("-12", "lots", "line 3, column 4, net_income is 'lots'"),
        ("-12", "", "net_income is empty"),
        ("2003Q4", "2003", "bought is '2003': it must be a quarter"),
        ("\nb,", "\nZoë,", "Lines 2 and 3 are both for id Zoë"),
        ("age", "years", "Line 1 lacks age"),
        ("ltv", "Age", "'age' is given twice"),
        ("41250.5,0.8", "41250,1,8", "Line 2 has more cells than the header"),
        (PLAIN.partition("\n")[2], "", "no rows"),
    ],
)
def test_a_fault_is_named(old, new, message):
    with pytest.raises(InputError, match=message):
        read(PLAIN.replace(old, new))


def test_a_doubtful_decimal_mark_is_asked_for():
    content = "id;bought;age;net_income\na;2001Q1;30;41.250\n"
    with pytest.raises(InputError, match=r"'41\.250' at line 2, column 4 may have"):
        read(content)
    assert read(content, decimal=",").table.columns["net_income"] == [41250]


def test_a_column_that_is_not_declared_is_left_out_with_a_note():
    reading = read(PLAIN.replace("ltv", "rooms"))
    assert list(reading.table.columns) == ["id", "bought", "age", "net_income"]
    assert reading.notes == ["These columns are not used: rooms."]


def test_a_table_of_the_first_format_opens(store):
    (folder := store.folder / "tables").mkdir(parents=True)
    (folder / "households.json").write_text(
        '{"format":1,"kind":"households","origin":{"name":"a","source":"b","vintage":"c",'
        '"imported":"2026-01-02"},"columns":{"ltv":{"type":"number","values":[0.8,null]}}}'
    )
    np.testing.assert_equal(store.table("households").columns["ltv"], EXPECTED["ltv"])


def test_the_store_keeps_a_table_whole_and_passes_over_a_later_format(store):
    store.add_table(read(PLAIN).table)
    np.testing.assert_equal(dict(store.table("households").columns), EXPECTED)
    assert store.datasets() == []
    (path,) = store.folder.glob("tables/*")
    path.write_text(json.dumps(json.loads(path.read_text()) | {"format": 2}))
    assert store.table("households") is None
    assert "later housedash" in store.unreadable()["households.json"]
    store.remove("households.json")
    assert not path.exists()


def test_the_command_line_tells_a_table_by_its_header(cli, store, tmp_path):
    panel, series, broken = (tmp_path / name for name in ("p.csv", "s.csv", "b.csv"))
    panel.write_bytes(as_csv(made_up_panel(8)))
    series.write_bytes(text(CLEAN))
    broken.write_bytes(panel.read_bytes().replace(b"DE,2000Q1", b"DE,soon"))
    assert cli("data", "import", series, broken)[0] == 2
    assert cli("data", "import", panel, "--preview")[0] == 0
    assert "It needs a header" in cli("data", "import", series, "--table", "country_panel")[2]
    assert not store.folder.exists()

    assert cli("data", "import", series, panel)[0] == 0
    assert store.countries() == ["NL"]
    assert "48 rows of 9 columns" in cli("data", "list")[1]
    assert "replaces the one from p.csv" in cli("data", "import", panel)[2]
    assert cli("data", "remove", "country_panel")[0] == 0
    assert store.own_tables() == {}


def test_a_visitors_table_is_hers_alone(store):
    owner, other = (worker(shared=True).test_client() for _ in range(2))
    panel = as_csv(made_up_panel(8))
    assert post(owner, "table", panel, table="country_panel").status_code == 200
    assert store.table("country_panel") is None
    assert post(other, "remove", name="country_panel", table="1").status_code == 400
    assert post(owner, "table", text(CLEAN), table="country_panel").status_code == 400
    assert post(owner, "remove", name="country_panel", table="1").status_code == 200
