"""How the US boom depends on the model's shortcuts. It takes some minutes.

Give the names of some variants to run only those.
"""

import sys
from dataclasses import replace
from itertools import islice

from scipy.optimize import brentq

from housedash.models.us_boom.clearing import stationary
from housedash.models.us_boom.economy import SMOOTH, Economy
from housedash.models.us_boom.episode import Episode
from housedash.models.us_boom.income import AGES, HEIRS, INHERITANCES, SHARES
from housedash.models.us_boom.moments import misfit, moments
from housedash.models.us_boom.parameters import FITTED_GAIN, SLIDES_GAIN, UsBoomParameters

DEFAULTS = UsBoomParameters.of({})
STANDARD = Economy.of(DEFAULTS)
NO_SHORTCUTS = {"continuous_loans": True, "full_heloc": True, "foreclosure_waste": True}
VARIANTS = {
    "standard": {},
    "continuous": {"continuous_loans": True},
    "smooth": {"choice_noise": SMOOTH},
    "fewer-owners": {"landlord_cost": 0.005},
    "more-owners": {"landlord_cost": 0.006},
    "no-shortcuts": NO_SHORTCUTS,
    "pensions": {"replacement_rate": 0.42},
    "bequests": {},
}


def with_actual_bequests(economy: Economy) -> Economy:
    """Scale entrants' wealth until it equals what the dying leave."""
    for _ in range(4):
        market = stationary(economy)
        left = AGES * (market.population.held[-1] * economy.estates(market.price).clip(0)).sum()
        economy = replace(economy, inheritance_scale=float(left / (SHARES * HEIRS @ INHERITANCES)))
    return economy


def with_ownership_refitted(economy: Economy) -> Economy:
    """Set the landlords' cost so that as many own as in the standard economy, about 68%."""
    target = stationary(STANDARD).population.ownership

    def gap(cost: float) -> float:
        return stationary(replace(economy, landlord_cost=cost)).population.ownership - target

    return replace(economy, landlord_cost=round(brentq(gap, 0, 0.0128, xtol=1e-5), 6))


def boom(economy: Economy, gain: float) -> list[float]:
    """The price's rise over 1997 at each date to 2007."""
    dates = list(islice(Episode(economy, economy.loosened(DEFAULTS), gain).dates(), 6))
    return [date.price / dates[0].price - 1 for date in dates]


def main() -> None:
    """Print one line for each variant."""
    for name in sys.argv[1:] or VARIANTS:
        economy = replace(STANDARD, **VARIANTS[name])
        economy = with_actual_bequests(economy) if name == "bequests" else economy
        if "landlord_cost" not in VARIANTS[name]:
            economy = with_ownership_refitted(economy)
        found, fitted = moments(stationary(economy)), boom(economy, FITTED_GAIN)
        shown = ("ownership", "young_ownership", "turnover", "leverage")
        print(
            f"{name}: landlord cost {economy.landlord_cost:.6f},",
            *(f"{moment} {found[moment]:.3f}," for moment in shown),
            f"misfit {misfit(found):.3f}, peak at the paper's gain",
            f"{max(boom(economy, SLIDES_GAIN)):.1%}, path at the fitted gain",
            *(f"{rise:.2%}" for rise in fitted[1:]),
            flush=True,
        )


if __name__ == "__main__":
    main()
