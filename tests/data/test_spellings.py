"""The same figures, saved or typed another way, read like the clean file."""

import gzip
from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from housedash.core.errors import InputError
from housedash.data.files.numbers import read_number
from housedash.data.reading import read
from tests.data.samples import CLEAN, ROWS, expected, kept, ods, text, xls, xlsx, zipped

TITLED = [["Preise für Häuser und Mieten, Übersicht"], ["March 2007"], [], *CLEAN, [], ["Note: 1"]]
MONTHS = ("Jan", "Apr", "Jul", "Oct")
FILES = {
    "clean": text(CLEAN),
    "marked utf-8": text(TITLED, encoding="utf-8-sig"),
    "utf-16 with tabs": text(TITLED, "\t", "utf-16"),
    "unmarked utf-16": text(TITLED, encoding="utf-16-be"),
    "cp1252 with decimal commas": text(TITLED, ";", "cp1252", ","),
    "quoted decimal commas": text(CLEAN, decimal=","),
    "declared separator": b"sep=|\n" + text(CLEAN, "|"),
    "old Mac line ends": text(CLEAN).replace(b"\n", b"\r"),
    "empty rows": text(CLEAN).replace(b"\n", b"\n,,,\n\n"),
    "capitals and spaces": text(CLEAN, " , ").upper().replace(b"_", b" "),
    "one label spelled apart": text(CLEAN).replace(b"NL,1997Q1", b"nl.,1997Q1"),
    "camel case": text([["Country", "Quarter", "HousePrice", "RentIndex"], *CLEAN[1:]]),
    "newest first": text([CLEAN[0], *CLEAN[:0:-1]]),
    "row numbers": text([[number or "", *row] for number, row in enumerate(CLEAN)]),
    "gzip": gzip.compress(text(CLEAN)),
    "zip": zipped({"prices.csv": text(CLEAN)}),
    "xlsx": xlsx(Notes=[["Read me"]], Data=[["", *row] for row in TITLED]),
    "xls": xls(TITLED),
    "ods": ods(CLEAN),
}
DATES = {
    "1995-Q1": lambda y, q: f"{y}-Q{q}",
    "q1 1995": lambda y, q: f"q{q} {y}",
    "1Q95": lambda y, q: f"{q}Q{y % 100:02}",
    "1995K1": lambda y, q: f"{y}K{q}",
    "1995KW01": lambda y, q: f"{y}KW0{q}",
    "1995-T1": lambda y, q: f"{y}-T{q}",
    "1. Quartal 1995": lambda y, q: f"{q}. Quartal {y}",
    "1995 1e kwartaal*": lambda y, q: f"{y} {q}e kwartaal*",
    "1995 Q1 (p)": lambda y, q: f"{y} Q{q} (p)",
    "I/1995": lambda y, q: f"{('I', 'II', 'III', 'IV')[q - 1]}/{y}",
    "1995:1": lambda y, q: f"{y}:{q}",
    "19951": lambda y, q: f"{y}{q}",
    "1995.25": lambda y, q: f"{y + (q - 1) / 4:g}",
    "199503": lambda y, q: f"{y}{3 * q:02}",
    "Jan-95": lambda y, q: f"{MONTHS[q - 1]}-{y % 100:02}",
    "Jan-Mar 1995": lambda y, q: f"{MONTHS[q - 1]}-{('Mar', 'Jun', 'Sep', 'Dec')[q - 1]} {y}",
    "1 Jan 1995": lambda y, q: f"1 {MONTHS[q - 1]} {y}",
    "01.04.1995": lambda y, q: f"01.{3 * q - 2:02}.{y}",
    "4/1/95": lambda y, q: f"{3 * q - 2}/1/{y % 100:02}",
    "30/06/1995": lambda y, q: f"30/{3 * q:02}/{y}",
    "with a time": lambda y, q: f"{y}-{3 * q:02}-30 00:00:00",
    "Excel's day number": lambda y, q: (date(y, 3 * q, 30) - date(1899, 12, 30)).days,
    "year once": lambda y, q: f"{y} Q1" if q == 1 else f"Q{q}",
}


@pytest.mark.parametrize("content", FILES.values(), ids=FILES)
def test_saved_another_way(content):
    assert kept(content) == expected()


@pytest.mark.parametrize("spell", DATES.values(), ids=DATES)
def test_dates_spelled_another_way(spell):
    rows = [["Date", "NL price", "NL rent"], *([spell(y, q), p, r] for y, q, p, r in ROWS)]
    assert kept(text(rows)) == expected()


@pytest.mark.parametrize("save", [xls, lambda rows: xlsx(Data=rows)], ids=["xls", "xlsx"])
def test_workbook_dates(save):
    rows = [["", "price_nl", "rent_nl"], *([date(y, 3 * q, 30), p, r] for y, q, p, r in ROWS)]
    assert kept(save(rows)) == expected()


@pytest.mark.parametrize(
    ("cell", "mark", "value"),
    [
        ("1,234.5", ".", 1234.5),
        ("1.234,5", ",", 1234.5),
        ("1\N{NO-BREAK SPACE}234,5", ",", 1234.5),
        ("1'234.5", ".", 1234.5),
        ("\N{EURO SIGN} 250.000", ",", 250000),
        ("\N{MINUS SIGN}0.5%", ".", -0.5),
        ("84.2 p", ".", 84.2),
        ("1.5E+2", ".", 150),
        ("12,34.5", ".", None),
        ("1e999", ".", None),
        ("250k", ".", None),
        ("1O5", ".", None),
    ],
)
def test_numbers(cell, mark, value):
    assert read_number(cell, mark) == value


@given(st.integers(0, 400), st.integers(0, 12), st.text('0129,;."\n\t Q-/eNL\0é²', max_size=12))
def test_a_mangled_file_is_read_or_refused_in_words(at, length, inserted):
    clean = text(CLEAN)
    try:
        outcome = read(clean[:at] + inserted.encode() + clean[at + length :], "a.csv").dataset()
    except InputError as error:
        outcome = str(error)
    assert outcome
