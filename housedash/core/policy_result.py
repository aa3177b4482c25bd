"""What the models' `policy_path` experiments share: the form of the result, and its checks."""

import numpy as np

from housedash.core.errors import InputError
from housedash.core.parameters import Parameters
from housedash.core.result import Floats, Result, Table
from housedash.core.settings import TEXT
from housedash.core.words import number, percent

UNITS = {
    "quarter": "quarters from today",
    **dict.fromkeys(
        ["price", "price_low", "price_high", "rent", "output"],
        "fraction of the level without the policy",
    ),
    "young_ownership": "difference in the fraction of households under 35",
    "policy_rate": "difference in the rate, as a fraction a year",
    **dict.fromkeys(["reading", "band"], TEXT),
}
_BASIS_POINT = 1e-4


def path_result(path: Table, reading: str, band: str, warnings: tuple[str, ...]) -> Result:
    """A model's path in the form that `core.policy` describes."""
    price = dict(zip(path["quarter"].tolist(), path["price"], strict=True))
    verdict = (
        f"The policy changes house prices by {percent(price[8], 1, signed=True)} after two years "
        f"and by {percent(price[20], 1, signed=True)} after five."
        if path["price"].any()
        else "The policy leaves the expected path of house prices unchanged."
    )
    return Result(
        verdict=verdict,
        summary={"reading": reading, "band": band},
        tables={"path": path},
        units=UNITS,
        warnings=warnings,
    )


def levels(p: Parameters, name: str, changes: Floats) -> Floats:
    """A parameter's levels under these changes. Raises `InputError` if one is out of its range."""
    field, today = p.number(name), getattr(p, name)
    moved = np.asarray(np.round(today + changes, 12))
    for level in (moved.min(), moved.max()):
        if field.read(level) is None:
            raise InputError(
                f"The policy takes {field.name_in_text} from {field.show(today)} to "
                f"{field.roughly(level)} in this model, which allows {field.bounds_shown}."
            )
    return np.where(changes == 0, today, moved)


def quarter_against_shock(shocks: Floats, policy_rate: Floats) -> int | None:
    """The index at which the policy rate stands furthest against the shock, if it ever does."""
    against = np.where(np.abs(shocks) >= _BASIS_POINT, -np.sign(shocks) * policy_rate, 0)
    return int(against.argmax()) if against.max() >= _BASIS_POINT else None


def rate_against_shock(shocks: Floats, policy_rate: Floats) -> tuple[str, ...]:
    """A warning if the policy rate moves against the shock to its rule. Both are by quarter."""
    if (worst := quarter_against_shock(shocks, policy_rate)) is None:
        return ()
    shock, rate = (number(x[worst] / _BASIS_POINT, signed=True) for x in (shocks, policy_rate))
    return (
        (
            f"The policy rate moves against the shock. In quarter {worst + 1} the shock to the "
            f"rule is {shock} bp, but the rate changes by {rate} bp, because the central bank "
            "also responds to what the policy does to the economy."
        ),
    )
