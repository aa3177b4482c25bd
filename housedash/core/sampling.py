"""Seeded draws, and quantiles across simulated paths."""

from functools import lru_cache

import numpy as np

from housedash.core.result import Floats


@lru_cache(maxsize=4)
def normal_draws(seed: int, periods: int, paths: int) -> Floats:
    """Standard normal draws of shape (periods, paths), shared by all who ask with the same seed.

    A longer horizon extends a shorter one's draws. The array is read-only.
    """
    draws = np.random.default_rng(seed).standard_normal((periods, paths))
    draws.flags.writeable = False
    return draws


def quantiles(paths: Floats, levels: tuple[float, ...]) -> Floats:
    """Quantiles along the last axis, one row a level.

    This is `np.quantile` by a sort in single precision, which is far quicker and whose seven digits
    are more than any sample of paths supports.
    """
    ordered = paths.astype(np.float32)
    ordered.sort(axis=-1)
    position = np.array(levels) * (ordered.shape[-1] - 1)
    below, above = ordered[..., position.astype(int)], ordered[..., np.ceil(position).astype(int)]
    return np.moveaxis(np.asarray(below + (above - below) * (position % 1)), -1, 0)
