"""Years, quarters, months and days, in the spellings of statistical offices and of people."""

import re
from collections.abc import Iterable, Sequence
from datetime import date, timedelta
from functools import lru_cache
from itertools import pairwise
from statistics import median
from typing import Literal, NamedTuple

from housedash.core.errors import InputError, quote
from housedash.data.spelling import plain

Order = Literal["dmy", "mdy"]
# "part" is a quarter or a month, as in 1995-3; "either" a day whose month may come first or second.
Kind = Literal["year", "half", "quarter", "month", "day", "part", "either"]


class Period(NamedTuple):
    """A stretch of time. `number` counts the halves, quarters or months of the year from 1."""

    kind: Kind
    year: int
    number: int = 0
    day: int = 0


_MONTH_NAMES = (
    "january januar januari janvier enero gennaio janeiro janner",
    "february februar februari fevrier febrero febbraio fevereiro",
    "march marz maerz maart mars marzo marco marts mrt mrz",
    "april avril abril aprile",
    "may mai mei maj mayo maggio maio",
    "june juni juin junio giugno junho",
    "july juli juillet julio luglio julho",
    "august augustus augusti aout agosto",
    "september septembre septiembre settembre setembro",
    "october oktober octobre octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december dezember decembre diciembre dicembre dezembro desember",
)
_MONTHS = {
    name[:length]: number
    for number, names in enumerate(_MONTH_NAMES, 1)
    for name in names.split()
    for length in (3, 4, None)
}
_ORDINALS = {
    word: number
    for number, words in enumerate(("i first", "ii second", "iii third", "iv fourth"), 1)
    for word in words.split()
}
_QUARTER = r"(?:q|qtr|qu|quart\w*|k|kv|kw|kvartal\w*|kwartaal|t|tr|trim\w*|vj|vierteljahr)"
_NTH = r"(?: (?:st|nd|rd|th|e|er|eme|re|o|a|de|ste))?"
_FLAG = re.compile(r"(?<=\d|\s)(\*+|[(\[]\w{1,12}[)\]]|[pPrR])$|\*+$")
_TIME_OF_DAY = re.compile(r"[T ]\d\d?:\d\d(:\d\d(\.\d+)?)? ?(Z|[AP]M|UTC|[-+]\d\d:?\d\d)?$")
_DECIMAL_YEAR = re.compile(r"(18|19|20)\d\d([.,]\d+)?")
_EXCEL_DAY_ZERO = date(1899, 12, 30)


@lru_cache(maxsize=16384)
def read_period(text: str) -> Period | None:
    """The period that a text names, as far as it can be told without its neighbours."""
    if len(text) > 40:
        return None
    text = _TIME_OF_DAY.sub("", _FLAG.sub("", text).strip())
    if found := re.fullmatch(r"((?:18|19|20)\d\d)[.,](0+|25|50|75)0*", text):
        return Period("quarter", int(found[1]), int(found[2]) // 25 + 1)
    words = _words(text)
    if len(words) == 1 and words[0].isdecimal():
        return _compact(words[0])
    if len(words) == 3 and all(map(str.isdecimal, words)):
        return _numeric_day(words)
    for year, rest in ((words[:1], words[1:]), (words[-1:], words[:-1])):
        if year and _is_year(year[0]) and (part := _part(" ".join(rest))):
            return part._replace(year=int(year[0]))
    for year, rest in ((words[-1:], words[:-1]), (words[:1], words[1:])):
        part = _part(" ".join(rest)) if year and re.fullmatch(r"\d\d", year[0]) else None
        if part and part.kind != "part":
            return part._replace(year=_full_year(year[0]))
    return None


def read_part(text: str) -> Period | None:
    """A part of a year with no year, such as "Q1", "March" or "3"."""
    return _part(" ".join(_words(_FLAG.sub("", text)))) if len(text) <= 30 else None


def from_serial(text: str) -> str:
    """Write an Excel day number, as a date shows once it has lost its format, as an ISO date."""
    if re.fullmatch(r"[1-6]\d{4}", text):
        return (_EXCEL_DAY_ZERO + timedelta(int(text))).isoformat()
    return text


def from_decimal_years(texts: Iterable[str]) -> dict[str, str]:
    """Write each of a column's dates such as 1971.041667 as a month, if all of them are such dates.

    A fraction marks the start or the middle of a month. Quarters such as 1971.25 are left alone.
    """
    years = {t: float(t.replace(",", ".")) for t in set(texts) if _DECIMAL_YEAR.fullmatch(t)}
    fractions = {text[5:].rstrip("0") for text in years}
    if {"01", "09", "1", "11"} <= fractions <= {"1", *(f"{month:02}" for month in range(1, 13))}:
        # A spreadsheet shows October, 1971.10, as 1971.1.
        return {text: f"{text[:4]}M10" for text in years if text[5:] == "1"}
    if len(years) < 4 or fractions <= {"", "25", "5", "75"}:
        return {}
    if median(b - a for a, b in pairwise(sorted(years.values()))) > 0.3:
        return {}
    for offset in (0.0, 0.5):
        months = {text: 12 * year - offset for text, year in years.items()}
        if all(abs(month - round(month)) < 0.12 for month in months.values()):
            return {t: f"{round(m) // 12}M{round(m) % 12 + 1:02}" for t, m in months.items()}
    return {}


def read_periods(texts: Sequence[str], order: Order | None = None) -> list[Period | None]:
    """Read a column of dates, settling from the whole what no single cell can tell."""
    distinct = dict.fromkeys(texts)
    if any(re.fullmatch(r"\d{4}[.,]75", text) for text in distinct):  # 1995, 1995.25, 1995.5
        spelled = {t: re.sub(r"^(\d{4})$", r"\1.0", re.sub(r"[.,]5$", ".50", t)) for t in distinct}
        read = {text: read_period(spelled[text]) for text in distinct}
    else:
        read = {text: read_period(text) for text in distinct}
    parts = {text: p for text, p in read.items() if p and p.kind == "part"}
    kind: Kind = "month" if any(p.number > 4 for p in parts.values()) else "quarter"
    read |= {text: period._replace(kind=kind) for text, period in parts.items()}
    if days := {text: p for text, p in read.items() if p and p.kind == "either"}:
        order = order or _order(days)
        read |= {text: _in_order(period, order) for text, period in days.items()}
    return [read[text] for text in texts]


def _words(text: str) -> list[str]:
    return re.findall(r"\d+|[^\W\d]+", plain(text))


def _is_year(word: str) -> bool:
    return re.fullmatch(r"(18|19|20)\d\d", word) is not None


def _full_year(word: str) -> int:
    if len(word) == 4:
        return int(word)
    return 2000 + int(word) - (100 if 2000 + int(word) > date.today().year + 1 else 0)


def _compact(digits: str) -> Period | None:
    """1995, 19951, 199501 or 19950131."""
    if not _is_year(digits[:4]):
        return None
    year, rest = int(digits[:4]), digits[4:]
    if len(rest) == 4:
        return _day(year, int(rest[:2]), int(rest[2:]))
    if not rest:
        return Period("year", year)
    return Period("part", year, int(rest)) if len(rest) <= 2 and 1 <= int(rest) <= 12 else None


def _numeric_day(words: list[str]) -> Period | None:
    first, second, third = map(int, words)
    if _is_year(words[0]):
        return _day(first, second, third)
    if not (_is_year(words[2]) or len(words[2]) == 2):
        return None
    period = Period("either", _full_year(words[2]), first, second)
    return period if _in_order(period, "dmy") or _in_order(period, "mdy") else None


@lru_cache(maxsize=4096)
def _part(words: str) -> Period | None:
    if words in _ORDINALS:
        return Period("quarter", 0, _ORDINALS[words])
    words = " ".join(str(_ORDINALS.get(word, word)) for word in words.split())
    if found := re.fullmatch(rf"{_QUARTER} 0?([1-4])|0?([1-4]){_NTH} {_QUARTER}", words):
        return Period("quarter", 0, int(found[1] or found[2]))
    if found := re.fullmatch(r"(m |mm |monat |month )?(0?[1-9]|1[0-2])", words):
        return Period("month" if found[1] else "part", 0, int(found[2]))
    if found := re.fullmatch(r"[hs] ([12])", words):
        return Period("half", 0, int(found[1]))
    if words in ("jj 00", "year", "annual"):
        return Period("year", 0)
    months = [_MONTHS[word] for word in words.split() if word in _MONTHS]
    others = [word for word in words.split() if word not in (*_MONTHS, "to", "de")]
    if len(months) == 2 and not others and months[1] % 3 == 0 and months[1] == months[0] + 2:
        return Period("quarter", 0, months[1] // 3)
    if len(months) == 1 and not others:
        return Period("month", 0, months[0])
    if len(months) == 1 and len(others) == 1 and re.fullmatch(r"[0-3]?\d", others[0]):
        return Period("day", 0, months[0], int(others[0]))
    return None


def _day(year: int, month: int, day: int) -> Period | None:
    return Period("day", year, month, day) if 1 <= month <= 12 and 1 <= day <= 31 else None


def _in_order(period: Period, order: Order) -> Period | None:
    month, day = (period.day, period.number) if order == "dmy" else (period.number, period.day)
    return _day(period.year, month, day)


def _order(days: dict[str, Period]) -> Order:
    """The order that gives real dates and spreads them over more months.

    1/1, 1/4, 1/7 and 1/10 of each year are four quarters, and not four days of January.
    """

    def merit(order: Order) -> tuple[int, int]:
        dates = [found for period in days.values() if (found := _in_order(period, order))]
        return len(dates), len({(found.year, found.number) for found in dates})

    doubtful = next((text for text, p in days.items() if p.number != p.day), None)
    # A few stray dates, as on a sheet of notes, are not worth a question.
    if doubtful and len(days) > 3 and merit("dmy") == merit("mdy"):
        raise InputError(
            f"The date {quote(doubtful)} may have the day or the month first. "
            "Say which with --date-order dmy or --date-order mdy."
        )
    return "dmy" if merit("dmy") >= merit("mdy") else "mdy"
