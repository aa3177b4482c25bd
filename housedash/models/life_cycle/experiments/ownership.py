"""Who is locked out by a change, and what happens to their rent."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated, Any

import numpy as np

from housedash.core.fields import Choice
from housedash.core.model import Inputs
from housedash.core.parameters import Parameters, Values
from housedash.core.result import Floats, Result, Table
from housedash.core.settings import FLAG, TEXT
from housedash.core.words import exact_percent, percent
from housedash.models.life_cycle.experiments import common
from housedash.models.life_cycle.income import FIRST_AGE, LAST_AGE
from housedash.models.life_cycle.market import GENERATED, Market, long_run, rebuilt
from housedash.models.life_cycle.moments import YOUNG, tenure
from housedash.models.life_cycle.parameters import LifeCycleParameters

EXAMPLE_CAP = 0.8
HORIZONS = {"impact": "This year", "long_run": "Long run"}
INCOMES = ("lowest", "low", "middle", "high", "highest")
_BANDS = np.arange(FIRST_AGE, LAST_AGE, 5)  # Each band's first age. The last band ends at 80.
_USUAL_TRIALS = 30
_NOTICEABLE = 0.0005

UNITS = common.UNITS | {
    **dict.fromkeys(["horizon", "income"], TEXT),
    **dict.fromkeys(["first_age", "last_age"], "years"),
    **dict.fromkeys(["share", "ownership_before", "young_ownership_before"], common.SHARE),
    **dict.fromkeys(["rent_share", "rent_share_before"], "fraction of tenants' income"),
    **dict.fromkeys(["price_change", "rent_change"], common.CHANGE),
    "locked_out": f"fraction of households under {YOUNG}",
    "loan_to_value": common.FRACTION,
    "is_example": FLAG,
}


class Settings(Parameters):
    """When ownership is measured."""

    horizon: Annotated[
        str,
        Choice(
            label="When",
            options=HORIZONS,
            help="When ownership is measured. The default is the long run, or this year if "
            "households expect prices to change.",
        ),
    ]

    @classmethod
    def implied(cls, values: Values) -> Values:
        return {"horizon": "impact" if values["expected_growth"] else "long_run"}


@dataclass(frozen=True)
class Outcome:
    """The price and the rent, and the sums of `tenure`, at each horizon."""

    prices: Floats
    sums: dict[str, dict[str, Floats]]
    households: str
    warnings: tuple[str, ...]


def compute(inputs: Inputs[LifeCycleParameters, Settings]) -> Result:
    """Compare the scenario with the baseline. If they do not differ, show a cap of 80% instead."""
    baseline = rebuilt(inputs.baseline, inputs.parameters)
    steps = common.Steps(inputs.progress, _USUAL_TRIALS)

    def outcome(case: LifeCycleParameters) -> Outcome:
        market = Market.of(case, baseline, inputs.table)
        now, flows = market.equilibrium((case.expected_growth, 0.0), pulse=steps.trial)
        later = long_run(case, baseline, steps.trial)
        sums = {
            "impact": tenure(flows, market.shares, now.rent),
            "long_run": tenure([later.flows], np.ones(1), later.rent),
        }
        prices = np.array([now[:2], (later.price, later.rent)])
        return Outcome(prices, sums, market.households, market.warnings)

    return report(inputs, outcome)


def needs_example(p: LifeCycleParameters, prices: Floats, baseline_prices: Floats) -> bool:
    """Whether the scenario changes nothing, and the example's cap would."""
    return np.array_equal(baseline_prices, prices) and p.loan_to_value > EXAMPLE_CAP


def report(
    inputs: Inputs[LifeCycleParameters, Settings], outcome: Callable[[LifeCycleParameters], Outcome]
) -> Result:
    """The result, from the outcomes of the baseline, the scenario and any example."""
    p, horizon = inputs.parameters, inputs.settings.horizon
    baseline = rebuilt(inputs.baseline, p)
    before, after = outcome(baseline), outcome(p)
    is_example = needs_example(p, after.prices, before.prices)
    if is_example:
        p = p.model_copy(update={"loan_to_value": EXAMPLE_CAP})
        after = outcome(p)

    tables = _tables(before.sums[horizon], after.sums[horizon])
    young, everyone = (_first_row(tables.pop(name)) for name in ("young", "everyone"))
    changes = dict(
        zip(("price_change", "rent_change"), (after.prices / before.prices).T - 1, strict=True)
    )
    summary = {
        "horizon": horizon,
        "is_example": is_example,
        "loan_to_value": p.loan_to_value,
        "locked_out": young["ownership_before"] - young["ownership"],
        **{f"young_{name}": young[name] for name in ("ownership_before", "ownership")},
        **{name: everyone[name] for name in ("ownership_before", "ownership")},
        **{name: change[list(HORIZONS).index(horizon)] for name, change in changes.items()},
        "households": after.households if horizon == "impact" else GENERATED,
    }
    only_cap = p.model_copy(update={"loan_to_value": baseline.loan_to_value}) == baseline
    warnings = after.warnings + common.baseline_warnings(inputs.parameters, inputs.baseline)
    if inputs.table:
        warnings += (f"This year uses your households, and the long run {GENERATED}.",)
    cause = _cause(summary, baseline.loan_to_value, only_cap=only_cap)
    return Result(
        verdict=_verdict(summary, tables["by_income"], changes["rent_change"], cause),
        summary=summary,
        tables=tables | {"prices": {"horizon": np.array(list(HORIZONS)), **changes}},
        units=UNITS,
        warnings=warnings,
    )


def _tables(before: dict[str, Floats], after: dict[str, Floats]) -> dict[str, Table]:
    def grouped(ages: Floats, incomes: Floats) -> dict[str, Floats]:
        """Each argument has a row for each group, with a 1 for the ages or incomes in it."""
        old, new = (
            {name: (ages @ values @ incomes.T).ravel() for name, values in sums.items()}
            for sums in (before, after)
        )
        return {
            "share": new["households"],
            "ownership_before": common.ratio(old["owners"], old["households"]),
            "ownership": common.ratio(new["owners"], new["households"]),
            "rent_share_before": common.ratio(old["rent_paid"], old["tenant_income"]),
            "rent_share": common.ratio(new["rent_paid"], new["tenant_income"]),
        }

    age, ends = np.arange(FIRST_AGE, LAST_AGE + 1), np.r_[_BANDS[1:] - 1, LAST_AGE]
    bands = ((_BANDS[:, None] <= age) & (age <= ends[:, None])).astype(float)
    young, each, together = (
        (age < YOUNG)[None].astype(float),
        np.eye(len(INCOMES)),
        np.ones((1, len(INCOMES))),
    )
    return {
        "young": grouped(young, together),
        "everyone": grouped(np.ones_like(young), together),
        "by_age": {"first_age": _BANDS, "last_age": ends, **grouped(bands, together)},
        "by_income": {"income": np.array(INCOMES), **grouped(young, each)},
        "by_age_and_income": {
            "first_age": _BANDS.repeat(len(INCOMES)),
            "last_age": ends.repeat(len(INCOMES)),
            "income": np.tile(INCOMES, len(_BANDS)),
            **grouped(bands, each),
        },
    }


def _first_row(table: Table) -> dict[str, float]:
    return {name: float(column[0]) for name, column in table.items()}


def _cause(summary: dict[str, Any], old_cap: float, *, only_cap: bool) -> str:
    """The subject of the verdict. It names the baseline's cap, on which the effect depends."""
    old, new = exact_percent(old_cap), exact_percent(summary["loan_to_value"])
    if summary["is_example"]:
        return f"Example: lowering the cap from {old} to {new}"
    return f"Moving the cap from {old} to {new}" if only_cap and old != new else "This scenario"


def _verdict(summary: dict[str, Any], by_income: Table, rents: Floats, cause: str) -> str:
    locked_out = summary["locked_out"]
    when = "in the long run" if summary["horizon"] == "long_run" else "this year"
    if abs(locked_out) > _NOTICEABLE:
        losses = (by_income["ownership_before"] - by_income["ownership"]) * by_income["share"]
        most = INCOMES[np.nanargmax(losses * np.sign(locked_out))]
        effect = (
            f"{'lower' if locked_out > 0 else 'raise'} ownership under {YOUNG} by "
            f"{100 * abs(locked_out):.1f} points {when}, mostly on {most} incomes"
        )
    else:
        effect = f"leave home ownership under age {YOUNG} unchanged {when}"
    now, later = (percent(change, 1, signed=True) for change in rents)
    return (
        f"{cause} would {effect}. Rents change by {now} now and {later} eventually "
        f"({summary['households']})."
    )
