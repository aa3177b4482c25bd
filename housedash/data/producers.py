"""The marks by which producers' files are known, and what FRED's series ids stand for."""

import re
from typing import NamedTuple

from housedash.data.spelling import plain


class Producer(NamedTuple):
    """A source, the pattern that gives it away, and a national office's country."""

    name: str
    signature: str
    country: str | None = None


_PRODUCERS = (
    Producer("OECD", r"oecd eco|powercode|housecost|source oecd|^oecd\b"),
    Producer("Eurostat", r"\b(euro|e)stat\b|geo time|geo labels"),
    Producer("BIS", r"title ts|ws (spp|cbpol|long cpi)|^bis\b|source bis\b"),
    Producer("FRED", r"observation date|\bfred(graph)?\b"),
    Producer("ONS", r"\b(cdid|ons)\b|office for national statistics", "GB"),
    Producer("Destatis", r"destatis|genesis|statistisches bundesamt|statistik code", "DE"),
    Producer("INSEE", r"\b(insee|idbank)\b", "FR"),
    Producer("CBS", r"bron cbs|statline|\bperioden\b.*(koopwoning|huur)", "NL"),
    Producer("SCB", r"\b(scb|riket)\b|statistics sweden|fastighetsprisindex", "SE"),
)
# An id's pattern, and its description. A group stands for the country's code.
_FRED_IDS = {
    r"USSTHPI|CSUSHPI(?:N?SA)|HPIPONM226[NS]|PONHPIM226[NS]|[MA]SPUS": "US house price",
    r"(?:[A-Z]{2}STHPI|ATNHPIUS\w+)": "house price",
    r"CU[US]R0000SEH[AC](?:01)?": "US rent",
    r"CPIAUC(?:SL|NS)": "US CPI",
    r"FEDFUNDS|DFF": "US policy rate",
    r"TB3MS|DTB3": "US short rate",
    r"Q([A-Z]{2})N628BIS": "nominal house price",
    r"Q([A-Z]{2})R628BIS": "real house price",
    r"Q([A-Z]{2})[NR]368BIS": "house price growth",
    r"IR3TIB01([A-Z]{2})[MQ]156N": "short rate",
    r"([A-Z]{3})CPIALL[MQ]INMEI": "CPI",
    r"CP0000([A-Z]{2})M086NEST": "HICP",
    r"CP0410([A-Z]{2})M086NEST": "rent",
    r"([A-Z]{3})CP040100IXO?[BN][MQ]": "rent",
}


def producer(texts: list[str]) -> Producer | None:
    """Who made a file, to judge by its name, titles, headings and footnotes."""
    words = " ".join(map(plain, texts))
    return next((each for each in _PRODUCERS if re.search(each.signature, words)), None)


def spelled_out(text: str) -> str:
    """Describe a FRED id in words, keeping a suffix such as _PC1. Other text is unchanged."""
    series, _, suffix = text.upper().partition("_")
    for pattern, description in _FRED_IDS.items():
        if found := re.fullmatch(pattern, series):
            return " ".join([*found.groups(), description, suffix]).strip()
    return text
