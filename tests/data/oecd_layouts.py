"""Made-up figures in each layout in which the OECD has published its house price indicators."""

from tests.data.samples import EXPLORER_HEADER, ROWS, text

# The code, the words, the older code, and the measure that it is stored as.
INDICATORS = (
    ("HPI", "Nominal house price indices", "NOMINAL", "nominal_price"),
    ("RHP", "Real house price indices", "REAL", "real_price"),
    ("RPI", "Rent prices", "RENT", "rent"),
    ("HPI_RPI", "Price to rent ratio", "PRICERENT", "price_to_rent"),
    ("HPI_YDH", "Price to income ratio", "PRICEINCOME", None),
)


def values(indicator, rows=ROWS, tilt=0.0):
    """An indicator's series. `tilt` adds to the growth of prices, so that areas differ."""
    prices = [p * (1 + tilt) ** t for t, (_, _, p, _) in enumerate(rows)]
    pairs = list(zip(prices, (r for *_, r in rows), strict=True))
    formula = {
        "HPI": lambda p, r: p,
        "RHP": lambda p, r: 10 * p / r**0.5,
        "RPI": lambda p, r: r,
        "HPI_RPI": lambda p, r: 100 * p / r,
        "HPI_YDH": lambda p, r: p / 2,
    }[indicator]
    return [round(formula(p, r), 3) for p, r in pairs]


def _long(header, row):
    def write(series, dates):
        body = [
            row(code, name, indicator, date, value)
            for code, name, indicator, numbers in series
            for date, value in zip(dates, numbers, strict=True)
        ]
        return text([header.strip().split(","), *body])

    return write


def _sections(series, dates):
    rows = [["Analytical house prices indicators"], ["Time period", *dates]]
    for indicator in dict.fromkeys(each[2] for each in series):
        rows.append([f"Measure: {indicator[1]}"])
        rows += [[name, *numbers] for _, name, each, numbers in series if each == indicator]
    return text(rows)


def _across(series, dates):
    rows = [[code, indicator[0], *numbers] for code, _, indicator, numbers in series]
    return text([["REF_AREA", "MEASURE", *dates], *rows])


def _explorer_row(code, name, indicator, date, value):
    flow = ["DATAFLOW", "OECD.ECO.MPD:DSD_AN_HOUSE_PRICES@DF_HOUSE_PRICES(1.0)"]
    what = [
        "Q",
        "Quarterly",
        *indicator[:2],
        "IX",
        "Index",
        date,
        "",
        value,
        "",
        "A",
        "Normal value",
    ]
    rest = [0, "Units", "S", "Seasonally adjusted", 1, "One", 2015, ""]
    return [*flow, "Analytical house prices indicators", "I", code, name, *what, *rest]


LAYOUTS = {
    "Data Explorer": _long(EXPLORER_HEADER, _explorer_row),
    "Data Explorer, codes only": _long(
        "REF_AREA,FREQ,MEASURE,UNIT_MEASURE,TIME_PERIOD,OBS_VALUE",
        lambda code, _, i, date, value: [code, "Q", i[0], "IX", date, value],
    ),
    "SDMX, codes with names": _long(
        "REF_AREA: Reference area,MEASURE: Measure,TIME_PERIOD: Time period,OBS_VALUE",
        lambda code, name, i, date, value: [f"{code}: {name}", f"{i[0]}: {i[1]}", date, value],
    ),
    "OECD.Stat": _long(
        "COU,Country,IND,Indicator,TIME,Unit,PowerCode,Value",
        lambda code, name, i, date, value: [code, name, *i[:2], date, "Index", "Units", value],
    ),
    "OECD Data": _long(
        "LOCATION,INDICATOR,SUBJECT,MEASURE,FREQUENCY,TIME,Value",
        lambda code, _, i, date, value: [code, "HOUSECOST", i[2], "IDX2015", "Q", date, value],
    ),
    "a table in sections": _sections,
    "dates across": _across,
}


def export(layout, areas, rows=ROWS, indicators=INDICATORS, tilt=0.0):
    """A file for these codes and names. Each area's prices grow by `tilt` more than the last's."""
    series = [
        (code, name, indicator, values(indicator[0], rows, number * tilt))
        for number, (code, name) in enumerate(areas)
        for indicator in indicators
    ]
    return LAYOUTS[layout](series, [f"{y}-Q{q}" for y, q, _, _ in rows])
