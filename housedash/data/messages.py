"""Many similar messages about a file, said as one."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import accumulate

from housedash.core.errors import quote

# Quoted cells, numbers, dates and spans of dates: what differs among messages of one kind.
_DETAIL = re.compile(r"""(?<!\w)('[^']*'|"[^"]*")|\S*\d\S*( to \S*\d\S*)?""")


def grouped(messages: Iterable[tuple[str, str]], room: int = 600) -> list[str]:
    """One line for each kind of message, after the labels of the series that it is about.

    `room` is how many characters the labels may take. Those that do not fit are counted.
    """
    kinds = defaultdict(list)
    for message, label in messages:
        kinds[_kind(message)].append((message, label))
    lines = []
    for alike in kinds.values():
        texts, labels = zip(*alike, strict=True)
        aside = " (the details are those of the first)" if len(set(texts)) > 1 else ""
        lines.append(f"{_listed(labels, room)}{aside}: {texts[0]}")
    return lines


def once_each(messages: Iterable[str]) -> list[str]:
    """The first message of each kind, with a count of the others."""
    kinds = defaultdict(list)
    for message in dict.fromkeys(messages):
        kinds[_kind(message)].append(message)
    return [
        f"{first} The same goes for {len(rest)} more." if rest else first
        for first, *rest in kinds.values()
    ]


def _kind(message: str) -> str:
    return _DETAIL.sub("", message)


def _listed(labels: Sequence[str], room: int) -> str:
    names = [quote(label, 125) for label in labels]
    fitting = max(sum(end <= room for end in accumulate(len(name) + 2 for name in names)), 1)
    if fitting < len(names):
        names[fitting:] = [f"{len(names) - fitting} more"]
    return " and ".join(filter(None, [", ".join(names[:-1]), names[-1]]))
