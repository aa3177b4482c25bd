"""One move in every model, side by side in common units.

A move that passes and one that lasts are different experiments, so each kind is compared apart.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from housedash.core.errors import HousedashError, InputError, unknown
from housedash.core.fields import Number
from housedash.core.model import Experiment, Inputs, Model, Task
from housedash.core.moves import HORIZONS, Effect, Effects, Reading, Run, furthest, lacking
from housedash.core.parameters import Parameters
from housedash.core.result import Caveat, Result, columns_of, prefixed
from housedash.core.settings import FLAG, TEXT, NoSettings
from housedash.core.words import listed
from housedash.models import MODELS
from housedash.studies import published
from housedash.studies.agreement import LARGEST, OUTCOMES, Agreement
from housedash.studies.headline import Findings, headline
from housedash.studies.move import CAN_PASS, Move

PENDING = "Still being computed"
UNITS = {
    **published.UNITS,
    **dict.fromkeys(["lever", "move", "model", "outcome", "unit", "note", "signs", "kind"], TEXT),
    **dict.fromkeys(["status", "reading", "duration", "origin", "dissent", "cautions"], TEXT),
    **dict.fromkeys(["unsure", "far_apart"], FLAG),
    **dict.fromkeys(["down", "up"], "models"),
    **dict.fromkeys(["models", "agreed", "disputed"], "count"),
    "change": "the lever's own; a multiple for the intensity of choice",
    "value": "as in the column unit",
    "year": "years since the move",
    "price": "per cent of the price without the move",
    "policy_rate_against": "fraction a year",
}
CAVEAT = (
    "Each model starts from its own baseline, so trust the direction of an effect more than its "
    "size."
)
_CANNOT_PASS = "Only the cap and the rate can be moved for one year."
_UNBOUNDED = "Runs away, so has no size"
_NOT_MEASURED = Effect(None, "Not measured")

_Rows = list[dict[str, Any]]


def reading_of(model: Model, move: Move, kind: str = "lasting") -> Reading | str:
    """A model's reading of the move, or why it has none: it lacks the lever, or the range."""
    if kind == "passing" and move.lever not in CAN_PASS:
        return _CANNOT_PASS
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
    return model.read_passing_move(move.lever, move.change) if kind == "passing" else reading


def tasks(inputs: Inputs[Move, NoSettings]) -> dict[str, Task]:
    """All that the models must compute, by `_part_name`."""
    return {
        _part_name(model, kind, name): _task(model, run)
        for kind in inputs.parameters.kinds
        for model in MODELS.values()
        if isinstance(reading := reading_of(model, inputs.parameters, kind), Reading)
        for name, run in reading.runs.items()
    }


def _part_name(model: Model, kind: str, run: str) -> str:
    return f"{model.name} {run}" + " passing" * (kind == "passing")


def _task(model: Model, run: Run) -> Task:
    kind: type[Parameters] = model.experiments[run.experiment].settings
    chosen = {name: value for name, value in run.values.items() if name in kind.declared()}
    parameters = model.parameters.of({k: v for k, v in run.values.items() if k not in chosen})
    settings = kind.of(chosen, dict(parameters))
    return Task(model, run.experiment, Inputs(parameters, model.parameters.of({}), settings))


class _Answer(NamedTuple):
    """What one model says of one kind of move: "answered", "pending", "absent" or "failed"."""

    model: Model
    status: str
    reading: Reading | str
    effects: Effects
    cautions: tuple[str, ...] = ()

    def effect(self, outcome: str) -> Effect:
        return self.effects.outcomes.get(outcome, _NOT_MEASURED)

    def value(self, outcome: str) -> float:
        """In per cent or points; NaN if there is none."""
        value = self.effect(outcome).value
        return np.nan if value is None else 100 * value


@dataclass(frozen=True)
class _Comparison:
    """Every model's answer to one kind of move."""

    move: Move
    kind: str
    answers: list[_Answer]

    @property
    def agreements(self) -> dict[str, Agreement]:
        return {
            name: Agreement(
                {a.model.title: x for a in self.answers if np.isfinite(x := a.value(name))},
                [a.model.title for a in self.answers if name in a.effects.unsure],
            )
            for name in OUTCOMES
        }

    @property
    def findings(self) -> Findings:
        answered = {a.model.title: a.effects for a in self.answers if a.status == "answered"}
        return Findings(self.agreements, answered)

    @property
    def tables(self) -> dict[str, _Rows]:
        lever, change = self.move.lever, self.move.change
        studied = published.kind_of(lever, change, lasts=self.kind == "lasting")
        return {
            "effects": [_effect_row(a, outcome) for a in self.answers for outcome in OUTCOMES],
            "readings": [_reading_row(a) for a in self.answers],
            "paths": [
                {"model": a.model.name, "year": year, "price": 100 * price}
                for a in self.answers
                for year, price in zip(a.effects.years, a.effects.price, strict=True)
            ],
            "signs": [_signs_row(name, found) for name, found in self.agreements.items()],
            "published": [
                row | {"year": row["after_quarters"] / 4}
                for row in published.beside(studied, change)
            ],
        }


def compute(inputs: Inputs[Move, NoSettings]) -> Result:
    """Gather what the models have found so far.

    Within each kind, every model has a row for every outcome.
    """
    move = inputs.parameters
    comparisons = [
        _Comparison(move, kind, [_answer(m, move, kind, inputs.parts) for m in MODELS.values()])
        for kind in move.kinds
    ]
    tables: dict[str, _Rows] = {}
    for each in comparisons:
        for name, rows in each.tables.items():
            tables.setdefault(name, []).extend(row | {"kind": each.kind} for row in rows)
    answers = [answer for each in comparisons for answer in each.answers]
    cautions = (prefixed(a.model.title, caution) for a in answers for caution in a.cautions)
    signs = tables["signs"]
    return Result(
        verdict=_verdict(move, comparisons),
        summary={
            "lever": move.lever,
            "change": move.change,
            "move": move.in_words,
            "models": len({a.model.name for a in answers if a.status == "answered"}),
            "agreed": sum(row["signs"] == "agree" and not row["far_apart"] for row in signs),
            "disputed": sum(bool(row["dissent"]) for row in signs),
            "kind": move.kind,
        },
        tables={name: columns_of(rows) for name, rows in tables.items()},
        units=UNITS,
        warnings=(Caveat(CAVEAT), *dict.fromkeys(cautions)),
    )


def _verdict(move: Move, comparisons: list[_Comparison]) -> str:
    answers = [answer for each in comparisons for answer in each.answers]
    if move.is_nothing:
        return "Nothing moves. Set a change."
    if move.kind == "passing" and move.lever not in CAN_PASS:
        return f"{_CANNOT_PASS} Choose a lasting move."
    if all(answer.status == "absent" for answer in answers):
        return f"No model takes {move.in_words}. Make the move smaller."
    text = headline(move, {each.kind: each.findings for each in comparisons})
    waiting = list(dict.fromkeys(a.model.title for a in answers if a.status == "pending"))
    if failed := list(dict.fromkeys(a.model.title for a in answers if a.status == "failed")):
        text += f" No solution in {listed(failed)}."
    return text + f" Still to come: {listed(waiting)}." * bool(waiting)


def _answer(model: Model, move: Move, kind: str, parts: Mapping[str, Result | str]) -> _Answer:
    """A model's effects, or the one reason why there are none."""
    reading, results = reading_of(model, move, kind), {}
    if isinstance(reading, str):
        return _Answer(model, "absent", reading, Effects(lacking(reading, *OUTCOMES)))
    try:
        for name in reading.runs:
            if isinstance(part := parts.get(_part_name(model, kind, name)), str):
                raise InputError(part)
            if part is None:
                return _Answer(model, "pending", reading, Effects(lacking(PENDING, *OUTCOMES)))
            results[name] = part
        effects = _with_largest(reading.effects(results))
        for name in sorted(effects.outcomes.keys() - OUTCOMES.keys()):
            raise unknown("outcome", name, OUTCOMES)
    except HousedashError as error:
        why = f"No solution. {error}"
        return _Answer(model, "failed", reading, Effects(lacking(why, *OUTCOMES)))
    cautions = dict.fromkeys(each for result in results.values() for each in result.marked_warnings)
    return _Answer(model, "answered", reading, effects, tuple(cautions))


def _with_largest(effects: Effects) -> Effects:
    """Add the furthest point of the price's path. It is unsure if the nearest horizon is."""
    nearest = "price_on_impact"
    largest = effects.outcomes.get(nearest, _NOT_MEASURED)
    if effects.price.size:
        year = effects.years[np.abs(effects.price).argmax()]
        largest = Effect(furthest(effects.price), f"in year {year:g}")
        nearest = min(HORIZONS, key=lambda name: abs(HORIZONS[name] - year))
    unsure = effects.unsure | {LARGEST} if nearest in effects.unsure else effects.unsure
    return replace(effects, outcomes={**effects.outcomes, LARGEST: largest}, unsure=unsure)


def _effect_row(answer: _Answer, outcome: str) -> dict[str, Any]:
    effect, value = answer.effect(outcome), answer.value(outcome)
    return {
        "model": answer.model.name,
        "outcome": outcome,
        "value": value,
        "unit": OUTCOMES[outcome].unit,
        "note": _UNBOUNDED if effect.value is not None and np.isnan(value) else effect.note,
        "unsure": outcome in answer.effects.unsure,
    }


def _reading_row(answer: _Answer) -> dict[str, Any]:
    reading, against = answer.reading, answer.effects.rate_against
    if isinstance(reading, str):
        described = {"reading": reading, "duration": "", "origin": ""}
    else:
        origin = "extension" if reading.is_extension else "paper"
        described = {"reading": reading.as_what, "duration": reading.duration, "origin": origin}
    return {
        "model": answer.model.name,
        "status": answer.status,
        **described,
        "cautions": " ".join(answer.cautions),
        "policy_rate_against": np.nan if against is None else against,
    }


def _signs_row(outcome: str, found: Agreement) -> dict[str, Any]:
    return {
        "outcome": outcome,
        "signs": found.finding,
        "down": len(found.signs.down),
        "up": len(found.signs.up),
        "dissent": listed(found.dissenters),
        "far_apart": found.is_far_apart,
    }


COMPARISON = Model(
    name="compare",
    title="Compare",
    parameters=Move,
    experiments={
        "effects": Experiment(
            "What one move does in each model, in common units.",
            NoSettings,
            compute,
            builds_on=tasks,
        )
    },
)


def credit_every_model() -> None:
    """Give Compare the citations and caveats of the models that there are now."""
    vars(COMPARISON).update(
        citation="\n".join(model.citation for model in MODELS.values() if model.citation),
        caveats=tuple(f"{m.title}: {caveat}" for m in MODELS.values() for caveat in m.caveats),
    )
