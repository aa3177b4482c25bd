"""One move in every model, side by side in common units."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from housedash.core.errors import HousedashError, InputError
from housedash.core.fields import Number
from housedash.core.model import Experiment, Inputs, Model, Task
from housedash.core.moves import UNSURE, Effect, Effects, Reading, Run, lacking
from housedash.core.parameters import Parameters
from housedash.core.result import Result, columns_of
from housedash.core.settings import TEXT, NoSettings
from housedash.core.words import listed
from housedash.models import MODELS
from housedash.studies.agreement import OUTCOMES, Signs, sentence
from housedash.studies.move import Move

PENDING = "Still being computed"
UNITS = {
    **dict.fromkeys(["lever", "move", "model", "outcome", "unit", "note", "signs"], TEXT),
    **dict.fromkeys(["status", "reading", "duration", "origin"], TEXT),
    **dict.fromkeys(["down", "up"], "models"),
    **dict.fromkeys(["models", "agreed", "disputed"], "count"),
    "change": "the lever's own; a multiple for the intensity of choice",
    "value": "as in the column unit",
    "year": "years since the move",
    "price": "per cent of the price without the move",
}
_CAVEAT = (
    "Each model reads the move in its own way and from its own baseline, so signs compare better "
    "than sizes."
)
_UNBOUNDED = "Runs away, so has no size"


def reading_of(model: Model, move: Move) -> Reading | str:
    """A model's reading of the move, or why it has none: it lacks the lever, or the range."""
    reading = model.read_move(move.lever, move.change)
    if isinstance(reading, str):
        return reading
    fields = model.parameters.declared()
    for run in reading.runs.values():
        declared = {**fields, **model.experiments[run.experiment].settings.declared()}
        for name, value in run.values.items():
            if isinstance(field := declared[name], Number) and field.read(value) is None:
                what = field.name_in_text if name in fields else "the impulse"
                return (
                    f"Out of range: {what} would be {field.roughly(float(value))}, and this "
                    f"model takes {field.bounds_shown}."
                )
    return reading


def tasks(inputs: Inputs[Move, NoSettings]) -> dict[str, Task]:
    """All that the models must compute, by model and the reading's own name for it."""
    readings = ((model, reading_of(model, inputs.parameters)) for model in MODELS.values())
    return {
        f"{model.name} {name}": _task(model, run)
        for model, reading in readings
        if isinstance(reading, Reading)
        for name, run in reading.runs.items()
    }


def _task(model: Model, run: Run) -> Task:
    kind: type[Parameters] = model.experiments[run.experiment].settings
    chosen = {name: value for name, value in run.values.items() if name in kind.declared()}
    parameters = model.parameters.of({k: v for k, v in run.values.items() if k not in chosen})
    settings = kind.of(chosen, dict(parameters))
    return Task(model, run.experiment, Inputs(parameters, model.parameters.of({}), settings))


def compute(inputs: Inputs[Move, NoSettings]) -> Result:
    """Gather what the models have found so far. Every model has a row for every outcome."""
    move = inputs.parameters
    readings, effects, paths = [], [], []
    for name, model in MODELS.items():
        reading = reading_of(model, move)
        status, found = _effects(name, reading, inputs.parts)
        readings.append({"model": name, "status": status, **_described(reading)})
        effects += [_row(name, outcome, found.outcomes[outcome]) for outcome in OUTCOMES]
        paths += [
            {"model": name, "year": year, "price": 100 * price}
            for year, price in zip(found.years, found.price, strict=True)
        ]
    signs = {
        outcome: Signs.of(
            {
                MODELS[row["model"]].title: row["value"]
                for row in effects
                if row["outcome"] == outcome and not row["note"].endswith(UNSURE)
            }
        )
        for outcome in OUTCOMES
    }
    findings = [each.finding for each in signs.values()]
    waiting = [MODELS[row["model"]].title for row in readings if row["status"] == "pending"]
    verdict = "Nothing moves. Set a change." if move.is_nothing else sentence(move.in_words, signs)
    unsure = dict.fromkeys(MODELS[r["model"]].title for r in effects if r["note"].endswith(UNSURE))
    if unsure and not move.is_nothing:
        verdict += f" In {listed(list(unsure))}, some depend on the grid and are left out."
    if all(row["status"] == "absent" for row in readings):
        verdict = f"No model takes {move.in_words}. Make the move smaller."
    return Result(
        verdict=verdict + f" Still to come: {listed(waiting)}." * bool(waiting),
        summary={
            "lever": move.lever,
            "change": move.change,
            "move": move.in_words,
            "models": sum(row["status"] == "answered" for row in readings),
            "agreed": findings.count("agree"),
            "disputed": findings.count("differ"),
        },
        tables={
            "effects": columns_of(effects),
            "readings": columns_of(readings),
            "paths": columns_of(paths),
            "signs": columns_of(
                [
                    {"outcome": name, "signs": s.finding, "down": len(s.down), "up": len(s.up)}
                    for name, s in signs.items()
                ]
            ),
        },
        units=UNITS,
        warnings=(_CAVEAT, *_warnings(inputs.parts)),
    )


def _effects(
    model: str, reading: Reading | str, parts: Mapping[str, Result | str]
) -> tuple[str, Effects]:
    """A status, and the effects or the one reason why there are none."""
    if isinstance(reading, str):
        return "absent", Effects(lacking(reading, *OUTCOMES))
    results = {}
    try:
        for name in reading.runs:
            if isinstance(part := parts.get(f"{model} {name}"), str):
                raise InputError(part)
            if part is None:
                return "pending", Effects(lacking(PENDING, *OUTCOMES))
            results[name] = part
        return "answered", reading.effects(results)
    except HousedashError as error:
        return "failed", Effects(lacking(f"No solution. {error}", *OUTCOMES))


def _described(reading: Reading | str) -> dict[str, str]:
    if isinstance(reading, str):
        return {"reading": reading, "duration": "", "origin": ""}
    origin = "extension" if reading.is_extension else "paper"
    return {"reading": reading.as_what, "duration": reading.duration, "origin": origin}


def _row(model: str, outcome: str, effect: Effect) -> dict[str, Any]:
    value = np.nan if effect.value is None else 100 * effect.value
    note = _UNBOUNDED if effect.value is not None and np.isnan(value) else effect.note
    unit = OUTCOMES[outcome].unit
    return {"model": model, "outcome": outcome, "value": value, "unit": unit, "note": note}


def _warnings(parts: Mapping[str, Result | str]) -> list[str]:
    said = (
        f"{MODELS[name.partition(' ')[0]].title}: {warning}"
        for name, part in parts.items()
        if isinstance(part, Result)
        for warning in part.warnings
    )
    return list(dict.fromkeys(said))


COMPARISON = Model(
    name="compare",
    title="Compare",
    citation="\n".join(model.citation for model in MODELS.values()),
    equations="",
    parameters=Move,
    presets={},
    experiments={
        "effects": Experiment(
            "What one move does in each model, in common units.",
            NoSettings,
            compute,
            builds_on=tasks,
        )
    },
    claims=(),
    caveats=tuple(f"{m.title}: {caveat}" for m in MODELS.values() for caveat in m.caveats),
)
