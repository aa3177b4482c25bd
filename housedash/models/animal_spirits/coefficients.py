"""The fixed parameters, and the coefficients that the equations are written in."""

from typing import NamedTuple

from housedash.models.animal_spirits.parameters import SpiritsParameters

# From the paper.
DEMAND_FORWARD, DEMAND_RATE_SLOPE = 0.5, -0.5  # a1, a2
MPC_PATIENT, MPC_IMPATIENT, CONSUMPTION_RATE_SLOPE = 0.2, 1.1, -0.01  # d1, d1', d3
INFLATION_FORWARD, PHILLIPS_SLOPE = 0.5, 0.05  # b1, b2
FITNESS_MEMORY = 0.5  # p
PRICE_INCOME_SLOPE = 0.27  # delta
DEPRECIATION = 0.012
MACRO_SHOCK_SD = 0.5

# Our choice; equations.md gives the reasons.
DISCOUNT_PATIENT, DISCOUNT_IMPATIENT = 0.99, 0.95
COLLATERAL_SPENDING = 0.27  # w
BANK_SHARE_EXPOSURE = 0.318  # omega
CAPITAL_BUFFER = 0.025
SHARE_DURATION = 0.5
CONSTRUCTION_SHARE = 0.05
HOUSE_SHOCK_SD = 1.0


class Coefficients(NamedTuple):
    """All that the kernel needs. Each belief's weight is `pinned` plus `free` times its logit."""

    gamma: float
    ltv: float
    el: float
    bubble: float
    c1: float
    c2: float
    c3: float
    theta: float
    a1: float
    a2: float
    a3: float
    af: float
    lag: float
    k: float
    building: float
    pledge: float
    firm_slope: float
    capital_slope: float
    duration: float
    beta_e: float
    impatience: float
    b1: float
    b2: float
    memory: float
    delta: float
    dh: float
    pinned: float
    free: float

    @classmethod
    def of(cls, p: SpiritsParameters, pinned: float | None = None) -> "Coefficients":
        """With every belief's weight `pinned` to one number, the model is linear."""
        borrowers, capital = 1 - p.patient_share, p.bank_capital_ratio + CAPITAL_BUFFER
        leakage = 1 - p.patient_share * MPC_PATIENT - borrowers * MPC_IMPATIENT  # M
        a3, impatience = CONSUMPTION_RATE_SLOPE / leakage, DISCOUNT_PATIENT - DISCOUNT_IMPATIENT
        coefficients = cls(
            gamma=p.intensity_of_choice,
            ltv=p.loan_to_value,
            el=p.supply_elasticity,
            bubble=p.bubble_enabled,
            c1=p.taylor_inflation,
            c2=p.taylor_output,
            c3=p.rate_smoothing,
            theta=p.household_spread_slope,
            a1=DEMAND_FORWARD,
            a2=DEMAND_RATE_SLOPE,
            a3=a3,
            af=DEMAND_RATE_SLOPE - 2 * a3,
            lag=1 - DEMAND_FORWARD + p.investment_accelerator / leakage,
            k=borrowers * COLLATERAL_SPENDING / leakage,
            building=CONSTRUCTION_SHARE * p.supply_elasticity / leakage,
            pledge=p.loan_to_value * (1 - DEPRECIATION),
            firm_slope=p.firm_spread_slope * (1 + BANK_SHARE_EXPOSURE / capital),
            capital_slope=p.firm_spread_slope / capital,
            duration=SHARE_DURATION,
            beta_e=DISCOUNT_IMPATIENT + p.loan_to_value * impatience,
            impatience=impatience,
            b1=INFLATION_FORWARD,
            b2=PHILLIPS_SLOPE,
            memory=FITNESS_MEMORY,
            delta=PRICE_INCOME_SLOPE,
            dh=DEPRECIATION,
            pinned=pinned or 0,
            free=pinned is None,
        )
        return cls(*map(float, coefficients))
