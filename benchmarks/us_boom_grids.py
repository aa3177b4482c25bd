"""Whether the US boom has converged on its standard grid. It takes some minutes.

Each grid has the landlords' cost refitted to the same ownership, since the boom depends on who is
at the margin between renting and owning. Give the names of some grids to run only those.
"""

import sys
from dataclasses import replace

from benchmarks.report import report
from benchmarks.us_boom_variants import STANDARD, boom, with_ownership_refitted
from housedash.models.us_boom.clearing import stationary
from housedash.models.us_boom.economy import GRIDS, Economy, Grid
from housedash.models.us_boom.moments import moments
from housedash.models.us_boom.parameters import FITTED_GAIN, SLIDES_GAIN

UNCONVERGED = {"coarse": GRIDS["coarse"], "few-loans": Grid(48, 10, 128)}
FINER = {"fine": GRIDS["fine"], "twice-as-fine": Grid(96, 37, 512, dense_heloc=True)}


def _booms(economy: Economy) -> tuple[float, float, str]:
    """The peak at the paper's gain, the rise to 2007 at the fitted gain, and a line of text."""
    peak, fitted = max(boom(economy, SLIDES_GAIN)), boom(economy, FITTED_GAIN)[-1]
    found = moments(stationary(economy))
    text = (
        f"peak {peak:.2%} at the paper's gain, {fitted:.1%} in 2007 at the fitted gain, owners "
        f"under 35 {found['young_ownership']:.3f}, debt over value {found['leverage']:.3f}, "
        f"landlord cost {economy.landlord_cost:.6f}"
    )
    return peak, fitted, text


def main() -> None:
    """Print each grid's booms beside those on the standard grid."""
    peak, fitted, baseline = _booms(STANDARD)
    grids = UNCONVERGED | FINER
    for name in sys.argv[1:] or grids:
        grid = grids[name]
        own_peak, own_fitted, text = _booms(with_ownership_refitted(replace(STANDARD, grid=grid)))
        report(
            f"US boom: {name} grid, {grid.liquid_nodes} x {grid.loan_nodes} x {grid.cash_nodes}",
            text,
            f"standard grid: {baseline}",
            "both booms within a tenth of the standard grid's" if name in FINER else "",
            abs(own_peak / peak - 1) < 0.1 and abs(own_fitted / fitted - 1) < 0.1,
        )


if __name__ == "__main__":
    main()
