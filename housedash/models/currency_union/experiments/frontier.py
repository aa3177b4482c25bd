"""What leaning against house prices costs and gains (our extension)."""

from typing import Annotated, Any

import numpy as np

from housedash.core.fields import Number
from housedash.core.model import Inputs
from housedash.core.parameters import Parameters
from housedash.core.result import Floats, Result
from housedash.models.currency_union.experiments.common import caveats
from housedash.models.currency_union.parameters import UnionParameters
from housedash.models.currency_union.volatility import efficient_economy, variances

RULES = {"level": "price_level_response", "growth": "price_growth_response"}
MEASURES = ("inflation_sd", "output_gap_sd", "price_gap_sd", "loss")
UNITS = {
    "inflation_sd": "percentage points a year",
    **dict.fromkeys(["output_gap_sd", "price_gap_sd"], "per cent"),
    **dict.fromkeys(
        ["loss", "loss_without_leaning", *(f"best_{rule}_loss" for rule in RULES)],
        "weighted variance",
    ),
    **dict.fromkeys(
        ["coefficient", *(f"best_{rule}_response" for rule in RULES)], "points for a point"
    ),
    "rule": "text",
    "is_best": "true or false",
}


def _weight(name: str, high: float, step: float) -> Number:
    return Number(
        label=f"Weight on {name}",
        unit="relative to inflation",
        low=0,
        high=high,
        limits=(0, 100),
        step=step,
        help=f"How much the central bank dislikes swings in {name}. Inflation's weight is 1.",
    )


class Settings(Parameters):
    """The central bank's loss. The default weights are illustrative."""

    output_weight: Annotated[float, _weight("output", 2, 0.05)] = 0.25
    price_weight: Annotated[float, _weight("house prices", 0.1, 0.001)] = 0.01


def compute(inputs: Inputs[UnionParameters, Settings]) -> Result:
    """Trace each way of leaning alone, and refine the best coefficient on its grid."""
    p, efficient = inputs.parameters, efficient_economy(inputs.parameters)
    weights = np.array([1, inputs.settings.output_weight, inputs.settings.price_weight])

    def measures(rule: UnionParameters) -> Floats:
        variance = variances(rule, efficient)
        return np.append(np.sqrt(variance), weights @ variance)

    def along(name: str, coefficients: Floats) -> Floats:
        rules = (
            p.model_copy(update=dict.fromkeys(RULES.values(), 0) | {name: c}) for c in coefficients
        )
        return np.column_stack([coefficients, [measures(rule) for rule in rules]])

    summary: dict[str, Any] = dict(zip(MEASURES, measures(p), strict=True))
    curves = []
    for rule, name in RULES.items():
        curve = along(name, UnionParameters.number(name).high * np.linspace(0, 1, 16) ** 2)
        for _ in range(3):
            best = _best(curve)
            around = curve[np.clip([best - 1, best + 1], 0, len(curve) - 1), 0]
            fresh = np.setdiff1d(np.linspace(around[0], around[1], 6)[1:-1], curve[:, 0])
            curve = np.vstack([curve, along(name, fresh)])
            curve = curve[curve[:, 0].argsort()]
        coefficient, *_, loss = curve[_best(curve)]
        summary |= {
            f"best_{rule}_response": np.nan if np.isnan(loss) else coefficient,
            f"best_{rule}_loss": loss,
        }
        curves.append(curve)
    summary["loss_without_leaning"] = curves[0][0, -1]
    table = {
        "rule": np.repeat(list(RULES), [len(curve) for curve in curves]),
        **dict(zip(("coefficient", *MEASURES), np.vstack(curves).T, strict=True)),
        "is_best": np.concatenate(
            [(np.arange(len(c)) == _best(c)) & np.isfinite(c[:, -1]) for c in curves]
        ),
    }
    return Result(
        verdict=_verdict(summary),
        summary=summary,
        tables={"frontier": table},
        units=UNITS,
        warnings=caveats(p),
    )


def _best(curve: Floats) -> int:
    return int(np.nan_to_num(curve[:, -1], nan=np.inf).argmin())


def _verdict(summary: dict[str, Any]) -> str:
    solved = [rule for rule in RULES if np.isfinite(summary[f"best_{rule}_loss"])]
    if not solved:
        return (
            "None of the rules tried gives a unique stable solution, so there is no frontier to "
            "draw."
        )
    rule = min(solved, key=lambda rule: summary[f"best_{rule}_loss"])
    coefficient, loss, before = (
        summary[f"best_{rule}_response"],
        summary[f"best_{rule}_loss"],
        summary["loss_without_leaning"],
    )
    if coefficient == 0:
        return "With these weights it is best not to lean against house prices at all."
    without = "unbounded" if np.isnan(before) else f"{before:.2f}"
    return (
        f"With these weights the best rule responds to the {rule} of house prices, with a "
        f"coefficient of {coefficient:.3f}. The central bank's loss is then {loss:.2f}; without "
        f"leaning it is {without}."
    )
