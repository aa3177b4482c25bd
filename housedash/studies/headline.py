"""A comparison in a few sentences: prices, dissent, benefits, costs and sizes."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from housedash.core.moves import Effects
from housedash.core.words import listed, number
from housedash.studies.agreement import LARGEST, NEGLIGIBLE, OUTCOMES, Agreement
from housedash.studies.move import CAN_PASS, Move


class Findings(NamedTuple):
    """One kind of move: the agreement on each outcome, and the effects by the model's title."""

    agreements: Mapping[str, Agreement]
    answers: Mapping[str, Effects]


def headline(move: Move, by_kind: Mapping[str, Findings]) -> str:
    """A line for each kind of move, and one for the cautions that go with them."""
    openings = {
        "passing": f"Passing: with {move.in_words} for one year",
        "lasting": "Lasting: if the move stays"
        if len(by_kind) > 1
        else f"Lasting: with {move.in_words}",
    }
    lines = [
        [
            f"{openings[kind]}, {_prices(found, in_a_boom=move.lever not in CAN_PASS)}.",
            _trade_off("Benefits", found.agreements, 1),
            _trade_off("Costs", found.agreements, -1),
            *_disputes(found.agreements),
        ]
        for kind, found in by_kind.items()
    ]
    lines.append([_sizes(list(by_kind.values())), _policy_rate(list(by_kind.values()))])
    return "\n".join(filter(None, (" ".join(filter(None, line)) for line in lines)))


def size(value: float, *, signed: bool = False) -> str:
    """Write an effect in per cent or points, with the same digits in the headline and the table."""
    return number(value, 2 if abs(value) < 1 else 1, signed=signed)


def _prices(found: Findings, *, in_a_boom: bool) -> str:
    """The range of the models' furthest effects, and each model that ever goes the other way."""
    prices, subject = found.agreements[LARGEST], "prices" + " in a boom" * in_a_boom
    if not found.answers:
        return "no model has an answer"
    if not prices.way:
        return f"no model finds a clear change in {subject}"
    low, high = (size(pick(map(abs, prices.others))) for pick in (min, max))
    how_far = f"{high}%" if low == high else f"{low}% to {high}%"
    move = "fall" if prices.way < 0 else "rise"
    text = f"the largest price {move}{' in a boom' * in_a_boom} is {how_far}"
    if len(prices.others) == 1:
        text += f" in {_named(prices.signs[prices.way > 0])}"
    elif low != high:
        text += " across models"
    if named := [
        f"the {model} model ({size(prices.values[model], signed=True)}%"
        f"{', sign unsure' * (model in prices.unsure)})"
        for model in prices.dissenters
    ]:
        text += f", but prices {'rise' if prices.way < 0 else 'fall'} in {listed(named)}"
    by_date: dict[str, list[str]] = {}
    for model, effects in found.answers.items():
        if model not in prices.dissenters and (when := _when_it_goes(effects, -prices.way)):
            by_date.setdefault(when, []).append(model)
    side = "higher" if prices.way < 0 else "lower"
    return text + "".join(
        f". {when.capitalize()} prices are {side} in {_named(models)}"
        for when, models in by_date.items()
    )


def _named(models: Sequence[str]) -> str:
    """Titles such as "Households" read as ordinary words unless they are called models."""
    if len(models) == 1:
        return f"the {models[0]} model"
    return f"{('two', 'three', 'several')[min(len(models), 4) - 2]} models ({', '.join(models)})"


def _when_it_goes(effects: Effects, way: int) -> str:
    """When the price lies on this side of the baseline's, in words; empty if it never does."""
    if (100 * way * effects.price >= NEGLIGIBLE).any():
        return "at times"
    long_run = effects.outcomes.get("price_long_run")
    is_there = long_run and 100 * way * (long_run.value or 0) >= NEGLIGIBLE
    return "in the long run" if is_there else ""


def _trade_off(title: str, found: Mapping[str, Agreement], sign: int) -> str:
    """The benefits or the costs that some model finds and none disputes."""
    # Somebody must own the same homes, so the young tell more than ownership overall.
    left_out = "ownership" if found["young_ownership"].way else ""
    by_way: dict[str, list[str]] = {}
    for name, each in found.items():
        outcome = OUTCOMES[name]
        if each.way * outcome.better == sign and not each.dissenters and name != left_out:
            by_way.setdefault(outcome.ways[each.way > 0], []).append(outcome.noun)
    phrases = [f"{way} {listed(nouns)}" for way, nouns in by_way.items()]
    return f"{title}: {', '.join(phrases)}." if phrases else ""


def _disputes(found: Mapping[str, Agreement]) -> list[str]:
    """The models that dissent on a benefit or a cost. In a tie, both sides are named."""
    said, by_model = [], dict[str, list[str]]()
    for name, each in found.items():
        outcome, (down, up) = OUTCOMES[name], each.signs
        if not outcome.better:
            continue
        if down and len(down) == len(up) == len(each.dissenters):
            said.append(f"{outcome.label}: down in {listed(down)}, up in {listed(up)}.")
            continue
        for model in each.dissenters:
            by_model.setdefault(model, []).append(outcome.label.lower())
    return said + [f"{model} dissents on {listed(labels)}." for model, labels in by_model.items()]


def _sizes(kinds: Sequence[Findings]) -> str:
    if all(found.agreements[LARGEST].is_far_apart for found in kinds):
        return "Sizes differ over fivefold."
    if any(each.is_far_apart for found in kinds for each in found.agreements.values()):
        return "Some sizes differ over fivefold."
    return ""


def _policy_rate(kinds: Sequence[Findings]) -> str:
    rates: dict[str, list[float]] = {}
    for found in kinds:
        for model, effects in found.answers.items():
            if effects.rate_against is not None:
                rates.setdefault(model, []).append(effects.rate_against)
    named = [
        f"{model} ({number(10_000 * max(each, key=abs), signed=True)} bp)"
        for model, each in rates.items()
    ]
    return f"The policy rate moves against the shock in {listed(named)}." if named else ""
