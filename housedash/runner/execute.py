"""Running experiments and checking claims."""

from collections.abc import Callable, Collection, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

from housedash.core.claim import Claim, Finding
from housedash.core.errors import HousedashError, InputError, unknown
from housedash.core.model import CountryData, Inputs, Model, Task
from housedash.core.result import Result
from housedash.core.tables import TableData, TableKind
from housedash.data.store import Store
from housedash.data.stored_table import StoredTable
from housedash.runner.cache import VERSION, keep_step, key_for, shared_cache
from housedash.runner.scenario import Scenario, key_of
from housedash.runner.scenario_files import to_document
from housedash.studies import subjects


class CheckedClaim(NamedTuple):
    """A claim with what was found just now."""

    claim: Claim
    finding: Finding
    has_drifted: bool

    @property
    def caveats(self) -> dict[str, str]:
        """The claim's own caveats, and any that this check of it adds."""
        return replace(self.claim, stored=self.finding.stored or self.claim.stored).caveats


def execute(
    scenario: Scenario,
    experiment: str,
    values: Mapping[str, object],
    progress: Callable[[int, int], None] | None = None,
    *,
    cache: bool = True,
) -> Result:
    """Run an experiment on a scenario and the user's own store, with further values given by name.

    The result carries the whole scenario, and a warning for each change that had no effect.
    Without `cache`, the cache is neither read nor written.
    """
    keys = keys_of(scenario, experiment, values)
    scenario = scenario.edited({keys[name]: raw for name, raw in values.items()})
    inputs = replace(_stocked_inputs(scenario, experiment), progress=progress)
    result = compute(scenario.model, experiment, inputs, cache=cache)
    idle = tuple(
        f"{name} has no effect unless {needed} is {str(value).lower()}."
        for group in ("", experiment)
        for name, needed, value in scenario.idle(group)
    )
    return replace(
        result,
        warnings=result.warnings + idle,
        scenario=to_document(scenario, experiment),
        version=VERSION,
    )


def keys_of(scenario: Scenario, experiment: str, names: Collection[str]) -> dict[str, str]:
    """The scenario's key for each name of a parameter, or of one of the experiment's settings."""
    parameters = scenario.parameters.declared()
    settings = scenario.model.experiment(experiment).settings.declared()
    for name in names:
        if name not in parameters and name not in settings:
            raise unknown("parameter or setting", name, [*parameters, *settings])
    return {name: key_of(experiment if name in settings else "", name) for name in names}


def baseline_result(scenario: Scenario, experiment: str) -> Result:
    """The experiment's result for the baseline, with the scenario's settings and random draws."""
    inputs = _stocked_inputs(scenario, experiment)
    return compute(scenario.model, experiment, replace(inputs, parameters=inputs.baseline))


def _stocked_inputs(scenario: Scenario, experiment: str) -> Inputs[Any, Any]:
    store = Store.default()
    data, table = data_for(scenario, experiment, store), table_for(scenario, experiment, store)
    return replace(scenario.inputs(experiment), data=data, table=table)


def compute(
    model: Model, experiment: str, inputs: Inputs[Any, Any], *, cache: bool = True
) -> Result:
    """The experiment's result, from the cache if it is there and `cache` allows."""
    declared = model.experiment(experiment)
    if declared.builds_on:
        parts = _parts(declared.builds_on(inputs), inputs, cache)
        return declared.run(replace(inputs, parts=parts))
    if not cache:
        return declared.run(inputs)
    key = key_for(model.name, experiment, inputs)
    return shared_cache().get_or_compute(key, lambda: declared.run(replace(inputs, keep=keep_step)))


def _parts(
    tasks: Mapping[str, Task], inputs: Inputs[Any, Any], cache: bool
) -> dict[str, Result | str]:
    parts: dict[str, Result | str] = {}
    for name, task in tasks.items():
        try:
            parts[name] = compute(*task, cache=cache)
        except HousedashError as error:
            parts[name] = str(error)
        if inputs.progress:
            inputs.progress(len(parts), len(tasks))
    return parts


def data_for(scenario: Scenario, experiment: str, store: Store) -> tuple[CountryData, ...]:
    """The series that an experiment reads."""
    reads = scenario.model.experiment(experiment).reads
    if reads == "country":
        chosen = dict(scenario.parameters) | dict(scenario.settings[experiment])
        return (_country(store, chosen["country"]),)
    if callable(reads) and (name := reads(scenario.parameters)) is not None:
        with suppress(InputError):
            return (_country(store, name),)
        return ()
    return all_countries(store) if reads == "all" or callable(reads) else ()


def table_for(scenario: Scenario, experiment: str, store: Store) -> TableData | None:
    """The table that an experiment reads, if it reads one and the store has it."""
    kind = scenario.model.experiment(experiment).reads
    stored = table_in(store, kind) if isinstance(kind, TableKind) else None
    return stored.data if stored else None


def table_in(store: Store, kind: TableKind) -> StoredTable | None:
    """The table of a kind that the store's user may see. A confidential one must be her own."""
    return store.own_tables().get(kind.name) if kind.is_confidential else store.table(kind.name)


def table_kinds() -> list[TableKind]:
    """The tables of all models and studies."""
    return [kind for model in subjects().values() for kind in model.tables]


def table_kind(name: str) -> TableKind:
    """Look up a kind of table, or raise an error that lists them."""
    kinds = {kind.name: kind for kind in table_kinds()}
    if name.lower() not in kinds:
        raise unknown("table", name, kinds)
    return kinds[name.lower()]


def check_claims(model: Model, store: Store) -> list[CheckedClaim]:
    """Compute every claim of a model, never from the cache."""
    data = all_countries(store)
    findings = ((c, c.check(data) if c.on_data else c.check()) for c in model.claims)
    return [CheckedClaim(claim, found, claim.has_drifted(found)) for claim, found in findings]


def all_countries(store: Store) -> tuple[CountryData, ...]:
    """Every place in the store, as an experiment gets it."""
    return tuple(_country(store, code) for code in store.countries())


def _country(store: Store, name: str) -> CountryData:
    series = store.country(name)
    origin = series.sources.get("price_to_rent") or next(iter(series.sources.values()))
    return CountryData(
        series.country,
        series.name,
        origin.source,
        origin.vintage,
        series.columns,
        series.missing or "",
        series.is_aggregate,
        series.warnings,
    )
