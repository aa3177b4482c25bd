"""Running experiments and checking claims."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cache
from typing import Any, NamedTuple

from housedash.core.claim import Claim, Finding
from housedash.core.errors import unknown
from housedash.core.model import Inputs, Model
from housedash.core.result import Result
from housedash.runner.cache import VERSION, key_for, shared_cache
from housedash.runner.scenario import Scenario, key_of
from housedash.runner.scenario_files import to_document


class CheckedClaim(NamedTuple):
    """A claim with what was found just now."""

    claim: Claim
    finding: Finding
    has_drifted: bool


def compute(model: Model, experiment: str, inputs: Inputs[Any, Any]) -> Result:
    """The experiment's result, from the cache if it is there."""
    run = model.experiment(experiment).compute
    return shared_cache().get_or_compute(
        key_for(model.name, experiment, inputs), lambda: run(inputs)
    )


def execute(
    scenario: Scenario, experiment: str, values: Mapping[str, object] | None = None
) -> Result:
    """Run an experiment on a scenario, with further parameters or settings given by name.

    The result carries the whole scenario, and a warning for each change that had no effect.
    """
    parameters = scenario.parameters.declared()
    settings = scenario.model.experiment(experiment).settings.declared()
    edits = {}
    for name, raw in (values or {}).items():
        if name not in parameters and name not in settings:
            raise unknown("parameter or setting", name, [*parameters, *settings])
        edits[key_of(experiment if name in settings else "", name)] = raw
    scenario = scenario.edited(edits)
    result = compute(scenario.model, experiment, scenario.inputs(experiment))
    idle = tuple(
        f"{name} has no effect unless {needs[0]} is {str(needs[1]).lower()}."
        for group in ("", experiment)
        for name in scenario.changes_in(group)
        if (needs := scenario.field(key := key_of(group, name)).needs)
        and not scenario.is_active(key)
    )
    return replace(
        result,
        warnings=result.warnings + idle,
        scenario=to_document(scenario, experiment),
        version=VERSION,
    )


@cache
def check_claims(model: Model) -> tuple[CheckedClaim, ...]:
    """Compute every claim of a model, once in each process and never from the disk cache."""
    findings = ((claim, claim.check()) for claim in model.claims)
    return tuple(CheckedClaim(claim, found, claim.has_drifted(found)) for claim, found in findings)
