"""Made-up series, and the ways to write them into files."""

import io
import math
import zipfile
from datetime import date
from xml.sax.saxutils import escape

import xlsxwriter
import xlwt

from housedash.data.options import Options
from housedash.data.reading import read

QUARTERS = [(year, quarter) for year in range(1995, 2007) for quarter in (1, 2, 3, 4)]
FIRST = 4 * 1995
PRICES = [round(60 * 1.012**t * (1 + 0.05 * math.sin(t / 5)), 2) for t in range(len(QUARTERS))]
RENTS = [round(80 * 1.006**t, 2) for t in range(len(QUARTERS))]
ROWS = [(y, q, p, r) for (y, q), p, r in zip(QUARTERS, PRICES, RENTS, strict=True)]
CLEAN = [["country", "quarter", "nominal_price", "rent"]] + [
    ["NL", f"{y}Q{q}", p, r] for y, q, p, r in ROWS
]
EXPLORER_HEADER = (
    "STRUCTURE,STRUCTURE_ID,STRUCTURE_NAME,ACTION,REF_AREA,Reference area,FREQ,"
    "Frequency of observation,MEASURE,Measure,UNIT_MEASURE,Unit of measure,TIME_PERIOD,Time period,"
    "OBS_VALUE,Observation value,OBS_STATUS,Observation status,UNIT_MULT,Unit multiplier,"
    "ADJUSTMENT,Adjustment,DECIMALS,Decimals,BASE_PER,Base period\n"
)
_EXPLORER_MEASURES = {
    "HPI,Nominal house price indices,IX,Index": lambda p, r: p,
    "RHP,Real house price indices,IX,Index": lambda p, r: p / r**0.5 * 10,
    "RPI,Rent prices,IX,Index": lambda p, r: r,
    "HPI_RPI,Price to rent ratio,IX,Index": lambda p, r: 100 * p / r,
    "HPI_YDH,Price to income ratio,IX,Index": lambda p, r: p / 2,
    "HPI_RPI_AVG,Standardised price-rent ratio,PT_AVG_L_TERM,Percentage of long-term average": (
        lambda p, r: 90 * p / r
    ),
    "HPI_YDH_AVG,Standardised price-income ratio,PT_AVG_L_TERM,Percentage of long-term average": (
        lambda p, r: p / 3
    ),
}


def explorer(areas=("NLD,Netherlands", "OECD,OECD"), rows=ROWS):
    """A file with the columns of the OECD Data Explorer's export."""
    lines = [
        'DATAFLOW,"OECD.ECO.MPD:DSD_AN_HOUSE_PRICES@DF_HOUSE_PRICES(1.0)",Analytical house prices '
        f"indicators,I,{area},{frequency},{measure},{time},,{value(p, r):.12g},,A,Normal value,0,"
        "Units,S,Seasonally adjusted,1,One,2015,\n"
        for area in areas
        for measure, value in _EXPLORER_MEASURES.items()
        for y, q, p, r in rows
        for frequency, time in [("Q,Quarterly", f"{y}-Q{q}"), ("A,Annual", y)][: 1 + (q == 1)]
    ]
    return (EXPLORER_HEADER + "".join(lines)).encode()


def text(rows, separator=",", encoding="utf-8", decimal="."):
    def written(cell):
        cell = str(cell).replace(".", decimal) if isinstance(cell, float) else str(cell)
        return f'"{cell}"' if separator in cell else cell

    return "".join(separator.join(map(written, row)) + "\n" for row in rows).encode(encoding)


def xlsx(**sheets):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"default_date_format": "dd/mm/yyyy"}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    return file.getvalue()


def xls(rows):
    file, book = io.BytesIO(), xlwt.Workbook()
    sheet, dated = book.add_sheet("Data"), xlwt.easyxf(num_format_str="DD/MM/YYYY")
    for number, row in enumerate(rows):
        for column, cell in enumerate(row):
            sheet.write(number, column, cell, *[dated] * isinstance(cell, date))
    book.save(file)
    return file.getvalue()


def ods(rows, repeats=1):
    def written(cell):
        if isinstance(cell, str):
            content = f'office:value-type="string"><text:p>{escape(cell)}</text:p>'
        else:
            content = f'office:value-type="float" office:value="{cell}">'
        repeated = f'table:number-columns-repeated="{repeats}"'
        return f"<table:table-cell {repeated} {content}</table:table-cell>"

    start = f'<table:table-row table:number-rows-repeated="{repeats}">'
    body = "".join(f"{start}{''.join(map(written, row))}</table:table-row>" for row in rows)
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest:manifest/>",
            "content.xml": "<office:document-content><office:body><office:spreadsheet>"
            f'<table:table table:name="Data">{body}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        }
    )


def zipped(members):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return file.getvalue()


def kept(content, name="file.csv", **options):
    """The first quarter and the values of each series that would be stored."""
    dataset = read(content, name, Options(**options)).dataset()
    return {
        (country, measure): (series.first, series.values.tolist())
        for country, held in dataset.series.items()
        for measure, series in held.items()
    }


def expected(country="NL", **measures):
    measures = measures or {"nominal_price": PRICES, "rent": RENTS}
    return {(country, measure): (FIRST, values) for measure, values in measures.items()}
