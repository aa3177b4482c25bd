"""One move of one of the four shared levers."""

from typing import Annotated

from housedash.core.fields import BasisPoints as BasisPoints
from housedash.core.fields import Choice, Number
from housedash.core.parameters import Parameters, Values

LEVERS = {
    "loan_to_value": "LTV cap",
    "interest_rate": "Interest rate",
    "supply_elasticity": "Supply elasticity",
    "intensity_of_choice": "Intensity of choice",
}
KINDS = {"passing": "Passing: one year", "lasting": "Lasting"}
BOTH = "both"
CAN_PASS = ("loan_to_value", "interest_rate")


class Move(Parameters):
    """The lever, and a size for each. Only that of the chosen lever counts."""

    lever: Annotated[
        str,
        Choice(
            label="Move",
            options=LEVERS,
            help="The lever to move. Each model that has it starts from its own baseline.",
        ),
    ] = "loan_to_value"
    kind: Annotated[
        str,
        Choice(
            label="How long",
            options={BOTH: "Both kinds", **KINDS},
            help="A passing move is undone after one year. The two kinds are compared separately.",
        ),
    ] = BOTH
    loan_to_value_change: Annotated[
        float,
        Number(
            label="LTV cap, points",
            unit="fraction, so -0.1 is ten points lower",
            percent=True,
            suffix="",
            low=-0.2,
            high=0.1,
            limits=(-0.3, 0.3),
            step=0.01,
            needs=("lever", "loan_to_value"),
            help="Added to the cap on loan-to-value (LTV).",
        ),
    ] = -0.1
    interest_rate_change: Annotated[
        float,
        BasisPoints(
            label="Rate, bp a year",
            unit="fraction a year, so 0.01 is 100 basis points",
            percent=True,
            suffix="",
            low=-0.015,
            high=0.02,
            limits=(-0.03, 0.03),
            step=0.0005,
            needs=("lever", "interest_rate"),
            help="Added to the real rate, or to the central bank's rule in a model that has one.",
        ),
    ] = 0.005
    supply_elasticity_change: Annotated[
        float,
        Number(
            label="Supply elasticity",
            unit="elasticity",
            low=-1,
            high=2,
            limits=(-3, 3),
            step=0.05,
            needs=("lever", "supply_elasticity"),
            help="Added to how strongly building responds to prices.",
        ),
    ] = 1.0
    intensity_of_choice_change: Annotated[
        float,
        Number(
            label="Intensity, times",
            unit="multiple",
            low=0.1,
            high=10,
            limits=(0.01, 100),
            step=0.05,
            log=True,
            needs=("lever", "intensity_of_choice"),
            help="Multiplies the intensity of choice: how fast people flock to the best forecast.",
        ),
    ] = 2.0

    @classmethod
    def values_for(cls, lever: object, change: object) -> Values:
        """The fields for a lever and its change, as a user gives them."""
        chosen = cls.declared()["lever"].parse("lever", lever)
        size = f"{chosen}_change"
        return {"lever": chosen, size: cls.declared()[size].parse("change", change)}

    @property
    def change(self) -> float:
        """The size of the move, in the lever's own unit."""
        return float(getattr(self, f"{self.lever}_change"))

    @property
    def kinds(self) -> tuple[str, ...]:
        """The comparisons to make. With no choice made, those that the lever allows."""
        if self.kind != BOTH:
            return (self.kind,)
        return tuple(KINDS) if self.lever in CAN_PASS else ("lasting",)

    def has_effect(self, name: str) -> bool:
        if name == "kind":
            return self.lever in CAN_PASS or self.kind == "passing"
        return super().has_effect(name)

    @property
    def is_nothing(self) -> bool:
        """Whether the lever stays where it was."""
        return self.change == (1 if self.lever == "intensity_of_choice" else 0)

    @property
    def in_words(self) -> str:
        """As in "the LTV cap 10 points lower"."""
        size = self.number(f"{self.lever}_change").digits(abs(self.change))
        way = "lower" if self.change < 0 else "higher"
        return {
            "loan_to_value": f"the LTV cap {size} point{'s' * (size != '1')} {way}",
            "interest_rate": f"the interest rate {size} bp {way}",
            "supply_elasticity": f"supply elasticity {size} {way}",
            "intensity_of_choice": f"{size} times the intensity of choice",
        }[self.lever]
