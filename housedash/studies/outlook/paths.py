"""The forecast, the policy's effect in every model that can follow it, and published studies."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from housedash.core.errors import InputError
from housedash.core.model import Inputs, Task
from housedash.core.moves import are_far_apart
from housedash.core.policy import POLICY_PATH, QUARTERS, SETTLED, TIMED_LEVERS, Policy
from housedash.core.quarters import read_quarter
from housedash.core.result import Caveat, Result, Table, columns_of, prefixed
from housedash.core.settings import TEXT, NoSettings
from housedash.core.words import listed
from housedash.models import MODELS
from housedash.studies import published
from housedash.studies.outlook import forecast, tables, words
from housedash.studies.outlook.parameters import OutlookParameters

FORECAST, FITTED = "forecast", "switching"
CALIBRATED = ("life_cycle", "animal_spirits", "currency_union")
MODEL_NAMES = (FITTED, *CALIBRATED)
YEARS = tuple(f"year_{year}" for year in range(1, 6))


class Outcome(NamedTuple):
    """A row of the table of benefits and costs."""

    label: str
    unit: str


OUTCOMES = {
    "price": Outcome("Real house prices", "fraction"),
    "overvaluation": Outcome("Overvaluation", "difference"),
    "rent": Outcome("Rents", "fraction"),
    "output": Outcome("Output", "fraction"),
    "young_ownership": Outcome("Home ownership under 35", "difference"),
    "policy_rate": Outcome("Resulting policy rate", "difference"),
}
UNITS = {
    **forecast.UNITS,
    **published.UNITS,
    **dict.fromkeys(["model", "outcome", "status", "reading", "band", "cautions"], TEXT),
    "unit": "fraction of the level without the policy, or the difference between two fractions",
    **dict.fromkeys(YEARS, "as in the column unit"),
    "largest_output_effect": "fraction of output without the policy",
    "young_ownership_5_years": "difference in the fraction of households under 35",
}
NO_POLICY_AT_RISK = (
    "Prices at risk are given for no change only, because we have no tested effect of policy on "
    "the risk of a large fall."
)
_FITTED_READING = (
    "Fitted to the country's prices and rents. Buyers switch between expecting a trend and "
    "expecting a return to the price that rents justify; a cap restrains the trend-followers."
)
_FITTED_BAND = "The errors of the estimates (90%), and refits under other assumptions."


class _Answer(NamedTuple):
    """What one model says: "answered", "pending" or "absent"; its reading or else the reason."""

    status: str
    reading: str
    path: Table = {}  # noqa: RUF012 - it is never changed
    band: str = ""
    cautions: tuple[str, ...] = ()


def tasks(p: OutlookParameters) -> dict[str, Task]:
    """The policy in each calibrated model, on that model's own defaults."""
    policy, found = dict(p.policy), {}
    for name in CALIBRATED:
        model = MODELS[name]
        experiment, defaults = model.experiments[POLICY_PATH], model.parameters.of({})
        if p.moved or not experiment.heavy:  # No change has no effect, and is worth no job.
            inputs = Inputs(defaults, defaults, experiment.settings.of(policy))
            found[name] = Task(model, POLICY_PATH, inputs)
    return found


def compute(inputs: Inputs[OutlookParameters, NoSettings]) -> Result:
    """Gather what the models have found so far."""
    p, own = inputs.parameters, inputs.parts[FORECAST]
    if isinstance(own, str):
        raise InputError(own)
    answers = {FITTED: _fitted(own, p)}
    answers |= {name: _calibrated(inputs.parts.get(name), p) for name in CALIBRATED}
    last = read_quarter(str(own.summary["last_quarter"])) or 0
    by_year: list[dict[str, Any]] = [
        {"outcome": name, "model": model, "unit": outcome.unit, **_yearly(answer.path, name)}
        for name, outcome in OUTCOMES.items()
        for model, answer in answers.items()
        if name in answer.path and (name != "policy_rate" or answer.path[name].any())
    ]
    at_end = {(row["outcome"], row["model"]): row[YEARS[-1]] for row in by_year}
    output = answers["animal_spirits"].path.get("output", ())
    young = at_end.get(("young_ownership", "life_cycle"))
    studies = _published(p, str(own.summary["country"]), last)
    return Result(
        verdict=own.verdict + _others_in_words(answers, at_end) * bool(p.moved),
        summary={
            **own.summary,
            "largest_output_effect": max(output, key=abs, default=None),
            "young_ownership_5_years": young if p.moved else 0.0,
        },
        tables={
            "fan": own.tables["fan"],
            "effects": _effects(answers, last),
            "by_year": columns_of(by_year),
            "models": columns_of(
                [
                    {
                        "model": model,
                        "status": answer.status,
                        "reading": answer.reading,
                        "band": answer.band,
                        "cautions": " ".join(answer.cautions),
                    }
                    for model, answer in answers.items()
                ]
            ),
            "published": columns_of(studies),
            "policy": own.tables["policy"],
            "history": own.tables["history"],
        },
        units=UNITS,
        warnings=(
            *own.marked_warnings,
            *(prefixed(MODELS[m].title, each) for m in answers for each in answers[m].cautions),
            *(Caveat(NO_POLICY_AT_RISK),) * bool(p.moved),
            *(Caveat(published.THIN_EVIDENCE),) * ("loan_to_value" in p.moved),
        ),
    )


def _fitted(own: Result, policy: Policy) -> _Answer:
    if reason := own.summary["not_fitted"]:
        return _Answer("absent", str(reason))
    table = own.tables["effect"]
    path = {
        "quarter": table["quarter"],
        "price": table["effect"],
        "price_low": table["effect_low"],
        "price_high": table["effect_high"],
        "overvaluation": table["gap_with"] - table["gap_without"],
    }
    return _Answer("answered", _FITTED_READING, path, _FITTED_BAND, words.limits(policy))


def _calibrated(part: Result | str | None, policy: Policy) -> _Answer:
    if isinstance(part, str):
        return _Answer("absent", part)
    if part is None:
        if policy.moved:
            return _Answer("pending", "Still being computed.")
        return _Answer("absent", "It is computed once you move a lever.")
    path = part.tables["path"]
    path = {name: column[path["quarter"] <= QUARTERS] for name, column in path.items()}
    reading = f"Not fitted to the country. {part.summary['reading']}"
    return _Answer("answered", reading, path, str(part.summary["band"]), part.marked_warnings)


def _yearly(path: Table, name: str) -> dict[str, float]:
    """An outcome at the end of each year."""
    return dict(zip(YEARS, path[name][path["quarter"] % 4 == 0].tolist(), strict=True))


def _effects(answers: Mapping[str, _Answer], last: int) -> Table:
    dates, pieces = tables.ahead_of(last + 1, QUARTERS), []
    for model, answer in answers.items():
        if path := answer.path:
            none = np.full(len(path["quarter"]), np.nan)
            pieces.append(
                {
                    "model": np.full(len(none), model),
                    **{name: column[path["quarter"] - 1] for name, column in dates.items()},
                    "effect": path["price"],
                    "effect_low": path.get("price_low", none),
                    "effect_high": path.get("price_high", none),
                }
            )
    return {name: np.concatenate([each[name] for each in pieces]) for name in (*pieces, {})[0]}


def _published(policy: Policy, country: str, last: int) -> list[dict[str, Any]]:
    """The studies of the same kind of move, dated from its start. A package has none."""
    if len(policy.moved) != 1 or (lever := policy.moved[0]) not in TIMED_LEVERS:
        return []
    changes = policy.changes(lever, SETTLED)
    start, size = int(np.flatnonzero(changes)[0]), float(changes[np.abs(changes).argmax()])
    lasts, lingers = bool(changes[-1]), np.abs(changes[start + QUARTERS :]).max() > abs(size) / 10
    if changes.min() < 0 < changes.max() or (lingers and not lasts):
        return []
    size = float(changes[-1]) or size
    rows = published.beside(published.kind_of(lever, size, lasts=lasts), size, country)
    return [row | {"year": (last + start + row["after_quarters"]) / 4} for row in rows]


def _others_in_words(
    answers: Mapping[str, _Answer], at_end: Mapping[tuple[str, str], float]
) -> str:
    """The calibrated models' effects after five years, and whether any of them dissents."""
    prices = {model: at_end["price", model] for model in answers if answers[model].path}
    others = [f"{words.signed(x)} ({MODELS[m].title})" for m, x in prices.items() if m != FITTED]
    if not others:
        is_pending = any(answer.status == "pending" for answer in answers.values())
        return "" if is_pending else " No other model can follow this policy."
    text = f" Models not fitted to the country give {listed(others)} after five years."
    sizes = {model: x for model, x in prices.items() if abs(x) >= words.NEGLIGIBLE}
    lead = next(iter(sizes.values()), 0.0)
    if against := [model for model, x in sizes.items() if x * lead < 0]:
        names = listed([f"the {MODELS[model].title} model" for model in against])
        who = "these" if len(against) == len(others) > 1 else names
        along = (np.sign(lead) * answers[model].path["price"] for model in against)
        if all(path.max() >= words.NEGLIGIBLE for path in along):
            way = "fall" if lead < 0 else "rise"
            return f"{text} In {who}, prices also {way} for a time, but then overshoot."
        return f"{text} The direction is the opposite in {who}."
    if are_far_apart(prices.values(), words.NEGLIGIBLE):
        return f"{text} The sizes differ widely."
    return text
