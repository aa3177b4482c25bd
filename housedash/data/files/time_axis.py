"""Finding the column that holds a table's dates, or the two that hold its years and quarters."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from housedash.data.files.dates import from_decimal_years, from_serial, read_part, read_period
from housedash.data.files.sheet import Cell, text_of
from housedash.data.spelling import plain

Column = Sequence[Cell]

_DATE_HEADING = re.compile(
    r"\b(dates?|datum|time|period\w*|quarter|qtr|q|month|quartal|monat|kwartaal|kvartal|trimestre)\b"
)
_COLUMNS_SEARCHED = 100
_HEAD = 60


class Axis(NamedTuple):
    """Where the dates are, and how many different ones a sample of them showed."""

    score: float
    column: int
    part_column: int | None = None
    has_serials: bool = False

    def texts(self, columns: Sequence[Column]) -> list[str]:
        """Each row's date as one text. A year written once stands for the rows below it."""
        dates = [text_of(cell) for cell in columns[self.column]]
        if self.has_serials:
            return [from_serial(text) for text in dates]
        if months := from_decimal_years(dates):
            return [months.get(text, text) for text in dates]
        parts = dates if self.part_column is None else map(text_of, columns[self.part_column])
        texts, year = [], ""
        is_part = {text: read_part(text) for text in set(dates)}
        for text, part_text in zip(dates, parts, strict=True):
            if period := read_period(text):
                year = str(period.year)
            if self.part_column is not None:
                has_year = period or not text
                texts.append(f"{year} {part_text}" if has_year and part_text and year else text)
            else:
                part = None if period else is_part[text]
                texts.append(f"{year} {text}" if year and part and part.kind != "part" else text)
        return texts


def date_columns(columns: Sequence[Column]) -> list[Axis]:
    """Every column of dates, from the left."""
    samples = [_sample(column) for column in columns[:_COLUMNS_SEARCHED]]
    axes = (_as_axis(index, samples) for index in range(len(samples)))
    return [axis for axis in axes if axis]


def _sample(column: Column) -> list[str]:
    """The head, and an even spread of the rest."""
    stride = len(column) // 300 | 1
    return [text_of(cell) for cell in (*column[:_HEAD], *column[_HEAD::stride]) if cell != ""]


def _as_axis(index: int, samples: list[list[str]]) -> Axis | None:
    months = from_decimal_years(samples[index])
    texts = [months.get(text, text) for text in samples[index]]
    has_serials = _has_date_heading(texts) and _are_serials(texts)
    periods = [read_period(from_serial(text) if has_serials else text) for text in texts]
    dated = [place for place, period in enumerate(periods) if period]
    if not dated:
        return None
    # Numbers can look like dates by chance, but not most of a column's.
    rivals = [
        t for t, p in zip(texts, periods, strict=True) if not p and re.fullmatch(r"[-\d.,]+", t)
    ]
    if len(rivals) > len(dated) / 4:
        return None
    distinct = {period for period in periods if period}
    years = sum(period.kind == "year" for period in distinct)
    if years < len(distinct):
        return Axis(len(distinct) - 0.9 * years, index, has_serials=has_serials)
    if _holds_parts(texts, allow_digits=False):
        return Axis(4 * years, index)
    nearest_first = sorted(range(len(samples)), key=lambda other: abs(other - index - 0.1))[1:]
    for other in nearest_first:
        allow_digits = abs(other - index) == 1 or _has_date_heading(samples[other])
        # A year serves several rows. Rents of about 2000 a month do not.
        if years <= len(samples[other]) / 2 and _holds_parts(
            samples[other], allow_digits=allow_digits
        ):
            return Axis(4 * years, index, other)
    return Axis(0.1 * years, index)


def _has_date_heading(texts: list[str]) -> bool:
    return any(_DATE_HEADING.search(plain(text)) for text in texts[:10] if len(text) < 25)


def _are_serials(texts: list[str]) -> bool:
    """Whether these are day numbers: 19951 could be one, but then 19952 would not follow it."""
    days = sorted({int(text) for text in texts if re.fullmatch(r"[1-6]\d{4}", text)})
    return len(days) > 1 and not all(read_period(str(day)) for day in days)


def _holds_parts(texts: list[str], *, allow_digits: bool) -> bool:
    parts = [p for p in map(read_part, texts) if p and (allow_digits or p.kind != "part")]
    return len(set(parts)) >= 3 and len(parts) >= 0.6 * len(texts)
