"""Utility from consumption and housing, tabulated because powers are slow."""

from functools import lru_cache

import numpy as np

from housedash.core.kernels import inlined
from housedash.core.result import Floats
from housedash.models.us_boom.household.layout import STARVING_SLOPE, SUBSISTENCE

_TABLE_NODES, _TABLE_SCALE = 2048, 256.0


@lru_cache(maxsize=4)
def utility_tables(taste: float, services: tuple[float, ...]) -> Floats:
    """For each dwelling, -1/u against c^(1/2), and c against u'^(-1/4). Both are nearly straight.

    u = -[(1 - phi) c^0.2 + phi s^0.2]^-5.
    """
    axis = np.arange(_TABLE_NODES) / _TABLE_SCALE
    c = np.geomspace(SUBSISTENCE, axis[-1] ** 2, 8000)
    tables = []
    for housing in taste * np.array(services) ** 0.2:
        marginal = (1 - taste) * c**-0.8 * ((1 - taste) * c**0.2 + housing) ** -6
        inverse = ((1 - taste) * axis**0.4 + housing) ** 5
        tables.append([inverse, np.interp(axis, marginal**-0.25, c)])
    return np.array(tables)


@inlined
def look_up(table: Floats, row: int, x: float) -> float:
    """Interpolate one row of a dwelling's utility table."""
    place = min(x * _TABLE_SCALE, _TABLE_NODES - 1.001)
    i = np.uint32(place)
    return table[row, i] + (place - i) * (table[row, i + np.uint32(1)] - table[row, i])  # type: ignore[no-any-return]


@inlined
def utility(table: Floats, c: float) -> float:
    """The utility of consuming c in the dwelling that the table belongs to."""
    fed = max(c, SUBSISTENCE)
    return STARVING_SLOPE * (c - fed) - 1 / look_up(table, 0, np.sqrt(fed))
