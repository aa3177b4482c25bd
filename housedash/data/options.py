"""What the user says about a file, by flags or in the preview."""

from dataclasses import dataclass, field

from housedash.core.errors import InputError, quote, unknown
from housedash.core.quarters import read_quarter
from housedash.data.dataset import MEASURES
from housedash.data.files.dates import Order
from housedash.data.files.numbers import Mark
from housedash.data.spelling import plain

DECIMAL_MARKS: dict[str, Mark] = {"point": ".", "comma": ","}
SCALES = ("percent", "fraction")
SKIP = "skip"
ALL = ""  # The key of a correction that names no series.


@dataclass(frozen=True)
class Options:
    """Corrections to how a file is read. None and empty leave it to the file.

    `countries` and `measures` are keyed by a series' label, by its number as in "#3", or by ALL.
    `scales` says of a table's ratio, by its name, whether it is in "percent" or a "fraction".
    """

    countries: dict[str, str] = field(default_factory=dict)
    measures: dict[str, str] = field(default_factory=dict)
    start: int | None = None
    end: int | None = None
    decimal: Mark | None = None
    date_order: Order | None = None
    encoding: str | None = None
    sheet: str | None = None
    name: str | None = None
    source: str | None = None
    vintage: str | None = None
    scales: dict[str, str] = field(default_factory=dict)


class UnclearError(InputError):
    """A table can be read in two ways, and only the user knows which is right.

    Attributes:
        question: What is unclear, without the advice on flags that the message adds.
        key: The name under which a page sends the answer.
        answers: Each answer, with its label.
    """

    def __init__(self, question: str, advice: str, key: str, answers: dict[str, str]) -> None:
        super().__init__(f"{question} {advice}")
        self.question, self.key, self.answers = question, key, answers


def measure_named(text: str) -> str:
    """A measure or SKIP, from the user's spelling of it."""
    name = plain(text).replace(" ", "_")
    if name not in (*MEASURES, SKIP):
        raise unknown("measure", text, [*MEASURES, SKIP])
    return name


def quarter_named(text: str | None) -> int | None:
    """The number of a quarter that the user typed, if she typed one."""
    if not text:
        return None
    if (quarter := read_quarter(text)) is None:
        raise InputError(f"{quote(text)} is not a quarter: write it as 1995Q1.")
    return quarter
