"""Places, measures and notes are told apart, in the files of inputs/ and in others of their kinds.

All figures are made up.
"""

import json
from pathlib import Path

import numpy as np
import pytest

from housedash.core.errors import InputError
from housedash.core.quarters import read_quarter
from housedash.data.options import Options
from housedash.data.reading import read
from tests.data.samples import FIRST, PRICES, QUARTERS, kept, text, xlsx

INPUTS = Path(__file__).parent / "inputs"
EXPECTED = json.loads((INPUTS / "expected.json").read_text())
DATES = [f"{y}Q{q}" for y, q in QUARTERS]
PRICE, REAL, RENT = "nominal_price", "real_price", "rent"


def numbers(which):
    """The series in a file's nth place. No two are proportional."""
    return [round(p * (1 + which / 400) ** t, 2) for t, p in enumerate(PRICES)]


def _split(labels):
    return labels.split("|")


def long(headings, *rows, value="value", title=None):
    body = [
        [*_split(row), date, x]
        for which, row in enumerate(rows)
        for date, x in zip(DATES, numbers(which), strict=True)
    ]
    return [*[[title]] * bool(title), [*_split(headings), "quarter", value], *body]


def across(headings, *rows, title=None):
    body = [[*_split(row), *numbers(which)] for which, row in enumerate(rows)]
    return [*[[title]] * bool(title), [*_split(headings), *DATES], *body]


def down(*columns, title=None):
    body = zip(DATES, *map(numbers, range(len(columns))), strict=True)
    return [*[[title]] * bool(title), ["Quarter", *columns], *map(list, body)]


def stored(rows, name="file.csv", **options):
    """The place and measure under which each of a file's series is kept, or None."""
    content = rows if isinstance(rows, bytes) else text(rows)
    reading = read(content, name, Options(**options))
    for each in reading.kept():
        assert each.series.first == FIRST
        assert len(each.series.values) == len(DATES)
    return [(c.place.code, c.measure) if c.series else None for c in reading.candidates]


def each_of(measure, *places):
    return [place and (place, measure) for place in places]


@pytest.mark.parametrize("case", EXPECTED, ids=lambda case: case["file"])
def test_the_files_in_inputs(case, store, cli):
    code, _, errors = cli("data", "import", str(INPUTS / case["file"]), *case.get("flags", []))
    if "refuse" in case:
        assert (code, store.countries()) == (2, [])
        assert case["refuse"] in errors
        return
    columns = store.country(case["country"]).columns
    (value,) = columns[case["column"]][columns["quarter"] == read_quarter(case["quarter"])]
    assert value == pytest.approx(case["value"], abs=1e-6)


STATES = {
    "US states": long("state", "AK", "CA", "DE", "NY", value="hpi"),
    "only codes that countries have too": long("State", "CA", "DE", "IL", value="hpi"),
    "one state": long("state", "DE", value="hpi"),
    "small letters": long("state_code", "ca", "in", "tx", value="hpi"),
    "full stops": long("state", "CA.", "DE.", "N.Y.", value="hpi"),
    "provinces": long("Province", "NL", "PE", "SK", value="house price"),
    "cantons": across("Kanton", "BE", "FR", "LU", title="Immobilienpreise"),
    "German states": long("Land", "BE", "BY", "HH", "NW", value="Häuserpreisindex"),
    "German states that all pass for countries": long("Land", "BE", "BW", "BY", value="hpi"),
    "Australian states": down("NSW", "VIC", "SA", "WA", title="House prices"),
    "Brazilian states": long("UF", "ES", "PA", "SE", value="house price"),
    "Italian provinces": down("MI", "RM", "TO", "NA", title="Prezzi delle abitazioni"),
    "regions": long("region", "CA", "CO", "IL", value="hpi"),
    "an unknown heading": long("st", "CA", "DE", "TX", value="hpi"),
    "a heading for any place": long("geo", "CA", "DE", "NY", "TX", value="hpi"),
    "a misleading heading": long("country", "CA", "NY", "TX", value="hpi"),
    "a level that says so": long("GEO_Type|GEO_Name", "State|CA", "State|DE", value="hpi"),
    "no heading": down("AK", "CA", "DE", "NY", title="US house prices"),
    "a title that says so": down("CA", "DE", "IN", title="House prices by state"),
    "codes within headings": down("hpi_CA", "hpi_DE", "hpi_TX"),
    "a line above the table": [["State", "DE"], *down("house price", "rent", "cpi")],
    "a sheet for each": xlsx(CA=down("hpi"), DE=down("hpi"), TX=down("hpi")),
}


@pytest.mark.parametrize("rows", STATES.values(), ids=STATES)
def test_a_states_code_is_asked_about(rows):
    reading = read(rows if isinstance(rows, bytes) else text(rows), "file.csv")
    assert len(reading.faults()) == 1
    with pytest.raises(InputError, match=r"state or a province.*--country"):
        reading.dataset()


def test_the_answers_to_the_question_about_states():
    rows = long("state", "CA", "DE", "GA", value="hpi")
    named = each_of(PRICE, "California", "Delaware", "Georgia")
    assert stored(rows, countries={"": "US"}) == named
    assert stored(rows, countries={"GA": "Georgia"}) == [None, None, named[2]]
    assert stored(rows, countries={"GA": "US"}) == [None, None, named[2]]
    assert stored(STATES["one state"], countries={"": "US"}) == [named[1]]
    assert stored(rows, countries={"CA": "Canada"}) == [("CA", PRICE), None, None]
    assert stored(rows, countries={"": "CA"}) == [None] * 3
    with_total = long("state", "US", "CA", "DE", value="hpi")
    assert stored(with_total) == stored(with_total, countries={"": "US"})
    assert stored(with_total) == each_of(PRICE, "US", None, None)


ZILLOW = "RegionID|SizeRank|RegionName|RegionType|StateName"
HOMES = "House prices"
PLACES = {
    "countries under 'region'": (long("region", "DE", "FR", "NL", value="hpi"), "DE", "FR", "NL"),
    "member states": (long("state", "DE", "FR", "NL", value="hpi"), "DE", "FR", "NL"),
    "one country under 'region'": (long("region", "NL", value="hpi"), "NL"),
    "codes that states have too": (
        long("country", "CA", "DE", "IL", value="hpi"),
        "CA",
        "DE",
        "IL",
    ),
    "the same with no heading": (down("CA", "DE", "IL", title=HOMES), "CA", "DE", "IL"),
    "three letters across": (down("IRL", "FRA", "IND", title=HOMES), "IE", "FR", "IN"),
    "a code within a heading": (down("IRL house price", "FRA house price"), "IE", "FR"),
    "a country after a comma": (down("House prices, DE", "House prices, CA"), "DE", "CA"),
    "a country beside its states": (
        long("country|state", "US|CA", "US|DE", "AU|SA", value="hpi"),
        *("California", "Delaware", "South Australia"),
    ),
    "a state's code beside its name": (
        long("state|state name", "CA|California", "GA|Georgia", value="hpi"),
        *("California", "Georgia"),
    ),
    "Georgia among states": (
        across("State", "Georgia", "Ohio", "United States", title=HOMES),
        *("Georgia", "Ohio", "US"),
    ),
    "the same with no heading at all": (
        down("Georgia", "Ohio", "Texas", title="US house prices"),
        *("Georgia", "Ohio", "Texas"),
    ),
    "Georgia among countries": (down("Georgia", "Armenia", title=HOMES), "GE", "AM"),
    "a province called Luxembourg": (
        long("Province", "Namur", "Luxembourg", "Belgium", value="hpi"),
        *("Namur", "Luxembourg", "BE"),
    ),
    "provinces with their country": (
        long("GEO", "Canada", "Ontario", "Quebec", value="house price index"),
        *("CA", "Ontario", "Quebec"),
    ),
    "towns named like countries": (
        across("City", "Lebanon", "Mexico", "Denmark", title=HOMES),
        *("Lebanon", "Mexico", "Denmark"),
    ),
    "towns with their states": (
        down("Chicago, IL", "Wilmington, DE", "Price, UT", title=HOMES),
        *("Chicago, IL", "Wilmington, DE", "Price, UT"),
    ),
    "a town within a heading": (down("House price index for Chicago, IL (MSA)"), None),
    "kinds of place": (
        across(ZILLOW, "1|0|United States|country|", "7|1|Chicago, IL|msa|IL", title=HOMES),
        *("US", "Chicago, IL"),
    ),
    "the same with dates down": (
        long(ZILLOW, "1|0|United States|country|", "7|1|Chicago, IL|msa|IL", value="house price"),
        *("US", "Chicago, IL"),
    ),
    "towns of one name": (
        across(ZILLOW, "1|0|Salem|city|OR", "2|1|Salem|city|MA", "3|2|Mexico|city|MO", title=HOMES),
        *("Salem, OR", "Salem, MA", "Mexico"),
    ),
    "a level with another heading": (
        long("name|level", "France|country", "Spain|country", value="hpi"),
        *("FR", "ES"),
    ),
    "a level beside codes and names": (
        long(
            "level|place_name|place_id",
            "State|Georgia|GA",
            "USA or Census Division|United States|USA",
            value="hpi",
        ),
        *("Georgia", "US"),
    ),
    "a code beside a state's name": (
        long("place_id|place_name", "CA|California", "DE|Delaware", value="hpi"),
        *("California", "Delaware"),
    ),
    "a level beside bare names": (
        long("name|geo_level", "Canada|national", "Price|city", "Lebanon|city", value="hpi"),
        *("CA", "Price", "Lebanon"),
    ),
    "facts about the country": (
        long("Country|Income group|Capital city", "France|High income|Paris", value="hpi"),
        "FR",
    ),
    "producers are no places": (down("OECD", "BIS", title="NL house prices"), None, None),
    "Mexico and New Mexico": (down("Mexico", "New Mexico", title=HOMES), "MX", "New Mexico"),
    "an office's own codes": (
        long("RegionName|AreaCode", "United Kingdom|K02000001", "Leeds|E08000035", value="hpi"),
        *("GB", "Leeds"),
    ),
    "a continent beside the country": (
        long("country|region", "France|Europe", "Japan|East Asia", value="hpi"),
        *("FR", "JP"),
    ),
    "a group beside the country": (
        long("country|area", "France|Euro area", "Spain|Euro area", "Japan|G7", value="hpi"),
        *("FR", "ES", "JP"),
    ),
    "a region beside the country": (
        long("country|region", "Ireland|EMEA", "Spain|EMEA", "Japan|APAC", value="hpi"),
        *("IE", "ES", "JP"),
    ),
    "a kind of house that looks like a code": (
        long("country|type", "UK|DE", "UK|SD", "UK|Total", value="hpi"),
        *(None, None, "GB"),
    ),
    "Eurostat's groups": (
        across(
            "TIME",
            "European Union - 27 countries (from 2020)",
            "European Union - 28 countries (2013-2020)",
            "Euro area (EA11-1999, EA12-2001, EA13-2007)",
            "Euro area \N{EN DASH} 20 countries (from 2023)",
            "Euro area - 19 countries  (2015-2022)",
            "Germany (until 1990 former territory of the FRG)",
            title=HOMES,
        ),
        *("EU27", "EU28", "XM", "EA20", "EA19", "DE"),
    ),
    "euro areas that share a name": (
        long("geo|Geopolitical entity", "EA19|Euro area", "EA20|Euro area", value="hpi"),
        *("EA19", "EA20"),
    ),
    "euro areas within headings": (down("Euro area HPI", "EA17 HPI"), "XM", "EA17"),
    "the whole before its parts": (
        down("Great Britain", "UK", "UK excluding London", title=HOMES),
        *(None, "GB", "UK excluding London"),
    ),
    "the same in rows": (
        long("country", "Great Britain", "United Kingdom", value="hpi"),
        *(None, "GB"),
    ),
    "the same within headings": (
        down("UK excl. London house prices", "UK house prices"),
        None,
        "GB",
    ),
    "the same in German": (
        down("Deutschland ohne Berlin", "Deutschland", title="Häuserpreisindex"),
        *("Deutschland ohne Berlin", "DE"),
    ),
    "a part in brackets": (down("Germany (West)", "Germany", title=HOMES), None, "DE"),
    "a part alone": (down("West Germany", title=HOMES), "West Germany"),
    "a total under the country's title": (
        down("Total", "Great Britain", "London", title="UK house prices"),
        *("GB", None, None),
    ),
}


@pytest.mark.parametrize("case", PLACES.values(), ids=PLACES)
def test_places(case):
    rows, *places = case
    assert stored(rows) == each_of(PRICE, *places)


@pytest.mark.parametrize(
    "heading", ["City", "Town name", "Gemeinde", "Ville", "RegionName", "Area"]
)
@pytest.mark.parametrize("town", ["Price", "Oil City", "Real", "Index", "Stock", "Mortgage Hill"])
def test_a_town_is_never_a_measure(heading, town):
    towns = ("Logan", town, "Provo")
    assert stored(across(heading, *towns, title="Average rent")) == each_of(RENT, *towns)
    assert stored(long(heading, *towns, value="house price")) == each_of(PRICE, *towns)


def test_towns_with_no_heading():
    towns = ("Logan", "Price", "Provo")
    assert stored(down(*towns, title="Average rent by city")) == each_of(RENT, *towns)
    assert stored(down(*towns, title="Average rent, US")) == [None] * 3
    assert stored(down(*towns), "us_rents.csv") == [None] * 3


def test_one_country_is_picked_from_among_towns():
    rows = across(ZILLOW, "1|0|United States|country|", "2|1|Price, UT|msa|UT")
    assert stored(rows, countries={"": "US"}, measures={"": RENT}) == [("US", RENT), None]


def test_irl_is_also_the_french_index_of_rents():
    assert stored(down("Indice de référence des loyers (IRL)"), "insee.csv") == [("FR", RENT)]
    assert stored(long("pays", "France", value="IRL")) == [("FR", RENT)]
    assert stored(down("IRL", title="Rents")) == [("IE", RENT)]


@pytest.mark.parametrize(
    "last",
    ["All, fixed weights", "Weighted average", "Total", "GDP weights", "Number of countries"],
)
@pytest.mark.parametrize(("sheet", "measure"), [("HPI", PRICE), ("RHPI", REAL), ("Mieten", RENT)])
def test_a_last_column_does_not_unsettle_the_countries(sheet, measure, last):
    book = xlsx(**{sheet: down("Norway", "Japan", last)})
    assert stored(book, "us_bank.xlsx") == each_of(measure, "NO", "JP", None)


@pytest.mark.parametrize(
    "heading", ["RHPI", "rhpi_sa", "R_HPI", "HPI_R", "realhpi", "HPI (real)", "Reële huizenprijzen"]
)
def test_a_real_index_is_not_nominal(heading):
    assert stored(long("country", "Denmark", value=heading)) == [("DK", REAL)]
    assert stored(down("HPI", heading, title="Denmark")) == [("DK", PRICE), ("DK", REAL)]


def test_a_sheet_can_be_named_in_a_correction():
    book = xlsx(**{"Tab 1": down("Spain", "Italy"), "Tab 2": down("Spain", "Italy")})
    found = stored(book, measures={"tab 1": PRICE, "Tab 2, Italy": RENT})
    assert found == [("ES", PRICE), ("IT", PRICE), None, ("IT", RENT)]
    book = xlsx(A=down("rent"), B=down("rent"))
    assert stored(book, countries={"A": "ES", "B": "IT"}) == each_of(RENT, "ES", "IT")


@pytest.mark.parametrize(
    ("title", "columns", "measure"),
    [
        ("UK house prices", ("Price", "Index"), PRICE),
        ("UK house prices", ("Average house price (£)", "Index (Jan 2015 = 100)"), PRICE),
        ("UK house prices", ("Average price", "HPI"), PRICE),
        ("UK house prices", ("Affordability index", "House price"), PRICE),
        ("UK rents", ("Rent", "Index"), RENT),
        ("UK rents", ("Price", "Index"), RENT),
        ("Huizenprijzen UK", ("Prijs", "2015=100"), PRICE),
        ("Prix des logements, UK", ("Prix", "Indice"), PRICE),
    ],
)
def test_an_index_goes_before_a_level(title, columns, measure):
    assert stored(down(*columns, title=title)) == [None, ("GB", measure)]


def test_a_column_that_counts_the_rows_is_no_index():
    rows = [[number, *row] for number, row in enumerate(down("Price")[1:], 1)]
    assert stored([["index", "Quarter", "Price"], *rows], "uk_house_prices.csv") == [("GB", PRICE)]


DECIMAL_DATES = {
    "mid-month": lambda y, m: f"{y + (m - 0.5) / 12:.6f}",
    "two decimals": lambda y, m: f"{y + (m - 0.5) / 12:.2f}",
    "start of the month": lambda y, m: f"{y + (m - 1) / 12:.7g}",
    "decimal comma": lambda y, m: f"{y + (m - 0.5) / 12:.4f}".replace(".", ","),
    "the month after the point": lambda y, m: f"{y + m / 100:.6g}",
}


@pytest.mark.parametrize("write", DECIMAL_DATES.values(), ids=DECIMAL_DATES)
def test_months_as_decimal_years(write):
    months = [
        (write(y, 3 * q - m), p + m - 1)
        for (y, q), p in zip(QUARTERS, PRICES, strict=True)
        for m in (2, 1, 0)
    ]
    rows = [("Date", "US house prices"), *months]
    for layout in (rows, list(zip(*rows, strict=True))):
        assert kept(text(layout, ";"))["US", PRICE] == (FIRST, pytest.approx(PRICES))


def test_the_middles_of_quarters_as_decimal_years_in_a_workbook():
    rows = [[y + (q - 0.5) / 4, p] for (y, q), p in zip(QUARTERS, PRICES, strict=True)]
    assert kept(xlsx(Data=[["", "US house prices"], *rows]))["US", PRICE] == (FIRST, PRICES)


def test_rents_near_2000_are_not_dates():
    rents = [round(1900 + 10 * t / 3, 2) for t in range(len(DATES))]
    content = text([["US rent", "date"], *zip(rents, DATES, strict=True)])
    assert kept(content) == {("US", RENT): (FIRST, rents)}


def with_column(rows, heading, *texts):
    """Add a column whose text changes at even steps along each series."""
    count = len(DATES)
    body = [[texts[n % count * len(texts) // count], *row] for n, row in enumerate(rows[1:])]
    return [[heading, *rows[0]], *body]


@pytest.mark.parametrize(
    "column",
    [
        ("regime", "Rent control", "Inflation targeting"),
        ("currency", "FIM", "EUR"),
        ("Regierung", "SPD", "CDU", "SPD"),
        ("cycle", "boom", "bust", "boom", "bust"),
        ("crisis", "NO", "YES", "NO"),
        ("governor", "Price", "Smith"),
    ],
    ids=lambda column: column[0],
)
def test_text_that_changes_over_time_does_not_cut_a_series(column):
    rows = with_column(long("country", "Finland", "Spain", value="house price index"), *column)
    assert stored(rows) == stored(with_column(rows, "who", "Ann", "Bo", "Cy"))
    assert stored(rows) == each_of(PRICE, "FI", "ES")
    assert "taken as a note" in read(text(rows), "a.csv").notes[0]


def test_a_note_is_told_from_a_column_that_names_series():
    rows = with_column(long("sort", "flats", "villas", value="NL price"), "cycle", "boom", "bust")
    assert stored(rows, measures={"villas": PRICE}) == [None, ("NL", PRICE)]


@pytest.mark.parametrize(
    "column", [("country", "Spain", "Italy"), ("what", "price", "rent"), ("x", "Spain", "Italy")]
)
def test_places_and_measures_that_follow_each_other_stay_apart(column):
    rows = with_column(long("y", "a b", value="value" if column[0] == "what" else "hpi"), *column)
    assert [len(values) for _, values in kept(text(rows), "nl.csv").values()] == [24, 24]


def test_two_base_years_are_not_spliced():
    rows = with_column(long("country", "Spain", value="hpi"), "x", "2010=100", "2015=100")
    with pytest.raises(InputError, match="Pick one"):
        kept(text(rows))


def test_rows_that_say_no_measure_are_named_in_one_warning(store, cli):
    path = INPUTS / "many_warnings.csv"
    errors = cli("data", "import", str(path), "--measure", "Austria=rent")[2]
    (warning,) = [line for line in errors.splitlines() if line.startswith("Warning")]
    others = [line.partition(",")[0] for line in path.read_text().splitlines()[2:]]
    assert len(others) == 19
    assert all(f"'{name}'" in warning for name in others)


def test_faults_that_differ_in_their_details_become_one():
    rows = across("country", "Spain", "Italy", "France", "Japan", title=HOMES)
    for number, row in enumerate(rows[3:]):
        row[20 + number] = ""
    (fault,) = read(text(rows), "a.csv").faults()
    assert fault.startswith("'Italy', 'France' and 'Japan' (the details are those of the first): ")
    assert "no value for 1999Q4" in fault


def with_ratio(**measures):
    ratio = (100 * np.divide(numbers(1), numbers(-3)) * np.linspace(1, 1.5, len(DATES))).round(3)
    rent = (100 * np.divide(numbers(1), ratio)).round(3).tolist()
    series = {"price": numbers(1), "rent": rent, "other": numbers(5)}
    columns = [series[which] for which in measures.values()]
    body = zip(DATES, ratio.tolist(), *columns, strict=True)
    return read(text([["quarter", "price_to_rent", *measures], *body]), "nl.csv")


@pytest.mark.parametrize(
    ("measures", "left_out"),
    [
        ({PRICE: "price", RENT: "rent"}, []),
        ({REAL: "price", "real_rent": "rent"}, []),
        ({PRICE: "price", RENT: "price"}, [RENT]),
        ({REAL: "price", "real_rent": "price"}, ["real_rent"]),
        ({PRICE: "price", RENT: "other"}, ["price_to_rent"]),
        ({REAL: "price", "real_rent": "other"}, ["price_to_rent"]),
        ({PRICE: "price", RENT: "rent", REAL: "price", "real_rent": "other"}, ["real_rent"]),
        ({PRICE: "rent", RENT: "price"}, ["price_to_rent", PRICE, RENT]),
    ],
)
def test_nothing_that_is_kept_contradicts_the_files_own_ratio(measures, left_out):
    assert [each.measure for each in with_ratio(**measures).candidates if each.fault] == left_out
