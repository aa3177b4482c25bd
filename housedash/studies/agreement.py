"""The outcomes that models are compared on, and a sentence on where their signs agree."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from housedash.core.words import listed

NEGLIGIBLE = 0.05  # In per cent or points. A smaller effect is not trusted to have a sign.
PER_CENT, POINTS = "per cent", "percentage points"


class Outcome(NamedTuple):
    """A row of the comparison. `noun` is its name in a sentence, after one of `ways`."""

    label: str
    unit: str
    noun: str
    ways: tuple[str, str] = ("lower", "higher")


OUTCOMES = {
    "price_on_impact": Outcome("Price on impact", PER_CENT, "prices on impact"),
    "price_after_2_years": Outcome("Price after 2 years", PER_CENT, "prices after 2 years"),
    "price_after_6_years": Outcome("Price after 6 years", PER_CENT, "prices after 6 years"),
    "price_long_run": Outcome("Price in the long run", PER_CENT, "prices in the long run"),
    "boom_size": Outcome("Boom size", POINTS, "booms", ("smaller", "larger")),
    "volatility": Outcome("Volatility", POINTS, "volatility"),
    "prices_at_risk": Outcome("Fall at risk", POINTS, "falls at risk", ("smaller", "larger")),
    "output": Outcome("Output", PER_CENT, "output"),
    "ownership": Outcome("Ownership", POINTS, "ownership"),
    "leverage": Outcome("Leverage", POINTS, "leverage"),
}
_PRICES = list(OUTCOMES)[:4]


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


def sentence(move: str, signs: Mapping[str, Signs]) -> str:
    """Where the signs agree and where they differ, among the models that give each outcome."""
    agreed = [name for name, found in signs.items() if found.finding == "agree"]
    disputed = [name for name, found in signs.items() if found.finding == "differ"]
    if not agreed and not disputed:
        return f"With {move}, no two models give a sign for the same outcome.{_alone(signs)}"
    groups: dict[tuple[str, bool], list[str]] = {}
    for name in agreed:
        way = OUTCOMES[name].ways[bool(signs[name].up)]
        groups.setdefault((way, name in _PRICES), []).append(name)
    phrases = [f"{way} {_nouns(names)}" for (way, _), names in groups.items()]
    agreement = f"With {move}, the models agree on {listed(phrases, '; ') or 'no sign'}."
    if not disputed:
        return f"{agreement} No signs differ."
    dispute = _nouns(disputed)
    if len(disputed) == 1:
        down, up = signs[disputed[0]]
        dispute += f": down in {listed(down)}; up in {listed(up)}"
    return f"{agreement} They differ on {dispute}."


def _alone(signs: Mapping[str, Signs]) -> str:
    """What each model says by itself, with prices named at one horizon only."""
    said: dict[str, dict[str, str]] = {}
    for name, found in signs.items():
        for model in (*found.down, *found.up):
            finding = f"{OUTCOMES[name].ways[bool(found.up)]} {OUTCOMES[name].noun}"
            said.setdefault(model, {})["price" if name in _PRICES else name] = finding
    return "".join(f" {m} alone finds {listed([*each.values()])}." for m, each in said.items())


def _nouns(names: Sequence[str]) -> str:
    """List outcomes, with "prices" said once for all its horizons."""
    when = [OUTCOMES[name].noun.removeprefix("prices ") for name in names if name in _PRICES]
    horizons = "at every horizon" if len(when) == len(_PRICES) else listed(when)
    prices = "prices " + re.sub("2 years(,| and) after", "2 and", horizons) if when else ""
    others = listed([OUTCOMES[name].noun for name in names if name not in _PRICES])
    return ", and on ".join(filter(None, [prices, others]))
