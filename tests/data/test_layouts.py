"""Made-up figures in the layouts of producers and of people. None needs a flag."""

import numpy as np
import pytest

from housedash.data.reading import read
from tests.data.samples import (
    FIRST,
    PRICES,
    QUARTERS,
    RENTS,
    ROWS,
    expected,
    explorer,
    kept,
    text,
    xlsx,
)

GROWTH = [round(4 + 3 * np.sin(t), 1).item() for t in range(len(ROWS))]
ACROSS = [f"{y}-Q{q}" for y, q in QUARTERS]


def prices(country):
    return expected(country, nominal_price=PRICES)


def eurostat_sheet(unit, values):
    return [
        ["Data extracted on 05/01/2007 10:00:00 from [ESTAT]"],
        ["Dataset:", "House price index (2015 = 100) - quarterly data [prc_hpi_q]"],
        ["Last updated:", "04/01/2007 11:00"],
        [],
        ["Time frequency", "", "Quarterly"],
        ["Unit of measure", "", unit],
        [],
        ["TIME", "1994-Q4", "", *(cell for time in ACROSS for cell in (time, ""))],
        ["GEO (Labels)"],
        ["Greece", ":", "", *(cell for value in values for cell in (value, "p"))],
        ["Malta", *[":", ""] * (len(ACROSS) + 1)],
        [],
        ["Special value"],
        [":", "not available"],
    ]


CASES = {
    "OECD Data, with subjects": (
        text(
            [["LOCATION", "INDICATOR", "SUBJECT", "MEASURE", "FREQUENCY", "TIME", "Value"]]
            + [
                ["NLD", "HOUSECOST", subject, "IDX2015", "Q", f"{y}-Q{q}", value]
                for y, q, p, r in ROWS
                for subject, value in (("NOMINAL", p), ("RENT", r), ("PRICEINCOME", p / 2))
            ]
        ),
        expected(),
    ),
    "FRED, older": (
        text(
            [["DATE", "QGBR628BIS", "QGBR628BIS_PC1"], ["1994-10-01", ".", "."]]
            + [[f"{y}-{3 * q - 2:02}-01", p, r / 10] for y, q, p, r in ROWS]
        ),
        expected("GB", real_price=PRICES),
    ),
    "Eurostat TSV": (
        text(
            [["freq,purchase,unit,geo\\TIME_PERIOD", "1994-Q4 ", *ACROSS]]
            + [
                [f"Q,{key},EL", ": ", *(f"{value} p" for value in values)]
                for key, values in {
                    "DW_NEW,I15_Q": RENTS,
                    "TOTAL,I15_Q": PRICES,
                    "TOTAL,RCH_A": GROWTH,
                }.items()
            ],
            "\t",
        ),
        prices("GR"),
        "estat_prc_hpi_q.tsv",
    ),
    "Eurostat workbook": (
        xlsx(
            Summary=[["Last updated", "04/01/2007 11:00"]],
            Sheet1=eurostat_sheet("Annual rate of change", GROWTH),
            Sheet2=eurostat_sheet("Quarterly index, 2015=100", PRICES),
        ),
        prices("GR"),
    ),
    "Eurostat rents, SDMX": (
        text(
            [["DATAFLOW", "LAST UPDATE", "unit", "coicop", "geo", "TIME_PERIOD", "OBS_VALUE"]]
            + [
                ["ESTAT:PRC_HICP_MIDX(1.0)", "31/01/07 11:00:00", "I15", "CP041", "UK", time, r]
                for time, r in zip(ACROSS, RENTS, strict=True)
            ]
        ),
        expected("GB", rent=RENTS),
    ),
    "ONS": (
        text(
            [
                ["Title", "CPI INDEX 04.1 : ACTUAL RENTS FOR HOUSING 2015=100"],
                ["CDID", "D7CE"],
                ["Unit", "Index, base year = 100"],
                ["Release date", "17-01-2007"],
                ["Important notes", ""],
                *([y, r] for y, q, _, r in ROWS if q == 2),
                *([f"{y} Q{q}", r] for y, q, _, r in ROWS),
                *([f"{y} {month}", 1.5] for y in (1995, 1996) for month in ("JAN", "FEB", "MAR")),
            ]
        ),
        expected("GB", rent=RENTS),
    ),
    "Destatis": (
        text(
            [
                ["GENESIS-Tabelle: 61262-0002"],
                ["Häuserpreisindex, Preisindex für Bauland: Deutschland, Quartale"],
                ["", "", "Häuserpreisindex", "Veränderung zum Vorjahresquartal"],
                ["", "", "2015=100", "in (%)"],
                *([y if q == 1 else "", f"{q}. Quartal", p, r / 20] for y, q, p, r in ROWS),
                ["", "1. Quartal", "...", "..."],
                ["© Statistisches Bundesamt (Destatis), 2007"],
            ],
            ";",
            "cp1252",
            ",",
        ),
        prices("DE"),
    ),
    "Destatis, across": (
        text(
            [
                ["Deutschland"],
                ["", *(y if q == 1 else "" for y, q in QUARTERS)],
                ["", *(f"{q}. Quartal" for _, q in QUARTERS)],
                ["Häuserpreisindex", *PRICES],
                ["Nettokaltmiete", *RENTS],
            ],
            ";",
            decimal=",",
        ),
        expected("DE"),
    ),
    "INSEE": (
        text(
            [
                ["Libellé", "Indice des prix des logements (neufs et anciens) - Brut", "Codes"],
                ["idBank", "010001868", ""],
                ["Dernière mise à jour", "28/03/2007 08:45", ""],
                ["Période", "", ""],
                *([f"{y}-T{q}", p, "A"] for y, q, p, _ in reversed(ROWS)),
            ],
            ";",
        ),
        prices("FR"),
    ),
    "SCB": (
        text(
            [
                ["Fastighetsprisindex för permanenta småhus (1981=100) efter region och kvartal"],
                [],
                ["region", *(f"{y}K{q}" for y, q in QUARTERS)],
                ["00 Riket", *PRICES],
                ["0010 Stor-Stockholm", *RENTS],
            ],
            encoding="cp1252",
        ),
        prices("SE") | expected("0010 Stor-Stockholm", nominal_price=RENTS),
    ),
    "CBS": (
        text(
            [
                [
                    "Perioden",
                    "Prijsindex bestaande koopwoningen (2015=100)",
                    "Prijsindex verkoopprijzen/Ontwikkeling t.o.v. een jaar eerder (%)",
                    "Aantal verkochte woningen",
                    "Gemiddelde verkoopprijs (euro)",
                ],
                *([f"{y} {q}e kwartaal", p, 2.5, 4000, round(2000 * r)] for y, q, p, r in ROWS),
                ["2006", 100.0, 2.5, 16000, 200000],
            ],
            ";",
        ),
        prices("NL"),
    ),
    "year and quarter apart": (
        xlsx(
            Netherlands=[
                ["House prices and rents"],
                ["Year", "Qtr", "Price", "Rent", "Comment"],
                *([y, q, p, r, "check" if q == 3 else ""] for y, q, p, r in reversed(ROWS)),
                ["Source: my own"],
            ]
        ),
        expected(),
    ),
    "years by quarters": (
        text(
            [["Real house prices in Spain"], ["Year", "Q1", "Q2", "Q3", "Q4"]]
            + [[1995 + i, *PRICES[4 * i : 4 * i + 4]] for i in range(12)]
        ),
        expected("ES", real_price=PRICES),
    ),
    "merged headings": (
        text(
            [["", "Sweden", "", "United Kingdom", ""], ["", "Price", "Rent", "Price", "Rent"]]
            + [[f"{y}Q{q}", p, r, r, p] for y, q, p, r in ROWS]
        ),
        expected("SE") | expected("GB", nominal_price=RENTS, rent=PRICES),
    ),
    "a sheet for each measure": (
        xlsx(
            Prices=[["", "NL", "Utopia"], *([f"{y}Q{q}", p, ""] for y, q, p, _ in ROWS)],
            Rents=[["", "NL"], *([f"{y}Q{q}", r] for y, q, _, r in ROWS)],
        ),
        expected(),
    ),
    "side by side, with other dates": (
        text(
            [["Date", "US house price", "", "Date", "US rent"]]
            + [[f"{y}Q{q}", p, "", f"{y + 1}Q{q}", r] for y, q, p, r in ROWS]
        ),
        prices("US") | {("US", "rent"): (FIRST + 4, RENTS)},
    ),
    "a region, named once": (
        text([["Region", "Quarter", "Price", "Rent"]])
        + text([["Randstad" if p == PRICES[0] else "", f"{y}Q{q}", p, r] for y, q, p, r in ROWS]),
        expected("Randstad"),
    ),
    "BIS, codes only": (
        text(
            [["FREQ", "REF_AREA", "VALUE", "UNIT_MEASURE", "TIME_PERIOD", "OBS_VALUE"]]
            + [
                ["Q", "ES", kind, unit, f"{y}-Q{q}", value]
                for y, q, p, r in ROWS
                for kind, unit, value in (("N", 628, p), ("R", 628, r), ("N", 771, 2.5))
            ]
        ),
        expected("ES", nominal_price=PRICES, real_price=RENTS),
    ),
    "OECD table, in sections": (
        xlsx(
            Table=[
                ["Analytical house prices indicators"],
                ["Time period", *ACROSS],
                ["Measure: Nominal house price indices"],
                ["Japan", *PRICES],
                ["Measure: Rent prices"],
                ["Japan", *RENTS],
            ]
        ),
        expected("JP"),
    ),
    "a title that tells real from nominal": (
        text([["Real house prices and nominal rents, Italy"], ["", "Prices", "Rents"]])
        + text([[f"{y}Q{q}", p, r] for y, q, p, r in ROWS]),
        expected("IT", real_price=PRICES, rent=RENTS),
    ),
    "rents that look like years": (
        text([["Year", "Quarter", "Price (constant 2015 euros)", "Rent", "Country"]])
        + text([[y, q, p, 1900 + t, "Ireland"] for t, (y, q, p, _) in enumerate(ROWS)]),
        expected("IE", real_price=PRICES, rent=list(range(1900, 1948))),
    ),
    "prices in thousands": (
        text([["Quarter", "Average price UK"]])
        + text([[f"{y}Q{q}", f"£{round(10_000 * p * 2):,}"] for y, q, p, _ in ROWS]),
        expected("GB", nominal_price=[round(10_000 * p * 2) for p in PRICES]),
    ),
}


@pytest.mark.parametrize("case", CASES.values(), ids=CASES)
def test_layout(case):
    content, series, *name = case
    assert kept(content, *name) == series
    assert read(content, *name or ["file.csv"]).faults() == []


def test_oecd_data_explorer():
    found = kept(explorer())
    assert {key: found[key] for key in expected()} == expected()
    assert found["NL", "price_to_rent"][1] == pytest.approx(100 * np.divide(PRICES, RENTS))
    assert len(found) == 8
    assert ("OECD", "real_price") in found
    reading = read(explorer(), "export.csv")
    assert (reading.faults(), reading.origin.source) == ([], "OECD")


def test_months_become_the_means_of_complete_quarters():
    months = [[f"{y}M{3 * q - m:02}", r + m - 1] for y, q, _, r in ROWS for m in (2, 1, 0)]
    content = text([["month", "Rent, Norway"], *months, ["2007M01", 500.0]])
    assert kept(content)["NO", "rent"] == (FIRST, pytest.approx(RENTS))
    assert "lack of a month: 2007Q1" in read(content, "a.csv").remarks()[0]


@pytest.mark.parametrize(
    ("name", "country", "measures", "measure", "reference"),
    [
        ("oecd_stat_house_prices", "NL", "price_to_rent real_price rent", "real_price", "oecd"),
        ("fred_USSTHPI", "US", "nominal_price", "nominal_price", "us"),
        ("fred_CUUR0000SEHA", "US", "rent", "rent", "us"),
    ],
)
def test_real_exports_agree_with_their_tidy_copies(
    real_data, name, country, measures, measure, reference
):
    def series(path):
        return read(path.read_bytes(), path.name).dataset().series[country]

    raw = series(real_data / "raw_exports" / f"{name}.csv")
    assert sorted(raw) == measures.split()
    quotient = raw[measure].divided_by(series(real_data / f"{reference}_house_prices.csv")[measure])
    assert len(quotient.values) > 130
    assert quotient.values == pytest.approx(1, abs=2e-6)  # The copies keep four decimals.


@pytest.mark.parametrize(
    ("name", "countries", "measures"),
    [
        ("raw_exports/bis_WS_SPP_csv_col.csv", 10, ["nominal_price", "real_price"]),
        ("raw_exports/eurostat_tipsho40.csv", 3, ["nominal_price"]),
        ("oecd_house_prices.csv", 47, ["nominal_price", "real_price", "rent", "price_to_rent"]),
        ("macro_quarterly.csv", 48, ["cpi", "short_rate", "policy_rate"]),
    ],
)
def test_real_files_import_without_a_fault(real_data, name, countries, measures):
    reading = read((real_data / name).read_bytes(), name)
    dataset = reading.dataset()
    assert (len(dataset.series), dataset.measures(), reading.faults()) == (countries, measures, [])
