"""A policy on the calendar: how far each shared lever stands from today's level in each quarter.

A model that can follow such a policy has an experiment named `POLICY_PATH`, with `Policy` as its
settings. The result's table `path` has a column `quarter`, counted from 1, and the effect on the
`price` as a fraction of the price without the policy. It may add `price_low` and `price_high` for
a band, and the effects on `rent`, `output`, `young_ownership` and `policy_rate`. The summary's
`reading` says how the model takes the policy, and `band` what the band covers. A policy that the
model cannot follow raises `InputError` with the reason.
"""

from typing import Annotated, Self

import numpy as np
from pydantic import model_validator

from housedash.core.errors import InputError
from housedash.core.fields import BasisPoints, Number, Switch
from housedash.core.parameters import Parameters
from housedash.core.rate_path import RatePath
from housedash.core.result import Floats
from housedash.core.settings import horizon

POLICY_PATH = "policy_path"
QUARTERS = 20  # The horizon of an outlook.
TIMED_LEVERS = ("loan_to_value", "interest_rate", "supply_elasticity")
LARGEST_RATE_CHANGE = 0.05
SETTLED = 400  # By this quarter every policy has come to rest.


def _quarters(label: str, high: int, help_text: str) -> Number:
    return Number(
        label=label, unit="quarters", low=0, high=high, step=1, whole=True, help=help_text
    )


def _start(lever: str) -> Number:
    return _quarters(f"{lever}: delay", 19, "Quarters before the change begins; 0 is the next one.")


def _phase_in(lever: str) -> Number:
    return _quarters(
        f"{lever}: phase-in", 40, "Quarters over which it builds up in equal steps; 0 is at once."
    )


def _duration(lever: str) -> Number:
    return _quarters(
        f"{lever}: duration", 120, "Quarters from its start until it is undone; 0 is for ever."
    )


class Policy(Parameters):
    """Changes from today, each with its timing. The defaults change nothing."""

    loan_to_value_change: Annotated[
        float,
        Number(
            label="LTV cap",
            unit="fraction, so -0.1 is ten points lower",
            percent=True,
            suffix=" pts",
            low=-0.3,
            high=0.3,
            step=0.01,
            help="The change in the loan-to-value cap: the most that buyers may borrow on a home.",
        ),
    ] = 0.0
    loan_to_value_start: Annotated[int, _start("LTV cap")] = 0
    loan_to_value_phase_in: Annotated[int, _phase_in("LTV cap")] = 0
    loan_to_value_duration: Annotated[int, _duration("LTV cap")] = 0

    interest_rate_change: Annotated[
        float,
        BasisPoints(
            label="Real interest rate",
            unit="fraction a year, so 0.01 is 100 basis points",
            percent=True,
            suffix=" bp",
            low=-LARGEST_RATE_CHANGE,
            high=LARGEST_RATE_CHANGE,
            step=0.0025,
            help="The change in the interest rate after inflation; 100 bp is one point.",
        ),
    ] = 0.0
    interest_rate_start: Annotated[int, _start("Rate")] = 0
    interest_rate_phase_in: Annotated[int, _phase_in("Rate")] = 0
    interest_rate_duration: Annotated[int, _duration("Rate")] = 0
    interest_rate_fade: Annotated[
        float,
        Number(
            label="Share kept each quarter",
            unit="factor a quarter",
            percent=True,
            low=0,
            high=1,
            step=0.01,
            help="Below 100%, the change in the rate fades by this factor once it is phased in.",
        ),
    ] = 1.0
    interest_rate_path: Annotated[
        str,
        RatePath(
            label="Path of rates",
            unit="per cent a year",
            help="Paste one rate a quarter, in per cent a year, with today's first. It replaces "
            "the slider.",
        ),
    ] = ""
    interest_rate_path_stays: Annotated[
        bool,
        Switch(
            label="Last rate stays",
            help="Keep the path's last rate for ever. Otherwise the rate returns to today's.",
        ),
    ] = False

    supply_elasticity_change: Annotated[
        float,
        Number(
            label="Supply elasticity",
            unit="elasticity",
            low=-0.3,
            high=2,
            step=0.05,
            help="The change in how strongly building responds to prices.",
        ),
    ] = 0.0
    supply_elasticity_start: Annotated[int, _start("Supply")] = 0
    supply_elasticity_phase_in: Annotated[int, _phase_in("Supply")] = 0
    supply_elasticity_duration: Annotated[int, _duration("Supply")] = 0

    intensity_of_choice_multiple: Annotated[
        float,
        Number(
            label="Intensity of choice",
            unit="multiple",
            suffix=" \N{MULTIPLICATION SIGN}",
            low=0.1,
            high=10,
            step=0.05,
            log=True,
            help="How many times faster than today people flock to the best recent forecast.",
        ),
    ] = 1.0

    def changes(self, lever: str, quarters: int = QUARTERS) -> Floats:
        """One of `TIMED_LEVERS` less its level today, in quarters 1, 2 and so on."""
        if lever == "interest_rate" and self.interest_rate_path:
            pasted = self._pasted_changes()
            after = pasted[-1] if self.interest_rate_path_stays else 0.0
            return np.append(pasted, np.full(quarters, after))[:quarters]
        size, start, phase_in, duration = (
            getattr(self, f"{lever}_{part}") for part in ("change", "start", "phase_in", "duration")
        )
        elapsed, steps = np.arange(1, quarters + 1) - start, max(phase_in, 1)
        weight = np.clip(elapsed / steps, 0, 1)
        if duration:
            weight[elapsed > duration] = 0
        if lever == "interest_rate" and self.interest_rate_fade < 1:
            weight *= self.interest_rate_fade ** np.maximum(elapsed - steps, 0)
            weight[SETTLED - 1 :] = 0
        return np.asarray(size * weight + 0.0)

    def lasting_change(self, lever: str) -> float:
        """How far one of `TIMED_LEVERS` stays from today's level in the end."""
        return float(self.changes(lever, SETTLED)[-1])

    @property
    def last_quarter(self) -> int:
        """How far a quarterly model follows the policy."""
        return QUARTERS

    @property
    def moved(self) -> tuple[str, ...]:
        """The shared levers that this policy moves."""
        timed = tuple(lever for lever in TIMED_LEVERS if self.changes(lever, SETTLED).any())
        return timed + ("intensity_of_choice",) * (self.intensity_of_choice_multiple != 1)

    def has_effect(self, name: str) -> bool:
        if name == "interest_rate_path_stays":
            return bool(self.interest_rate_path)
        if name.startswith("interest_rate_") and name != "interest_rate_path":
            return not self.interest_rate_path
        return super().has_effect(name)

    def _pasted_changes(self) -> Floats:
        levels = np.array(self.interest_rate_path.split(), float)
        return np.asarray(np.round((levels[1:] - levels[0]) / 100, 12))

    @model_validator(mode="after")
    def _stay_within_reach(self) -> Self:
        if self.interest_rate_path:
            sizes = np.abs(self._pasted_changes())
            if sizes.max() > LARGEST_RATE_CHANGE:
                raise InputError(
                    f"Entry {sizes.argmax() + 2} of the path of rates is "
                    f"{10_000 * sizes.max():,.0f} bp from the first, and the limit is "
                    f"{10_000 * LARGEST_RATE_CHANGE:.0f} bp. The first entry is today's rate."
                )
        return self


class PolicyWithHorizon(Policy):
    """The settings of a quarterly model, which can follow a policy beyond an outlook's horizon."""

    quarters: Annotated[int, horizon(QUARTERS, 80, "How far the path runs.")] = QUARTERS

    @property
    def last_quarter(self) -> int:
        return self.quarters
