"""What a series' labels say that it measures, in English and the main European languages.

The patterns match `spelling.plain` text: lower case, no accents, no punctuation but "%".
"""

import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import chain
from typing import NamedTuple

from housedash.data.dataset import MEASURES, RATES
from housedash.data.files.table import Label
from housedash.data.spelling import plain

GROWTH, OTHER = "growth", "other"

_HOUSE_PRICE = re.compile(
    r"\b(hous\w*|home|property|dwellings?|residential|estate) (sales? )?price|house ?(price|cost)"
    r"|hpi(r|real)?\b|\brealhouse|\b(rhp|rppi?|spp|tipsho\w*|ipv|ipab)\b|case shiller"
    r"|(hauser|immobilien|wohn\w*)preis"
    r"|koopwoning|(verkoop|huizen|woning)prij|(fastighets|bostads|smahus|bolig|hus)pris"
    r"|prix (des? |du )?(logement|l immobilier|immobilier)|precios? de (la )?vivienda"
    r"|prezzi delle abitazioni"
)
_RENT = re.compile(
    r"\b(rents?|rentals?|cp041\d*|loyers?|alquiler\w*|affitt[oi]|huur\w*|huren|\w*husleie"
    r"|husleje\w*|hyr(a|or)\w*|hyres\w*)\b|miet(e|preis|index)"
)
_RATIO = re.compile(
    r"\bprices? ?(to )?rent( ratio)?\b(?! (index|indices|prices))|\bhpi rpi\b|\bp ?2 ?r\b"
    r"|\bptr\b|^p r$|preis miet"
)
# The first that matches a label is its subject.
_SUBJECTS = [
    (subject, re.compile(words))
    for subject, words in (
        (
            OTHER,
            r"income|\b(ydh|r?pdi|weights?|yields?|aantal|antal|anzahl|totale? waarde)\b"
            r"|\btotal value\b|number of|verkochte"
            r"|^(house )?(sales|transactions)$|rent price ratio|rent to price\b",
        ),
        ("policy_rate", r"policy rate|cbpol|\bbank rate|fed(eral)? funds|leitzins|repo rate"),
        (
            "short_rate",
            r"short (term )?(interest|rate)|\b(stint|ir3tib|euribor)\b|interbank|treasury bill"
            r"|^(nominal )?(interest( rates?)?|rente|zins\w*)( %| pa| p a)*$",
        ),
        ("price_to_rent", _RATIO),
        ("rent", _RENT),
        ("house price", _HOUSE_PRICE),
        (
            "cpi",
            r"\b(cpih?|hicp|cp00|vpi|kpi|ipc)\b|consumer price|verbraucherpreis|consumentenprij"
            r"|konsumentpris|prix a la consommation|retail prices? index",
        ),
        (
            OTHER,
            r"\b(gdp|eonia|population|unemployment|permits?|wages?|count|volume|mortgage|oil|share"
            r"|stock|land price|construction|confidence)\b|long term (interest|rate)"
            r"|baupreis|bauland|marge",
        ),
        ("price", r"\b(prices?|prix|precios?|prezz[oi])\b|preis|prij[sz]|pris(er|index|\b)"),
    )
]
_GROWTH = re.compile(
    r"%|\b(changes?|growth|percent\w*|per cent|pct|yoy|qoq|[yq] o [yq]|y y|q q|rch|pc[1ah]|ch[1g]"
    r"|inflation|returns?|diff\w*|log|ln|glissement|evolution)\b|(previous|preceding) "
    r"(year|quarter|period|month)|veranderung|ontwikkeling|mutatie|forandring|endring|varia[ctz]i"
)
_NOT_GROWTH = re.compile(r"inflation adjusted|adjusted for inflation|\S+ of long term average")
_REAL = re.compile(
    r"\b(real(?! estate)|reale[rns]?|real[ait]|reais|ree+l\w*|rhp|r ?hpi|hpi ?r(eal)?|defl)\b"
    r"|\b(deflated|deflationiert|deflacta\w*)\b|\breal(hpi|house|pri[cs]|prei)|inflation adjusted"
    r"|adjusted for inflation|preisbereinigt|constant (\d{4}|price|euro|dollar|pound)"
    r"|\b(in|at) \d{4} (price|euro|dollar|pound)|\bcpi adjusted|fasta priser|prix constants"
)
_NOMINAL = re.compile(r"\bnomin[ae]+l|current prices")
_INDEX = re.compile(r"index|indice|\b(idx|ix|i\d\d( q)?)\b|\d{4} 100\b")
_HPI = re.compile(r"hpi\b")
_ONLY_INDEX = re.compile(
    r"(index(wert|stand|cijfers?)?|indice|idx|base|basis|value|sa|nsa|q\d|[a-z]{3} \d{4}|\d+| )+"
)
_TOTAL = re.compile(r"^(total\w*|totaal|all|insgesamt|ensemble|general|nacional|national)\b|riket")
_ADJUSTED = re.compile(r"(?<!not )(?<!non )seasonally adjusted|\b(s a|sa|cvs)\b|saisonbereinigt")
_SECOND_BEST = re.compile(r"\b(hicp|avg|standardi[sz]ed)\b")
_CAMEL_HUMP = re.compile(r"(?<=[a-z]{3})(?=[A-Z])")
# Codes that hold only under their heading: outside the OECD, RPI is the retail price index.
_CODES = {
    ("measure", "rpi"): "rent",
    ("ind", "rpi"): "rent",
    ("indicator", "irl"): "rent",
    ("indicateur", "irl"): "rent",
    ("indice", "irl"): "rent",
    ("value", "n"): "nominal house price",
    ("value", "r"): "real house price",
    ("unit measure", "771"): "growth",
}
_UNIT_HEADING = re.compile(r"\bunits?\b|einheit|eenheid|transformation")


class Meaning(NamedTuple):
    """A measure, GROWTH, OTHER or None, and how strong a claim the series has to it."""

    measure: str | None
    merit: tuple[int, ...] = ()


def meaning(own: Sequence[Label], shared: Sequence[Label], file_name: str) -> Meaning:
    """Read a series' own labels, then those that it shares with its table, then the file's name."""
    own = [*own, *(label for label in shared if _UNIT_HEADING.search(plain(label.heading)))]
    tiers = [_texts(own), _texts(shared), [plain(file_name)]]
    depth, subject = next(
        ((depth, found) for depth, texts in enumerate(tiers) if (found := _subject(texts))),
        (len(tiers), None),
    )
    mine = " | ".join(tiers[0])
    if subject == OTHER:
        return Meaning(OTHER)
    if _is_growth(tiers[: depth + 1] if subject else tiers[:1], is_rate=subject in RATES):
        return Meaning(GROWTH)
    if subject in ("house price", "price"):
        subject = "real_price" if _is_real(tiers, "price") else "nominal_price"
    elif subject == "rent" and _is_real(tiers, "rent"):
        subject = "real_rent"
    # A column called only "Index" is as surely the title's subject as one that repeats it.
    is_only_index = any(map(_ONLY_INDEX.fullmatch, filter(_INDEX.search, tiers[0])))
    merit = (
        any(text != "rent" and text.replace(" ", "_") in MEASURES for text in tiers[0]),
        0 if is_only_index else -depth,
        any(map(is_index, tiers[0])),
        "rent" in tiers[0],
        sum(bool(_TOTAL.search(text)) for text in tiers[0]),
        not _SECOND_BEST.search(mine),
        bool(_ADJUSTED.search(mine)),
    )
    return Meaning(subject, merit)


def is_telling(labels: Sequence[Label]) -> bool:
    """Whether labels name a subject."""
    return subject_of(labels) is not None


def subject_of(labels: Sequence[Label]) -> str | None:
    """What labels are about. It is "price" if they do not say of what."""
    return _subject(_texts(labels))


def is_index(text: str) -> bool:
    """Whether a text speaks of an index, and not of a level in money."""
    return bool(_INDEX.search(plain(text)) or _HPI.search(plain(text)))


def is_qualifier(labels: Sequence[Label]) -> bool:
    """Whether labels say in what form a subject is given, as "Index" and "Real" do."""
    words = " | ".join(_texts(labels))
    return any(form.search(words) for form in (_INDEX, _GROWTH, _REAL, _NOMINAL, _TOTAL))


def _texts(labels: Sequence[Label]) -> list[str]:
    return [
        _CODES.get((plain(heading), plain(text))) or plain(_CAMEL_HUMP.sub(" ", text))
        for heading, text in labels
    ]


def _subject(texts: Sequence[str]) -> str | None:
    """The most telling subject of any of the texts. "Prices and rents" tells nothing."""
    ranks = [rank for rank in map(_rank, texts) if rank is not None]
    return _SUBJECTS[min(ranks)][0] if ranks else None


@lru_cache(maxsize=8192)
def _rank(text: str) -> int | None:
    rank = next((n for n, (_, words) in enumerate(_SUBJECTS) if words.search(text)), None)
    is_mixed = rank is not None and _SUBJECTS[rank][0] == "rent" and _names_prices(text)
    return None if is_mixed else rank


def _names_prices(text: str) -> bool:
    return bool(_HOUSE_PRICE.search(text) or re.search(r"prices? (and )?rent|and prices", text))


def _is_growth(tiers: Sequence[Sequence[str]], *, is_rate: bool) -> bool:
    """The nearest labels that speak of a change or of an index decide."""
    for depth, texts in enumerate(tiers):
        for text in texts:
            text = _NOT_GROWTH.sub("", text)
            text = re.sub(r"%|per ?cent\w*|pct", "", text) if is_rate else text
            if _GROWTH.search(text) and not (depth and re.search(r"\d{4} 100\b|\band\b", text)):
                return True
        if depth == 0 and any(_INDEX.search(text) for text in texts):
            return False
    return False


def _is_real(tiers: Sequence[Sequence[str]], thing: str) -> bool:
    """The nearest label that says real or nominal decides, unless it speaks of something else."""
    for depth, texts in enumerate(tiers):
        for text in chain.from_iterable(map(_clauses, texts)):
            things = {"rent"} if _RENT.search(text) else set()
            if _names_prices(text) or _subject([text]) == "price":
                things.add("price")
            real, nominal = bool(_REAL.search(text)), bool(_NOMINAL.search(text))
            if real != nominal and (depth == 0 or not things or thing in things):
                return real
        if depth == 0 and "hpi" in texts:  # The OECD's code for the nominal index.
            return False
    return False


def _clauses(text: str) -> list[str]:
    """Part "real prices and nominal rents", but not "real and nominal prices"."""
    clauses = text.split(" and ")
    is_mixed = _REAL.search(text) and _NOMINAL.search(text)
    return clauses if is_mixed and all(_subject([clause]) for clause in clauses) else [text]
