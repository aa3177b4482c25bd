"""How the US boom depends on the grid and on the model's shortcuts. It takes some minutes.

Give the names of some variants to run only those.
"""

import sys
from dataclasses import replace
from itertools import islice

from housedash.models.us_boom.clearing import stationary
from housedash.models.us_boom.economy import SMOOTH, Economy, Grid
from housedash.models.us_boom.episode import Episode
from housedash.models.us_boom.income import AGES, HEIRS, INHERITANCES, SHARES
from housedash.models.us_boom.moments import misfit, moments
from housedash.models.us_boom.parameters import FITTED_GAIN, SLIDES_GAIN, UsBoomParameters

DEFAULTS = UsBoomParameters.of({})
STANDARD = Economy.of(DEFAULTS)
NO_SHORTCUTS = {"continuous_loans": True, "full_heloc": True, "foreclosure_waste": True}
VARIANTS = {
    "standard": {},
    "coarse": {"grid": Grid(20, 8, 64)},
    "more-savings": {"grid": Grid(96, 10, 128)},
    "more-loans": {"grid": Grid(48, 19, 128)},
    "more-cash": {"grid": Grid(48, 10, 256)},
    "fine": {"grid": Grid(96, 19, 256)},
    "continuous": {"continuous_loans": True},
    "fine-continuous": {"grid": Grid(96, 19, 256), "continuous_loans": True},
    "placed": {"grid": Grid(48, 10, 128, largest_loan=0.66)},
    "smooth-coarse": {"grid": Grid(20, 8, 64), "choice_noise": SMOOTH},
    "smooth": {"choice_noise": SMOOTH},
    "smooth-fine": {"grid": Grid(96, 19, 256), "choice_noise": SMOOTH},
    "fewer-owners": {"landlord_cost": 0.0054},
    "more-owners": {"landlord_cost": 0.0068},
    "fine-more-owners": {"grid": Grid(96, 19, 256), "landlord_cost": 0.0063},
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
    """Set the landlords' cost so that 68% own, as in the slides."""
    low, high = 0.0, 0.0128
    for _ in range(9):
        economy = replace(economy, landlord_cost=(low + high) / 2)
        ownership = stationary(economy).population.ownership
        if abs(ownership - 0.68) < 0.004:
            break
        low, high = (
            (economy.landlord_cost, high) if ownership < 0.68 else (low, economy.landlord_cost)
        )
    return economy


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
            f"{name}: landlord cost {economy.landlord_cost:.5f},",
            *(f"{moment} {found[moment]:.3f}," for moment in shown),
            f"misfit {misfit(found):.3f}, peak at the slides' gain",
            f"{max(boom(economy, SLIDES_GAIN)):.1%}, path at the fitted gain",
            *(f"{rise:.2%}" for rise in fitted[1:]),
            flush=True,
        )


if __name__ == "__main__":
    main()
