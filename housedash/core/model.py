"""How a model presents itself: parameters, presets, experiments and claims."""

from collections.abc import Callable, Mapping
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field, replace
from importlib.resources import files
from typing import Any, Generic, Literal, NamedTuple, TypeVar

from housedash.core.claim import Claim
from housedash.core.errors import unknown
from housedash.core.moves import ONLY_LASTING, Reading
from housedash.core.parameters import Parameters, Values
from housedash.core.result import Result, Table
from housedash.core.tables import TableData, TableKind

P = TypeVar("P", bound=Parameters)
S = TypeVar("S", bound=Parameters)
T = TypeVar("T")


@dataclass(frozen=True)
class CountryData:
    """One country's series, as a model gets them.

    Attributes:
        columns: `quarter`, numbered as in `core.quarters`, and one column a measure.
        missing: What it lacks for a price-to-rent ratio, in a sentence.
        is_aggregate: It is a group of countries, such as the OECD or the euro area.
        warnings: What is wrong with the stored series. Every result that read them repeats it.
    """

    code: str
    name: str
    source: str
    vintage: str
    columns: Table
    missing: str = ""
    is_aggregate: bool = False
    warnings: tuple[str, ...] = ()

    @property
    def description(self) -> dict[str, str]:
        """What a result says about the data behind it."""
        return {
            "country": self.code,
            "name": self.name,
            "source": self.source,
            "vintage": self.vintage,
        }


@dataclass(frozen=True)
class Inputs(Generic[P, S]):
    """All that an experiment may depend on, and so all that its cache key holds.

    Attributes:
        parameters: The scenario's parameters.
        baseline: The parameters that it is a change from: those pinned, or else the preset's.
        settings: The experiment's own choices, such as a horizon or a seed.
        data: The user's series, if the experiment reads any.
        progress: Is told how many steps of how many are done. It has no part in the result.
        table: The user's table, if the experiment reads one and she has stored it.
        interim: Takes the result so far, of the same form as the last, for a page to show.
        parts: The results that the experiment builds on, as far as they are there. A message
            stands for one that failed.
        keep: Gives a step of the work from the cache, or computes it. The name must say all that
            the step depends on. It has no part in the result.
    """

    parameters: P
    baseline: P
    settings: S
    data: tuple[CountryData, ...] = ()
    progress: Callable[[int, int], None] | None = None
    table: TableData | None = None
    interim: Callable[[Result], None] | None = None
    parts: Mapping[str, Result | str] = field(default_factory=dict)
    keep: Callable[[str, Callable[[], Result]], Result] | None = None

    def for_each_country(self, work: Callable[[CountryData], T]) -> list[T]:
        """Work through the data on two threads, in order, and report progress."""
        results = []
        with ThreadPoolExecutor(2) as pool:
            for result in pool.map(work, self.data):
                results.append(result)
                if self.progress:
                    self.progress(len(results), len(self.data))
        return results


class Task(NamedTuple):
    """One experiment of one model, ready to run."""

    model: "Model"
    experiment: str
    inputs: Inputs[Any, Any]


@dataclass(frozen=True)
class Preview:
    """A quick approximation to a heavy experiment, for moves of a few levers.

    Attributes:
        levers: The parameters that it can follow.
        prepare: Computes what it reads from, with those levers at the baseline's values. This is
            heavy work too, and is cached like any result.
        read: Gives the approximate result from that, or None where it does not reach.
        shared_as: Previews with this name and the same levers are prepared once for all their
            experiments. Then `prepare` gets no settings and no series.
    """

    levers: tuple[str, ...]
    prepare: Callable[[Inputs[Any, Any]], Result]
    read: Callable[[Inputs[Any, Any], Result], Result | None]
    shared_as: str = ""


@dataclass(frozen=True)
class Experiment:
    """A question put to a model: a pure function, and the settings that it takes.

    Attributes:
        slow: It takes too long to follow a slider, so pages run it on release.
        heavy: It takes too long for a request, so pages run it as a job. It should report progress
            often, since that is also where it is cancelled.
        preview: What stands in for a heavy result until it is there.
        closer_previews: Further ones, such as one for each lever. They are tried first.
        draft: Quicker settings on which it follows a slider, to be run in full on release.
        reads: No data, the stored country that its setting or parameter `country` names, all
            countries, or one of the model's tables. If it can do without data, this is a function
            of the parameters. That names a country to read if it is stored, or gives None for all.
        builds_on: The other models' experiments whose results it gets as `Inputs.parts`. They are
            cached and shared like any other, and a page shows each as it arrives.
    """

    description: str
    settings: type[Parameters]
    compute: Callable[[Inputs[Any, Any]], Result]
    slow: bool = False
    heavy: bool = False
    preview: Preview | None = None
    draft: Values = field(default_factory=dict)
    reads: Literal["nothing", "country", "all"] | TableKind | Callable[[Any], str | None] = (
        "nothing"
    )
    builds_on: Callable[[Inputs[Any, Any]], Mapping[str, Task]] | None = None
    closer_previews: tuple[Preview, ...] = ()

    @property
    def previews(self) -> tuple[Preview, ...]:
        """All its previews, in the order in which they are tried."""
        return (*self.closer_previews, self.preview) if self.preview else self.closer_previews

    def run(self, inputs: Inputs[Any, Any]) -> Result:
        """Compute the result, and put the warnings about its data before its own."""
        result = self.compute(inputs)
        doubts = [warning for country in inputs.data for warning in country.warnings]
        if not doubts:
            return result
        return replace(result, warnings=tuple(dict.fromkeys([*doubts, *result.warnings])))


@dataclass(frozen=True)
class Preset:
    """A named starting point, given as its differences from the model's defaults."""

    label: str
    values: Values
    aliases: tuple[str, ...] = ()


@dataclass(frozen=True, kw_only=True, eq=False)
class Model:
    """One paper's model.

    `equations` is Markdown with TeX. `compile_rest` calls the kernels that only experiments on data
    use, so that an image can be built with them compiled. `tables` are those that a user can import
    for it. `read_move` takes a shared lever and its change, and gives the model's reading of that
    move, or else the reason why it has none. That move lasts, and `read_passing_move` does the same
    for one that is undone after a year. `caveats` go into every brief.
    """

    name: str
    title: str
    citation: str
    equations: str
    parameters: type[Parameters]
    presets: Mapping[str, Preset]
    experiments: Mapping[str, Experiment]
    claims: tuple[Claim, ...]
    caveats: tuple[str, ...] = ()
    tables: tuple[TableKind, ...] = ()
    compile_rest: Callable[[], object] = lambda: None
    read_move: Callable[[str, float], Reading | str] = lambda _lever, _change: "Not declared"
    read_passing_move: Callable[[str, float], Reading | str] = lambda _lever, _change: ONLY_LASTING

    def experiment(self, name: str) -> Experiment:
        """Look up an experiment, or raise an error that lists them."""
        if name not in self.experiments:
            raise unknown("experiment", name, self.experiments)
        return self.experiments[name]

    def preset_name(self, spelling: object) -> str:
        """The name of the preset that a user means, in any letter case or by an alias."""
        for name, preset in self.presets.items():
            if str(spelling).strip().lower() in map(str.lower, (name, *preset.aliases)):
                return name
        raise unknown("preset", spelling, self.presets)


def equations_of(package: str) -> str:
    """The text of a model package's `equations.md`."""
    return (files(package) / "equations.md").read_text(encoding="utf-8")
