"""The outcomes that models are compared on, and how far the models agree on each."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from housedash.core.moves import are_far_apart
from housedash.core.words import listed

NEGLIGIBLE = 0.05  # In per cent or points. A smaller effect is not trusted to have a sign.
PER_CENT, POINTS = "per cent", "percentage points"
LARGEST = "price_largest"  # Taken from each model's path, so no model declares it.
_SIZES = ("smaller", "larger")


class Outcome(NamedTuple):
    """A row of the comparison.

    Attributes:
        noun: Its name in a sentence, after one of `ways`.
        better: 1 if a rise is a benefit and -1 if a fall is. A price is neither, and has 0.
    """

    label: str
    unit: str
    noun: str
    ways: tuple[str, str] = ("lower", "higher")
    better: int = 0


OUTCOMES = {
    "price_on_impact": Outcome("Price on impact", PER_CENT, "prices on impact"),
    "price_after_2_years": Outcome("Price after 2 years", PER_CENT, "prices after 2 years"),
    "price_after_6_years": Outcome("Price after 6 years", PER_CENT, "prices after 6 years"),
    "price_long_run": Outcome("Price in the long run", PER_CENT, "prices in the long run"),
    LARGEST: Outcome("Largest price effect", PER_CENT, "prices at their furthest"),
    "boom_size": Outcome("Boom size", POINTS, "booms", _SIZES, better=-1),
    "volatility": Outcome("Volatility", POINTS, "volatility", better=-1),
    "prices_at_risk": Outcome(
        "Worst 1-in-20 fall", POINTS, "worst-case falls", ("milder", "deeper"), better=-1
    ),
    "output": Outcome("Output", PER_CENT, "output", better=1),
    "ownership": Outcome("Ownership", POINTS, "ownership", better=1),
    "young_ownership": Outcome("Ownership under 35", POINTS, "ownership under 35", better=1),
    "rent": Outcome("Rents", PER_CENT, "rents", better=-1),
    "leverage": Outcome("Leverage", POINTS, "leverage", better=-1),
}


class Signs(NamedTuple):
    """The models in which an outcome falls, and those in which it rises."""

    down: Sequence[str]
    up: Sequence[str]

    @classmethod
    def of(cls, values: Mapping[str, float]) -> "Signs":
        """Sort models by the sign of their value. NaN has none."""
        return cls(
            [model for model, value in values.items() if value <= -NEGLIGIBLE],
            [model for model, value in values.items() if value >= NEGLIGIBLE],
        )

    @property
    def finding(self) -> str:
        """One of "agree", "differ", "one model" and "none"."""
        if self.down and self.up:
            return "differ"
        return ("none", "one model", "agree")[min(len(self.down) + len(self.up), 2)]


@dataclass(frozen=True)
class Agreement:
    """How far the models agree on one outcome.

    Attributes:
        values: By the title of each model that gives one.
        unsure: The models within their grid's error. Their signs cannot make an agreement,
            but they do prevent one.
    """

    values: Mapping[str, float]
    unsure: Collection[str] = ()

    @property
    def signs(self) -> Signs:
        """The signs that count."""
        return Signs.of({m: x for m, x in self.values.items() if m not in self.unsure})

    @property
    def way(self) -> int:
        """The direction in most models, as -1, 0 or 1. In a tie the largest effect decides."""
        down, up = self.signs
        if not down and not up:
            return 0
        largest = max((self.values[model] for model in (*down, *up)), key=abs)
        return int(np.sign(len(up) - len(down) or largest))

    @property
    def dissenters(self) -> list[str]:
        """The models that go against that direction, sure or not."""
        return [m for m, x in self.values.items() if x * self.way <= -NEGLIGIBLE]

    @property
    def others(self) -> list[float]:
        """The effects in the models that count and do not dissent."""
        left_out = {*self.dissenters, *self.unsure}
        return [x for m, x in self.values.items() if m not in left_out]

    @property
    def finding(self) -> str:
        """As for `Signs`, or "unsure" if the only dissent is by a sign that does not count."""
        finding = self.signs.finding
        return "unsure" if self.dissenters and finding != "differ" else finding

    @property
    def is_far_apart(self) -> bool:
        """Whether the sizes of those effects differ too much to be called alike."""
        return are_far_apart(self.others, NEGLIGIBLE)


def sentence(move: str, signs: Mapping[str, Signs]) -> str:
    """The signs alone, outcome by outcome. `studies.headline` also weighs the sizes."""
    said = [
        f"{way} {OUTCOMES[name].noun} in {listed(models)}"
        for name, found in signs.items()
        for way, models in zip(OUTCOMES[name].ways, found, strict=True)
        if models
    ]
    return f"With {move}: {'; '.join(said) or 'no model gives a sign'}."
