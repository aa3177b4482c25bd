"""Whether the model has a unique stable solution, its roots, and the critical gain."""

from functools import lru_cache
from typing import Annotated

import numpy as np

from housedash.core.fields import Choice, Number
from housedash.core.grids import grid
from housedash.core.model import Inputs
from housedash.core.parameters import Parameters
from housedash.core.result import Floats, Result, Table
from housedash.models.currency_union import solver
from housedash.models.currency_union.edge import critical_gain
from housedash.models.currency_union.equations import STATES, system
from housedash.models.currency_union.experiments.common import GAIN, caveats, reason
from housedash.models.currency_union.parameters import UnionParameters
from housedash.models.currency_union.solver import Determinacy, Solution, System

UNITS = {
    **dict.fromkeys(["determinacy", "determinacy_rational", "axis"], "text"),
    **dict.fromkeys(["critical_gain", "belief_gain"], GAIN),
    **dict.fromkeys(["real", "imaginary", "modulus"], "factor a quarter"),
    **dict.fromkeys(["stable_roots", "states"], "count"),
    "period": "quarters",
    "steady_real_rate": "per cent a year",
}


class Settings(Parameters):
    """The lever that the critical gain is drawn against."""

    axis: Annotated[
        str,
        Choice(
            label="Against",
            options=UnionParameters.labels(
                "discount_factor", "home_supply_elasticity", "foreign_supply_elasticity"
            ),
            help="The lever on the horizontal axis.",
        ),
    ] = "discount_factor"
    points: Annotated[
        int,
        Number(
            label="Points",
            low=4,
            high=100,
            step=1,
            whole=True,
            help="How many values of that lever are tried.",
        ),
    ] = 24


def compute(inputs: Inputs[UnionParameters, Settings]) -> Result:
    """Count the roots, and trace the critical gain."""
    p, name = inputs.parameters, inputs.settings.axis
    outcome, twin = (solver.solve(system(p, rational=rational)) for rational in (False, True))
    edge, roots = critical_gain(p), _roots(system(p))
    values = grid(UnionParameters.number(name), inputs.settings.points)
    # The curve does not depend on these levers, so a drag of one of them need not trace it again.
    held = p.model_copy(update={"belief_gain": 0, "policy_shock": 0, name: values[0]})
    curve = {name: values, "critical_gain": _critical_gains(held, name, tuple(values)).copy()}
    if name == "discount_factor":
        curve["steady_real_rate"] = 400 * (1 / values - 1)
    if isinstance(outcome, Determinacy):
        verdict = reason(p, outcome, edge)
    elif np.isnan(edge):
        verdict = (
            "Determinate: the model has a unique stable solution at any learning rate up to 0.5."
        )
    else:
        verdict = (
            "Determinate: the model has a unique stable solution. Booms explode above a learning "
            f"rate of {edge:.4f}."
        )
    return Result(
        verdict=verdict,
        summary={
            "determinacy": "determinate" if isinstance(outcome, Solution) else outcome.value,
            "determinacy_rational": "determinate" if isinstance(twin, Solution) else twin.value,
            "critical_gain": edge,
            "belief_gain": p.belief_gain,
            "stable_roots": int((roots["modulus"] < solver.STABLE_BELOW).sum()),
            "states": len(STATES),
            "axis": name,
            name: getattr(p, name),
        },
        tables={"edge": curve, "roots": roots},
        units=UNITS | {name: UnionParameters.number(name).unit},
        warnings=caveats(p),
    )


@lru_cache(maxsize=16)
def _critical_gains(p: UnionParameters, name: str, values: tuple[float, ...]) -> Floats:
    return np.array([critical_gain(p.model_copy(update={name: value})) for value in values])


def _roots(full: System) -> Table:
    """The finite roots, smallest first."""
    alpha, beta = solver.root_pairs(*solver.without(full, solver.static_variables(full))[:2])
    finite = np.abs(alpha) < 1e6 * np.abs(beta)
    roots = np.array(sorted(alpha[finite] / beta[finite], key=abs))
    is_cycle = np.abs(roots.imag) > 1e-6
    period = 2 * np.pi / np.where(is_cycle, np.abs(np.angle(roots)), np.nan)
    return {
        "real": roots.real,
        "imaginary": roots.imag * is_cycle,
        "modulus": np.abs(roots),
        "period": period,
    }
