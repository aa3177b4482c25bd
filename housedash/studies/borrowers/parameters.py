"""The limits, the allowance and the fall in prices."""

from dataclasses import replace
from typing import Annotated

from housedash.core.fields import Limit, Number, Text
from housedash.core.parameters import Parameters

OFF, SAME = "off", "same"
KINDS = {"first_time": "First-time buyers", "mover": "Movers", "buy_to_let": "Buy-to-let"}
USUAL_FALL = 0.2

LIMITS = {
    "loan_to_value": Limit(
        label="LTV cap",
        unit="fraction",
        percent=True,
        low=0.5,
        high=1.2,
        step=0.01,
        limits=(0.01, 2),
        help="The largest loan, as a share of the property's value.",
    ),
    "loan_to_income": Limit(
        label="Loan-to-income limit",
        unit="times gross income",
        suffix="\N{MULTIPLICATION SIGN}",
        low=2,
        high=8,
        step=0.1,
        limits=(0.1, 30),
        help="The largest loan, as a multiple of gross income a year.",
    ),
    "debt_service_to_income": Limit(
        label="Debt-service limit",
        unit="fraction",
        percent=True,
        low=0.1,
        high=0.7,
        step=0.01,
        limits=(0.01, 2),
        help="The largest payment of interest and principal, as a share of gross income.",
    ),
}


def _for(kind: str, limit: str) -> Limit:
    return replace(
        LIMITS[limit],
        label=f"{LIMITS[limit].label}, {KINDS[kind].lower()}",
        words=(SAME, OFF),
        help="The same as for all borrowers unless you set it. Type off to exempt them.",
    )


class BorrowersParameters(Parameters):
    """Every limit is off unless it is set."""

    loan_to_value: Annotated[float | str, LIMITS["loan_to_value"]] = OFF
    loan_to_income: Annotated[float | str, LIMITS["loan_to_income"]] = OFF
    debt_service_to_income: Annotated[float | str, LIMITS["debt_service_to_income"]] = OFF
    stress_rate: Annotated[
        float,
        Number(
            label="Stress on the rate",
            unit="fraction a year",
            percent=True,
            suffix=" pts",
            low=0,
            high=0.06,
            step=0.0025,
            limits=(0, 0.2),
            help="Added to each loan's interest rate when its debt service is tested.",
        ),
    ] = 0.0
    allowance: Annotated[
        float,
        Number(
            label="Allowance",
            unit="fraction",
            percent=True,
            low=0,
            high=0.5,
            step=0.01,
            limits=(0, 1),
            help="The share of their new lending on which lenders may exceed the limits.",
        ),
    ] = 0.0
    price_fall: Annotated[
        float,
        Number(
            label="Fall in prices",
            unit="fraction",
            percent=True,
            low=0,
            high=0.6,
            step=0.01,
            limits=(0, 1),
            resets=("price_fall_from",),
            help="The fall in house prices after which negative equity is counted.",
        ),
    ] = USUAL_FALL
    price_fall_from: Annotated[
        str,
        Text(
            label="Prices at risk in",
            help="Records the country from which the page took the fall. It changes no number.",
        ),
    ] = "none"

    loan_to_value_first_time: Annotated[float | str, _for("first_time", "loan_to_value")] = SAME
    loan_to_value_mover: Annotated[float | str, _for("mover", "loan_to_value")] = SAME
    loan_to_value_buy_to_let: Annotated[float | str, _for("buy_to_let", "loan_to_value")] = SAME
    loan_to_income_first_time: Annotated[float | str, _for("first_time", "loan_to_income")] = SAME
    loan_to_income_mover: Annotated[float | str, _for("mover", "loan_to_income")] = SAME
    loan_to_income_buy_to_let: Annotated[float | str, _for("buy_to_let", "loan_to_income")] = SAME
    debt_service_to_income_first_time: Annotated[
        float | str, _for("first_time", "debt_service_to_income")
    ] = SAME
    debt_service_to_income_mover: Annotated[
        float | str, _for("mover", "debt_service_to_income")
    ] = SAME
    debt_service_to_income_buy_to_let: Annotated[
        float | str, _for("buy_to_let", "debt_service_to_income")
    ] = SAME

    def limit(self, name: str, kind: str = "") -> float | None:
        """The limit for a kind of borrower, or the general one. None means that it is off."""
        value = getattr(self, f"{name}_{kind}", SAME)
        value = getattr(self, name) if value == SAME else value
        return None if value == OFF else float(value)

    def is_on(self, name: str) -> bool:
        """Whether a limit applies to any borrower."""
        return any(self.limit(name, kind) for kind in ("", *KINDS))

    def has_effect(self, name: str) -> bool:
        return name != "stress_rate" or self.is_on("debt_service_to_income")
