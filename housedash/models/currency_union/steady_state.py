"""The paper's fixed parameters (Table 1), and the steady state that a country is linearised at."""

from dataclasses import dataclass

from housedash.models.currency_union.parameters import UnionParameters

RISK_AVERSION = 2.0  # sigma
INVERSE_FRISCH = 1.0  # varphi
HOUSING_CURVATURE = 1.0  # nu
HOME_BIAS = 0.8  # lambda
TRADE_ELASTICITY = 1.0  # theta
SUBSTITUTION = 6.0  # epsilon
PRICE_RIGIDITY = 28.65  # kappa
DEPRECIATION = 1 - 0.97**0.25  # delta. Table 1 rounds it to 0.008, which misses Table 2.
DEBT_ELASTICITY = 0.001  # psi. Our choice: it only makes debt stationary.
STOCK = 5.73774  # Table 2's homes, which stay fixed when an elasticity moves.
COUNTRIES = ("home", "foreign")


@dataclass(frozen=True)
class SteadyState:
    """One country's levels. Only what depends on its supply elasticity differs from the other's."""

    beta: float
    eta: float
    output: float
    investment: float

    @classmethod
    def of(cls, p: UnionParameters, country: str) -> "SteadyState":
        """The steady state of "home" or "foreign"."""
        elasticity, share = getattr(p, f"{country}_supply_elasticity"), p.housing_investment_share
        output = (1 - share) ** (-RISK_AVERSION / (RISK_AVERSION + INVERSE_FRISCH))
        return cls(p.discount_factor, elasticity / (1 + elasticity), output, share * output)

    @property
    def consumption(self) -> float:
        """C."""
        return self.output - self.investment

    @property
    def wealth(self) -> float:
        """V, the value of all homes."""
        return self.investment / (self.eta * DEPRECIATION)

    @property
    def home_discount(self) -> float:
        """Beta bar: the discount factor on a home, which wears out."""
        return self.beta * (1 - DEPRECIATION)

    @property
    def table_2(self) -> tuple[float, float, float]:
        """The house price, and the shifters of building and of the taste for housing."""
        building = self.eta * DEPRECIATION * STOCK / self.investment**self.eta
        taste = (1 - self.home_discount) * self.wealth / self.consumption**RISK_AVERSION
        return self.wealth / STOCK, building, taste
