"""A file, understood: the series to keep, and a word on each one that is not kept."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from pathlib import PurePath

from housedash.core.errors import InputError, unknown
from housedash.core.quarters import quarter_text
from housedash.data import checks, naming, quarterly
from housedash.data.dataset import MEASURES, Dataset, Origin, Series
from housedash.data.files.grid import read_sheets
from housedash.data.files.layout import find_tables
from housedash.data.files.sheet import USUAL, Limits, Sheet
from housedash.data.files.table import MAX_SERIES, Table
from housedash.data.messages import grouped, once_each
from housedash.data.naming import Candidate
from housedash.data.options import SKIP, Options
from housedash.data.producers import producer
from housedash.data.spelling import plain, tidy
from housedash.data.vocabulary import GROWTH, OTHER

_UNUSED = {
    GROWTH: "It holds growth rates, not an index, so it is not used.",
    OTHER: "It is not a measure that housedash uses.",
    SKIP: "It is skipped, as you asked.",
}
_PASSED_OVER = "Another series of the same measure is used instead. Pick this one with --measure."
_STATE_CODE = (
    "The code seems to stand for a state or a province, and not for a country. Say which country "
    'it is in, as in --country US, or name the region, as in --country "CA=California".'
)
_UPDATED = re.compile(r"last update|release date|derniere mise a jour|^stand\b")
_CAUSES_SHOWN = 3


@dataclass(frozen=True)
class Reading:
    """What was understood of a file.

    Attributes:
        candidates: Every series in it.
        origin: Its name, source and vintage.
        notes: What concerns the whole file.
        answered: The keys of the user's corrections that named one of its series.
    """

    candidates: list[Candidate]
    origin: Origin
    notes: list[str]
    answered: set[str]

    def kept(self) -> list[Candidate]:
        return [each for each in self.candidates if each.series]

    def dataset(self) -> Dataset:
        """The sound series. If there are none, the error says why."""
        series: defaultdict[str, dict[str, Series]] = defaultdict(dict)
        names = {}
        for each in self.candidates:
            if each.series and each.place and each.measure:
                series[each.place.code][each.measure] = each.series
                names[each.place.code] = each.place.name
        if not series:
            hint = "If that is wrong, say what it is with --measure."
            causes = self.faults() or [*self.remarks()[: _CAUSES_SHOWN - 1], hint]
            raise InputError(" ".join([*causes[:_CAUSES_SHOWN], *self.notes]))
        return Dataset(self.origin, dict(series), names)

    def faults(self) -> list[str]:
        """What keeps series out until the user mends it."""
        return grouped([(each.fault, each.label) for each in self.candidates if each.fault])

    def remarks(self) -> list[str]:
        """What was done to series, and why others are of no use."""
        notes = [(note, each.label) for each in self.candidates for note in each.notes]
        return grouped(notes, room=120)


def read(content: bytes, file_name: str, options: Options | None = None) -> Reading:
    """Understand a file. A fault of the whole raises; a fault of one series is kept beside it."""
    options = options or Options()
    return read_series(chosen_sheets(content, options), file_name, options)


def chosen_sheets(content: bytes, options: Options, limits: Limits = USUAL) -> list[Sheet]:
    """A file's sheets, or the one that the user names."""
    return _chosen(read_sheets(content, options.encoding, limits), options.sheet)


def read_series(sheets: list[Sheet], file_name: str, options: Options) -> Reading:
    """Like `read`, for a file that is already split into sheets."""
    tables = [
        (sheet.name, table)
        for sheet in sheets
        for table in find_tables(sheet, options.date_order)
        if table.series
    ]
    if len(sheets) > 1:  # A sheet of contents or notes may have a stray date beside a number.
        tables = [each for each in tables if _longest(each[1]) > 2] or tables
    if not tables:
        raise InputError(
            "No dates with numbers beside them were found. It needs a column or a row of dates, "
            "such as 1995Q1, 1995-01 or 1995-01-31."
        )
    if sum(len(table.series) for _, table in tables) > MAX_SERIES:
        raise InputError(f"It holds more than the limit of {MAX_SERIES:,} series. Use --sheet.")
    texts = [file_name, *_descriptions(sheets[0], tables[0][1])]
    maker = producer(texts)
    candidates = naming.name_series(tables, file_name, maker.country if maker else None)
    answered = naming.correct(candidates, options)
    for each in candidates:
        _judge(each, sheets[0].separator, options)
    _settle_rivals(candidates)
    _check_ratios(candidates)
    origin = Origin(
        tidy(options.name or PurePath(file_name).stem) or "data",
        tidy(options.source or (maker.name if maker else file_name)),
        tidy(options.vintage or _vintage(tables[0][1], candidates)),
        date.today().isoformat(),
    )
    notes = once_each([*sheets[0].notes, *(note for _, table in tables for note in table.notes)])
    return Reading(candidates, origin, notes, answered)


def _chosen(sheets: list[Sheet], name: str | None) -> list[Sheet]:
    if not name or (sheets and sheets[0].separator):
        return sheets
    if chosen := [sheet for sheet in sheets if plain(sheet.name) == plain(name)]:
        return chosen
    raise unknown("sheet", name, [sheet.name for sheet in sheets])


def _longest(table: Table) -> int:
    return max(len(raw.observations) for raw in table.series)


def _descriptions(sheet: Sheet, table: Table) -> list[str]:
    top = [cell for row in sheet.rows[:12] for cell in row[:30] if isinstance(cell, str)]
    return [*top, *(title.text for title in table.titles), *table.footnotes]


def _judge(each: Candidate, separator: str, options: Options) -> None:
    """Give a series its values, or its fault."""
    if each.measure in _UNUSED:
        each.notes = (_UNUSED[each.measure],)
        return
    notes: list[str] = []
    observations = each.raw.observations
    try:
        mark = options.decimal or quarterly.decimal_mark(observations, each.table, separator, notes)
        values = quarterly.by_quarter(observations, each.table, mark, notes)
        if each.measure is None:
            also = "" if each.place else " and --country"
            raise InputError(
                f"Nothing says what it measures. Say so with --measure{also}, as in --measure "
                'rent, or --measure "LABEL=rent" for one series. The measures are '
                f"{', '.join(MEASURES)}."
            )
        first, last = options.start or 0, options.end or max(values, default=0)
        values = {quarter: x for quarter, x in values.items() if first <= quarter <= last}
        series = checks.checked(values, each.measure, notes)
        if each.place is None and each.state_code:
            raise InputError(_STATE_CODE)
        if each.place is None:
            raise InputError("Nothing says which country it is for. Say so, as in --country NL.")
    except InputError as error:
        each.fault = str(error)
    else:
        each.series, each.notes = series, tuple(notes)


def _settle_rivals(candidates: Sequence[Candidate]) -> None:
    """Keep one series for each country and measure, or none if only the user can choose."""
    groups = defaultdict(list)
    for each in candidates:
        if each.place and each.measure in MEASURES:
            groups[each.place.code, each.measure].append(each)
    for group in groups.values():
        # The same figures may also come by the year. Any other fault must not promote a rival.
        rivals = [each for each in group if not quarterly.is_too_coarse(each.fault)] or group
        top = max(each.merit for each in rivals)
        best, *equals = sorted(
            (each for each in rivals if each.merit == top),
            key=lambda each: -len(each.series.values) if each.series else 0,
        )
        if best.series and not all(
            other.series and checks.is_proportional(best.series, other.series) for other in equals
        ):
            fault = (
                f"These {len(equals) + 1} series would be the same measure of one country. Pick "
                f'one, as in --measure "{best.label}={best.measure}", or give each its own region '
                "with --country LABEL=NAME."
            )
            for each in (best, *equals):
                each.series, each.notes, each.fault = None, (), each.fault or fault
        for each in group:
            if each is not best and (best.series or each.merit < top):
                is_annual = quarterly.is_too_coarse(each.fault)
                note = quarterly.ANNUAL_ROWS if is_annual else _PASSED_OVER
                each.series, each.fault, each.notes = None, None, (note,)


def _check_ratios(candidates: Sequence[Candidate]) -> None:
    """Leave out what it takes for the rest to agree with the file's own price-to-rent ratio."""
    kept: defaultdict[object, dict[str, Candidate]] = defaultdict(dict)
    for each in candidates:
        if each.series and each.measure:
            kept[each.place][each.measure] = each
    for by_measure in kept.values():
        held = {measure: each.series for measure, each in by_measure.items() if each.series}
        for measure, fault in checks.contradictions(held).items():
            by_measure[measure].series, by_measure[measure].fault = None, fault


def _vintage(table: Table, candidates: Sequence[Candidate]) -> str:
    """The file's own date of release, or else the last quarter that it reaches."""
    for heading, text in (*table.titles, *table.series[0].labels):
        if _UPDATED.search(plain(heading)):
            return f"release of {text.partition(' ')[0]}"
    ends = [each.series.last for each in candidates if each.series]
    return f"data to {quarter_text(max(ends))}" if ends else ""
