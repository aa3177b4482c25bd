"""What cannot be read for certain is named, and never guessed in silence."""

import gzip
import io

import pytest
import xlsxwriter

from housedash.core.errors import InputError
from housedash.data.files.sheet import MAX_BYTES, MAX_WORKBOOK_BYTES
from housedash.data.reading import read
from tests.data.samples import CLEAN, FIRST, PRICES, ROWS, expected, kept, ods, text, xlsx, zipped

DATES = [f"{y}Q{q}" for y, q, _, _ in ROWS]


def one(values=PRICES, heading="NL price", dates=DATES, separator=","):
    return text([["date", heading], *zip(dates, values, strict=False)], separator)


def changed(at, value):
    return one([*PRICES[:at], value, *PRICES[at + 1 :]])


REFUSALS = {
    "labelled growth": (one(heading="NL prices, % change"), "growth rates"),
    "growth with falls": (one([1.5, -0.4, 2.0, 0.8] * 12), "growth rates"),
    "growth without falls": (one([4.1, 4.9, 5.6, 5.0, 4.4, 3.8] * 8), "growth rates"),
    "annual": (one(dates=range(1960, 2008)), "annual"),
    "annual days": (one(dates=[f"{y}-12-31" for y in range(1960, 2008)]), "annual"),
    "gap": (changed(20, ""), "gap: no value for 2000Q1.*--start 2000Q2"),
    "mistyped date": (one().replace(b"2000Q1", b"2000Q5"), "'2000Q5' at line 22.* not a date"),
    "duplicate": (one() + b"1995Q2,61\n", "1995Q2 is a duplicate.* line 3.* line 50"),
    "zero": (changed(4, 0), "at or below zero, 0 in 1996Q1"),
    "too large to average": (
        one(["1e308"] * 36, dates=[f"{1995 + m // 12}-{m % 12 + 1:02}" for m in range(36)]),
        "'1e308' at line 2, column 2 is out of range",
    ),
    "slipped decimal": (changed(4, 650.0), "jumps from"),
    "text": (changed(4, "6S.2"), "'6S.2' at line 6, column 2 is not a number"),
    "mixed marks": (changed(4, "65,2"), "'65,2' at line 6.* decimal point"),
    "split numbers": (one().replace(b".", b","), "Line 2 has more cells"),
    "too few": (one(PRICES[:5]), "too few quarters: 5"),
    "no country": (one(heading="price"), "--country"),
    "no measure": (one(heading="NL XYZ"), "--measure"),
    "a state's id": (one(heading="CASTHPI"), "--country"),
    "thousands or decimals": (one([990, *["1.010"] * 20], separator=";"), "line 3.*--decimal"),
    "day or month": (
        one(dates=[f"{d}/{m}/2000" for d in (1, 2, 3) for m in (1, 2, 3)]),
        "--date-order",
    ),
    "two of a kind": (
        text([["date", "NL flat price", "NL villa price"], *(row[1:] for row in CLEAN[1:])]),
        'Pick one, as in --measure "NL flat price=nominal_price"',
    ),
    "empty": (b"", "empty"),
    "no dates": (b"a,b\n1,2\n", "No dates"),
    "web page": (b"<!DOCTYPE html><p>1995Q1, 3", "web page"),
    "picture": (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(256)), "not a table"),
    "open quote": (one().replace(b"1996Q1", b'"1996Q1'), "Line 6 has a quotation mark"),
    "cut workbook": (xlsx(Data=CLEAN)[:2000], "damaged"),
    "not a workbook": (zipped({"xl/workbook.xml": "<"}), "cannot be opened"),
}


@pytest.mark.parametrize(("content", "cause"), REFUSALS.values(), ids=REFUSALS)
def test_refusal_names_the_cause(content, cause):
    with pytest.raises(InputError, match=cause):
        kept(content)


@pytest.mark.parametrize(
    ("content", "remark"),
    [
        (one() + b"1995,61\n", "Annual rows"),
        (one() + b"1995Q1,60.0\n", "Duplicate rows"),
        (changed(1, ""), "gap: no value for 1995Q2. Only the unbroken run, 1995Q3 to 2006Q4"),
        (one(PRICES[:20]), "20 quarters it is too short"),
        (one([5.0, 5.2, 5.4, 5.2] * 12), "index and not growth rates"),
        (changed(4, 120.0), "jumps from"),
        (one([f"{p:.3f}" for p in PRICES], separator=";"), "'60.000' at line 2, column 2 was read"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_kept_series_says_what_is_doubtful(content, remark):
    reading = read(content, "a.csv")
    assert reading.kept()
    assert remark in " ".join(reading.remarks())


def test_corrections_settle_what_the_file_leaves_open():
    prices = expected(nominal_price=PRICES)
    named = {"countries": {"": "holland"}, "measures": {"": "nominal_price"}}
    assert kept(one(heading="XYZ"), **named) == prices
    assert kept(REFUSALS["two of a kind"][0], measures={"nl flat price": "nominal_price"}) == prices
    assert kept(changed(20, ""), start=FIRST + 21)["NL", "nominal_price"][1] == PRICES[21:]
    grouped = kept(REFUSALS["thousands or decimals"][0], decimal=",")
    assert grouped["NL", "nominal_price"][1][:2] == [990, 1010]


def test_one_faulty_series_does_not_cost_the_others():
    content = text([*CLEAN, *(["SE", time, 0 if time == "2000Q1" else 90, ""] for time in DATES)])
    assert kept(content) == expected()
    assert read(content, "a.csv").faults()[0].startswith("'SE, nominal_price': It has a value at")


def test_a_ratio_of_real_prices_to_nominal_rents_is_left_out():
    rows = [[f"{y}Q{q}", p, r, p / r] for y, q, p, r in ROWS]
    reading = read(text([["NL", "real price", "rent", "price to rent"], *rows]), "nl.csv")
    assert reading.dataset().measures() == ["real_price", "rent"]
    assert "real price over the nominal rent" in reading.faults()[0]


def test_a_title_is_not_taken_for_a_column_that_it_may_not_mean():
    reading = read(text([["date", "XYZ", "rent"], *(r[1:] for r in CLEAN[1:])]), "nl_prices.csv")
    assert reading.dataset().measures() == ["rent"]
    assert reading.faults()[0].startswith("'XYZ': Nothing says what it measures")


def far_cell():
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        sheet = book.add_worksheet()
        sheet.write("A1", 1)
        sheet.write("XFD1048576", 1)
    return file.getvalue()


PAST_A_LIMIT = {
    "bytes": lambda: b"1" * (MAX_BYTES + 1),
    "gzip bomb": lambda: gzip.compress(b"1" * (MAX_BYTES + 1), 1),
    "zip bomb": lambda: zipped({"xl/workbook.xml": bytes(MAX_WORKBOOK_BYTES + 1)}),
    "one far cell": far_cell,
    "repeated cells": lambda: ods([[1.0]], repeats=4000),
    "one long row": lambda: b"1,2\n" * 5000 + b"," * 5000,
    "series": lambda: text([["", *DATES[:9]], *([f"r{n}", *PRICES[:9]] for n in range(5001))]),
}


@pytest.mark.parametrize("make", PAST_A_LIMIT.values(), ids=PAST_A_LIMIT)
def test_past_a_limit(make):
    with pytest.raises(InputError, match="more than the limit"):
        kept(make())
