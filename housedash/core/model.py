"""How a model presents itself: parameters, presets, experiments and claims."""

from collections.abc import Callable, Mapping
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field, replace
from importlib.resources import files
from typing import Any, Generic, Literal, NamedTuple, TypeVar

from housedash.core.claim import Claim
from housedash.core.errors import unknown
from housedash.core.moves import NO_READING, ONLY_LASTING, Reading
from housedash.core.parameters import Parameters, Values
from housedash.core.result import Result, Table
from housedash.core.tables import TableData, TableKind

P = TypeVar("P", bound=Parameters)
S = TypeVar("S", bound=Parameters)
T = TypeVar("T")


@dataclass(frozen=True)
class CountryData:
    """One country's stored series, as an experiment receives them in `Inputs.data`.

    Attributes:
        code: The country's code, such as "NL", or the name of a region.
        name: Its name on screen.
        source: Who produced the figures.
        vintage: Which edition they are.
        columns: An array for each measure, such as `real_price`, and one called `quarter`, which is
            numbered as in `core.quarters`.
        missing: If it has no price-to-rent ratio, a sentence that says which series it lacks.
        is_aggregate: Whether it is a group of countries, such as the OECD or the euro area.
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
    """The one argument of an experiment's function. The result must depend on nothing else.

    Attributes:
        parameters: The scenario's parameters, as an instance of the model's `Parameters` class.
        baseline: The parameters before the policy: those that the user pinned, or else the
            preset's. An experiment that shows an effect compares the two.
        settings: The experiment's own choices, such as a horizon or a seed.
        data: The user's series, one entry for each country, if the experiment `reads` any.
        progress: If it is not None, call it with the steps done and the total number of steps. It
            raises an exception when the user cancels, which the experiment must not catch.
        table: The user's table, if the experiment `reads` one and it has been imported.
        interim: If it is not None, call it with a partial `Result` for the page to show.
        parts: The results that the experiment `builds_on`, by name. One that is not ready is left
            out, and one that failed is given as its error message.
        keep: If it is not None, `keep(name, function)` fetches a step of the work from the cache,
            or calls the function and stores its `Result`. The name must contain every value that
            the step depends on.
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
    """One thing that a model can compute, such as a path of prices.

    Attributes:
        description: One sentence that says what it shows.
        settings: A `Parameters` class for its own choices, such as a horizon, or `NoSettings`.
        compute: A function from `Inputs` to a `Result`. Results are cached, so the same inputs must
            give the same result: take random draws from a seed in the settings. If the model has
            no solution, raise `NoConvergenceError` with the reason.
        slow: Set this if it cannot keep up with a slider. The page then runs it on release.
        heavy: Set this if it takes seconds. The page then runs it in the background, with a
            progress bar. It should call `Inputs.progress` often, since that is where it is
            cancelled.
        preview: A quick approximation that the page shows until a heavy result is ready.
        draft: Settings that make it quicker, such as fewer paths. They apply during a drag.
        reads: The data that it needs: "nothing"; "country", for the stored country that its
            parameter or setting `country` names; "all" countries; or one of the model's tables. If
            it can do without data, give a function of the parameters, which returns the country to
            read if that is stored, or None for all.
        builds_on: A function that names other experiments, whose results it receives in
            `Inputs.parts`. They are cached like any other, and a page shows each as it arrives.
        closer_previews: Further previews, such as one for each lever. They are tried first.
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
    """A named starting point, such as a country's calibration.

    Attributes:
        label: Its name on screen.
        values: The parameters that differ from the model's defaults, by name.
        aliases: Other names that a user may type for it.
    """

    label: str
    values: Values
    aliases: tuple[str, ...] = ()


@dataclass(frozen=True, kw_only=True, eq=False)
class Model:
    """A model, with all that housedash needs to give it a page, links and commands.

    Attributes:
        name: Its name in links, commands and `housedash.run`, in lower case.
        title: Its name on screen.
        parameters: A subclass of `Parameters` that declares its levers and other parameters.
        experiments: What it can compute, by name. On a plain page the first gives the headline.
        citation: The paper that it follows. Put each of several on a line of its own.
        equations: Markdown with TeX between dollar signs, for the Equations tab.
        presets: Named starting points, by the name that links and commands use.
        claims: The paper's results with the code that checks them, for the Evidence tab.
        caveats: Sentences that always hold for this model. Every brief repeats them.
        tables: The kinds of table that a user can import for it.
        compile_rest: A function that calls any kernels that its quick experiments do not call, so
            that `housedash warm` compiles them too.
        read_move: How it takes part in Compare. The function receives the name of a shared lever
            and the size of a lasting change. It returns a `Reading`, or a sentence that says why
            the model cannot follow that move.
        read_passing_move: The same, for a change that is undone after one year.
    """

    name: str
    title: str
    citation: str = ""
    equations: str = ""
    parameters: type[Parameters]
    presets: Mapping[str, Preset] = field(default_factory=dict)
    experiments: Mapping[str, Experiment]
    claims: tuple[Claim, ...] = ()
    caveats: tuple[str, ...] = ()
    tables: tuple[TableKind, ...] = ()
    compile_rest: Callable[[], object] = lambda: None
    read_move: Callable[[str, float], Reading | str] = lambda _lever, _change: NO_READING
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
