"""Reading a block of cells whose dates run down: which are headings, labels and values.

A series is a column of values, on the rows that agree in every column of labels.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from itertools import accumulate, chain, pairwise

from housedash.core.errors import InputError, quote
from housedash.data.files.dates import Kind, Order, Period, read_part, read_period, read_periods
from housedash.data.files.notes import columns_of_notes, merged
from housedash.data.files.numbers import is_blank, is_number
from housedash.data.files.sheet import Cell, text_of
from housedash.data.files.table import MAX_SERIES, Label, Observation, RawSeries, Table
from housedash.data.files.time_axis import Axis, Column
from housedash.data.roles import Role, is_identifier, role_of_heading
from housedash.data.spelling import plain
from housedash.data.vocabulary import is_index

MAX_HEADER_ROWS = 60
_VALUE_HEADING = re.compile(r"obs value\b.*|value|v4 \d")
_TIME_HEADING = re.compile(r"|year|quarter|qtr|month|date|time|period|t|obs|id|unnamed 0")
# These remark on an observation, or on the file, and do not tell one series from another.
_REMARK_HEADING = re.compile(
    r"(\w+ ){0,2}(flags?|status|(foot)?notes?|comments?|remarks?|breaks|coverage|decimals|conf)\b.*"
    r"|sources?|codes|action|last update|unit mult.*|powercode.*"
)
_FLAG = re.compile(r"[a-z]|\*+|(?i:provisional|estimated?|final|revised|preliminary)")


class Block:
    """Some columns with the dates running down them: a header, a body and footnotes."""

    def __init__(
        self,
        columns: Sequence[Column],
        axis: Axis,
        span: range,
        order: Order | None,
        where: Callable[[int, int], str],
    ) -> None:
        self.columns, self.axis, self.span, self.where = columns, axis, span, where
        self.dates = axis.texts(columns)
        self.periods = read_periods(self.dates, order)
        others = [index for index in span if index not in (axis.column, axis.part_column)]
        self.body = self._body(others)
        top = self.body[0] if self.body else 0
        self.header = [
            row
            for row in range(max(0, top - MAX_HEADER_ROWS), top)
            if any(columns[index][row] != "" for index in span)
        ]
        self.value_columns, self.label_columns = self._roles(others)

    def table(self, titles: list[Label], footnotes: list[str]) -> Table:
        """Its series, with any titles and footnotes that lie outside it."""
        heads, own_titles = self._headings()
        groups, notes = self._groups()
        if len(groups) * len(heads) > MAX_SERIES:
            raise InputError(
                f"It holds more than the limit of {MAX_SERIES:,} series. Export fewer."
            )
        parts = self._parts_across()
        series: dict[tuple[int | None, tuple[Label, ...]], list[Observation]] = {}
        for keys, rows in groups.items():
            for index, head in heads.items():
                # The columns Q1 to Q4 of a table of years make one series.
                key = (None, (*keys, *head[:-1])) if index in parts else (index, (*keys, *head))
                if found := self._observations(index, rows, parts.get(index)):
                    series.setdefault(key, []).extend(found)
        below = range(self.body[-1] + 1 if self.body else 0, len(self.dates))[:MAX_HEADER_ROWS]
        return Table(
            [RawSeries(labels, observations) for (_, labels), observations in series.items()],
            titles + own_titles,
            footnotes + [note.text for row in below if (note := title_of(self._row(row)))],
            self._undated() + notes,
            self.where,
        )

    def refuse_split_numbers(self) -> None:
        """An unquoted 42,5 in a comma-separated file shows as digits beyond the header."""
        named = [i for i in self.span if any(self.columns[i][row] != "" for row in self.header)]
        for index in self.span[self.span.index(named[-1]) + 1 :] if len(named) > 1 else ():
            for row in self.body:
                if text_of(self.columns[index][row]).isdigit():
                    raise InputError(
                        f"Line {row + 1} has more cells than the header, as if a comma had split a "
                        "number. Save the file with semicolons, or with decimal points."
                    )

    def _row(self, row: int) -> list[Cell]:
        return [self.columns[index][row] for index in self.span[:50]]

    def _body(self, others: list[int]) -> list[int]:
        """The dated rows, less any above the header, as a title's date is."""
        dated = [row for row, period in enumerate(self.periods) if period]
        valued = (row for row in dated if any(is_number(self.columns[i][row]) for i in others))
        top = next(valued, len(self.periods))
        while dated and top > dated[0] and (self.periods[top - 1] or not any(self._row(top - 1))):
            top -= 1
        return [row for row in dated if row >= top]

    def _heading(self, index: int) -> str:
        cells = (self.columns[index][row] for row in reversed(self.header))
        return next((text_of(cell) for cell in cells if cell != ""), "")

    def _roles(self, others: list[int]) -> tuple[list[int], list[int]]:
        """Which columns hold values, and which hold labels."""
        values, labels = [], []
        for index in others:
            heading = plain(self._heading(index))
            column = self.columns[index]
            cells = [column[row] for row in self.body]
            texts = {text_of(cell) for cell in set(cells)} - {""}
            role = role_of_heading(self._heading(index))
            if is_numeric(cells) and not self._holds_codes(index, texts):
                values.append(index)
            elif not _REMARK_HEADING.fullmatch(heading) and (
                any(map(_describes, texts))
                # Namibia's NA is not a missing value here, and Morocco's MAR is not March.
                or (role in (Role.COUNTRIES, Role.PLACES) and any(map(str.isupper, texts)))
            ):
                labels.append(index)
        named = [i for i in values if _VALUE_HEADING.fullmatch(plain(self._heading(i)))]
        if len(named) == 1 and labels:  # Other numbers are codes, such as the base year.
            return named, labels
        return [index for index in values if not self._repeats_dates(index)], labels

    def _holds_codes(self, index: int, texts: set[str]) -> bool:
        """Whether a column's numbers are names, as those under "RegionID" are."""
        heading = self._heading(index)
        if plain(heading).endswith((" code", "unit measure")):
            return True
        is_repeated = len(texts) <= len(self.body) / 8 and all(map(str.isdecimal, texts))
        return is_repeated and (is_identifier(heading) or role_of_heading(heading).is_place)

    def _repeats_dates(self, index: int) -> bool:
        """Whether a column of numbers only counts the rows, or gives the year or quarter again."""
        heading = plain(self._heading(index))
        starts_a_count = text_of(self.columns[index][self.body[0]]) in ("0", "1")
        if not (_TIME_HEADING.fullmatch(heading) or (heading == "index" and starts_a_count)):
            return False
        texts = [text for row in self.body if (text := text_of(self.columns[index][row]))]
        is_counter = all(a.isdecimal() and b == str(int(a[:9]) + 1) for a, b in pairwise(texts))
        return is_counter or all(read_period(text) or read_part(text) for text in texts)

    def _headings(self) -> tuple[dict[int, tuple[Label, ...]], list[Label]]:
        """The labels above each column of values, and the lines that are titles of them all."""
        heads: dict[int, list[Label]] = {index: [] for index in self.value_columns}
        titles: list[Label] = []
        lowest = [self._heading(index) for index in heads]
        is_merged = len(set(lowest)) < len(lowest)
        for row in self.header:
            texts = [text_of(self.columns[index][row]) for index in heads]
            filled = sum(map(bool, texts))
            is_lone = filled == 1 and len(heads) > 1 and texts[0] and row != self.header[-1]
            is_lone = is_lone and sum(cell != "" for cell in self._row(row)) == 1
            if not filled or is_lone or self._names_the_place(row):
                titles += filter(None, [title_of(self._row(row))])
                continue
            heading, text = text_of(self.columns[self.axis.column][row]), ""
            if _REMARK_HEADING.fullmatch(plain(heading)):
                continue
            for index, own in zip(heads, texts, strict=True):
                text = own or (text if is_merged else "")
                heads[index] += _labels(heading, text)
        sections = self._sections()
        return {i: (*sections.get(i, ()), *labels) for i, labels in heads.items()}, titles

    def _names_the_place(self, row: int) -> bool:
        """Whether a line such as "Country, Spain" stands above a header of several columns."""
        texts = [text_of(cell) for cell in self._row(row) if cell != ""]
        is_above = row != self.header[-1] and len(self.value_columns) > 1
        return is_above and len(texts) == 2 and role_of_heading(texts[0]).is_place

    def _sections(self) -> dict[int, list[Label]]:
        """What lines such as "Measure: Rents", with no values, say of the series after them."""
        sections = {}
        current: dict[str, Label] = {}
        for index in self.span:
            heading, colon, text = self._heading(index).partition(": ")
            if colon and self.columns[index].count("") == len(self.dates) - 1:
                current[heading] = Label(heading, text)
            sections[index] = list(current.values())
        return sections

    def _groups(self) -> tuple[dict[tuple[Label, ...], list[int]], list[str]]:
        """The body's rows, by what the columns of labels say on them, and a note on any ignored."""
        keys = {index: texts for index in self.label_columns if (texts := self._keys(index))}
        groups = defaultdict(list)
        for row, *key in zip(self.body, *keys.values(), strict=True):
            groups[tuple(key)].append(row)
        headings = [self._heading(index) for index in keys]
        are_indices = all(is_index(self._heading(index)) for index in self.value_columns)
        ignored = columns_of_notes(headings, groups, self.periods, are_indices=are_indices)
        kept = [position for position in range(len(headings)) if position not in ignored]
        names = [headings[position] for position in kept]
        labelled = {
            tuple(chain.from_iterable(map(_labels, names, key))): rows
            for key, rows in (merged(groups, kept) if ignored else groups).items()
        }
        return labelled, [
            f"The text under {quote(headings[position])} changes over time. It is taken as a "
            "note, and does not start a new series."
            for position in ignored
        ]

    def _keys(self, index: int) -> list[str]:
        """Each row's label in a column, or nothing if the column only remarks on some rows."""
        texts = [text_of(self.columns[index][row]) for row in self.body]
        if texts.count("") > len(texts) / 2:
            has_one_run = len({self.periods[row] for row in self.body}) == len(texts)
            if not texts[0] or (has_one_run and any(texts[1:])):
                return []
            texts = list(accumulate(texts, _filled_down))
        distinct = dict.fromkeys(texts)
        if len(distinct) > max(len(texts) / 2, 1):
            return []
        first_spelling: dict[str, str] = {}  # "nl" and "NL." are the same label as "NL".
        alike = {text: first_spelling.setdefault(plain(text), text) for text in distinct}
        return [alike[text] for text in texts]

    def _parts_across(self) -> dict[int, Period]:
        """The quarter or month of each column, where the rows are years."""
        if any(period and period.kind != "year" for period in self.periods):
            return {}
        parts = {i: part for i in self.value_columns if (part := read_part(self._heading(i)))}
        kind: Kind = "month" if any(part.number > 4 for part in parts.values()) else "quarter"
        settled = {i: p._replace(kind=kind) if p.kind == "part" else p for i, p in parts.items()}
        return settled if len(parts) >= 4 else {}

    def _observations(self, index: int, rows: list[int], part: Period | None) -> list[Observation]:
        column = self.columns[index]
        return [
            Observation(part._replace(year=period.year) if part else period, cell, row, index)
            for row in rows
            if (period := self.periods[row]) and not is_blank(cell := column[row])
        ]

    def _undated(self) -> list[str]:
        """A note on rows that have numbers but no date."""
        top = self.body[0] if self.body else len(self.dates)
        rows = [
            row
            for row, period in enumerate(self.periods)
            if not period
            and (row > top or re.match(r"\d{4}", self.dates[row]))
            and any(is_number(self.columns[index][row]) for index in self.value_columns)
        ]
        if not rows:
            return []
        more = f", and those of {len(rows) - 1} more like it," if len(rows) > 1 else ""
        return [
            f"{quote(self.dates[rows[0]])} at {self.where(rows[0], self.axis.column)} is not a "
            f"date, so its values{more} were left out."
        ]


def _describes(text: str) -> bool:
    """Whether a text could be a label, and is not a flag or another spelling of the date."""
    return not (is_blank(text) or _FLAG.fullmatch(text) or read_period(text) or read_part(text))


def _labels(heading: str, text: str) -> list[Label]:
    """One label, or several where Eurostat has packed them into a cell under "unit,geo"."""
    headings, texts = heading.partition("\\")[0].split(","), text.split(",")
    if "\\" in heading and len(headings) == len(texts):
        return list(map(Label, headings, texts))
    return [Label(heading, text[:500])] if text else []


def is_numeric(cells: Sequence[Cell]) -> bool:
    """Whether most of a sample of the cells are numbers, blanks aside."""
    filled = [cell for cell in cells if cell != ""]
    sample = [cell for cell in filled[:: len(filled) // 40 + 1] if not is_blank(cell)]
    return sum(map(is_number, sample)) > len(sample) / 2


def title_of(cells: Sequence[Cell]) -> Label | None:
    """A line outside the table as one label. Two cells are a heading and its text."""
    texts = [text_of(cell)[:500] for cell in cells[:50] if cell != ""]
    if not texts:
        return None
    return Label(texts[0], " ".join(texts[1:])) if len(texts) == 2 else Label("", " ".join(texts))


def _filled_down(above: str, text: str) -> str:
    """A merged cell has its text in the first row only."""
    return text or above
