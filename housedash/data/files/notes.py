"""Telling a column of notes, such as the exchange rate regime, from one that names series."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from housedash.data.files.dates import Period
from housedash.data.roles import may_be_notes

Groups = Mapping[tuple[str, ...], list[int]]  # A table's rows, by their text in each label column.

_MOST_COLUMNS = 8  # With more undecided columns than this, each is taken to name series.


def columns_of_notes(
    headings: Sequence[str], groups: Groups, periods: Sequence[Period | None], *, are_indices: bool
) -> list[int]:
    """The columns whose text changes along a series, and is not needed to keep two apart.

    A change of currency is only a note if the values are indices.
    """
    cells = [set(texts) for texts in zip(*groups, strict=True)]
    undecided = [
        position
        for position, texts in enumerate(cells)
        if len(texts) > 1
        and may_be_notes(headings[position], texts - {""}, are_indices=are_indices)
    ]
    if not 0 < len(undecided) <= _MOST_COLUMNS:
        return []

    def clashes(kept: Sequence[int]) -> int:
        """How many rows would repeat a date of their series."""
        every = merged(groups, kept).values()
        return sum(len(rows) - len({periods[row] for row in rows}) for rows in every)

    kept = [position for position in range(len(cells)) if position not in undecided]
    unavoidable = clashes(range(len(cells)))
    while undecided and clashes(kept) > unavoidable:
        needed = min(undecided, key=lambda each: (clashes([*kept, each]), len(cells[each])))
        kept.append(needed)
        undecided.remove(needed)
    count = len(merged(groups, kept))
    return [each for each in undecided if len(merged(groups, [*kept, each])) > count]


def merged(groups: Groups, kept: Sequence[int]) -> Groups:
    """The rows by their text in only some of the columns."""
    wider = defaultdict(list)
    for key, rows in groups.items():
        wider[tuple(key[position] for position in kept)].extend(rows)
    return wider
