"""Appendix B: choose eight parameters so that the baseline's households match ten moments.

Supply is what the baseline demands, so the appendix's loop over prices drops out.
"""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Annotated, NamedTuple

import numpy as np

from housedash.core.fields import Number
from housedash.core.model import Inputs
from housedash.core.parameters import Parameters
from housedash.core.result import Floats, Result
from housedash.core.settings import SEED, TEXT
from housedash.core.words import number, percent
from housedash.models.life_cycle.economy import Economy
from housedash.models.life_cycle.experiments import common
from housedash.models.life_cycle.market import GENERATED, SteadyState
from housedash.models.life_cycle.moments import table_4
from housedash.models.life_cycle.parameters import CALIBRATED, LifeCycleParameters


class Moment(NamedTuple):
    """A row of Table 4. A gap as large as `scale` adds 1 to the loss."""

    label: str
    data: float
    paper: float
    scale: float


TABLE_4 = {
    "financial_assets": Moment("Mean financial assets", -0.454, -0.248, 0.15),
    "ownership": Moment("Ownership", 0.748, 0.773, 0.01),
    "net_worth_75_to_50": Moment("Wealth at 75 over 50", 1.444, 1.330, 0.1),
    "bequests_of_poorer_half": Moment("Poorer half's bequests", 0.112, 0.080, 0.03),
    "housing_share_p10": Moment("Home in wealth, low", 0.700, 0.797, 0.08),
    "housing_share_mean": Moment("Home in wealth, mean", 0.916, 0.948, 0.03),
    "housing_share_p90": Moment("Home in wealth, high", 1.0, 1.0, 0.05),
    "rent_share_p10": Moment("Rent in income, low", 0.178, 0.054, 0.05),
    "rent_share_p50": Moment("Rent in income, middle", 0.316, 0.133, 0.05),
    "rent_share_p90": Moment("Rent in income, high", 0.554, 0.277, 0.1),
}
_UNITS = np.array([0.03, 0.3, 1.5, 1, 0.3, 0.3, 0.3, 0.3])  # A parameter is start exp(x unit).
_PULL = 0.25  # Towards the start, since the moments barely identify some parameters.
_GENERATION = 16


def _target(
    name: str, help_text: str, unit: str = "fraction", span: tuple[float, float] = (0, 1)
) -> Number:
    low, high = span
    label = TABLE_4[name].label
    return Number(label=label, unit=unit, low=low, high=high, step=0.001, help=help_text)


class Settings(Parameters):
    """The targets, by default Table 4's Dutch data, and the length of the search."""

    target_financial_assets: Annotated[
        float,
        _target(
            "financial_assets",
            "Savings minus mortgages, as a multiple of mean income.",
            "mean incomes",
            (-3, 5),
        ),
    ] = TABLE_4["financial_assets"].data
    target_ownership: Annotated[
        float, _target("ownership", "The share of households who own.", span=(0.2, 0.95))
    ] = TABLE_4["ownership"].data
    target_net_worth_75_to_50: Annotated[
        float,
        _target(
            "net_worth_75_to_50",
            "Median net worth at age 75, divided by that at age 50.",
            "ratio",
            (0.2, 4),
        ),
    ] = TABLE_4["net_worth_75_to_50"].data
    target_bequests_of_poorer_half: Annotated[
        float,
        _target(
            "bequests_of_poorer_half",
            "The share of all bequests that the poorer half leaves.",
            span=(0, 0.5),
        ),
    ] = TABLE_4["bequests_of_poorer_half"].data
    target_housing_share_p10: Annotated[
        float,
        _target("housing_share_p10", "The home's share of an owner's assets: 10th percentile."),
    ] = TABLE_4["housing_share_p10"].data
    target_housing_share_mean: Annotated[
        float,
        _target("housing_share_mean", "The home's share of an owner's assets: mean."),
    ] = TABLE_4["housing_share_mean"].data
    target_housing_share_p90: Annotated[
        float,
        _target("housing_share_p90", "The home's share of an owner's assets: 90th percentile."),
    ] = TABLE_4["housing_share_p90"].data
    target_rent_share_p10: Annotated[
        float, _target("rent_share_p10", "Rent as a share of a tenant's income: 10th percentile.")
    ] = TABLE_4["rent_share_p10"].data
    target_rent_share_p50: Annotated[
        float, _target("rent_share_p50", "Rent as a share of a tenant's income: median.")
    ] = TABLE_4["rent_share_p50"].data
    target_rent_share_p90: Annotated[
        float, _target("rent_share_p90", "Rent as a share of a tenant's income: 90th percentile.")
    ] = TABLE_4["rent_share_p90"].data
    generations: Annotated[
        int,
        Number(
            label="Generations",
            unit="generations",
            low=1,
            high=200,
            step=1,
            whole=True,
            help=f"How many rounds the search has. Each tries {_GENERATION} sets of parameters.",
        ),
    ] = 60
    seed: Annotated[int, SEED] = 0


def compute(inputs: Inputs[LifeCycleParameters, Settings]) -> Result:
    """Search from the scenario's values, at its policy."""
    p, settings = inputs.parameters, inputs.settings
    fields = [LifeCycleParameters.number(name) for name in CALIBRATED]
    start = np.array([getattr(p, name) for name in CALIBRATED])
    targets = np.array([getattr(settings, f"target_{name}") for name in TABLE_4])
    scales = np.array([moment.scale for moment in TABLE_4.values()])

    def values_at(x: Floats) -> dict[str, float]:
        values = np.clip(start * np.exp(x * _UNITS), *np.transpose([f.bounds for f in fields]))
        return dict(zip(CALIBRATED, values.round(4).tolist(), strict=True))

    def economy_at(x: Floats) -> Economy:
        return Economy.of(p.model_copy(update=values_at(x)))

    def moments_at(x: Floats) -> Floats:
        economy = economy_at(x)
        found = table_4(SteadyState.at(economy, 1.0, economy.rent_ratio))
        return np.array([found[name] for name in TABLE_4])

    def misfit(moments: Floats) -> float:
        return float(np.sum(((moments - targets) / scales) ** 2))

    steps = common.Steps(inputs.progress, settings.generations * _GENERATION)
    best, losses = _evolve(lambda x: misfit(moments_at(x)) + _PULL * float(x @ x), settings, steps)
    before, after, values = moments_at(0 * best), moments_at(best), values_at(best)
    worst = int(np.abs((after - targets) / scales).argmax())
    rent_ratio = economy_at(best).rent_ratio
    at_bound = [
        f.name_in_text for f, x in zip(fields, values.values(), strict=True) if x in f.bounds
    ]
    return Result(
        verdict=(
            f"For {GENERATED}, the distance from the targets goes from "
            f"{number(misfit(before), 1)} to {number(misfit(after), 1)}. The largest miss is "
            f"{list(TABLE_4.values())[worst].label.lower()}, at {number(after[worst], 2)} against "
            f"a target of {number(targets[worst], 2)}."
        ),
        summary={
            **values,
            "misfit": misfit(after),
            "starting_misfit": misfit(before),
            "rent_to_price": rent_ratio,
            "ownership": after[list(TABLE_4).index("ownership")],
            "loan_to_value": p.loan_to_value,
            "interest_rate": p.interest_rate,
            "households": GENERATED,
        },
        tables={
            "moments": {
                "moment": np.array(list(TABLE_4)),
                "target": targets,
                "start": before,
                "fitted": after,
                "paper": np.array([moment.paper for moment in TABLE_4.values()]),
            },
            "parameters": {
                "parameter": np.array(CALIBRATED),
                "start": start,
                "fitted": np.array(list(values.values())),
            },
            "search": {"generation": np.arange(len(losses)), "loss": np.array(losses)},
        },
        units=common.UNITS
        | {name: field.unit for name, field in LifeCycleParameters.declared().items()}
        | dict.fromkeys(["moment", "parameter"], TEXT)
        | dict.fromkeys(["target", "start", "fitted", "paper"], "that of the row")
        | dict.fromkeys(["misfit", "starting_misfit", "loss"], "sum of squared, scaled gaps")
        | {"generation": "generations"},
        warnings=(
            (
                "The targets say little about the ratio of rent to price, which is "
                f"{percent(rent_ratio, 1)}."
            ),
            *(f"The search stopped at the limit of {name}." for name in at_bound),
        ),
    )


def _evolve(
    loss: Callable[[Floats], float], settings: Settings, steps: common.Steps
) -> tuple[Floats, list[float]]:
    """An evolution strategy: the best point found, and the least loss after each generation.

    Quantiles of a histogram are too rough for a gradient. So points are drawn from a normal
    distribution, whose mean and covariance follow the better half of each generation.
    """
    rng, size = np.random.default_rng(settings.seed), len(CALIBRATED)
    weights = np.log((_GENERATION + 1) / 2 / np.arange(1, _GENERATION // 2 + 1))
    weights /= weights.sum()
    best = mean = np.zeros(size)
    covariance, losses = 0.3**2 * np.eye(size), [loss(best)]
    with ThreadPoolExecutor(2) as pool:
        for _ in range(settings.generations):
            half = rng.standard_normal((_GENERATION // 2, size)) @ np.linalg.cholesky(covariance).T
            moves, found = np.r_[half, -half], []
            for value in pool.map(loss, mean + moves):
                found.append(value)
                steps.step()
            better = moves[np.argsort(found)[: len(weights)]]
            if min(found) < losses[-1]:
                best = mean + better[0]
            losses.append(min(losses[-1], *found))
            mean = mean + weights @ better
            covariance = 0.75 * covariance + 0.25 * (better.T * weights) @ better
    return best, losses
