"""What the user chooses: a country and a policy."""

import re
from dataclasses import dataclass
from typing import Annotated

from housedash.core.fields import Country, Field, Switch, Value
from housedash.core.policy import Policy
from housedash.core.words import MINUS
from housedash.data import places
from housedash.empirical.fan import shipped_latest


@dataclass(frozen=True, kw_only=True)
class AnyCountry(Country):
    """A country in the user's store, or one for which estimates ship. It is kept as its code."""

    @property
    def allowed(self) -> str:
        return "the code or name of a country, such as NL"

    def read(self, raw: object) -> str | None:
        text = super().read(raw)
        if text is None or text in shipped_latest():
            return text
        place = places.country(text)
        return place.code if place and place.code in shipped_latest() else text

    def show(self, value: Value) -> str:
        return place.name if (place := places.country(str(value))) else str(value)


@dataclass(frozen=True, kw_only=True)
class Level(Field):
    """Today's level of a lever in per cent, as text. It is empty unless the user gives it."""

    low: float
    high: float
    sign: str = "%"

    @property
    def allowed(self) -> str:
        return f"a number of per cent from {self.low:g} to {self.high:g}, or empty"

    def read(self, raw: object) -> str | None:
        text = re.sub(r"[\s%]", "", str(raw)).replace(MINUS, "-").replace(",", ".")
        if not re.fullmatch(r"[+-]?\d{1,3}(\.\d{1,6})?", text):
            return None if text else ""
        return f"{float(text) + 0.0:g}" if self.low <= float(text) <= self.high else None

    def show(self, value: Value) -> str:
        return f"{value}%" if value else "not given"


class OutlookParameters(Policy):
    """Every lever is a change from today, so nobody needs to know what the estimates assume."""

    country: Annotated[
        str,
        AnyCountry(
            label="Country",
            help="Your own data are used where you have them, and built-in estimates otherwise.",
        ),
    ] = "NL"
    refit_fan: Annotated[
        bool,
        Switch(
            label="Refit the fan on my data",
            help="Fit the fan on your own countries, if you have ten or more.",
        ),
    ] = False
    todays_cap: Annotated[
        str,
        Level(
            label="Today's LTV cap",
            unit="per cent",
            low=30,
            high=150,
            help="It only labels the slider, and changes no result.",
        ),
    ] = ""
    todays_rate: Annotated[
        str,
        Level(
            label="Today's real rate",
            unit="per cent a year",
            low=-20,
            high=50,
            help="It only labels the slider, and changes no result.",
        ),
    ] = ""
    interest_rate_end_chosen: Annotated[
        bool,
        Switch(
            label="End of the rate move chosen",
            help="The page ends a move of the rate after two years until you choose otherwise. "
            "This records that you have, and changes no result.",
        ),
    ] = False

    @property
    def policy(self) -> Policy:
        """The policy alone, which is all that the calibrated models get."""
        return Policy.of({name: getattr(self, name) for name in Policy.declared()})

    def countries_read(self) -> str | None:
        """The one country that a forecast reads, or None if it needs them all."""
        return None if self.refit_fan else self.country
