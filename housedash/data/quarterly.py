"""From a file's cells to one value a quarter."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from statistics import fmean

from housedash.core.errors import InputError, quote
from housedash.core.quarters import quarter_number, quarter_text
from housedash.data.files.dates import Period
from housedash.data.files.numbers import Mark, ambiguous, is_number, proven_mark, read_number
from housedash.data.files.table import Observation, Table

_LARGEST_TO_AVERAGE = 1e300  # A month of larger ones could overflow.
_NEEDED = "housedash needs quarterly or monthly data, and does not interpolate."
ANNUAL_ROWS = "Annual rows among the others were left out."


def is_too_coarse(fault: str | None) -> bool:
    """Whether a series' fault is that it is annual or half-yearly."""
    return fault is not None and fault.endswith(_NEEDED)


def decimal_mark(
    observations: Sequence[Observation], table: Table, separator: str, notes: list[str]
) -> Mark:
    """The decimal mark that a series or its neighbours prove, or else the likelier one."""
    cells = [each.cell for each in observations]
    if mark := proven_mark(cells):
        return mark
    doubtful = ambiguous(cells)
    if not doubtful:
        return "."
    neighbours = (each.cell for raw in table.series[:20] for each in raw.observations[:500])
    if mark := proven_mark(neighbours):
        return mark
    first = observations[doubtful[0]]
    has_comma = "," in str(first.cell)
    if separator == "," and not has_comma:
        return "."
    example = f"{quote(first.cell)} at {table.where(first.row, first.column)}"
    advice = "Say which with --decimal point or --decimal comma."
    if len(doubtful) < len(cells):
        raise InputError(f"{example} may have a decimal mark or a thousands mark. {advice}")
    # Every value has the mark, so a wrong guess would change nothing but the unit.
    mark = "," if has_comma and separator != "," else "."
    notes.append(
        f"{example} was read as {read_number(first.cell, mark):.12g}, though the mark could be "
        f"for decimals or for thousands. {advice}"
    )
    return mark


def by_quarter(
    observations: Sequence[Observation], table: Table, mark: Mark, notes: list[str]
) -> dict[int, float]:
    """The quarterly values if there are any, or else the means of complete quarters' months."""
    kinds: defaultdict[str, list[Observation]] = defaultdict(list)
    for each in observations:
        kinds[each.period.kind].append(each)
    dated = kinds["month"] + kinds["day"]
    if not kinds["quarter"] and not dated:
        raise InputError(f"It is {'half-yearly' if kinds['half'] else 'annual'}. {_NEEDED}")
    if kinds["year"] or kinds["half"]:
        notes.append(ANNUAL_ROWS)
    if len(kinds["quarter"]) >= len(dated) / 6:
        if dated:
            notes.append("Rows for months or days among the quarterly ones were left out.")
        values = _values(kinds["quarter"], table, mark, notes)
        return {quarter_number(p.year, p.number): value for p, value in values.items()}
    if kinds["quarter"]:
        notes.append("Quarterly rows among the monthly ones were left out.")
    return _from_months(_values(dated, table, mark, notes), notes)


def _values(
    observations: Iterable[Observation], table: Table, mark: Mark, notes: list[str]
) -> dict[Period, float]:
    values: dict[Period, float] = {}
    seen: dict[Period, Observation] = {}
    repeated = []
    for each in observations:
        value = read_number(each.cell, mark)
        if value is None:
            wanted = f"a number with a decimal {'comma' if mark == ',' else 'point'}"
            raise InputError(
                f"{quote(each.cell)} at {table.where(each.row, each.column)} is not "
                f"{wanted if is_number(each.cell) else 'a number'}."
            )
        if abs(value) > _LARGEST_TO_AVERAGE:
            raise InputError(
                f"{quote(each.cell)} at {table.where(each.row, each.column)} is out of range."
            )
        earlier = seen.setdefault(each.period, each)
        if values.setdefault(each.period, value) != value:
            raise InputError(
                f"{_written(each.period)} is a duplicate, with different values: "
                f"{quote(earlier.cell)} at {table.where(earlier.row, earlier.column)} and "
                f"{quote(each.cell)} at {table.where(each.row, each.column)}. Delete one."
            )
        if earlier is not each:
            repeated.append(each.period)
    if repeated:
        notes.append(
            f"Duplicate rows with equal values, from {_written(repeated[0])}, were counted once."
        )
    return values


def _written(period: Period) -> str:
    if period.kind == "quarter":
        return quarter_text(quarter_number(period.year, period.number))
    return f"{period.year}-{period.number:02}" + (f"-{period.day:02}" if period.day else "")


def _from_months(values: dict[Period, float], notes: list[str]) -> dict[int, float]:
    days = defaultdict(list)
    for period, value in values.items():
        days[12 * period.year + period.number - 1].append(value)
    crowded = [month for month, held in days.items() if len(held) > 1]
    if 0 < len(crowded) < len(days) / 2:
        year, month = divmod(crowded[0], 12)
        raise InputError(f"{year}-{month + 1:02} is a duplicate: it has two dates. Delete one.")
    if len(days) > 2 and len({month % 12 for month in days}) == 1:
        raise InputError(f"It is annual, with one date a year. {_NEEDED}")
    if len(days) > 4 and len({month % 6 for month in days}) == 1:
        raise InputError(f"It is half-yearly. {_NEEDED}")
    months = defaultdict(list)
    for month, held in days.items():
        months[month // 3].append(fmean(held))
    several = [quarter for quarter, held in months.items() if len(held) > 1]
    if not several:  # Each quarter goes by one of its days.
        return {quarter: held[0] for quarter, held in months.items()}
    if len(several) < len(months) / 10:
        raise InputError(
            f"{quarter_text(several[0])} is a duplicate: it has two dates, where other quarters "
            "have one. Delete one."
        )
    note = f"{'Daily or weekly' if crowded else 'Monthly'} values were averaged by quarter."
    if partial := [quarter for quarter, held in months.items() if len(held) < 3]:
        more = f" and {len(partial) - 1} earlier" if len(partial) > 1 else ""
        note += f" Left out for lack of a month: {quarter_text(max(partial))}{more}."
    notes.append(note)
    return {quarter: fmean(held) for quarter, held in months.items() if len(held) == 3}
