"""Impulse responses, under learning and under rational expectations."""

from typing import Annotated, Any

import numpy as np

from housedash.core.fields import Choice, Number
from housedash.core.model import Inputs
from housedash.core.parameters import Parameters, Values
from housedash.core.result import Result, Table
from housedash.core.settings import horizon
from housedash.core.words import number
from housedash.models.currency_union import responses
from housedash.models.currency_union.edge import critical_gain
from housedash.models.currency_union.equations import system
from housedash.models.currency_union.experiments.common import GAIN, caveats, reason
from housedash.models.currency_union.parameters import UnionParameters
from housedash.models.currency_union.solver import Determinacy, Solution, solve
from housedash.models.currency_union.steady_state import COUNTRIES

SHOCK_LABELS = {
    "policy": "Interest rate",
    "goods_taste": "Taste for goods",
    "housing_taste": "Taste for housing",
    "productivity": "Productivity",
    "building": "Building costs fall",
}
_EXTREMES = [f"{k}_price_{end}" for k in COUNTRIES for end in ("peak", "trough", "peak_rational")]
UNITS = {
    **responses.COLUMN_UNITS,
    **dict.fromkeys(_EXTREMES, responses.PER_CENT),
    **dict.fromkeys(["determinacy", "determinacy_rational", "shock"], "text"),
    "shock_size": "per cent; for a rate, a quarter",
    "shock_basis_points_a_year": "basis points a year",
    "multiple_of_rational": "multiple",
    "critical_gain": GAIN,
}


class Settings(Parameters):
    """The shock, which hits in quarter 0. A union-wide rate shock has the size `policy_shock`."""

    shock: Annotated[
        str,
        Choice(
            label="Shock",
            options=SHOCK_LABELS,
            resets=("shock_size",),
            help="The kind of shock that hits the economy in quarter 0.",
        ),
    ] = "policy"
    hits: Annotated[
        str,
        Choice(
            label="In",
            options={"union": "both", "home": "home", "foreign": "foreign"},
            resets=("shock_size",),
            help=(
                "Where the shock hits. A rate shock in one country is a change in its "
                "lending spread, which is an extension of the paper."
            ),
        ),
    ] = "union"
    shock_size: Annotated[
        float,
        Number(
            label="Size, %",
            unit="per cent; for a rate, a quarter",
            low=-10,
            high=10,
            step=0.005,
            help="The size of any shock other than the union's rate shock. The default is 1%, or "
            "-0.025% a quarter for a lending spread.",
        ),
    ]
    basis_points_a_year: Annotated[
        float,
        Number(
            label="Rate shock",
            unit="basis points a year",
            low=-4000,
            high=4000,
            step=1,
            needs=("shock", "policy"),
            help="The annualised size of a shock to the rate or to a spread. Unless it is 0, it "
            "replaces the quarterly size.",
        ),
    ] = 0.0
    quarters: Annotated[
        int,
        horizon(8, 400, "How many quarters of the response are shown."),
    ] = 40

    @classmethod
    def implied(cls, values: Values) -> Values:
        return {"shock_size": -0.025 if values["shock"] == "policy" else 1.0}

    def has_effect(self, name: str) -> bool:
        is_union_rate = (self.shock, self.hits) == ("policy", "union")
        return super().has_effect(name) and not (name == "shock_size" and is_union_rate)


def compute(inputs: Inputs[UnionParameters, Settings]) -> Result:
    """Solve both economies. One without a bounded path has an empty table."""
    p, settings = inputs.parameters, inputs.settings
    is_rate = settings.shock == "policy"
    size = settings.shock_size if settings.has_effect("shock_size") else p.policy_shock
    if is_rate and settings.basis_points_a_year:
        size = settings.basis_points_a_year / 400
    state = size * responses.impulse(
        settings.shock, COUNTRIES if settings.hits == "union" else [settings.hits]
    )
    outcomes = {"learning": solve(system(p)), "rational": solve(system(p, rational=True))}
    tables = {
        name: responses.response(p, outcome, state, settings.quarters)
        if isinstance(outcome, Solution)
        else {}
        for name, outcome in outcomes.items()
    }
    learning, rational = (
        "determinate" if isinstance(o, Solution) else o.value for o in outcomes.values()
    )
    summary: dict[str, Any] = {
        "shock": _described(settings, size),
        "shock_size": size,
        "shock_basis_points_a_year": 400 * size if is_rate else None,
        "determinacy": learning,
        "determinacy_rational": rational,
        "critical_gain": critical_gain(p),
    }
    absent = np.array([np.nan])
    for k in COUNTRIES:
        price, twin = (table.get(f"{k}_price", absent) for table in tables.values())
        summary |= {
            f"{k}_price_peak": price.max(),
            f"{k}_price_trough": price.min(),
            f"{k}_price_peak_rational": twin.max(),
        }
    reach, twin_reach = (np.abs(table.get("home_price", absent)).max() for table in tables.values())
    summary["multiple_of_rational"] = reach / twin_reach if twin_reach > 1e-12 else None
    outcome = outcomes["learning"]
    verdict = (
        reason(p, outcome, summary["critical_gain"])
        if isinstance(outcome, Determinacy)
        else _verdict(p, tables["learning"], summary)
    )
    warnings = caveats(p) + _beyond_linear(tables["learning"])
    return Result(verdict=verdict, summary=summary, tables=tables, units=UNITS, warnings=warnings)


def _beyond_linear(table: Table) -> tuple[str, ...]:
    """A linear model scales with its shock, even to a fall of more than the whole price."""
    if table and max(np.abs(table[f"{k}_price"]).max() for k in COUNTRIES) >= 100:
        return ("The model is linear, and does not hold for moves of 100% or more.",)
    return ()


def _described(settings: Settings, size: float) -> str:
    where = {"union": "", "home": " at home", "foreign": " abroad"}[settings.hits]
    if settings.shock != "policy":
        return f"a {size:+g}% shock to {settings.shock.replace('_', ' ')}{where}"
    kind = "rate" if settings.hits == "union" else "spread"
    return f"a {kind} {'cut' if size < 0 else 'rise'} of {abs(400 * size):g} bp (annualised){where}"


def _verdict(p: UnionParameters, table: Table, summary: dict[str, Any]) -> str:
    gap = p.foreign_supply_elasticity - p.home_supply_elasticity
    supply = f", where supply is {'more' if gap > 0 else 'less'} elastic" * (abs(gap) > 0.01)
    home, foreign = (number(max(table[f"{k}_price"], key=abs), 2, signed=True) for k in COUNTRIES)
    verdict = (
        f"After {summary['shock']}, house prices move by up to {home}% at home and {foreign}% "
        f"abroad{supply}"
    )
    multiple = summary["multiple_of_rational"]
    return (
        (f"{verdict}. At home that is {multiple:.1f} times as much as under rational expectations.")
        if multiple
        else f"{verdict}."
    )
