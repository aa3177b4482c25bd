"""The made-up files from which commit c4f93a0 wrote the stores in released/ireland."""

from tests.data.oecd_layouts import INDICATORS, export, values
from tests.data.samples import ROWS, text

AREAS = (("IRL", "Ireland"), ("AUT", "Austria"), ("OECD", "OECD"))
DOWNLOAD = export("Data Explorer", AREAS, tilt=0.001)
PRICES_ONLY = export("OECD.Stat", AREAS[:1], indicators=INDICATORS[:1])
# Another producer's figures for the same prices, on another base.
BIS_NOMINAL, BIS_REAL = (
    [round(1.2 * x * (1 + t % 3 / 1000), 3) for t, x in enumerate(values(indicator))]
    for indicator in ("HPI", "RHP")
)
BIS = text(
    [["FREQ", "REF_AREA", "VALUE", "UNIT_MEASURE", "TIME_PERIOD", "OBS_VALUE"]]
    + [
        ["Q", "IE", kind, 628, f"{y}-Q{q}", value]
        for kind, numbers in (("N", BIS_NOMINAL), ("R", BIS_REAL))
        for (y, q, _, _), value in zip(ROWS, numbers, strict=True)
    ]
)
